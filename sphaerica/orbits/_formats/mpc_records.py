"""The Minor Planet Center's 80-column records, with the second lines of observers who move."""

import re
from collections.abc import Iterator

import numpy as np

from ... import angles, calendar, sites
from .._frames import METRE, observatory, on_the_ground
from .records import Reading, Record, unpacked

_DATE = re.compile(r"\d{4} \d\d \d\d\.\d")
_DATE_COLUMN = 15
_HEADER = re.compile(r"(COD|CON|OBS|MEA|TEL|NET|BND|COM|NUM|ACK|AC2)( |$)|#|</?pre>\s*$")
_SEXAGESIMAL = re.compile(r"([-+]?)([ \d]\d) (\d\d)(?:(\.\d*)|( \d\d)(\.\d*)?)? *")
_UNUSABLE = {
    **dict.fromkeys("Rr", "radar"),
    **dict.fromkeys("Xx", "withdrawn by the MPC (note X)"),
    "O": "an offset from a planet, not a place",
}
_TWO_LINES = {"S": "satellite", "V": "roving observer"}


def _aligned(line: str) -> str:
    """Mail and editors trim the leading blanks of an unnumbered object, or make tabs of them."""
    line = line.expandtabs().rstrip()
    date = _DATE.search(line)
    if date and date.start() != _DATE_COLUMN and len(line) - date.start() == 80 - _DATE_COLUMN:
        return line.lstrip().rjust(80)
    return line


def is_record(line: str) -> bool:
    line = _aligned(line)
    return bool(_DATE.match(line, _DATE_COLUMN) and re.match(r"\d\d \d\d.{7}[-+]\d\d", line[32:]))


def _angle(text: str, what: str) -> tuple[float, float]:
    """The angle, and the worth of its last digit."""
    hours = what == "right ascension"
    match = _SEXAGESIMAL.fullmatch(text)
    if not match or bool(match[1]) == hours:
        raise ValueError(f"damaged line: cannot read the {what} {text.strip()!r}")
    decimals = max(len(match[4] or match[6] or "") - 1, 0)
    step = (angles.HOUR if hours else angles.DEGREE) / (3600 if match[5] else 60) / 10**decimals
    # Some programs round 59.996 up to 60.00 and carry nothing.
    minutes, seconds = float(match[3] + (match[4] or "")), float((match[5] or "0") + (match[6] or ""))
    size = int(match[2]) + minutes / 60 + seconds / 3600
    if minutes > 60 or seconds > 60 or size > (24 if hours else 90):
        raise ValueError(f"damaged line: the {what} {text.strip()!r} is out of range")
    return (-size if match[1] == "-" else size) * (angles.HOUR if hours else angles.DEGREE), step


def _names(line: str) -> tuple[str, ...]:
    number, provisional = line[:5].strip(), line[5:12].strip()
    if len(number) == 1 and number.isalpha():
        return (unpacked(number + provisional),)
    if re.fullmatch(r"\d{4}[PDI]", number) and re.fullmatch(r"[a-z]{1,2}", provisional):
        return (f"{unpacked(number)}-{provisional.upper()}",)
    written = unpacked(provisional) if len(provisional) == 7 else provisional
    return tuple(filter(None, (unpacked(number), written if written != provisional else "")))


def _record(number: int, line: str, second: str | None) -> Record:
    if len(line) != 80:
        raise ValueError(f"damaged line: {len(line)} columns, not 80")
    try:
        year, month, day = line[15:32].split()
        jd = float(calendar.julian_day(int(year), int(month), float(day)))
    except ValueError:
        raise ValueError(f"damaged line: cannot read the date {line[15:32].strip()!r}") from None
    (ra, ra_step), (dec, dec_step) = (
        _angle(line[32:44], "right ascension"),
        _angle(line[44:56], "declination"),
    )
    record = Record(
        number, _names(line), jd, ra, dec, line[77:], line[5:12].strip(), last_digit=(ra_step, dec_step)
    )
    if line[14] not in _TWO_LINES:
        record.ground = observatory(record.site)
    elif second is None:
        raise ValueError(f"the second line, with the place of the {_TWO_LINES[line[14]]}, is missing")
    else:
        _place_observer(record, second)
    return record


def _place_observer(record: Record, line: str) -> None:
    try:
        if line[14] == "s":
            unit = {"1": 1000 * METRE, "2": 1.0}[line[32]]
            record.space = unit * np.array([float(line[k : k + 12].replace(" ", "")) for k in (34, 46, 58)])
        else:
            longitude, latitude, height = map(float, (line[34:44], line[45:55], line[56:61]))
            record.ground = on_the_ground(
                sites.Site(latitude * angles.DEGREE, longitude * angles.DEGREE, height)
            )
        if not np.isfinite([record.space, record.ground]).all() or len(line) < 61:
            raise ValueError
    except (ValueError, LookupError):
        raise ValueError("damaged second line: cannot read the observer's place") from None


def _paired(lines: list[str]) -> Iterator[tuple[int, str, str | None]]:
    """Sorting may have parted a second line from its first, so the two are matched by what they share."""
    numbered = [
        (n, _aligned(line)) for n, line in enumerate(lines, 1) if line.strip() and not _HEADER.match(line)
    ]

    def key(line: str) -> tuple[str, ...]:
        return line[:12], line[14:15].lower(), line[15:32], line[77:]

    seconds = {key(line): line for _, line in numbered if line[14:15] in ("s", "v")}
    firsts = {key(line) for _, line in numbered if line[14:15] in _TWO_LINES}
    for number, line in numbered:
        if line[14:15] not in ("s", "v") or key(line) not in firsts:
            yield number, line, seconds.get(key(line))


def read(lines: list[str]) -> Reading:
    reading = Reading()
    for number, line, second in _paired(lines):
        kind = line[14] if _DATE.match(line, _DATE_COLUMN) else ""
        try:
            if kind in _UNUSABLE or kind in ("s", "v"):
                raise ValueError(_UNUSABLE.get(kind, "a second line without its first"))
            reading.records.append(_record(number, line, second))
        except ValueError as error:
            reading.skip(number, error)
    return reading

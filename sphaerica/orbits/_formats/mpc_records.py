"""The Minor Planet Center's 80-column records, with the second lines of observers who move."""

import re
from bisect import bisect
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from ... import angles, calendar, sites
from ..._arrays.checks import Array
from .._frames import METRE, is_observatory, observatory, on_the_ground
from .designations import of_columns
from .records import Reading, Record

_DATE = re.compile(r"\d{4} [ \d]\d [ \d]\d\.\d")
_DATE_COLUMN = 15
_HEADER = re.compile(r"(COD|CON|OBS|MEA|TEL|NET|BND|COM|NUM|ACK|AC2)( |$)|#|</?pre>\s*$")
# How the header gives the place of an observatory that has no code yet.
_NEW_SITE = re.compile(
    r"COM +Long\.? *(.+?[EW]),? +Lat\.? *(.+?[NS])(?:,? +Alt\.? *([-+]?[\d.]+ *(?:m|ft)?))?", re.IGNORECASE
)
_SEXAGESIMAL = re.compile(r"([-+ ]?)([ \d]\d) ([ \d]\d)(?:(\.\d*)|( [ \d]\d)(\.\d*)?)? *")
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
    return bool(_DATE.match(line, _DATE_COLUMN) and re.match(r"[ \d]\d [ \d]\d.{7}[-+ ][-+ \d]\d", line[32:]))


def _angle(text: str, what: str) -> tuple[float, float]:
    """The angle, and the worth of its last digit."""
    hours = what == "right ascension"
    # With blanks for zeros, the sign may stand beside the units of the degrees.
    match = _SEXAGESIMAL.fullmatch(f"{text[1]} {text[2:]}" if text[:2] in (" -", " +") else text)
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


@lru_cache(maxsize=1024)
def _midnight(date: str) -> float:
    return float(calendar.julian_day(*map(int, date.split())))


def _record(number: int, line: str, second: str | None, new_site: Array | None) -> Record:
    if len(line) != 80:
        raise ValueError(f"damaged line: {len(line)} columns, not 80")
    try:
        if not _DATE.match(line, _DATE_COLUMN) or not (fraction := line[26:32].rstrip()).isdecimal():
            raise ValueError
        jd = _midnight(line[15:25]) + float(f".{fraction}")
    except ValueError:
        raise ValueError(f"damaged line: cannot read the date {line[15:32].strip()!r}") from None
    (ra, ra_step), (dec, dec_step) = (
        _angle(line[32:44], "right ascension"),
        _angle(line[44:56], "declination"),
    )
    site, tracklet = line[77:].lstrip().zfill(3), line[5:12].strip()
    record = Record(
        number, of_columns(line[:12]), jd, ra, dec, site, tracklet, last_digit=(ra_step, dec_step)
    )
    record.last_digit_of_time = 10.0 ** -len(fraction)
    if line[14] not in _TWO_LINES:
        record.ground = observatory(site) if new_site is None or is_observatory(site) else new_site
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
        if not np.isfinite([*record.space, *record.ground]).all() or len(line) < 61:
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


def _new_sites(lines: list[str], reading: Reading) -> dict[int, Array | None]:
    """By line, the place that holds from there on for a code that the MPC has not given out."""
    found: dict[int, Array | None] = {0: None}
    for number, line in enumerate(lines, 1):
        if line.startswith("COD "):
            found[number] = None
        elif match := _NEW_SITE.match(line):
            try:
                found[number] = on_the_ground(sites.parse(f"{match[2]};{match[1]};{match[3] or 0}"))
            except ValueError as error:
                reading.skip(number, error)
    return found


def read(lines: list[str]) -> Reading:
    reading = Reading()
    new_sites = _new_sites(lines, reading)
    headers = list(new_sites)
    for number, line, second in _paired(lines):
        kind = line[14] if _DATE.match(line, _DATE_COLUMN) else ""
        try:
            if kind in _UNUSABLE or kind in ("s", "v"):
                raise ValueError(_UNUSABLE.get(kind, "a second line without its first"))
            reading.records.append(
                _record(number, line, second, new_sites[headers[bisect(headers, number) - 1]])
            )
        except ValueError as error:
            reading.skip(number, error)
    return reading

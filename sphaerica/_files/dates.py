"""Taking the text of a date apart. Whether the date exists is the calendar's business."""

import re
from collections.abc import Sequence

from .text import tidy

_MONTHS = "january february march april may june july august september october november december"
_HINT = "write it like 2024-04-08, 2024-04-08T18:17:20, 8 April 2024 or JD 2460409.26"
_DASHES = str.maketrans(dict.fromkeys("−–—‒‐‑", "-"))
_FRACTION = r"(?:[.,]\d+)?"

_DAY_NUMBER = re.compile(rf"(m?jd)\s*=?\s*(-?\d{{1,11}}{_FRACTION})|([12]\d{{6}}{_FRACTION})")
_CLOCK = re.compile(
    rf"(?:(?<=\d)t|,? (?:at )?)(?P<hour>\d\d?)(?=:|h| ?[ap]\.?m)(?:h ?)?"
    rf"(?::?(?P<minute>\d\d?{_FRACTION})(?:m ?)?(?:(?:(?<=[m ])|:)(?P<second>\d\d?{_FRACTION})s?)?)?"
    r" ?(?P<half>[ap]\.?m\.?)? ?(?:z|utc?|gmt)? ?(?:(?P<sign>[-+])(?P<hours>\d\d?):?(?P<minutes>\d\d)?)?$"
)
_YEAR, _DAY, _NAME = r"(?P<year>[-+]?\d{1,9})", rf"(?P<day>\d\d?{_FRACTION})", r"(?P<month>[a-z]{3,})\.?"
_LONG_YEAR = r"(?P<year>[-+]\d{1,9}|\d{3,9})"
_DATES = [
    re.compile(pattern)
    for pattern in (
        rf"{_LONG_YEAR}(?P<gap>[-/. ])(?P<month>\d\d?)(?P=gap){_DAY}",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d(?:\.\d+)?)",
        r"(?P<day>\d\d?)\. ?(?P<month>\d\d?)\. ?(?P<year>\d{4})",
        rf"{_LONG_YEAR},?[-/ ]{_NAME}[-/ ]{_DAY}",
        rf"{_DAY}(?:st|nd|rd|th|\.)?[-/ ]{_NAME},?[-/ ]{_YEAR}",
        rf"{_NAME} {_DAY}(?:st|nd|rd|th)?,? {_YEAR}",
    )
]
_YEAR_LAST = re.compile(r"(\d\d?)[-/ ](\d\d?)[-/ ](\d{4})((?:[ ,T].*)?)")
_MONTH = rf"(?:{'|'.join(name[:3] for name in _MONTHS.split())})[a-z]*\.?"
_LIKE_A_DATE = re.compile(
    rf"\d{{4}}([-/. ])\d\d?\1\d|\d\d?([-/])\d\d?\2\d|\d\d?(\. ?| )\d\d?\3\d{{4}}|\d{{8}}t\d"
    rf"|\d+\w*[,.]?[-/ ]{_MONTH},?[-/ ]\d|{_MONTH} \d+\w*,? \d"
)


def _plain(text: str) -> str:
    return " ".join(tidy(text).translate(_DASHES).lower().split())


def _number(digits: str | None) -> float:
    return float(digits.replace(",", ".")) if digits else 0.0


def day_number(text: str) -> float | None:
    """The Julian day, if the text is one, or a modified one."""
    match = _DAY_NUMBER.fullmatch(_plain(text))
    return _number(match[2] or match[3]) + (2400000.5 if match[1] == "mjd" else 0) if match else None


def has_time(text: str) -> bool:
    """Whether a date has a time of day, or a fraction of a day."""
    plain = _plain(text)
    return bool(_CLOCK.search(plain) or re.search(r"\dt\d{6}", plain)) or _fraction_of_day(text) > 0


def _fraction_of_day(text: str) -> float:
    try:
        return fields(text)[2] % 1
    except ValueError:
        return 0.0


def names_its_zone(text: str) -> bool:
    """Whether a date ends in Z, UTC or an offset."""
    plain = re.sub(r"(?<=\dt)(\d\d)(\d\d)(\d\d)", r"\1:\2:\3", _plain(text))
    clock = _CLOCK.search(plain)
    return bool((clock and clock["sign"]) or re.search(r"(z|utc?|gmt)$", plain))


def looks_like_date(text: str) -> bool:
    """Whether a table's cell is meant for a date. It may still be a wrong or an ambiguous one."""
    return bool(_LIKE_A_DATE.match(_plain(text)))


def is_compact_date(text: str) -> bool:
    """20240408, which is a number unless something else says that it is a date."""
    return bool(re.fullmatch(r"[12]\d{3}(0[1-9]|1[0-2])[0-3]\d(\.\d+)?", text))


def year_first(texts: Sequence[str]) -> list[str]:
    """A column of dates like 03/04/2024, rewritten if one of them shows which field is the day."""
    found = [_YEAR_LAST.fullmatch(text) for text in texts]
    days = {field for match in found if match for field in (1, 2) if int(match[field]) > 12}
    if len(days) != 1:
        return list(texts)
    (day,) = days
    return [f"{m[3]}-{m[3 - day]}-{m[day]}{m[4]}" if m else x for m, x in zip(found, texts, strict=True)]


def fields(text: str) -> tuple[float, ...]:
    """Year, month, day, hour, minute, second, and the minutes by which the zone is ahead of Greenwich."""
    plain = re.sub(r"(?<=\dt)(\d\d)(\d\d)(\d\d)", r"\1:\2:\3", _plain(text))
    clock = _CLOCK.search(plain)
    year, month, day = _date(plain[: clock.start()] if clock else re.sub(r"z$| utc?$", "", plain))
    if clock and day % 1:
        raise ValueError("it has both a fraction of a day and a time of day")
    return (year, month, day, *(_time(clock) if clock else (0, 0, 0, 0)))


def _date(text: str) -> tuple[int, int, float]:
    text, before_christ = re.subn(r" ?b\.?c\.?(e\.?)?$", "", re.sub(r" (ad|ce)$", "", text))
    match = next(filter(None, (pattern.fullmatch(text) for pattern in _DATES)), None)
    if not match:
        unclear = re.fullmatch(r"\d\d?[-/ ]\d\d?[-/ ]\d+", text)
        raise ValueError(f"the order of its day, month and year is unclear; {_HINT}" if unclear else _HINT)
    year, month = int(match["year"]), match["month"]
    if before_christ and year < 1:
        raise ValueError("the years BC count from 1")
    if len(match["year"]) < 3 and not before_christ:
        raise ValueError("write the year in full, with four digits")
    named = [number for number, name in enumerate(_MONTHS.split(), start=1) if name.startswith(month)]
    if not month.isdigit() and not named:
        raise ValueError(f"no month is called {month!r}")
    return 1 - year if before_christ else year, named[0] if named else int(month), _number(match["day"])


def _time(clock: re.Match[str]) -> tuple[float, ...]:
    hour, minute, second, hours, minutes = map(
        _number, clock.group("hour", "minute", "second", "hours", "minutes")
    )
    if clock["half"]:
        if not 1 <= hour <= 12:
            raise ValueError(f"with am or pm the hour is from 1 to 12, not {hour:g}")
        hour = hour % 12 + 12 * clock["half"].startswith("p")
    if hours > 14 or minutes > 59:
        raise ValueError("no time zone is that far from Greenwich")
    return hour, minute, second, (60 * hours + minutes) * (-1 if clock["sign"] == "-" else 1)

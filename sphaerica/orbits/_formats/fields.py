"""Single fields of a record. The plainest spellings take a short way, for a file may hold very many."""

import csv
import math
import re
from functools import lru_cache
from typing import Any

from ... import angles, calendar
from ...calendar import MJD_ZERO
from .._frames import looks_julian, looks_modified

_EXPONENT = re.compile(r"\s*-?\d[.,]?(\d*)[eE]\+?(\d+)\s*")
_DECIMAL = re.compile(r"[-+]?[0-9]{1,3}\.[0-9]+")
_SEXAGESIMAL = re.compile(r"([-+]?)([0-9]{2})([ :])([0-5][0-9])\3([0-5][0-9](?:\.[0-9]+)?)")
_ISO = re.compile(
    r"([0-9]{4}-[0-9]{2}-[0-9]{2})[T ]([01][0-9]|2[0-3]):([0-5][0-9]):([0-5][0-9](?:\.[0-9]+)?)Z?"
)


def cells(line: str, delimiter: str) -> list[str]:
    try:
        found = (
            line.split(delimiter)
            if delimiter == "|" or '"' not in line
            else next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        )
    except csv.Error:
        found = [line]
    return [cell.strip() for cell in found]


def finite_number(text: str, what: str = "a number") -> float:
    """With a decimal point or a decimal comma."""
    try:
        if math.isfinite(value := float(text.replace(",", ".").replace("−", "-"))):
            return value
    except ValueError:
        pass
    raise ValueError(f"cannot read {text!r} as {what}")


def day_number(text: str, what: str, *, modified: bool) -> float:
    """A Julian day, from a cell that should hold one or a modified one, and has kept its digits."""
    days = finite_number(text, what)
    if (shown := _EXPONENT.fullmatch(text)) and int(shown[2]) > len(shown[1]):
        raise ValueError(f"{what} is {text}, rounded by a spreadsheet; save it again with all its digits")
    if modified and looks_julian(days):
        raise ValueError(f"{what} is {text}, a Julian day, where a modified one (JD − 2400000.5) belongs")
    if not modified and looks_modified(days):
        raise ValueError(f"{what} is {text}, a modified Julian day, where a whole one belongs")
    return days + MJD_ZERO * modified


def _plain(text: str, unit: float | None, least: float, most: float) -> float | None:
    """Decimal degrees, or three sexagesimal parts of a `unit`, if that is all there is and it is in range."""
    if _DECIMAL.fullmatch(text):
        angle = math.radians(float(text))
    elif unit and (match := _SEXAGESIMAL.fullmatch(text)):
        angle = float(f"{match[1]}1") * (int(match[2]) + int(match[4]) / 60 + float(match[5]) / 3600) * unit
    else:
        return None
    return angle if least < angle < most else None


def right_ascension(text: str) -> float:
    return _plain(text, angles.HOUR, 0, math.tau) or angles.parse_right_ascension(text)


def longitude(text: str) -> float:
    return _plain(text, None, 0, math.tau) or angles.parse_longitude(text)


def declination(text: str) -> float:
    return _plain(text, angles.DEGREE, -math.pi / 2, math.pi / 2) or angles.parse_latitude(text)


_midnight = lru_cache(maxsize=1024)(calendar.parse_date)


def date(text: str, **reckoning: Any) -> float:
    if match := _ISO.fullmatch(text):
        seconds = 3600 * int(match[2]) + 60 * int(match[3]) + float(match[4])
        return _midnight(f"{match[1]}.0", **reckoning) + seconds / 86400
    return calendar.parse_date(text, **reckoning)

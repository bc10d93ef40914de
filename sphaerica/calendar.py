"""Julian days, the Julian and Gregorian calendars, and dates as text.

Years are numbered astronomically: 0 is 1 BC. The calendar "auto" is Julian until 1582 October 4 and
Gregorian from the next day, October 15. Every day has 86400 seconds, whatever the time scale.
"""

from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import pointwise, whole
from ._arrays.checks import doubles
from ._files import dates as _dates

__all__ = [
    "J2000",
    "MJD_ZERO",
    "Date",
    "calendar_date",
    "days_in_month",
    "format_date",
    "is_leap_year",
    "julian_day",
    "parse_date",
    "weekday",
]

J2000 = 2451545.0
MJD_ZERO = 2400000.5

_Calendar: TypeAlias = Literal["auto", "gregorian", "julian"]
_FIRST_GREGORIAN_DAY = 2299161
# The day numbers of March 1 of the year 0. Counted from March, a year ends with its leap day.
_JULIAN_MARCH, _GREGORIAN_MARCH = 1721118, 1721120
_DAYS_FROM_MARCH = (153 * ((np.arange(13) + 9) % 12) + 2) // 5  # by the month's number
_FARTHEST_DAY, _FARTHEST_YEAR = 4e11, 1e9


class Date(NamedTuple):
    """Whole numbers, except for the second."""

    year: Any
    month: Any
    day: Any
    hour: Any
    minute: Any
    second: Any


def _is_gregorian(calendar: str, after_the_reform: Any) -> Any:
    if calendar not in ("auto", "gregorian", "julian"):
        raise ValueError(f"the calendar is 'auto', 'gregorian' or 'julian', not {calendar!r}")
    return after_the_reform if calendar == "auto" else np.bool_(calendar == "gregorian")


def _require(holds: Any, message: str, *values: Any) -> None:
    if not np.all(holds):
        holds, *arrays = np.broadcast_arrays(holds, *values)
        raise ValueError(message.format(*(array[~holds][0] for array in arrays)))


def _whole(name: str, value: ArrayLike, low: float, high: float) -> Any:
    number = np.asarray(value)
    number = number if number.dtype.kind in "iu" else number.astype(float)
    whole = (low <= number) & (number <= high) & (number.dtype.kind != "f" or number == np.floor(number))
    _require(whole, f"the {name} must be a whole number from {low:g} to {high:g}, not {{:g}}", number)
    return number.astype(np.int64, copy=False)


@pointwise(takes_nan=False)
def is_leap_year(year: ArrayLike, calendar: _Calendar = "auto") -> Any:
    """Whether February has 29 days."""
    years = _whole("year", year, -_FARTHEST_YEAR, _FARTHEST_YEAR)
    dropped = _is_gregorian(calendar, years > 1582) & (years % 100 == 0) & (years % 400 != 0)
    return (years % 4 == 0) & ~dropped


@pointwise(takes_nan=False)
def days_in_month(year: ArrayLike, month: ArrayLike, calendar: _Calendar = "auto") -> Any:
    """The number of the month's last day."""
    months = _whole("month", month, 1, 12)
    lengths = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
    return lengths[months - 1] + ((months == 2) & is_leap_year(year, calendar))


@pointwise(takes_nan=False)
def julian_day(
    year: ArrayLike,
    month: ArrayLike = 1,
    day: ArrayLike = 1,
    hour: ArrayLike = 0,
    minute: ArrayLike = 0,
    second: ArrayLike = 0,
    *,
    calendar: _Calendar = "auto",
    astronomical: bool = False,
) -> Any:
    """The Julian day of a date. The day may have a fraction, and day 0 is the almanacs' eve of the first.

    With `astronomical`, the day starts at noon of the civil day of that date, as in almanacs before 1925.
    """
    years, months = _whole("year", year, -_FARTHEST_YEAR, _FARTHEST_YEAR), _whole("month", month, 1, 12)
    days, hours, minutes, seconds = (doubles(value) for value in (day, hour, minute, second))
    doubtful = ~((days >= 0) & (days < 29))
    *dates, doubtful = np.broadcast_arrays(years, months, days, doubtful)
    y, m, d = (part[doubtful] for part in dates)
    _require(
        (d >= 0) & (d < days_in_month(y, m, calendar) + 1), "the month {}-{:02} has no day {:g}", y, m, d
    )
    _require((minutes >= 0) & (minutes < 60), "the minutes must be from 0 to under 60, not {:g}", minutes)
    # Only the last minute of a day can hold a leap second.
    longest = 60 + ((hours == 23) & (minutes == 59))
    _require(
        (seconds >= 0) & (seconds < longest), "the seconds must be from 0 to under 60, not {:g}", seconds
    )
    in_the_day = (hours >= 0) & ((hours < 24) | (hours + minutes + seconds == 24))
    _require(in_the_day, "the hour must be from 0 to under 24, not {:g}", hours)

    whole_days, from_march = np.floor(days), years - (months < 3)
    count = 365 * from_march + from_march // 4 + _DAYS_FROM_MARCH[months] + (whole_days - 1)
    as_julian = count + _JULIAN_MARCH
    as_gregorian = count + _GREGORIAN_MARCH - from_march // 100 + from_march // 400
    gregorian = _is_gregorian(calendar, as_gregorian >= _FIRST_GREGORIAN_DAY)
    _require(
        gregorian | (as_julian < _FIRST_GREGORIAN_DAY) | (calendar != "auto"),
        "1582-10-{:02.0f} is one of the ten days that the Gregorian reform dropped; name the calendar",
        whole_days,
    )
    start = np.where(gregorian, as_gregorian, as_julian) - (0 if astronomical else 0.5)
    return start + (days - whole_days + (hours * 3600 + minutes * 60 + seconds) / 86400)


@pointwise(takes_nan=False)
def calendar_date(
    jd: ArrayLike, *, calendar: _Calendar = "auto", astronomical: bool = False, decimals: int = 4
) -> Date:
    """The date of a Julian day, with the second rounded to `decimals`. A double holds it to 40 µs."""
    if not 0 <= decimals <= 9:
        raise ValueError(f"the number of decimals is from 0 to 9, not {decimals}")
    days = doubles(jd) + (0 if astronomical else 0.5)
    _require(np.abs(days) < _FARTHEST_DAY, "{} is not a Julian day within a billion years", np.asarray(jd))
    ticks = 10**decimals
    whole_days = np.floor(days)
    time = np.rint((days - whole_days) * (86400 * ticks)).astype(np.int64)
    carried = time == 86400 * ticks
    number, time = whole_days.astype(np.int64) + carried, time * ~carried
    centuries = (4 * (number - _GREGORIAN_MARCH) + 3) // 146097
    gregorian = _is_gregorian(calendar, number >= _FIRST_GREGORIAN_DAY)
    # With the dropped leap days put back, every fourth year is a leap year.
    count = number - np.where(gregorian, _GREGORIAN_MARCH - centuries + centuries // 4, _JULIAN_MARCH)
    years = (4 * count + 3) // 1461
    in_year = count - 1461 * years // 4
    months = (5 * in_year + 2) // 153
    date = (
        years + (months >= 10),
        months + np.where(months >= 10, -9, 3),
        in_year - (153 * months + 2) // 5 + 1,
    )
    hours, minutes = time // (3600 * ticks), time // (60 * ticks)
    parts = (*date, hours, minutes - 60 * hours, (time - 60 * ticks * minutes) / ticks)
    return Date(*(part if np.ndim(part) else part.item() for part in parts))


@pointwise(takes_nan=False)
def weekday(jd: ArrayLike) -> Any:
    """The day of the week, from 0 for Monday to 6 for Sunday."""
    days = doubles(jd)
    _require(np.abs(days) < _FARTHEST_DAY, "{} is not a Julian day within a billion years", days)
    return np.floor(days + 0.5).astype(np.int64) % 7


def parse_date(text: str, *, calendar: _Calendar = "auto", astronomical: bool = False) -> float:
    """The Julian day of a date as people write it. With no time of day, it is that of the day's start.

    It reads `2024-04-08`, `2024-04-08T18:17:20.5Z`, `2024-04-08 20:17+02:00`, `2024 Apr 8.76`,
    `8 April 2024`, `April 8, 2024 6:17 pm`, `28 May 585 BC`, `-0584-05-28`, `JD 2460409.26` and `MJD 60408`.
    """
    if not isinstance(text, str):
        raise TypeError(f"a date is read from text, not from {type(text).__name__}")
    try:
        if (number := _dates.day_number(text)) is not None:
            return number
        *date, offset_minutes = _dates.fields(text)
        return float(julian_day(*date, calendar=calendar, astronomical=astronomical)) - offset_minutes / 1440
    except ValueError as error:
        raise ValueError(f"cannot read {text!r} as a date: {error}") from None


@whole()
def format_date(
    jd: float,
    decimals: int = 0,
    *,
    time: bool = True,
    calendar: _Calendar = "auto",
    astronomical: bool = False,
) -> str:
    """A Julian day as `2024-04-08T18:17:20`, with `decimals` in the seconds, or without `time` as a date."""
    date = calendar_date(
        float(jd), calendar=calendar, astronomical=astronomical, decimals=decimals if time else 4
    )
    day = f"{'-' * (date.year < 0)}{abs(date.year):04}-{date.month:02}-{date.day:02}"
    second = f"{date.second:0{3 + decimals if decimals else 2}.{decimals}f}"
    return f"{day}T{date.hour:02}:{date.minute:02}:{second}" if time else day

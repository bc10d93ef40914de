"""Julian days, the Julian and Gregorian calendars, and dates as text.

Years are numbered astronomically: 0 is 1 BC. The calendar "auto" is Julian until 1582 October 4 and
Gregorian from the next day, October 15. Every day has 86400 seconds, whatever the time scale.
"""

from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import pointwise, whole
from ._arrays.batches import in_blocks
from ._arrays.checks import Values, doubles, plain
from ._files import dates as _dates
from .generated import timekeeping as _kernels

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
_Whole: TypeAlias = NDArray[np.int64] | np.int64
# The number of the first Gregorian day.
_REFORMS = {"auto": 2299161.0, "gregorian": -1e15, "julian": 1e15}
_FARTHEST_DAY, _FARTHEST_YEAR = 4e11, 1e9


class Date(NamedTuple):
    """Whole numbers, except for the second."""

    year: Any
    month: Any
    day: Any
    hour: Any
    minute: Any
    second: Any


def _reform(calendar: str) -> float:
    if calendar not in _REFORMS:
        raise ValueError(f"the calendar is 'auto', 'gregorian' or 'julian', not {calendar!r}")
    return _REFORMS[calendar]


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


def _last_day(years: Any, months: Any, calendar: str) -> Any:
    following = _kernels.julian_day_of(years + (months == 12), months % 12 + 1, 1, -0.5, _reform(calendar))
    return _kernels.calendar_day(following, _reform(calendar)).day.astype(np.int64)


@pointwise(takes_nan=False)
def is_leap_year(year: ArrayLike, calendar: _Calendar = "auto") -> NDArray[np.bool_] | np.bool_:
    """Whether February has 29 days. The year is a whole number within a billion of zero.

    The year 0 is 1 BC. The calendar "auto" is Julian until 1582, and Gregorian after it.
    """
    leap: NDArray[np.bool_] = days_in_month(year, 2, calendar) == 29
    return leap


@pointwise(takes_nan=False)
def days_in_month(year: ArrayLike, month: ArrayLike, calendar: _Calendar = "auto") -> _Whole:
    """The number of the last day of a month from 1 to 12. It is 31 for October 1582, which had 21 days.

    The year 0 is 1 BC. The calendar "auto" is Julian until 1582 October 4, and Gregorian after it. Arrays
    broadcast.
    """
    years, months = _whole("year", year, -_FARTHEST_YEAR, _FARTHEST_YEAR), _whole("month", month, 1, 12)
    # Both calendars repeat in 400 years, so the last month of the farthest year has one after it too.
    last: _Whole = _last_day(years - 400 * (years == _FARTHEST_YEAR), months, calendar)
    return last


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
) -> Values:
    """The Julian day of a date. The day may have a fraction, and day 0 is the almanacs' eve of the first.

    The year and the month are whole numbers. A date or a time that does not exist raises ValueError, but
    24:00 and 23:59:60 are taken, as the start of the next day.

    With `astronomical`, the day starts at noon of the civil day of that date, as in almanacs before 1925.
    """
    # The kernel converts NumPy's integers more quickly than a copy would.
    date = _numbers(year), _numbers(month), _numbers(day)
    time = _part_of_day(plain(hour), plain(minute), plain(second)) + 0.5 * astronomical
    found: Values = _kernels.julian_day_of(*date, time, _reform(calendar))
    if np.isnan(found.sum()) or any(x.dtype.kind == "f" and (x != np.floor(x)).any() for x in date[:2]):
        _refuse(*date, calendar, found)
    return found


def _numbers(value: ArrayLike) -> Any:
    return array if (array := np.asarray(value)).dtype.kind in "iu" else doubles(array)


def _part_of_day(hours: Any, minutes: Any, seconds: Any) -> Any:
    limits = ((hours, 24), (minutes, 60), (seconds, 60))
    if not all(
        x.size and x.min() >= 0 and x.max() < limit for x, limit in ((doubles(x), n) for x, n in limits)
    ):
        _require((minutes >= 0) & (minutes < 60), "the minutes must be from 0 to under 60, not {:g}", minutes)
        # Only the last minute of a day can hold a leap second.
        in_the_minute = (seconds >= 0) & (seconds < 60 + ((hours == 23) & (minutes == 59)))
        _require(in_the_minute, "the seconds must be from 0 to under 60, not {:g}", seconds)
        in_the_day = (hours >= 0) & ((hours < 24) | (hours + minutes + seconds == 24))
        _require(in_the_day, "the hour must be from 0 to under 24, not {:g}", hours)
    return (hours * 3600 + minutes * 60 + seconds) / 86400


def _refuse(year: Any, month: Any, day: Any, calendar: _Calendar, found: Any) -> None:
    """Say why the calendar has no such date."""
    years, months = _whole("year", year, -_FARTHEST_YEAR, _FARTHEST_YEAR), _whole("month", month, 1, 12)
    days = doubles(day)
    exists = (days >= 0) & (days < days_in_month(years, months, calendar) + 1)
    _require(exists, "the month {}-{:02} has no day {:g}", years, months, days)
    dropped = "1582-10-{:02.0f} is one of the ten days that the Gregorian reform dropped; name the calendar"
    _require(~np.isnan(found), dropped, np.floor(days))


@pointwise(takes_nan=False)
def calendar_date(
    jd: ArrayLike, *, calendar: _Calendar = "auto", astronomical: bool = False, decimals: int = 4
) -> Date:
    """The date of a Julian day, with the second rounded to `decimals`, from 0 to 9.

    A double holds a Julian day of our era to 40 µs. With `astronomical`, the day starts at noon.
    """
    if not 0 <= decimals <= 9:
        raise ValueError(f"the number of decimals is from 0 to 9, not {decimals}")
    reform, per_second, per_day = _reform(calendar), 10.0**decimals, 86400 * 10.0**decimals

    def date(given: Any) -> list[Any]:
        days = given if astronomical else given + 0.5
        number = np.floor(days)
        ticks = np.rint((days - number) * per_day)
        if (carried := ticks == per_day).any():
            number, ticks = number + carried, ticks * ~carried
        day, (hour, minute, second) = (
            _kernels.calendar_day(number, reform),
            _kernels.time_of_day(ticks, per_second),
        )
        if np.isnan(day.day).any():
            _require(~np.isnan(day.day), "{} is not a Julian day within a billion years", given)
        return [*day, hour, minute, second]

    with np.errstate(invalid="ignore"):
        parts = in_blocks(date, [plain(jd)], 16_384, kinds=[np.int64] * 5 + [float])
    return Date(*parts) if np.ndim(parts[0]) else Date._make([*map(int, parts[:5]), float(parts[5])])


@pointwise(takes_nan=False)
def weekday(jd: ArrayLike) -> _Whole:
    """The day of the week, from 0 for Monday to 6 for Sunday.

    `jd` is a Julian day within a billion years of 0. The day changes at midnight of its own time scale.
    """
    days = doubles(jd)
    _require(np.abs(days) < _FARTHEST_DAY, "{} is not a Julian day within a billion years", days)
    found: _Whole = np.floor(days + 0.5).astype(np.int64) % 7
    return found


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
    """A Julian day as `2024-04-08T18:17:20`, with `decimals` in the seconds, or without `time` as a date.

    The time scale is that of the Julian day. The year 0 is 1 BC, and the calendar "auto" is Julian until 1582
    October 4.
    """
    date = calendar_date(
        float(jd), calendar=calendar, astronomical=astronomical, decimals=decimals if time else 4
    )
    day = f"{'-' * (date.year < 0)}{abs(date.year):04}-{date.month:02}-{date.day:02}"
    second = f"{date.second:0{3 + decimals if decimals else 2}.{decimals}f}"
    return f"{day}T{date.hour:02}:{date.minute:02}:{second}" if time else day

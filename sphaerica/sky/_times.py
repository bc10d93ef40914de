"""Instants in all the forms that people have them, and as text again."""

import datetime
import math
import re
from numbers import Integral
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .. import calendar
from .._arrays.checks import Values, doubles, plain
from .._arrays.parameters import is_from, numbers
from .._files import dates
from .._reduction import clocks
from .._reduction.clocks import DAY
from ._zones import UNIX_EPOCH, Zone, ahead_at, ahead_when_showing, offset_text, zone_of

# Astropy's and Skyfield's times are taken too.
When: TypeAlias = ArrayLike | datetime.date | np.datetime64
_ORDINAL_ZERO = 1721424.5
_END_OF_DAY = 1 - 1e-3 / DAY
_LAST_YEAR = 20_000


class Instants(NamedTuple):
    """One instant or an array of them, each a Julian day in two parts. `instants` makes them.

    `tt_ahead` is how many seconds TT is ahead of their scale, or None for UTC. Within a leap second, the
    `fraction` is over 1. `delta_t` is TT − UT1 in seconds, or None for that of `timescales.delta_t`.
    """

    day: Any
    fraction: Any = 0.0
    tt_ahead: Any = None
    delta_t: Any = None

    def _offsets(self) -> tuple[Any, Any]:
        """The days from `day` to the instant in TT, and in UT1."""
        day, fraction, ahead, lag = self
        if ahead is None:
            last = _END_OF_DAY
            ahead = clocks.tt_less_utc(
                day + (min if isinstance(fraction, float) else np.minimum)(fraction, last)
            )
        tt = fraction + ahead / DAY
        return tt, tt - (clocks.delta_t(day + tt) if lag is None else lag) / DAY

    @property
    def tt(self) -> Values:
        """The Julian day of Terrestrial Time."""
        return _sum(self.day, self._offsets()[0])

    @property
    def ut1(self) -> Values:
        """The Julian day of Universal Time."""
        return _sum(self.day, self._offsets()[1])

    @property
    def utc(self) -> Values:
        """The Julian day of UTC, in which a leap second repeats the second after it."""
        if self.tt_ahead is None:
            return _sum(self.day, self.fraction)
        tt = self._offsets()[0]
        return _sum(self.day, tt - clocks.tt_less_utc_at(self.day + tt) / DAY)


def _sum(day: Any, offset: Any) -> Values:
    found: Values = np.add(day, offset)
    return found


def instants(when: When, zone: Zone = None) -> Instants:
    """Read instants, to have them in UTC, TT or UT1. Every function of `sky` does this with its times.

    Numbers are Julian days of UTC. Text is what `calendar.parse_date` reads, and may name a leap second.
    Text, a `datetime` and a `datetime64` that state no offset are readings of the clocks of `zone`, or of
    UTC. A reading that those clocks skipped or showed twice raises ValueError, unless a `datetime`'s `fold`
    or a date alone settles it. Astropy's and Skyfield's times are taken in their own scales, and Skyfield's
    bring their ΔT.
    """
    if isinstance(when, float):
        return Instants(when)
    if isinstance(when, Instants):
        return when
    given: Any = when
    if hasattr(given, "jd1"):
        return _of_astropy(given)
    if hasattr(given, "tt_fraction"):
        return Instants(plain(given.whole), plain(given.tt_fraction), 0.0, plain(given.delta_t))
    place = zone_of(zone)
    if isinstance(given, str | datetime.date):
        return Instants(*_of_one(given, place))
    if is_from(given, "xarray", "DataArray") and given.dtype.kind in "MOU":
        return Instants(
            *(x if np.ndim(x) < given.ndim else given.copy(data=x) for x in instants(given.values, place))
        )
    if is_from(given, "pandas", "Series") and given.dtype.kind in "MO":
        parts = instants(given.array, place)
        return Instants(*(type(given)(x, given.index) if np.ndim(x) else x for x in parts))
    if getattr(given, "tz", None) is not None:
        return _of_datetime64(np.asarray(given.tz_convert(None)), None)
    kind = getattr(getattr(given, "dtype", None), "kind", "")
    if kind == "M":
        return _of_datetime64(np.asarray(given), place)
    if kind in ("O", "U", "T") or (isinstance(given, list | tuple) and _has_dates(given)):
        return _of_objects(given, place)
    if any(
        is_from(given, *other)
        for other in (("xarray", "DataArray"), ("dask.array", "Array"), ("pandas", "Series"))
    ):
        return Instants(given)
    return Instants(days if np.ma.isMaskedArray(days := numbers(given, "when")) else plain(days))


def _has_dates(items: Any) -> bool:
    if isinstance(items, list | tuple):
        return any(map(_has_dates, items))
    return isinstance(items, str | datetime.date | np.datetime64) or any(
        hasattr(items, name) for name in ("jd1", "tt_fraction")
    )


def _of_objects(items: Any, zone: datetime.tzinfo | None) -> Instants:
    each = [instants(item, zone) for item in items] if np.ndim(items) else [instants(items.item(), zone)]
    if all(one.tt_ahead is None for one in each):
        columns: list[Any] = [np.broadcast_arrays(one.day, one.fraction) for one in each]
    else:
        offsets = (one._offsets() for one in each)
        columns = [
            np.broadcast_arrays(one.day, tt, 0.0, (tt - ut1) * DAY)
            for one, (tt, ut1) in zip(each, offsets, strict=True)
        ]
    table = np.moveaxis(np.array(columns, float), 1, 0) if each else np.empty((2, 0))
    return Instants(*(table if np.ndim(items) else table[:, 0].tolist()))


def _of_astropy(time: Any) -> Instants:
    own = time if time.scale in ("utc", "ut1") else time.tt
    first, second = (plain(np.ma.filled(getattr(x, "unmasked", x), np.nan)) for x in (own.jd1, own.jd2))
    if time.masked:
        first = np.where(time.mask, np.nan, first)[()]
    if time.scale == "ut1":
        lag = clocks.delta_t(first + second)
        return Instants(first, second, lag, lag)
    if time.scale != "utc":
        return Instants(first, second, 0.0)
    # Astropy squeezes a day with a leap second into one Julian day.
    midnight = np.floor(first - 0.5) + 0.5
    fraction = first - midnight + second
    midnight, fraction = midnight + np.floor(fraction), fraction % 1
    return Instants(midnight, fraction * (1 + clocks.leap_at_end(midnight) / DAY))


def _of_datetime64(values: Any, zone: datetime.tzinfo | None) -> Instants:
    days = values.astype("M8[D]")
    fine = values.astype(np.promote_types(values.dtype, "M8[s]"))
    midnight = np.where(np.isnat(days), np.nan, UNIX_EPOCH + days.astype(np.int64))
    seconds = (fine - days) / np.timedelta64(1, "s")
    if zone is not None:
        has_time = np.can_cast("M8[h]", values.dtype)
        shown = zip((midnight + seconds / DAY).ravel().tolist(), values.ravel(), strict=True)
        ahead = [0.0 if math.isnan(jd) else _ahead(jd, zone, str(x) * has_time) for jd, x in shown]
        seconds = seconds - np.reshape(ahead, values.shape)
    return Instants(plain(midnight + seconds // DAY), plain(seconds % DAY / DAY))


def _ahead(jd_shown: float, zone: datetime.tzinfo | None, text: str) -> float:
    """The zone's offset. With no `text` to complain of, the earlier of two readings is meant."""
    if zone is None:
        return 0.0
    before, after = ahead_when_showing(jd_shown, zone)
    if before != after and text:
        fault = "showed {} twice" if before > after else "skipped {}"
        raise ValueError(
            f"the clocks of {zone} {fault.format(text)}; say which time is meant by adding"
            f" {offset_text(before)} or {offset_text(after)}"
        )
    return before


def _of_one(when: str | datetime.date, zone: datetime.tzinfo | None) -> tuple[float, float]:
    """A midnight of UTC, and the days since."""
    if isinstance(when, str):
        return _of_text(when, zone)
    if when != when:  # Pandas's NaT
        return math.nan, 0.0
    midnight, seconds = _ORDINAL_ZERO + when.toordinal(), 0.0
    if not isinstance(when, datetime.datetime):
        seconds -= _ahead(midnight, zone, "")
    else:
        seconds = 3600 * when.hour + 60 * when.minute + when.second + when.microsecond / 1e6
        seconds += getattr(when, "nanosecond", 0) / 1e9
        if (offset := when.utcoffset()) is not None:
            seconds -= offset.total_seconds()
        elif zone is not None and when.fold:
            seconds -= ahead_when_showing(midnight + seconds / DAY, zone)[1]
        else:
            seconds -= _ahead(midnight + seconds / DAY, zone, str(when))
    return midnight + seconds // DAY, seconds % DAY / DAY


def _of_text(text: str, zone: datetime.tzinfo | None) -> tuple[float, float]:
    try:
        if (number := dates.day_number(text)) is not None:
            return number, 0.0
        year, month, day, hour, minute, second, ahead = dates.fields(text)
        is_leap = 60 <= second < 61
        shown = float(calendar.julian_day(year, month, day, hour, minute, second - is_leap))
        midnight = float(calendar.julian_day(year, month, day // 1))
    except ValueError as error:
        raise ValueError(f"cannot read {text!r} as a date: {error}") from None
    seconds = day % 1 * DAY + 3600 * hour + 60 * minute + second - is_leap - 60 * ahead
    if not dates.names_its_zone(text):
        seconds -= _ahead(shown, zone, text.strip() * dates.has_time(text))
    midnight, seconds = midnight + seconds // DAY, seconds % DAY + is_leap
    if is_leap and not DAY <= seconds < DAY + clocks.leap_at_end(midnight):
        raise ValueError(f"cannot read {text!r} as a date: UTC had no leap second then")
    return midnight, seconds / DAY


def year_of(when: Any) -> int | None:
    is_whole = isinstance(when, Integral) or (
        isinstance(when, str) and re.fullmatch(r"\s*-?\d{1,5}\s*", when)
    )
    return int(str(when)) if is_whole and abs(int(str(when))) <= _LAST_YEAR else None


def _whole_days(when: Any) -> tuple[float, float] | None:
    """The midnights, as a clock shows them, that enclose a year, a month or a date with no time of day."""
    if (year := year_of(when)) is not None:
        return float(calendar.julian_day(year)), float(calendar.julian_day(year + 1))
    if isinstance(when, str) and (month := re.fullmatch(r"\s*(-?\d{4})-(0?[1-9]|1[0-2])\s*", when)):
        year, number = int(month[1]), int(month[2])
        following = calendar.julian_day(year + number // 12, number % 12 + 1)
        return float(calendar.julian_day(year, number)), float(following)
    if isinstance(when, np.datetime64) and not np.can_cast("M8[h]", when.dtype):
        return float(instants(when).utc), float(instants(when + 1).utc)
    is_text = isinstance(when, str) and dates.day_number(when) is None and not dates.has_time(when)
    if is_text or type(when) is datetime.date:
        return (start := float(instants(when).utc)), start + 1
    return None


def is_whole_days(when: When) -> bool:
    return _whole_days(when) is not None


def midnights(shown: Any, zone: datetime.tzinfo | None) -> Any:
    """In UTC, when the days start whose midnights the zone's clocks show so."""
    if zone is None:
        return shown
    days, back = np.unique(shown, return_inverse=True)
    ahead = np.array([_ahead(day, zone, "") if math.isfinite(day) else 0.0 for day in days.tolist()])
    return shown - ahead[back].reshape(np.shape(shown)) / DAY


def dates_of(jd_utc: Any, zone: datetime.tzinfo | None) -> Any:
    """The midnights, as the zone's clocks show them, that start the days in which instants fall."""
    # A midnight that rounding has put a little early still starts its day.
    shown = doubles(jd_utc) + 1e-9
    if zone is not None:
        days, back = np.unique(shown, return_inverse=True)
        ahead = np.array([ahead_at(day, zone) if math.isfinite(day) else 0.0 for day in days.tolist()])
        shown = shown + ahead[back].reshape(np.shape(shown)) / DAY
    return np.floor(shown - 0.5) + 0.5


def one_instant(when: When, zone: datetime.tzinfo | None = None) -> float:
    """The Julian day of UTC. A year, a month or a date stands for its start."""
    if days := _whole_days(when):
        return float(midnights(days[0], zone))
    jd = instants(when, zone).utc
    if np.ndim(jd) or not math.isfinite(jd):
        raise ValueError(f"{when!s} is not {'one date' if np.ndim(jd) else 'a Julian day'}")
    return float(jd)


def span(start: When, end: When | None, zone: datetime.tzinfo | None = None) -> tuple[float, float]:
    """In UTC, from the beginning of one to the end of the other: a year, a month or a day counts whole."""
    end = start if end is None else end
    first, days = one_instant(start, zone), _whole_days(end)
    last = float(midnights(days[1], zone)) if days else one_instant(end, zone)
    if last < first or (last == first and days):
        raise ValueError(f"the search ends ({end!s}) before it starts ({start!s})")
    return first, last


def format_time(when: When, zone: Zone = None, decimals: int = 1) -> str | list[Any] | None:
    """Instants in ISO 8601, as `2024-04-08T18:17:20.5Z`, or on a zone's clocks as `…T20:17:20.5+02:00`.

    An array gives a list, and NaN gives None. A leap second is printed as second 60. Before 1582 October 15,
    the dates are Julian. Text and dates that state no offset are read as UTC, whatever the zone.
    """
    place, given = zone_of(zone), instants(when)
    if not 0 <= decimals <= 6:
        raise ValueError(f"the number of decimals is from 0 to 6, not {decimals}")
    day, fraction = np.broadcast_arrays(*(np.ma.filled(x, np.nan) for x in (given.day, given.fraction)))
    if given.tt_ahead is not None:
        tt = given._offsets()[0]
        ahead = clocks.tt_less_utc_at(day + tt)
        fraction = tt - ahead / DAY
        # The old offset at a time past midnight shows a leap second.
        in_leap = clocks.tt_less_utc(day + fraction) - ahead > 0.5
    else:
        in_leap = fraction >= 1
    known = np.isfinite(day + fraction)
    midnight = np.floor(day[known] + fraction[known] - 0.5) + 0.5 - in_leap[known]
    seconds = np.round((day[known] - midnight + fraction[known]) * DAY, decimals)
    texts = np.full(day.shape, None)
    texts[known] = _texts(midnight, seconds, place, decimals)
    return texts.tolist()  # type: ignore[no-any-return]


def _texts(midnight: Any, seconds: Any, zone: datetime.tzinfo | None, decimals: int) -> list[str]:
    leap = np.zeros(len(seconds))
    if (late := seconds >= DAY).any():
        leap[late] = np.rint(clocks.leap_at_end(midnight[late]))
    in_leap, seconds = late & (seconds < DAY + leap), seconds - leap
    ahead = np.zeros(len(seconds))
    if zone is not None:
        ahead = np.array([ahead_at(jd, zone) for jd in (midnight + seconds // 1 / DAY).tolist()])
    seconds = seconds + ahead
    date = calendar.calendar_date(midnight + (seconds // 60 * 60 + 1) / DAY)
    columns = (*date[:5], seconds % 60 + in_leap, ahead)
    width = 3 + decimals if decimals else 2
    return [
        f"{'-' * (year < 0)}{abs(year):04}-{month:02}-{day:02}"
        f"T{hour:02}:{minute:02}:{second:0{width}.{decimals}f}"
        + ("Z" if zone is None else offset_text(offset))
        for year, month, day, hour, minute, second, offset in zip(*(x.tolist() for x in columns), strict=True)
    ]

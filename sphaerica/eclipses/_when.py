"""Dates as callers give them, and finding the event of one date."""

import datetime
import math
from collections.abc import Callable, Sequence
from typing import Any, Protocol, TypeAlias, TypeVar

import numpy as np

from .. import calendar, timescales
from .._reduction.clocks import DAY
from ..constants import JULIAN_YEAR
from ..ephemeris import Ephemeris
from ..sky import _times

# Text, a date, a Julian day, or a whole year.
When: TypeAlias = str | float | datetime.date
_LARGEST_DELTA_T = 1e6


class NoEventError(ValueError):
    """Nothing of the kind happens on that date. The message names the nearest dates."""


def instant(when: When) -> float:
    """The Julian day of its beginning."""
    return _times.one_instant(when)


def span(start: When, end: When | None) -> tuple[float, float]:
    """From the beginning of one to the end of the other: a year, a month or a day counts whole."""
    return _times.span(start, end)


def covered_span(start: When, end: When | None, ephemeris: Ephemeris, *bodies: Any) -> tuple[float, float]:
    first, last = span(start, end)
    ephemeris.require([first, max(first, last - 1e-6)], *bodies)
    return first, last


def delta_t_at(jd: Any, given: float | None) -> Any:
    if given is None:
        return timescales.delta_t(jd)
    if not abs(given) <= _LARGEST_DELTA_T:
        raise ValueError(f"ΔT is a number of seconds, within a million of zero, not {given}")
    return np.full(np.shape(jd), float(given))


def universal(jd_tt: Any, delta_t: Any) -> Any:
    return jd_tt - delta_t / DAY


def day_of(jd: float) -> str:
    return calendar.format_date(jd, time=False)


class Event(Protocol):
    @property
    def date(self) -> str: ...

    @property
    def _in_progress(self) -> tuple[float, float]: ...


_Any = TypeVar("_Any")
_Event = TypeVar("_Event", bound=Event)


def on_date(
    when: When,
    search: Callable[[float, float], Sequence[_Event]],
    limits: tuple[float, float],
    what: str,
    years: float,
) -> _Event:
    """The event in progress on that day of UT. Failing that, the error names the nearest within `years`."""
    if _times.year_of(when) is not None:
        raise ValueError(
            f"{when} is a year; give a date such as {str(when).strip()}-04-08, or search the year"
        )
    day = math.floor(instant(when) - 0.5) + 0.5

    def around(days: float) -> Sequence[_Event]:
        return search(max(day - days, limits[0]), min(day + 1 + days, limits[1]))

    for event in around(1):
        begins, ends = event._in_progress
        if event.date == day_of(day) or (begins < day + 1 and ends > day):
            return event
    events = around(years * JULIAN_YEAR)
    before = [event.date for event in events if event._in_progress[0] < day][-1:]
    after = [event.date for event in events if event._in_progress[0] >= day][:1]
    nearest = " and ".join(before + after)
    others = f"the nearest {'are' if before and after else 'is'} on {nearest}"
    nothing = f"the ephemeris has none within {years:g} years of it"
    raise NoEventError(f"there is no {what} on {day_of(day)}; {others if nearest else nothing}")


def first_after(
    when: When, between: Callable[[float, float], Sequence[_Any]], ephemeris: Ephemeris, what: str
) -> _Any:
    """The first event of a search through ever longer spans."""
    start, (_, end), years = instant(when), ephemeris.span(), 2
    ephemeris.require(start)
    first = start
    while first < end:
        last = min(first + years * JULIAN_YEAR, end)
        if events := between(first, last):
            return events[0]
        first, years = last, 3 * years
    raise NoEventError(
        f"there is no {what} from {day_of(start)} to {day_of(end)}, where {ephemeris.name} ends:"
        f" {ephemeris._advice}"
    )

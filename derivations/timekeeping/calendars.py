"""The Julian and Gregorian calendars, and ΔT where it was not measured. They stand as written.

Counted from March, a year ends with its leap day. A `reform` is the number of
the first Gregorian day: a vast one gives the Julian calendar throughout, and a vast negative one the
Gregorian.
"""

from typing import Annotated, NamedTuple, TypeAlias

from sympy import Expr, Max, Min, Piecewise, Rational, S, floor

from .. import Domain, Positive, Real, grouped, kernel, provided

CalendarYear: TypeAlias = Annotated[Expr, Domain(-(10**9), 10**9, "[]")]
Month: TypeAlias = Annotated[Expr, Domain(1, 12, "[]")]
DayOfMonth: TypeAlias = Annotated[Expr, Domain(0, 32, "[)")]
DayNumber: TypeAlias = Annotated[Expr, Domain(-4 * 10**11, 4 * 10**11)]
PartOfDay: TypeAlias = Annotated[Expr, Domain(-1, 2)]
Ticks: TypeAlias = Annotated[Expr, Domain(0, 86400 * 10**9, "[)")]
TicksPerSecond: TypeAlias = Annotated[Expr, Domain(1, 10**9, "[]")]

# The day numbers of March 1 of the year 0.
_JULIAN_MARCH, _GREGORIAN_MARCH = 1721118, 1721120
# The long-term curvature of ΔT in s/year², and its vertex, from Stephenson, Morrison and Hohenkerk (2016).
_BRAKING, _VERTEX = Rational("32.5e-4"), 1825


class CalendarDay(NamedTuple):
    """Whole numbers. The year 0 is 1 BC."""

    year: Real
    month: Real
    day: Real


class TimeOfDay(NamedTuple):
    """Whole hours and minutes, and the seconds."""

    hour: Real
    minute: Real
    second: Real


def _quotient(number: Expr, divisor: Expr) -> Expr:
    """Of whole numbers. The half keeps rounding from crossing a step."""
    return floor(grouped(grouped(number + S.Half) / divisor))


def _days_before(months_from_march: Expr) -> Expr:
    """Five months have 153 days, and 979/32 is near enough to their mean to need no division."""
    return _quotient(979 * months_from_march + 18, 32)


@kernel
def julian_day_of(year: CalendarYear, month: Month, day: DayOfMonth, time: PartOfDay, reform: Real) -> Real:
    """The Julian day at a time from midnight of a date, or NaN if the calendar has no such date.

    The day may have a fraction, and day 0 is the eve of the first.
    """
    whole, from_march = floor(day), grouped(_quotient(floor(month) + 13, 16))
    years, months = grouped(floor(year) + from_march - 1), grouped(floor(month) + 9 - 12 * from_march)

    def march(years: Expr) -> tuple[Expr, Expr]:
        """The Julian March 1, and the days by which the Gregorian one is later."""
        centuries = _quotient(years, 100)
        julian = grouped(365 * years + floor(years / 4) + _JULIAN_MARCH)
        return julian, grouped(_GREGORIAN_MARCH - _JULIAN_MARCH - centuries + floor(centuries / 4))

    in_year = grouped(_days_before(months) + whole - 1)
    (start, shift), (next_start, next_shift) = march(years), march(grouped(years + 1))
    julian = grouped(start + in_year)
    reformed = grouped(Piecewise((1, julian + shift >= reform), (0, True)))
    length = grouped(next_start - start + reformed * grouped(next_shift - shift))
    room = grouped(Min(_days_before(grouped(months + 1)), length) - in_year)
    not_dropped = Max(reformed, grouped(reform - julian))
    found = grouped(julian + reformed * shift - S.Half) + grouped(grouped(day - whole) + time)
    return provided(found, grouped(Min(room, not_dropped)) > 0)


@kernel
def calendar_day(number: DayNumber, reform: Real) -> CalendarDay:
    """The date of the day at whose noon the Julian day is this whole number."""
    whole = floor(number)
    centuries = _quotient(4 * grouped(whole - _GREGORIAN_MARCH) + 3, 146097)
    gregorian = grouped(_GREGORIAN_MARCH - centuries + _quotient(centuries, 4))
    # With the dropped leap days put back, every fourth year is a leap year.
    count = grouped(whole - grouped(Piecewise((gregorian, whole >= reform), (_JULIAN_MARCH, True))))
    years = _quotient(4 * count + 3, 1461)
    in_year = grouped(count - _quotient(1461 * years, 4))
    months = _quotient(2141 * in_year + 1305, 2**16)
    late = grouped(_quotient(months + 6, 16))
    return CalendarDay(years + late, months + 3 - 12 * late, in_year - _days_before(months) + 1)


@kernel
def time_of_day(ticks: Ticks, per_second: TicksPerSecond) -> TimeOfDay:
    """The time on a clock, from a whole number of ticks since midnight."""
    count, rate = floor(ticks), floor(per_second)
    minutes = _quotient(count, grouped(60 * rate))
    hours = _quotient(minutes, 60)
    return TimeOfDay(hours, minutes - 60 * hours, grouped(count - grouped(60 * rate) * minutes) / rate)


@kernel
def delta_t_of_the_past(
    year: Real, first: Real, span: Positive, c_0: Real, c_1: Real, c_2: Real, c_3: Real
) -> Real:
    """TT − UT1 in seconds, from a cubic over a span of years. Before it, the tidal parabola goes on."""
    since = grouped(year - first)
    part, before = grouped(Max(since, 0) / span), Min(since, 0)
    return (
        c_0
        + c_1 * part
        + c_2 * part**2
        + c_3 * part**3
        + _BRAKING * before * grouped(year + first - 2 * _VERTEX)
    )


@kernel
def delta_t_forecast(last: Real, trend: Real, years: Real) -> Real:
    """TT − UT1 in seconds, some years after its last known value, from its trend and the tides' braking."""
    return last + years * grouped(trend + _BRAKING * years)

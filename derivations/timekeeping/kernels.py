"""From one kind of time to another (Rudzki VII). A time of day is an angle, counted from upper transit."""

from typing import Annotated, TypeAlias

from sympy import Derivative, Expr, atan, oo, pi, sin, sqrt, tan

from .. import (
    Angle,
    Domain,
    Gauss,
    Longitude,
    Real,
    Rudzki,
    SignedAngle,
    approximately,
    equal,
    full_turn,
    grouped,
    half_turn,
    kernel,
    theorem,
)
from ..kepler import settings as orbit
from ..language.claims import Claim
from . import settings as s

Year: TypeAlias = Annotated[Expr, Domain(1, oo, unit="days")]
Eccentricity: TypeAlias = Annotated[Expr, Domain(0, 1, "[)")]
Obliquity: TypeAlias = Annotated[Expr, Domain(0, pi / 2, "[]", "radians")]

_SINCE_NOON = s.theta - (s.theta_0 - s.L / s.Y)


@theorem(s.clocks, cites=[Rudzki("VII", "3"), Gauss(29)])
def one_more_sidereal_day() -> Claim:
    """A year has one more sidereal day than it has mean days."""
    return equal(s.Y * Derivative(s.theta, s.T), s.Y + 1)


@kernel(s.clocks, given=(s.T, s.Y), finds=_SINCE_NOON, cites=[Rudzki("VII", "5")])
def mean_to_sidereal_interval(interval: Real, year: Year) -> Real:
    """The sidereal time that passes in an interval of mean time, in the same unit."""
    return interval + interval / year


@kernel(s.clocks, given=(_SINCE_NOON, s.Y), finds=s.T, cites=[Rudzki("VII", "4")])
def sidereal_to_mean_interval(interval: Real, year: Year) -> Real:
    """The mean time that passes in an interval of sidereal time, in the same unit."""
    return interval * year / (year + 1)


@kernel(
    s.clocks,
    given=(s.T, s.theta_0, s.L, s.Y),
    finds=s.theta,
    follows=[one_more_sidereal_day],
    cites=[Rudzki("VII", "5"), Rudzki("VII", "6")],
)
def mean_to_sidereal_time(mean_time: Angle, at_start: Angle, longitude: Angle, year: Year) -> Longitude:
    """Local sidereal time, from that at the day's start on a meridian from which the longitude counts."""
    return full_turn(at_start - longitude / year + mean_to_sidereal_interval(mean_time, year))


@kernel(
    s.first_day,
    given=(s.theta, s.theta_0, s.L, s.Y),
    instance=lambda time, start, east, year: {s.S: full_turn(time - start + east / year)},
    finds=s.T,
    follows=[one_more_sidereal_day],
    cites=[Rudzki("VII", "4"), Rudzki("VII", "6")],
)
def sidereal_to_mean_time(sidereal_time: Angle, at_start: Angle, longitude: Angle, year: Year) -> Angle:
    """The first local mean time of the day that has this sidereal time."""
    return sidereal_to_mean_interval(full_turn(sidereal_time - at_start + longitude / year), year)


@kernel(s.clocks, given=(s.Theta, s.L), finds=s.theta, cites=[Rudzki("VII", "1")])
def time_further_east(time: Angle, longitude: Angle) -> Longitude:
    """The time, of any kind, on a meridian that lies east by `longitude`."""
    return full_turn(time + longitude)


@kernel(s.clocks, given=(s.alpha, s.theta, s.T), finds=s.E, cites=[Rudzki("VII", "1"), Rudzki("VII", "2")])
def apparent_less_mean_time(
    sun_right_ascension: Angle, sidereal_time: Angle, mean_time: Angle
) -> SignedAngle:
    """The equation of time, with the modern sign. The mean time counts from noon."""
    return half_turn(sidereal_time - sun_right_ascension - mean_time)


@kernel(s.clocks, given=(s.T, s.E), finds=s.T_a, cites=[Rudzki("VII", "2")])
def mean_to_apparent_time(mean_time: Angle, equation_of_time: Angle) -> Longitude:
    """The time by a sundial. The equation of time is apparent less mean, unlike the old almanacs'."""
    return full_turn(mean_time + equation_of_time)


@kernel(s.clocks, given=(s.T_a, s.E), finds=s.T, cites=[Rudzki("VII", "2")])
def apparent_to_mean_time(apparent_time: Angle, equation_of_time: Angle) -> Longitude:
    """Mean time from that of a sundial. The equation of time is apparent less mean."""
    return full_turn(apparent_time - equation_of_time)


@kernel(
    s.true_sun,
    given=(s.mean_longitude, orbit.M, orbit.e, 2 * atan(sqrt(s.y))),
    finds=lambda value: [approximately(value, s.equation, small=(orbit.e, s.y), order=1)],
    cites=[Rudzki("VII")],
)
def equation_of_time_series(
    mean_longitude: Angle, mean_anomaly: Angle, eccentricity: Eccentricity, obliquity: Obliquity
) -> Angle:
    """Apparent less mean time, to the first order in e and tan²(ε/2): within 50 s of time for the Earth."""
    return tan(obliquity / 2) ** 2 * sin(2 * mean_longitude) - 2 * eccentricity * sin(mean_anomaly)


@kernel(s.years, given=(s.day, s.day_0, s.year_0, s.Y), finds=s.year, cites=[Rudzki("VII")])
def year_of_day(day: Real, start_day: Real, start_year: Real, length: Year) -> Real:
    """The year, with its fraction, in a count of equal years in which `start_year` begins on `start_day`."""
    return start_year + grouped(day - start_day) / length


@kernel(s.years, given=(s.year, s.day_0, s.year_0, s.Y), finds=s.day, cites=[Rudzki("VII")])
def day_of_year(year: Real, start_day: Real, start_year: Real, length: Year) -> Real:
    """The inverse of `year_of_day`."""
    return start_day + grouped(year - start_year) * length

"""Sidereal, mean and apparent time, and Besselian and Julian years.

A time of day is an angle in radians: 24h is 2π. Longitude is positive east. For UTC and TT, see `timescales`.
"""

import numpy as np
from numpy.typing import ArrayLike

from . import timescales
from ._arrays import pointwise
from ._arrays.batches import in_blocks
from ._arrays.checks import Values, doubles, plain
from ._reduction import orientation
from ._reduction.clocks import DAY
from .calendar import J2000
from .constants import JULIAN_YEAR, MODERN, Constants
from .generated import timekeeping as _kernels
from .generated.timekeeping import apparent_to_mean_time, equation_of_time_series, mean_to_apparent_time
from .sky._any_date import apparent_sun

__all__ = [
    "apparent_time",
    "apparent_to_mean_time",
    "besselian_year",
    "besselian_year_to_jd",
    "equation_of_time",
    "equation_of_time_series",
    "julian_year",
    "julian_year_to_jd",
    "mean_time",
    "mean_to_apparent_time",
    "mean_to_sidereal_interval",
    "mean_to_sidereal_time",
    "next_sidereal_time",
    "sidereal_time",
    "sidereal_to_mean_interval",
    "sidereal_to_mean_time",
]

# A day on which a year starts, that year, and the length of every year (Lieske 1979).
_BESSELIAN = (2415020.31352, 1900.0, 365.242198781)
_JULIAN = (J2000, 2000.0, JULIAN_YEAR)


@pointwise()
def sidereal_time(
    jd_ut1: ArrayLike, longitude: ArrayLike = 0.0, *, apparent: bool = True, delta_t: ArrayLike | None = None
) -> Values:
    """The hour angle of the true equinox, or else of the mean one, from 0 to 2π (IAU 2006/2000A).

    The longitude is in radians, positive east. `delta_t` is TT − UT1 in seconds.
    """
    lag = plain(timescales.delta_t(jd_ut1) if delta_t is None else delta_t) / DAY
    (at_greenwich,) = in_blocks(
        lambda day, tt: [orientation.sidereal_time(day, tt, 0.0, apparent=apparent)], [plain(jd_ut1), lag]
    )
    return _kernels.time_further_east(at_greenwich, longitude)


@pointwise()
def mean_time(jd_ut1: ArrayLike, longitude: ArrayLike = 0.0, *, astronomical: bool = False) -> Values:
    """Local mean time, from midnight; or with `astronomical`, from noon.

    It is an angle from 0 to 2π, for a Julian day of UT1 and a longitude in radians, positive east.
    """
    fraction = (doubles(jd_ut1) + (0 if astronomical else 0.5)) % 1
    return _kernels.time_further_east(2 * np.pi * fraction, longitude)


@pointwise()
def equation_of_time(jd_ut1: ArrayLike, *, delta_t: ArrayLike | None = None) -> Values:
    """Apparent less mean time: +16 minutes in November. Rudzki and Láska use the opposite sign.

    It is an angle in radians, of which 2π make 24 hours, for a Julian day of UT1. `delta_t` is TT − UT1 in
    seconds.
    """
    sun = apparent_sun(timescales.ut1_to_tt(jd_ut1, delta_t))
    return _kernels.apparent_less_mean_time(
        sun.longitude, sidereal_time(jd_ut1, delta_t=delta_t), mean_time(jd_ut1, astronomical=True)
    )


@pointwise()
def apparent_time(
    jd_ut1: ArrayLike,
    longitude: ArrayLike = 0.0,
    *,
    astronomical: bool = False,
    delta_t: ArrayLike | None = None,
) -> Values:
    """What a sundial shows, from midnight; or with `astronomical`, the hour angle of the Sun.

    It is an angle from 0 to 2π, for a Julian day of UT1 and a longitude in radians, positive east.
    """
    mean = mean_time(jd_ut1, longitude, astronomical=astronomical)
    return mean_to_apparent_time(mean, equation_of_time(jd_ut1, delta_t=delta_t))


@pointwise()
def mean_to_sidereal_interval(interval: ArrayLike, constants: Constants = MODERN) -> Values:
    """The sidereal time that passes in an interval of mean time, in the same unit.

    It is longer by one part in the constants' tropical year, or 3m57s a day.
    """
    return _kernels.mean_to_sidereal_interval(interval, constants.tropical_year)


@pointwise()
def sidereal_to_mean_interval(interval: ArrayLike, constants: Constants = MODERN) -> Values:
    """The mean time that passes in an interval of sidereal time, in the same unit.

    It is shorter by 3m56s for each sidereal day.
    """
    return _kernels.sidereal_to_mean_interval(interval, constants.tropical_year)


@pointwise()
def mean_to_sidereal_time(
    mean_time: ArrayLike, at_start: ArrayLike, longitude: ArrayLike = 0.0, constants: Constants = MODERN
) -> Values:
    """Local sidereal time from local mean time, with an almanac.

    `at_start` is the almanac's sidereal time at 0h of its day, be that noon or midnight, and the longitude
    counts from the almanac's meridian.
    """
    return _kernels.mean_to_sidereal_time(mean_time, at_start, longitude, constants.tropical_year)


@pointwise()
def sidereal_to_mean_time(
    sidereal_time: ArrayLike, at_start: ArrayLike, longitude: ArrayLike = 0.0, constants: Constants = MODERN
) -> Values:
    """The inverse of `mean_to_sidereal_time`. A result under 3m56s comes again one sidereal day later.

    All times are angles in radians, and the result runs from 0 to under 2π.
    """
    return _kernels.sidereal_to_mean_time(sidereal_time, at_start, longitude, constants.tropical_year)


@pointwise()
def next_sidereal_time(
    sidereal: ArrayLike, after_jd_ut1: ArrayLike, longitude: ArrayLike = 0.0, *, apparent: bool = True
) -> Values:
    """The first Julian day (UT1) with this local sidereal time: when that right ascension next transits.

    The sidereal time and the longitude, positive east, are in radians. The result is less than a sidereal day
    after the given day.
    """
    start = doubles(after_jd_ut1)
    wait = sidereal_to_mean_time(sidereal, sidereal_time(start, longitude, apparent=apparent))
    jd = start + wait / (2 * np.pi)
    # The nutation changes a little during the wait.
    ahead = _kernels.apparent_less_mean_time(sidereal, sidereal_time(jd, longitude, apparent=apparent), 0.0)
    found: Values = jd - sidereal_to_mean_interval(ahead) / (2 * np.pi)
    return found


@pointwise()
def besselian_year(jd: ArrayLike) -> Values:
    """The epoch in Bessel's years, which start when the mean Sun is at longitude 280°: B1950.0 is 1950.0.

    The date is a Julian day of TT. The year has 365.242198781 days (Lieske 1979).
    """
    return _kernels.year_of_day(jd, *_BESSELIAN)


@pointwise()
def besselian_year_to_jd(year: ArrayLike) -> Values:
    """The Julian day of a Besselian epoch.

    The day is one of TT. B1950.0 is the Julian day 2433282.4235 (Lieske 1979).
    """
    return _kernels.day_of_year(year, *_BESSELIAN)


@pointwise()
def julian_year(jd: ArrayLike) -> Values:
    """The epoch in years of 365.25 days: J2000.0 is 2000.0.

    The date is a Julian day of TT.
    """
    return _kernels.year_of_day(jd, *_JULIAN)


@pointwise()
def julian_year_to_jd(year: ArrayLike) -> Values:
    """The Julian day of a Julian epoch.

    The day is one of TT. J2000.0 is the Julian day 2451545.
    """
    return _kernels.day_of_year(year, *_JULIAN)

"""Precession, nutation and day numbers. Dates are Julian days (TT), and rates are per day.

With the modern constants the angles are those of IAU 2006/2000A. The rotations hold at the poles; the
first-order forms, the series and the day numbers do not.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Latitudes, pointwise
from ._arrays.checks import Array, Values, doubles
from ._arrays.vectors import as_matrix, entries
from ._reduction import orientation
from ._reduction.displacement import shifted
from .aberration import annual_velocity
from .constants import JULIAN_YEAR, MODERN, Constants
from .generated import precession as _kernels
from .generated import sky as _series
from .generated.coordinates import Equatorial
from .generated.places import turned_place
from .generated.precession import BesselianDayNumbers, IndependentDayNumbers, Nutation, StarConstants
from .sky._any_date import true_longitude
from .timekeeping import besselian_year, besselian_year_to_jd

__all__ = [
    "BesselianDayNumbers",
    "GeneralPrecession",
    "IndependentDayNumbers",
    "Nutation",
    "StarConstants",
    "apparent_to_mean",
    "apply_nutation",
    "besselian_day_numbers",
    "general_precession",
    "independent_day_numbers",
    "mean_obliquity",
    "mean_to_apparent",
    "nutation_angles",
    "nutation_matrix",
    "precess",
    "precess_by_series",
    "precession_matrix",
    "precession_rates",
    "remove_nutation",
    "secular_variation",
    "star_constants",
]

# In so many steps, each at the rates of its middle, a millennium is right to 0.01″ and a century to 1e-5″.
_STEPS = 32


class GeneralPrecession(NamedTuple):
    """The rates m in right ascension and n in declination, and how fast they change."""

    m: Any
    n: Any
    m_rate: Any
    n_rate: Any


@pointwise()
def general_precession(jd: ArrayLike, constants: Constants = MODERN) -> GeneralPrecession:
    """m and n at a date. IAU 2006 also turns the axes about the equinox, by 0.026″ a century.

    The date is a Julian day of TT. m and n are in radians a day, and their rates in radians a day².
    """
    day, book = doubles(jd), constants.precession
    if book is None:
        before, after = (precession_matrix(day, day + span) for span in (-JULIAN_YEAR, JULIAN_YEAR))
        # The equinox of the date moves by (m, n) in the axes of the dates beside it.
        rates = (after - before)[..., 1:, 0] / (2 * JULIAN_YEAR)
        changes = (after + before)[..., 1:, 0] / JULIAN_YEAR**2
        return GeneralPrecession(*np.moveaxis(rates, -1, 0), *np.moveaxis(changes, -1, 0))
    since, year = day - besselian_year_to_jd(book.year), book.year_length
    m, m_rate = _kernels.drifting_rate(book.m, book.m_change, since, year)
    n, n_rate = _kernels.drifting_rate(book.n, book.n_change, since, year)
    return GeneralPrecession(m, n, m_rate, n_rate)


@pointwise()
def precession_matrix(from_jd: ArrayLike, to_jd: ArrayLike, constants: Constants = MODERN) -> Array:
    """The rotation, on the last two axes, from one mean equator and equinox to another.

    The equinoxes are Julian days of TT. The modern constants give IAU 2006, which is meant for some centuries
    about 2000. A book's constants give the rotation that its m and n add up to.
    """
    if constants.precession is None:
        old, new = (orientation.to_mean_equator(orientation.centuries(jd)) for jd in (from_jd, to_jd))
        return as_matrix(orientation.in_turn(orientation.undone(old), new))
    start = doubles(from_jd)
    step = (np.asarray(to_jd) - start) / _STEPS
    rotation: Sequence[Any] = orientation.NO_TURN
    for count in range(_STEPS):
        m, n, _, _ = general_precession(start + (count + 0.5) * step, constants)
        rotation = orientation.in_turn(rotation, _kernels.steady_precession(m, n, step))
    return as_matrix(rotation)


def _rotated(right_ascension: ArrayLike, declination: ArrayLike, matrix: Any) -> Equatorial[Any]:
    return Equatorial(*turned_place(right_ascension, declination, *entries(matrix)))


@pointwise()
def precess(
    right_ascension: ArrayLike,
    declination: Latitudes,
    from_jd: ArrayLike,
    to_jd: ArrayLike,
    constants: Constants = MODERN,
) -> Equatorial[Any]:
    """A mean place for another equinox. For a star with proper motion, see `places.mean_place`.

    Angles are in radians, and the equinoxes are Julian days of TT. The rotation is exact, and holds at the
    poles. The right ascension comes out from 0 to 2π.
    """
    return _rotated(right_ascension, declination, precession_matrix(from_jd, to_jd, constants))


@pointwise()
def precession_rates(
    right_ascension: ArrayLike, declination: Latitudes, jd: ArrayLike, constants: Constants = MODERN
) -> Equatorial[Any]:
    """How fast precession changes a mean place.

    The place is in radians at a Julian day of TT, and the rates in radians a day. That in right ascension has
    no factor cos δ, and is infinite at a pole.
    """
    m, n, _, _ = general_precession(jd, constants)
    return Equatorial(*_kernels.precession_rates(right_ascension, declination, m, n))


@pointwise()
def secular_variation(
    right_ascension: ArrayLike,
    declination: Latitudes,
    jd: ArrayLike,
    proper_motion: tuple[ArrayLike, ArrayLike] = (0.0, 0.0),
    constants: Constants = MODERN,
) -> Equatorial[Any]:
    """The second derivatives of a mean place. As in the old catalogues, the proper motion has no cos δ.

    The place is in radians, the proper motion in radians a day, and the result in radians a day². It is
    infinite at a pole.
    """
    rates = general_precession(jd, constants)
    return Equatorial(*_kernels.secular_variation(right_ascension, declination, *proper_motion, *rates))


@pointwise()
def precess_by_series(
    right_ascension: ArrayLike,
    declination: Latitudes,
    days: ArrayLike,
    rates: tuple[ArrayLike, ArrayLike],
    variations: tuple[ArrayLike, ArrayLike] = (0.0, 0.0),
) -> Equatorial[Any]:
    """A mean place some days later, from a catalogue's rates (with proper motion) and secular variations.

    The rates are in radians a day and the variations in radians a day², first in right ascension (with no
    factor cos δ) and then in declination. The series is of the second order, and fails near a pole.
    """
    shifts = [_kernels.change_by_series(*pair, days) for pair in zip(rates, variations, strict=True)]
    return Equatorial(*shifted(right_ascension, declination, shifts))


@pointwise()
def mean_obliquity(jd: ArrayLike) -> Values:
    """The angle in radians between the mean equator and the ecliptic, at a Julian day of TT (IAU 2006).

    It is a polynomial in the time, so it fails many thousands of years from J2000. It holds no nutation.
    """
    obliquity: Values = _series.precession_angles(orientation.centuries(jd)).obliquity
    return obliquity


@pointwise()
def nutation_angles(jd: ArrayLike, constants: Constants = MODERN) -> Nutation[Any]:
    """The nutation in longitude and in obliquity, in radians, at a Julian day of TT.

    It is the sum of the 1,365 terms of IAU 2000A (Mathews, Herring and Buffett 2002), fitted to the
    precession of IAU 2006. A book's constants give the main term alone, which is right to 2″.
    """
    time = orientation.centuries(jd)
    if constants.nutation is None:
        return Nutation(*_series.nutation(time))
    return Nutation(*_kernels.main_nutation(_series.lunar_arguments(time).node, *constants.nutation))


@pointwise()
def nutation_matrix(jd: ArrayLike, constants: Constants = MODERN) -> Array:
    """The rotation, on the last two axes, from the mean equator and equinox to the true ones.

    The date is a Julian day of TT. The matrix multiplies a column vector, and its transpose is the way back.
    """
    return as_matrix(_kernels.nutation_rotation(mean_obliquity(jd), *nutation_angles(jd, constants)))


def _nutated(
    place: tuple[ArrayLike, ArrayLike], jd: ArrayLike, constants: Constants, first_order: bool, sign: int
) -> Equatorial[Any]:
    if first_order:
        shifts = _kernels.nutation_shifts(*place, mean_obliquity(jd), *nutation_angles(jd, constants))
        return Equatorial(*shifted(*place, shifts, sign))
    matrix = nutation_matrix(jd, constants)
    return _rotated(*place, matrix if sign > 0 else np.swapaxes(matrix, -1, -2))


@pointwise()
def apply_nutation(
    right_ascension: ArrayLike,
    declination: Latitudes,
    jd: ArrayLike,
    constants: Constants = MODERN,
    *,
    first_order: bool = False,
) -> Equatorial[Any]:
    """From the mean place of a date to the true one.

    Angles are in radians, and the date is a Julian day of TT. `first_order` gives the books' formula, which
    fails near a pole.
    """
    return _nutated((right_ascension, declination), jd, constants, first_order, 1)


@pointwise()
def remove_nutation(
    right_ascension: ArrayLike,
    declination: Latitudes,
    jd: ArrayLike,
    constants: Constants = MODERN,
    *,
    first_order: bool = False,
) -> Equatorial[Any]:
    """From the true place of a date to the mean one.

    Angles are in radians, and the date is a Julian day of TT. `first_order` gives the books' formula, which
    fails near a pole.
    """
    return _nutated((right_ascension, declination), jd, constants, first_order, -1)


def _of_the_year(jd: ArrayLike, constants: Constants) -> tuple[Any, Any, Any]:
    """The obliquity, and the precession m and n in one tropical year."""
    m, n, _, _ = general_precession(jd, constants)
    return mean_obliquity(jd), m * constants.tropical_year, n * constants.tropical_year


@pointwise()
def besselian_day_numbers(
    jd: ArrayLike, constants: Constants = MODERN, *, equinox: ArrayLike | None = None
) -> BesselianDayNumbers[Any]:
    """A to E, for mean places at the start of the Besselian year, or at the Julian day `equinox`.

    The letters are Bessel's; Rudzki swaps A with C and B with D. The aberration is that of a circular orbit.
    """
    year = besselian_year(jd)
    fraction = year - (np.floor(year) if equinox is None else besselian_year(equinox))
    kappa = annual_velocity(np.pi / 2, 0.0, constants=constants)[0] * constants.light_time
    return BesselianDayNumbers(
        *_kernels.besselian_day_numbers(
            fraction,
            *nutation_angles(jd, constants),
            true_longitude(jd),
            *_of_the_year(jd, constants),
            kappa,
        )
    )


@pointwise()
def independent_day_numbers(
    jd: ArrayLike, constants: Constants = MODERN, *, equinox: ArrayLike | None = None
) -> IndependentDayNumbers[Any]:
    """f, g, G, h, H and i, for the same mean places as `besselian_day_numbers`.

    They are in radians, for a Julian day of TT. G and H are angles, and the others are sizes of small shifts.
    """
    numbers = besselian_day_numbers(jd, constants, equinox=equinox)
    return IndependentDayNumbers(*_kernels.independent_day_numbers(*numbers, *_of_the_year(jd, constants)))


@pointwise()
def star_constants(
    right_ascension: ArrayLike, declination: Latitudes, jd: ArrayLike, constants: Constants = MODERN
) -> StarConstants[Any]:
    """The factors in Δα = Aa + Bb + Cc + Dd + E and Δδ = Aa′ + Bb′ + Cc′ + Dd′.

    The mean place is in radians, at a Julian day of TT. The letters are Bessel's. The factors for Δα are
    infinite at a pole.
    """
    return _kernels.star_constants(right_ascension, declination, *_of_the_year(jd, constants))


@pointwise()
def mean_to_apparent(
    right_ascension: ArrayLike, declination: Latitudes, numbers: IndependentDayNumbers[Any]
) -> Equatorial[Any]:
    """The apparent place by day numbers. Give the mean place with the year's proper motion so far.

    Angles are in radians. The method is of the first order, and fails near a pole, where sec δ and tan δ
    grow.
    """
    shifts = _kernels.day_number_shifts(right_ascension, declination, *numbers)
    return Equatorial(*shifted(right_ascension, declination, shifts))


@pointwise()
def apparent_to_mean(
    right_ascension: ArrayLike, declination: Latitudes, numbers: IndependentDayNumbers[Any]
) -> Equatorial[Any]:
    """The inverse of `mean_to_apparent`, to 1e-6″ up to a declination of 88°.

    Angles are in radians. The result still holds the year's proper motion so far.
    """
    mean: Any = right_ascension, declination
    for _ in range(5):
        mean = shifted(
            right_ascension, declination, _kernels.day_number_shifts(mean[0], mean[1], *numbers), -1
        )
    return Equatorial(*mean)

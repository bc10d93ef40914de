"""From the mean place at the start of the year to the apparent place, by day numbers (Rudzki XII §2).

The letters are Bessel's, as in today's almanacs. Rudzki follows Baily, who swaps A with C and B with D.
"""

from collections.abc import Iterator
from typing import NamedTuple

from sympy import atan2, cos, expand_trig, pi, sin, tan

from .. import (
    Angle,
    Latitude,
    Longitude,
    NonNegative,
    Positive,
    Real,
    Rudzki,
    equal,
    full_turn,
    hypot,
    kernel,
    reals,
)
from ..language.citations import Laska
from ..language.claims import Claim
from ..parallax.displacement import Shifts, to_first_order
from ..parallax.settings import alpha, delta, direction, epsilon, sun
from ..timekeeping.kernels import Obliquity
from . import settings as s
from .rates import precession_rates


class BesselianDayNumbers(NamedTuple):
    """A in years, for precession and nutation with B and E; C and D for aberration."""

    A: Real
    B: Angle
    C: Angle
    D: Angle
    E: Angle


class IndependentDayNumbers(NamedTuple):
    """f, g and G for precession and nutation; h, H and i for aberration. E is part of f."""

    f: Angle
    g: NonNegative
    G: Longitude
    h: NonNegative
    H: Longitude
    i: Angle


class StarConstants(NamedTuple):
    """The factors of A, B, C and D in right ascension, and then in declination."""

    a: Real
    b: Real
    c: Real
    d: Real
    a_prime: Real
    b_prime: Real
    c_prime: Real
    d_prime: Real


_DAY = (s.t, s.d_psi, s.d_epsilon, sun, epsilon, s.m, s.n, s.kappa)


def _star_constants(alpha: Angle, delta: Latitude, obliquity: Angle, m: Real, n: Real) -> StarConstants:
    a, a_prime = precession_rates(alpha, delta, m, n)
    c_prime = tan(obliquity) * cos(delta) - sin(alpha) * sin(delta)
    in_right_ascension = a, cos(alpha) * tan(delta), cos(alpha) / cos(delta), sin(alpha) / cos(delta)
    return StarConstants(*in_right_ascension, a_prime, -sin(alpha), c_prime, cos(alpha) * sin(delta))


def _bessels_sums(numbers: BesselianDayNumbers, factors: StarConstants) -> Shifts:
    east, north = (
        sum(x * y for x, y in zip(numbers[:4], row, strict=True)) for row in (factors[:4], factors[4:])
    )
    return Shifts(east + numbers.E, north)


_FACTORS = _star_constants(alpha, delta, epsilon, s.m, s.n)


@kernel(
    s.within_the_year,
    given=_DAY,
    finds=lambda numbers: to_first_order(
        _bessels_sums(numbers, _FACTORS), s.t, s.d_psi, s.d_epsilon, s.kappa
    ),
    cites=[Rudzki("XII", "3"), Rudzki("XII", "4")],
)
def besselian_day_numbers(
    fraction: Real,
    in_longitude: Angle,
    in_obliquity: Angle,
    sun_longitude: Angle,
    obliquity: Obliquity,
    m: Positive,
    n: Positive,
    aberration: NonNegative,
) -> BesselianDayNumbers:
    """From the fraction of the year, the nutation, the Sun, and the annual rates m and n."""
    return BesselianDayNumbers(
        fraction + in_longitude * sin(obliquity) / n,
        -in_obliquity,
        -aberration * cos(sun_longitude) * cos(obliquity),
        -aberration * sin(sun_longitude),
        in_longitude * (cos(obliquity) - m / n * sin(obliquity)),
    )


@kernel(
    s.within_the_year,
    given=(alpha, delta, epsilon, s.m, s.n),
    finds=lambda factors: to_first_order(
        _bessels_sums(besselian_day_numbers(*_DAY), factors), s.t, s.d_psi, s.d_epsilon, s.kappa
    ),
    cites=[Rudzki("XII", "3")],
)
def star_constants(
    right_ascension: Angle, declination: Latitude, obliquity: Obliquity, m: Real, n: Real
) -> StarConstants:
    """The star's own factors of the Besselian day numbers."""
    return _star_constants(right_ascension, declination, obliquity, m, n)


_NUMBERS = BesselianDayNumbers(*reals("A B C D E"))
_any_day = direction.free(*_NUMBERS, s.m, s.n).free(epsilon, low=0, high=pi / 2).named("any day numbers")


def _independent_sums(alpha: Angle, delta: Latitude, numbers: IndependentDayNumbers) -> Shifts:
    f, g, G, h, H, i = numbers
    return Shifts(
        f + g * sin(G + alpha) * tan(delta) + h * sin(H + alpha) / cos(delta),
        i * cos(delta) + g * cos(G + alpha) + h * cos(H + alpha) * sin(delta),
    )


def _same_as_bessels(shifts: Shifts) -> Iterator[Claim]:
    return map(equal, shifts, _bessels_sums(_NUMBERS, _FACTORS))


@kernel(
    _any_day,
    given=(*_NUMBERS, epsilon, s.m, s.n),
    finds=lambda numbers: _same_as_bessels(_independent_sums(alpha, delta, numbers)),
    cites=[Rudzki("XII", "5")],
)
def independent_day_numbers(
    A: Real, B: Angle, C: Angle, D: Angle, E: Angle, obliquity: Obliquity, m: Positive, n: Positive
) -> IndependentDayNumbers:
    """The day numbers that need no star constants."""
    G, H = full_turn(atan2(B, n * A)), full_turn(atan2(C, D))
    return IndependentDayNumbers(m * A + E, hypot(n * A, B), G, hypot(C, D), H, C * tan(obliquity))


@kernel(
    _any_day,
    given=(alpha, delta, *independent_day_numbers(*_NUMBERS, epsilon, s.m, s.n)),
    finds=_same_as_bessels,
    cites=[Rudzki("XII", "6"), Laska("day numbers", None, 2731)],
)
def day_number_shifts(
    right_ascension: Angle, declination: Latitude, f: Angle, g: Angle, G: Angle, h: Angle, H: Angle, i: Angle
) -> Shifts:
    """The apparent less the mean place, without the proper motion. It fails near a pole."""
    # The sums of angles are opened, so that all four share one sine and cosine of the right ascension.
    names = reals("alpha delta f g G h H i")
    opened = map(expand_trig, _independent_sums(names[0], names[1], IndependentDayNumbers(*names[2:])))
    values = dict(zip(names, (right_ascension, declination, f, g, G, h, H, i), strict=True))
    return Shifts(*(shift.xreplace(values) for shift in opened))

"""The refraction in closed forms and series, and its effect on hour angle and declination."""

from collections.abc import Iterator
from typing import Annotated, NamedTuple, TypeAlias

from sympy import Derivative, Expr, Rational, atan2, cos, pi, sin, sqrt, tan

from .. import (
    Angle,
    Domain,
    Gauss,
    Latitude,
    NonNegative,
    Real,
    Rudzki,
    Setting,
    approximately,
    equal,
    grouped,
    hypot,
    kernel,
    reals,
)
from ..language.citations import Krylov
from ..language.claims import Claim
from . import settings as s
from . import theorems
from .domains import AboveHorizon, Bending, NearOrAboveHorizon
from .kernels import odd_powers, tangent_weights

Exponent: TypeAlias = Annotated[Expr, Domain(1, 20, "(]")]
Spread: TypeAlias = Annotated[Expr, Domain(Rational(1, 20), 1, "[]")]
WithinOne: TypeAlias = Annotated[Expr, Domain(-1, 1, "[]")]


class RefractionShifts(NamedTuple):
    """What is added to the hour angle and to the declination."""

    hour_angle: Angle
    declination: Angle


@kernel(
    s.near_the_zenith,
    given=(s.z, *tangent_weights(s.rise)),
    finds=lambda value: [approximately(value, tan(s.i), small=s.z, order=6)],
    cites=[Rudzki("VIII", "27"), Krylov("Refraction §4", "33")],
)
def refraction_by_tangents(zenith_distance: AboveHorizon, first: Real, third: Real, fifth: Real) -> Angle:
    """K tan z − L tan³ z + M tan⁵ z. It serves to about 80°."""
    return odd_powers(tan(zenith_distance), first, third, fifth)


@kernel(
    s.bradley,
    given=(s.z, s.R_90, s.n),
    finds=s.R,
    follows=[theorems.power_law_bends_evenly, theorems.bradleys_rule],
    cites=[Gauss(43)],
)
def bradley_refraction(zenith_distance: AboveHorizon, horizontal: Bending, exponent: Exponent) -> Angle:
    """The refraction in air whose radius goes as a power of 1/μ. Bradley's exponent is 7."""
    z, w = zenith_distance, (exponent - 1) * horizontal
    at_top = hypot(cos(z), sin(w) * sin(z))  # cos i
    sine = sin(z) * sin(w) ** 2 / (at_top + cos(w) * cos(z))
    return atan2(sine, cos(z) * at_top + cos(w) * sin(z) ** 2) / (exponent - 1)


def _integrates_the_linear_atmosphere(refraction: Expr) -> Iterator[Claim]:
    radicand, thinness = cos(s.z) ** 2 + 2 * (1 - s.eta) * s.s, (1 - s.eta) * s.s / cos(s.z) ** 2
    yield equal(Derivative(refraction, s.s), s.eta * sin(s.z) / sqrt(radicand))
    series = s.K * tan(s.z) * (1 - thinness / 2 + thinness**2 / 2)
    yield approximately(refraction, series, small=s.w, order=6)


@kernel(
    s.linear,
    given=(s.z, s.K, s.R_90),
    finds=_integrates_the_linear_atmosphere,
    follows=[theorems.linear_radicand],
    cites=[Krylov("Refraction §4", "38"), Krylov("Refraction §4", "33")],
)
def newton_refraction(zenith_distance: AboveHorizon, constant: Bending, horizontal: Bending) -> Angle:
    """The refraction in a thin linear atmosphere, from the factor of tan z and the value at the horizon."""
    cosine = cos(zenith_distance)
    return 2 * constant * sin(zenith_distance) / (cosine + sqrt(cosine**2 + 4 * constant**2 / horizontal**2))


@kernel(s.linear, given=(s.K, s.R_90), finds=s.s, cites=[Krylov("Refraction §4", "39")])
def linear_thickness(constant: Bending, horizontal: Bending) -> Real:
    """The height, in Earth radii, of the linear atmosphere that has these two refractions."""
    return constant * (1 + 2 * constant / horizontal**2)


def _first_order(shifts: RefractionShifts) -> Iterator[Claim]:
    yield approximately(shifts.hour_angle, s.dt, small=s.R, order=1)
    yield approximately(shifts.declination, s.d_delta, small=s.R, order=1)


@kernel(s.raised_star, given=(s.R, s.q, s.delta), finds=_first_order, cites=[Rudzki("VIII", "43")])
def refraction_shifts(refraction: Angle, parallactic_angle: Angle, declination: Latitude) -> RefractionShifts:
    """The first-order effect of raising a star. A negative refraction lowers it again."""
    q = parallactic_angle
    return RefractionShifts(-refraction * sin(q) / cos(declination), refraction * cos(q))


xi, spread, *_coefficients = reals("xi spread b_0 b_1 b_2 b_3 b_4 b_5 b_6 b_7 rest")
# Radau's variable: ξ is 0 at the zenith and 1 at the horizon, and the refraction is smooth in it throughout.
_radau = (
    Setting("Radau's variable").free(xi, spread, low=0).let(s.z, pi / 2 - atan2(spread * (1 - xi**2), 2 * xi))
)


@kernel(_radau, given=(s.z, spread), finds=xi, cites=[Rudzki("VIII", "39")])
def radau_variable(zenith_distance: NearOrAboveHorizon, spread: Spread) -> NonNegative:
    """The ξ for which tan z = 2ξ / (spread · (1 − ξ²))."""
    across, up = grouped(spread * sin(zenith_distance)), cos(zenith_distance)
    return across / (up + sqrt(up**2 + across**2))


@kernel(_radau, given=(xi, spread), finds=s.z, cites=[Rudzki("VIII", "39")])
def radau_zenith_distance(variable: NonNegative, spread: Spread) -> Angle:
    """The inverse of `radau_variable`."""
    return atan2(2 * variable, spread * (1 - variable) * (1 + variable))


@kernel(
    Setting("power series").free(xi, *_coefficients),
    given=(xi, *_coefficients),
    finds=sum(coefficient * xi**power for power, coefficient in enumerate(_coefficients)),
    cites=[Rudzki("VIII", "39")],
)
def eight_more_terms(
    x: WithinOne, b0: Real, b1: Real, b2: Real, b3: Real, b4: Real, b5: Real, b6: Real, b7: Real, rest: Real
) -> Real:
    """b0 + b1 x + … + b7 x⁷ + rest x⁸, for summing a long series from its end."""
    for coefficient in (b7, b6, b5, b4, b3, b2, b1, b0):
        rest = grouped(coefficient + x * rest)
    return rest

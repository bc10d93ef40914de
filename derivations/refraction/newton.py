"""The quantities from which Krylov computes Newton's two tables of refraction. Lengths are in Earth radii."""

from collections.abc import Iterator
from typing import Annotated, NamedTuple, TypeAlias

from sympy import Derivative, Expr, Rational, cos, exp, pi, sin, sinh, sqrt

from .. import Angle, Domain, Real, Setting, approximately, equal, kernel, reals
from ..language.citations import Krylov
from ..language.claims import Claim
from . import settings as s
from .domains import AboveHorizon
from .kernels import odd_powers
from .laws import newton_refraction

Measured: TypeAlias = Annotated[Expr, Domain(Rational(1, 10**6), Rational(1, 20), "[]", "radians")]
Inclined: TypeAlias = Annotated[Expr, Domain(Rational(1, 100), pi / 2, "[]", "radians")]
Slope: TypeAlias = Annotated[Expr, Domain(0, Rational(9, 10), "[]", "per Earth radius")]
Top: TypeAlias = Annotated[Expr, Domain(Rational(1, 10**4), Rational(1, 10), "[]", "Earth radii")]
ScaleHeights: TypeAlias = Annotated[Expr, Domain(0, 100, "[]")]
AtGround: TypeAlias = Annotated[Expr, Domain(0, Rational(1, 2000), "[]")]
Steepness: TypeAlias = Annotated[Expr, Domain(100, 1500, "[]")]


class LinearConstants(NamedTuple):
    """The fall of the index in an Earth radius, the level ray's arc, and the factors of tan³ z and tan⁵ z."""

    gradient: Real
    level_arc: Angle
    third: Real
    fifth: Real


class LinearRay(NamedTuple):
    """The ray has the height slope · θ + curving · θ² at the angle θ from the observer, up to θ = arc."""

    slope: Real
    curving: Real
    arc: Angle
    refraction: Angle


class IsothermalLayer(NamedTuple):
    """Q, and e^−σ/√Q. The refraction is the integral of that over σ, times ε sin z."""

    radicand: Real
    integrand: Real


def _of_the_linear_atmosphere(found: LinearConstants) -> Iterator[Claim]:
    yield equal(found.gradient, s.eta)
    yield equal(s.eta * found.level_arc, s.R_90)
    # The series keeps the highest power of the tangent in each order, so it is exact in the secant.
    series = sin(s.z) * odd_powers(1 / cos(s.z), s.K, found.third, found.fifth)
    yield approximately(newton_refraction(s.z, s.K, s.R_90), series, small=s.w, order=6)


@kernel(
    s.linear,
    given=(s.K, s.R_90),
    finds=_of_the_linear_atmosphere,
    cites=[Krylov("Refraction §4", "34"), Krylov("Refraction §4", "39")],
)
def linear_constants(constant: Measured, horizontal: Measured) -> LinearConstants:
    """Of the thin linear atmosphere that has this factor of tan z and this refraction at the horizon."""
    arc = horizontal + 2 * constant / horizontal
    third = constant**3 / horizontal**2
    return LinearConstants(horizontal / arc, arc, third, 2 * third**2 / constant)


_observed = s.linear.let(s.R, newton_refraction(s.z, s.K, s.R_90))


@kernel(_observed, given=(s.z, s.K, s.R), finds=s.R_90, cites=[Krylov("Refraction §5", "42")])
def newton_horizontal(zenith_distance: Inclined, constant: Measured, refraction: Measured) -> Angle:
    """The refraction at the horizon for which `newton_refraction` gives this one at this zenith distance."""
    sine = sin(zenith_distance)
    return refraction * sqrt(constant / (sine * (constant * sine - refraction * cos(zenith_distance))))


# By the invariant μ r sin i, with μ = 1 − ηx at the height x, the ray rises at the rate `climb` with θ.
climb, top = reals("climb top")
_rising = (
    Setting("ray in a linear atmosphere")
    .free(s.z, low=0, high=pi / 2, constant=True)
    .free(s.eta, low=0, high=Rational(1, 2), constant=True)
    .free(top, low=0, constant=True)
    .free(s.x, low=0, high=1)
    .let(climb, (1 + s.x) * sqrt((1 - s.eta * s.x) ** 2 * (1 + s.x) ** 2 - sin(s.z) ** 2) / sin(s.z))
)


def _to_the_second_order(ray: LinearRay) -> Iterator[Claim]:
    yield approximately(ray.slope, climb, small=s.x, order=0)
    yield approximately(2 * ray.curving, climb * Derivative(climb, s.x), small=s.x, order=0)
    yield equal(ray.slope * ray.arc + ray.curving * ray.arc**2, top)
    yield equal(ray.refraction, s.eta * ray.arc)


@kernel(
    _rising,
    given=(s.z, s.eta, top),
    finds=_to_the_second_order,
    cites=[Krylov("Refraction §4", "26"), Krylov("Refraction §5", "41")],
)
def linear_ray(zenith_distance: Inclined, gradient: Slope, thickness: Top) -> LinearRay:
    """The ray through a thin linear atmosphere, as a parabola in polar coordinates."""
    slope = cos(zenith_distance) / sin(zenith_distance)
    curving = (1 - gradient) / 2 + (1 - gradient / 2) * slope**2
    arc = 2 * thickness / (slope + sqrt(slope**2 + 4 * thickness * curving))
    return LinearRay(slope, curving, arc, gradient * arc)


# The refractivity and the scale height are both of the order of w. σ is the height in scale heights.
sigma, share, Q = reals("sigma share Q")
_isothermal = (
    Setting("thin isothermal atmosphere")
    .free(s.z, low=0, high=pi / 2)
    .free(sigma, low=0)
    .free(share, s.w, low=0, high=1)
    .let(s.N_0, share * s.w)
    .let(s.k, 1 / s.w)
    .let(Q, ((1 + s.N_0 * exp(-sigma)) * (1 + sigma / s.k)) ** 2 - ((1 + s.N_0) * sin(s.z)) ** 2)
)


def _to_the_first_order(layer: IsothermalLayer) -> Iterator[Claim]:
    yield approximately(layer.radicand, Q, small=s.w, order=1)
    yield approximately(layer.integrand, exp(-sigma) / sqrt(Q), small=s.w, order=1)


@kernel(
    _isothermal,
    given=(s.z, sigma, s.N_0, s.k),
    finds=_to_the_first_order,
    cites=[Krylov("Refraction §8", "48")],
)
def isothermal_layer(
    zenith_distance: AboveHorizon, height: ScaleHeights, refractivity: AtGround, steepness: Steepness
) -> IsothermalLayer:
    """At a height in scale heights. `steepness` is the Earth's radius over the scale height."""
    thinning = 2 * exp(-height / 2) * sinh(height / 2)
    radicand = 2 * (height / steepness - refractivity * thinning)
    radicand += (1 + 2 * refractivity) * cos(zenith_distance) ** 2
    return IsothermalLayer(radicand, exp(-height) / sqrt(radicand))

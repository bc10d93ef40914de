"""The potential of a distant body, and the attraction of a homogeneous spheroid on its axis.

An integral is done by its antiderivative: one claim for the derivative, and one for the values at the ends.
"""

from collections.abc import Iterator

from sympy import Abs, Derivative, Expr, Rational, S, atan, atanh, cos, legendre, log, pi, sqrt

from .. import (
    Distance,
    Positive,
    Rudzki,
    Setting,
    approximately,
    equal,
    grouped,
    kernel,
    provided,
    reals,
    theorem,
)
from ..kepler.branches import are, by_conic
from ..language.citations import Krylov
from ..language.claims import Claim
from ..language.functions import Fitted
from ..language.vectors import length, vector

rho, R, gamma, a, b, c, distance, z, x, s = reals("rho R gamma a b c distance z x s")


@theorem(Setting("distant point").free(rho, R, low=0).free(gamma), cites=[Rudzki("XIII", "11", 5197)])
def legendre_expansion() -> Iterator[Claim]:
    """The inverse distance in Legendre's polynomials. Its differential equation is their recurrence."""
    square = R**2 - 2 * R * rho * cos(gamma) + rho**2
    series = sum(legendre(n, cos(gamma)) * rho**n / R ** (n + 1) for n in range(6))
    yield approximately(1 / sqrt(square), series, small=rho, order=5)
    yield equal(square * Derivative(1 / sqrt(square), rho), (R * cos(gamma) - rho) / sqrt(square))


_PARTICLE = vector(*reals("xi eta zeta"))


@theorem(Setting("particle of a body").free(*_PARTICLE).free(R, low=0), cites=[Rudzki("XIII", "12", 5217)])
def potential_of_a_distant_body() -> Claim:
    """Summed over a body, the linear term is the centre of mass, and the next is (A + B + C − 3I)/2R³."""
    apart, square = vector(R, 0, 0) - _PARTICLE, _PARTICLE.dot(_PARTICLE)
    moments, about_the_line = 2 * square, square - _PARTICLE[0] ** 2
    series = 1 / R + _PARTICLE[0] / R**2 + (moments - 3 * about_the_line) / (2 * R**3)
    return approximately(1 / length(apart), series, small=tuple(_PARTICLE), order=2)


@theorem(Setting("disc").free(x, s, low=0), cites=[Krylov("Spheroid", None, 9529)])
def attraction_of_a_disc() -> Iterator[Claim]:
    """Ring by ring, a disc of radius s pulls a point x along its axis with 2π (1 − x/√(x² + s²))."""
    pull = 2 * pi * (1 - x / sqrt(x**2 + s**2))
    yield equal(Derivative(pull, s), 2 * pi * s * x / (x**2 + s**2) ** Rational(3, 2))
    yield approximately(pull, pi * s**2 / x**2, small=s, order=2)


class x_minus_atan(Fitted):
    leading, radius = 3, S.One

    def meaning(self) -> Expr:
        return self.args[0] - atan(self.args[0])

    def fdiff(self, argindex: int = 1) -> Expr:
        return self.args[0] ** 2 / (1 + self.args[0] ** 2)


class atanh_minus_x(Fitted):
    leading, radius = 3, Rational(3, 4)

    def meaning(self) -> Expr:
        return atanh(self.args[0]) - self.args[0]

    def fdiff(self, argindex: int = 1) -> Expr:
        return self.args[0] ** 2 / (1 - self.args[0] ** 2)


def _ratio(polar: Expr, equatorial: Expr, distance: Expr) -> Expr:
    flattening = equatorial - polar
    w = grouped(sqrt(grouped(Abs(flattening) * (equatorial + polar))) / distance)
    ratio = by_conic(flattening, 3 * x_minus_atan(w) / w**3, 3 * atanh_minus_x(w) / w**3, S.One)
    return provided(ratio, distance >= polar)


# c is the distance from the centre to a focus of the meridian, and z the height of a disc above the equator.
_outside = Setting("spheroid").free(a, c, distance, low=0).free(z).assume(distance > a, z < a, z > -a)
oblate = _outside.named("oblate spheroid").let(b, sqrt(a**2 + c**2))
prolate = _outside.named("prolate spheroid").assume(c < a).let(b, sqrt(a**2 - c**2))
_SLANT = sqrt((distance - z) ** 2 + b**2 * (1 - z**2 / a**2))
_POINT_MASS = Rational(4, 3) * pi * a * b**2 / distance**2


def _summed_discs(height: Expr, slant: Expr, sign: int) -> Expr:
    """The antiderivative of the discs' attraction. `sign` is that of b² − a²."""
    if sign > 0:
        turn = 2 * atan(c * (height + a) / (a * (slant + distance + a)))
    else:
        turn = -log(a * distance - c**2 * height / a + c * slant)
    return 2 * pi * (height - sign * (a**2 * slant + distance * a * b**2 * turn / c) / c**2)


def _is_the_sum(ratio: Expr, setting: Setting, sign: int) -> Iterator[Claim]:
    yield equal(Derivative(_summed_discs(z, _SLANT, sign), z), 2 * pi * (1 - (distance - z) / _SLANT))
    whole = _summed_discs(a, distance - a, sign) - _summed_discs(-a, distance + a, sign)
    yield from are(setting, whole / _POINT_MASS)(ratio)


@theorem(prolate)
def attraction_of_the_prolate_spheroid() -> Iterator[Claim]:
    """The same sum of discs, with a logarithm for the arc."""
    yield from _is_the_sum(_ratio(a, b, distance), prolate, -1)


@theorem(Setting("nearly a sphere").free(s, low=0, high=1))
def attraction_of_the_sphere() -> Iterator[Claim]:
    """Both forms tend to the attraction of a point."""
    yield approximately(3 * x_minus_atan(s) / s**3, 1 - 3 * s**2 / 5, small=s, order=3)
    yield approximately(3 * atanh_minus_x(s) / s**3, 1 + 3 * s**2 / 5, small=s, order=3)


@kernel(
    oblate,
    given=(a, b, distance),
    finds=lambda ratio: _is_the_sum(ratio, oblate, 1),
    follows=[attraction_of_a_disc, attraction_of_the_prolate_spheroid, attraction_of_the_sphere],
    cites=[Krylov("Spheroid", None, 9571)],
)
def spheroid_attraction(polar: Distance, equatorial: Distance, distance: Distance) -> Positive:
    """The pull of a homogeneous spheroid on a point of its axis, over that of its mass at its centre.

    The arguments are its two semi-axes and the distance from its centre. NaN inside it.
    """
    return _ratio(polar, equatorial, distance)

"""The variation of the elements under a disturbing force: the equations of Gauss and of Lagrange.

The elements osculate: their changes must leave the place as it is, and add the force to the velocity.
"""

from collections.abc import Iterator
from typing import Annotated, NamedTuple

from sympy import Expr, ImmutableMatrix, atan2, cos, pi, sin, sqrt, tan

from .. import Angle, Distance, Domain, Positive, Real, equal, grouped, kernel, reals, theorem
from ..language.citations import Krylov
from ..language.claims import Claim
from ..language.vectors import vector
from .motion import AXES, Omega, i, mu, omega, tilted
from .settings import E, a, e, v

S, T, W = reals("S T W")
_SIDE, _NEAR, _MOTION = sqrt(1 - e**2), 1 - e * cos(E), sqrt(mu / a**3)
_IN_PLANE = vector(a * (cos(E) - e), a * _SIDE * sin(E), 0)
disturbed = (
    tilted.named("disturbed ellipse")
    .free(a, mu, low=0)
    .free(e, low=0, high=1)
    .free(E, low=-pi, high=pi)
    .free(S, T, W)
    .let(v, atan2(_IN_PLANE[1], _IN_PLANE[0]))
)
PLACE = AXES * _IN_PLANE
VELOCITY = PLACE.diff(E) * _MOTION / _NEAR
FORCE = AXES * vector(S * cos(v) - T * sin(v), S * sin(v) + T * cos(v), W)


def _partials(quantity: ImmutableMatrix) -> list[ImmutableMatrix]:
    """By a, e, i, Ω, ω and M. E follows the last and e, through Kepler's equation."""
    by_mean = quantity.diff(E) / _NEAR
    return [
        quantity.diff(a),
        quantity.diff(e) + by_mean * sin(E),
        *map(quantity.diff, (i, Omega, omega)),
        by_mean,
    ]


class ElementRates(NamedTuple):
    """The rates of the elements. That of the mean anomaly is what the force adds to the mean motion."""

    semi_major_axis: Real
    eccentricity: Real
    inclination: Real
    node: Real
    argument_of_perihelion: Real
    mean_anomaly: Real


def _osculate(rates: ElementRates) -> Iterator[Claim]:
    for quantity, change in ((PLACE, 0 * FORCE), (VELOCITY, FORCE)):
        terms = [partial * rate for partial, rate in zip(_partials(quantity), rates, strict=True)]
        yield from map(equal, sum(terms[1:], terms[0]), change)


_GIVEN = (a, e, i, omega + v, v, S, T, W, mu)


@kernel(disturbed, given=_GIVEN, finds=_osculate, cites=[Krylov("Variation of elements §2", "A", 8961)])
def element_rates(
    semi_major_axis: Distance,
    eccentricity: Annotated[Expr, Domain(0, 1)],
    inclination: Annotated[Expr, Domain(0, pi, unit="radians")],
    argument_of_latitude: Angle,
    true_anomaly: Angle,
    radial: Real,
    transverse: Real,
    normal: Real,
    mu: Positive,
) -> ElementRates:
    """Gauss's equations, for an acceleration given along the radius, across it, and out of the plane."""
    e, v, u = eccentricity, true_anomaly, argument_of_latitude
    closed, nearness = grouped((1 - e) * (1 + e)), grouped(1 - e + 2 * e * cos(v / 2) ** 2)
    slow = grouped(sqrt(semi_major_axis * closed / mu))
    node = grouped(slow * normal * sin(u) / (nearness * sin(inclination)))
    across = grouped(transverse * sin(v) * (1 + 1 / nearness))
    return ElementRates(
        2 * semi_major_axis * slow * (radial * e * sin(v) + transverse * nearness) / closed,
        slow * (radial * sin(v) + transverse * (cos(v) + (2 * cos(v / 2) ** 2 - grouped(1 - e)) / nearness)),
        slow * normal * cos(u) / nearness,
        node,
        slow * (across - radial * cos(v)) / e - node * cos(inclination),
        slow * sqrt(closed) * (radial * (cos(v) - 2 * e / nearness) - across) / e,
    )


@theorem(disturbed, cites=[Krylov("Variation of elements §9", "15", 9455)])
def lagranges_equations() -> Iterator[Claim]:
    """Where the force is the gradient of R, the rates follow from the partials of R by the elements.

    As in Krylov, the elements are a, e, i, Ω and the longitudes ϖ = Ω + ω and ε = ϖ + M.
    """
    rates = element_rates(*_GIVEN)
    by_a, by_e, by_i, by_node, by_argument, by_epoch = (FORCE.dot(partial) for partial in _partials(PLACE))
    by_node, by_perihelion = by_node - by_argument, by_argument - by_epoch
    scale = _MOTION * a**2
    tilt, perihelion = tan(i / 2) / (scale * _SIDE), rates.node + rates.argument_of_perihelion
    flat = _SIDE * (1 - _SIDE) / (scale * e)
    yield equal(rates.semi_major_axis, 2 * a / scale * by_epoch)
    yield equal(rates.node, by_i / (scale * _SIDE * sin(i)))
    yield equal(perihelion, tilt * by_i + _SIDE / (scale * e) * by_e)
    yield equal(rates.eccentricity, -_SIDE / (scale * e) * by_perihelion - flat * by_epoch)
    yield equal(rates.inclination, -by_node / (scale * _SIDE * sin(i)) - tilt * (by_perihelion + by_epoch))
    yield equal(perihelion + rates.mean_anomaly, -2 * a / scale * by_a + tilt * by_i + flat * by_e)

"""A planet's period and plane from observations (Gauss §50-51), and its mean elements (Rudzki XIV)."""

from collections.abc import Iterator
from typing import Annotated, NamedTuple, TypeAlias

from sympy import Expr, acos, asin, atan2, cos, pi, sin

from .. import (
    Angle,
    Arc,
    Domain,
    Gauss,
    Longitude,
    Real,
    Rudzki,
    Setting,
    equal,
    full_turn,
    grouped,
    hypot,
    kernel,
    reals,
    same_direction,
)
from ..language.claims import Claim
from ..language.vectors import length, turn_axes, unit_vector, vector

Inner: TypeAlias = Annotated[Expr, Domain(0, 1)]
Direct: TypeAlias = Annotated[Expr, Domain(0, pi / 2, "[)", "radians")]


class Revolution(NamedTuple):
    """A sidereal period, and the time in which the planet moves a radian in that part of its orbit."""

    period: Real
    time_per_radian: Real


class GreatestElongation(NamedTuple):
    """The angle from the Sun, and the part of a synodic period between it and inferior conjunction."""

    elongation: Angle
    part_of_period: Real


class OrbitPlane(NamedTuple):
    """The longitude of the ascending node, and the inclination, which is over π/2 for retrograde motion."""

    node: Longitude
    inclination: Arc


x, y, n_1, n_2, d_1, d_2 = reals("x y n_1 n_2 d_1 d_2")


@kernel(
    Setting("three oppositions").free(x, y, n_1, n_2, d_1, d_2),
    given=(n_1 * x + d_1 * y, n_1, d_1, n_2 * x + d_2 * y, n_2, d_2),
    finds=(x, y),
    cites=[Gauss(50)],
)
def revolution_from_oppositions(
    time: Real, turns: Real, beyond: Angle, other_time: Real, other_turns: Real, other_beyond: Angle
) -> Revolution:
    """From two intervals between oppositions, each so many whole turns and a small angle beyond them."""
    determinant = grouped(turns * other_beyond - other_turns * beyond)
    return Revolution(
        grouped(time * other_beyond - other_time * beyond) / determinant,
        grouped(turns * other_time - other_turns * time) / determinant,
    )


(ratio,) = reals("rho")


def _touches_the_orbit(found: GreatestElongation) -> Iterator[Claim]:
    planet = ratio * unit_vector(2 * pi * found.part_of_period, 0)
    sight = planet - vector(1, 0, 0)
    yield equal(sight.dot(planet), 0)
    yield equal(length(sight) * sin(found.elongation), planet[1])


@kernel(
    Setting("inner planet").free(ratio, low=0, high=1),
    given=(ratio,),
    finds=_touches_the_orbit,
    cites=[Gauss(50)],
)
def greatest_elongation(radius_ratio: Inner) -> GreatestElongation:
    """For an inner planet on a circle, whose radius is given as a part of the Earth's."""
    return GreatestElongation(asin(radius_ratio), acos(radius_ratio) / (2 * pi))


node, inclination, size, u = reals("Omega i size u")
_from_orbit = turn_axes("z", -node) * turn_axes("x", -inclination)


@kernel(
    Setting("plane of an orbit").free(node).free(inclination, low=0, high=pi).free(size, low=0),
    given=tuple(size * _from_orbit[:, 2]),
    finds=(node, inclination),
    cites=[Gauss(51)],
)
def plane_of_normal(x: Real, y: Real, z: Real) -> OrbitPlane:
    """The plane of an orbit, from a vector in ecliptic axes from whose tip the motion is anticlockwise."""
    return OrbitPlane(full_turn(atan2(x, -y)), atan2(hypot(x, y), z))


_along, _across, _ = turn_axes("x", -inclination) * unit_vector(u, 0)


@kernel(
    Setting("place in an orbit").free(u).free(inclination, low=0, high=pi / 2),
    given=(u, inclination),
    finds=lambda found: [same_direction(u + found, atan2(_across, _along))],
    cites=[Gauss(51)],
)
def reduction_to_ecliptic(argument_of_latitude: Angle, inclination: Direct) -> Angle:
    """What is added to a planet's longitude in its orbit to give its heliocentric longitude."""
    along, across = cos(argument_of_latitude), sin(argument_of_latitude)
    return atan2(-2 * sin(inclination / 2) ** 2 * across * along, along**2 + cos(inclination) * across**2)


@kernel(cites=[Rudzki("XIV")])
def mean_element(centuries: Real, at_epoch: Real, rate: Real, square: Real, cube: Real) -> Real:
    """An element of a planet's mean orbit, from its value at an epoch and its secular terms."""
    return at_epoch + rate * centuries + square * centuries**2 + cube * centuries**3

"""A small body near a planet: how near it is, and how far the planet's sway reaches."""

from typing import NamedTuple

from sympy import Derivative, sqrt

from .. import NonNegative, Positive, Real, Setting, cbrt, equal, hypot, kernel, reals
from ..language.vectors import length, vector

t, distance, ratio, reach = reals("t distance ratio reach")
start, velocity = vector(*reals("x y z")), vector(*reals("vx vy vz"))
_place = start + velocity * t
passing = Setting("passing body").free(*start, *velocity, t)


class Range(NamedTuple):
    """A distance, and its derivatives by the time and by the place."""

    distance: NonNegative
    rate: Real
    by_x: Real
    by_y: Real
    by_z: Real


@kernel(
    passing,
    given=(*_place, *velocity),
    finds=(length(_place), *(Derivative(length(_place), x) for x in (t, *start))),
)
def range_from_planet(x: Real, y: Real, z: Real, vx: Real, vy: Real, vz: Real) -> Range:
    """The distance of a body and how it changes, from its place and its velocity relative to a planet."""
    size = hypot(hypot(x, y), z)
    return Range(size, (x * vx + y * vy + z * vz) / size, x / size, y / size, z / size)


# The Sun's μ is 1. The tide is the rate of the centrifugal force less the Sun's pull, by the part `reach`.
_TIDE = ((1 + reach - 1 / (1 + reach) ** 2) / distance**2).diff(reach).subs(reach, 0)


@kernel(
    Setting("planet on a circle").free(distance, ratio, low=0),
    given=(distance, ratio),
    finds=lambda found: [equal(ratio / found**2, _TIDE * found / distance)],
)
def hill_radius(distance: Positive, mass_ratio: Positive) -> Positive:
    """Where a planet's pull equals the Sun's tide, from its distance and its mass beside the Sun's."""
    return distance * cbrt(mass_ratio / 3)


(mu,) = reals("mu")


@kernel(
    Setting("body on a circle").free(distance, mu, low=0),
    given=(distance, mu),
    finds=lambda speed: [equal(speed**2 / distance, mu / distance**2)],
)
def circular_speed(distance: Positive, mu: Positive) -> Positive:
    """The speed at which the attraction just keeps a body on a circle."""
    return sqrt(mu / distance)

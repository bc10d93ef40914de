"""Gauss's constants, which give the equatorial coordinates straight from the argument of latitude."""

from collections.abc import Iterator
from typing import NamedTuple

from sympy import atan2, cos, sin

from .. import Angle, NonNegative, Rudzki, SignedAngle, equal, hypot, kernel, reals
from ..language.claims import Claim
from ..language.vectors import turn_axes, vector
from .motion import AXES, Omega, i, omega, orbit_axes, tilted

epsilon, v = reals("epsilon v")


class GaussConstants(NamedTuple):
    """x = r a sin(A + u), y = r b sin(B + u), z = r c sin(C + u), where u = ω + v."""

    a: NonNegative
    A: SignedAngle
    b: NonNegative
    B: SignedAngle
    c: NonNegative
    C: SignedAngle


def _give_the_place(found: GaussConstants) -> Iterator[Claim]:
    place = turn_axes("x", -epsilon) * AXES * vector(cos(v), sin(v), 0)
    for size, phase, coordinate in zip(found[::2], found[1::2], place, strict=True):
        yield equal(size * sin(phase + omega + v), coordinate)
    yield equal(found.a**2 + found.b**2 + found.c**2, 2)


@kernel(
    tilted.ranging(i, Omega).free(epsilon, v),
    given=(i, Omega, epsilon),
    finds=_give_the_place,
    cites=[Rudzki("XIII", "77", 6329)],
)
def gauss_constants(inclination: Angle, node: Angle, obliquity: Angle) -> GaussConstants:
    """The six constants of an orbit's plane, from its place on the ecliptic."""
    axes = turn_axes("x", -obliquity) * orbit_axes(inclination, node, 0)
    pairs = ((hypot(to_node, beyond), atan2(to_node, beyond)) for to_node, beyond, _ in axes.tolist())
    return GaussConstants(*(value for pair in pairs for value in pair))

"""The shadow that one spheroid throws from another, ruling by ruling (Ernst §2-4).

The caster's centre is the origin, and the source's lies on the z axis. A direction is given by its height
over the plane z = 0 and its position angle from y through x.
"""

from collections.abc import Iterator
from typing import NamedTuple

from sympy import Expr, ImmutableMatrix, cos, pi, sin, sqrt

from .. import Angle, Latitude, Positive, Real, Setting, Sign, equal, grouped, kernel, reals
from ..language.claims import Claim
from ..language.vectors import vector
from . import envelope
from .settings import Ernst


class Touch(NamedTuple):
    """The point at which a plane touches a body, and the plane's distance, both from the body's centre."""

    x: Real
    y: Real
    z: Real
    reach: Real


class EdgePoint(NamedTuple):
    """A point of a shadow's edge, east and north of its axis."""

    x: Real
    y: Real


def _towards(height: Expr, position_angle: Expr) -> ImmutableMatrix:
    return vector(cos(height) * sin(position_angle), cos(height) * cos(position_angle), sin(height))


_COEFFICIENTS = reals("a b c d e f g h j k m n p")
a, b, c, d, e, f, g, h, j, k, m, n, p = _COEFFICIENTS
_QUADRIC = ImmutableMatrix([[a, b, d, g], [b, c, e, h], [d, e, f, j], [g, h, j, k]])


@kernel(
    Setting("quadric and plane").free(*_COEFFICIENTS),
    given=_COEFFICIENTS,
    finds=envelope.tangency(_QUADRIC),
    follows=[envelope.tangent_plane_of_a_quadric],
    cites=[Ernst(17, 203)],
)
def quadric_tangency(
    a: Real,
    b: Real,
    c: Real,
    d: Real,
    e: Real,
    f: Real,
    g: Real,
    h: Real,
    j: Real,
    k: Real,
    m: Real,
    n: Real,
    p: Real,
) -> Real:
    """Zero where the plane z = mx + ny + p touches a quadric, and of one sign wherever it cuts an ellipsoid.

    The quadric is ax² + 2bxy + cy² + 2dxz + 2eyz + fz² + 2gx + 2hy + 2jz + k = 0.
    """
    A, C, F = (
        grouped(x) for x in (a + 2 * d * m + f * m**2, c + 2 * e * n + f * n**2, k + 2 * j * p + f * p**2)
    )
    B, D = grouped(b + e * m + d * n + f * m * n), grouped(g + d * p + j * m + f * m * p)
    E = grouped(h + e * p + j * n + f * n * p)
    return A * grouped(C * F - E**2) - B * grouped(B * F - D * E) - D * grouped(C * D - B * E)


tilt, bearing, pole_tilt, pole_bearing, equatorial, polar = reals("f Q i P a_e a_p")


def _touches(found: Touch) -> Iterator[Claim]:
    """The point is on the spheroid, and the gradient there is the normal, over the plane's distance."""
    point, pole, normal = vector(*found[:3]), _towards(pole_tilt, pole_bearing), _towards(tilt, bearing)
    up = point.dot(pole)
    gradient = (point - up * pole) / equatorial**2 + up * pole / polar**2
    yield equal(gradient.dot(point), 1)
    yield from map(equal, found.reach * gradient, normal)


@kernel(
    Setting("spheroid and tangent plane")
    .free(tilt, pole_tilt, low=-pi / 2, high=pi / 2)
    .free(bearing, pole_bearing)
    .free(equatorial, polar, low=0),
    given=(tilt, bearing, equatorial, polar, pole_tilt, pole_bearing),
    finds=_touches,
    cites=[Ernst(23, 271)],
)
def spheroid_touch(
    tilt: Latitude,
    bearing: Angle,
    equatorial: Positive,
    polar: Positive,
    pole_tilt: Latitude,
    pole_bearing: Angle,
) -> Touch:
    """Where the plane with a given outward normal touches a spheroid with a given pole."""
    normal, pole = (_towards(*x).applyfunc(grouped) for x in ((tilt, bearing), (pole_tilt, pole_bearing)))
    along, across = grouped(normal.dot(pole)), pole.cross(normal).applyfunc(grouped)
    reach = grouped(sqrt(equatorial**2 * across.dot(across) + polar**2 * along**2))
    point = equatorial**2 * across.cross(pole).applyfunc(grouped) + polar**2 * along * pole
    return Touch._make([*(point.applyfunc(grouped) / reach), reach])


@kernel(cites=[Ernst(6, 134)])
def tangent_gap(
    tilt: Latitude, distance: Positive, source_reach: Real, caster_reach: Real, side: Sign
) -> Real:
    """How far apart parallel planes that touch the two bodies are. It is zero on the shadow's edge.

    With the side 1 both bodies lie on one side of the plane, as for the umbra; with −1, for the penumbra.
    """
    return distance * sin(tilt) + side * source_reach - caster_reach


@kernel(cites=[Ernst(7, 138)])
def ruling_at_depth(
    source_x: Real,
    source_y: Real,
    source_z: Real,
    caster_x: Real,
    caster_y: Real,
    caster_z: Real,
    distance: Positive,
    side: Sign,
    depth: Real,
) -> EdgePoint:
    """Where the line through the two points of contact meets the plane at a depth behind the caster."""
    beyond = grouped(grouped(depth + caster_z) / grouped(distance + side * source_z - caster_z))
    return EdgePoint(
        caster_x + beyond * grouped(caster_x - side * source_x),
        caster_y + beyond * grouped(caster_y - side * source_y),
    )

"""The shadow that one spheroid throws from another, ruling by ruling (Ernst §2-4).

The caster's centre is the origin, and the source's lies on the z axis. A direction is given by its height
over the plane z = 0 and its position angle from y through x.
"""

from collections.abc import Iterator
from typing import NamedTuple

from sympy import Expr, ImmutableMatrix, cos, pi, sin, sqrt

from .. import Angle, Latitude, Positive, Real, Setting, Sign, equal, exact_sum, grouped, kernel, reals
from ..language.claims import Claim
from ..language.vectors import vector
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
    behind, to_source = grouped(depth + caster_z), exact_sum(depth, distance, side * source_z)
    between = exact_sum(distance, side * source_z, -caster_z)
    return EdgePoint(
        grouped(caster_x * to_source - side * source_x * behind) / between,
        grouped(caster_y * to_source - side * source_y * behind) / between,
    )

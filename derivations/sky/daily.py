"""A moving body over the horizon of a site that turns with the Earth."""

from collections.abc import Iterator
from typing import NamedTuple

from sympy import Derivative, asin, atan2, cos, pi, sin

from .. import Angle, Latitude, NonNegative, Positive, Real, Setting, equal, grouped, hypot, kernel, reals
from ..language.claims import Claim
from ..language.vectors import length, turn_axes, unit_vector, vector
from .kernels import kept
from .orientation import SPIN, Days


class OverTheHorizon(NamedTuple):
    """The altitude, how far the body is west of the meridian's plane, their daily rates, the distance."""

    altitude: Latitude
    climb: Real
    west: Real
    westward: Real
    distance: NonNegative


# The time t is counted in radians of the Earth's turning.
_start, _velocity = vector(*reals("x y z")), vector(*reals("v_x v_y v_z"))
_t, _theta, _from_axis, _from_equator, _phi = reals("t theta_0 rho_c rho_s phi")
_meridian = _theta + _t
_sight = _start + _t * _velocity - _from_axis * unit_vector(_meridian, 0) - vector(0, 0, _from_equator)


def _follows_the_body(found: OverTheHorizon) -> Iterator[Claim]:
    yield equal(found.distance, length(_sight))
    yield equal(found.distance * sin(found.altitude), _sight.dot(unit_vector(_meridian, _phi)))
    yield equal(found.west, _sight.dot(unit_vector(_meridian - pi / 2, 0)))
    yield equal(found.westward, SPIN * Derivative(found.west, _t))
    yield equal(found.climb, SPIN * Derivative(found.altitude, _t))


@kernel(
    Setting("moving body and turning site")
    .free(*_start, *_velocity, _t, _theta, _from_axis, _from_equator)
    .free(_phi, low=-pi / 2, high=pi / 2),
    given=(*(_start + _t * _velocity), *(SPIN * _velocity), _meridian, _from_axis, _from_equator, _phi),
    finds=_follows_the_body,
)
def over_the_horizon(
    x: Real,
    y: Real,
    z: Real,
    v_x: Real,
    v_y: Real,
    v_z: Real,
    meridian: Angle,
    from_axis: Real,
    from_equator: Real,
    latitude: Latitude,
) -> OverTheHorizon:
    """From a geocentric motion in equatorial axes, in which the site's meridian has the longitude given."""
    spin = turn_axes("z", meridian)
    out, east, _ = kept(spin * vector(x, y, z))
    v_out, v_east, _ = kept(spin * vector(v_x, v_y, v_z))
    v_out, v_east = grouped(v_out + SPIN * east), grouped(v_east - SPIN * out)
    out, north = grouped(out - from_axis), grouped(z - from_equator)
    up, v_up = (grouped(cos(latitude) * a + sin(latitude) * b) for a, b in ((out, north), (v_out, v_z)))
    south = grouped(sin(latitude) * out - cos(latitude) * north)
    level = hypot(south, east)
    # The turning in the meridian's plane is the same in any axes of that plane.
    in_meridian, across = grouped(v_z * out - v_out * north), grouped(v_up * east - up * v_east)
    distance = hypot(level, up)
    climb = grouped(south * in_meridian + east * across) / (level * distance**2)
    return OverTheHorizon(atan2(up, level), climb, -east, -v_east, distance)


@kernel
def meridian_later(meridian: Angle, days: Days) -> Angle:
    """The longitude of a site's meridian among the stars, some days of UT1 later."""
    return meridian + SPIN * days


@kernel
def limb_clearance(altitude: Angle, horizon: Angle, radius: NonNegative, distance: Positive) -> Angle:
    """How far the upper limb of a sphere is above a horizon."""
    return grouped(altitude - horizon) + asin(radius / distance)

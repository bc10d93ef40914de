"""From the fundamental plane to the map: outline, central line, limits and horizon (Ernst §10, §15-19).

A point of the spheroid is (ξ, η, w), where w is 0 with the source on the horizon and 1 with it overhead.
"""

from collections.abc import Iterator
from typing import NamedTuple

from sympy import Expr, atan2, cos, pi, sin, sqrt

from .. import (
    Angle,
    Latitude,
    NonNegative,
    Real,
    Setting,
    SignedAngle,
    equal,
    grouped,
    hypot,
    kernel,
    reals,
)
from ..language.claims import Claim
from ..language.vectors import length, unit_vector, vector
from . import settings as s
from . import theorems
from .kernels import Flattening
from .settings import Ernst


def _polar_half_axis(declination: Expr, flattening: Expr) -> Expr:
    return hypot(sin(declination), grouped(1 - flattening) * cos(declination))


def _eccentricity_squared(flattening: Expr) -> Expr:
    return flattening * grouped(2 - flattening)


@kernel(
    s.globe.free(s.eta),
    given=(s.eta, s.delta, s.flattening),
    finds=s.eta / s.rho1,
    follows=[theorems.outline_of_the_spheroid],
)
def on_round_outline(eta: Real, declination: Latitude, flattening: Flattening) -> Real:
    """A northward length, once the Earth's outline in the plane is stretched to the unit circle."""
    return eta / _polar_half_axis(declination, flattening)


@kernel(
    s.spheroid.assume(s.w > 0),
    given=(s.xi, s.eta, s.delta, s.flattening),
    finds=s.w,
    cites=[Ernst(172, 1777), Ernst(285, 2955)],
)
def elevation_under(xi: Real, eta: Real, declination: Latitude, flattening: Flattening) -> Real:
    """The w at which a ray along the axis meets the spheroid. NaN where it misses."""
    return sqrt(1 - xi**2 - on_round_outline(eta, declination, flattening) ** 2)


class PointUnder(NamedTuple):
    """ζ, and the radius of the concentric spheroid through the point: 1 on the ground."""

    zeta: Real
    reach: NonNegative


@kernel(
    s.spheroid,
    given=(s.xi, s.eta, s.w, s.delta, s.flattening),
    finds=(s.zeta, length(unit_vector(s.H, s.beta))),
    cites=[Ernst(107, 1048), Ernst(108, 1052)],
)
def point_under(xi: Real, eta: Real, w: Real, declination: Latitude, flattening: Flattening) -> PointUnder:
    """The point (ξ, η, w) in the shadow frame."""
    rounded = on_round_outline(eta, declination, flattening)
    lean = _eccentricity_squared(flattening) * sin(declination) * cos(declination)
    zeta = (grouped(1 - flattening) * w - lean * rounded) / _polar_half_axis(declination, flattening)
    return PointUnder(zeta, hypot(hypot(xi, rounded), w))


class PlaceUnder(NamedTuple):
    """Geodetic latitude, and the hour angle of the axis there."""

    latitude: Latitude
    hour_angle: SignedAngle


@kernel(
    s.spheroid,
    given=(s.xi, s.eta, s.zeta, s.delta, s.flattening),
    finds=(s.phi, s.H),
    cites=[Ernst(105, 1036), Ernst(287, 2963)],
)
def place_under(xi: Real, eta: Real, zeta: Real, declination: Angle, flattening: Flattening) -> PlaceUnder:
    """Where on the Earth a point of the spheroid is."""
    out = zeta * cos(declination) - eta * sin(declination)
    polar = eta * cos(declination) + zeta * sin(declination)
    return PlaceUnder(atan2(polar, grouped(1 - flattening) ** 2 * hypot(xi, out)), atan2(xi, out))


class InPlane(NamedTuple):
    """A point of the fundamental plane."""

    xi: Real
    eta: Real


bearing, gap = reals("bearing gap")
_rim = vector(sin(bearing), s.rho1 * cos(bearing))


def _on_the_rim(point: InPlane) -> Iterator[Claim]:
    yield equal(point.xi**2 + (point.eta / s.rho1) ** 2, 1)
    yield equal(point.xi * cos(bearing), point.eta / s.rho1 * sin(bearing))


@kernel(
    s.globe.free(bearing),
    given=(bearing, s.delta, s.flattening),
    finds=_on_the_rim,
    follows=[theorems.outline_of_the_spheroid],
    cites=[Ernst(183, 1873)],
)
def horizon_point(bearing: Angle, declination: Latitude, flattening: Flattening) -> InPlane:
    """A point of the Earth's outline, where the source rises or sets. The bearing is its eccentric angle."""
    return InPlane(sin(bearing), _polar_half_axis(declination, flattening) * cos(bearing))


_outward = vector(-_rim[1].diff(bearing), _rim[0].diff(bearing))


@kernel(
    s.globe.free(bearing).free(gap, low=0),
    given=(*(_rim + gap * _outward), bearing, s.delta, s.flattening),
    finds=bearing,
    follows=[theorems.criterion_of_an_eclipse],
    cites=[Ernst(204, 2134)],
)
def nearer_bearing(
    x: Real, y: Real, bearing: Angle, declination: Latitude, flattening: Flattening
) -> SignedAngle:
    """A step toward the `horizon_point` nearest to (x, y), which is the step's fixed point."""
    bulge = _eccentricity_squared(flattening) * cos(declination) ** 2
    return atan2(x, _polar_half_axis(declination, flattening) * y + bulge * cos(bearing))


def _on_the_circle(point: InPlane) -> Iterator[Claim]:
    yield equal((s.x - point.xi) ** 2 + (s.y - point.eta) ** 2, s.L**2)
    yield equal((s.x - point.xi) * sin(bearing) + (s.y - point.eta) * cos(bearing), s.L)


@kernel(
    Setting("edge of the shadow").free(s.x, s.y, s.L, bearing),
    given=(s.x, s.y, s.L, bearing),
    finds=_on_the_circle,
    cites=[Ernst(102, 1022), Ernst(280, 2935)],
)
def outline_point(x: Real, y: Real, radius: Real, position_angle: Angle) -> InPlane:
    """The point of the shadow's edge that sees a contact at this position angle."""
    return InPlane(x - radius * sin(position_angle), y - radius * cos(position_angle))


_growing = (
    Setting("growing shadow")
    .free(s.x, s.y, s.N, s.L)
    .free(s.n, low=0)
    .free(s.psi, low=-pi / 2, high=pi / 2)
    .free(s.t)
)
_east, _north, _growth = s.n * sin(s.N), s.n * cos(s.N), s.n * sin(s.psi)


def _on_the_envelope(point: InPlane) -> Iterator[Claim]:
    """The point is on the edge at t = 0, and stays there for an instant. It lies to the left for L > 0."""
    u, v = s.x + _east * s.t - point.xi, s.y + _north * s.t - point.eta
    outside = u**2 + v**2 - (s.L + _growth * s.t) ** 2
    yield equal(outside.subs(s.t, 0), 0)
    yield equal(outside.diff(s.t).subs(s.t, 0), 0)
    yield equal(((point.eta - s.y) * _east - (point.xi - s.x) * _north), s.L * s.n * cos(s.psi))


@kernel(
    _growing,
    given=(s.x, s.y, _east, _north, s.L, _growth),
    finds=_on_the_envelope,
    follows=[theorems.approach_of_the_axis],
    cites=[Ernst(166, 1671), Ernst(169, 1687), Ernst(171, 1769)],
)
def limit_point(x: Real, y: Real, east: Real, north: Real, radius: Real, growth: Real) -> InPlane:
    """Where a moving shadow only grazes: its northern limit; with −radius and −growth, its southern."""
    square = grouped(east**2 + north**2)
    aside = sqrt(square - growth**2)
    return InPlane(
        x - radius * grouped(growth * east + aside * north) / square,
        y + radius * grouped(aside * east - growth * north) / square,
    )


# The ground leans out of the plane; `step` crosses the shadow's strip in it, at right angles to the strip.
lean, slant = reals("lean slant")
_forward, _left, _up = vector(sin(s.N), cos(s.N), 0), vector(-cos(s.N), sin(s.N), 0), vector(0, 0, 1)
_strip = _forward * cos(slant) + _up * sin(slant)
_step = _left * cos(lean) + _strip.cross(_left) * sin(lean)
_normal = _strip.cross(_step)


@kernel(
    Setting("strip on the ground")
    .free(s.N)
    .free(s.n, s.L, low=0)
    .free(lean, slant, low=-pi / 2, high=pi / 2),
    given=(s.L, _east, _north, *_normal),
    finds=2 * s.L / _step.dot(_left),
)
def path_width(
    radius: NonNegative, east: Real, north: Real, normal_x: Real, normal_y: Real, normal_z: Real
) -> NonNegative:
    """The width of a shadow's path on level ground, whose unit normal is given in the shadow frame."""
    return 2 * radius / hypot(normal_z, (normal_x * east + normal_y * north) / hypot(east, north))

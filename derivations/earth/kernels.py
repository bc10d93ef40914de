"""Places on a spheroid. Lengths are in any one unit."""

from collections.abc import Iterator
from typing import Annotated, NamedTuple, TypeAlias

from sympy import Derivative, Expr, Rational, atan2, cos, sin, sqrt

from .. import (
    Angle,
    Domain,
    Gauss,
    Latitude,
    Positive,
    Real,
    Rudzki,
    SignedAngle,
    approximately,
    cbrt,
    equal,
    grouped,
    hypot,
    kernel,
    provided,
)
from ..language.claims import Claim
from . import settings as s
from . import theorems

Flattening: TypeAlias = Annotated[Expr, Domain(0, Rational(1, 5), "[]")]

_PLACE = [theorems.place_on_the_meridian]


class Curvature(NamedTuple):
    """The radii of curvature along the meridian and across it."""

    meridian: Positive
    prime_vertical: Positive


class MeridianPosition(NamedTuple):
    """The distance from the axis, ρ cos φ′, and that north of the equator's plane, ρ sin φ′."""

    from_axis: Real
    from_equator: Real


class Geocentric(NamedTuple):
    """Towards longitude 0, longitude 90° east, and the north pole."""

    x: Real
    y: Real
    z: Real


class Geodetic(NamedTuple):
    """Longitude, positive east, geodetic latitude, and height above the spheroid."""

    longitude: SignedAngle
    latitude: Latitude
    height: Real


class Figure(NamedTuple):
    """The size and the shape of a spheroid."""

    radius: Positive
    flattening: Real


def squared_eccentricity(flattening: Expr) -> Expr:
    return flattening * (2 - flattening)


def foreshortening(latitude: Expr, flattening: Expr) -> Expr:
    """The distance from the centre to the plane of the horizon, in equatorial radii."""
    return sqrt(1 - squared_eccentricity(flattening) * sin(latitude) ** 2)


@kernel(s.spheroid, given=(s.phi, s.f), finds=s.psi, follows=_PLACE, cites=[Rudzki("IX", "1")])
def geocentric_latitude(latitude: Latitude, flattening: Flattening) -> Latitude:
    """The angle at the centre between the equator and a place on the spheroid."""
    return atan2((1 - flattening) ** 2 * sin(latitude), cos(latitude))


@kernel(s.spheroid, given=(s.psi, s.f), finds=s.phi, follows=_PLACE, cites=[Rudzki("IX", "1")])
def geodetic_latitude(geocentric_latitude: Latitude, flattening: Flattening) -> Latitude:
    """The angle between the equator and the normal at a place on the spheroid."""
    return atan2(sin(geocentric_latitude), (1 - flattening) ** 2 * cos(geocentric_latitude))


@kernel(
    s.spheroid,
    given=(s.phi, s.f),
    finds=lambda angle: [approximately(angle, s.phi - s.psi, small=s.f, order=2)],
    cites=[Rudzki("IX", "3")],
)
def vertical_angle_series(latitude: Latitude, flattening: Flattening) -> Angle:
    """The angle of the vertical φ − φ′, as q sin 2φ − q²/2 sin 4φ: right to the second order."""
    e2 = squared_eccentricity(flattening)
    q = e2 / (2 - e2)
    return q * sin(2 * latitude) * (1 - q * cos(2 * latitude))


@kernel(
    s.spheroid,
    given=(s.phi, s.a, s.f),
    finds=(s.M, s.N),
    follows=[theorems.principal_curvatures],
    cites=[Rudzki("IX", "5"), Rudzki("IX", "6"), Gauss(33)],
)
def curvature_radii(latitude: Latitude, radius: Positive, flattening: Flattening) -> Curvature:
    """The principal radii of curvature of a spheroid."""
    shortened = grouped(foreshortening(latitude, flattening))
    across = grouped(radius / shortened)
    return Curvature(across * (1 - flattening) ** 2 / shortened**2, across)


@kernel(s.station, given=(s.phi, s.h, s.a, s.f), finds=(s.p, s.z), follows=_PLACE, cites=[Rudzki("IX", "4")])
def meridian_position(
    latitude: Latitude, height: Real, radius: Positive, flattening: Flattening
) -> MeridianPosition:
    """Where a place lies in the plane of its meridian."""
    normal = radius / foreshortening(latitude, flattening)
    return MeridianPosition(
        (normal + height) * cos(latitude), (normal * (1 - flattening) ** 2 + height) * sin(latitude)
    )


@kernel(
    s.station,
    given=(s.phi, s.h, s.a, s.f),
    finds=sqrt(s.x**2 + s.y**2 + s.z**2),
    cites=[Rudzki("IX", "4")],
)
def central_distance(latitude: Latitude, height: Real, radius: Positive, flattening: Flattening) -> Positive:
    """The distance of a place from the centre."""
    return hypot(*meridian_position(latitude, height, radius, flattening))


@kernel(s.station, given=(s.lam, s.phi, s.h, s.a, s.f), finds=(s.x, s.y, s.z), cites=[Rudzki("X", "16")])
def geodetic_to_geocentric(
    longitude: Angle, latitude: Latitude, height: Real, radius: Positive, flattening: Flattening
) -> Geocentric:
    """The rectangular coordinates of a place. With the sidereal time for longitude, they are celestial."""
    from_axis, from_equator = meridian_position(latitude, height, radius, flattening)
    return Geocentric(from_axis * cos(longitude), from_axis * sin(longitude), from_equator)


def _along_the_parallel(arc: Expr) -> Iterator[Claim]:
    """The arc starts at the first meridian, and grows as fast as the place moves eastward."""
    yield equal(Derivative(arc, s.lam), sqrt(Derivative(s.x, s.lam) ** 2 + Derivative(s.y, s.lam) ** 2))
    yield approximately(arc, 0, small=s.lam, order=0)


@kernel(s.station.fix(s.h, 0).ranging(s.lam), given=(s.phi, s.lam, s.a, s.f), finds=_along_the_parallel)
def parallel_arc(latitude: Latitude, span: Angle, radius: Positive, flattening: Flattening) -> Real:
    """The length of a parallel over a span of longitude."""
    return span * meridian_position(latitude, 0, radius, flattening).from_axis


def _from_centre_of_curvature(
    point: tuple[Expr, Expr], normal: tuple[Expr, Expr], radius: Expr, flattening: Expr
) -> tuple[Expr, Expr]:
    """The line to a point from the centre of curvature that belongs to a trial normal (Bowring's step)."""
    outward, upward = normal[0], grouped((1 - flattening) * normal[1])
    per_length = grouped(1 / hypot(outward, upward))
    reach = grouped(radius * squared_eccentricity(flattening))
    return (
        grouped(point[0] - reach * grouped(outward * per_length) ** 3),
        grouped(point[1] + grouped(reach / (1 - flattening)) * grouped(upward * per_length) ** 3),
    )


def _geodetic(x: Expr, y: Expr, z: Expr, normal: tuple[Expr, Expr], a: Expr, f: Expr) -> Geodetic:
    outward, upward = normal
    along = hypot(x, y) * outward + z * upward - a * hypot(outward, (1 - f) * upward)
    latitude = provided(atan2(upward, outward), outward >= 0)
    return Geodetic(atan2(y, x), latitude, along / hypot(outward, upward))


@kernel(s.above_the_evolute, given=(s.x, s.y, s.z, s.phi, s.a, s.f), finds=(s.lam, s.phi, s.h))
def geodetic_step(
    x: Real, y: Real, z: Real, trial_latitude: Latitude, radius: Positive, flattening: Flattening
) -> Geodetic:
    """Geodetic coordinates of a point, improved from a trial latitude. The true one stays as it is."""
    trial = cos(trial_latitude), sin(trial_latitude)
    normal = _from_centre_of_curvature((hypot(x, y), z), trial, radius, flattening)
    return _geodetic(x, y, z, normal, radius, flattening)


@kernel(
    s.station.fix(s.h, 0),
    given=(s.x, s.y, s.z, s.a, s.f),
    finds=(s.lam, s.phi, s.h),
    follows=[geodetic_step.tie] if geodetic_step.tie else [],
)
def geodetic_near_the_surface(
    x: Real, y: Real, z: Real, radius: Positive, flattening: Flattening
) -> Geodetic:
    """Two steps of `geodetic_step` from the surface. For the Earth they reach any point above its core."""
    point = hypot(x, y), z
    normal = grouped(point[0] * (1 - flattening) ** 2), z
    for _ in range(2):
        normal = _from_centre_of_curvature(point, normal, radius, flattening)
    return _geodetic(x, y, z, normal, radius, flattening)


def _same_spheroid(figure: Figure) -> Iterator[Claim]:
    yield equal(figure.flattening, s.f)
    yield equal(figure.radius, s.a)


@kernel(s.two_arcs, given=(s.phi, s.M, s.phi_1, s.M_1), finds=_same_spheroid, cites=[Gauss(34)])
def figure_from_curvatures(
    latitude_1: Latitude, radius_1: Positive, latitude_2: Latitude, radius_2: Positive
) -> Figure:
    """The spheroid whose meridian has these radii of curvature at two latitudes. NaN if far from round."""
    excess = grouped(cbrt(grouped(radius_1 / radius_2) ** 2) - 1)
    apart = grouped(sin(latitude_1 - latitude_2) * sin(latitude_1 + latitude_2))
    whole = grouped(apart + excess * sin(latitude_1) ** 2)
    axes_squared = grouped((apart - excess * cos(latitude_1) ** 2) / whole)
    radius = radius_1 * grouped(apart / whole) ** Rational(3, 2) / axes_squared
    flattening = excess / whole / (1 + sqrt(axes_squared))
    return Figure(*(provided(x, 2 * axes_squared > 1, axes_squared < 2) for x in (radius, flattening)))

"""The offset that each kind of parallax adds to a direction, and distances and diameters from parallax."""

from typing import Annotated, NamedTuple, TypeAlias

from sympy import Expr, Rational, asin, atan2, cos, pi, sin

from .. import (
    Angle,
    Domain,
    Gauss,
    Latitude,
    Positive,
    Real,
    Rudzki,
    Setting,
    SignedAngle,
    approximately,
    equal,
    grouped,
    hypot,
    kernel,
    provided,
    reals,
)
from ..coordinates.kernels import compass_axes
from ..coordinates.settings import ecliptic_axes
from ..earth import settings as spheroid
from ..earth.kernels import Flattening, foreshortening, meridian_position, squared_eccentricity
from ..language.citations import Laska
from ..language.vectors import unit_vector, vector
from . import settings as s
from . import theorems
from .displacement import Offset

Acute: TypeAlias = Annotated[Expr, Domain(0, pi / 2, "[]", "radians")]
Slight: TypeAlias = Annotated[Expr, Domain(0, Rational(1, 2), "[]", "radians")]

# A body at distance Δ, whose horizontal parallax is that of the equatorial radius.
(_parallax,) = reals("varpi")
_seen_from_a_station = (
    spheroid.station.free(_parallax, low=0, high=pi / 2)
    .let(s.Delta, spheroid.a / sin(_parallax))
    .named("station and a distant body")
)
_STATION = (spheroid.phi, spheroid.h, _parallax, spheroid.a, spheroid.f)


class Triangulated(NamedTuple):
    """The geocentric distance and declination of a body."""

    distance: Positive
    declination: SignedAngle


@kernel(
    Setting("Earth seen from afar").free(s.p, low=0, high=pi / 2).free(s.R, low=0).assume(sin(s.p) < s.R),
    given=(s.R, s.p),
    finds=lambda parallax: [equal(s.R * sin(parallax), sin(s.p))],
    cites=[Rudzki("IX", "17")],
)
def parallax_at_distance(distance: Positive, solar_parallax: Slight) -> Acute:
    """The equatorial horizontal parallax at a distance in au. NaN within the Earth."""
    return asin(sin(solar_parallax) / distance)


@kernel(
    Setting("Earth seen from two distances").free(s.p, _parallax, low=0, high=pi / 2),
    given=(_parallax, s.p),
    finds=lambda distance: [equal(parallax_at_distance(distance, s.p), _parallax)],
    cites=[Rudzki("IX", "17")],
)
def distance_at_parallax(parallax: Acute, solar_parallax: Slight) -> Positive:
    """The distance in au that has this equatorial horizontal parallax."""
    return sin(solar_parallax) / sin(parallax)


@kernel(
    _seen_from_a_station,
    given=(spheroid.lam, *_STATION),
    finds=tuple(-vector(spheroid.x, spheroid.y, spheroid.z) / s.Delta),
    follows=[theorems.diurnal_parallax_in_equatorial],
    cites=[Rudzki("IX", "19"), Gauss(39)],
)
def diurnal_offset(
    sidereal_time: Angle,
    latitude: Latitude,
    height: Real,
    parallax: Acute,
    radius: Positive,
    flattening: Flattening,
) -> Offset:
    """From the observer to the Earth's centre in equatorial axes, over the distance of the body."""
    from_axis, from_equator = meridian_position(latitude, height, radius, flattening)
    scale = grouped(-sin(parallax) / radius)
    outward = grouped(scale * from_axis)
    return Offset(outward * cos(sidereal_time), outward * sin(sidereal_time), scale * from_equator)


class MeridianOffset(NamedTuple):
    """A vector with no part to the east, in units of the distance of the body."""

    north: Real
    up: Real


_north, _, _up = -compass_axes(spheroid.phi) * vector(spheroid.p, 0, spheroid.z) / s.Delta


@kernel(
    _seen_from_a_station,
    given=_STATION,
    finds=(_north, _up),
    follows=[theorems.parallax_in_zenith_distance],
    cites=[Rudzki("IX", "9")],
)
def diurnal_offset_in_horizon(
    latitude: Latitude, height: Real, parallax: Acute, radius: Positive, flattening: Flattening
) -> MeridianOffset:
    """From the observer to the Earth's centre, over the distance of the body."""
    shortened = foreshortening(latitude, flattening)
    north = squared_eccentricity(flattening) * sin(latitude) * cos(latitude) / shortened
    return MeridianOffset(sin(parallax) * north, -sin(parallax) * (shortened + height / radius))


@kernel(
    s.from_the_earth.ranging(s.p),
    given=(s.p, s.sun, s.R, s.epsilon),
    finds=tuple(s.stretch * unit_vector(s.alpha + s.d_alpha, s.delta + s.d_delta) - s.star),
    follows=[theorems.parallactic_ellipse, theorems.annual_parallax_in_equatorial],
    cites=[Rudzki("IX", "28")],
)
def annual_offset(parallax: Real, sun_longitude: Angle, sun_distance: Positive, obliquity: Angle) -> Offset:
    """From the Earth to the Sun, over the distance of the star. With no obliquity the axes are ecliptic."""
    return Offset(*(parallax * sun_distance * ecliptic_axes(obliquity).T * unit_vector(sun_longitude, 0)))


@kernel(
    Setting("sphere seen from two distances").free(s.s, s.s_seen, low=0, high=pi / 2).free(s.size, low=0),
    given=(s.s, (s.size / sin(s.s_seen)) / (s.size / sin(s.s))),
    finds=s.s_seen,
    cites=[Rudzki("IX", "23")],
)
def semidiameter_at_distance(semidiameter: Acute, stretch: Positive) -> Acute:
    """The semidiameter of a sphere from a point `stretch` times as far away. NaN from inside it."""
    return asin(sin(semidiameter) / stretch)


@kernel(
    s.with_a_disc,
    given=(s.s, pi / 2 - s.zeta, asin(s.ratio)),
    finds=lambda gain: [approximately(s.s + gain, s.s_seen, small=(s.size, s.ratio), order=2)],
    cites=[Rudzki("IX", "23")],
)
def augmentation(semidiameter: Acute, altitude: Latitude, parallax: Acute) -> Angle:
    """The leading term of what a disc gains by being nearer to the observer than to the Earth's centre."""
    return semidiameter * sin(parallax) * sin(altitude)


@kernel(
    s.two_stations,
    given=(s.x_1, s.z_1, s.delta_1, s.x_2, s.z_2, s.delta_2),
    finds=(s.Delta, s.delta),
    cites=[Gauss(37), Laska("parallax")],
)
def meridian_triangulation(
    x_1: Real, z_1: Real, declination_1: Angle, x_2: Real, z_2: Real, declination_2: Angle
) -> Triangulated:
    """Where two lines of sight in one meridian plane meet. NaN if that is behind the first observer."""
    first, second = unit_vector(declination_1, 0), unit_vector(declination_2, 0)
    # Each line passes the centre at a distance of its own.
    miss_1, miss_2 = grouped(x_1 * first[1] - z_1 * first[0]), grouped(x_2 * second[1] - z_2 * second[0])
    apart = sin(declination_2 - declination_1)
    ahead = (grouped(x_2 - x_1) * second[1] - grouped(z_2 - z_1) * second[0]) / apart
    x, z, _ = (provided(part / apart, ahead > 0) for part in miss_2 * first - miss_1 * second)
    return Triangulated(hypot(x, z), atan2(z, x))

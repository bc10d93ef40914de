"""From each system of coordinates to the others: every one is a turn of the axes."""

from typing import NamedTuple

from sympy import Expr, ImmutableMatrix, atan2, cos, diag, sin

from .. import Angle, Latitude, Longitude, Rudzki, SignedAngle, full_turn, half_turn, hypot, kernel
from ..language.vectors import turn_axes, unit_vector
from . import settings as s
from . import theorems
from .settings import ecliptic_axes, horizon_axes


class Horizontal(NamedTuple):
    """Azimuth, from north through east, and altitude."""

    azimuth: Longitude
    altitude: Latitude


class LocalEquatorial(NamedTuple):
    """Hour angle, positive to the west, and declination."""

    hour_angle: SignedAngle
    declination: Latitude


class Equatorial(NamedTuple):
    """Right ascension and declination."""

    right_ascension: Longitude
    declination: Latitude


class Ecliptic(NamedTuple):
    """Ecliptic longitude and latitude."""

    longitude: Longitude
    latitude: Latitude


def compass_axes(latitude: Expr) -> ImmutableMatrix:
    """From (equator on the meridian, west, pole) to (north, east, zenith)."""
    return diag(-1, -1, 1) * horizon_axes(latitude)


def _meridian_axes(sidereal_time: Expr) -> ImmutableMatrix:
    """From right ascension to hour angle, which runs the other way."""
    return diag(1, -1, 1) * turn_axes("z", sidereal_time)


def _angles(direction: ImmutableMatrix) -> tuple[Expr, Expr]:
    """The latitude comes from all three components: an arcsine would lose half its digits near a pole."""
    x, y, z = direction
    return full_turn(atan2(y, x)), atan2(z, hypot(x, y))


@kernel(
    s.sky,
    given=(s.t, s.delta, s.phi),
    finds=(s.azimuth, s.h),
    follows=[theorems.horizontal_from_equatorial],
    cites=[Rudzki("VI", "3")],
)
def equatorial_to_horizontal(hour_angle: Angle, declination: Latitude, latitude: Latitude) -> Horizontal:
    """Azimuth (north through east) and altitude of a star. At the zenith the azimuth means nothing."""
    return Horizontal(*_angles(compass_axes(latitude) * unit_vector(hour_angle, declination)))


@kernel(
    s.sky,
    given=(s.azimuth, s.h, s.phi),
    finds=(s.t, s.delta),
    follows=[theorems.equatorial_from_horizontal],
    cites=[Rudzki("VI", "2")],
)
def horizontal_to_equatorial(azimuth: Angle, altitude: Latitude, latitude: Latitude) -> LocalEquatorial:
    """Hour angle and declination of a star. At the pole the hour angle means nothing."""
    x, y, z = compass_axes(latitude).T * unit_vector(azimuth, altitude)
    return LocalEquatorial(atan2(y, x), atan2(z, hypot(x, y)))


@kernel(
    s.ecliptic,
    given=(s.alpha, s.delta, s.epsilon),
    finds=(s.lam, s.beta),
    follows=[theorems.ecliptic_from_equatorial],
    cites=[Rudzki("VI", "4")],
)
def equatorial_to_ecliptic(right_ascension: Angle, declination: Latitude, obliquity: Angle) -> Ecliptic:
    """Ecliptic longitude and latitude of a star."""
    return Ecliptic(*_angles(ecliptic_axes(obliquity) * unit_vector(right_ascension, declination)))


@kernel(
    s.ecliptic,
    given=(s.lam, s.beta, s.epsilon),
    finds=(s.alpha, s.delta),
    follows=[theorems.equatorial_from_ecliptic],
    cites=[Rudzki("VI", "5")],
)
def ecliptic_to_equatorial(
    ecliptic_longitude: Angle, ecliptic_latitude: Latitude, obliquity: Angle
) -> Equatorial:
    """Right ascension and declination of a star."""
    return Equatorial(
        *_angles(ecliptic_axes(obliquity).T * unit_vector(ecliptic_longitude, ecliptic_latitude))
    )


@kernel(
    s.whole_sky,
    given=(s.lam, s.beta, s.epsilon, s.theta, s.phi),
    finds=(s.azimuth, s.h),
    cites=[Rudzki("VI", "5"), Rudzki("VI", "1"), Rudzki("VI", "3")],
    instance=lambda *x: dict(zip((s.alpha, s.delta), ecliptic_to_equatorial(*x[:3]), strict=True)),
)
def ecliptic_to_horizontal(
    ecliptic_longitude: Angle,
    ecliptic_latitude: Latitude,
    obliquity: Angle,
    sidereal_time: Angle,
    latitude: Latitude,
) -> Horizontal:
    """Azimuth (north through east) and altitude from ecliptic coordinates. The sidereal time is local."""
    equatorial = ecliptic_axes(obliquity).T * unit_vector(ecliptic_longitude, ecliptic_latitude)
    return Horizontal(*_angles(compass_axes(latitude) * (_meridian_axes(sidereal_time) * equatorial)))


def _star_seen_at(azimuth: Expr, altitude: Expr, _: Expr, time: Expr, latitude: Expr) -> dict[Expr, Expr]:
    star = horizontal_to_equatorial(azimuth, altitude, latitude)
    return {s.alpha: time - star.hour_angle, s.delta: star.declination}


@kernel(
    s.whole_sky,
    given=(s.azimuth, s.h, s.epsilon, s.theta, s.phi),
    finds=(s.lam, s.beta),
    cites=[Rudzki("VI", "2"), Rudzki("VI", "1"), Rudzki("VI", "4")],
    instance=_star_seen_at,
)
def horizontal_to_ecliptic(
    azimuth: Angle, altitude: Latitude, obliquity: Angle, sidereal_time: Angle, latitude: Latitude
) -> Ecliptic:
    """Ecliptic longitude and latitude from azimuth and altitude. The sidereal time is local."""
    local = compass_axes(latitude).T * unit_vector(azimuth, altitude)
    return Ecliptic(*_angles(ecliptic_axes(obliquity) * (_meridian_axes(sidereal_time).T * local)))


@kernel(s.whole_sky, given=(s.alpha, s.theta), finds=s.t, cites=[Rudzki("VI", "1")])
def hour_angle(right_ascension: Angle, sidereal_time: Angle) -> SignedAngle:
    """The hour angle, positive to the west, at a local sidereal time."""
    return half_turn(sidereal_time - right_ascension)


@kernel(s.whole_sky, given=(s.t, s.theta), finds=s.alpha, cites=[Rudzki("VI", "1")])
def right_ascension(hour_angle: Angle, sidereal_time: Angle) -> Longitude:
    """The right ascension that has this hour angle at a local sidereal time."""
    return full_turn(sidereal_time - hour_angle)


@kernel(
    s.sky, given=(s.t, s.delta, s.phi), finds=s.q, follows=[theorems.angle_at_the_star], cites=[Rudzki("VI")]
)
def parallactic_angle(hour_angle: Angle, declination: Latitude, latitude: Latitude) -> SignedAngle:
    """The angle at a star from the pole round to the zenith, positive west of the meridian."""
    toward_pole = sin(latitude) * cos(declination) - cos(latitude) * sin(declination) * cos(hour_angle)
    return atan2(cos(latitude) * sin(hour_angle), toward_pole)

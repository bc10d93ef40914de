"""The links of the chain that no other topic has. Times are in days and lengths in au."""

from collections.abc import Iterator
from typing import Annotated, NamedTuple, TypeAlias

from sympy import Expr, ImmutableMatrix, Max, Ne, Piecewise, Rational, atan2, cos, diag, pi, sin, sqrt

from .. import (
    Angle,
    Domain,
    Latitude,
    Longitude,
    Real,
    Rudzki,
    equal,
    full_turn,
    grouped,
    hypot,
    kernel,
    reals,
)
from ..aberration.kernels import Cosine, Ray
from ..coordinates import settings as sky
from ..coordinates.kernels import compass_axes
from ..language.claims import Claim
from ..language.vectors import turn_axes, unit_vector, vector
from ..parallax.settings import alpha, delta, direction, star
from ..precession.kernels import Rotation

Slight: TypeAlias = Annotated[Expr, Domain(Rational(-1, 10**6), Rational(1, 10**6), "[]", "radians")]


class CatalogueEntry(NamedTuple):
    """A place, its proper motion with the factor cos δ, the parallax and the radial velocity."""

    right_ascension: Longitude
    declination: Latitude
    east: Real
    north: Real
    parallax: Real
    radial_velocity: Real


# A star whose three coordinates change at any rates. Its velocity is the derivative of its position.
distance, east, north, radial, years = reals("r mu_east mu_north v_r T")
_observer = vector(*reals("X Y Z"))
moving_star = (
    direction.free(east, north, radial, years, *_observer).free(distance, low=0).named("moving star")
)
_position = distance * star
_velocity = (
    _position.diff(alpha) * east / cos(delta)
    + _position.diff(delta) * north
    + _position.diff(distance) * radial
)
_ENTRY = (alpha, delta, east, north, 1 / distance, radial)


def _motion(alpha: Expr, delta: Expr, east: Expr, north: Expr, outward: Expr) -> ImmutableMatrix:
    """From the star's own directions to the axes of the catalogue."""
    from_axis = grouped(outward * cos(delta) - north * sin(delta))
    return turn_axes("z", -alpha) * vector(from_axis, east, outward * sin(delta) + north * cos(delta))


# A measured parallax may be negative.
_measured_star = moving_star.ranging(distance)


@kernel(_measured_star, given=_ENTRY, finds=tuple(_velocity / distance), cites=[Rudzki("XII", "1")])
def star_velocity(
    right_ascension: Angle,
    declination: Latitude,
    east: Real,
    north: Real,
    parallax: Real,
    radial_velocity: Real,
) -> Ray:
    """The velocity of a star in space, over its distance."""
    return Ray(*_motion(right_ascension, declination, east, north, parallax * radial_velocity))


@kernel(
    _measured_star,
    given=(*_ENTRY, years, *_observer),
    finds=tuple((_position + years * _velocity - _observer) / distance),
    cites=[Rudzki("XII", "1"), Rudzki("IX", "28")],
)
def star_position(
    right_ascension: Angle,
    declination: Latitude,
    east: Real,
    north: Real,
    parallax: Real,
    radial_velocity: Real,
    time: Real,
    x: Real,
    y: Real,
    z: Real,
) -> Ray:
    """From an observer to a star that has moved straight on, over its distance in the catalogue."""
    outward = grouped(1 + time * parallax * radial_velocity)
    moved = _motion(right_ascension, declination, grouped(time * east), grouped(time * north), outward)
    return Ray(*(moved - parallax * vector(x, y, z)))


(_unit,) = reals("unit")


@kernel(
    moving_star.free(_unit, low=0),
    given=(*(_position / _unit), *(_velocity / _unit), 1 / _unit, years),
    finds=_ENTRY,
    cites=[Rudzki("XII", "7")],
)
def catalogue_entry(
    x: Real, y: Real, z: Real, v_x: Real, v_y: Real, v_z: Real, parallax: Real, radial_velocity: Real
) -> CatalogueEntry:
    """From position and velocity in units of the distance that has this parallax.

    A star with no parallax keeps the radial velocity that is given.
    """
    from_axis = hypot(x, y)
    length, outward = hypot(from_axis, z), grouped((x * v_x + y * v_y) / from_axis)
    receding = (x * v_x + y * v_y + z * v_z) / length
    return CatalogueEntry(
        full_turn(atan2(y, x)),
        atan2(z, from_axis),
        (x * v_y - y * v_x) / (from_axis * length),
        (from_axis * v_z - z * outward) / length**2,
        parallax / length,
        Piecewise((receding / parallax, Ne(parallax, 0)), (radial_velocity, True)),
    )


# General relativity, as a premise: a ray from a star at the angle θ from the Sun is seen moved away from the
# Sun by strength · cot(θ/2), where the strength is the Schwarzschild radius over the observer's distance.
theta, bearing, strength = reals("theta bearing strength")
_NEAREST = Rational(1, 10**6)  # 1 − cos θ well inside the disc, where the pull is held finite
_away = cos(bearing) * star.diff(delta) + sin(bearing) * star.diff(alpha) / cos(delta)
_near_the_sun = (
    direction.free(bearing, strength)
    .free(distance, low=0)
    .free(theta, low=0, high=pi)
    .assume(1 - cos(theta) > _NEAREST)
    .named("star and Sun")
)


@kernel(
    _near_the_sun,
    given=(*_position, *(sin(theta) * _away - cos(theta) * star), strength),
    finds=tuple(star + strength * cos(theta / 2) / sin(theta / 2) * _away),
)
def deflected_ray(
    x: Real, y: Real, z: Real, away_x: Cosine, away_y: Cosine, away_z: Cosine, strength: Slight
) -> Ray:
    """The unit vector to a star as the Sun's gravity moves it. `away` points from the Sun to the observer."""
    ray, away = vector(x, y, z) * grouped(1 / sqrt(x**2 + y**2 + z**2)), vector(away_x, away_y, away_z)
    along = grouped(ray.dot(away))
    pull = grouped(strength / Max(1 + along, _NEAREST))
    return Ray(*(grouped(1 - pull * along) * ray + pull * away))


def _leads_to_the_horizon(rotation: Rotation) -> Iterator[Claim]:
    turned = ImmutableMatrix(3, 3, rotation) * unit_vector(sky.alpha, sky.delta)
    return map(equal, turned, unit_vector(sky.azimuth, sky.h))


@kernel(sky.whole_sky, given=(sky.theta, sky.phi), finds=_leads_to_the_horizon, cites=[Rudzki("VI", "3")])
def horizon_rotation(sidereal_time: Angle, latitude: Latitude) -> Rotation:
    """From equatorial axes to north, east and zenith."""
    return Rotation(*(compass_axes(latitude) * diag(1, -1, 1) * turn_axes("z", sidereal_time)))

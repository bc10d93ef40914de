"""The observer's velocities, in units of that of light, and what they do to a ray."""

from typing import Annotated, NamedTuple, TypeAlias

from sympy import Expr, cos, pi, sin, sqrt

from .. import (
    Angle,
    Domain,
    NonNegative,
    Positive,
    Real,
    Rudzki,
    grouped,
    kernel,
    provided,
    reals,
)
from ..coordinates.settings import ecliptic_axes
from ..kepler import settings as orbit
from ..language.vectors import vector
from ..parallax.displacement import Offset, UnderOne
from ..parallax.kernels import Slight
from ..parallax.settings import epsilon, star, sun, theta
from ..timekeeping.kernels import Eccentricity
from . import settings as s

# Rounding may leave a part of a unit vector just over 1.
Cosine: TypeAlias = Annotated[Expr, Domain(-2, 2)]


class Ray(NamedTuple):
    """A direction as a vector."""

    x: Real
    y: Real
    z: Real


class EquatorialVelocity(NamedTuple):
    """A velocity in the plane of the equator, in units of that of light."""

    x: Real
    y: Real


@kernel(
    s.in_orbit,
    given=(sun, epsilon, s.kappa, orbit.e, s.perigee),
    finds=tuple(s.velocity),
    cites=[Rudzki("X", "13")],
    instance=lambda sun, _, __, e, perigee: {
        orbit.a: 1,
        orbit.n: 1,
        orbit.E: orbit.eccentric_at(sun - perigee, e),
    },
)
def orbital_velocity(
    sun_longitude: Angle, obliquity: Angle, constant: NonNegative, eccentricity: Eccentricity, perigee: Angle
) -> Offset:
    """The Earth's velocity over that of light, from the longitudes of the Sun and of its perigee."""
    x = sin(sun_longitude) + eccentricity * sin(perigee)
    y = cos(sun_longitude) + eccentricity * cos(perigee)
    return Offset(*(constant * ecliptic_axes(obliquity).T * vector(grouped(x), -grouped(y), 0)))


(_parallax,) = reals("p_sun")


@kernel(
    s.in_orbit.free(_parallax, low=0, high=pi / 2, constant=True),
    given=(_parallax, orbit.a * sin(_parallax), s.c, 2 * pi / orbit.n, orbit.e),
    finds=s.kappa,
    cites=[Rudzki("X", None, 4306)],
)
def aberration_constant(
    solar_parallax: Slight,
    radius: Positive,
    light_speed: Positive,
    year: Positive,
    eccentricity: Eccentricity,
) -> Positive:
    """The constant of aberration, from the Earth's radius and the sidereal year in the units of the speed."""
    roundness = sqrt((1 - eccentricity) * (1 + eccentricity))
    return 2 * pi * radius / (sin(solar_parallax) * year * light_speed * roundness)


@kernel(
    s.turning.ranging(s.from_axis),
    given=(theta, s.from_axis, s.rate, s.c),
    finds=(s.v_x, s.v_y),
    cites=[Rudzki("X", "17")],
)
def rotational_velocity(
    sidereal_time: Angle, from_axis: Real, rate: Positive, light_speed: Positive
) -> EquatorialVelocity:
    """The velocity of an observer about the Earth's axis, over that of light."""
    speed = grouped(from_axis * rate / light_speed)
    return EquatorialVelocity(-speed * sin(sidereal_time), speed * cos(sidereal_time))


@kernel(s.boosted, given=(*star, *s.boost_velocity), finds=tuple(s.seen))
def boosted_ray(x: Cosine, y: Cosine, z: Cosine, v_x: UnderOne, v_y: UnderOne, v_z: UnderOne) -> Ray:
    """Relativistic aberration of a unit vector, which the opposite velocity undoes."""
    ray, velocity = vector(x, y, z), vector(v_x, v_y, v_z)
    slowing, along = sqrt(1 - velocity.dot(velocity)), grouped(ray.dot(velocity))
    lead, shrink = grouped(1 + along / (1 + slowing)), grouped(1 / (1 + along))
    return Ray(*(shrink * (slowing * part + lead * v) for part, v in zip(ray, velocity, strict=True)))


@kernel(
    s.in_uniform_motion,
    given=(s.x, s.y, s.z, *(s.c * s.velocity), 1 / s.c),
    finds=s.tau,
    cites=[Rudzki("X", "1")],
)
def light_delay(
    x: Real, y: Real, z: Real, v_x: Real, v_y: Real, v_z: Real, per_unit: Positive
) -> NonNegative:
    """How long ago a body in uniform motion, slower than light, sent the light that arrives now."""
    place, velocity = vector(x, y, z), vector(v_x, v_y, v_z)
    receding, spare = (
        grouped(per_unit * place.dot(velocity)),
        grouped(1 - per_unit**2 * velocity.dot(velocity)),
    )
    squared = grouped(place.dot(place))
    return provided(per_unit * (sqrt(receding**2 + spare * squared) - receding) / spare, spare > 0)

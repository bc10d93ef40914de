"""The way of light from a body to an observer, and how the body looks. Lengths are in au, times in days."""

from collections.abc import Iterator
from typing import Annotated, NamedTuple, TypeAlias

from sympy import Expr, Max, Rational, asin, atan2, cos, pi, sin, sqrt, tan

from .. import (
    Angle,
    Arc,
    Domain,
    NonNegative,
    Positive,
    Real,
    Setting,
    equal,
    grouped,
    kernel,
    provided,
    reals,
)
from ..aberration.kernels import Cosine, Ray, light_delay
from ..language.claims import Claim
from ..language.vectors import length, vector
from ..parallax.settings import alpha, delta, direction, star
from ..places.chains import Slow
from ..places.kernels import Slight
from .kernels import kept

# Far faster than any body of the solar system, and far slower than light.
Speed: TypeAlias = Annotated[Expr, Domain(-10, 10, unit="au/day")]
_AU = 149_597_870_700
_LIGHT = Rational(299_792_458 * 86400, _AU)
# Twice the Sun's GM over c² (IAU 2009, on the scale of TDB).
_SCHWARZSCHILD = 2 * Rational("1.32712440041e20") / 299_792_458**2 / _AU
_NEAREST = Rational(1, 10**6)


class LightPath(NamedTuple):
    """From the observer to where a body was when its light left, and how long ago that was."""

    x: Real
    y: Real
    z: Real
    delay: NonNegative


class Surroundings(NamedTuple):
    """The unit vector from the Sun to an observer, their distance, the strength of the Sun's deflection of
    light there, and the observer's velocity over that of light.
    """

    away_x: Real
    away_y: Real
    away_z: Real
    distance: NonNegative
    strength: NonNegative
    v_x: Real
    v_y: Real
    v_z: Real


@kernel
def light_path(
    x: Real,
    y: Real,
    z: Real,
    v_x: Speed,
    v_y: Speed,
    v_z: Speed,
    observer_x: Real,
    observer_y: Real,
    observer_z: Real,
    earlier: Real,
) -> LightPath:
    """`light_delay` for a body that moves straight on from its place and velocity of some days `earlier`."""
    velocity = vector(v_x, v_y, v_z)
    then = kept(vector(x, y, z) - vector(observer_x, observer_y, observer_z))
    delay = grouped(light_delay(*kept(then + earlier * velocity), *velocity, 1 / _LIGHT))
    return LightPath._make([*(then + grouped(earlier - delay) * velocity), delay])


@kernel
def surroundings(
    x: Real, y: Real, z: Real, v_x: Real, v_y: Real, v_z: Real, sun_x: Real, sun_y: Real, sun_z: Real
) -> Surroundings:
    """What an observer's place and motion do to all light that arrives."""
    away = kept(vector(x, y, z) - vector(sun_x, sun_y, sun_z))
    distance = grouped(length(away))
    nearness = grouped(1 / distance)
    return Surroundings._make(
        [*(away * nearness), distance, _SCHWARZSCHILD * nearness, *(vector(v_x, v_y, v_z) / _LIGHT)]
    )


# General relativity, as a premise: the light of a body that is the angle ψ from the observer, as the Sun sees
# them, arrives turned away from the Sun by strength · tan(ψ/2). θ is the body's elongation.
theta, psi, bearing, strength, _size = reals("theta psi bearing strength size")
_outward = cos(bearing) * star.diff(delta) + sin(bearing) * star.diff(alpha) / cos(delta)
_triangle = (
    direction.free(bearing, strength)
    .free(_size, low=0)
    .free(theta, psi, low=0, high=pi)
    .assume(sin(theta + psi) > 0, 1 + cos(psi) > _NEAREST)
    .named("body, Sun and observer")
)


@kernel(
    _triangle,
    given=(
        *(_size * sin(psi) * star),
        *(sin(theta) * _outward - cos(theta) * star),
        _size * sin(theta + psi),
        strength,
    ),
    finds=tuple(star + strength * tan(psi / 2) * _outward),
)
def deflected_light(
    x: Real,
    y: Real,
    z: Real,
    away_x: Cosine,
    away_y: Cosine,
    away_z: Cosine,
    distance: Positive,
    strength: Slight,
) -> Ray:
    """The unit vector to a body of the solar system, as the Sun's gravity moves it. See `surroundings`."""
    path, away = vector(x, y, z), vector(away_x, away_y, away_z)
    from_sun = kept(path + distance * away)
    ray, nearness = kept(path * grouped(1 / length(path))), grouped(1 / length(from_sun))
    pull = grouped(strength * nearness / Max(1 + nearness * grouped(from_sun.dot(away)), _NEAREST))
    return Ray(*(ray + pull * kept(ray.cross(kept(away.cross(path))))))


@kernel
def star_distance(x: Real, y: Real, z: Real, parallax: Real) -> NonNegative:
    """In au, from a `star_position`. It is NaN for a star with no parallax, or a negative one."""
    return provided(sqrt(x**2 + y**2 + z**2) / parallax, parallax > 0)


class Sunlight(NamedTuple):
    """The angle at a body between the Sun and the observer, and the body's distance from the Sun."""

    phase_angle: Arc
    distance: NonNegative


_to_body, _to_sun = vector(*reals("x y z")), vector(*reals("X Y Z"))


def _obeys_the_cosine_rule(found: Sunlight) -> Iterator[Claim]:
    yield equal(found.distance, length(_to_body - _to_sun))
    sides = _to_body.dot(_to_body) + found.distance**2 - _to_sun.dot(_to_sun)
    yield equal(2 * length(_to_body) * found.distance * cos(found.phase_angle), sides)


@kernel(
    Setting("body and Sun").free(*_to_body, *_to_sun),
    given=(*_to_body, *_to_sun),
    finds=_obeys_the_cosine_rule,
)
def sunlight(x: Real, y: Real, z: Real, sun_x: Real, sun_y: Real, sun_z: Real) -> Sunlight:
    """From the vectors that lead from an observer to a body and to the Sun."""
    body, sun = vector(x, y, z), vector(sun_x, sun_y, sun_z)
    from_sun = kept(body - sun)
    return Sunlight(atan2(length(kept(body.cross(sun))), body.dot(from_sun)), length(from_sun))


(_height, _phase) = reals("y i")


def _is_the_lit_area(fraction: Expr) -> Iterator[Claim]:
    """Each chord of the disc is lit from the limb to the terminator, a meridian at the phase angle."""
    half_chord = sqrt(1 - _height**2)
    yield equal(fraction * 2 * half_chord, half_chord - half_chord * sin(_phase - pi / 2))


@kernel(
    Setting("lit sphere").free(_height, low=-1, high=1).free(_phase, low=0, high=pi),
    given=(_phase,),
    finds=_is_the_lit_area,
)
def lit_fraction(phase_angle: Arc) -> NonNegative:
    """The part of a sphere's disc that the Sun lights."""
    return cos(phase_angle / 2) ** 2


@kernel(
    Setting("sphere from outside").free(_size, low=0).free(theta, low=0, high=pi / 2),
    given=(_size * sin(theta), _size),
    finds=2 * theta,
)
def apparent_diameter(radius: NonNegative, distance: Positive) -> Angle:
    """The angle that a sphere fills."""
    return 2 * asin(radius / distance)


_beta = vector(*reals("beta_x beta_y beta_z"))


def _is_the_other_frames_length(found: Expr) -> Iterator[Claim]:
    """Light that came a distance left that long ago, and Lorentz's transformation gives the other time."""
    slowing = sqrt(1 - _beta.dot(_beta))
    yield equal(found * slowing, -(-_size - _beta.dot(_size * star)))


@kernel(
    direction.free(_size, low=0)
    .free(*_beta, low=Rational(-1, 10), high=Rational(1, 10))
    .named("light and a moving observer"),
    given=(*(_size * star), *_beta),
    finds=_is_the_other_frames_length,
)
def own_distance(x: Real, y: Real, z: Real, v_x: Slow, v_y: Slow, v_z: Slow) -> NonNegative:
    """The length of a `light_path` in the frame of an observer whose velocity is given over that of light."""
    path, velocity = vector(x, y, z), vector(v_x, v_y, v_z)
    return grouped(length(path) + path.dot(velocity)) / sqrt(1 - velocity.dot(velocity))

"""Links joined into one kernel, so that a star stays in the registers from the first to the last."""

from typing import Annotated, NamedTuple, TypeAlias

from sympy import Expr, ImmutableMatrix, Rational

from .. import Angle, Domain, Latitude, Real, grouped, kernel
from ..aberration.kernels import Cosine, Ray, boosted_ray
from ..language.vectors import vector
from ..precession.kernels import Direction, turned_direction, vector_towards
from .kernels import Slight, deflected_ray, star_position, star_velocity

# A part of an observer's velocity, over that of light.
Slow: TypeAlias = Annotated[Expr, Domain(Rational(-1, 10), Rational(1, 10))]


class StarState(NamedTuple):
    """A position and a velocity, over the star's distance in the catalogue."""

    x: Real
    y: Real
    z: Real
    v_x: Real
    v_y: Real
    v_z: Real


def _kept(parts: ImmutableMatrix | tuple[Expr, ...]) -> ImmutableMatrix:
    return vector(*map(grouped, parts))


@kernel
def turned_place(
    longitude: Angle,
    latitude: Latitude,
    xx: Cosine,
    xy: Cosine,
    xz: Cosine,
    yx: Cosine,
    yy: Cosine,
    yz: Cosine,
    zx: Cosine,
    zy: Cosine,
    zz: Cosine,
) -> Direction:
    """A longitude and a latitude in the axes to which a matrix leads."""
    return Direction(
        *turned_direction(*_kept(vector_towards(longitude, latitude, 1)), xx, xy, xz, yx, yy, yz, zx, zy, zz)
    )


@kernel
def moved_star(
    right_ascension: Angle,
    declination: Latitude,
    east: Real,
    north: Real,
    parallax: Real,
    radial_velocity: Real,
    time: Real,
    xx: Cosine,
    xy: Cosine,
    xz: Cosine,
    yx: Cosine,
    yy: Cosine,
    yz: Cosine,
    zx: Cosine,
    zy: Cosine,
    zz: Cosine,
) -> StarState:
    """`star_position` from the origin and `star_velocity`, in the axes to which a rotation leads."""
    entry = right_ascension, declination, east, north, parallax, radial_velocity
    rotation = ImmutableMatrix(3, 3, (xx, xy, xz, yx, yy, yz, zx, zy, zz))
    position, velocity = _kept(star_position(*entry, time, 0, 0, 0)), _kept(star_velocity(*entry))
    return StarState(*(rotation * position), *(rotation * velocity))


@kernel
def star_as_seen(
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
    away_x: Cosine,
    away_y: Cosine,
    away_z: Cosine,
    strength: Slight,
    v_x: Slow,
    v_y: Slow,
    v_z: Slow,
    xx: Cosine,
    xy: Cosine,
    xz: Cosine,
    yx: Cosine,
    yy: Cosine,
    yz: Cosine,
    zx: Cosine,
    zy: Cosine,
    zz: Cosine,
) -> Direction:
    """`star_position`, `deflected_ray`, `boosted_ray` and `turned_direction`, in that order."""
    ray = _kept(
        star_position(right_ascension, declination, east, north, parallax, radial_velocity, time, x, y, z)
    )
    ray = _kept(deflected_ray(*ray, away_x, away_y, away_z, strength))
    return Direction(
        *turned_direction(*_kept(boosted_ray(*ray, v_x, v_y, v_z)), xx, xy, xz, yx, yy, yz, zx, zy, zz)
    )


@kernel
def unbending_step(
    x: Cosine,
    y: Cosine,
    z: Cosine,
    bent_x: Cosine,
    bent_y: Cosine,
    bent_z: Cosine,
    away_x: Cosine,
    away_y: Cosine,
    away_z: Cosine,
    strength: Slight,
) -> Ray:
    """A trial ray, moved by what its `deflected_ray` lacks of the bent one. The true ray stays as it is."""
    found = _kept(deflected_ray(x, y, z, away_x, away_y, away_z, strength))
    return Ray(*(vector(x, y, z) + _kept(vector(bent_x, bent_y, bent_z) - found)))

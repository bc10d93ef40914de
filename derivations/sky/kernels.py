"""The algebra of vectors and rotations that joins the links of the chain."""

from collections.abc import Iterator
from typing import NamedTuple

from sympy import Expr, ImmutableMatrix, atan2, cos, pi, sin, sqrt

from .. import (
    Angle,
    Arc,
    Latitude,
    Longitude,
    NonNegative,
    Real,
    Setting,
    Sign,
    equal,
    full_turn,
    grouped,
    hypot,
    kernel,
    reals,
)
from ..aberration.kernels import Cosine, Ray
from ..language.claims import Claim
from ..language.vectors import length, turn_axes, unit_vector, vector
from ..parallax.displacement import angles_of
from ..parallax.settings import alpha, delta, direction, star
from ..precession.kernels import Rotation


class SphericalPlace(NamedTuple):
    """A direction and a distance."""

    longitude: Longitude
    latitude: Latitude
    length: NonNegative


class Motion(NamedTuple):
    """A position and a velocity."""

    x: Real
    y: Real
    z: Real
    v_x: Real
    v_y: Real
    v_z: Real


class Shifted(NamedTuple):
    """A longitude, and a latitude that may have passed a pole."""

    longitude: Longitude
    latitude: Angle


class PlanePoint(NamedTuple):
    """A point of a plane, east and north of its origin."""

    east: Real
    north: Real


def kept(parts: ImmutableMatrix) -> ImmutableMatrix:
    return parts.applyfunc(grouped)


def matrix(*entries: Expr) -> ImmutableMatrix:
    return ImmutableMatrix(3, 3, entries)


(_r, _angle), _u, _v, _w = reals("r theta"), *(vector(*reals(f"{k}_x {k}_y {k}_z")) for k in "uvw")
_A, _B = (matrix(*reals(" ".join(f"{k}_{n}" for n in range(9)))) for k in "AB")
_vectors = Setting("vectors").free(*_u, *_v, *_w)
_axes = _vectors.free(*_A, *_B, low=-2, high=2).free(_angle).named("vectors and axes")


@kernel(direction.free(_r, low=0), given=tuple(_r * star), finds=(alpha, delta, _r))
def spherical_place(x: Real, y: Real, z: Real) -> SphericalPlace:
    """The longitude, the latitude and the length of a vector."""
    return SphericalPlace(*angles_of(vector(x, y, z)), hypot(hypot(x, y), z))


@kernel(direction.free(_r, low=0), given=tuple(_r * star), finds=_r)
def vector_length(x: Real, y: Real, z: Real) -> NonNegative:
    """The length of a vector."""
    return sqrt(x**2 + y**2 + z**2)


@kernel(direction.free(_r, low=0), given=tuple(_r * star), finds=tuple(star))
def unit_ray(x: Real, y: Real, z: Real) -> Ray:
    """The unit vector along a vector."""
    return Ray(*(vector(x, y, z) * grouped(1 / sqrt(x**2 + y**2 + z**2))))


@kernel(_vectors, given=(*_u, *_v), finds=lambda arc: [equal(cos(arc) * length(_u) * length(_v), _u.dot(_v))])
def angle_between(x: Real, y: Real, z: Real, other_x: Real, other_y: Real, other_z: Real) -> Arc:
    """The angle between two vectors of any lengths."""
    one, other = vector(x, y, z), vector(other_x, other_y, other_z)
    return atan2(length(kept(one.cross(other))), one.dot(other))


@kernel(
    _vectors,
    given=(*_u, *_v),
    finds=lambda n: [equal(_w.dot(vector(*n)), _u.row_join(_v).row_join(_w).det())],
)
def cross_product(x: Real, y: Real, z: Real, other_x: Real, other_y: Real, other_z: Real) -> Ray:
    """The vector across two others, as long as the area that they span."""
    return Ray(*vector(x, y, z).cross(vector(other_x, other_y, other_z)))


@kernel(_axes, given=(*_u, *_A), finds=lambda turned: [equal(_v.dot(vector(*turned)), (_A.T * _v).dot(_u))])
def turned_vector(
    x: Real,
    y: Real,
    z: Real,
    xx: Cosine,
    xy: Cosine,
    xz: Cosine,
    yx: Cosine,
    yy: Cosine,
    yz: Cosine,
    zx: Cosine,
    zy: Cosine,
    zz: Cosine,
) -> Ray:
    """A vector in the axes to which a matrix leads."""
    return Ray(*(matrix(xx, xy, xz, yx, yy, yz, zx, zy, zz) * vector(x, y, z)))


@kernel(_axes, given=(*_A, *_B), finds=lambda both: map(equal, matrix(*both) * _u, _B * (_A * _u)))
def successive_rotations(
    xx: Cosine,
    xy: Cosine,
    xz: Cosine,
    yx: Cosine,
    yy: Cosine,
    yz: Cosine,
    zx: Cosine,
    zy: Cosine,
    zz: Cosine,
    uu: Cosine,
    uv: Cosine,
    uw: Cosine,
    vu: Cosine,
    vv: Cosine,
    vw: Cosine,
    wu: Cosine,
    wv: Cosine,
    ww: Cosine,
) -> Rotation:
    """The rotation that is a first one and then a second."""
    return Rotation(
        *(matrix(uu, uv, uw, vu, vv, vw, wu, wv, ww) * matrix(xx, xy, xz, yx, yy, yz, zx, zy, zz))
    )


def _lowers_longitudes(rotation: Rotation) -> Iterator[Claim]:
    for old, new in zip(_A.T.tolist(), matrix(*rotation).T.tolist(), strict=True):
        for found, wanted in zip(turn_axes("z", -_angle) * vector(*new), old, strict=True):
            yield equal(found, wanted)


@kernel(_axes, given=(_angle, *_A), finds=_lowers_longitudes)
def spun_axes(
    angle: Angle,
    xx: Cosine,
    xy: Cosine,
    xz: Cosine,
    yx: Cosine,
    yy: Cosine,
    yz: Cosine,
    zx: Cosine,
    zy: Cosine,
    zz: Cosine,
) -> Rotation:
    """A rotation, and then a turn of the axes eastward about the new pole."""
    return Rotation(*(turn_axes("z", angle) * matrix(xx, xy, xz, yx, yy, yz, zx, zy, zz)))


@kernel(direction.free(_r), given=(_r * cos(delta), _r * sin(delta), alpha), finds=tuple(_r * star))
def vector_about_axis(from_axis: Real, from_equator: Real, longitude: Angle) -> Ray:
    """A vector from its cylindrical coordinates."""
    return Ray(from_axis * cos(longitude), from_axis * sin(longitude), from_equator)


@kernel
def joined_motion(
    sign: Sign,
    x: Real,
    y: Real,
    z: Real,
    v_x: Real,
    v_y: Real,
    v_z: Real,
    other_x: Real,
    other_y: Real,
    other_z: Real,
    other_v_x: Real,
    other_v_y: Real,
    other_v_z: Real,
) -> Motion:
    """A motion with another added to it, or with the sign −1 taken from it."""
    other = vector(other_x, other_y, other_z, other_v_x, other_v_y, other_v_z)
    return Motion(*(vector(x, y, z, v_x, v_y, v_z) + sign * other))


@kernel
def shifted_direction(longitude: Angle, latitude: Angle, east: Angle, north: Angle, sign: Sign) -> Shifted:
    """A direction with small changes of its longitude and latitude added, or with the sign −1 taken off."""
    return Shifted(full_turn(longitude + sign * east), latitude + sign * north)


@kernel(direction, given=(alpha,), finds=tuple(unit_vector(pi / 2 - alpha, 0))[:2])
def circle_point(position_angle: Angle) -> PlanePoint:
    """The point of the unit circle at an angle from north through east."""
    return PlanePoint(sin(position_angle), cos(position_angle))


@kernel(_vectors, given=(*_u[:2], *_v[:2]), finds=length(vector(*(_u - _v)[:2])))
def plane_distance(x: Real, y: Real, other_x: Real, other_y: Real) -> NonNegative:
    """The distance between two points of a plane."""
    return hypot(x - other_x, y - other_y)

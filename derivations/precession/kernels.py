"""The exact rotations. They hold at the poles too."""

from collections.abc import Iterator
from typing import NamedTuple

from sympy import Derivative, ImmutableMatrix, cos, eye, sin

from .. import (
    Angle,
    Latitude,
    Longitude,
    Positive,
    Real,
    Rudzki,
    approximately,
    equal,
    grouped,
    hypot,
    kernel,
    reals,
)
from ..aberration.kernels import Cosine, Ray
from ..language.claims import Claim
from ..language.vectors import unit_vector, vector
from ..parallax.displacement import angles_of
from ..parallax.settings import alpha, delta, direction, epsilon, star
from . import settings as s


class Rotation(NamedTuple):
    """A matrix, row by row, that gives a vector's components in new axes."""

    xx: Real
    xy: Real
    xz: Real
    yx: Real
    yy: Real
    yz: Real
    zx: Real
    zy: Real
    zz: Real


class Direction(NamedTuple):
    """A longitude and a latitude, in whatever frame."""

    longitude: Longitude
    latitude: Latitude


class Nutation(NamedTuple):
    """The nutation in longitude and in obliquity."""

    longitude: Angle
    obliquity: Angle


(_length,) = reals("length")


@kernel(
    direction.free(_length),
    given=(alpha, delta, _length),
    finds=tuple(_length * star),
    cites=[Rudzki("XI", "2")],
)
def vector_towards(longitude: Angle, latitude: Latitude, length: Real) -> Ray:
    """The vector of a length in a direction."""
    return Ray(*(length * unit_vector(longitude, latitude)))


# Any matrix and any vector whose product points at the star: the last column is chosen so.
_entries, (_x, _y, _z) = reals("xx xy yx yy zx zy"), reals("x y z")
_two_columns = ImmutableMatrix(3, 2, _entries)
_matrix = _two_columns.row_join((_length * star - _two_columns * vector(_x, _y)) / _z)


@kernel(
    direction.free(*_entries, _x, _y, _z).free(_length, low=0).named("vector in new axes"),
    given=(_x, _y, _z, *_matrix),
    finds=(alpha, delta),
)
def turned_direction(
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
) -> Direction:
    """The longitude and latitude of a vector of any length, in the axes to which a matrix leads."""
    return Direction(
        *angles_of(ImmutableMatrix(3, 3, (xx, xy, xz, yx, yy, yz, zx, zy, zz)) * vector(x, y, z))
    )


def _follows_the_axes(rotation: Rotation) -> Iterator[Claim]:
    """The equation of motion and the start, which together fix the matrix."""
    matrix = ImmutableMatrix(3, 3, rotation)
    for k in range(3):
        for entry, rate, start in zip(
            matrix[:, k], s.drift(matrix[:, k], s.m, s.n), eye(3)[:, k], strict=True
        ):
            yield equal(Derivative(entry, s.t), rate)
            yield approximately(entry, start, small=s.t, order=0)


@kernel(
    s.turning_axes,
    given=(s.m, s.n, s.t),
    finds=_follows_the_axes,
    cites=[Rudzki("XI", "1"), Rudzki("XI", "7")],
)
def steady_precession(m: Positive, n: Positive, time: Real) -> Rotation:
    """The rotation in a time during which the rates m and n stay as they are."""
    rate = hypot(m, n)
    polar, tilting, half = grouped(m / rate), grouped(n / rate), rate * time / 2
    c, sine, versine = cos(2 * half), sin(2 * half), 2 * sin(half) ** 2
    mixed = -polar * tilting * versine
    return Rotation(
        *(c, -polar * sine, -tilting * sine),
        *(polar * sine, tilting**2 + polar**2 * c, mixed),
        *(tilting * sine, mixed, polar**2 + tilting**2 * c),
    )


@kernel(
    s.nodding_axes,
    given=(epsilon, s.d_psi, s.d_epsilon),
    finds=tuple(s.nutation_axes(epsilon, s.d_psi, s.d_epsilon)),
    cites=[Rudzki("XI", "10")],
)
def nutation_rotation(obliquity: Angle, in_longitude: Angle, in_obliquity: Angle) -> Rotation:
    """From the mean equator and equinox to the true ones. `obliquity` is the mean one."""
    mean, true = obliquity, obliquity + in_obliquity
    sine, versine = sin(in_longitude), grouped(2 * sin(in_longitude / 2) ** 2)
    # With the versine apart, the entries that are nearly zero do not come from cancellation.
    return Rotation(
        *(cos(in_longitude), -sine * cos(mean), -sine * sin(mean)),
        sine * cos(true),
        cos(in_obliquity) - versine * cos(true) * cos(mean),
        -sin(in_obliquity) - versine * cos(true) * sin(mean),
        sine * sin(true),
        sin(in_obliquity) - versine * sin(true) * cos(mean),
        cos(in_obliquity) - versine * sin(true) * sin(mean),
    )


@kernel(
    s.ellipse_of_nutation,
    given=(s.node, s.axis_1, s.axis_2),
    finds=(s.d_psi, s.d_epsilon),
    cites=[Rudzki("XI", "12")],
)
def main_nutation(node: Angle, in_longitude: Angle, in_obliquity: Angle) -> Nutation:
    """The term of 18.6 years, from the longitude of the Moon's node and two measured amplitudes."""
    return Nutation(in_longitude * sin(node), in_obliquity * cos(node))

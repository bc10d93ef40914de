"""Places as they are measured: offsets from a star, and the errors of rounding and of the clock."""

from collections.abc import Iterator
from typing import Annotated, NamedTuple

from sympy import Expr, ImmutableMatrix, Integral, cos, pi, sin, sqrt

from .. import (
    Angle,
    Domain,
    Latitude,
    NonNegative,
    Positive,
    Real,
    Setting,
    equal,
    grouped,
    hypot,
    kernel,
    reals,
)
from ..language.claims import Claim
from ..language.vectors import turn_axes, vector
from .sights import SkyOffsets

Correlation = Annotated[Expr, Domain(-1, 1)]
step, error, delta, east, north, tie, angle, size = reals("step error delta east north tie angle size")


@kernel(
    Setting("rounded number").free(step, low=0),
    given=(step,),
    finds=lambda found: [equal(found, sqrt(Integral(error**2 / step, (error, -step / 2, step / 2)).doit()))],
)
def rounding_error(last_digit: NonNegative) -> NonNegative:
    """The standard error of a rounded number, from the worth of its last digit."""
    return last_digit / sqrt(12)


@kernel(
    Setting("rounded right ascension").free(step, low=0).free(delta, low=-pi / 2, high=pi / 2),
    given=(step, delta),
    finds=lambda found: [equal(found, rounding_error(step * cos(delta)))],
)
def eastward_rounding_error(last_digit: NonNegative, declination: Latitude) -> NonNegative:
    """The standard error on the sky, along the parallel, of a rounded right ascension."""
    return rounding_error(last_digit) * cos(declination)


class PlaceErrors(NamedTuple):
    """The standard errors of α cos δ and of δ, and their correlation."""

    east: Positive
    north: Positive
    correlation: Real


def _covariance(first: Expr, second: Expr, correlation: Expr) -> ImmutableMatrix:
    shared = first * second * correlation
    return ImmutableMatrix([[first**2, shared], [shared, second**2]])


def _has(found: PlaceErrors, covariance: ImmutableMatrix) -> Iterator[Claim]:
    yield equal(found.east, sqrt(covariance[0, 0]))
    yield equal(found.north, sqrt(covariance[1, 1]))
    yield equal(_covariance(*found)[0, 1], covariance[0, 1])


_shift = vector(*reals("east_shift north_shift"))
_measured = Setting("measured place").free(east, north, low=0).free(tie, low=-1, high=1)


@kernel(
    _measured.free(*_shift),
    given=(east, north, tie, *_shift),
    finds=lambda found: _has(found, _covariance(east, north, tie) + _shift * _shift.T),
)
def smeared_errors(
    east: Positive, north: Positive, correlation: Correlation, east_shift: Real, north_shift: Real
) -> PlaceErrors:
    """The errors of a place whose time is uncertain. The shift is the motion in one standard error of it."""
    wide, high = hypot(east, east_shift), hypot(north, north_shift)
    return PlaceErrors(wide, high, (correlation * east * north + east_shift * north_shift) / (wide * high))


def _polar_axes(position_angle: Expr) -> ImmutableMatrix:
    """Columns: outward and toward a greater position angle. Rows: east and north."""
    return turn_axes("z", -position_angle)[1::-1, :2]


@kernel(
    Setting("polar offset").free(size, low=0).free(angle),
    given=(size, angle),
    finds=tuple(_polar_axes(angle)[:, 0] * size),
)
def polar_offsets(distance: NonNegative, position_angle: Angle) -> SkyOffsets:
    """A small offset toward the east and the north, from its size and its angle from north through east."""
    return SkyOffsets(distance * sin(position_angle), distance * cos(position_angle))


@kernel(
    _measured.free(angle),
    given=(east, north, tie, angle),
    finds=lambda found: _has(
        found, _polar_axes(angle) * _covariance(east, north, tie) * _polar_axes(angle).T
    ),
)
def polar_errors(
    outward: Positive, sideways: Positive, correlation: Correlation, position_angle: Angle
) -> PlaceErrors:
    """The errors of `polar_offsets`, from those along the offset and across it."""
    s, c = sin(position_angle), cos(position_angle)
    alone = sideways * sqrt(grouped(1 - correlation) * grouped(1 + correlation))
    east, north = outward * s + correlation * sideways * c, outward * c - correlation * sideways * s
    wide, high = hypot(east, alone * c), hypot(north, alone * s)
    return PlaceErrors(wide, high, (grouped(east) * grouped(north) - alone**2 * s * c) / (wide * high))


class OffsetPlace(NamedTuple):
    """A right ascension, which is not brought within a turn, and a declination."""

    longitude: Angle
    latitude: Angle


(alpha,) = reals("alpha")


@kernel(
    Setting("place beside a star").free(alpha, east, north).free(delta, low=-pi / 2, high=pi / 2),
    given=(alpha, delta, east, north),
    finds=lambda found: [equal((found[0] - alpha) * cos(delta), east), equal(found[1] - delta, north)],
)
def offset_place(longitude: Angle, latitude: Latitude, east: Real, north: Real) -> OffsetPlace:
    """The place that lies Δα cos δ and Δδ from a star."""
    return OffsetPlace(longitude + east / cos(latitude), latitude + north)

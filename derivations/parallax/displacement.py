"""Adding an offset to a direction, and taking it off again: exactly, and to the first order."""

from collections.abc import Iterator
from typing import Annotated, NamedTuple, TypeAlias

from sympy import Expr, ImmutableMatrix, atan2, cos, sin, sqrt

from .. import (
    Angle,
    Domain,
    Latitude,
    Longitude,
    NonNegative,
    Real,
    Rudzki,
    approximately,
    equal,
    full_turn,
    grouped,
    hypot,
    kernel,
    provided,
)
from ..language.claims import Claim
from ..language.vectors import turn_axes, unit_vector, vector
from . import settings as s
from . import theorems

UnderOne: TypeAlias = Annotated[Expr, Domain(-1, 1)]

_GIVEN = (s.alpha, s.delta, *s.offset)


class Displaced(NamedTuple):
    """A direction, and the distance from the displaced point over that from the original one."""

    longitude: Longitude
    latitude: Latitude
    stretch: NonNegative


class Shifts(NamedTuple):
    """What is added to the longitude, or right ascension, and to the latitude, or declination."""

    longitude: Angle
    latitude: Angle


class Offset(NamedTuple):
    """A vector, in units of the distance of the body or of the speed of light."""

    x: Real
    y: Real
    z: Real


def angles_of(direction: ImmutableMatrix) -> tuple[Expr, Expr]:
    x, y, z = direction
    return full_turn(atan2(y, x)), atan2(z, hypot(x, y))


@kernel(
    s.displaced,
    given=_GIVEN,
    finds=(s.alpha + s.d_alpha, s.delta + s.d_delta, s.stretch),
    follows=[theorems.shifts_are_exact],
    cites=[Rudzki("IX", "19"), Rudzki("X", "7")],
)
def displaced_direction(longitude: Angle, latitude: Latitude, x: Real, y: Real, z: Real) -> Displaced:
    """The direction of a unit vector plus an offset. It holds at the poles too."""
    total = unit_vector(longitude, latitude) + vector(x, y, z)
    return Displaced(*angles_of(total), hypot(hypot(total[0], total[1]), total[2]))


def _comes_back(found: Displaced) -> Iterator[Claim]:
    yield from map(equal, unit_vector(found.longitude, found.latitude) + s.offset, found.stretch * s.star)
    # The two roots of the quadratic have a negative product, so the larger is the positive one.
    yield found.stretch >= s.star.dot(s.offset)


@kernel(s.short_offset, given=_GIVEN, finds=_comes_back, cites=[Rudzki("IX", "16")])
def undisplaced_direction(
    longitude: Angle, latitude: Latitude, x: UnderOne, y: UnderOne, z: UnderOne
) -> Displaced:
    """The inverse of `displaced_direction`, with the same stretch. The offset must be shorter than 1."""
    seen, offset = unit_vector(longitude, latitude), vector(x, y, z)
    along, spare = grouped(seen.dot(offset)), grouped(1 - x**2 - y**2 - z**2)
    stretch = provided(along + sqrt(spare + along**2), spare > 0)
    return Displaced(*angles_of(stretch * seen - offset), stretch)


def to_first_order(shifts: Shifts, *small: Expr) -> Iterator[Claim]:
    """That these are the shifts of a setting made by `moved_to`."""
    yield approximately(shifts.longitude, s.d_alpha, small=small, order=1)
    yield approximately(shifts.latitude, s.d_delta, small=small, order=1)


def _first_order_shifts(longitude: Expr, latitude: Expr, x: Expr, y: Expr, z: Expr) -> Shifts:
    outward, east, up = turn_axes("z", longitude) * vector(x, y, z)
    return Shifts(east / cos(latitude), up * cos(latitude) - outward * sin(latitude))


def _there_and_back(shifts: Shifts) -> Iterator[Claim]:
    yield from to_first_order(shifts, *s.offset)
    back = _first_order_shifts(s.alpha + shifts.longitude, s.delta + shifts.latitude, *-s.offset)
    for there, undone in zip(shifts, back, strict=True):
        yield approximately(undone, -there, small=tuple(s.offset), order=1)


@kernel(s.displaced, given=_GIVEN, finds=_there_and_back, cites=[Rudzki("X", "8"), Rudzki("X", "10")])
def displacement_shifts(longitude: Angle, latitude: Latitude, x: Real, y: Real, z: Real) -> Shifts:
    """The first-order effect of an offset, which the opposite offset undoes. It fails near a pole."""
    return _first_order_shifts(longitude, latitude, x, y, z)

"""The line from an observer to a body: its direction, the time that light takes on it, and their rates."""

from collections.abc import Iterator
from typing import Annotated, NamedTuple

from sympy import Derivative, Expr, ImmutableMatrix, Symbol, atan2, cos, pi, sin, sqrt

from .. import (
    Angle,
    Distance,
    Domain,
    Latitude,
    Longitude,
    NonNegative,
    Positive,
    Real,
    Rudzki,
    Setting,
    Shape,
    Vector3,
    d,
    equal,
    full_turn,
    grouped,
    half_turn,
    hypot,
    kernel,
    reals,
)
from ..language.claims import Claim
from ..language.vectors import unit_vector, vector

alpha, delta, rho, light, delay, east, north = reals("alpha delta rho light delay east north")
velocity, observer = vector(*reals("vx vy vz")), vector(*reals("X Y Z"))
sight = (
    Setting("line of sight")
    .free(alpha, low=-pi, high=pi)
    .free(delta, low=-pi / 2, high=pi / 2)
    .free(rho, low=0)
    .free(light, low=0, constant=True)
    .let(delay, rho / light)
)
_UNIT = unit_vector(alpha, delta)


class SightVector(NamedTuple):
    """A vector from the observer."""

    x: Real
    y: Real
    z: Real


@kernel(sight.ranging(alpha, delta), given=(alpha, delta), finds=tuple(_UNIT))
def line_of_sight(longitude: Angle, latitude: Angle) -> SightVector:
    """The unit vector toward a place in the sky."""
    return SightVector(*unit_vector(longitude, latitude))


class SightAngles(NamedTuple):
    """A direction and a distance."""

    longitude: Longitude
    latitude: Latitude
    distance: NonNegative


@kernel(sight, given=tuple(rho * _UNIT), finds=(alpha, delta, rho), cites=[Rudzki("XVII", "77")])
def sight_angles(x: Real, y: Real, z: Real) -> SightAngles:
    """The place in the sky that a vector points to, and its length."""
    return SightAngles(full_turn(atan2(y, x)), atan2(z, hypot(x, y)), hypot(hypot(x, y), z))


@kernel(sight.ranging(rho).free(east), given=(east, rho, light), finds=east - delay)
def time_of_emission(time: Real, distance: Real, light_speed: Positive) -> Real:
    """When the light left a body that is seen at a given time."""
    return time - distance / light_speed


@kernel(
    sight.ranging(rho).free(*velocity, *observer),
    # From the barycentre, the Sun was at −velocity · delay when the light left, and is at 0 when it arrives.
    given=(observer[0] + rho * _UNIT[0] + velocity[0] * delay, observer[0], velocity[0], -delay),
    finds=rho * _UNIT[0],
)
def retarded_sight(body: Real, observer: Real, sun_velocity: Real, emission: Real) -> Real:
    """A component of the line of sight, from places that count from the Sun, which moves meanwhile.

    `emission` is the time of the body's place less that of the observer's, so it is negative.
    """
    return grouped(body - observer) + sun_velocity * emission


@kernel(
    sight.free(*velocity, *observer),
    given=(observer[0], _UNIT[0], rho, velocity[0], -delay),
    finds=lambda body: [equal(retarded_sight(body, observer[0], velocity[0], -delay), rho * _UNIT[0])],
)
def place_on_sight(observer: Real, toward: Real, distance: Real, sun_velocity: Real, emission: Real) -> Real:
    """The inverse of `retarded_sight`: a component of the body's place, from that of the unit vector."""
    return observer + distance * toward - sun_velocity * emission


class Moving(NamedTuple):
    """A component of a place, and its rate."""

    place: Real
    rate: Real


(t,) = reals("t")
_starts, _rates = reals("X_0 u_0 rho_0"), reals("X_1 u_1 rho_1")
_observer, _toward, _distance = (start + rate * t for start, rate in zip(_starts, _rates, strict=True))
_body = _observer + _distance * _toward


@kernel(
    Setting("moving line of sight").free(*_starts, *_rates, constant=True).free(t),
    given=(_observer, _toward, _distance, *_rates),
    finds=(_body, Derivative(_body, t)),
)
def motion_on_sight(
    observer: Real, toward: Real, distance: Real, observer_rate: Real, toward_rate: Real, distance_rate: Real
) -> Moving:
    """A component of a body's place and velocity, from the observer's, the unit vector and the distance."""
    return Moving(
        observer + distance * toward, observer_rate + distance_rate * toward + distance * toward_rate
    )


first, other, mixing = reals("first other mixing")


@kernel(
    # Of two independent errors of unit variance, this mixture has unit variance and the correlation cos.
    Setting("correlated errors").free(first, other).free(mixing, low=0, high=pi),
    given=(first, first * cos(mixing) + other * sin(mixing), cos(mixing)),
    finds=other,
)
def independent_part(first: Real, second: Real, correlation: Annotated[Expr, Domain(-1, 1)]) -> Real:
    """What the second of two correlated errors of unit weight adds to the first, again with unit weight."""
    return (second - correlation * first) / sqrt(grouped(1 - correlation) * grouped(1 + correlation))


_turns = Symbol("k", integer=True)


class SkyOffsets(NamedTuple):
    """Δα cos δ and Δδ."""

    east: Real
    north: Real


@kernel(
    sight.ranging(alpha).free(east, low=-pi, high=pi).free(north, _turns),
    given=(alpha, delta, alpha - east + 2 * pi * _turns, delta - north),
    finds=(east * cos(delta), north),
)
def sky_offsets(
    longitude: Angle, latitude: Latitude, computed_longitude: Angle, computed_latitude: Angle
) -> SkyOffsets:
    """Observed less computed."""
    return SkyOffsets(half_turn(longitude - computed_longitude) * cos(latitude), latitude - computed_latitude)


class SightRates(NamedTuple):
    """The rates of α cos δ, of δ and of ρ by the vector from the observer."""

    east_by_x: Real
    east_by_y: Real
    east_by_z: Real
    north_by_x: Real
    north_by_y: Real
    north_by_z: Real
    distance_by_x: Real
    distance_by_y: Real
    distance_by_z: Real


def _differentials(found: SightRates) -> Iterator[Claim]:
    shift = (rho * _UNIT).applyfunc(d)
    for row, change in enumerate((cos(delta) * d(alpha), d(delta), d(rho))):
        yield equal(vector(*found[3 * row : 3 * row + 3]).dot(shift), change)


@kernel(sight, given=(alpha, delta, rho), finds=_differentials)
def sight_rates(longitude: Angle, latitude: Latitude, distance: Distance) -> SightRates:
    """How a place in the sky, and the distance, change with the vector from the observer."""
    unit = unit_vector(longitude, latitude)
    eastward = unit_vector(longitude, 0).diff(longitude)
    return SightRates(*eastward / distance, *unit.diff(latitude) / distance, *unit)


(shift, recession) = reals("shift recession")


@kernel(
    sight.free(recession).let(shift, rho + recession * delay),
    given=(recession, light),
    finds=lambda rate: [equal(rate * Derivative(shift, rho), -Derivative(delay, rho))],
)
def emission_rate(recession: Real, light_speed: Positive) -> Real:
    """How the time of emission changes as the orbit is moved away from the observer.

    `recession` is the body's speed along the line of sight.
    """
    return -1 / (light_speed + recession)


@kernel(sight.free(*velocity), given=(alpha, delta, velocity), finds=velocity.dot(_UNIT))
def speed_on_sight(longitude: Angle, latitude: Latitude, velocity: Vector3) -> Real:
    """The part of a velocity that leads away from the observer."""
    return velocity.dot(unit_vector(longitude, latitude))


class RetardedRates(NamedTuple):
    """The derivatives of α cos δ, δ and ρ by the body's state, and those of the first two by the time."""

    by_state: Annotated[ImmutableMatrix, Shape(3, 6)]
    motion: Annotated[ImmutableMatrix, Shape(2)]


_boost = vector(*reals("wx wy wz"))


def _retarded_differentials(found: RetardedRates) -> Iterator[Claim]:
    """A farther body is seen earlier, and a change of its velocity has less time to act."""
    moved = (rho * _UNIT).applyfunc(d) + velocity * d(rho) / light + delay * _boost
    changes = (cos(delta) * d(alpha), d(delta), d(rho))
    yield from map(equal, found.by_state * vector(*moved, *_boost), changes)
    for rate, toward in zip(found.motion, (_UNIT.diff(alpha) / cos(delta), _UNIT.diff(delta)), strict=True):
        yield equal(rate * rho, toward.dot(velocity - observer))


@kernel(
    sight.free(*velocity, *observer, *_boost),
    given=(alpha, delta, rho, velocity, observer, -delay, emission_rate(velocity.dot(_UNIT), light)),
    finds=_retarded_differentials,
)
def retarded_rates(
    longitude: Angle,
    latitude: Latitude,
    distance: Distance,
    velocity: Vector3,
    observer_velocity: Vector3,
    emission: Real,
    earlier: Real,
) -> RetardedRates:
    """`sight_rates` with the light time, during which the body is taken to move in a straight line.

    `emission` is as in `retarded_sight`, and `earlier` is its `emission_rate`.
    """
    rates = ImmutableMatrix(3, 3, sight_rates(longitude, latitude, distance)).applyfunc(grouped)
    moving = (rates * velocity).applyfunc(grouped)
    by_place = (rates + (earlier * moving).applyfunc(grouped) * rates[2, :]).applyfunc(grouped)
    return RetardedRates(
        by_place.row_join(emission * by_place),
        rates[:2, :] * (velocity - observer_velocity).applyfunc(grouped),
    )

"""The matrix of transition on a conic: the derivatives of a later state by an earlier one."""

from collections.abc import Iterator
from typing import Annotated, NamedTuple, TypeAlias

from sympy import Derivative, Expr, ImmutableMatrix, eye, sqrt

from .. import (
    Angle,
    Positive,
    Real,
    Setting,
    Shape,
    Vector3,
    equal,
    grouped,
    kernel,
    reals,
)
from ..language.claims import Claim
from ..language.vectors import length, turn_axes, vector
from . import transition as arcs
from .transition import chi, k, mu, r0, sigma0

Six: TypeAlias = Annotated[ImmutableMatrix, Shape(6)]

_CLOSED = arcs.CONICS[0][0]


def _hold_the_time(found: ImmutableMatrix) -> Iterator[Claim]:
    final, time = arcs.final_distance(r0, sigma0, _CLOSED), arcs.flight(r0, sigma0, _CLOSED)
    for row, value in enumerate((r0, sigma0, final, *_CLOSED[1:3])):
        for column, (x, scale) in enumerate(((r0, 1), (sigma0, 1), (k, 2 * k))):
            along = Derivative(value, chi) * Derivative(time, x) / final
            yield equal(found[row, column] * scale, Derivative(value, x) - along)


@kernel(
    arcs.flown,
    given=(*_CLOSED[:3], ImmutableMatrix(4, 2, arcs.arc_rates(r0, sigma0, k**2, chi, *_CLOSED))),
    finds=_hold_the_time,
)
def fixed_time_rates(
    u0: Real, u1: Real, u2: Real, rates: Annotated[ImmutableMatrix, Shape(4, 2)]
) -> Annotated[ImmutableMatrix, Shape(5, 3)]:
    """How the arguments of `lagrange_coefficients` change with r₀, r₀·v₀/√μ and 1/a, in a fixed time.

    `rates` are those of `arc_rates`, which hold the anomaly fixed instead.
    """
    later = ImmutableMatrix([[u1, u2], [u0, u1], [0, 0], [0, 0]]).row_join(rates[:, 1])
    lag = (later[0, :] / rates[0]).applyfunc(grouped)
    return ImmutableMatrix(eye(2, 3).col_join(later[1:, :] - rates[1:, 0] * lag))


place, velocity = vector(*reals("x y z")), vector(*reals("vx vy vz"))
_STATE = vector(*place, *velocity)
_INVARIANTS = vector(
    length(place), place.dot(velocity) / sqrt(mu), 2 / length(place) - velocity.dot(velocity) / mu
)
_any_state = Setting("any state, as vectors").free(*_STATE).free(mu, low=0)


def _gradients(place: ImmutableMatrix, velocity: ImmutableMatrix, mu: Expr) -> ImmutableMatrix:
    a, b, c, d = map(grouped, arcs.invariant_rates(grouped(length(place)), mu))
    rows = [[*a * place, 0, 0, 0], [*b * velocity, *b * place], [*c * place, *d * velocity]]
    return ImmutableMatrix(rows).applyfunc(grouped)


class InvariantGradients(NamedTuple):
    """The derivatives by the state of r, of r·v/√μ and of 1/a."""

    distance: Six
    recession: Six
    inverse_axis: Six


@kernel(
    _any_state, given=(place, velocity, mu), finds=[Derivative(x, y) for x in _INVARIANTS for y in _STATE]
)
def invariant_gradients(place: Vector3, velocity: Vector3, mu: Positive) -> InvariantGradients:
    """`invariant_rates`, written out for the six components of a state."""
    return InvariantGradients(*(_gradients(place, velocity, mu)[row, :].T for row in range(3)))


# To the first order, any coefficient is a linear function of the three invariants.
_offsets, _slopes = vector(*reals("f_0 g_0")), ImmutableMatrix(2, 3, reals("f_1 f_2 f_3 g_1 g_2 g_3"))
_F = _offsets + _slopes * _INVARIANTS


@kernel(
    _any_state.free(*_offsets, *_slopes),
    given=(place, velocity, _F, _slopes, mu),
    finds=[Derivative(x, y) for x in _F[0] * place + _F[1] * velocity for y in _STATE],
)
def half_transition(
    place: Vector3,
    velocity: Vector3,
    values: Annotated[ImmutableMatrix, Shape(2)],
    rates: Annotated[ImmutableMatrix, Shape(2, 3)],
    mu: Positive,
) -> Annotated[ImmutableMatrix, Shape(3, 6)]:
    """The derivatives of f r₀ + g v₀ by r₀ and v₀, from those of f and g by r₀, r₀·v₀/√μ and 1/a.

    With the rates of f and g in their place, it gives the derivatives of the later velocity.
    """
    by_state = (rates * _gradients(place, velocity, mu)).applyfunc(grouped)
    own = (values[0] * eye(3)).row_join(values[1] * eye(3))
    return place * by_state[0, :] + velocity * by_state[1, :] + own


tilt, node, argument = reals("i Omega u")


@kernel(
    Setting("point of an orbit").free(tilt, node, argument),
    given=(tilt, node, argument),
    finds=tuple((turn_axes("z", argument) * turn_axes("x", tilt) * turn_axes("z", node))[0, :]),
)
def direction_in_orbit(inclination: Angle, node: Angle, argument_of_latitude: Angle) -> Vector3:
    """The unit vector from the Sun toward the point at an angle from the ascending node."""
    in_plane = turn_axes("z", -argument_of_latitude)[:, 0]
    return turn_axes("z", -node) * turn_axes("x", -inclination) * in_plane

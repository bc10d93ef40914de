"""States and elements on any conic. The formulas are generated; this module chains them."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import pointwise
from .._arrays.batches import flattened, pieces
from .._arrays.checks import Array
from .._arrays.vectors import stacked
from ..generated import kepler as formulas

GAUSS_K = 0.01720209895
"""Gauss's constant, in au^(3/2) a day."""
SUN_MU = GAUSS_K**2
"""The Sun's attraction, in au³/day²."""


class State(NamedTuple):
    """A position and a velocity, each on the last axis."""

    position: Array
    velocity: Array


class Elements(NamedTuple):
    """Elements that hold for every conic. On an ellipse the time counts from the nearest perihelion."""

    perihelion_distance: Any
    eccentricity: Any
    inclination: Any
    node: Any
    argument_of_perihelion: Any
    time_from_perihelion: Any


class _Conic(NamedTuple):
    invariants: formulas.Invariants[Any]
    passage: formulas.Passage[Any]
    time: Any
    axes: formulas.Axes[Any]


def _conic(r: Array, v: Array, mu: Array) -> _Conic:
    found = formulas.orbit_invariants(r[0], r[1], r[2], v[0], v[1], v[2], mu)
    q, _, anomaly = passage = formulas.perihelion_passage(*found[:4])
    along, across, _, _ = formulas.place_in_plane(anomaly, q, found.inverse_axis)
    axes = formulas.perihelion_axes(along, across, found.distance, *found[3:])
    return _Conic(found, passage, formulas.time_from_perihelion(anomaly, q, found.inverse_axis, mu), axes)


def _place(time: Any, q: Any, inverse_axis: Any, mu: Any, axes: Any, r: Array, v: Array) -> None:
    in_plane = formulas.place_in_plane(formulas.universal_anomaly(time, q, inverse_axis, mu), q, inverse_axis)
    arguments: Any = (*in_plane, mu, *axes)
    formulas.state_on_axes(*arguments, out=(*r, *v))


def _empty_state(shape: tuple[int, ...]) -> tuple[State, Array, Array]:
    r, v = np.empty((*shape, 3)), np.empty((*shape, 3))
    return State(r, v), r.reshape(-1, 3).T, v.reshape(-1, 3).T


@pointwise(r=1, v=1)
def propagate(r: ArrayLike, v: ArrayLike, dt: ArrayLike, mu: ArrayLike = SUN_MU) -> State:
    """The position and velocity a time `dt` later, or earlier, on any conic about a centre of attraction.

    Vectors lie on the last axis, the rest broadcasts, and any consistent units serve. A body that falls
    straight in comes straight out again. NaN comes out for NaN, for r = 0 and for mu ≤ 0.
    """
    shape, given = flattened({"r": r, "v": v}, {"dt": dt, "mu": mu})
    state, *rows = _empty_state(shape)
    for place, motion, interval, attraction, *later in pieces(*given, *rows):
        found, passage, time, axes = _conic(place, motion, attraction)
        _place(time + interval, passage[0], found.inverse_axis, attraction, axes, *later)
    if (still := given[2] == 0).any():
        for row, start in zip(rows, given, strict=False):
            np.copyto(row, start, where=still & np.isfinite(row))
    return state


@pointwise(r=1, v=1)
def propagate_jacobian(r: ArrayLike, v: ArrayLike, dt: ArrayLike, mu: ArrayLike = SUN_MU) -> Array:
    """The 6 × 6 matrices, on the last two axes, of the partial derivatives of `propagate` by r and v.

    Rows are the later x, y, z, vx, vy, vz, and columns the earlier ones.
    """
    shape, given = flattened({"r": r, "v": v}, {"dt": dt, "mu": mu})
    with np.errstate(all="ignore"):
        matrices = [_transition(*piece) for piece in pieces(*given)]
    return np.concatenate([np.empty((0, 6, 6)), *matrices]).reshape(*shape, 6, 6)


def _transition(r: Array, v: Array, dt: Array, mu: Array) -> Array:
    """The chain rule, through the distance, the recession and 1/a of the start."""
    found, (q, _, start), time, _ = _conic(r, v, mu)
    distance, recession, inverse_axis = found[:3]
    arc = np.where(dt == 0, 0 * start, formulas.universal_anomaly(time + dt, q, inverse_axis, mu) - start)
    u = formulas.universal_functions(arc, inverse_axis)
    rates = stacked(formulas.arc_rates(distance, recession, inverse_axis, arc, *u)).reshape(-1, 4, 2)
    # The time, the final distance, U₁ and U₂ by those three, first with the arc fixed, then with the time.
    later = np.zeros((len(dt), 4, 3))
    later[:, 0, :2], later[:, 1, :2], later[:, :, 2] = stacked(u[1:3]), stacked(u[:2]), rates[..., 1]
    later -= rates[:, :, :1] * (later[:, :1] / rates[:, :1, :1])

    arguments = (distance, recession, rates[:, 0, 0], u.u1, u.u2, mu)
    partials = stacked(formulas.lagrange_rates(*arguments)).reshape(-1, 4, 5)
    by_invariants = partials[..., 2:] @ later[:, 1:]
    by_invariants[..., :2] += partials[..., :2]
    a, b, c, d = formulas.invariant_rates(distance, mu)
    gradients = np.array([[a * r, 0 * v], [b * v, b * r], [c * r, d * v]]).reshape(3, 6, -1)
    by_state = (by_invariants @ gradients.transpose(2, 0, 1)).reshape(-1, 2, 2, 6)

    matrices = stacked([r.T, v.T])[:, None] @ by_state
    coefficients = stacked(formulas.lagrange_coefficients(*arguments)).reshape(-1, 2, 1, 2, 1)
    matrices += (coefficients * np.eye(3)[:, None]).reshape(-1, 2, 3, 6)
    return np.asarray(matrices.reshape(-1, 6, 6))


@pointwise(r=1, v=1)
def state_to_elements(r: ArrayLike, v: ArrayLike, mu: ArrayLike = SUN_MU) -> Elements:
    """The osculating elements, referred to the xy plane and the x axis.

    An orbit in that plane has its node at 0. A circle has no perihelion, so rounding chooses one, and the
    argument and the time agree on it.
    """
    shape, (place, motion, attraction) = flattened({"r": r, "v": v}, {"mu": mu})
    _, (q, e, _), time, axes = _conic(place, motion, attraction)
    angles = formulas.angles_from_axes(*formulas.area_constants(*place, *motion), *axes[:3])
    return Elements(*(np.reshape(value, shape)[()] for value in (q, e, *angles, time)))


@pointwise()
def elements_to_state(
    perihelion_distance: ArrayLike,
    eccentricity: ArrayLike,
    inclination: ArrayLike,
    node: ArrayLike,
    argument_of_perihelion: ArrayLike,
    time_from_perihelion: ArrayLike,
    mu: ArrayLike = SUN_MU,
) -> State:
    """The position and velocity on a conic: the inverse of `state_to_elements`. NaN for q ≤ 0 or e < 0."""
    elements = (
        perihelion_distance,
        eccentricity,
        inclination,
        node,
        argument_of_perihelion,
        time_from_perihelion,
    )
    shape, given = flattened({}, dict(zip((*Elements._fields, "mu"), (*elements, mu), strict=True)))
    state, *rows = _empty_state(shape)
    for q, e, tilt, longitude, argument, time, attraction, place, motion in pieces(*given, *rows):
        inverse_axis, parameter = formulas.conic_size(q, e)
        axes = formulas.axes_from_angles(tilt, longitude, argument, parameter)
        _place(time, q, inverse_axis, attraction, axes, place, motion)
    return state

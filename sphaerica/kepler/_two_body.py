"""States and elements on any conic. The formulas are generated; this module chains them."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import pointwise
from .._arrays.batches import flattened, pieces
from .._arrays.checks import Array, Values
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

    perihelion_distance: Values
    eccentricity: Values
    inclination: Values  # from 0 to π
    node: Values  # the longitude of the ascending node, from 0 to 2π
    argument_of_perihelion: Values  # from that node, in the direction of motion, 0 to 2π
    time_from_perihelion: Values  # negative before it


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

    By default the units are au and days, about the Sun. The motion counts from perihelion in the universal
    anomaly, so nothing jumps at the parabola.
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

    Rows are the later x, y, z, vx, vy, vz, and columns the earlier ones. The arguments, their units and the
    cases that give NaN are those of `propagate`. Digits are lost on a hyperbola that is entered from afar.
    """
    shape, given = flattened({"r": r, "v": v}, {"dt": dt, "mu": mu})
    with np.errstate(all="ignore"):
        matrices = [_transition(*piece) for piece in pieces(*given)]
    return np.concatenate([np.empty((0, 6, 6)), *matrices]).reshape(*shape, 6, 6)


def _transition(r: Array, v: Array, dt: Array, mu: Array) -> Array:
    """It depends on the state through the distance, the recession and 1/a of the start."""
    found, (q, _, start), time, _ = _conic(r, v, mu)
    distance, recession, inverse_axis = found[:3]
    arc = np.where(dt == 0, 0 * start, formulas.universal_anomaly(time + dt, q, inverse_axis, mu) - start)
    u = formulas.universal_functions(arc, inverse_axis)
    along = stacked(formulas.arc_rates(distance, recession, inverse_axis, arc, *u)).reshape(-1, 4, 2)
    arguments = (distance, recession, along[:, 0, 0], u.u1, u.u2, mu)
    values = stacked(formulas.lagrange_coefficients(*arguments))
    partials = stacked(formulas.lagrange_rates(*arguments)).reshape(-1, 4, 5)
    rates = partials @ formulas.fixed_time_rates(u.u0, u.u1, u.u2, along)
    halves = (
        formulas.half_transition(r.T, v.T, values[:, k : k + 2], rates[:, k : k + 2], mu) for k in (0, 2)
    )
    return np.concatenate([*halves], axis=1)


@pointwise(r=1, v=1)
def state_to_elements(r: ArrayLike, v: ArrayLike, mu: ArrayLike = SUN_MU) -> Elements:
    """The osculating elements, referred to the xy plane and the x axis.

    `r` and `v` have 3 components on their last axis, by default in au and au/day about the Sun. The angles
    come out in radians, and the distance and the time in those units. NaN comes out for r = 0 and mu ≤ 0.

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
    """The position and velocity on a conic: the inverse of `state_to_elements`.

    The angles are in radians, and refer to the xy plane and the x axis. By default the distance is in au, and
    the time, which is negative before perihelion, in days. The arguments broadcast, and the results have 3
    components on a last axis. NaN comes out for q ≤ 0, e < 0 or mu ≤ 0.
    """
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

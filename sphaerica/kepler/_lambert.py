"""Lambert's problem. The formulas are generated; this module repeats their step until it has converged."""

from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import pointwise
from .._arrays.batches import flattened, pieces
from .._arrays.checks import Array
from ..generated import kepler as formulas
from ._two_body import SUN_MU

_WAYS = ("short", "long", "prograde", "retrograde")
# A step has the fourth order, so one taken from this near leaves only rounding.
_NEAR = 3e-5
_MOST_STEPS = 200


class Transfer(NamedTuple):
    """The velocities at the first place and at the second, each on the last axis."""

    v1: Array
    v2: Array


@pointwise(r1=1, r2=1, takes_nan=False)
def lambert(
    r1: ArrayLike,
    r2: ArrayLike,
    dt: ArrayLike,
    mu: ArrayLike = SUN_MU,
    *,
    way: Literal["short", "long", "prograde", "retrograde"] = "short",
    revolutions: ArrayLike = 0,
    branch: Literal["small", "large"] = "small",
) -> Transfer:
    """The velocities on the conic that is at `r1` now and at `r2` a time `dt` later, or earlier.

    `way` chooses the arc: under half a turn, over it, or anticlockwise or clockwise about the z axis.
    With whole `revolutions` on top there are two ellipses, and `branch` takes that with the smaller or the
    larger axis. Vectors lie on the last axis, and the rest broadcasts. NaN comes out where no one orbit is
    fixed: for dt = 0, equal or exactly opposite places, or too little time for the revolutions.
    """
    if way not in _WAYS:
        raise ValueError(f"the way is one of {', '.join(_WAYS)}, not {way!r}")
    if branch not in ("small", "large"):
        raise ValueError(f"the branch is 'small' or 'large', not {branch!r}")
    counts = np.asarray(revolutions, float)
    if not np.all((counts >= 0) & (counts == np.floor(counts))):
        raise ValueError("the revolutions are a whole number, 0 or more")
    shape, given = flattened({"r1": r1, "r2": r2}, {"dt": dt, "mu": mu, "revolutions": counts})
    found = Transfer(np.empty((*shape, 3)), np.empty((*shape, 3)))
    backward, winding = bool((given[2] < 0).any()), bool(counts.any())
    with np.errstate(all="ignore"):
        for start, end, time, attraction, turns, v1, v2 in pieces(
            *given, *(v.reshape(-1, 3).T for v in found)
        ):
            first, second, chord, reach, *normal = formulas.transfer_triangle(*start, *end)
            if way != "short":
                short = way != "long" and (normal[2] * time >= 0) == (way == "prograde")
                reach = np.where(short, reach, -reach)
            form, scaled = formulas.transfer_shape(first, second, chord, reach, np.abs(time), attraction)
            energy = _direct(form, scaled)
            if winding:
                many = turns > 0
                energy[many] = _winding(form[many], scaled[many], turns[many], branch == "large")
            speeds: Any = formulas.transfer_speeds(energy, form, first, second, chord, attraction)
            if backward:
                speeds = np.sign(time) * speeds
            formulas.transfer_velocity(speeds[0], speeds[1], *start, *normal, out=tuple(v1))
            formulas.transfer_velocity(speeds[2], speeds[3], *end, *normal, out=tuple(v2))
    return found


def _step(energy: Any, form: Any, wanted: Any, turns: Any) -> tuple[Any, Any]:
    """The time at an energy, and the change of energy that leads to the time wanted."""
    time = formulas.transfer_time(energy, form, turns)
    return time, formulas.transfer_step(time, wanted, *formulas.transfer_slopes(energy, form, time))


def _direct(form: Any, wanted: Any) -> Any:
    """Less than a revolution. Two steps settle nearly every case."""
    energy = formulas.transfer_guess(form, wanted)
    for _ in range(2):
        time, change = _step(energy, form, wanted, 0.0)
        energy += change
    late = np.flatnonzero(~(np.abs(time - wanted) < _NEAR * wanted))
    if late.size:
        form, wanted = form[late], wanted[late]
        start = np.where(energy[late] > -1, energy[late], formulas.transfer_guess(form, wanted))
        energy[late] = _bracketed(start, form, wanted, 0.0, -1.0, np.inf)
    return energy


def _bracketed(energy: Any, form: Any, wanted: Any, turns: Any, slow: Any, fast: Any) -> Any:
    """The energy between one that takes too long and one that does not. A step that strays is a bisection."""
    for _ in range(_MOST_STEPS):
        time, change = _step(energy, form, wanted, turns)
        after = energy + change
        # Beside the least time of a winding transfer, a small misfit is not yet a small step.
        settled = ~(np.abs(time - wanted) > _NEAR**2 * wanted)
        if settled.all():
            return np.where(np.abs(change) < _NEAR, after, energy + 0 * time)
        slow, fast = np.where(time > wanted, energy, slow), np.where(time > wanted, fast, energy)
        middle = np.where(np.isinf(fast), 2 * np.abs(slow) + 1, (slow + fast) / 2)
        inside = (after - slow) * (after - fast) < 0
        energy = np.where(settled, energy, np.where(inside, after, middle))
        # Where no double lies between the ends, the time cannot be met more closely.
        wanted = np.where((middle == slow) | (middle == fast), time, wanted)
    return energy


def _winding(form: Any, wanted: Any, turns: Any, large: bool) -> Any:
    """The time has one minimum, at a positive energy, and the root beyond it has the larger axis."""
    low, high = np.zeros_like(form), np.ones_like(form)
    divide = low.copy()
    for _ in range(54):
        time = formulas.transfer_time(divide, form, turns)
        if not (slow := time > wanted).any():
            break
        rising = formulas.transfer_slopes(divide, form, time).first > 0
        low, high = np.where(rising, low, divide), np.where(rising, divide, high)
        divide = np.where(slow, (low + high) / 2, divide)
    end = 1.0 if large else -1.0
    return _bracketed(np.where(slow, np.nan, (divide + end) / 2), form, wanted, turns, end, divide)

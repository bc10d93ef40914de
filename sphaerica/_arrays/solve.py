"""Zeros, minima and fixed points, for arrays of independent problems."""

from collections.abc import Callable
from typing import Any

import numpy as np

_Function = Callable[[Any], Any]
_MOST_STEPS = 100


def zero_between(function: _Function, first: Any, second: Any, tolerance: Any) -> Any:
    """By the Illinois method. NaN where the function has one sign at both ends."""
    old, new = (np.array(end, float) for end in np.broadcast_arrays(first, second))
    at_old, at_new = function(old), function(new)
    bracketed = np.sign(at_old) * at_new <= 0
    for _ in range(_MOST_STEPS):
        going = bracketed & (np.abs(new - old) > tolerance) & (at_new != 0)
        if not np.any(going):
            break
        step = np.where(going, (old - new) * at_new / np.where(going, at_new - at_old, 1.0), 0.0)
        # A step of at least the tolerance crosses a zero that is already found, and so closes the bracket.
        step = np.where(going & (np.abs(step) < tolerance / 2), np.copysign(tolerance / 2, old - new), step)
        at_next = function(new + step)
        crossed = np.sign(at_next) * at_new < 0
        old, at_old = np.where(crossed, new, old), np.where(crossed, at_new, at_old / 2)
        new, at_new = new + step, at_next
    return np.where(bracketed, new, np.nan)


def least_near(function: _Function, start: Any, step: Any, tolerance: float) -> Any:
    """The minimum within about a step of the start, by parabolas through ever closer points."""
    here, step = np.array(start, float), np.asarray(step, float)
    while True:
        before, middle, after = function(np.stack([here - step, here, here + step]))
        bend = np.maximum(before - 2 * middle + after, np.finfo(float).tiny ** 0.5)
        here = here + step * np.clip((before - after) / (2 * bend), -1, 1)
        if np.all(step <= tolerance):
            return here
        step = np.maximum(step / 3, np.minimum(step, tolerance))


def settle(wait: Callable[[Any, Any], Any], start: Any, limit: float, tolerance: float) -> Any:
    """Follow `wait(times, which)`, an estimate of the time left, until it vanishes or leaves ±limit.

    The secant speeds it up, and each problem drops out as it is solved.
    """
    times, which = np.array(start, float), np.arange(len(start))
    last_wait = last_move = None
    for _ in range(_MOST_STEPS):
        if not which.size:
            break
        now = times[which]
        left = wait(now, which)
        slope = 1.0 if last_wait is None else np.clip((last_wait - left) / last_move, 0.4, 2.5)
        times[which] = later = np.clip(now + left / slope, -limit, limit)
        move = later - now
        going = np.flatnonzero(np.abs(move) > tolerance)
        which, last_wait, last_move = which[going], left[going], move[going]
    return times

"""Moving a point onto a set of equations, and telling whether the place where it lands is a general one."""

import math
from collections.abc import Collection, Iterable, Sequence
from itertools import pairwise
from typing import Any

import mpmath
import numpy as np

from .compiled import FAILURES
from .equations import Equation, Point, drawn

DIGITS = 50
_MOST_STEPS = 25


class System:
    """Equations, and the letters that may move to satisfy them."""

    def __init__(self, equations: Sequence[Equation], held: Collection[str] = ()) -> None:
        self.equations = equations
        self.names = list(dict.fromkeys(name for one in equations for name in one.names))
        column = {name: k for k, name in enumerate(self.names)}
        width = len(self.names)
        self._cells = np.array(
            [row * width + column[x] for row, one in enumerate(equations) for x in one.names], int
        )
        # What an equation defines gives way first, so that the other letters stay positive.
        subjects = {one.subject for one in equations}
        self._ease = np.array(
            [0.0 if x in held else 8.0 if x in subjects or "(" in x else 1.0 for x in self.names]
        )

    def linearised(self, point: Point) -> tuple[Any, Any, Any] | None:
        """The residuals, their sizes, and the Jacobian."""
        values, sizes = [], []
        slopes: list[float] = []
        for one in self.equations:
            if (found := one.at(point)) is None:
                return None
            values.append(found[0])
            sizes.append(found[1])
            slopes += found[2]
        jacobian = np.zeros(len(values) * len(self.names))
        jacobian[self._cells] = slopes
        return np.array(values), np.array(sizes), jacobian.reshape(len(values), len(self.names))

    def projected(self, start: Point) -> Point | None:
        """By Levenberg and Marquardt's steps of least length, which bear equations that repeat each other."""
        point, state = dict(start), self.linearised(start)
        x = np.array([start[name] for name in self.names])
        identity, best, stalled = np.eye(len(self.equations)), math.inf, 0
        with np.errstate(all="ignore"):
            for count in range(_MOST_STEPS):
                if state is None:
                    return None
                values, sizes, jacobian = state
                reach = self._ease * (np.abs(x) + 0.2)
                scaled = jacobian * reach
                norms = np.sqrt((scaled * scaled).sum(axis=1)) + 1e-6 * sizes + 1e-300
                if (np.abs(values) <= 2e-13 * sizes + 1e-17 * norms).all():
                    return point
                scaled, distances = scaled / norms[:, None], values / norms
                distance = float(distances @ distances)
                best, stalled = (distance, 0) if distance < 0.6 * best else (best, stalled + 1)
                if stalled > 3 or not distance < 1e300:
                    return point if all(one.holds(point) for one in self.equations) and best < 1e-22 else None
                damping = 0.02 * min(distance, 0.05) + 1e-14
                step = reach * (np.linalg.solve(scaled @ scaled.T + damping * identity, distances) @ scaled)
                # Most letters are positive, so the first steps stop short of changing a sign.
                crossing = (step / x)[self._ease == 1].max(initial=0) if count < 3 else 0
                if crossing > 0.8:
                    step, stalled = step * 0.8 / crossing, 0
                for _ in range(4):
                    point.update(zip(self.names, (x - step).tolist(), strict=True))
                    if (state := self.linearised(point)) is not None:
                        break
                    step = step / 3
                x = x - step
        return None

    def refined(self, point: Point) -> dict[str, Any] | None:
        """The same point to DIGITS digits. The Jacobian in floats gains a dozen digits at each step."""
        state = self.linearised(point)
        if state is None:
            return None
        sizes = state[1] + 1e-3 * np.abs(state[2]).sum(axis=1) + 1e-300
        moving = self._ease > 0
        inverse = (
            np.linalg.pinv(state[2] * moving / sizes[:, None], rcond=1e-10) if self.names else state[2].T
        )
        with mpmath.workdps(DIGITS + 10):
            fine = {name: mpmath.mpf(value) for name, value in point.items()}
            for _ in range(12):
                try:
                    values = np.array(
                        [float(one.precise(*[fine[x] for x in one.names])) for one in self.equations]
                    )
                except FAILURES:
                    return None
                if (np.abs(values) <= sizes * 10.0**-DIGITS).all():
                    return fine
                for name, step in zip(
                    self.names, (moving * (inverse @ (values / sizes))).tolist(), strict=True
                ):
                    fine[name] -= step
        return None


def started(names: Iterable[str], seed: int) -> Point:
    return {name: drawn(name, seed) for name in names}


def made_real(equations: Sequence[Equation], point: Point, seed: int, held: Collection[str] = ()) -> Point:
    """The point, with letters drawn again until the equations have real sides, if that can be had."""
    point = dict(point)
    for attempt in range(1, 30):
        unreal = next((one for one in equations if one.at(point) is None), None)
        if unreal is None:
            break
        for name in unreal.names:
            if name not in held:
                point[name] = 3 * drawn(name, seed + 100 * attempt) ** 2
    return point


def assigned(equations: Iterable[Equation], point: Point, held: Collection[str] = ()) -> Point:
    """With each letter that an equation defines set to its value, once."""
    point, done = dict(point), set(held)
    for one in equations:
        if (name := one.subject) and name not in done and (found := one.at(point)) is not None:
            point[name] -= found[0] / found[2][one.names.index(name)]
            done.add(name)
    return point


def instance(
    equations: Sequence[Equation], start: Point, seed: int, held: Collection[str] = ()
) -> Point | None:
    """A point on the equations, which are best given in the order in which they were written."""
    point = made_real(equations, start, seed, held)
    defined = assigned(equations, point, held)
    system = System(equations, held)
    return (seed % 3 != 2 and system.projected(defined)) or system.projected(point)


def is_general(point: Point, equations: Sequence[Equation], spared: Collection[str] = ()) -> bool:
    """Whether no letter is driven to 0, to 1, to a right angle or onto another, unless an equation says so.

    That is how equations that contradict each other are satisfied: x = a and x = -a by a = 0.
    """
    names = {name for one in equations for name in one.names}
    special = {name for one in equations if len(one.bound) == 1 for name in one.bound}
    names -= set(spared) - special
    odd = {name for name in names - special if _is_special(point[name])}
    ordered = sorted((abs(point[name]), name) for name in names - special - odd)
    twins = {name for (x, a), (y, b) in pairwise(ordered) if y - x < 1e-7 * y for name in (a, b)}
    if twins:
        paired = (one for one in equations if len(one.bound - special) == 2)
        odd |= twins - {name for one in paired for name in one.bound}
    # A special value spreads: where x = 0 and y = ax, y is 0 too.
    while odd and special:
        touched = [one for one in equations if one.bound & special and one.bound & odd]
        special = {name for one in touched for name in one.bound & odd}
        odd -= special
    return not odd


def _is_special(value: float) -> bool:
    size = abs(value)
    return not 2e-5 < size < 1e8 or abs(size - 1) < 1e-6 or abs(math.sin(2 * size)) < 1e-5

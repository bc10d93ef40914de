"""The error of any kernel's code at some points, with mpmath's precision raised until its digits settle."""

import math
import random
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import mpmath
import numpy as np
from sympy import Expr

from ...derivations.language.kernel import Kernel
from ...derivations.proof.verdict import Undecided
from ..immediate import function_of
from .estimate import Array
from .measuring import UNIT, Error, Point, allowance_of, contains, neighbours, points, units_of
from .reference import Reference

_FIRST_DIGITS, _MOST_DIGITS = 50, 800
# An error below this does not count: the result, or a factor of it, is at the edge of underflow.
_TINY = 1e-290


def sample(kernel: Kernel, count: int, seed: int = 1914) -> list[Point]:
    """Half are `points`; the others have sizes spread evenly over 6 or 32 powers of ten, about 1."""
    usual = points(replace(kernel, setting=None), count // 2, seed)
    with suppress(Undecided, KeyError):
        usual = points(kernel, count // 2, seed) if kernel.setting else usual
    found = [*usual, *spread(kernel, count // 4, 3, seed), *spread(kernel, count // 4, 16, seed)]
    chance = random.Random(seed)
    for point in found[::25]:  # where exponentials begin to overflow
        large = chance.choice((1, -1)) * chance.choice((356.0, 711.0, 1421.0, chance.uniform(300, 1500)))
        k = chance.randrange(len(point))
        found += [(*point[:k], large, *point[k + 1 :])] * contains(kernel.arguments[k].domain, large)
    chance.shuffle(found)
    return list(dict.fromkeys(found))


def spread(kernel: Kernel, count: int, decades: float, seed: int = 1914) -> list[Point]:
    chance, found = random.Random(seed + decades), []
    for usual in points(replace(kernel, setting=None), count, seed + 1):
        point = []
        for argument, x in zip(kernel.arguments, usual, strict=True):
            ends = [0.0, *(float(end) for end in argument.domain.limits if end.is_finite)]
            drawn = chance.choice(ends) + chance.choice((1, -1)) * 10 ** chance.uniform(-decades, decades)
            kept = len(usual) > 1 and chance.random() < 0.35
            point.append(next((y for y in (drawn, -drawn) if not kept and contains(argument.domain, y)), x))
        found.append(tuple(point))
    return found


class Gauge:
    """A point counts for a result if that is a real number there, within the range of doubles."""

    def __init__(self, kernel: Kernel, where: Sequence[Point]) -> None:
        self.kernel, self.points = kernel, list(where)
        self._reference, self._results = Reference(by_differences=True), kernel.trace.results
        self._symbols = [argument.symbol for argument in kernel.arguments]
        self._formulas = [result.expression for result in self._results]
        self._settled: dict[Point, tuple[list[Any], list[float]]] = {}

    @property
    def columns(self) -> list[Array]:
        return list(np.array(self.points).T.copy())

    def run(self, formulas: Sequence[Expr]) -> Array:
        """Other forms of the results, as generated code: a row for each point."""
        found = function_of(self.kernel.name, self._symbols, formulas, flat=True)(*self.columns)
        return np.array([np.broadcast_to(column, len(self.points)) for column in found], dtype=float).T

    def keep_within(self, deadline: float) -> None:
        """Drops the points that there is no time to evaluate."""
        for count, point in enumerate(self.points, start=1):
            self._settle(point)
            if time.process_time() > deadline:
                del self.points[count:]

    def exact(self) -> Array:
        return np.array([self._settle(point)[0] for point in self.points], dtype=float)

    def allowances(self) -> Array:
        """One unit of error, for each point and result. It is infinite where the point does not count."""
        return np.array([self._settle(point)[1] for point in self.points])

    def units(self, found: Array) -> Array:
        return np.array(
            [[error.units for error in self._errors(*x)] for x in zip(self.points, found, strict=True)]
        )

    def worst(self, found: Array, *, above: float = 0.0, deadline: float = math.inf) -> Error | None:
        """The largest error, if one is above that many units. Only the suspects are looked at closely."""
        suspects: list[tuple[float, int, Point, Array]] = []
        worst = None
        for point, row in zip(self.points, found, strict=True):
            suspects.append((self._first_look(point, row), len(suspects), point, row))
            if time.process_time() > deadline:
                break
        for first_look, _, point, row in sorted(suspects, key=lambda x: (-x[0], x[1])):
            if first_look <= above or (worst and time.process_time() > deadline):
                break
            errors = [
                error for error in self._errors(point, row) if error.units > above and _counts(error.exact)
            ]
            if errors:
                worst = max(errors, key=lambda error: error.units)
                above = worst.units
        return worst

    def _values(self, point: Point, digits: int) -> list[Any]:
        with mpmath.workdps(digits):
            return self._reference.values(self._formulas, self._given(point))

    def _given(self, point: Point) -> dict[Any, Any]:
        return dict(zip(self._symbols, map(mpmath.mpf, point), strict=True))

    def _first_look(self, point: Point, row: Array) -> float:
        """The relative error, which the condition number can only lower."""
        exact = self._settled[point][0] if point in self._settled else self._values(point, _digits_for(point))
        with mpmath.workdps(30):
            return max(
                units_of(float(x), y, max(abs(float(y)) * UNIT, _TINY), result.domain) if _counts(y) else 0.0
                for x, y, result in zip(row, exact, self._results, strict=True)
            )

    def _errors(self, point: Point, row: Array) -> list[Error]:
        exact, allowances = self._settle(point)
        with mpmath.workdps(30):
            return [
                Error(units_of(float(x), y, allowance, result.domain), result.name, point, float(x), float(y))
                for x, y, allowance, result in zip(row, exact, allowances, self._results, strict=True)
            ]

    def _settle(self, point: Point) -> tuple[list[Any], list[float]]:
        if point not in self._settled:
            digits = _digits_for(point)
            exact = self._values(point, digits)
            while True:
                closer = self._values(point, 2 * digits)
                agree = [
                    mpmath.isnan(y) or abs(x - y) < abs(y) * 1e-24 for x, y in zip(exact, closer, strict=True)
                ]
                if all(agree) or 2 * digits > _MOST_DIGITS:
                    break
                exact, digits = closer, 2 * digits
            with mpmath.workdps(digits if all(agree) else 2 * digits):
                centre, moved = self._reference.around(
                    self._formulas, self._given(point), neighbours(self.kernel, point)
                )
                allowances = [
                    allowance_of(
                        centre[k], [[near[k] for near in pair] for pair in moved], result.domain, _TINY
                    )
                    if _counts(centre[k])
                    else math.inf
                    for k, result in enumerate(self._results)
                ]
            self._settled[point] = centre, allowances
        return self._settled[point]


def _counts(exact: Any) -> bool:
    return math.isfinite(float(exact))


def _digits_for(point: Point) -> int:
    """A small argument may cancel to its third power, and leave no trace at twice too few digits."""
    return _FIRST_DIGITS + int(3 * max((abs(math.log10(abs(x))) for x in point if x), default=0))

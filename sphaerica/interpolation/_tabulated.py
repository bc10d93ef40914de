"""A tabulated function, checked, and the polynomials through neighbouring rows of it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arrays.checks import Array, checked_period, doubles, require_finite, whole_number
from ..generated.interpolation import divided_difference, nested_step

Rows: TypeAlias = NDArray[np.intp]

_USUAL_ORDER = 5


def continuous(values: ArrayLike, period: float | None) -> Array:
    """The values, row by row, with the jumps of an angle that wraps taken out."""
    rows = require_finite(doubles(values), "values")
    if not rows.ndim or len(rows) < 2:
        raise ValueError("a table needs two rows or more")
    if period is None:
        return rows
    # Whole turns are counted, so that no rounding builds up along a long table.
    jumps = np.rint(np.diff(rows, axis=0, prepend=rows[:1]) / checked_period(period))
    return np.asarray(rows - period * jumps.cumsum(axis=0))


def checked_order(order: int | None, rows: int, usual: int = _USUAL_ORDER) -> int:
    if order is None:
        return min(usual, rows - 1)
    if whole_number(order, "the order", 1) >= rows:
        raise ValueError(f"differences of order {order} need {order + 1} rows, and the table has {rows}")
    return order


@dataclass(frozen=True)
class Tabulated:
    """The arguments increase. `values` has a row for each, and runs on through any wrapping."""

    arguments: Array
    values: Array
    order: int
    period: float | None
    signed: bool  # whether wrapped values lie about zero

    @staticmethod
    def of(
        arguments: ArrayLike,
        values: ArrayLike,
        order: int | None,
        period: float | None,
        usual: int = _USUAL_ORDER,
    ) -> "Tabulated":
        t, u = require_finite(doubles(arguments), "arguments"), continuous(values, period)
        if t.shape != u.shape[:1]:
            raise ValueError(f"there are {len(u)} rows of values, but arguments has the shape {t.shape}")
        direction = 1 if t[-1] > t[0] else -1
        if (astray := np.flatnonzero(direction * np.diff(t) <= 0)).size:
            k = astray[0]
            raise ValueError(
                f"the arguments must run one way, but arguments[{k + 1}] = {t[k + 1]} follows {t[k]}"
            )
        signed = bool((doubles(values) < 0).any())
        return Tabulated(t[::direction], u[::direction], checked_order(order, len(t), usual), period, signed)

    def within(self, at: ArrayLike, extrapolate: bool) -> Array:
        where: Array = doubles(at)
        first, last = self.arguments[0], self.arguments[-1]
        slack = 4 * np.spacing(max(abs(first), abs(last)))
        if not extrapolate and (outside := (where < first - slack) | (where > last + slack)).any():
            raise ValueError(
                f"{where[outside][0]} is outside the table, which runs from {first} to {last}; "
                "pass extrapolate=True to go beyond it"
            )
        return where

    def wrapped(self, values: Any) -> Any:
        if self.period is None:
            return values
        start = -self.period / 2 if self.signed else 0.0
        inside = values - self.period * np.floor((values - start) / self.period)
        return np.where(inside >= start + self.period, start, inside)[()]

    def equal_step(self, purpose: str) -> float:
        t = self.arguments
        even, step = np.linspace(t[0], t[-1], len(t), retstep=True)
        if np.abs(t - even).max() > 1e-12 * step + 4 * np.spacing(np.abs(t).max()):
            gaps = np.diff(t)
            raise ValueError(
                f"{purpose} needs equal steps, and these range from {gaps.min()} to {gaps.max()}"
            )
        return float(step)

    def column(self, numbers: Array) -> Array:
        """With axes added, to broadcast against whole rows of values."""
        return numbers.reshape(numbers.shape + (1,) * (self.values.ndim - 1))

    def interval(self, at: Array) -> Rows:
        return np.asarray(
            np.clip(np.searchsorted(self.arguments, at, "right") - 1, 0, len(self.arguments) - 2)
        )

    @cached_property
    def _divided(self) -> list[Array]:
        t, table = self.column(self.arguments), [self.values]
        for k in range(1, self.order + 1):
            table.append(np.asarray(divided_difference(table[-1][:-1], table[-1][1:], t[:-k], t[k:])))
        return table

    def polynomial(self, at: Array, interval: Rows, times: int = 0) -> Any:
        """A derivative of the polynomial through the rows about each interval, taken in from it outwards."""
        last = len(self.arguments) - 1
        # The first row of each order's difference. Where one side runs out of rows, the other gives them.
        firsts = [np.clip(interval - max(k - 1, 0) // 2, 0, last - k) for k in range(self.order + 1)]
        where = self.column(at)
        rates: list[Any] = [self._divided[-1][firsts[-1]], *[0.0] * times]
        for k in reversed(range(self.order)):
            newest = np.where(firsts[k] < firsts[k - 1], firsts[k], firsts[k] + k) if k else firsts[0]
            node, lower = (
                self.column(np.asarray(self.arguments[newest])),
                [self._divided[k][firsts[k]], *rates],
            )
            rates = [nested_step(where, node, rates[m], max(m, 1), lower[m]) for m in range(times + 1)]
        return rates[times]

"""Values, derivatives and crossings between the rows of a table (Rudzki II; Krylov, talk 2).

`values` has a row for each argument, and a row may be a vector. `order` is that of the highest difference
used: 5 if the table allows. `period` is that of values that wrap, such as 360 or 2π; neighbouring rows must
then lie less than half of it apart.
"""

from collections.abc import Callable
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import pointwise, whole
from .._arrays.checks import Array, Values, whole_number
from .._arrays.solve import zero_between
from ..generated import interpolation as _kernels
from ..generated.interpolation import Derivatives
from ._tabulated import Rows, Tabulated, checked_order, continuous

__all__ = [
    "Derivatives",
    "Extrema",
    "derivative",
    "derivatives_at_row",
    "differences",
    "extrema",
    "interpolate",
    "inverse",
]

_HIGHEST_ORDER = 8  # of the named formulas


class _Formula(NamedTuple):
    kernel: Callable[..., Any]
    base: Callable[[Array], Array]  # the row to start from
    # For the difference of an order: how far above that row it begins. Of two, the mean is taken.
    reach: Callable[[int], tuple[int, int]]


_FORMULAS = {
    "newton": _Formula(_kernels.newton_formula, np.floor, lambda k: (0, 0)),
    "gauss_forward": _Formula(_kernels.gauss_forward_formula, np.floor, lambda k: (k // 2, k // 2)),
    "gauss_backward": _Formula(_kernels.gauss_backward_formula, np.ceil, lambda k: ((k + 1) // 2,) * 2),
    "stirling": _Formula(_kernels.stirling_formula, np.rint, lambda k: (k // 2, (k + 1) // 2)),
    "bessel": _Formula(_kernels.bessel_formula, np.floor, lambda k: ((k - 1) // 2, k // 2)),
}


@whole()
def differences(values: ArrayLike, order: int | None = None, *, period: float | None = None) -> list[Array]:
    """The table of differences: item k holds those of order k, and item 0 the values, unwrapped.

    `values` has a row for each argument. `order` is that of the highest difference used, and `period` that of
    values that wrap, such as 2π. See Rudzki, chapter II.
    """
    table = [continuous(values, period)]
    for _ in range(checked_order(order, len(table[0]))):
        table.append(np.diff(table[-1], axis=0))
    return table


@pointwise(arguments=None, values=None)
def interpolate(
    arguments: ArrayLike,
    values: ArrayLike,
    at: ArrayLike,
    *,
    order: int | None = None,
    formula: Literal[
        "divided", "newton", "gauss_forward", "gauss_backward", "stirling", "bessel"
    ] = "divided",
    period: float | None = None,
    extrapolate: bool = False,
) -> Values:
    """The function between its rows. "divided" takes any steps; the other formulas need equal ones.

    Near an end of the table a formula starts from the nearest row that has all its differences.
    `order` is that of the highest difference, and `period` that of values that wrap. A point beyond the table
    raises ValueError, unless `extrapolate` is set.
    """
    if formula == "divided":
        table = Tabulated.of(arguments, values, order, period)
        where = table.within(at, extrapolate)
        divided: Values = table.wrapped(table.polynomial(where, table.interval(where)))
        return divided
    if formula not in _FORMULAS:
        raise ValueError(f"there is no formula {formula!r}; there are divided, {', '.join(_FORMULAS)}")
    table, chosen = Tabulated.of(arguments, values, order, period), _FORMULAS[formula]
    steps = (table.within(at, extrapolate) - table.arguments[0]) / table.equal_step(f"the formula {formula}")
    rows, highest = len(table.arguments), table.order
    if order is None and highest > 1 and sum(_margins(chosen, highest)) >= rows:
        highest -= 1
    above, below = _margins(chosen, highest)
    if above + below >= rows:
        raise ValueError(
            f"the formula {formula} needs {above + below + 1} rows for order {highest}, not {rows}"
        )
    row = np.clip(np.nan_to_num(chosen.base(steps)), above, rows - 1 - below).astype(np.intp)
    result: Values = table.wrapped(
        chosen.kernel(table.column(np.asarray(steps - row)), *_along(table, chosen, row, highest))
    )
    return result


def _margins(formula: _Formula, order: int) -> tuple[int, int]:
    """How many rows a formula needs above its own, and below."""
    return max(formula.reach(order)), order - min(formula.reach(order))


def _along(table: Tabulated, formula: _Formula, row: Rows, order: int) -> list[Any]:
    if order > _HIGHEST_ORDER:
        raise ValueError(f"the formulas for equal steps go to order {_HIGHEST_ORDER}, not {order}")
    found, column = [], table.values
    for k in range(order + 1):
        first, second = formula.reach(k)
        found.append(
            column[row - first] if first == second else (column[row - first] + column[row - second]) / 2
        )
        column = np.diff(column, axis=0)
    return found + [0.0] * (_HIGHEST_ORDER - order)


@pointwise(arguments=None, values=None)
def derivative(
    arguments: ArrayLike,
    values: ArrayLike,
    at: ArrayLike,
    times: int = 1,
    *,
    order: int | None = None,
    period: float | None = None,
    extrapolate: bool = False,
) -> Values:
    """A derivative by the argument, anywhere in a table of any steps.

    `times` is the number of differentiations. The unit is that of the values over that of the arguments. The
    rest is as in `interpolate`.
    """
    table = Tabulated.of(arguments, values, order, period)
    if whole_number(times, "times", 1) > table.order:
        raise ValueError(f"derivative {times} needs differences of that order, and they end at {table.order}")
    where = table.within(at, extrapolate)
    result: Values = table.polynomial(where, table.interval(where), times)
    return result


@whole()
def derivatives_at_row(
    arguments: ArrayLike,
    values: ArrayLike,
    row: int,
    *,
    order: int | None = None,
    period: float | None = None,
) -> "Derivatives[Any]":
    """Five derivatives from the differences in one row of a table of equal steps. NaN above the order.

    The order is the highest that the row has, up to 8.
    """
    table = Tabulated.of(arguments, values, order, period)
    step, last = table.equal_step("a row of differences"), len(table.arguments) - 1
    room = 2 * min(whole_number(row, "the row"), last - row)
    if room < (order or 1):
        raise ValueError(f"row {row} of a table of {last + 1} rows has no difference of order {order or 1}")
    highest = order or min(room, _HIGHEST_ORDER)
    place = row if np.asarray(arguments)[0] == table.arguments[0] else last - row
    _, *in_row = _along(table, _FORMULAS["stirling"], np.asarray(place), highest)
    found = _kernels.derivatives_from_differences(step, *in_row)
    return Derivatives(*(rate if k < highest else rate * np.nan for k, rate in enumerate(found)))


class Extrema(NamedTuple):
    arguments: Array
    values: Array
    is_maximum: Any


@whole()
def extrema(
    arguments: ArrayLike, values: ArrayLike, *, order: int | None = None, period: float | None = None
) -> Extrema:
    """The maxima and minima inside the table, such as a planet's stations. At most one in each step.

    `order` is that of the highest difference used, and `period` that of values that wrap, such as 2π. The
    result has the units of the table, and is empty if the function never turns. See Rudzki, chapter II.
    """
    table = _of_one_function(arguments, values, order, period)
    t, steps = table.arguments, np.arange(len(table.arguments) - 1)
    # Neighbouring polynomials differ a little in slope, so a turn may also fall on the row between them.
    ends, intervals = np.repeat(t, 2)[1:-1], np.repeat(steps, 2)
    slopes = table.polynomial(ends, intervals, 1)
    moving = np.flatnonzero(slopes)
    turns = moving[:-1][np.diff(np.sign(slopes[moving])) != 0]
    where = _crossing(table, ends[turns], ends[turns + 1], intervals[turns], 0.0, 1)
    return Extrema(where, table.wrapped(table.polynomial(where, intervals[turns])), slopes[turns] > 0)


@whole()
def inverse(
    arguments: ArrayLike,
    values: ArrayLike,
    target: float,
    *,
    order: int | None = None,
    period: float | None = None,
) -> Array:
    """Every argument at which the function takes a value, in increasing order. There may be none.

    `order` is that of the highest difference used, and `period` that of values that wrap, such as 2π. Nothing
    is sought outside the table. See Rudzki, chapter II.
    """
    table = _of_one_function(arguments, values, order, period)
    if not np.isfinite(target):
        raise ValueError(f"the target must be one finite number, not {target}")
    # Between a row and a turn the function runs one way, so two crossings in one step are both found.
    turns = np.setdiff1d(extrema(table.arguments, table.values, order=table.order).arguments, table.arguments)
    marks = np.concatenate([table.arguments, turns])
    heights = np.concatenate([table.values, table.polynomial(turns, table.interval(turns))])[
        np.argsort(marks)
    ]
    marks.sort()

    def nearest_target(to: Array) -> Array:
        return (
            np.full_like(to, target) if period is None else target + period * np.rint((to - target) / period)
        )

    wanted = nearest_target((heights[:-1] + heights[1:]) / 2)
    crossed = np.flatnonzero(np.sign(heights[:-1] - wanted) * np.sign(heights[1:] - wanted) < 0)
    low, high = marks[crossed], marks[crossed + 1]
    between = _crossing(table, low, high, table.interval(low), wanted[crossed], 0)
    return np.union1d(between, marks[heights == nearest_target(heights)])


def _of_one_function(
    arguments: ArrayLike, values: ArrayLike, order: int | None, period: float | None
) -> Tabulated:
    table = Tabulated.of(arguments, values, order, period)
    if table.values.ndim != 1:
        raise ValueError(f"values must hold one number in each row, not have the shape {table.values.shape}")
    return table


def _crossing(
    table: Tabulated, low: Array, high: Array, interval: Rows, target: Array | float, times: int
) -> Array:
    """Where a derivative takes a value. If one polynomial does not get there, that is on the next row."""
    tolerance = 2 * np.spacing(np.maximum(np.abs(low), np.abs(high)))
    found = zero_between(lambda at: table.polynomial(at, interval, times) - target, low, high, tolerance)
    return np.where(np.isnan(found), high, found)

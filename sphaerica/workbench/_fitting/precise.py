"""A linear fit whose equations are too nearly dependent to be written in doubles, as a high polynomial's are.

Rounding each power of x apart costs as many digits as the condition number has. So the coefficients are
computed to twice the precision, and turned to a basis that is nearly orthogonal before they are rounded.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import reduce

import numpy as np
from sympy import Expr

from ... import least_squares
from ..._arrays.checks import Array
from ...least_squares._extended import Pair

_HARMLESS = 30.0  # a condition number that costs less than two digits
_HOPELESS = 1e24  # one that leaves twice the precision with eight


def value_of(expression: Expr, in_doubles: Callable[[Expr], Array]) -> Pair:
    """Sums, products and whole powers keep twice the precision. Any other part is taken as it rounds."""
    if expression.is_Add:
        return reduce(_sum, (value_of(term, in_doubles) for term in expression.args))
    if expression.is_Mul:
        return reduce(_product, (value_of(factor, in_doubles) for factor in expression.args))
    if expression.is_Pow and expression.exp.is_Integer and 1 < abs(expression.exp) < 100:
        base = value_of(expression.base if expression.exp > 0 else 1 / expression.base, in_doubles)
        return reduce(_product, [base] * abs(int(expression.exp)))
    value = in_doubles(expression)
    return Pair(value, np.zeros_like(value))


def _sum(x: Pair, y: Pair) -> Pair:
    return x.plus(y.high).plus(y.low)


def _product(x: Pair, y: Pair) -> Pair:
    return x.times(y.high).plus(x.high * y.low)


def is_delicate(fit: least_squares.Fit) -> bool:
    return bool(np.linalg.cond(fit.correlations) > _HARMLESS**2)


def fit_precisely(
    columns: Sequence[Pair], observed: Array, weights: Array | None
) -> least_squares.Fit | None:
    """None if the columns are dependent even in twice the precision, or too large for it."""
    changes, lost = [], 1.0
    scale = np.ones(len(observed)) if weights is None else np.sqrt(weights)
    if np.count_nonzero(scale) < len(columns):
        return None
    while True:
        design = np.column_stack([column.high for column in columns])
        if not np.isfinite(design).all() or not (design * scale[:, None]).any(axis=0).all():
            return None
        triangle = np.asarray(np.linalg.qr(design * scale[:, None], mode="r"))
        lengths = np.linalg.norm(triangle, axis=0)
        if np.linalg.cond(triangle / lengths) < _HARMLESS:
            break
        # What rounding has left of a pivot is noise, and may be 0. The next round finds its true size.
        np.fill_diagonal(
            triangle, np.copysign(np.fmax(abs(triangle.diagonal()), 1e-15 * lengths), triangle.diagonal())
        )
        lost *= np.linalg.cond(triangle / lengths)
        if not lost < _HOPELESS:
            return None
        changes.append(change := np.linalg.inv(triangle))
        columns = [reduce(_sum, (x.times(c) for x, c in zip(columns, row, strict=True))) for row in change.T]
    fit = least_squares.fit(design, observed, weights)
    solution, factor = fit.solution, fit._factor
    for change in reversed(changes):
        solution, factor = change @ solution, change @ factor
    spread = fit.unit_weight_error * factor
    errors = np.hypot.reduce(spread, axis=1, initial=0.0)
    return replace(
        fit, solution=solution, standard_errors=errors, covariance=spread @ spread.T, _factor=factor
    )

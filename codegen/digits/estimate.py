"""The value of each part of a formula in doubles, with an estimate of its rounding error.

The estimate only steers the search for a better form. What is reported is measured against mpmath.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from typing import Any, NamedTuple, TypeAlias

import mpmath
import numpy as np
import sympy
from numpy.typing import NDArray
from sympy import Expr, Symbol
from sympy.codegen.cfunctions import expm1, log1p

from ...derivations.language import functions
from .forms import Clenshaw, Horner, Regime
from .measuring import UNIT
from .reference import Reference

Array: TypeAlias = NDArray[Any]

_LEAST, _FUNCTION_UNITS = 5e-324, 1.5
_erf, _erfc = (np.vectorize(f, otypes=[float]) for f in (math.erf, math.erfc))
# Each function, and its slope from its argument and its value.
_FUNCTIONS: dict[type, tuple[Callable[[Array], Array], Callable[[Array, Array], Any]]] = {
    sympy.sin: (np.sin, lambda x, y: np.cos(x)),
    sympy.cos: (np.cos, lambda x, y: np.sin(x)),
    sympy.tan: (np.tan, lambda x, y: 1 + y * y),
    sympy.cot: (lambda x: 1 / np.tan(x), lambda x, y: 1 + y * y),
    sympy.sec: (lambda x: 1 / np.cos(x), lambda x, y: y * np.tan(x)),
    sympy.csc: (lambda x: 1 / np.sin(x), lambda x, y: y / np.tan(x)),
    sympy.asin: (np.arcsin, lambda x, y: 1 / np.sqrt(1 - x * x + UNIT)),
    sympy.acos: (np.arccos, lambda x, y: 1 / np.sqrt(1 - x * x + UNIT)),
    sympy.atan: (np.arctan, lambda x, y: 1 / (1 + x * x)),
    sympy.sinh: (np.sinh, lambda x, y: np.cosh(x)),
    sympy.cosh: (np.cosh, lambda x, y: np.sinh(x)),
    sympy.tanh: (np.tanh, lambda x, y: 1 / np.cosh(x) ** 2),
    sympy.coth: (lambda x: 1 / np.tanh(x), lambda x, y: 1 / np.sinh(x) ** 2),
    sympy.asinh: (np.arcsinh, lambda x, y: 1 / np.hypot(1, x)),
    sympy.acosh: (np.arccosh, lambda x, y: 1 / np.sqrt(x * x - 1 + UNIT)),
    sympy.atanh: (np.arctanh, lambda x, y: 1 / (1 - x * x)),
    sympy.exp: (np.exp, lambda x, y: y),
    sympy.log: (np.log, lambda x, y: 1 / x),
    expm1: (np.expm1, lambda x, y: np.exp(x)),
    log1p: (np.log1p, lambda x, y: 1 / (1 + x)),
    sympy.erf: (_erf, lambda x, y: 1.13 * np.exp(-x * x)),
    sympy.erfc: (_erfc, lambda x, y: 1.13 * np.exp(-x * x)),
    functions.cbrt: (np.cbrt, lambda x, y: y / (3 * x)),
    functions.full_turn: (lambda x: x % (2 * np.pi), lambda x, y: 1),
    functions.half_turn: (lambda x: np.arctan2(np.sin(x), np.cos(x)), lambda x, y: 1),
}
_RELATIONS = {"<": np.less, "<=": np.less_equal, ">": np.greater, ">=": np.greater_equal}


class Estimate(NamedTuple):
    value: Array
    error: Array
    slopes: Sequence[Any] = ()  # by each operand; none for a part that the search does not enter


def operands_of(part: Expr) -> tuple[Callable[..., Expr], tuple[Expr, ...]]:
    """How to build a part again, and from what, as the generated code sees it."""
    if isinstance(part, sympy.log) and len(part.args) == 1 and part.args[0].as_coeff_Add()[0] == 1:
        return lambda x: log1p(x, evaluate=False), (part.args[0] - 1,)
    if isinstance(part, sympy.Piecewise):
        tests = [test for _, test in part.args]
        values = tuple(value for value, _ in part.args)
        return lambda *x: sympy.Piecewise(*zip(x, tests, strict=True), evaluate=False), values
    return part.func, part.args


class Estimates:
    """At one set of points. Errors of different operations are taken to be independent."""

    def __init__(self, columns: Mapping[Symbol, Array]) -> None:
        self._columns, self._reference = columns, Reference()
        self._zero = np.zeros(len(next(iter(columns.values()))))
        self._known = {symbol: Estimate(column, self._zero) for symbol, column in columns.items()}

    def __call__(self, part: Expr) -> Estimate:
        if part not in self._known:
            with np.errstate(all="ignore"):
                self._known[part] = self._find(part)
        return self._known[part]

    def positive(self, margins: Sequence[Expr]) -> Array:
        return np.asarray(np.all([self._zero == 0, *(self(x).value > 0 for x in margins)], axis=0))

    def _find(self, part: Expr) -> Estimate:
        if part.is_Number or part.is_NumberSymbol:
            number = float(part)
            exact = not math.isfinite(number) or sympy.Rational(number) == part
            return Estimate(self._zero + number, self._zero + (0 if exact else abs(number) * UNIT / 2))
        if isinstance(part, sympy.Piecewise | Regime):
            return self._choice(part)
        if not _is_modelled(part):
            return self._as_a_whole(part)
        operands = [self(x) for x in operands_of(part)[1]]
        value, slopes, own = _operation(part, [x.value for x in operands])
        errors = [np.abs(own) * UNIT + _LEAST]
        for x, slope in zip(operands, slopes, strict=False):
            passed = np.where(x.error > 0, np.abs(slope) * x.error, 0)
            if part.is_Pow and part.exp.is_Rational:  # its slope may overflow where its value does not
                passed = np.where(x.value == 0, passed, np.abs(float(part.exp) * value * (x.error / x.value)))
            # 1/∞ is as good as the number that overflowed would have made it.
            errors.append(np.where(np.isinf(x.value) & np.isfinite(value), 1e-308, passed))
        return Estimate(value, reduce(np.hypot, errors), slopes)

    def _choice(self, part: Expr) -> Estimate:
        if isinstance(part, Regime):
            branches, reached, unknown = part.args[:2], self._zero == 0, self._zero != 0
            for margin in part.args[2:]:
                unknown = unknown | (reached & np.isnan(self(margin).value))
                reached = reached & (self(margin).value > 0)
            tests = [reached, ~unknown]
        else:
            branches, tests = [value for value, _ in part.args], [self._holds(test) for _, test in part.args]
        taken = np.select(tests, range(len(tests)), -1)
        masks = [taken == k for k in range(len(tests))]
        value, error = (np.select(masks, [self(x)[field] for x in branches], np.nan) for field in (0, 1))
        return Estimate(value, error, [] if isinstance(part, Regime) else masks)

    def _holds(self, test: Expr) -> Array:
        if test.is_Relational:
            compare = _RELATIONS.get(test.rel_op, np.equal if test.rel_op == "==" else np.not_equal)
            return np.asarray(compare(self(test.lhs).value, self(test.rhs).value))
        if not test.args:
            return np.full(len(self._zero), bool(test))
        if not isinstance(test, sympy.And | sympy.Or):
            return self._holds(test.to_nnf())
        join = np.all if isinstance(test, sympy.And) else np.any
        return np.asarray(join([self._holds(one) for one in test.args], axis=0))

    def _as_a_whole(self, part: Expr) -> Estimate:
        """A special function, an iteration or a table, which is taken to keep its digits."""
        with mpmath.workdps(25):
            rows = zip(*(map(mpmath.mpf, column) for column in self._columns.values()), strict=True)
            points = (dict(zip(self._columns, row, strict=True)) for row in rows)
            value = np.array([float(self._reference.values([part], point)[0]) for point in points])
        return Estimate(value, np.abs(value) * 2 * UNIT)


def _is_modelled(part: Expr) -> bool:
    kinds = (sympy.Add, sympy.Mul, sympy.Pow, sympy.atan2, sympy.Abs, sympy.sign, sympy.Max, sympy.Min)
    ours = (functions.grouped, functions.provided, functions.hypot, Horner, Clenshaw)
    return isinstance(part, kinds + ours) or (type(part) in _FUNCTIONS and len(part.args) == 1)


def _operation(part: Expr, x: list[Array]) -> tuple[Array, list[Any], Any]:
    """The value, its slopes, and the size of the operation's own error, over the unit of rounding."""
    match part:
        case sympy.Add():
            value = reduce(np.add, x)
            partial = reduce(np.maximum, map(np.abs, x)) * math.sqrt(len(x) - 2) * 0.7
            return value, [1] * len(x), np.hypot(value, partial)
        case sympy.Mul():
            slopes = [reduce(np.multiply, x[:k] + x[k + 1 :]) for k in range(len(x))]
            exact = part.args[0].is_Rational and abs(part.args[0].p * part.args[0].q).bit_count() == 1
            return slopes[0] * x[0], slopes, slopes[0] * x[0] * math.sqrt(len(x) - 1 - exact)
        case sympy.Pow():
            return _power(part.exp, *x)
        case sympy.atan2():
            value, length = np.arctan2(*x), np.hypot(*x)
            return value, [x[1] / length / length, x[0] / length / length], value * _FUNCTION_UNITS
        case functions.hypot():
            return (value := np.hypot(*x)), [x[0] / value, x[1] / value], value
        case sympy.Max() | sympy.Min():
            value = reduce(np.maximum if isinstance(part, sympy.Max) else np.minimum, x)
            return value, [value == one for one in x], 0
        case sympy.sign():
            return np.sign(x[0]), [], 0
        case sympy.Abs():
            return np.abs(x[0]), [1], 0
        case functions.grouped() | functions.provided():
            return x[0], [1], 0
        case Horner() | Clenshaw():
            return _polynomial(part, x[0])
    function, slope = _FUNCTIONS[log1p if operands_of(part)[1] != part.args else type(part)]
    return (value := function(x[0])), [slope(x[0], value)], value * _FUNCTION_UNITS


def _power(exponent: Expr, x: Array, y: Array) -> tuple[Array, list[Any], Any]:
    if not exponent.is_Rational:
        return (value := x**y), [y * value / x, value * np.log(x)], value * _FUNCTION_UNITS
    value = np.sign(x) ** (exponent.p % 2) * np.abs(x) ** y if exponent.q % 2 else x**y
    # At zero a root's slope is infinite, and a square's hides that its operand has lost everything.
    slope = np.where(x == 0, float(exponent != 0) * (1.0 if exponent > 1 else np.inf), y * (value / x))
    return value, [slope], value * (0 if exponent == -1 else 1)


def _polynomial(part: Expr, x: Array) -> tuple[Array, list[Any], Any]:
    c = np.array(part.args[1:], dtype=float)
    if isinstance(part, Horner):
        series = np.polynomial.Polynomial(c)
        return series(x), [series.deriv()(x)], np.polynomial.Polynomial(np.abs(c))(np.abs(x)) * 1.2
    chebyshev = np.polynomial.Chebyshev(c)
    reach = np.minimum(1, len(c) * np.abs(x)) if not c[::2].any() else 1
    growth = np.polynomial.Chebyshev(np.abs(c))(np.maximum(1, np.abs(x)))
    return chebyshev(x), [chebyshev.deriv()(x)], growth * reach * math.sqrt(len(c)) / 2

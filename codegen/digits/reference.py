"""A kernel's expressions in mpmath, as they stand: the yardstick for generated code, which it never sees."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any

import mpmath
import sympy
from sympy import Expr, Symbol
from sympy.codegen import cfunctions

from ...derivations.language import functions
from ...derivations.language.derivatives import Partial, Rate
from ...derivations.language.functions import Opaque
from ...derivations.language.kernel import Kernel
from ...derivations.language.tables import TableSum
from ...derivations.language.walking import parts_of
from ..errors import GenerationError

NAN = mpmath.nan
_MOST_PARTS_WRITTEN_OUT = 60


def _half_turn(x: Any) -> Any:
    return x if abs(x) <= mpmath.pi else mpmath.atan2(mpmath.sin(x), mpmath.cos(x))


_FUNCTIONS: dict[type, Callable[..., Any]] = {
    sympy.Add: lambda *terms: mpmath.fsum(terms),
    sympy.Mul: lambda *factors: mpmath.fprod(factors),
    sympy.Abs: abs,
    sympy.Max: max,
    sympy.Min: min,
    sympy.Mod: lambda x, y: x % y,
    sympy.ceiling: mpmath.ceil,
    functions.cbrt: lambda x: mpmath.sign(x) * mpmath.cbrt(abs(x)),
    functions.full_turn: lambda x: _half_turn(x) % (2 * mpmath.pi),
    functions.half_turn: _half_turn,
    sympy.elliptic_k: mpmath.ellipk,
    sympy.elliptic_f: mpmath.ellipf,
    sympy.elliptic_e: mpmath.ellipe,
    sympy.elliptic_pi: mpmath.ellippi,
    sympy.chebyshevt: mpmath.chebyt,
    sympy.chebyshevu: mpmath.chebyu,
    sympy.laguerre: lambda n, x: mpmath.laguerre(n, 0, x),
    sympy.assoc_legendre: lambda n, m, x: mpmath.legenp(n, m, x),
    sympy.Heaviside: lambda x, at_zero: mpmath.mpf(x > 0) if x else at_zero,
    sympy.UnevaluatedExpr: lambda x: x,
    cfunctions.log2: lambda x: mpmath.log(x, 2),
    cfunctions.exp2: lambda x: 2**x,
    cfunctions.Cbrt: lambda x: mpmath.sign(x) * mpmath.cbrt(abs(x)),
}
_CIRCULAR = (sympy.sin, sympy.cos, sympy.tan, sympy.cot, sympy.sec, sympy.csc, sympy.Mod, functions.Wrapped)


class NoReference(GenerationError):
    """A formula holds a function that cannot be evaluated in mpmath."""


@lru_cache(maxsize=16)
def _is_large(kernel: Kernel) -> bool:
    return len(parts_of(*(result.expression for result in kernel.trace.results))) > _MOST_PARTS_WRITTEN_OUT


class Reference:
    """Evaluates at mpmath's current precision. What is not a real number is NaN."""

    def __init__(self, *, by_differences: bool = False) -> None:
        """`by_differences` spares a large kernel's derivatives being written out."""
        self._by_differences = by_differences
        self._rewritten: dict[Expr, Expr] = {}
        self._symbols: dict[Expr, frozenset[Symbol]] = {}
        self._calls: dict[tuple[Any, ...], list[Any]] = {}

    def values(self, expressions: list[Expr], symbols: Mapping[Symbol, Any]) -> list[Any]:
        known = dict(symbols)
        return [self._value(expression, known) for expression in expressions]

    def around(
        self, expressions: list[Expr], symbols: Mapping[Symbol, Any], moves: Mapping[Symbol, Sequence[Any]]
    ) -> tuple[list[Any], list[list[list[Any]]]]:
        """The values at a point, and with each symbol in turn at each of its other values."""
        known = dict(symbols)
        centre, moved = [self._value(expression, known) for expression in expressions], []
        parts = [(part, value, self._symbols_in(part)) for part, value in known.items()]
        for symbol, others in moves.items():
            unmoved = {part: value for part, value, inside in parts if symbol not in inside}
            moved.append([self.values(expressions, unmoved | {symbol: other}) for other in others])
        return centre, moved

    def _symbols_in(self, expression: Expr) -> frozenset[Symbol]:
        if expression not in self._symbols:
            own = frozenset([expression] if expression.is_Symbol else [])
            self._symbols[expression] = own.union(*map(self._symbols_in, expression.args))
        return self._symbols[expression]

    def _value(self, expression: Expr, known: dict[Expr, Any]) -> Any:
        if (value := known.get(expression)) is None:
            try:
                value = self._evaluate(expression, known)
            except (ArithmeticError, ValueError, mpmath.libmp.NoConvergence):  # a pole, or no root
                value = NAN
            known[expression] = value = value if isinstance(value, mpmath.mpf) else NAN
        return value

    def _evaluate(self, expression: Expr, known: dict[Expr, Any]) -> Any:
        if expression.is_Rational:
            return mpmath.mpf(expression.p) / expression.q
        if not expression.args:
            if not expression.is_number:
                raise NoReference(f"the digits of a formula that holds {expression} cannot be measured")
            return expression._to_mpmath(mpmath.mp.prec) if expression.is_finite else NAN
        if isinstance(expression, sympy.Piecewise):
            chosen = (value for value, test in expression.args if self._holds(test, known))
            return self._value(next(chosen, sympy.nan), known)
        if isinstance(expression, functions.Root):
            return self._root(expression, known)
        if isinstance(expression, functions.provided):
            value, margin, strict = expression.args
            gap = self._value(margin, known)
            return self._value(value, known) if gap > 0 or (gap == 0 and not strict) else NAN
        if isinstance(expression, sympy.Sum):
            return self._series(expression.function, expression.limits, known)
        if isinstance(expression, TableSum):
            return self._sum(expression, known)
        if isinstance(expression, Rate) and self._by_differences and _is_large(expression.partial.kernel):
            return self._rate(expression.partial, [self._value(x, known) for x in expression.args[1:]])
        if isinstance(expression, functions.Shorthand):
            return self._value(self._once(expression, expression.meaning), known)
        parts = [self._value(part, known) for part in expression.args]
        if any(map(mpmath.isnan, parts)):
            return NAN
        if isinstance(expression, (*_CIRCULAR, sympy.Pow)) and abs(parts[expression.is_Pow]) > 2**1024:
            return NAN  # an angle or an exponent beyond any double, which mpmath may spend hours on
        if expression.is_Pow:
            odd_root = expression.exp.is_Rational and expression.exp.q % 2 and expression.exp.q > 1
            return (
                mpmath.sign(parts[0]) ** expression.exp.p * abs(parts[0]) ** parts[1]
                if odd_root
                else parts[0] ** parts[1]
            )
        kind = type(expression)
        if kind is sympy.exp and parts[0] < -1e6:
            return mpmath.mpf(0)
        if kind in (sympy.exp, sympy.sinh, sympy.cosh) and abs(parts[0]) > 1e6:
            return NAN  # far beyond any double, and slow
        if not (function := _FUNCTIONS.get(kind) or getattr(mpmath, kind.__name__, None)):
            raise NoReference(f"the digits of {kind.__name__} cannot be measured, since mpmath lacks it")
        return function(*parts)

    def _series(self, term: Expr, limits: Sequence[Any], known: dict[Expr, Any]) -> Any:
        if not limits:
            return self._value(term, known)
        (index, first, last), symbols = limits[-1], {x: value for x, value in known.items() if x.is_Symbol}
        count = range(int(self._value(first, known)), int(self._value(last, known)) + 1)
        return mpmath.fsum(self._series(term, limits[:-1], symbols | {index: mpmath.mpf(k)}) for k in count)

    def _sum(self, total: TableSum, known: dict[Expr, Any]) -> Any:
        columns = set(total.columns)
        fixed = [x for x in parts_of(total.term) if isinstance(x, Expr) and not self._symbols_in(x) & columns]
        shared = {part: self._value(part, known) for part in fixed if not isinstance(part, Opaque)}
        rows = (zip(total.columns, (self._value(x, known) for x in row), strict=True) for row in total.rows)
        return mpmath.fsum(self._value(total.term, shared | dict(row)) for row in rows)

    def _rate(self, partial: Partial, point: list[Any]) -> Any:
        """A central difference, at twice the precision, whose error is about the last digit."""
        kernel, result, by = partial
        if not by:
            key = (kernel, mpmath.mp.prec, *point)
            if key not in self._calls:
                if len(self._calls) > 500:
                    self._calls.clear()
                given = {argument.symbol: x for argument, x in zip(kernel.arguments, point, strict=True)}
                self._calls[key] = self.values([x.expression for x in kernel.trace.results], given)
            return self._calls[key][result]
        k, lower = by[-1], partial._replace(by=by[:-1])
        step = mpmath.ldexp(abs(point[k]) or 1, -mpmath.mp.prec // 2)
        with mpmath.workprec(2 * mpmath.mp.prec):
            ahead, behind = (
                self._rate(lower, [*point[:k], point[k] + x, *point[k + 1 :]]) for x in (step, -step)
            )
            return (ahead - behind) / (2 * step)

    def _once(self, key: Expr, make: Callable[[], Expr]) -> Expr:
        if key not in self._rewritten:
            self._rewritten[key] = make()
        return self._rewritten[key]

    def _holds(self, test: Expr, known: dict[Expr, Any]) -> bool:
        if test.is_Relational:
            gap = self._value(test.lhs, known) - self._value(test.rhs, known)
            side = ">" if gap > 0 else "<" if gap < 0 else "=" if gap == 0 else "?"
            return side in {"!=": "<>?"}.get(test.rel_op, test.rel_op)
        return bool(test.func(*(self._holds(part, known) for part in test.args)) if test.args else test)

    def _root(self, root: functions.Root, known: dict[Expr, Any]) -> Any:
        """Newton's method to convergence, halving the bracket where a step leaves it."""
        slope = self._once(root, lambda: root.residual.diff(root.unknown))
        symbols = {symbol: value for symbol, value in known.items() if symbol.is_Symbol}
        x, low, high = self._value(root.start, known), -mpmath.inf, mpmath.inf
        x = x if mpmath.isfinite(x) else mpmath.mpf(0)
        for _ in range(500):
            residual, rate = self.values([root.residual, slope], {**symbols, root.unknown: x})
            if not residual or mpmath.isnan(residual):
                return x + residual
            low, high = (x, high) if residual < 0 else (low, x)
            after = x - residual / rate if rate else x - mpmath.sign(residual)
            # The error after a step is about the square of that step.
            if abs(after - x) <= abs(x) * mpmath.sqrt(mpmath.eps):
                return after
            x = after if low < after < high else (low + high) / 2
        raise ArithmeticError(f"the reference did not converge on {root}")

"""Definite integrals. SymPy's antiderivative counts only if it is smooth and its derivative is proved."""

from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import TypeAlias

import sympy
from sympy import Expr, Symbol

from ..language.functions import Shorthand, provided
from ..language.setting import Setting
from . import gaussian
from .balls import positive_between
from .summation import IsZero
from .verdict import Undecided

IsPositive: TypeAlias = Callable[[Expr], bool]

_ENTIRE = (sympy.Add, sympy.Mul, sympy.sin, sympy.cos, sympy.exp, sympy.sinh, sympy.cosh)


def definite(setting: Setting, is_zero: IsZero, integrand: Expr, x: Symbol, ends: Sequence[Expr]) -> Expr:
    if gaussian.is_gaussian(integrand, x):
        return gaussian.integral(integrand, x, ends[0], ends[1], lambda y: is_zero(setting.covering(y), y))
    closed, inside = partial(_positive_throughout, x, ends), partial(_positive_inside, setting, x, ends)
    finite = not any(end.has(sympy.oo, -sympy.oo) for end in ends)
    proper = finite and _is_smooth(integrand, x, closed)
    # With no assumptions to lean on, SymPy's antiderivatives of roots are piecewise and complex.
    signed = {} if proper and is_entire(integrand, x) else _positive_symbols(setting, integrand, *ends)
    plain = {stand_in: symbol for symbol, stand_in in signed.items()}
    if proper or _is_smooth(integrand, x, inside):
        antiderivative = _antiderivative(integrand.xreplace(signed), x).xreplace(plain)
        proper = proper and _is_smooth(antiderivative, x, closed)
        if proper or _is_smooth(antiderivative, x, inside):
            error = antiderivative.diff(x) - integrand
            narrowed = Setting().free(*(symbol for symbol in signed), low=0)
            if not is_zero(narrowed.covering(error), error):
                raise Undecided("the antiderivative was not proved")
            if proper:
                return antiderivative.xreplace({x: ends[1]}) - antiderivative.xreplace({x: ends[0]})
            return _between_limits(
                antiderivative.xreplace(signed), x, [e.xreplace(signed) for e in ends]
            ).xreplace(plain)
    raise Undecided("no antiderivative was found that is known to be continuous between the limits")


@lru_cache(maxsize=256)
def _antiderivative(integrand: Expr, variable: Symbol) -> Expr:
    return sympy.integrate(sympy.expand(integrand), variable, conds="none")


def _positive_symbols(setting: Setting, *expressions: Expr) -> dict[Symbol, Symbol]:
    named = sorted(set().union(*(x.free_symbols for x in expressions)) & setting.ranges.keys(), key=str)
    return {
        x: Symbol(f"_{x}", positive=True) for x in named if setting.ranges[x].low >= 0 and not x.is_integer
    }


def _spanning(low: Expr, high: Expr) -> Expr:
    """An expression in a new symbol that takes every value strictly between two ends."""
    w = sympy.Dummy(positive=True)
    if low.is_infinite and high.is_infinite:
        return sympy.Dummy(real=True)
    if low.is_infinite or high.is_infinite:
        finite, far = (high, low) if low.is_infinite else (low, high)
        return finite + sympy.sign(far) * w
    return (low + high * w) / (1 + w)


def _positive_throughout(x: Symbol, ends: Sequence[Expr], expression: Expr) -> bool:
    return bool(expression.is_positive) or (
        expression.free_symbols == {x} and positive_between(expression, x, *ends)
    )


def _positive_inside(setting: Setting, x: Symbol, ends: Sequence[Expr], expression: Expr) -> bool:
    expression = expression.xreplace({x: _spanning(*ends)})
    ranged = (setting.ranges[symbol] for symbol in expression.free_symbols & setting.ranges.keys())
    expression = expression.xreplace({p.symbol: _spanning(p.low, p.high) for p in ranged})
    return bool(expression.is_positive or sympy.factor(expression).is_positive)


def _between_limits(antiderivative: Expr, x: Symbol, ends: Sequence[Expr]) -> Expr:
    """An improper integral. The limits at the ends are SymPy's, by Gruntz's algorithm."""
    values = []
    for end, other in (ends, ends[::-1]):
        w = sympy.Dummy(positive=True)
        inward = sympy.sign(other) if other.is_infinite else other - end
        try:
            value = sympy.limit(
                antiderivative.xreplace({x: sympy.sign(end) / w if end.is_infinite else end + inward * w}),
                w,
                0,
                "+",
            )
        except (NotImplementedError, ValueError, TypeError):
            value = sympy.nan
        if value.has(sympy.oo, -sympy.oo, sympy.zoo, sympy.nan, sympy.I, sympy.Limit, sympy.AccumBounds):
            raise Undecided("the integral was not shown to converge")
        values.append(value)
    return values[1] - values[0]


def _is_smooth(expression: Expr, x: Symbol, is_positive: IsPositive) -> bool:
    """Whether it has no pole, jump or branch wherever `is_positive` speaks of."""
    if is_entire(expression, x):
        return True
    if expression.is_Pow and expression.exp.is_Rational:
        inner, whole = expression.base, expression.exp.is_Integer
        edge = sympy.S.One if whole and expression.exp > 0 else inner**2 if whole else inner
    elif (
        isinstance(expression, sympy.log | sympy.tan | sympy.asin | sympy.acos) and len(expression.args) == 1
    ):
        inner = expression.args[0]
        edge = {sympy.log: inner, sympy.tan: sympy.cos(inner) ** 2}.get(type(expression), 1 - inner**2)
    else:
        harmless = isinstance(expression, (*_ENTIRE, sympy.atan, sympy.asinh))
        return harmless and all(_is_smooth(part, x, is_positive) for part in expression.args)
    return _is_smooth(inner, x, is_positive) and is_positive(edge)


def is_entire(expression: Expr, variable: Symbol) -> bool:
    """Whether the expression has no pole, jump or branch anywhere on the line of the variable."""
    if expression == variable or not expression.has(variable):
        return True
    if isinstance(expression, Shorthand) and not isinstance(expression, provided):
        return is_entire(expression.meaning(), variable)
    if expression.is_Pow:
        return bool(expression.exp.is_Integer and expression.exp > 0) and is_entire(expression.base, variable)
    return isinstance(expression, _ENTIRE) and all(is_entire(part, variable) for part in expression.args)

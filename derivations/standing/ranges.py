"""The range of a parameter: its ends, a plain value within it, and what a quantity tends to at an end."""

from contextlib import suppress
from fractions import Fraction
from functools import lru_cache

import sympy
from sympy import Expr, Symbol, oo, pi

from ..language.setting import Parameter, Setting
from ..language.walking import substituted, symbols_of
from .spans import end


def ends_of(parameter: Parameter) -> tuple[Expr, Expr]:
    """Its range, within what SymPy assumes of its symbol."""
    x, low, high = parameter.symbol, parameter.low, parameter.high
    return sympy.Max(low, 0) if x.is_nonnegative else low, sympy.Min(high, 0) if x.is_nonpositive else high


def gaps_of(parameter: Parameter) -> list[Expr]:
    low, high = ends_of(parameter)
    return [gap for gap in (parameter.symbol - low, high - parameter.symbol) if gap is not oo]


def plainest(parameter: Parameter) -> Expr:
    low, high = ends_of(parameter)
    inside = (sympy.Integer(x) for x in (0, 1, -1) if low < x < high)
    return next(inside, low + 1 if high is oo else high - 1 if low is -oo else (low + high) / 2)


def simple(bound: Fraction) -> Expr | None:
    for unit in (sympy.S.One, pi):
        if (multiple := bound / Fraction(end(unit))).denominator <= 10**15:
            return sympy.Rational(multiple) * unit
    return None


def limit_at(quantity: Expr, setting: Setting, symbol: Symbol, towards: Expr) -> Expr | None:
    """At an end of one parameter's range. SymPy is told the ranges of the others by a change of letters."""
    if towards.is_finite:
        return substituted(quantity, {symbol: towards})
    letters = {}
    for other in symbols_of(quantity) - {symbol}:
        low, high = ends_of(setting.ranges[other])
        u = Symbol(f"above {other}", positive=True)
        if low.is_finite or high.is_finite:
            letters[other] = low + u if high is oo else high - u if low is -oo else (low + high * u) / (1 + u)
    return _infinite_limit(quantity.xreplace(letters), symbol, towards)


@lru_cache(maxsize=64)
def _infinite_limit(quantity: Expr, symbol: Symbol, towards: Expr) -> Expr | None:
    with suppress(NotImplementedError, ValueError, TypeError):
        if (limit := sympy.limit(quantity, symbol, towards)) in (oo, -oo):
            return limit
    return None

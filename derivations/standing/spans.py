"""The least and the greatest value that an expression can have, read from its form alone."""

import math
from collections.abc import Mapping
from fractions import Fraction
from functools import cache
from typing import TypeAlias

import sympy
from sympy import Expr, Symbol

from ..language import functions

End: TypeAlias = Fraction | float  # a float only where it is infinite
Span: TypeAlias = tuple[End, End]

# One value for π throughout, so that its multiples compare exactly. It moves an edge by less than 1e-50.
PI = Fraction(str(sympy.pi.evalf(55)))
ANY: Span = (-math.inf, math.inf)
_ZERO, _ONE = Fraction(0), Fraction(1)
# The range of an odd function that keeps the sign of its argument.
_ODD: dict[type, End] = {
    sympy.asin: PI / 2,
    sympy.atan: PI / 2,
    **dict.fromkeys((sympy.tanh, sympy.erf, sympy.sign), _ONE),
    **dict.fromkeys((sympy.sinh, sympy.asinh, sympy.atanh, sympy.erfinv, functions.cbrt), math.inf),
}
_FIXED: dict[type, Span] = {
    sympy.acosh: (_ZERO, math.inf),
    sympy.cosh: (_ONE, math.inf),
    sympy.erfc: (_ZERO, Fraction(2)),
    sympy.frac: (_ZERO, _ONE),
    functions.hypot: (_ZERO, math.inf),
    functions.full_turn: (_ZERO, 2 * PI),
    functions.half_turn: (-PI, PI),
}


@cache
def end(number: Expr) -> End:
    if not number.is_finite:
        return float(number)
    if (multiple := number / sympy.pi).is_Rational:
        return Fraction(multiple.p, multiple.q) * PI
    return Fraction(number.p, number.q) if number.is_Rational else Fraction(str(number.evalf(55)))


def within(inner: Span, outer: Span) -> bool:
    return outer[0] <= inner[0] and inner[1] <= outer[1]


class Spans:
    """Interval arithmetic in fractions. A span holds every real value, and may hold more."""

    def __init__(self, ranges: Mapping[Expr, Span], definitions: Mapping[Symbol, Expr]) -> None:
        self._known: dict[Expr, Span] = dict(ranges)
        self._definitions = definitions

    def __call__(self, expression: Expr) -> Span:
        span: Span | None = self._known.get(expression)
        if span is None:
            span = self._known[expression] = self._find(expression)
        return span

    def _find(self, expression: Expr) -> Span:
        if expression.is_Number or expression.is_NumberSymbol:
            return (end(expression), end(expression)) if expression.is_finite else ANY
        if expression.is_Symbol:
            return self(self._definitions[expression]) if expression in self._definitions else ANY
        if isinstance(expression, sympy.Piecewise):
            branches = [self(value) for value, _ in expression.args if value is not sympy.nan] or [ANY]
            return min(low for low, _ in branches), max(high for _, high in branches)
        if isinstance(expression, functions.Shorthand) and type(expression) not in _FIXED:
            return self(expression.meaning())
        if expression.is_Add:
            lows, highs = zip(*map(self, expression.args), strict=True)
            return sum(lows), sum(highs)
        if expression.is_Mul:
            span: Span = (_ONE, _ONE)
            for factor in map(self, expression.args):
                corners = [x * y if x and y else _ZERO for x in span for y in factor]
                span = min(corners), max(corners)
            return span
        if expression.is_Pow:
            return _power(self(expression.base), expression.exp)
        if isinstance(expression, sympy.Max | sympy.Min):
            choose = max if isinstance(expression, sympy.Max) else min
            lows, highs = zip(*map(self, expression.args), strict=True)
            return choose(lows), choose(highs)
        return self._function(expression) if expression.is_Function and expression.args else ANY

    def _function(self, call: Expr) -> Span:
        if type(call) in _FIXED:
            return _FIXED[type(call)]
        x = low, high = self(call.args[0])
        if type(call) in _ODD:
            return _signed(x, _ODD[type(call)])
        match call:
            case sympy.sin():
                return _signed(x, _ONE) if within(x, (-PI, PI)) else (-_ONE, _ONE)
            case sympy.cos():
                return _ZERO if within(x, (-PI / 2, PI / 2)) else -_ONE, _ONE
            case sympy.tan() if within(x, (-PI / 2, PI / 2)):
                return _signed(x, _ONE if within(x, (-PI / 4, PI / 4)) else math.inf)
            case sympy.acos():
                return _ZERO, PI / 2 if low >= 0 else PI
            case sympy.atan2():
                forward = self(call.args[1])[0] >= 0
                # Half a turn is +π, also as the limit of an ordinate that is negative.
                return _signed(x, PI / 2 if forward else PI)
            case sympy.exp():
                return _ONE if low >= 0 else _ZERO, _ONE if high <= 0 else math.inf
            case sympy.log() if len(call.args) == 1:
                return _signed((low - 1, high - 1), math.inf)
            case sympy.Abs():
                return max(low, -high, _ZERO), max(-low, high)
            case sympy.Mod() if self(call.args[1])[0] >= 0:
                return _ZERO, self(call.args[1])[1]
        return ANY


def _signed(argument: Span, size: End) -> Span:
    return _ZERO if argument[0] >= 0 else -size, _ZERO if argument[1] <= 0 else size


def _power(base: Span, exponent: Expr) -> Span:
    low, high = base
    if not exponent.is_Rational:
        return (_ZERO, math.inf) if low >= 0 else ANY
    if exponent < 0:
        low, high = _power(base, -exponent)
        if low < 0 < high or low == high == 0:
            return ANY
        return _inverse(high, -math.inf), _inverse(low, math.inf)
    if exponent.q % 2 == 0:
        low, high = max(low, _ZERO), max(high, _ZERO)
    elif exponent.p % 2 == 0:
        low, high = max(low, -high, _ZERO), max(-low, high)
    if exponent.is_Integer and exponent <= 16:
        return low**exponent.p, high**exponent.p
    size = _ONE if within((low, high), (-_ONE, _ONE)) else math.inf
    return (_ONE, math.inf) if low >= 1 else _signed((low, high), size)


def _inverse(x: End, at_zero: float) -> End:
    return at_zero if not x else _ZERO if isinstance(x, float) else 1 / x

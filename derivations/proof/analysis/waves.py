"""A polynomial in x, exponentials, sines and cosines, as a sum of damped waves."""

from typing import NamedTuple

import sympy
from sympy import Expr, I, S, Symbol

_MOST_TERMS, _HIGHEST_POWER = 400, 40


class Wave(NamedTuple):
    """x^power · exp(rate·x) · (cosine · cos(frequency·x) + sine · sin(frequency·x))"""

    power: Expr
    rate: Expr
    frequency: Expr
    cosine: Expr
    sine: Expr

    def at(self, x: Expr) -> Expr:
        angle = self.frequency * x
        return (
            x**self.power
            * sympy.exp(self.rate * x)
            * (self.cosine * sympy.cos(angle) + self.sine * sympy.sin(angle))
        )


def linear(expression: Expr, x: Symbol) -> tuple[Expr, Expr] | None:
    """The slope and the value at 0."""
    if not expression.is_polynomial(x) or (slope := sympy.expand(expression.diff(x))).has(x):
        return None
    return slope, expression.xreplace({x: S.Zero})


def waves(expression: Expr, x: Symbol) -> list[Wave] | None:
    """The powers of x may be any. Both ±frequency are written as the one without a minus."""
    terms = _terms(expression, x)
    if terms is None:
        return None
    joined: dict[tuple[Expr, Expr, Expr], Expr] = {}
    for (power, rate, frequency), factor in terms.items():
        if frequency.could_extract_minus_sign():
            frequency, factor = -frequency, factor.xreplace({I: -I})
        joined[power, rate, frequency] = joined.get((power, rate, frequency), 0) + factor
    found = []
    for key, factor in joined.items():
        real, imaginary = sympy.expand(factor).as_independent(I, as_Add=True)
        found.append(Wave(*key, real, S.Zero if key[2] == 0 else sympy.expand(I * imaginary)))
    return [wave for wave in found if wave.cosine != 0 or wave.sine != 0]


def _terms(expression: Expr, x: Symbol) -> dict[tuple[Expr, Expr, Expr], Expr] | None:
    """The complex factor of each x^p · exp((a + iw) x), by p, a and w."""
    zero = S.Zero
    if not expression.has(x):
        return {(zero, zero, zero): expression}
    base, exponent = expression.as_base_exp()
    if base == x and not exponent.has(x):
        return {(exponent, zero, zero): S.One}
    if not base.has(x):
        line = linear(exponent, x)
        return (
            None
            if line is None or base.is_negative
            else {(zero, line[0] * sympy.log(base), zero): base ** line[1]}
        )
    if isinstance(expression, sympy.sinh | sympy.cosh):
        return _terms(expression.rewrite(sympy.exp, deep=False), x)
    if isinstance(expression, sympy.sin | sympy.cos):
        if (line := linear(expression.args[0], x)) is None or line[0] == 0:
            return None
        half = (sympy.cos(line[1]) + I * sympy.sin(line[1])) / (2 if expression.func is sympy.cos else 2 * I)
        half = sympy.expand(half)
        return {(zero, zero, line[0]): half, (zero, zero, sympy.expand(-line[0])): half.xreplace({I: -I})}
    if expression.is_Pow and exponent.is_Integer and 0 < exponent <= _HIGHEST_POWER:
        operands = [base] * int(exponent)
    elif expression.is_Add or expression.is_Mul:
        operands = list(expression.args)
    else:
        return None
    total = _terms(operands[0], x)
    for operand in operands[1:]:
        if total is None or len(total) > _MOST_TERMS or (other := _terms(operand, x)) is None:
            return None
        if expression.is_Add:
            pairs = [*total.items(), *other.items()]
        else:
            pairs = [
                ((p + q, a + b, v + w), sympy.expand_mul(f * g))
                for (p, a, v), f in total.items()
                for (q, b, w), g in other.items()
            ]
        total = {}
        for key, factor in pairs:
            total[key] = total.get(key, zero) + factor
    return total

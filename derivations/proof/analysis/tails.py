"""Enclosures that hold for every X beyond some bound, and so bound the rest of a sum or an integral.

A tail is Σ c · X^p · (ln X)^q · e^(aX). Each c is a ball, and may stand for another number at each X.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from typing import Any, TypeAlias

import sympy
from flint import arb, arb_series, fmpq
from sympy import Expr, Symbol

from ..reduction import plainer

Size: TypeAlias = tuple[Fraction, Fraction, Fraction]  # a, p and q, which order the terms by growth
Tail: TypeAlias = dict[Size, arb]

_NOUGHT = Fraction(0)
_ONE: Size = (_NOUGHT, _NOUGHT, _NOUGHT)
_X: Size = (_NOUGHT, Fraction(1), _NOUGHT)
_LOG: Size = (_NOUGHT, _NOUGHT, Fraction(1))
_LENGTH = 8
_TAYLOR = {sympy.sin: "sin", sympy.cos: "cos", sympy.atan: "atan", sympy.erf: "erf", sympy.asin: "asin"}


class Unbounded(Exception):
    """No enclosure of this form was found."""


def _ball(number: Fraction) -> arb:
    return arb(fmpq(number.numerator, number.denominator))


def _times(first: Size, second: Size, power: Fraction | int = 1) -> Size:
    return first[0] + power * second[0], first[1] + power * second[1], first[2] + power * second[2]


class Tails:
    """For X ≥ start ≥ 3. `constant` encloses what does not hold X."""

    def __init__(self, X: Symbol, start: int, constant: Callable[[Expr], arb]) -> None:
        self._X, self._start, self._constant = X, start, constant

    def integral(self, f: Expr) -> arb:
        return sum((c * self._area(size) for size, c in self._algebraic(f).items()), arb(0))

    def sum(self, f: Expr) -> arb:
        """A falling term sums to its integral, and to at most the first term more."""
        total = arb(0)
        for size, c in self._algebraic(f).items():
            area = self._area(size)
            total += c * (area + self._reach(size) if size[2] else _ball(-size[1]).zeta(self._start))
        return total

    def dies_away(self, f: Expr) -> bool:
        return all(size < _ONE for size in self.of(f))

    def hull(self, tail: Tail) -> arb:
        return sum((c * self._reach(size) for size, c in tail.items()), arb(0))

    def _algebraic(self, f: Expr) -> Tail:
        """What falls off exponentially is below a multiple of X⁻²."""
        square, tail = _times(_ONE, _X, -2), self.of(f)
        found = {size: c for size, c in tail.items() if size[0] >= 0}
        falling = self.hull({_times(size, square, -1): c for size, c in tail.items() if size[0] < 0})
        return found | {square: found.get(square, arb(0)) + falling}

    def _area(self, size: Size) -> arb:
        a, p, q = size
        if a or p >= -1 or q < 0:
            raise Unbounded
        rate = _ball(-1 - p)
        return (rate * arb(self._start).log()).gamma_upper(_ball(q + 1)) / rate ** _ball(q + 1)

    def _reach(self, size: Size) -> arb:
        """All the values of a size that is 1, or that falls from the start on."""
        if size == _ONE:
            return arb(1)
        (a, p, q), start = map(_ball, size), arb(self._start)
        if size[0] > 0 or not a * start + p + q.max(arb(0)) / start.log() <= 0:
            raise Unbounded
        return arb(0).union((a * start).exp() * start**p * start.log() ** q)

    def _made(self, terms: list[tuple[Size, arb]]) -> Tail:
        joined: Tail = {}
        for size, c in terms:
            joined[size] = joined[size] + c if size in joined else c
        if not all(c.is_finite() for c in joined.values()):
            raise Unbounded
        sizes = sorted((size for size, c in joined.items() if not c.is_zero()), reverse=True)
        tail = {size: joined[size] for size in sizes[:_LENGTH]}
        for size in sizes[_LENGTH:]:
            tail[sizes[_LENGTH - 1]] += joined[size] * self._reach(_times(size, sizes[_LENGTH - 1], -1))
        return tail

    def _product(self, first: Tail, second: Tail) -> Tail:
        return self._made([(_times(m, n), c * d) for m, c in first.items() for n, d in second.items()])

    def _taylor(self, function: Callable[[Any], Any], tail: Tail) -> Tail:
        """The last coefficient is taken over all the values of the argument, as in Lagrange's remainder."""
        centre, step = tail.get(_ONE, arb(0)), {size: c for size, c in tail.items() if size != _ONE}
        near, wide = (
            function(arb_series([x, 1], prec=_LENGTH + 1)) for x in (centre, centre + self.hull(step))
        )
        total = self._made([(_ONE, wide[_LENGTH])])
        for k in reversed(range(_LENGTH)):
            total = self._made([(_ONE, near[k]), *self._product(total, step).items()])
        return total

    def _led(self, tail: Tail) -> tuple[Size, arb, Tail]:
        """The first term, and the whole divided by it."""
        size, c = max(tail.items(), key=lambda term: term[0], default=(_ONE, arb(0)))
        rest = {_times(other, size, -1): d / c for other, d in tail.items() if other != size}
        if c.contains(0) or not self.hull(rest) > -1:
            raise Unbounded
        return size, c, {_ONE: arb(1)} | rest

    def _power(self, base: Tail, exponent: Fraction) -> Tail:
        if exponent.denominator == 1 and 0 < exponent <= 8:
            return reduce(self._product, [base] * int(exponent))
        size, c, relative = self._led(base)
        near = self._taylor(lambda y: (y.log() * _ball(exponent)).exp(), relative)
        return self._product({_times(_ONE, size, exponent): c ** _ball(exponent)}, near)

    def _exp(self, u: Expr) -> Tail:
        rate = sympy.expand(u).coeff(self._X)
        rate = rate if rate.is_Rational else sympy.S.Zero
        exact = {(Fraction(rate.p, rate.q), _NOUGHT, _NOUGHT): arb(1)}
        tail = self.of(sympy.expand(u - rate * self._X) if rate else u)
        if (top := max(tail, default=_ONE)) <= _ONE:
            return self._product(exact, self._taylor(lambda y: y.exp(), tail))
        # The exponent is below −ρX, since the largest term divided by X does not fall.
        share = self.hull({_times(size, top, -1): c for size, c in tail.items()})
        least = -share.upper() / self._reach(_times(_X, top, -1)).upper()
        if not least > 0:
            raise Unbounded
        rho = Fraction(math.floor(min(float(least.lower()), 1e6) * 999_999), 10**6)
        return self._product(exact, {(-rho, _NOUGHT, _NOUGHT): arb(0).union(arb(1))})

    def of(self, f: Expr) -> Tail:
        if not f.has(self._X):
            return self._made([(_ONE, self._constant(f))])
        if f == self._X:
            return {_X: arb(1)}
        if f.is_Add:
            wide = sympy.expand(f) if f.is_rational_function(self._X) else f  # which cancels exactly
            return self._made([term for part in sympy.Add.make_args(wide) for term in self.of(part).items()])
        if f.is_Mul:
            return reduce(self._product, map(self.of, f.args))
        if f.is_Pow and f.exp.is_Rational:
            return self._power(self.of(f.base), Fraction(f.exp.p, f.exp.q))
        u = f.args[0]
        if isinstance(f, sympy.exp):
            return self._exp(u)
        if isinstance(f, sympy.sinh | sympy.cosh):
            return self.of(f.rewrite(sympy.exp, deep=False))
        if isinstance(f, sympy.tan | sympy.cot):
            return self.of((sympy.sin(u) / sympy.cos(u)) ** (1 if isinstance(f, sympy.tan) else -1))
        if (plain := plainer(f)) is not None:
            return self.of(plain)
        if isinstance(f, sympy.log) and len(f.args) == 1:
            (a, p, q), c, relative = self._led(self.of(u))
            if q:
                raise Unbounded
            return self._made(
                [
                    (_X, _ball(a)),
                    (_LOG, _ball(p)),
                    (_ONE, c.log()),
                    *self._taylor(lambda y: y.log(), relative).items(),
                ]
            )
        if isinstance(f, sympy.Abs):
            return self._product({_ONE: self._led(self.of(u))[1].sgn()}, self.of(u))
        if type(f) not in _TAYLOR:
            raise Unbounded
        if max(tail := self.of(u), default=_ONE) <= _ONE:
            return self._taylor(lambda y: getattr(y, _TAYLOR[type(f)])(), tail)
        if isinstance(f, sympy.atan):
            return self.of((1 if self._led(tail)[1] > 0 else -1) * sympy.pi / 2 - sympy.atan(1 / u))
        return {_ONE: arb(0, 1) if not isinstance(f, sympy.asin) else arb("nan")}

"""Equations as polynomials in generators: letters, cosines and sines, roots, and whatever else is opaque."""

from collections.abc import Iterable
from typing import Any, TypeAlias

import sympy
from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx
from sympy import Expr

from ..reduction import plainer
from ..verdict import Undecided

Polynomial: TypeAlias = fmpq_mpoly
Quotient: TypeAlias = tuple[Polynomial, Polynomial]

_CAPACITY = 96
_MOST_MULTIPLE = 24
_CIRCULAR = (sympy.sin, sympy.cos, sympy.tan, sympy.cot, sympy.sec, sympy.csc)
_GROWING = (sympy.exp, sympy.sinh, sympy.cosh, sympy.tanh, sympy.coth)


class Translation:
    """`meanings` says what each generator stands for, and `relations` what is true of the generators."""

    def __init__(self, expressions: Iterable[Expr]) -> None:
        self.ring = fmpq_mpoly_ctx.get(("g", _CAPACITY), "lex")
        self.meanings: list[Expr] = []
        self.relations: list[Polynomial] = []
        self._one = self.ring.constant(1)
        self._generators: dict[Expr, Polynomial] = {}
        self._known: dict[Expr, Quotient] = {}
        self._units: dict[tuple[bool, Expr], sympy.Rational] = {}
        for call in {call for expression in expressions for call in expression.atoms(*_CIRCULAR, *_GROWING)}:
            for multiple, base in _terms(call.args[0]):
                key = isinstance(call, _CIRCULAR), base
                self._units[key] = sympy.gcd(self._units.get(key, multiple), multiple)

    def numerator(self, lhs: Expr, rhs: Expr) -> Polynomial:
        """It vanishes just where the sides are equal, among the points at which both have a value."""
        above, below = self._value(rhs)
        return _sum(self._value(lhs), (-above, below))[0]

    def expression(self, polynomial: Polynomial) -> Expr:
        terms = (
            sympy.Rational(int(number.p), int(number.q))
            * sympy.Mul(*(x ** int(n) for x, n in zip(self.meanings, powers, strict=False) if n))
            for powers, number in polynomial.terms()
        )
        return sympy.Add(*terms)

    def _generator(self, meaning: Expr) -> Polynomial:
        if meaning not in self._generators:
            if len(self.meanings) == _CAPACITY:
                raise Undecided("the lines hold too many quantities")
            self._generators[meaning] = self.ring.gen(len(self.meanings))
            self.meanings.append(meaning)
        return self._generators[meaning]

    def _value(self, expression: Expr) -> Quotient:
        if expression not in self._known:
            self._known[expression] = self._translate(expression)
        return self._known[expression]

    def _translate(self, expression: Expr) -> Quotient:
        if expression.is_Rational:
            return self.ring.constant(fmpq(expression.p, expression.q)), self._one
        if expression.is_Add or expression.is_Mul:
            total, *others = map(self._value, expression.args)
            for other in others:
                total = _sum(total, other) if expression.is_Add else _product(total, other)
            return total
        if expression.is_Pow and expression.exp.is_Rational:
            base = self._value(expression.base) if expression.exp.q == 1 else self._root(expression)
            return _power(base, expression.exp.p)
        if isinstance(expression, sympy.Abs):
            size, (above, below) = self._generator(expression), self._value(expression.args[0])
            self.relations.append((size * below) ** 2 - above**2)
            return size, self._one
        if isinstance(expression, sympy.sin | sympy.cos | sympy.tan | sympy.cot):
            cos, sin = self._phase(expression.args[0])
            ratios = {"sin": (sin, self._one), "cos": (cos, self._one), "tan": (sin, cos), "cot": (cos, sin)}
            return _product(ratios[type(expression).__name__], (self._one, self._one))
        if isinstance(expression, sympy.exp):
            return self._growth(expression.args[0])
        if isinstance(expression, sympy.sinh | sympy.cosh):
            above, below = self._growth(expression.args[0])
            return above**2 + below**2 * (1 if isinstance(expression, sympy.cosh) else -1), 2 * above * below
        if not expression.is_Pow and (plain := plainer(expression)) is not None:
            return self._value(plain)
        return self._generator(expression), self._one

    def _root(self, power: Expr) -> Quotient:
        root = sympy.Pow(power.base, sympy.Rational(1, power.exp.q), evaluate=False)
        if root not in self._generators:
            above, below = self._value(power.base)
            self.relations.append(self._generator(root) ** power.exp.q * below - above)
        return self._generators[root], self._one

    def _multiples(self, circular: bool, argument: Expr) -> list[tuple[int, Expr]]:
        """The argument as whole multiples of the units that all the arguments share."""
        found = []
        for multiple, base in _terms(argument):
            unit = self._units.get((circular, base), multiple)
            if base.is_number or not (multiple / unit).is_Integer or abs(multiple / unit) > _MOST_MULTIPLE:
                unit = abs(multiple)
            found.append((int(multiple / unit), unit * base))
        return found

    def _growth(self, argument: Expr) -> Quotient:
        total = self._one, self._one
        for count, unit in self._multiples(False, argument):
            growth = self._generator(sympy.exp(unit, evaluate=False))
            total = _product(total, _power((growth, self._one), count))
        return total

    def _phase(self, argument: Expr) -> tuple[Polynomial, Polynomial]:
        cos, sin = self._one, self._one * 0
        for count, unit in self._multiples(True, argument):
            c, s = self._unit_phase(unit)
            s = s if count > 0 else -s
            for _ in range(abs(count)):
                cos, sin = cos * c - sin * s, sin * c + cos * s
        return cos, sin

    def _unit_phase(self, angle: Expr) -> tuple[Polynomial, Polynomial]:
        if (angle * 12 / sympy.pi).is_Integer:
            (c, below), (s, under) = self._value(sympy.cos(angle)), self._value(sympy.sin(angle))
            return c / below, s / under
        calls = sympy.cos(angle, evaluate=False), sympy.sin(angle, evaluate=False)
        is_new = calls[0] not in self._generators
        c, s = map(self._generator, calls)
        if is_new:
            self.relations.append(c**2 + s**2 - 1)
        return c, s


def _terms(argument: Expr) -> list[tuple[Any, Expr]]:
    terms = sympy.Add.make_args(sympy.expand_mul(argument))
    return [term.as_coeff_Mul(rational=True) for term in terms if term != 0]


def _sum(x: Quotient, y: Quotient) -> Quotient:
    common = x[1].gcd(y[1])
    return _lowest(x[0] * (y[1] / common) + y[0] * (x[1] / common), x[1] * (y[1] / common))


def _product(x: Quotient, y: Quotient) -> Quotient:
    return _lowest(x[0] * y[0], x[1] * y[1])


def _power(x: Quotient, exponent: int) -> Quotient:
    if abs(exponent) > 64:
        raise Undecided("an exponent is too large")
    above, below = x if exponent > 0 else x[::-1]
    return _lowest(above ** abs(exponent), below ** abs(exponent))


def _lowest(above: Polynomial, below: Polynomial) -> Quotient:
    if below.is_zero():
        raise Undecided("a denominator vanishes identically")
    if below.is_one():
        return above, below
    common = above.gcd(below)
    return above / common, below / common

"""The expansion of an expression as its variable tends to a point from one side, with a true remainder."""

from functools import reduce
from typing import TYPE_CHECKING

import sympy
from sympy import Expr, Rational, S, Symbol

from ...language import functions
from .. import shapes, special
from ..reduction import plainer
from ..verdict import Undecided, Undefined
from .scales import ONE, Arithmetic, Series, as_monomial, as_scale, raised

if TYPE_CHECKING:
    from ..facts import Facts

_Y = Symbol("_argument", real=True)
_BOUNDED = Series((), ONE)


class TooShort(Exception):
    """Cancellation has used up the terms that were kept."""


class Expansion(Arithmetic):
    """`side` is 1 from above and -1 from below. Where a sign changes the answer, `facts` raises Split."""

    def __init__(self, facts: "Facts", x: Symbol, point: Expr, side: int, length: int) -> None:
        super().__init__(facts.sign, length)
        self._facts, self._x = facts, x
        if point.is_infinite:
            self.large, value = x * sympy.sign(point), Series(((as_monomial(0), sympy.sign(point)),))
        else:
            self.large = side / (x - point)
            value = self.made([(ONE, point), (raised(as_monomial(0), -1), S(side))])
        self._known = {x: value}

    def of(self, expression: Expr) -> Series:
        if expression not in self._known:
            self._facts.exact.check_time()
            self._known[expression] = self._expand(expression)
        return self._known[expression]

    def led(self, series: Series) -> Series:
        """From its first term that is not zero. It has no terms only if it is exactly zero."""
        terms = series.terms
        while terms and self._facts.zero(terms[0][1]):
            terms = terms[1:]
        if terms:
            self._facts.require_nonzero(terms[0][1])
        elif series.error is not None:
            raise TooShort
        return Series(terms, series.error)

    def parted(self, series: Series) -> tuple[int, Expr, Series]:
        """The sign of infinity if it tends there, and else 0, its limit, and the rest."""
        terms = series.terms
        while terms and self.trend(terms[0][0]) > 0:
            if sign := self._facts.sign(terms[0][1]):
                return sign, S.Zero, Series(terms, series.error)
            terms = terms[1:]
        if series.error is not None and self.trend(series.error) >= 0:
            raise TooShort
        if terms and not self.trend(terms[0][0]):
            return 0, terms[0][1], Series(terms[1:], series.error)
        return 0, S.Zero, Series(terms, series.error)

    def sign(self, series: Series) -> int:
        terms = self.led(series).terms
        return self._facts.sign(terms[0][1]) if terms else 0

    def _expand(self, expression: Expr) -> Series:
        if self._x not in expression.free_symbols:
            return self.constant(expression)
        if expression.is_Add:
            return self.add(*map(self.of, expression.args))
        if expression.is_Mul:
            return reduce(self.multiply, map(self.of, expression.args))
        if expression.is_Pow:
            return self._raised(*expression.args)
        if isinstance(expression, sympy.Piecewise):
            return self.of(next((x for x, test in expression.args if self._holds(test)), S.NaN))
        if (plain := plainer(expression) or special.in_gammas(expression)) is not None:
            return self.of(plain)
        if isinstance(expression, shapes.BINDERS):
            raise Undecided(f"no closed form was found for {expression}")
        return self._function(expression)

    def _holds(self, test: Expr) -> bool:
        if test is sympy.true:
            return True
        if not test.is_Relational:
            raise Undecided(f"the prover takes no limit under the condition {test}")
        return bool(test.func(self.sign(self.of(test.lhs - test.rhs)), 0))

    def _raised(self, base: Expr, exponent: Expr) -> Series:
        if not exponent.has(self._x):
            return self._power(self.of(base), exponent)
        sign = self.sign(self.of(base))
        if sign == 0:
            if self.sign(self.of(exponent)) <= 0:
                raise Undefined("0 is raised to a power that is not positive")
            return Series(())
        size = self._exp(self.multiply(self.of(exponent), self._log(self.of(base * sign))))
        if sign < 0 and not exponent.is_integer:
            raise Undefined("a negative number is raised to a power that need not be whole")
        return size if sign > 0 else self.multiply(size, _BOUNDED)

    def _relative(self, series: Series) -> Series:
        """δ, where the series is its first term times 1 + δ."""
        (monomial, coefficient), *rest = series.terms
        return self.scaled(Series(tuple(rest), series.error), 1 / coefficient, raised(monomial, -1))

    def _power(self, base: Series, exponent: Expr) -> Series:
        if exponent.is_Integer and 0 < exponent <= 8:
            return reduce(self.multiply, [base] * int(exponent))
        base = self.led(base)
        if not base.terms and self._facts.sign(exponent) > 0:
            return base
        if not base.terms or not (exponent.is_integer or self.sign(base) > 0):
            raise Undefined("a power has no real value on this side")
        coefficients = [S.One]
        for k in range(self.length):
            coefficients.append(coefficients[-1] * (exponent - k) / (k + 1))
        monomial, lead = base.terms[0]
        near = self.composed(coefficients, self._relative(base))
        return self.scaled(near, lead**exponent, raised(monomial, exponent))

    def _exp(self, argument: Series) -> Series:
        count = sum(self.trend(monomial) > 0 for monomial, _ in argument.terms)
        growth = frozenset((as_scale(monomial), power) for monomial, power in argument.terms[:count])
        if argument.error is not None and not self.trend(argument.error):
            return Series((), growth)
        _, centre, rest = self.parted(Series(argument.terms[count:], argument.error))
        near = self.composed([1 / sympy.factorial(k) for k in range(self.length + 1)], rest)
        return self.scaled(near, sympy.exp(centre), growth)

    def _log(self, argument: Series) -> Series:
        argument = self.led(argument)
        if self.sign(argument) <= 0:
            raise Undefined("a logarithm has no real value on this side")
        monomial, lead = argument.terms[0]
        large = self.made([(ONE, sympy.log(lead)), *((as_monomial(s), power) for s, power in monomial)])
        coefficients = [S.Zero, *(Rational((-1) ** k, k + 1) for k in range(self.length))]
        return self.add(large, self.composed(coefficients, self._relative(argument)))

    def _function(self, call: Expr) -> Series:
        u = call.args[-1]
        match call:
            case sympy.exp():
                return self._exp(self.of(u))
            case sympy.log() if len(call.args) == 1:
                return self._log(self.of(u))
            case sympy.Abs():
                series = self.of(u)
                return self.scaled(series, self.sign(series)) if series.terms else series
            case sympy.sign():
                return self.constant(self.sign(self.of(u)))
            case functions.cbrt():
                sign = self.sign(self.of(u))
                return self.scaled(self._power(self.of(sign * u), Rational(1, 3)), sign)
            case sympy.tan():
                return self.of(sympy.sin(u) / sympy.cos(u))
            case sympy.cot():
                return self.of(sympy.cos(u) / sympy.sin(u))
            case sympy.Max() | sympy.Min():
                others = call.func(*call.args[:-1])
                return self.of(
                    u if (self.sign(self.of(u - others)) > 0) == (call.func is sympy.Max) else others
                )
            case sympy.atan2():
                y = call.args[0]
                if self.sign(self.of(u)) > 0:
                    return self.of(sympy.atan(y / u))
                sign = self.sign(self.of(y))
                return self.of(sign * sympy.pi / 2 - sympy.atan(u / y) if sign else sympy.pi)
        if any(part.has(self._x) for part in call.args[:-1]):
            raise Undecided(f"the prover has no expansion for {call}")
        try:
            far, centre, rest = self.parted(self.of(u))
        except TooShort:
            if isinstance(call, sympy.sin | sympy.cos | sympy.atan | sympy.erf):
                return _BOUNDED
            raise
        return self._at_infinity(call, far) if far else self._near(call, centre, rest)

    def _near(self, call: Expr, centre: Expr, step: Series) -> Series:
        u, facts = call.args[-1], self._facts
        if isinstance(call, sympy.asin | sympy.acos) and facts.zero(1 - centre**2):
            angle = 2 * sympy.atan(u / (1 + sympy.sqrt(1 - u**2)))
            return self.of(angle if isinstance(call, sympy.asin) else sympy.pi / 2 - angle)
        if isinstance(call, sympy.gamma) and centre.is_Rational and -50 < centre <= 0:
            return self.of(sympy.gamma(u + 1) / u)
        if isinstance(call, functions.floor):
            if not (centre.is_integer or centre.is_Rational):
                raise Undecided(f"the prover cannot tell whether {centre} is whole")
            return self.constant(
                functions.floor(centre) - int(bool(centre.is_integer) and self.sign(step) < 0)
            )
        if isinstance(call, sympy.besselj) and centre == 0 and not (order := call.args[0]).is_Integer:
            facts.require_positive(order + 1, "the series of a Bessel function")
            terms = [
                (-1) ** k / (sympy.factorial(k) * sympy.gamma(order + k + 1)) for k in range(self.length)
            ]
            return self.multiply(self.of((u / 2) ** order), self.composed(terms, self.of(u**2 / 4)))
        function = call.func(*call.args[:-1], _Y)
        for relation in shapes.smoothness(function, _Y):
            facts.require(relation.func(relation.lhs.xreplace({_Y: centre}), 0, evaluate=False), str(call))
        return self.composed(special.taylor(function, _Y, centre, self.length + 1), step)

    def _at_infinity(self, call: Expr, sign: int) -> Series:
        """The series for erf, Γ and ψ diverge. Each remainder is of the order of the first term left out."""
        u, count = call.args[-1], range(1, self.length + 1)
        match call:
            case sympy.sin() | sympy.cos():
                return _BOUNDED
            case sympy.sinh() | sympy.cosh():
                return self.of((sympy.exp(u) + sympy.exp(-u) * (1 if call.func is sympy.cosh else -1)) / 2)
            case sympy.atan():
                return self.of(sign * sympy.pi / 2 - sympy.atan(1 / u))
            case functions.floor():
                return self.add(self.of(u), _BOUNDED)
            case sympy.erf():
                near = self.composed([(-1) ** k * sympy.rf(S.Half, k) for k in (0, *count)], self.of(u**-2))
                tail = self.of(-sympy.exp(-(u**2)) / (u * sympy.sqrt(sympy.pi)))
                return self.add(self.constant(sign), self.multiply(tail, near))
            case sympy.gamma() if sign > 0:
                terms = [sympy.bernoulli(2 * k) / (2 * k * (2 * k - 1)) for k in count]
                near = self.multiply(self.of(1 / u), self.composed(terms, self.of(u**-2)))
                stirling = self.of((u - S.Half) * sympy.log(u) - u)
                return self.scaled(self._exp(self.add(stirling, near)), sympy.sqrt(2 * sympy.pi))
            case sympy.polygamma() if sign > 0 and call.args[0] == 0:
                near = self.composed([0, *(-sympy.bernoulli(2 * k) / (2 * k) for k in count)], self.of(u**-2))
                return self.add(self.of(sympy.log(u) - 1 / (2 * u)), near)
            case sympy.besselj() if sign > 0:
                return self.multiply(self.of(1 / sympy.sqrt(u)), _BOUNDED)
        raise Undecided(f"the prover has no expansion for {call} at infinity")

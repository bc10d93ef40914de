"""Exact truncated series: every small quantity is scaled by one ε > 0, and the result expanded in ε."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import sympy
from sympy import Expr, Symbol

from ..language.setting import Setting
from . import special
from .reduction import plainer
from .shapes import smoothness
from .unknowns import Unknown
from .verdict import Undecided

_X = Symbol("_series", real=True)
_MAX_EXTRA_TERMS = 8
_HIGHER = (*special.HIGHER, Unknown)

# The functions with a Taylor series, each with what must not vanish at the point of expansion.
_ANALYTIC: dict[type, Expr] = {
    sympy.sin: sympy.S.One,
    sympy.cos: sympy.S.One,
    sympy.exp: sympy.S.One,
    sympy.sinh: sympy.S.One,
    sympy.cosh: sympy.S.One,
    sympy.atan: sympy.S.One,
    sympy.erf: sympy.S.One,
    sympy.log: _X,
    sympy.asin: 1 - _X**2,
    sympy.acos: 1 - _X**2,
}


class _TooShort(Exception):
    """Cancellation has used up the terms that were kept."""


@dataclass(frozen=True)
class _Series:
    """Σ terms[k] ε^k + O(ε^precision)"""

    terms: dict[int, Expr]
    precision: int

    @staticmethod
    def of(terms: Iterable[tuple[int, Expr]], precision: int) -> "_Series":
        collected: dict[int, list[Expr]] = {}
        for power, term in terms:
            if power < precision:
                collected.setdefault(power, []).append(term)
        sums = {power: sympy.Add(*parts) for power, parts in sorted(collected.items())}
        return _Series({power: total for power, total in sums.items() if total != 0}, precision)

    @property
    def lowest(self) -> int:
        return min(self.terms, default=self.precision)

    def __add__(self, other: "_Series") -> "_Series":
        return _Series.of([*self.terms.items(), *other.terms.items()], min(self.precision, other.precision))

    def __mul__(self, other: "_Series") -> "_Series":
        precision = min(self.precision + other.lowest, other.precision + self.lowest)
        pairs = ((i, x, j, y) for i, x in self.terms.items() for j, y in other.terms.items())
        return _Series.of(((i + j, x * y) for i, x, j, y in pairs if i + j < precision), precision)

    def scaled(self, factor: Expr, shift: int = 0) -> "_Series":
        return _Series.of(((k + shift, factor * x) for k, x in self.terms.items()), self.precision + shift)


def expand(
    expression: Expr, setting: Setting, small: Iterable[Symbol], order: int, vanishes: Callable[[Expr], bool]
) -> dict[int, Expr]:
    """The terms of each order up to `order`. `vanishes` tells a zero from a quantity almost nowhere zero."""
    small = set(small)
    for symbol in small:
        parameter = setting.ranges.get(symbol)
        if parameter is None:
            raise Undecided(f"the small quantity {symbol} is not a free parameter of the setting")
        if symbol in setting.drivers_of(expression):
            raise Undecided(f"the prover does not expand a motion in powers of {symbol}")
        if not parameter.low <= 0 <= parameter.high:
            raise Undecided(f"the range of {symbol} does not reach 0")
    for extra in range(_MAX_EXTRA_TERMS + 1):
        try:
            series = _Expansion(setting, small, order + 1 + extra, vanishes).series(expression)
        except _TooShort:
            continue
        if series.precision > order:
            return {power: term for power, term in series.terms.items() if power <= order}
    raise Undecided("too many leading terms of a series cancel")


class _Expansion:
    def __init__(
        self, setting: Setting, small: set[Symbol], precision: int, vanishes: Callable[[Expr], bool]
    ) -> None:
        self._setting, self._small, self._precision, self._vanishes = setting, small, precision, vanishes
        self._known: dict[Expr, _Series] = {}

    def series(self, expression: Expr) -> _Series:
        if expression not in self._known:
            self._known[expression] = self._expand(expression)
        return self._known[expression]

    def _constant(self, value: Expr) -> _Series:
        return _Series.of([(0, value)], self._precision)

    def _expand(self, expression: Expr) -> _Series:
        if not self._setting.parameters_of(expression) & self._small:
            return self._constant(expression)
        if expression in self._small:
            return _Series.of([(1, expression)], self._precision)
        if expression.is_Symbol:
            return self.series(self._setting.defined[expression])
        if (plain := plainer(expression)) is not None:
            return self.series(plain)
        if expression.is_Add:
            return sum(map(self.series, expression.args), self._constant(sympy.S.Zero))
        if expression.is_Mul:
            return math.prod(map(self.series, expression.args), start=self._constant(sympy.S.One))
        if expression.is_Pow:
            return self._power(self.series(expression.base), expression.exp)
        x = expression.args[0]
        if isinstance(expression, sympy.tan | sympy.cot):
            sine, cosine = self._apply(sympy.sin, self.series(x)), self._apply(sympy.cos, self.series(x))
            top, bottom = (sine, cosine) if isinstance(expression, sympy.tan) else (cosine, sine)
            return top * self._power(bottom, sympy.S.NegativeOne)
        if isinstance(expression, sympy.Abs):
            series = self._trimmed(self.series(x))
            lead = series.terms[series.lowest]
            return series.scaled(sympy.Abs(lead) / lead)
        if isinstance(expression, sympy.atan2):
            return self._direction(*map(self.series, expression.args))
        if type(expression) in _ANALYTIC and len(expression.args) == 1:
            return self._apply(type(expression), self.series(x))
        if isinstance(expression, sympy.factorial):
            return self.series(sympy.gamma(x + 1))
        *fixed, last = expression.args
        if isinstance(expression, _HIGHER) and not any(
            self._setting.parameters_of(y) & self._small for y in fixed
        ):
            function, argument = expression.func(*fixed, _X), self._bounded(self.series(last))
            edges = (
                y.lhs.xreplace({_X: argument.terms.get(0, sympy.S.Zero)}) for y in smoothness(function, _X)
            )
            if all(edge.is_positive for edge in edges):
                return self._taylor(function, argument)
        raise Undecided(f"the prover has no series for {type(expression).__name__}")

    def _trimmed(self, series: _Series) -> _Series:
        """The series from its first term that is not zero."""
        terms = dict(series.terms)
        while terms and self._vanishes(terms[min(terms)]):
            del terms[min(terms)]
        if not terms:
            raise _TooShort
        return _Series(terms, series.precision)

    def _power(self, base: _Series, exponent: Expr) -> _Series:
        if exponent.is_Integer and 0 < exponent <= 64:
            return math.prod([base] * (int(exponent) - 1), start=base)
        base = self._trimmed(base)
        shift = base.lowest * exponent
        if not shift.is_Integer:
            raise Undecided("the series has a fractional power of the small quantity")
        return self._taylor(_X**exponent, base.scaled(sympy.S.One, -base.lowest)).scaled(
            sympy.S.One, int(shift)
        )

    def _apply(self, function: type, argument: _Series) -> _Series:
        argument = self._bounded(argument)
        if self._vanishes(_ANALYTIC[function].xreplace({_X: argument.terms.get(0, sympy.S.Zero)})):
            raise Undecided(f"{function.__name__} has no series at this point")
        return self._taylor(function(_X), argument)

    def _bounded(self, series: _Series) -> _Series:
        if series.precision < 1:
            raise _TooShort
        if not all(self._vanishes(term) for power, term in series.terms.items() if power < 0):
            raise Undecided("an argument grows without bound")
        return _Series({power: term for power, term in series.terms.items() if power >= 0}, series.precision)

    def _taylor(self, function: Expr, argument: _Series) -> _Series:
        centre = argument.terms.get(0, sympy.S.Zero)
        step = _Series({power: term for power, term in argument.terms.items() if power}, argument.precision)
        first, *coefficients = special.taylor(function, _X, centre, argument.precision)
        total = _Series.of([(0, first)], argument.precision)
        power = step
        for coefficient in coefficients:
            total += power.scaled(coefficient)
            power = _Series.of((power * step).terms.items(), argument.precision)
        return total

    def _direction(self, y: _Series, x: _Series) -> _Series:
        """atan2(y, x) is its limit, plus the small angle between the two directions."""
        y, x = self._bounded(y), self._bounded(x)
        y0, x0 = y.terms.get(0, sympy.S.Zero), x.terms.get(0, sympy.S.Zero)
        if self._vanishes(y0) and (self._vanishes(x0) or not self._vanishes(sympy.Abs(x0) - x0)):
            raise Undecided("atan2 has no series on its cut")
        across, along = y.scaled(x0) + x.scaled(-y0), x.scaled(x0) + y.scaled(y0)
        turn = self._apply(sympy.atan, across * self._power(along, sympy.S.NegativeOne))
        return self._constant(sympy.atan2(y0, x0)) + turn

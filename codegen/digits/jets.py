"""Taylor coefficients in ball arithmetic, at zero and over intervals, which bound a remainder."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate
from typing import Any, NamedTuple

import sympy
from flint import arb, arb_poly, arb_series, ctx, fmpq
from sympy import Expr, Symbol
from sympy.codegen.cfunctions import expm1, log1p

from ...derivations.language import functions
from ...derivations.language.claims import approximately
from ...derivations.language.setting import Setting
from ...derivations.proof import prove
from ...derivations.proof.balls import Instance
from ...derivations.proof.verdict import Undecided
from .lemmas import by_definition

_BITS, _PIECES, _HIGHEST_ZERO = 256, 16, 16
_FUNCTIONS: dict[type, Callable[[Any], Any]] = {
    **{
        getattr(sympy, name): getattr(arb_series, name)
        for name in ["sin", "cos", "tan", "asin", "acos", "atan", "exp", "log", "erf", "erfc"]
    },
    sympy.asinh: lambda x: (x + (x * x + 1).sqrt()).log(),
    sympy.atanh: lambda x: ((1 + x).log() - (1 - x).log()) / 2,
    sympy.sinh: lambda x: (x.exp() - (-x).exp()) / 2,
    sympy.cosh: lambda x: (x.exp() + (-x).exp()) / 2,
    sympy.tanh: lambda x: 1 - 2 / ((2 * x).exp() + 1),
    expm1: lambda x: x.exp() - 1,
    log1p: lambda x: (1 + x).log(),
}
_QUOTIENTS: dict[type, Callable[[Expr], Expr]] = {
    sympy.cot: lambda x: sympy.cos(x) / sympy.sin(x),
    sympy.sec: lambda x: 1 / sympy.cos(x),
    sympy.csc: lambda x: 1 / sympy.sin(x),
    sympy.coth: lambda x: sympy.cosh(x) / sympy.sinh(x),
    functions.grouped: lambda x: x,
}


class NoSeries(Exception):
    """The formula is no power of its variable times a Taylor series, as far as can be shown."""


class Jet(NamedTuple):
    """t^power times a smooth function, with that function's Taylor series about zero and about each piece."""

    power: Fraction
    series: list[Any]


@contextmanager
def _working(length: int) -> Iterator[None]:
    cap, ctx.cap = ctx.cap, length
    try:
        with ctx.workprec(_BITS):
            yield
    finally:
        ctx.cap = cap


def _coefficients(series: Any) -> list[arb]:
    known: list[arb] = series.coeffs()
    return known + [arb(0)] * (series.prec - len(known))


class Expansion:
    """Of formulas in t. The pieces run outward from zero to `reach`, with no gap between them."""

    def __init__(self, t: Symbol, length: int, reach: Fraction = Fraction(0)) -> None:
        self._t, self._length, self._known = t, length, {}  # type: ignore[var-annotated]
        self.zeros: list[tuple[Expr, Fraction]] = []  # parts that were taken to have no lower power than this
        with _working(length):
            self._ends = [arb(fmpq(*(reach * k / _PIECES).as_integer_ratio())) for k in range(_PIECES + 1)]
            pieces = [x.union(y) for x, y in zip(self._ends, self._ends[1:], strict=False)] if reach else []
            self._variable = [arb_series([x, 1]) for x in (arb(0), *pieces)]

    def at_zero(self, formula: Expr) -> tuple[Fraction, list[arb]]:
        with _working(self._length):
            jet = self._jet(formula)
            return jet.power, _coefficients(jet.series[0])

    def remainder(self, formula: Expr, kept: Sequence[bool]) -> float:
        """A bound on the relative error of the series cut to the terms `kept`, from zero to the reach.

        Taylor's remainder after n terms is n ∫ cₙ(s) (t − s)ⁿ⁻¹ ds, where cₙ(s) is the coefficient about s.
        """
        with _working(self._length):
            (first, *pieces), n = map(_coefficients, self._jet(formula).series), len(kept)
            reach = abs(self._ends[-1])
            if len(first) <= n or any(len(piece) <= n for piece in pieces):
                return math.inf
            weights = [(reach - abs(end)) ** n if k < _PIECES else arb(0) for k, end in enumerate(self._ends)]
            bound = sum((abs(c[n]) * (weights[k] - weights[k + 1]) for k, c in enumerate(pieces)), arb(0))
            bound += sum(abs(c) * reach**k for k, c in enumerate(first[:n]) if not kept[k])
            polynomial, step = arb_poly(first[:n]), self._ends[-1] / (8 * _PIECES)
            least = min(polynomial((k * step).union((k + 1) * step)).abs_lower() for k in range(8 * _PIECES))
            return float((bound / (least - bound)).abs_upper()) if least > bound else math.inf

    def _jet(self, part: Expr) -> Jet:
        if part not in self._known:
            try:
                jet = self._find(part)
            except (ValueError, ZeroDivisionError, Undecided):  # a divisor that may vanish, or no ball
                raise NoSeries from None
            if not all(c.is_finite() for series in jet.series for c in series.coeffs()):
                raise NoSeries
            self._known[part] = self._without_its_zero(part, jet)
        found: Jet = self._known[part]
        return found

    def _find(self, part: Expr) -> Jet:
        if part == self._t:
            return Jet(Fraction(1), [arb_series([1])] * len(self._variable))
        if part.is_number:
            return Jet(Fraction(0), [arb_series([Instance({}, {}).ball(part)])] * len(self._variable))
        if type(part) in _QUOTIENTS:
            return self._jet(_QUOTIENTS[type(part)](part.args[0]))
        if isinstance(part, functions.cbrt):
            return self._power(self._jet(part.args[0]), Fraction(1, 3))
        if part.is_Pow:
            if part.exp.is_Rational:
                return self._power(self._jet(part.base), Fraction(part.exp.p, part.exp.q))
            return self._jet(sympy.exp(functions.grouped(part.exp * functions.grouped(sympy.log(part.base)))))
        if not (part.is_Add or part.is_Mul or (type(part) in _FUNCTIONS and len(part.args) == 1)):
            raise NoSeries
        jets = list(map(self._jet, part.args))
        if part.is_Mul:
            products = [math.prod(each) for each in zip(*(jet.series for jet in jets), strict=True)]
            return Jet(sum((jet.power for jet in jets), Fraction(0)), products)
        lowest = min(jet.power for jet in jets) if part.is_Add else Fraction(0)
        columns = zip(*(self._lowered(jet, lowest) for jet in jets), strict=True)
        return Jet(lowest, [sum(each) if part.is_Add else _FUNCTIONS[type(part)](*each) for each in columns])

    def _lowered(self, jet: Jet, power: Fraction) -> list[Any]:
        if (extra := jet.power - power) < 0 or extra.denominator != 1:
            raise NoSeries
        return [math.prod([t] * int(extra), start=x) for x, t in zip(jet.series, self._variable, strict=True)]

    def _power(self, base: Jet, exponent: Fraction) -> Jet:
        if exponent.denominator == 1 and abs(exponent) <= 64:
            factors = [x if exponent > 0 else x.inv() for x in base.series]
            return Jet(base.power * exponent, [math.prod([x] * abs(int(exponent))) for x in factors])
        if base.power and not self._t.is_positive:
            raise NoSeries
        scale = arb(fmpq(*exponent.as_integer_ratio()))
        return Jet(base.power * exponent, [(x.log() * scale).exp() for x in base.series])

    def _without_its_zero(self, part: Expr, jet: Jet) -> Jet:
        """If f has a zero of order k, a coefficient of f/tᵏ about s is a mean of the one k further on in f,
        taken between 0 and s."""
        rows = list(map(_coefficients, jet.series))
        order = next((k for k, c in enumerate(rows[0][:_HIGHEST_ZERO]) if not c.contains(0)), None)
        if order is None:
            raise NoSeries
        if not order:
            return jet
        self.zeros.append((part, jet.power + order))
        hulls = accumulate(
            rows, lambda inner, outer: [x.union(y) for x, y in zip(inner, outer, strict=False)]
        )
        return Jet(jet.power + order, [arb_series(row[order:], prec=len(row) - order) for row in hulls])


@lru_cache(maxsize=256)
def vanishes_below(part: Expr, power: Fraction, t: Symbol) -> bool:
    """Whether the prover finds the lower terms exactly zero. A ball round zero does not show that."""
    s = Symbol("s", positive=True)
    root = math.lcm(*(x.exp.q for x in part.atoms(sympy.Pow) if x.exp.is_Rational)) if t.is_positive else 1
    if (power * root).denominator != 1:
        return False
    (formula,) = by_definition(part.xreplace({t: s**root}))
    claim = approximately(formula * s ** (1 - int(power * root)), 0, small=s, order=0)
    return prove(claim, Setting("near zero").free(s, low=0, high=sympy.Rational(1, 64)), seconds=2).proved

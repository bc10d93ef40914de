"""Orders of growth as X tends to infinity, and sums of them with a remainder.

A monomial is exp(Σ c·s) over some scales s. The scale 0 is X, 1 is ln X, 2 is ln ln X, and so on, and any
other monomial that tends to infinity is a scale too. So X³ is {1: 3}, and exp(−X²) is {X²: −1}.
"""

from collections.abc import Callable, Iterable
from functools import cmp_to_key
from typing import NamedTuple, TypeAlias

import sympy
from sympy import Expr

from ..verdict import Undecided

Monomial: TypeAlias = frozenset[tuple["Scale", Expr]]
Scale: TypeAlias = int | Monomial
Term: TypeAlias = tuple[Monomial, Expr]

ONE: Monomial = frozenset()


def as_monomial(scale: Scale) -> Monomial:
    return frozenset({(scale + 1, sympy.S.One)}) if isinstance(scale, int) else scale


def as_scale(monomial: Monomial) -> Scale:
    (scale, power), *others = monomial
    return scale - 1 if not others and isinstance(scale, int) and scale and power == 1 else monomial


def times(first: Monomial, second: Monomial) -> Monomial:
    powers = dict(first)
    for scale, power in second:
        powers[scale] = powers.get(scale, 0) + power
    return frozenset((scale, power) for scale, power in powers.items() if power != 0)


def raised(monomial: Monomial, exponent: Expr | int) -> Monomial:
    powers = ((scale, sympy.expand_mul(power * exponent)) for scale, power in monomial)
    return frozenset((scale, power) for scale, power in powers if power != 0)


def written(monomial: Monomial, large: Expr) -> Expr:
    """As an expression, in which `large` is X."""
    factors = []
    for scale, power in monomial:
        if isinstance(scale, int) and scale:
            logarithm = large
            for _ in range(scale - 1):
                logarithm = sympy.log(logarithm)
            factors.append(logarithm**power)
        else:
            factors.append(sympy.exp(power * written(as_monomial(scale), large)))
    return sympy.Mul(*factors)


class Series(NamedTuple):
    """Terms from the largest down, and O(error). With no error it is exact. A coefficient may be zero."""

    terms: tuple[Term, ...]
    error: Monomial | None = None

    @property
    def size(self) -> Monomial | None:
        return self.terms[0][0] if self.terms else self.error


class Arithmetic:
    """Keeps `length` terms of each result. `sign` gives the sign of an exponent."""

    def __init__(self, sign: Callable[[Expr], int], length: int) -> None:
        self._sign, self.length = sign, length
        self._trends: dict[Monomial, int] = {}

    def trend(self, monomial: Monomial) -> int:
        """1 if it tends to infinity, -1 if it tends to zero, and 0 if it is 1."""
        if monomial not in self._trends:
            powers = dict(monomial)
            signs = (self._sign(powers[s]) for s in sorted(powers, key=cmp_to_key(self._precedence)))
            self._trends[monomial] = next(filter(None, signs), 0)
        return self._trends[monomial]

    def compare(self, first: Monomial, second: Monomial) -> int:
        return self.trend(times(first, raised(second, -1)))

    def _precedence(self, first: Scale, second: Scale) -> int:
        if isinstance(first, int) and isinstance(second, int):
            return first - second
        if not (order := self.compare(as_monomial(second), as_monomial(first))):
            raise Undecided("two rates of growth are equal, and are written differently")
        return order

    def made(self, terms: Iterable[Term], *errors: Monomial | None) -> Series:
        by_size = cmp_to_key(self.compare)
        error = max((x for x in errors if x is not None), key=by_size, default=None)
        collected: dict[Monomial, list[Expr]] = {}
        for monomial, coefficient in terms:
            collected.setdefault(monomial, []).append(coefficient)
        kept: list[Term] = []
        for monomial in sorted(collected, key=by_size, reverse=True):
            if error is not None and self.compare(monomial, error) <= 0:
                break
            if (total := sympy.Add(*collected[monomial])) == 0:
                continue
            if kept and not self.compare(monomial, kept[-1][0]):
                total += kept.pop()[1]
            elif len(kept) == self.length:
                return Series(tuple(kept), monomial)
            if (total := sympy.expand_mul(total, deep=False)) != 0:
                kept.append((monomial, total))
        return Series(tuple(kept), error)

    def constant(self, value: Expr | int) -> Series:
        return Series(((ONE, sympy.sympify(value)),) if value != 0 else ())

    def add(self, *parts: Series) -> Series:
        return self.made((term for part in parts for term in part.terms), *(part.error for part in parts))

    def multiply(self, first: Series, second: Series) -> Series:
        pairs = ((first.error, second.size), (second.error, first.size))
        errors = (times(x, y) for x, y in pairs if x is not None and y is not None)
        return self.made(((times(m, n), x * y) for m, x in first.terms for n, y in second.terms), *errors)

    def scaled(self, series: Series, factor: Expr | int, monomial: Monomial = ONE) -> Series:
        terms = tuple((times(m, monomial), x * factor) for m, x in series.terms if factor != 0)
        return Series(terms, None if series.error is None else times(series.error, monomial))

    def composed(self, coefficients: list[Expr], small: Series) -> Series:
        """The first terms of a power series, at an argument that tends to zero."""
        if small.size is None:
            return self.constant(coefficients[0])
        total = Series((), ONE)
        for coefficient in reversed(coefficients):
            total = self.add(self.constant(coefficient), self.multiply(total, small))
        return total

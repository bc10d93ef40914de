"""Limits, and the terms that an expansion has to get right."""

from collections.abc import Callable
from contextlib import suppress
from functools import cmp_to_key
from typing import TYPE_CHECKING, TypeVar

import sympy
from sympy import Expr, S, Symbol

from ...language.claims import Asymptotic
from ..verdict import Undecided
from .expansion import Expansion, TooShort
from .scales import Monomial, written

if TYPE_CHECKING:
    from ..facts import Facts

T = TypeVar("T")
_LENGTHS = (2, 4, 7, 12, 20)


def _with_enough_terms(facts: "Facts", x: Symbol, point: Expr, side: int, ask: Callable[[Expansion], T]) -> T:
    for length in _LENGTHS:
        with suppress(TooShort):
            return ask(Expansion(facts, x, point, side, length))
    raise Undecided(f"no expansion as {x} → {point} was found; the expression may swing to and fro")


def limit(facts: "Facts", expression: Expr, x: Symbol, point: Expr, side: int) -> Expr:
    """From above if `side` is 1, and from below if it is -1. It may be infinite."""

    def ask(expansion: Expansion) -> Expr:
        sign, value, _ = expansion.parted(expansion.of(expression))
        return sign * sympy.oo if sign else value

    return _with_enough_terms(facts, x, point, side, ask)


def order_at_zero(facts: "Facts", expression: Expr, x: Symbol) -> Expr:
    """The p for which it is like a multiple of x^p, just above 0."""

    def ask(expansion: Expansion) -> Expr:
        terms = expansion.led(expansion.of(expression)).terms
        powers = dict(terms[0][0]) if terms else {0: S.Zero}
        if powers.keys() - {1}:
            raise Undecided(f"{expression} is like no power near 0")
        return -powers.get(1, S.Zero)

    return _with_enough_terms(facts, x, S.Zero, 1, ask)


def coefficients(facts: "Facts", claim: Asymptotic, side: int) -> list[tuple[Expr, Expr, Expr]]:
    """Each order that the remainder does not cover, with its coefficients on the left and on the right."""

    def ask(expansion: Expansion) -> list[tuple[Expr, Expr, Expr]]:
        by_size = cmp_to_key(expansion.compare)
        parts = sympy.Add.make_args(_opened(claim.rhs)) if claim.remainder is None else [claim.remainder]
        leads = [terms[0][0] for part in parts if (terms := expansion.led(expansion.of(part)).terms)]
        if not leads:
            raise Undecided("an expansion needs a term or a remainder that is not zero")
        last, little = min(leads, key=by_size), claim.little or claim.remainder is None

        def matters(monomial: Monomial) -> bool:
            return expansion.compare(monomial, last) >= (0 if little else 1)

        left, right = expansion.of(claim.lhs), expansion.of(claim.rhs)
        if any(series.error is not None and matters(series.error) for series in (left, right)):
            raise TooShort
        rows: list[tuple[Monomial, list[Expr]]] = []
        for column, series in enumerate((left, right)):
            for monomial, coefficient in filter(lambda term: matters(term[0]), series.terms):
                if not (row := next((r for m, r in rows if not expansion.compare(m, monomial)), None)):
                    rows.append((monomial, row := [S.Zero, S.Zero]))
                row[column] = coefficient
        rows.sort(key=lambda row: by_size(row[0]), reverse=True)
        return [(written(monomial, expansion.large), row[0], row[1]) for monomial, row in rows]

    return _with_enough_terms(facts, claim.variable, claim.point, side, ask)


def _opened(series: Expr) -> Expr:
    """A factor before a bracket goes with each of its terms."""
    while (
        wider := sympy.Add(*(sympy.expand_mul(x, deep=False) for x in sympy.Add.make_args(series)))
    ) != series:
        series = wider
    return series


def is_negligible(facts: "Facts", small: Expr, large: Expr, x: Symbol, point: Expr) -> bool:
    try:
        return bool(limit(facts, small / large, x, point, 1) == 0)
    except Undecided:
        return False

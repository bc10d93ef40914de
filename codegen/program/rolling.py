"""A long sum that was written out, rolled up into tables: one for each form that its terms have."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import sympy
from sympy import Dummy, Expr

from ...derivations.language.functions import Opaque
from ...derivations.language.tables import Table, TableSum

_FEWEST_ROWS = 24


def rolled(terms: Sequence[Expr]) -> list[Expr]:
    """The same sum, with a TableSum for the terms that differ only in their numbers."""
    if len(terms) < _FEWEST_ROWS:
        return list(terms)
    forms = _Forms()
    groups: dict[int, list[Expr]] = defaultdict(list)
    for term in terms:
        groups[forms.of_product(term)].append(term)
    if all(len(group) < _FEWEST_ROWS for group in groups.values()):
        return list(terms)
    found: list[Expr] = []
    for group in groups.values():
        columns: dict[Dummy, tuple[Expr, ...]] = {}
        term = forms.merged(group, columns) if len(group) >= _FEWEST_ROWS else None
        rows = tuple(zip(*columns.values(), strict=True))
        found += [TableSum(term, sympy.Tuple(*columns), Table(rows))] if rows else group
    return found


def parted(expression: Expr, kind: Any) -> tuple[Expr, list[Expr]]:
    """The number in a sum or a product, and its other parts."""
    parts = kind.make_args(expression)
    return kind(*(x for x in parts if x.is_number)), [x for x in parts if not x.is_number]


class _Forms:
    """Every expression is read as a number plus numbers times products. Its form leaves those numbers out."""

    def __init__(self) -> None:
        self._numbers: dict[Any, int] = {}
        self._of_factors: dict[Expr, int] = {}

    def _number(self, *form: Any) -> int:
        return self._numbers.setdefault(form, len(self._numbers))

    def of_sum(self, expression: Expr) -> int:
        return self._number("sum", *sorted(map(self.of_product, parted(expression, sympy.Add)[1])))

    def of_product(self, term: Expr) -> int:
        return self._number("product", *sorted(map(self.of_factor, parted(term, sympy.Mul)[1])))

    def of_factor(self, factor: Expr) -> int:
        if factor not in self._of_factors:
            plain = all(isinstance(x, Expr) and not isinstance(x, Opaque) for x in factor.args)
            if factor.is_Add:
                form = self.of_sum(factor)
            elif factor.is_Pow and factor.exp.is_Rational:
                form = self._number("power", self.of_sum(factor.base), factor.exp)
            elif (factor.is_Pow or factor.is_Function) and plain and not _has_an_order(factor):
                form = self._number(factor.func, *map(self.of_sum, factor.args))
            else:
                form = self._number(factor)
            self._of_factors[factor] = form
        return self._of_factors[factor]

    def merged(self, sums: Sequence[Expr], columns: dict[Dummy, tuple[Expr, ...]]) -> Expr:
        """One expression for several of one form, with a column wherever their numbers differ."""

        def column(numbers: tuple[Expr, ...]) -> Expr:
            if len(set(numbers)) == 1:
                return numbers[0]
            columns[symbol := Dummy(f"c{len(columns):03}", real=True)] = numbers
            return symbol

        def factor(same: Sequence[Expr]) -> Expr:
            if len(set(same)) == 1 or same[0].is_Add:
                return self.merged(same, columns)
            return same[0].func(*(self.merged(x, columns) for x in zip(*(y.args for y in same), strict=True)))

        if len(set(sums)) == 1:
            return sums[0]
        constants, terms = zip(*(parted(x, sympy.Add) for x in sums), strict=True)
        found = [column(constants)]
        for alike in zip(*(sorted(x, key=self.of_product) for x in terms), strict=True):
            numbers, factors = zip(*(parted(x, sympy.Mul) for x in alike), strict=True)
            aligned = zip(*(sorted(x, key=self.of_factor) for x in factors), strict=True)
            found.append(sympy.Mul(column(numbers), *map(factor, aligned)))
        return sympy.Add(*found)


def _has_an_order(call: Expr) -> bool:
    return call.is_Function and len(call.args) > 1 and call.args[0].is_number

"""Deciding a claim about observations: for any number of them if that can be done, or else for a few."""

from collections.abc import Callable
from dataclasses import replace

import sympy
from sympy import Expr, Symbol
from sympy.core.relational import Relational

from ..language.claims import with_sides
from ..language.functions import d
from ..language.observations import Observations, by_monomial
from ..language.setting import Setting
from ..notation.columns import Columns, Entry, Mean, Total
from ..proof import Verdict
from ..proof.verdict import Undecided, qualified

_EACH = 0  # the row of a column that stands with no number


def decide(
    claim: Relational, setting: Setting, columns: Columns, prove: Callable[[Relational, Setting], Verdict]
) -> Verdict:
    """Only real observations can refute: free brackets take values that no observations give."""
    if not setting.ranges.keys() >= {columns.count, *columns.free}:
        raise Undecided("a premise has fixed a column, or the number of observations; define it with @let")
    sides = sympy.Tuple(claim.lhs, claim.rhs)
    if not (sides.has(Total) or setting.parameters_of(sides) & {columns.count, *columns.free}):
        return prove(*_AnyNumber(setting, columns).written_out(claim))
    try:
        verdict = prove(*_AnyNumber(setting, columns).written_out(claim))
        if verdict.proved:
            return qualified(verdict, "for any number of observations")
    except Undecided:
        pass
    verdict = prove(*_Few(setting, columns).written_out(claim))
    return qualified(verdict, f"only for {columns.size} observations")


class _Writer:
    """Writes quantities without Total, Entry and Mean, in a new setting."""

    def __init__(self, setting: Setting, columns: Columns) -> None:
        self._old, self._columns = setting, columns
        scalars = tuple(p for p in setting.parameters if p.symbol not in columns.free)
        self._new = replace(
            setting, parameters=scalars, definitions=(), conditions=(), edges=(), exclusions=(), equations=()
        )
        self._rows = range(1, columns.size + 1)
        self._known: dict[tuple[Expr, int], Expr] = {}

    def written_out(self, claim: Relational) -> tuple[Relational, Setting]:
        sides = [self._at(side, _EACH) for side in (claim.lhs, claim.rhs)]
        kept = {
            name: tuple(self._at(gap, row) for gap in getattr(self._old, name) for row in self._rows_of(gap))
            for name in ("conditions", "edges", "exclusions", "equations")
        }
        setting = replace(self._covering(*sides, *(x for gaps in kept.values() for x in gaps)), **kept)  # type: ignore[arg-type]
        return with_sides(claim, *sides), setting.for_only(*sides)

    def _rows_of(self, condition: Expr) -> range:
        return range(1)

    def _covering(self, *expressions: Expr) -> Setting:
        self._new = self._new.covering(*expressions)
        return self._new

    def _at(self, expression: Expr, row: int) -> Expr:
        if (expression, row) not in self._known:
            self._known[expression, row] = self._write(expression, row)
        return self._known[expression, row]

    def _write(self, expression: Expr, row: int) -> Expr:
        if isinstance(expression, Entry):
            return self._at(expression.args[0], int(expression.args[1]))
        if isinstance(expression, Total):
            return self._total(expression.args[0])
        if isinstance(expression, Mean):
            return self._mean(self._at(expression.args[0], row))
        if expression in self._columns.free:
            return self._cell(expression, row)
        if expression in self._old.defined:
            return self._defined(expression, row)
        return (
            expression.func(*(self._at(x, row) for x in expression.args)) if expression.args else expression
        )

    def _defined(self, symbol: Symbol, row: int) -> Expr:
        """A name is kept, which keeps the expressions small, unless a sum or a mean has to look inside it."""
        value = self._at(self._old.defined[symbol], row)
        if self._columns.varies(symbol, self._old) or self._is_random(self._old.defined[symbol]):
            return value
        if symbol not in self._new.defined:
            self._new = self._covering(value).let(symbol, value)
        return symbol

    def _is_random(self, expression: Expr) -> bool:
        if expression in self._old.defined:
            return self._is_random(self._old.defined[expression])
        inside = () if isinstance(expression, Mean) else expression.args
        return bool(expression == self._columns.error) or any(map(self._is_random, inside))

    def _cell(self, column: Symbol, row: int) -> Symbol:
        cell = Symbol(f"{column.name.replace('_i', '')}[{row}]", real=True) if row else column
        if cell not in self._new.ranges:
            bounds = self._old.ranges[column]
            self._new = self._new.free(cell).with_parameter(replace(bounds, symbol=cell))
        return cell

    def _total(self, term: Expr) -> Expr:
        raise NotImplementedError

    def _mean(self, expression: Expr) -> Expr:
        """Of a polynomial in the numbered errors."""
        variances = {
            self._cell(self._columns.error, row): self._at(self._columns.variance, row) for row in self._rows
        }
        total = sympy.S.Zero
        for monomial, factor in by_monomial(expression, tuple(variances)).items():
            powers = {x: n for x, n in monomial.as_powers_dict().items() if x != 1}
            if not set(powers.values()) <= {1, 2}:
                raise Undecided("a mean value beyond the second degree depends on the law of the errors")
            total += factor * sympy.Mul(*(variances[x] if n == 2 else 0 for x, n in powers.items()))
        return total


class _AnyNumber(_Writer):
    """Brackets and numbered cells are all taken as free. Real observations are among these instances."""

    def __init__(self, setting: Setting, columns: Columns) -> None:
        super().__init__(setting, columns)
        variance = sympy.S.One if columns.variance is None else self._at(columns.variance, _EACH)
        self._observations = Observations(columns.free, columns.count, columns.error, variance)

    def _covering(self, *expressions: Expr) -> Setting:
        positive = {x for x in self._columns.free if self._old.ranges[x].low >= 0}
        for symbol in sorted(set().union(*(x.free_symbols for x in expressions)), key=str):
            powers = self._observations.monomial(symbol).as_powers_dict().items()
            if str(symbol) not in self._new.symbols and all(x in positive or n % 2 == 0 for x, n in powers):
                self._new = self._new.free(symbol, low=0)
        return super()._covering(*expressions)

    def _total(self, term: Expr) -> Expr:
        return self._observations.total(self._at(term, _EACH))

    def _mean(self, expression: Expr) -> Expr:
        if not expression.has(*(self._cell(self._columns.error, row) for row in self._rows)):
            return self._observations.mean(expression)
        if any(self._observations.monomial(x).has(self._columns.error) for x in expression.free_symbols):
            raise Undecided("a numbered error is also part of each sum")
        return super()._mean(expression)

    def _write(self, expression: Expr, row: int) -> Expr:
        written = super()._write(expression, row)
        if isinstance(expression, d | sympy.Derivative | sympy.Integral):
            inside = self._new.parameters_of(written)
            if any(self._observations.monomial(symbol) != symbol for symbol in inside):
                raise Undecided("a bracket does not show how it moves with one observation")
        return written


class _Few(_Writer):
    def written_out(self, claim: Relational) -> tuple[Relational, Setting]:
        """A column with no number stands for each of its rows. One answers for all only by symmetry."""
        sides, allowed = [claim.lhs, claim.rhs], self._old.ranges[self._columns.count]
        if not allowed.low < self._columns.size < allowed.high:
            raise Undecided(
                f"it is not proved for every {allowed.symbol}, and {self._columns.size} is out of range"
            )
        if self._columns.varies(sympy.Tuple(*sides), self._old):
            if any(self._has_entry(side) for side in sides):
                raise Undecided("a column stands both with a number and without one")
            sides = [Entry(side, 1) for side in sides]
        return super().written_out(with_sides(claim, *sides))

    def _has_entry(self, expression: Expr) -> bool:
        defined = self._old.defined
        return expression.has(Entry) or any(
            self._has_entry(defined[x]) for x in expression.free_symbols & defined.keys()
        )

    def _rows_of(self, condition: Expr) -> range:
        return self._rows

    def _write(self, expression: Expr, row: int) -> Expr:
        count = self._columns.count
        return sympy.Integer(self._columns.size) if expression == count else super()._write(expression, row)

    def _total(self, term: Expr) -> Expr:
        return sympy.Add(*(self._at(term, row) for row in self._rows))

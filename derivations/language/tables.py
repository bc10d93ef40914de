"""Sums over the rows of a table of numbers, which the generator makes into loops."""

import inspect
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any

import sympy
from sympy import Dummy, Expr, Symbol

from .functions import Opaque, Shorthand


class Table(Opaque):
    """Rows of real numbers, all of one length."""

    @property
    def rows(self) -> tuple[tuple[Expr, ...], ...]:
        return self.content  # type: ignore[no-any-return]

    def _spelt(self) -> str:
        return repr([[_exactly(x) for x in row] for row in self.rows])

    def _sympystr(self, printer: Any) -> str:
        return f"<table of {len(self.rows)} rows>"

    def _latex(self, printer: Any) -> str:
        return rf"\text{{{len(self.rows)} rows}}"


class TableSum(Shorthand):
    """The sum of `term` over the rows, with a row's numbers for the symbols `columns`."""

    nargs = 3

    @property
    def term(self) -> Expr:
        return self.args[0]

    @property
    def columns(self) -> tuple[Symbol, ...]:
        return tuple(self.args[1])

    @property
    def rows(self) -> tuple[tuple[Expr, ...], ...]:
        return self.args[2].rows  # type: ignore[no-any-return]

    @property
    def free_symbols(self) -> set[Symbol]:
        return set(self.term.free_symbols) - set(self.columns)

    @cached_property
    def _written_out(self) -> Expr:
        return sympy.Add(
            *(self.term.xreplace(dict(zip(self.columns, row, strict=True))) for row in self.rows)
        )

    def meaning(self) -> Expr:
        return self._written_out

    def definition(self) -> tuple[Expr, ...]:
        """What settles the meaning besides the operands, for a digest: nothing."""
        return ()

    def _eval_derivative(self, symbol: Symbol) -> Expr:
        return TableSum(self.term.diff(symbol), *self.args[1:])

    def _sympystr(self, printer: Any) -> str:
        return f"sum_over({printer.doprint(self.args[2])}, {printer.doprint(self.term)})"

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        text = rf"\sum_{{{printer.doprint(self.args[2])}}} \left({printer.doprint(self.term)}\right)"
        return rf"\left({text}\right)^{{{exp}}}" if exp else text


def sum_over(rows: Iterable[Any], term: Callable[..., Expr]) -> Expr:
    """The sum of `term(*row)` over the rows of a table of numbers. It is generated as a loop.

    `term` is called once, on symbols. Sines and cosines of whole multiples of a few angles are found by
    the addition theorems. A row may be one number.
    """
    table = tuple(_row(row, place) for place, row in enumerate(_listed(rows), start=1))
    if not table:
        return sympy.S.Zero
    for place, row in enumerate(table, start=1):
        if len(row) != len(table[0]):
            raise ValueError(
                f"row {place} of the table has {len(row)} numbers, and the first has {len(table[0])}"
            )
    named = [p.name for p in inspect.signature(term).parameters.values() if p.kind is not p.VAR_POSITIONAL]
    columns = [Dummy(named[k] if k < len(named) else f"n{k}", real=True) for k in range(len(table[0]))]
    return TableSum(sympy.sympify(term(*columns), strict=True), sympy.Tuple(*columns), Table(table))


def _exactly(number: Expr) -> Any:
    return (
        (number.p, number.q)
        if number.is_Rational
        else number._mpf_
        if number.is_Float
        else sympy.srepr(number)
    )


def _listed(items: Any) -> Any:
    return items.tolist() if hasattr(items, "tolist") else items


def _row(row: Any, place: int) -> tuple[Expr, ...]:
    row = _listed(row)
    cells = row if isinstance(row, Sequence | sympy.Tuple) and not isinstance(row, str) else (row,)
    return tuple(_number(cell, place) for cell in cells)


def _number(cell: Any, place: int) -> Expr:
    if type(cell) is float and cell.is_integer() and abs(cell) < 2**53:
        return sympy.Integer(int(cell))
    try:
        number = sympy.sympify(cell, strict=True)
    except sympy.SympifyError:
        number = None
    if not isinstance(number, Expr) or not (number.is_Rational or (number.is_number and number.is_real)):
        raise ValueError(f"row {place} of the table has {cell!r}, which is not a real number")
    return number

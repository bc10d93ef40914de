"""Reading a table of observations as people save it."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import cells as _cells
from .ipac import ipac_table
from .table_layout import (
    SPACES,
    WIDE_SPACES,
    Layout,
    Row,
    filled_width,
    find_layout,
    is_comment,
    key,
    matching,
    rows,
    with_whole_dates,
    without_unit,
)
from .text import read_with_code_page

_EVIDENCE = 2000  # rows looked at for the decimal mark
_JULIAN_DAYS = re.compile(r"jd|julian")
_TIMES = re.compile(r"t\d?|days?|.*(time|date|epoch).*")
_SUMMARY = re.compile(
    r"(grand |sub)?totals?:?|(sum|summe|suma|somme|razem|gesamt|итого|mean|average|avg|median|średnia):?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Table:
    """Cells as text. A row is known by its line in the file, which is also its row in a spreadsheet."""

    source: str
    names: list[str]
    lines: list[int]
    cells: list[list[str]]  # row by row, as wide as `names`
    notes: list[str]  # what was passed over below the header, for the user to see
    delimiter: str
    decimal: str | None

    def has(self, name: str) -> bool:
        return bool(matching(name, self.names))

    def position(self, name: str) -> int:
        """Case, spacing and a unit in brackets count only where they tell two columns apart."""
        found = matching(name, self.names)
        if not found:
            raise ValueError(
                f"{self.source} has no column {name}; it has {', '.join(filter(None, self.names))}"
            )
        if len(found) > 1:
            places = " and ".join(str(k + 1) for k in found)
            raise ValueError(f"{self.source} has more than one column named {name}: columns {places}")
        return found[0]

    def texts(self, name: str) -> list[str]:
        position = self.position(name)
        return [row[position] for row in self.cells]

    def records(self) -> list[dict[str, str]]:
        """Each row by the names of the columns, with no marks between the thousands of a number."""
        marks = self._marks if len(self._marks) == 1 else set()
        return [
            {name: _cells.ungrouped(cell, *marks) for name, cell in zip(self.names, row, strict=True)}
            for row in self.cells
        ]

    def numbers(self, name: str) -> NDArray[np.float64]:
        """NaN where a value is missing. A sexagesimal cell counts in its degrees or hours."""
        texts = self.texts(name)
        self.require_unrounded_days(name)
        decimal = self._decimal_mark(name, texts)
        whole = "".join(texts)
        if whole.isascii() and "_" not in whole and ("." if decimal == "," else ",") not in whole:
            try:
                values = np.array([float(text.replace(",", ".")) for text in texts])
            except ValueError:
                pass
            else:
                if np.isfinite(values).all():
                    return values
        values = np.empty(len(texts))
        for row, text in enumerate(texts):
            try:
                values[row] = _cells.number(text, decimal)
            except ValueError as error:
                raise ValueError(f"{self.place(row, name)}: {text!r} {error}") from None
        return values

    def require_unrounded_days(self, name: str) -> None:
        """A spreadsheet saves a Julian day as it shows it, and in a narrow column that is 2.46E+06."""
        heading, texts = key(without_unit(self.names[self.position(name)])), self.texts(name)
        sure = _JULIAN_DAYS.search(key(self.names[self.position(name)]))
        if not (sure or _TIMES.fullmatch(heading)) or "e" not in "".join(texts).lower():
            return
        places = {row: place for row, text in enumerate(texts) if (place := _cells.last_place(text))}
        if not places or min(places.values()) <= 1:
            return
        if sure or all(re.match(r"2[.,]?[34].*6$|2[34]\d{5}\b", text) for text in texts if text):
            row = min(places)
            raise ValueError(
                f"{self.place(row, name)}: {texts[row]!r} is a Julian day rounded to {places[row]:,.0f} "
                "days. A spreadsheet saves what it shows: format the column with decimals, and save it again"
            )

    def sexagesimal_unit(self, name: str) -> str | None:
        """What the column's sexagesimal cells count in, if it has any."""
        texts = self.texts(name)[:_EVIDENCE]
        units = {unit: row for row, text in enumerate(texts) if (unit := _cells.sexagesimal_unit(text))}
        if {"hours", "degrees"} <= units.keys():
            raise ValueError(f"{self.place(units['hours'], name)}: hours in a column of degrees")
        return min(units, key=len, default=None)

    def place(self, row: int, name: str) -> str:
        return f"{self.source}, row {self.lines[row]}, column {self.names[self.position(name)]}"

    @cached_property
    def _marks(self) -> set[str]:
        return _cells.decimal_marks(cell for row in self.cells[:_EVIDENCE] for cell in row)

    def _decimal_mark(self, name: str, texts: list[str]) -> str:
        """It matters only to cells such as 1,234. The column decides, then the table, then the delimiter."""
        if self.decimal:
            return self.decimal
        if len(own := _cells.decimal_marks(texts[:_EVIDENCE])) == 1:
            return own.pop()
        doubtful = {
            mark: row
            for row, text in enumerate(texts)
            if _cells.is_ambiguous(text)
            for mark in ".,"
            if mark in text
        }
        if not doubtful or (doubtful.keys() == {"."} and "," not in self._marks):
            return "."
        if doubtful.keys() == {","} and len(self._marks) == 1:
            return next(iter(self._marks))
        if doubtful.keys() == {","} and not self._marks and self.delimiter == ";":
            return ","
        row = min(doubtful.values())
        raise ValueError(
            f"{self.place(row, name)}: the mark in {texts[row]!r} may be decimal, or set off thousands; "
            "say which with --decimal point or --decimal comma"
        )


def read_table(path: str | PathLike[str], wanted: Sequence[str] = (), *, decimal: str | None = None) -> Table:
    """`wanted` are names that the header may hold. In a table with none, the columns are col1, col2…"""
    foreign = [key(name) for name in wanted if not name.isascii()]
    text, _ = read_with_code_page(path, lambda reading: sum(name in key(reading) for name in foreign))
    return parse_table(text, str(path), wanted, decimal=decimal)


def table_of_columns(columns: Mapping[str, Iterable[Any]]) -> Table:
    """From columns by name. A number is written with every digit, so none is lost. Rows count from 1."""
    texts = {str(name): [_as_cell(value) for value in values] for name, values in columns.items()}
    if len({len(column) for column in texts.values()}) != 1 or not all(texts.values()):
        lengths = ", ".join(f"{name} has {len(column)}" for name, column in texts.items())
        raise ValueError(f"the columns must have one length, and some rows: {lengths or 'there are none'}")
    cells = [list(row) for row in zip(*texts.values(), strict=True)]
    return Table("the table", list(texts), list(range(1, len(cells) + 1)), cells, [], ",", ".")


def _as_cell(value: Any) -> str:
    return repr(float(value)) if isinstance(value, float | np.floating) else str(value).strip()


def parse_table(text: str, source: str, wanted: Sequence[str] = (), *, decimal: str | None = None) -> Table:
    lines = text.split("\n")
    if ipac := ipac_table(lines, source):
        names, found = ipac
        return Table(source, names, [row.line for row in found], [row.cells for row in found], [], "|", ".")
    layout = find_layout(lines, wanted)
    if layout is None:
        raise ValueError(f"{source} is empty" if not text.strip() else f"{source} has no rows of numbers")
    body = [
        with_whole_dates(row, len(layout.names), layout.delimiter)
        for row in rows(lines, layout.delimiter)
        if row.line >= layout.first_line and not is_comment(row)
    ]
    notes: list[str] = []
    while len(body) > 1 and (_is_footer(body[-1], layout) or _is_summary(body[-1])):
        line = body.pop().line
        notes.insert(0, f"row {line} is left out as a total or a footnote: {lines[line - 1].strip()!r}")
    if layout.named_rows:
        notes.insert(0, "the header is one field short, so the first field of each row is taken for its name")
    body = [row for row in body if row.cells != layout.names[layout.named_rows :]]
    width = len(layout.names)
    cells = [row.cells if len(row.cells) == width else _fitted(row, layout, source, notes) for row in body]
    return Table(source, layout.names, [row.line for row in body], cells, notes, layout.delimiter, decimal)


def _is_summary(row: Row) -> bool:
    label = next(filter(None, row.cells))
    return bool(_SUMMARY.fullmatch(label))


def _is_footer(row: Row, layout: Layout) -> bool:
    """Words under the table that do not fill its columns."""
    first = row.cells[0]
    if not first[:1].isalpha() or _cells.is_missing(first):
        return False
    width, spaced = filled_width(layout.names), layout.delimiter in (SPACES, WIDE_SPACES)
    if spaced:
        return len(row.cells) != width and 2 * sum(map(_cells.is_number, row.cells)) < len(row.cells)
    return filled_width(row.cells) < width and not any(map(_cells.is_number, row.cells))


def _fitted(row: Row, layout: Layout, source: str, notes: list[str]) -> list[str]:
    cells, width = row.cells, len(layout.names)
    if len(cells) > width and cells[width].startswith("#"):
        return cells[:width]
    if filled_width(cells) > width:
        hint = (
            "; a decimal comma needs quotes, or semicolons between cells" if layout.delimiter == "," else ""
        )
        raise ValueError(
            f"{source}, row {row.line}: {filled_width(cells)} cells under a header of {width}{hint}"
        )
    if len(cells) < width and layout.delimiter in (SPACES, WIDE_SPACES):
        notes.append(
            f"row {row.line} has {len(cells)} of {width} cells, and spaces do not show which is missing"
        )
        return [""] * width
    return (cells + [""] * width)[:width]

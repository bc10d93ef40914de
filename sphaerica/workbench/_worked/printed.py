"""The numbers that the books print, read from the data files and set beside the computed ones.

Under the name of its example, as `[dates]`, a figure is a row of its line, quantity, value and note:

    2740 | 1900 January 0   | 2415020
    5647 | first correction | 9.11′ ± 0.07       | Why the tolerance is wider than the last digit.
    2742 | 1911 December 31 | 2491402 → 2419402  | A wrong number, and the right one.
    1579 | semidiurnal arc  | 7h21m0s ⇒ 7h21m4s  | A wrong number that is carried from another.

A note `"` repeats the one above. A value such as `.2209` is the decimals of a logarithm alone.
"""

import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import NamedTuple, SupportsFloat, TypeAlias

from .figures import Figure, Numeral

# A quantity's name and value, and perhaps the error that the book's arithmetic adds to it, and why.
Computed: TypeAlias = tuple[str, SupportsFloat] | tuple[str, float, float, str]

_ROW = re.compile(r"(\d+) \| (.+?) \| ([^|]+?)(?: ([→⇒]) ([^|]+?))?(?: ± ([\d.]+))?(?: \| (.+))?")


class Printed(NamedTuple):
    line: int
    quantity: str
    text: str
    correct: str | None
    carried: bool
    within: float | None
    note: str


@cache
def printed_tables(path: Path) -> dict[str, list[Printed]]:
    """The rows of each example in a file."""
    tables: dict[str, list[Printed]] = {}
    rows: list[Printed] = []
    for number, text in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
        if heading := re.fullmatch(r"\[(\w+)\]", text):
            rows = tables.setdefault(heading[1], [])
        elif tables and (row := _ROW.fullmatch(text)):
            line, quantity, printed, arrow, correct, within, note = row.groups("")
            note = rows[-1].note if rows and note == '"' else note
            tolerance = float(within) if within else None
            rows.append(Printed(int(line), quantity, printed, correct or None, arrow == "⇒", tolerance, note))
        elif text.strip():
            raise ValueError(f"{path.name}, line {number}: this is neither [an example] nor a row of one")
    return tables


def beside(rows: Iterable[Printed], computed: Iterable[Computed]) -> list[Figure]:
    values = {found[0]: found for found in computed}
    return [_figure(row, values[row.quantity]) for row in rows]


def _figure(row: Printed, computed: Computed) -> Figure:
    quantity, text, value, within, note = row.quantity, row.text, float(computed[1]), row.within, row.note
    if text.startswith("."):
        quantity, text, value = f"decimals of {quantity}", f"0{text}", value % 1
    if len(computed) == 4:
        unit = 10.0 ** -Numeral.of(text).decimals
        within = round(unit + float(f"{computed[2]:.1g}"), 12)
        note = f"{note} Tolerance: {computed[3]}.".strip() if within > 3 * unit else note
    return Figure(row.line, quantity, text, value, within, row.correct, note, row.carried)

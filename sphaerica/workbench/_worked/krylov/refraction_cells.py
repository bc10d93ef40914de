"""The cells of the tables of refraction, written compactly.

A row is its line, its argument, and cells as `column:printed`, numbered as in the book. `~1.3275` is the
logarithm −1 + 0.3275. A wrong cell goes on with `>` and its right value, which was found with mpmath, or with
`>>` if it follows from a wrong number before it. Long tables have every wrong cell and a regular sample.
"""

import math
import re
from collections.abc import Callable, Mapping
from typing import NamedTuple, TypeAlias

from .. import Figures
from ..figures import Figure, Numeral

SECONDS = 206_265  # in a radian, as the paper has it
DIGITS = math.log10(math.e)  # what a small relative error makes of a common logarithm


class Cell(NamedTuple):
    """`slack` is what the book's arithmetic may add to the unit of the last digit, for the reason `why`."""

    quantity: str
    value: float
    slack: float = 0.0
    why: str = ""

    def logarithm(self, sign: int = 1) -> "Cell":
        name = f"{'log' if sign > 0 else 'colog'} {self.quantity}"
        return Cell(name, sign * math.log10(self.value), DIGITS * self.slack / self.value, self.why)

    def less(self, other: float, name: str) -> "Cell":
        return self._replace(quantity=f"{self.quantity} less {name}", value=self.value - other)


class Arithmetic(NamedTuple):
    """A way of computing, and the relative error that it leaves."""

    why: str
    error: float

    def __call__(self, quantity: str, value: float) -> Cell:
        return Cell(quantity, value, self.error * abs(value), self.why)


# The paper states the first. In the second, four roundings of 5e-6 meet in a sum that falls to 0.06.
SLIDE_RULE = Arithmetic("slide rule", 1e-3)
FIVE_PLACES = Arithmetic("five places", 2e-4)

Row: TypeAlias = Mapping[int, Cell]


def _written(text: str) -> str:
    return re.sub(r"^~(\d+)\.", r"-\1 + 0.", text)


def figure(line: int, place: str, text: str, cell: Cell) -> Figure:
    if text.startswith("."):  # the characteristic is that of the row above
        text, cell = f"0{text}", cell._replace(quantity=f"decimals of {cell.quantity}", value=cell.value % 1)
    printed, *correct = map(_written, re.split(">+", text))
    unit = 10.0 ** -Numeral.of(printed).decimals
    within = round(unit + float(f"{cell.slack:.1g}"), 12)
    notes = [
        "It follows from a wrong number before it." * (">>" in text),
        f"Tolerance: {cell.why}." * (within > 3 * unit),
    ]
    return Figure(
        line,
        f"{cell.quantity}{place}",
        printed,
        cell.value,
        within,
        next(iter(correct), None),
        " ".join(filter(None, notes)),
    )


def table(rows: str, place: str, computed: Callable[[float], Row]) -> Figures:
    """`place` names a row by its argument, as `at {}°` does."""
    for row in rows.strip().splitlines():
        line, argument, *cells = row.split()
        found = computed(float(argument))
        for column, text in (cell.split(":") for cell in cells):
            yield figure(int(line), f" {place.format(argument)}", text, found[int(column)])

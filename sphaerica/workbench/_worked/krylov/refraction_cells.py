"""The cells of the tables of refraction, each with the error that the book's arithmetic leaves in it."""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple, TypeAlias

from .. import Figures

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

Row: TypeAlias = Mapping[int, Cell]  # by the number of its column in the book


def table(place: str, arguments: Iterable[float], computed: Callable[[float], Row]) -> Figures:
    """`place` names a row by its argument, as `at {}°` does."""
    for argument in arguments:
        for cell in computed(argument).values():
            yield cell._replace(quantity=f"{cell.quantity} {place.format(f'{argument:g}')}")

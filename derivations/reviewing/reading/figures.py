"""The rounded numbers and the units of a link, as letters whose values are known to so many digits."""

import math
import re
from typing import NamedTuple

from ...notation import numerals, units
from ...notation.parsing import Link
from ...notation.syntax import Node

_LARGEST_EXACT = 12
_LOGARITHMS = ("log", "lg")


class Figure(NamedTuple):
    text: str
    value: float
    place: float  # one unit of the last digit that counts
    is_whole: bool  # so it may well be exact
    side: int

    @property
    def digits(self) -> str:
        return re.sub(r"\D", "", self.text.partition("e")[0]).lstrip("0")


class Reading(NamedTuple):
    """Authors leave out units, write degrees with no sign, and mean either logarithm by log."""

    condition: str = ""
    units: bool = True
    degrees: bool = False  # the numbers under a sine, and those that an arc sine gives
    common_log: bool = False


READINGS = (
    Reading(),
    Reading("the units are left aside", units=False),
    Reading("log is to base 10", common_log=True),
    Reading("angles are in degrees", units=False, degrees=True),
)


def is_rounded(node: Node) -> bool:
    """Whether it is a unit or a number such as a measurement gives. 2, 1/3 and 90° are not."""
    if node.kind != "number":
        return node.kind == "unit"
    value, is_angle = numerals.value(node.text)
    if is_angle:
        return value.denominator > _LARGEST_EXACT
    return "/" not in node.text and (not node.text.isdigit() or value > _LARGEST_EXACT)


class Figures:
    """`link` has a letter in the place of each figure, and one for each base unit, whose value is 1."""

    def __init__(self, link: Link, reading: Reading) -> None:
        self.figures: dict[str, Figure] = {}
        self.bases: set[str] = set()
        self._reading = reading
        left, right = (self._with(x, side, _is_bare(x)) for side, x in enumerate((link.left, link.right)))
        self.link = link._replace(left=left, right=right)

    def _with(self, node: Node, side: int, is_result: bool) -> Node:
        reading = self._reading
        if node.kind == "unit":
            return self._unit(node.text) if reading.units else _number(1)
        if node.kind == "number" and (
            is_rounded(node) or (is_result and node.text != "0" and "/" not in node.text)
        ):
            return self._figure(node.text, side)
        if node.kind == "power" and node.parts[1].kind != "number" and node.parts[0].text == "10":
            return (
                node
                if not any("." in x.text for x in node.walk())
                else node.mapped(lambda x: self._with(x, side, False))
            )
        if node.kind == "power" and not any("." in x.text for x in node.parts[1].walk()):
            return node._replace(parts=(self._with(node.parts[0], side, False), node.parts[1]))
        node = node.mapped(lambda part: self._with(part, side, is_result))
        if node.text == "log" and reading.common_log and len(node.parts) == 1:
            return node._replace(text="lg")
        degree = Node("number", "1°")
        if reading.degrees and node.parts and node.text in ("sin", "cos", "tan", "cot", "sec", "csc"):
            return node._replace(parts=(Node("product", "", (node.parts[0], degree)),))
        if reading.degrees and node.parts and node.text in ("asin", "acos", "atan"):
            return Node("quotient", "", (node, degree))
        return node

    def _figure(self, text: str, side: int) -> Node:
        exact, is_angle = numerals.value(text)
        scale = 1.0 if not is_angle else math.pi if self._reading.units else _count_in_half_turn(text)
        place = float(numerals.value(numerals.last_place(text))[0])
        if text.isdigit():  # the zeros that end 1500 may only fill places
            place *= 10 ** max(0, len(text) - max(2, len(text.rstrip("0"))))
        name = f"#{len(self.figures)}"
        self.figures[name] = Figure(text, float(exact) * scale, place * scale, "." not in text, side)
        return Node("symbol", name)

    def _unit(self, text: str) -> Node:
        size = units.size(text)
        self.bases |= {f"#{base}" for base, _ in size.bases}
        factors = [
            Node("power", "", (Node("symbol", f"#{base}"), _number(power))) for base, power in size.bases
        ]
        turns = Node("power", "", (Node("constant", "pi"), _number(size.turns)))
        return Node("product", "", (_number(size.factor), turns, *factors))


def _count_in_half_turn(text: str) -> float:
    return 1 / float(numerals.value("1" + re.sub("[0-9./]", "", text)[0])[0])


def _number(value: object) -> Node:
    text = str(value)
    return Node("signed", "-", (Node("number", text[1:]),)) if text.startswith("-") else Node("number", text)


def _is_bare(side: Node) -> bool:
    """Whether it is one number, with perhaps a sign, a power of ten and a unit."""
    if side.kind == "signed":
        return _is_bare(side.parts[0])
    factors = side.parts if side.kind == "product" else (side,)
    rest = [x for x in factors if x.kind not in ("unit", "times", "dots") and not _is_power_of_ten(x)]
    return len(rest) == 1 and rest[0].kind == "number"


def _is_power_of_ten(node: Node) -> bool:
    return node.kind == "power" and node.parts[0] == Node("number", "10")


def has_logarithm(link: Link) -> bool:
    return any(
        node.parts and node.text in _LOGARITHMS for side in (link.left, link.right) for node in side.walk()
    )


def bare_side(link: Link) -> int | None:
    """Which side is one number: 1 for the right."""
    return 1 if _is_bare(link.right) else 0 if _is_bare(link.left) else None

"""Which kinds of edit could make a link hold, found by trying them all on its tree, at many points at once.

To read and to compile each edited text would take a thousand times as long.
"""

import itertools
import math
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import reduce
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ...notation import numerals
from ...notation.syntax import Node

Values: TypeAlias = Any  # an array, whose last axis runs through the points
Upward: TypeAlias = Callable[[Values], Values]  # from a value in one node's place, to the link's error

_FUNCTIONS: dict[str, Callable[[Values], Values]] = {
    **{
        name: getattr(np, name)
        for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh", "exp", "sqrt", "abs")
    },
    **{f"a{name}": getattr(np, f"arc{name}") for name in ("sin", "cos", "tan")},
    "cot": lambda x: 1 / np.tan(x),
    "sec": lambda x: 1 / np.cos(x),
    "csc": lambda x: 1 / np.sin(x),
    "ln": np.log,
    "log": np.log,
}
_CIRCULAR = ("sin", "cos", "tan", "cot", "sec", "csc")
_RATIOS = [Fraction(x) for x in ("2", "1/2", "3", "1/3", "4", "1/4", "3/2", "2/3", "4/3", "3/4")]


class Lead(NamedTuple):
    kind: str  # as in `changes`
    old: str = ""
    new: str = ""


class Screen:
    """`letters` has each letter's values. `opaque` gives those of a node that is not arithmetic."""

    def __init__(self, letters: Mapping[str, Values], opaque: Callable[[Node], Values]) -> None:
        self._letters, self._opaque = letters, opaque
        self._names = [name for name in letters if "(" not in name]
        self._all = np.array([letters[name] for name in self._names])
        self._known: dict[Node, Values] = {}
        self._found: dict[Lead, set[int]] = {}
        self.is_whole = True  # whether it could see into every node

    def leads(self, left: Node, right: Node) -> dict[Lead, set[int]]:
        """Each with the points at which it makes the link hold."""
        with np.errstate(all="ignore"):
            x, y = self._value(left), self._value(right)
            terms = [t for side in (left, right) for t in (side.parts if side.kind == "sum" else (side,))]
            size = sum(np.nan_to_num(np.abs(self._value(term))) for term in terms)
            self._tolerance = np.where(np.abs(x - y) < 1e-7 * size, -1.0, 1e-9 * size)
            self._visit(left, lambda value: value - y, None)
            self._visit(right, lambda value: x - value, None)
            self._throughout(left, right)
        return self._found

    def _value(self, node: Node, changed: Mapping[str, Values] | None = None) -> Values:
        if changed and node.kind == "symbol" and node.text in changed:
            return changed[node.text]
        if changed and node.parts and _is_arithmetic(node):
            return _combined(node, [self._value(part, changed) for part in node.parts])
        if node not in self._known:
            if node.kind == "symbol" and node.text in self._letters:
                value = self._letters[node.text]
            elif node.kind == "number":
                number, is_angle = numerals.value(node.text)
                value = np.float64(number) * (math.pi if is_angle else 1)
            elif _is_arithmetic(node):
                value = _combined(node, [self._value(part) for part in node.parts])
            else:
                value = self._opaque(node)
                self.is_whole &= sum(1 for _ in node.walk()) <= 4
            self._known[node] = value
        return self._known[node]

    def _note(self, leads: list[Lead], errors: Values) -> None:
        errors = np.broadcast_to(errors, (len(leads), len(self._tolerance)))
        for row, point in zip(*np.nonzero(np.abs(errors) <= self._tolerance), strict=True):
            self._found.setdefault(leads[row], set()).add(int(point))

    def _visit(self, node: Node, up: Upward, parent: Node | None) -> None:
        if node.kind == "times":
            return
        value = self._value(node) + np.zeros(len(self._tolerance))
        leads, values = zip(*self._others(node, value), strict=True)
        self._note(list(leads), up(np.array(values)))
        self._solve_for_factor(value, up)
        if self._names and node.kind == "symbol":
            self._note([Lead("letter", node.text, name) for name in self._names], up(self._all))
        if self._names and (parent is None or parent.kind != "product"):
            missing = [Lead("missing", "", name) for name in self._names]
            self._note(missing, up(value * self._all))
        if _is_arithmetic(node):
            parts = [self._value(part) for part in node.parts]
            for k, part in enumerate(node.parts):
                self._visit(part, lambda x, k=k: up(_combined(node, [*parts[:k], x, *parts[k + 1 :]])), node)  # type: ignore[misc]

    def _others(self, node: Node, value: Values) -> Iterator[tuple[Lead, Values]]:
        yield Lead("sign"), -value
        yield from ((Lead("factor", "", str(ratio)), value * float(ratio)) for ratio in _RATIOS)
        yield from ((Lead("power"), value**power) for power in (2.0, 3.0, 0.5, -1.0))
        if node.kind == "symbol":
            yield Lead("extra", node.text), value**0
        if node.text in _FUNCTIONS and len(node.parts) == 1:
            inner = self._value(node.parts[0]) + 0 * np.nan_to_num(value)
            yield from ((Lead("function"), function(inner)) for function in _FUNCTIONS.values())
            if node.text in _CIRCULAR:
                yield Lead("extra", node.text), value**0

    def _solve_for_factor(self, value: Values, up: Upward) -> None:
        """By the secant rule, which ends at once where the link is linear in this node."""
        ones = np.ones(len(value))
        before, factor = ones, 1.25 * ones
        errors = up(value), up(factor * value)
        for _ in range(7):
            step = np.nan_to_num(errors[1] * (factor - before) / (errors[1] - errors[0]), posinf=0, neginf=0)
            before, factor = factor, factor - step
            errors = errors[1], up(factor * value)
        for point in np.nonzero((np.abs(errors[1]) <= self._tolerance) & (factor > 1e-3) & (factor < 1e3))[0]:
            ratio = Fraction(float(factor[point])).limit_denominator(128)
            if ratio.numerator <= 128 and abs(ratio - factor[point]) < 1e-8:
                self._found.setdefault(Lead("factor", "", str(ratio)), set()).add(int(point))

    def _throughout(self, left: Node, right: Node) -> None:
        """A letter that is wrong wherever it stands, and two that have changed places."""
        written = [x.text for side in (left, right) for x in side.walk() if x.kind == "symbol"]
        own = [name for name in dict.fromkeys(written) if name in self._letters]
        for name in (name for name in own if written.count(name) > 1):
            errors = self._value(left, {name: self._all}) - self._value(right, {name: self._all})
            self._note([Lead("renamed", name, new) for new in self._names], errors)
        if 1 < len(own) < 16:
            pairs = list(itertools.combinations(own, 2))
            swapped = {
                x: np.array([self._letters[b if x == a else a if x == b else x] for a, b in pairs])
                for x in own
            }
            leads = [Lead("swapped", a, b) for a, b in pairs]
            self._note(leads, self._value(left) - self._value(right, swapped))
            self._note(leads, self._value(left, swapped) - self._value(right, swapped))


def _is_arithmetic(node: Node) -> bool:
    if node.kind in ("sum", "product", "quotient", "ratio", "power", "root", "times"):
        return node.kind != "ratio" or len(node.parts) == 2
    if node.kind == "signed":
        return True
    return node.kind != "application" and node.text in _FUNCTIONS and len(node.parts) == 1


def _combined(node: Node, parts: list[Values]) -> Values:
    match node.kind:
        case "times":
            return np.float64(1)
        case "signed":
            return -parts[0] if node.text in "-∓" else parts[0]
        case "sum":
            return reduce(np.add, parts)
        case "product":
            return reduce(np.multiply, parts)
        case "quotient" | "ratio":
            return parts[0] / parts[1]
        case "power":
            return parts[0] ** parts[1]
        case "root":
            return parts[0] ** (1 / parts[1])
    return _FUNCTIONS[node.text](parts[0])

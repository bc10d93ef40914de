"""A straight-line program: operations on doubles and truth values, each computed once."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from ..operations import TESTS

_COMMUTATIVE = frozenset({"add", "mul", "eq", "ne", "hypot"})
_SIMPLE = TESTS | {"add", "sub", "mul", "neg", "abs", "max", "min", "select", "sign", "floor", "ceil"}


@dataclass(frozen=True, eq=False)
class Node:
    """One operation. `value` is the number of a "constant", or the position of an "argument"."""

    serial: int
    operation: str
    operands: tuple["Node", ...] = ()
    value: float = 0.0

    def is_constant(self, value: float | None = None) -> bool:
        return self.operation == "constant" and value in (None, self.value)


class Graph:
    """Makes nodes, never the same one twice. It simplifies only where no rounding changes."""

    def __init__(self) -> None:
        self._nodes: dict[tuple[str, tuple[Node, ...], str], Node] = {}

    def argument(self, position: int) -> Node:
        return self._node("argument", (), position)

    def constant(self, value: float) -> Node:
        return self._node("constant", (), float(value))

    def __call__(self, operation: str, *given: Node | float) -> Node:
        operands = tuple(x if isinstance(x, Node) else self.constant(x) for x in given)
        if operation in _COMMUTATIVE:
            operands = tuple(sorted(operands, key=lambda node: (not node.is_constant(), node.serial)))
        return self._simplified(operation, operands) or self._node(operation, operands)

    def all_of(self, tests: Iterable[Node]) -> Node:
        result, *others = tests
        for test in others:
            result = self("and", result, test)
        return result

    def polynomial(self, x: Node, coefficients: Iterable[Node | float]) -> Node:
        """Horner's rule, for coefficients from the lowest power up."""
        *lower, highest = coefficients
        result = highest if isinstance(highest, Node) else self.constant(highest)
        for coefficient in reversed(lower):
            result = self("add", coefficient, self("mul", x, result))
        return result

    def _node(self, operation: str, operands: tuple[Node, ...], value: float = 0.0) -> Node:
        return self._nodes.setdefault(
            (operation, operands, repr(value)), Node(len(self._nodes), operation, operands, value)
        )

    def _simplified(self, operation: str, operands: tuple[Node, ...]) -> Node | None:
        x, y = operands[0], operands[-1]
        match operation:
            case "neg" if x.is_constant():
                return self.constant(-x.value)
            case "neg" if x.operation == "neg":
                return x.operands[0]
            case "abs" if x.operation in ("neg", "abs"):
                return self("abs", x.operands[0])
            case "add" if x.is_constant(0):
                return y
            case "add" if y.operation == "neg":
                return self("sub", x, y.operands[0])
            case "add" if x.operation == "neg" or (x.is_constant() and x.value < 0):
                return self("sub", y, self("neg", x))
            case "sub" if y.operation == "neg":
                return self("add", x, y.operands[0])
            case "mul" if x.is_constant(1):
                return y
            case "mul" if x.is_constant(-1):
                return self("neg", y)
            case "mul" if _is_power_of_two(x) and y.operation == "mul" and y.operands[0].is_constant():
                return self("mul", x.value * y.operands[0].value, y.operands[1])
            case "mul" | "div" if x.operation == "neg":
                return self("neg", self(operation, x.operands[0], y))
            case "mul" | "div" if y.operation == "neg":
                return self("neg", self(operation, x, y.operands[0]))
            case "div" if _is_power_of_two(y):
                return self("mul", 1 / y.value, x)
            case "select" if operands[1] is y:
                return y
        return None


def _is_power_of_two(node: Node) -> bool:
    return node.is_constant() and abs(math.frexp(node.value)[0]) == 0.5 and 1e-30 < abs(node.value) < 1e30


def in_order(ends: Iterable[Node]) -> list[Node]:
    """Every node that the ends need, each after its operands."""
    needed, pending = set(), list(ends)
    while pending:
        if (node := pending.pop()) not in needed:
            needed.add(node)
            pending += node.operands
    return sorted(needed, key=lambda node: node.serial)


@dataclass(frozen=True)
class Program:
    """The results count where `inside` holds. Elsewhere each of them is NaN."""

    arguments: tuple[Node, ...]
    results: tuple[Node, ...]
    inside: Node

    @cached_property
    def operations(self) -> Counter[str]:
        """How often each costly operation runs, and how many are "simple". A sine and its cosine are one."""
        steps = [node for node in in_order(self.results) if node.operands]
        phases = {node.operands for node in steps if node.operation in ("sin", "cos")}
        others = (node.operation for node in steps if node.operation not in ("sin", "cos"))
        return Counter(["sincos"] * len(phases)) + Counter("simple" if x in _SIMPLE else x for x in others)

    @property
    def cost(self) -> str:
        counts = sorted(self.operations.items(), key=lambda item: (item[0] == "simple", item[0]))
        details = ", ".join(f"{count} {operation}" for operation, count in counts)
        return f"{self.operations.total()} ({details})" if counts else "0"

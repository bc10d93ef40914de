"""A program: operations on doubles and truth values, each computed once, and sums over tables."""

import math
import operator
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeAlias

from ..errors import GenerationError
from ..operations import OPERATIONS, TESTS

MOST_OPERATIONS = 20_000
# Passes leave nodes behind that no result needs, so a graph may grow larger than its program.
_MOST_NODES = 10 * MOST_OPERATIONS
_COMMUTATIVE = frozenset({"add", "mul", "eq", "ne", "hypot"})
_SIMPLE = TESTS | {"add", "sub", "mul", "neg", "abs", "max", "min", "select", "sign", "floor", "ceil"}
_ROOTS = {"sqrt": 1 / 2, "cbrt": 1 / 3}
_FOLDED = {"add": operator.add, "sub": operator.sub, "mul": operator.mul}

# Gives the partial derivatives of a node by the operands that the rule was stated for.
Rule: TypeAlias = Callable[[], Sequence["Node | float"]]


@dataclass(frozen=True, eq=False, slots=True)
class Node:
    """One of OPERATIONS, or one of these:

    - "constant", whose number is `value`, and "argument", whose position is `value`;
    - "column", whose numbers are `data`: one for each row of a table;
    - "sum", of its operand over the rows;
    - "harmonics", of the cosine and the sine of each of some angles, with its terms in `data`;
    - "alias", which is its operand, as a variable to differentiate by.
    """

    serial: int
    operation: str
    operands: tuple["Node", ...] = field(repr=False)
    value: float
    data: tuple[Any, ...] = field(repr=False)
    rows: int  # of the table that it varies over, or 0
    graph: "Graph" = field(repr=False)

    def is_constant(self, value: float | None = None) -> bool:
        return self.operation == "constant" and value in (None, self.value)

    def apply(self, operation: str, *others: "Node | float") -> "Node":
        return self.graph(operation, self, *others)

    def select(self, chosen: "Node | float", other: "Node | float") -> "Node":
        return self.graph("select", self, chosen, other)

    def __neg__(self) -> "Node":
        return self.graph("neg", self)

    def __abs__(self) -> "Node":
        return self.graph("abs", self)

    def __add__(self, other: "Node | float") -> "Node":
        return self.graph("add", self, other)

    def __sub__(self, other: "Node | float") -> "Node":
        return self.graph("sub", self, other)

    def __rsub__(self, other: float) -> "Node":
        return self.graph("sub", other, self)

    def __mul__(self, other: "Node | float") -> "Node":
        return self.graph("mul", self, other)

    def __truediv__(self, other: "Node | float") -> "Node":
        return self.graph("div", self, other)

    def __rtruediv__(self, other: float) -> "Node":
        return self.graph("div", other, self)

    __radd__, __rmul__ = __add__, __mul__


def too_large() -> GenerationError:
    return GenerationError(
        f"has more than {MOST_OPERATIONS:,} operations, which is the most that a kernel may have; "
        "split it, or state its long sums with sum_over"
    )


class Graph:
    """Makes nodes, never the same one twice. It simplifies only where no rounding changes."""

    def __init__(self) -> None:
        self._nodes: dict[tuple[Any, ...], Node] = {}
        self.rules: dict[Node, tuple[tuple[Node, ...], Rule]] = {}

    def argument(self, position: int) -> Node:
        return self.node("argument", (), position)

    def constant(self, value: float) -> Node:
        return self.node("constant", (), float(value))

    def column(self, values: Iterable[float]) -> Node:
        return self.node("column", (), data=tuple(values))

    def alias(self, node: Node) -> Node:
        return self.node("alias", (node,), len(self._nodes))

    def total(self, term: Node, rows: int) -> Node:
        return self.node("sum", (term,)) if term.rows else term * rows

    def __call__(self, operation: str, *given: Node | float) -> Node:
        operands = tuple(x if isinstance(x, Node) else self.constant(x) for x in given)
        if operation in _COMMUTATIVE:
            operands = tuple(sorted(operands, key=lambda node: (not node.is_constant(), node.serial)))
        return self._simplified(operation, operands) or self.node(operation, operands)

    def ruled(self, node: Node, operands: Sequence[Node], rule: Rule) -> Node:
        """The node, to be differentiated as the function of these operands that it stands for."""
        if node.operands and all(operand.serial < node.serial for operand in operands):
            self.rules.setdefault(node, (tuple(operands), rule))
        return node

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

    def whole_power(self, base: Node, exponent: int) -> Node:
        if exponent < 2:
            return base if exponent else self.constant(1)
        half = self.whole_power(base, exponent // 2)
        return half * half * base if exponent % 2 else half * half

    def node(
        self, operation: str, operands: tuple[Node, ...], value: float = 0.0, data: tuple[Any, ...] = ()
    ) -> Node:
        key = (operation, operands, repr(value), data)
        if (node := self._nodes.get(key)) is None:
            if len(self._nodes) > _MOST_NODES:
                raise too_large()
            rows = len(data) if operation == "column" else max((x.rows for x in operands), default=0)
            node = Node(len(self._nodes), operation, operands, value, data, rows * (operation != "sum"), self)
            self._nodes[key] = node
        return node

    def _simplified(self, operation: str, operands: tuple[Node, ...]) -> Node | None:
        x, y = operands[0], operands[-1]
        match operation:
            case "add" | "sub" | "mul" if x.is_constant() and y.is_constant():
                return self.constant(_FOLDED[operation](x.value, y.value))
            case "div" if x.is_constant() and y.is_constant():
                return self.constant(x.value / y.value if y.value else x.value * math.inf)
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
            case "sub" if y.is_constant(0):
                return x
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
            case "select" if x.operation == "not":
                return self("select", x.operands[0], y, operands[1])
            case "select" if all(part.is_constant() for part in x.operands):
                holds = OPERATIONS[x.operation].exact(*(part.value for part in x.operands))
                return operands[1] if holds else y
            case "not" if x.operation == "not":
                return x.operands[0]
            case "and" | "or" if x is y:
                return x
        return None


def _is_power_of_two(node: Node) -> bool:
    return node.is_constant() and abs(math.frexp(node.value)[0]) == 0.5 and 1e-30 < abs(node.value) < 1e30


def in_order(ends: Iterable[Node], known: Collection[Node] = ()) -> list[Node]:
    """Every node that the ends need, each after its operands. The search stops at those that are known."""
    needed, pending = set(), list(ends)
    while pending:
        if (node := pending.pop()) not in needed:
            needed.add(node)
            pending += () if node in known else node.operands
    return sorted(needed, key=lambda node: node.serial)


def copied(node: Node, operands: Sequence[Node]) -> Node:
    """The same operation, on other operands."""
    if all(new is old for new, old in zip(operands, node.operands, strict=True)):
        return node
    if node.operation in OPERATIONS:
        return node.graph(node.operation, *operands)
    if node.operation == "sum":
        return node.graph.total(operands[0], node.operands[0].rows)
    return node.graph.node(node.operation, tuple(operands), node.value, node.data)


def powers_in(node: Node, *, roots: bool) -> dict[Node, float]:
    """The node as a product of powers. It is opened from the top, since repeated squares make a vast tree."""
    found: dict[Node, float] = {node: 1}
    while opened := [x for x in found if x.operation == "mul" or (roots and x.operation in _ROOTS)]:
        product = max(opened, key=lambda x: x.serial)
        exponent = found.pop(product) * _ROOTS.get(product.operation, 1)
        for factor in product.operands:
            found[factor] = found.get(factor, 0) + exponent
    return found


def price(ends: Iterable[Node]) -> float:
    """The cost of some nodes, in multiplications."""
    return sum(
        OPERATIONS[node.operation].cost * (node.rows or 1) if node.operation in OPERATIONS else len(node.data)
        for node in in_order(ends)
    )


@dataclass(frozen=True)
class Program:
    """The results count where `inside` holds. Elsewhere each of them is NaN."""

    arguments: tuple[Node, ...]
    results: tuple[Node, ...]
    inside: Node
    as_written: bool = True  # whether its sums are the author's, who may count on two products to cancel

    @cached_property
    def steps(self) -> list[Node]:
        return in_order((*self.results, self.inside))

    def rewritten(self, rewrite: Callable[[Node, dict[Node, Node]], Node | None]) -> "Program":
        """`rewrite` takes a node and what the earlier ones became. With None it keeps the operation."""
        new: dict[Node, Node] = {}
        for node in self.steps:
            new[node] = rewrite(node, new) or copied(node, [new[x] for x in node.operands])
        return replace(self, results=tuple(new[x] for x in self.results), inside=new[self.inside])

    @cached_property
    def operations(self) -> Counter[str]:
        """How often each costly operation runs, and how many are "simple". A sine and its cosine are one."""
        counts: Counter[str] = Counter()
        phases: set[tuple[Node, ...]] = set()
        for node in in_order(self.results):
            if node.operation in ("sin", "cos"):
                counts["sincos"] += (node.rows or 1) * (node.operands not in phases)
                phases.add(node.operands)
            elif node.operation == "harmonics":
                counts["periodic terms"] += len(node.data)
            elif node.operation == "sum":
                counts["simple"] += node.operands[0].rows
            elif node.operands:
                counts["simple" if node.operation in _SIMPLE else node.operation] += node.rows or 1
        return counts

    @property
    def cost(self) -> str:
        counts = sorted(self.operations.items(), key=lambda item: (item[0] == "simple", item[0]))
        details = ", ".join(f"{count} {operation}" for operation, count in counts)
        return f"{self.operations.total()} ({details})" if counts else "0"

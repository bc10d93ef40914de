"""The partial derivatives of each single node, in forms that neither overflow nor cancel without need."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from functools import reduce
from typing import NamedTuple

from ..operations import OPERATIONS
from . import harmonics
from .graph import Node, powers_in

_GROWING = frozenset({"exp", "expm1", "sinh", "cosh", "pow"})
_PASSING = frozenset({"add", "sub", "neg", "mul", "sqrt"})
# These stay finite, with a slope that vanishes, when an operand overflows.
_LEVELLING = frozenset({"exp", "expm1", "atan", "tanh", "erf", "erfc"})
_MOST_LEAVES = 12


class Edge(NamedTuple):
    """The partial derivative of a node by `operand` is `factor` where `gate` holds, and else zero.

    It is multiplied by `common` too, if there is one: a factor that the operand's other edges share.
    """

    operand: Node
    factor: Node
    gate: Node | None = None
    common: Node | None = None


class _Link(NamedTuple):
    operand: Node
    chain: Callable[[Node], Node]  # from a rate of the operand to that of the node
    gate: Node | None = None
    shrinks: bool = False  # whether the chain is small where the operand is large
    apart: tuple[Node, Node] | None = None  # the slope as an edge's factor and its common factor


class Slopes:
    def __init__(self) -> None:
        self._edges: dict[Node, list[Edge]] = {}
        self._leaves: dict[Node, int] = {}

    def edges(self, node: Node) -> list[Edge]:
        if node not in self._edges:
            self._edges[node] = list(self._find_edges(node))
        return self._edges[node]

    def _find_edges(self, node: Node) -> Iterator[Edge]:
        one = node.graph.constant(1)
        for operand, chain, gate, shrinks, apart in _links(node):
            if operand.is_constant():
                continue
            if shrinks and 0 < self._leaf_count(operand) <= _MOST_LEAVES:
                # In 1/(1 + eˣ) the slope is eˣ times e⁻²ˣ, and the second underflows long before the first.
                gate = _finite(operand)
                yield from (Edge(leaf, chain(rate), gate) for leaf, rate in self._rates(operand, one))
            elif node.operation in _LEVELLING and _is_quotient(operand):
                yield Edge(operand, chain(one), _finite(operand))
            elif apart:
                yield Edge(operand, apart[0], gate, apart[1])
            else:
                yield Edge(operand, chain(one), gate)

    def _leaf_count(self, node: Node, depth: int = 0) -> int:
        """For a node that is arithmetic on exponentials, how many operands it has in all. Else 0."""
        if node not in self._leaves:
            passing = node.operation in _PASSING and depth < _MOST_LEAVES
            counts = [self._leaf_count(x, depth + 1) for x in node.operands] if passing else []
            growing = node.operation in _GROWING
            self._leaves[node] = sum(x or 1 for x in counts) if any(counts) else int(growing)
        return self._leaves[node]

    def _rates(self, node: Node, weight: Node) -> Iterator[tuple[Node, Node]]:
        """The slope of a growing node by each of the operands that it is made from."""
        if not self._leaves.get(node):
            yield node, weight
            return
        for link in _links(node):
            if not link.operand.is_constant():
                yield from self._rates(link.operand, link.chain(weight))


def _finite(node: Node) -> Node:
    return abs(node).apply("ne", math.inf)


def _is_quotient(node: Node) -> bool:
    node = node.operands[0] if node.operation == "neg" else node
    return node.operation == "div" and not node.operands[1].is_constant()


def _times(operand: Node, factor: Node | float, gate: Node | None = None) -> _Link:
    return _Link(operand, lambda t: t * factor, gate)


def _links(node: Node) -> list[_Link]:
    operands = node.operands
    if node in node.graph.rules:
        stated, rule = node.graph.rules[node]
        return [_times(operand, factor) for operand, factor in zip(stated, rule(), strict=True)]
    match node.operation:
        case "alias" | "sum":
            return [_times(operands[0], 1)]
        case "harmonics":
            return [_times(angle, slope) for angle, slope in harmonics.slopes(node)]
        case "select" | "max" | "min":
            x, y = operands[-2:]
            test = operands[0] if node.operation == "select" else _is_chosen(node)
            return [_times(x, 1, test), _times(y, 1, test.apply("not"))]
        case "mul" if operands[0] is operands[1]:
            return [_times(operands[0], 2 * operands[0])]
        case "div":
            return _of_quotient(node)
    chains = OPERATIONS[node.operation].chains if operands else ()
    shrinks = node.operation in _LEVELLING
    return [
        _Link(operand, lambda t, chain=chain: chain(t, *operands, node), shrinks=shrinks)  # type: ignore[misc]
        for operand, chain in zip(operands, chains, strict=True)
        if chain
    ]


def _is_chosen(extreme: Node) -> Node:
    """Whether a maximum or a minimum is its first operand. At a tie a constant wins."""
    x, y = extreme.operands
    order = "lt" if y.is_constant() else "le"
    return y.apply(order, x) if extreme.operation == "max" else x.apply(order, y)


def _of_quotient(quotient: Node) -> list[_Link]:
    """By the factors of the divisor: the slope by the whole of r¹³ would underflow, and cost more."""
    above, below = quotient.operands
    divisors = powers_in(below, roots=True)
    if shares := next(filter(None, (_of_share(quotient, *item) for item in divisors.items())), None):
        whole, links = shares
        del divisors[whole]
    else:
        links = [_Link(above, lambda t: t / below)]
    return links + [_by_divisor(quotient, x, x, exponent) for x, exponent in divisors.items()]


def _by_divisor(quotient: Node, operand: Node, divisor: Node, exponent: float) -> _Link:
    apart = quotient, -exponent * (1 / divisor)
    return _Link(operand, lambda t: quotient * (-exponent * (t / divisor)), shrinks=True, apart=apart)


def _of_share(quotient: Node, whole: Node, exponent: float) -> tuple[Node, list[_Link]] | None:
    """For a/(a + b), x/√(x² + b) and the like, where the quotient rule cancels all but the part of b."""
    above, below = quotient.operands
    if whole.operation not in ("add", "sub") or whole in quotient.graph.rules:
        return None
    factors, terms = powers_in(above, roots=False), _terms(whole)
    for place, term in enumerate(terms):
        bare = term.operands[0] if term.operation == "neg" else term
        inside = [item for item in powers_in(bare, roots=False).items() if not item[0].is_constant()]
        if len(inside) == 1 and factors.get(inside[0][0]) == inside[0][1] * exponent:
            share, others = inside[0][0], terms[:place] + terms[place + 1 :]
            break
    else:
        return None
    part = reduce(Node.__add__, others) / whole

    def slope(factor: Node) -> _Link:
        rest = Counter({x: int(n) - (x is factor) for x, n in factors.items()}).elements()
        product = reduce(Node.__mul__, rest, quotient.graph.constant(factors[factor]))
        if factor is share:
            return _Link(factor, lambda t: t * product / below * part, shrinks=True)
        return _Link(factor, lambda t: t * product / below)

    return whole, [*map(slope, factors), *(_by_divisor(quotient, x, whole, exponent) for x in others)]


def _terms(node: Node, room: int = 4) -> list[Node]:
    if node.operation not in ("add", "sub") or not room:
        return [node]
    first, second = (_terms(x, room - 1) for x in node.operands)
    return first + (second if node.operation == "add" else [-x for x in second])

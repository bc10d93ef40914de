"""Making formulas from others. Zeros and ones are left out, so that a product of rotations stays small."""

from collections.abc import Iterable

from .syntax import Node, product

ZERO, ONE, TWO = (Node("number", digit) for digit in "012")


def symbol(name: str) -> Node:
    return Node("symbol", name)


def call(function: str, *arguments: Node) -> Node:
    return Node("call", function, arguments)


def total(terms: Iterable[Node]) -> Node:
    kept = [term for term in terms if term != ZERO]
    return Node("sum", "", tuple(kept)) if len(kept) > 1 else next(iter(kept), ZERO)


def times(*factors: Node) -> Node:
    return ZERO if ZERO in factors else product([factor for factor in factors if factor != ONE] or [ONE])


def negative(node: Node) -> Node:
    return ZERO if node == ZERO else Node("signed", "-", (node,))


def difference(first: Node, second: Node) -> Node:
    return total([first, negative(second)])


def over(top: Node, bottom: Node) -> Node:
    return Node("quotient", "", (top, bottom))


def squared(node: Node) -> Node:
    return ZERO if node == ZERO else Node("power", "", (node, TWO))


def matrix(rows: Iterable[Iterable[Node]]) -> Node:
    return Node("matrix", "", tuple(Node("row", "", tuple(row)) for row in rows))


def column(entries: Iterable[Node]) -> Node:
    return matrix([entry] for entry in entries)


def whole_number(node: Node) -> int | None:
    """The value of a whole number as it is written, with its sign."""
    if node[:2] == ("signed", "-") and (inner := whole_number(node.parts[0])) is not None:
        return -inner
    return int(node.text) if node.kind == "number" and node.text.isdigit() and len(node.text) < 9 else None

"""The dots and the O(x³) that end a series, and what they say of how closely the sides agree."""

from typing import NamedTuple

from ..notation.errors import Unreadable
from ..notation.parsing import Link
from ..notation.syntax import Node, product


class Precision(NamedTuple):
    """How closely the sides are said to agree. By default, exactly."""

    small: tuple[str, ...] = ()
    order: int | None = None
    rounded: bool = False
    in_the_mean: bool = False


def without_remainders(link: Link, precision: Precision) -> tuple[Node, Node, Precision, bool]:
    """The two sides, how closely they are said to agree, and whether the link is written as inexact."""
    tails: list[Node] = []
    left, right = _truncated(link.left, tails), _truncated(link.right, tails)
    for tail in tails:
        if tail.kind == "application" and precision.order is None:
            precision = _precision_of(tail)
    return left, right, precision, link.relation == "≈" or bool(tails)


def _is_tail(node: Node) -> bool:
    node = node.parts[0] if node.kind == "signed" else node
    return node.kind == "dots" or (node.kind == "application" and node.text in ("O", "\\mathcal{O}"))


def _truncated(node: Node, tails: list[Node]) -> Node:
    """Less the dots and the O(x³) that end its sums."""
    parts = list(node.parts)
    while node.kind in ("sum", "product") and len(parts) > 1 and _is_tail(parts[-1]):
        tail = parts.pop()
        tails.append(tail.parts[0] if tail.kind == "signed" else tail)
    parts = [_truncated(part, tails) for part in parts]
    return (
        product(parts)
        if node.kind in ("sum", "product") and len(parts) == 1
        else node._replace(parts=tuple(parts))
    )


def _precision_of(remainder: Node) -> Precision:
    size = remainder.parts[0]
    base, power = size.parts if size.kind == "power" else (size, Node("number", "1"))
    if base.kind != "symbol" or not power.text.isdigit() or int(power.text) < 1:
        raise Unreadable("a remainder is written O(x^3), with a whole power of one symbol")
    return Precision((base.text,), int(power.text) - 1)

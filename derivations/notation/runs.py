"""A run with dots in it, such as 1 + 3 + … + (2n − 1), as the sum or the product that it is."""

import re
from collections.abc import Collection

from sympy import Symbol

from .building import symbol
from .errors import Unreadable
from .letters import letter
from .meaning import Meaning
from .sequences import with_sequences
from .syntax import Node, is_dots

_COUNTS, _INDICES = "nNmkMp", "kjimlν"


def _mentions(node: Node) -> set[str]:
    return {x for name in node.symbols() for x in (name, *re.findall(r"\b[A-Za-z]\b", letter(name).lower))}


def _renamed(node: Node, old: str, new: str) -> Node:
    if node.kind != "symbol":
        return node.mapped(lambda part: _renamed(part, old, new))
    parts = letter(node.text)
    return symbol(
        new if node.text == old else parts._replace(lower=re.sub(rf"\b{old}\b", new, parts.lower)).name
    )


def _gives(pattern: Node, index: str, value: int, term: Node) -> bool:
    ends = [Node("number", str(value))] * 2
    meaning = Meaning(lambda name: Symbol(name, real=True))
    try:
        (single,) = with_sequences([Node("big", "sum", (pattern, symbol(index), *ends))], ())
        return bool(meaning.of(single) == meaning.of(term))
    except Unreadable:
        return False


def with_runs(node: Node, taken: Collection[str]) -> Node:
    """The term after the dots has to give those before them: two at least, unless it is a lettered one."""
    node = node.mapped(lambda part: with_runs(part, taken))
    dots = next((k for k, part in enumerate(node.parts[:-1]) if is_dots(part)), 0)
    if node.kind not in ("sum", "product") or not dots:
        return node
    before, last, after = node.parts[:dots], node.parts[dots + 1], node.parts[dots + 2 :]
    count = next((name for name in _COUNTS if name in _mentions(last)), "")
    index = next((name for name in _INDICES if name not in taken and name not in _mentions(node)), "")
    if not (count and index):
        return node
    pattern, is_endless = _renamed(last, count, index), bool(after) and is_dots(after[0])
    for length in range(len(before), 0 if count not in last.symbols() else 1, -1):
        for first in (1, 0, 2, 3):
            if all(_gives(pattern, index, first + k, term) for k, term in enumerate(before[-length:])):
                end = Node("constant", "∞") if is_endless else symbol(count)
                run = Node("big", node.kind, (pattern, symbol(index), Node("number", str(first)), end))
                parts = (*before[:-length], run, *after[is_endless:])
                return node._replace(parts=parts) if len(parts) > 1 else run
    return node

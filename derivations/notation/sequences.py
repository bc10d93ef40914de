"""Letters whose index runs with a sum or a product, as the m_j of ∑ m_j: the terms of a sequence."""

import re
from collections.abc import Collection, Sequence

from .building import symbol
from .errors import Unreadable
from .letters import letter
from .parsing import index_of
from .syntax import Node


def _indices(name: str, running: Collection[str]) -> tuple[Node, ...]:
    """The index of a letter as formulas: one for x_{k+1}, two for a_{ij} and for a_{i,2}."""
    lower = letter(name).lower
    if not lower or (
        re.search("[A-Za-z]{3}", lower) and not set(lower) <= set(running) and lower not in running
    ):
        return ()
    if re.fullmatch("[a-z]{2,3}|[a-z][0-9]", lower) and lower not in running:
        lower = ",".join(lower)
    try:
        index = index_of(lower)
    except Unreadable:
        return ()
    return index.parts if index.kind == "list" else (index,)


def _stem(name: str) -> str:
    return letter(name)._replace(lower="").name


def with_sequences(sides: Sequence[Node], counted: Collection[str]) -> list[Node]:
    """An `entry` is one of a few named letters, and an `element` the value of a function of its index.

    `counted` are the letters that stand for given whole numbers.
    """
    nodes = [node for side in sides for node in side.walk()]
    runs = [node for node in nodes if node.running and node.text != "integral" and node.kind != "evaluated"]
    if not runs:
        return list(sides)
    running = {run.running for run in runs if run.running}
    endless: set[str] = set()
    few: set[str] = set()
    for run in runs:
        ends = [x for end in run.parts[2:] for x in end.walk() if x.kind in ("symbol", "constant", "count")]
        is_short = run.kind == "big" and all(x.kind == "symbol" and x.text in counted for x in ends)
        for name in run.parts[0].symbols():
            if any(run.running in index.symbols() for index in _indices(name, running)):
                (few if is_short else endless).add(_stem(name))
    whole = running | {name for run in runs for end in run.parts[2:] for name in end.symbols()}

    def read(node: Node) -> Node:
        if node.kind == "count":
            return symbol(count_of(nodes))
        if node.kind != "symbol" or _stem(node.text) not in endless | few:
            return node.mapped(read)
        indices = _indices(node.text, running)
        letters = {name for index in indices for name in index.symbols()}
        if _stem(node.text) in endless and indices and (letters <= whole or letters & running):
            return Node("element", _stem(node.text), indices)
        return Node("entry", _stem(node.text), indices) if letters & running else node

    return list(map(read, sides))


def count_of(nodes: Sequence[Node]) -> str:
    """The name for the number of terms of a sum that shows no end: n or N, if the formula has one."""
    letters = {node.text for node in nodes if node.kind == "symbol"} - {node.running for node in nodes}
    return next((name for name in ("N", "n") if name in letters), "\\text{count}")

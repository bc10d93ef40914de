"""Dots, primes and x(t), read as derivatives and as quantities that vary."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from .building import symbol
from .errors import Unreadable
from .letters import is_bold, letter, undotted
from .syntax import Node, product

TIME = "t"
_EULERS_OPERATOR = re.compile("D_([a-z])")
_FIELDS = ("u", "w", "f", "g", "phi", "psi")
_USUAL_VARIABLES = ("x", "t", "z", "theta", "s", "r")


class Rates(NamedTuple):
    sides: list[Node]
    declared: dict[str, tuple[str, ...]]  # each letter that is written as a function, and of what
    primed_by: str  # the variable of the primes, if they are derivatives


def _unprimed(name: str) -> tuple[str, int]:
    parts = letter(name)
    return parts._replace(primes=0).name, parts.primes


def with_rates(
    sides: Sequence[Node], bound: Collection[str], defined: Collection[str], primed_by: str
) -> Rates:
    """A letter that is `bound` keeps its dots and primes as its name. A `defined` one is a known function."""
    nodes = [node for side in sides for node in side.walk()]
    if _primes_are_derivatives(nodes, bound, defined):
        primed_by = primed_by or _variable_of_primes(nodes, bound)

    def read(node: Node) -> Node:
        node = node.mapped(read)
        if node.kind == "postfix" and node.text.startswith("'") and primed_by:
            return Node("derivative", "d", (node.parts[0], *[symbol(primed_by)] * len(node.text)))
        if node.kind == "product" and (operator := _EULERS_OPERATOR.fullmatch(node.parts[0].text)):
            operand = product(list(node.parts[1:]))
            if operator[1] in operand.symbols() and operator[0] not in bound:
                return Node("derivative", "d", (operand, symbol(operator[1])))
        if node.kind not in ("symbol", "application") or node.text in bound:
            return node
        if marked := _marked_by_an_index(node, defined):
            return marked
        name, dots = undotted(node.text)
        name, primes = _unprimed(name) if primed_by and name not in bound else (name, 0)
        inner = node._replace(text=name)
        if not dots + primes:
            return node
        if node.kind == "application" and len(node.parts) == 1:
            return Node("slope", "'" * (dots + primes), (inner,))
        return Node("derivative", "d", (inner, *[symbol(TIME)] * dots, *[symbol(primed_by)] * primes))

    found = list(map(read, sides))
    declared = _declared([node for side in found for node in side.walk()], bound)

    def shortened(node: Node) -> Node:
        if node.kind == "slope" and node.parts[0].text in declared:
            (called,) = node.parts
            return Node("derivative", "d", (symbol(called.text), *called.parts * len(node.text)))
        return (
            symbol(node.text)
            if node.kind == "application" and node.text in declared
            else node.mapped(shortened)
        )

    return Rates(list(map(shortened, found)) if declared else found, declared, primed_by)


def _marked_by_an_index(node: Node, defined: Collection[str]) -> Node | None:
    """f⁽³⁾(x), and the u_xx of a u that is defined."""
    parts = letter(node.text)
    if node.kind == "application" and (order := re.fullmatch(r"\^\{\(([1-9a-z])\)\}", parts.upper)):
        if not order[1].isdigit():
            raise Unreadable("the order of a derivative has to be a number")
        return Node("slope", "'" * int(order[1]), (node._replace(text=parts._replace(upper="").name),))
    usual = len(parts.lower) > 1 or parts.stem in _FIELDS
    if node.kind == "symbol" and parts.stem in defined and usual and re.fullmatch("[xyzt]+", parts.lower):
        return Node("derivative", "∂", (symbol(parts.stem), *map(symbol, parts.lower)))
    return None


def _primes_are_derivatives(nodes: Sequence[Node], bound: Collection[str], defined: Collection[str]) -> bool:
    if any(node.kind == "postfix" and node.text.startswith("'") for node in nodes):
        return True
    primed = [
        x
        for x in nodes
        if x.kind in ("symbol", "application") and x.text.endswith("'") and x.text not in bound
    ]
    roots = {_unprimed(node.text)[0] for node in primed}
    if any(node.kind == "application" for node in primed) or roots & set(defined):
        return True
    steps = [node.parts[0] for node in nodes if node.kind == "differential"]
    if any(x[:2] == ("big", "integral") and len(x.parts) == 1 for x in nodes) and not set(steps) & set(
        primed
    ):
        return any(symbol(root) in nodes and symbol(root) not in steps for root in roots)
    derivatives = [node for node in nodes if node.kind == "derivative"]
    # In dx'/dt = dx/dt - v, the prime names another frame.
    named = any(part in primed for node in derivatives for part in node.parts[1:]) or (
        any(node.parts[0] in primed for node in derivatives)
        and not any(x.text.endswith("''") for x in primed)
    )
    return not named and any(
        _unprimed(x)[0] in roots for node in derivatives for x in node.parts[0].symbols()
    )


def _variable_of_primes(nodes: Sequence[Node], bound: Collection[str]) -> str:
    primed = {_unprimed(node.text)[0] for node in nodes if node.kind == "symbol" and node.text.endswith("'")}
    written = [part.text for node in nodes if node.kind == "derivative" for part in node.parts[1:]]
    written += [x.parts[0].text for x in nodes if x.kind == "differential" and x.parts[0].kind == "symbol"]
    calls = [node for node in nodes if node.kind == "application" and len(node.parts) == 1]
    written += [node.parts[0].text for node in calls if node.parts[0].kind == "symbol"]
    met = [node.text for node in nodes if node.kind == "symbol" and not node.text.endswith("'")]
    others = [name for name in dict.fromkeys(met) if name not in primed and not is_bold(name)]
    usual = [name for name in _USUAL_VARIABLES if name in others or (name in bound and name not in primed)]
    alone = others if len(others) == 1 and not primed else []
    return next(name for name in (*written, *usual, *alone, *_USUAL_VARIABLES, "tau") if name not in primed)


def _declared(nodes: Sequence[Node], bound: Collection[str]) -> dict[str, tuple[str, ...]]:
    """A function that is always of the same letters, and also stands alone or is a vector, is a quantity."""
    running = {node.running for node in nodes}
    alone = {node.text for node in nodes if node.kind == "symbol"}
    uses: dict[str, set[tuple[Node, ...]]] = {}
    for node in nodes:
        if node.kind == "application" and f"{node.text}(" not in bound:
            uses.setdefault(node.text, set()).add(node.parts)
    return {
        name: tuple(part.text for part in parts)
        for name, (parts, *others) in uses.items()
        if (name in alone or is_bold(name)) and not others
        if all(part.kind == "symbol" and part.text not in running for part in parts)
    }

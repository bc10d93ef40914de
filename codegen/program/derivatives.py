"""Derivatives of a program, forward or in reverse, whichever costs less."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import reduce
from typing import NamedTuple

from .graph import Node, price
from .slopes import Edge, Slopes

# A mode is not tried if it would make this many times more sweeps than the other.
_HOPELESS = 4


class _Rate(NamedTuple):
    """It is exactly zero where `gate` fails, so a branch that is not taken cannot put 0·∞ into it."""

    value: Node
    gate: Node | None = None

    def along(self, edge: Edge) -> "_Rate":
        gates = [gate for gate in (self.gate, edge.gate) if gate]
        return _Rate(self.value * edge.factor, self.value.graph.all_of(gates) if gates else None)

    def times(self, common: Node | None) -> "_Rate":
        return self._replace(value=self.value * common) if common else self

    def plain(self) -> Node:
        return self.gate.select(self.value, 0) if self.gate else self.value

    def over(self, rows: int) -> "_Rate":
        gate = None if self.gate and self.gate.rows else self.gate
        return _Rate(self.value.graph.total(self.value if gate else self.plain(), rows), gate)


def _added(rates: Sequence[_Rate]) -> _Rate:
    by_gate: dict[Node | None, Node] = {}
    for value, gate in rates:
        by_gate[gate] = by_gate[gate] + value if gate in by_gate else value
    first, *others = parts = [_Rate(value, gate) for gate, value in by_gate.items()]
    if not others:
        return first
    if len(others) == 1 and first.gate and first.gate.apply("not") is others[0].gate:
        return _Rate(first.gate.select(first.value, others[0].value))
    gates = [part.gate for part in parts if part.gate]
    gate = reduce(lambda x, y: x.apply("or", y), gates) if len(gates) == len(parts) else None
    return _Rate(reduce(Node.__add__, (part.plain() for part in parts)), gate)


def derivatives(wanted: Iterable[tuple[Node, Node]], slopes: Slopes) -> dict[tuple[Node, Node], Node]:
    """For each pair, the derivative of its first node by its second, which is an alias."""
    pairs = list(dict.fromkeys(wanted))
    results, variables = (list(dict.fromkeys(side)) for side in zip(*pairs, strict=True))
    edges = _paths(results, variables, slopes)
    in_a_loop = any(variable.rows for variable in variables)
    tables = []
    if in_a_loop or len(variables) <= _HOPELESS * len(results):
        forward = {variable: _forward(variable, edges) for variable in variables}
        tables.append([forward[variable].get(result) for result, variable in pairs])
    if not in_a_loop and len(results) <= _HOPELESS * len(variables) > _HOPELESS:
        reverse = {result: _reverse(result, edges) for result in results}
        tables.append([reverse[result].get(variable) for result, variable in pairs])
    zero = variables[0].graph.constant(0)
    found = [[rate.plain() if rate else zero for rate in table] for table in tables]
    return dict(zip(pairs, min(found, key=price) if len(found) > 1 else found[0], strict=True))


def _paths(results: Sequence[Node], variables: Sequence[Node], slopes: Slopes) -> dict[Node, list[Edge]]:
    """The nodes between the variables and the results, in order, with the edges that lead to each."""
    earliest = min((variable.serial for variable in variables), default=math.inf)
    every: dict[Node, list[Edge]] = {variable: [] for variable in variables}
    pending = list(results)
    while pending:
        if (node := pending.pop()) not in every and node.serial > earliest:
            every[node] = slopes.edges(node)
            pending += (edge.operand for edge in every[node])
    live: dict[Node, list[Edge]] = {variable: [] for variable in variables}
    for node in sorted(every, key=lambda node: node.serial):
        if edges := [edge for edge in every[node] if edge.operand in live]:
            live[node] = edges
    return live


def _forward(variable: Node, edges: dict[Node, list[Edge]]) -> dict[Node, _Rate]:
    rates = {variable: _Rate(variable.graph.constant(1))}
    for node, incoming in edges.items():
        if parts := [rates[x.operand].times(x.common).along(x) for x in incoming if x.operand in rates]:
            rate = _added(parts)
            rates[node] = rate.over(node.operands[0].rows) if node.operation == "sum" else rate
    return rates


def _reverse(result: Node, edges: dict[Node, list[Edge]]) -> dict[Node, _Rate]:
    parts: dict[Node, dict[tuple[int, Node | None], list[_Rate]]] = defaultdict(lambda: defaultdict(list))
    parts[result][0, None].append(_Rate(result.graph.constant(1)))
    rates = {}
    for node, incoming in reversed(edges.items()):
        if node not in parts:
            continue
        # What a loop's body owes to a node outside it is summed over the rows.
        owed = [(_added(alike).times(common), rows) for (rows, common), alike in parts[node].items()]
        rates[node] = rate = _added([part.over(rows) if rows else part for part, rows in owed])
        for edge in incoming:
            parts[edge.operand][0 if edge.operand.rows else node.rows, edge.common].append(rate.along(edge))
    return rates

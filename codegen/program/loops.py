"""The order in which a program's loops run, and the same program for a target that has none."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from . import harmonics
from .graph import Node, Program, copied


class Sums(NamedTuple):
    """Sums over tables of one length, which one loop finds."""

    totals: list[Node]

    @property
    def rows(self) -> int:
        return self.totals[0].operands[0].rows

    @property
    def body(self) -> list[Node]:
        """What varies from row to row, the columns included."""
        found, pending = set(), [total.operands[0] for total in self.totals]
        while pending:
            if (node := pending.pop()).rows and node not in found:
                found.add(node)
                pending += node.operands
        return sorted(found, key=lambda node: node.serial)

    @property
    def inputs(self) -> list[Node]:
        outside = (x for node in self.body for x in node.operands if not x.rows and not x.is_constant())
        return list(dict.fromkeys(outside))


def scheduled(steps: list[Node]) -> Iterator[Node | Sums | harmonics.Plan]:
    """Some nodes in order, with the loops that do not wait for each other run as one."""
    depths: dict[Node, int] = {}
    plain: dict[int, list[Node]] = defaultdict(list)
    loops: dict[int, dict[int, list[Node]]] = defaultdict(lambda: defaultdict(list))
    for node in steps:
        looping = node.operation in ("sum", "harmonics")
        depths[node] = depth = max((depths[x] for x in node.operands), default=0) + looping
        if looping:
            loops[depth][node.operands[0].rows].append(node)
        elif not node.rows:
            plain[depth].append(node)
    for depth in range(max(depths.values(), default=0) + 1):
        for rows, totals in loops[depth].items():
            yield Sums(totals) if rows else harmonics.plan(totals)
        yield from plain[depth]


def without_harmonics(program: Program) -> Program:
    def rewrite(node: Node, new: dict[Node, Node]) -> Node | None:
        if node.operation != "harmonics":
            return None
        return harmonics.as_sum(node, [new[angle] for angle in harmonics.angles_of(node)])

    return program.rewritten(rewrite)


def unrolled(program: Program) -> Program:
    """With every row of every table written out."""

    def rewrite(node: Node, new: dict[Node, Node]) -> Node | None:
        if node.operation != "sum":
            return None
        g, term = node.graph, new[node.operands[0]]
        body, terms = Sums([g.total(term, term.rows)]).body, []
        for row in range(term.rows):
            here: dict[Node, Node] = {}
            for step in body:
                operands = [here.get(x, x) for x in step.operands]
                here[step] = copied(step, operands) if operands else g.constant(step.data[row])
            terms.append(here[term])
        while len(terms) > 1:
            terms = [sum(terms[k + 1 : k + 2], terms[k]) for k in range(0, len(terms), 2)]
        return terms[0]

    return without_harmonics(program).rewritten(rewrite)

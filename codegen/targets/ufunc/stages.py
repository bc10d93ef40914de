"""A program cut into stages, each of which runs over a block of points before the next begins.

A loop is a stage of its own, with the points innermost so that it vectorises. A long stretch of plain
operations is cut too, since a compiler's time and memory grow faster than the length of a function.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...operations import OPERATIONS
from ...program import Node, Program
from ...program.harmonics import Plan
from ...program.loops import Sums, scheduled

# About as many instructions as this, counting those of the inlined functions.
LONGEST = 1200
_WHOLE = 3 * LONGEST
_SINGLE_INSTRUCTIONS = ("div", "sqrt")


class Stage(NamedTuple):
    """`inputs` and `outputs` give each node's place among the operands: arguments, results, temporaries."""

    work: list[Node] | Sums | Plan
    inputs: dict[Node, int]
    outputs: list[tuple[Node, int]]


def weight(nodes: Sequence[Node]) -> float:
    known = (OPERATIONS[node.operation] for node in nodes if node.operation in OPERATIONS)
    return sum(1 if row.name in _SINGLE_INSTRUCTIONS else row.cost for row in known)


def weave(nodes: Sequence[Node]) -> int:
    """How many vectors are to go through these operations side by side.

    That hides the waits in a narrow chain. In a wide or a long one it only runs out of registers.
    """
    depths: dict[Node, float] = {}
    for node in nodes:
        wait = (
            OPERATIONS[node.operation].cost / 4 if node.operation in _SINGLE_INSTRUCTIONS else weight([node])
        )
        depths[node] = wait + max((depths.get(x, 0) for x in node.operands), default=0)
    size, depth = weight(nodes), max(depths.values())
    if depth < 16 or size > 5 * depth or size > 900:
        return 1
    return 4 if size <= min(260, 3 * depth) else 2


def staged(program: Program) -> tuple[list[Stage], int]:
    """The stages, and how many temporaries they need."""
    g = program.inside.graph
    inside = _in_fewer_steps(program.inside)
    results = [g.node("select", (inside, x, g.constant(math.nan))) for x in program.results]
    works = list(_works(_depth_first(results)))
    made = [work if isinstance(work, list) else work.totals for work in works]
    needs = [_needs(work) for work in works]
    last_use = {node: k for k, nodes in enumerate(needs) for node in nodes}
    places = {node: k for k, node in enumerate(program.arguments)}
    count = first_temporary = len(places) + len(results)
    returned: dict[Node, list[int]] = {}
    for place, result in enumerate(results, start=len(places)):
        returned.setdefault(result, []).append(place)
    stages, free = [], list[int]()
    for k, (work, own, needed) in enumerate(zip(works, made, needs, strict=True)):
        outputs = [(node, place) for node in own for place in returned.get(node, ())]
        for node in own:
            if node in last_use:
                places[node], count = (free.pop(), count) if free else (count, count + 1)
                outputs.append((node, places[node]))
        stages.append(Stage(work, {node: places[node] for node in needed}, outputs))
        # Only now: the careful run of a stage reads its inputs again.
        free += (places[x] for x in needed if last_use[x] == k and places[x] >= first_temporary)
    return stages, count - first_temporary


def _in_fewer_steps(inside: Node) -> Node:
    """Numbers are all finite if their products with zero add nothing: one instruction for each."""
    g, tests, pending = inside.graph, [], [inside]
    while pending:
        test = pending.pop()
        pending += test.operands[::-1] if test.operation == "and" else ()
        tests += [test] * (test.operation != "and")
    bounded = [x for x in tests if x.operation == "lt" and x.operands[1].is_constant(math.inf)]
    if len(bounded) < 2:
        return inside
    total = g.constant(1)
    for size in (test.operands[0] for test in bounded):
        total = total + 0 * (size.operands[0] if size.operation == "abs" else size)
    return g.all_of([total.apply("eq", 1), *(test for test in tests if test not in bounded)])


def _depth_first(ends: Sequence[Node]) -> list[Node]:
    """Each node just before its first use, so that few values cross from one stage to the next."""
    found: dict[Node, None] = {}
    pending = [(node, False) for node in reversed(ends)]
    while pending:
        node, ready = pending.pop()
        if ready:
            found[node] = None
        elif node not in found:
            pending += [(node, True), *((x, False) for x in reversed(node.operands))]
    return list(found)


def _works(steps: list[Node]) -> Iterator[list[Node] | Sums | Plan]:
    longest = _WHOLE if weight(steps) <= _WHOLE else LONGEST
    # A sine and its cosine are found together.
    phases = {(x.operation, x.operands): x for x in steps if x.operation in ("sin", "cos")}
    stretch: list[Node] = []
    done: set[Node] = set()
    size = 0.0
    for step in scheduled(steps):
        if not isinstance(step, Node):
            yield from [stretch, step] if stretch else [step]
            stretch, size = [], 0.0
        elif step.operands and step not in done:
            if size >= longest:
                yield stretch
                stretch, size = [], 0.0
            twin = phases.get(({"sin": "cos", "cos": "sin"}.get(step.operation, ""), step.operands))
            stretch += (added := [step, twin] if twin else [step])
            done.update(added)
            size += weight(added)
    yield stretch


def _needs(work: list[Node] | Sums | Plan) -> list[Node]:
    if not isinstance(work, list):
        return work.inputs if isinstance(work, Sums) else work.phases
    own = set(work)
    return list(
        dict.fromkeys(x for node in work for x in node.operands if x not in own and not x.is_constant())
    )

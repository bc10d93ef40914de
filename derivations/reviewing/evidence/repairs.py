"""Looking for one small edit after which a line follows."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
import sympy

from ...notation.syntax import Node
from ...proof import Witness
from ..findings import Finding, Repair
from ..numeric.compiled import FAILURES
from ..numeric.equations import Fact, Point
from ..numeric.search import Model, Search
from ..reading.forms import scalars_of, value_of
from ..reading.lines import Form, Line
from ..reading.reader import amended
from ..steps.attempts import Attempt
from ..steps.proving import established
from .changes import KINDS, UNSCREENED, changes
from .screen import Lead, Screen

_MOST_LEADS = 12
_QUADRATURE = 1e-6  # an integral that is 0 comes out as noise
_MOST_TOKENS_UNSCREENED = 90


class Mended(NamedTuple):
    repair: Repair
    line: Line  # as repaired
    finding: Finding  # of the repaired line
    facts: tuple[Fact, ...]
    witness: Witness | None  # against the line as it was written


def witness_at(target: Fact, point: Point) -> Witness | None:
    for one in target.equations:
        if all(name in point for name in one.names) and one.at(point) and not one.holds(point):
            left, right = one.sides(point)
            if target.is_costly and abs(left - right) < _QUADRATURE:
                continue
            return Witness({}, {name: point[name] for name in one.names}, left, right, left - right)
    return None


def leads_for(
    line: Line, fact_of: Callable[[Form], Fact], points: Sequence[Point], *, blind: bool
) -> list[tuple[Lead, list[int]]]:
    """With `blind`, the commonest slips are also tried where the screen cannot see."""
    assert line.link
    links, found = scalars_of(line.link, line.senses).links, {}
    names = dict.fromkeys(name for point in points for name in point)
    letters = {name: np.array([point.get(name, np.nan) for point in points]) for name in names}

    def opaque(node: Node) -> object:
        (one,) = fact_of(Form(((value_of(node), sympy.S.Zero),))).equations
        known = [one.is_numeric and point.keys() >= set(one.names) and one.at(point) for point in points]
        return np.array([found[0] if found else np.nan for found in known])

    screen = Screen(letters, opaque)
    try:
        found = screen.leads(links[0].left, links[0].right)
    except (*FAILURES, RecursionError):
        screen.is_whole = False
    is_scalar = len(links) == 1 and links[0].symbols() == line.link.symbols()
    leads = sorted(found, key=lambda lead: (KINDS.index(lead.kind), min(found[lead]), lead))[:_MOST_LEADS]
    ranked = [(lead, sorted(found[lead])) for lead in leads]
    if blind and not (screen.is_whole and is_scalar) and line.size < _MOST_TOKENS_UNSCREENED:
        ranked += [(lead, list(range(len(points)))) for lead in UNSCREENED]
    return ranked


def edited(line: Line, lead: Lead) -> Iterator[tuple[Repair, Line]]:
    for repair in changes([side.text for side in line.sides], lead):
        if (other := amended(line, repair.sides)) and other.link and not _is_tautology(other):
            yield repair, other


def _is_tautology(line: Line) -> bool:
    assert line.link
    return _in_order(line.link.left) == _in_order(line.link.right)


def _in_order(node: Node) -> Node:
    parts = [_in_order(part) for part in node.parts if part.kind != "times"]
    if node[:2] == ("signed", "+"):
        return parts[0]
    return node._replace(parts=tuple(sorted(parts) if node.kind in ("sum", "product") else parts))


def _has_collapsed(mended: Fact, written: Fact, lead: Lead) -> bool:
    """Whether the edit makes it hold by making terms cancel, as a - b does when a is put for b."""
    lost = written.names - mended.names - {lead.old}
    pairs = zip(mended.equations, written.equations, strict=False)
    emptied = any((new.lhs == 0) > (old.lhs == 0) or (new.rhs == 0) > (old.rhs == 0) for new, old in pairs)
    is_idle = (
        lead.kind in ("letter", "renamed") and mended.bound and written.bound - mended.bound - {lead.old}
    )
    is_merged = lead.new in written.names and _length(mended) < _length(written) - 2
    return bool(
        emptied or (is_merged and lead.kind != "swapped") or is_idle or (lost and "(" not in min(lost))
    )


def _length(fact: Fact) -> int:
    return sum(
        1 for one in fact.equations for side in (one.lhs, one.rhs) for _ in sympy.preorder_traversal(side)
    )


def repairs(line: Line, attempt: Attempt, models: Sequence[Model], *, blind: bool) -> Iterator[Mended]:
    written = attempt.target(line)
    assert written
    points = [model.point for model in models]
    if written.is_costly and not any(witness_at(written, point) for point in points):
        return
    leads = leads_for(line, attempt.fact_of, points, blind=blind) if attempt.kind != "integrated" else []
    if attempt.kind == "integrated":
        leads = [(lead, list(range(len(models)))) for lead in UNSCREENED[:3]] if blind else []
    for lead, where in leads:
        for repair, other in edited(line, lead):
            target = attempt.target(other)
            if (
                not target
                or not target.is_numeric
                or any(one.lhs == 0 == one.rhs for one in target.equations)
            ):
                continue
            if _has_collapsed(target, written, lead):
                continue
            fitting = (
                models[k] for k in where if target.names <= points[k].keys() and target.holds(points[k])
            )
            model = next(fitting, None)
            support = model and Search(target).support_in(model)
            if support and (finding := established(target, support)):
                start = points[0] | support.point
                yield Mended(repair, other, finding, support.facts, witness_at(written, start))
                break

"""Expanding and neglecting: a line holds nearly if its error shrinks faster than any term that it keeps."""

import itertools
import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import sympy

from ...proof.implication import nearly_implied
from ...proof.verdict import trusted
from ..clock import within
from ..findings import Finding, listed
from ..numeric.equations import Fact, Point
from ..numeric.projection import System, assigned, started
from ..numeric.search import covers, equations_of
from .proving import SECONDS, gathered, sources_of

_SCALES = (0.08, 0.02, 0.005)
_FALL = 2.5  # between two scales. One order more is a fall of 4
_MOST_LETTERS = 12


class Limit(NamedTuple):
    """Points that satisfy some facts, along which some letters shrink, or one grows."""

    facts: tuple[Fact, ...]
    letters: tuple[str, ...]
    power: int  # -1 if it grows
    points: tuple[Point, ...]
    is_explicit: bool  # no letter was solved for

    @property
    def words(self) -> str:
        return listed(name if self.power > 0 else f"1/{name}" for name in self.letters)


def limits(target: Fact, choices: Sequence[Sequence[Fact]]) -> Iterator[Limit]:
    """Those at which the two sides at least come together."""
    if len(target.equations) != 1:
        return
    for facts in dict.fromkeys(map(tuple, choices)):
        equations = equations_of(sorted(facts, key=lambda fact: fact.line or 0))
        names = sorted(target.names.union(*(fact.names for fact in facts)))
        if len(names) > _MOST_LETTERS or (facts and not covers(facts, target)):
            continue
        defined = {one.subject for one in equations}
        free = [name for name in names if name not in defined]
        calls = [
            x for one in (*equations, *target.equations) for x in (one.lhs - one.rhs).atoms(sympy.Function)
        ]
        angles = tuple(name for name in free if any(name in map(str, call.free_symbols) for call in calls))
        groups = [*((name,) for name in free), angles, *itertools.combinations(free[:6], 2)]
        for letters, power in [*((x, 1) for x in dict.fromkeys(groups) if x), *(((x,), -1) for x in free)]:
            points, is_explicit = [], True
            for scale in _SCALES:
                point = started(names, 3)
                point.update({name: point[name] * scale**power for name in letters})
                point = assigned(equations, point, letters)
                if not all(one.holds(point) for one in equations):
                    is_explicit = False
                    if not (point := System(equations, letters).projected(point) or {}):
                        break
                points.append(point)
                if not _falls([_error(target, x, of_least=False) for x in points]):
                    break
            else:
                yield Limit(facts, letters, power, tuple(points), is_explicit)


def _error(target: Fact, point: Point, *, of_least: bool) -> float:
    """The error, over the least or the greatest of the line's terms."""
    one = target.equations[0]
    found, terms = one.at(point), one.terms(point)
    if found is None or not terms or abs(found[0]) < 1e-14 * max(terms):
        return math.nan
    return abs(found[0]) / (min(terms) if of_least else max(terms))


def _falls(errors: Sequence[float]) -> bool:
    return errors[0] < 1e3 and all(x > _FALL * y for x, y in itertools.pairwise(errors))


def holds_nearly(target: Fact, limit: Limit) -> bool:
    if len(target.equations) != 1 or not target.is_numeric or not target.names <= limit.points[0].keys():
        return False
    errors = [_error(target, point, of_least=True) for point in limit.points]
    # An error of a high order is lost in rounding at the last scale.
    return _falls(errors[:2] if math.isnan(errors[2]) else errors)


def slips(target: Fact, limit: Limit) -> Iterator[tuple[str, str, str]]:
    """The sign or the factor by which a term would have to change, to make up for the error."""
    one, point = target.equations[0], limit.points[-1]
    error = abs((one.at(point) or (0.0,))[0])
    for share in (error / term for term in one.terms(point)):
        if abs(share - 2) < 0.05:
            yield "sign", "", ""
        for factor in (1 - share, 1 + share):
            ratio = Fraction(min(factor, 99.0)).limit_denominator(6)
            if 0 < ratio < 7 and ratio != 1 and abs(ratio / factor - 1) < 0.02:
                yield "factor", "", str(ratio)


def established_nearly(target: Fact, limit: Limit) -> Finding | None:
    one = target.equations[0]
    coarse, fine = (abs((one.at(point) or (math.nan,))[0]) for point in limit.points[:2])
    order = max(0, round(math.log(coarse / fine) / math.log(_SCALES[0] / _SCALES[1])) - 1)
    premises = [(x.lhs, x.rhs) for x in equations_of(limit.facts)]
    claim = (one.lhs, one.rhs), limit.letters, limit.power, order
    proof = within(SECONDS, lambda: nearly_implied(premises, *claim, limit.points[0], SECONDS))
    conditions = [condition for fact in (target, *limit.facts) for condition in fact.conditions]
    reason = f"to order {order} in {limit.words}"
    if proof and trusted(proof.verdict).proved:
        conditions += [f"{x} is positive" for x in proof.positive]
        return Finding("proved", reason, sources_of(limit.facts), gathered(conditions))
    if not limit.is_explicit:
        return None
    reason += "; the error falls at that rate, and no exact proof was found"
    return Finding("agrees", reason, sources_of(limit.facts), gathered(conditions))

"""One line's finding: what it follows from, or else the evidence against it, or else why there is neither."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from .clock import within
from .evidence import numbers, weighing
from .evidence.contradiction import tying
from .evidence.repairs import Mended, edited, repairs, witness_at
from .evidence.screen import Lead
from .findings import Finding
from .known.matching import Matching
from .ledger import Ledger, View
from .numeric.equations import Fact
from .numeric.projection import made_real, started
from .numeric.search import Model, Search, covers
from .reading.lines import Line
from .steps import small
from .steps.arithmetic import workings
from .steps.attempts import Attempt, attempts, has_bare_constants
from .steps.proving import established, sources_of

SECONDS = 4.0
_MOST_REPAIRS = 4


def judged(line: Line, ledger: Ledger) -> Finding:
    directed = ledger.directed.get(line.index)
    if directed and directed.status != "suspect":
        return directed
    found = _judged(line, ledger)
    return (
        directed if directed and found.status != "suspect" and not (found.carried or line.is_given) else found
    )


def _judged(line: Line, ledger: Ledger) -> Finding:
    if line.problem:
        return Finding("unreadable", line.problem)
    if line.is_given:
        return Finding("given", "marked as given")
    if not line.forms:
        return (
            Finding("given", "a condition")
            if line.is_supposed or line.size < 8
            else Finding("open", "inequalities are not followed")
        )
    premises = ledger.neighbours.of(line)
    found = _guarded(lambda: _Trial(line, ledger, premises).finding())
    # If it only repeats what was announced, the lines between may derive it.
    if found.is_established and len(found.sources) == 1 and _is_announcement(found.sources[0], line, ledger):
        derived = followed(line, ledger, [k for k in premises if not ledger.rests_on(k, found.sources[0])])
        if derived and derived.sources:
            return derived
    return found


def _is_announcement(index: int, line: Line, ledger: Ledger) -> bool:
    other = ledger.lines[index]
    is_unsettled = index not in ledger.findings or ledger.findings[index].status in ("given", "open")
    return index < line.index - 1 and is_unsettled and not other.head and other.forms[0] == line.premise


def followed(line: Line, ledger: Ledger, premises: Sequence[int]) -> Finding | None:
    """Whether it follows from some of these lines. No evidence against it is looked for."""
    if not line.forms or line.is_value:
        return None
    found = _guarded(lambda: _Trial(line, ledger, premises).followed() or Finding("open"))
    return found if found.is_established else None


def _guarded(attempt: Callable[[], Finding]) -> Finding:
    try:
        with np.errstate(all="ignore"):
            found = within(SECONDS, attempt)
    except Exception as error:  # SymPy and mpmath raise all kinds, and one line must not stop the rest
        return Finding("open", f"the algebra failed: {str(error)[:100]}")
    return found or Finding("open", f"it went past the time budget of {SECONDS:g} s")


class _Trial:
    def __init__(self, line: Line, ledger: Ledger, premises: Sequence[int]) -> None:
        self._line, self._ledger = line, ledger
        self._views = ledger.views(premises)
        self._tried: list[tuple[View, Attempt, Fact, list[Model]]] = []
        self._limits: list[small.Limit] | None = None
        self._is_covered = False
        self._is_excused = False

    def finding(self) -> Finding:
        line = self._line
        found = None
        if not (line.is_measured and line.is_value and not line.head):
            found = self.followed()
        if found and line.is_measured and found.status == "proved" and not found.sources:
            found = self._mismatched_units() or found
        if not found and (line.is_value or (line.is_measured and line.has_figures)):
            found = self._calculated()
        known = Matching(line, self._ledger)
        may_accuse = not weighing.may_be_misread(line) and not (line.is_case and not line.head)
        found = found or known.established() or (self._approximated() if line.is_inexact else None)
        # A line that is written as exact is not passed as an approximation while one edit makes it exact.
        found = found or (self._repaired() if may_accuse else None)
        if not found and line.is_neglecting and not line.is_inexact:
            found = self._approximated()
        if not found and may_accuse:
            found = known.suspected() or known.cited() or self._contradicted()
        return found or self._unsettled()

    def _from(self, view: View, found: Finding, *, is_whole: bool = False) -> Finding:
        """With whether it rests on a slip, or on the repair of one."""
        ledger, previous = self._ledger, self._line.previous
        spoilt = [k for k in found.sources if ledger.is_spoilt(k)]
        if not view.is_spoilt and spoilt:
            return replace(found, repaired=tuple(spoilt))
        if spoilt:
            return replace(found, carried=True)
        if previous is not None and ledger.is_spoilt(previous) and not is_whole:
            return replace(found, carried=True, sources=tuple(sorted({*found.sources, previous})))
        return found

    def followed(self) -> Finding | None:
        line = self._line
        for view in self._views:
            for attempt in attempts(line, view.lines, whole=self._ledger.is_spoilt(line.previous)):
                target = attempt.target(line)
                if target and target.is_numeric and (found := self._attempted(view, attempt, target)):
                    if attempt.kind == "integrated" and not has_bare_constants(line, target):
                        reason = "its derivative follows, and its constants of integration are not checked"
                        return Finding("open", reason, found.sources)
                    return self._from(view, found, is_whole=attempt.form < 0)
        return None

    def _attempted(self, view: View, attempt: Attempt, target: Fact) -> Finding | None:
        search = Search(target)
        if all(one.is_identity for one in target.equations):
            support = search.confirmed([]) if attempt.kind == "plain" else None
            return support and established(target, support)
        strangers = target.bound.difference(*(fact.bound for fact in attempt.facts))
        self._is_covered |= not strangers
        # One letter that is nowhere else may be a slip of the pen, which only a search can show.
        is_stray = len(strangers) == 1 and not weighing.is_in_use(min(strangers), self._line, self._ledger)
        if not strangers or (is_stray and attempt.kind == "plain" and not view.is_spoilt):
            support = search.among(attempt.facts)
            if support and (found := established(target, support)):
                return found
        if search.models or attempt.kind == "plain":
            anywhere = Model((), made_real(target.equations, started(target.names, 1), 1))
            self._tried.append((view, attempt, target, [anywhere, *search.models]))
        return None

    def _mismatched_units(self) -> Finding | None:
        worked = next(workings(self._line, self._ledger, lambda _: None), None)
        return worked and numbers.mismatched_units(self._line, worked)

    def _calculated(self) -> Finding | None:
        line, ledger, failed = self._line, self._ledger, []
        is_spoilt = any(map(ledger.is_spoilt, range(max(0, line.index - 60), line.index)))
        for view in (View([], False), View([], True))[: 1 + is_spoilt]:
            for worked in workings(
                line, ledger, ledger.lines.__getitem__ if view.is_spoilt else ledger.mended
            ):
                if found := numbers.mismatched_units(line, worked):
                    return found
                if worked.agrees and (line.is_measured or not worked.reading.condition):
                    conditions = (worked.reading.condition,) if worked.reading.condition else ()
                    sources = tuple(sorted(worked.gap.sources))
                    return self._from(view, Finding("agrees", "to the digits written", sources, conditions))
                failed.append(worked)
        return numbers.miscalculated(line, failed, ledger)

    def _limits_of(self, target: Fact) -> list[small.Limit]:
        if self._limits is None:
            _, attempt, _, models = self._tried[0]
            tie = tying(target, models)
            near = [fact for fact in attempt.facts if fact.is_numeric and fact.bound & target.bound]
            one = next(([fact] for fact in near[:8] if covers([fact], target)), near[:1])
            choices = [(), one, *([tie.facts] if tie else []), near[:2], near[:3]]
            is_restated = all(x.lhs.free_symbols & x.rhs.free_symbols for x in target.equations)
            self._limits = list(islice(small.limits(target, [x for x in choices if x or is_restated]), 24))
        return self._limits

    def _approximated(self) -> Finding | None:
        if not self._tried:
            return None
        view, attempt, target, _ = self._tried[0]
        limits = self._limits_of(target)
        fitting = [limit for limit in limits if small.holds_nearly(target, limit)]
        for limit in fitting[:3]:
            if found := small.established_nearly(target, limit):
                return self._from(view, found)
        if fitting:
            return Finding("open", f"it seems to hold for small {fitting[0].words}, and no proof was found")
        return self._mended_series(attempt, target, [x for x in limits if x.is_explicit and x.power > 0][:4])

    def _mended_series(self, attempt: Attempt, target: Fact, limits: list[small.Limit]) -> Finding | None:
        """A wrong coefficient or sign among the terms that were kept."""
        leads = [
            Lead(*lead) for lead in dict.fromkeys(x for limit in limits for x in small.slips(target, limit))
        ]
        for repair, other in (pair for lead in leads[:3] for pair in edited(self._line, lead)):
            mended = attempt.target(other)
            for limit in (x for x in limits if mended and small.holds_nearly(mended, x)):
                found = small.established_nearly(mended, limit) if mended else None
                if found and found.status == "proved" and self._line.size > 8:
                    witness = witness_at(target, limit.points[0])
                    reason = f"it fails {found.reason}, and one edit makes it hold"
                    return replace(found, status="suspect", reason=reason, repair=repair, witness=witness)
        return None

    def _mendings(self) -> Iterator[tuple[Mended, Fact]]:
        for view, attempt, target, models in self._tried:
            both = all(x.lhs.free_symbols == x.rhs.free_symbols for x in target.equations)
            blind = (
                both or self._line.previous is not None or any(covers(x.facts, target) for x in models[1:])
            )
            if attempt.form or (
                view.is_spoilt and not self._line.is_concluded and self._line.previous is None
            ):
                continue
            found = repairs(self._line, attempt, models, blind=blind)
            yield from ((mended, target) for mended in found)

    def _repaired(self) -> Finding | None:
        other_root = None
        for mended, target in islice(self._mendings(), _MOST_REPAIRS):
            if mended.finding.status != "proved" and mended.facts:
                continue
            if weighing.excuse(self._line, mended, self._ledger):
                self._is_excused = True
                continue
            if Search(target).holds_on_a_branch(mended.facts):
                reason = "it holds for another root, or another range of its letters"
                other_root = other_root or Finding("open", reason, sources_of(mended.facts))
                continue
            reason = "it does not follow, and one edit makes it follow"
            if not mended.facts:
                reason = "it is not an identity, and one edit makes it one"
            found = replace(mended.finding, status="suspect", reason=reason, repair=mended.repair)
            return replace(found, witness=mended.witness)
        return other_root

    def _contradicted(self) -> Finding | None:
        line = self._line
        if not self._tried or self._is_excused or line.is_inexact or line.is_neglecting or line.is_measured:
            return None
        _, _, target, models = self._tried[0]
        if tie := tying(target, models):
            is_restated = False
        else:
            tie, one = models[0], target.equations[0]
            is_restated = len(target.equations) == 1 and one.lhs.free_symbols == one.rhs.free_symbols
            if not is_restated or not one.names:
                return None
        witness = witness_at(target, tie.point)
        if not witness or Search(target).holds_on_a_branch(tie.facts):
            return None
        if any(small.holds_nearly(target, limit) for limit in self._limits_of(target)):
            return None
        sources = sources_of(tie.facts)
        if weighing.excuse_for_conflict(line, sources, self._ledger):
            return None
        reason = "earlier lines fix all its letters, and it fails where they hold"
        if is_restated:
            reason = "its sides are in the same letters, and are not equal"
        return Finding("suspect", reason, sources, witness=witness)

    def _unsettled(self) -> Finding:
        line = self._line
        if line.previous is not None and not line.is_value:
            return Finding("open", "no link to earlier lines was found")
        if not self._is_covered and not line.subjects.isdisjoint(self._new_letters()):
            return Finding("given", "a definition")
        before = self._ledger.findings.get(line.index - 1)
        is_beside = (
            before and before.status == "given" and self._ledger.lines[line.index - 1].piece is line.piece
        )
        if (
            line.is_value
            or line.is_supposed
            or (is_beside and not line.is_concluded)
            or not (self._is_covered or line.is_concluded)
        ):
            return Finding("given", "nothing earlier settles it")
        return Finding("open", "no link to earlier lines was found")

    def _new_letters(self) -> set[str]:
        earlier = (x.letters for x in self._views[-1].lines if x.index < self._line.index)
        return set(self._line.letters).difference(*earlier)

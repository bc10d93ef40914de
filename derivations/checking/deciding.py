"""The verdict on a link as it was written: its readings have to agree, and a second opinion has to concur."""

import re
import time
from dataclasses import replace

from ..notation.errors import Unreadable
from ..notation.parsing import Link
from ..notation.words import Words
from ..proof import Verdict
from ..proof.verdict import Undecided, qualified, reworded, worst
from ..proof.words import prove_for_any_size
from . import measures, readings, remainders
from .claims import Precision
from .context import Context
from .judging import Judgement, judge
from .opinion import objection
from .preparing import Prepared, completed, understood

# These usually name particular functions, such as Hermite's and Dirac's, and not just any.
_WELL_KNOWN = re.compile(r"[CHIKLQYj]_.+|[BHW]|delta|Theta|Phi|Gamma'*")
_NOT_DECIDED = "∝∼≪≫→←∈"


def decide(link: Link, context: Context, precision: Precision, seconds: float) -> Judgement:
    """Raises Unreadable for a link that has no meaning."""
    if link.relation in _NOT_DECIDED:
        return Judgement(Verdict("undecided", f"{link.relation} makes no claim that can be decided"))
    trial = _Trial(context, precision, time.process_time() + seconds)
    try:
        ready = understood(link, context)
        verdict = trial.verdict(link, ready)
        verdict = trial.among_its_readings(verdict, link, ready.doubtful)
    except Undecided as obstacle:
        return Judgement(Verdict("undecided", str(obstacle)))
    if verdict.witness and (unread := _not_understood(link, ready, context, precision)):
        verdict = Verdict("undecided", f"{unread[0]} was not understood, and without it, {verdict.witness}")
    return Judgement(verdict, tuple(dict.fromkeys(ready.notes + trial.notes)))


def _not_understood(link: Link, ready: Prepared, context: Context, precision: Precision) -> list[str]:
    """What may narrow the claim, so that a witness does not refute it."""
    words = [
        node.text[6:-1] for node in link.walk() if node.text.startswith("\\text{") and node.text[-1] == "}"
    ]
    is_inexact = remainders.without_remainders(link, precision)[3]
    taken_in = [
        x
        for x in (*link.unread, *link.given)
        if remainders.with_words(Precision(), x, link.symbols()) != Precision()
    ]
    unread = [f"“{x}”" for x in link.unread if x not in taken_in or not is_inexact]
    unread += [x for x in ready.unused if not x.startswith(tuple(taken_in)) or not is_inexact]
    unread += [*(f"the word “{word}”" for word in words if f"\\text{{{word}}}" not in context.names)]
    unread += [
        f"the function {node.text}"
        for node in link.walk()
        if node.kind == "application" and _WELL_KNOWN.fullmatch(node.text) and node.text not in context.names
    ]
    return unread


def _told(verdict: Verdict) -> str:
    return f"refuted ({verdict.witness})" if verdict.witness else verdict.status


class _Trial:
    def __init__(self, context: Context, precision: Precision, deadline: float) -> None:
        self._context, self._precision, self.deadline = context, precision, deadline
        self.notes: list[str] = []

    @property
    def _seconds(self) -> float:
        return max(0.0, self.deadline - time.process_time())

    def among_its_readings(self, verdict: Verdict, link: Link, doubtful: list[str]) -> Verdict:
        notes = list(self.notes)
        for weight, name, other, all_vary in readings.others(link, self._context, doubtful):
            is_open = verdict.status == "undecided"
            if (is_open and weight != "convention") or (verdict.proved and weight != "rival"):
                continue
            try:
                second = self.verdict(other, understood(other, self._context), all_vary=all_vary)
            except Unreadable:
                continue
            if second.proved and weight == "convention":
                verdict = qualified(second, name)
            elif second.status != verdict.status and not is_open:
                first = f"with {', '.join(doubtful)} held constant" if all_vary else "as read"
                verdict = Verdict(
                    "undecided", f"{first} it is {_told(verdict)}; {name} it is {_told(second)}"
                )
        self.notes = notes
        if (
            any(node.kind == "rotation" for node in link.walk())
            and "turning the vector" not in verdict.reason
        ):
            verdict = qualified(verdict, "with R as turning the frame")
        return verdict

    def verdict(self, link: Link, ready: Prepared, *, all_vary: bool = False) -> Verdict:
        def by_components(read: Prepared) -> Verdict:
            return self._of_components(completed(read, self.deadline, all_vary=all_vary))

        if not ready.found.roles.matrices or ready.found.roles.has_own_size:
            return by_components(ready)
        ready.found.scalars(ready.found.links[-1])  # which refuses shapes that do not fit
        if (general := self._for_any_size(ready)).proved:
            return general if len(ready.found.links) > 1 else self._confirmed(general, ready, ready.written)
        small = by_components(understood(link, self._context, size=2))
        if small.proved:
            return Verdict("undecided", "it holds for 2×2 matrices, but no proof was found for every size")
        large = by_components(ready) if small.witness else small
        if large.proved:
            return Verdict("undecided", "it holds for 3×3 matrices, and fails for 2×2 ones")
        return reworded(small, f"for 2×2 matrices, {small.reason}".rstrip(", ")) if large.witness else large

    def _for_any_size(self, ready: Prepared) -> Verdict:
        words, links = Words(self._context.meaning(), ready.found.roles), ready.found.links
        if any(link.relation != "=" for link in links):
            return Verdict("undecided")
        try:
            *premises, zero = (words.of(link.left) - words.of(link.right) for link in links)
        except Unreadable:
            return Verdict("undecided")
        return prove_for_any_size(zero, premises, self._context.setting, seconds=self._seconds / 2)

    def _of_components(self, ready: Prepared) -> Verdict:
        verdicts = []
        for place, scalar in enumerate(ready.scalars, start=1):
            verdicts.append(self._of_numbers(scalar, ready))
            if verdicts[-1].witness:
                where = f"in entry {place}" if len(ready.scalars) > 1 else ""
                verdicts[-1] = reworded(verdicts[-1], ", ".join(filter(None, (where, verdicts[-1].reason))))
                break
        verdict, roles = worst(verdicts), ready.found.roles
        if roles.matrices:
            verdict = qualified(verdict, f"for {roles.dimension}×{roles.dimension} matrices")
        if any(measures.has_units(side) for side in (ready.written.left, ready.written.right)):
            return qualified(verdict, ready.scope)
        return qualified(self._confirmed(verdict, ready, ready.written), ready.scope)

    def _of_numbers(self, link: Link, ready: Prepared) -> Verdict:
        if not (measures.has_units(link.left) or measures.has_units(link.right)):
            return self._judged(link, ready.context)
        if doubt := measures.turns_in_doubt(link):
            return Verdict("undecided", doubt)
        if clash := measures.clash(link):
            free, letters = measures.with_free_units(link)
            context = ready.context.free(letters)
            sizes = (context.symbol(letter) > 0 for letter in letters)
            verdict = self._judged(free, replace(context, setting=context.setting.assume(*sizes)))
            return reworded(verdict, clash) if verdict.witness else Verdict("undecided", clash)
        exact = link._replace(relation="=") if link.relation == "≈" else link
        verdict, setting = self._judged(exact, ready.context), ready.context.setting
        has_letters = any(setting.parameters_of(ready.context.symbol(name)) for name in link.symbols())
        if not verdict.proved and has_letters and link.relation == "≈":
            return Verdict("undecided", "its letters have no values; give them with --let")
        if not verdict.proved:
            exact = link if has_letters else measures.to_its_digits(link) or link
            verdict = self._judged(exact, ready.context)
        return self._confirmed(verdict, ready, exact) if len(ready.scalars) == 1 else verdict

    def _judged(self, link: Link, context: Context) -> Verdict:
        judgement = judge(link, context, self._precision, self._seconds)
        self.notes += judgement.notes
        return judgement.verdict

    def _confirmed(self, verdict: Verdict, ready: Prepared, link: Link) -> Verdict:
        # Where ∂ holds another letter fixed than the setting does, differences would measure something else.
        if verdict.status == "undecided" or any(note.startswith("∂ is read") for note in self.notes):
            return verdict
        if fault := objection(link, ready.context, self._precision, verdict):
            said = f"the prover has it {verdict.status}, but {fault}"
            return Verdict("undecided", f"{said}; this is a fault of Sphaerica's, and worth reporting")
        return verdict

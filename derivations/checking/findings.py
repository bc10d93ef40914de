"""From judgements to a report, in the author's own places and notation."""

import re
from dataclasses import replace

from ..notation.documents import Document
from ..notation.errors import Unreadable
from ..notation.parsing import Link
from ..proof.verdict import trusted
from .asides import Aside
from .diagnosis import Diagnosis
from .judging import Judgement
from .report import Report, Result
from .worksheet import Step

_NONE_FOUND = "no formula was found: none in $…$ or \\[…\\], and no line with ="
_TRY_REVIEW = (
    "check asks whether each formula is an identity. If this page is a derivation, whose lines follow from "
    "earlier ones, use `sphaerica review`"
)


class Findings:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._has_directives = any(piece.kind == "directive" for piece in document.pieces())
        self._results: list[tuple[Step, Link | Unreadable, Result]] = []
        self._notes = list(document.notes)

    def note(self, offset: int, text: str) -> None:
        file, cell, line, _ = self._document.position(offset)
        where = [f"{file},"] * (file != self._document.file) + [f"cell {cell},"] * (cell is not None)
        self._notes.append(" ".join([*where, f"line {line}: {text}"]))

    def add(self, step: Step, part: Link | Unreadable, judged: Judgement | Unreadable) -> None:
        result = self._result(step, part, judged)
        if step.kind and result.verdict == "proved":
            self.note(step.offset + part.offset, f"{result.read_as} is taken as a {step.kind}")
        else:
            self._results.append((step, part, result))

    def add_aside(self, aside: Aside, judged: Judgement | Unreadable) -> None:
        """A formula in a sentence may be meant of some values only, so a witness may not refute it."""
        result, offset = self._result(aside.step, aside.part, judged), aside.piece.offset
        text = " ".join(aside.piece.text.split())[:60]
        is_guessed = aside.piece.style == "typed" and aside.piece.in_sentence
        if self._has_directives and result.verdict == "proved":
            self.note(offset, f"{text} is proved")
            return
        if self._has_directives and is_guessed and result.verdict != "refuted":
            self.note(offset, f"not read as a claim: {text}")
            return
        if result.verdict == "refuted" and not aside.stands_alone:
            why = f"{text} does not hold in general, and its sentence may make it a condition"
            notes = (*result.notes, str(result.witness or result.reason))
            result = replace(
                result, verdict="undecided", reason=f"not checked: {why}", witness=None, notes=notes
            )
        elif result.verdict == "unreadable":
            reason = f"not checked: {text} may be a claim, but {result.reason}"
            result = replace(result, verdict="undecided", formula=aside.piece.text, reason=reason)
        self._results.append((aside.step, aside.part, result))

    def _result(self, step: Step, part: Link | Unreadable, judged: Judgement | Unreadable) -> Result:
        offset = step.offset + (judged if isinstance(judged, Unreadable) else part).offset
        file, cell, line, column = self._document.position(offset)
        result = Result("unreadable", "", file=file, line=line, column=column, label=step.label, cell=cell)
        if isinstance(judged, Unreadable) or isinstance(part, Unreadable):
            return replace(
                result,
                formula=self._document.line_at(offset),
                read_as=part.read_as if isinstance(part, Link) else None,
                reason=getattr(judged, "reason", ""),
            )
        verdict, span = trusted(judged.verdict), self._span(step, part)
        return replace(
            result,
            verdict=verdict.status,
            formula=self._document.original(*span) if span else part.text,
            read_as=part.read_as,
            reason=verdict.reason or None,
            witness=verdict.witness,
            notes=(*part.notes, *judged.notes, *(f"passed over: {words}" for words in step.words)),
        )

    def _span(self, step: Step, link: Link) -> tuple[int, int] | None:
        """Where a link stands, if a macro made some of it and it lies whole in one row."""
        pattern = r"[\s&]*".join(map(re.escape, link.text.split()))
        found = re.compile(pattern).match(step.text, link.offset) if len(pattern) < 5000 else None
        if not found:
            return None
        span = (step.offset + found.start(), step.offset + found.end())
        return None if self._document.original(*span) == found[0] else span

    def refuted(self) -> dict[int, tuple[Step, Link]]:
        return {
            index: (step, part)
            for index, (step, part, result) in enumerate(self._results)
            if result.verdict == "refuted" and isinstance(part, Link)
        }

    def explain(self, index: int, diagnosis: Diagnosis) -> None:
        step, part, result = self._results[index]
        result = replace(result, **diagnosis._asdict())
        if result.suggestion and isinstance(part, Link) and (span := self._span(step, part)):
            result = replace(
                result,
                suggestion=self._document.rewritten(*span, result.suggestion),
                change=re.sub(r"^at column \d+, ", "", result.change or ""),
            )
        self._results[index] = (step, part, result)

    def report(self, *, has_formulas: bool) -> Report:
        found = sorted(self._results, key=lambda entry: entry[0].offset)
        results, file = [result for *_, result in found], self._document.file
        if not has_formulas:
            results = [Result("unreadable", "", reason=_NONE_FOUND, file=file)]
        elif not results:
            results = [
                Result("undecided", "", reason="the file defines things, and claims nothing", file=file)
            ]
        unexplained = [step for step, _, x in found if x.verdict == "refuted" and not step.context.chosen]
        formulas = max(len(results), sum(piece.kind == "formula" for piece in self._document.pieces()))
        looks_derived = file and not self._has_directives and unexplained and formulas > 2
        return Report(tuple(results), (*self._notes, *([_TRY_REVIEW] if looks_derived else [])))

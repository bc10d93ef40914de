"""Directives, where a file has them, say what its letters mean. What `check` finds counts here too."""

from collections.abc import Sequence

from ..checking.claims import Precision
from ..checking.context import Context
from ..checking.judging import Judgement
from ..checking.running import SECONDS, judge_all
from ..checking.worksheet import Step, Worksheet
from ..notation.documents import Document
from ..notation.errors import Unreadable
from ..notation.parsing import Link
from ..proof.verdict import trusted
from .findings import Finding
from .reading.lines import Line


def directed(document: Document, lines: Sequence[Line]) -> tuple[dict[int, Finding], list[str]]:
    """The findings that the directives settle, and a note for each directive that could not be followed."""
    directives = {piece.offset for piece in document.pieces() if piece.kind == "directive"}
    if not directives:
        return {}, []
    steps = Worksheet(document, Context(), Precision()).steps
    pairs = [(step, part) for step in steps for part in step.parts]
    judged = iter(judge_all(pairs, SECONDS, None))
    by_piece: dict[int, list[Line]] = {}
    for line in lines:
        by_piece.setdefault(line.piece.offset, []).append(line)
    found: dict[int, Finding] = {}
    notes = []
    for step in steps:
        verdicts = [next(judged) for _ in step.parts]
        if step.offset in directives:
            notes += [
                f"line {document.place(step.offset)[0]}: {x.reason}"
                for x in verdicts
                if isinstance(x, Unreadable)
            ]
        own = by_piece.get(step.offset, [])
        each = [_finding(step, part, verdict) for part, verdict in zip(step.parts, verdicts, strict=True)]
        if not step.parts or len(each) != len(own):
            # A reading has changed the links, so only what is true of them all can be told of each.
            alike = each and all(x and x.status == "proved" for x in each)
            each = [
                each[0] if alike else Finding("given", f"marked as {step.kind}") if step.kind else None
            ] * len(own)
        found |= {line.index: one for line, one in zip(own, each, strict=True) if one}
    return found, notes


def _finding(step: Step, part: Link | Unreadable, judged: Judgement | Unreadable) -> Finding | None:
    if isinstance(judged, Unreadable) or isinstance(part, Unreadable):
        return None
    verdict, context = trusted(judged.verdict), step.context
    if verdict.proved and step.kind:
        return Finding("given", f"marked as a {step.kind}")
    if verdict.proved:
        return Finding("proved", "; ".join(filter(None, ("under the file's directives", verdict.reason))))
    if verdict.status == "refuted" and not context.unbound([part]):
        return Finding(
            "suspect", "the file's directives fix all its letters, and refute it", witness=verdict.witness
        )
    return None

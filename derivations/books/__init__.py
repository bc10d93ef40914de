"""The concordance: a worksheet for each chapter of the books, and the status that each equation earns."""

import re
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path

from ..budget import Progress, core_count, run_all
from ..checking.claims import Precision
from ..checking.context import Context
from ..checking.glyphs import is_one_glyph
from ..checking.judging import Judgement
from ..checking.running import judge_all
from ..checking.worksheet import Step, Worksheet
from ..notation.documents import Document
from ..notation.errors import Unreadable
from ..proof import Verdict, Witness
from ..proof.verdict import reworded, worst
from .links import Links
from .readings import changes_of_content

__all__: list[str] = []

STATUSES = ("proved", "corrected", "definition", "premise", "empirical", "illegible", "undecided")
_SECONDS = 60.0


@dataclass(frozen=True)
class Entry:
    """One formula of a book. With no `line`, it is a step that the worksheet adds, or a faulty directive.

    `as_printed` is false if the status is that of a reading which changes what the formula says, or of a
    formula of ours for what the book says in words. `changes` are those of the `readings` that do so.
    """

    book: str
    section: str
    label: str | None
    line: int | None
    status: str  # one of STATUSES, or "refuted" or "unreadable"
    failed: bool
    reason: str
    as_transcribed: str
    corrected: str | None
    cause: str  # of an erratum
    witness: Witness | None
    readings: tuple[str, ...]
    note: str
    worksheet: str
    as_printed: bool
    changes: tuple[str, ...]
    worded: bool
    follows_from: tuple[int, ...] = ()  # earlier lines from which one of its equations is proved


def worksheets() -> dict[str, Path]:
    """By name, such as rudzki-1914/01."""
    folder = Path(__file__).parent
    return {
        path.relative_to(folder).with_suffix("").as_posix(): path for path in sorted(folder.glob("*/*.md"))
    }


def lines_of(path: Path) -> range:
    """The lines of its book that a worksheet's chapter holds: up to where the next worksheet starts."""
    start, starts = _first_line(path), [_first_line(other) for other in path.parent.glob("*.md")]
    end = min((line for line in starts if line > start), default=sys.maxsize)
    return range(0 if start == min(starts) else start, end)


@cache
def _first_line(path: Path) -> int:
    return min(map(int, re.findall(r"^@(?:line|omit) (\d+)", path.read_text(encoding="utf-8"), re.MULTILINE)))


def cause_of(step: Step) -> str:
    """What the worksheet says. Where it is silent, only a wrong number and a slip of one glyph are told."""
    if step.cause or not step.corrections:
        return step.cause
    return "number" if step.precision.rounded else "glyph" if is_one_glyph(step.text, step.corrected) else ""


def content_changed(step: Step) -> list[tuple[str, str]]:
    """Those of a formula's readings that change more than its notation."""
    return changes_of_content(step.text, step.readings, step.context.names, series=bool(step.precision.small))


def corrected_lines() -> set[tuple[str, int]]:
    """The book and line of each formula for which a worksheet has a correction. Nothing is decided."""
    marked = re.compile(r"^@line (\d+).*\n(?:@.*\n)*?@correct", re.MULTILINE)
    return {
        (path.parent.name, int(line))
        for path in worksheets().values()
        for line in marked.findall(path.read_text(encoding="utf-8"))
    }


def read(path: Path) -> tuple[Document, list[Step]]:
    document = Document(path.read_text(encoding="utf-8"))
    return document, Worksheet(document, Context(), Precision(), inside=True).steps


def entries(
    paths: Iterable[Path], progress: Progress | None = None, *, only_errata: bool = False
) -> list[Entry]:
    sheets = list(paths)
    if len(sheets) < 3 * core_count():
        return _entries(sheets, progress, only_errata)
    # With enough to go round, each core reads and decides whole worksheets, the long ones first.
    order = sorted(sheets, key=lambda path: -path.stat().st_size)
    tasks = [partial(_entries, [path], None, only_errata) for path in order]
    found = dict(zip(order, run_all(tasks, _unread, seconds=_SECONDS, progress=progress), strict=True))
    return [entry for path in sheets for entry in found[path]]


def _unread(reason: str) -> list[Entry]:
    raise ValueError(f"a worksheet could not be read: {reason}")


def _entries(paths: Iterable[Path], progress: Progress | None, only_errata: bool) -> list[Entry]:
    placed, faults = [], []
    for path in paths:
        (document, steps), name = read(path), f"{path.parent.name}/{path.name}"
        sources, unproved = ({}, []) if only_errata else Links(path, steps).checked()
        placed += [
            (f"{name}:{document.place(step.offset)[0]}", step, sources.get(step.offset, ()))
            for step in steps
            if step.corrections or not only_errata
        ]
        faults += [_unproved_link(path, row) for row in unproved]
    pairs = [(step, part) for _, step, _ in placed for part in (*step.parts, *step.corrected_parts)]
    judged = iter(judge_all(pairs, _SECONDS, progress))
    return [
        replace(
            _entry(
                step, where, [next(judged) for _ in step.parts], [next(judged) for _ in step.corrected_parts]
            ),
            follows_from=lines,
        )
        for where, step, lines in placed
    ] + faults


def _unproved_link(path: Path, row: str) -> Entry:
    entry = _entry(Step(book=path.parent.name), f"{path.parent.name}/{path.stem}.links", [], [])
    return replace(entry, status="undecided", reason=f"the link {row!r} is not proved")


def _worst(step: Step, judged: Sequence[Judgement | Unreadable], *, corrected: bool) -> tuple[str, Verdict]:
    """The status of a display, and the verdict that gives it."""
    parts = step.corrected_parts if corrected else step.parts
    if not parts:
        return "unreadable", Verdict("undecided", "it holds no equation")
    for status in ("unreadable", "refuted", "undecided"):
        for part, one in zip(parts, judged, strict=True):
            if isinstance(one, Unreadable):
                return "unreadable", Verdict("undecided", str(one))
            if one.verdict.status == status:
                said = ": ".join(filter(None, (getattr(part, "read_as", ""), one.verdict.reason)))
                return status, reworded(one.verdict, said)
    reasons = [one.verdict.reason for one in judged if isinstance(one, Judgement)]
    if set(reasons) != {"by definition"}:
        reasons = ["in part by definition" if reason == "by definition" else reason for reason in reasons]
    verdict = worst(one.verdict for one in judged if isinstance(one, Judgement))
    return verdict.status, reworded(verdict, "; ".join(filter(None, dict.fromkeys(reasons))))


def _entry(
    step: Step, where: str, before: list[Judgement | Unreadable], after: list[Judgement | Unreadable]
) -> Entry:
    status, verdict = _worst(step, before, corrected=False)
    reason, failed = verdict.reason, status != "proved"
    if step.kind in ("empirical", "illegible", "undecided"):
        status, reason, failed = step.kind, step.remark, False
    elif step.corrections and status == "refuted":
        mended, proof = _worst(step, after, corrected=True)
        failed = mended != "proved"
        status, reason = (
            (status, f"the corrected form is {mended}: {proof}") if failed else ("corrected", proof.reason)
        )
    elif step.corrections:
        failed, reason = True, f"it has a correction, but is {status} as transcribed: {reason}"
    elif not failed:
        status = step.kind or status
    readings, changes = (
        tuple(f"{old} -> {new.strip()}" for old, new in pairs)
        for pairs in (step.readings, content_changed(step))
    )
    corrected = " ".join(step.corrected.split()) or None
    return Entry(
        step.book,
        step.section,
        step.label,
        step.book_line,
        status,
        failed,
        reason,
        step.text.strip(),
        corrected,
        cause_of(step),
        verdict.witness,
        readings,
        step.note,
        where,
        not (changes or step.worded),
        changes,
        step.worded,
    )

"""Reviewing a text or a file: its lines are judged in runs, which go to every core."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from os import PathLike

from ..._files.text import tidy
from ..budget import Progress, run_all
from ..notation.documents import Document, load
from . import judging
from .directives import directed
from .findings import Finding, Status
from .ledger import Ledger
from .reading.lines import Form
from .reading.reader import read
from .reports.review import Review, review_of

_RUN = 48  # lines. It does not depend on the count of cores, so neither does the result
_WAKE = 40  # lines after a slip, which may have to be judged again


def review(text: str) -> Review:
    """Find the wrong line in a derivation, given as LaTeX, Markdown, reStructuredText or typed formulas.

    Each link of each formula is tried against the lines around it. No directives are needed.
    """
    return _review(Document(tidy(text), None), None)


def review_file(path: str | PathLike[str], *, progress: Progress | None = None) -> Review:
    """As `review`, for a file or a notebook. Raises OSError or ValueError if it cannot be read at all.

    `progress` is called with how many lines are done, and of how many.
    """
    return _review(load(path), progress)


def _review(document: Document, progress: Progress | None) -> Review:
    ledger = Ledger(read(document))
    ledger.directed, notes = directed(document, ledger.lines)
    document.notes.extend(notes)
    settle(ledger, range(len(ledger.lines)), progress)
    return review_of(document, ledger.lines, ledger.findings)


def settle(ledger: Ledger, indices: Sequence[int], progress: Progress | None = None) -> None:
    """Enter a finding for each of these lines."""
    runs = [indices[k : k + _RUN] for k in range(0, len(indices), _RUN)]

    def advance(done: int, _: int) -> None:
        if progress:
            progress(min(done * _RUN, len(indices)), len(indices))

    _enter(ledger, runs, advance)
    # A run was judged without knowing of the slips in the one before it.
    _enter(ledger, [again for run in runs[1:] if (again := _in_a_wake(ledger, run))], None)
    for index in indices:
        found = ledger.findings[index]
        if found.is_established and any(
            k not in found.repaired and ledger.is_spoilt(k) for k in found.sources
        ):
            ledger.findings[index] = replace(found, carried=True)
    _credit_announcements(ledger, indices)


def _credit_announcements(ledger: Ledger, indices: Sequence[int]) -> None:
    """A formula that is stated first, and derived later, is established by the later line."""
    waiting: dict[Form | None, int] = {}
    for index in indices:
        line, found = ledger.lines[index], ledger.findings[index]
        if (
            found.status in ("given", "open")
            and line.forms
            and not (line.head or line.is_case or line.is_given)
        ):
            waiting[line.premise] = index
        elif found.is_established and not found.carried and (first := waiting.get(line.premise)) is not None:
            chain = [index]
            while (previous := ledger.lines[chain[-1]].previous) is not None:
                chain.append(previous)
            is_derived = all(ledger.is_established(k) and not ledger.rests_on(k, first) for k in chain)
            if is_derived and index - first < 4 * _WAKE:
                is_exact = all(ledger.findings[k].status == "proved" for k in chain)
                status: Status = "proved" if is_exact else "agrees"
                ledger.findings[first] = Finding(status, "it is derived later", tuple(sorted(chain)))


def _in_a_wake(ledger: Ledger, run: Sequence[int]) -> list[int]:
    slips = [k for k in range(max(0, run[0] - _WAKE), run[0]) if ledger.is_spoilt(k)]
    again: list[int] = []
    for index in run:
        found, line = ledger.findings[index], ledger.lines[index]
        near = [k for k in slips if index - k <= _WAKE]
        rests = line.previous in near or not {*near, *again}.isdisjoint(found.sources)
        shares = any(len(line.letters & ledger.lines[k].letters) > 1 for k in near)
        if rests or (shares and found.status in ("open", "suspect")):
            again.append(index)
    return again


def _enter(ledger: Ledger, runs: Sequence[Sequence[int]], progress: Progress | None) -> None:
    tasks = [partial(_judge_run, ledger, run) for run in runs]
    results = run_all(
        tasks, str, seconds=judging.SECONDS * (max(map(len, runs), default=0) + 2), progress=progress
    )
    for run, found in zip(runs, results, strict=True):
        if not isinstance(found, str):
            ledger.findings |= found
        elif len(run) == 1:
            ledger.findings[run[0]] = Finding("open", found)
        else:  # one of its lines took the whole process down
            _enter(ledger, [run[: len(run) // 2]], None)
            _enter(ledger, [run[len(run) // 2 :]], None)


def _judge_run(ledger: Ledger, run: Sequence[int]) -> dict[int, Finding] | str:
    before = ledger.findings
    ledger.findings = {
        k: before[k] for k in range(run[0] - 8 * _WAKE, run[-1]) if k in before and k not in run
    }
    try:
        for index in run:
            ledger.findings[index] = judging.judged(ledger.lines[index], ledger)
        return {index: ledger.findings[index] for index in run}
    finally:
        ledger.findings = before

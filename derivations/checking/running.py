"""Checking a formula or a file: each link is judged within a budget, and each refuted one diagnosed."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from os import PathLike
from typing import TypeAlias

from ..._files.text import tidy
from ..budget import Progress, run_all
from ..language.setting import Setting
from ..notation.documents import Document, load
from ..notation.errors import Unreadable
from ..notation.parsing import Link
from ..proof import Verdict
from ..proof.verdict import Undecided
from . import diagnosis
from .asides import claims_among
from .claims import Precision
from .context import Context
from .deciding import decide
from .findings import Findings
from .judging import Judgement
from .report import Report
from .worksheet import Defines, Step, Worksheet, precision_of

SECONDS = 5.0
Texts: TypeAlias = str | Sequence[str] | Mapping[str, str]


def check(
    formula: str,
    setting: str | Setting | None = None,
    *,
    rename: Texts = (),
    let: Texts = (),
    assume: Texts = (),
    order: str | None = None,
    seconds: float = SECONDS,
) -> Report:
    """Decide a formula, typed or in LaTeX. A refuted one gets a witness, and a repair if one edit is enough.

    `rename`, `let`, `assume` and `order` are written as on the command line: "u=E", "s=(a+b+c)/2", "x>0" and
    "2 in x". A claim that takes more than `seconds` of processor time is undecided.
    """
    text = tidy(formula)
    if let or assume:
        _rehearse(partial(_start, setting, rename, let, assume, order), seconds)
    start = _start(setting, rename, let, assume, order)
    return _report(Worksheet.of_formula(text, *start), Document.of_formula(text), seconds, None)


def check_file(
    path: str | PathLike[str],
    setting: str | Setting | None = None,
    *,
    rename: Texts = (),
    let: Texts = (),
    assume: Texts = (),
    order: str | None = None,
    seconds: float = SECONDS,
    progress: Progress | None = None,
) -> Report:
    """Decide every formula of a worksheet, a document or a notebook. The options are those of `check`."""
    document = load(path)

    def read(may_define: bool = True) -> Worksheet:
        if (let or assume) and not may_define:
            raise Defines
        return Worksheet(document, *_start(setting, rename, let, assume, order), may_define=may_define)

    try:
        sheet = read(may_define=False)
    except Defines:
        _rehearse(
            read, seconds + sum(len(piece.text) + len(piece.before) for piece in document.pieces()) / 2000
        )
        sheet = read()
    return _report(sheet, document, seconds, progress)


def _rehearse(read: Callable[[], object], seconds: float) -> None:
    """Definitions are worked out in this process, so a worker first shows that they end within the budget."""
    if seconds > 0 and (reason := run_all([lambda: read() and ""], str, seconds=min(seconds, 1e6))[0]):
        raise ValueError(f"the definitions and assumptions could not be worked out: {reason}")


def _each(texts: Texts) -> list[str]:
    if isinstance(texts, Mapping):
        return [f"{name}={value}" for name, value in texts.items()]
    return [tidy(text) for text in ([texts] if isinstance(texts, str) else texts)]


def _start(
    setting: str | Setting | None, rename: Texts, let: Texts, assume: Texts, order: str | None
) -> tuple[Context, Precision]:
    context, renamings = Context.of(setting), _each(rename)
    steps = [(Context.rename, "rename", ",".join(renamings))] if renamings else []
    steps += [(Context.let, "let", text) for text in _each(let)]
    for apply, name, text in steps + [(Context.assume, "assume", text) for text in _each(assume)]:
        try:
            context = apply(context, text)
        except ValueError as error:
            raise ValueError(f"{name} {text[:80]!r}: {error}") from None
    return context, precision_of(order) if order else Precision()


def _judged(link: Link, step: Step, seconds: float) -> Judgement | Unreadable:
    try:
        return decide(link, step.context, step.precision, seconds)
    except Unreadable as error:
        return Unreadable(error.reason, link.offset)
    except RecursionError:
        return Unreadable("the formula is nested too deeply", link.offset)
    except (ArithmeticError, ValueError, TypeError, NotImplementedError) as error:
        # SymPy refuses some formulas outright, such as a comparison with a number that is not real.
        return Judgement(Verdict("undecided", f"the algebra failed: {str(error).strip()[:200]}"))


def judge_all(
    pairs: Sequence[tuple[Step, Link | Unreadable]], seconds: float, progress: Progress | None
) -> list[Judgement | Unreadable]:
    if not 0 < seconds < 1e6:
        raise ValueError(f"the time for a claim must be a positive number of seconds, not {seconds}")
    tasks = [partial(_judged, part, step, seconds * 0.9) for step, part in pairs if isinstance(part, Link)]
    judged = iter(
        run_all(
            tasks, lambda reason: Judgement(Verdict("undecided", reason)), seconds=seconds, progress=progress
        )
    )
    return [next(judged) if isinstance(part, Link) else part for _, part in pairs]


def _diagnosed(link: Link, step: Step) -> diagnosis.Diagnosis:
    try:
        return diagnosis.diagnose(link, step.context, step.precision)
    except (ArithmeticError, ValueError, TypeError, NotImplementedError, RecursionError, Undecided):
        return diagnosis.Diagnosis()


def _report(sheet: Worksheet, document: Document, seconds: float, progress: Progress | None) -> Report:
    pairs = [(step, part) for step in sheet.steps for part in step.corrected_parts or step.parts]
    mentioned = list(claims_among(sheet.skipped))
    judged = judge_all([*pairs, *((aside.step, aside.part) for aside in mentioned)], seconds, progress)
    findings = Findings(document)
    for (step, part), judgement in zip(pairs, judged, strict=False):
        findings.add(step, part, judgement)
    for aside, judgement in zip(mentioned, judged[len(pairs) :], strict=True):
        findings.add_aside(aside, judgement)
    for step in sheet.steps:
        if not step.parts:
            findings.note(step.offset, f"marked {step.kind}, and not checked")
    looked_at = {aside.piece.offset for aside in mentioned}
    for piece, _ in sheet.skipped:
        if piece.offset not in looked_at:
            findings.note(piece.offset, f"not read as a claim: {' '.join(piece.text.split())[:60]}")

    refuted = findings.refuted()
    diagnoses = run_all(
        [partial(_diagnosed, link, step) for step, link in refuted.values()],
        lambda _: diagnosis.Diagnosis(),
        seconds=diagnosis.SECONDS + 0.9,
        progress=progress,
    )
    for index, found in zip(refuted, diagnoses, strict=True):
        findings.explain(index, found)
    return findings.report(has_formulas=bool(sheet.steps or sheet.skipped))

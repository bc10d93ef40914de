"""Checking a formula or a file: each link is judged within a budget, and each refuted one diagnosed."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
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
from ..proof.verdict import trusted
from . import diagnosis
from .claims import Precision
from .context import Context
from .judging import Judgement, judge
from .report import Report, Result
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
    return _report(Worksheet.of_formula(text, *start), Document.of_formula(text), None, [], seconds, None)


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
    """Decide every formula of a worksheet, or of a plain .md, .tex or .txt file. Options as for `check`."""
    document = load(path)
    notes = list(document.notes)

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
    if not sheet.steps:
        nothing = Result(
            "unreadable",
            "",
            reason="no formula was found: none in $…$ or \\[…\\], and no line with =",
            file=str(path),
        )
        return Report((nothing,), tuple(notes))
    return _report(sheet, document, str(path), notes, seconds, progress)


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
        return judge(link, step.context, step.precision, seconds)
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
    except (ArithmeticError, ValueError, TypeError, NotImplementedError, RecursionError):
        return diagnosis.Diagnosis()


def _report(
    sheet: Worksheet,
    document: Document,
    file: str | None,
    notes: list[str],
    seconds: float,
    progress: Progress | None,
) -> Report:
    pairs = [(step, part) for step in sheet.steps for part in step.corrected_parts or step.parts]
    results: list[Result] = []
    refuted: dict[int, partial[diagnosis.Diagnosis]] = {}
    for (step, part), judged in zip(pairs, judge_all(pairs, seconds, progress), strict=True):
        offset = step.offset + (judged if isinstance(judged, Unreadable) else part).offset
        file, cell, line, column = document.position(offset)
        result = Result("unreadable", "", file=file, line=line, column=column, label=step.label, cell=cell)
        if isinstance(judged, Unreadable) or isinstance(part, Unreadable):
            source = document.line_at(offset)
            read_as = part.read_as if isinstance(part, Link) else None
            results.append(
                replace(result, formula=source, read_as=read_as, reason=getattr(judged, "reason", ""))
            )
            continue
        verdict = trusted(judged.verdict)
        if step.kind and verdict.proved:
            notes.append(f"line {line}: {part.read_as} is taken as a {step.kind}")
            continue
        if verdict.status == "refuted":
            refuted[len(results)] = partial(_diagnosed, part, step)
        said = (*part.notes, *judged.notes, *(f"passed over: {words}" for words in step.words))
        results.append(
            replace(
                result,
                verdict=verdict.status,
                formula=part.text,
                read_as=part.read_as,
                reason=verdict.reason or None,
                witness=verdict.witness,
                notes=said,
            )
        )
    found = run_all(list(refuted.values()), lambda _: diagnosis.Diagnosis(), seconds=diagnosis.SECONDS + 0.9)
    for index, diagnosed in zip(refuted, found, strict=True):
        results[index] = replace(results[index], **diagnosed._asdict())
    notes += [
        f"line {document.place(step.offset)[0]}: marked {step.kind}, and not checked"
        for step in sheet.steps
        if not step.parts
    ]
    notes += [
        f"line {document.place(piece.offset)[0]}: not read as a claim: {piece.text.strip()[:60]}"
        for piece in sheet.skipped
    ]
    if not results:
        results.append(
            Result("undecided", "", reason="the file defines things, and claims nothing", file=file)
        )
    return Report(tuple(results), tuple(notes))

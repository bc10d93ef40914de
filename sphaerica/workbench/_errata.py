"""What is false in the books: formulas from the concordance, and numbers from the worked examples."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ..derivations import books
from ..derivations.checking.report import witness_as_dict
from ..derivations.proof import Witness
from ._chapters import required_worksheets
from ._examples import WorkedExample, examples_in
from ._progress import Progress, stage
from ._worked.figures import Figure, Numeral


@dataclass(frozen=True)
class Erratum:
    """A false formula, or a wrong number. Only a number of a worked example has a `quantity`.

    It is `independent` unless it repeats, follows from or shares the fault of another erratum. `as_printed`
    is false if a reading changed the formula's content, or if the formula stands for the book's words.
    """

    book: str
    section: str
    label: str | None
    line: int
    cause: str
    as_transcribed: str
    corrected: str
    witness: Witness | None
    note: str
    quantity: str | None
    independent: bool
    as_printed: bool

    def as_dict(self) -> dict[str, Any]:
        """What `sphaerica errata --json` prints of it."""
        return {**vars(self), "witness": witness_as_dict(self.witness)}


@dataclass(frozen=True)
class Errata:
    """The errata, in the order of the books. `failures` are corrections and figures that did not hold."""

    found: tuple[Erratum, ...]
    failures: tuple[str, ...]

    def __iter__(self) -> Iterator[Erratum]:
        return iter(self.found)

    def __len__(self) -> int:
        return len(self.found)

    @property
    def independent(self) -> int:
        """How many errors there are, if those that are carried from another are not counted again."""
        return sum(erratum.independent for erratum in self.found)


def errata(book: str | None = None, *, progress: Progress | None = None) -> Errata:
    """List what is false in a book, such as "rudzki", or a chapter, such as "rudzki/01", or in all four.

    Each formula is refuted again and its correction proved again, and each number is computed again.
    `progress` is as for `verify`. An unknown name raises ValueError.
    """
    paths = required_worksheets(book)
    entries = books.entries(paths, stage(progress, "errata"), only_errata=True)
    return errata_among(entries, examples_in(paths, progress))


def errata_among(entries: Sequence[books.Entry], examples: Sequence[WorkedExample]) -> Errata:
    figures = [(example, figure) for example in examples for figure in example.figures]
    wrong = [(example.book, figure) for example, figure in figures if figure.status == "corrected"]
    carried = {(book, x.line) for book, x in wrong} - {(book, x.line) for book, x in wrong if not x.carried}
    found = [
        _of_formula(entry, entry.cause == "number" and (entry.book, entry.line) in carried)
        for entry in entries
        if entry.status == "corrected" and entry.line
    ]
    told = {(x.book, x.line) for x in found if x.cause == "number"}
    found += [
        _of_number(example, figure)
        for example, figure in figures
        if figure.status == "corrected" and (example.book, figure.line) not in told
    ]
    failures = [f"{entry.worksheet}: {entry.reason}" for entry in entries if entry.failed] + [
        f"{example.book}, line {figure.line}: {figure.printed} is computed as {figure.computed_text}"
        for example, figure in figures
        if figure.status == "differs"
    ]
    return Errata(tuple(sorted(found, key=lambda x: (x.book, x.line))), tuple(failures))


def _of_formula(entry: books.Entry, carried_number: bool) -> Erratum:
    return Erratum(
        book=entry.book,
        section=entry.section,
        label=entry.label,
        line=entry.line or 0,
        cause=entry.cause,
        as_transcribed=entry.as_transcribed,
        corrected=entry.corrected or "",
        witness=entry.witness,
        note=entry.note,
        quantity=None,
        independent=entry.cause != "carried" and not carried_number,
        as_printed=entry.as_printed,
    )


def _of_number(example: WorkedExample, figure: Figure) -> Erratum:
    """The witness holds the printed and the computed number, in the first unit in which it is printed."""
    printed, computed = Numeral.of(figure.printed), Numeral.of(figure.computed_text)
    left, right = printed.value / printed.units[0], computed.value / printed.units[0]
    return Erratum(
        book=example.book,
        section=example.section,
        label=None,
        line=figure.line,
        cause="number",
        as_transcribed=figure.printed,
        corrected=figure.correct or "",
        witness=Witness({}, {}, left, right, left - right),
        note=f"{example.title}: {figure.quantity}. {figure.note}".strip(),
        quantity=figure.quantity,
        independent=not figure.carried,
        as_printed=True,
    )

"""Which worksheets and worked examples a name on the command line means, and their rows."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, TypeAlias

import typer

from ._output import Row, progress_bar

if TYPE_CHECKING:
    from .._worked import Example

FIGURE_COLUMNS = ("line", "quantity", "printed", "computed", "difference", "tolerance", "status", "note")
Book: TypeAlias = Annotated[
    str | None, typer.Argument(metavar="[BOOK]", help="Such as rudzki or rudzki/01. Default: all.")
]


def worksheets_named(name: str) -> list[Path]:
    """A book, such as rudzki or rudzki-1914, or one worksheet, such as rudzki/01."""
    from ..derivations.books import worksheets

    book, _, chapter = name.lower().replace("á", "a").removesuffix(".md").partition("/")
    return [
        path
        for path in worksheets().values()
        if book in (path.parent.name, path.parent.name.partition("-")[0]) and path.stem.startswith(chapter)
    ]


def required_worksheets(name: str | None) -> list[Path]:
    from ..derivations.books import worksheets
    from ..derivations.language.citations import BOOKS

    paths = worksheets_named(name) if name else list(worksheets().values())
    if not paths:
        chapters = [path.stem for path in worksheets_named(str(name).partition("/")[0])]
        choice = f"that book has {', '.join(chapters)}" if chapters else f"the books are {', '.join(BOOKS)}"
        raise ValueError(f"there is no worksheet {name!r}; {choice}")
    return paths


def examples_in(paths: Iterable[Path]) -> list["Example"]:
    from .._worked import all_examples
    from ..derivations.books import lines_of

    chapters = [(path.parent.name, lines_of(path)) for path in paths]
    return [x for x in all_examples() if any(x.book == book and x.line in lines for book, lines in chapters)]


def examples_named(name: str | None) -> list["Example"]:
    return examples_in(required_worksheets(name))


def side_by_side(rows: Iterable[Row]) -> Iterator[tuple[Row, list[Row], list[str]]]:
    """For each example, its first row, its rows as they are shown, and the notes that they point to."""
    for _, group in groupby(rows, itemgetter("book", "section", "example")):
        figures = list(group)
        notes = [note for note in dict.fromkeys(row["note"] for row in figures) if note]
        yield figures[0], [_shown(row, notes) for row in figures], notes


def _shown(row: Row, notes: list[str]) -> Row:
    decimals = len(re.sub(r"\D", "", row["computed"].partition(".")[2]))
    return {
        **row,
        "difference": f"{row['difference']:z.{decimals}f}",
        "tolerance": f"{row['tolerance']:.{decimals}f}",
        "note": f"[{notes.index(row['note']) + 1}]" if row["note"] else "",
    }


def figure_rows(examples: Sequence["Example"]) -> list[Row]:
    rows: list[Row] = []
    with progress_bar("examples") as progress:
        for done, example in enumerate(examples, 1):
            rows += [
                {
                    "book": example.book,
                    "section": example.section,
                    "example": example.title,
                    "line": figure.line,
                    "quantity": figure.quantity,
                    "printed": figure.printed,
                    "computed": figure.computed_text,
                    "correct": figure.correct,
                    "difference": figure.difference,
                    "tolerance": figure.tolerance,
                    "status": figure.status,
                    "note": figure.note,
                }
                for figure in example.figures
            ]
            progress(done, len(examples))
    return rows

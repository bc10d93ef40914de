"""sphaerica examples"""

from collections import Counter
from typing import TYPE_CHECKING

import typer

from ._output import Csv, Json, Row, one_format, print_csv, print_json, print_table, progress_bars
from ._values import Book

if TYPE_CHECKING:
    from ..workbench import Figure, WorkedExample

_COLUMNS = ("line", "quantity", "printed", "computed", "difference", "tolerance", "status", "note")


def examples(book: Book = None, as_json: Json = False, as_csv: Csv = False) -> None:
    """Compute the books' worked examples again.

    Printed and computed values stand side by side. A difference and its tolerance are in the last unit of the
    printed number. Exits with 1 if a figure differs and is not a known erratum.
    """
    from .. import workbench

    one_format(as_json, as_csv)
    with progress_bars() as progress:
        found = workbench.worked_examples(book, progress=progress)
    rows = [_row(example, figure) for example in found for figure in example.figures]
    if as_json:
        print_json(rows)
    elif as_csv:
        print_csv(rows, ("book", "section", "example", *_COLUMNS, "to_the_last_digit", "carried"))
    else:
        for example in found:
            _print_example(example)
        counts = Counter(row["status"] for row in rows)
        exact, carried = (sum(row[key] for row in rows) for key in ("to_the_last_digit", "carried"))
        print(
            f"{len(rows)} figures: {exact} agree to their last digit, "
            f"{counts['agrees'] - exact} agree only within a wider tolerance, "
            f"{counts['corrected']} corrected ({carried} of them carried), {counts['differs']} differ"
        )
    raise typer.Exit(any(row["status"] == "differs" for row in rows))


def _row(example: "WorkedExample", figure: "Figure") -> Row:
    return {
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
        "to_the_last_digit": figure.to_the_last_digit,
        "carried": figure.carried,
        "note": figure.note,
    }


def _print_example(example: "WorkedExample") -> None:
    notes = example.notes
    rows = [
        {
            **_row(example, x),
            "status": x.verdict,
            "difference": f"{x.difference:z.{x.decimals}f}",
            "tolerance": f"{x.tolerance:.{x.decimals}f}",
            "note": f"[{notes.index(x.note) + 1}]" if x.note else "",
        }
        for x in example.figures
    ]
    print(f"{example.book} {example.section}: {example.title}")
    print_table(rows, _COLUMNS)
    print("".join(f"[{number}] {note}\n" for number, note in enumerate(notes, 1)))

"""sphaerica examples"""

from collections import Counter

import typer

from ._books import FIGURE_COLUMNS, Book, examples_named, figure_rows, side_by_side
from ._output import Csv, Json, one_format, print_csv, print_json, print_table


def examples(book: Book = None, as_json: Json = False, as_csv: Csv = False) -> None:
    """Compute the books' worked examples again.

    Printed and computed values stand side by side. A difference and its tolerance are in the last unit of the
    printed number. Exits with 1 if a figure differs and is not a known erratum.
    """
    one_format(as_json, as_csv)
    rows = figure_rows(examples_named(book))
    if as_json:
        print_json(rows)
    elif as_csv:
        print_csv(rows, ("book", "section", "example", *FIGURE_COLUMNS))
    else:
        for first, figures, notes in side_by_side(rows):
            print(f"{first['book']} {first['section']}: {first['example']}")
            print_table(figures, FIGURE_COLUMNS)
            print("".join(f"[{number}] {note}\n" for number, note in enumerate(notes, 1)))
        counts = Counter(row["status"] for row in rows)
        agree, corrected, differ = counts["agrees"], counts["corrected"], counts["differs"]
        print(f"{len(rows)} figures: {agree} agree, {corrected} corrected, {differ} differ")
    raise typer.Exit(any(row["status"] == "differs" for row in rows))

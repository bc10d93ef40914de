"""sphaerica examples"""

from collections import Counter
from itertools import groupby

import typer

from ._books import Book, examples_named, figure_rows
from ._output import Csv, Json, one_format, print_csv, print_json, print_table

_SIDE_BY_SIDE = ("line", "quantity", "printed", "computed", "difference", "tolerance", "status", "note")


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
        print_csv(rows, ("book", "section", "example", *_SIDE_BY_SIDE))
    else:
        for heading, figures in groupby(
            rows, lambda row: f"{row['book']} {row['section']}: {row['example']}"
        ):
            print(heading)
            print_table(({**row, "difference": f"{row['difference']:.2g}"} for row in figures), _SIDE_BY_SIDE)
            print()
        counts = Counter(row["status"] for row in rows)
        agree, corrected, differ = counts["agrees"], counts["corrected"], counts["differs"]
        print(f"{len(rows)} figures: {agree} agree, {corrected} corrected, {differ} differ")
    raise typer.Exit(any(row["status"] == "differs" for row in rows))

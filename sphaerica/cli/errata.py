"""sphaerica errata"""

from collections import Counter

import typer

from ._output import Csv, Json, Row, complain, one_format, print_csv, print_json, print_table, progress_bars
from ._values import Book

_COLUMNS = ("book", "section", "label", "line", "cause", "as_transcribed", "corrected", "witness", "note")


def errata(book: Book = None, as_json: Json = False, as_csv: Csv = False) -> None:
    """List what is false in the books.

    A formula comes with a witness and a proved correction, and a number with its recomputed value. The cause
    is glyph (a slip of one), copying (of several), derivation (the step itself is wrong), carried (from an
    earlier erratum) or number.
    """
    from .. import workbench

    one_format(as_json, as_csv)
    with progress_bars() as progress:
        found = workbench.errata(book, progress=progress)
    if as_json:
        print_json([erratum.as_dict() for erratum in found])
    elif as_csv:
        print_csv(
            [{**vars(x), "witness": str(x.witness)} for x in found],
            [*_COLUMNS, "quantity", "independent", "as_printed"],
        )
    else:
        _print_list([vars(erratum) for erratum in found])
    for failure in found.failures:
        complain(failure)
    raise typer.Exit(bool(found.failures))


def _print_list(rows: list[Row]) -> None:
    for row in (row for row in rows if not row["quantity"]):
        label = f" ({row['label']})" if row["label"] else ""
        read = "" if row["as_printed"] else ", as read"
        print(f"{row['book']} {row['section']}{label}, line {row['line']}{read}")
        print("".join(f"  {key.replace('_', ' ') + ':':16}{row[key]}\n" for key in _COLUMNS[4:] if row[key]))
    if numbers := [row for row in rows if row["quantity"]]:
        print("Wrong numbers. `sphaerica examples` shows each in its example, with the tolerance.")
        marked = [{**row, "carried": "" if row["independent"] else "yes"} for row in numbers]
        print_table(marked, ("book", "section", "line", "quantity", "as_transcribed", "corrected", "carried"))
        print()
    causes = ", ".join(f"{n} {cause}" for cause, n in Counter(row["cause"] for row in rows).most_common())
    print(f"{len(rows)} errata: {causes}" if rows else "no errata")
    if carried := sum(not row["independent"] for row in rows):
        print(f"{len(rows) - carried} are independent errors, and {carried} are carried from one of those")

"""sphaerica errata"""

from collections import Counter
from typing import TYPE_CHECKING

import typer

from ._books import Book, examples_in, figure_rows, required_worksheets
from ._output import Csv, Json, Row, complain, one_format, print_csv, print_json, print_table, progress_bar

if TYPE_CHECKING:
    from ..derivations.proof import Witness

_COLUMNS = ("book", "section", "label", "line", "cause", "as_transcribed", "corrected", "witness", "note")
_NO_QUANTITY = {"quantity": None}  # only a number of a worked example has one


def errata(book: Book = None, as_json: Json = False, as_csv: Csv = False) -> None:
    """List what is false in the books.

    A formula comes with a witness and a proved correction, and a number with its recomputed value. The cause
    is glyph (a slip of one), copying (of several), derivation (the step itself is wrong), carried (from an
    earlier erratum) or number.
    """
    from ..derivations import books
    from ..derivations.checking.report import witness_as_dict

    one_format(as_json, as_csv)
    paths = required_worksheets(book)
    with progress_bar("errata") as progress:
        entries = books.entries(paths, progress, only_errata=True)
    figures = figure_rows(examples_in(paths))
    rows: list[Row] = [
        {key: getattr(entry, key) for key in _COLUMNS} | _NO_QUANTITY for entry in entries if not entry.failed
    ]
    told = {(row["book"], row["line"]) for row in rows if row["cause"] == "number"}
    rows += [
        _wrong_number(x) for x in figures if x["status"] == "corrected" and (x["book"], x["line"]) not in told
    ]
    order = list(dict.fromkeys(path.parent.name for path in paths))
    rows.sort(key=lambda row: (order.index(row["book"]), row["line"]))

    if as_json:
        print_json([{**row, "witness": witness_as_dict(row["witness"])} for row in rows])
    elif as_csv:
        print_csv([{**row, "witness": str(row["witness"])} for row in rows], [*_COLUMNS, "quantity"])
    else:
        _print_list(rows)
    failures = [f"{entry.worksheet}: {entry.reason}" for entry in entries if entry.failed] + [
        f"{x['book']}, line {x['line']}: {x['printed']} is computed as {x['computed']}"
        for x in figures
        if x["status"] == "differs"
    ]
    for failure in failures:
        complain(failure)
    raise typer.Exit(bool(failures))


def _wrong_number(figure: Row) -> Row:
    return {
        "book": figure["book"],
        "section": figure["section"],
        "label": None,
        "line": figure["line"],
        "cause": "number",
        "as_transcribed": figure["printed"],
        "corrected": figure["correct"],
        "witness": _sides(figure),
        "note": f"{figure['example']}: {figure['quantity']}. {figure['note']}".strip(),
        "quantity": figure["quantity"],
    }


def _sides(figure: Row) -> "Witness":
    """The printed and the computed number, in the first unit in which it is printed."""
    from .._worked.figures import Numeral
    from ..derivations.proof import Witness

    printed, computed = Numeral.of(figure["printed"]), Numeral.of(figure["computed"])
    left, right = printed.value / printed.units[0], computed.value / printed.units[0]
    return Witness({}, {}, left, right, left - right)


def _print_list(rows: list[Row]) -> None:
    for row in (row for row in rows if not row["quantity"]):
        label = f" ({row['label']})" if row["label"] else ""
        print(f"{row['book']} {row['section']}{label}, line {row['line']}")
        print("".join(f"  {key.replace('_', ' ') + ':':16}{row[key]}\n" for key in _COLUMNS[4:] if row[key]))
    if numbers := [row for row in rows if row["quantity"]]:
        print("Wrong numbers. `sphaerica examples` shows each in its example, with the tolerance.")
        print_table(numbers, ("book", "section", "line", "quantity", "as_transcribed", "corrected"))
        print()
    causes = ", ".join(f"{n} {cause}" for cause, n in Counter(row["cause"] for row in rows).most_common())
    print(f"{len(rows)} errata: {causes}" if rows else "no errata")

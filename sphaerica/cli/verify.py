"""sphaerica verify"""

from typing import TYPE_CHECKING, Annotated

import typer

from ._output import Csv, Json, Row, one_format, print_csv, print_json, print_table, progress_bars

if TYPE_CHECKING:
    from ..workbench import Entry, Verification

_PLACE = ("book", "section", "label", "line")
_COLUMNS = ("topic", "name", *_PLACE, "status", "reason", "note")


def verify(
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="[TOPIC|BOOK]...", help="Such as sphere, rudzki or rudzki/01. Default: all."),
    ] = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Prove the topics' theorems and the books' equations. Exits with 1 if a claim fails."""
    from .. import workbench

    one_format(as_json, as_csv)
    with progress_bars() as progress:
        found = workbench.verify(*names or (), progress=progress)
    theorems = [
        _fields(x, "topic", "name", "status", "reason", "failed", "kind", "steps") for x in found.theorems
    ]
    entries = [_entry_row(entry) for entry in found.entries]
    if as_json:
        counts = _fields(found, "summary", "not_as_printed")
        print_json({"entries": entries or _cited(found), "theorems": theorems, **counts})
    elif as_csv:
        print_csv(theorems + entries, (*_COLUMNS, "as_printed"))
    else:
        for table, columns in ((theorems, ("topic", "name", "kind", "status")), (entries, _COLUMNS[2:-1])):
            if table and names:
                print_table(
                    [{**row, "status": _status(row), "reason": _remark(row)} for row in table], columns
                )
                print()
        _print_totals(found)
        for row in theorems + entries:
            if row["failed"]:
                print(f"FAILED {row.get('worksheet') or row['name']}: {row['status']}: {row['reason']}")
    raise typer.Exit(found.failed)


def _fields(record: object, *names: str) -> dict[str, object]:
    return {name: getattr(record, name) for name in names}


def _cited(found: "Verification") -> list[Row]:
    """A topic alone answers for the equations that its theorems cite."""
    return [_fields(cite, *_PLACE) | {"status": x.status} for x in found.theorems for cite in x.cites]


def _entry_row(entry: "Entry") -> dict[str, object]:
    row = _fields(entry, *_PLACE, "status", "reason", "note", "failed", "readings", "as_printed", "worksheet")
    row["from"] = entry.follows_from
    return row | {"reason": f"{entry.reason}; {entry.witness}"} if entry.failed and entry.witness else row


def _status(row: Row) -> str:
    return f"{row['status']}{'' if row.get('as_printed', True) else ' as read'}"


def _remark(row: Row) -> str:
    """A failure's reason is long, and comes after the table."""
    return "" if row["failed"] else "; ".join(filter(None, (row["reason"], row.get("note"))))


def _print_totals(found: "Verification") -> None:
    if summary := found.summary:
        fullest_first = sorted(summary.values(), key=len, reverse=True)
        used = list(
            dict.fromkeys(status for counts in fullest_first for status in counts if status != "proved")
        )
        totals = []
        for book, counts in summary.items():
            as_read = found.not_as_printed.get(book, {}).get("proved", 0)
            proved = {"proved as printed": counts.get("proved", 0) - as_read, "proved as read": as_read}
            totals.append(
                {"book": book, "all": sum(counts.values()), **proved} | {x: counts.get(x, 0) for x in used}
            )
        print_table(totals, list(totals[0]))
        if found.not_as_printed:
            print('"As read" means after a reading that changes the content, and not only the notation.')
    for kind, plural in (("theorem", "theorems"), ("tie", "ties of kernels to their settings")):
        if alike := [x for x in found.theorems if x.kind == kind]:
            steps = sum(x.steps for x in alike if not x.failed)
            tally = f"{sum(not x.failed for x in alike)} of {len(alike)} {plural} proved"
            print(tally + f", with {steps} steps" * bool(steps))

"""sphaerica verify"""

from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ._books import worksheets_named
from ._output import Csv, Json, Row, one_format, print_csv, print_json, print_table, progress_bar

if TYPE_CHECKING:
    from ..derivations.books import Entry
    from ..derivations.language.theorem import Theorem

_COLUMNS = ("topic", "name", "book", "section", "label", "line", "status", "reason", "note")


def verify(
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="[TOPIC|BOOK]...", help="Such as sphere, rudzki or rudzki/01. Default: all."),
    ] = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Prove the topics' theorems and the books' equations. Exits with 1 if a claim fails."""
    from ..derivations import books
    from ..derivations.language.citations import BOOKS
    from ..derivations.language.theorem import decide
    from ..derivations.topics import topic, topic_names

    one_format(as_json, as_csv)
    for name in names or ():
        if name not in topic_names() and not worksheets_named(name):
            choice = f"try one of {', '.join([*topic_names(), *BOOKS])}"
            advice = "a file of your own goes to `sphaerica check`" if Path(name).is_file() else choice
            raise ValueError(f"there is no topic or worksheet {name!r}; {advice}")
    theorems = [
        (name, x)
        for name in dict.fromkeys(names or topic_names())
        if name in topic_names()
        for x in topic(name).theorems
    ]
    paths = dict.fromkeys(path for name in names or BOOKS for path in worksheets_named(name))
    with progress_bar("theorems") as progress:
        decide((theorem for _, theorem in theorems), progress)
    with progress_bar("books") as progress:
        found = books.entries(paths, progress)

    rows = [_theorem_row(name, theorem) for name, theorem in theorems]
    entries = [_entry_row(entry) for entry in found if entry.line or entry.failed]
    failures = [row for row in rows + entries if row["failed"]]
    counts = {book: Counter(row["status"] for row in entries if row["book"] == book) for book in BOOKS}
    counts = {book: counted for book, counted in counts.items() if counted}
    if as_json:
        # A topic alone answers for the equations that its theorems cite, if they stand as transcribed.
        errata = books.corrected_lines()
        cites = [
            (theorem, cite) for _, theorem in theorems for cite in theorem.cites if cite.line and not paths
        ]
        cited = [_cited_row(theorem, cite) for theorem, cite in cites if (cite.book, cite.line) not in errata]
        print_json({"entries": entries + cited, "theorems": rows, "summary": counts})
    elif as_csv:
        print_csv(rows + entries, _COLUMNS)
    else:
        _print_report(
            rows, entries, counts, (*books.STATUSES, "refuted", "unreadable"), every_row=bool(names)
        )
        for row in failures:
            print(f"FAILED {row.get('worksheet') or row['name']}: {row['status']}: {row['reason']}")
    raise typer.Exit(bool(failures))


def _theorem_row(topic: str, theorem: "Theorem") -> Row:
    verdict = theorem.verdict
    reason = "; ".join(str(part) for part in (verdict.reason, verdict.witness) if part)
    return {
        "topic": topic,
        "name": theorem.name,
        "status": verdict.status,
        "reason": reason,
        "failed": not verdict,
    }


def _cited_row(theorem: "Theorem", cite: Any) -> Row:
    return {
        "book": cite.book,
        "section": cite.section,
        "label": cite.label,
        "line": cite.line,
        "status": theorem.verdict.status,
    }


def _entry_row(entry: "Entry") -> Row:
    row = {
        key: getattr(entry, key)
        for key in (
            "book",
            "section",
            "label",
            "line",
            "status",
            "reason",
            "note",
            "failed",
            "readings",
            "worksheet",
        )
    }
    return row | {"reason": f"{entry.reason}; {entry.witness}"} if entry.failed and entry.witness else row


def _remark(row: Row) -> str:
    """A failure's reason is long, and comes after the table."""
    return "" if row["failed"] else "; ".join(filter(None, (row["reason"], row.get("note"))))


def _print_report(
    rows: list[Row],
    entries: list[Row],
    counts: dict[str, Counter[str]],
    statuses: tuple[str, ...],
    *,
    every_row: bool,
) -> None:
    for table, columns in ((rows, ("topic", "name", "status")), (entries, _COLUMNS[2:-1])):
        if table and every_row:
            print_table([{**row, "reason": _remark(row)} for row in table], columns)
            print()
    if counts:
        used = [status for status in statuses if any(counted[status] for counted in counts.values())]
        totals = [
            {"book": book, "all": counted.total()} | {s: counted[s] for s in used}
            for book, counted in counts.items()
        ]
        print_table(totals, ["book", "all", *used])
    if rows:
        print(f"{sum(not row['failed'] for row in rows)} of {len(rows)} theorems proved")

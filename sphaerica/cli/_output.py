"""What commands print. Only the result goes to standard output."""

import csv
import json
import math
import re
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from typing import Annotated, Any, TypeAlias

import typer

from . import _terminal

Json: TypeAlias = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Csv: TypeAlias = Annotated[bool, typer.Option("--csv", help="Print CSV.")]
Row: TypeAlias = Mapping[str, Any]

_NUMBER = re.compile(r"[-+]?[\d.]+([eE][-+]?\d+)?")
_PATIENCE_SECONDS = 1.0


def note(message: str) -> None:
    print(message, file=sys.stderr)


def complain(message: str) -> None:
    note(f"error: {message}")


def one_format(as_json: bool, as_csv: bool) -> None:
    if as_json and as_csv:
        raise ValueError("choose one of --json and --csv")


def _plain(value: Any) -> Any:
    """NumPy's values as Python's, and None for a number that JSON cannot hold."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def print_json(value: Any) -> None:
    print(json.dumps(_plain(value), indent=1))


def _cell(value: Any) -> Any:
    """A spreadsheet would run text that starts like a formula; an apostrophe keeps it text."""
    risky = isinstance(value, str) and value.lstrip(" ").startswith(("=", "+", "-", "@", "\t", "\r", "\n"))
    return f"'{value}" if risky and not _NUMBER.fullmatch(value) else value


def print_csv(rows: Iterable[Row], columns: Sequence[str]) -> None:
    _terminal.keep_every_letter()
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(map(_cell, columns))
    writer.writerows([_cell(_plain(row.get(column))) for column in columns] for row in rows)


def print_table(rows: Iterable[Row], columns: Sequence[str], *, keys: int = 0) -> None:
    """Aligned columns, numbers to the right. Nothing is cut short, and nothing is read as markup.

    A table with `keys` that is wider than the terminal comes in parts, each led by so many columns.
    """
    shown = _terminal.as_shown
    cells = [["" if row.get(name) is None else shown(str(row[name])) for name in columns] for row in rows]
    titles = list(map(shown, columns))
    widths = [max(map(len, column)) for column in zip(titles, *cells, strict=True)]
    numeric = [all(not line[k] or _NUMBER.fullmatch(line[k]) for line in cells) for k in range(len(columns))]
    for number, part in enumerate(_parts(widths, keys)):
        print(end="\n" * bool(number))
        for line in (titles, ["-" * width for width in widths], *cells):
            print(
                "  ".join((str.rjust if numeric[k] else str.ljust)(line[k], widths[k]) for k in part).rstrip()
            )


def _parts(widths: list[int], keys: int) -> list[list[int]]:
    room = _terminal.width() if keys else None
    parts = [list(range(keys))]
    for column in range(keys, len(widths)):
        if room and len(parts[-1]) > keys and sum(widths[k] + 2 for k in parts[-1]) + widths[column] > room:
            parts.append(list(range(keys)))
        parts[-1].append(column)
    return parts


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[int, int], None]]:
    """A bar on standard error, which appears once a run has lasted a second."""
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    # It is redrawn by hand: a thread that drew it would not mix with the forked workers.
    columns = (title, BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    bar = Progress(*columns, console=Console(stderr=True), auto_refresh=False, redirect_stdout=False)
    task, start = bar.add_task(title), time.monotonic()

    def advance(done: int, total: int) -> None:
        bar.update(task, completed=done, total=total)
        if time.monotonic() - start > _PATIENCE_SECONDS:
            bar.start()
            bar.refresh()

    try:
        yield advance
    finally:
        if bar.live.is_started:
            bar.stop()


@contextmanager
def progress_bars() -> Iterator[Callable[[str, int, int], None]]:
    """A bar for each stage of a job in turn."""
    bars: dict[str, Callable[[int, int], None]] = {}
    with ExitStack() as shown:

        def advance(stage: str, done: int, total: int) -> None:
            if stage not in bars:
                shown.close()
                bars.clear()
                bars[stage] = shown.enter_context(progress_bar(stage))
            bars[stage](done, total)

        yield advance

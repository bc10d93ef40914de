"""How a text is laid out as a table: what separates its cells, and which line is its header."""

import csv
import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .cells import is_missing, is_number
from .dates import looks_like_date

SPACES, WIDE_SPACES = " ", "  "
_DELIMITERS = ("\t", ";", "|", ",", SPACES, WIDE_SPACES)
_SAMPLE = 300  # rows
_RULE = re.compile(r"[-=_+|:\s]*[-=_]{3}[-=_+|:\s]*|\s*(```|~~~)\w*\s*")
_BRACKETED = re.compile(r"\s*(\(.*\)|\[.*\])$")
_SPACED_DATE = re.compile(r"(\S+[-/.]\S+|\d{4} \w+ [\d.]+|\d\d? [A-Za-z]+ \d{4})( \d\d?:[\d:.]+Z?)?")
_UNITS = "° ' \" ′ ″ % deg degrees rad arcsec arcmin mas mag au km m cm mm s sec min h d day days yr km/s m/s"


class Row(NamedTuple):
    line: int
    cells: list[str]


class Layout(NamedTuple):
    delimiter: str
    names: list[str]
    first_line: int
    named_rows: bool = False  # the header is one field short, as R writes it; `names` starts with a blank


def key(name: str) -> str:
    """What is left of a column's name without its case, spacing and punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", name).casefold())


def without_unit(name: str) -> str:
    return _BRACKETED.sub("", name)


def matching(name: str, names: Sequence[str]) -> list[int]:
    """The columns of that name: as written, else in any case and spacing, else without a unit in brackets."""
    bare = [without_unit(other) for other in names]
    for wanted, offered in (
        (name, names),
        (name, bare),
        (key(name), map(key, names)),
        (key(name), map(key, bare)),
    ):
        if wanted and (found := [k for k, other in enumerate(offered) if other == wanted]):
            return found
    return []


def rows(lines: Sequence[str], delimiter: str) -> Iterator[Row]:
    """The rows that hold anything, each with the number of its first line."""
    if delimiter in (SPACES, WIDE_SPACES):
        gap = r"\s" if delimiter == SPACES else r"\s\s|\t|\s$"
        cell = re.compile(rf'"([^"]*)"(?!\S)|(\S(?:(?!{gap}).)*)')
        split: Iterator[Row] = (
            Row(number, line.split())
            if delimiter == SPACES and '"' not in line
            else Row(number, [quoted or bare for quoted, bare in cell.findall(line)])
            for number, line in enumerate(lines, start=1)
        )
    else:
        split = _delimited(lines, delimiter)
    return (row for row in split if any(row.cells) and not _RULE.fullmatch(lines[row.line - 1]))


def _delimited(lines: Sequence[str], delimiter: str) -> Iterator[Row]:
    done = 0
    while done < len(lines):
        line, taken = lines[done], 1
        cells = line.split(delimiter)
        if '"' in line and not line.lstrip().startswith("#"):
            # A quoted cell may run over a few lines. A quote that never closes must swallow none.
            ahead = (lines[k] + "\n" for k in range(done, min(done + 20, len(lines))))
            reader = csv.reader(ahead, delimiter=delimiter, skipinitialspace=True, strict=True)
            try:
                cells, taken = next(reader), reader.line_num
            except csv.Error:
                cells = next(csv.reader([line[:100_000]], delimiter=delimiter, skipinitialspace=True))
        yield Row(done + 1, [cell.strip() for cell in cells])
        done += taken


def is_comment(row: Row) -> bool:
    first = row.cells[0]
    # A spreadsheet's errors, such as #N/A and #DIV/0!, are cells.
    return first.startswith(("#", "%", "//")) and not re.fullmatch(r"#[A-Z/0]+[!?]|#N/A|#{3,}", first)


def is_units(row: Row) -> bool:
    filled = [cell for cell in row.cells if not is_missing(cell)]
    return bool(filled) and all(_BRACKETED.fullmatch(c) or c.lower() in _UNITS.split() for c in filled)


def filled_width(cells: Sequence[str]) -> int:
    return max((k + 1 for k, cell in enumerate(cells) if cell), default=0)


def find_layout(lines: Sequence[str], wanted: Sequence[str]) -> Layout | None:
    """The reading under which the most of the names wanted, and then the most rows, fall into place."""
    declared = re.fullmatch(r'"?sep=(.)"?', lines[0], re.IGNORECASE)
    head = lines[: 4 * _SAMPLE]
    candidates = [
        candidate
        for delimiter in ([declared[1]] if declared else _DELIMITERS)
        for candidate in _candidates(head, delimiter, wanted)
    ]
    return max(candidates, key=lambda candidate: candidate[0])[1] if candidates else None


def _candidates(
    lines: Sequence[str], delimiter: str, wanted: Sequence[str]
) -> Iterator[tuple[tuple[int, ...], Layout]]:
    sample = list(rows(lines, delimiter))[:_SAMPLE]
    numbers = {row.line: sum(map(is_number, row.cells)) for row in sample}
    body = [row for row in sample if not is_comment(row)]

    def is_data(row: Row) -> bool:
        return bool(numbers[row.line]) or all(map(is_missing, row.cells))

    def scored(names: list[str], header: int | None, below: list[Row]) -> tuple[tuple[int, ...], Layout]:
        below = [with_whole_dates(row, len(names), delimiter) for row in below]
        named_rows = header is not None and _has_named_rows(lines, header, len(names), below, delimiter)
        names = [""] * named_rows + names
        width = filled_width(names)
        fits = [
            bool(numbers[row.line]) and filled_width(row.cells) <= len(names) and width <= len(row.cells)
            for row in below
        ]
        regular = any(fits) and 2 * sum(fits[:8]) >= len(fits[:8])
        found = sum(bool(matching(name, names)) for name in wanted)
        headed = header is not None
        plausible = (regular and found > 0, found, regular and headed and width > 1, regular)
        layout = Layout(delimiter, names, below[0].line, named_rows)
        return (*plausible, sum(fits), headed, width > 1, header or 0, named_rows), layout

    for row in sample:
        # A line of numbers is data, and so is a line of gaps.
        if 2 * numbers[row.line] >= sum(map(bool, row.cells)) or all(map(is_missing, row.cells)):
            continue
        below = [other for other in body if other.line > row.line]
        below = below[1:] if below and is_units(below[0]) else below
        named = any(matching(name, row.cells) for name in wanted)
        if below and (named or (is_data(below[0]) and not is_units(row))):
            yield scored(_names(row.cells, len(below[0].cells), delimiter), row.line, below)
    for k, row in enumerate(body):
        if numbers[row.line] and all(map(is_data, body[k + 1 : k + 2])):
            yield scored([f"col{k + 1}" for k in range(len(row.cells))], None, body[k:])
            return


def with_whole_dates(row: Row, width: int, delimiter: str) -> Row:
    """Between spaces, 2024 03 01 and 2024-03-01 22:30 are one cell each, if the row has too many."""
    cells, k = row.cells, 0
    while delimiter == SPACES and k < width < len(cells):
        for count in range(min(4, len(cells) - width + 1), 1, -1):
            if _SPACED_DATE.fullmatch(text := " ".join(cells[k : k + count])) and looks_like_date(text):
                cells = [*cells[:k], text, *cells[k + count :]]
                break
        k += 1
    return Row(row.line, cells)


def _has_named_rows(lines: Sequence[str], header: int, width: int, below: list[Row], delimiter: str) -> bool:
    """Whether each row has one cell more than the header, and the first is a name that no other row has."""
    rows = [row for row in below if any(map(is_number, row.cells[1:]))]
    labels = [row.cells[0] for row in rows]
    if not rows or any(len(row.cells) != width + 1 for row in rows) or not any(row.cells[-1] for row in rows):
        return False
    if len(set(labels)) < len(labels) or not all(labels) or any(row.cells[-1][:1] == "#" for row in rows):
        return False
    texts = [lines[row.line - 1].rstrip() for row in rows]
    if all(text.startswith('"') for text in texts):
        return lines[header - 1].startswith('"')
    if not all(label.isdigit() or not is_number(label) for label in labels):
        return False
    if delimiter == ",":  # the cell too many may be the decimals after a comma
        return any("." in text for text in texts) and not all(row.cells[-1].isdigit() for row in rows)
    if delimiter == SPACES and any(re.search(r"\s\s", text) for text in texts):
        # Aligned columns: the cell too many may be minutes of arc, unless nothing heads the first.
        return not lines[header - 1][: texts[0].index(labels[0]) + len(labels[0])].strip()
    return True


def _names(cells: list[str], width: int, delimiter: str) -> list[str]:
    names = [cells[0].lstrip("#% "), *cells[1:]]
    if delimiter == SPACES:
        # A unit in brackets belongs to the name before it.
        joined: list[str] = []
        for name in names:
            if joined and _BRACKETED.fullmatch(name):
                joined[-1] += f" {name}"
            else:
                joined.append(name)
        names = joined
    if (
        delimiter in (SPACES, WIDE_SPACES)
        and len(names) > 1
        and (not names[0] or (len(names) > width and names[0][-1] == ":"))
    ):
        return names[1:]
    return names

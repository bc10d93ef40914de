"""IPAC tables: keywords after backslashes, up to four header lines between bars, and cells under them."""

from collections.abc import Sequence
from itertools import pairwise, takewhile

from .table_layout import Row

_HEADER_LINES = 4  # names, types, units, and how a missing value is written


def ipac_table(lines: Sequence[str], source: str) -> tuple[list[str], list[Row]] | None:
    """The names and the rows, or None if the text is no such table."""
    filled = [(number, line.rstrip()) for number, line in enumerate(lines, 1) if line.strip()]
    filled = [(number, line) for number, line in filled if not line.startswith(("\\", "#"))]
    header = [line for _, line in takewhile(lambda numbered: numbered[1].startswith("|"), filled)]
    body = filled[len(header) :]
    if not 0 < len(header) <= _HEADER_LINES or not body or "|" in body[0][1] or body[0][1].startswith("+--"):
        return None
    names = _between_bars(header[0])
    nulls = _between_bars(header[3]) if len(header) == _HEADER_LINES else []
    bars = [k for k, letter in enumerate(header[0]) if letter == "|"]
    rows = []
    for number, line in body:
        if (cells := _cells(line, bars, len(names))) is None:
            raise ValueError(f"{source}, row {number}: its cells do not stand under the header's bars")
        gaps = {k for k, (cell, null) in enumerate(zip(cells, nulls, strict=False)) if _is_null(cell, null)}
        rows.append(Row(number, ["" if k in gaps else cell for k, cell in enumerate(cells)]))
    return names, rows


def _between_bars(line: str) -> list[str]:
    """Old tables pad a name with dashes. The dash of -99 is a sign."""
    fields = [field.strip() for field in line.strip("|").split("|")]
    return [field if field.removeprefix("-")[:1].isdigit() else field.strip("-") for field in fields]


def _cells(line: str, bars: list[int], count: int) -> list[str] | None:
    """By the bars, which keeps blank cells and names of two words. If an editor has moved them, by spaces."""
    if len(bars) == count + 1 and not (line[bars[-1] :] + "".join(line[k : k + 1] for k in bars)).strip():
        cells = [line[start + 1 : end].strip() for start, end in pairwise(bars)]
        if all(cells) or len(line.split()) != count or len(line.split()) == sum(map(bool, cells)):
            return cells
    return line.split() if len(line.split()) == count else None


def _is_null(cell: str, null: str) -> bool:
    try:
        return cell == null or float(cell) == float(null)
    except ValueError:
        return False

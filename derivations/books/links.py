"""Which earlier entries each entry follows from. Finding that is slow, so it is stored, and only checked.

Beside each worksheet is a file of rows such as `2606: 2602 2604`, which name entries by their lines.
`2977/2` is the second entry on its line.
"""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from ..checking.worksheet import Step
from ..reviewing.linking import Formulas

_UNCHECKED = ("empirical", "illegible", "undecided")


class Links:
    """Among the entries of one worksheet, as they are read and corrected, in the order of the book."""

    def __init__(self, worksheet: Path, steps: Sequence[Step]) -> None:
        self._file = worksheet.with_suffix(".links")
        entered = (step for step in steps if step.book_line and step.kind not in _UNCHECKED)
        self._steps = sorted(entered, key=lambda step: step.book_line or 0)
        met: Counter[int | None] = Counter()
        self._names = []
        for step in self._steps:
            met[step.book_line] += 1
            self._names.append(f"{step.book_line}" + f"/{met[step.book_line]}" * (met[step.book_line] > 1))

    def _formulas(self) -> Formulas:
        return Formulas([_as_decided(step) for step in self._steps])

    def store(self) -> None:
        """Search for the links, and write them."""
        found = sorted(self._formulas().sources().items())
        rows = [
            f"{self._names[k]}: {' '.join(self._names[source] for source in sources)}"
            for k, sources in found
            if not self._steps[k].kind
        ]
        self._write(rows)

    def prune(self) -> list[str]:
        """Drop the rows that are not proved, and return them."""
        unproved = self.checked()[1]
        self._write([row for row in self._rows() if row not in unproved])
        return unproved

    def _rows(self) -> list[str]:
        return self._file.read_text(encoding="utf-8").splitlines() if self._file.exists() else []

    def _write(self, rows: list[str]) -> None:
        self._file.write_text("".join(f"{row}\n" for row in rows), encoding="utf-8")

    def checked(self) -> tuple[dict[int, tuple[int, ...]], list[str]]:
        """The lines that each step follows from, by the step's offset, and the rows that are not proved."""
        index = {name: k for k, name in enumerate(self._names)}
        stated = {
            row: [index.get(name, -1) for name in row.replace(":", " ").split()]
            for row in self._rows()
            if row
        }
        sources = {named[0]: named[1:] for named in stated.values() if named[1:] and min(named) >= 0}
        unproved = set(self._formulas().unproved(sources)) if sources else set()
        proved = {k: named for k, named in sources.items() if k not in unproved and max(named) < k}
        lines = {
            self._steps[k].offset: tuple(dict.fromkeys(self._steps[x].book_line or 0 for x in named))
            for k, named in proved.items()
        }
        return lines, [row for row, named in stated.items() if proved.get(named[0]) != named[1:]]


def _as_decided(step: Step) -> str:
    text = step.corrected or step.text
    for old, new in step.readings:
        text = text.replace(old, new)
    return text

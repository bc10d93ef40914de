"""What has been found so far, and which lines the next may therefore rest on."""

from collections.abc import Sequence
from typing import NamedTuple

from .findings import Finding
from .reading.lines import Line
from .reading.reader import amended
from .steps.neighbours import Neighbours


class View(NamedTuple):
    """Premises, the likeliest first: with every slip repaired or left out, or else as they were written."""

    lines: list[Line]
    is_spoilt: bool


class Ledger:
    def __init__(self, lines: Sequence[Line]) -> None:
        self.lines, self.neighbours = lines, Neighbours(lines)
        self.findings: dict[int, Finding] = {}
        self.directed: dict[int, Finding] = {}  # what the directives settle
        self._repaired: dict[tuple[int, tuple[str, str]], Line | None] = {}

    def is_spoilt(self, index: int | None) -> bool:
        found = None if index is None else self.findings.get(index)
        return found is not None and (found.carried or found.status == "suspect")

    def is_established(self, index: int) -> bool:
        return index in self.findings and self.findings[index].is_established

    def rests_on(self, index: int, other: int) -> bool:
        waiting, seen = [index], set()
        while waiting and other not in waiting:
            seen |= set(waiting)
            found = (self.findings[k] for k in waiting if k in self.findings)
            waiting = list({k for x in found for k in x.sources if k >= other} - seen)
        return bool(waiting)

    def mended(self, index: int) -> Line | None:
        """The line if it is sound, its repair if it has one, and otherwise nothing."""
        if self.is_spoilt(index):
            if not (repair := self.findings[index].repair):
                return None
            if (index, repair.sides) not in self._repaired:
                self._repaired[index, repair.sides] = amended(self.lines[index], repair.sides)
            return self._repaired[index, repair.sides]
        return None if self._is_undone(index) else self.lines[index]

    def _is_undone(self, index: int) -> bool:
        """Whether the next link of its chain was repaired in the side that the two share."""
        repair = self.findings[index + 1].repair if index + 1 in self.findings else None
        after = self.lines[index + 1] if repair else None
        return bool(repair and after and after.previous == index and repair.sides[0] != after.sides[0].text)

    def views(self, indices: Sequence[int]) -> list[View]:
        sound = [line for index in indices if (line := self.mended(index)) and line.premise]
        written = [self.lines[index] for index in indices]
        return [View(sound, False), *([View(written, True)] if sound != written else [])]

"""Which lines a line may rest on, the likeliest first. The work for a line does not grow with the file."""

import bisect
from collections import Counter
from collections.abc import Sequence

from ..reading.lines import Line

_WINDOW = 36
_FAR = 14  # lines from beyond the window
_USES = 40  # how many earlier uses of each letter are looked at
_GLOSS_REACH = 24


class Neighbours:
    def __init__(self, lines: Sequence[Line]) -> None:
        self.lines = lines
        self._uses: dict[str, list[int]] = {}
        self._definitions: dict[str, list[int]] = {}
        for line in lines:
            for name in line.letters:
                self._uses.setdefault(name, []).append(line.index)
            for name in line.subjects if len(line.letters) > 1 else ():
                self._definitions.setdefault(name, []).append(line.index)

        # What is announced is no premise until it has been derived.
        self._announced: dict[int, int] = {}
        for line in (x for x in lines if x.premise and "announcing" in x.hints):
            again = (
                x.index for x in lines[line.index + 2 : line.index + 4 * _WINDOW] if x.premise == line.premise
            )
            self._announced[line.index] = next(again, -1)

    def uses(self, name: str, first: int, last: int) -> list[int]:
        """The lines from `first` up to `last` that hold a letter."""
        uses = self._uses.get(name, [])
        return uses[bisect.bisect_left(uses, first) : bisect.bisect_left(uses, last)]

    def of(self, line: Line) -> list[int]:
        index, start = line.index, max(0, line.index - _WINDOW)
        near = list(range(index - 1, start - 1, -1))
        later = self.lines[index + 1 : index + _GLOSS_REACH]
        glosses = [other.index for other in later if index in other.glosses and self._explains(other, line)]
        order = [
            *near[: line.previous is not None],
            *glosses,
            *line.cites[:12],
            *near,
            *self._far(line, start),
        ]
        # A line cannot explain a formula and also follow from it.
        circular = {k for k in line.glosses if self._explains(line, self.lines[k])}
        circular |= {k for k in order if index <= self._announced.get(k, -1)}
        return [k for k in dict.fromkeys(order) if k not in circular and self.lines[k].premise]

    def _explains(self, gloss: Line, line: Line) -> bool:
        """Whether it says what a letter is that the other line's display brings in."""
        opening = min(gloss.glosses)
        new = (name for name in gloss.letters if not self.uses(name, opening - _WINDOW // 2, opening))
        return bool(gloss.subjects & line.letters) or len(list(new)) == 1

    def _far(self, line: Line, start: int) -> list[int]:
        shared: Counter[int] = Counter()
        for name in line.letters:
            uses = self._uses.get(name, [])
            end = bisect.bisect_left(uses, start)
            shared.update(uses[max(0, end - _USES) : end])

        def likeness(k: int) -> float:
            return shared[k] / len(self.lines[k].letters | line.letters)

        alike = sorted((k for k in shared if shared[k] > 1), key=lambda k: (-round(likeness(k), 1), -k))
        found = [k for k in alike[: _FAR // 2] if likeness(k) > 0.4]
        recent = (
            name
            for other in self.lines[max(0, line.index - 3) : line.index]
            for name in sorted(other.letters)
        )
        for name in dict.fromkeys([*sorted(line.letters), *recent]):
            definitions = self._definitions.get(name, [])
            end = bisect.bisect_left(definitions, line.index)
            if end and line.index - 8 * _WINDOW < definitions[end - 1] < start:
                found.append(definitions[end - 1])
        return found[:_FAR]

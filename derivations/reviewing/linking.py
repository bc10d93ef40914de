"""Which earlier formulas each formula follows from, for a caller that has its own list of them."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from ..budget import Progress, run_all
from ..notation.documents import Document
from .judging import SECONDS, followed
from .ledger import Ledger
from .reading.lines import Line
from .reading.reader import read

_RUN = 24  # formulas


class Formulas:
    """Displays in LaTeX, in order. Each is known by its index."""

    def __init__(self, formulas: Sequence[str]) -> None:
        # One to a line, so that a line's number says which formula it is of.
        document = Document("\n".join(f"$$ {' '.join(formula.split())} $$" for formula in formulas))
        self._ledger = Ledger(read(document))
        self._lines: list[list[Line]] = [[] for _ in formulas]
        for line in self._ledger.lines:
            self._lines[line.position.line - 1].append(line)

    def sources(self, progress: Progress | None = None) -> dict[int, tuple[int, ...]]:
        """For each formula of which some link is proved from earlier formulas: those formulas."""
        runs = [range(k, min(k + _RUN, len(self._lines))) for k in range(0, len(self._lines), _RUN)]
        tasks = [partial(self._found, run) for run in runs]
        found = run_all(tasks, lambda _: {}, seconds=3 * _RUN * SECONDS, progress=progress)
        return {index: sources for run in found for index, sources in run.items()}

    def unproved(self, sources: Mapping[int, Sequence[int]]) -> list[int]:
        """The formulas of which no link is proved from those named. No others are searched."""
        return [index for index, named in sources.items() if not any(self._proofs(index, named))]

    def _found(self, run: range) -> dict[int, tuple[int, ...]]:
        found = {index: tuple(sorted(set().union(*self._proofs(index)))) for index in run}
        unproved = self.unproved({index: sources for index, sources in found.items() if sources})
        return {index: sources for index, sources in found.items() if sources and index not in unproved}

    def _proofs(self, index: int, named: Sequence[int] | None = None) -> Iterator[set[int]]:
        """For each link that is proved, the other formulas that it rests on."""
        ledger, own = self._ledger, self._lines[index]
        for count, line in enumerate(own):
            premises = ledger.neighbours.of(line)
            if named is not None:
                earlier = [x for k in sorted(named) if 0 <= k < index for x in self._lines[k]]
                premises = [x.index for x in reversed([*earlier, *own[:count]]) if x.premise]
            finding = followed(line, ledger, premises)
            if finding and finding.status == "proved":
                yield {ledger.lines[k].position.line - 1 for k in finding.sources} - {index}

"""Proving the topics' theorems and the books' equations."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ..derivations import books
from ..derivations.language.citations import BOOKS, Citation
from ..derivations.language.theorem import Theorem, decide
from ..derivations.topics import Topic, topic, topic_names
from ._chapters import worksheets_named
from ._progress import Progress, stage


@dataclass(frozen=True)
class TheoremVerdict:
    """A theorem's verdict. `cites` are the books' equations that it proves as they are transcribed."""

    topic: str
    name: str
    status: str
    reason: str
    cites: tuple[Citation, ...]
    kind: str = "theorem"  # or "tie": the claim that a kernel returns what it finds
    steps: int = 0  # a theorem stands as proved here only if each of its steps is

    @property
    def failed(self) -> bool:
        return self.status != "proved"


@dataclass(frozen=True)
class Verification:
    """The verdicts on theorems, and on the entries of the concordance."""

    theorems: tuple[TheoremVerdict, ...]
    entries: tuple[books.Entry, ...]

    @property
    def failed(self) -> bool:
        """Whether any claim did not come out as it is recorded."""
        return any(x.failed for x in self.theorems) or any(x.failed for x in self.entries)

    @property
    def summary(self) -> dict[str, dict[str, int]]:
        """For each book, the number of entries of each status."""
        return _counted(self.entries)

    @property
    def not_as_printed(self) -> dict[str, dict[str, int]]:
        """The same, of those entries alone whose status rests on a reading that changes their content."""
        return _counted([entry for entry in self.entries if not entry.as_printed])


def _counted(entries: Sequence[books.Entry]) -> dict[str, dict[str, int]]:
    counts = {book: Counter(x.status for x in entries if x.book == book) for book in BOOKS}
    order = (*books.STATUSES, "refuted", "unreadable")
    return {
        book: {status: counted[status] for status in order if counted[status]}
        for book, counted in counts.items()
        if counted
    }


def verify(*names: str, progress: Progress | None = None) -> Verification:
    """Prove topics, such as "sphere", and books or chapters, such as "rudzki" or "rudzki/01".

    With no name, all are proved, which takes minutes. Proofs are kept between runs if the environment
    variable SPHAERICA_CACHE names a folder. `progress` is called with the name of a stage, the tasks done and
    the tasks in all.

    A claim that fails raises nothing, and sets the result's `failed`. An unknown name raises ValueError.
    """
    for name in names:
        if name not in topic_names() and not worksheets_named(name):
            choice = f"try one of {', '.join([*topic_names(), *BOOKS])}"
            advice = "a file of your own goes to `sphaerica check`" if Path(name).is_file() else choice
            raise ValueError(f"there is no topic or worksheet {name!r}; {advice}")
    topics = [topic(name) for name in dict.fromkeys(names or topic_names()) if name in topic_names()]
    stated = [theorem for one in topics for theorem in one.theorems]
    decide([*stated, *(step for theorem in stated for step in theorem.steps)], stage(progress, "theorems"))
    paths = dict.fromkeys(path for name in names or BOOKS for path in worksheets_named(name))
    entries = books.entries(paths, stage(progress, "books"))
    wrong = books.corrected_lines()
    return Verification(
        tuple(_verdict(one, theorem, wrong) for one in topics for theorem in one.theorems),
        tuple(entry for entry in entries if entry.line or entry.failed),
    )


def _verdict(home: Topic, theorem: Theorem, wrong: set[tuple[str, int]]) -> TheoremVerdict:
    failed = next((step for step in theorem.steps if theorem.verdict and not step.verdict), None)
    verdict, place = (failed or theorem).verdict, failed and f"its step {failed.formula}"
    reason = "; ".join(str(part) for part in (place, verdict.reason, verdict.witness) if part)
    cites = tuple(cite for cite in theorem.cites if cite.line and (cite.book, cite.line) not in wrong)
    kind = "tie" if theorem in home.ties else "theorem"
    return TheoremVerdict(home.name, theorem.name, verdict.status, reason, cites, kind, len(theorem.steps))

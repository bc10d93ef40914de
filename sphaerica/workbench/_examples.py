"""The books' worked examples, computed again."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from ..derivations.books import lines_of
from ._chapters import required_worksheets
from ._progress import Progress, stage
from ._worked import all_examples
from ._worked.figures import Figure


@dataclass(frozen=True)
class WorkedExample:
    """An example or a table of a book. `line` is where it starts in the transcription."""

    book: str
    section: str
    line: int
    title: str
    figures: tuple[Figure, ...]

    @property
    def notes(self) -> list[str]:
        """The notes of its figures, each once."""
        return [note for note in dict.fromkeys(figure.note for figure in self.figures) if note]


def worked_examples(book: str | None = None, *, progress: Progress | None = None) -> list[WorkedExample]:
    """Compute a book's worked examples with the runtime, and set each printed number beside the result.

    `book` is a book such as "rudzki", or a chapter such as "rudzki/01". The default is all four books.
    `progress` is called with the name of a stage, the tasks done and the tasks in all.
    """
    return examples_in(required_worksheets(book), progress)


def examples_in(paths: Iterable[Path], progress: Progress | None = None) -> list[WorkedExample]:
    chapters = [(path.parent.name, lines_of(path)) for path in paths]
    chosen = [x for x in all_examples() if any(x.book == book and x.line in at for book, at in chapters)]
    advance, found = stage(progress, "examples"), []
    for done, example in enumerate(chosen, 1):
        found.append(
            WorkedExample(example.book, example.section, example.line, example.title, tuple(example.figures))
        )
        advance(done, len(chosen))
    return found

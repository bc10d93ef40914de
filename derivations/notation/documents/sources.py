"""The files and notebook cells of one document, laid end to end so that one number is a place in any."""

import bisect
import os
import re
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from ...._files.text import read_with_code_page
from .traced import Traced

MOST_FILES = 2000
MOST_CHARACTERS = 20_000_000
MARK = "\0"  # stands in the text for something that was taken out of it; no text file holds one


class Refused(ValueError):
    """A macro or an included file that is not followed."""


class Position(NamedTuple):
    """The line and the column count from 1. In a notebook they count within the cell, which counts from 0."""

    file: str | None
    cell: int | None
    line: int
    column: int


class Source:
    def __init__(self, text: str, start: int, file: str | None, cell: int | None) -> None:
        self.text, self.start, self.file, self.cell = text, start, file, cell

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(found.end() for found in re.finditer("\n", self.text))]

    def position(self, place: int) -> Position:
        line = bisect.bisect_right(self._line_starts, place - self.start)
        return Position(self.file, self.cell, line, place - self.start - self._line_starts[line - 1] + 1)

    def line(self, number: int) -> str:
        starts = self._line_starts
        return self.text[starts[number - 1] : starts[number] - 1 if number < len(starts) else None]


class Sources:
    def __init__(self, path: Path | None) -> None:
        self.path = path
        self.notes: list[str] = []
        self.marks: dict[int, tuple[str, Traced | str]] = {}  # by place: the kind, and the text or the reason
        self._all: list[Source] = []
        self._starts: list[int] = []
        self._files = 0

    def add(self, text: str, file: str | None, cell: int | None = None) -> Traced:
        start = self._all[-1].start + len(self._all[-1].text) + 1 if self._all else 0
        self._all.append(Source(text, start, file, cell))
        self._starts.append(start)
        return Traced.typed(text.replace(MARK, "\ufffd"), start)

    def at(self, place: int) -> Source:
        return self._all[bisect.bisect_right(self._starts, place) - 1]

    def mark(self, old: Traced, kind: str, content: Traced | str) -> Traced:
        self.marks[old.starts[0]] = (kind, content)
        return old.instead(MARK)

    @cached_property
    def folders(self) -> list[Path]:
        """The document's folder, and those above it as far as the top of its repository, if it is in one."""
        if self.path is None:
            return []
        folder = self.path.resolve().parent
        above = [folder, *folder.parents]
        top = next((k for k, x in enumerate(above) if os.path.exists(x / ".git")), 0)  # noqa: PTH110
        return above[: top + 1]

    def may_read(self, path: Path) -> bool:
        real = Path(os.path.realpath(path))
        return bool(self.folders) and real.is_relative_to(self.folders[-1]) and ".git" not in real.parts

    def find(self, names: Iterable[str], place: int, *, nearest_first: bool = False) -> Path:
        """The first of the names that is a file, beside the document or beside the file at `place`."""
        names = list(names)
        if self.path is None:
            raise Refused(f"{names[-1]} is not read, since this text is not a file")
        near = [self.path.parent, Path(self.at(place).file or self.path).parent]
        bases = [*(near[::-1] if nearest_first else near), *self.folders[1:]]
        paths = [base / name for base in bases for name in names]
        for path in filter(self.may_read, paths):
            if os.path.isfile(path):  # noqa: PTH113 (pathlib raises an error for a name that is too long)
                return path
        if not self.may_read(paths[0]):
            raise Refused(f"{names[-1]} is not read: it lies outside the document's repository or folder")
        raise Refused(f"the file {names[-1]} is not found")

    def read(self, path: Path) -> Traced:
        self._files += 1
        if self._files > MOST_FILES or self._starts[-1] + path.stat().st_size > MOST_CHARACTERS:
            limit = f"{MOST_FILES:,} files and {MOST_CHARACTERS:,} characters"
            raise Refused(f"{path.name} is not read: a document may include {limit}")
        try:
            text, code_page = read_with_code_page(path)
        except (OSError, ValueError) as error:
            raise Refused(str(error)) from None
        if code_page:
            self.notes.append(f"{path} is not Unicode, and was read as {code_page}")
        return self.add(text, os.path.normpath(path))

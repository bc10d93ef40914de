"""Where everything stands in the site. A site may hold only some pages, and nothing links to the others."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from markupsafe import Markup, escape

from ...derivations import books
from ...derivations.books import Entry
from ...derivations.language.citations import Citation
from ...derivations.language.kernel import Kernel
from ...derivations.language.theorem import Theorem
from ...derivations.topics import Topic
from .._examples import WorkedExample
from .public_names import PublicName


@dataclass(frozen=True)
class Chapter:
    path: Path
    entries: Sequence[Entry]
    examples: Sequence[WorkedExample]

    @property
    def book(self) -> str:
        return self.path.parent.name

    @property
    def file(self) -> str:
        return f"{self.book}-{self.path.stem}.html"

    @cached_property
    def source(self) -> str:
        return self.path.read_text(encoding="utf-8")

    @property
    def title(self) -> str:
        return self.source.partition("\n")[0].lstrip("# ")

    @cached_property
    def anchors(self) -> list[str]:
        """Of the entries. A line of the transcription may hold several."""
        met: Counter[int | None] = Counter()
        anchors = []
        for entry in self.entries:
            met[entry.line] += 1
            anchors.append(f"line-{entry.line}" + f"-{met[entry.line]}" * (met[entry.line] > 1))
        return anchors


class Addresses:
    """Each address counts from the site's root, and is None for what the site does not hold."""

    def __init__(
        self, chapters: Sequence[Chapter], topics: Sequence[Topic], names: Sequence[PublicName]
    ) -> None:
        self._chapters, self._names = chapters, names
        self._entries = [
            (entry, f"{chapter.file}#{anchor}")
            for chapter in chapters
            for entry, anchor in zip(chapter.entries, chapter.anchors, strict=True)
        ]
        self._by_line = {(x.book, x.line): (x, address) for x, address in reversed(self._entries)}
        self._figures = {
            (chapter.book, line): f"{chapter.file}#example-{number}"
            for chapter in chapters
            for number, example in enumerate(chapter.examples, 1)
            for line in (example.line, *(figure.line for figure in example.figures))
        }
        self._formulas: dict[Theorem | Kernel, str] = {}
        for topic in topics:
            taken = {theorem.name for theorem in topic.results}
            self._formulas |= {theorem: f"{topic.name}.html#{theorem.name}" for theorem in topic.results}
            self._formulas |= {
                x: f"{topic.name}.html#{'kernel-' * (x.name in taken)}{x.name}" for x in topic.kernels
            }
        self._cited = {
            x: {self.of_citation(cite) for cite in x.cites if cite.line or cite.label} for x in self._formulas
        }
        self._citing: dict[str | None, list[Theorem | Kernel]] = {}
        for formula, places in self._cited.items():
            for place in places:
                self._citing.setdefault(place, []).append(formula)
        self._theorems = {name: self._theorems_of(name) for name in names}

    def of_formula(self, formula: Theorem | Kernel) -> str | None:
        return self._formulas.get(formula)

    def of_line(self, book: str, line: int) -> str | None:
        """The entry on a line of a transcription, or else the worked example that has it."""
        found = self._by_line.get((book, line))
        return found[1] if found else self._figures.get((book, line))

    def entry_at(self, book: str, line: int) -> Entry | None:
        return self._by_line.get((book, line), (None,))[0]

    def of_citation(self, cite: Citation) -> str | None:
        """The equation, or the start of the section where the citation names no equation that is entered."""
        if cite.line:
            return self.of_line(cite.book, cite.line) or self._near(cite.book, cite.line)
        paper, _, number = cite.section.partition("§")
        in_section = self._in_section(cite.book, cite.section)
        # Krylov numbers his equations through a paper, and Ernst and Láska are not cited by section.
        wider = self._in_section(cite.book, paper.strip()) if number and paper else []
        if cite.book.startswith(("ernst", "laska")):
            wider = self._in_section(cite.book, "")
        labelled = (at for entry, at in (*in_section, *wider) if cite.label and entry.label == cite.label)
        if found := next(labelled, None) or next((at for _, at in in_section), None):
            return found
        # A section with no formulas leads to the page that has the sections round it.
        for other in (int(number) - 1, int(number) + 1) if number.isdecimal() else ():
            for _, address in self._in_section(cite.book, f"{paper}§{other}"):
                return address.partition("#")[0]
        return None

    def _in_section(self, book: str, section: str) -> list[tuple[Entry, str]]:
        """With its subsections, in the order of the book. No section means the whole book."""
        start = f"{section.lower()} ".lstrip()
        found = (
            x for x in self._entries if x[0].book == book and f"{x[0].section.lower()} ".startswith(start)
        )
        return sorted(found, key=lambda pair: pair[0].line or 0)

    def _near(self, book: str, line: int) -> str | None:
        for chapter in self._chapters:
            if chapter.book == book and line in books.lines_of(chapter.path):
                return self.of_line(
                    book, min((x.line or 0 for x in chapter.entries), key=lambda x: abs(x - line))
                )
        return None

    def citing(self, address: str) -> list[Theorem | Kernel]:
        """The theorems and kernels that cite the equation at an address."""
        return self._citing.get(address, [])

    def theorems_behind(self, kernel: Kernel) -> list[Theorem]:
        """Those that it follows, and those that prove an equation which it cites."""
        alike = (
            x for place in sorted(filter(None, self._cited.get(kernel, ()))) for x in self._citing[place]
        )
        found = dict.fromkeys([*kernel.theorems, *alike])
        return [x for x in found if isinstance(x, Theorem) and x in self._formulas]

    def _theorems_of(self, name: PublicName) -> list[Theorem]:
        return list(dict.fromkeys(x for kernel in name.kernels for x in self.theorems_behind(kernel)))

    def theorems_of(self, name: PublicName) -> list[Theorem]:
        return self._theorems[name]

    def names_using(self, formula: Theorem | Kernel) -> list[PublicName]:
        """The most direct first."""
        found = [x for x in self._names if formula in x.kernels or formula in self._theorems[x]]
        return sorted(found, key=lambda name: (name.is_generated, len(name.kernels)))

    def with_links(self, book: str, text: str) -> Markup:
        """A note, in which "line 1417" leads to that line."""
        return Markup().join(self._pieces(book, text))

    def _pieces(self, book: str, text: str) -> Iterator[str]:
        for k, piece in enumerate(re.split(r"(\b[Ll]ine \d+)", text)):
            address = k % 2 and self.of_line(book, int(piece[5:]))
            yield Markup('<a href="{}">{}</a>').format(address, piece) if address else escape(piece)

"""A document: its pieces in order, and the way back from each to what the author typed."""

import html
import os
import re
from itertools import takewhile
from os import PathLike
from pathlib import Path

from ...._files.text import read_with_code_page
from . import configuration, markdown, notebook, packages, restructured
from .latex import Latex
from .macros import Expander
from .pieces import STRIDE, Assembler, Piece
from .sources import Position, Refused, Sources
from .traced import Traced

_ALIGNMENT = re.compile(r"\s*&\s*")
_ESCAPED = re.compile(r"&(?:lt|gt|amp|le|ge);|(?<!\\)\\_")  # to get them past Markdown
_FORMATS = {
    **dict.fromkeys((".tex", ".latex", ".ltx"), "latex"),
    **dict.fromkeys((".md", ".markdown", ".myst", ".qmd", ".rmd", ".mdx"), "markdown"),
    **dict.fromkeys((".rst", ".rest"), "restructured"),
    ".ipynb": "notebook",
}


class Document:
    """`suffix` names the format; with None the text shows it. Only with a `path` are files included."""

    def __init__(
        self, text: str, suffix: str | None = ".md", path: str | PathLike[str] | None = None
    ) -> None:
        self.text, self.file = text, None if path is None else os.fspath(path)
        self.format = _FORMATS.get((suffix or "").lower()) or _format_of(text, suffix)
        self._sources = Sources(None if path is None else Path(path))
        self._macros = Expander(self._sources)
        self._packages = Expander(self._sources, packages.handlers())
        self._assembler = Assembler(self._sources, self._expand)
        self._including = [Path(path).resolve()] if path else []
        self._read()
        self._assembler.close()

    @staticmethod
    def of_formula(text: str) -> "Document":
        """One piece, at the offset 0, whatever the text holds."""
        document = Document("")
        document.text, whole = text, document._sources.add(text, None)
        # Blanks in place of the delimiters keep the columns.
        bare = re.sub(r"^(\s*)\\[\[(]|\\[\])](?=\s*$)", lambda found: " " * len(found[0]), whole.text)
        document._assembler.add_formula(whole.masked(bare))
        return document

    @property
    def notes(self) -> list[str]:
        """What was guessed or left unread, outside any formula."""
        return self._sources.notes

    def pieces(self) -> list[Piece]:
        return self._assembler.pieces

    def position(self, offset: int) -> Position:
        """Where the author typed the character at `piece.offset + k`, or the macro that made it."""
        place = self._place(offset)
        return self._sources.at(place).position(place)

    def place(self, offset: int) -> tuple[int, int]:
        """The line and the column alone."""
        return self.position(offset)[2:]

    def line_at(self, offset: int) -> str:
        """The whole of that line, as it was typed."""
        return self._sources.at(self._place(offset)).line(self.position(offset).line)

    def original(self, start: int, end: int) -> str:
        """What the author typed for the characters between two offsets of one piece, macros and all."""
        return self._typed(*self._span(self._traced(start, end)))

    def rewritten(self, start: int, end: int, changed: str) -> str:
        """`changed` is the text between two offsets after an edit. This makes the edit in what was typed.

        An edit inside what a macro made cannot be, and there that call stands expanded.
        """
        part = self._traced(start, end)
        if "&" not in changed:
            part = part.substituted(_ALIGNMENT, lambda _: " ")
        old = part.text
        head = _in_common(old, changed)
        tail = _in_common(old[head:][::-1], changed[head:][::-1])
        first, last = head, len(old) - tail
        if not old:
            return changed
        if first == last:  # an insertion goes with the character before it, or after it
            first, last = (first - 1, last) if first else (first, last + 1)
        for command in re.finditer(r"\\[A-Za-z]+", old):
            if command.start() < last and first < command.end():
                first, last = min(first, command.start()), max(last, command.end())
        while True:  # widen the edit until it holds all that comes from the text that it replaces
            low, high = self._span(part[first:last])
            made = [k for k in range(len(old)) if low <= part.starts[k] and part.ends[k] <= high]
            if not made or (made[0] >= first and made[-1] < last):
                break
            first, last = min(first, made[0]), max(last, made[-1] + 1)
        whole_low, whole_high = self._span(part)
        middle = changed[first : len(changed) - (len(old) - last)]
        return _apart(_apart(self._typed(whole_low, low), middle), self._typed(high, whole_high))

    def _traced(self, start: int, end: int) -> Traced:
        index, first = divmod(start, STRIDE)
        return self.pieces()[index].traced[first : first + end - start]

    def _span(self, part: Traced) -> tuple[int, int]:
        if not part:
            return 0, 0
        source = self._sources.at(part.starts[0])
        inside = range(source.start, source.start + len(source.text) + 1)
        return min(x for x in part.starts if x in inside), max(x for x in part.ends if x in inside)

    def _typed(self, low: int, high: int) -> str:
        source = self._sources.at(low)
        return source.text[low - source.start : max(low, high) - source.start]

    def _place(self, offset: int) -> int:
        index, at = divmod(offset, STRIDE)
        traced = self.pieces()[index].traced
        if not traced:
            return 0
        return traced.starts[at] if at < len(traced) else traced.ends[-1]

    def _expand(self, formula: Traced) -> Traced:
        if self.format in ("markdown", "notebook"):
            formula = formula.substituted(_ESCAPED, lambda found: html.unescape(found[0].lstrip("\\")))
        if "\\" not in formula.text:
            return formula
        if "\\require{physics}" in formula.text:
            self._packages.handlers = packages.handlers(["physics"])
        return self._packages.expand(self._macros.expand(formula))

    def _read(self) -> None:
        if self.format == "latex":
            latex = Latex(self._sources)
            scanned = latex.scan(self._sources.add(self.text, self.file))
            self._packages.handlers = packages.handlers(latex.packages)
            self._assembler.add(scanned, self._include)
            return
        self._macros.macros = configuration.of_project(self._sources)
        if self.format == "notebook":
            for number, cell in notebook.text_cells(self.text, self.file or "this"):
                self._add(self._sources.add(cell, self.file, number))
        else:
            self._add(self._sources.add(self.text, self.file))

    def _add(self, text: Traced) -> None:
        if self.format == "restructured":
            self._assembler.add(restructured.scan(text), self._include)
            return
        front = markdown.FRONT_MATTER.match(text.text)
        if front and re.search(r"(?m)^\s*(?:math|macros):", front[1]):
            try:
                self._macros.macros |= configuration.of_yaml(front[1])
            except ValueError as error:
                self.notes.append(f"the macros of the front matter are not read: {error}")
        if front and "header-includes" in front[1]:
            self._macros.expand(text[: front.end()])
        self._assembler.add(markdown.scan(text, is_markdown=self.format != "text"), self._include)

    def _include(self, name: Traced) -> None:
        if not name:
            return
        try:
            # To Sphinx, a name that opens with a stroke starts from the top of the project.
            path = self._sources.find([name.text.lstrip("/")], name.starts[0], nearest_first=True)
            if path.resolve() in self._including or len(self._including) > 50:
                raise Refused(f"{name.text} includes itself, or files are included more than 50 deep")
            text = self._sources.read(path)
        except Refused as error:
            self._assembler.refuse(name, str(error))
            return
        self._including.append(path.resolve())
        self._add(text)
        self._including.pop()


def _in_common(first: str, second: str) -> int:
    return len(list(takewhile(bool, map(str.__eq__, first, second))))


def _apart(first: str, second: str) -> str:
    return first + " " * bool(second[:1].isalpha() and re.search(r"\\[A-Za-z]+$", first)) + second


def _format_of(text: str, suffix: str | None) -> str:
    if re.search(r"(?m)^[ \t]*\\(?:documentclass|begin\{document\})", text) and "```" not in text:
        return "latex"
    if re.match(r"\s*\{\s*\"", text) and '"cell_type"' in text:
        return "notebook"
    if re.search(r"(?m)^[ \t]*\.\. math::", text):
        return "restructured"
    return "markdown" if suffix is None else "text"


def load(path: str | PathLike[str]) -> Document:
    """Raises OSError or ValueError, with the cause, if the file as a whole cannot be read."""
    text, code_page = read_with_code_page(path)
    document = Document(text, Path(path).suffix, path)
    if code_page:
        document.notes.insert(0, f"{path} is not Unicode, and was read as {code_page}")
    return document

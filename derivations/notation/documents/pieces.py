"""From what a scanner found to the pieces of a document, each with the prose around it."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from .found import RELATION, Found, Scanned, Style, group, marked
from .sources import MARK, Sources
from .traced import Traced

STRIDE = 1 << 32  # between the offsets of two pieces

_LONE_SYMBOL = re.compile(r"\s*\\?[^\W\d]+(?:_\{?\w+\}?)?'*\s*=[^=]*")
_EQUATION_OR_BOUND = re.compile(r"[=≈≤≥]|\\(?:approx|[lg]e(?:qq?)?(?:slant)?|equiv|simeq)(?![A-Za-z])")
_LABEL = re.compile(r"\\(?:label|tag\*?)\s*\{([^{}]*)\}")
_INTERTEXT = re.compile(r"\\(?:short)?intertext\s*\{((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)\}")
_COMMENT = re.compile(r"(?<![^\s{}])(?<!\\)%+(?=[^\n]*\S)([^\n]*)")


class Section(NamedTuple):
    number: int = 0  # how many headings came before, of any level
    level: int = 0  # smaller for a larger division
    title: str = ""


@dataclass(frozen=True)
class Piece:
    """A formula with its macros expanded, or a directive.

    A piece of the kind "skipped" is a formula too, but one that a sentence only mentions: "where $x = 3$".
    One that is "unreadable" has a `problem`. `offset + k` names the k-th character of `text` to the Document.
    """

    kind: str  # "formula", "skipped", "directive" or "unreadable"
    text: str
    offset: int
    style: Style = "display"  # "typed" has no delimiters, and "code" stands in backticks
    before: str = ""  # the prose since the last piece or heading
    after: str = ""  # the prose up to the next
    labels: tuple[tuple[str, int], ...] = ()  # each \label, \tag or :label:, and where in the text it stands
    section: Section = field(default_factory=Section)
    comments: tuple[str, ...] = ()  # since the last piece, inside this one, or after it on its last line
    problem: str = ""
    in_sentence: bool = False
    traced: Traced = field(default=Traced(), repr=False, compare=False)

    @property
    def display(self) -> bool:
        """Whether it stands apart from the prose."""
        return self.style == "display" or (self.style == "typed" and not self.in_sentence)


class Assembler:
    def __init__(self, sources: Sources, expand: Callable[[Traced], Traced]) -> None:
        self.pieces: list[Piece] = []
        self._sources, self._expand = sources, expand
        self._section = Section()
        self._prose: list[str] = []
        self._comments: list[str] = []
        self._open: int | None = None  # the piece that the prose comes after

    def add(self, scanned: Scanned, include: Callable[[Traced], None]) -> None:
        text, reached, last_end = scanned.text.text, 0, None
        for item in sorted(scanned.found, key=lambda item: (item.start, item.end)):
            self._prose.append(text[reached : item.start])
            reached, count = max(reached, item.end), len(self.pieces)
            if item.kind == "comment":
                beside = last_end is not None and not text[last_end : item.start].strip(" \t.,;")
                self._comment(item.content.text.strip(), beside)
            elif item.kind == "heading":
                self.close()
                self._section = Section(self._section.number + 1, item.level, item.content.text.strip())
            elif item.kind == "definitions":
                self._expand(item.content)
            elif item.kind == "include":
                include(item.content)
            elif item.kind == "directive":
                self._append(Piece("directive", item.content.text, 0, traced=item.content))
            elif item.kind == "refused":
                self.refuse(item.content, item.reason)
            elif item.kind != "code" and not self._formula(item, text):
                self._prose.append(text[item.start : item.end])
            last_end = item.end if len(self.pieces) > count else last_end
        self._prose += [text[reached:], "\n\n"]

    def add_formula(self, text: Traced) -> None:
        content = self._expand(text)
        if refused := next(self._inside(content), None):
            self.refuse(refused.content, refused.reason)
        else:
            self._append(Piece("formula", content.text, 0, traced=content))

    def refuse(self, where: Traced, reason: str) -> None:
        self._append(Piece("unreadable", where.text, 0, problem=reason, traced=where))

    def close(self) -> str:
        prose = "".join(self._prose).replace(MARK, "").strip()
        if self._open is not None:
            self.pieces[self._open] = replace(self.pieces[self._open], after=prose)
        self._prose, self._open = [], None
        return prose

    def _comment(self, text: str, beside: bool) -> None:
        if beside:
            self.pieces[-1] = replace(self.pieces[-1], comments=(*self.pieces[-1].comments, text))
        else:
            self._comments.append(text)

    def _append(self, piece: Piece) -> None:
        if piece.kind != "directive":
            piece = replace(piece, before=self.close(), comments=tuple(self._comments))
            self._comments, self._open = [], len(self.pieces)
        self.pieces.append(replace(piece, offset=len(self.pieces) * STRIDE, section=self._section))

    def _formula(self, item: Found, text: str) -> bool:
        content = item.content
        if "%" in content.text and item.style in ("display", "inline"):
            self._comments += [remark.strip() for remark in _COMMENT.findall(content.text)]
            content = content.substituted(_COMMENT, lambda _: "")
        content = self._expand(content)
        for inner in self._inside(content):
            self.refuse(inner.content, inner.reason)
            return True
        content = content.masked(content.text.replace(MARK, " "))
        if not (content.text.strip() if item.style == "display" else RELATION.search(content.text)):
            return item.style == "display"
        line = text[
            max(text.rfind("\n", max(0, item.start - 500), item.start) + 1, item.start - 500) : item.start
        ]
        in_sentence = item.kind == "sentence" or (item.style in ("inline", "code") and _follows_words(line))
        labels = [(name, 0) for name in item.labels] + [
            (x[1], x.start()) for x in _LABEL.finditer(content.text)
        ]
        kind = (
            "skipped"
            if item.kind in ("sentence", "cell") or _is_mention(content.text, item.style, in_sentence)
            else "formula"
        )
        self._append(
            Piece(
                kind,
                content.text,
                0,
                item.style,
                labels=tuple(labels),
                in_sentence=in_sentence,
                traced=content,
            )
        )
        for text_row in _INTERTEXT.finditer(content.text):
            for formula in re.compile(r"\$([^$]+)\$").finditer(content.text, *text_row.span(1)):
                if RELATION.search(formula[1]):
                    self._prose.append(content.text[text_row.start(1) : formula.start()])
                    self._append(
                        Piece(
                            "skipped",
                            formula[1],
                            0,
                            "inline",
                            in_sentence=True,
                            traced=group(content, formula, 1),
                        )
                    )
        return True

    def _inside(self, content: Traced) -> Iterator[Found]:
        """Takes the comments and the directives out of a formula, and yields what was refused in it."""
        for inner in marked(content, self._sources):
            if inner.kind == "comment":
                self._comments.append(inner.content.text.strip())
            elif inner.kind == "directive":
                self._append(Piece("directive", inner.content.text, 0, traced=inner.content))
            elif inner.kind == "refused":
                yield inner


def _follows_words(line: str) -> bool:
    cell = (
        re.split(r"\||(?<!\\)&|\\item", line)[-1] if re.match(r"\s*\||.*&|.*\w \| |\s*\\item", line) else line
    )
    return re.search(r"[^\W\d_]{2}", cell.rpartition(":")[2]) is not None


def _is_mention(text: str, style: Style, in_sentence: bool) -> bool:
    """In a sentence, `x = 3` says what x is, and an inequality is most often a condition."""
    if style == "display":
        return False
    is_equation = "=" in text.replace("<=", "").replace(">=", "")
    return not _EQUATION_OR_BOUND.search(text) or (
        in_sentence and bool(_LONE_SYMBOL.fullmatch(text) or not is_equation)
    )

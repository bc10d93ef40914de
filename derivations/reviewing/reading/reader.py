"""Reading a document from top to bottom into lines. One bad formula never stops the rest."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from ...notation.documents import Document, Piece
from ...notation.errors import Unreadable
from ...notation.layout import Statement, has_relation, statements
from ...notation.parsing import Link, links
from ...notation.tokens import Token, tokenize
from . import prose
from .forms import EQUALITIES, forms_of, is_inexact, scalars_of
from .lines import Form, Line, Side
from .senses import Senses

ALGEBRA_FAILURES = (
    ArithmeticError,
    ValueError,
    TypeError,
    NotImplementedError,
    RecursionError,
    AttributeError,
)

_OPENS_WITH_RELATION = re.compile(
    r"(?:\s|&|\{\}|\\q?quad|\\begin\{\w+\*?\}(?:\{\w*\})?)*(?==|≈|\\approx|\\simeq)"
)
_ENDS_WITH_RELATION = re.compile(r"(?:=|≈|\\approx)(?=(?:\s|\\\\|\\end\{\w+\*?\})*$)")
_LAYOUT = re.compile(r"&|\\\\(?:\[[^\]]*\])?|\\(?:nonumber|notag)\b|\\(?:label|tag\*?)\{[^{}]*\}")
_OPENERS = re.compile(r"(?:\\(?:left|[bB]igg?l?|mathbf|boldsymbol|mathit)\s*)+$")
_EQUATION = re.compile(r"[=≈]|\\(?:approx|equiv|simeq)")
_MARK = re.compile(
    r"\s*(?:(?:sphaerica|review)\s*:\s*)?given\b(?:\s*[:.,(].*)?\s*", re.IGNORECASE | re.DOTALL
)
_MARK_ON_ROW = re.compile(
    r"(?:%|<!--)\s*(?:(?:sphaerica|review)\s*:\s*)?given\s*(?:[:.,(]|-->|$)", re.IGNORECASE
)


def read(document: Document) -> list[Line]:
    reader = _Reader(document)
    for piece in document.pieces():
        reader.add(piece)
    return reader.lines


def amended(line: Line, written: tuple[str, str]) -> Line | None:
    """The line as it would be with other sides, or None if they make no single equation."""
    text = line.joined(*written)
    try:
        (statement,) = statements(text, tokenize(text)).statements
        (link,) = _links(statement)
        whole = _whole(link._replace(left=line.head), line.senses) if line.head else None
        sides = _sides(statement, text, 0)
        return replace(line, link=link, sides=tuple(sides), forms=forms_of(link, line.senses), whole=whole)
    except ALGEBRA_FAILURES:
        return None


def _whole(link: Link, senses: Senses) -> Form | None:
    try:
        return forms_of(link, senses)[0]
    except ALGEBRA_FAILURES:
        return None


def _links(statement: Statement) -> list[Link]:
    return links(statement, [f"{name}(" for name in _functions(statement.tokens)])


def _functions(tokens: list[Token]) -> set[str]:
    """Nobody puts one letter in brackets to multiply by it: V(r) and u(x, t) are functions."""
    uses: dict[str, list[bool]] = {}
    for k, token in enumerate(tokens[:-3]):
        if (
            token.kind == "SYMBOL"
            and tokens[k + 1][:2] == ("OPEN", "(")
            and token.value not in ("d", "Delta", "pi")
        ):
            simple = tokens[k + 2].kind in ("SYMBOL", "NUMBER") and tokens[k + 3].kind in ("CLOSE", "AND")
            uses.setdefault(token.value, []).append(
                simple and (tokens[k + 2].kind == "SYMBOL" or tokens[k + 2].value in "01")
            )
    return {name for name, simple in uses.items() if any(simple)}


def _sides(statement: Statement, text: str, offset: int) -> list[Side]:
    tokens = statement.tokens
    cuts = [-1, *(k for k, token in enumerate(tokens) if token.kind == "RELATION"), len(tokens)]
    found = []
    for first, last in pairwise(cuts):
        start, end = (
            min(x.start for x in tokens[first + 1 : last]),
            max(x.end for x in tokens[first + 1 : last]),
        )
        opener = _OPENERS.search(text, max(0, start - 30), start)
        start = opener.start() if opener else start
        written = text[start:end]
        plain = written if "\\begin" in written else _LAYOUT.sub(lambda x: " " * len(x[0]), written)
        found.append(Side(plain, offset + start))
    return found


class _Reader:
    def __init__(self, document: Document) -> None:
        self.lines: list[Line] = []
        self._document = document
        self._labelled: dict[str, list[int]] = {}
        self._last_side: Side | None = None
        self._last_link: Line | None = None
        self._explained: tuple[int, ...] = ()  # the lines that a "where" would explain
        self._words = ""
        # Where formulas are marked as such, a bare = belongs to an option or to code.
        self._is_typeset = document.format != "text" and any(x.style == "display" for x in document.pieces())
        self._senses = Senses()

    def add(self, piece: Piece) -> None:
        if piece.kind == "directive" or (piece.style == "typed" and self._is_typeset):
            return
        # A short run of words belongs to the sentence that led to the formula before.
        continues = len(piece.before) < 40 and not re.search(r"[.!?]\s+\w", piece.before)
        after_display = self.lines and self.lines[-1].piece.display and piece.before
        self._words = (
            f"{self._words[-300:]} {piece.before}" if continues and not after_display else piece.before
        )
        first = len(self.lines)
        if piece.kind == "unreadable":
            self._refuse(piece, Unreadable(piece.problem, 0))
        elif piece.display or _EQUATION.search(piece.text):
            self._formula(piece)
        if added := self.lines[first:]:
            self._relate(piece, added)

    def _formula(self, piece: Piece) -> None:
        text = _ENDS_WITH_RELATION.sub(lambda x: " " * len(x[0]), piece.text)
        opening = _OPENS_WITH_RELATION.match(text) if self._last_side else None
        lead = f"{self._last_side.text} " if opening and self._last_side else ""
        if opening:
            text = lead + " " * opening.end() + text[opening.end() :]
        elif not _EQUATION.search(text) and not re.search(r"[<>≤≥]|\\[lg]eq?\b", text):
            self._last_side, self._last_link = Side(text, piece.offset), None
            return
        first = len(self.lines)
        for statement, tags in self._statements(piece, text, len(lead)):
            count = len(self.lines)
            try:
                self._statement(piece, statement, len(lead))
            except ALGEBRA_FAILURES as error:
                del self.lines[count:]
                self._refuse(piece, error, statement.tokens[0].start, len(lead), statement.text())
            for line in self.lines[count:]:
                line.label = tags[0] if len(tags) == 1 else None
            for tag in tags:
                self._labelled[tag] = list(range(first, len(self.lines)))

    def _statements(self, piece: Piece, text: str, shift: int) -> Iterator[tuple[Statement, list[str]]]:
        try:
            display = statements(text, tokenize(text))
        except Unreadable as error:
            rows = list(re.finditer(r"(?s).+?(?:\\\\(?!\s*&?\s*(?:[-+=]|\\approx))|$)", text))
            if len(rows) < 2 or len(rows) > 40 or "matrix" in text:
                self._refuse(piece, error, 0, shift)
                return
            for row in rows:  # the other rows may be sound
                if _EQUATION.search(row[0]):
                    yield from self._statements(piece, " " * row.start() + row[0].removesuffix("\\\\"), shift)
            return
        yield from ((part, display.labels) for part in display.statements if has_relation(part.tokens))

    def _refuse(self, piece: Piece, error: Exception, start: int = 0, shift: int = 0, text: str = "") -> None:
        known = isinstance(error, Unreadable)
        where = self._document.position(
            piece.offset + max(0, max(getattr(error, "offset", 0), start) - shift)
        )
        problem = getattr(error, "reason", "") if known else f"the algebra failed: {str(error)[:100]}"
        sides = (Side(text or piece.text, -1),)
        self.lines.append(Line(len(self.lines), piece, where, problem=problem, sides=sides))
        self._last_side = self._last_link = None

    def _statement(self, piece: Piece, statement: Statement, shift: int) -> None:
        found = _links(statement)
        sides = _sides(statement, statement.source, piece.offset - shift)
        relations = [token.start for token in statement.tokens if token.kind == "RELATION"]
        previous = None
        if statement.tokens[0].start < shift and self._last_side:
            sides[0], previous = self._last_side, self._last_link
        for k, link in enumerate(found):
            continued = k or statement.tokens[0].start < shift
            start = piece.offset + relations[k] - shift if continued else sides[0].offset
            line = Line(len(self.lines), piece, self._document.position(start), link=link, words=self._words)
            line.sides, line.senses = (sides[k], sides[k + 1]), self._senses
            self.lines.append(line)
            if link.relation not in EQUALITIES:
                previous = None
                continue
            try:
                line.forms = forms_of(link, self._senses)
                self._senses = scalars_of(link, self._senses).senses.after(line.index, link)
            except Unreadable as error:
                line.problem, previous = error.reason, None
                continue
            line.is_inexact = line.is_chain_inexact = is_inexact(link)
            if previous and previous.link:
                line.previous, line.head = previous.index, previous.head or previous.link.left
                line.whole = _whole(link._replace(left=line.head), self._senses)
                line.is_chain_inexact |= previous.is_chain_inexact
            previous = line
        self._last_side, self._last_link = sides[-1], previous

    def _relate(self, piece: Piece, added: list[Line]) -> None:
        """Labels, references, glosses and the author's marks."""
        cites = tuple(k for label in prose.cited(self._words) for k in self._labelled.get(label, ()))
        is_gloss = prose.is_gloss(piece.before) or (
            added[0].index and self.lines[added[0].index - 1].glosses and prose.only_joins(piece.before)
        )
        on_rows = [line for line in added if self._is_marked_on_its_row(line)]
        everywhere = not on_rows and any(_MARK.fullmatch(comment) for comment in piece.comments)
        for line in added:
            line.cites = tuple(k for k in cites if k < added[0].index)
            line.glosses = self._explained if is_gloss else ()
            line.is_given = everywhere or line in on_rows
        if not is_gloss:
            together = (
                piece.display and not self.lines[added[0].index - 1].glosses and not piece.before.strip(" ,")
            )
            self._explained = (*self._explained[-8:] * together, *(line.index for line in added))
        for name, at in piece.labels:
            before = [line for line in added if line.sides[0].offset <= piece.offset + at]
            row = before[-1:] if len(piece.labels) > 1 and at else added
            self._labelled[name] = [line.index for line in row or added]
            for line in row:
                line.label = line.label or name

    def _is_marked_on_its_row(self, line: Line) -> bool:
        last = line.sides[-1]
        if not line.piece.comments or last.offset < 0:
            return False
        return bool(_MARK_ON_ROW.search(self._document.line_at(last.offset + len(last.text) - 1)))

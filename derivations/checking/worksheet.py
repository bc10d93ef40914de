"""A worksheet, read from top to bottom: each formula with the context and the marks that it has there."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from ..notation.clauses import claims
from ..notation.documents import Document, Piece
from ..notation.errors import Unreadable
from ..notation.layout import has_relation, labels, statements
from ..notation.parsing import Link
from ..notation.tokens import tokenize
from . import column_directives, settings
from .claims import Precision
from .context import Context, names_in

FORMATS = ("1", "2")
_OPENS_WITH_RELATION = re.compile(r"(\s|&|\\begin\{\w+\*?\})*(=|≈|\\approx)")
KINDS = ("definition", "premise", "empirical", "illegible", "undecided")
CAUSES = {
    "derivation": "the step itself is wrong",
    "carried": "it follows from an earlier erratum",
    "glyph": "a slip of one glyph",
    "copying": "a slip of several glyphs",
    "number": "a wrong number",
}


@dataclass
class Step:
    """One formula, or a directive that could not be followed."""

    offset: int = 0
    text: str = ""
    context: Context = field(default_factory=Context)
    parts: list[Link | Unreadable] = field(default_factory=list)
    label: str | None = None
    precision: Precision = field(default_factory=Precision)
    kind: str = ""  # one of KINDS, if the worksheet says so
    remark: str = ""
    note: str = ""
    readings: list[tuple[str, str]] = field(default_factory=list)
    corrections: list[tuple[str, str]] = field(default_factory=list)
    corrected: str = ""
    cause: str = ""  # one of CAUSES, if the worksheet says so
    corrected_parts: list[Link | Unreadable] = field(default_factory=list)
    book: str = ""
    section: str = ""
    book_line: int | None = None
    worded: bool = False  # the book says it in words, and the formula is the worksheet's
    words: list[str] = field(default_factory=list)


def precision_of(text: str) -> Precision:
    """From `2 in x, y`, or from `in x` to have the order found."""
    found = re.fullmatch(r"\s*(?:([0-9]{1,2})\s+)?in\s+(.+)", text)
    if not found:
        raise ValueError(f"an order is written `2 in x`, not {text!r}")
    return Precision(tuple(names_in(found[2])), int(found[1]) if found[1] else None)


def omitted_lines(text: str) -> list[range]:
    """From `12, 20-31: why`."""
    if not re.fullmatch(r"[0-9]+(-[0-9]+)?(, *[0-9]+(-[0-9]+)?)*: *\S.*", text):
        raise ValueError(f"lines are omitted with `12, 20-31: why`, not {text!r}")
    spans = (part.split("-") for part in text.partition(":")[0].split(","))
    return [range(int(span[0]), int(span[-1]) + 1) for span in spans]


def _substituted(text: str, changes: list[tuple[str, str]]) -> str:
    for old, new in changes:
        if old not in text:
            raise ValueError(f"the formula does not hold {old!r}")
        text = text.replace(old, new)
    return text


def _change(text: str) -> tuple[str, str]:
    old, arrow, new = text.partition("->")
    if not arrow or not old.strip():
        raise ValueError(f"a change is written `old -> new`, not {text!r}")
    return old.strip(), f" {new.strip()} " if re.search(r"\\[A-Za-z]+$", new.strip()) else new.strip()


class Defines(Exception):
    """The file has a directive or a definition, which may take any time to work out."""


class Worksheet:
    """`inside` is true for the books' worksheets, which may also name any setting of a topic.

    Without `may_define` it raises Defines rather than work anything out.
    """

    def __init__(
        self,
        document: Document,
        context: Context,
        precision: Precision,
        *,
        inside: bool = False,
        may_define: bool = True,
    ) -> None:
        self.steps: list[Step] = []
        self.skipped: list[tuple[Piece, Context]] = []
        self._context, self._precision, self._inside = context, precision, inside
        self._outer: list[Context] = []
        self._saved: dict[str, Context] = {}
        self._book = self._section = self._last_side = ""
        self._next = Step(precision=precision)
        self._pieces = document.pieces()
        self._plain = not any(piece.kind == "directive" for piece in self._pieces)
        self._stored = not self._plain and not any(
            piece.kind == "directive" and re.fullmatch(r"(?i)\s*format[\s:]+2\s*", piece.text)
            for piece in self._pieces
        )
        self._may_define = may_define
        if not (may_define or self._plain):
            raise Defines
        self._met: set[str] = set()
        for index, piece in enumerate(self._pieces):
            if self._context.stored != self._stored:
                self._context = replace(self._context, stored=self._stored)
            if piece.kind == "skipped":
                self.skipped.append((piece, self._context))
            elif piece.kind == "directive":
                self._directive(piece)
            else:
                self._formula(piece, index)

    @staticmethod
    def of_formula(text: str, context: Context, precision: Precision) -> "Worksheet":
        sheet = Worksheet(Document.of_formula(text), context, precision)
        if not sheet.steps or not sheet.steps[0].parts:
            sheet.skipped = []
            sheet.steps = [Step(text=text, parts=[Unreadable("there is no = in it, nor ≈, ≤ or ≥")])]
        return sheet

    def _directive(self, piece: Piece) -> None:
        name, argument = re.split(r"[\s:]+|$", piece.text.strip(), maxsplit=1)
        try:
            handler: Callable[[str], None] | None = getattr(self, f"_at_{name.lower()}", None)
            if handler is None:
                known = ", ".join(x.removeprefix("_at_") for x in dir(self) if x.startswith("_at_"))
                raise ValueError(f"there is no such directive; the directives are {known}")
            handler(argument.strip())
        except ValueError as error:
            reason = f"@{name}: {error.reason if isinstance(error, Unreadable) else error}"
            column = len(piece.text) - len(argument) + getattr(error, "offset", 0)
            self.steps.append(
                Step(piece.offset, f"@{piece.text}", parts=[Unreadable(reason, column)], book=self._book)
            )

    def _formula(self, piece: Piece, index: int) -> None:
        step, self._next = self._next, Step(precision=self._precision)
        step.offset, step.text, step.book, step.section = piece.offset, piece.text, self._book, self._section
        try:
            if piece.kind == "unreadable":
                raise Unreadable(piece.problem)
            self._read(step, index)
        except ValueError as error:
            step.parts = [error if isinstance(error, Unreadable) else Unreadable(str(error))]
        if step.parts or step.kind or step.book_line:
            self.steps.append(step)
        else:
            self.skipped.append((piece, self._context))

    def _read(self, step: Step, index: int) -> None:
        if step.kind in ("empirical", "illegible", "undecided"):
            step.label = step.label or _label_of(step.text)
            return
        text = _substituted(step.text, step.readings)
        explicit = step.remark if "=" in step.remark and step.kind else ""
        if explicit:
            before = self._context
            self._context = before.let(explicit) if step.kind == "definition" else self._modelled(explicit)
        defined = names_in(step.remark) if step.kind == "definition" and step.remark and not explicit else []
        shift, text = self._continued(text)
        following = next(
            (piece.text for piece in self._pieces[index + 1 : index + 9] if piece.kind == "formula"), ""
        )
        if _OPENS_WITH_RELATION.match(following):
            text = re.sub(r"(=|≈|\\approx)\s*$", "", text)
        step.parts = self._parts(text, step, defined, shift)
        found = [part for part in step.parts if isinstance(part, Link)]
        if step.corrections:
            step.corrected = _substituted(step.text, step.corrections)
            kept = [reading for reading in step.readings if reading[0] in step.corrected]
            step.corrected_parts = self._parts(
                self._continued(_substituted(step.corrected, kept))[1], step, defined, 0
            )
        if step.kind == "definition" and explicit:
            if not set(before.unbound(found)) & self._context.names:
                raise ValueError("this defines nothing: every symbol in it was already bound")
        elif step.kind == "definition":
            self._context = self._context.define(found, defined)
        elif definitions := self._definitions(found, index):
            if not self._may_define:
                raise Defines
            for link in definitions:
                self._context = self._defined_by(link)
            step.kind = step.kind or "definition" * (len(definitions) == len(found))
        self._met |= {name for link in found for name in link.symbols()}
        if (
            self._inside and step.corrections
        ):  # so that the second half of a wrong chain is not proved by the first
            found = [part for part in step.corrected_parts if isinstance(part, Link)]
        self._last_side = re.split(r"=|\\approx|≈", found[-1].text if found else text)[-1]
        step.context = self._context

    def _continued(self, text: str) -> tuple[int, str]:
        """A display that opens with = goes on from the one before."""
        opens = _OPENS_WITH_RELATION.match(text)
        return (len(self._last_side), self._last_side + text) if opens else (0, text)

    def _parts(self, text: str, step: Step, also: list[str], shift: int) -> list[Link | Unreadable]:
        names = self._context.names | {*also, *(self._context.factors_in(text) if step.kind else ())}
        display = statements(text, tokenize(text, names), stored=self._context.stored)
        step.label = step.label or next(iter(display.labels), None)
        step.words = display.words
        if self._context.stored and len(display.statements) > 1:
            step.words += [part.text() for part in display.statements if not has_relation(part.tokens)]
        return [
            part._replace(offset=max(0, part.offset - shift))
            if isinstance(part, Link)
            else Unreadable(part.reason, max(0, part.offset - shift))
            for part in claims(display, names, stored=self._context.stored)
        ]

    def _definitions(self, found: list[Link], index: int) -> list[Link]:
        if self._plain and len(found) == 1 and not found[0].given and self._introduces(found[0], index):
            return found
        is_new = (link.left.text not in self._context.names and not self._context.stored for link in found)
        named = [link for link, new in zip(found, is_new, strict=True) if new and link.defines]
        return [link for link in named if link.left.kind in ("symbol", "application")]

    def _defined_by(self, link: Link) -> Context:
        if link.left.kind == "symbol":
            return self._context.define([link], [link.left.text])
        if any(part.kind != "symbol" for part in link.left.parts):
            raise ValueError("a function is defined on letters, as in f(x) := x^2")
        return self._context.function(link.left.text, [part.text for part in link.left.parts], link.right)

    def _introduces(self, link: Link, index: int) -> bool:
        """In a file with no directives, `s = …` defines a new letter that a later formula uses."""
        name = link.left.text
        if (
            link.left.kind != "symbol"
            or link.relation != "="
            or name in self._met | self._context.names | {*link.right.symbols()}
        ):
            return False
        for piece in self._pieces[index + 1 : index + 200]:
            try:
                if piece.kind == "formula" and any(
                    token[:2] == ("SYMBOL", name) for token in tokenize(piece.text)
                ):
                    return True
            except Unreadable:
                continue
        return False

    def _modelled(self, text: str) -> Context:
        context = self._context
        for part in re.split(r"(?<!\\);", text):
            link = next(iter(context.links(part)), None)
            if link and link.left.kind == "derivative":
                context = context.rate(part)
            else:
                context = (
                    context.let(part)
                    if link and link.left.kind == "symbol" and link.left.text not in context.names
                    else context.assume(part)
                )
        return context

    def _at_format(self, text: str) -> None:
        if text not in FORMATS:
            raise ValueError(f"this release reads the formats 1 and 2, not {text!r}; a newer one may read it")

    def _at_setting(self, text: str) -> None:
        if text in self._saved:
            self._context = self._saved[text]
        else:
            self._context = Context.of(settings.load(text) if self._inside and "." in text else text)

    def _at_save(self, text: str) -> None:
        self._saved[text] = self._context

    def _at_begin(self, text: str) -> None:
        self._outer.append(self._context)

    def _at_end(self, text: str) -> None:
        if not self._outer:
            raise ValueError("there is no @begin before it")
        self._context = self._outer.pop()

    def _at_rename(self, text: str) -> None:
        self._context = self._context.rename(text)

    def _at_forget(self, text: str) -> None:
        self._context = self._context.forget(names_in(text))

    def _at_let(self, text: str) -> None:
        self._context = self._context.let(text)

    def _at_free(self, text: str) -> None:
        self._context = self._context.free(names_in(text))

    def _at_constant(self, text: str) -> None:
        self._context = self._context.free(names_in(text), constant=True)

    def _at_integer(self, text: str) -> None:
        self._context = self._context.free(names_in(text), integer=True)

    def _at_range(self, text: str) -> None:
        self._context = self._context.assume(text)

    _at_assume = _at_premise = _at_range

    def _at_rate(self, text: str) -> None:
        self._context = self._context.rate(text)

    def _at_order(self, text: str) -> None:
        small, order, *_ = precision_of(text)
        self._next.precision = self._next.precision._replace(small=small, order=order)

    def _at_observations(self, text: str) -> None:
        self._context = column_directives.observations(self._context, text)

    def _at_errors(self, text: str) -> None:
        self._context = column_directives.errors(self._context, text)

    def _at_mean(self, text: str) -> None:
        if not (self._context.columns and self._context.columns.error):
            raise ValueError("no column is random; declare one with @errors")
        self._next.precision = self._next.precision._replace(in_the_mean=True)

    def _at_case(self, text: str) -> None:
        self._context = replace(self._context, case=text)

    def _at_rounded(self, text: str) -> None:
        self._next.precision = self._next.precision._replace(rounded=True)

    def _at_is(self, text: str) -> None:
        kind, remark = re.split(r"[\s:]+|$", text, maxsplit=1)
        if kind not in KINDS:
            raise ValueError(f"a formula can be marked {', '.join(KINDS)}, not {kind!r}")
        if kind in ("illegible", "undecided") and not remark:
            raise ValueError(f"give the reason, as in `@is {kind}: …`")
        self._next = replace(self._next, kind=kind, remark=remark.strip())

    def _at_read(self, text: str) -> None:
        self._next.readings.append(_change(text))

    def _at_correct(self, text: str) -> None:
        self._next.corrections.append(_change(text))

    def _at_note(self, text: str) -> None:
        self._next.note = text

    def _at_cause(self, text: str) -> None:
        declared = [cause for cause in CAUSES if cause != "glyph"]  # that one is computed
        if text not in declared:
            raise ValueError(f"a cause is one of {', '.join(declared)}, not {text!r}")
        self._next.cause = text

    def _at_worded(self, text: str) -> None:
        self._next.worded = True

    def _at_omit(self, text: str) -> None:
        omitted_lines(text)

    def _at_book(self, text: str) -> None:
        self._book = text

    def _at_section(self, text: str) -> None:
        self._section = text

    def _at_line(self, text: str) -> None:
        found = re.fullmatch(r"([0-9]+)(?:\s+\((.+)\))?", text)
        if not found:
            raise ValueError(f"a line is written `134` or `134 (4)`, not {text!r}")
        self._next.book_line, self._next.label = int(found[1]), found[2]


def _label_of(text: str) -> str | None:
    try:
        return next(iter(labels(text, tokenize(text))), None)
    except Unreadable:
        return None

"""The formulas that a sentence mentions. Most are conditions or definitions, and the rest have to hold."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..notation.documents import Piece
from ..notation.documents.found import RELATION
from ..notation.errors import Unreadable
from ..notation.parsing import Link
from ..notation.syntax import Node
from .claims import Precision
from .context import Context
from .worksheet import Step, Worksheet

_CONDITION = re.compile(
    r"""(?:\b(?:where|wherever|when|whenever|while|if|iff|unless|until|for|with|at|let|letting|put|putting
    |set|setting|take|taking|choose|choosing|assume|assuming|suppose|supposing|given|provided|define|defining
    |write|writing|denote|denoting|require|requires|case|condition|range|interval|region|domain|limit|such
    |as\ long\ as|für|wenn|falls|mit|wobei|pour|si|avec|où|soit|para|con|donde|per|se|dove
    |dla|gdy|gdzie|jeżeli|для|если|где|при)
    (?:\s+(?:that|all|any|every|each|of|only|both|also|now))*)[\s:|&(]*\Z""",
    re.IGNORECASE | re.VERBOSE,
)
_CONCLUSION = re.compile(
    r"\b(?:hence|thus|so|therefore|then|whence|consequently|always|clearly|follows|gives|get|find|obtain|have)"
    r"(?:\s+that)?[\s,:]*\Z",
    re.IGNORECASE,
)
_ALWAYS = re.compile(r"[\s,]*(?:always|everywhere|for (?:all|every|any)\b)")
_AND = re.compile(r"[\s,;]*(?:and|or)?\s*")


class Aside(NamedTuple):
    piece: Piece
    step: Step
    part: Link | Unreadable
    is_supposed: bool  # a word such as "if" leads it

    @property
    def stands_alone(self) -> bool:
        """Whether it is surely a claim, and surely the whole of one, so that a witness refutes it."""
        if self.piece.style == "typed" and self.piece.in_sentence:
            return False
        has_letters = isinstance(self.part, Link) and self.part.symbols()
        general = not self.piece.in_sentence or _ALWAYS.match(self.piece.after)
        return not self.is_supposed and bool(general or not has_letters)


def claims_among(skipped: Sequence[tuple[Piece, Context]]) -> Iterator[Aside]:
    """Each link that is not plainly a condition, a definition or a value that is put in."""
    cue, last, defined = "", None, dict[str, Node]()
    for piece, context in skipped:
        if not (last and last.after == piece.before and _AND.fullmatch(piece.before)):
            cue = _cue(piece)
        last = piece
        if piece.kind != "skipped":
            continue  # a display with no relation in it
        for step in Worksheet.of_formula(piece.text, context, Precision()).steps:
            for part in step.parts:
                if isinstance(part, Link):
                    is_given = _is_given(part, context, cue, defined)
                else:
                    is_given = cue == "condition" or _gives_a_value(piece, context)
                if not is_given:
                    yield Aside(piece, replace(step, offset=piece.offset), part, cue == "condition")


def _cue(piece: Piece) -> str:
    before = piece.before[-60:]
    if _CONDITION.search(before):
        return "condition"
    return "conclusion" if _CONCLUSION.search(before) or _ALWAYS.match(piece.after) else ""


def _is_given(link: Link, context: Context, cue: str, defined: dict[str, Node]) -> bool:
    letters, name = link.symbols(), link.left.text
    if not letters:
        return False
    if link.left.kind == "symbol" and link.relation in ("=", "≈") and name not in link.right.symbols():
        is_value = not link.right.symbols()
        if name in context.letters:
            return cue == "condition" or (is_value and not cue)
        earlier, defined[name] = defined.get(name, link.right), link.right
        return earlier == link.right or cue == "condition" or (is_value and not cue)
    is_range = (
        link.relation not in ("=", "≈")
        and not context.letters.keys() & set(letters)
        and all(_is_plain(side) for side in (link.left, link.right))
    )
    return cue == "condition" or (is_range and not cue)


def _is_plain(side: Node) -> bool:
    """A letter, its size or its negative, or a number."""
    while side.kind == "signed" or (side.parts and side.text == "abs"):
        side = side.parts[0]
    return side.kind == "symbol" or not side.symbols()


def _gives_a_value(piece: Piece, context: Context) -> bool:
    """However its right side reads, `w = …` defines a new letter. And ∑_{i=1} is no equation."""
    if not RELATION.search(re.sub(r"_\{[^{}]*\}", "", piece.text)):
        return True
    try:
        (link,) = context.links(f"{piece.text.partition('=')[0]} = 0")
    except ValueError:
        return False
    return link.left.kind == "symbol" and link.left.text not in context.letters

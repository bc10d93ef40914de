"""The edits of one kind that can be made in a link's text, in the author's own notation."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction

from ...checking.edits import Edit, Editor
from ...notation.tokens import Token, tokenize
from ..findings import Repair
from .screen import Lead

# The likeliest slips first.
KINDS = ("sign", "function", "factor", "power", "letter", "swapped", "renamed", "extra", "missing")
# What is tried where the screen cannot see: in a vector line, or under a sign of integration.
UNSCREENED = [Lead("sign"), *(Lead("factor", "", x) for x in ("2", "1/2")), Lead("power"), Lead("function")]

_OPERANDS = ("SYMBOL", "NUMBER", "FUNCTION", "OPEN", "FRAC", "ROOT", "BIG", "D")


def changes(sides: Sequence[str], lead: Lead) -> Iterator[Repair]:
    editors = [_Side(text, lead, "\\" in "".join(sides)) for text in sides]
    if lead.kind in ("renamed", "swapped"):
        names = {lead.old: lead.new} | ({lead.new: lead.old} if lead.kind == "swapped" else {})
        old, new = (editors[1].written(x) or editors[0].written(x) or editors[0].spelt(x) for x in lead[1:])
        said = f"{old} and {new} change places" if lead.kind == "swapped" else f"each {old} becomes {new}"
        spellings = {name: new if name == lead.old else old for name in names}
        left, right = (editor.with_letters(spellings) for editor in editors)
        if lead.kind == "swapped":
            yield Repair((sides[0], right), said, lead.kind)
        yield Repair((left, right), said, lead.kind)
        return
    for side in (1, 0):
        for edit in editors[side].of_its_kind():
            edited = (edit.text, sides[1]) if side == 0 else (sides[0], edit.text)
            yield Repair(edited, re.sub(r"^at column \d+, ", "", edit.change), lead.kind)


class _Side(Editor):
    def __init__(self, text: str, lead: Lead, is_latex: bool) -> None:
        super().__init__(text, tokenize(text), [lead.new])
        self._lead, self._latex = lead, is_latex or "{" in text

    def written(self, name: str) -> str | None:
        return next((self._text[x.start : x.end] for x in self._tokens if x[:2] == ("SYMBOL", name)), None)

    def spelt(self, name: str) -> str:
        return self._spelt(name)

    def with_letters(self, spellings: dict[str, str]) -> str:
        text = self._text
        for token in reversed(self._tokens):
            if token.kind == "SYMBOL" and token.value in spellings:
                self._text, whole = text, self._text
                text, self._text = self._swap(token, spellings[token.value]).text, whole
        return text

    def of_its_kind(self) -> Iterator[Edit]:
        makers = {
            "sign": (self._signs,),
            "function": (self._functions,),
            "factor": (self._scaled_numbers, self._new_factors),
            "power": (self._exponents, self._turned),
            "letter": (self._letter,),
            "extra": (self._extra,),
            "missing": (self._missing,),
        }
        for maker in makers[self._lead.kind]:
            for index in reversed(range(len(self._tokens))):
                yield from maker(index, self._tokens[index])
        if self._lead.kind in ("sign", "factor") and any(x.kind == "SIGN" for x in self._tokens[1:]):
            factor = "-" if self._lead.kind == "sign" else self._number(Fraction(self._lead.new))
            bracketed = f"\\left({self._text}\\right)" if self._latex else f"({self._text})"
            yield Edit(factor + bracketed, f"the whole side is multiplied by {self._lead.new or -1}")

    def _number(self, ratio: Fraction) -> str:
        if self._latex and ratio.denominator > 1:
            return f"\\frac{{{ratio.numerator}}}{{{ratio.denominator}}}"
        return str(ratio) if ratio.denominator == 1 else f"({ratio})"

    def _scaled_numbers(self, index: int, token: Token) -> Iterator[Edit]:
        whole = re.fullmatch("([0-9]{1,9})°?", token.value) if token.kind == "NUMBER" else None
        if not whole or not self._text.startswith(whole[1], token.start):
            return
        ratio, end = Fraction(self._lead.new), token.start + len(whole[1])
        for value in (int(whole[1]) * ratio, int(whole[1]) / ratio):
            if value == 1 and self._at(index + 1).kind in _OPERANDS and self._at(index - 1).kind != "FRAC":
                yield self._put(token.start, end, "")
            elif value == 1 and self._at(index - 1).kind == "POWER":
                yield self._put(self._at(index - 1).start, end, "")
            if value.denominator == 1:
                bare = value > 9 and self._latex and self._at(index - 1).kind in ("POWER", "FRAC")
                yield self._put(token.start, end, f"{{{value}}}" if bare else str(value))

    def _opens_a_term(self, index: int, token: Token) -> bool:
        before = self._at(index - 1)
        bare_argument = before.kind == "FUNCTION" and token.kind != "OPEN"
        in_a_script = before.value == "{" and self._at(index - 2).kind == "UNDER"
        return (
            token.kind in _OPERANDS
            and not in_a_script
            and (bare_argument or before.kind in ("", "OPEN", "SIGN"))
        )

    def _new_factors(self, index: int, token: Token) -> Iterator[Edit]:
        if self._opens_a_term(index, token):
            times = " \\cdot " if self._latex else "*"
            ratio = Fraction(self._lead.new)
            for factor in sorted({ratio, 1 / ratio}, key=lambda x: x.denominator):
                glued = token.kind in ("NUMBER", "FRAC") or not self._latex
                yield self._put(token.start, token.start, self._number(factor) + times * glued)

    def _turned(self, index: int, token: Token) -> Iterator[Edit]:
        """A root that is too many or missing, and a fraction upside down."""
        if token.kind not in ("TIMES", "SLASH"):
            yield from self._operators(index, token)
        if token.kind == "FRAC" and self._at(index + 1).kind == "OPEN":
            middle = self._closing(index + 1)
            for first, last in (
                (index, self._closing(middle + 1)),
                (index + 1, middle),
                (middle + 1, self._closing(middle + 1)),
            ):
                start, end = self._at(first).start, self._at(last).end
                inner = self._text[start:end]
                yield self._put(start, end, f"\\sqrt{{{inner}}}" if first == index else f"{{\\sqrt{inner}}}")

    def _letter(self, index: int, token: Token) -> Iterator[Edit]:
        if token[:2] == ("SYMBOL", self._lead.old):
            yield self._swap(token, self._spelt(self._lead.new))

    def _extra(self, index: int, token: Token) -> Iterator[Edit]:
        if token[:2] == ("SYMBOL", self._lead.old):
            yield from (self._swap(token, new) for new in ("", "1"))
        elif token[:2] == ("FUNCTION", self._lead.old) and self._at(index + 1).kind == "SYMBOL":
            yield self._put(token.start, self._at(index + 1).end, "")

    def _missing(self, index: int, token: Token) -> Iterator[Edit]:
        if self._opens_a_term(index, token):
            letter = self._spelt(self._lead.new)
            at = token.end if token.kind == "NUMBER" and self._latex else token.start
            yield self._put(at, at, letter + (" " if self._latex else "*"))

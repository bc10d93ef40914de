"""Every formula that is one edit from a given one, in its own notation, the likeliest slips first."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..notation.tokens import Token
from ..notation.vocabulary import GREEK, LETTERS

_LOOKALIKES = {
    "sin": ("cos", "tan", "sinh", "csc"),
    "cos": ("sin", "sec", "cot", "cosh", "tan"),
    "tan": ("cot", "sin", "cos", "tanh"),
    "cot": ("tan", "cos", "sin"),
    "sec": ("csc", "cos"),
    "csc": ("sec", "sin"),
    "sinh": ("cosh", "sin", "tanh"),
    "cosh": ("sinh", "cos"),
    "tanh": ("tan", "coth", "sinh"),
    "coth": ("tanh",),
    "asin": ("acos", "atan"),
    "acos": ("asin", "atan"),
    "atan": ("asin", "acos", "acot"),
    "acot": ("atan",),
    "ln": ("lg", "exp"),
    "log": ("lg", "exp"),
    "lg": ("ln",),
    "exp": ("ln",),
    "max": ("min",),
    "min": ("max",),
}
_FLIPPED = {"+": "-", "-": "+", "±": "∓", "∓": "±"}
_STARTS = ("", "RELATION", "OPEN", "AND", "COMMA")
_OPERANDS = ("SYMBOL", "NUMBER", "FUNCTION", "OPEN", "FRAC", "ROOT", "BIG", "D")
_EDGE = Token("", "", 0, 0)


class Edit(NamedTuple):
    text: str
    change: str


class Editor:
    def __init__(self, text: str, tokens: list[Token], letters: Sequence[str]) -> None:
        self._text, self._tokens, self._letters = text, tokens, letters
        self._latex = "\\" in text

    def edits(self) -> Iterator[Edit]:
        for kind in (
            self._signs,
            self._functions,
            self._symbols,
            self._numbers,
            self._exponents,
            self._factors,
            self._operators,
            self._omissions,
        ):
            for index in reversed(range(len(self._tokens))):
                yield from kind(index, self._tokens[index])

    def _at(self, index: int) -> Token:
        return self._tokens[index] if 0 <= index < len(self._tokens) else _EDGE

    def _put(self, start: int, end: int, new: str) -> Edit:
        before, old, after = self._text[:start], self._text[start:end].strip(), self._text[end:]
        # Letters and digits must not run into their neighbours.
        glued = [
            bool(re.fullmatch(r"\w\w", x[-1:] + y[:1])) for x, y in ((before, new or after), (new, after))
        ]
        glued[0] = glued[0] and not (
            old and new[:1].isalpha() and re.search(r"(?<![A-Za-z\\])(d|[0-9])$", before)
        )
        text = before + " " * glued[0] + new + " " * glued[1] + after
        change = (
            f"{old} becomes {new.strip()}"
            if old and new
            else f"{old} goes"
            if old
            else f"{new.strip()} comes in"
        )
        return Edit(text, f"at column {start + 1}, {change}")

    def _swap(self, token: Token, new: str) -> Edit:
        return self._put(token.start, token.end, new)

    def _signs(self, index: int, token: Token) -> Iterator[Edit]:
        opens = self._at(index - 1).kind in _STARTS
        if token.kind == "SIGN":
            yield self._swap(token, "" if opens and token.value == "-" else _FLIPPED[token.value])
        elif opens and token.kind in _OPERANDS:
            yield self._put(token.start, token.start, "-")
        elif token.kind == "RELATION" and token.value in ("<=", ">="):
            yield self._swap(token, ">=" if token.value == "<=" else "<=")

    def _functions(self, index: int, token: Token) -> Iterator[Edit]:
        for name in _LOOKALIKES.get(token.value, ()) if token.kind == "FUNCTION" else ():
            name = re.sub("^a", "arc", name) if self._latex else name
            yield self._swap(token, f"\\{name}" if self._text[token.start] == "\\" else name)

    def _spelt(self, letter: str) -> str:
        same = next((t for t in self._tokens if t.kind == "SYMBOL" and t.value == letter), None)
        if same:
            return self._text[same.start : same.end]
        letter = re.sub(r"_(\w\w+)", r"_{\1}", letter)
        if self._latex:
            return re.sub(
                r"(?<![\\A-Za-z])[A-Za-z]{2,}", lambda word: "\\" * (word[0] in GREEK) + word[0], letter
            )
        glyphs = {name: glyph for glyph, name in reversed(LETTERS.items())}
        return letter if self._text.isascii() else glyphs.get(letter, letter)

    def _symbols(self, index: int, token: Token) -> Iterator[Edit]:
        if token.kind != "SYMBOL" or token.value in ("d", "pi"):
            return
        base = re.split("[_']", token.value)[0]
        alike = sorted(
            self._letters, key=lambda x: (re.split("[_']", x)[0] != base, x.lower() != token.value.lower())
        )
        yield from (self._swap(token, self._spelt(letter)) for letter in alike if letter != token.value)

    def _numbers(self, index: int, token: Token) -> Iterator[Edit]:
        if (
            token.kind != "NUMBER"
            or token.start == token.end
            or not (whole := re.fullmatch("([0-9]{1,9})(°?)", token.value))
        ):
            return
        n, written = int(whole[1]), self._text[token.start : token.end]
        others = (
            (2 * n, n // 2, 45, 90, 180, 360)
            if whole[2]
            else (n + 1, n - 1, 2 * n, n // 2, *range(1, 13), 24, 120)
        )
        for other in dict.fromkeys(others):
            if other not in (n, 0) and written.startswith(whole[1]):
                bare = other > 9 and self._latex and self._at(index - 1).kind == "POWER"
                yield self._swap(token, f"{{{other}}}" if bare else str(other) + written[len(whole[1]) :])

    def _exponents(self, index: int, token: Token) -> Iterator[Edit]:
        raised = "**" if "**" in self._text else "^"
        after = self._at(index + 1)
        if token.kind == "POWER":
            last = index + 1
            while self._at(index + 1).kind == "OPEN" and self._at(last).kind not in ("CLOSE", ""):
                last += 1
            yield self._put(token.start, self._at(last).end, "")
            if self._text[token.start] in "²³⁴":
                yield from (self._swap(token, other) for other in "²³⁴")
        elif after.kind != "POWER" and self._at(index - 1).kind != "POWER":
            closes = token.kind == "CLOSE" and token.value != "{"
            if (
                closes
                or token.kind == "SYMBOL"
                or (token.kind == "FUNCTION" and (self._latex or after.kind != "OPEN"))
            ):
                yield from (self._put(token.end, token.end, f"{raised}{power}") for power in (2, 3))

    def _factors(self, index: int, token: Token) -> Iterator[Edit]:
        before = self._at(index - 1).kind
        bare_argument = before == "FUNCTION" and token.kind != "OPEN"
        if token.kind not in _OPERANDS or not (bare_argument or before in (*_STARTS, "SIGN")):
            return
        if token.kind == "NUMBER" and self._at(index + 1).kind in (*_OPERANDS, "TIMES"):
            yield self._put(
                token.start, self._at(index + 1).end if self._at(index + 1).kind == "TIMES" else token.end, ""
            )
        times = (
            " "
            if bare_argument or (self._latex and token.kind not in ("NUMBER", "FRAC"))
            else " \\cdot "
            if self._latex
            else "*"
        )
        for n in (2, 3, 4):
            yield self._put(token.start, token.start, f"{n}{times}")
            yield self._put(
                token.start, token.start, (f"\\frac{{1}}{{{n}}}" if self._latex else f"1/{n}") + times
            )

    def _operators(self, index: int, token: Token) -> Iterator[Edit]:
        if token.kind in ("TIMES", "SLASH"):
            yield self._swap(token, "/" if token.kind == "TIMES" else "\\cdot" if self._latex else "*")
            yield from (self._swap(token, sign) for sign in "+-")
        elif token.kind == "ROOT" or token.value == "sqrt":
            yield self._swap(token, "")
        elif token.kind == "FRAC" and self._at(index + 1).kind == "OPEN":
            middle = self._closing(index + 1)
            if self._at(middle + 1).kind == "OPEN":
                cut, end = self._at(middle).end, self._at(self._closing(middle + 1)).end
                yield self._put(token.end, end, self._text[cut:end] + self._text[token.end : cut])
                yield self._put(token.start, end, "")

    def _closing(self, index: int) -> int:
        depth = 0
        for last in range(index, len(self._tokens)):
            depth += (self._tokens[last].kind == "OPEN") - (self._tokens[last].kind == "CLOSE")
            if not depth:
                break
        return last

    def _omissions(self, index: int, token: Token) -> Iterator[Edit]:
        """A letter too many, or one too few."""
        if token.kind == "SYMBOL":
            yield self._swap(token, "") if self._latex else self._swap(token, "1")
        if token.kind in _OPERANDS and self._at(index - 1).kind in (*_STARTS, "SIGN"):
            times = " " if self._latex and token.kind != "NUMBER" else " \\cdot " if self._latex else "*"
            yield from (
                self._put(token.start, token.start, self._spelt(letter) + times) for letter in self._letters
            )

"""The part of the scanner that keeps its place and reads words and letters, with their indices and primes."""

import re
from collections.abc import Collection

from . import upright
from . import vocabulary as words
from .letters import in_bold
from .syntax import Token

BRACED = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
# In a stored worksheet, bold type was a mere style. It marks a vector there only where the formula shows it.
_TREATS_VECTORS = re.compile(
    r"\\(?:times|cdot|top|nabla|vec|[lr]?[vV]ert|det)(?![A-Za-z])|[|×·∇]|\^\{?T|\{[A-Z]\}\s*\\mathbf|mathbf\{[A-Z]{2}"
)
COMMAND = re.compile(r"\\[A-Za-z]+")
_WORD = re.compile(r"[A-Za-z]+")
PRIMES = re.compile(r"""['′’″"]+|\^\s*\{(?:\s*\\prime|')+\s*\}|\^\s*\\prime(?![A-Za-z])""")
_UPPER_INDEX = re.compile(r"\^(?:(0)(?![0-9.])|\{(0|\([0-9a-z]+\)|\*)\}|\{\\text\{([IVX]+)\}\}|(\*)(?!\*))")
_RAISED_WORDS = "max|min|enc|obs|eff|ext|int|tot|rel|ref|old|new|rot|opt|calc|true|est|out"
_RAISED_NAME = re.compile(
    r"\^(?:\\(?:star|ast)(?![A-Za-z])|\{\s*\\(?:star|ast)\s*\}"
    rf"|\{{({_RAISED_WORDS}|[-+])\}}|\{{\\(?:text|mathrm)\{{([A-Za-z]{{2,}})\}}\}}"
    r"|\{\\rm ([A-Za-z]{2,})\})"
)
_LONGEST_FIRST = sorted(
    [*words.JOINABLE_FUNCTIONS, "pi", *(name for name in words.GREEK if len(name) > 2)], key=len, reverse=True
)


class LetterScanner:
    def __init__(self, text: str, names: Collection[str], bold: set[int], *, with_units: bool = True) -> None:
        self._text, self._names, self._at, self._space = text, names, 0, 0
        self._stored, self._with_units = words.FORMAT_1 in names, with_units
        self._typed_units = not self._stored and upright.has_typed_units(text, names)
        self._bold = set(bold)  # the places that are in bold type
        self._ahead: dict[
            int, tuple[int, str]
        ] = {}  # stretches to pass over: where each ends, and its caption
        self._opened_at: int | None = None  # where the command starts that the next token stands in
        self._tokens: list[Token] = []
        self._latex = "\\" in text or "{" in text
        self._lists: list[bool] = [False]  # for each open bracket, whether a comma in it parts arguments
        self._words = sorted(
            (n for n in names if len(n) > 1 and n.isidentifier() and n not in words.GREEK),
            key=len,
            reverse=True,
        )

    def _match(self, pattern: re.Pattern[str] | str) -> re.Match[str] | None:
        found = (re.compile(pattern) if isinstance(pattern, str) else pattern).match(self._text, self._at)
        self._at = found.end() if found else self._at
        return found

    @property
    def _last(self) -> Token:
        return self._tokens[-1] if self._tokens else Token("", "", 0, 0)

    def _add(self, kind: str, value: str, start: int, note: str = "", other: str = "") -> None:
        last = self._last
        if kind == "SYMBOL" and start in self._bold:
            value = self._emboldened(value)
        start, self._opened_at = start if self._opened_at is None else self._opened_at, None
        if kind == "OPEN":
            self._lists.append(last.kind == "FUNCTION" and last.value in words.SEVERAL_ARGUMENTS)
        elif kind == "CLOSE" and len(self._lists) > 1:
            self._lists.pop()
        if kind == "FUNCTION" and last.kind == "FUNCTION" and (both := _one_function(last.value, value)):
            self._tokens[-1] = last._replace(value=both, end=self._at)
        else:
            self._tokens.append(Token(kind, value, start, self._at, self._space, note, other))
        self._space = 0

    def _emboldened(self, name: str) -> str:
        styled = self._stored and (name in self._names or not _TREATS_VECTORS.search(self._text))
        return name if styled else in_bold(name)

    def _known_word(self) -> bool:
        start = self._at
        for name in self._words:
            if self._text.startswith(name, start) and not re.match(
                r"\w", self._text[start + len(name) :][:1]
            ):
                self._at += len(name)
                self._symbol(name, start)
                return True
        return False

    def _word(self) -> bool:
        start = self._at
        if found := self._match(r"(?:atan2|arctan2|log10|elliptic_[kef])(?=\s*\()"):
            self._add("FUNCTION", words.FUNCTIONS[found[0]], start)
            return True
        if not (found := self._match(_WORD)):
            return False
        word, called = found[0], self._text.startswith("(", self._at)
        lowered = word.lower() if word.lower() in words.JOINABLE_FUNCTIONS and word[1:].islower() else word
        if lowered in words.FUNCTIONS or word == "arc":
            doubtful = re.fullmatch("a(sin|cos|tan|cot|sec)h?", word) and not called
            note = f"{word} is read as the inverse function, not as a·{word[1:]}" if doubtful else ""
            self._add("FUNCTION", words.FUNCTIONS.get(lowered, "arc"), start, note)
        elif word in words.GREEK:
            self._symbol(words.GREEK[word], start)
        else:
            self._run_of_letters(word, start, called)
        return True

    def _run_of_letters(self, word: str, start: int, called: bool) -> None:
        pieces = re.findall("|".join([*_LONGEST_FIRST, "."]), word)
        letters = len(pieces) == len(word)
        if (
            letters
            and called
            and len(word) > 2
            and word.islower()
            and not self._latex
            and not set(word) <= set(self._names)
        ):
            self._add("STRANGE", f"the function {word}", start)
            return
        doubtful = len(word) > 3 and word[1:].islower() and not set(pieces) & words.FUNCTIONS.keys()
        note = f"{word} is read as {'·'.join(pieces)}" if doubtful else ""
        for number, piece in enumerate(pieces, start=1):
            self._at = start + len(piece)
            if piece in words.FUNCTIONS:
                self._add("FUNCTION", words.FUNCTIONS[piece], start)
            elif number < len(pieces):
                self._add("SYMBOL", words.GREEK.get(piece, piece), start, note)
            else:
                self._symbol(words.GREEK.get(piece, piece), start)
            start += len(piece)

    def _letter(self) -> bool:
        start, letter = self._at, self._text[self._at]
        if letter not in words.LETTERS:
            return False
        self._at += 1
        self._symbol(words.LETTERS[letter], start)
        return True

    def _symbol(self, base: str, start: int) -> None:
        index = upper = primes = note = ""
        is_limit = bool(self._tokens) and self._tokens[-1].kind == "UNDER"
        on_top = bool(self._tokens) and self._tokens[-1].kind == "FRAC"  # as in \frac a2
        if (
            not is_limit
            and not on_top
            and self._text[start] != "\\"
            and (found := self._match("[0-9]+(?![.,]?[0-9])"))
        ):
            index = found[0]
        while not is_limit:
            if not index and (index := self._index()):
                continue
            if found := self._match(PRIMES):
                primes += "'" * prime_count(found[0])
            elif not upper and (self._latex or self._is_starred()) and (found := self._match(_UPPER_INDEX)):
                upper = f"^{{{found[1] or found[2] or found[4] or f'({found[3].lower()})'}}}"
                note = f"the raised {upper[2:-1]} of {base} is read as an index, not a power"
            elif (
                not upper
                and self._may_have_a_raised_name(base, index)
                and (found := self._match(_RAISED_NAME))
            ):
                upper = f"^{{{next(filter(None, found.groups()), '*')}}}"
            else:
                break
        base, primes = (
            (base.rstrip("'"), primes + "'" * base.count("'")) if base[-1] == "'" else (base, primes)
        )
        name = base + (f"_{index}" if index.isalnum() else f"_{{{index}}}" if index else "") + upper + primes
        self._add("SYMBOL", name, start, "" if name in self._names else note)

    def _may_have_a_raised_name(self, base: str, index: str) -> bool:
        """The + of x_k⁺ is part of a name. That of A⁺ or of x → a⁺ is not."""
        if self._text.startswith(("^{+}", "^{-}"), self._at) and (not index or self._last.value == "→"):
            return False
        return not self._stored and base != "e"

    def _is_starred(self) -> bool:
        return self._text.startswith("^*", self._at)

    def _index(self) -> str:
        if found := self._match(f"[{''.join(words.SUBSCRIPTS)}]+"):
            return "".join(words.SUBSCRIPTS[digit] for digit in found[0])
        letters = "[A-Za-z]" if self._latex else "[A-Za-z]+(?![A-Za-z_])|[A-Za-z]"
        if not (
            found := self._match(
                rf"\s*_\s*({BRACED}|\\(?:text[a-z]*|math[a-z]+|boldsymbol|vec|operatorname)\s*{BRACED}|\\[A-Za-z]+|[0-9]+|[*]|{letters}|[^\x00-\x7f])"
            )
        ):
            return ""
        index = re.sub(
            r"\\(?:text[a-z]*|math(?:rm|it|sf)|operatorname|rm)(?![A-Za-z])|\\[,;! ]", "", found[1]
        )
        index = re.sub(r"\\[td]?frac\{?([0-9]+?)\}?\{?([0-9]+)\}?", r"\1/\2", index)
        index = COMMAND.sub(lambda command: words.LETTER_COMMANDS.get(command[0][1:], command[0][1:]), index)
        return "".join(words.LETTERS.get(letter, letter) for letter in re.sub(r"[\s{}]", "", index))


def prime_count(marks: str) -> int:
    return sum(2 if mark in '″"' else 1 for mark in re.findall(r"""prime|['′’″"]""", marks))


def _one_function(first: str, second: str) -> str | None:
    """Two words that name one function: arc tg, log nat, sin hyp."""
    if first == "arc":
        return words.FUNCTIONS.get(f"arc{second}")
    if second == "hyp":
        return words.FUNCTIONS.get(f"{first}h")
    return "ln" if second == "nat" and first in ("log", "lg") else None

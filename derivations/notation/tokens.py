"""From text to tokens, each with its place. A symbol takes its indices, primes and accents with it."""

import re
import unicodedata
from collections.abc import Collection
from typing import NamedTuple

from . import numerals
from . import vocabulary as words
from .errors import Unreadable

LONGEST_FORMULA = 50_000

_BLANK = re.compile(r"(?:\s|(?P<thin>~(?!=)|\\[,;:! ]|\\[hv]space\*?\{[^{}]*\}))+")
_SILENT = re.compile(
    r"\\(?:left|right|[bB]igg?[lr]?)\s*\.|\\(?:left|right|middle|[bB]igg?[lr]?|displaystyle|textstyle|limits|nolimits"
    r"|nonumber|notag|boxed|underline|mathit|mathbf|boldsymbol|mathop|rm)(?![A-Za-z])|\\(?:label|[vh]?phantom)\{[^{}]*\}|\$"
)
_ENVIRONMENT = re.compile(r"\\(begin|end)\{([A-Za-z]+)\*?\}")
_LAYOUTS = (
    "aligned",
    "align",
    "array",
    "cases",
    "gather",
    "gathered",
    "split",
    "equation",
    "eqnarray",
    "multline",
    "matrix",
    "alignat",
    "alignedat",
    "flalign",
    "displaymath",
)
_UPRIGHT = re.compile(
    r"\\(operatorname\*?|text|textrm|textit|mathrm|mbox|tag\*?)\s*\{((?:[^{}]|\{[^{}]*\})*)\}"
)
_COMMAND = re.compile(r"\\[A-Za-z]+")
_SIGN = re.compile(
    "|".join(map(re.escape, sorted((s for s in words.SIGNS if not s[1:].isalpha()), key=len, reverse=True)))
)
_STYLED = re.compile("[\U0001d400-\U0001d7ff\uff01-\uff5eℎ]")  # as a word processor or a PDF gives letters
_WORD = re.compile(r"[A-Za-z]+")
_PRIMES = re.compile(r"""['′’″"]+|\^\s*\{(?:\s*\\prime|')+\s*\}|\^\s*\\prime(?![A-Za-z])""")
_UPPER_INDEX = re.compile(r"\^(?:(0)(?![0-9.])|\{(0|\([0-9a-z]+\)|\*)\}|\{\\text\{([IVX]+)\}\}|(\*)(?!\*))")
_BRACED = r"\{(?:[^{}]|\{[^{}]*\})*\}"
_POWER_THEN_INDEX = re.compile(rf"(\^(?:[0-9A-Za-z]|{_BRACED}))(_(?:[0-9A-Za-z]|{_BRACED}))(?![0-9])")
_LONGEST_FIRST = sorted(
    [*words.JOINABLE_FUNCTIONS, "pi", *(name for name in words.GREEK if len(name) > 2)], key=len, reverse=True
)


class Token(NamedTuple):
    kind: str
    value: str
    start: int
    end: int
    space: int = 0  # before it: 0 for none, 1 for a blank, 2 for a space that was asked for
    note: str = ""


def tokenize(text: str, names: Collection[str] = ()) -> list[Token]:
    """`names` are the symbols that are known, which may be words or runs of letters such as AB and Δx."""
    if len(text) > LONGEST_FORMULA:
        raise Unreadable(f"the formula is longer than {LONGEST_FORMULA:,} characters", LONGEST_FORMULA)
    scanner = _Scanner(_POWER_THEN_INDEX.sub(r"\2\1", _STYLED.sub(_unstyled, text)), names)
    return _compounds(_with_fractions(scanner.scan()), names)


def _with_fractions(tokens: list[Token]) -> list[Token]:
    """Plain TeX's {a \\over b} as {\\frac{a}{b}}."""
    done: list[Token] = []
    opened: list[tuple[int, bool]] = []  # where each open bracket is, and whether it holds a fraction
    for token in tokens:
        close, reopen = token._replace(kind="CLOSE", value="{"), token._replace(kind="OPEN", value="{")
        if token[:2] == ("STRANGE", "\\over") and opened and not opened[-1][1]:
            first = opened.pop()[0]
            done[first + 1 : first + 1] = [
                done[first]._replace(kind="FRAC", value="frac"),
                done[first]._replace(value="{"),
            ]
            done += [close, reopen]
            opened.append((first, True))
            continue
        if token.kind == "OPEN":
            opened.append((len(done), False))
        elif token.kind == "CLOSE" and opened and opened.pop()[1]:
            done.append(close)
        done.append(token)
    return done


def _unstyled(letter: re.Match[str]) -> str:
    return unicodedata.normalize("NFKC", letter[0])[0]


def compound_name(parts: list[str]) -> str:
    """The name of one symbol that is written as several letters."""
    return ("" if all(re.match("[A-Za-z](?![A-Za-z])", part) for part in parts) else " ").join(parts)


def _compounds(tokens: list[Token], names: Collection[str]) -> list[Token]:
    joined, index = [], 0
    while index < len(tokens):
        length = 1
        for count in (4, 3, 2) if tokens[index].kind == "SYMBOL" else ():
            run = tokens[index : index + count]
            name = compound_name([token.value for token in run])
            tight = " " in name or not any(token.space for token in run[1:])
            if (
                len(run) == count
                and tight
                and all(t.kind == "SYMBOL" for t in run)
                and name in names
                and name not in words.GREEK
            ):
                joined.append(run[0]._replace(value=name, end=run[-1].end, note=""))
                length = count
                break
        else:
            joined.append(tokens[index])
        index += length
    return joined


class _Scanner:
    def __init__(self, text: str, names: Collection[str]) -> None:
        self._text, self._names, self._at, self._space = text, names, 0, 0
        self._tokens: list[Token] = []
        self._latex = "\\" in text or "{" in text
        self._lists: list[bool] = [False]  # for each open bracket, whether a comma in it parts arguments
        self._words = sorted(
            (n for n in names if len(n) > 1 and n.isidentifier() and n not in words.GREEK),
            key=len,
            reverse=True,
        )

    def scan(self) -> list[Token]:
        while self._at < len(self._text):
            self._next()
        return self._tokens

    def _match(self, pattern: re.Pattern[str] | str) -> re.Match[str] | None:
        found = (re.compile(pattern) if isinstance(pattern, str) else pattern).match(self._text, self._at)
        self._at = found.end() if found else self._at
        return found

    def _add(self, kind: str, value: str, start: int, note: str = "") -> None:
        last = self._tokens[-1] if self._tokens else Token("", "", 0, 0)
        if kind == "OPEN":
            self._lists.append(last.kind == "FUNCTION" and last.value in words.SEVERAL_ARGUMENTS)
        elif kind == "CLOSE" and len(self._lists) > 1:
            self._lists.pop()
        if kind == "FUNCTION" and last.kind == "FUNCTION" and (both := _one_function(last.value, value)):
            self._tokens[-1] = last._replace(value=both, end=self._at)
        else:
            self._tokens.append(Token(kind, value, start, self._at, self._space, note))
        self._space = 0

    def _next(self) -> None:
        start, letter = self._at, self._text[self._at]
        if found := self._match(_BLANK):
            self._space = max(self._space, 2 if found["thin"] else 1)
        elif self._match(_SILENT):
            pass
        elif found := self._match(_ENVIRONMENT):
            if found[2] not in _LAYOUTS:
                raise Unreadable(f"the environment {found[2]} is not supported", start)
            if found[1] == "begin" and found[2] in ("array", "alignat", "alignedat"):
                self._match(rf"\s*{_BRACED}")
            self._add(found[1].upper(), found[2], start)
        elif found := self._match(_UPRIGHT):
            self._upright(found[1], found[2], start)
        elif self._match(numerals.DEGREE):
            self._add("DEGREE", "°", start)
        elif re.compile(r"[0-9]|(?<![\w)\]}.])\.[0-9]").match(self._text, start):
            self._number()
        elif found := self._match(r"\\\\(?:\[[0-9.]+[a-z]{2}\])?"):
            self._add("BREAK", "", start)
        elif self._tokens and self._tokens[-1].kind == "CLOSE" and (found := self._match("['′’]")):
            self._add("BANG", "'", start)
        elif found := self._match(_COMMAND):
            self._command(found[0], start)
        elif found := self._match(_SIGN):
            self._add(*words.SIGNS[found[0]], start)
        elif letter in words.SUPERSCRIPTS or letter in words.FRACTIONS:
            self._small_type()
        elif not self._known_word() and not self._word() and not self._letter():
            self._at += 1
            self._add("STRANGE", letter, start)

    def _number(self) -> None:
        start = self._at
        if found := self._match(r"[0-9]+(?:\.[0-9]+){2,}"):  # 1.2.3, a product in older books
            for factor in re.finditer(r"[0-9]+|\.", found[0]):
                self._at = start + factor.end()
                self._add(
                    *(("TIMES", "*") if factor[0] == "." else ("NUMBER", factor[0])), start + factor.start()
                )
            return
        after = self._tokens[-1].kind if self._tokens else ""
        if after == "FRAC" and self._match(r"[0-9](?=[0-9])"):
            self._add("NUMBER", self._text[start], start)
            self._at += 1
            self._add("NUMBER", self._text[start + 1], start + 1)
            return
        written, self._at = numerals.scan(self._text, start, commas=not self._lists[-1])
        doubtful = "e" in written and ("e" in self._names or "E" in self._names)
        note = f"{self._text[start : self._at]} is read as a number with a power of ten" if doubtful else ""
        if after == "POWER" and self._latex and len(written) > 1 and "\\" in self._text:
            note = f"^{written} is read as one exponent, though LaTeX would raise only its first digit"
        self._add("NUMBER", written, start, note)

    def _small_type(self) -> None:
        start = self._at
        if self._text[start] in words.FRACTIONS:
            self._at += 1
            pieces = [("FRAC", "frac"), *(("NUMBER", digit) for digit in words.FRACTIONS[self._text[start]])]
        else:
            found = self._match(f"[{''.join(words.SUPERSCRIPTS)}]+")
            raised = "".join(words.SUPERSCRIPTS[letter] for letter in (found[0] if found else ""))
            inner = [(token.kind, token.value) for token in tokenize(raised)]
            pieces = [("POWER", "^"), ("OPEN", "{"), *inner, ("CLOSE", "{")]
        for kind, value in pieces:
            self._add(kind, value, start)
            start = self._at

    def _command(self, command: str, start: int) -> None:
        name = command[1:]
        if command in words.SIGNS:
            index = self._match(r"\s*\[\s*([0-9]{1,4}|[A-Za-z])\s*\]") if name == "sqrt" else None
            self._add(*(("ROOT", index[1]) if index else words.SIGNS[command]), start)
        elif name in words.LETTER_COMMANDS:
            self._symbol(words.LETTER_COMMANDS[name], start)
        elif name in words.UPRIGHT_FUNCTIONS:
            self._add("FUNCTION", words.UPRIGHT_FUNCTIONS[name], start)
        elif name in words.ACCENTS and (found := self._match(rf"\s*({_BRACED}|\\[A-Za-z]+|\w)")):
            inner = tokenize(found[1].removeprefix("{").removesuffix("}"))
            if not inner or any(token.kind != "SYMBOL" for token in inner):
                raise Unreadable(f"{command} must stand over a letter", start)
            base, mark, lower = compound_name([token.value for token in inner]).partition("_")
            self._symbol(f"\\{words.ACCENTS[name]}{{{base}}}{mark}{lower}", start)
        else:
            self._add("STRANGE", command, start)

    def _upright(self, command: str, content: str, start: int) -> None:
        word = re.sub(r"\s|\\[,;! ]|~", "", content)
        function = words.UPRIGHT_FUNCTIONS.get(word) or words.UPRIGHT_FUNCTIONS.get(word.lower().rstrip("."))
        if command.startswith("tag"):
            self._add("TAG", content, start)
        elif not word:
            self._space = 2
        elif word.startswith("l.") and word[2:] in words.FUNCTIONS:
            self._add("FUNCTION", "lg", start)
            self._add("FUNCTION", words.FUNCTIONS[word[2:]], self._at)
        elif function or word.rstrip(".") in ("arc", "nat", "hyp"):
            self._add("FUNCTION", function or word.rstrip("."), start)
        elif command == "mathrm" and word in ("d", "e", "i"):
            self._add("D" if word == "d" else "CONSTANT", word, start)
        elif word in self._names or (re.fullmatch("[A-Za-z]", content) and content.isascii()):
            self._symbol(word, start)
        elif command.startswith("operatorname"):
            self._add("STRANGE", f"the function {word}", start)
        else:
            self._add("TEXT", content.strip(), start)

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
        if found := self._match(r"(?:atan2|arctan2|log10)(?=\s*\()"):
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
            if found := self._match(_PRIMES):
                primes += "'" * sum(
                    2 if mark in '″"' else 1 for mark in re.findall(r"""prime|['′’″"]""", found[0])
                )
            elif not upper and self._latex and (found := self._match(_UPPER_INDEX)):
                upper = f"^{{{found[1] or found[2] or found[4] or f'({found[3].lower()})'}}}"
                note = f"the raised {upper[2:-1]} of {base} is read as an index, not a power"
            else:
                break
        name = base + (f"_{index}" if index.isalnum() else f"_{{{index}}}" if index else "") + upper + primes
        self._add("SYMBOL", name, start, "" if name in self._names else note)

    def _index(self) -> str:
        if found := self._match(f"[{''.join(words.SUBSCRIPTS)}]+"):
            return "".join(words.SUBSCRIPTS[digit] for digit in found[0])
        letters = "[A-Za-z]" if self._latex else "[A-Za-z]+(?![A-Za-z_])|[A-Za-z]"
        if not (
            found := self._match(
                rf"\s*_\s*({_BRACED}|\\(?:text|mathrm){_BRACED}|\\[A-Za-z]+|[0-9]+|[*]|{letters}|[^\x00-\x7f])"
            )
        ):
            return ""
        index = re.sub(r"\\(?:text|mathrm|rm)(?![A-Za-z])|\\[,;! ]", "", found[1])
        index = re.sub(r"\\frac\{([0-9]+)\}\{([0-9]+)\}", r"\1/\2", index)
        index = _COMMAND.sub(lambda command: words.LETTER_COMMANDS.get(command[0][1:], command[0][1:]), index)
        return "".join(words.LETTERS.get(letter, letter) for letter in re.sub(r"[\s{}]", "", index))


def _one_function(first: str, second: str) -> str | None:
    """Two words that name one function: arc tg, log nat, sin hyp."""
    if first == "arc":
        return words.FUNCTIONS.get(f"arc{second}")
    if second == "hyp":
        return words.FUNCTIONS.get(f"{first}h")
    return "ln" if second == "nat" and first in ("log", "lg") else None

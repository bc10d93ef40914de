"""From text to tokens, each with its place. A symbol takes its indices, primes and accents with it."""

import re
import unicodedata
from collections.abc import Collection

from . import numerals, units, upright
from . import vocabulary as words
from .errors import Unreadable
from .grouping import DETERMINANTS, MATRICES, grouped
from .scanning import BRACED, COMMAND, PRIMES, LetterScanner, prime_count
from .syntax import Token

__all__ = ["Token", "compound_name", "tokenize"]

LONGEST_FORMULA = 50_000

_BLANK = re.compile(r"(?:\s|(?P<thin>~(?!=)|\\[,;:! ]|\\[hv]space\*?\{[^{}]*\}))+")
_SILENT = re.compile(
    r"\\(?:right|[bB]igg?[lr]?)\s*\.|\\(?:left|right|middle|[bB]igg?[lrm]?|(?:display|text|script)style|(?:no)?limits"
    r"|nonumber|notag|boxed|fbox|underline|mathit|mathsf|mathtt|mathnormal|mathop|mathrel|mathbin|rm|it|[bx]?cancel"
    r"|ensuremath|smash|mathclap|(?:math)?strut|allowbreak|displaybreak|qedhere|small|[lL]arge|LARGE|[hH]uge|relax"
    r"|(?:thin|med|thick|en)space|space)(?![A-Za-z])"
    r"|\\(?:label|[vh]?phantom|color|textcolor|colorbox)(?:\[\w+\])?\{(?:[^{}]|\{[^{}]*\})*\}|\$"
)
_ENVIRONMENT = re.compile(r"\\(begin|end)\{([A-Za-z]+)\*?\}")
_LAYOUTS = [
    "aligned",
    "align",
    "array",
    "cases",
    "dcases",
    "gather",
    "gathered",
    "split",
    "equation",
    "eqnarray",
    "multline",
    "multlined",
    "matrix",
    "alignat",
    "alignedat",
    "flalign",
    "displaymath",
    "math",
    "subequations",
    "dmath",
    "IEEEeqnarray",
]
_UPRIGHT = re.compile(
    r"\\(operatorname\*?|text(?:rm|it|normal|up|sf|tt)?|mathrm|[mh]box|(?:short)?intertext|tag\*?)\s*"
    r"\{((?:[^{}]|\{[^{}]*\})*)\}"
)
_OLD_UPRIGHT = re.compile(r"\{\s*\\(rm)(?![A-Za-z])\s*((?:[^{}]|\{[^{}]*\})*)\}|\\(mathrm|rm)\s+([A-Za-z]+)")
_OLD_STYLE = re.compile(r"\{\s*\\(bf|boldmath|cal)(?![A-Za-z])((?:[^{}]|\{[^{}]*\})*)\}")
_DEFINED_AS = re.compile(
    rf"\\(?:overset|stackrel)\s*(?=\{{[^=]{{0,16}}?(?:def|Delta|triangle)){BRACED}\s*(?:\{{=\}}|=)"
)
_ARGUMENT = re.compile(
    rf"\s*(?:\{{((?:[^{{}}]|{BRACED})*)\}}|(\\(?:{'|'.join([*words.ACCENTS, *words.BOLD])})"
    rf"(?![A-Za-z])\s*(?:{BRACED}|\\[A-Za-z]+|\w)|\\[A-Za-z]+|\w))"
)
_ENDS_A_LETTER = re.compile(rf"\\(?:{'|'.join(words.LETTER_COMMANDS)}) [A-Za-z]")
_UNIT_POWER = re.compile(r"\s*\^\s*(?:[0-9]|\{\s*[-+]?[0-9]+\s*\})")
_CAPTION = re.compile(rf"\s*[_^]\s*({BRACED}|\\text{BRACED}|\\[A-Za-z]+|\S)")
_SIGN = re.compile(
    "|".join(map(re.escape, sorted((s for s in words.SIGNS if not s[1:].isalpha()), key=len, reverse=True)))
)
_STYLED = re.compile("[\U0001d400-\U0001d7ff\uff01-\uff5eℎ]")  # as a word processor or a PDF gives letters
_POWER_THEN_INDEX = re.compile(rf"(\^(?:[0-9A-Za-z]|{BRACED}))(_(?:[0-9A-Za-z]|{BRACED}))(?![0-9])")


def tokenize(text: str, names: Collection[str] = ()) -> list[Token]:
    """`names` are the symbols that are known, which may be words or runs of letters such as AB and Δx."""
    if len(text) > LONGEST_FORMULA:
        raise Unreadable(f"the formula is longer than {LONGEST_FORMULA:,} characters", LONGEST_FORMULA)
    bold = {found.start() for found in _STYLED.finditer(text) if "BOLD" in unicodedata.name(found[0], "")}
    scanner = _Scanner(_POWER_THEN_INDEX.sub(r"\2\1", _STYLED.sub(_unstyled, text)), names, bold)
    try:
        tokens = scanner.scan()
    except RecursionError:
        raise Unreadable("the accents are nested too deeply") from None
    # In a stored worksheet, a lone unit is a remark, as in `a = 6378 \text{ km}`.
    if words.FORMAT_1 in names and sum(token.kind == "UNIT" for token in tokens) == 1:
        tokens = _Scanner(scanner.text, names, bold, with_units=False).scan()
    return _compounds(grouped(tokens), names)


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


class _Scanner(LetterScanner):
    @property
    def text(self) -> str:
        return self._text

    def scan(self) -> list[Token]:
        while self._at < len(self._text):
            self._next()
        return self._tokens

    def _next(self) -> None:
        start, letter = self._at, self._text[self._at]
        if start in self._ahead:
            self._pass_over(start)
        elif found := self._match(_BLANK):
            # The blank in \lambda k only ends the command.
            needed = _ENDS_A_LETTER.fullmatch(self._text, self._last.start, self._at + 1) and not self._stored
            self._space = max(self._space, 2 if found["thin"] else 0 if needed else 1)
        elif self._match(r"\\left\s*\."):
            self._tokens.append(Token("LEFT", "", start, self._at))
        elif not self._stored and (found := self._match(_OLD_UPRIGHT)):
            self._upright("mathrm", found[2] or found[4] or "", start)
        elif found := self._match(_OLD_STYLE):
            self._accented("mathcal" if found[1] == "cal" else "mathbf", found, 2, start)
        elif self._match(_SILENT):
            pass
        elif self._match(_DEFINED_AS):
            self._add("RELATION", ":=", start)
        elif found := self._match(_ENVIRONMENT):
            if found[2] not in (*_LAYOUTS, *MATRICES, *DETERMINANTS):
                raise Unreadable(f"the environment {found[2]} is not supported", start)
            if found[1] == "begin" and found[2] in ("array", "alignat", "alignedat", "IEEEeqnarray"):
                self._match(rf"\s*(?:\[[tbc]\])?{BRACED}")
            self._add(found[1].upper(), found[2].replace("dcases", "cases"), start)
        elif found := self._match(_UPRIGHT):
            self._upright(found[1], found[2], start)
        elif self._typed_units and self._typed_unit():
            pass
        elif not self._stored and self._last.kind == "NUMBER" and self._match(r"\\?%"):
            self._add("UNIT", "%", start)
        elif self._is_unequal() and self._match("!="):
            self._add("RELATION", "≠", start)
        elif self._match(numerals.DEGREE):
            self._add("DEGREE", "°", start)
        elif re.compile(r"[0-9]|(?<![\w)\]}.])\.[0-9]").match(self._text, start):
            self._number()
        elif found := self._match(r"\\\\(?:\[[0-9.]+[a-z]{2}\])?"):
            self._add("BREAK", "", start)
        elif self._last.kind == "CLOSE" and (found := self._match(PRIMES)):
            self._add("BANG", "'" * prime_count(found[0]), start)
        elif self._last.kind == "CLOSE" and not self._stored and self._match(r"\^\s*(?:\*|\{\*\}|\\ast\b)"):
            self._add("BANG", "*", start)
        elif found := self._match(COMMAND):
            self._command(found[0], start)
        elif found := self._match(_SIGN):
            self._add(*words.SIGNS[found[0]], start)
        elif letter in words.SUPERSCRIPTS or letter in words.FRACTIONS:
            self._small_type()
        elif not self._stored and (found := self._match(r"(?:Re|Im|[tT]r|arg)(?=\()|lim(?=_)")):
            self._command(f"\\{found[0]}", start)
        elif not self._known_word() and not self._word() and not self._letter():
            self._at += 1
            self._add("STRANGE", letter, start)

    def _pass_over(self, start: int) -> None:
        self._at, caption = self._ahead.pop(start)
        if caption:
            self._tokens.append(Token("CAPTION", caption, start, self._at))
        elif self._tokens:
            self._tokens[-1] = self._last._replace(end=self._at)

    def _is_unequal(self) -> bool:
        """`5!=120` has a factorial, and `x != y` and `x!=0` have none."""
        if not self._text.startswith("!=", self._at):
            return False
        short = re.fullmatch(r"!=\s*-?\w+\s*", self._text[self._at :])
        return bool(self._space or (short and self._last.kind == "SYMBOL" and not self._stored))

    def _number(self) -> None:
        start, after = self._at, self._last.kind
        if after == "FRAC" and self._match(r"[0-9](?=[0-9])"):
            self._add("NUMBER", self._text[start], start)
            self._at += 1
            self._add("NUMBER", self._text[start + 1], start + 1)
            return
        raised = after in ("POWER", "UNDER", "FRAC")
        numeral = None if raised else numerals.mixed(self._text, start, stored=self._stored)
        numeral = numeral or numerals.read(
            self._text,
            start,
            commas=not self._lists[-1] and not (raised and not self._stored),
            stored=self._stored,
            letter_e=self._has_letter_e(),
        )
        found = re.compile(r"[0-9]+(?:\.[0-9]+){2,}").match(self._text, start)
        if found and numeral.end < found.end():  # 1.2.3, a product in older books
            for factor in re.finditer(r"[0-9]+|\.", found[0]):
                self._at = start + factor.end()
                kind, value = ("TIMES", "*") if factor[0] == "." else ("NUMBER", factor[0])
                self._add(kind, value, start + factor.start())
            return
        written, self._at = numeral.written, numeral.end
        doubtful = "e" in written and ("e" in self._names or "E" in self._names)
        note = f"{self._text[start : self._at]} is read as a number with a power of ten" if doubtful else ""
        if after == "POWER" and self._latex and len(written) > 1 and "\\" in self._text:
            note = f"^{written} is read as one exponent, though LaTeX would raise only its first digit"
        self._add("NUMBER", written, start, note, numeral.other)

    def _has_letter_e(self) -> bool:
        mark = re.compile(r"[0-9]+([eE])[-+]").match(self._text, self._at)
        return mark is not None and bool(
            mark[1] in self._names
            or re.search(
                rf"(?<![A-Za-z0-9.\\]){mark[1]}(?![A-Za-z])|[0-9]{mark[1]}(?![-+]?[0-9])", self._text
            )
        )

    def _typed_unit(self) -> bool:
        start = self._at
        found = upright.TYPED_UNITS.match(self._text, start)
        follows = (
            self._space and self._last.kind in ("NUMBER", "CLOSE") and upright.follows_a_number(self._tokens)
        )
        if not (found and follows and (unit := units.spelling(found[0]))):
            return False
        self._at = found.end()
        self._add("UNIT", unit, start)
        return True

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
        elif name in (*words.ACCENTS, *words.BOLD) and (found := self._match(_ARGUMENT)):
            self._accented(words.ACCENTS.get(name, name), found, 1 if found[1] is not None else 2, start)
        elif name in ("underbrace", "overbrace", "underbracket") and (
            found := _ARGUMENT.match(self._text, self._at)
        ):
            if caption := _CAPTION.match(self._text, found.end()):
                self._ahead[found.end()] = caption.end(), caption[1]
        elif name in ("overset", "underset", "stackrel", "cancelto") and (found := self._match(_ARGUMENT)):
            self._tokens.append(Token("CAPTION", found[0], start, self._at))
        elif name in words.VECTOR_OPERATORS:
            self._add("NABLA", words.VECTOR_OPERATORS[name] or "∇", start)
        else:
            self._add("STRANGE", command, start)

    def _accented(self, accent: str, found: re.Match[str], group: int, start: int) -> None:
        content, bold = found[group], accent in words.BOLD
        if accent == "textbf" and len(content.strip()) > 1:
            self._add("TEXT", content.strip(), start)
            return
        inner = tokenize(content, [words.FORMAT_1] if self._stored and not bold else [])
        letters = bool(inner) and all(token.kind == "SYMBOL" for token in inner)
        name = compound_name([token.value for token in inner])
        if bold and letters and (len(inner) == 1 or accent in ("vec", "overrightarrow")):
            self._symbol(self._emboldened(name), start)
        elif bold:  # each letter of it is bold, and its braces are no bracket
            self._bold |= set(range(*found.span(group)))
            self._at, self._opened_at = found.start(group), start
            if found.end() > found.end(group):
                self._ahead[found.end(group)] = found.end(), ""
        elif letters and not (
            accent == "bar" and len(inner) > 1 and set(name) & set("zw") and not self._stored
        ):
            base, mark, lower = name.partition("_")
            self._symbol(f"\\{accent}{{{base}}}{mark}{lower}", start)
        elif accent in ("bar", "dot") and inner and group == 1:
            self._at = found.start(group) - 1
            self._add("FUNCTION", "conj" if accent == "bar" else "rate", start)
        else:
            raise Unreadable(f"\\{accent} must stand over a letter", start)

    def _upright(self, command: str, content: str, start: int) -> None:
        word = re.sub(r"\s|\\[,;! ]|~", "", content)
        function = words.UPRIGHT_FUNCTIONS.get(word) or words.UPRIGHT_FUNCTIONS.get(word.lower().rstrip("."))
        rest, operator = self._text[self._at : self._at + 40], command.startswith("operatorname")
        if command.startswith("tag"):
            self._add("TAG", content, start)
        elif not word:
            self._space = 2
        elif not operator and word not in self._names and self._unit(content, rest, start, bool(function)):
            pass
        elif word.startswith("l.") and word[2:] in words.FUNCTIONS:
            self._add("FUNCTION", "lg", start)
            self._add("FUNCTION", words.FUNCTIONS[word[2:]], self._at)
        elif function or word.rstrip(".") in ("arc", "nat", "hyp"):
            self._add("FUNCTION", function or word.rstrip("."), start)
        elif word in words.VECTOR_OPERATORS or word == "lim":
            self._command(f"\\{word}", start) if word != "div" else self._add("NABLA", "·", start)
        elif word in ("d", "e", "i") and (command == "mathrm" or (operator and word == "d")):
            self._add("D" if word == "d" else "CONSTANT", word, start)
        elif word in self._names or (re.fullmatch("[A-Za-z]", content) and content.isascii()):
            self._symbol(word, start)
        elif self._stored:
            self._add(
                *(("STRANGE", f"the function {word}") if operator else ("TEXT", content.strip())), start
            )
        elif command == "mathrm" and re.search(r"[\\_^=]", word):  # upright mathematics is mathematics still
            self._at = self._text.rindex(content, start, self._at)
            self._ahead[self._at + len(content)], self._opened_at = (self._at + len(content) + 1, ""), start
        elif command == "mathrm" and re.fullmatch("d[a-z]", word) and word not in words.CONNECTIVES:
            self._add("D", "d", start)
            self._symbol(word[1], self._at)
        elif operator or upright.is_a_name(content, self._tokens, rest):
            self._symbol(f"\\text{{{' '.join(content.replace('_', ' ').split()).rstrip('.')}}}", start)
        else:
            self._add("TEXT", content.strip(), start)

    def _unit(self, content: str, rest: str, start: int, is_function: bool) -> bool:
        if not self._with_units or (is_function and not re.match(r"\s*(?:$|[=,.+≈-]|\\approx)", rest)):
            return False
        if content.strip() in ("C", "F") and (self._last.kind == "DEGREE" or self._last.value.endswith("°")):
            raise Unreadable("a temperature in °C or °F is no multiple of a unit; write it in kelvins", start)
        micro = self._last[:2] == ("SYMBOL", "mu") and upright.follows_a_number(self._tokens[:-1])
        before = self._tokens[:-1] if micro else self._tokens
        power = _UNIT_POWER.match(rest)
        written = "µ" * micro + content
        if not upright.unit(written, before, self._space, rest[power.end() :] if power else rest):
            return False
        if not (unit := units.spelling(written.rstrip() + (power[0].strip() if power else ""))):
            return False
        self._at += power.end() if power else 0
        self._add("UNIT", unit, self._tokens.pop().start if micro else start)
        return True

r"""Whether a `@read` changes only how a formula is written, or what it says.

The test is made on the two texts, and no worksheet can overrule it. A reading changes only the notation if it
does one of these things, and anything else counts as a change of content:

- It respells: spacing, alignment, punctuation, brackets round a product, a function's name, a degree sign.
- It drops what claims nothing: a label, words, a row of dots, or a new name that heads a chain.
- It renames, one to one and throughout the display, something to which the setting gives no meaning: a
  letter, a segment, an angle, a derivative, a function's value, or a quantity that is named in words.
- It writes a double sign as a letter for ±1.
"""

import re
from collections.abc import Collection, Iterator, Sequence

from ..notation import vocabulary
from ..notation.errors import Unreadable
from ..notation.tokens import tokenize

_BRACED = r"\{(?:[^{}]|\{[^{}]*\})*\}"
_UNSEEN = re.compile(
    r"\\(?:left|right)\s*[.|](?!\S)|\\right\.|\\left\.|\\(?:left|right|quad|qquad|hline)(?![A-Za-z])"
    rf"|\\[,;!\\ ]|&|\\(?:begin|end)\{{(?:aligned|array|cases)\}}|\\vphantom{_BRACED}"
)
_UNIT = re.compile(
    rf"\\text{_BRACED}|\\dots|\.\.\.|\d(?:[\d ]|[.,;](?=\d))*|\^ ?\{{?\\circ\}}?"
    rf"|(?:\\(?:dot|bar|tilde|overline){_BRACED}|\\[A-Za-z]+|[A-Za-z])"
    rf"(?:'|_(?:{_BRACED}|\\[A-Za-z]+|\w)|\^(?:0|[IV]|\{{(?:[IV]+|\(\d\)|0)\}}))*|\S"
)
_OPENING, _CLOSING = ("(", "[", r"\{"), (")", "]", r"\}")
_SIGNS = ("+", "-", r"\pm", r"\mp", "=")
_PUNCTUATION = (",", ";", ".", r"\cdot", r"\times")
_MISSPELT = {"sm": "sin", "log": "lg"}  # no other function is written so; the books' logarithms are common

# Over a text in which a name is n, words are w, a number is 0 and an angle's sign is <.
_NAME = r"(n|w|<n|n\^0n)[nw]*"
_DERIVATIVE = r"\\frac\{?[n^0]+\}?\{?[n^0]+\}?"
_QUANTITY = re.compile(
    rf"{_NAME}|\(?{_DERIVATIVE}\)?(_0)?|\\cos\(?nn\)?|\|nn\||n\([n0.]+(\+0?n)?\)|n\(n+\+n\)"
)
_FILLER = re.compile(r"[w.]+|[w.]*\(?(0|\*+)'*\)?|\.+w\.*|[(\[]w[)\]]")
_ROMAN_LABEL = re.compile(r"(?:\\dots\s*)+\\text\{[IVX]+\.?\}")


def changes_of_content(
    text: str, readings: Sequence[tuple[str, str]], known: Collection[str], *, series: bool = False
) -> list[tuple[str, str]]:
    """`known` are the names that the setting binds. In a `series` of stated order, dots may be dropped."""
    found = []
    for old, new in readings:
        before, text = text, text.replace(old, new)
        if not _is_notation(before, text, old, new, known, series):
            found.append((old, new))
    return found


def _is_notation(before: str, after: str, old: str, new: str, known: Collection[str], series: bool) -> bool:
    printed, read = _units(before), _units(after)
    if _ink(printed, series) == _ink(read, series):
        return True
    if len(printed) == len(read):
        pairs = {(x, y) for x, y in zip(printed, read, strict=True) if x != y}
        one_to_one = len(pairs) == len(dict(pairs)) == len({y for _, y in pairs})
        if one_to_one and all(_renames([x], [y], printed, read, known) for x, y in pairs):
            return True
    for taken, put in _pieces(before, old, new):
        if not put and _claims_nothing(taken, known):
            continue
        if not any(_renames(*pair, printed, read, known) for pair in ((taken, put), _core(taken, put))):
            return False
    return True


def _units(text: str) -> list[str]:
    """Names with their indices, numbers, words and signs, each function under one name."""
    text = re.sub(r"(?<=\d\d)\^0\b", r"^\\circ", _ROMAN_LABEL.sub(" ", text))
    text = re.sub(r"\\text\{([IV]+)\}", r"\1", _UNSEEN.sub(" ", text.replace(r"\|", "|")))
    text = re.sub(r"(?<=\d) \\cdot (?=\d{3})|(?<=\d)[,;](?=\d)", ".", text)
    text = re.sub(r"\\(?:operatorname|text)\{\s*([a-z ]+?)\s*\}|(?<![\\A-Za-z])(tg)\b", _function, text)
    text = re.sub(r"\\overline\{([A-Z]\w+)(\^\d)?\}", r"\1\2", text)
    units = [re.sub(r"\s|(?<=[_^])\{(\w+)\}", lambda x: x[1] or "", unit) for unit in _UNIT.findall(text)]
    return [_function_named(unit[1:]) or unit if unit[0] == "\\" else unit for unit in units]


def _function(match: re.Match[str]) -> str:
    return f" {name} " if (name := _function_named(match[1] or match[2])) else match[0]


def _function_named(word: str) -> str | None:
    word = re.sub(r"^(\w+) hyp$", lambda x: vocabulary.FUNCTIONS.get(x[1], "") + "h", word).replace(" ", "")
    name = vocabulary.UPRIGHT_FUNCTIONS.get(_MISSPELT.get(word, word))
    return name and f"\\{name}"


def _ink(units: list[str], series: bool = False) -> list[str]:
    """Without punctuation, degree signs, and brackets that only hold a product together."""
    kept: list[str] = []
    opened: list[int] = []
    for k, unit in enumerate(units):
        if unit in _OPENING:
            opened.append(len(kept))
            kept.append("(")
        elif unit in _CLOSING and opened:
            start = opened.pop()
            outermost = re.sub(r"\(.*\)", "", " ".join(kept[start + 1 :])).split()
            needed = (
                set(outermost) & set(_SIGNS) or "^" in units[k + 1 : k + 2] or "/" in kept[start - 1 : start]
            )
            kept[start:] = [*kept[start:], ")"] if needed else kept[start + 1 :]
        elif series and unit == r"\dots":
            kept = kept[:-1] if kept[-1:] in (["+"], ["-"]) else kept
        elif unit not in _PUNCTUATION and r"\circ" not in unit:
            kept.append(unit)
    return kept


def _pieces(before: str, old: str, new: str) -> Iterator[tuple[list[str], list[str]]]:
    """What is taken and what is put at each place, carried on until the braces close."""
    for match in re.finditer(re.escape(old), before):
        end = match.end()
        while end < len(before) and before.count("{", match.start(), end) > before.count(
            "}", match.start(), end
        ):
            end += 1
        taken, put = (_units(piece + before[match.end() : end]) for piece in (old, new))
        yield [x for x in taken if x not in _PUNCTUATION], [x for x in put if x not in _PUNCTUATION]


def _core(taken: list[str], put: list[str]) -> tuple[list[str], list[str]]:
    while taken and put and taken[0] == put[0]:
        taken, put = taken[1:], put[1:]
    while taken and put and taken[-1] == put[-1]:
        taken, put = taken[:-1], put[:-1]
    return taken, put


def _shape(units: Sequence[str]) -> str:
    def kind(unit: str) -> str:
        if unit.startswith(r"\text"):
            return "w"
        if unit in (r"\dots", "...", r"\angle", r"\sphericalangle"):
            return "<" if "angle" in unit else "."
        if unit[0].isdigit():
            return "0"
        return "n" if unit.startswith((r"\partial", r"\odot")) or _name(unit) else unit

    return "".join(map(kind, units))


def _name(text: str, known: Collection[str] = ()) -> str | None:
    """As the reader knows it, if the text is one symbol."""
    try:
        tokens = tokenize(text, known)
    except Unreadable:
        return None
    return tokens[0].value if len(tokens) == 1 and tokens[0].kind == "SYMBOL" else None


def _has_meaning(units: Sequence[str], known: Collection[str]) -> bool:
    """A run of letters has one if it is a name of the setting, or a product of them that is no segment."""
    names = [_name(unit, known) for unit in units]
    if any(_name(gap.join(units), known) in known for gap in ("", " ")):
        return True
    return all(name in known for name in names) and not all(unit[0].isupper() for unit in units)


def _claims_nothing(taken: list[str], known: Collection[str]) -> bool:
    if _FILLER.fullmatch(shape := _shape(taken)):
        return "0" not in shape or shape != "0" or float(taken[0]) < 20
    name = taken[:-1] if taken[-1:] == ["="] else taken[1:] if taken[:1] == ["="] else []
    return not taken or bool(re.fullmatch(_NAME, _shape(name)) and not _has_meaning(name, known))


def _renames(
    taken: list[str], put: list[str], printed: list[str], read: list[str], known: Collection[str]
) -> bool:
    old, new = _shape(taken), _shape(put)
    if (old, new) in ((r"\pm", "+n"), (r"\mp", "-n")):
        return put[1] not in printed
    if not put or not _QUANTITY.fullmatch(old) or _has_meaning(taken, known) or _holds(read, taken):
        return False
    if "w" in old or "<" in old:  # a name for it is notation, and a formula for it is a claim of ours
        return bool(re.fullmatch(r"\(?n\)?|n\(n\)", new))
    if old == "n" and re.search(r"_[ikmn]$", taken[0]) and re.search(r"_\d$", put[0]):
        return False  # one term in place of any
    is_head = len(put) == 1 and put[0] == taken[0]
    return is_head or bool(re.fullmatch(r"n+|n\([^=]+\)", new) and not _holds(printed, put))


def _holds(units: list[str], run: list[str]) -> bool:
    return any(units[k : k + len(run)] == run for k in range(len(units)))

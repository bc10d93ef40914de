"""Formulas that are typed with no delimiters: on a line of their own, in a table's cell or in a sentence."""

import re
from collections.abc import Iterator
from itertools import pairwise

from ..vocabulary import FUNCTIONS, GREEK
from .found import RELATION, Found
from .sources import MARK
from .traced import Traced

_LEAD_IN = re.compile(
    r"""\s*(?:[*>•]\s+|[0-9]+[.)]\s+)?(?:(?=[^=:\\]*:\s)[^\W\d_][^=:\\]*[^\W\d_]{2}[^=:\\]*:\s+)?"""
)
_NO_RELATION = re.compile(
    r"</?[A-Za-z][A-Za-z0-9]*(?:\s+[\w:-]+(?:=(?:\"[^\"]*\"|'[^']*'|[^\s<>]+))?)*\s*/?>"
    r"|(?<!\w)[a-z]{2,20}://\S*|\]\([^()\s]*\)|\{[^{}\n]*[a-z]{2}=[^{}\n]*\}|<?[-=]+>|<-+|={3,}|<<+|>>+|<\S+@\S+>"
    r"|\{[\w:-]+\}`[^`]*`|^\s*\([\w:.-]+\)=\s*$"
)
_CODE = re.compile(
    r"""^\s*(?:@|--|\$ |>>>|sphaerica |(?:def|import|from|return|var|const|double|float|int|pip|print)\b)
    | \b[A-Za-z_]\w+\.[A-Za-z_]\w+ | [-+*]=(?!=) | =\s*(?:["'{]|True\b|False\b|None\b|true\b|false\b|\[\])
    | [{;]\s*$ | \s--[a-z] | \w\[["':] | \b[A-Za-z]{3,}_[A-Za-z]{2,}
    | <[A-Za-z][\w-]+> | \btype\( | ^\s*\#\w""",
    re.VERBOSE | re.MULTILINE,
)
_SHORT_WORDS = "am an as at be by do he if in is it me my no of on or so to up us we"
_TEXT_COMMAND = re.compile(r"\\(?:text|operatorname|mathrm|begin|end)\{[^}]*\}")
_WORD = re.compile(r"(?<![\\\w])[^\W\d_]{2,}")


def looks_like_code(text: str) -> bool:
    return "\\" not in text and _CODE.search(text) is not None


def is_setting(text: str) -> bool:
    """In backticks, `steps = 20` tells a program what to do."""
    found = re.fullmatch(r"\s*([a-z]{4,}[0-9]*)\s*=\s*(?:-?[0-9.]+(?:[eE][-+]?[0-9]+)?|[a-z]{4,})\s*", text)
    return found is not None and found[1] not in GREEK and not found[1].startswith(tuple(FUNCTIONS))


def _prose(text: str) -> list[str]:
    words = _WORD.findall(_TEXT_COMMAND.sub("", text))
    return [x for x in words if x not in FUNCTIONS and x not in GREEK and not re.search("sin|cos|tan|tg", x)]


def is_sentence(text: str) -> bool:
    prose = _prose(text)
    in_a_row = any(
        f"{first} {second}" in text and len(first + second) > 4 for first, second in pairwise(prose)
    )
    opens = prose and (len(prose[0]) > 2 or prose[0].lower() in _SHORT_WORDS.split())
    return in_a_row or bool(opens and re.match(rf"{prose[0]},? +[\w\\(]", text))


def _is_word(text: str) -> bool:
    bare = text.strip("\"'“”(),.;:!?*_")
    if MARK in text or re.search(r"\\(?:text|emph|footnote|cite|[a-z]*ref)", text) or text in ("–", "—"):
        return True
    if not re.fullmatch(r"[^\W\d_]+(?:[-'’][^\W\d_]{1,20})*", bare) or bare in FUNCTIONS or bare in GREEK:
        return False
    longest = max(map(len, re.split("[-'’]", bare)))
    return (longest > 2 and not bare.isupper()) or bare.lower() in _SHORT_WORDS.split()


def in_sentence(text: Traced, line: str, start: int) -> Iterator[Found]:
    """Each run of signs and short symbols that has a relation inside it."""
    run: list[re.Match[str]] = []
    for chunk in re.finditer(r"\S+|$", line):
        ends = not chunk[0] or _is_word(chunk[0])
        run += [] if ends else [chunk]
        if run and (ends or chunk[0][-1] in ".,;:"):
            first, last = run[0].start(), run[-1].start() + len(run[-1][0].rstrip(".,;:?"))
            formula, run = line[first:last], []
            first += formula.startswith("(") and formula.count("(") > formula.count(")")
            last -= formula.endswith(")") and formula.count("(") < formula.count(")")
            if RELATION.search(line[first + 1 : last - 1]) and not looks_like_code(line[first:last]):
                yield Found(
                    "sentence", start + first, start + last, text[start + first : start + last], "typed"
                )


def _cells(line: str, in_table: bool) -> Iterator[tuple[int, str]]:
    if in_table or re.match(r"\s*\|.*\|\s*$", line):
        yield from ((cell.start(), cell[0]) for cell in re.finditer(r"(?:\\\||[^|])+", line))
    else:
        yield 0, line


def _is_plain(line: str) -> bool:
    """In LaTeX, braces with = in them are limits, and not the attributes of a picture."""
    return "\\" not in line or "`" in line


def bare_lines(text: Traced, rest: str, *, bullets: bool) -> Iterator[Found]:
    """`rest` is the text with marks in place of all else that was found."""
    end, in_table = -1, False
    for whole in rest.split("\n"):
        start, end = end + 1, end + 1 + len(whole)
        in_table = "|" in whole and (in_table or bool(re.fullmatch(r"[\s|:]*--[-\s|:]*", whole)))
        if not RELATION.search(whole) or re.match(r"[\s=+|]*$", whole):
            continue
        clean = _NO_RELATION.sub(lambda found: MARK * len(found[0]), whole) if _is_plain(whole) else whole
        # Bars at both ends of a line are a table's only if no bar is that of an absolute value.
        bars = not in_table and re.match(r"\s*\|\S", clean)
        for offset, line in [(0, clean)] if bars else _cells(clean, in_table):
            bullet = re.match(r"\s*[-+]\s+", line) if bullets and not offset else None
            lead_in = _LEAD_IN.match(line, bullet.end() if bullet else 0)
            skip = lead_in.end() if lead_in else 0
            formula = re.split(r"\s#", line[skip:])[0]
            at = start + offset + skip
            if MARK in line or line.lstrip().startswith("#") or is_sentence(formula):
                yield from in_sentence(text, line, start + offset)
            elif RELATION.search(formula):
                kind = "cell" if in_table or clean.lstrip().startswith("|") else "math"
                yield Found(kind, at, at + len(formula), text[at : at + len(formula)], "typed")

"""Finding the formulas and the directives in a Markdown, LaTeX or plain text file."""

import bisect
import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from .vocabulary import FUNCTIONS, GREEK

_INSIDE = r"(?:(?!\n[ \t]*\n|\n@).)"  # a display ends before a blank line, closed or not
_DISPLAYS = "equation|align|gather|multline|eqnarray|displaymath|flalign|alignat|aligned|array|cases"
_PIECES = re.compile(
    rf"""
    ^[ \t]*(?:%+[ \t]*|<!--[ \t]*)?@(?P<directive>[A-Za-z]+(?:[ \t:][^\n]*?)?)(?:[ \t]*-->)?[ \t]*$
    | <!--.*?--> | ^[ \t]*%[^\n]* | \\[$%]
    | ^[ \t]*```[ \t]*math[ \t]*\n(?P<fenced>.*?)\n[ \t]*```
    | ^[ \t]*```[ \t]*(?!text|latex|tex|txt|plain)[A-Za-z][^\n]*\n.*?\n[ \t]*```
    | \$\$(?P<dollars>{_INSIDE}+?)\$\$ | (?<!\\)\\\[(?P<brackets>{_INSIDE}+?)(?<!\\)\\\]
    | (?P<environment>\\begin\{{(?P<name>(?:{_DISPLAYS})\*?)\}}.*?\\end\{{(?P=name)\}})
    | (?P<unclosed>\$\$|(?<!\\)\\\[)[^\n]*
    | \$(?P<inline>[^$\n]+(?:\n[^$\n]+)?)\$ | \\\((?P<parentheses>{_INSIDE}+?)\\\) | (?<!`)`(?P<code>[^`\n]+)`
    """,
    re.DOTALL | re.MULTILINE | re.VERBOSE,
)
_RELATION = re.compile(r"[=≈≤≥]|\\(?:approx|leq?|geq?|equiv|simeq)(?![A-Za-z])")
_LEAD_IN = re.compile(r"""\s*(?:[*>•]\s+|[0-9]+[.)]\s+)?(?:[^\W\d_][^=:\\]*[^\W\d_]{2}[^=:\\]*:\s+)?""")
_LONE_SYMBOL = re.compile(r"\s*\\?[^\W\d]+(?:_\{?\w+\}?)?'*\s*=[^=]*")


class Piece(NamedTuple):
    kind: str  # "formula", "directive", "unclosed" or "skipped"
    text: str
    offset: int


class Document:
    def __init__(self, text: str, suffix: str = ".md") -> None:
        self.text, self._suffix = text, suffix.lower()
        self._line_starts = [0, *(found.end() for found in re.finditer("\n", text))]

    def place(self, offset: int) -> tuple[int, int]:
        """The line and the column, both from 1."""
        line = bisect.bisect_right(self._line_starts, offset)
        return line, offset - self._line_starts[line - 1] + 1

    def line(self, number: int) -> str:
        """Counted from 1."""
        start = self._line_starts[number - 1]
        return self.text[start : self._line_starts[number] - 1 if number < len(self._line_starts) else None]

    def pieces(self) -> list[Piece]:
        text = self.text
        if self._suffix == ".tex":
            text = re.sub(r"(?<!\\)%(?!%*[ \t]*@)[^\n]*", lambda comment: " " * len(comment[0]), text)
        found, rest, reached = [], [], 0
        for match in _PIECES.finditer(text):
            kind = "environment" if match["environment"] else match.lastgroup
            rest += [text[reached : match.start()], re.sub(r"[^\n]", "\0", match[0])]
            reached = match.end()
            if kind in ("directive", "unclosed"):
                found.append(Piece(kind, match[kind], match.start(kind)))
            elif kind in ("inline", "parentheses", "code"):
                found += self._in_line(match, kind)
            elif kind:
                found.append(Piece("formula", match[kind], match.start(kind)))
        if self._suffix != ".tex" or not found:
            found += self._bare_lines("".join(rest) + text[reached:])
        return sorted(found, key=lambda piece: piece.offset)

    def _in_line(self, match: re.Match[str], kind: str) -> Iterator[Piece]:
        """In a sentence, `x = 3` says what x is, and claims nothing."""
        if _RELATION.search(match[kind]) and not match[kind].startswith(("@", "--", "sphaerica ")):
            line = self.text[self._line_starts[self.place(match.start())[0] - 1] : match.start()]
            in_sentence = re.search(r"[^\W\d_]{2}[^:]*$", line) is not None
            aside = in_sentence and (
                _LONE_SYMBOL.fullmatch(match[kind])
                or "=" not in match[kind].replace("<=", "").replace(">=", "")
            )
            yield Piece("skipped" if aside else "formula", match[kind], match.start(kind))

    def _bare_lines(self, text: str) -> Iterator[Piece]:
        for start, line in zip(self._line_starts, text.split("\n"), strict=True):
            if (
                "\0" in line
                or not _RELATION.search(line)
                or re.match(r"\s*(#|=+\s*$|\||<[A-Za-z])", line)
                or "://" in line
            ):
                continue
            bullet = re.match(r"\s*[-+]\s+", line) if self._suffix in (".md", ".markdown") else None
            lead_in = _LEAD_IN.match(line, bullet.end() if bullet else 0)
            skip = lead_in.end() if lead_in else 0
            formula = re.split(r"\s#", line[skip:])[0]
            words = re.findall(
                r"(?<![\\\w])[^\W\d_]{2,}",
                re.sub(r"\\(?:text|operatorname|mathrm|begin|end)\{[^}]*\}", "", formula),
            )
            prose = [
                word
                for word in words
                if word not in FUNCTIONS and word not in GREEK and not re.search("sin|cos|tan|tg", word)
            ]
            in_a_row = any(
                f"{first} {second}" in formula and len(first + second) > 4
                for first, second in pairwise(prose)
            )
            sentence = in_a_row or (
                prose and len(prose[0]) > 2 and re.match(rf"{prose[0]},? +[\w\\(]", formula)
            )
            yield Piece("skipped" if sentence else "formula", formula, start + skip)

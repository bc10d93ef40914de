"""What the scanner of each format finds, and the signs of mathematics that they share."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from .sources import MARK, Sources
from .stream import closing
from .traced import Traced

Style = Literal["display", "inline", "typed", "code"]

RELATION = re.compile(
    r"[=≈≃≅≡≠≤≥⩽⩾≦≧≮≯<>]|\\(?:approx|n?[lg]e(?:qq?)?(?:slant)?|[lg]t|nless|ngtr|neq?"
    r"|equiv|simeq|cong|coloneqq?)(?![A-Za-z])"
)
_LAYOUTS = "equation|align|gather|multline|eqnarray|displaymath|flalign|alignat|aligned|array|cases"
# These lay out rows as those above do, after so many arguments of their own.
_OTHER_DISPLAYS = {
    "math": 0, "dmath": 0, "dseries": 0, "split": 0, "gathered": 0, "subeqnarray": 0, "empheq": 1,
    "IEEEeqnarray": 1, "xalignat": 1, "xxalignat": 1, "alignedat": 1,
}  # fmt: skip
ENVIRONMENT = (
    rf"(?P<environment>\\begin\{{(?P<name>(?:{_LAYOUTS}|{'|'.join(_OTHER_DISPLAYS)})\*?)\}}"
    r"(?P<rows>.{0,100000}?)\\end\{(?P=name)\})"
)
UNCLOSED_ENVIRONMENT = rf"\\begin\{{(?:{_LAYOUTS})\*?\}}"


class Found(NamedTuple):
    """A stretch of a text that is not prose.

    The kinds are "math", "directive", "comment", "heading", "code", "definitions", "include" and "refused".
    A "sentence" is a formula that was picked out of typed prose, and a "cell" one that was typed in a table.
    """

    kind: str
    start: int
    end: int
    content: Traced = Traced()
    style: Style = "display"
    labels: tuple[str, ...] = ()
    reason: str = ""
    level: int = 0


class Scanned(NamedTuple):
    text: Traced
    found: list[Found]


def group(text: Traced, match: re.Match[str], name: str | int) -> Traced:
    return text[match.start(name) : match.end(name)]


def environment(text: Traced, match: re.Match[str]) -> Found:
    name = match["name"].rstrip("*")
    if name not in _OTHER_DISPLAYS:
        return Found("math", *match.span(), group(text, match, "environment"))
    rows, labels = group(text, match, "rows"), []
    if rows.text.startswith("[") and (end := closing(rows.text, 0)):
        labels = re.findall(r"label\s*=\s*\{?([^{},\]]+)", rows.text[:end])
        rows = rows[end + 1 :]
    if _OTHER_DISPLAYS[name] and rows.text.lstrip().startswith("{"):
        rows = rows[(closing(rows.text, rows.text.index("{")) or 0) + 1 :]
    return Found("math", *match.span(), rows, "inline" if name == "math" else "display", tuple(labels))


def unclosed(text: Traced, match: re.Match[str]) -> Found:
    opener = group(text, match, "unclosed")
    return Found("refused", *match.span(), opener, reason=f"this {opener.text} is never closed")


def marked(text: Traced, sources: Sources, start: int = 0, end: int | None = None) -> Iterator[Found]:
    """What the marks in a stretch of the text stand for."""
    for mark in re.compile(MARK).finditer(text.text, start, len(text) if end is None else end):
        kind, content = sources.marks.get(text.starts[mark.start()], ("code", ""))
        if isinstance(content, str):
            yield Found(kind, *mark.span(), group(text, mark, 0).masked(" "), reason=content)
        else:
            yield Found(kind, *mark.span(), content)


def blanked(text: str, found: list[Found]) -> str:
    """The text with marks in place of all that was found. Its lines stay where they are."""
    parts, reached = [], 0
    for item in sorted(found, key=lambda item: item.start):
        start = max(reached, item.start)
        parts += [text[reached:start], re.sub(r"[^\n]", MARK, text[start : item.end])]
        reached = max(reached, item.end)
    return "".join(parts) + text[reached:]

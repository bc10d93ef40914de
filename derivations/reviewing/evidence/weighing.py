"""Whether a repair tells against a line, or is only the likeness that one true formula has to another.

Any equation may be a new condition. What accuses it is a coincidence: that it is one edit from a consequence
of its neighbours. The shorter the line, the farther those, and the freer the edit, the less that means.
"""

import re
from collections import Counter

from ...notation.letters import is_bold
from ...notation.syntax import Node
from ..ledger import Ledger
from ..reading.lines import Line
from ..reading.senses import UNWORKED
from ..steps.rates import stem
from .repairs import Mended

_NEAR = 6
_FAR = 24
_SHORT = 7  # nodes
_LONG = 15
_OPERATORS = ("D", "delta", "d")
_POINTS = re.compile(r"(?<![_{A-Za-z])[A-Z]{2,}|(?<=[^_]\{)[A-Z]{2,}")  # AB and ABC name lines and figures
_CROSSED = re.compile(r"\\times\s*\(?[a-zA-Z]")
_PRODUCTS = {"GM", "RT", "PV", "RC", "LC", "IR"}
_OF_LETTERS = ("letter", "renamed", "swapped", "extra", "missing")


def excuse(line: Line, mended: Mended, ledger: Ledger) -> str | None:
    """Why the line may well be right as it stands, if it may."""
    assert line.link and mended.line.link
    kind, sources = mended.repair.kind, [ledger.lines[k] for k in mended.finding.sources]
    is_link = line.previous is not None
    size = line.size - 3 * (kind in _OF_LETTERS)
    if mended.witness is None and size < (_LONG - 4 if sources else _LONG):
        return "it has no real value"
    if any(x.is_case or may_be_misread(x) for x in sources):
        return "it may belong to another case"
    if sources and any(map(_is_complex, (line, *sources))):
        return "its letters may be complex"
    if kind in _OF_LETTERS and any(" is put for " in x for x in mended.finding.conditions):
        return "letters were put for others already"
    if (line.is_inexact or line.is_neglecting) and kind not in ("sign", "factor", "power", "swapped"):
        return "an approximation may drop a letter, or put one for another"
    gone = set(line.link.symbols()) - set(mended.line.link.symbols())
    if any(is_in_use(name, line, ledger) and _is_new(name, line, ledger) for name in gone):
        return "it brings in a letter"
    if any(name in line.subjects or (kind == "renamed" and _is_new(name, line, ledger)) for name in gone):
        return "it is about another quantity"
    if (
        any(ledger.is_spoilt(x.index) for x in sources)
        and size < _SHORT + 3
        and not (is_link or line.is_concluded)
    ):
        return "what it would follow from is in doubt itself"
    if not sources:
        is_restated = set(line.link.left.symbols()) == set(line.link.right.symbols())
        return None if size >= (_SHORT if is_restated or is_link else _LONG) else "it is short"
    distance = min(abs(line.index - x.index) for x in sources)
    is_cited = any(x.index in line.cites for x in sources)
    if not is_link and not is_cited:
        # The rows of one display are most often the steps of one calculation.
        is_concluded = line.is_concluded or any(x.piece is line.piece for x in sources)
        if kind in _OF_LETTERS and not line.is_concluded and (kind == "renamed" or line.size < _LONG - 3):
            return "it may be the same law for other quantities"
        if any(_is_alike(mended.line, x) for x in sources) and (size < 2 * _LONG or distance < _NEAR):
            return "it may be the twin of another line"
        is_plain = kind not in _OF_LETTERS and size >= _LONG - 4 and distance <= 2
        if line.is_supposed and not (line.is_concluded or is_plain) and (size < _LONG or line.subjects):
            return "it is supposed"
        support = is_concluded + (distance <= 2) + (min(len(sources), 3) - 1) * (distance <= 3)
        if size + 2 * support <= _SHORT + 2 * (not is_concluded) + 2 * (distance > 3):
            return "it is short"
    if not is_cited and distance > (_FAR if size >= _LONG - 3 * is_link else _NEAR + 3 * is_link):
        return "what it would follow from is far away"
    return None


def may_be_misread(line: Line) -> bool:
    """Whether it has a notation that we read as plain algebra, and that its author may not have meant so."""
    if not line.link or not line.forms:
        return False
    nodes, text = list(line.link.walk()), " ".join(side.text for side in line.sides)
    points = set(_POINTS.findall(re.sub(r"\\[A-Za-z]+", " ", text))) - _PRODUCTS
    quotients = (node.parts for node in nodes if node.kind == "quotient")
    turning = {name for node in nodes if node.text in ("sin", "cos") for name in node.symbols()}
    return (
        len("".join(points)) > 2
        or any(name.startswith(UNWORKED) for name in line.letters)
        or any(_operator(above) == _operator(below) in _OPERATORS for above, below in quotients)
        or (Node("constant", "pi") in nodes and not turning.isdisjoint("mn"))  # they may be whole numbers
        or (bool(_CROSSED.search(text)) and "\\cdot" in text and not any(map(is_bold, line.link.symbols())))
    )


def _operator(node: Node) -> str:
    """The letter that leads a product, as the D of Dr/Dt does."""
    while node.kind in ("product", "power"):
        node = node.parts[0]
    return node.text


def _is_complex(line: Line) -> bool:
    return line.link is not None and Node("constant", "i") in line.link.walk()


def _is_new(name: str, line: Line, ledger: Ledger) -> bool:
    return not ledger.neighbours.uses(name, line.index - 2 * _FAR, line.index)


def is_in_use(name: str, line: Line, ledger: Ledger) -> bool:
    """Whether a letter is the line's subject, or a later line or the words around it have it too."""
    later = ledger.neighbours.uses(name, line.index + 1, line.index + _FAR)
    words = f"{line.words[-300:]} {line.piece.after[:300]}"
    mentioned = re.search(
        rf"(?<![^\W\d_]){re.escape(stem(name))}(?![^\W\d_])",
        " ".join(re.findall(r"\$[^$]*\$|`[^`]*`", words)),
    )
    return bool(later or mentioned or name in line.subjects)


def _is_alike(line: Line, other: Line) -> bool:
    """Whether two lines are made of the same signs."""
    assert line.link
    if other.link is None:
        return False
    ours = _signs(line.link.left, line.link.right)
    return any(ours == _signs(left, other.link.right) for left in (other.link.left, other.head) if left)


def _signs(*sides: Node) -> Counter[str]:
    return Counter(
        node.text for side in sides for node in side.walk() if node.text not in ("", "+", "·", "×")
    )


def excuse_for_conflict(line: Line, sources: tuple[int, ...], ledger: Ledger) -> str | None:
    """With no repair to show, a line is accused only if it is plainly offered as a consequence."""
    others = [ledger.lines[k] for k in sources]
    if line.size < _LONG or line.is_supposed or any(map(_is_complex, (line, *others))):
        return "it is short, or supposed"
    if line.previous is None and not (line.is_concluded and others):
        return "it is not offered as a consequence"
    if others and (line.index - max(sources) > 2 or line.index - min(sources) > _FAR):
        return "what it would follow from is far away"
    if any(
        x.is_case or may_be_misread(x) or x.is_chain_inexact or x.piece.section != line.piece.section
        for x in others
    ):
        return "it may belong to another case"
    return None

"""The dots and the O(x³) that end a series, and what they say of how closely the sides agree."""

import re
from typing import NamedTuple

import sympy
from sympy import Expr
from sympy.core.function import AppliedUndef

from ..notation.errors import Unreadable
from ..notation.parsing import Link
from ..notation.syntax import Node, product
from ..notation.tokens import tokenize

_ORDERS = ("O", "o", "\\mathcal{O}")
_LETTER = r"\$?(\\?\w+(?:_\{?\w+\}?)?)\$?"
_LARGE = (
    rf"\blarge\s+(?:(?:and\s+)?positive\s+)?(?:values\s+of\s+)?{_LETTER}",
    rf"{_LETTER}\s*(?:\\to|\\rightarrow|→|->)\s*\+?\s*(?:\\infty|∞)",
    rf"{_LETTER}\s*(?:(?:\\gg|≫)\s*1\b|\s(?:is\s+)?large\b)",
)
_SMALL = (
    rf"\bsmall\s+(?:values\s+of\s+)?{_LETTER}",
    rf"{_LETTER}\s*(?:\\to|\\rightarrow|→|->)\s*0(?![.\d])",
    rf"{_LETTER}\|?\s*(?:(?:\\ll|≪)\s*1\b|\s(?:is\s+)?small\b)",
)


class Precision(NamedTuple):
    """How closely the sides are said to agree. By default, exactly."""

    small: tuple[str, ...] = ()
    order: int | None = None
    rounded: bool = False
    in_the_mean: bool = False
    large: str = ""  # the letter that tends to infinity
    last_place: Expr | None = None  # of a rounded number


def with_words(precision: Precision, words: str, letters: list[str]) -> Precision:
    """With what words such as "for large x" or "x ≪ 1" say of one of these letters."""
    plain = re.sub(r"\\(?:text\w*|mbox|quad|qquad)\b|\\[,; ]|(?<!_)\{|\}(?=\s|\w|$)", " ", words)
    for patterns in (_LARGE, _SMALL):
        for match in (match for pattern in patterns for match in re.finditer(pattern, plain)):
            try:
                name = "".join(token.value for token in tokenize(match[1]))
            except Unreadable:
                continue
            if name in letters and patterns is _LARGE:
                return precision._replace(large=name)
            if name in letters and not precision.small:
                return precision._replace(small=(name,))
    return precision


def without_remainders(link: Link, precision: Precision) -> tuple[Node, Node, Precision, bool]:
    """The two sides, how closely they are said to agree, and whether the link is written as inexact.

    A remainder stays in its side, as a function named O or o, unless an order is given.
    """
    tails: list[Node] = []
    left, right = (_truncated(side, tails, precision.order is not None) for side in (link.left, link.right))
    inexact = link.relation == "≈" or bool(tails) or any(map(_is_order, link.walk()))
    if inexact and precision.order is None:
        precision = with_words(precision, " ".join([*link.given, *link.unread]), link.symbols())
    return left, right, precision, inexact


def _is_order(node: Node) -> bool:
    return node.kind == "application" and node.text in _ORDERS and len(node.parts) == 1


def _truncated(node: Node, tails: list[Node], orders: bool) -> Node:
    """Less the dots that end its sums, and with `orders` the O(x³) too."""
    parts = list(node.parts)
    while node.kind in ("sum", "product") and len(parts) > 1:
        last = parts[-1].parts[0] if parts[-1].kind == "signed" else parts[-1]
        if not (last.kind == "dots" or (orders and _is_order(last))):
            break
        tails.append(parts.pop())
    parts = [_truncated(part, tails, orders) for part in parts]
    return (
        product(parts)
        if node.kind in ("sum", "product") and len(parts) == 1
        else node._replace(parts=tuple(parts))
    )


def taken_out(lhs: Expr, rhs: Expr) -> tuple[Expr, Expr, list[tuple[Expr, bool]]]:
    """The sides without their remainders, and the size of each, with whether it is a little o."""
    calls = [x for side in (lhs, rhs) for x in side.atoms(AppliedUndef) if x.func.__name__ in _ORDERS]
    names = {call: sympy.Dummy(real=True) for call in sorted(calls, key=sympy.default_sort_key)}
    sizes = []
    for side in (lhs.xreplace(names), rhs.xreplace(names)):
        for call, name in names.items():
            if (factor := side.diff(name)).has(*names.values(), sympy.Derivative, sympy.Integral, sympy.Sum):
                raise Unreadable(
                    "a remainder can be added and multiplied, and nothing else can be done to it"
                )
            if factor != 0:
                sizes.append((factor * call.args[0], call.func.__name__ == "o"))
    nothing = dict.fromkeys(names, sympy.S.Zero)
    return lhs.xreplace(nothing), rhs.xreplace(nothing), sizes

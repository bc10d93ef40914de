"""What a link claims: an equation, an inequality, a series to some order, or a rounded number."""

from collections.abc import Callable
from typing import NamedTuple

import sympy
from sympy import Expr
from sympy.core.relational import Relational

from ..language.claims import equal
from ..notation.columns import Mean
from ..notation.errors import Unreadable
from ..notation.meaning import Meaning
from ..notation.parsing import Link
from ..notation.syntax import Node, product
from . import imaginary


class Precision(NamedTuple):
    """How closely the sides are said to agree. By default, exactly."""

    small: tuple[str, ...] = ()
    order: int | None = None
    rounded: bool = False
    in_the_mean: bool = False


class Stated(NamedTuple):
    claims: list[Relational]
    inexact: bool  # written with ≈ or with dots
    precision: Precision
    notes: list[str]


def stated(link: Link, meaning: Callable[[int], Meaning], precision: Precision) -> Stated:
    """`meaning` takes the value of ±."""
    if link.relation == "≠":
        raise Unreadable("≠ is not decided; check the equation, and see whether it is refuted", link.offset)
    tails: list[Node] = []
    left, right = _truncated(link.left, tails), _truncated(link.right, tails)
    for tail in tails:
        if tail.kind == "application" and precision.order is None:
            precision = _precision_of(tail)

    notes: list[str] = []
    doubled = [
        any(node.kind == "signed" and node.text in "±∓" for node in side.walk()) for side in (left, right)
    ]
    pairs = [
        pair for sign in ((1, -1) if any(doubled) else (1,)) for pair in _pairs(left, right, meaning(sign))
    ]
    if any(doubled) and not all(doubled) and link.relation in "=≈":
        notes.append("± on one side is read as: it holds with one of the two signs")
        pairs = [(sympy.Mul(*(x - y for x, y in pairs)), sympy.S.Zero)]
    if variables := {
        x.limits[0][0]
        for pair in pairs
        for side in pair
        for x in side.atoms(sympy.Integral)
        if len(x.limits[0]) == 1
    }:
        notes.append("with an indefinite integral, the derivatives of the two sides are compared")
        variable = min(variables, key=str)
        pairs = [(_differentiated(x, variable), _differentiated(y, variable)) for x, y in pairs]
    if any(node == Node("constant", "i") for side in (left, right) for node in side.walk()):
        pairs = [part for x, y in pairs for part in zip(imaginary.parts(x), imaginary.parts(y), strict=True)]

    if precision.in_the_mean:
        pairs = [(Mean(sympy.expand(x)), Mean(sympy.expand(y))) for x, y in pairs]
        notes.append("the mean values of the two sides are compared")

    relation = {"<": sympy.Le, ">": sympy.Ge}.get(link.relation[0])
    claims = [relation(x, y, evaluate=False) if relation else equal(x, y) for x, y in pairs]
    return Stated(claims, link.relation == "≈" or bool(tails), precision, notes)


def _pairs(left: Node, right: Node, meaning: Meaning) -> list[tuple[Expr, Expr]]:
    if left.kind == right.kind == "ratio" and len(left.parts) == len(right.parts):
        (a, *above), (b, *below) = ([meaning.of(part) for part in side.parts] for side in (left, right))
        return [(a / x, b / y) for x, y in zip(above, below, strict=True)]
    return [(meaning.of(left), meaning.of(right))]


def _is_tail(node: Node) -> bool:
    node = node.parts[0] if node.kind == "signed" else node
    return node.kind == "dots" or (node.kind == "application" and node.text in ("O", "\\mathcal{O}"))


def _truncated(node: Node, tails: list[Node]) -> Node:
    """Less the dots and the O(x³) that end its sums."""
    parts = list(node.parts)
    while node.kind in ("sum", "product") and len(parts) > 1 and _is_tail(parts[-1]):
        tail = parts.pop()
        tails.append(tail.parts[0] if tail.kind == "signed" else tail)
    parts = [_truncated(part, tails) for part in parts]
    return (
        product(parts)
        if node.kind in ("sum", "product") and len(parts) == 1
        else node._replace(parts=tuple(parts))
    )


def _precision_of(remainder: Node) -> Precision:
    size = remainder.parts[0]
    base, power = size.parts if size.kind == "power" else (size, Node("number", "1"))
    if base.kind != "symbol" or not power.text.isdigit() or int(power.text) < 1:
        raise Unreadable("a remainder is written O(x^3), with a whole power of one symbol")
    return Precision((base.text,), int(power.text) - 1)


def _differentiated(side: Expr, variable: sympy.Symbol) -> Expr:
    terms = []
    for term in sympy.Add.make_args(side):
        factor, rest = term.as_independent(variable, as_Add=False)
        whole = isinstance(rest, sympy.Integral) and rest.limits == ((variable,),)
        terms.append(factor * rest.function if whole else sympy.Derivative(term, variable))
    return sympy.Add(*terms)

"""What a link claims: an equation, an inequality, a series to some order, or a rounded number."""

from collections.abc import Callable
from typing import NamedTuple

import sympy
from sympy import Expr
from sympy.core.relational import Relational

from ..language.claims import equal
from ..notation import imaginary
from ..notation.columns import Mean
from ..notation.errors import Unreadable
from ..notation.meaning import Meaning
from ..notation.parsing import Link
from ..notation.syntax import Node
from .remainders import Precision, without_remainders

__all__ = ["Precision", "Stated", "stated"]


class Stated(NamedTuple):
    claims: list[Relational]
    inexact: bool  # written with ≈ or with dots
    precision: Precision
    notes: list[str]


def stated(link: Link, meaning: Callable[[int], Meaning], precision: Precision) -> Stated:
    """`meaning` takes the value of ±."""
    if link.relation in "∝∼≪≫→←∈":
        raise Unreadable(f"{link.relation} is not decided", link.offset)
    left, right, precision, inexact = without_remainders(link, precision)

    notes: list[str] = []
    doubled = [has_two_signs(side) for side in (left, right)]
    signs = (1, -1) if any(doubled) else (1,)
    pairs = [pair for sign in signs for pair in _pairs(left, right, meaning(sign))]
    if any(doubled) and not all(doubled) and link.relation in "=≈":
        signed, other = (left, right) if doubled[0] else (right, left)
        if _is_led_by_two_signs(signed) or other.kind == "symbol":
            notes.append("± is read as: it holds with one of the two signs")
            pairs = [(sympy.Mul(*(x - y for x, y in pairs)), sympy.S.Zero)]
        else:
            notes.append("± is read as: it holds with each of the two signs")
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
        pairs = [pair for pair in pairs if pair != (0, 0)] or pairs[:1]
        if link.relation not in "=≈" and len(pairs) > len(signs):
            raise Unreadable(f"{link.relation} is not read between complex numbers", link.offset)

    if precision.in_the_mean:
        pairs = [(Mean(sympy.expand(x)), Mean(sympy.expand(y))) for x, y in pairs]
        notes.append("the mean values of the two sides are compared")

    relation = {"<": sympy.Le, ">": sympy.Ge, "≠": sympy.Ne}.get(link.relation[0])
    claims = [relation(x, y, evaluate=False) if relation else equal(x, y) for x, y in pairs]
    return Stated(claims, inexact, precision, notes)


def has_two_signs(node: Node) -> bool:
    return any(part.kind == "signed" and part.text in "±∓" for part in node.walk())


def _is_led_by_two_signs(side: Node) -> bool:
    while side.kind in ("product", "quotient"):
        side = side.parts[0]
    return side.kind == "signed" and side.text in "±∓"


def _pairs(left: Node, right: Node, meaning: Meaning) -> list[tuple[Expr, Expr]]:
    if left.kind == right.kind == "ratio" and len(left.parts) == len(right.parts):
        (a, *above), (b, *below) = ([meaning.of(part) for part in side.parts] for side in (left, right))
        return [(a / x, b / y) for x, y in zip(above, below, strict=True)]
    return [(meaning.of(left), meaning.of(right))]


def _differentiated(side: Expr, variable: sympy.Symbol) -> Expr:
    terms = []
    for term in sympy.Add.make_args(side):
        factor, rest = term.as_independent(variable, as_Add=False)
        whole = isinstance(rest, sympy.Integral) and rest.limits == ((variable,),)
        terms.append(factor * rest.function if whole else sympy.Derivative(term, variable))
    return sympy.Add(*terms)

"""From a link to the scalar equations that it stands for."""

import re
from collections.abc import Iterator

import sympy
from sympy import Expr, Symbol
from sympy.core.function import AppliedUndef

from ...checking.remainders import Precision, without_remainders
from ...language.functions import d
from ...notation.meaning import Meaning
from ...notation.parsing import Link
from ...notation.syntax import Node
from ..numeric.equations import Pair
from .lines import Form
from .senses import Scalars, Senses

EQUALITIES = ("=", "≈")


def letter(name: str) -> Symbol:
    return Symbol(name, real=True)


def scalars_of(link: Link, senses: Senses) -> Scalars:
    """A link for each component, less the dots that end a series."""
    left, right, *_ = without_remainders(link, Precision(order=0))
    return senses.scalars(link._replace(left=left, right=right))


def value_of(node: Node) -> Expr:
    """Of a node of a scalar link, with the upper sign for ±."""
    return _plain(Meaning(letter).of(node))


def is_inexact(link: Link) -> bool:
    return without_remainders(link, Precision(order=0))[3]


def forms_of(link: Link, senses: Senses) -> tuple[Form, ...]:
    links, lengths, shaped, _ = scalars_of(link, senses)
    doubled = any(x.kind == "signed" and x.text in "±∓" for x in (*link.left.walk(), *link.right.walk()))
    found: list[Form] = []
    for sign, condition in (
        ((1, "the upper sign is taken"), (-1, "the lower sign is taken")) if doubled else ((1, ""),)
    ):
        meaning = Meaning(letter, sign=sign)
        pairs = [(_plain(x), _plain(y)) for one in links for x, y in _pairs(one.left, one.right, meaning)]
        found += _integral_forms(
            tuple(pair for pair in pairs if pair != (0, 0)) or tuple(pairs[:1]), condition
        )
    bridges = tuple(
        Form(((letter(name), value_of(length)),), f"{name} is the length of the vector of that name")
        for name, length in lengths.items()
    )
    return tuple(Form(x.pairs, x.condition or shaped, bridges) for x in found)


def _pairs(left: Node, right: Node, meaning: Meaning) -> list[Pair]:
    if left.kind == right.kind == "ratio" and len(left.parts) == len(right.parts):
        (a, *above), (b, *below) = ([meaning.of(part) for part in side.parts] for side in (left, right))
        return [(a / x, b / y) for x, y in zip(above, below, strict=True)]
    return [(meaning.of(left), meaning.of(right))]


def _plain(side: Expr) -> Expr:
    return side.replace(lambda x: isinstance(x, sympy.Sum), _linear) if side.has(sympy.Sum) else side


def _linear(total: Expr) -> Expr:
    """A sum over data, as sums of single products of the data, so that its algebra is that of letters."""
    if len(total.limits) != 1:
        return total
    index, low, high = total.limits[0]
    indexed = re.compile(rf"_.*{re.escape(index.name)}")
    data = {x for x in total.function.free_symbols if indexed.search(x.name)}
    data |= total.function.atoms(sympy.Indexed, AppliedUndef)
    if not data or high.is_infinite:
        return total
    parts = (
        term.as_independent(index, *data, as_Add=False)
        for term in sympy.Add.make_args(total.function.expand())
    )

    def summed(term: Expr) -> Expr:
        if term == 1:
            return high - low + 1
        if term.free_symbols - data - {index}:
            return sympy.Sum(term, total.limits[0])
        plain = str(term).replace(f"({index})", f"_{index}").replace("**", "^")
        return letter(f"Σ[{plain}; {low}..{high}]".replace("(", "[").replace(")", "]"))

    return sympy.Add(*(x * summed(y) for x, y in parts))


def _integral_forms(pairs: tuple[Pair, ...], condition: str) -> Iterator[Form]:
    """An indefinite integral names a derivative. Two definite ones are equal if their integrands are."""
    limits = {x.limits for pair in pairs for side in pair for x in side.atoms(sympy.Integral)}
    variables = {one[0][0] for one in limits if len(one) == 1 == len(one[0])}
    if variables and len(variables) == len(limits):
        by = next(iter(variables)) if len(variables) == 1 else None
        rates = tuple((_differentiated(x, by), _differentiated(y, by)) for x, y in pairs)
        if not any(side.has(sympy.Integral) for pair in rates for side in pair):
            yield Form(rates, condition or "the constants of integration are suitably chosen")
            return
    yield Form(pairs, condition)
    if len(limits) == 1 == len(pairs):
        left, right = map(_integrand, pairs[0])
        if left is not None and right is not None:
            yield Form(((left, right),), condition)


def _split(term: Expr) -> tuple[Expr, Expr] | None:
    """A factor, and the one integral that it multiplies."""
    integrals = [x for x in sympy.Mul.make_args(term) if isinstance(x, sympy.Integral)]
    if len(integrals) != 1 or (factor := term / integrals[0]).has(sympy.Integral, *integrals[0].variables):
        return None
    return factor, integrals[0]


def _integrand(side: Expr) -> Expr | None:
    terms = [_split(term) for term in sympy.Add.make_args(side)]
    return sympy.Add(*(term[0] * term[1].function for term in terms if term)) if all(terms) else None


def _differentiated(side: Expr, by: Symbol | None) -> Expr:
    terms = []
    for term in sympy.Add.make_args(side):
        if parts := _split(term):
            terms.append(parts[0] * parts[1].function * (1 if by else d(parts[1].variables[0])))
        elif term.free_symbols:
            terms.append(sympy.Derivative(term, by) if by else d(term))
    return sympy.Add(*terms)

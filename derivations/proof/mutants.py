"""Claims that differ from a given one by a single edit."""

import random
from collections.abc import Iterator, Sequence

import sympy
from sympy import Expr, Symbol

from ..language.claims import Claim, with_sides
from ..language.functions import Root

_LOOKALIKES: dict[type, tuple[type, ...]] = {
    sympy.sin: (sympy.cos, sympy.tan),
    sympy.cos: (sympy.sin,),
    sympy.tan: (sympy.cot, sympy.sin),
    sympy.cot: (sympy.tan,),
    sympy.sinh: (sympy.cosh, sympy.sin),
    sympy.cosh: (sympy.sinh, sympy.cos),
    sympy.tanh: (sympy.tan,),
    sympy.asin: (sympy.acos,),
    sympy.acos: (sympy.asin,),
    sympy.atan: (sympy.asin,),
    sympy.Max: (sympy.Min,),
    sympy.Min: (sympy.Max,),
}


def mutants(claim: Claim, symbols: Sequence[Symbol]) -> Iterator[tuple[str, Claim]]:
    """Each mutant with the kind of its edit: a sign, a factor, a function, an exponent or a symbol."""
    for kind, lhs in _edits(claim.lhs, symbols, whole=True):
        yield kind, with_sides(claim, lhs, claim.rhs)
    for kind, rhs in _edits(claim.rhs, symbols, whole=True):
        yield kind, with_sides(claim, claim.lhs, rhs)


def random_mutant(claim: Claim, symbols: Sequence[Symbol], chance: random.Random) -> Claim:
    """One mutant, by a random walk into a side. A kernel's expression has far too many to list."""

    def edited(expression: Expr) -> Expr:
        inner, own = _editable(expression), list(_own_edits(expression, symbols, whole=True))
        if not inner or chance.random() < 0.2:
            return chance.choice(own)[1] if own else expression + 1
        index = chance.choice(inner)
        return _with_part(expression, index, edited(expression.args[index]))

    sides = [claim.lhs, claim.rhs]
    side = chance.randrange(2)
    sides[side] = edited(sides[side])
    return with_sides(claim, *sides)


def _edits(expression: Expr, symbols: Sequence[Symbol], *, whole: bool) -> Iterator[tuple[str, Expr]]:
    yield from _own_edits(expression, symbols, whole=whole)
    for index in _editable(expression):
        for kind, edited in _edits(expression.args[index], symbols, whole=not expression.is_Mul):
            yield kind, _with_part(expression, index, edited)


def _own_edits(expression: Expr, symbols: Sequence[Symbol], *, whole: bool) -> Iterator[tuple[str, Expr]]:
    """`whole` is false for a factor of a product, whose sign and size are edited with the product."""
    if whole and expression != 0:
        yield from (("sign", -expression), ("factor", 2 * expression), ("factor", expression / 2))
    if expression.is_Symbol:
        yield from (("symbol", symbol) for symbol in symbols if symbol != expression)
    yield from (("function", other(*expression.args)) for other in _LOOKALIKES.get(type(expression), ()))
    if expression.is_Pow:
        yield from (("exponent", expression.base ** (expression.exp + step)) for step in (1, -1))


def _with_part(expression: Expr, index: int, part: Expr) -> Expr:
    return expression.func(*expression.args[:index], part, *expression.args[index + 1 :])


def _editable(expression: Expr) -> Sequence[int]:
    """Which arguments are quantities, and not exponents, bound variables or conditions."""
    if isinstance(expression, Root):
        return [1]
    if expression.is_Pow or isinstance(expression, sympy.Derivative | sympy.Integral | sympy.Sum):
        return [0]
    return [index for index, argument in enumerate(expression.args) if isinstance(argument, Expr)]

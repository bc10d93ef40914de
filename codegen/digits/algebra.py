"""Arranging a formula as a rational function of its other parts, with the identities that this needs."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import sympy
from sympy import Expr, Symbol

from ...derivations.language.claims import equal
from ...derivations.language.walking import parts_of
from ...derivations.proof import prove

_MOST_TERMS, _MOST_FACTORED_TERMS, _SECONDS = 80, 24, 2.0


class Identity(NamedTuple):
    """In plain letters, which stand for any real numbers."""

    left: Expr
    right: Expr


class Arranged(NamedTuple):
    form: Expr
    needs: tuple[Identity, ...] = ()  # these make it equal to what it was arranged from

    def then(self, arrange: Callable[[Expr], "Arranged"]) -> "Arranged":
        after = arrange(self.form)
        return Arranged(after.form, self.needs + after.needs)


@lru_cache(maxsize=1024)
def is_proved(identity: Identity) -> bool:
    return identity.left == identity.right or prove(equal(*identity), seconds=_SECONDS).proved


class Letters:
    """Puts a letter for each part that is no sum, product or whole power."""

    def __init__(self, *, fractions: bool) -> None:
        """Without `fractions`, the reciprocal of a sum is such a part too."""
        self._fractions = fractions
        self.parts: dict[Expr, Symbol] = {}

    def hide(self, part: Expr) -> Expr:
        if part.is_Rational:
            return part
        if part.is_Add or part.is_Mul:
            return part.func(*map(self.hide, part.args))
        if part.is_Pow and part.exp.is_Integer and (part.exp > 0 or self._fractions or not part.base.is_Add):
            return self.hide(part.base) ** part.exp
        if part.is_Pow and part.exp.is_Rational and part.exp < 0 and self._fractions:
            return 1 / self.hide(part.base**-part.exp)
        return self.parts.setdefault(part, Symbol(f"c{len(self.parts)}", real=True))

    def show(self, expression: Expr) -> Expr:
        return expression.xreplace({letter: part for part, letter in self.parts.items()})


def carriers_of(expression: Expr) -> list[Expr]:
    """The functions and roots of which an expression is a rational function."""
    letters = Letters(fractions=True)
    letters.hide(expression)
    return [part for part in letters.parts if part.args]


def _term_count(polynomial: Expr) -> float:
    """An upper bound, before anything is multiplied out."""
    if polynomial.is_Add or polynomial.is_Mul:
        counts = list(map(_term_count, polynomial.args))
        return sum(counts) if polynomial.is_Add else math.prod(counts)
    if polynomial.is_Pow and polynomial.exp > 0 and (count := _term_count(polynomial.base)) > 1:
        small = count <= _MOST_TERMS and polynomial.exp <= _MOST_TERMS
        return math.comb(int(count + polynomial.exp - 1), int(polynomial.exp)) if small else math.inf
    return 1


@lru_cache(maxsize=1024)
def multiplied_out(expression: Expr) -> Arranged:
    """Twice, since the square of a root is a sum again."""
    return _expanded(expression).then(_expanded)


def _expanded(expression: Expr) -> Arranged:
    letters = Letters(fractions=False)
    if _term_count(hidden := letters.hide(expression)) > _MOST_TERMS or not _has_brackets(hidden):
        return Arranged(expression)
    opened = sympy.expand(hidden, power_base=False, power_exp=False, log=False)
    return Arranged(letters.show(opened), (Identity(hidden, opened),))


def _has_brackets(expression: Expr) -> bool:
    return any(part.is_Add and part is not expression for part in parts_of(expression))


@lru_cache(maxsize=1024)
def over_one_denominator(expression: Expr) -> Arranged:
    letters = Letters(fractions=True)
    hidden = letters.hide(expression)
    top, bottom = sympy.fraction(sympy.together(hidden))
    if bottom.is_Number:
        return multiplied_out(expression)
    numerator = multiplied_out(letters.show(top))
    return Arranged(numerator.form / letters.show(bottom), (Identity(hidden, top / bottom), *numerator.needs))


@lru_cache(maxsize=1024)
def factored(expression: Expr) -> Arranged:
    letters = Letters(fractions=False)
    hidden = letters.hide(expression)
    degree = max((abs(part.exp) for part in parts_of(hidden) if part.is_Pow), default=1)
    if _term_count(hidden) > _MOST_FACTORED_TERMS or len(letters.parts) > 8 or degree > _MOST_FACTORED_TERMS:
        return Arranged(expression)
    product = sympy.factor(hidden)
    return Arranged(letters.show(product), (Identity(hidden, product),))


def is_the_same(first: Expr, second: Expr) -> Identity:
    letters = Letters(fractions=True)
    return Identity(letters.hide(first), letters.hide(second))

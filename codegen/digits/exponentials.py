"""Taking the largest exponential out of each sum, where the parts overflow and the whole does not."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import sympy
from sympy import Expr, exp

from ...derivations.language.functions import grouped
from ...derivations.language.walking import parts_of
from . import algebra, lemmas
from .algebra import Identity
from .lemmas import Lemma, u, v
from .moves import Move, instance, instances_for, put_in

_LARGE = 30


class _Scaling:
    """Writes a formula as exp(M) times a rest of moderate size, for the points that are like one point."""

    def __init__(self, value_of: Callable[[Expr], float]) -> None:
        self._value_of = value_of
        self.near: dict[Expr, None] = {}
        self.conditions: dict[Expr, None] = {}
        self.lemmas: list[Lemma] = [lemmas.SCALED]
        self.identities: list[Identity] = []
        self.vouches: list[Expr] = []

    def split(self, part: Expr) -> tuple[Expr, Expr]:
        zero = sympy.S.Zero
        if not _may_overflow(part):
            return zero, part
        if isinstance(part, exp):
            return part.args[0], sympy.S.One
        if _is_exponential(part):
            self.lemmas.append(lemmas.POWER)
            return part.exp * grouped(sympy.log(part.base)), sympy.S.One
        if part.is_Add:
            return self._sum(part)
        if part.is_Mul:
            exponents, rests = zip(*map(self.split, part.args), strict=True)
            return self.plain(sympy.Add(*exponents)), sympy.Mul(*rests)
        if part.is_Pow and (2 * part.exp).is_Integer:
            exponent, rest = self.split(part.base)
            if not part.exp.is_Integer:
                self._use(lemmas.ROOT_OF_SCALED, part.base, rest)
            return exponent * part.exp, rest**part.exp
        if isinstance(part, sympy.log) and len(part.args) == 1:
            exponent, rest = self.split(part.args[0])
            self._use(lemmas.LOGARITHM_OF_SCALED, part.args[0], rest)
            return zero, exponent + sympy.log(rest)
        for one in instances_for(part, lemmas.AS_EXPONENTIALS):
            self.lemmas.append(one.lemma)
            self.near |= dict.fromkeys(one.near)
            return self.split(put_in(part, [one]))
        return zero, part

    def _use(self, lemma: Lemma, whole: Expr, rest: Expr) -> None:
        self.vouches.append(whole)
        self.lemmas.append(lemma)
        self.conditions |= dict.fromkeys(instance(lemma, {u: rest, v: sympy.S.Zero}).conditions)

    def plain(self, exponent: Expr) -> Expr:
        """Multiplied out, so that large exponents cancel exactly."""
        arranged = algebra.multiplied_out(exponent)
        self.identities += arranged.needs
        return min(arranged.form, exponent, key=sympy.count_ops)

    def _sum(self, total: Expr) -> tuple[Expr, Expr]:
        terms = [self.split(term) for term in total.args]
        largest = max((exponent for exponent, _ in terms), key=self._value_of)
        if abs(self._value_of(largest)) < _LARGE:
            largest = sympy.S.Zero
        gaps = [self.plain(exponent - largest) for exponent, _ in terms]
        for gap in (gap for gap in gaps if not gap.is_number):
            self.near[-gap - 2 if largest != 0 and self._value_of(gap) < -2 else 10 * _LARGE - gap] = None
        return largest, sympy.Add(*(exp(gap) * rest for gap, (_, rest) in zip(gaps, terms, strict=True)))


def _is_exponential(part: Expr) -> bool:
    return bool(part.is_Pow and part.base.is_Rational and part.base > 0 and not part.exp.is_number)


def _may_overflow(formula: Expr) -> bool:
    return any(isinstance(x, exp | sympy.sinh | sympy.cosh) or _is_exponential(x) for x in parts_of(formula))


def scaled(part: Expr, value_of: Callable[[Expr], float]) -> Iterator[Move]:
    """`value_of` gives values at a point where the part overflows."""
    if part.is_Add or not _may_overflow(part):
        return
    scaling = _Scaling(value_of)
    exponent, rest = scaling.split(part)
    move = Move(
        "the largest exponential taken out",
        exp(exponent) * rest,
        conditions=(*scaling.near, *scaling.conditions),
        lemmas=tuple(scaling.lemmas),
        identities=tuple(scaling.identities),
        vouches=tuple(scaling.vouches),
    )
    yield move
    if exponent != 0 and rest != 1:  # the exponential may overflow a little before the product does
        yield replace(move, form=exp(exponent / 2) * grouped(exp(exponent / 2) * rest))

"""The rewritings to try on one part of a formula: instances of the lemmas, and then some algebra."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, permutations, product
from typing import NamedTuple, TypeAlias

import sympy
from sympy import Expr, Symbol

from ...derivations.language.functions import grouped
from ...derivations.language.walking import rebuilt, symbols_of
from ...derivations.standing.forms import needs
from . import algebra, lemmas
from .algebra import Arranged, Identity, carriers_of
from .forms import size
from .lemmas import Lemma, p, u, v

# The share of the points that lose digits at which some margins are all positive.
Share: TypeAlias = Callable[[Sequence[Expr]], float]

_MOST_CARRIERS = 10


@dataclass(frozen=True)
class Move:
    """`form` equals the part that it replaces, wherever that is real and the `conditions` are positive."""

    why: str
    form: Expr
    near: tuple[Expr, ...] = ()  # positive where it is worth using
    conditions: tuple[Expr, ...] = ()
    harmless: bool = False  # whether it may also serve where it is not near
    lemmas: tuple[Lemma, ...] = ()
    identities: tuple[Identity, ...] = ()
    # For a series: it gives a proved bound on the relative error of truncation, which may be infinite.
    truncation: Callable[[], float] | None = None
    final: bool = False  # there is nothing more to mend in it
    vouches: tuple[
        Expr, ...
    ] = ()  # the old part's radicands that cannot be negative where the new form is real

    @property
    def is_proved(self) -> bool:
        return all(x.is_proved for x in self.lemmas) and all(map(algebra.is_proved, self.identities))


class Instance(NamedTuple):
    lemma: Lemma
    left: Expr
    right: Expr
    near: tuple[Expr, ...]
    conditions: tuple[Expr, ...]


def instance(lemma: Lemma, values: Mapping[Symbol, Expr]) -> Instance:
    def put(expression: Expr) -> Expr:
        return rebuilt([expression], values, _kept_apart)[0]

    near, conditions = (tuple(_margin(x, values) for x in xs) for xs in (lemma.near, lemma.conditions))
    return Instance(lemma, lemma.left.xreplace(values), put(lemma.right), near, conditions)


def _kept_apart(part: Expr) -> Expr:
    return part.args[0] if isinstance(part, grouped) and part.args[0].is_Atom else part


def _margin(margin: Expr, values: Mapping[Symbol, Expr]) -> Expr:
    sizes = {x: size(opened(x.args[0].xreplace(values))) for x in margin.atoms(sympy.Abs)}
    return opened(margin.xreplace({**sizes, **values}))


def opened(expression: Expr) -> Expr:
    """Without the brackets that hold no sum, so that later moves can see inside them."""
    if isinstance(expression, grouped) and not isinstance(expression.args[0], sympy.Add | sympy.log):
        return opened(expression.args[0])
    if expression.is_Add or expression.is_Mul or (expression.is_Pow and expression.exp.is_Integer):
        return expression.func(*map(opened, expression.args))
    return expression


def _operands(lemma: Lemma, part: Expr) -> dict[Symbol, Expr] | None:
    """The values at which the lemma's left side, a function of u, is this very part."""
    if lemma.left.is_Pow:
        if not part.is_Pow or lemma.left.exp not in (p, part.exp):
            return None
        return {u: part.base, p: part.exp}
    return {u: part.args[0]} if type(part) is type(lemma.left) and len(part.args) == 1 else None


def instances_for(part: Expr, table: Iterable[Lemma], other: Expr | None = None) -> Iterator[Instance]:
    """With `other`, v is the operand of that part, which must be of the same kind."""
    for lemma in table:
        if (values := _operands(lemma, part)) is None:
            continue
        if other is not None:
            if (second := _operands(lemma, other)) is None or second.get(p) != values.get(p):
                continue
            values[v] = second[u]
        if (found := instance(lemma, values)).left == part:
            yield found


def put_in(expression: Expr, used: Iterable[Instance]) -> Expr:
    """Each left side replaced by its right, where it stands in the expression's own arithmetic."""
    letters = algebra.Letters(fractions=True)
    hidden, rights = letters.hide(expression), {one.left: one.right for one in used}
    return hidden.xreplace({letter: rights.get(part, part) for part, letter in letters.parts.items()})


def joined(used: Sequence[Instance], arranged: Arranged) -> Move:
    form = opened(arranged.form)
    return Move(
        " and ".join(dict.fromkeys(one.lemma.why for one in used if one.lemma.why)),
        form,
        tuple(dict.fromkeys(x for one in used for x in one.near)),
        tuple(dict.fromkeys(x for one in used for x in one.conditions)),
        all(one.lemma.harmless for one in used) and not form.is_Add,
        tuple(one.lemma for one in used),
        arranged.needs,
    )


def moves_for(part: Expr, share: Share) -> Iterator[Move]:
    """The plainest first."""
    if part.is_Add:
        if len(carriers_of(part)) <= _MOST_CARRIERS:
            yield from _for_a_sum(part, share)
        return
    if part.is_Pow and part.exp.is_Rational and abs(part.exp) <= 4:
        return  # a low power magnifies little
    for one in instances_for(part, lemmas.MAGNIFIERS):
        inner = needs(*part.args)
        yield replace(
            joined([one], Arranged(one.right)), vouches=tuple(x for x in needs(part) if x not in inner)
        )


def _for_a_sum(total: Expr, share: Share) -> Iterator[Move]:
    carriers, count = carriers_of(total), len(total.args)
    known = {*carriers, *(y for x in carriers for operand in x.args for y in carriers_of(operand))}
    largest = sympy.Add(*map(size, total.args))
    cancelling = (largest / 2 - size(total),)

    def by_algebra(why: str, arranged: Arranged) -> Move:
        shorter = len(sympy.Add.make_args(arranged.form)) < count
        return Move(why, arranged.form, cancelling, harmless=shorter, identities=arranged.needs)

    def by_lemmas(
        used: Sequence[Instance], arrange: Callable[[Expr], Arranged] = algebra.multiplied_out
    ) -> Move:
        move = joined(used, arrange(put_in(total, used)))
        return move if move.near else replace(move, near=cancelling)

    def set_apart(used: Sequence[Instance]) -> Move:
        """The terms that are left at the limit are summed first, and mended as a sum of their own."""
        move = by_lemmas(used)
        old = [x for x in sympy.Add.make_args(move.form) if set(carriers_of(x)) <= known]
        if not 1 < len(old) < len(sympy.Add.make_args(move.form)):
            return move
        return replace(move, form=move.form - sympy.Add(*old) + grouped(sympy.Add(*old)))

    def likely(found: Iterable[Instance]) -> list[Instance]:
        return [one for one in found if share([*one.conditions, *one.near]) > 0]

    def one_for_each(found: Sequence[Instance]) -> list[Instance]:
        ranked = sorted(found, key=lambda one: share([*one.conditions, *one.near]))
        return list({one.left: one for one in ranked}.values())

    yield by_algebra("multiplying out", algebra.multiplied_out(total))
    theorems = [replace(move, near=cancelling) for move in _addition_theorems(total)]
    yield from (move for move in theorems if len(sympy.Add.make_args(move.form)) < count)
    limits = likely(one for x in carriers for one in instances_for(x, lemmas.LIMITS))
    # A cosine that has its sine beside it more likely belongs to an addition theorem.
    operands = [x.args for x in carriers]
    if theorems:
        limits = [one for one in limits if operands.count(one.left.args) == 1]
    if 1 < len(every := one_for_each(limits)) <= count:
        yield set_apart(every)
    yield from (set_apart([one]) for one in limits if not one.left.is_Pow)
    for lemma, base in product(lemmas.DIFFERENCES, sorted(carriers, key=sympy.count_ops)):
        others = (x for x in carriers if x != base and symbols_of(x))
        found = likely(one for x in others for one in instances_for(x, [lemma], base))
        # If the sum grows longer, the values at the base did not cancel.
        if found and len(sympy.Add.make_args((move := by_lemmas(found)).form)) <= count:
            yield move
    flat = algebra.multiplied_out(total)
    yield from (replace(x, identities=x.identities + flat.needs) for x in _conjugates(flat.form))
    yield by_algebra("a common denominator", algebra.over_one_denominator(total))
    yield from (set_apart([one]) for one in limits if one.left.is_Pow)
    yield by_algebra("factoring", algebra.factored(total))
    if defined := [one for x in carriers for one in instances_for(x, lemmas.DEFINITIONS)]:
        yield by_lemmas(defined, algebra.over_one_denominator)
    if growing := [one for x in carriers for one in instances_for(x, lemmas.AS_EXPONENTIALS)]:
        yield by_lemmas(growing)
    for first, second in combinations(carriers, 2):
        for one in instances_for(first, (lemmas.SUM_OF_LOGARITHMS, lemmas.QUOTIENT_OF_LOGARITHMS), second):
            if len(sympy.Add.make_args((move := by_lemmas([one])).form)) < count:
                yield move
    firsts = one_for_each(likely(one for x in carriers for one in instances_for(x, lemmas.FIRST_TERMS)))
    if firsts and not theorems:
        move = set_apart(firsts)
        if not any(isinstance(x, grouped) and x.args[0] in (total, -total) for x in carriers_of(move.form)):
            yield move


def _conjugates(total: Expr) -> Iterator[Move]:
    """A + B is (A² − B²)/(A − B), whose denominator cannot vanish while A and B have opposite signs."""
    carriers = carriers_of(total) if total.is_Add else []
    roots = [x for x in carriers if isinstance(x, sympy.Abs) or (x.is_Pow and (2 * x.exp).is_Integer)]
    for root in roots[: 1 if len(total.args) == 2 else 3]:
        first = sympy.Add(*(term for term in total.args if root in carriers_of(term)))
        if (second := total - first) != 0:
            top = algebra.multiplied_out(first**2 - second**2)
            number, rest = first.as_coeff_Mul()
            opposed = -sympy.sign(number) * second if rest == root else -first * second
            a, b = sympy.symbols("a b", real=True)
            used = (Identity((a + b) * (a - b), a**2 - b**2), *top.needs)
            yield Move("the conjugate", top.form / (first - second), conditions=(opposed,), identities=used)


def _addition_theorems(total: Expr) -> Iterator[Move]:
    """For a term that holds sin u sin v, say, where another holds cos u cos v."""
    held = [set(carriers_of(term)) for term in total.args]
    for term in total.args:
        waves = [x for x in sympy.Mul.make_args(term) if isinstance(x, sympy.sin | sympy.cos)]
        for first, second in permutations(waves, 2) if len(waves) == 2 else ():
            if type(first) is type(second) and first is not waves[0]:
                continue
            for one in (instance(lemma, {u: first.args[0], v: second.args[0]}) for lemma in lemmas.PRODUCTS):
                partner = max((set(carriers_of(x)) for x in sympy.Add.make_args(one.right)), key=len)
                if one.left == first * second and any(partner <= others for others in held):
                    yield joined([one], algebra.multiplied_out(total - term + term / one.left * one.right))

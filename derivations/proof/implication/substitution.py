"""Using up premises by solving each for a letter, and putting the value into the others."""

from collections.abc import Callable, Collection, Iterator, Sequence
from typing import NamedTuple, TypeAlias

import sympy
from sympy import Expr, Symbol

Pair: TypeAlias = tuple[Expr, Expr]


class Substituted(NamedTuple):
    premises: list[Pair]  # those that are left
    conclusion: Pair
    divisors: list[Expr]  # none of which may be 0
    positive: list[Symbol]  # the letters for which a positive root was taken


def within_functions(*expressions: Expr) -> set[Symbol]:
    """The letters that a polynomial cannot reach: those in an argument, an exponent or an integral."""
    found: set[Symbol] = set()
    for expression in expressions:
        for part in expression.atoms(sympy.Function, sympy.Pow, sympy.Integral):
            if not isinstance(part, sympy.Abs) and not (part.is_Pow and part.exp.is_Rational):
                found |= part.free_symbols
    return found


def substituted(
    premises: Sequence[Pair],
    conclusion: Pair,
    is_nonzero: Callable[[Expr], bool],
    *,
    only_angles: bool = False,
    is_positive: Callable[[Expr], bool] = lambda _: False,
    kept: Collection[Symbol] = (),
) -> Substituted:
    """With `only_angles`, a premise is used only where elimination would miss what it says of arguments."""
    left, divisors, positive = list(premises), [], []
    while True:
        sides = [side for pair in (*left, conclusion) for side in pair]
        inside = within_functions(*sides)
        if only_angles and not inside:
            break
        dummies = {x for side in sides for integral in side.atoms(sympy.Integral) for x in integral.variables}
        for pair, symbol, power in _choices(left, inside, dummies | set(kept), only_angles):
            solved = _solved(pair, symbol, power)
            captured = symbol in inside and solved and solved[0].free_symbols & dummies
            if solved and not captured and is_nonzero(solved[1]) and (power == 1 or is_positive(symbol)):
                break
        else:
            break
        value = {symbol: solved[0]}
        left = [(x.xreplace(value), y.xreplace(value)) for x, y in left if (x, y) != pair]
        conclusion = conclusion[0].xreplace(value), conclusion[1].xreplace(value)
        divisors += [] if solved[1].is_number else [solved[1]]
        positive += [symbol] * (power == 2)
    return Substituted(left, conclusion, divisors, positive)


def _choices(
    premises: Sequence[Pair], inside: set[Symbol], barred: set[Symbol], only_angles: bool
) -> Iterator[tuple[Pair, Symbol, int]]:
    """Definitions first, and letters that are no argument before those that are."""
    for pair in premises:
        for side, other in (pair, pair[::-1]):
            alone = side.is_Symbol and side not in other.free_symbols and side not in barred
            if alone and not (
                only_angles and side in inside and within_functions(other) and not _angular(other)
            ):
                yield pair, side, 1
    for power in (1,) if only_angles else (1, 2):
        for pair in premises:
            bare = (pair[0].free_symbols | pair[1].free_symbols) - within_functions(*pair) - barred
            if not only_angles or len(bare & inside) > 1 or (bare & inside and len(bare) == 1):
                order = sorted(bare, key=lambda x: ((x in inside) == (not only_angles), x.name))
                plain = [x for x in order if x not in inside and (pair[0] - pair[1]).diff(x).is_Rational]
                yield from ((pair, symbol, power) for symbol in dict.fromkeys(plain + order))


def _angular(value: Expr) -> bool:
    """Whether it may stand in an argument without hiding the sines and cosines that it holds."""
    return not value.has(sympy.sin, sympy.cos, sympy.tan, sympy.cot) or value.is_Add


def _solved(pair: Pair, symbol: Symbol, power: int) -> tuple[Expr, Expr] | None:
    """The letter's value, and what was divided by."""
    for side, other in (pair, pair[::-1]):
        if side == symbol and symbol not in other.free_symbols:
            return other, sympy.S.One
    unknown = sympy.Dummy(real=True)
    difference = pair[0] - pair[1]
    if power == 2:
        even = (x for x in difference.atoms(sympy.Pow) if x.base == symbol and x.exp.is_even)
        difference = difference.xreplace({x: unknown ** (x.exp / 2) for x in even})
    else:
        difference = difference.xreplace({symbol: unknown})
    if symbol in difference.free_symbols or unknown in within_functions(difference):
        return None
    if any(unknown in x.free_symbols and not x.exp.is_positive for x in difference.atoms(sympy.Pow)):
        difference = sympy.together(difference).as_numer_denom()[0]
    slope = difference.diff(unknown)
    if slope == 0 or unknown in slope.free_symbols or difference.has(sympy.Abs):
        return None
    value = -difference.xreplace({unknown: sympy.S.Zero}) / slope
    if value.has(sympy.nan, sympy.zoo):
        return None
    return (value if power == 1 else sympy.sqrt(value)), slope

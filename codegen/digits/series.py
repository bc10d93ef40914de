"""Polynomials for a part that depends on one quantity: its series, or a sum by Clenshaw's rule."""

import math
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import cache, lru_cache, partial

import sympy
from sympy import Expr, Symbol

from ...derivations.language.functions import grouped
from ...derivations.language.walking import parts_of, symbols_of
from . import algebra
from .algebra import Identity
from .forms import Clenshaw, Horner, size
from .jets import Expansion, NoSeries, vanishes_below
from .measuring import UNIT
from .moves import Move, Share

# Half a unit of rounding.
MOST_TRUNCATION = UNIT / 2
_LONGEST, _SPARE, _MOST_PARTS, _HIGHEST_DEGREE = 58, 18, 60, 24
_RADII = [Fraction(x) for x in ["1/1000000", "1/100", "1/8", "1/4", "1/2", "3/4", "1", "3/2", "2", "3", "4"]]
_T, _POSITIVE_T = Symbol("t", real=True), Symbol("t", positive=True)


@lru_cache(maxsize=256)
def _in_one_quantity(part: Expr) -> tuple[Expr, Expr] | None:
    """A quantity w and a formula in t, such that the part is the formula at t = w."""
    inner = [x for holder in parts_of(part) if not (holder.is_Add or holder.is_Mul) for x in holder.args]
    symbols = symbols_of(part)
    if len(symbols) == 1:
        return (x := symbols.pop()), part.xreplace({x: _T})
    for quantity in dict.fromkeys(inner):
        quantity = quantity.as_independent(*symbols, as_Add=True)[1].as_coeff_Mul()[1]
        if symbols_of(quantity) == symbols:
            for x in sorted(symbols, key=str):
                if isinstance(quantity, grouped):
                    formula = part.xreplace({quantity: _T})
                else:
                    offset, term = quantity.as_independent(x, as_Add=True)
                    factor, rest = term.as_independent(x, as_Add=False)
                    if rest not in (x, 1 / x):
                        continue
                    formula = part.xreplace({x: ((_T - offset) / factor) ** rest.as_base_exp()[1]})
                if symbols_of(formula) == {_T}:
                    return quantity, formula
    return None


def series_for(part: Expr, share: Share) -> Iterator[Move]:
    """About zero, infinity or one, if the digits are lost there."""
    if len(parts_of(part)) > _MOST_PARTS or not (found := _in_one_quantity(part)):
        return
    w, formula = found
    same = algebra.is_the_same(formula.xreplace({_T: w}), part)
    # Each is the small quantity, and w in terms of it.
    centres = [(w, _T), (1 / w, 1 / _T), (grouped(w - 1), 1 + _T), (grouped(w + 1), _T - 1)]
    for small, inverse in centres:
        if share([(sympy.Rational(1, 4) if isinstance(small, grouped) else 2) - size(small)]) > 0:
            with suppress(NoSeries):
                yield from _about(formula.xreplace({_T: inverse}), _T, small, same, share)
                continue
            for side in (side for side in (1, -1) if share([side * small, 1 - side * small]) > 0):
                for root in (1, 2):
                    with suppress(NoSeries):
                        one_sided = formula.xreplace({_T: inverse.xreplace({_T: side * _POSITIVE_T**root})})
                        yield from _about(one_sided, _POSITIVE_T, sympy.root(side * small, root), same, share)
                        break


@lru_cache(maxsize=256)
def _at_zero(formula: Expr, t: Symbol) -> tuple[Fraction, list[float]]:
    power, balls = Expansion(t, 2 * _LONGEST + _SPARE).at_zero(formula)
    return power, [0.0 if c.contains(0) else float(c) for c in balls]


def _about(formula: Expr, t: Symbol, small: Expr, same: Identity, share: Share) -> Iterator[Move]:
    power, c = _at_zero(formula, t)
    covered = 0.0
    for radius in _RADII:
        sizes = [abs(x) * float(radius) ** k for k, x in enumerate(c)]
        least = abs(sum(x * float(-radius) ** k for k, x in enumerate(c)))
        least = min(least, abs(sum(x * float(radius) ** k for k, x in enumerate(c))), sizes[0])
        count = next((n for n in range(1, len(c) - 3) if sum(sizes[n:]) < least * MOST_TRUNCATION / 16), None)
        step = 1 if any(c[1:count:2]) else 2
        if count is None or count > step * _LONGEST or sum(sizes) > 16 * least:
            return
        edge = sympy.Rational(radius)
        near = size(1 / small) - 1 / edge if small.as_numer_denom()[0].is_number else edge - size(small)
        guard: tuple[Expr, ...] = (near,)
        if t.is_positive:  # a root would make the test itself NaN on the other side
            base, root = (small**2, 2) if small.is_Pow and small.exp == sympy.S.Half else (small, 1)
            guard = (base, edge**root - base)
        if not (reached := share(guard)) > covered:
            continue
        covered = reached
        terms = Horner(small**step, *map(sympy.Float, c[:count:step])) if count > 1 else sympy.Float(c[0])
        bound = cache(partial(_truncation, formula, t, radius, tuple(map(bool, c[:count]))))
        why = (
            f"{sum(map(bool, c[:count]))} terms of its series"
            if count > 1
            else "the first term of its series"
        )
        form = small ** sympy.Rational(power) * terms
        yield Move(why, form, conditions=guard, identities=(same,), truncation=bound, final=True)


@lru_cache(maxsize=256)
def _truncation(formula: Expr, t: Symbol, radius: Fraction, kept: tuple[bool, ...]) -> float:
    bound = 0.0
    for side in (1,) if t.is_positive else (1, -1):
        # A little further, since the test of the radius is itself rounded.
        expansion = Expansion(t, len(kept) + _SPARE, side * radius * Fraction(1025, 1024))
        try:
            bound = max(bound, expansion.remainder(formula, kept))
        except NoSeries:
            return math.inf
        if bound > MOST_TRUNCATION:
            return math.inf
    return bound if all(vanishes_below(*zero, t) for zero in expansion.zeros) else math.inf


def clenshaw_for(part: Expr) -> Iterator[Move]:
    """Between −1 and 1, a polynomial with large coefficients may have small ones in Chebyshev's basis."""
    letters = algebra.Letters(fractions=False)
    hidden = letters.hide(part)
    if not part.is_Add or len(letters.parts) != 1 or not hidden.is_polynomial():
        return
    ((x, letter),) = letters.parts.items()
    rest = sympy.Poly(hidden, letter, domain="QQ")
    if not 3 < rest.degree() <= _HIGHEST_DEGREE:
        return
    c: list[Expr] = []
    for k in range(rest.degree(), -1, -1):
        chebyshev = sympy.chebyshevt_poly(k, letter, polys=True)
        c.insert(0, rest.nth(k) / chebyshev.LC())
        rest -= chebyshev * c[0]
    # Clenshaw's own recurrence, on polynomials, so that the identity is about what is run.
    last = before = sympy.Poly(0, letter)
    for coefficient in reversed(c[1:]):
        last, before = last * (2 * letter) - before + coefficient, last
    summed = Identity(hidden, c[0] + letter * last.as_expr() - before.as_expr())
    within = (size(x) - sympy.Rational(1, 4), sympy.Rational(5, 4) - size(x))
    yield Move("Clenshaw's rule", Clenshaw(x, *c), within, identities=(summed,), final=True)

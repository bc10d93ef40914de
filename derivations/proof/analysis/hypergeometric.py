"""Series in which each term is a rational multiple of the last, by a table of power series."""

from collections.abc import Iterator
from typing import NamedTuple

import sympy
from sympy import Expr, Rational, S, Symbol, gamma, pi

from .. import shapes, special
from ..facts import Facts
from . import limits
from .waves import linear

_W = Symbol("_w", real=True)
_HALF, _THREE_HALVES = Rational(1, 2), Rational(3, 2)
_LONGEST_SHIFT, _LARGEST_MULTIPLE = 3, 6


class Term(NamedTuple):
    """first · zᵏ · polynomial(k) · Π (a)ₖ / Π (b)ₖ, in rising factorials of the tops a and the bottoms b."""

    first: Expr
    z: Expr
    polynomial: Expr
    tops: list[Expr]
    bottoms: list[Expr]


class _Series(NamedTuple):
    """Σ zᵏ Π (a)ₖ / Π (b)ₖ = value(w), where z = scale · w^power."""

    tops: list[Expr | int]
    bottoms: list[Expr | int]
    value: Expr
    scale: Expr | int = 1
    power: int = 1


_TABLE = (
    _Series([], [], 1 / (1 - _W)),
    _Series([], [1], sympy.exp(_W)),
    _Series([1], [2], -sympy.log(1 - _W) / _W),
    _Series([_HALF], [_THREE_HALVES], sympy.atan(_W) / _W, -1, 2),
    _Series([_HALF], [_THREE_HALVES], sympy.atanh(_W) / _W, 1, 2),
    _Series([], [1, _HALF], sympy.cos(_W), -_HALF / 2, 2),
    _Series([], [1, _HALF], sympy.cosh(_W), _HALF / 2, 2),
    _Series([_HALF, _HALF], [1, _THREE_HALVES], sympy.asin(_W) / _W, 1, 2),
    _Series([_HALF, _HALF], [1, _THREE_HALVES], sympy.asinh(_W) / _W, -1, 2),
    _Series([_HALF], [1, _THREE_HALVES], sympy.sqrt(pi) * sympy.erf(_W) / (2 * _W), -1, 2),
    _Series([1, 1], [_THREE_HALVES, 2], (sympy.asin(_W) / _W) ** 2, 1, 2),
    _Series([-_HALF, _HALF], [1, 1], 2 * sympy.elliptic_e(_W) / pi),
    _Series([_HALF, _HALF], [1, 1], 2 * sympy.elliptic_k(_W) / pi),
)


def parsed(term: Expr, k: Symbol) -> Term | None:
    """For k from 0 on. It holds if `first` is finite and no bottom is 0 or a negative whole number."""

    def plain(call: Expr) -> Expr:
        if isinstance(call, sympy.binomial) and not call.args[0].has(k) and call.args[1] == k:
            return (-1) ** k * sympy.rf(-call.args[0], k) / gamma(k + 1)
        rising = isinstance(call, sympy.rf) and not call.args[0].has(k) and call.args[1] == k
        return call if rising else special.in_gammas(call) or call

    term = term.replace(lambda y: isinstance(y, special.HIGHER) and y.has(k), plain)
    first, z, polynomial, tops, bottoms = S.One, S.One, S.One, [], []
    pending = [(term, S.One)]
    while pending:
        part, n = pending.pop()
        base, exponent = part.as_base_exp()
        if not part.has(k):
            first *= part**n
        elif part.is_Mul:
            pending += [(factor, n) for factor in part.args]
        elif not base.has(k) and (line := linear(exponent, k)):
            first, z = first * base ** (n * line[1]), z * base ** (n * line[0])
        elif part.is_Pow and exponent.is_Integer and abs(exponent) <= 12:
            pending.append((base, n * exponent))
        elif n > 0 and part.is_polynomial(k):
            polynomial *= part**n
        elif not isinstance(part, gamma | sympy.rf) and (factored := sympy.factor(part)) != part:
            pending.append((factored, n))
        elif (factorials := _rising(part, k)) is not None:
            start, ratio, above, below = factorials
            first, z = first * start**n, z * ratio**n
            tops += (above if n > 0 else below) * abs(int(n))
            bottoms += (below if n > 0 else above) * abs(int(n))
        else:
            return None
    return Term(first, z, polynomial, [sympy.expand(a) for a in tops], [sympy.expand(b) for b in bottoms])


def _rising(part: Expr, k: Symbol) -> tuple[Expr, Expr, list[Expr], list[Expr]] | None:
    if isinstance(part, sympy.rf):
        return S.One, S.One, [part.args[0]], []
    if not (line := linear(part.args[0] if isinstance(part, gamma) else part, k)):
        return None
    m, c = line
    if not isinstance(part, gamma):
        return c, S.One, [c / m + 1], [c / m]
    if not (m.is_Integer and abs(m) <= _LARGEST_MULTIPLE):
        return None
    parts = [((c if m > 0 else 1 - c) + j) / abs(m) for j in range(abs(m))]
    return (gamma(c), m**m, parts, []) if m > 0 else (gamma(c), m**m, [], parts)


def is_regular(facts: Facts, term: Term) -> bool:
    def is_clear(b: Expr) -> bool:
        return (special.is_seldom_whole(b) and (facts.generic or b.is_number)) or facts.positive(b)

    return not term.first.has(sympy.zoo, S.NaN) and term.first != 0 and all(map(is_clear, term.bottoms))


def ends_by(facts: Facts, term: Term, last: Expr) -> bool:
    """Whether every term after this index is zero."""
    return any(
        a.is_integer and facts.nonnegative(-a) and (last.is_infinite or facts.nonnegative(last + a))
        for a in term.tops
    )


def total(facts: Facts, term: Term, k: Symbol, *, finite: bool) -> Expr | None:
    tops, bottoms = list(term.tops), list(term.bottoms)
    for a in term.tops:
        if a in bottoms:
            tops.remove(a)
            bottoms.remove(a)
    term = term._replace(tops=tops, bottoms=bottoms)
    for shift in range(_LONGEST_SHIFT + 1):
        for series in _candidates(term, shift):
            if (weight := _weight(term, series, shift, k)) is not None and (
                w := _argument(facts, term, series)
            ) is not None:
                return term.first * _summed(facts, term, series, shift, sympy.Poly(weight, k), w, finite)
    if term.z == 1 and term.polynomial == 1 and len(tops) == len(bottoms) == 2 and 1 in bottoms:  # Gauss
        (a, b), c = tops, bottoms[1] if bottoms[0] == 1 else bottoms[0]
        facts.require_positive(c - a - b, "the sum")
        return term.first * gamma(c) * gamma(c - a - b) / (gamma(c - a) * gamma(c - b))
    return None


def _candidates(term: Term, shift: int) -> Iterator[_Series]:
    yield from _TABLE
    for a in term.tops:
        yield _Series([a - shift], [1], (1 - _W) ** (shift - a))
    for order in (b - 1 - shift for b in term.bottoms):
        if not (order.is_Rational and (order.q == 2 or order < 0)):
            bessel = gamma(order + 1) * (_W / 2) ** -order * sympy.besselj(order, _W)
            yield _Series([], [1, order + 1], bessel, -_HALF / 2, 2)


def _weight(term: Term, series: _Series, shift: int, k: Symbol) -> Expr | None:
    """The polynomial by which the terms differ from those of the table, from the term `shift` on."""
    above = [*term.tops, *(S(b) + shift for b in series.bottoms)]
    below = [*term.bottoms, *(S(a) + shift for a in series.tops)]
    if len(above) != len(below):
        return None
    weight = term.polynomial
    for b in sorted(below, key=lambda b: -b.as_coeff_Add()[0]):
        gaps = [(int(a - b), j) for j, a in enumerate(above) if (a - b).is_Integer and 0 <= a - b <= 12]
        if not gaps:
            return None
        gap, j = min(gaps)
        del above[j]
        weight *= sympy.Mul(*((b + k + i) / (b + i) for i in range(gap)))
    return None if weight.has(sympy.zoo, S.NaN) else weight


def _argument(facts: Facts, term: Term, series: _Series) -> Expr | None:
    w = term.z / series.scale
    if series.power == 1:
        return w
    if not facts.nonnegative(w):
        return None
    # A function of w² takes either root, unless a power of w that is not whole has been divided out of it.
    even = all(call.args[0].is_integer for call in series.value.atoms(sympy.besselj))
    return sympy.sqrt(w).replace(sympy.Abs, lambda y: y) if even else sympy.sqrt(w)


def _summed(
    facts: Facts, term: Term, series: _Series, shift: int, weight: sympy.Poly, w: Expr, finite: bool
) -> Expr:
    z = series.scale * _W**series.power
    terms = [S.One]
    for j in range(shift):
        terms.append(
            terms[-1]
            * z
            * sympy.prod(a + j for a in series.tops)
            / sympy.prod(S(b + j) for b in series.bottoms)
        )
    rest, value = series.value - sympy.Add(*terms[:-1]), S.Zero
    for coefficient in weight.all_coeffs():  # k is z d/dz − shift
        value = _W * value.diff(_W) / series.power - shift * value + coefficient * rest
    value /= terms[-1]
    on_the_edge = term.z in (1, -1) and len(term.tops) == len(term.bottoms)
    if not finite and on_the_edge:
        decay = sum(term.bottoms) - sum(term.tops) - sympy.degree(term.polynomial, weight.gen)
        facts.require_positive(decay - int(term.z == 1), "the sum")
    elif not finite and len(term.tops) == len(term.bottoms):
        for gap in (1 - term.z, 1 + term.z):
            facts.require_positive(gap, "the sum")
    # By Abel's theorem, a power series that converges at its edge is continuous there.
    found = limits.limit(facts, value, _W, w, -facts.sign(w)) if on_the_edge else value.xreplace({_W: w})
    for relation in shapes.domain(term.z):
        facts.require(relation, "the sum")
    return found

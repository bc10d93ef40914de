"""Sums and products over any number of terms, or infinitely many."""

from contextlib import suppress

import sympy
from sympy import Expr, S, Symbol, cos, gamma, oo, pi, polygamma, sin

from .. import shapes, special
from ..facts import Facts
from ..verdict import Split, Undecided
from . import fourier, hypergeometric, limits
from .waves import linear, waves

MOST_TERMS = 1000
_MOST_DEGREE, _MOST_PEELED = 20, 4
_SUBJECT = "the sum"


def count(facts: Facts, low: Expr, high: Expr) -> Expr:
    if not all(end.is_integer or end is far for end, far in ((low, -oo), (high, oo))):
        raise Undecided(f"the limits of a sum must be whole numbers, and {low} and {high} may not be")
    number = oo if low.is_infinite or high.is_infinite else sympy.expand(high - low + 1)
    if number is not oo and not facts.nonnegative(number):
        raise Undecided(f"a sum from {low} to {high} may run backwards")
    return number


def total(facts: Facts, term: Expr, k: Symbol, low: Expr, high: Expr) -> Expr | None:
    """None if no value is found. It is infinite if the sum is shown to be."""
    if term.has(*shapes.BINDERS):
        return None
    if low is -oo:
        middle = S.Zero if high is oo else high
        parts = [
            total(facts, term.xreplace({k: -k}), k, -middle, oo),
            total(facts, term, k, S.One, oo) if high is oo else S.Zero,
        ]
        return None if None in parts or any(part.is_infinite for part in parts if part) else sympy.Add(*parts)
    for relation in dict.fromkeys(shapes.domain(term)):
        if relation.has(k) and not facts.generic and not facts.between(k, low - 1, high + 1).holds(relation):
            return None
    methods = (
        (fourier.total, _rational, _of_powers, _hypergeometric, _telescoping)
        if high is oo
        else (_of_waves, _harmonic, _hypergeometric)
    )
    for method in methods:
        if (value := method(facts, term, k, low, high)) is not None and not value.has(sympy.zoo, S.NaN):
            facts.require_defined(value)
            return value
    terms = sympy.Add.make_args(_in_fractions(term, k))
    if len(terms) == 1 or terms == (term,):
        return None
    values = []
    for part in terms:
        if (value := total(facts, part, k, low, high)) is None or value.is_infinite:
            return None
        values.append(value)
    return sympy.Add(*values)


def _in_fractions(term: Expr, k: Symbol) -> Expr:
    if term.is_Add:
        return term
    rational = sympy.Mul(*(y for y in sympy.Mul.make_args(term) if y.has(k) and y.is_rational_function(k)))
    with suppress(sympy.PolynomialError, NotImplementedError):
        if len(parts := sympy.Add.make_args(sympy.apart(rational, k))) > 1 and not rational.is_polynomial(k):
            return sympy.Add(*(part * (term / rational) for part in parts))
    return sympy.expand_mul(term, deep=False)


def _of_waves(facts: Facts, term: Expr, k: Symbol, low: Expr, high: Expr) -> Expr | None:
    """Polynomials, powers, sines and cosines, by an antidifference that is proved."""
    ratio = sympy.Mul(*(y for y in sympy.Mul.make_args(term) if y.is_Pow and not y.base.has(k) and y.has(k)))
    lines = [linear(y.exp, k) for y in sympy.Mul.make_args(ratio) if y != 1]
    found = waves(term / ratio, k)
    if (
        found is None
        or None in lines
        or not all(x.power.is_Integer and 0 <= x.power <= _MOST_DEGREE for x in found)
    ):
        return None
    step = sympy.Mul(
        *(y.base ** line[0] for y, line in zip(sympy.Mul.make_args(ratio), lines, strict=False) if line)
    )
    partial = S.Zero
    for wave in found:
        r, w = step * sympy.exp(wave.rate), wave.frequency
        if r == -1:
            r, w, wave = S.One, w + pi, wave._replace(frequency=w + pi, rate=S.Zero)
            scale = ratio.xreplace({k: S.Zero})
        else:
            scale = ratio
        if facts.zero(r - 1) and facts.zero(cos(w) - 1):
            partial += scale * wave.cosine * sympy.bernoulli(wave.power + 1, k) / (wave.power + 1)
            continue
        facts.require_nonzero(sin(w / 2) if r == 1 else r - 1 if w == 0 else 1 - 2 * r * cos(w) + r**2)
        a, b = r * cos(w) - 1, r * sin(w)
        norm = 4 * sin(w / 2) ** 2 if r == 1 else a**2 + b**2
        left = {wave.power: (wave.cosine, wave.sine)}
        for n in range(wave.power, -1, -1):
            c, s = left.get(n, (S.Zero, S.Zero))
            c, s = (a * c - b * s) / norm, (b * c + a * s) / norm
            partial += scale * wave._replace(power=S(n), cosine=c, sine=s).at(k)
            for j in range(n):
                old, share = left.get(j, (S.Zero, S.Zero)), sympy.binomial(n, j)
                left[j] = (old[0] - share * ((a + 1) * c + b * s), old[1] - share * ((a + 1) * s - b * c))
    if not facts.between(k, -oo, oo).zero(partial.xreplace({k: k + 1}) - partial - term):
        return None
    return partial.xreplace({k: high + 1}) - partial.xreplace({k: low})


def _poles(term: Expr, k: Symbol) -> list[tuple[Expr, Expr, int]] | None:
    """c, a and m for each c/(k + a)^m of a proper fraction."""
    if not term.is_rational_function(k):
        return None
    found = []
    with suppress(sympy.PolynomialError, NotImplementedError):
        for part in sympy.Add.make_args(sympy.apart(sympy.together(term), k)):
            factor, rest = part.as_independent(k, as_Add=False)
            base, power = rest.as_base_exp()
            if not (rest.has(k) and power < 0 and (line := linear(base, k))):
                return None
            found.append((factor * line[0] ** power, line[1] / line[0], -int(power)))
        return found
    return None


def _tails(facts: Facts, poles: list[tuple[Expr, Expr, int]], start: Expr) -> Expr | None:
    """From `start` to infinity, less a constant that is infinite if the simple poles do not cancel."""
    if not all(
        facts.positive(start + a) or (facts.generic and special.is_seldom_whole(a)) for _, a, _ in poles
    ):
        return None
    return sympy.Add(
        *((-1) ** m * c * polygamma(m - 1, start + a) / sympy.factorial(m - 1) for c, a, m in poles)
    )


def _harmonic(facts: Facts, term: Expr, k: Symbol, low: Expr, high: Expr) -> Expr | None:
    if (poles := _poles(term, k)) is None:
        return None
    first, last = (_tails(facts, poles, start) for start in (low, high + 1))
    return None if first is None or last is None else first - last


def _rational(facts: Facts, term: Expr, k: Symbol, low: Expr, high: Expr) -> Expr | None:
    """By ψ and its derivatives. Alternating terms that tend to zero are taken in pairs."""
    even, odd = (term.xreplace({k: 2 * k + j}) for j in (0, 1))
    if not (even.is_rational_function(k) and odd.is_rational_function(k)):
        return None
    if not term.is_rational_function(k):
        if not low.is_Integer or any(limits.limit(facts, y, k, oo, 1) != 0 for y in (even, odd)):
            raise Undecided("the terms of the sum do not tend to zero")
        return _rational(
            facts, term.xreplace({k: low + 2 * k}) + term.xreplace({k: low + 2 * k + 1}), k, S.Zero, oo
        )
    if (growth := limits.limit(facts, k * term, k, oo, 1)) != 0 and (
        sign := 1 if growth is oo else -1 if growth is -oo else facts.sign(growth)
    ):
        return sign * oo
    poles = _poles(term, k)
    return None if poles is None else _tails(facts, poles, low)


def _of_powers(facts: Facts, term: Expr, k: Symbol, low: Expr, high: Expr) -> Expr | None:
    """The definition of ζ, over all the whole numbers or the odd ones, and with alternating signs."""
    alternating = any(y.is_Pow and y.base == -1 and y.has(k) for y in sympy.Mul.make_args(term))
    plain = (
        sympy.powsimp(term * (-1) ** k).replace(
            lambda y: y.is_Pow and y.base == -1, lambda y: (-1) ** sympy.expand(y.exp)
        )
        if alternating
        else term
    )
    factor, rest = plain.as_independent(k, as_Add=False)
    base, power = rest.as_base_exp()
    if (
        power.has(k)
        or power.is_Integer
        or not (line := linear(base, k))
        or not line[0].is_Rational
        or line[0] <= 0
    ):
        return None
    start, s = low + line[1] / line[0], -power
    if not (start == 1 or (start == S.Half and not alternating)):
        return None
    if alternating:
        facts.require_positive(s, _SUBJECT)
        facts.require_nonzero(s - 1)
        return factor * (-1) ** low * line[0] ** power * (1 - 2 ** (1 - s)) * sympy.zeta(s)
    if facts.sign(s - 1) <= 0:
        return facts.sign(factor) * oo if facts.sign(factor) else S.Zero
    return factor * line[0] ** power * sympy.zeta(s) * (1 if start == 1 else 2**s - 1)


def _hypergeometric(facts: Facts, term: Expr, k: Symbol, low: Expr, high: Expr) -> Expr | None:
    for peeled in range(_MOST_PEELED if high is oo else 1):
        parsed = hypergeometric.parsed(term.xreplace({k: k + low + peeled}), k)
        if parsed is None:
            return None
        if hypergeometric.is_regular(facts, parsed):
            finite = hypergeometric.ends_by(facts, parsed, high - low)
            value = hypergeometric.total(facts, parsed, k, finite=finite) if finite or high is oo else None
            return None if value is None else value + sum(term.xreplace({k: low + j}) for j in range(peeled))
    return None


def _telescoping(facts: Facts, term: Expr, k: Symbol, low: Expr, high: Expr) -> Expr | None:
    """u(k) − u(k + 1), where u is one of the terms that are written."""
    onward = facts.between(k, low - 1, oo)
    for u in term.args if term.is_Add and all(map(onward.holds, shapes.domain(term))) else ():
        if onward.zero(u - u.xreplace({k: k + 1}) - term):
            with suppress(Undecided):
                return u.xreplace({k: low}) - limits.limit(facts, u, k, oo, 1)
    return None


def product(facts: Facts, term: Expr, k: Symbol, low: Expr, high: Expr) -> Expr | None:
    """Π (k + a)/(k + b), from k = 0, is ΠΓ(b) / ΠΓ(a) if the a and the b have one sum."""
    if high is not oo or low.is_infinite or not term.is_rational_function(k):
        return None
    shifts, scale = [], S.One
    for part in sympy.Mul.make_args(sympy.factor(term)):
        base, power = part.as_base_exp()
        if not part.has(k):
            scale *= part
        elif line := linear(base, k):
            scale *= line[0] ** power
            shifts.append((low + line[1] / line[0], power))
        else:
            return None
    if (
        sum(n for _, n in shifts)
        or not facts.zero(scale - 1)
        or not facts.zero(sympy.Add(*(a * n for a, n in shifts)))
    ):
        return None
    value = sympy.Mul(*(gamma(sympy.expand(a)) ** -n for a, n in shifts))
    try:
        facts.require_defined(value)
    except Split:
        raise
    except Undecided:
        return None
    return None if value.has(sympy.zoo, S.NaN) else value

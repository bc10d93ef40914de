"""The classical series of sines and cosines, the partial fractions of cot and coth, and Legendre's series."""

import math

import sympy
from sympy import Expr, S, Symbol, cos, pi, sin, sqrt

from ..facts import Facts
from .waves import linear

_SUBJECT = "the sum"
_FURTHEST_START = 8


def total(facts: Facts, term: Expr, k: Symbol, low: Expr, high: Expr) -> Expr | None:
    factor, r, rest = S.One, S.One, S.One
    for part in sympy.Mul.make_args(term):
        base, exponent = part.as_base_exp()
        if not part.has(k):
            factor *= part
        elif not base.has(k) and (line := linear(exponent, k)):
            factor, r = factor * base ** line[1], r * base ** line[0]
        else:
            rest *= part
    if not (low.is_Integer and abs(low) <= _FURTHEST_START):
        return None
    for entry in (_of_waves, _of_a_square, _of_legendre):
        if (found := entry(facts, r, rest, k)) is not None:
            value, first = found
            before = sum(term.xreplace({k: S(j)}) for j in range(low, first))
            return factor * value + before - sum(term.xreplace({k: S(j)}) for j in range(first, low))
    return None


def _inside_the_circle(facts: Facts, r: Expr) -> None:
    for gap in (1 - r, 1 + r):
        facts.require_positive(gap, _SUBJECT)


def _of_waves(facts: Facts, r: Expr, rest: Expr, k: Symbol) -> tuple[Expr, int] | None:
    """Σ rᵏ cos(mθ)/mʲ or the same with sines, where m is k or 2k ± 1. With the sum comes its first index."""
    wave = next((y for y in sympy.Mul.make_args(rest) if isinstance(y, sin | cos)), None)
    if wave is None:
        return None
    m, power = (rest / wave).as_base_exp() if rest != wave else (k, S.Zero)
    theta, j, sine = sympy.cancel(wave.args[0] / m), -power, isinstance(wave, sin)
    if theta.has(k) or not (j.is_Integer and j >= 0) or m not in (k, 2 * k - 1, 2 * k + 1):
        return None
    if m == k and r not in (1, -1):
        if j > 1:
            return None
        _inside_the_circle(facts, r)
        x, y = r * cos(theta), r * sin(theta)
        square = 1 - 2 * x + r**2
        values = [((x - r**2) / square, y / square), (-sympy.log(square) / 2, sympy.atan(y / (1 - x)))]
        return values[j][sine], 1
    if not j or (j > 1 and j % 2 != sine) or (m != k and r != 1):
        return None
    if m == k:
        return _on_the_circle(facts, theta + (pi if r == -1 else 0), int(j), sine), 1
    halves = [_on_the_circle(facts, angle, int(j), sine) for angle in (theta, theta + pi)]
    return (halves[0] - halves[1]) / 2, int(m == 2 * k - 1)


def _on_the_circle(facts: Facts, theta: Expr, j: int, sine: bool) -> Expr:
    """Bernoulli's polynomials, within one turn."""
    value = next(facts.values(theta / (2 * pi)), None)
    theta -= 2 * pi * (math.floor(float(value)) if value is not None and abs(value) < 3 else 0)
    for gap in (theta, 2 * pi - theta):
        facts.require_positive(gap, _SUBJECT)
    if j == 1 and not sine:
        return -sympy.log(2 * sin(theta / 2))
    return (
        (-1) ** (j // 2 + 1) * (2 * pi) ** j * sympy.bernoulli(j, theta / (2 * pi)) / (2 * math.factorial(j))
    )


def _of_a_square(facts: Facts, r: Expr, rest: Expr, k: Symbol) -> tuple[Expr, int] | None:
    """Σ (±1)ᵏ / (A k² + B)"""
    below = sympy.expand(1 / rest)
    A, B = below.coeff(k, 2), below.coeff(k, 0)
    if r not in (1, -1) or B == 0 or A == 0 or (A + B).has(k) or sympy.expand(below - A * k**2 - B) != 0:
        return None
    facts.require_nonzero(A)
    facts.require_nonzero(B)
    sign = 1 if facts.nonnegative(B / A) else -1 if facts.nonnegative(-B / A) else facts.sign(B / A)
    angle = pi * sqrt(sign * B / A).replace(sympy.Abs, lambda y: y)
    even, odd = (sympy.cosh, sympy.sinh) if sign > 0 else (cos, sin)
    return (angle * (even(angle) if r == 1 else 1) / odd(angle) - 1) / (2 * B), 1


def _of_legendre(facts: Facts, r: Expr, rest: Expr, k: Symbol) -> tuple[Expr, int] | None:
    if not isinstance(rest, sympy.legendre) or rest.args[0] != k or (x := rest.args[1]).has(k):
        return None
    if not facts.nonnegative(1 - x**2):
        facts.require_positive(1 - x**2, _SUBJECT)
    _inside_the_circle(facts, r)
    return 1 / sqrt(1 - 2 * r * x + r**2), 0

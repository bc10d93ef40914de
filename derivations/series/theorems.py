"""Sums over equal parts of the circle, the series of the triangle, and that of the inverse distance."""

from collections.abc import Iterator
from functools import partial

from sympy import Derivative, Expr, Sum, Symbol, cos, pi, sin

from .. import Rudzki, Setting, approximately, equal, reals, theorem
from ..language.claims import Claim
from .settings import (
    alpha,
    any_term,
    attraction,
    generating_function,
    inverse_square,
    k,
    legendre,
    logarithm,
    m,
    x,
    y,
)

Claims = Iterator[Claim]
n, p, q, r = (Symbol(name, integer=True) for name in "npqr")
a, b = reals("a b")
_circle = Setting("n equal parts of the circle").free(n, low=0).free(r)


def _harmonic(order: Expr) -> Expr:
    return a * cos(2 * pi * order * k / n) + b * sin(2 * pi * order * k / n)


def _analysed(sample: Expr, order: Expr) -> tuple[Expr, Expr]:
    cosine, sine = (
        Sum((sample * wave(2 * pi * order * k / n)).expand(), (k, 0, n - 1)) for wave in (cos, sin)
    )
    return 2 * cosine / n, 2 * sine / n


@theorem(_circle.free(p, low=0).assume(p < n), cites=[Rudzki("IV", "2", 1935), Rudzki("IV", "11", 2045)])
def equal_parts() -> Claims:
    """Over any number of equal parts a harmonic adds up to nothing, unless that number divides its order."""
    yield equal(Sum(_harmonic(p), (k, 0, n - 1)), 0)
    yield equal(Sum(_harmonic(r * n), (k, 0, n - 1)), n * a)


@theorem(_circle.free(q, low=0).assume(2 * q < n), cites=[Rudzki("IV", "10", 2039)])
def harmonic_found() -> Claims:
    """For any n, the sums of order q give back the coefficients of the harmonic of that order."""
    return map(equal, _analysed(_harmonic(q), q), (a, b))


@theorem(_circle.free(p, q, low=0).assume(q < p, p + q < n), cites=[Rudzki("IV", "10", 2039)])
def harmonics_kept_apart() -> Claims:
    """For any n, they see nothing of a harmonic of another order, while the two orders add up to less."""
    for sample, order in ((p, q), (q, p)):
        yield from map(partial(equal, rhs=0), _analysed(_harmonic(sample), order))


@theorem(_circle.free(q, k), cites=[Rudzki("IV", "8", 2023), Rudzki("IV", "9", 2027)])
def aliasing() -> Claims:
    """At the n points the harmonics rn ± q are the harmonic q, with its sine multiplied by ±1."""
    yield equal(_harmonic(r * n + q), _harmonic(q))
    yield equal(_harmonic(r * n - q), _harmonic(q).xreplace({b: -b}))


def _remainder(wave: type[Expr], count: Expr) -> Expr:
    return m**count * (wave((count + 1) * x) - m * wave(count * x)) * inverse_square


@theorem(any_term, cites=[Rudzki("V", "1", 2186), Rudzki("V", "3", 2248), Rudzki("V", "4", 2260)])
def general_terms() -> Claims:
    """The rates by m are remainders after no terms, and each term takes one remainder to the next.

    The remainder after k terms has the factor mᵏ, so the series converge.
    """
    yield equal(Derivative(y, m), _remainder(sin, 0))
    yield equal(Derivative(logarithm, m), -_remainder(cos, 0))
    yield equal((1 - m**2) * inverse_square, 1 + 2 * m * _remainder(cos, 0))
    for wave in (sin, cos):
        yield equal(_remainder(wave, k - 1) - _remainder(wave, k), m ** (k - 1) * wave(k * x))


@theorem(attraction, cites=[Rudzki("V", "8", 2330)])
def inverse_distance_series() -> Claims:
    """Legendre's polynomials are the coefficients of the inverse distance. To the eighth order.

    The differential equation, power by power, is their recurrence for every degree.
    """
    y = generating_function
    yield approximately(y, sum(alpha**n * legendre(n) for n in range(9)), small=alpha, order=8)
    yield equal((1 - 2 * alpha * x + alpha**2) * y.diff(alpha), (x - alpha) * y)

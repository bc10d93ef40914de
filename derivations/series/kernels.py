"""Each series as its sum, in a form that does not cancel, and as its general term."""

from collections.abc import Callable, Iterator
from typing import Annotated, TypeAlias

from sympy import Expr, Piecewise, Rational, atan, atan2, cos, exp, log, pi, sin, sqrt, tan

from .. import Angle, Domain, Positive, Real, Rudzki, approximately, equal, grouped, half_turn, kernel, reals
from ..language.claims import Claim
from . import settings as s
from . import theorems
from .settings import k, m, x

Ratio: TypeAlias = Annotated[Expr, Domain(-1, 1)]
Cosine: TypeAlias = Annotated[Expr, Domain(-1, 1, "[]")]
Order: TypeAlias = Annotated[Expr, Domain(1, 10**6, "[]")]
Degree: TypeAlias = Annotated[Expr, Domain(0, 10**6, "[]")]
Claims = Iterator[Claim]

_TANGENT, _LOGARITHM, _SQUARE = ([Rudzki("V", label)] for label in "134")
_TERMS = [theorems.general_terms]


def _either_sign(m: Expr, x: Expr, form: Callable[[Expr, Expr], Expr]) -> Expr:
    """A form in |m| and the square of a sine or cosine of x/2, whose terms are all positive."""
    return Piecewise((form(m, sin(x / 2) ** 2), m > 0), (form(-m, cos(x / 2) ** 2), True))


def _squared_distance(m: Expr, x: Expr) -> Expr:
    return _either_sign(m, x, lambda size, half: (1 - size) ** 2 + 4 * size * half)


@kernel(s.two_sides, given=(m, x), finds=s.y, cites=_TANGENT)
def tangent_sum(m: Ratio, x: Angle) -> Angle:
    """The y within π/2 of zero for which tan y = m sin x / (1 − m cos x)."""
    return atan(m * sin(x) / _either_sign(m, x, lambda size, half: grouped(1 - size) + 2 * size * half))


@kernel(s.two_sides, given=(m, x), finds=s.logarithm, cites=_LOGARITHM)
def log_distance_sum(m: Ratio, x: Angle) -> Real:
    """log √(1 − 2m cos x + m²)."""
    near_one = log(1 + grouped(m * grouped(m - 2 * cos(x))))
    return Piecewise((near_one, m**2 < Rational(1, 4)), (log(_squared_distance(m, x)), True)) / 2


@kernel(s.two_sides, given=(m, x), finds=s.inverse_square, cites=_SQUARE)
def inverse_square_sum(m: Ratio, x: Angle) -> Positive:
    """1 / (1 − 2m cos x + m²)."""
    return 1 / _squared_distance(m, x)


def _is_series(name: str, rest: Expr) -> Callable[[Expr], Claims]:
    """That a kernel's terms add up to `rest`, to the fifth order. `general_terms` has the others."""

    def claims(first: Expr) -> Claims:
        term = globals()[name]  # the kernel does not exist yet when its tie is declared
        yield approximately(first + sum(term(m, x, order) for order in range(2, 6)), rest, small=m, order=5)

    return claims


_FIRST = (m, x, Rational(1))


@kernel(
    s.two_sides,
    given=_FIRST,
    finds=_is_series("tangent_term", s.y),
    follows=_TERMS,
    cites=_TANGENT,
)
def tangent_term(m: Ratio, x: Angle, order: Order) -> Angle:
    """One term of the series of `tangent_sum`. The order is a whole number."""
    return m**order * sin(order * x) / order


@kernel(
    s.two_sides,
    given=_FIRST,
    finds=_is_series("log_distance_term", s.logarithm),
    follows=_TERMS,
    cites=_LOGARITHM,
)
def log_distance_term(m: Ratio, x: Angle, order: Order) -> Real:
    """One term of the series of `log_distance_sum`. The order is a whole number."""
    return -(m**order) * cos(order * x) / order


@kernel(
    s.two_sides,
    given=_FIRST,
    finds=_is_series("inverse_square_term", s.inverse_square - 1 / (1 - m**2)),
    follows=_TERMS,
    cites=_SQUARE,
)
def inverse_square_term(m: Ratio, x: Angle, order: Degree) -> Real:
    """One term of the series of `inverse_square_sum`. The order is a whole number, from 0."""
    return Piecewise((1, order < 1), (2 * m**order * cos(order * x), True)) / ((1 - m) * (1 + m))


def _follows_x(y: Expr) -> Claims:
    yield equal(y, s.y + 2 * pi * k)
    yield equal(tan(y), m * tan(x))


@kernel(s.two_tangents.free(k), given=(m, x + 2 * pi * k), finds=_follows_x, cites=[Rudzki("V", "2")])
def scaled_tangent_sum(m: Positive, x: Angle) -> Angle:
    """The y in the same quadrant and revolution as x for which tan y = m tan x."""
    return grouped(x - half_turn(x)) + atan2(m * sin(half_turn(x)), cos(half_turn(x)))


def _reduces_to_tangent_series(first: Expr) -> Claims:
    ratio, excess = (m - 1) / (m + 1), s.y - x
    yield equal(sin(excess) * (1 - ratio * cos(2 * x)), cos(excess) * ratio * sin(2 * x))
    yield equal(first, tangent_term(ratio, 2 * x, 1))
    for order in range(2, 6):
        yield equal(scaled_tangent_term(m, x, order), tangent_term(ratio, 2 * x, order))


@kernel(s.two_tangents, given=_FIRST, finds=_reduces_to_tangent_series, cites=[Rudzki("V", "2")])
def scaled_tangent_term(m: Positive, x: Angle, order: Order) -> Angle:
    """One term of the series of y − x, where tan y = m tan x. The order is a whole number."""
    # A high power of the ratio (m − 1)/(m + 1) would multiply its rounding.
    above, below = (exp(order * log(1 + grouped(-2 * least / (m + 1)))) for least in (1, m))
    return Piecewise((above, m > 1), ((-1) ** order * below, True)) * sin(2 * order * x) / order


_a, _b = reals("a b")


@kernel(
    s.any_term.free(_a, _b),
    given=(_a, _b, x, k),
    finds=_a * cos(k * x) + _b * sin(k * x),
    follows=[theorems.equal_parts, theorems.harmonic_found, theorems.harmonics_kept_apart, theorems.aliasing],
    cites=[Rudzki("IV", "5")],
)
def harmonic_term(cosine: Real, sine: Real, x: Angle, order: Degree) -> Real:
    """One harmonic of a Fourier series."""
    return cosine * cos(order * x) + sine * sin(order * x)


def _are_legendre_polynomials(second: Expr) -> Claims:
    yield equal(second, s.legendre(2))
    yield equal(next_legendre(x, 0, 1, 0), s.legendre(1))
    for n in range(2, 12):
        yield equal(next_legendre(x, n, s.legendre(n), s.legendre(n - 1)), s.legendre(n + 1))


@kernel(
    s.attraction,
    given=(x, Rational(1), s.legendre(1), s.legendre(0)),
    finds=_are_legendre_polynomials,
    follows=[theorems.inverse_distance_series],
    cites=[Rudzki("V", "9")],
)
def next_legendre(x: Real, degree: Degree, this: Real, previous: Real) -> Real:
    """The Legendre polynomial of the next degree, from this one and the one before."""
    return grouped((2 * degree + 1) * x * this - degree * previous) / (degree + 1)


@kernel(s.attraction, given=(s.alpha, x), finds=s.generating_function, cites=[Rudzki("V", "8")])
def inverse_distance_sum(alpha: Ratio, x: Cosine) -> Positive:
    """1 / √(1 − 2αx + α²)."""
    return 1 / sqrt((alpha - x) ** 2 + (1 - x) * (1 + x))

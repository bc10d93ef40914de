"""The polynomials behind the inlined elementary functions, fitted at Chebyshev points."""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple, TypeAlias

import mpmath
import sympy

from ..language.functions import Fitted

Function: TypeAlias = Callable[[Any], Any]

_DIGITS = 80
# An eighth of a unit of rounding, so that the fit adds next to nothing to the error of evaluating it.
TOLERANCE = 2.0**-56


def fit(function: Function, low: Any, high: Any, weight: Function) -> tuple[float, ...]:
    """The fewest coefficients, lowest power first, whose error times `weight` stays within the tolerance."""
    with mpmath.workdps(_DIGITS):
        low, high = mpmath.mpf(low), mpmath.mpf(high)
        # The ends are checked from just inside, since most of these functions are 0/0 at zero.
        margin = (high - low) / 10**9
        checks = [(x, function(x), weight(x)) for x in mpmath.linspace(low + margin, high - margin, 200)]
        for count in range(2, 30):
            polynomial = _through(function, low, high, count)
            if all(abs((mpmath.polyval(polynomial[::-1], x) - y) * w) < TOLERANCE for x, y, w in checks):
                return tuple(map(float, polynomial))
    raise ValueError("no polynomial of a useful degree fits the function")


def _through(function: Function, low: Any, high: Any, count: int) -> list[Any]:
    """The polynomial through so many Chebyshev points, from Newton's divided differences."""
    # One end is moved a little, so that no point falls on zero.
    half = (mpmath.mpf(high) - low) * (1 + mpmath.mpf(10) ** -9) / 2
    points = [low + half * (1 + mpmath.cospi(mpmath.mpf(2 * k + 1) / (2 * count))) for k in range(count)]
    column, polynomial = list(map(function, points)), list[Any]()
    for order in range(1, count):
        for k in reversed(range(order, count)):
            column[k] = (column[k] - column[k - 1]) / (points[k] - points[k - order])
    for point, difference in zip(points[::-1], column[::-1], strict=True):
        polynomial = [a - point * b for a, b in zip([difference, *polynomial], [*polynomial, 0], strict=True)]
    return polynomial


class Form(NamedTuple):
    """What `fit` takes, and how many coefficients it finds. A test holds the count to that."""

    function: Function
    low: Any
    high: Any
    weight: Function
    terms: int


def _odd_tail(function: Function, radius: Any, terms: int) -> Form:
    """P in function(x) = x + x³ P(x²)."""
    return Form(lambda z: (function(z**0.5) / z**0.5 - 1) / z, 0, radius**2, lambda z: z, terms)


def _scaled_erfc(x: Any) -> Any:
    return (1 + 2 * x) * mpmath.exp(x**2) * mpmath.erfc(x)


# By function, the P of its form in the reduced range. The reductions round, so the ranges reach a little past
# π/4 and (ln 2)/2.
FORMS = {
    "sin": _odd_tail(mpmath.sin, 0.79, 6),
    # cos x = 1 − x²/2 + x⁴ P(x²)
    "cos": Form(lambda z: (mpmath.cos(z**0.5) - 1 + z / 2) / z**2, 0, 0.79**2, lambda z: 2 * z**2, 6),
    "asin": _odd_tail(mpmath.asin, 0.5, 13),
    "atan": _odd_tail(mpmath.atan, 0.5, 13),
    "atanh": _odd_tail(mpmath.atanh, 0.172, 7),
    # exp x − 1 = x + x² P(x)
    "expm1": Form(lambda x: (mpmath.expm1(x) - x) / x**2, -0.35, 0.35, abs, 11),
    # erf x = x + x P(x²)
    "erf": Form(lambda z: mpmath.erf(z**0.5) / z**0.5 - 1, 0, 0.75**2, lambda z: 1, 11),
    # (1 + 2x) exp(x²) erfc x = 1 + P(u), where u = (x − 4)/(x + 4) and x is from 0 to 27
    "erfc": Form(lambda u: _scaled_erfc(4 * (1 + u) / (1 - u)) - 1, -1, 0.75, lambda u: 1, 24),
}


@cache
def elementary() -> dict[str, tuple[float, ...]]:
    with mpmath.workdps(_DIGITS):
        return {name: tuple(map(float, _through(*form[:3], form.terms))) for name, form in FORMS.items()}


@cache
def near_zero(function: type[Fitted]) -> tuple[float, ...]:
    """P in function(x) = x^leading P(x²), within the function's radius."""
    x = sympy.Symbol("x", positive=True)
    quotient = sympy.lambdify(x, function(x).meaning() / x**function.leading, "mpmath")
    return fit(lambda z: quotient(z**0.5), 0, float(function.radius) ** 2, lambda z: 1 / quotient(z**0.5))


def split(constant: sympy.Expr, *widths: int) -> tuple[float, ...]:
    """Doubles that add up to a constant, each with at most the given number of significant bits."""
    parts = []
    with mpmath.workdps(_DIGITS):
        rest = mpmath.mpf(constant.evalf(_DIGITS))
        for width in widths:
            with mpmath.workprec(width):
                parts.append(float(+rest))
            rest -= parts[-1]
    return tuple(parts)

"""Γ and its logarithmic derivatives, by recurrence near zero, Stirling's series beyond, and reflection."""

import math
from functools import cache

import mpmath

from ..graph import Node

# Below this Γ is a product, and so exact at the whole numbers: 22! is the last factorial that a double holds.
_PRODUCTS = 23.5


@cache
def _reciprocal_series() -> list[float]:
    """Of 1/Γ(1 + x), for |x| ≤ ½. It is the exponential of a series in the values of ζ."""
    with mpmath.workdps(40):
        rates = [+mpmath.euler, *((-1) ** k * mpmath.zeta(k + 1) for k in range(1, 22))]
        terms = [mpmath.mpf(1)]
        for n in range(1, 22):
            terms.append(mpmath.fdot(rates, terms[::-1]) / n)
        return [float(term) for term in terms]


def _by_products(x: Node) -> Node:
    whole = (x + 0.5).apply("floor")
    product = x.graph.constant(1)
    for k in range(1, int(_PRODUCTS)):
        product = product * x.graph("lt", k, whole).select(x - k, 1)
    series = x.graph.polynomial(x - whole, _reciprocal_series())
    return product / (series * whole.apply("eq", 0).select(x, 1))


def _stirling(x: Node) -> Node:
    """log Γ."""
    terms = [float(mpmath.bernoulli(2 * k)) / (2 * k * (2 * k - 1)) for k in range(1, 7)]
    inverse = 1 / x
    tail = inverse * x.graph.polynomial(inverse * inverse, terms) + (math.log(2 * math.pi) - 1) / 2
    return (x - 0.5) * (x.apply("log") - 1) + tail


def _less_whole(x: Node) -> tuple[Node, Node]:
    """π times what is left of x, exactly reduced, and the whole number that was taken from it."""
    whole = abs(x).apply("lt", 2.0**52).select((x + 0.5).apply("floor"), x)
    return math.pi * (x - whole), whole


def gamma(x: Node) -> Node:
    size, (angle, whole) = abs(x), _less_whole(x)
    of_size = size.apply("lt", _PRODUCTS).select(_by_products(size), _stirling(size).apply("exp"))
    sine = angle.apply("sin") * (1 - 2 * (whole - 2 * (0.5 * whole).apply("floor")))
    reflected = angle.apply("eq", 0).select(math.nan, math.pi / (sine * of_size * size))
    found = x.apply("lt", 0).select(reflected, of_size)
    return x.graph.ruled(found, [x], lambda: [found * polygamma(0, x)])


def log_gamma(x: Node) -> Node:
    found = x.apply("lt", _PRODUCTS).select(_by_products(x).apply("log"), _stirling(x))
    return x.graph.ruled(x.apply("lt", 0).select(math.nan, found), [x], lambda: [polygamma(0, x)])


def polygamma(order: int, x: Node) -> Node:
    negative, angle = x.apply("lt", 0), _less_whole(x)[0]
    direct = _of_positive(order, negative.select(1 - x, x))
    # Each derivative of the cotangent is a polynomial in it.
    cotangent = [0.0, math.pi]
    for _ in range(order):
        slope = [-math.pi * k * term for k, term in enumerate(cotangent)][1:]
        cotangent = [a + b for a, b in zip([*slope, 0, 0], [0, 0, *slope], strict=True)]
    reflected = (-1) ** order * direct - x.graph.polynomial(1 / angle.apply("tan"), cotangent)
    found = negative.select(angle.apply("eq", 0).select(math.nan, reflected), direct)
    return x.graph.ruled(found, [x], lambda: [polygamma(order + 1, x)])


def _of_positive(order: int, x: Node) -> Node:
    """Euler and Maclaurin's sum for Hurwitz's ζ, begun far enough out."""
    g, shift = x.graph, 10 + order
    inverse = 1 / (x + shift)
    terms = [
        float(mpmath.bernoulli(2 * k) * mpmath.factorial(2 * k + order - 1) / mpmath.factorial(2 * k))
        for k in range(1, 11)
    ]
    scale = float(math.factorial(order))
    tail = inverse * (scale / 2 + inverse * g.polynomial(inverse * inverse, terms))
    near = g.constant(0)
    for k in reversed(range(shift)):
        near = near + g.whole_power(1 / (x + k), order + 1)
    if not order:
        return (x + shift).apply("log") - tail - near
    return (1 if order % 2 else -1) * (g.whole_power(inverse, order) * (scale / order + tail) + scale * near)

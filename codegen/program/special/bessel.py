"""Bessel's J of a fixed order: Miller's backward recurrence near zero, and Hankel's series beyond."""

import math

import mpmath

from ..graph import Node

_FAR = 25  # from here Hankel's series reaches the last digit before it diverges


def first_kind(order: float, x: Node) -> Node:
    whole, part, size = int(order), order % 1, abs(x)
    # Going up in the order is stable only while that is below the argument.
    reach = max(_FAR, _FAR * math.ceil(order / _FAR))
    below, far = _hankel(part, size), _hankel(part + 1, size)
    for k in range(1, whole):
        below, far = far, 2 * (part + k) * (1 / size) * far - below
    far = far if whole else below
    if part or whole % 2:
        far = x.apply("lt", 0).select(math.nan if part else -far, far)
    found = size.apply("le", reach).select(_miller(whole, part, x, reach), far)

    def slope() -> list[Node]:
        above = first_kind(order + 1, x)
        if order >= 1:
            return [0.5 * (first_kind(order - 1, x) - above)]
        return [order * found / x - above if order else -above]

    return x.graph.ruled(found, [x], slope)


def _miller(whole: int, part: float, x: Node, reach: int) -> Node:
    """On J divided by the first term of its power series, so that nothing overflows or divides by x."""
    g, square = x.graph, 0.25 * (x * x)
    start = 2 * math.ceil((reach + 12.5 * reach ** (1 / 3)) / 2)
    scaled = {start + 1: g.constant(1), start: g.constant(1)}
    for k in range(start, 0, -1):
        scaled[k - 1] = scaled[k] - 1 / ((part + k) * (part + k + 1)) * square * scaled[k + 1]
    # Neumann's series for (x/2)^part fixes the scale.
    norm = scaled[start]
    for k in reversed(range(start // 2)):
        ratio = (part + k) / ((k + 1) * (part + 2 * k) * (part + 2 * k + 1)) if k else 1 / (part + 1)
        norm = scaled[2 * k] + ratio * square * norm
    leading = g.whole_power(0.5 * x, whole) * ((0.5 * x).apply("pow", part) if part else 1)
    return leading * float(mpmath.rgamma(whole + part + 1)) * (scaled[whole] / norm)


def _hankel(order: float, x: Node) -> Node:
    terms = [1.0]
    while abs(terms[-1]) > 2.0**-57 * _FAR ** (k := len(terms)) / _FAR or k < 2:
        terms.append(terms[-1] * (4 * order**2 - (2 * k - 1) ** 2) / (8 * k))
    inverse = 1 / x
    even, odd = (x.graph.polynomial(-(inverse * inverse), terms[first::2]) for first in (0, 1))
    with mpmath.workdps(30):
        lag, scale = mpmath.mpf(order) / 2 + 0.25, mpmath.sqrt(2 / mpmath.pi)
        cos_lag, sin_lag = float(scale * mpmath.cospi(lag)), float(scale * mpmath.sinpi(lag))
    cos, sin = x.apply("cos"), x.apply("sin")
    wave = even * (cos_lag * cos + sin_lag * sin) - inverse * odd * (cos_lag * sin - sin_lag * cos)
    return wave * inverse.apply("sqrt")

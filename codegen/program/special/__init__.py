"""Special functions as programs of elementary operations without branches, so that every target has them."""

import math
from collections.abc import Callable
from typing import Any

import sympy
from sympy import Expr

from ...errors import GenerationError
from ..graph import Node
from . import bessel, elliptic, gamma

_HIGHEST_ORDER = 100


def _sinc(x: Node) -> Node:
    found = x.apply("eq", 0).select(1, x.apply("sin") / x)

    def slope() -> list[Node]:
        taylor = [(-1) ** k * 2 * k / math.factorial(2 * k + 1) for k in range(1, 14)]
        near = x * x.graph.polynomial(x * x, taylor)
        return [abs(x).apply("le", 2).select(near, (x.apply("cos") - found) / x)]

    return x.graph.ruled(found, [x], slope)


def _order(function: str, order: Expr, *, whole: bool) -> float:
    if not (order.is_number and order.is_real and 0 <= order <= _HIGHEST_ORDER) or (whole and order % 1):
        raise GenerationError(
            f"uses {function} of the order {order}; "
            f"the order must be a fixed {'whole ' * whole}number from 0 to {_HIGHEST_ORDER}"
        )
    return float(order)


def _of_nodes(function: Callable[..., Node]) -> Callable[..., Node]:
    return lambda lower, *operands: function(*map(lower, operands))


# Each takes the function that lowers an expression, and then the operands.
FUNCTIONS: dict[Any, Callable[..., Node]] = {
    sympy.sinc: _of_nodes(_sinc),
    sympy.gamma: _of_nodes(gamma.gamma),
    sympy.loggamma: _of_nodes(gamma.log_gamma),
    sympy.factorial: lambda lower, x: gamma.gamma(lower(x + 1)),
    sympy.polygamma: lambda lower, n, x: gamma.polygamma(int(_order("polygamma", n, whole=True)), lower(x)),
    sympy.besselj: lambda lower, n, x: bessel.first_kind(_order("besselj", n, whole=False), lower(x)),
    sympy.elliptic_k: _of_nodes(elliptic.complete_first),
    sympy.elliptic_f: _of_nodes(elliptic.first),
    sympy.elliptic_e: _of_nodes(lambda *x: (elliptic.second if x[1:] else elliptic.complete_second)(*x)),
    sympy.elliptic_pi: _of_nodes(lambda *x: (elliptic.third if x[2:] else elliptic.complete_third)(*x)),
}

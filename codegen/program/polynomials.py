"""Orthogonal polynomials in a sum, by their recurrences: multiplied out, they would lose their digits."""

from collections.abc import Callable
from typing import Any

import sympy
from sympy import Expr

from ...derivations.language.functions import RealFunction
from ..errors import GenerationError
from .graph import Node
from .symbols import parts_of

# The polynomial of degree n + 1, from n, x and those of the degrees n and n − 1.
_RECURRENCES: dict[type, Callable[[int, Node, Node, Node], Node]] = {
    sympy.chebyshevt: lambda n, x, p, q: 2 * x * p - q if n else x,
    sympy.chebyshevu: lambda n, x, p, q: 2 * x * p - q,
    sympy.legendre: lambda n, x, p, q: x * p + n / (n + 1) * (x * p - q),
    sympy.hermite: lambda n, x, p, q: 2 * x * p - 2 * n * q,
    sympy.laguerre: lambda n, x, p, q: ((2 * n + 1 - x) * p - n * q) / (n + 1),
}
_FAMILIES = list(_RECURRENCES)


class Held(RealFunction):
    """Its operands are the degree, the argument and the number of the family."""


WITH_AN_ORDER: Any = (*_FAMILIES, Held, sympy.besselj, sympy.polygamma, sympy.assoc_legendre)


def held(term: Expr) -> Expr:
    """With each polynomial as a function that SymPy does not multiply out when it learns the degree."""
    calls = [x for x in parts_of([term]) if type(x) in _RECURRENCES and not x.args[1].is_number]
    if not calls:
        return term
    return term.xreplace({x: Held(*x.args, _FAMILIES.index(type(x))) for x in calls})


def by_recurrence(call: Expr, x: Node) -> Node:
    """Of a held polynomial, or one that SymPy has left as it is."""
    family = _FAMILIES[int(call.args[2])] if isinstance(call, Held) else type(call)
    if family not in _RECURRENCES or not (call.args[0].is_Integer and call.args[0] >= 0):
        raise GenerationError(f"uses {family.__name__} of the degree {call.args[0]}, which is no fixed count")
    before, here = x.graph.constant(0), x.graph.constant(1)
    for n in range(int(call.args[0])):
        before, here = here, _RECURRENCES[family](n, x, here, before)
    return here

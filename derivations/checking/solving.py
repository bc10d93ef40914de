"""Explicit values for the symbols that equations define. The caller proves that they satisfy them."""

from collections.abc import Iterator
from itertools import product

import sympy
from sympy import Expr, Symbol

_INVERSES = {
    sympy.sin: sympy.asin,
    sympy.cos: sympy.acos,
    sympy.tan: sympy.atan,
    sympy.cot: lambda y: sympy.atan(1 / y),
    sympy.sec: lambda y: sympy.acos(1 / y),
    sympy.sinh: sympy.asinh,
    sympy.tanh: sympy.atanh,
    sympy.exp: sympy.log,
    sympy.log: sympy.exp,
}


def _isolated(zero: Expr, part: Expr, unknown: Symbol) -> Expr | None:
    """The value of one part of a vanishing expression whose numerator is linear in that part."""
    stand_in = sympy.Dummy(real=True)
    zero = zero.xreplace({part: stand_in})
    if zero.has(unknown):
        return None
    for form in (zero, sympy.numer(sympy.together(zero))):
        slope = form.diff(stand_in)
        if slope != 0 and not slope.has(stand_in):
            return -form.xreplace({stand_in: 0}) / slope
    return None


def solution(zero: Expr, unknown: Symbol) -> Expr | None:
    """The principal value: the positive root, the arcsine, the arctangent."""
    if (value := _isolated(zero, unknown, unknown)) is not None:
        return value
    for part in sympy.preorder_traversal(zero):
        root = part.is_Pow and part.exp.is_Rational
        if (
            (root or type(part) in _INVERSES)
            and part.has(unknown)
            and (value := _isolated(zero, part, unknown)) is not None
        ):
            return solution(
                part.args[0] - (value ** (1 / part.exp) if root else _INVERSES[type(part)](value)), unknown
            )
    return None


def solutions(zeros: list[Expr], unknowns: list[Symbol]) -> Iterator[tuple[Symbol, Expr]]:
    """Each unknown in turn, from those before it. In m sin q = y, m cos q = x, the factor m is positive."""
    zeros, unknowns = list(zeros), list(unknowns)
    while unknowns:
        found = next(_by_direction(zeros, unknowns), None) or next(_singly(zeros, unknowns), None)
        if found is None:
            raise ValueError(f"cannot solve for {', '.join(map(str, unknowns))}; give the values explicitly")
        unknowns.remove(found[0])
        yield found


def _singly(zeros: list[Expr], unknowns: list[Symbol]) -> Iterator[tuple[Symbol, Expr]]:
    for zero in zeros:
        present = [unknown for unknown in unknowns if zero.has(unknown)]
        if len(present) == 1 and (value := solution(zero, present[0])) is not None:
            yield present[0], value


def _by_direction(zeros: list[Expr], unknowns: list[Symbol]) -> Iterator[tuple[Symbol, Expr]]:
    for first, second, unknown in product(zeros, zeros, unknowns):
        for sine in sorted(first.atoms(sympy.sin), key=str):
            angle = sine.args[0]
            if first is second or [x for x in unknowns if angle.has(x)] != [unknown]:
                continue
            rise, run = _isolated(first, sine, unknown), _isolated(second, sympy.cos(angle), unknown)
            if rise is None or run is None:
                continue
            (y, scale), (x, same) = (part.as_independent(*unknowns, as_Add=False) for part in (rise, run))
            if (
                scale == same
                and (value := solution(angle - sympy.atan2(y, x, evaluate=False), unknown)) is not None
            ):
                zeros[:] = [zero for zero in zeros if zero not in (first, second)]
                zeros.insert(0, 1 / scale - sympy.sqrt(x**2 + y**2))
                yield unknown, value

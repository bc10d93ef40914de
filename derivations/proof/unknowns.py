"""Functions of which nothing is known but that they are smooth, and the examples that can refute a claim."""

import zlib
from dataclasses import replace
from functools import cache
from typing import Any, ClassVar

import sympy
from sympy import Expr, Symbol
from sympy.core.function import AppliedUndef

from ..language.functions import RealFunction
from ..language.setting import Setting

__all__ = ["AppliedUndef", "Unknown", "as_parameters", "named", "unknown"]


class Unknown(RealFunction):
    """A function, or one of its partial derivatives, at some arguments."""

    _diff_wrt = True  # SymPy then lets a derivative be taken by it
    letter: ClassVar[str]
    orders: ClassVar[tuple[int, ...]]  # how often it is differentiated by each argument

    def fdiff(self, argindex: int = 1) -> Expr:
        orders = tuple(order + (k == argindex) for k, order in enumerate(self.orders, start=1))
        return unknown(self.letter, orders)(*self.args)

    def example(self) -> Expr:
        """The same derivative of one definite function, at the same arguments."""
        variables, body = _example(self.letter, self.orders)
        return body.xreplace(dict(zip(variables, self.args, strict=True)))

    def described(self) -> str:
        variables, body = _example(self.letter, (0,) * len(self.orders))
        return f"{self.letter}({', '.join(map(str, variables))}) = {body}"

    def _sympystr(self, printer: Any) -> str:
        return f"{type(self).__name__}({', '.join(map(printer.doprint, self.args))})"


@cache
def unknown(letter: str, orders: tuple[int, ...]) -> Any:
    marks = "'" * orders[0] if len(orders) == 1 else f"^{orders}" * any(orders)
    metaclass: Any = type(Unknown)
    return metaclass(letter + marks, (Unknown,), {"letter": letter, "orders": orders})


@cache
def _example(letter: str, orders: tuple[int, ...]) -> tuple[tuple[Symbol, ...], Expr]:
    """Positive, with no symmetry, and with no derivative that vanishes. Each letter has its own."""
    names = ["u"] if len(orders) == 1 else [f"u_{k + 1}" for k in range(len(orders))]
    variables, seed = tuple(Symbol(name, real=True) for name in names), zlib.crc32(letter.encode())
    wave = sum((1 + (seed >> 3 * k) % 5 + k) * u for k, u in enumerate(variables)) + seed % 7
    growth = sum(u / (2 + (seed >> 4 * k + 9) % 7) for k, u in enumerate(variables))
    body = 2 + seed % 3 + sympy.sin(wave) + sympy.exp(growth)
    for variable, order in zip(variables, orders, strict=True):
        body = body.diff(variable, order)
    return variables, body


def named(expression: Expr) -> Expr:
    """With each of SymPy's undefined functions as an Unknown, whose derivatives need no dummy variable."""
    return expression.replace(
        lambda part: isinstance(part, AppliedUndef),
        lambda call: unknown(call.func.__name__, (0,) * len(call.args))(*call.args),
    )


def as_parameters(setting: Setting, lhs: Expr, rhs: Expr) -> tuple[Setting, Expr, Expr]:
    """With each value and derivative as a free number, which premises can then be solved for.

    Some function has any given derivatives at one point. A premise holds all along, as do its derivatives.
    """
    values = (value for _, value in setting.definitions)
    calls = set().union(*(x.atoms(Unknown) for x in (lhs, rhs, *values, *setting.constraints)))
    arguments = {call.letter: call.args for call in calls}
    if not all(
        call.args == arguments[call.letter] and set(call.args) <= setting.ranges.keys() for call in calls
    ):
        return setting, lhs, rhs
    highest = max((sum(call.orders) for call in calls), default=0)
    equations = []
    for gap in setting.equations:
        while gap.free_symbols & setting.defined.keys():
            gap = gap.xreplace(setting.defined)
        equations.append(gap)
    for gap in equations:
        held = gap.atoms(Unknown)
        if held and max(sum(call.orders) for call in held) < highest:
            slopes = (gap.diff(x) for x in sorted({x for call in held for x in call.args}, key=str))
            equations += [slope for slope in slopes if slope != 0 and slope not in equations]
    calls = calls.union(*(gap.atoms(Unknown) for gap in equations))
    names = {call: Symbol(str(call), real=True) for call in sorted(calls, key=str)}
    freed = replace(setting, equations=tuple(equations)).free(*names.values())
    return freed.mapped(lambda x: x.xreplace(names)), lhs.xreplace(names), rhs.xreplace(names)

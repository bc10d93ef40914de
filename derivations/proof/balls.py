"""Ball arithmetic on SymPy expressions: every result is an interval that holds the true value."""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction

import sympy
from flint import arb, ctx, fmpq
from sympy import Expr, Symbol

from ..language import functions
from .reduction import plainer
from .verdict import Undecided

PRECISION_BITS = 384
UNKNOWN = arb("nan")

_DIRECT: dict[type, Callable[..., arb]] = {
    sympy.sin: arb.sin,
    sympy.cos: arb.cos,
    sympy.tan: arb.tan,
    sympy.cot: arb.cot,
    sympy.asin: arb.asin,
    sympy.acos: arb.acos,
    sympy.atan: arb.atan,
    sympy.atan2: lambda y, x: UNKNOWN if x.contains(0) and y.contains(0) else arb.atan2(y, x),
    sympy.exp: arb.exp,
    sympy.log: lambda x, base=None: x.log() if base is None else x.log() / base.log(),
    sympy.sinh: arb.sinh,
    sympy.cosh: arb.cosh,
    sympy.Abs: abs,
    sympy.sign: arb.sgn,
    sympy.floor: arb.floor,
    sympy.ceiling: arb.ceil,
    sympy.erf: arb.erf,
    sympy.erfinv: arb.erfinv,
    sympy.gamma: arb.gamma,
    sympy.factorial: lambda x: (x + 1).gamma(),
    sympy.Max: lambda first, *rest: first.max(_DIRECT[sympy.Max](*rest)) if rest else first,
    sympy.Min: lambda first, *rest: first.min(_DIRECT[sympy.Min](*rest)) if rest else first,
    functions.cbrt: lambda x: x.sgn() * abs(x).root(3),
}


class Instance:
    """Exact values for the free parameters of a setting, from which any quantity can be enclosed."""

    def __init__(
        self, parameters: Mapping[Symbol, Fraction], definitions: Mapping[Symbol, Expr], special: bool = False
    ) -> None:
        self.special = special  # drawn on whole numbers, not at random
        self.parameters = parameters
        self._definitions = definitions
        self._known: dict[Expr, arb] = {}

    def ball(self, expression: Expr) -> arb:
        """A ball around the value. It is not finite where the value is not real, or may not be."""
        with ctx.workprec(PRECISION_BITS):
            return self._ball(expression, {})

    def sides(self, lhs: Expr, rhs: Expr) -> tuple[arb, arb, arb]:
        """Two values and their difference."""
        seen: dict[Expr, arb] = {}
        with ctx.workprec(PRECISION_BITS):
            left, right = self._ball(lhs, seen), self._ball(rhs, seen)
            return left, right, left - right

    def _ball(self, expression: Expr, seen: dict[Expr, arb]) -> arb:
        # Instances are kept, so only the setting's own symbols stay in memory with them.
        store = self._known if expression.is_Symbol else seen
        if expression not in store:
            store[expression] = self._evaluate(expression, seen)
        return store[expression]

    def _evaluate(self, expression: Expr, seen: dict[Expr, arb]) -> arb:
        if expression.is_Rational:
            return arb(fmpq(expression.p, expression.q))
        if expression.is_Symbol:
            if expression in self._definitions:
                return self._ball(self._definitions[expression], seen)
            return arb(fmpq(*self.parameters[expression].as_integer_ratio()))
        if expression is sympy.pi:
            return arb.pi()
        if expression is sympy.E:
            return arb(1).exp()
        if expression in (sympy.nan, sympy.zoo, sympy.oo, -sympy.oo, sympy.I):
            return UNKNOWN
        if isinstance(expression, sympy.Piecewise):
            for value, condition in expression.args:
                if (holds := self._holds(condition, seen)) is not False:
                    return self._ball(value, seen) if holds else UNKNOWN
            return UNKNOWN
        if expression.is_Pow and not expression.exp.is_Rational:
            base, exponent = (self._ball(part, seen) for part in expression.args)
            # In Arb, anything to the power 0 is 1, even what is not a number.
            return base**exponent if base.is_finite() and exponent.is_finite() else UNKNOWN
        if (plain := plainer(expression)) is not None:
            return self._ball(plain, seen)
        if not (expression.is_Add or expression.is_Mul or expression.is_Pow or _is_known(expression)):
            raise Undecided(f"the prover does not know {type(expression).__name__}")

        parts = [self._ball(argument, seen) for argument in expression.args]
        if not all(part.is_finite() for part in parts):
            return UNKNOWN
        if expression.is_Add:
            return sum(parts, arb(0))
        if expression.is_Mul:
            return math.prod(parts, start=arb(1))
        if expression.is_Pow:
            return _power(parts[0], expression.exp.p, expression.exp.q)
        if isinstance(expression, functions.Wrapped):
            turn = 2 * arb.pi()
            return parts[0] - turn * ((parts[0] - expression.start * arb.pi()) / turn).floor()
        return _DIRECT[type(expression)](*parts)

    def _holds(self, condition: Expr, seen: dict[Expr, arb]) -> bool | None:
        """None where the balls are too wide to tell."""
        if condition in (sympy.true, sympy.false):
            return bool(condition)
        if isinstance(condition, sympy.And | sympy.Or):
            answers = {self._holds(part, seen) for part in condition.args}
            decisive = isinstance(condition, sympy.Or)
            return decisive if decisive in answers else None if None in answers else not decisive
        if not condition.is_Relational:
            raise Undecided(f"the prover does not know {type(condition).__name__}")
        gap = self._ball(condition.lhs, seen) - self._ball(condition.rhs, seen)
        side = ">" if gap > 0 else "<" if gap < 0 else "=" if gap.is_zero() else None
        return None if side is None else side in {"!=": "<>"}.get(condition.rel_op, condition.rel_op)


def positive_between(expression: Expr, variable: Symbol, start: Expr, end: Expr) -> bool:
    """Whether balls that cover the closed interval between two numbers all give a positive value."""
    if start.free_symbols or end.free_symbols:
        return False
    pending, looked = [(Instance({}, {}).ball(start), Instance({}, {}).ball(end))], 0
    while pending and looked < 2000:
        (low, high), cover, looked = pending.pop(), Instance({}, {}), looked + 1
        cover._known[variable] = low.union(high)
        if not cover.ball(expression) > 0:
            pending += [(low, (low + high) / 2), ((low + high) / 2, high)]
    return not pending


def _is_known(call: Expr) -> bool:
    return type(call) in _DIRECT or isinstance(call, functions.Wrapped)


def _power(base: arb, numerator: int, denominator: int) -> arb:
    if denominator > 1 and not base >= 0:
        return UNKNOWN
    if abs(numerator) == 2 and denominator == 1:
        return base * base if numerator > 0 else 1 / (base * base)
    return base ** arb(fmpq(numerator, denominator))

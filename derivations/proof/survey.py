"""What ball arithmetic sees of a goal. It can refute, or withhold a proof, but never give one."""

import math
import time
from collections.abc import Iterable

import sympy
from flint import arb
from sympy import Expr

from . import shapes, special
from .balls import Instance
from .exact import Exact
from .facts import Facts
from .goals import Goal
from .unknowns import Unknown
from .verdict import Witness

_CLOSE_DIGITS = 6


class Survey:
    def __init__(self, goal: Goal, exact: Exact) -> None:
        self._goal, self._exact = goal, exact
        self.instances = self.agreements = self.unreal = 0
        self._is_costly = any(side.has(*shapes.BINDERS, *special.HIGHER) for side in (goal.lhs, goal.rhs))
        self.digits = 100
        self.lopsided = ""
        self.witness: Witness | None = None

    def look_at(self, instances: Iterable[Instance]) -> "Survey":
        goal = self._goal
        for instance in instances:
            if self.instances and time.process_time() > self._exact.deadline and self._is_costly:
                break
            self.instances += 1
            left, right, gap = instance.sides(goal.lhs, goal.rhs)
            if self._fails(instance, gap):
                self.witness = witness_at(goal, instance)
                break
            if gap.is_finite():
                self.agreements += 1
                self.digits = min(self.digits, _digits(gap, left))
            elif not instance.special:  # whole numbers often sit on a pole
                self.unreal += 1
                # A constant side says nothing of the domain: arcsin x + arccos x = π/2 is meant for |x| ≤ 1.
                real = (left.is_finite() and goal.lhs.free_symbols) or (
                    right.is_finite() and goal.rhs.free_symbols
                )
                if real and not (goal.lhs - goal.rhs).has(*shapes.BINDERS):
                    values = witness_at(goal, instance).values
                    self.lopsided = ", ".join(f"{name} = {value:.10g}" for name, value in values.items())
        return self

    @property
    def agreement(self) -> str:
        points = f"at {self.agreements} points" if self.agreements > 1 else "numerically"
        if self._goal.relation != "==":
            return f"; it holds {points}" if self.agreements > 1 else ""
        return f"; it holds {points} to {self.digits} digits" if self.digits >= _CLOSE_DIGITS else ""

    def _fails(self, instance: Instance, gap: arb) -> bool:
        relation = self._goal.relation
        if (gap < 0 and relation != "!=") or (gap > 0 and relation == "=="):
            return True
        return (
            relation in (">", "!=")
            and gap.is_finite()
            and gap.contains(0)
            and self._is_zero_at(instance, gap)
        )

    def _is_zero_at(self, instance: Instance, gap: arb) -> bool:
        """A ball round 0 shows nothing, so the instance is put into the exact reduction."""
        goal = self._goal
        if gap.is_zero() or goal.setting.equations or (goal.lhs - goal.rhs).has(Unknown, *shapes.BINDERS):
            return bool(gap.is_zero())
        if not (instance.special or not instance.parameters):
            return False
        values = {x: sympy.Rational(*value.as_integer_ratio()) for x, value in instance.parameters.items()}
        point = goal.setting.mapped(lambda x: x.xreplace(values)).for_only(goal.lhs, goal.rhs)
        return Facts(point, self._exact).zero((goal.lhs - goal.rhs).xreplace(values))


def witness_at(goal: Goal, instance: Instance) -> Witness:
    def rounded(side: Expr) -> float:
        return float(side) if side in (sympy.oo, -sympy.oo) else _rounded(instance.ball(side))

    symbols = goal.lhs.free_symbols | goal.rhs.free_symbols
    if goal.partial:
        symbols |= {x for name, x in goal.setting.symbols.items() if name[0] != "_"}
    left, right, gap = rounded(goal.lhs), rounded(goal.rhs), instance.sides(goal.lhs, goal.rhs)[2]
    return Witness(
        parameters={str(symbol): value for symbol, value in instance.parameters.items()},
        values={str(symbol): rounded(symbol) for symbol in sorted(symbols, key=str)},
        left=left,
        right=right,
        difference=_rounded(gap) if gap.is_finite() else left - right,
    )


def _rounded(ball: arb) -> float:
    """The middle of a ball round 0 is noise, such as 1e-117."""
    return 0.0 if ball.is_finite() and ball.contains(0) else float(ball)


def _digits(gap: arb, value: arb) -> int:
    error = float(gap.abs_upper() / value.abs_lower().max(arb(1)))
    return max(0, math.floor(-math.log10(min(error, 1.0)))) if error else 100

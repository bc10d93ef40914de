"""Exact answers about expressions in a setting: branches, iterations and guards on top of the reduction."""

import time
from collections.abc import Callable, Iterator

import sympy
from sympy import Expr
from sympy.core.relational import Relational

from ..language.functions import Root, Wrapped, provided
from ..language.setting import Setting, margin
from . import ideals
from .balls import Instance
from .model import model
from .reduction import Reduction, reduce
from .shapes import is_entire, may_jump
from .verdict import Undecided

_MAX_BRANCH_POINTS = 6


class Exact:
    """Every answer that is True has been proved. False means only that no proof was found."""

    def __init__(self, deadline: float) -> None:
        self.deadline = deadline

    def check_time(self) -> None:
        if time.process_time() > self.deadline:
            raise Undecided("the exact reduction ran out of time")

    def equal(self, setting: Setting, lhs: Expr, rhs: Expr = sympy.S.Zero) -> bool:
        if not setting.equations:
            return self._in_every_branch(setting, [lhs, rhs], Reduction.is_zero)
        # What holds on every open set also holds where equations do, unless it jumps there.
        smooth = not may_jump(setting, lhs, rhs)
        return (smooth and self._in_every_branch(setting, [lhs, rhs], Reduction.is_zero)) or ideals.implies(
            setting, lhs - rhs
        )

    def nonnegative(self, setting: Setting, expression: Expr) -> bool:
        # What depends on no parameter is one number, and its ball is a proof of its sign, not a sample.
        if not setting.parameters_of(expression) and Instance({}, setting.defined).ball(expression) > 0:
            return True
        if setting.equations and may_jump(setting, expression):
            return False
        return self._in_every_branch(setting, [expression], Reduction.is_nonnegative)

    def vanishes(self, setting: Setting, expression: Expr) -> bool:
        """True for zero, and False for a quantity that is zero on no open set. Anything else is undecided."""
        if expression.is_Rational:
            return bool(expression == 0)
        if self.equal(setting, expression):
            return True
        if not setting.equations and self._in_every_branch(setting, [expression], Reduction.is_regular):
            return False
        raise Undecided(f"the prover cannot tell whether {expression} vanishes")

    def require_guards(self, setting: Setting, *expressions: Expr) -> None:
        """A guard that failed inside the setting would turn a right value into NaN."""
        guards = set().union(*(expression.atoms(provided) for expression in expressions))
        for guard in {guard.args[1] for guard in guards}:
            if not self.nonnegative(setting, guard):
                raise Undecided(f"the guard {guard} ≥ 0 was not proved")

    def identify_roots(self, setting: Setting, expression: Expr) -> Expr:
        """The expression with each iteration replaced by the quantity of the setting that it solves for."""
        while roots := [root for root in expression.atoms(Root) if not root.residual.has(Root)]:
            expression = expression.xreplace({root: self._identify(setting, root) for root in roots})
        return expression

    def _identify(self, setting: Setting, root: Root) -> Expr:
        slope = root.residual.diff(root.unknown)
        line = setting.covering(slope)
        if not is_entire(root.residual, root.unknown):
            raise Undecided("the residual of an iteration must be smooth in its unknown")
        if not self.nonnegative(line, slope) or self.vanishes(line, slope):
            raise Undecided(f"{root.residual} was not proved to increase, so its zero may not be unique")
        # An iteration on a reduced angle finds the quantity less the same whole turns.
        shifts = [0, *(wrap - wrap.args[0] for wrap in root.residual.atoms(Wrapped))]
        for candidate in (symbol + shift for shift in shifts for symbol in setting.symbols.values()):
            residual = root.residual.xreplace({root.unknown: candidate})
            plausible = all(instance.ball(residual).contains(0) for instance in model(setting).instances(6))
            if plausible and self.equal(setting, residual):
                return candidate
        raise Undecided(f"no quantity of the setting was proved to be the zero of {root.residual}")

    def _in_every_branch(self, setting: Setting, expressions: list[Expr], test: Callable[..., bool]) -> bool:
        cases = _branches(setting, expressions, _MAX_BRANCH_POINTS)
        return all(reduce(case, self.deadline, test, *parts) for case, parts in cases)


def _branches(setting: Setting, expressions: list[Expr], depth: int) -> Iterator[tuple[Setting, list[Expr]]]:
    conditions = {
        condition
        for expression in expressions
        for choice in expression.atoms(sympy.Piecewise)
        for _, test in choice.args
        for condition in test.atoms(Relational)
        if not condition.has(sympy.Piecewise)
    }
    if not conditions:
        yield setting, expressions
        return
    if not depth:
        raise Undecided("the claim has too many branches")
    condition = min(conditions, key=sympy.default_sort_key)
    for holds, truth in ((condition, sympy.true), (condition.negated, sympy.false)):
        chosen = [expression.xreplace({condition: truth}) for expression in expressions]
        yield from _branches(_narrowed(setting, holds), chosen, depth - 1)


def _narrowed(setting: Setting, condition: Relational) -> Setting:
    """The setting within one branch. Where narrowing could lose a point of the branch, the whole setting."""
    if condition.rel_op in ("==", "!="):
        return setting
    gap = margin(condition)
    # A half-space is the closure of its interior; another closed region may have stray points.
    linear = gap.free_symbols <= setting.ranges.keys() and all(
        gap.diff(symbol).is_number for symbol in gap.free_symbols
    )
    if condition.rel_op in ("<=", ">=") and not linear:
        return setting
    narrowed = setting.assume(sympy.Gt(gap, 0, evaluate=False))
    return narrowed if any(model(narrowed).instances(1)) else setting

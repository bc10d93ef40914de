"""From a claim to a verdict: look for a witness, then for an exact proof."""

import math
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial

import sympy
from flint import arb
from sympy import Expr

from ..language.claims import Approximation, Claim
from ..language.setting import Setting
from . import series
from .balls import Instance
from .calculus import Calculus
from .exact import Exact
from .model import model
from .verdict import Undecided, Verdict, Witness, sealed, worst

DEFAULT_SECONDS = 60.0
# Instances to try before the exact reduction, and after it has failed.
_FIRST_LOOK, _SECOND_LOOK = 16, 240


@dataclass(frozen=True)
class Goal:
    """lhs = rhs, or lhs ≥ rhs, with no calculus or iteration left in it."""

    setting: Setting
    lhs: Expr
    rhs: Expr
    inequality: bool = False
    subject: str = ""  # what the two sides are, if they are not those of the claim

    def reduces(self, exact: Exact) -> bool:
        """The exact proof alone, with no numeric look at the two sides."""
        exact.require_guards(self.setting, self.lhs, self.rhs)
        if self.inequality:
            return exact.nonnegative(self.setting, self.lhs - self.rhs)
        return exact.equal(self.setting, self.lhs, self.rhs)


def prove(claim: Claim, setting: Setting | None = None, *, seconds: float = DEFAULT_SECONDS) -> Verdict:
    """Decide a claim. Symbols that the setting does not name are free real numbers.

    The exact reduction gives up, with the verdict undecided, at its first step after `seconds`.
    """
    exact = Exact(time.process_time() + seconds)
    try:
        verdicts = [decide_goal(goal, exact) for goal in goals(claim, setting or Setting(), exact)]
    except Undecided as obstacle:
        return Verdict("undecided", str(obstacle))
    except RecursionError:
        return Verdict("undecided", "the claim is nested too deeply")
    verdict = worst(verdicts)
    if verdict.proved and isinstance(claim, Approximation):
        return sealed("proved", f"to order {claim.order} in {', '.join(map(str, claim.small))}")
    return verdict


def by_definition(claim: Claim, setting: Setting) -> Verdict | None:
    """`s = …` straight after s was so defined. It is left to later claims to find that value real."""
    stated = getattr(claim, "rel_op", "") == "==" and setting.defined.get(claim.lhs) == claim.rhs
    return sealed("proved", "by definition") if stated and claim.rhs.free_symbols else None


def goals(claim: Claim, setting: Setting, exact: Exact) -> list[Goal]:
    """What has to hold for the claim to hold: one goal, or one for each order of an approximation."""
    if claim is sympy.true or claim is sympy.false:
        raise Undecided(f"SymPy replaced the claim by {claim}; write it as equal(left, right)")
    relation = "==" if isinstance(claim, Approximation) else getattr(claim, "rel_op", None)
    if relation is None:
        raise TypeError(f"a claim is an equation, an inequality or an approximation, not {claim!r}")
    if relation not in ("==", ">=", "<="):
        raise Undecided(f"the prover decides =, ≥ and ≤, but not {relation}")

    sides = [setting.adopt(side) for side in (claim.lhs, claim.rhs)]
    small = [setting.adopt(symbol) for symbol in getattr(claim, "small", ())]
    calculus = Calculus(setting.covering(*sides, *small), exact.equal)
    sides = calculus.write_out(*(exact.identify_roots(calculus.setting, side) for side in sides))
    setting = calculus.setting
    if not any(model(setting).instances(1)):
        raise Undecided(f"no instance of the setting '{setting.name}' was found; its conditions may conflict")
    if not isinstance(claim, Approximation):
        lhs, rhs = reversed(sides) if relation == "<=" else sides
        return [Goal(setting, lhs, rhs, inequality=relation != "==")]

    if not any(instance.sides(*sides)[2].is_finite() for instance in model(setting).instances(_SECOND_LOOK)):
        raise Undecided("no instance was found at which both sides are real")
    vanishes = partial(exact.vanishes, setting)
    left, right = (series.expand(side, setting, small, claim.order, vanishes) for side in sides)
    zero = sympy.S.Zero
    return [
        Goal(setting, left.get(power, zero), right.get(power, zero), subject=f"the terms of order {power}")
        for power in sorted({0, *left, *right})
    ]


def written_out(setting: Setting) -> Setting:
    """The same setting, with no integral or derivative left in its definitions."""
    return Calculus(setting, Exact(time.process_time() + DEFAULT_SECONDS).equal).setting


def instances(setting: Setting, count: int) -> Iterator[Instance]:
    """Real instances of a setting, whatever calculus its definitions hold."""
    return model(written_out(setting)).instances(count)


def decide_goal(goal: Goal, exact: Exact) -> Verdict:
    survey = _Survey(goal)
    survey.look_at(model(goal.setting).instances(_FIRST_LOOK))
    reason = "the exact reduction left a remainder"
    reduced = False
    if not survey.witness:
        try:
            reduced = goal.reduces(exact)
        except Undecided as obstacle:
            reason = str(obstacle)
        if not reduced or survey.agreements < survey.instances:
            survey = _Survey(goal)
            survey.look_at(model(goal.setting).instances(_SECOND_LOOK))

    if survey.witness:
        return sealed("refuted", f"{goal.subject} differ" if goal.subject else "", survey.witness)
    if not survey.agreements:
        return Verdict("undecided", "no instance was found at which both sides are real")
    if survey.lopsided:
        return Verdict("undecided", f"only one side is real at {survey.lopsided}; narrow the ranges")
    if reduced:
        return sealed("proved", "where both sides are real" if survey.unreal else "")
    digits = "" if goal.inequality else f" to {survey.digits} digits"
    return Verdict("undecided", f"{reason}; it holds at {survey.agreements} points{digits}")


class _Survey:
    """What ball arithmetic sees of a goal. It can refute, or withhold a proof, but never give one."""

    def __init__(self, goal: Goal) -> None:
        self._goal = goal
        self.instances = self.agreements = self.unreal = 0
        self.digits = 100
        self.lopsided = ""
        self.witness: Witness | None = None

    def look_at(self, instances: Iterable[Instance]) -> None:
        goal = self._goal
        for instance in instances:
            self.instances += 1
            left, right, gap = instance.sides(goal.lhs, goal.rhs)
            if gap < 0 or (gap > 0 and not goal.inequality):
                self.witness = self._witness(instance, left, right, gap)
                return
            if gap.is_finite():
                self.agreements += 1
                self.digits = min(self.digits, _digits(gap, left))
            elif not instance.special:  # whole numbers often sit on a pole
                self.unreal += 1
                # A constant side says nothing of the domain: arcsin x + arccos x = π/2 is meant for |x| ≤ 1.
                if (left.is_finite() and goal.lhs.free_symbols) or (
                    right.is_finite() and goal.rhs.free_symbols
                ):
                    values = self._witness(instance, left, right, gap).values
                    self.lopsided = ", ".join(f"{name} = {value:.10g}" for name, value in values.items())

    def _witness(self, instance: Instance, left: arb, right: arb, gap: arb) -> Witness:
        symbols = sorted(self._goal.lhs.free_symbols | self._goal.rhs.free_symbols, key=str)
        return Witness(
            parameters={str(symbol): value for symbol, value in instance.parameters.items()},
            values={str(symbol): _rounded(instance.ball(symbol)) for symbol in symbols},
            left=_rounded(left),
            right=_rounded(right),
            difference=float(gap),
        )


def _rounded(ball: arb) -> float:
    """The middle of a ball round 0 is noise, such as 1e-117."""
    return 0.0 if ball.is_finite() and ball.contains(0) else float(ball)


def _digits(gap: arb, value: arb) -> int:
    error = float(gap.abs_upper() / abs(value).max(arb(1)))
    return max(0, math.floor(-math.log10(min(error, 1.0)))) if error else 100

"""From a claim to a verdict: look for a witness, then for an exact proof."""

import itertools
import time
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

import sympy
from sympy import oo

from ..language.claims import Approximation, Asymptotic, Claim
from ..language.setting import Setting
from . import cases, shapes, special
from .balls import Instance
from .calculus import Calculus
from .exact import Exact
from .facts import Facts
from .goals import MOST_SPLITS, Goal, goals, no_instance, parted
from .model import model
from .survey import Survey, witness_at
from .unknowns import Unknown
from .verdict import Split, Undecided, Verdict, Witness, qualified, sealed, worst

__all__ = [
    "DEFAULT_SECONDS",
    "Goal",
    "by_definition",
    "decide_goal",
    "goals",
    "instances",
    "prove",
    "written_out",
]

DEFAULT_SECONDS = 60.0
_MOST_WHOLE_VALUES = 24
_UNREAL = "where both sides are real"
# Of one case among several: it has no instance, or a side divides by zero throughout it.
_VOID, _POLE = (Verdict("undecided", "no instance was found at which both sides are real") for _ in range(2))


def prove(claim: Claim, setting: Setting | None = None, *, seconds: float = DEFAULT_SECONDS) -> Verdict:
    """Decide a claim. Symbols that the setting does not name are free real numbers.

    The exact reduction gives up, with the verdict undecided, at its first step after `seconds`.
    """
    exact, setting = Exact(time.process_time() + seconds), setting or Setting()
    try:
        found = goals(claim, setting, exact)
        verdict = _decide_all(found, exact, MOST_SPLITS)
    except Undecided as obstacle:
        return Verdict("undecided", str(obstacle))
    except RecursionError:
        return Verdict("undecided", "the claim is nested too deeply")
    if verdict is _VOID and not any(any(model(goal.setting).instances(1)) for goal in found):
        return Verdict("undecided", no_instance(setting))
    if verdict.proved and isinstance(claim, Approximation):
        return sealed("proved", f"to order {claim.order} in {', '.join(map(str, claim.small))}")
    if isinstance(claim, Asymptotic) and verdict.status != "undecided":
        where = f"as {claim.variable} → {str(claim.point).replace('oo', '∞')}"
        return sealed(verdict.status, where if verdict else f"{where}, {verdict.reason}", verdict.witness)
    if verdict.proved and any(
        call.free_symbols for gap in setting.equations for call in gap.atoms(sympy.Derivative)
    ):
        return qualified(verdict, "if the premises hold all along the functions")
    return verdict


def _decide_all(found: list[Goal], exact: Exact, splits: int) -> Verdict:
    """A case that is plainly false comes first, since another may take all the time."""

    def seems_to_hold(goal: Goal) -> bool:
        return not (
            goal.partial and Survey(goal, exact).look_at(model(goal.setting).instances(2, draws=100)).witness
        )

    return _together(decide_goal(goal, exact, splits) for goal in sorted(found, key=seems_to_hold))


def _together(verdicts: Iterable[Verdict]) -> Verdict:
    found, poles = [], False
    for verdict in verdicts:
        if verdict.status == "refuted":
            return verdict
        poles = poles or verdict is _POLE or verdict.reason == _UNREAL
        if verdict is not _VOID and verdict is not _POLE:
            found.append(verdict)
    if not found:
        return _POLE if poles else _VOID
    return sealed("proved", _UNREAL) if worst(found).proved and poles else worst(found)


def by_definition(claim: Claim, setting: Setting) -> Verdict | None:
    """`s = …` straight after s was so defined. It is left to later claims to find that value real."""
    stated = getattr(claim, "rel_op", "") == "==" and setting.defined.get(claim.lhs) == claim.rhs
    return sealed("proved", "by definition") if stated and claim.rhs.free_symbols else None


def written_out(setting: Setting) -> Setting:
    """The same setting, with no integral or derivative left in its definitions."""
    return Calculus(setting, Exact(time.process_time() + DEFAULT_SECONDS)).setting


def instances(setting: Setting, count: int) -> Iterator[Instance]:
    """Real instances of a setting, from each root of its premises in turn, and inside its bounds."""
    branches = cases.cases(
        replace(written_out(setting), rates=()), Exact(time.process_time() + DEFAULT_SECONDS), edges=False
    )
    rounds = itertools.zip_longest(*(model(branch).instances(count) for branch in branches))
    return itertools.islice(filter(None, itertools.chain.from_iterable(rounds)), count)


def decide_goal(goal: Goal, exact: Exact, splits: int = MOST_SPLITS) -> Verdict:
    if goal.partial and Facts(goal.setting, exact).is_empty():
        return _VOID
    if goal.lhs in (oo, -oo) or goal.rhs in (oo, -oo):
        return _with_infinity(goal)
    first, second = _looks(goal)
    survey = Survey(goal, exact).look_at(model(goal.setting).instances(first))
    reason, reduced = "the exact reduction left a remainder", False
    if not survey.witness:
        try:
            if goal.partial and not survey.agreements and _divides_by_zero(goal, exact):
                return _POLE
            reduced = goal.reduces(exact)
            if not reduced:
                _try_each_whole_value(goal)
        except Split as split:
            reason = str(split)
            if splits:
                parts = (replace(goal, setting=x, partial=True) for x in parted(goal.setting, split, exact))
                return _decide_all(list(parts), exact, splits - 1)
        except Undecided as obstacle:
            reason = str(obstacle)
        if not reduced or survey.agreements < survey.instances:
            survey = Survey(goal, exact).look_at(model(goal.setting).instances(second))

    witness = survey.witness
    if not (witness or reduced or goal.obstacle) and goal.relation in (">", "!="):
        with suppress(Undecided):
            witness, never_equal = _where_equal(goal, exact)
            weakly = not witness and (goal.relation == "!=" or replace(goal, relation=">=").reduces(exact))
            reduced = weakly and never_equal
            if weakly and goal.relation == ">":
                reason = "it is proved with equality allowed, and the sides were not shown to differ"
    if witness:
        return sealed("refuted", _why_refuted(goal), witness)
    if reduced and goal.partial and not survey.instances:
        return _VOID
    if not survey.agreements:
        return Verdict("undecided", goal.obstacle or _unreached(goal) or _VOID.reason)
    if survey.lopsided:
        return Verdict("undecided", f"only one side is real at {survey.lopsided}; narrow the ranges")
    if reduced:
        return sealed(
            "proved", _UNREAL if survey.unreal and not (goal.lhs - goal.rhs).has(*shapes.BINDERS) else ""
        )
    return Verdict(
        "undecided",
        goal.obstacle if goal.lhs == goal.rhs == 0 else (_unreached(goal) or reason) + survey.agreement,
    )


def _looks(goal: Goal) -> tuple[int, int]:
    """Instances to try before the exact reduction, and after it has failed."""
    for kinds, counts in ((sympy.Integral,), (2, 4)), (shapes.BINDERS, (4, 12)), (special.HIGHER, (12, 48)):
        if goal.lhs.has(*kinds) or goal.rhs.has(*kinds):
            return counts
    return 16, 240


def _unreached(goal: Goal) -> str:
    kinds = {sympy.Integral: "an integral", sympy.Sum: "a sum", sympy.Product: "a product"}
    left = [name for kind, name in kinds.items() if goal.lhs.has(kind) or goal.rhs.has(kind)]
    return goal.obstacle or (f"no exact value was found for {left[0]}" if left else "")


def _why_refuted(goal: Goal) -> str:
    calls = sorted(
        (
            x
            for side in (goal.lhs, goal.rhs)
            for x in shapes.reached(goal.setting, side)
            if isinstance(x, Unknown)
        ),
        key=str,
    )
    examples = list(dict.fromkeys(call.described() for call in calls))
    parts = [f"{goal.subject} differ"] * bool(goal.subject) + [f"with {', '.join(examples)}"] * bool(examples)
    return ", ".join(parts)


def _divides_by_zero(goal: Goal, exact: Exact) -> bool:
    facts = Facts(goal.setting, exact)
    for side in (goal.lhs, goal.rhs):
        written = shapes.written_out(goal.setting, side, 2000)
        if written is not None and written.has(sympy.zoo, sympy.nan):
            return True
        if any(x.rel_op != ">=" and facts.zero(x.lhs) for x in shapes.domain(side)):
            return True
    return False


def _try_each_whole_value(goal: Goal) -> None:
    used = goal.setting.parameters_of(goal.lhs) | goal.setting.parameters_of(goal.rhs)
    for p in goal.setting.parameters:
        if p.symbol in used and p.symbol.is_integer and p.high - p.low <= _MOST_WHOLE_VALUES:
            values = range(int(sympy.floor(p.low)) + 1, int(sympy.ceiling(p.high)))
            raise Split(
                f"it was not proved for each {p.symbol}", *(shapes.zero(p.symbol - k) for k in values)
            )
        if p.symbol in used and p.symbol.is_integer and p.low < -1 and p.high > 1 and goal.relation != "==":
            signs = shapes.positive(p.symbol), shapes.positive(-p.symbol), shapes.zero(p.symbol)
            raise Split(f"it was not proved for each {p.symbol}", *signs)


def _where_equal(goal: Goal, exact: Exact) -> tuple[Witness | None, bool]:
    """An instance at which the sides are equal, and whether it is proved that there is none."""
    gap = goal.lhs - goal.rhs
    if shapes.holds_any(goal.setting, (Unknown, *shapes.BINDERS), gap):
        return None, False
    roots = parted(goal.setting, Split("", shapes.zero(gap)), exact)
    for root in roots:
        for instance in model(root).instances(3, draws=300):
            if instance.sides(goal.lhs, goal.rhs)[2].is_finite():
                return witness_at(goal, instance), False
    return None, all(Facts(root, exact).is_empty() for root in roots)


def _with_infinity(goal: Goal) -> Verdict:
    """A limit, a sum or an integral is infinite, or is said to be."""
    sides = (goal.lhs, goal.rhs)
    ranks = [int(side is oo) - int(side is -oo) for side in sides]
    finite = [side for side, rank in zip(sides, ranks, strict=True) if not rank]
    real = (
        x
        for x in model(goal.setting).instances(_looks(goal)[0])
        if all(x.ball(y).is_finite() for y in finite)
    )
    instance = next(real, None)
    holds = sympy.Rel(*ranks, goal.relation)
    if instance and holds and not goal.obstacle and not any(side.has(*shapes.BINDERS) for side in finite):
        return sealed("proved")
    if instance and not holds and (goal.subject or not goal.partial):
        return sealed("refuted", "one side is infinite", witness_at(replace(goal, partial=True), instance))
    where = instance or next(model(goal.setting).instances(1), None)
    values = witness_at(replace(goal, partial=True), where).values if where else {}
    at = ", ".join(f"{name} = {value:.10g}" for name, value in values.items())
    return Verdict(
        "undecided", goal.obstacle or f"one side is infinite{f' at {at}; narrow the ranges' * bool(at)}"
    )

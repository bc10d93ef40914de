"""What has to hold for a claim to hold: one goal for each case, and for each order of an approximation."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import sympy
from sympy import Expr, S, Symbol, oo

from ..language import functions
from ..language.claims import Approximation, Asymptotic, Claim, with_sides
from ..language.setting import Setting
from . import cases, ideals, series, shapes, special, unknowns
from .analysis import binders, induction, limits
from .calculus import Calculus
from .exact import Exact
from .facts import Facts
from .model import model
from .verdict import Split, Undecided, Undefined

MOST_SPLITS = 8
_LOOK_FOR_REALS = 240


@dataclass(frozen=True)
class Goal:
    """lhs = rhs, ≠, ≥ or >, with no derivative or iteration left in it, in a setting with open bounds."""

    setting: Setting
    lhs: Expr
    rhs: Expr
    relation: str = "=="
    subject: str = ""  # what the two sides are, if they are not those of the claim
    order: int = 0
    partial: bool = False  # one of several cases, which may have no instance
    obstacle: str = ""  # why it cannot be proved. It can still be refuted
    implied: bool = False  # by the premises, before they were parted into cases

    @property
    def inequality(self) -> bool:
        return self.relation in (">=", ">")

    def reduces(self, exact: Exact) -> bool:
        """The exact proof alone. Samples may steer it, and never stand in for a step."""
        if self.obstacle:
            raise Undecided(self.obstacle)
        exact.require_guards(self.setting, self.lhs, self.rhs)
        if self.implied or (self.relation == "==" and exact.equal(self.setting, self.lhs, self.rhs)):
            return True
        facts, gap = Facts(self.setting, exact, depth=int(self.relation != "==")), self.lhs - self.rhs
        test = {"==": facts.zero, ">=": facts.nonnegative, ">": facts.positive, "!=": facts.nonzero}[
            self.relation
        ]
        if self.relation != "==" and test(gap):
            return True
        if self.relation == "==" and gap.has(*shapes.BINDERS) and induction.vanishes(facts, gap):
            return True
        plain = special.normalised(facts, gap) if self.relation in ("==", ">=") else gap
        return plain != gap and test(plain)


def goals(claim: Claim, setting: Setting, exact: Exact) -> list[Goal]:
    if claim is sympy.true or claim is sympy.false:
        raise Undecided(f"SymPy replaced the claim by {claim}; write it as equal(left, right)")
    if not isinstance(claim, Approximation | Asymptotic) and not hasattr(claim, "rel_op"):
        raise TypeError(f"a claim is an equation, an inequality or an approximation, not {claim!r}")
    claim, setting = _adopted(claim, setting)
    found: list[Goal] = []
    written = list(_without_derivatives(claim, setting, exact))
    for plain, whole in written:
        found += _by_cases(plain, whole, exact, several=len(written) > 1)
    if not found:
        raise Undecided(no_instance(setting))
    return sorted(found, key=lambda goal: goal.order)


def no_instance(setting: Setting) -> str:
    return f"no instance of the setting '{setting.name}' was found; its conditions may conflict"


def _adopted(claim: Claim, setting: Setting) -> tuple[Claim, Setting]:
    """In the setting's own symbols, and the prover's own functions."""
    if isinstance(claim, Approximation):
        claim = replace(claim, small=tuple(map(setting.adopt, claim.small)))
    elif isinstance(claim, Asymptotic):
        rest = None if claim.remainder is None else setting.adopt(claim.remainder)
        claim = replace(
            claim, variable=setting.adopt(claim.variable), point=setting.adopt(claim.point), remainder=rest
        )
    sides = [_own_functions(setting.adopt(side)) for side in (claim.lhs, claim.rhs)]
    named = [getattr(claim, name, None) for name in ("variable", "point", "remainder")]
    setting = setting.covering(*sides, *getattr(claim, "small", ()), *(x for x in named if x is not None))
    return with_sides(claim, *sides), setting.mapped(_own_functions)


def _own_functions(expression: Expr) -> Expr:
    if not shapes.holds_any(Setting(), (sympy.floor, sympy.ceiling, unknowns.AppliedUndef), expression):
        return expression
    return unknowns.named(
        expression.replace(sympy.floor, functions.floor).replace(sympy.ceiling, functions.ceiling)
    )


def _without_derivatives(claim: Claim, setting: Setting, exact: Exact) -> Iterator[tuple[Claim, Setting]]:
    """A derivative follows each root of the premises, so those are found first."""
    sides, branches = [claim.lhs, claim.rhs], [setting]
    about_functions = shapes.holds_any(setting, (unknowns.Unknown, *shapes.RATES), *setting.equations)
    # An equation between letters that move by laws of their own fixes a state, and leaves the rates alone.
    to_follow = not about_functions and not all(map(setting.drivers_of, setting.equations))
    if to_follow and shapes.holds_any(setting, shapes.RATES, *sides):
        variables = {x for side in sides for call in side.atoms(sympy.Derivative) for x in call.variables}
        branches = cases.cases(setting, exact, edges=False, keep=variables)
        if any(branch.equations for branch in branches):
            raise Undecided("a derivative has to follow a premise that cannot be solved; write y(x) for y")
    for branch in branches:
        calculus = Calculus(branch, exact)
        lhs, rhs = calculus.differentiated(*(exact.identify_roots(calculus.setting, side) for side in sides))
        branch = calculus.setting
        if about_functions:
            branch, lhs, rhs = unknowns.as_parameters(branch, lhs, rhs)
        if branch.rates and not isinstance(claim, Approximation | Asymptotic):
            branch = replace(branch, rates=())  # they have done their work, and would bar a special case
        yield with_sides(claim, lhs, rhs), branch


def _by_cases(claim: Claim, setting: Setting, exact: Exact, *, several: bool) -> list[Goal]:
    relation = getattr(claim, "rel_op", None)
    # By continuity, what holds inside flat bounds holds on them too, unless it is strict.
    edges = relation is not None and not (
        cases.inside(setting) is setting
        or (
            "=" in relation.replace("!=", "")
            and cases.has_plain_edges(setting)
            and not shapes.may_jump(setting, claim.lhs, claim.rhs)
            and any(model(cases.inside(setting)).instances(1))
        )
    )
    parts = cases.cases(setting, exact, edges=edges or bool(relation and setting.equations))
    several = several or len(parts) > 1
    if not several and not any(any(model(part).instances(1)) for part in parts):
        raise Undecided(no_instance(setting))
    found = [goal for part in parts for goal in _in_case(claim, part, exact, several, MOST_SPLITS)]
    smooth = relation == "==" and not shapes.holds_any(setting, shapes.BINDERS, claim.lhs, claim.rhs)
    if setting.equations and smooth and ideals.implies(setting, claim.lhs - claim.rhs):
        return [replace(goal, implied=True) for goal in found]
    return found


def _in_case(claim: Claim, setting: Setting, exact: Exact, several: bool, splits: int) -> list[Goal]:
    relation = getattr(claim, "rel_op", "==")
    facts = Facts(setting, exact, generic=relation in ("==", "<=", ">="))
    sides = (claim.rhs, claim.lhs) if "<" in relation else (claim.lhs, claim.rhs)
    whole = Goal(setting, *sides, relation.replace("<", ">"), partial=several)
    if isinstance(claim, Approximation | Asymptotic):
        unproved = replace(whole, lhs=S.Zero, rhs=S.Zero)
    elif not any(side.has(*shapes.BINDERS) for side in sides):
        return [whole]
    else:
        unproved = whole
    if several and facts.is_empty():
        return []
    if several and any(_is_undefined(setting, side) for side in sides):
        return [replace(whole, lhs=sympy.zoo, rhs=S.Zero)]
    try:
        return list(_evaluated(claim, whole, facts))
    except Split as split:
        if not splits:
            return [replace(unproved, obstacle=str(split))]
        parts = parted(setting, split, exact)
        return [goal for part in parts for goal in _in_case(claim, part, exact, True, splits - 1)]
    except Undecided as obstacle:
        if not several and unproved is not whole:
            raise
        return [replace(unproved, obstacle=str(obstacle))]


def parted(setting: Setting, split: Split, exact: Exact) -> list[Setting]:
    halves = (half for relation in split.relations for half in cases.narrowed(setting, relation))
    return [case for half in halves for case in cases.cases(half, exact)]


def _is_undefined(setting: Setting, side: Expr) -> bool:
    """Whether it divides by zero throughout. The inside of a sum says nothing, since the sum may be empty."""
    hidden = {x: sympy.Dummy(real=True) for x in side.atoms(sympy.Sum, sympy.Product)}
    return bool(shapes.in_parameters(setting, side.xreplace(hidden)).has(sympy.zoo, S.NaN))


def _evaluated(claim: Claim, whole: Goal, facts: Facts) -> Iterator[Goal]:
    try:
        lhs, rhs = (binders.evaluated(facts, side) for side in (whole.lhs, whole.rhs))
    except binders.Uneven as uneven:
        for subject, value in zip(("from above", "from below"), uneven.values, strict=True):
            sides = (binders.evaluated(facts, side, {uneven.limit: value}) for side in (whole.lhs, whole.rhs))
            yield replace(
                whole, lhs=next(sides), rhs=next(sides), subject=f"{subject}, the sides", obstacle=str(uneven)
            )
        return
    if isinstance(claim, Approximation):
        yield from _by_order(replace(whole, lhs=lhs, rhs=rhs), claim.small, claim.order, facts.exact)
    elif isinstance(claim, Asymptotic):
        written: Callable[[Expr], Expr] = partial(shapes.in_parameters, facts.setting)
        rest = None if claim.remainder is None else written(claim.remainder)
        yield from _by_growth(
            whole, replace(claim, lhs=written(lhs), rhs=written(rhs), remainder=rest), facts
        )
    else:
        both = all(new in (oo, -oo) and new != old for new, old in ((lhs, whole.lhs), (rhs, whole.rhs)))
        yield replace(whole, lhs=lhs, rhs=rhs, obstacle="both sides are infinite" * both)


def _by_order(whole: Goal, small: Sequence[Symbol], order: int, exact: Exact) -> Iterator[Goal]:
    setting, sides = whole.setting, (whole.lhs, whole.rhs)
    if not any(
        instance.sides(*sides)[2].is_finite() for instance in model(setting).instances(_LOOK_FOR_REALS)
    ):
        raise Undecided("no instance was found at which both sides are real")
    left, right = (
        series.expand(side, setting, small, order, partial(exact.vanishes, setting)) for side in sides
    )
    for power in sorted({0, *left, *right}):
        terms = left.get(power, S.Zero), right.get(power, S.Zero)
        yield replace(whole, lhs=terms[0], rhs=terms[1], subject=f"the terms of order {power}", order=power)


def _by_growth(whole: Goal, claim: Asymptotic, facts: Facts) -> Iterator[Goal]:
    x, point = claim.variable, claim.point
    if (
        x not in facts.setting.ranges
        or facts.setting.equations
        or x in facts.setting.drivers_of(claim.lhs - claim.rhs)
    ):
        raise Undecided(f"{x} is not a free parameter of the setting")
    rows = None
    for side in binders.open_sides(facts.setting.ranges[x], point):
        with suppress(Undefined):
            found = limits.coefficients(facts, claim, side)
            rows = [*(rows or []), *found]
    if rows is None:
        raise Undecided(f"the sides have no real values as {x} → {point}")
    for size, left, right in rows or [(S.One, S.Zero, S.Zero)]:
        yield replace(
            whole,
            lhs=left,
            rhs=right,
            subject="the constant terms" if size == 1 else f"the coefficients of {size}",
        )

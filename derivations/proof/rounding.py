"""Whether a number is right to the digits that are written."""

import time

from sympy import Expr
from sympy.core.relational import Relational

from ..language.setting import Setting
from .exact import Exact
from .prover import DEFAULT_SECONDS, goals, instances
from .verdict import Verdict, Witness, sealed


def to_its_digits(claim: Relational, setting: Setting, last_place: Expr, *, loosely: bool = True) -> Verdict:
    """Whether two numbers differ by less than one unit in the last place. Balls decide that exactly.

    Unless `loosely`, the right side must be the left side rounded or cut off.
    """
    goal, *_ = goals(claim, setting, Exact(time.process_time() + DEFAULT_SECONDS))
    if goal.obstacle:
        return Verdict("undecided", goal.obstacle)
    instance = next(instances(goal.setting, 1), None)
    if instance is None:
        return Verdict("undecided", "the setting has no instance")
    left, right, gap = instance.sides(goal.lhs, goal.rhs)
    if (
        not loosely
        and instance.ball(last_place / 2) < abs(gap) < instance.ball(last_place)
        and gap * right < 0
    ):
        return Verdict("undecided", f"the last digit is neither rounded nor cut off from {float(left):.12g}")
    if abs(gap) < instance.ball(last_place):
        return sealed("proved", "to the digits written")
    if abs(gap) > instance.ball(last_place):
        return sealed(
            "refuted", "beyond its last digit", Witness({}, {}, float(left), float(right), float(gap))
        )
    return Verdict("undecided", "the sides differ by one unit in the last place, or are not real")

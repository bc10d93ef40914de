"""To what order in some small quantities two sides agree."""

import time
from collections.abc import Sequence
from typing import NamedTuple

import sympy
from sympy import Expr, Symbol
from sympy.core.relational import Relational

from ..language.claims import approximately
from ..language.setting import Setting
from .exact import Exact
from .prover import decide_goal, goals
from .verdict import Undecided, Verdict, sealed

_ORDINALS = ("zeroth", "first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth")
_HIGHEST_ORDER = 16


class Agreement(NamedTuple):
    small: tuple[Symbol, ...]
    order: int
    neglected: Expr  # the first term of the left side less the right
    verdict: Verdict

    def __str__(self) -> str:
        return self.verdict.reason


def written_order(claim: Relational, small: Sequence[Symbol]) -> int | None:
    """The degree of the side that is a polynomial in the small quantities, if one is."""
    sides = [side for side in (claim.rhs, claim.lhs) if side.has(*small) and side.is_polynomial(*small)]
    stand_in = sympy.Dummy()
    scaled = (side.xreplace({x: stand_in * x for x in small}) for side in sides)
    return min((int(sympy.degree(side, stand_in)) for side in scaled), default=None)


def agreement(
    claim: Relational, setting: Setting, small: tuple[Symbol, ...], deadline: float
) -> Agreement | None:
    """Every order up to the one given is proved, and the next refuted. None if that cannot be told."""
    exact, order = Exact(deadline), max(2, (written_order(claim, small) or 0) + 2)
    try:
        while order <= 2 * _HIGHEST_ORDER and time.process_time() < deadline:
            shared = False
            for goal in goals(approximately(claim.lhs, claim.rhs, small=small, order=order), setting, exact):
                verdict, power = decide_goal(goal, exact), goal.order
                if verdict.status == "refuted" and shared and power > 0:
                    return _agreement(small, power - 1, goal.lhs - goal.rhs)
                if not verdict.proved:
                    return None
                shared = shared or goal.lhs != 0
            order *= 2
    except Undecided:
        pass
    return None


def _agreement(small: tuple[Symbol, ...], order: int, neglected: Expr) -> Agreement:
    if sympy.count_ops(neglected) < 300:
        neglected = sympy.factor(sympy.expand(neglected))
    ordinal = f"{_ORDINALS[order]} order" if order < len(_ORDINALS) else f"order {order}"
    reason = f"true to {ordinal} in {', '.join(map(str, small))}, first neglected term {neglected}"
    return Agreement(small, order, neglected, sealed("proved", reason))

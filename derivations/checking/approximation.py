"""How far two sides agree: to what order in a small quantity, or to how many digits."""

import time
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import sympy
from sympy import Expr, Symbol
from sympy.core.relational import Relational

from ..language.claims import approximately
from ..language.setting import Setting
from ..proof import Verdict, Witness
from ..proof.exact import Exact
from ..proof.prover import DEFAULT_SECONDS, decide_goal, goals, instances
from ..proof.verdict import Undecided

_ORDINALS = ("zeroth", "first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth")
_HIGHEST_ORDER = 16


class Agreement(NamedTuple):
    small: tuple[Symbol, ...]
    order: int
    neglected: Expr  # the first term of the left side less the right

    def __str__(self) -> str:
        order = f"{_ORDINALS[self.order]} order" if self.order < len(_ORDINALS) else f"order {self.order}"
        return f"true to {order} in {', '.join(map(str, self.small))}, first neglected term {self.neglected}"


def written_order(claim: Relational, small: Sequence[Symbol]) -> int | None:
    """The degree of the side that is a polynomial in the small quantities, if one is."""
    sides = [side for side in (claim.rhs, claim.lhs) if side.has(*small) and side.is_polynomial(*small)]
    stand_in = sympy.Dummy()
    scaled = (side.xreplace({x: stand_in * x for x in small}) for side in sides)
    return min((int(sympy.degree(side, stand_in)) for side in scaled), default=None)


def candidates(claim: Relational, setting: Setting) -> Iterator[tuple[Symbol, ...]]:
    """The symbols that could be small, singly and then together. Those of a written series come first."""
    named = sorted((claim.lhs.free_symbols | claim.rhs.free_symbols) & setting.ranges.keys(), key=str)
    reaching = [x for x in named if setting.ranges[x].low <= 0 <= setting.ranges[x].high and not x.is_integer]
    singles = sorted(((x,) for x in reaching), key=lambda small: -(written_order(claim, small) or 0))
    yield from singles
    if len(reaching) > 1:
        yield tuple(reaching)


def agreement(
    claim: Relational, setting: Setting, small: tuple[Symbol, ...], deadline: float
) -> Agreement | None:
    """Every order up to the one given is proved, and the next refuted. None if that cannot be told."""
    exact, order = Exact(deadline), max(2, (written_order(claim, small) or 0) + 2)
    try:
        while order <= 2 * _HIGHEST_ORDER and time.process_time() < deadline:
            shared = False
            for goal in goals(approximately(claim.lhs, claim.rhs, small=small, order=order), setting, exact):
                verdict, power = decide_goal(goal, exact), int(goal.subject.split()[-1])
                if verdict.status == "refuted" and shared and power > 0:
                    return Agreement(small, power - 1, _tidy(goal.lhs - goal.rhs, goal.setting, small))
                if not verdict.proved:
                    return None
                shared = shared or goal.lhs != 0
            order *= 2
    except Undecided:
        pass
    return None


def _tidy(term: Expr, setting: Setting, small: tuple[Symbol, ...]) -> Expr:
    return sympy.factor(sympy.expand(term)) if sympy.count_ops(term) < 300 else term


def to_its_digits(claim: Relational, setting: Setting, last_place: Expr) -> Verdict:
    """Whether two numbers differ by less than one unit in the last place. Balls decide that exactly."""
    (goal,) = goals(claim, setting, Exact(time.process_time() + DEFAULT_SECONDS))
    instance = next(instances(goal.setting, 1), None)
    if instance is None:
        return Verdict("undecided", "the setting has no instance")
    left, right, gap = instance.sides(goal.lhs, goal.rhs)
    if abs(gap) < instance.ball(last_place):
        return Verdict("proved", "to the digits written")
    if abs(gap) >= instance.ball(last_place):
        return Verdict(
            "refuted", "beyond its last digit", Witness({}, {}, float(left), float(right), float(gap))
        )
    return Verdict("undecided", "the sides differ by one unit in the last place, or are not real")

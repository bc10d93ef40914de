"""Whether some equations imply that another holds up to an order in its small letters."""

from collections.abc import Mapping, Sequence

import sympy
from sympy import Expr

from ...language.claims import approximately
from ...language.setting import Setting
from ..prover import prove
from ..verdict import Verdict
from .deciding import Implication
from .substitution import Pair, substituted


def nearly_implied(
    premises: Sequence[Pair],
    conclusion: Pair,
    small: Sequence[str],
    power: int,
    order: int,
    instance: Mapping[str, float],
    seconds: float,
) -> Implication:
    """With the `power` -1 the letters are large. `instance` only guides the choices."""

    def value(expression: Expr) -> complex:
        return complex(expression.xreplace({x: instance[x.name] for x in expression.free_symbols}))

    letters = {x.name: x for pair in (*premises, conclusion) for side in pair for x in side.free_symbols}
    kept = tuple(letters[name] for name in small)
    left = substituted(
        premises,
        conclusion,
        lambda x: abs(value(x)) > 1e-12,
        is_positive=lambda x: value(x).real > 0,
        kept=kept,
    )
    if left.premises:
        return Implication(Verdict("undecided", "a premise could not be solved for a letter"))
    lhs, rhs = (side.xreplace({x: x**power for x in kept}) for side in left.conclusion)
    claim = approximately(lhs, rhs, small=kept, order=order)
    if power > 0 and not left.positive and (verdict := prove(claim, seconds=seconds / 2)).proved:
        return Implication(verdict, tuple(left.divisors))
    positive = sorted(
        {*kept, *(x for x in lhs.free_symbols | rhs.free_symbols if instance[x.name] > 0)}, key=str
    )
    verdict = prove(claim, Setting().free(*positive, low=sympy.S.Zero), seconds=seconds / 2)
    return Implication(verdict, tuple(left.divisors), (*left.positive, *positive))

"""Strict inequalities."""

import sympy
from sympy import Expr
from sympy.core.relational import Relational

from ..language.setting import Setting
from .verdict import Verdict, sealed


def _is_plainly_positive(gap: Expr, setting: Setting, signed: dict[sympy.Symbol, sympy.Dummy]) -> bool:
    """As it stands, or with its definitions written out and its fractions put together."""
    if gap.xreplace(signed).is_positive:
        return True
    for symbol, value in reversed(setting.definitions):
        if gap.has(sympy.Derivative, sympy.Integral, sympy.Sum):  # these may run over the symbol
            return False
        gap = gap.xreplace({symbol: value})
    return bool(sympy.factor(gap.xreplace(signed), deep=True).is_positive)


def strictly(claim: Relational, setting: Setting, relation: str) -> Verdict:
    """That the gap is never zero is known only where its form shows it."""
    gap = claim.gts - claim.lts
    signed = {p.symbol: sympy.Dummy(positive=True) for p in setting.parameters if p.low >= 0}
    assumed = any(sympy.expand(gap - condition) == 0 for condition in setting.conditions)
    if not assumed and not _is_plainly_positive(gap, setting, signed):
        return Verdict("undecided", f"it is proved with {relation}= in place of {relation}")
    return sealed("proved")

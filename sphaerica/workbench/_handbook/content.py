"""What the pages say of theorems, kernels and errata."""

import inspect
import textwrap
from typing import Any

from markupsafe import Markup, escape

from ...derivations.checking.glyphs import compared
from ...derivations.language.claims import Approximation, Claim
from ...derivations.language.setting import Setting
from .mathml import of_expression, typeset

_MOST_PARTS = 400  # of an expression that is still worth typesetting


def _is_small(expression: Any) -> bool:
    """Without walking all of it: as a tree, a kernel's expression can be vast."""
    pending, seen = [expression], 0
    while pending and seen < _MOST_PARTS:
        pending += pending.pop().args
        seen += 1
    return not pending


def _latex(expression: Any) -> str:
    return of_expression(expression) if _is_small(expression) else r"\text{(long: see the source)}"


def claim(stated: Claim) -> Markup:
    if isinstance(stated, Approximation):
        small = ", ".join(map(_latex, stated.small))
        return typeset(rf"{_latex(stated.lhs)} = {_latex(stated.rhs)} + O({small})^{{{stated.order + 1}}}")
    sign = {"==": "=", ">=": r"\geq", "<=": r"\leq"}[stated.rel_op]
    return typeset(f"{_latex(stated.lhs)} {sign} {_latex(stated.rhs)}")


def setting(model: Setting) -> list[Markup]:
    ranges: dict[tuple[Any, Any], list[str]] = {}
    for parameter in model.parameters:
        ranges.setdefault((parameter.low, parameter.high), []).append(_latex(parameter.symbol))
    lines = [f"{_latex(low)} < {', '.join(names)} < {_latex(high)}" for (low, high), names in ranges.items()]
    lines += [f"{_latex(condition)} > 0" for condition in model.conditions]
    lines += [f"{_latex(symbol)} := {_latex(value)}" for symbol, value in model.definitions]
    lines += [rf"\frac{{d{_latex(x)}}}{{d{_latex(t)}}} = {_latex(rate)}" for x, t, rate in model.rates]
    return list(map(typeset, lines))


def source(function: Any) -> str:
    try:
        return textwrap.dedent(inspect.getsource(function))
    except (OSError, TypeError):
        return ""


def change(before: str, after: str) -> Markup:
    """The source of a formula, with what a correction takes out and puts in."""
    marked = Markup()
    for taken, put in compared(before, after):
        marked += (
            escape("".join(taken))
            if taken is put
            else Markup("<del>{}</del><ins>{}</ins>").format("".join(taken), "".join(put))
        )
    return marked

"""Assumptions: each keeps only those instances of a context in which it holds."""

import re
from dataclasses import replace
from typing import TYPE_CHECKING

import sympy
from sympy import Expr, Symbol

from ..notation.errors import Unreadable
from ..notation.parsing import Link
from .solving import solution

if TYPE_CHECKING:
    from .context import Context


def assume(context: "Context", text: str) -> "Context":
    """Inequalities, such as `0 < a, b < π`, and equations, which are premises."""
    for part in re.split(r"(?<!\\);", text):
        if listed := re.fullmatch(r"([^<>,]*[<>]=?|)([^<>=,]+(?:,[^<>=,]+)+)([<>][^,]*|)", part):
            before, middle, after = listed.groups()
            if not re.search(r"[0-9],[0-9]", middle):
                part = "; ".join(before + one + after for one in middle.split(","))
        if not (found := context.links(part)):
            raise ValueError(f"an assumption is written like x > 0, not {part.strip()!r}")
        for link in found:
            context = premise(context, link)
    return context


def premise(context: "Context", link: Link) -> "Context":
    """Keep the instances in which an equation holds, by solving it for a free symbol."""
    context = context.free(context.unbound([link]))
    if link.relation != "=":
        return _bounded(context, link)
    zero = context.meaning().of(link.left) - context.meaning().of(link.right)
    for symbol in map(context.symbol, link.symbols()):
        value = solution(zero, symbol) if symbol in context.setting.ranges else None
        if value is not None and symbol not in context.setting.parameters_of(value):
            if not (link.left.kind == "symbol" or link.right.kind == "symbol" or _is_linear(zero, symbol)):
                continue  # one root of several would silently narrow the premise
            return replace(context, setting=context.setting.fix(symbol, value))
    raise ValueError(
        f"the premise {link.text} is not linear in any free symbol of the setting "
        f"({', '.join(map(str, context.setting.ranges))}); solve it for one, or choose a narrower setting"
    )


def _bounded(context: "Context", link: Link) -> "Context":
    if link.relation == "≠":
        return context  # a proof holds on open sets, so a point more or less changes nothing
    if link.relation == "≈":
        raise Unreadable("an assumption is an inequality or an equation", link.offset)
    small, large = (
        context.meaning().of(side) for side in (link.left, link.right)[:: 1 if "<" in link.relation else -1]
    )
    if (large - small).is_number and large > small:
        return context
    if large in context.setting.ranges and small.is_comparable:
        return with_range(context, large, low=sympy.Max(small, context.setting.ranges[large].low))
    if small in context.setting.ranges and large.is_comparable:
        return with_range(context, small, high=sympy.Min(large, context.setting.ranges[small].high))
    return replace(context, setting=context.setting.assume(sympy.Gt(large, small, evaluate=False)))


def with_range(context: "Context", symbol: Symbol, **changes: Expr) -> "Context":
    changed = replace(context.setting.ranges[symbol], **changes)
    if not changed.low < changed.high:
        raise ValueError(f"the assumptions leave no value for {symbol}")
    parameters = tuple(changed if p.symbol == symbol else p for p in context.setting.parameters)
    return replace(context, setting=replace(context.setting, parameters=parameters))


def _is_linear(zero: Expr, symbol: Symbol) -> bool:
    return not sympy.numer(sympy.together(zero)).diff(symbol).has(symbol)

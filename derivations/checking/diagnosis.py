"""What to tell of a refuted formula: the setting that it fits, the order to which it holds, its repair."""

import time
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import sympy
from sympy.core.relational import Relational

from ..language.claims import approximately
from ..language.functions import d
from ..notation.building import ZERO
from ..notation.errors import Unreadable
from ..notation.parsing import Link
from ..notation.tokens import tokenize
from ..proof.exact import Exact
from ..proof.model import model
from ..proof.prover import goals, written_out
from ..proof.verdict import Undecided
from . import approximation, settings
from .claims import Precision, stated
from .context import Context
from .deciding import decide
from .edits import Edit, Editor
from .judging import judge, setting_for
from .measures import has_units
from .preparing import prepared

SECONDS = 4.0
_MOST_LETTERS = 30


class Diagnosis(NamedTuple):
    suggestion: str | None = None
    change: str | None = None
    hint: str | None = None
    approximation: str | None = None


def diagnose(link: Link, context: Context, precision: Precision) -> Diagnosis:
    deadline = time.process_time() + SECONDS
    fitting = _fitting_settings(link, context)
    for name in fitting:
        with suppress(ValueError):
            if _holds(_read_again(link, link.text, Context.of(name)), Context.of(name), precision, 0.6):
                return Diagnosis(hint=f"it is proved in the setting {name}: add --setting {name}")
    hint = None
    if fitting and len(link.symbols()) > 2:
        hint = f"its letters fit the setting {fitting[0]}: try --setting {fitting[0]}"
    elif context.chosen and (strangers := context.unbound([link])):
        hint = f"the setting has no {', '.join(strangers)}, so any value was allowed: see --rename and --let"
    order = _order_of(link, context, precision, min(deadline, time.process_time() + 1))
    edit = repair(link, context, precision, deadline)
    return Diagnosis(edit and edit.text, edit and edit.change, hint, order)


def _fitting_settings(link: Link, context: Context) -> list[str]:
    if context.chosen or context.setting.definitions:
        return []
    return settings.fitting(set(link.symbols()))


def _holds(link: Link, context: Context, precision: Precision, seconds: float) -> bool:
    try:
        return decide(link, context, precision, seconds).verdict.proved
    except Unreadable:
        return False


def _read_again(link: Link, text: str, context: Context) -> Link:
    """Raises ValueError unless the text is one link. That has the conditions of the first."""
    (found,) = context.links(text)
    return found._replace(given=link.given, unread=link.unread)


def _order_of(link: Link, context: Context, precision: Precision, deadline: float) -> str | None:
    ready = prepared(link, context, deadline)
    if len(ready.scalars) > 1 or any(map(has_units, (link.left, link.right))):
        return None
    link, context = ready.scalars[0], ready.context
    claimed = stated(link, context.meaning, precision)
    claim = claimed.claims[0]
    if len(claimed.claims) > 1 or claim.rel_op != "==":
        return None
    given = tuple(map(context.symbol, claimed.precision.small))
    setting = setting_for(context, claim.lhs, claim.rhs, *given)
    if not setting.parameters:
        rounded = judge(link, context, Precision(rounded=True), 1).verdict.proved
        return "true to the digits written; write ≈ to claim only that" if rounded else None
    for small in [given] if given else approximation.candidates(claim, setting):
        # Only a side that is written as a series is likely to be meant as one.
        if given or approximation.written_order(claim, small) or not claim.rhs.free_symbols:
            found = approximation.agreement(claim, setting, small, deadline)
            if found and (given or found.order > 0):
                return str(found)
    return None


def repair(link: Link, context: Context, precision: Precision, deadline: float) -> Edit | None:
    """The first edit that is proved, and that leaves something to prove."""
    letters = list(dict.fromkeys([*link.symbols(), *reversed(list(context.letters))]))[:_MOST_LETTERS]
    letters = [
        x
        for x in letters
        if x in link.symbols() or context.symbol(x) not in map(context.symbol, link.symbols())
    ]
    if prepared(link, context, deadline).context is context and not context.is_rich(link):
        # Every edit is then tried at the same instances.
        counts = {x for node in link.walk() if node.running for x in node.symbols()}
        counts |= {node.text for node in link.walk() if node.kind == "symbol" and "_" in node.text and counts}
        context = context.free(x for x in context.unbound([link]) if x not in counts)
        with suppress(Undecided):
            context = replace(
                context, setting=written_out(context.setting.for_only(*map(context.symbol, letters)))
            )
    for edit in Editor(link.text, tokenize(link.text, context.names), letters).edits():
        if time.process_time() > deadline:
            break
        try:
            edited = _read_again(link, edit.text, context)
            if not _is_promising(edited, context, precision, deadline):
                continue
        except (ValueError, Undecided, ArithmeticError, TypeError):
            continue
        if _holds(edited, context, precision, min(2.0, deadline + 0.5 - time.process_time())):
            return edit
    return None


def _is_promising(link: Link, context: Context, precision: Precision, deadline: float) -> bool:
    """Neither a tautology, such as x = x or 0 = 0, nor plainly false."""
    ready, is_empty = prepared(link, context, deadline), True
    if link.left == link.right:
        return False
    if any(map(has_units, (link.left, link.right))):
        return True
    for scalar in ready.scalars:
        claimed = stated(scalar, ready.context.meaning, precision)
        small, order = tuple(map(ready.context.symbol, claimed.precision.small)), claimed.precision.order
        screened = not claimed.inexact or order is not None
        if screened and not all(_plausible(x, ready.context, small, order, deadline) for x in claimed.claims):
            return False
        is_empty &= all(x.lhs == x.rhs == 0 or (x.lhs == x.rhs and x.lhs.is_Symbol) for x in claimed.claims)
    return not is_empty or (ZERO in (link.left, link.right) and len(link.symbols()) > 1)


def _plausible(
    claim: Relational, context: Context, small: tuple[sympy.Symbol, ...], order: int | None, deadline: float
) -> bool:
    """A quick look at two instances, which spares the prover nearly every edit."""
    cases = [(context.setting.covering(claim.lhs, claim.rhs), claim.lhs, claim.rhs)]
    if order is not None or any(
        side.has(d, sympy.Derivative, sympy.Integral) for side in (claim.lhs, claim.rhs)
    ):
        claim = claim if order is None else approximately(claim.lhs, claim.rhs, small=small, order=order)
        cases = [
            (goal.setting, goal.lhs, goal.rhs) for goal in goals(claim, context.setting, Exact(deadline))
        ]
    elif claim.rel_op != "==":
        return True
    gaps = (x.sides(lhs, rhs)[2] for setting, lhs, rhs in cases for x in model(setting).instances(2))
    return not any(gap < 0 or gap > 0 for gap in gaps)

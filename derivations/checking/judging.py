"""The verdict on one link, in its context."""

import time
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import sympy
from sympy import Expr
from sympy.core.relational import Relational

from ..language.claims import Asymptotic, approximately, with_sides
from ..language.setting import Setting
from ..notation import numerals
from ..notation.columns import with_sums
from ..notation.parsing import Link
from ..notation.syntax import Node
from ..proof import Verdict
from ..proof.approximations import to_some_order, with_remainder
from ..proof.memory import remembered
from ..proof.prover import by_definition
from ..proof.rounding import to_its_digits
from ..proof.verdict import Undecided, qualified, reworded, worst
from . import premises, remainders, samples
from .claims import Precision, Stated, stated
from .context import Context

_STRICT = {"<": sympy.Lt, ">": sympy.Gt}


class Judgement(NamedTuple):
    verdict: Verdict
    notes: tuple[str, ...] = ()


def judge(link: Link, context: Context, precision: Precision, seconds: float) -> Judgement:
    """Raises Unreadable for a link that has no meaning."""
    deadline = time.process_time() + seconds
    if context.columns:
        count = str(context.columns.count)
        link = link._replace(left=with_sums(link.left, count), right=with_sums(link.right, count))
    context, counts = _with_counts(link, context)
    claimed = stated(link, context.meaning, precision)
    claimed.notes.extend(counts)
    if strict := _STRICT.get(link.relation):
        claimed = claimed._replace(claims=[strict(x.lhs, x.rhs, evaluate=False) for x in claimed.claims])
    try:
        verdicts = [_decide(claim, claimed, link, context, deadline) for claim in claimed.claims]
    except Undecided as obstacle:
        verdicts = [Verdict("undecided", str(obstacle))]
    verdict = worst(verdicts)
    if not verdict.proved and len(claimed.claims) == 1:
        verdict = _with_the_time_held(claimed, link, context, deadline) or verdict
    if verdict.status == "undecided" and context.stored and context.setting.equations:
        narrower = _where_no_divisor_is_zero(claimed, link, context, deadline)
        verdict = verdict if narrower is None or narrower.status == "undecided" else narrower
    verdict = qualified(verdict, "in the mean" * precision.in_the_mean)
    verdict = qualified(verdict, context.case and f"only for {context.case}")
    if verdict.witness:
        written = {str(context.symbol(letter)): letter for letter in link.symbols()}
        values = {written.get(name, name): value for name, value in verdict.witness.values.items()}
        verdict = reworded(verdict, witness=replace(verdict.witness, values=values))
    return Judgement(verdict, tuple(claimed.notes))


def _with_counts(link: Link, context: Context) -> tuple[Context, list[str]]:
    """A letter that ends a sum or a product counts its terms. The notes say so."""
    free, notes = {*link.left.free_letters(), *link.right.free_letters()}, []
    for node in link.walk():
        if node.kind != "big" or node.text == "integral" or len(node.parts) < 3:
            continue
        first, last = node.parts[-2:]
        for count in (x for x in last.symbols() if x in free):
            if count not in context.names:
                least = max(1, int(first.text)) if first.text.isdigit() and last.kind == "symbol" else 1
                context = context.free([count], integer=True)
                context = replace(context, setting=context.setting.given(context.symbol(count) >= least))
                notes.append(f"{count} is read as a whole number, {least} or more")
            elif (
                not context.columns
                and context.symbol(count) in context.setting.ranges
                and not context.symbol(count).is_integer
            ):
                context = premises.whole(context, count)
                notes.append(f"{count} is read as a whole number")
    return context, notes


def _where_no_divisor_is_zero(
    claimed: Stated, link: Link, context: Context, deadline: float
) -> Verdict | None:
    """Format 1 solves a premise by dividing. If the other cases are beyond reach, the verdict says so."""
    if (found := premises.solved_outright(context.setting)) is None:
        return None
    narrow = replace(context, setting=found[0])
    with suppress(Undecided):
        verdict = worst(_decide(claim, claimed, link, narrow, deadline) for claim in claimed.claims)
        return qualified(verdict, f"where {' and '.join(f'{divisor} ≠ 0' for divisor in found[1])}")
    return None


def _with_the_time_held(claimed: Stated, link: Link, context: Context, deadline: float) -> Verdict | None:
    """On a conic, ∂/∂e may hold the eccentric anomaly, as the setting does, or the mean one, as books do."""
    setting, (claim,) = context.setting, claimed.claims
    moving = [parameter.symbol for parameter in setting.parameters if not parameter.constant]
    elements = setting.ranges.keys() - set(moving)
    partials = [
        x for x in claim.atoms(sympy.Derivative) if len(x.variables) == 1 and x.variables[0] in elements
    ]
    if setting.name not in ("ellipse", "parabola", "hyperbola") or len(moving) != 1 or not partials:
        return None
    M, by = setting.symbols["M"], sympy.Derivative
    held = {x: x - by(x.expr, *moving) * by(M, *x.variables) / by(M, *moving) for x in partials}
    verdict = _decide(
        with_sides(claim, claim.lhs.xreplace(held), claim.rhs.xreplace(held)),
        claimed,
        link,
        context,
        deadline,
    )
    claimed.notes.append(
        f"∂ is read as holding M fixed, not {moving[0]}"
        if verdict
        else f"∂ holds {moving[0]} fixed; holding M gives no proof either"
    )
    return verdict if verdict else None


def setting_for(context: Context, *expressions: Expr) -> Setting:
    return context.setting.for_only(*expressions).covering(*expressions)


def _decide(claim: Relational, claimed: Stated, link: Link, context: Context, deadline: float) -> Verdict:
    if context.columns and not by_definition(claim, context.setting):
        return samples.decide(
            claim,
            context.setting,
            context.columns,
            lambda plain, setting: _decide(
                plain, claimed, link, replace(context, setting=setting, columns=None), deadline
            ),
        )
    precision, small = claimed.precision, tuple(map(context.symbol, claimed.precision.small))
    setting = setting_for(context, claim.lhs, claim.rhs, *small)
    seconds = max(0.0, deadline - time.process_time())
    if defined := by_definition(claim, setting):
        return defined
    exact = claim.rel_op != "==" or not (claimed.inexact or precision.rounded or precision.order is not None)
    if exact:
        return remembered(claim, setting, seconds)
    lhs, rhs, sizes = remainders.taken_out(claim.lhs, claim.rhs)
    far = (context.symbol(precision.large), sympy.oo) if precision.large else None
    if sizes:
        tends = far or ((small[0], sympy.S.Zero) if len(small) == 1 else None)
        return with_remainder(with_sides(claim, lhs, rhs), setting, sizes, tends, deadline)
    if not setting.parameters_of(claim.lhs) | setting.parameters_of(claim.rhs):
        return _rounded(claim, link, context, setting, precision, seconds)
    if far:
        return remembered(Asymptotic(lhs, rhs, *far), setting, seconds)
    if precision.order is not None:
        # In a group of formulas, some may not hold the small quantity at all.
        reached = context.setting.for_only(claim.lhs, claim.rhs).covering(claim.lhs, claim.rhs).symbols
        small = tuple(x for x in small if x.name in reached)
        if not small:
            return remembered(claim, setting, seconds)
        return remembered(
            approximately(claim.lhs, claim.rhs, small=small, order=precision.order), setting, seconds
        )
    return to_some_order(claim, setting, small, deadline)


def _rounded(
    claim: Relational, link: Link, context: Context, setting: Setting, precision: Precision, seconds: float
) -> Verdict:
    terms = (
        x.parts[0] if x.kind == "signed" else x
        for node in link.walk()
        if node.kind == "sum"
        for x in node.parts
    )
    if any(term.kind == "dots" for term in terms):
        if link.symbols():  # one part of a series, such as the imaginary one, has no letter left in it
            return remembered(claim, setting, seconds)
        return Verdict("undecided", "the dots do not say what the other terms are; write the sum with Σ")
    if precision.last_place is not None:
        return to_its_digits(claim, setting, precision.last_place)
    numbers = []
    for side, sides in ((link.right, (claim.lhs, claim.rhs)), (link.left, (claim.rhs, claim.lhs))):
        dotted = False
        while side.kind == "signed" or (
            side.kind == "product" and side.parts[1:] and side.parts[1].kind == "dots"
        ):
            side, dotted = side.parts[0], dotted or side.kind == "product"
        if side.kind == "number":
            numbers.append(
                (dotted, context.meaning().of(Node("number", numerals.last_place(side.text))), sides)
            )
    if numbers:
        # Dots say which number is cut off, and the other one is then exact, unless it has dots too.
        _, unit, sides = max(numbers, key=lambda number: (number[0], number[1] if number[0] else 0))
        loosely = precision.rounded or context.stored
        return to_its_digits(with_sides(claim, *sides), setting, unit, loosely=loosely)
    verdict = remembered(claim, setting, seconds)
    if verdict.witness:
        return Verdict("undecided", f"neither side is a decimal that says how close; {verdict.witness}")
    return verdict

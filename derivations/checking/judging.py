"""The verdict on one link, in its context."""

import time
from dataclasses import replace
from typing import NamedTuple

import sympy
from sympy import Expr
from sympy.core.relational import Relational

from ..language.claims import approximately, with_sides
from ..language.setting import Setting
from ..notation import numerals
from ..notation.columns import with_sums
from ..notation.parsing import Link
from ..notation.syntax import Node
from ..proof import Verdict
from ..proof.memory import remembered
from ..proof.positivity import strictly
from ..proof.prover import by_definition
from ..proof.rounding import to_its_digits
from ..proof.verdict import Undecided, qualified, reworded, worst
from . import approximation, samples
from .claims import Precision, Stated, stated
from .context import Context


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
    claimed.notes.extend(f"{count} is read as a whole number, 1 or more" for count in counts)
    try:
        verdicts = [_decide(claim, claimed, link, context, deadline) for claim in claimed.claims]
    except Undecided as obstacle:
        verdicts = [Verdict("undecided", str(obstacle))]
    verdict = worst(verdicts)
    if not verdict.proved and len(claimed.claims) == 1:
        verdict = _with_the_time_held(claimed, link, context, deadline) or verdict
    if verdict.proved and link.relation in ("<", ">"):
        verdict = worst(
            strictly(x, setting_for(context, x.lhs, x.rhs), link.relation) for x in claimed.claims
        )
    verdict = qualified(verdict, "in the mean" * precision.in_the_mean)
    verdict = qualified(verdict, context.case and f"only for {context.case}")
    if verdict.witness:
        written = {str(context.symbol(letter)): letter for letter in link.symbols()}
        values = {written.get(name, name): value for name, value in verdict.witness.values.items()}
        verdict = reworded(verdict, witness=replace(verdict.witness, values=values))
    return Judgement(verdict, tuple(claimed.notes))


def _with_counts(link: Link, context: Context) -> tuple[Context, list[str]]:
    """A letter that nothing binds, and that ends a sum, counts its terms."""
    sums = [
        node
        for side in (link.left, link.right)
        for node in side.walk()
        if node.kind == "big" and node.text == "sum"
    ]
    indices = {node.parts[1].text for node in sums if len(node.parts) > 1}
    ends = (name for node in sums if len(node.parts) > 2 for name in node.parts[-1].symbols())
    counts = [name for name in dict.fromkeys(ends) if name not in context.names and name not in indices]
    for count in counts:
        context = context.free([count], integer=True).assume(f"{count} > 0")
    return context, counts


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
    if not setting.parameters_of(claim.lhs) | setting.parameters_of(claim.rhs):
        return _rounded(claim, link, context, setting, seconds)
    if precision.order is not None:
        # In a group of formulas, some may not hold the small quantity at all.
        reached = context.setting.for_only(claim.lhs, claim.rhs).covering(claim.lhs, claim.rhs).symbols
        small = tuple(x for x in small if x.name in reached)
        if not small:
            return remembered(claim, setting, seconds)
        return remembered(
            approximately(claim.lhs, claim.rhs, small=small, order=precision.order), setting, seconds
        )
    return _to_some_order(claim, setting, small, deadline)


def _rounded(claim: Relational, link: Link, context: Context, setting: Setting, seconds: float) -> Verdict:
    for side in (link.right, link.left):
        while side.kind == "signed" or (side.kind == "product" and side.parts[-1].kind == "dots"):
            side = side.parts[0]
        if side.kind == "number":
            unit = context.meaning().of(Node("number", numerals.last_place(side.text)))
            return to_its_digits(claim, setting, unit)
    verdict = remembered(claim, setting, seconds)
    if verdict.witness:
        return Verdict("undecided", f"neither side is a decimal that says how close; {verdict.witness}")
    return verdict


def _to_some_order(
    claim: Relational, setting: Setting, small: tuple[sympy.Symbol, ...], deadline: float
) -> Verdict:
    """With no order given, every term that is written has to be right, and at least the first order."""
    verdict = remembered(claim, setting, max(0.0, deadline - time.process_time()) / 2)
    if verdict.proved:
        return reworded(verdict, "exactly")
    choices = [small] if small else list(approximation.candidates(claim, setting))
    written = approximation.written_order(claim, choices[0]) if choices else None
    for choice in choices:
        found = approximation.agreement(claim, setting, choice, deadline)
        wanted = approximation.written_order(claim, choice) or 1
        # In a written series, that the terms agree in some other letter says nothing.
        if (
            found
            and found.order >= wanted
            and (choice == choices[0] or (written or 0) < 2 or len(choice) > 1)
        ):
            return found.verdict
    if len(choices) == 1 or (written or 0) > 1:
        series = approximately(claim.lhs, claim.rhs, small=choices[0], order=written or 1)
        return remembered(series, setting, max(0.0, deadline - time.process_time()))
    return Verdict("undecided", "it is not exact; name the small quantity and the order, as in `2 in x`")

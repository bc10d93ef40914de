"""From what the screen found to a finding: an exact proof, or else agreement to thirty digits."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

import mpmath
import sympy
from sympy import Expr

from ...proof.implication import Implication, implied
from ...proof.verdict import trusted
from ..clock import within
from ..findings import Finding, listed
from ..numeric.compiled import FAILURES
from ..numeric.equations import Fact
from ..numeric.projection import DIGITS, System
from ..numeric.search import Support, equations_of

SECONDS = 0.8
_AGREEMENT = 1e-30


def established(target: Fact, support: Support, seconds: float = SECONDS) -> Finding | None:
    """None if the line only seemed to hold."""
    premises = equations_of(support.facts)
    fine = System(premises).refined(support.point)
    if fine is None or not _agrees(target, support, fine):
        return None
    pairs = [(one.lhs, one.rhs) for one in premises]
    proofs = within(seconds, lambda: list(_proofs(target, pairs, fine, seconds)))
    conditions = [condition for fact in (target, *support.facts) for condition in fact.conditions]
    how = listed(dict.fromkeys(fact.how for fact in (target, *support.facts) if fact.how))
    if proofs and all(trusted(proof.verdict).proved for proof in proofs):
        reason = how or ("" if support.facts else "an identity")
        return Finding("proved", reason, sources_of(support.facts), gathered([*conditions, *_needs(proofs)]))
    reason = "; ".join(filter(None, (how, "it holds to 30 digits, and no exact proof was found")))
    return Finding("agrees", reason, sources_of(support.facts), gathered(conditions))


def sources_of(facts: Sequence[Fact]) -> tuple[int, ...]:
    return tuple(sorted({fact.line for fact in facts if fact.line is not None}))


def _proofs(
    target: Fact, premises: list[Any], instance: dict[str, Any], seconds: float
) -> Iterator[Implication]:
    for one in target.equations:
        yield (proof := implied(premises, (one.lhs, one.rhs), instance, seconds))
        if not proof.verdict.proved:
            return


def _agrees(target: Fact, support: Support, fine: dict[str, Any]) -> bool:
    with mpmath.workdps(DIGITS + 10):
        for one in target.equations:
            rough = one.at(support.point)
            try:
                gap = abs(one.precise(*[fine[name] for name in one.names]))
            except FAILURES:
                return False
            if rough is None or gap > _AGREEMENT * (rough[1] + sum(map(abs, rough[2]))):
                return False
    return True


def _needs(proofs: Sequence[Implication]) -> Iterator[str]:
    for proof in proofs:
        for divisor in proof.nonzero:
            factors = [x.as_base_exp()[0] for x in sympy.Mul.make_args(divisor) if not x.is_number]
            yield from (f"{spelt(x)} is not 0" for x in factors)
        yield from (f"{spelt(x)} is positive" for x in proof.positive)
        yield from (f"{spelt(x)} is acute" for x in proof.acute)
        yield from (f"{spelt(x)} is the principal value of arc{name[1:]}" for x, name in proof.principal)


def spelt(expression: Expr) -> str:
    return str(expression).replace("**", "^")


def gathered(conditions: Sequence[str]) -> tuple[str, ...]:
    """ "a is constant" and "b is constant" as "a and b are constant"."""
    subjects: dict[str, list[str]] = {}
    for condition in dict.fromkeys(conditions):
        found = re.fullmatch(r"(.+) is (constant|not 0|positive|acute|0)", condition)
        subjects.setdefault(found[2] if found else condition, []).extend([found[1]] if found else [])
    return tuple(
        f"{listed(names)} {'is' if len(names) == 1 else 'are'} {words}" if names else words
        for words, names in subjects.items()
    )

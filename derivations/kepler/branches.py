"""Claims about a formula that branches on the kind of conic, in a setting that has only one kind."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import sympy
from sympy import Expr
from sympy.core.relational import Relational

from .. import Setting, equal
from ..language.claims import Claim, with_sides
from ..language.setting import margin
from ..proof.prover import instances

_LOOKS = 40


def by_conic(energy: Expr, elliptic: Expr, hyperbolic: Expr, parabolic: Expr) -> Expr:
    """One of three values, as a quantity with the sign of 1/a is positive, negative or zero."""
    return sympy.Piecewise((elliptic, energy > 0), (hyperbolic, energy < 0), (parabolic, True))


def on_their_branches(setting: Setting, claims: Iterable[Claim]) -> Iterator[Claim]:
    """The claims without the branches that the setting never takes, and the claims that it never does.

    Instances only propose which way a test goes. That it always goes so is a claim like the others.
    """
    looks, claims = list(instances(setting, _LOOKS)), list(claims)
    choices = set().union(*(side.atoms(sympy.Piecewise) for c in claims for side in (c.lhs, c.rhs)))
    tests = {test for choice in choices for _, tests in choice.args for test in tests.atoms(Relational)}
    settled = {}
    for test in sorted(tests, key=sympy.default_sort_key):
        gap = margin(test)
        if all(look.ball(gap) > 0 for look in looks):
            settled[test] = sympy.true
            yield sympy.Ge(gap, 0, evaluate=False)
        elif all(look.ball(gap) < 0 for look in looks):
            settled[test] = sympy.false
            yield sympy.Le(gap, 0, evaluate=False)
    for claim in claims:
        yield with_sides(claim, claim.lhs.xreplace(settled), claim.rhs.xreplace(settled))


def are(setting: Setting, *quantities: Expr) -> Callable[[Any], Iterator[Claim]]:
    """For a kernel's `finds`: its results are these quantities."""

    def claims(found: Any) -> Iterator[Claim]:
        values: Sequence[Expr] = found if isinstance(found, tuple) else (found,)
        return on_their_branches(setting, (equal(*pair) for pair in zip(values, quantities, strict=True)))

    return claims

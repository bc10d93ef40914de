"""The kinds of claim: an equation, an inequality, an approximation, the terms of an expansion."""

from dataclasses import dataclass, replace
from typing import TypeAlias

import sympy
from sympy import Expr, Symbol
from sympy.core.relational import Relational


@dataclass(frozen=True)
class Approximation:
    """The two sides agree in every term up to the given order in the small quantities."""

    lhs: Expr
    rhs: Expr
    small: tuple[Symbol, ...]
    order: int

    def __str__(self) -> str:
        return f"{self.lhs} = {self.rhs} to order {self.order} in {', '.join(map(str, self.small))}"


@dataclass(frozen=True)
class Asymptotic:
    """As the variable tends to the point, which may be infinite, the sides differ by O(remainder).

    If `little`, they differ by o(remainder). With no remainder, by less than the last term of the right side.
    """

    lhs: Expr
    rhs: Expr
    variable: Symbol
    point: Expr
    remainder: Expr | None = None
    little: bool = False

    def __str__(self) -> str:
        rest = "…" if self.remainder is None else f"{'o' if self.little else 'O'}({self.remainder})"
        return f"{self.lhs} = {self.rhs} + {rest} as {self.variable} → {self.point}"


Claim: TypeAlias = Relational | Approximation | Asymptotic


def equal(lhs: Expr, rhs: Expr) -> sympy.Eq:
    """An equation that SymPy leaves alone, so that the prover is the one to decide it."""
    return sympy.Eq(lhs, rhs, evaluate=False)


def same_direction(first: Expr, second: Expr) -> sympy.Eq:
    """Two angles differ by whole turns."""
    return equal(sympy.cos(first - second, evaluate=False), 1)


def approximately(lhs: Expr, rhs: Expr, *, small: Symbol | tuple[Symbol, ...], order: int) -> Approximation:
    """The claim that the two sides differ only by terms of order higher than `order` in `small`."""
    if order < 0:
        raise ValueError(f"the order of an approximation is 0 or more, not {order}")
    lhs, rhs = sympy.sympify(lhs, strict=True), sympy.sympify(rhs, strict=True)
    return Approximation(lhs, rhs, small if isinstance(small, tuple) else (small,), order)


def with_sides(claim: Claim, lhs: Expr, rhs: Expr) -> Claim:
    """A claim of the same kind about other sides."""
    if isinstance(claim, Approximation | Asymptotic):
        return replace(claim, lhs=lhs, rhs=rhs)
    return type(claim)(lhs, rhs, evaluate=False)


def claim_text(claim: Claim) -> str:
    if isinstance(claim, Approximation | Asymptotic):
        return str(claim)
    return f"{claim.lhs} {'=' if claim.rel_op == '==' else claim.rel_op} {claim.rhs}"

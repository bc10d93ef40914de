"""That the steps of an iteration have the order that they claim, and that the cubic's root is one."""

from collections.abc import Iterator

from sympy import sqrt

from .. import Setting, approximately, equal, reals, theorem
from ..language.claims import Claim
from .iteration import cubic_root, step

HIGHEST_ORDER = 6
p, q = reals("p q")


@theorem()
def order_of_a_step() -> Iterator[Claim]:
    """A step of order k leaves a residual of order k in Newton's step."""
    for order in range(2, HIGHEST_ORDER + 1):
        correction, newton, ratios = step(order)
        reached = correction + sum(ratio * correction**k for k, ratio in enumerate(ratios, start=2))
        yield approximately(reached, newton, small=newton, order=order - 1)


@theorem(Setting("cubic with one real root").free(p, q).assume(p**3 + q**2 > 0))
def cardano() -> Claim:
    """The root of x³ + 3px = 2q."""
    x = cubic_root(p, q, sqrt(p**3 + q**2))
    return equal(x**3 + 3 * p * x, 2 * q)

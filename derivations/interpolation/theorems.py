"""Differences as operators, and the polynomial through unequally spaced values."""

from collections.abc import Iterator
from functools import partial

from sympy import Mul, Rational, cosh, exp, sinh

from .. import Rudzki, Setting, approximately, equal, reals, theorem
from ..language.citations import Citation
from ..language.claims import Claim
from .settings import HIGHEST_ORDER, derivative_coefficients, divided, t, u

Claims = Iterator[Claim]
TALK_2 = [Citation("krylov-1936", "talk 2", None, 4199)]
(D,) = reals("D")
NODES = reals("t_1 t_2 t_3 t_4 t_5")
unequal_steps = Setting("five unequal steps").free(*NODES).covering(u(t))


@theorem(cites=[Rudzki("II", "8", 645)])
def derivatives_as_operators() -> Claims:
    """On e^(nD) a derivative is the factor D, a difference 2 sinh(D/2), and a mean cosh(D/2)."""
    half = Rational(1, 2)
    yield equal(exp(half * D) - exp(-half * D), 2 * sinh(D / 2))
    for times in range(1, 6):
        series = sum(c * (2 * sinh(D / 2)) ** k for k, c in derivative_coefficients(times).items())
        yield approximately(D**times, cosh(D / 2) ** (times % 2) * series, small=D, order=HIGHEST_ORDER)


@theorem(unequal_steps, cites=TALK_2)
def divided_differences() -> Claims:
    """Newton's formula for unequal steps gives back a polynomial from its values. For two to five values."""
    for count in range(2, len(NODES) + 1):
        leading = [divided(partial(u, degree=count - 1), NODES[: k + 1]) for k in range(count)]
        products = [Mul(*(t - node for node in NODES[:k])) for k in range(count)]
        yield equal(sum(map(Mul, leading, products)), u(t, count - 1))

"""The interpolation formulas to the eighth difference, and the steps of the one for unequal arguments."""

from collections.abc import Iterator, Sequence
from typing import Annotated, NamedTuple, TypeAlias

from sympy import Add, Expr, Rational

from .. import Domain, Positive, Real, Rudzki, equal, grouped, kernel
from ..language.citations import Citation
from ..language.claims import Claim
from ..language.kernel import Kernel
from . import settings as s
from . import theorems
from .theorems import NODES, TALK_2, unequal_steps

Times: TypeAlias = Annotated[Expr, Domain(0, 100, "[]")]


def _formula(name: str, summary: str, cites: Sequence[Citation], *paths: Sequence[int]) -> Kernel:
    terms = s.terms(*paths)

    def value(
        n: Real, u: Real, d1: Real, d2: Real, d3: Real, d4: Real, d5: Real, d6: Real, d7: Real, d8: Real
    ) -> Real:
        differences = (u, d1, d2, d3, d4, d5, d6, d7, d8)
        total = Rational(0)
        # The small terms go first.
        for (coefficient, _), difference in reversed(list(zip(terms, differences, strict=True))):
            total = grouped(total + coefficient.xreplace({s.n: n}) * difference)
        return total

    value.__doc__ = f"{summary}\n\nThe value n steps beyond row 0. Give 0 for a difference that is left out."
    given = (s.n, *(s.difference(order, row) for order, (_, row) in enumerate(terms)))
    return kernel(s.table, given=given, finds=s.u(s.n), cites=cites, name=name)(value)


newton_formula = _formula(
    "newton_formula",
    "Newton's formula, on the differences that run down from row 0.",
    [Rudzki("II", "1")],
    s.DOWNWARD,
)
gauss_forward_formula = _formula(
    "gauss_forward_formula",
    "Gauss's formula, on the differences in rows 0 and ½.",
    [Rudzki("II", "2")],
    s.FORWARD,
)
gauss_backward_formula = _formula(
    "gauss_backward_formula",
    "Gauss's formula, on the differences in rows 0 and −½.",
    [Rudzki("II", "3")],
    s.BACKWARD,
)
stirling_formula = _formula(
    "stirling_formula",
    "Stirling's formula, on the differences in row 0, of which the odd ones are means.",
    [Rudzki("II", "4")],
    s.FORWARD,
    s.BACKWARD,
)
bessel_formula = _formula(
    "bessel_formula",
    "Bessel's formula, on the differences in row ½, of which u and the even ones are means.",
    [],
    s.FORWARD,
    s.BACKWARD_FROM_NEXT,
)


class Derivatives(NamedTuple):
    """The derivatives of a tabulated function by its argument."""

    first: Real
    second: Real
    third: Real
    fourth: Real
    fifth: Real


@kernel(
    s.table,
    given=(s.step, *(s.difference(order, Rational(0)) for order in s.ORDERS[1:])),
    finds=[s.u(s.t / s.step).diff(s.t, times).xreplace({s.t: 0}) for times in range(1, 6)],
    follows=[theorems.derivatives_as_operators],
    cites=[Rudzki("II", "5"), Rudzki("II", "8")],
)
def derivatives_from_differences(
    step: Positive, d1: Real, d2: Real, d3: Real, d4: Real, d5: Real, d6: Real, d7: Real, d8: Real
) -> Derivatives:
    """The derivatives at a row, from the differences in that row, of which the odd ones are means."""
    differences = (None, d1, d2, d3, d4, d5, d6, d7, d8)
    return Derivatives(
        *(
            grouped(Add(*(c * differences[k] for k, c in s.derivative_coefficients(times).items())))
            / step**times
            for times in range(1, 6)
        )
    )


@kernel(
    unequal_steps,
    given=(s.divided(s.u, NODES[:2]), s.divided(s.u, NODES[1:3]), NODES[0], NODES[2]),
    finds=s.divided(s.u, NODES[:3]),
    follows=[theorems.divided_differences],
    cites=TALK_2,
)
def divided_difference(earlier: Real, later: Real, first_argument: Real, last_argument: Real) -> Real:
    """The divided difference of the next order, from two neighbours and the arguments that they span."""
    return (later - earlier) / (last_argument - first_argument)


_inner = s.u(s.t)


def _is_leibniz_rule(value: Expr) -> Iterator[Claim]:
    outer = NODES[1] + (s.t - NODES[0]) * _inner
    yield equal(value, outer)
    for times in range(1, s.HIGHEST_ORDER + 2):
        found = nested_step(s.t, NODES[0], _inner.diff(s.t, times), times, _inner.diff(s.t, times - 1))
        yield equal(found, outer.diff(s.t, times))


@kernel(
    unequal_steps,
    given=(s.t, NODES[0], _inner, Rational(1), NODES[1]),
    finds=_is_leibniz_rule,
    follows=[theorems.divided_differences],
    cites=TALK_2,
)
def nested_step(at: Real, argument: Real, inner: Real, times: Times, lower: Real) -> Real:
    """One bracket of Newton's formula, F = A + (t − a) G, or of a derivative of it.

    For the value, `inner` is G, `times` is 1 and `lower` is A. For the m-th derivative they are the m-th
    derivative of G, m, and the derivative before it.
    """
    return times * lower + (at - argument) * inner

"""The theory of errors and of least squares. Each holds for any number of observations."""

from collections.abc import Iterator

from sympy import Expr, ImmutableMatrix, Integral, Rational, oo, pi, sqrt

from .. import Rudzki, approximately, equal, reals, theorem
from ..language.claims import Claim
from ..language.observations import Observations
from .settings import C, Delta, adjustment, frequency, h, law_of_errors, m, n, observed, p, r, upper, x

Claims = Iterator[Claim]
three = adjustment(3)


@theorem(law_of_errors, cites=[Rudzki("III", "3", 765), Rudzki("III", "9", 869)])
def measure_of_precision() -> Claims:
    """Some error is certain, which fixes the constant; and h is inversely as the mean error."""
    yield equal(C, h / sqrt(pi))
    yield equal(h, 1 / (m * sqrt(2)))


@theorem(law_of_errors, cites=[Rudzki("III", "7", 831)])
def even_odds() -> Claims:
    """An error is as likely to fall short of the probable error as to exceed it."""
    yield equal(Integral(frequency(x), (x, 0, r)), Integral(frequency(x), (x, r, oo)))
    yield equal(Integral(frequency(x), (x, -r, r)), Rational(1, 2))


@theorem(cites=[Rudzki("III", "15 bis", 977), Rudzki("III", "19", 1001), Rudzki("III", "20", 1003)])
def weighted_mean() -> Claims:
    """The weighted mean makes Σpv² least. Its weight is Σp, and Σpv² is (n − 1) m² on average."""
    (L,) = reals("L")
    observations = Observations((p, Delta), n, Delta, m**2 / p)
    total, value = observations.total, L + Delta
    mean = total(p * value) / total(p)
    squares = total(p * (value - mean) ** 2)
    yield equal(total(p * (value - x) ** 2), squares + total(p) * (x - mean) ** 2)
    yield equal(observations.mean((mean - L) ** 2), m**2 / total(p))
    yield equal(observations.mean(squares), (n - 1) * m**2)


@theorem(three.setting, cites=[Rudzki("III", "33", 1150), Rudzki("III", "36", 1206)])
def normal_equations() -> Claims:
    """The gradient of Σpv² vanishes where (aa) ξ + (ab) η + (ac) ζ = (al), and so on. Any other choice of
    the unknowns adds a sum of squares, so there Σpv² is least."""
    row, solution = three.coefficients, three.solution(observed)
    for a in row:
        left = sum(three.bracket(a * b) * unknown for b, unknown in zip(row, solution, strict=True))
        yield equal(left, three.bracket(a * observed))
    excess = three.bracket(row.dot(three.trial - solution) ** 2)
    yield equal(
        three.sum_of_squares(observed, three.trial), three.sum_of_squares(observed, solution) + excess
    )


@theorem(three.setting, cites=[Rudzki("III", "67", 1662)])
def control_sums() -> Claims:
    """Σpv² follows from the brackets. With s = a + b + c + l, each normal equation adds up to its (as)."""
    row, solution = three.coefficients, three.solution(observed)
    right_side = row.applyfunc(lambda a: three.bracket(a * observed))
    yield equal(
        three.sum_of_squares(observed, solution), three.bracket(observed**2) - right_side.dot(solution)
    )
    for k, a in enumerate(row):
        yield equal(sum(three.normal[k, :]) + right_side[k], three.bracket(a * (sum(row) + observed)))


@theorem(three.setting, cites=[Rudzki("III", "49", 1389), Rudzki("III", "50", 1391)])
def weights_of_the_unknowns() -> Claims:
    """The unknowns are right on average, and their covariance is m² Q, so that their weights are 1/Qᵢᵢ."""
    solution, mean = three.solution(three.measured), three.observations.mean
    yield from map(equal, solution.applyfunc(mean), three.true)
    error = solution - three.true
    for product, cofactor in zip(upper(error * error.T), upper(three.cofactors), strict=True):
        yield equal(mean(product), m**2 * cofactor)


@theorem(three.setting, cites=[Rudzki("III", "61", 1515)])
def error_of_unit_weight() -> Claim:
    """Each unknown takes up one observation's share of Σpv²."""
    squares = three.sum_of_squares(three.measured, three.solution(three.measured))
    return equal(three.observations.mean(squares), (n - 3) * m**2)


@theorem(three.setting, cites=[Rudzki("III", "38", 1232)])
def propagation_of_errors() -> Claims:
    """Linear functions of correlated quantities have the covariance J C Jᵀ. The rule of squares is the case
    of a diagonal C, which adjusted unknowns do not have."""
    rates = ImmutableMatrix(2, 3, reals("f_1 f_2 f_3 g_1 g_2 g_3"))
    error = rates * (three.solution(three.measured) - three.true)
    propagated = rates * (m**2 * three.cofactors) * rates.T
    yield from map(equal, map(three.observations.mean, upper(error * error.T)), upper(propagated))


@theorem(cites=[Rudzki("III", "35", 1202)])
def linearisation() -> Claim:
    """Near approximate values, a smooth equation of condition is linear in the corrections.

    The function is the general one of the third degree in two unknowns.
    """
    u, v, xi, eta = reals("u v xi eta")
    f: Expr = sum(reals(f"c_{i}{k}")[0] * u**i * v**k for i in range(4) for k in range(4 - i))
    moved = f.xreplace({u: u + xi, v: v + eta})
    return approximately(moved, f + f.diff(u) * xi + f.diff(v) * eta, small=(xi, eta), order=1)

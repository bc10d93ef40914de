"""Errors of observation: their law, and equations of condition in any number."""

from dataclasses import dataclass
from functools import cache

from sympy import Expr, ImmutableMatrix, Integral, Rational, Symbol, diag, erfinv, exp, oo, sqrt

from .. import Setting, reals
from ..language.observations import Observations

h, C, m, r, rho, Delta, x = reals("h C m r rho Delta x")
p, n = reals("p n")


def frequency(error: Expr) -> Expr:
    """Gauss's law, the one premise of the theory."""
    return C * exp(-(h**2) * error**2)


law_of_errors = (
    Setting("law of errors")
    .free(h, low=0)
    .free(Delta)
    .let(C, 1 / Integral(exp(-(h**2) * x**2), (x, -oo, oo)))
    .let(m, sqrt(Integral(x**2 * frequency(x), (x, -oo, oo))))
    .let(rho, erfinv(Rational(1, 2)))
    .let(r, rho / h)
    .where(
        {
            "h": "the measure of precision",
            "C": "the constant of the law C exp(−h²x²)",
            "m": "the mean error",
            "r": "the probable error",
        }
    )
)

COEFFICIENTS, UNKNOWNS = reals("a b c d"), reals("xi eta zeta tau")
(observed,) = reals("l")


@dataclass(frozen=True)
class Adjustment:
    """n equations a ξ + b η + … = l − Δ, of weights p, whose errors Δ are independent, of variance m²/p."""

    setting: Setting
    observations: Observations
    coefficients: ImmutableMatrix
    true: ImmutableMatrix
    normal: ImmutableMatrix
    cofactors: ImmutableMatrix

    def bracket(self, term: Expr) -> Expr:
        return self.observations.total(p * term)

    def sum_of_squares(self, values: Expr, unknowns: ImmutableMatrix) -> Expr:
        return self.bracket((values - self.coefficients.dot(unknowns)) ** 2)

    def solution(self, values: Expr) -> ImmutableMatrix:
        """Where the gradient of the sum of squares vanishes."""
        gradient = self.sum_of_squares(values, self.trial).diff(self.trial) / 2
        return -self.cofactors * gradient.xreplace(dict.fromkeys(self.trial, 0))

    @property
    def trial(self) -> ImmutableMatrix:
        return ImmutableMatrix([Symbol(f"{unknown}_0", real=True) for unknown in self.true])

    @property
    def measured(self) -> Expr:
        return self.coefficients.dot(self.true) + Delta


def symmetric(size: int, letter: str) -> ImmutableMatrix:
    return ImmutableMatrix(
        size, size, lambda i, k: Symbol(f"{letter}_{min(i, k) + 1}{max(i, k) + 1}", real=True)
    )


def upper(matrix: ImmutableMatrix) -> list[Expr]:
    """The entries on and above the diagonal, row by row."""
    return [matrix[i, k] for i in range(matrix.rows) for k in range(i, matrix.cols)]


@cache
def adjustment(unknowns: int) -> Adjustment:
    row, true = ImmutableMatrix(COEFFICIENTS[:unknowns]), ImmutableMatrix(UNKNOWNS[:unknowns])
    observations = Observations((p, *row, observed, Delta), n, Delta, m**2 / p)
    squares = observations.total(p * (observed - row.dot(true)) ** 2)
    normal = ImmutableMatrix(unknowns, unknowns, lambda i, k: squares.diff(true[i], true[k]) / 2)
    setting = Setting(f"any number of observations of {unknowns} unknowns").free(m, n, low=0).covering(normal)
    cofactors, inverse = (
        symmetric(unknowns, "Q"),
        normal.adjugate(method="laplace") / normal.det(method="laplace"),
    )
    for symbol, value in zip(upper(cofactors), upper(inverse), strict=True):
        setting = setting.let(symbol, value)
    setting = setting.where({"m": "the mean error of unit weight", "n": "the number of equations"})
    setting = setting.where({str(x): "the inverse of the normal matrix" for x in upper(cofactors)})
    return Adjustment(setting, observations, row, true, normal, cofactors)


@cache
def normal_system(unknowns: int) -> tuple[Setting, ImmutableMatrix, ImmutableMatrix, ImmutableMatrix]:
    """Any positive definite matrix, which is L D Lᵀ; any solution; and the right side that they give."""
    pivots = [Symbol(f"d_{k + 1}", real=True) for k in range(unknowns)]
    lower = symmetric(unknowns, "L")
    lower = ImmutableMatrix(unknowns, unknowns, lambda i, k: lower[i, k] if i > k else int(i == k))
    matrix, solution = lower * diag(*pivots) * lower.T, ImmutableMatrix(UNKNOWNS[:unknowns])
    setting = Setting(f"{unknowns} normal equations").free(*pivots, low=0).covering(matrix, solution)
    return setting, matrix, solution, matrix * solution

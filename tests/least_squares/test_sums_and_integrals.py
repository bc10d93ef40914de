"""What the prover knows for the calculus of observations. Beside each truth stands a false neighbour."""

import mpmath
import pytest
from sympy import Integral, Rational, Sum, Symbol, cos, erf, erfinv, exp, oo, pi, sin, sqrt

from sphaerica.derivations import Setting, equal, prove, reals
from sphaerica.derivations.language.observations import Observations
from sphaerica.derivations.proof.analysis import gaussian
from sphaerica.derivations.proof.verdict import Undecided

x, h, r, c, A = reals("x h r c A")
n, q, k = (Symbol(name, integer=True) for name in "nqk")
positive = Setting().free(h, low=0)
whole = Setting().free(n, q, low=0)
wave = Sum(cos(2 * pi * q * k / n), (k, 0, n - 1))


@pytest.mark.parametrize(
    ("setting", "left", "right", "wrong"),
    [
        (positive, Integral(exp(-(h**2) * x**2), (x, -oo, oo)), sqrt(pi) / h, sqrt(pi / h)),
        (positive, Integral(x**4 * exp(-h * x**2), (x, 0, oo)), 3 * sqrt(pi / h) / (8 * h**2), 0),
        (positive, Integral(x * exp(-((x - c) ** 2)), (x, -oo, oo)), c * sqrt(pi), 0),
        (positive, Integral(exp(-(h**2) * x**2), (x, -r, r)), sqrt(pi) * erf(h * r) / h, erf(r) / h),
        (positive.let(r, erfinv(Rational(1, 2)) / h), erf(-h * r), -Rational(1, 2), Rational(1, 2)),
        (Setting(), Sum(k * x**k, (k, 1, 3)), x + 2 * x**2 + 3 * x**3, x + 2 * x**2),
        (whole, Sum(k**2, (k, 1, n)), n * (n + 1) * (2 * n + 1) / 6, n**3 / 3),
        (whole, 2 * sin(A) * Sum(cos((2 * k - 1) * A), (k, 1, n)), sin(2 * n * A), sin(n * A)),
        (whole.assume(q < n), wave, 0, n),
        (whole, Sum(cos(2 * pi * q * k), (k, 0, n - 1)), n, 0),
    ],
)
def test_a_truth_and_its_false_neighbour(setting, left, right, wrong):
    assert prove(equal(left, right), setting).proved
    assert prove(equal(left, wrong), setting).status == "refuted"


@pytest.mark.parametrize(
    ("setting", "left", "right"),
    [
        (Setting(), Integral(exp(-h * x**2), (x, -oo, oo)), sqrt(pi / h)),
        (Setting(), Integral(exp(-(h**2) * x**2), (x, -oo, oo)), sqrt(pi) / h),
        (Setting(), Integral(exp(-(x**2)) / x**2, (x, -oo, oo)), -2 * sqrt(pi)),
        (whole, wave, 0),  # not where n divides q
        (Setting(), Sum(k, (k, 1, n)), n * (n + 1) / 2),  # n may be negative
        (Setting().free(h, low=1), Sum(1, (k, 1, h)), h),
        (whole.free(k).let(c, k), Sum(c, (k, 1, n)), n * c),
    ],
)
def test_what_holds_only_sometimes_is_not_proved(setting, left, right):
    assert not prove(equal(left, right), setting).proved


def test_a_constant_is_bounded_by_its_ball():
    half = erfinv(Rational(1, 2))
    assert prove((r - Rational("0.4769363")) ** 2 <= Rational("5e-8") ** 2, Setting().let(r, half)).proved
    assert not prove((r - Rational("0.4769364")) ** 2 <= Rational("5e-8") ** 2, Setting().let(r, half)).proved


def test_a_gaussian_integral_against_quadrature():
    found = gaussian.integral(
        (x**5 - 2 * x**2 + 3) * exp(1 + x - 2 * x**2), x, -Rational(1), oo, lambda _: True
    )
    expected = mpmath.quad(
        lambda t: (t**5 - 2 * t**2 + 3) * mpmath.exp(1 + t - 2 * t**2), [-1, 1, mpmath.inf]
    )
    assert float(found) == pytest.approx(float(expected), rel=1e-14)


def test_mean_values_against_every_outcome_of_three_coins():
    p, error, m = reals("p Delta m")
    observations = Observations((p, error), n, error, m**2 / p)
    total = observations.total
    found = observations.mean((total(p * error) + c) ** 2 + total(p**2 * error**2) * total(p) + total(error))
    weights, signs = (1, 4, 9), [(i, j, k) for i in (1, -1) for j in (1, -1) for k in (1, -1)]
    outcomes = [[(w, s * m / sqrt(w)) for w, s in zip(weights, row, strict=True)] for row in signs]
    values = (
        (sum(w * e for w, e in rows) + c) ** 2
        + 14 * sum((w * e) ** 2 for w, e in rows)
        + sum(e for _, e in rows)
        for rows in outcomes
    )
    assert (found.xreplace({total(p): 14}) - sum(values) / 8).expand() == 0
    for beyond in (
        total(error) ** 3,
        total(error**2) * total(error),
        1 / total(error),
        sqrt(total(error**2)),
    ):
        with pytest.raises(Undecided):
            observations.mean(beyond)
    with pytest.raises(Undecided):
        total(1 / (p + c))

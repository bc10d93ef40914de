"""Laws of motion, and integrals of functions that are not entire."""

import pytest
from sympy import Derivative, Integral, atan, exp, log, oo, pi, sqrt

from sphaerica.derivations import Setting, approximately, d, equal, prove, reals

x, y, u, v, t, mu, r = reals("x y u v t mu r")
orbit = Setting("orbit").free(x, y, u, v, t).free(mu, low=0, constant=True).let(r, sqrt(x**2 + y**2))
for symbol, rate in ((x, u), (y, v), (u, -mu * x / r**3), (v, -mu * y / r**3)):
    orbit = orbit.moving(symbol, by=t, rate=rate)


@pytest.mark.parametrize(
    ("claim", "status"),
    [
        (equal(Derivative(x * v - y * u, t), 0), "proved"),
        (equal(d((u**2 + v**2) / 2 - mu / r), 0), "proved"),
        (equal(Derivative(x, t, t), -mu * x / r**3), "proved"),
        (equal(Derivative(r, x), x / r), "proved"),
        (equal(Derivative(x * v + y * u, t), 0), "refuted"),
        (equal(Derivative(r, t), 0), "refuted"),
        (equal(Integral(x, (t, 0, 1)), x), "undecided"),
        (approximately(x + t**2, x, small=t, order=1), "undecided"),
    ],
)
def test_a_law_of_motion(claim, status):
    assert prove(claim, orbit).status == status


@pytest.mark.parametrize(
    ("claim", "status"),
    [
        (equal(Integral(1 / (1 + x**2), (x, 0, 1)), pi / 4), "proved"),
        (equal(Integral(1 / (1 + x**2), (x, 0, y)), atan(y)), "proved"),
        (equal(Integral(1 / x, (x, 1, 2)), log(2)), "proved"),
        (equal(Integral(1 / x**2, (x, 1, oo)), 1), "proved"),
        (equal(Integral(1 / sqrt(1 - x**2), (x, 0, 1)), pi / 2), "proved"),
        (equal(Integral(1 / sqrt(x), (x, 0, 1)), 1), "refuted"),
        (equal(Integral(1 / x**2, (x, 0, 1)), -1), "refuted"),
        (equal(Integral(exp(-y * x), (x, 0, oo)), 1 / y), "undecided"),
        (equal(Integral(1 / x**2, (x, -1, oo)), -1), "refuted"),
        (equal(Integral(1 / x**2, (x, -1, 1)), -2), "refuted"),
        (equal(Integral(1 / x**2, (x, 1, y)), 1 - 1 / y), "undecided"),
    ],
)
def test_an_integral_is_not_taken_across_a_pole(claim, status):
    assert prove(claim).status == status

"""Γ, Bessel's J and the elliptic integrals, with their derivatives, within the bound of mpmath."""

import math
import os

import mpmath
import numpy as np
import pytest
import sympy
from mpmath import mpf

from sphaerica.codegen import GenerationError
from sphaerica.codegen.digits.measuring import BOUND, UNIT
from sphaerica.codegen.immediate import function_of
from sphaerica.codegen.program import lower
from sphaerica.derivations import hessian, jacobian, kernel, kernel_from
from sphaerica.derivations.numerics.fits import FORMS, elementary, fit

COUNT = int(os.environ.get("SPHAERICA_ACCURACY_POINTS", "150")) // 15
CHANCE = np.random.default_rng(19)
x, y, z = sympy.symbols("x y z", real=True)


def spread(*ranges):
    return np.concatenate([CHANCE.uniform(low, high, COUNT) for low, high in ranges])


def bessel(order):
    near = spread((0, 1e-3), (0, 3), (3, 25), (25, 60), (60, 1e4))
    return sympy.besselj(order, x), lambda at: mpmath.besselj(order, at), [near]


PARAMETERS = np.concatenate([spread((0, 1), (-1e-9, 1e-9), (-50, 0)), 1 - 10 ** spread((-14, -1))])
AMPLITUDES = CHANCE.permutation(spread((0, 1.6), (-20, 20), (0, 1e-6), (1.5, 1.6)))
CHARACTERS = CHANCE.permutation(spread((0, 0.99), (-1, 0), (-1e-6, 1e-6), (-3, 0)))
CASES = {
    "gamma": (sympy.gamma(x), mpmath.gamma, [spread((0, 1e-5), (0, 3), (3, 30), (30, 170), (-30, 0))]),
    "loggamma": (sympy.loggamma(x), mpmath.loggamma, [spread((0, 3), (3, 30), (30, 1e9))]),
    "digamma": (sympy.polygamma(0, x), mpmath.digamma, [spread((0, 3), (3, 1e3), (-9, 0))]),
    **{f"J{order}": bessel(order) for order in (0, 1, 2, 7, 40, 0.5, 2.25)},
    "J3 below zero": (sympy.besselj(3, x), lambda at: mpmath.besselj(3, at), [spread((-60, 0))]),
    "K": (sympy.elliptic_k(x), mpmath.ellipk, [np.append(PARAMETERS, -1e100)]),
    "E": (sympy.elliptic_e(x), mpmath.ellipe, [np.append(PARAMETERS, -1e100)]),
    "F of an angle": (sympy.elliptic_f(x, y), mpmath.ellipf, [AMPLITUDES, PARAMETERS]),
    "E of an angle": (sympy.elliptic_e(x, y), mpmath.ellipe, [AMPLITUDES, PARAMETERS]),
    "F beyond 1": (sympy.elliptic_f(x, y), mpmath.ellipf, [spread((0, 0.5)), spread((1, 4))]),
    "Pi": (sympy.elliptic_pi(x, y), mpmath.ellippi, [CHARACTERS, PARAMETERS]),
    "Pi of an angle": (sympy.elliptic_pi(x, y, z), mpmath.ellippi, [CHARACTERS, AMPLITUDES, PARAMETERS]),
}


def numeric(made):
    symbols = [argument.symbol for argument in made.arguments]
    return function_of("f", symbols, [result.expression for result in made.trace.results])


def units(found, function, point):
    """Of rounding, over the condition number where that exceeds 1."""
    point = list(map(mpf, point))
    exact = function(*point)
    moved = (function(*point[:k], at * (1 - mpf(UNIT)), *point[k + 1 :]) for k, at in enumerate(point))
    return float(abs(found - exact) / max(abs(exact) * UNIT, sum(abs(near - exact) for near in moved)))


def slope(function, place):
    def by_differences(*point):
        step = abs(point[place]) * mpf(10) ** -28
        ends = [function(*point[:place], point[place] + k * step, *point[place + 1 :]) for k in (1, -1)]
        return (ends[0] - ends[1]) / (2 * step)

    return by_differences


@pytest.mark.parametrize("name", CASES)
def test_values_and_derivatives_are_within_the_bound(name):
    formula, function, columns = CASES[name]
    made = kernel_from("f", [x, y, z][: len(columns)], formula)
    peers = [function, *(slope(function, k) for k in range(len(columns)))]
    found = numeric(made)(*columns) + numeric(jacobian(made))(*columns)
    with mpmath.workdps(80):
        for place, (peer, row) in enumerate(zip(peers, found, strict=True)):
            # mpmath's incomplete integrals are slow, so their derivatives take every seventh point.
            cases = list(zip(row, np.transpose(columns), strict=True))[:: 7 if place and columns[1:] else 1]
            worst = max((units(value, peer, point), *point) for value, point in cases)
            assert np.isfinite(row).all()
            assert worst[0] <= BOUND, (place, worst)


def test_the_third_kind_far_below_zero():
    found = numeric(kernel_from("f", [x, y, z], sympy.elliptic_pi(x, y, z)))
    with mpmath.workdps(40):
        for point in [(-300, 1.3, -45), (-1e4, 0.3, 0.9), (-1e8, 5, 0.5), (-50, 1e-4, 0.2)]:
            assert units(float(found(*point)[0]), mpmath.ellippi, point) <= BOUND


def test_special_points():
    def at(formula, *points, derived=lambda made: made):
        return numeric(derived(kernel_from("f", [x], formula)))(points)[0].tolist()

    assert at(sympy.factorial(x), *range(23)) == [math.factorial(n) for n in range(23)]
    assert np.array_equal(at(sympy.gamma(x), 0, -3, 172), [math.inf, math.nan, math.inf], equal_nan=True)
    assert at(sympy.besselj(0, x), 0) + at(sympy.besselj(1, x), 0, derived=jacobian) == [1, 0.5]
    assert at(sympy.besselj(0, x), 0, derived=hessian) == [-0.5]
    assert np.array_equal(at(sympy.elliptic_k(x), 1, 2), [math.inf, math.nan], equal_nan=True)
    assert at(sympy.elliptic_e(x), 1) == [1]
    assert at(sympy.elliptic_k(x), 0, derived=jacobian) == pytest.approx([math.pi / 8], rel=1e-15)
    assert at(sympy.elliptic_k(x), 0, derived=hessian) == pytest.approx([9 * math.pi / 64], rel=1e-15)


def test_an_order_that_varies_is_refused():
    with pytest.raises(GenerationError, match="besselj of the order n; the order must be a fixed number"):
        lower(kernel(lambda n, x: sympy.besselj(n, x)))


def test_each_inlined_polynomial_is_the_shortest_within_the_tolerance():
    assert {name: fit(*form[:4]) for name, form in FORMS.items()} == elementary()

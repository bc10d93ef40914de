"""Points at which generated code could go wrong in silence. The right values are mpmath's, or Python's."""

import importlib
import math
import sys

import mpmath
import numpy as np
import pytest
import sympy
from sympy import Eq, Heaviside, Max, Min, Mod, Ne, Piecewise, Rational, acos, atan, cosh, exp, log, sin, sqrt

from sphaerica.codegen import generate
from sphaerica.derivations import hessian, jacobian, kernel, kernel_from, root

x, y = sympy.symbols("x y", real=True)
NAN = math.nan


def kepler(orders):
    return root(lambda E: E - y * sin(E) - x, start=x, orders=orders)


def slope(function, at, order=1):
    with mpmath.workdps(60):
        return float(mpmath.diff(function, mpmath.mpf(at), order))


VALUES = [
    (kepler((2, 2, 2)), {(0.1, 0.99): NAN, (1.0, 0.01): 1.0084601183837583, (0.0, 0.5): 0}),
    (kepler((4, 3)), {(0.1, 0.99): NAN}),
    (root(lambda z: atan(z) - x, start=y, orders=(2,) * 6), {(0, 1): 0, (0, 2): NAN, (2, 0): NAN}),
    (
        root(lambda z: (exp(z) - 1 - x) / 3, start=y, orders=(3,) * 4),
        {(1e-3, 1): math.log1p(1e-3), (1, 40): NAN},
    ),
    (
        Mod(x, y),
        {p: p[0] % p[1] for p in [(1.7, 0.1), (-1.7, 0.1), (1.7, -0.1), (-6, 3), (1e300, 7), (3e9, 0.7)]},
    ),
    (Mod(x, y), {(1, 0): NAN}),
    (Mod(x, 360), {(1e22, 0): 280, (-1e22, 0): 80, (720, 0): 0}),
    (sympy.sign(1 - sympy.frac(x)), {(-1e-20, 0): 1}),
    (Heaviside(log(x)), {(-1, 0): NAN, (1, 0): 0.5, (2, 0): 1}),
    (Piecewise((1, sqrt(x) > 1), (0, True)), {(-1, 0): NAN, (0.5, 0): 0}),
    (Piecewise((1, Ne(x / y, 2)), (0, True)), {(0, 0): NAN, (2, 1): 0, (1, 0): 1}),
    (Piecewise((1, Eq(acos(x), y)), (0, True)), {(2, 0): NAN, (1, 0): 1}),
    (Piecewise((1, (y > 0) & (log(x) > 1)), (0, True)), {(-1, -1): 0, (-1, 1): NAN}),
    (Piecewise((2, y > 0), (1, log(x) > 1), (0, True)), {(-1, 1): 2, (-1, -1): NAN}),
    (sqrt(x) ** y + log(x) ** y, {(-1, 0): NAN}),
    (log(1 - x + y), {(1, 1e-20): math.log(1e-20), (1e-20, 3e-20): 2e-20, (1, 0): -math.inf, (3, 1): NAN}),
    (log(1 + x + y), {(1e-20, -1): math.log(1e-20)}),
    (1 / (1 - x + y), {(1, 1e-20): 1e20}),
    (log(1 + exp(x) + exp(y)), {(-40, -50): math.exp(-40) + math.exp(-50)}),
    (sympy.floor(log(x, 10)), {(10.0**k, 0): k for k in range(-300, 300)}),
    # Four quotients share their divisor, and those that meet a jump or an edge are still exact.
    (sympy.floor(x / y) + acos(x / y) + sum(sin(k * x) / y**k for k in range(1, 5)) * (x - y), {(49, 49): 1}),
]
SINC_POINTS = (1e-8, 1e-3, 0.7, 1.999, 2.001, 30)
SLOPES = [
    (sympy.sinc(x), {(0, 0): (0, 0)} | {(at, 0): (slope(mpmath.sinc, at), 0) for at in SINC_POINTS}),
    (sqrt(Max(0, x**2 - y**2)), {(1, 2): (0, 0), (5, 4): (5 / 3, -4 / 3)}),
    (acos(Max(-1, Min(1, x))), {(1.5, 0): (0, 0), (0.6, 0): (-1.25, 0)}),
    (Piecewise((sqrt(x) * y, x > 0), (y, True)), {(-1, 2): (0, 1), (0, 2): (0, 1), (4, 2): (0.5, 2)}),
    (x**y, {(0, 2): (0, 0), (0, 1): (1, 0), (2, 3): (12, 8 * math.log(2))}),
    ((x**2 + y**2) ** Rational(3, 2), {(0, 0): (0, 0), (3, 4): (45, 60)}),
    (1 / (1 + exp(-x)), {(-800, 0): (0, 0), (-400, 0): (math.exp(-400), 0), (40, 0): (math.exp(-40), 0)}),
    (exp(x) / (y + exp(x)), {(400, 1): (math.exp(-400), -math.exp(-400))}),
    (x**3 / (exp(x / y) - 1), {(800, 1): (0, 0), (400, 1): (-1.2165157278327e-166, 4.9028341675879e-164)}),
    (exp(-exp(x)) + y / cosh(x) ** 2, {(800, 1): (0, 0)}),
    (exp(-1 / x**2) * y, {(0, 1): (0, 0)}),
    (sympy.tanh(x) + atan(exp(y)), {(800, 800): (0, 0), (30, 0): (4 * math.exp(-60), 0.5)}),
    (x / sqrt(x**2 + y**2), {(1, 1e-9): (1e-18, -1e-9)}),
    (x / (1 + x), {(1e12, 0): (1 / (1e12 + 1) ** 2, 0)}),
    (y / x**13, {(1e13, 1): (-13e-182, 1e-169)}),
    (sympy.atan2(y, x), {(3e200, 4e200): (-1.6e-201, 1.2e-201)}),
    (log(x) + y, {(-1, 0): (NAN, NAN)}),
    (Mod(x, y), {(1.7, 0.1): (1, -16), (-1, 3): (1, 1)}),
    (kepler((4, 4, 4)), {(0, 0.5): (2, 0)}),
    (kepler((2,)), {(0.1, 0.99): (NAN, NAN)}),
]
CURVATURES = [
    (sympy.sinc(x), {(at, 0): (slope(mpmath.sinc, at, 2), 0, 0, 0) for at in (0, *SINC_POINTS)}),
    (sqrt(Max(0, x - y)), {(1, 2): (0, 0, 0, 0), (5, 1): (-1 / 32, 1 / 32, 1 / 32, -1 / 32)}),
    (1 / (1 + exp(-x)), {(-800, 0): (0, 0, 0, 0), (-400, 0): (math.exp(-400), 0, 0, 0)}),
    (x**y, {(0, 3): (0, 0, 0, 0), (1, 2): (2, 1, 1, 0)}),
    (kepler((4, 4, 4)), {(0, 0.5): (0, 4, 4, 0)}),
]
KINDS = {"value": (VALUES, lambda k: k), "slope": (SLOPES, jacobian), "curvature": (CURVATURES, hessian)}


@pytest.fixture(scope="module")
def kernels(tmp_path_factory):
    """Each kind is one kernel, since that compiles soonest."""
    made = {
        kind: _together(kind, [derived(kernel_from("part", [x, y], formula)) for formula, _ in cases])
        for kind, (cases, derived) in KINDS.items()
    }
    folder = tmp_path_factory.mktemp("right")
    generate(made.values(), folder / "right_numbers")
    sys.path.insert(0, str(folder))
    importlib.import_module("right_numbers")
    yield made
    sys.path.remove(str(folder))


def _together(name, parts):
    return kernel(name=name)(lambda x, y: [number for part in parts for number in np.atleast_1d(part(x, y))])


@pytest.mark.parametrize(("kind", "place"), [(kind, k) for kind in KINDS for k in range(len(KINDS[kind][0]))])
def test_the_right_number(kind, place, kernels, back_ends):
    cases, count = KINDS[kind][0], len(kernels[kind].trace.results)
    (formula, expected), each = cases[place], count // len(cases)
    for name, function in back_ends("right_numbers", "kernels", kind, count):
        found = np.array(function(*np.array(list(expected), float).T))[place * each :][:each]
        wanted = np.reshape(list(expected.values()), (-1, each)).T
        np.testing.assert_allclose(found, wanted, rtol=1e-13, atol=0, err_msg=f"{formula} on {name}")

'''Kernels that every target must run. Text that ends a comment: */ """ ``` \\'''

import math
from typing import NamedTuple

import sympy
from sympy import Piecewise, Rational, cos, exp, log, sin, sqrt, symbols
from sympy.codegen.cfunctions import expm1, log10

from sphaerica.derivations import (
    Latitude,
    Matrix3,
    Positive,
    Real,
    Vector3,
    cbrt,
    full_turn,
    hypot,
    kernel,
    kernel_from,
    sum_over,
)

FUNCTIONS = "sin cos tan asin acos atan exp log sinh cosh tanh asinh acosh atanh erf erfc floor ceiling sign"
ROWS = [(k % 7 - 3, k % 5, 1 / (k + 1), math.sqrt(k + 2)) for k in range(450)]


@kernel
def everything(x, y):
    """Each operation once.

    panic!("an indented line is a test, to rustdoc");
    """
    others = [
        *(cbrt(x), log(1 + x), expm1(x), log10(x), sympy.atan2(y, x), hypot(x, y), abs(x) ** y),
        *(full_turn(x), sympy.Mod(x, 3), sympy.Max(x, y), sympy.Min(x, -2), -2 * x / -y, x ** Rational(3, 5)),
        Piecewise((1 / x, sympy.Ne(x, 0) & (y > 1)), (-y, (x <= -1) | (y < -2)), (5, True)),
    ]
    return [getattr(sympy, name)(x) for name in FUNCTIONS.split()] + others


@kernel
def bent(x: Real, scale: Positive):
    return scale * Piecewise((sqrt(x) * log(x), x > 0), (sqrt(-x), x < -1), (x**3, True))


@kernel
def waves(t, phi: Latitude):
    periodic = sum_over(ROWS, lambda m, n, a, _: a * sin(m * t + n * phi))
    return periodic + sum_over(ROWS, lambda _, __, a, b: a * exp(-b * cos(t) ** 2))


class Turned(NamedTuple):
    vector: Vector3
    length: Real
    outer: Matrix3


@kernel
def turned(matrix: Matrix3, r: Vector3, t: Real) -> Turned:
    return Turned(t * matrix * r, sqrt(r.dot(r)), r * (matrix * r).T)


@kernel
def doubled(r: Vector3) -> Vector3:
    return 2 * r


NAMES = symbols(["E", "e", "t1", "T1", "lambda", "fn", "φ'", "dp", "sin", "inside", "range", "gamma", "None"])
gamma = kernel_from(
    "gamma", NAMES, {"type": sum((k + 1) * sin(x) ** 2 + x for k, x in enumerate(NAMES)), "e": 1}
)

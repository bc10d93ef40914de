"""Sums over tables, vectors and matrices, and more operands than a ufunc may have."""

import random
from typing import Annotated, NamedTuple

import sympy
from sympy import ImmutableMatrix, Rational, cos, exp, sin

from sphaerica.derivations import Matrix3, Positive, Shape, Vector3, jacobian, kernel, kernel_from, sum_over

chance = random.Random(5)
WAVES = [
    (*(chance.randint(-4, 4) for _ in range(3)), chance.uniform(-1, 1) / (k + 1), chance.random(), k % 3)
    for k in range(70)
]
LINES = [(chance.uniform(0.5, 1), chance.uniform(-5, 5), chance.uniform(0.5, 2)) for _ in range(40)]


@kernel
def poisson(x, y, t):
    def term(i, j, k, size, phase, power):
        angle = i * x + j * y + k * (t + t**2 / 7)
        return size * t**power * cos(angle + phase) + (size + phase * y) * sin(angle) / 100

    return 20 + sum_over(WAVES, term)


@kernel
def spectrum(x, width: Positive):
    """One loop feeds another."""
    first = sum_over(LINES, lambda size, middle, own: size * exp(-((x - middle) ** 2) / (own + width)))
    return first + sum_over(LINES, lambda size, middle, own: size * (2 + cos(middle + own * first)))


@kernel
def written_out(x, y):
    waves = sum(size * cos(i * x + j * y + phase) for i, j, _, size, phase, _ in WAVES)
    return 9 + waves + sum(size / (own + (x - middle) ** 2) for size, middle, own in LINES)


@kernel
def by_sympy(x):
    k, table = sympy.Symbol("k", integer=True), sympy.Array([Rational(1, n + 2) for n in range(12)])
    return 3 + sympy.Sum(sin(k * x) / k**2, (k, 1, 300)) + sympy.Sum(table[k] * cos(x) ** k, (k, 0, 11))


class Turned(NamedTuple):
    direction: Vector3
    length: Positive
    outer: Annotated[ImmutableMatrix, Shape(2, 3)]


@kernel
def turned(matrix: Matrix3, vector: Vector3, scale: Positive) -> Turned:
    moved = scale * matrix * vector
    return Turned(moved, sympy.sqrt(vector.dot(vector)), vector[:2, :] * moved.T)


@kernel
def unit(vector: Vector3) -> Vector3:
    return vector / sympy.sqrt(vector.dot(vector))


MANY = sympy.symbols("a:70")
many = kernel_from("many", MANY, [sum((k + 1) * x for k, x in enumerate(MANY)), MANY[0] * MANY[-1]])
slopes = [jacobian(poisson), jacobian(spectrum), jacobian(unit)]

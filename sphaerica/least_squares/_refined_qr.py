"""The least-squares solution to the last digit: scaled QR, refined on residuals of extended precision."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .._arrays.checks import Array
from ._extended import Pair, Slicing, two_sum

_EPSILON = 2.0**-52
_BLOCK = 4096  # rows at a time, so that their slices stay in the cache
_MOST_STEPS = 60
# Up to this condition number the triangle alone gives the covariance to 14 digits.
_WELL_CONDITIONED = 30.0
# Up to so many coefficients, more precision than the condition calls for costs no time to speak of.
_SMALL = 100_000


class Dependent(Exception):
    """Each group holds the columns of one linear relation."""

    def __init__(self, groups: list[list[int]]) -> None:
        self.groups = groups


class Solved(NamedTuple):
    solution: Array
    residuals: Array
    residual_norm: float  # weighted
    factor: Array  # times its transpose, the inverse of the normal matrix


def solve(design: Array, observed: Array, weights: Array | None) -> Solved:
    """For finite numbers and positive weights."""
    system = _System(design, observed, weights)
    triangle = system.triangle()
    condition = _condition(triangle[:, :-1])
    inverse = np.asarray(np.linalg.inv(triangle[:, :-1]), dtype=float)
    factor = system.orthonormalising(inverse, condition) if condition > _WELL_CONDITIONED else inverse
    refined = system.refined(inverse @ triangle[:, -1], factor, condition)
    if refined is None:
        raise Dependent(_relations(triangle[:, :-1], 1))
    solution, residuals = refined
    of_unknowns, of_observed = system.exponents[:-1], system.exponents[-1]
    weighted = residuals if system.weights is None else residuals * np.sqrt(system.weights)
    return Solved(
        np.ldexp(solution, of_observed - of_unknowns),
        np.ldexp(residuals, of_observed - system.row_exponents),
        float(np.ldexp(math.sqrt(np.square(weighted).sum()), of_observed + system.common_exponent)),
        np.ldexp(factor, -of_unknowns[:, None] - system.common_exponent),
    )


class _System:
    """The equations, transposed, and scaled by powers of two, which round nothing.

    No coefficient exceeds 1, and what is left of each weight lies between 1/2 and 2.
    """

    def __init__(self, design: Array, observed: Array, weights: Array | None) -> None:
        self.rows, self.unknowns = design.shape
        self.columns = np.empty((self.unknowns + 1, self.rows))
        for block in self._blocks():
            self.columns[:-1, block] = design[block].T
        self.columns[-1] = observed
        self.weights, self.row_exponents, self.common_exponent = weights, np.zeros(1, np.intc), 0
        if weights is not None:
            halves = np.frexp(weights)[1] // 2
            self.weights, self.common_exponent = np.ldexp(weights, -2 * halves), int(halves.max())
            self.row_exponents = halves - self.common_exponent
            self.columns *= np.ldexp(1.0, self.row_exponents)
        largest = np.maximum(self.columns.max(axis=1), -self.columns.min(axis=1))
        self.exponents = np.clip(np.frexp(largest)[1], -1022, None)
        self.columns *= np.ldexp(1.0, -self.exponents)[:, None]

    def _blocks(self) -> Iterator[slice]:
        return (slice(start, start + _BLOCK) for start in range(0, self.rows, _BLOCK))

    def _slicing(self, extra_bits: float) -> Slicing:
        return Slicing.gaining(extra_bits, max(_BLOCK, 12 * self.unknowns))

    def _weighted(self, part: Array, block: slice) -> Array:
        return part if self.weights is None else part * np.sqrt(self.weights[block])

    def triangle(self) -> Array:
        """R of the weighted design, with Qᵀ times the observations as one more column."""
        parts = [np.linalg.qr(self._weighted(self.columns[:, b], b).T, mode="r") for b in self._blocks()]
        whole = np.linalg.qr(np.vstack(parts), mode="r") if len(parts) > 1 else parts[0]
        return np.asarray(whole[: self.unknowns], dtype=float)

    def orthonormalising(self, inverse: Array, condition: float) -> Array:
        """R⁻¹, corrected by how far the design times R⁻¹, taken precisely, is from orthonormal."""
        slicing = self._slicing(math.log2(condition) + 3)
        multiplier = slicing.multiplier(Pair(inverse.T, np.zeros_like(inverse)))
        products = np.zeros_like(inverse)
        for block in self._blocks():
            terms = multiplier @ slicing.of_fractions(self.columns[:-1, block])
            basis = self._weighted(terms.reshape(slicing.depth + 1, self.unknowns, -1).sum(axis=0), block)
            products += basis @ basis.T
        return np.asarray(np.linalg.solve(np.linalg.cholesky(products), inverse.T).T, dtype=float)

    def refined(self, start: Array, factor: Array, condition: float) -> tuple[Array, Array] | None:
        """The solution and its residuals, or None if the steps do not settle."""
        # An error in the gradient comes back multiplied by the square of the condition number.
        slicing = self._slicing(2 * math.log2(condition) + (60 if self.columns.size < _SMALL else 20))
        reach, shrinkage = np.linalg.norm(factor, axis=1), 4 * self.unknowns * condition * _EPSILON
        x, previous = Pair(start, np.zeros_like(start)), math.inf
        for _ in range(_MOST_STEPS):
            residuals, gradient = self._residuals(x, slicing)
            projection = gradient @ factor
            step, size = factor @ projection, float(np.linalg.norm(projection))
            x = x.plus(step)
            # An unknown that is truly zero has no digits of its own to wait for.
            scale = np.maximum(np.abs(x.high), 2.0**-40 * np.abs(x.high).max())
            if np.all(reach * size * shrinkage <= scale * _EPSILON / 8) or size > 0.9 * previous:
                break
            previous = size
        if size > 1e-12 * (np.abs(x.high).max() + np.linalg.norm(residuals)):
            return None
        return x.high, residuals - step @ self.columns[:-1]

    def _residuals(self, x: Pair, slicing: Slicing) -> tuple[Array, Array]:
        """v = l − Ax, and AᵀPv, in which nearly everything cancels."""
        multiplier = slicing.multiplier(Pair(-x.high[None], -x.low[None]))
        residuals, terms = np.empty(self.rows), []
        for block in self._blocks():
            slices = slicing.of_fractions(self.columns[:-1, block])
            first, *others = multiplier @ slices
            v = two_sum(self.columns[-1, block], first)
            for term in others:
                v = v.plus(term)
            residuals[block] = v.high
            parts, rests = slicing.of_rows(v if self.weights is None else v.times(self.weights[block]))
            terms.append((np.array([*parts, rests[-1]]) @ slices.T).reshape(-1, self.unknowns))
        return residuals, np.array([math.fsum(column) for column in np.vstack(terms).T.tolist()])


def _unit_columns(triangle: Array) -> Array:
    lengths = np.linalg.norm(triangle, axis=0)
    return np.asarray(triangle / np.where(lengths > 0, lengths, 1.0))


def _condition(triangle: Array) -> float:
    """That of the columns at unit length. Raises Dependent if rounding alone could give it."""
    values = np.linalg.svd(_unit_columns(triangle), compute_uv=False)
    if lost := int(np.sum(values <= values[0] * 4 * _EPSILON * math.sqrt(len(values)))):
        raise Dependent(_relations(triangle, lost))
    return float(values[0] / values[-1])


def _relations(triangle: Array, count: int) -> list[list[int]]:
    """The columns in each of the weakest directions. Elimination takes unrelated directions apart."""
    basis = np.linalg.svd(_unit_columns(triangle))[2][-count:]
    for k in range(count):
        pivot = np.abs(basis[k]).argmax()
        row = basis[k] / basis[k, pivot]
        basis -= np.outer(basis[:, pivot], row)
        basis[k] = row
    groups: list[set[int]] = []
    for row in basis:
        group = set(np.flatnonzero(np.abs(row) > 1e-10).tolist())
        groups = [g for g in groups if not g & group] + [group.union(*(g for g in groups if g & group))]
    return sorted(map(sorted, groups))

"""Matrix products beyond double precision, at the speed of BLAS.

Each factor is cut into slices of a few bits on a common grid, so that products of slices, and their sums,
are exact in doubles (Ozaki, Ogita, Oishi and Rump, Numer. Algorithms 59, 95, 2012).
"""

import math
from typing import NamedTuple

import numpy as np

from .._arrays.checks import Array


class Pair(NamedTuple):
    """Numbers of twice the precision: each is `high + low`."""

    high: Array
    low: Array

    def plus(self, term: Array) -> "Pair":
        total, error = two_sum(self.high, term)
        return two_sum(total, error + self.low)

    def times(self, factor: Array) -> "Pair":
        (a, b), (c, d) = _halves(self.high), _halves(factor)
        product = self.high * factor
        return Pair(product, ((a * c - product) + a * d + b * c) + b * d + self.low * factor)


def two_sum(x: Array, y: Array) -> Pair:
    """The rounded sum, and exactly what the rounding lost."""
    total = x + y
    share = total - x
    return Pair(total, (x - (total - share)) + (y - share))


def _halves(x: Array) -> tuple[Array, Array]:
    spread = x * (2.0**27 + 1)
    high = spread - (spread - x)
    return high, x - high


class Slicing(NamedTuple):
    """`depth` slices of `bits` bits each, and a last one that holds the rest."""

    depth: int
    bits: int

    @staticmethod
    def gaining(extra_bits: float, terms: int) -> "Slicing":
        """For sums of `terms` products, with so many bits more than a double has."""
        bits = (53 - math.ceil(math.log2(terms))) // 2
        return Slicing(max(1, math.ceil(extra_bits / bits)), bits)

    def of_fractions(self, matrix: Array) -> Array:
        """The slices of a matrix with no entry above 1, one under another."""
        slices = np.empty((self.depth + 1, *matrix.shape))
        rest = matrix
        for level, part in enumerate(slices[:-1], start=1):
            shift = 1.5 * 2.0 ** (52 - level * self.bits)
            np.add(rest, shift, out=part)
            part -= shift
            rest = np.subtract(rest, part, out=slices[-1])
        return slices.reshape(-1, matrix.shape[1])

    def of_rows(self, rows: Pair) -> tuple[list[Array], list[Array]]:
        """The slices, each row on its own grid; and what is left after none of them, one, two, and so on."""
        top = np.ldexp(1.5, np.frexp(np.abs(rows.high).max(axis=-1, keepdims=True))[1])
        slices, rests = [], [rows.high]
        for level in range(1, self.depth + 1):
            shift = top * 2.0 ** (52 - level * self.bits)
            slices.append((rows.high + shift) - shift)
            rows = two_sum(rows.high - slices[-1], rows.low)
            rests.append(rows.high)
        return slices, rests

    def multiplier(self, rows: Pair) -> Array:
        """Times a matrix's slices, the terms of `rows @ matrix`, largest first. Only the last rounds."""
        slices, rests = self.of_rows(rows)
        levels, nothing = range(self.depth + 1), np.zeros_like(rows.high)
        exact = [[slices[level - k] if k <= level else nothing for k in levels] for level in levels[:-1]]
        return np.block([*exact, rests[::-1]])

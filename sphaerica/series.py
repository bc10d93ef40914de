"""Harmonic analysis, the series of a triangle, and Legendre polynomials (Rudzki IV, V).

A series is summed through the power `order` of its small quantity, or in closed form if that is None.
Arguments broadcast, and one outside its range gives NaN.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count, islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import pointwise, whole
from ._arrays.checks import Array, Values, checked_period, doubles, require_finite, whole_number
from .generated import series as _kernels

__all__ = [
    "Alias",
    "Harmonics",
    "alias",
    "harmonics",
    "inverse_distance",
    "inverse_square_distance",
    "legendre",
    "log_distance",
    "scaled_tangent",
    "tangent",
]


@whole()
@dataclass(frozen=True, eq=False)
class Harmonics:
    """Σ cosine[q] cos qx + sine[q] sin qx, where x goes once round in a period. cosine[0] is the mean."""

    cosine: Array
    sine: Array
    period: float = math.tau

    @pointwise()
    def __call__(self, at: ArrayLike, order: int | None = None) -> Any:
        """The series, through a given order or whole, at an argument counted from the first sample."""
        orders = range(len(self.cosine))[: None if order is None else whole_number(order, "the order") + 1]
        x = doubles(at) * (math.tau / self.period)
        x = x.reshape(x.shape + (1,) * (np.ndim(self.cosine) - 1))
        return sum(_kernels.harmonic_term(self.cosine[q], self.sine[q], x, q) for q in reversed(orders))


@whole()
def harmonics(samples: ArrayLike, period: float = math.tau) -> Harmonics:
    """The harmonics of n samples, along the first axis, that divide one period equally.

    The last sample is one step short of a period after the first. For orders above n/2, see `alias`.
    """
    values = require_finite(doubles(samples), "samples")
    if not values.ndim or not len(values):
        raise ValueError("harmonic analysis needs one sample or more")
    sums = np.fft.rfft(values, axis=0, norm="forward")
    # The mean, and the order n/2 of an even n, are their own aliases, so only the others count twice.
    sums[1 : (len(values) + 1) // 2] *= 2
    return Harmonics(sums.real.copy(), 0.0 - sums.imag, checked_period(period))


class Alias(NamedTuple):
    """A harmonic adds its coefficients to those of `order`, that of its sine times `sine_sign`."""

    order: int
    sine_sign: int


@whole()
def alias(order: int, samples: int) -> Alias:
    """The harmonic for which so many equally spaced samples mistake that of a given order.

    Both arguments are whole numbers. The sign of the sine is 0 where the samples cannot see that term at all.
    """
    rest = whole_number(order, "the order") % whole_number(samples, "the number of samples", 1)
    if 2 * rest % samples == 0:
        return Alias(rest, 0)
    return Alias(rest, 1) if 2 * rest < samples else Alias(samples - rest, -1)


def _summed(term: Callable[..., Any], m: ArrayLike, x: ArrayLike, order: int, first: int = 1) -> Any:
    return sum(term(m, x, k) for k in range(whole_number(order, "the order", first), first - 1, -1))


@pointwise()
def tangent(m: ArrayLike, x: ArrayLike, order: int | None = None) -> Values:
    """y = m sin x + m²/2 sin 2x + …, for which tan y = m sin x / (1 − m cos x). |m| < 1.

    x is in radians. With an `order`, it is the series through that power, and otherwise the closed form.
    Outside the range it is NaN.
    """
    return _kernels.tangent_sum(m, x) if order is None else _summed(_kernels.tangent_term, m, x, order)


@pointwise()
def scaled_tangent(m: ArrayLike, x: ArrayLike, order: int | None = None) -> Values:
    """y = x + q sin 2x + q²/2 sin 4x + …, with q = (m − 1)/(m + 1), for which tan y = m tan x. m > 0.

    x is in radians. With an `order`, it is the series through that power, and otherwise the closed form.
    Outside the range it is NaN.
    """
    if order is None:
        return _kernels.scaled_tangent_sum(m, x)
    result: Values = np.add(x, _summed(_kernels.scaled_tangent_term, m, x, order))
    return result


@pointwise()
def log_distance(m: ArrayLike, x: ArrayLike, order: int | None = None) -> Values:
    """log √(1 − 2m cos x + m²) = −m cos x − m²/2 cos 2x − …, for |m| < 1.

    x is in radians. With an `order`, it is the series through that power, and otherwise the closed form.
    Outside the range it is NaN.
    """
    return (
        _kernels.log_distance_sum(m, x) if order is None else _summed(_kernels.log_distance_term, m, x, order)
    )


@pointwise()
def inverse_square_distance(m: ArrayLike, x: ArrayLike, order: int | None = None) -> Values:
    """1 / (1 − 2m cos x + m²) = (1 + 2m cos x + 2m² cos 2x + …) / (1 − m²), for |m| < 1.

    x is in radians. With an `order`, it is the series through that power, and otherwise the closed form.
    Outside the range it is NaN.
    """
    if order is None:
        return _kernels.inverse_square_sum(m, x)
    result: Values = _summed(_kernels.inverse_square_term, m, x, order, first=0)
    return result


def _legendre_polynomials(x: ArrayLike) -> Iterator[Any]:
    previous: Any = 0.0
    this: Any = np.where(np.isfinite(x), 1.0, np.nan)[()]
    for degree in count():
        yield this
        previous, this = this, _kernels.next_legendre(x, degree, this, previous)


@pointwise()
def legendre(degree: int, x: ArrayLike) -> Values:
    """Legendre's polynomial, by its recurrence.

    The degree is a whole number from 0, and x may be any real number. Pₙ(1) = 1.
    """
    result: Values = next(islice(_legendre_polynomials(x), whole_number(degree, "the degree"), None))
    return result


@pointwise()
def inverse_distance(alpha: ArrayLike, x: ArrayLike, order: int | None = None) -> Values:
    """1 / √(1 − 2αx + α²) = Σ αⁿ legendre(n, x), for |α| < 1 and |x| ≤ 1.

    With an `order`, it is the series through that power, and otherwise the closed form. Outside the range it
    is NaN.
    """
    whole = _kernels.inverse_distance_sum(alpha, x)
    if order is None:
        return whole
    ratio = np.where(np.isnan(whole), np.nan, alpha)
    polynomials = islice(_legendre_polynomials(x), whole_number(order, "the order") + 1)
    result: Values = 0 * ratio + sum(ratio**n * polynomial for n, polynomial in enumerate(polynomials))
    return result

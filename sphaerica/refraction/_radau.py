"""A refraction as an odd polynomial in Radau's variable, so that many stars can share a few traced rays."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev

from ..generated import refraction as _kernels

_SPREAD = 0.16
_DEGREES = (16, 24, 32)
_TOLERANCE = 5e-13  # radians, or 1e-7″


@dataclass(frozen=True)
class RadauSeries:
    """ξ times a polynomial in ξ², which is scaled to run from −1 to 1."""

    limit: float
    scale: float
    coefficients: list[float]

    def __call__(self, zenith_distance: Any) -> Any:
        """NaN beyond the range that was fitted."""
        xi = _kernels.radau_variable(zenith_distance, _SPREAD)
        x, total = xi * xi * self.scale - 1, self.coefficients[-1]
        for start in range(len(self.coefficients) - 9, -1, -8):
            total = _kernels.eight_more_terms(x, *[*self.coefficients[start : start + 8], total])
        return total * xi


def fitted(function: Callable[[Any], Any], limit: float) -> RadauSeries | None:
    """The shortest series that is within the tolerance up to the limit, if there is one."""
    widest = float(_kernels.radau_variable(limit, _SPREAD)) ** 2
    # Twice the nodes that the longest series needs, so that the rest can check it.
    x = chebyshev.chebpts1(2 * _DEGREES[-1])
    xi = np.sqrt((x + 1) / 2 * widest)
    nodes = _kernels.radau_zenith_distance(xi, _SPREAD)
    values = function(nodes)
    if not np.isfinite(values).all():
        return None
    whole = chebyshev.chebfit(x, values / xi, _DEGREES[-1])
    for degree in _DEGREES:
        powers = chebyshev.cheb2poly(whole[: degree + 1])
        # The scale is a little short, lest rounding push the limit itself out of range.
        series = RadauSeries(
            limit, 2 / widest * (1 - 1e-14), np.pad(powers, (0, degree + 1 - len(powers))).tolist()
        )
        if np.abs(series(nodes) - values).max() < _TOLERANCE:
            return series
    return None

"""Which observations to leave out of a fit. See M. Carpino and others, Icarus 166, 248 (2003)."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from ..._arrays.checks import Array
from ...least_squares import RankDeficiencyError
from .linear import Step

# χ² with two degrees of freedom passes this once in a thousand, and has this median.
_LIMIT, _MEDIAN = 13.8, 1.386
_FEWEST_KEPT, _MOST_REJECTED = 4, 0.25
_MANY = 40


def screened(
    design: Array, misfit: Array, adjusted: Callable[[NDArray[np.bool_]], Step]
) -> NDArray[np.bool_]:
    """The observations to keep. The worst go first, each judged by what the others predict for it."""
    count = len(misfit)
    used, fewest = np.ones(count, bool), max(_FEWEST_KEPT, int(np.ceil(count * (1 - _MOST_REJECTED))))
    fit = adjusted(used)
    while (room := int(used.sum()) - fewest) > 0:
        rows = np.flatnonzero(used)
        left = misfit[rows] - design[rows] @ fit.solution
        # An observation draws the fit toward itself, which leaves its residual this covariance.
        whitened = design[rows] @ fit.factor
        spread = np.eye(2) * (1 + 1e-9) - whitened @ whitened.mT
        gain = np.vecdot(left, np.linalg.solve(spread, left[..., None])[..., 0])
        # One that alone holds an end of the arc is judged by extrapolating the rest, whose shared errors
        # then grow too: it needs up to twice the deviation.
        surprise = gain / (1 + 3 * (1 - np.linalg.eigvalsh(spread)[:, 0]) ** 4)
        worst = np.argsort(-surprise)
        without = (np.sum(left**2) - gain[worst[0]]) / max(fit.spare - 2, 1)
        # Where the weights are too hopeful, the scatter itself is the measure.
        scatter = np.median(surprise) / _MEDIAN
        limit = _LIMIT * max(1.0, scatter if count >= _MANY else min(scatter, without))
        if surprise[worst[0]] <= limit:
            break
        batch = np.count_nonzero(surprise > max(limit, surprise[worst[0]] / 4)) if count >= _MANY else 1
        fewer = used.copy()
        fewer[rows[worst[: min(batch, room)]]] = False
        try:
            used, fit = fewer, adjusted(fewer)
        except RankDeficiencyError:
            break
    return used

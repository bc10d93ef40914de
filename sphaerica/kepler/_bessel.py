"""Kepler's problem in Bessel's series."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import checks, pointwise
from .._arrays.checks import Values
from ..generated import kepler as _kernels


class BesselSeries(NamedTuple):
    """The eccentric anomaly E in radians, in the mean anomaly's turn, and the sums for cos E and sin E."""

    eccentric_anomaly: Values
    cosine: Values
    sine: Values


@pointwise()
def bessel_series(mean_anomaly: ArrayLike, eccentricity: ArrayLike, terms: int = 20) -> BesselSeries:
    """Kepler's problem, solved by the first `terms` harmonics of Bessel's series (Rudzki XIII, 56).

    The mean anomaly is in radians, and the eccentricity is from 0 to 1. The series converge for every
    ellipse, even beyond Laplace's limit of 0.6627, but slowly: 20 terms give 1e-12 at e = 0.2, and 2e-3 at e
    = 0.7. For the anomaly itself, `eccentric_anomaly` is exact and far quicker.
    """
    from scipy.special import jv

    e = checks.within("eccentricity", eccentricity, 0, 1)
    sums = _kernels.bessel_start(mean_anomaly, e)
    for k in range(1, checks.whole_number(terms, "terms") + 1):
        harmonic = _kernels.bessel_terms(k, mean_anomaly, *(jv(k + step, k * e) for step in (-1, 0, 1)))
        sums = type(sums)(*map(np.add, sums, harmonic))
    return BesselSeries(*sums)

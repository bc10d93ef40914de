"""The terms of Bessel's series for Kepler's problem."""

from typing import NamedTuple

from sympy import S, cos, sin

from .. import Angle, Positive, Real, Rudzki, grouped, kernel


class BesselTerms(NamedTuple):
    """A term of each of the series for E, cos E and sin E."""

    lead: Real
    cosine: Real
    sine: Real


@kernel(cites=[Rudzki("XIII", "56")])
def bessel_terms(order: Positive, mean_anomaly: Angle, below: Real, at: Real, above: Real) -> BesselTerms:
    """The harmonic k of the theorem `bessel_series`, from Bessel's J(ke) of the orders k − 1, k and k + 1."""
    sine, cosine = sin(order * mean_anomaly) / order, cos(order * mean_anomaly) / order
    return BesselTerms(2 * at * sine, grouped(below - above) * cosine, grouped(below + above) * sine)


@kernel(cites=[Rudzki("XIII", "56")])
def bessel_start(mean_anomaly: Angle, eccentricity: Real) -> BesselTerms:
    """What E, cos E and sin E are without the harmonics of `bessel_terms`."""
    return BesselTerms(mean_anomaly, -eccentricity / 2, S.Zero)

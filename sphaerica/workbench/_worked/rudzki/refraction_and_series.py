"""Radau's example of refraction, and the limit of the series in the eccentricity."""

import math

from scipy.optimize import minimize_scalar

from .... import kepler
from ....angles import ARCSECOND, parse
from .. import Figures, example
from ..vectors import direction


@example("rudzki-1914", "VIII", 3425)
def refraction_at_pulkovo() -> Figures:
    """Radau's refraction at Pulkovo, from three values of his tables."""
    normal, per_degree, per_millimetre = parse("0°10′43.18″"), -2.638 * ARCSECOND, 0.813 * ARCSECOND
    warm = normal + 12.5 * per_degree
    yield "refraction at 12.5 °C", warm
    to_air = 754.2 * 0.000162 * (12.5 - 10.1)
    yield "Δb", to_air
    gravity = 2 * 75 / 6_378_400 + 0.0026 * direction(2 * parse("59°46′19″"))[0]
    pressure = (754.2 + to_air) * (1 - gravity)
    yield "b", pressure
    yield "refraction", warm + (pressure - 760) * per_millimetre


@example("rudzki-1914", "XIII", 5985)
def laplaces_limit() -> Figures:
    """The greatest eccentricity for which the series converge, which is the greatest s/cosh s."""

    def negated(s: float) -> float:
        sinh = (float(kepler.hyperbolic_to_mean(s, 2.0)) + s) / 2
        return -s / math.hypot(1, sinh)

    yield "η", -minimize_scalar(negated, bracket=(1, 1.2, 2)).fun

"""Rudzki XV §8: for how long the series of the coordinates in the time converge."""

import math

import numpy as np

from .... import kepler
from ....generated.kepler import ellipse_size, time_from_perihelion
from .. import Figures, example
from ..figures import named

_ECCENTRICITIES = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95)
_ANOMALIES = (0, 60, 120, 180)


@example("rudzki-1914", "XV §8", 7478)
def singular_points() -> Figures:
    """The radius of convergence at perihelion, at Laplace's limit and for Halley's comet."""
    limit = 0.66274
    yield "η at e = 0.66274", kepler.series_radius(1 - limit, limit, 0, 1)
    yield "Halley's comet, days", kepler.series_radius(1.1743 / 2, 1, 0, kepler.SUN_MU)


@example("rudzki-1914", "XV §8", 7551)
def radii_on_an_ellipse() -> Figures:
    """Table I: radii of convergence in days, for a = 2.65."""
    for e in _ECCENTRICITIES:
        q, motion, _ = ellipse_size(2.65, e, kepler.SUN_MU)
        radii = kepler.series_radius(q, e, np.radians(_ANOMALIES) / motion, kepler.SUN_MU)
        names = ", ".join(f"e = {e} at M = {anomaly}°" for anomaly in _ANOMALIES)
        yield from named(names, radii)


@example("rudzki-1914", "XV §8", 7572)
def radii_on_a_parabola() -> Figures:
    """Table II: radii of convergence in days, for p = 2."""
    universal = kepler.parabolic_anomaly(np.radians(_ANOMALIES[:3])) * math.sqrt(2)
    days = time_from_perihelion(universal, 1, 0, kepler.SUN_MU)
    radii = kepler.series_radius(1, 1, days, kepler.SUN_MU)
    yield from named("M = 0°, M = 60°, M = 120°", radii)

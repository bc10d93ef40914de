"""Rudzki XV §8: for how long the series of the coordinates in the time converge."""

import math

import numpy as np

from .... import kepler
from ....generated.kepler import ellipse_size, time_from_perihelion
from .. import Figures, example
from ..figures import Figure, row

_TABLE = {
    0.1: "501.2 553.0→565.8 726.0 933.7",
    0.2: "329.3 421.1 620.0 854.0",
    0.3: "230.7 349.6 573.7 821.0",
    0.4: "163.1 302.2→309.1 550.1 805.1",
    0.5: "113.0 285.9 537.3 796.0",
    0.6: "74.9 273.1 530.5 791.5",
    0.7: "45.5 266.5 527.3 789.3",
    0.8: "23.4 263.7 525.8 788.4",
    0.9: "7.7 262.7 525.3 788.0",
    0.95: "2.8 262.6 525.2 788.0",
}
_ANOMALIES = (0, 60, 120, 180)


@example("rudzki-1914", "XV §8", 7478)
def singular_points() -> Figures:
    """The radius of convergence at perihelion, at Laplace's limit and for Halley's comet."""
    limit = 0.66274
    yield Figure(7478, "η at e = 0.66274", "0.2215", kepler.series_radius(1 - limit, limit, 0, 1))
    yield Figure(7539, "Halley's comet, days", "24.66", kepler.series_radius(1.1743 / 2, 1, 0, kepler.SUN_MU))


@example("rudzki-1914", "XV §8", 7551)
def radii_on_an_ellipse() -> Figures:
    """Table I: radii of convergence in days, for a = 2.65."""
    for line, (e, cells) in enumerate(_TABLE.items(), 7557):
        q, motion, _ = ellipse_size(2.65, e, kepler.SUN_MU)
        radii = kepler.series_radius(q, e, np.radians(_ANOMALIES) / motion, kepler.SUN_MU)
        names = ", ".join(f"e = {e} at M = {anomaly}°" for anomaly in _ANOMALIES)
        yield from row(line, names, cells, radii, 6)


@example("rudzki-1914", "XV §8", 7572)
def radii_on_a_parabola() -> Figures:
    """Table II: radii of convergence in days, for p = 2."""
    universal = kepler.parabolic_anomaly(np.radians(_ANOMALIES[:3])) * math.sqrt(2)
    days = time_from_perihelion(universal, 1, 0, kepler.SUN_MU)
    radii = kepler.series_radius(1, 1, days, kepler.SUN_MU)
    yield from row(7577, "M = 0°, M = 60°, M = 120°", "54.8 102 180.7", radii)

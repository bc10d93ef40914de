"""Orbits about the Sun, from observations to elements and back.

Angles are in radians, distances in au, and times are Julian days: of UTC where a clock is meant, else of TDB.
"""

from ._correction import Solution, UndeterminedOrbitError, correct
from ._determination import determine
from ._gauss import gauss
from ._laplace import laplace
from ._newton import newton
from ._observations import Observations, SkippedLine
from ._olbers import olbers
from ._orbit import Orbit, OrbitalElements
from ._prediction import Prediction, predict
from ._reading import make_observations, parse_observations, read_observations
from ._saved import read_orbit
from ._triplet import DegenerateGeometryError

__all__ = [
    "DegenerateGeometryError",
    "Observations",
    "Orbit",
    "OrbitalElements",
    "Prediction",
    "SkippedLine",
    "Solution",
    "UndeterminedOrbitError",
    "correct",
    "determine",
    "gauss",
    "laplace",
    "make_observations",
    "newton",
    "olbers",
    "parse_observations",
    "predict",
    "read_observations",
    "read_orbit",
]

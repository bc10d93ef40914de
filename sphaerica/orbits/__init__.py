"""Orbits about the Sun, from observations to elements and back.

Angles are in radians, distances in au, and times are Julian days: of UTC where a clock is meant, else of TDB.
"""

from ._fitting.correction import Solution, correct
from ._fitting.decision import UndeterminedOrbitError
from ._fitting.determination import determine
from ._formats.reading import make_observations, parse_observations, read_observations
from ._formats.saved import read_orbit, read_orbits
from ._motion.encounters import Approach, Encounters, Impact, encounters
from ._motion.prediction import Prediction, predict
from ._non_gravitational import NonGravitational, OutgassingLaw
from ._observations import Observations, SkippedLine
from ._orbit import Orbit, OrbitalElements
from ._preliminary.gauss import gauss
from ._preliminary.laplace import laplace
from ._preliminary.newton import newton
from ._preliminary.olbers import olbers
from ._preliminary.triplet import DegenerateGeometryError
from ._reports.description import describe
from ._reports.picture import draw
from ._reports.writing import write_orbit

__all__ = [
    "Approach",
    "DegenerateGeometryError",
    "Encounters",
    "Impact",
    "NonGravitational",
    "Observations",
    "Orbit",
    "OrbitalElements",
    "OutgassingLaw",
    "Prediction",
    "SkippedLine",
    "Solution",
    "UndeterminedOrbitError",
    "correct",
    "describe",
    "determine",
    "draw",
    "encounters",
    "gauss",
    "laplace",
    "make_observations",
    "newton",
    "olbers",
    "parse_observations",
    "predict",
    "read_observations",
    "read_orbit",
    "read_orbits",
    "write_orbit",
]

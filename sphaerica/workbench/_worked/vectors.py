"""Vectors, logarithms and parabolas, as the examples of several books need them."""

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ... import angles, kepler, sphere
from ...generated.orbits import line_of_sight, sight_angles

Vector: TypeAlias = NDArray[np.float64]


class Parabola(NamedTuple):
    node: float
    inclination: float
    argument: float
    log_q: float
    passage: float  # in days of the comet's month

    @staticmethod
    def of(node: str, inclination: str, argument: str, log_q: float, passage: float) -> "Parabola":
        return Parabola(angles.parse(node), angles.parse(inclination), angles.parse(argument), log_q, passage)

    def place(self, day: float) -> Vector:
        turns = (self.inclination, self.node, self.argument)
        return np.asarray(kepler.elements_to_state(10**self.log_q, 1, *turns, day - self.passage).position)

    def anomaly(self, day: float) -> float:
        """The true anomaly, from 0 to a turn."""
        return spherical(self._replace(node=0, inclination=0, argument=0).place(day))[0]


def length(vector: Any) -> Any:
    return np.linalg.norm(vector, axis=-1)


def lg(values: Any) -> Any:
    """The books' logarithms leave the sign aside."""
    return np.log10(np.abs(values))


def spherical(place: Any) -> tuple[float, float, float]:
    """Longitude, latitude and distance."""
    longitude, latitude, distance = sight_angles(*place)
    return float(longitude), float(latitude), float(distance)


def direction(longitude: Any, latitude: Any = 0.0) -> Vector:
    return np.stack(np.broadcast_arrays(*line_of_sight(longitude, latitude)), axis=-1)


def angle_between(one: Any, other: Any) -> float:
    return float(sphere.separation(*spherical(one)[:2], *spherical(other)[:2]))

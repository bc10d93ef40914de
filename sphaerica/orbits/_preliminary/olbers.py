"""Olbers' method: a parabola by the ratio of the outer distances and Euler's equation."""

from functools import partial
from typing import Any

import numpy as np

from ... import kepler
from ..._arrays.checks import Array
from ..._arrays.vectors import length
from ...generated import orbits as formulas
from .._observations import Observations
from .._orbit import Orbit
from .triplet import MU, DegenerateGeometryError, Triplet, zeros

# The sine of the angle between the comet's path and the great circle to the Sun. Errors grow as its inverse.
_LEAST_CROSSING = 0.05
_MOST_HYPOTHESES, _SETTLED = 40, 1e-10


def olbers(observations: Observations, *, refine: bool = True) -> list[Orbit]:
    """Every admissible parabola from the first observation, the last, and the one nearest their middle.

    Without `refine` it stops at the first hypothesis, that the triangles are as the times. Raises
    DegenerateGeometryError if the comet moves along the great circle through the Sun.
    """
    triplet = Triplet(observations)
    path = triplet.sights[2] - triplet.sights[0]
    crossing = abs(formulas.height_above_plane(path, triplet.sights[1], triplet.observers[1])) / length(path)
    crossing = np.nan_to_num(crossing)  # in line with the Sun, every path lies on a circle through it
    if crossing < _LEAST_CROSSING:
        raise DegenerateGeometryError(
            "the three places and the Sun lie nearly on one great circle (the path crosses it at "
            f"{np.degrees(crossing):.1f}°), so Olbers' ratio of the distances is 0/0; try Newton's method"
        )
    first = partial(_distances, triplet, triplet.times[2] / -triplet.times[0], False)
    with np.errstate(all="ignore"):
        found = [first(np.array(root)) for root in zeros(lambda trial: _misfit(triplet, first(trial)))]
        found = [_settled(triplet, distances) for distances in found] if refine else found
        return triplet.admissible(triplet.orbit_through(x, parabolic=True) for x in found if (x > 0).all())


def _distances(triplet: Triplet, ratio: float, exact: bool, first: Array) -> Array:
    """For a ratio n₁/n₃. The first hypothesis takes the Earth's to be the same, so the Earth drops out."""
    if exact:
        last = formulas.olbers_distance(*[first, *triplet.observers, *triplet.sights, ratio])
    else:
        last = formulas.olbers_first_distance(*[first, triplet.observers[1], *triplet.sights, ratio])
    return np.stack([first, (first + last) / 2, np.where(last > 0, last, np.nan)], axis=-1)


def _misfit(triplet: Triplet, distances: Array) -> Any:
    """Of Euler's equation."""
    places, times = triplet.places(distances), triplet.emitted(distances)
    radii = length(places[..., 0, :]) + length(places[..., 2, :])
    flight = formulas.parabolic_time(radii, length(places[..., 2, :] - places[..., 0, :]) / radii, MU)
    return flight / (times[..., 2] - times[..., 0]) - 1


def _settled(triplet: Triplet, distances: Array) -> Array:
    """Each parabola gives the true ratio of its triangles, and that a better parabola."""
    previous = np.nan
    for _ in range(_MOST_HYPOTHESES):
        orbit = triplet.orbit_through(distances)
        for _ in range(2):
            places = kepler.propagate(orbit.position, orbit.velocity, triplet.emitted(distances)).position
            distances[1] = length(places[1] - triplet.observers[1])
        ratio = float(formulas.ratio_of_triangles(*places))
        if abs(ratio / previous - 1) < _SETTLED:
            return distances
        trial, previous = partial(_distances, triplet, ratio, True), ratio
        if not (roots := zeros(lambda first, trial=trial: _misfit(triplet, trial(first)))):  # type: ignore[misc]
            break
        distances = trial(np.array(min(roots, key=lambda root: abs(root - distances[0]))))
    return np.full(3, np.nan)

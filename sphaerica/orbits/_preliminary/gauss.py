"""Gauss's method: any conic from three observations, by successive hypotheses on P and Q."""

from typing import Any

import numpy as np
from scipy.optimize import brentq, root

from ..._arrays.checks import Array
from ..._arrays.vectors import length
from ...generated import kepler as two_body
from ...generated import orbits as formulas
from .._observations import Observations
from .._orbit import Orbit
from .triplet import LEAST_ANGLE, MU, DegenerateGeometryError, Triplet

_MOST_HYPOTHESES, _SETTLED = 12, 1e-12


def gauss(observations: Observations, *, refine: bool = True) -> list[Orbit]:
    """Every admissible conic through the first observation, the last, and the one nearest their middle.

    Without `refine` it stops at the first hypothesis. Raises DegenerateGeometryError if the three places lie
    on one great circle.
    """
    triplet = Triplet(observations)
    if abs(formulas.height_above_plane(*triplet.sights[[1, 0, 2]])) < LEAST_ANGLE:
        raise DegenerateGeometryError(
            "the three places lie on one great circle, so Gauss's equation for the distance is 0/0"
        )
    first = np.array(formulas.first_hypothesis(-triplet.times[0], triplet.times[2], MU))
    orbits = []
    with np.errstate(all="ignore"):
        for radius in _radii(triplet, first):
            trial = np.append(first, radius)
            if refine and (_distances(triplet, trial) > 0).all():
                trial = _settled(triplet, trial)
            if ((distances := _distances(triplet, trial)) > 0).all() and abs(_closure(triplet, trial)) < 1e-8:
                orbits.append(triplet.orbit_through(distances))
        return triplet.admissible(orbits)


def _law(triplet: Triplet, hypothesis: Array) -> Any:
    return formulas.gauss_law_of_sights(*[*triplet.observers, *triplet.sights, *hypothesis[:2]])


def _radii(triplet: Triplet, hypothesis: Array) -> list[float]:
    constant, factor = _law(triplet, hypothesis)
    return triplet.sun_distances(constant, factor, triplet.observers[1], triplet.sights[1])


def _distances(triplet: Triplet, trial: Array) -> Array:
    """The three distances from the observer, for P, Q and r₂."""
    constant, factor = _law(triplet, trial)
    middle = formulas.distance_by_law(constant, factor, trial[2])
    weights = formulas.triangle_ratios(trial[0], trial[1], trial[2])
    place = formulas.point_on_sight(triplet.observers[1], triplet.sights[1], middle)
    first, last = triplet.outer_distances(place, weights.first, weights.last, triplet.pole)
    return np.array([first, middle, last])


def _closure(triplet: Triplet, trial: Array) -> float:
    place = formulas.point_on_sight(triplet.observers[1], triplet.sights[1], _distances(triplet, trial)[1])
    return float(length(place) / trial[2] - 1)


def _sector(sides: Any, time: float) -> float:
    """The ratio of the sector to the triangle, from Gauss's two equations."""
    m, ell = formulas.sector_terms(sides.first, sides.second, sides.reach, time, MU)

    def misfit(ratio: float) -> float:
        # Beyond x = 1 the arc would pass a whole turn: the ratio is too small.
        found = 1 + formulas.segment_ratio(formulas.sector_argument(ratio, m, ell), ell)
        return float(ratio - found) if np.isfinite(found) else -ratio

    return float(brentq(misfit, 1, 1e3, xtol=1e-15)) if misfit(1) <= 0 < misfit(1e3) else np.nan


def _next_hypothesis(triplet: Triplet, trial: Array) -> Array:
    distances = _distances(triplet, trial)
    places = formulas.point_on_sight(triplet.observers, triplet.sights, distances)
    before, after = np.diff(triplet.emitted(distances))
    early, late, whole = (
        two_body.transfer_triangle(*places[j], *places[k]) for j, k in ((0, 1), (1, 2), (0, 2))
    )
    sectors = _sector(early, before), _sector(late, after)
    reaches = early.reach * late.reach * whole.reach
    return np.array(formulas.next_hypothesis(before, after, *sectors, early.second, reaches, MU))


def _settled(triplet: Triplet, start: Array) -> Array:
    """P, Q and r₂ that reproduce themselves. Where repetition does not get there, Powell's method may."""
    trial = start
    for _ in range(_MOST_HYPOTHESES):
        hypothesis = _next_hypothesis(triplet, trial)
        if not (radii := _radii(triplet, hypothesis)):
            break
        previous, trial = trial, np.append(hypothesis, min(radii, key=lambda r: abs(r - trial[2])))
        if abs(trial / previous - 1)[:2].max() < _SETTLED and abs(_closure(triplet, trial)) < 1e-9:
            # A root that repels the iteration hands it over to a neighbour, which has its own turn.
            if min(_radii(triplet, start), key=lambda r: abs(r - trial[2])) == start[2]:
                return trial
            break

    def misfit(scales: Array) -> Array:
        trial = start * scales
        return np.append(_next_hypothesis(triplet, trial) / trial[:2] - 1, _closure(triplet, trial))

    found = root(misfit, np.ones(3), tol=1e-13, options={"maxfev": 80, "factor": 0.1, "eps": 1e-16})
    return np.asarray(start * (found.x if abs(found.fun).max() < 1e-9 else np.nan))

"""Laplace's method: any conic from the line of sight and its first two derivatives at one moment."""

from typing import Any

import numpy as np
from numpy.polynomial import polynomial

from ..._arrays.checks import Array
from ..._arrays.vectors import length
from ...generated import orbits as formulas
from .. import _frames
from .._observations import Observations
from .._orbit import Orbit
from .triplet import LEAST_ANGLE, MU, DegenerateGeometryError, Triplet

_HIGHEST_DEGREE, _LIGHT_ROUNDS = 4, 3


def laplace(observations: Observations) -> list[Orbit]:
    """Every admissible conic from three or more observations of a short arc, through which it lays a curve.

    The result is only as good as that curve's derivatives; `correct` removes their error. Raises
    DegenerateGeometryError if the path on the sky is a great circle.
    """
    triplet = Triplet(observations)
    times = observations.jd_tdb - triplet.epoch
    # Observations that crowd together fix one coefficient between them, not one each.
    groups = 1 + np.count_nonzero(np.diff(times) > np.ptp(times) / 12)
    degree = int(np.clip(groups - 1, 2, _HIGHEST_DEGREE))
    # The observer goes through the same interpolation as the sight, which accounts for the parallax.
    table = np.hstack(
        [_frames.sight_vectors(observations.right_ascension, observations.declination), observations.observer]
    )

    def derivatives(moments: Array, now: float) -> Any:
        series = polynomial.polyfit(moments - now, table, degree, w=1 / observations.sigma.max(axis=1))
        return np.split(series[:3] * [[1], [1], [2]], 2, axis=1)

    sight, observer = derivatives(times, 0.0)
    if not abs(formulas.height_above_plane(*sight[[2, 0, 1]])) * np.ptp(times) ** 2 / 8 >= LEAST_ANGLE:
        raise DegenerateGeometryError(
            "the path on the sky is a great circle, so Laplace's equation for the distance is 0/0"
        )
    orbits = []
    for radius, distance, rate in _roots(triplet, sight, observer):
        for _ in range(_LIGHT_ROUNDS):
            now = float(formulas.time_of_emission(0.0, distance, observations._light_speed))
            seen, place = derivatives(
                formulas.time_of_emission(times, distance + rate * times, observations._light_speed), now
            )
            if not (roots := _roots(triplet, seen, place)):
                break
            radius, distance, rate = min(roots, key=lambda root: abs(root[1] - distance))
        else:
            r, v = formulas.motion_on_sight(place[0], seen[0], distance, place[1], seen[1], rate)
            if abs(length(r) / radius - 1) < 1e-4:
                orbits.append(triplet.orbit_from(r, v, now))
    return triplet.admissible(orbits)


def _roots(triplet: Triplet, sight: Array, observer: Array) -> list[tuple[float, float, float]]:
    """The distances from the Sun and from the observer, and the rate of the second."""
    both = formulas.laplace_laws(sight[0], sight[1], sight[2], observer[0], observer[2], MU)
    laws = (both.constant, both.factor), (both.rate_constant, both.rate_factor)
    found = []
    for radius in triplet.sun_distances(float(both.constant), float(both.factor), observer[0], sight[0]):
        distance, rate = (float(formulas.distance_by_law(*terms, radius)) for terms in laws)
        found += [(radius, distance, rate)] if distance > 0 and np.isfinite(rate) else []
    return found

"""What the preliminary methods share: three lines of sight, the roots, and which are admissible."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from ... import kepler
from ..._arrays.checks import Array
from ..._arrays.vectors import length
from ...angles import ARCSECOND
from ...generated import kepler as two_body
from ...generated import orbits as formulas
from .. import _frames
from .._observations import Observations
from .._orbit import Orbit

MU = kepler.SUN_MU
TRIAL_DISTANCES = np.geomspace(1e-4, 300, 700)
# The observer's own orbit satisfies the equations. Its root is near, and keeps pace with the Earth.
_NEAR, _SAME_PACE = 0.15, 0.03
# 1/a in 1/au, for 300 km/s far from the Sun: five times the speed of any interstellar body yet seen.
_FASTEST = -100.0
# Below this, a bend or a motion on the sky is rounding.
LEAST_ANGLE = 1e-3 * ARCSECOND


class DegenerateGeometryError(ValueError):
    """The three places lie so that a method's equations say nothing of the distance."""


def require_three(observations: Observations) -> None:
    count, moments = len(observations), len(np.unique(observations.jd_tdb))
    if count < 3:
        held = {0: "are none", 1: "is only one", 2: "are only two"}[count]
        raise ValueError(f"an orbit needs at least three observations, and there {held}")
    if moments < 3:
        raise ValueError(f"an orbit needs observations at three different times, and these have {moments}")


def outer_and_middle(times: Array) -> list[int]:
    inner = np.flatnonzero((times > times[0]) & (times < times[-1]))
    return [0, int(inner[np.argmin(abs(times[inner] - (times[0] + times[-1]) / 2))]), len(times) - 1]


class Triplet:
    """The first observation, the last, and the one nearest their middle. Times count from that one."""

    def __init__(self, observations: Observations) -> None:
        require_three(observations)
        self.three = three = observations[outer_and_middle(observations.jd_tdb)]
        self.epoch = float(three.jd_tdb[1])
        self.times = three.jd_tdb - self.epoch
        self.observers = three.observer
        self.sights = _frames.sight_vectors(three.right_ascension, three.declination)
        self.pole = formulas.pole_of_sights(self.sights[0], self.sights[2])
        if length(self.pole) < LEAST_ANGLE:
            raise DegenerateGeometryError(
                "the body is at the same place in the first observation and the last"
            )

    def emitted(self, distances: Array) -> Any:
        """The times at which the light left, for three distances on the last axis."""
        return formulas.time_of_emission(self.times, distances, self.three._light_speed)

    def places(self, distances: Array) -> Array:
        """From the Sun, where that was when the light left."""
        emission = (self.emitted(distances) - self.times)[..., None]
        sun = self.three._sun_velocity
        return np.asarray(
            formulas.place_on_sight(self.observers, self.sights, distances[..., None], sun, emission)
        )

    def outer_distances(self, middle: Array, first: Any, last: Any, pole: Array) -> tuple[Any, Any]:
        """Those at which, seen along a pole, the outer places with these weights add up to a middle one."""

        def along(own: int, other: int, weight: Any, other_weight: Any) -> Any:
            across = formulas.pole_of_sights(self.sights[other], pole)
            vectors = (middle, self.observers[other], self.observers[own], self.sights[own], across)
            return formulas.outer_distance(*vectors, other_weight, weight)

        return along(0, 2, first, last), along(2, 0, last, first)

    def orbit_through(self, distances: Array, *, parabolic: bool = False) -> Orbit:
        """The conic through the outer places."""
        places, times = self.places(distances), self.emitted(distances)
        start = kepler.lambert(places[0], places[2], times[2] - times[0]).v1
        return self.orbit_from(places[0], start, times[0], parabolic=parabolic)

    def orbit_from(self, place: Array, motion: Array, time: float, *, parabolic: bool = False) -> Orbit:
        r, v = kepler.propagate(place, motion, -time)
        name, equinox = self.three.name, self.three.equinox
        return Orbit(
            epoch=self.epoch, position=r, velocity=v, name=name, equinox=equinox, parabolic=parabolic
        )

    def is_admissible(self, orbit: Orbit) -> bool:
        """Neither the Earth's own orbit, nor faster than any body could be."""
        relative = kepler.propagate(orbit.position, orbit.velocity, self.times).position - self.observers
        pace = length(relative[2] - relative[0]) / length(self.observers[2] - self.observers[0])
        earths_own = length(relative[1]) < _NEAR and pace < _SAME_PACE
        return bool(inverse_axis(orbit._state) > _FASTEST and not earths_own)

    def admissible(self, orbits: Iterable[Orbit]) -> list[Orbit]:
        """Each orbit once, the farthest first."""
        kept: list[Orbit] = []
        for orbit in filter(self.is_admissible, orbits):
            if all(length(orbit.position - other.position) > 1e-6 * length(orbit.position) for other in kept):
                kept.append(orbit)
        return sorted(kept, key=lambda orbit: -length(orbit.position - self.observers[1]))

    def sun_distances(self, constant: float, factor: float, observer: Array, sight: Array) -> list[float]:
        """The roots r of ρ = A + B/r³. A pair that is nearly real may become so in the next hypothesis."""
        sixth, third, last = formulas.polynomial_on_sight(constant, factor, observer, sight)
        if not np.isfinite([sixth, third, last]).all():
            return []
        roots = np.roots(np.array([1, 0, sixth, 0, 0, third, 0, 0, last], float))
        return [float(r.real + r.imag) for r in roots if abs(r.imag) < 0.15 * r.real]


def inverse_axis(state: Array) -> float:
    x, y, z, vx, vy, vz = state
    return float(two_body.orbit_invariants(x, y, z, vx, vy, vz, MU).inverse_axis)


def zeros(misfit: Callable[[Any], Any]) -> list[float]:
    """Every distance at which a misfit vanishes, with the close pairs that fall between two trials."""

    def one(distance: float, sign: float = 1.0) -> float:
        return sign * float(misfit(np.array([distance]))[0])

    trials, values = TRIAL_DISTANCES, misfit(TRIAL_DISTANCES)
    brackets = [(trials[k], trials[k + 1]) for k in np.flatnonzero(values[:-1] * values[1:] <= 0)]
    before, here, after = (values[k : len(values) - 2 + k] * np.sign(values[1:-1]) for k in range(3))
    for k in np.flatnonzero((here < before) & (here < after) & (2 * here < np.maximum(before, after))):
        dip = minimize_scalar(
            one, bounds=trials[[k, k + 2]], args=(np.sign(values[k + 1]),), options={"xatol": 1e-10}
        )
        brackets += [(trials[k], dip.x), (dip.x, trials[k + 2])] if dip.fun < 0 else []
    found = []
    for low, high in brackets:
        try:
            root = brentq(one, low, high, xtol=1e-14)
        except ValueError:  # the misfit is not defined all the way between the two
            continue
        found += [root] if abs(one(root)) < 1e-8 else []
    return sorted(found)

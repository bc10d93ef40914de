"""The search for orbits: preliminary ones, and their correction over a growing arc."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..._arrays.checks import Array
from ..._arrays.vectors import length
from ...ephemeris import Source
from ...least_squares import RankDeficiencyError
from .._motion.forces import Forces
from .._motion.integration import Motion, TwoBody, motion_from
from .._non_gravitational import Jets
from .._observations import Observations
from .._orbit import Orbit
from .._preliminary.gauss import gauss
from .._preliminary.laplace import laplace
from .._preliminary.newton import newton
from .._preliminary.olbers import olbers
from .._preliminary.triplet import DegenerateGeometryError, Triplet
from . import starts
from .adjustment import Adjustment, Condition, adjust, equations, parabola_condition

METHODS: dict[str, Callable[[Observations], list[Orbit]]] = {
    "gauss": gauss,
    "laplace": laplace,
    "newton": newton,
    "olbers": olbers,
}
PARABOLIC = ("newton", "olbers")
_RANGING = "trial distances"
_RANGES = (0.003, 0.02, 0.1, 0.3, 0.7, 1.5, 3.0, 8.0, 40.0)

_GROWTH = 2.0  # each step adds this many lengths of the arc at either end
RIVAL = 16.0  # an orbit whose χ² is within this of the best one's fits as well
GOOD, POOR, HOPELESS = 2.0, 3.0, 100.0  # errors of unit weight
VAGUE = 0.2  # the standard error of the distance as a part of it, and of the speed likewise
UNBOUNDED = 0.6
_LONG_GAP = 400  # days, over which an orbit that is hardly bounded predicts nothing
_MOST_WINDOWS = 6


class Candidate(NamedTuple):
    start: Orbit  # it gives the epoch, the name and the equinox
    method: str
    fit: Adjustment
    jets: Jets | None = None

    @property
    def score(self) -> float:
        """χ², with an outlier counted as barely one."""
        return self.fit.cost + RIVAL * np.count_nonzero(~self.fit.used) * min(self.fit.variance, POOR**2)

    @property
    def orbit(self) -> Orbit:
        return self.start._with(self.fit.equations.state, None, self.jets, parabolic=False)


@dataclass
class Search:
    observations: Observations
    methods: list[str]
    perturbed: bool
    parabolic: bool
    reject: bool
    source: Source
    jets: Jets | None = None
    progress: Callable[[float], None] = lambda part: None
    obstacles: list[DegenerateGeometryError] = field(default_factory=list)
    rooted: bool = False
    condition: Condition | None = None

    def motion(self, epoch: float, jets: Jets | None = None) -> Motion:
        return motion_from(epoch, Forces(self.perturbed, jets, self.observations.name), self.source)

    def adjusted(self, motion: Motion, state: Array, arc: Observations) -> Adjustment | None:
        return adjust(
            motion,
            state,
            arc,
            parabolic=self.parabolic,
            reject=self.reject,
            condition=self.condition,
            tick=lambda: self.progress(len(arc) / len(self.observations)),
        )

    def refitted(self, candidate: Candidate) -> Candidate | None:
        """A candidate of another search, corrected with the forces and the observations of this one."""
        motion = self.motion(candidate.start.epoch, candidate.jets)
        fit = self.adjusted(motion, candidate.fit.equations.state, self.observations)
        return fit and candidate._replace(fit=fit)

    def preliminary(self, window: Observations) -> Iterator[tuple[Orbit, str]]:
        for method in self.methods:
            try:
                orbits = METHODS[method](window)
            except DegenerateGeometryError as obstacle:
                self.obstacles.append(obstacle)
                continue
            self.rooted |= bool(orbits)
            yield from ((orbit, method) for orbit in orbits)

    def fitted(self, starts: Iterator[tuple[Orbit, str]], window: Observations) -> list[Candidate]:
        """The different two-body orbits of a window that these starts lead to."""
        triplet, found = Triplet(window), list[Candidate]()
        motion = TwoBody(triplet.epoch)
        for start, method in starts:
            orbit = start.at(triplet.epoch)
            fit = self.adjusted(motion, orbit._state, window)
            if fit and triplet.is_admissible((candidate := Candidate(orbit, method, fit)).orbit):
                found.append(candidate)
        return distinct(found)

    def extended(self, candidate: Candidate, window: Observations) -> Candidate | None:
        """The same orbit over the whole arc, which grows by steps so that each prediction stays near."""
        motions = {jets: self.motion(candidate.start.epoch, jets) for jets in {None, self.jets}}
        times, (first, last) = self.observations.jd_tdb, window.jd_tdb[[0, -1]]
        done = len(window) == len(times) and not (self.perturbed or self.jets)
        while not done:
            beyond = np.maximum(first - times, times - last)
            reach = max(_GROWTH * (last - first), beyond[beyond > 0].min() if (beyond > 0).any() else 0)
            if reach > max(_LONG_GAP, 20 * (last - first)) and not is_firm(candidate.fit, UNBOUNDED):
                return None
            arc = self.observations[beyond <= reach]
            (first, last), done = arc.jd_tdb[[0, -1]], len(arc) == len(times)
            state, jets = candidate.fit.equations.state, candidate.jets
            fit = self.adjusted(motions[jets], state, arc)
            # On part of the arc, terms that it does not call for would only spoil the next prediction.
            if self.jets and not jets and (done or fit is None or fit.variance > GOOD**2):
                state = np.append(fit.equations.state if fit else state, np.zeros(len(self.jets.terms)))
                pushed = self.adjusted(motions[self.jets], state, arc)
                if done or fit is None or (pushed and pushed.variance < fit.variance / 2):
                    fit, jets = pushed, self.jets
            if fit is None:
                return None
            candidate = candidate._replace(fit=fit, jets=jets)
        return candidate

    def candidates(self) -> list[Candidate]:
        found: list[Candidate] = []
        tried = 0
        for window in starts.windows(self.observations):
            try:
                local = self._in_window(window)
            except DegenerateGeometryError as obstacle:
                self.obstacles.append(obstacle)
                continue
            found += filter(None, (self.extended(candidate, window) for candidate in rivals(local)))
            tried += bool(local)
            best = min(found, key=lambda candidate: candidate.score, default=None)
            # Two windows that lead to one orbit have found all that there is, however poorly it fits.
            twice = len(distinct(found)) < len(found)
            if tried >= _MOST_WINDOWS or (best and (best.fit.variance < GOOD**2 or twice)):
                break
        return rivals(distinct(found))

    def _in_window(self, window: Observations) -> list[Candidate]:
        found: list[Candidate] = []
        for some in starts.variations(window):
            found += self.fitted(self.preliminary(some), window)
            if any(candidate.fit.variance < GOOD**2 for candidate in found):
                break
        if any(c.fit.variance < GOOD**2 and not is_firm(c.fit, VAGUE) for c in found):
            return distinct(found)
        if len(self.methods) > 1 and not any(
            is_firm(c.fit, VAGUE / 20) and c.fit.variance < GOOD**2 for c in found
        ):
            found += self.fitted(_at_trial_distances(window), window)
        return distinct(found)


def _at_trial_distances(window: Observations) -> Iterator[tuple[Orbit, str]]:
    """Starts that owe nothing to the bend of the path, which on a short arc is mostly error."""
    triplet = Triplet(window)
    for distance in _RANGES:
        if triplet.is_admissible(orbit := triplet.orbit_through(np.full(3, distance))):
            yield orbit, _RANGING


def distinct(candidates: list[Candidate]) -> list[Candidate]:
    """Each orbit once, under the first method that found it. Orbits are told apart by their distances."""
    kept: list[Candidate] = []
    for candidate in candidates:
        for index, other in enumerate(kept):
            own, theirs = candidate.fit.equations.seen.distance, other.fit.equations.seen.distance
            if (abs(own - theirs) < np.clip(distance_errors(other.fit), 1e-3 * theirs, 0.05 * theirs)).all():
                kept[index] = candidate if candidate.score < other.score - 1 else other
                break
        else:
            kept.append(candidate)
    return kept


def rivals(candidates: list[Candidate]) -> list[Candidate]:
    """The best, and those that fit as well. Among equals, the rounder orbit is the likelier."""
    if not candidates:
        return []
    best = min(candidates, key=lambda candidate: candidate.score)

    def rank(candidate: Candidate) -> tuple[int, float]:
        return int(
            (candidate.score - best.score) / best.fit.variance / 4
        ), candidate.orbit.elements.eccentricity

    return sorted((c for c in candidates if c.score <= best.score + RIVAL * best.fit.variance), key=rank)


def distance_errors(fit: Adjustment) -> Array:
    rates = fit.equations.seen.rates[:, 2]
    return np.asarray(np.sqrt(abs(np.vecdot(rates @ fit.covariance, rates))))


def is_firm(fit: Adjustment, limit: float) -> bool:
    speed_error = np.sqrt(abs(np.trace(fit.covariance[3:6, 3:6]))) / length(fit.equations.state[3:6])
    return bool(max(speed_error, np.median(distance_errors(fit) / fit.equations.seen.distance)) < limit)


def uncorrected(search: Search) -> list[Candidate]:
    """The methods' own orbits, with the errors that a correction would have."""
    found = []
    for window in starts.windows(search.observations):
        for orbit, method in search.preliminary(window):
            here = equations(TwoBody(orbit.epoch), orbit._state, search.observations)
            used = np.ones(len(search.observations), bool)
            try:
                step = here.adjusted(used, parabola_condition if orbit.parabolic else None)
            except RankDeficiencyError:
                continue
            found.append(Candidate(orbit, method, Adjustment.of(here, used, step)))
        if found:
            break
    return sorted(distinct(found), key=lambda c: (round(c.score / 4), c.start.elements.eccentricity))

"""From observations to orbits: a preliminary orbit, its correction over a growing arc, and the verdict."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from ... import calendar
from ..._arrays import whole
from ..._arrays.checks import Array
from ..._arrays.vectors import length
from ...angles import ARCSECOND
from ...ephemeris import Source, load
from ...least_squares import RankDeficiencyError
from .._formats.designations import is_comet
from .._motion.integration import Motion, TwoBody, motion_from
from .._observations import Observations
from .._orbit import Orbit
from .._preliminary.gauss import gauss
from .._preliminary.laplace import laplace
from .._preliminary.newton import newton
from .._preliminary.olbers import olbers
from .._preliminary.triplet import DegenerateGeometryError, Triplet, inverse_axis, require_three
from . import starts
from .correction import (
    Adjustment,
    Condition,
    Solution,
    UndeterminedOrbitError,
    adjust,
    bound_condition,
    equations,
    parabola_condition,
    solution_of,
)

Method: TypeAlias = Literal["auto", "gauss", "olbers", "laplace", "newton"]
_METHODS: dict[str, Callable[[Observations], list[Orbit]]] = {
    "gauss": gauss,
    "laplace": laplace,
    "newton": newton,
    "olbers": olbers,
}
_PARABOLIC = ("newton", "olbers")
_RANGING = "trial distances"
_RANGES = (0.003, 0.02, 0.1, 0.3, 0.7, 1.5, 3.0, 8.0, 40.0)

_GROWTH = 2.0  # each step adds this many lengths of the arc at either end
_RIVAL = 16.0  # an orbit whose χ² is within this of the best one's fits as well
_GOOD, _POOR, _HOPELESS = 2.0, 3.0, 100.0  # errors of unit weight
_VAGUE = 0.2  # the standard error of the distance as a part of it, and of the speed likewise
_UNBOUNDED = 0.6
_FEW_DAYS = 5
_LONG_GAP = 400  # days, over which an orbit that is hardly bounded predicts nothing
_MOST_WINDOWS = 6
_PARABOLA = "the arc is too short to decide the eccentricity, so it is held at 1"
_BOUND = (
    "the arc is too short to show how fast the distance changes, so the orbit is taken to be bound: "
    "the distance and the plane are measured, but the size, the eccentricity and the perihelion are a guess"
)


class _Candidate(NamedTuple):
    orbit: Orbit
    method: str
    fit: Adjustment

    @property
    def score(self) -> float:
        """χ², with an outlier counted as barely one."""
        return self.fit.cost + _RIVAL * np.count_nonzero(~self.fit.used) * min(self.fit.variance, _POOR**2)


@dataclass
class _Search:
    observations: Observations
    methods: list[str]
    perturbed: bool
    parabolic: bool
    reject: bool
    source: Source
    obstacles: list[DegenerateGeometryError] = field(default_factory=list)
    rooted: bool = False
    condition: Condition | None = None

    def adjusted(self, motion: Motion, state: Array, arc: Observations) -> Adjustment | None:
        return adjust(
            motion, state, arc, parabolic=self.parabolic, reject=self.reject, condition=self.condition
        )

    def preliminary(self, window: Observations) -> Iterator[tuple[Orbit, str]]:
        for method in self.methods:
            try:
                orbits = _METHODS[method](window)
            except DegenerateGeometryError as obstacle:
                self.obstacles.append(obstacle)
                continue
            self.rooted |= bool(orbits)
            yield from ((orbit, method) for orbit in orbits)

    def fitted(self, starts: Iterator[tuple[Orbit, str]], window: Observations) -> list[_Candidate]:
        """The different two-body orbits of a window that these starts lead to."""
        triplet, found = Triplet(window), list[_Candidate]()
        motion = TwoBody(triplet.epoch)
        for start, method in starts:
            orbit = start.at(triplet.epoch)
            fit = self.adjusted(motion, orbit._state, window)
            if fit and triplet.is_admissible(solution_of(orbit, window, fit).orbit):
                found.append(_Candidate(orbit, method, fit))
        return _distinct(found)

    def extended(self, candidate: _Candidate, window: Observations) -> _Candidate | None:
        """The same orbit over the whole arc, which grows by steps so that each prediction stays near."""
        motion = motion_from(candidate.orbit.epoch, self.perturbed, self.source)
        times, fit = self.observations.jd_tdb, candidate.fit
        first, last = window.jd_tdb[[0, -1]]
        done = len(window) == len(times) and not self.perturbed
        while not done:
            beyond = np.maximum(first - times, times - last)
            reach = max(_GROWTH * (last - first), beyond[beyond > 0].min() if (beyond > 0).any() else 0)
            if reach > max(_LONG_GAP, 20 * (last - first)) and not _is_firm(fit, _UNBOUNDED):
                return None
            arc = self.observations[beyond <= reach]
            longer = self.adjusted(motion, fit.equations.state, arc)
            if longer is None:
                return None
            fit, (first, last), done = longer, arc.jd_tdb[[0, -1]], len(arc) == len(times)
        return candidate._replace(fit=fit)

    def candidates(self) -> list[_Candidate]:
        found: list[_Candidate] = []
        tried = 0
        for window in starts.windows(self.observations):
            try:
                local = self._in_window(window)
            except DegenerateGeometryError as obstacle:
                self.obstacles.append(obstacle)
                continue
            found += filter(None, (self.extended(candidate, window) for candidate in _rivals(local)))
            tried += bool(local)
            best = min(found, key=lambda candidate: candidate.score, default=None)
            # Two windows that lead to one orbit have found all that there is, however poorly it fits.
            twice = len(_distinct(found)) < len(found)
            if tried >= _MOST_WINDOWS or (best and (best.fit.variance < _GOOD**2 or twice)):
                break
        return _rivals(_distinct(found))

    def _in_window(self, window: Observations) -> list[_Candidate]:
        found: list[_Candidate] = []
        for some in starts.variations(window):
            found += self.fitted(self.preliminary(some), window)
            if any(candidate.fit.variance < _GOOD**2 for candidate in found):
                break
        if any(c.fit.variance < _GOOD**2 and not _is_firm(c.fit, _VAGUE) for c in found):
            return _distinct(found)
        if len(self.methods) > 1 and not any(
            _is_firm(c.fit, _VAGUE / 20) and c.fit.variance < _GOOD**2 for c in found
        ):
            found += self.fitted(_at_trial_distances(window), window)
        return _distinct(found)


def _at_trial_distances(window: Observations) -> Iterator[tuple[Orbit, str]]:
    """Starts that owe nothing to the bend of the path, which on a short arc is mostly error."""
    triplet = Triplet(window)
    for distance in _RANGES:
        if triplet.is_admissible(orbit := triplet.orbit_through(np.full(3, distance))):
            yield orbit, _RANGING


def _distinct(candidates: list[_Candidate]) -> list[_Candidate]:
    """Each orbit once, under the first method that found it. Orbits are told apart by their distances."""
    kept: list[_Candidate] = []
    for candidate in candidates:
        for index, other in enumerate(kept):
            own, theirs = candidate.fit.equations.seen.distance, other.fit.equations.seen.distance
            if (abs(own - theirs) < np.clip(_distance_errors(other.fit), 1e-3 * theirs, 0.05 * theirs)).all():
                kept[index] = candidate if candidate.score < other.score - 1 else other
                break
        else:
            kept.append(candidate)
    return kept


def _rivals(candidates: list[_Candidate]) -> list[_Candidate]:
    """The best, and those that fit as well. Among equals, the rounder orbit is the likelier."""
    if not candidates:
        return []
    best = min(candidates, key=lambda candidate: candidate.score)

    def rank(candidate: _Candidate) -> tuple[int, float]:
        orbit = _orbit_of(candidate)
        return int((candidate.score - best.score) / best.fit.variance / 4), orbit.elements.eccentricity

    return sorted((c for c in candidates if c.score <= best.score + _RIVAL * best.fit.variance), key=rank)


def _orbit_of(candidate: _Candidate) -> Orbit:
    state = candidate.fit.equations.state
    return replace(candidate.orbit, position=state[:3], velocity=state[3:], parabolic=False)


def _distance_errors(fit: Adjustment) -> Array:
    rates = fit.equations.seen.rates[:, 2]
    return np.asarray(np.sqrt(abs(np.vecdot(rates @ fit.covariance, rates))))


def _is_firm(fit: Adjustment, limit: float) -> bool:
    speed_error = np.sqrt(abs(np.trace(fit.covariance[3:, 3:]))) / length(fit.equations.state[3:])
    return bool(max(speed_error, np.median(_distance_errors(fit) / fit.equations.seen.distance)) < limit)


def _arc(observations: Observations) -> str:
    days = float(np.ptp(observations.jd_tdb))
    span = f"{days:.1f} days" if days >= 2 else f"{24 * days:.1f} hours"
    return f"{len(observations)} observations in {span if days < 1000 else f'{days / 365.25:.1f} years'}"


def _failure(search: _Search, found: list[_Candidate]) -> ValueError:
    arc = _arc(search.observations)
    if not search.rooted and not found and len(search.obstacles) and len(search.methods) == 1:
        return search.obstacles[0]
    if found and found[0].fit.variance > _HOPELESS**2:
        rms = np.sqrt(np.mean(found[0].fit.equations.residuals[found[0].fit.used] ** 2)) / ARCSECOND
        reason = f"no orbit fits the {arc}: the best leaves {rms:.0f}″ rms. They may not be of one body"
        long = np.ptp(search.observations.jd_tdb) > 200 and not search.perturbed
        return UndeterminedOrbitError(reason + ", or the arc may need --perturbed" * bool(long))
    advice = "observe on more nights" + ", or for a comet hold e at 1 with --parabolic" * (
        not search.parabolic
    )
    if found or np.ptp(search.observations.jd_tdb) < _FEW_DAYS:
        return UndeterminedOrbitError(
            f"the arc is too short to decide the orbit: {arc} fit orbits of very different distance or speed;"
            f" {advice}"
        )
    how = f"{search.methods[0].capitalize()}'s method finds" if len(search.methods) == 1 else "there is"
    obstacle = f" ({search.obstacles[0]})" if search.obstacles else ""
    return UndeterminedOrbitError(
        f"{how} no admissible orbit for the {arc}{obstacle}: the arc may be too short to decide, "
        "or an observation may be wrong"
    )


def _is_decided(fits: list[Adjustment], observations: Observations) -> bool:
    """A night or two allow so many orbits that all must be firm. A longer arc may give a rough one."""
    if not fits or fits[0].variance > _HOPELESS**2:
        return False
    if _has_several_nights(observations):
        return _is_firm(fits[0], _UNBOUNDED)
    return all(_is_firm(fit, _VAGUE) for fit in fits)


def _is_bound(fit: Adjustment) -> bool:
    return inverse_axis(fit.equations.state) > 0


def _has_several_nights(observations: Observations) -> bool:
    times = observations.jd_tdb
    return bool(np.ptp(times) > _FEW_DAYS and np.count_nonzero(np.diff(times) > 0.5) >= 2)


def _as_bound(search: _Search, free: list[_Candidate]) -> list[_Candidate]:
    """The Earth's motion fixes a far body's distance long before its path shows how fast that changes."""

    def fixes_the_distance(fit: Adjustment) -> bool:
        try:
            unaided = fit._replace(cofactors=fit.equations.adjusted(fit.used).cofactors)
        except RankDeficiencyError:
            return False
        return bool(np.median(_distance_errors(unaided) / fit.equations.seen.distance) < _VAGUE)

    if search.parabolic or not _has_several_nights(search.observations):
        return []
    worst = min((c.score + _RIVAL * c.fit.variance for c in free), default=np.inf)
    found = replace(search, condition=bound_condition).candidates()
    found = [c for c in found if c.fit.variance < _POOR**2 and c.score < worst and _is_bound(c.fit)]
    return found if all(fixes_the_distance(candidate.fit) for candidate in found) else []


def _warnings(solution: Solution, fit: Adjustment, count: int, assumed: str) -> Iterator[str]:
    observations, orbit = solution.observations, solution.orbit
    if count > 1:
        yield f"{count} different orbits fit these observations; one more observation will tell them apart"
    brief = np.ptp(observations.jd_tdb) < _FEW_DAYS
    if assumed != _BOUND and not _is_firm(fit._replace(spare=0), _VAGUE / 10 if brief else _VAGUE):
        yield "the arc is too short to fix the distance and the speed well; take the elements as rough"
    if assumed:
        yield assumed
    if len(observations) == 3 and not orbit.parabolic:
        yield "three observations fix an orbit exactly, so nothing checks them"
    if solution.unit_weight_error > _POOR or np.mean(solution.used) < 0.85:
        long = np.ptp(observations.jd_tdb) > 100 and not orbit.perturbed
        cause = (
            "the orbit may not be a parabola"
            if orbit.parabolic
            else "the body may feel other forces, or the observations be poor"
        )
        yield (
            f"the fit is poor, with residuals {solution.unit_weight_error:.1f} times their errors and "
            f"{np.count_nonzero(~solution.used)} outliers, so the elements are worse than they look: "
            + ("the planets' pull is left out; use --perturbed" if long else cause)
        )


def _uncorrected(search: _Search) -> list[_Candidate]:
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
            found.append(
                _Candidate(orbit, method, Adjustment(here, used, step.cofactors, step.degrees_of_freedom))
            )
        if found:
            break
    return sorted(_distinct(found), key=lambda c: (round(c.score / 4), c.orbit.elements.eccentricity))


@whole()
def determine(
    observations: Observations,
    *,
    method: Method = "auto",
    perturbed: bool = False,
    parabolic: bool = False,
    preliminary: bool = False,
    reject_outliers: bool = True,
    epoch: float | None = None,
    ephemeris: Source = None,
) -> list[Solution]:
    """Every orbit that fits the observations, the best first. Nearly always there is one.

    A preliminary orbit by `method` is corrected over all the observations, unless `preliminary` is set.
    `perturbed` adds the planets and the Moon, and `parabolic` holds e at 1. `epoch` is a Julian day of TDB,
    by default the midnight nearest the mean of the times.

    Raises UndeterminedOrbitError if the arc is too short to decide or nothing fits, and
    DegenerateGeometryError if the geometry defeats the method named.
    """
    if method != "auto" and method not in _METHODS:
        raise ValueError(f"the method is one of auto, {', '.join(_METHODS)}, not {method!r}")
    if preliminary and (perturbed or (parabolic and method in ("gauss", "laplace"))):
        raise ValueError("a preliminary orbit is not perturbed, and only Olbers' and Newton's are parabolas")
    require_three(observations)
    if perturbed:
        load(ephemeris).require(observations.jd_tdb)
    methods: list[str] = (
        [method] if method != "auto" else list(_PARABOLIC if parabolic and preliminary else _METHODS)
    )
    # Six elements from three observations would leave nothing of a parabolic method's own answer.
    as_drawn = preliminary or (
        method in _PARABOLIC and len(observations) == 3 and not (perturbed or parabolic)
    )
    search = _Search(observations, methods, perturbed, parabolic, reject_outliers, ephemeris)
    found = _uncorrected(search) if as_drawn else search.candidates()
    assumed, cometary = "", method in _PARABOLIC or (method == "auto" and is_comet(observations.name))
    if as_drawn:
        # The method's own error may be large; that is no reason to withhold its answer.
        if not _is_decided([c.fit._replace(spare=0) for c in found[:1]], observations):
            raise _failure(search, [c._replace(fit=c.fit._replace(spare=0)) for c in found])
    elif not _is_decided([c.fit for c in found], observations):
        failure = _failure(search, found)
        if cometary and not parabolic:
            search.parabolic, assumed = True, _PARABOLA
            found = search.candidates()
            found = found if _is_decided([c.fit for c in found], observations) else []
        else:
            found, assumed = _as_bound(search, found), _BOUND
        if not found:
            raise failure
    elif not (cometary or _is_bound(found[0].fit) or _is_firm(found[0].fit, _VAGUE)):
        # A speed that is mostly error is most often too great.
        bound = _as_bound(search, found)
        found, assumed = (bound, _BOUND) if bound else (found, "")

    if epoch is None:
        epoch = calendar.MJD_ZERO + round(float(np.mean(observations.jd_tdb)) - calendar.MJD_ZERO)
    solutions = []
    for orbit, origin, fit in found:
        held = orbit.parabolic if as_drawn else search.parabolic
        solution = solution_of(orbit, observations, fit, perturbed=perturbed, parabolic=held)
        warnings = tuple(_warnings(solution, fit, len(_rivals(found)), assumed))
        moved = solution.orbit.at(epoch, ephemeris=ephemeris)
        solutions.append(replace(solution, orbit=moved, method=origin, warnings=warnings))
    return solutions

"""From observations to orbits: the search, the choice of forces and of the epoch, and the remarks."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, TypeAlias

import numpy as np

from ... import calendar
from ..._arrays import whole
from ...ephemeris import Source, load
from .._motion.bodies import BODIES, title
from .._motion.encounters import Encounters, outside_encounter
from .._motion.integration import Integrated
from .._non_gravitational import OutgassingLaw
from .._observations import Observations
from .._orbit import Orbit
from . import planets, remarks, starts
from .correction import Solution, jets_to_fit, require_enough, solution_of
from .decision import Decision, UndeterminedOrbitError, as_drawn, decided
from .search import METHODS, PARABOLIC, Candidate, Search

Method: TypeAlias = Literal["auto", "gauss", "olbers", "laplace", "newton"]
# Without an ephemeris, an arc this long or a body this near is warned of the planets.
_LONG_ARC, _NEAR = 100, 0.1


@dataclass
class _Work:
    """One call of `determine`."""

    observations: Observations
    source: Source
    epoch: float
    progress: Callable[[int, int], None] | None
    exact: bool = True
    done: int = 0
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def reach(self, percent: float) -> None:
        self.done = max(self.done, int(percent))
        if self.progress:
            self.progress(self.done, 100)

    def completed(self, decision: Decision | None, percent: int) -> Decision | None:
        """From the observations of the search to all of them."""
        if decision is None or decision.search.observations is self.observations:
            return decision
        return decision.refitted(observations=self.observations, progress=lambda _: self.reach(percent))

    def solution(self, decision: Decision, candidate: Candidate) -> Solution:
        """At the epoch of the fit."""
        search = decision.search
        held = search.parabolic if self.exact else candidate.start.parabolic
        return solution_of(
            candidate.start,
            self.observations,
            candidate.fit,
            candidate.jets,
            exact=self.exact,
            perturbed=search.perturbed,
            parabolic=held,
        )

    def best(self, decision: Decision) -> Orbit:
        return self.solution(decision, decision.found[0]).orbit

    def clear_of_planets(self, orbit: Orbit, *, may_move: bool) -> None:
        """Inside a Hill sphere, elements tell of the encounter and not of the orbit about the Sun."""
        body, clear = outside_encounter(orbit, self.epoch, self.source)
        if body and may_move and clear is not None:
            date, side = calendar.format_date(clear, time=False), "before" if clear < self.epoch else "after"
            self.notes.append(
                f"the epoch is {date}, {side} the encounter with {title(body)}, so that the elements are"
                " those of the orbit about the Sun"
            )
            self.epoch = clear
        elif body:
            self.warnings.append(
                f"at the epoch the body is within the Hill sphere of {title(body)}, so the elements are"
                " not those of its orbit about the Sun before or after"
            )

    def is_an_unknown_planet(self, decision: Decision) -> bool:
        """Whether the places are a planet's, of which this rough orbit would feel the pull."""
        if (body := planets.followed(self.observations, self.source)) is None:
            return False
        orbit = decision.found[0].orbit
        motion = Integrated(orbit.epoch, orbit._forces._replace(planets=True), self.source)
        if unknown := body not in motion.itself(orbit._parameters):
            self.notes.append(f"these are places of {title(BODIES[body].name)}, so the planets are left out")
        return unknown

    def finished(self, decision: Decision, met: Encounters | None) -> list[Solution]:
        solutions = []
        for index, candidate in enumerate(decision.found):
            self.reach(90)
            solution = self.solution(decision, candidate)
            testable = self.exact and (decision.search.perturbed or met is not None) and not self.warnings
            lacking = remarks.missing_force(decision, candidate) if testable else ""
            warnings = [*remarks.of_the_fit(solution, decision, candidate, lacking), *solution.warnings]
            own = planets.around(solution.orbit, self.observations, self.source) if met and index else met
            warnings += [*self.warnings, *(remarks.of_encounters(own) if own else ())]
            solutions.append(
                replace(
                    solution,
                    orbit=self._at_the_epoch(solution.orbit, decision, candidate),
                    method=candidate.method,
                    warnings=tuple(warnings),
                    notes=tuple(self.notes),
                    encounters=own,
                )
            )
        self.reach(100)
        return solutions

    def _at_the_epoch(self, orbit: Orbit, decision: Decision, candidate: Candidate) -> Orbit:
        """The planets change the eccentricity, so one that is held must be held at the epoch itself."""
        moved, times = orbit.at(self.epoch, ephemeris=self.source), self.observations.jd_tdb
        if orbit.parabolic and not moved.parabolic and times[0] - 1 <= self.epoch <= times[-1] + 1:
            fit = candidate.fit
            state = np.append(moved._state, fit.equations.state[6:])
            there = fit._replace(equations=fit.equations._replace(state=state))
            if again := decision.search.refitted(candidate._replace(start=moved, fit=there)):
                return self.solution(decision, again).orbit
        return moved


def _required(decision: Decision | None) -> Decision:
    if decision is None:
        raise UndeterminedOrbitError(
            "the orbit of some of the observations cannot be corrected to fit them all"
        )
    return decision


def _without_an_ephemeris(work: _Work, decision: Decision) -> list[Solution]:
    times, distances = work.observations.jd_tdb, decision.found[0].fit.equations.seen.distance
    if work.exact and (np.ptp([times[0], times[-1], work.epoch]) > _LONG_ARC or distances.min() < _NEAR):
        work.warnings.append(
            f"the planets may matter here, but {load(work.source).name} lacks them at these dates, so no"
            " approach is sought either; name a longer ephemeris with --ephemeris"
        )
    return work.finished(decision, None)


def _chosen(work: _Work, search: Search, perturbed: bool | None, may_move: bool) -> list[Solution]:
    """With the planets or without them: as asked, or else as the two fits show."""
    if perturbed is None:
        alone, pulled = planets.both_ways(search)
    else:
        one = decided(replace(search, perturbed=perturbed))
        alone, pulled = (None, one) if perturbed else (one, one.refitted(perturbed=True))
    if alone and work.is_an_unknown_planet(alone):
        return work.finished(_required(work.completed(alone, 60)), None)
    alone, pulled = work.completed(alone, 55), work.completed(pulled, 70)
    work.reach(80)
    if pulled is None:
        orbit = work.best(alone := _required(alone))
        return work.finished(alone, planets.around(orbit, work.observations, work.source))

    orbit = work.best(pulled)
    met = planets.around(orbit, work.observations, work.source)
    if alone and not met.impact and planets.refutes_the_planets(alone, pulled):
        work.notes.append("the planets are left out: the places fit the Sun alone better, as made-up ones do")
        return work.finished(alone, planets.around(work.best(alone), work.observations, work.source))
    if perturbed is not False:
        work.clear_of_planets(orbit, may_move=may_move)
    if perturbed:
        return work.finished(pulled, met)
    # A conic may be asked for an epoch by which the real body has fallen.
    epoch = orbit.epoch if met.impact and met.impact.jd_utc < work.epoch else work.epoch
    comparable = alone and (perturbed is False or planets.is_good(alone))
    conic = work.best(alone).at(epoch, ephemeris=work.source) if alone and comparable else None
    reason = planets.reason_to_use(conic, orbit.at(epoch, ephemeris=work.source), met)
    if reason and perturbed is None:
        work.notes.insert(0, f"the planets' pull is included, because {reason}; --two-body leaves it out")
        return work.finished(pulled, met)
    if reason:
        work.warnings.append(f"the planets' pull is left out, though {reason}; use --perturbed")
    return work.finished(_required(alone), met)


@whole()
def determine(
    observations: Observations,
    *,
    method: Method = "auto",
    perturbed: bool | None = None,
    parabolic: bool = False,
    preliminary: bool = False,
    reject_outliers: bool = True,
    epoch: float | None = None,
    ephemeris: Source = None,
    non_gravitational: bool | str | Sequence[str] = False,
    law: str | OutgassingLaw = "water",
    progress: Callable[[int, int], None] | None = None,
) -> list[Solution]:
    """Every orbit that fits the observations, the best first. Nearly always there is one.

    Arguments:
        method: that of the preliminary orbit, which is then corrected over all the observations.
        perturbed: whether the planets and the Moon act. By default they do where they matter, and the
            solution's `notes` say why.
        parabolic: hold e at 1.
        preliminary: give the method's own orbit, without least squares.
        epoch: a Julian day of TDB. By default it is the midnight nearest the mean of the times, or one
            clear of the encounter if the body is then close to a planet.
        non_gravitational: True fits Marsden's A1, A2 and A3, and names such as ["A2"] fit those alone.
        law: how they depend on the distance from the Sun: "water", "inverse-square" or an OutgassingLaw.
        progress: is called now and then with the work done and the whole.

    Raises UndeterminedOrbitError if the arc is too short to decide or nothing fits, and
    DegenerateGeometryError if the geometry defeats the method named.
    """
    if method != "auto" and method not in METHODS:
        raise ValueError(f"the method is one of auto, {', '.join(METHODS)}, not {method!r}")
    jets = jets_to_fit(non_gravitational, law)
    if preliminary and (perturbed or jets or (parabolic and method in ("gauss", "laplace"))):
        raise ValueError("a preliminary orbit is not perturbed, and only Olbers' and Newton's are parabolas")
    require_enough(observations, jets)
    times = observations.jd_tdb
    if perturbed:
        load(ephemeris).require(times)
    if epoch is not None and not np.isfinite(epoch):
        raise ValueError(f"the epoch must be a Julian day, not {epoch}")
    midnight = calendar.MJD_ZERO + round(float(np.mean(times)) - calendar.MJD_ZERO)
    work = _Work(observations, ephemeris, midnight if epoch is None else epoch, progress)
    methods: list[str] = (
        [method] if method != "auto" else list(PARABOLIC if parabolic and preliminary else METHODS)
    )
    search = Search(observations, methods, False, parabolic, reject_outliers, ephemeris, jets)
    known = planets.are_known([times[0], times[-1]], ephemeris)
    # Six elements from three observations would leave nothing of a parabolic method's own answer.
    if preliminary or (method in PARABOLIC and len(times) == 3 and not (perturbed or parabolic)):
        work.exact, decision = False, as_drawn(search)
        return work.finished(
            decision, planets.around(work.best(decision), observations, ephemeris) if known else None
        )
    search = replace(search, observations=starts.thinned(observations), progress=lambda x: work.reach(50 * x))
    if not (perturbed or (known and planets.are_known([work.epoch], ephemeris))):
        return _without_an_ephemeris(work, _required(work.completed(decided(search), 60)))
    return _chosen(work, search, True if jets and perturbed is None else perturbed, epoch is None)

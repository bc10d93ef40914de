"""Whether the observations decide an orbit, and what may be assumed where they do not."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ...angles import ARCSECOND
from ...least_squares import RankDeficiencyError
from .._formats.designations import is_comet
from .._observations import Observations
from .._preliminary.triplet import inverse_axis
from .adjustment import Adjustment, bound_condition
from .search import (
    HOPELESS,
    PARABOLIC,
    POOR,
    RIVAL,
    UNBOUNDED,
    VAGUE,
    Candidate,
    Search,
    distance_errors,
    distinct,
    is_firm,
    rivals,
    uncorrected,
)

FEW_DAYS = 5
_PARABOLA = "the arc is too short to decide the eccentricity, so it is held at 1"
BOUND = (
    "the arc is too short to show how fast the distance changes, so the orbit is taken to be bound: "
    "the distance and the plane are measured, but the size, the eccentricity and the perihelion are a guess"
)


class UndeterminedOrbitError(ValueError):
    """The observations do not decide the orbit."""


class Decision(NamedTuple):
    """The orbits that fit, the best first, with the search that found them and what it assumed."""

    search: Search
    found: list[Candidate]
    assumed: str = ""

    def refitted(self, **changes: Any) -> "Decision | None":
        """With other forces, or more observations."""
        search = replace(self.search, **changes)
        found = rivals(distinct(list(filter(None, map(search.refitted, self.found)))))
        return (
            Decision(search, found, self.assumed) if found and found[0].fit.variance < HOPELESS**2 else None
        )


def _arc(observations: Observations) -> str:
    days = float(np.ptp(observations.jd_tdb))
    span = f"{days:.1f} days" if days >= 2 else f"{24 * days:.1f} hours"
    return f"{len(observations)} observations in {span if days < 1000 else f'{days / 365.25:.1f} years'}"


def _failure(search: Search, found: list[Candidate]) -> ValueError:
    arc = _arc(search.observations)
    if not search.rooted and not found and len(search.obstacles) and len(search.methods) == 1:
        return search.obstacles[0]
    if found and found[0].fit.variance > HOPELESS**2:
        rms = np.sqrt(np.mean(found[0].fit.equations.residuals[found[0].fit.used] ** 2)) / ARCSECOND
        reason = f"no orbit fits the {arc}: the best leaves {rms:.0f}″ rms. They may not be of one body"
        if np.ptp(search.observations.jd_tdb) > 200 and not (search.perturbed and search.jets):
            reason += f", or the arc may need {'--non-gravitational' if search.perturbed else '--perturbed'}"
        return UndeterminedOrbitError(reason)
    advice = "observe on more nights" + ", or for a comet hold e at 1 with --parabolic" * (
        not search.parabolic
    )
    if search.jets:
        advice += "; or leave out --non-gravitational, which needs a long arc"
    if found or np.ptp(search.observations.jd_tdb) < FEW_DAYS:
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
    if not fits or fits[0].variance > HOPELESS**2:
        return False
    if _has_several_nights(observations):
        return is_firm(fits[0], UNBOUNDED)
    return all(is_firm(fit, VAGUE) for fit in fits)


def _is_bound(fit: Adjustment) -> bool:
    return inverse_axis(fit.equations.state[:6]) > 0


def _has_several_nights(observations: Observations) -> bool:
    times = observations.jd_tdb
    return bool(np.ptp(times) > FEW_DAYS and np.count_nonzero(np.diff(times) > 0.5) >= 2)


def _as_bound(search: Search, free: list[Candidate]) -> Decision | None:
    """The Earth's motion fixes a far body's distance long before its path shows how fast that changes."""

    def fixes_the_distance(fit: Adjustment) -> bool:
        try:
            unaided = fit._replace(factor=fit.equations.adjusted(fit.used).factor)
        except RankDeficiencyError:
            return False
        return bool(np.median(distance_errors(unaided) / fit.equations.seen.distance) < VAGUE)

    if search.parabolic or not _has_several_nights(search.observations):
        return None
    if free and free[0].fit.variance > HOPELESS**2:
        return None
    worst = min((c.score + RIVAL * c.fit.variance for c in free), default=np.inf)
    search = replace(search, condition=bound_condition, obstacles=[])
    found = search.candidates()
    found = [c for c in found if c.fit.variance < POOR**2 and c.score < worst and _is_bound(c.fit)]
    return Decision(search, found, BOUND) if found and all(fixes_the_distance(c.fit) for c in found) else None


def as_drawn(search: Search) -> Decision:
    """A method's own error may be large; that is no reason to withhold its answer."""
    found = uncorrected(search)
    exact = [c._replace(fit=c.fit._replace(spare=0)) for c in found]
    if not _is_decided([c.fit for c in exact[:1]], search.observations):
        raise _failure(search, exact)
    return Decision(search, found)


def decided(search: Search) -> Decision:
    """Raises UndeterminedOrbitError, or DegenerateGeometryError for the one method that was asked for."""
    observations, methods, found = search.observations, search.methods, search.candidates()
    cometary = methods[0] in PARABOLIC if len(methods) == 1 else is_comet(observations.name)
    if _is_decided([c.fit for c in found], observations):
        if cometary or _is_bound(found[0].fit) or is_firm(found[0].fit, VAGUE):
            return Decision(search, found)
        # A speed that is mostly error is most often too great.
        return _as_bound(search, found) or Decision(search, found)
    if cometary and not search.parabolic:
        held = replace(search, parabolic=True, obstacles=[])
        parabolas = held.candidates()
        if _is_decided([c.fit for c in parabolas], observations):
            return Decision(held, parabolas, _PARABOLA)
    elif bound := _as_bound(search, found):
        return bound
    raise _failure(search, found)

"""Whether the planets matter to an orbit: it is fitted with them and without, and the two are compared."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.special import fdtrc

from ... import calendar, sphere
from ...angles import DEGREE
from ...ephemeris import Source, load
from .. import _frames
from .._motion.bodies import EARTH, NAMES_IN_EPHEMERIS, SUN, title
from .._motion.encounters import Encounters, encounters
from .._observations import Observations
from .._orbit import Orbit
from .._preliminary.triplet import DegenerateGeometryError
from .decision import FEW_DAYS, Decision, UndeterminedOrbitError, decided
from .search import GOOD, Search
from .shared_errors import shared_errors

_YEAR = 365.25
_MATTERS = 1.0  # standard errors
_CHANCE = 1e-4
_TOGETHER = 0.03 * DEGREE


class Pair(NamedTuple):
    """At least one is there."""

    alone: Decision | None
    pulled: Decision | None


def are_known(days: list[float], ephemeris: Source) -> bool:
    try:
        first, last = load(ephemeris).span(*NAMES_IN_EPHEMERIS)
    except ValueError:  # a file that lacks a planet
        return False
    return first <= min(days) and max(days) <= last


def followed(observations: Observations, ephemeris: Source) -> int | None:
    """The planet whose own places these are."""
    some, source = observations[np.linspace(0, len(observations) - 1, 5).astype(int)], load(ephemeris)
    for index, name in enumerate(NAMES_IN_EPHEMERIS):
        if index not in (SUN, EARTH):
            ra, dec, _ = _frames.sight_angles(
                source.position(name, some.jd_tdb, center="sun") - some.observer
            )
            apart = sphere.separation(ra, dec, some.right_ascension, some.declination)
            if np.median(apart) < _TOGETHER:
                return index
    return None


def is_good(decision: Decision | None) -> bool:
    return (
        decision is not None
        and decision.found[0].fit.variance < GOOD**2
        and decision.found[0].fit.used.mean() > 0.85
    )


def both_ways(search: Search) -> Pair:
    """The orbits found with the planets start the fit without them. If none fits well, both are searched."""
    try:
        pulled = decided(replace(search, perturbed=True))
    except UndeterminedOrbitError as failure:
        if np.ptp(search.observations.jd_tdb) < FEW_DAYS or not (alone := _under_the_sun(search)):
            raise failure from None
        return Pair(alone, alone.refitted(perturbed=True))
    alone = pulled.refitted(perturbed=False)
    return Pair(alone or (None if is_good(pulled) else _under_the_sun(search)), pulled)


def _under_the_sun(search: Search) -> Decision | None:
    try:
        return decided(replace(search, obstacles=[]))
    except (UndeterminedOrbitError, DegenerateGeometryError):
        return None


def around(orbit: Orbit, observations: Observations, ephemeris: Source) -> Encounters:
    return encounters(
        orbit, observations.jd_utc[0] - _YEAR, observations.jd_utc[-1] + _YEAR, ephemeris=ephemeris
    )


def refutes_the_planets(alone: Decision, pulled: Decision) -> bool:
    """Places that were computed under the Sun alone fit it better than chance allows."""
    without, within = alone.found[0].fit, pulled.found[0].fit
    used = without.used
    cost, excess = without.cost, within.equations.cost(used) - without.cost
    if without.spare < 1 or not is_good(alone) or excess <= 0:
        return False
    chance = fdtrc(1, without.spare, excess * without.spare / max(cost, 1e-300))
    return bool(chance < _CHANCE) and not shared_errors(without, alone.search.observations)


def shift(alone: Orbit, pulled: Orbit) -> float:
    """The most that an element or a component of the state moves, in standard errors."""
    assert pulled.covariance is not None
    by_state = abs(pulled._state - alone._state) / np.sqrt(np.diag(pulled.covariance))
    change = np.subtract(pulled.elements, alone.elements)
    change[2:5] = np.remainder(change[2:5] + np.pi, 2 * np.pi) - np.pi
    errors = np.array(pulled.element_errors) * (np.array(alone.element_errors) > 0)
    return float(max(*by_state, *abs(change[errors > 0]) / errors[errors > 0]))


def reason_to_use(alone: Orbit | None, pulled: Orbit, met: Encounters) -> str:
    """Why the planets matter, if they do. The two orbits are of one epoch."""
    reasons = []
    if met.impact:
        reasons.append(f"the body hits {title(met.impact.body)}")
    elif met.approaches:
        nearest = min(met.approaches, key=lambda approach: approach.distance)
        date = calendar.format_date(nearest.jd_utc, time=False)
        reasons.append(f"the body passes {nearest.distance:.2g} au from {title(nearest.body)} on {date}")
    if alone is None:
        reasons.append("no orbit fits well under the Sun alone")
    elif (moved := shift(alone, pulled)) > _MATTERS:
        reasons.append(f"they move the orbit by {moved:.{int(moved < 10)}f} standard errors")
    return ", and ".join(reasons)

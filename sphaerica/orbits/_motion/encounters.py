"""Close approaches to the planets and the Moon, and impacts."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import approx_fprime, brentq

from ... import calendar, earth, timescales
from ..._arrays import whole
from ..._arrays.checks import Array
from ..._arrays.vectors import components, length
from ...ephemeris import Source
from ...generated import orbits as formulas
from .. import _frames
from .._orbit import Orbit
from .bodies import BODIES, EARTH, MOON, NAMES_IN_EPHEMERIS, SUN, hill_radii
from .collocation import PARTS
from .integration import Fall, Integrated, Path, equator_of, height

CLOSE = 0.05  # au
_MARGIN = 0.03  # au, by which the nearest node of a stretch may be farther than the approach
_NUDGE = 1e-6
_MOMENT = 1e-5  # days
# An encounter is over at this many Hill radii, or this many days outside the first.
_CLEAR, _CLEAR_DAYS = 10, 30
_YEAR = 366


@dataclass(frozen=True, kw_only=True)
class Approach:
    """A least distance from the centre of a planet or the Moon. The errors are NaN without a covariance."""

    body: str  # in lower case
    jd_utc: float
    distance: float  # au
    speed: float  # au/day, relative to the body
    sigma: float  # the standard error of the distance
    time_sigma: float  # days


@dataclass(frozen=True, kw_only=True)
class Impact:
    """Where an orbit ends: 100 km above the Earth's spheroid, or at another body's equatorial radius."""

    body: str
    jd_utc: float
    latitude: float  # geodetic; NaN for a body other than the Earth
    longitude: float  # east, from −π to π; likewise
    speed: float  # au/day, relative to the body's centre
    time_sigma: float  # days
    place_sigma: float  # au: the longer semi-axis of the standard ellipse


@dataclass(frozen=True, kw_only=True)
class Encounters:
    """What a search between two Julian days of UTC found. An impact is the last of the approaches too."""

    first: float
    last: float
    approaches: tuple[Approach, ...]
    impact: Impact | None


def _range(state: Array) -> Any:
    return formulas.range_from_planet(*state)


def _gradient(function: Callable[[Array], Any], state: Array) -> Array:
    return np.asarray(approx_fprime(state, function, _NUDGE * np.repeat(length(state.reshape(2, 3)), 3)))


@dataclass
class _Passage:
    """An orbit followed with the planets."""

    orbit: Orbit
    motion: Integrated
    path: Path

    def utc(self, days: float) -> float:
        return float(timescales.tt_to_utc(timescales.tdb_to_tt(self.orbit.epoch + days)))

    def relative(self, body: int, days: float) -> Array:
        planet = self.motion.ephemeris.state(NAMES_IN_EPHEMERIS[body], self.orbit.epoch, days)
        return np.asarray(self.path.at(np.array([days]))[0, :, 0] - np.hstack(planet))

    def spread(self, days: float, rates: Array) -> float:
        """The greatest standard error of some functions of the state, from their derivatives by it."""
        if (covariance := self.orbit._covariance) is None:
            return np.nan
        rates = np.atleast_2d(rates) @ self.path.at(np.array([days]))[0, :, 1:]
        return float(np.sqrt(abs(np.linalg.eigvalsh(rates @ covariance @ rates.T)[-1])))

    def delay(self, function: Callable[[Array], Any], body: int, days: float) -> Array:
        """The derivatives by the state of the time at which a function of it is 0."""
        now, earlier = self.relative(body, days), self.relative(body, days - _MOMENT)
        return np.asarray(_gradient(function, now) * _MOMENT / (function(earlier) - function(now)))

    def approach(self, body: int, days: float, time_sigma: float | None = None) -> Approach:
        distance, _, *by_place = _range(state := self.relative(body, days))
        if time_sigma is None:
            time_sigma = self.spread(days, self.delay(lambda x: _range(x).rate, body, days))
        return Approach(
            body=BODIES[body].name,
            jd_utc=self.utc(days),
            distance=float(distance),
            speed=float(length(state[3:])),
            sigma=self.spread(days, np.append(by_place, np.zeros(3))),
            time_sigma=time_sigma,
        )

    def minima(self, first: float, last: float) -> Iterator[tuple[float, int]]:
        if not self.path.stretches:
            return
        times = np.concatenate([s.start + s.days * PARTS for s in self.path.stretches])
        times, rows = np.unique(times.round(9), return_index=True)
        distances = length(np.concatenate([s.apart for s in self.path.stretches]))[rows]
        distances = np.pad(distances, ((1, 1), (0, 0)), constant_values=np.inf)
        times = np.clip(np.pad(times, 1, "edge"), first, last)
        before, here, after = distances[:-2], distances[1:-1], distances[2:]
        for row, body in np.argwhere((here <= before) & (here < after) & (here < CLOSE + _MARGIN)).tolist():

            def rate(days: float, body: int = body) -> float:
                return float(_range(self.relative(body, days)).rate)

            if body != SUN and body in self.path.attracting and rate(times[row]) < 0 < rate(times[row + 2]):
                yield brentq(rate, times[row], times[row + 2], xtol=1e-8), body

    def impact(self, fall: Fall) -> Impact:
        body, days = fall
        state, equator = self.relative(body, days), equator_of(self.orbit.epoch + days)
        delay = self.delay(lambda x: height(body, x[:3], equator), body, days)
        moved = state[:3] - self.relative(body, days - _MOMENT)[:3]
        latitude = longitude = np.nan
        if body == EARTH:
            axes = _frames.to_the_ground(float(timescales.tdb_to_tt(self.orbit.epoch + days)))
            place = earth.geocentric_to_geodetic(*components(axes @ state[:3] / _frames.METRE))
            latitude, longitude = float(place.latitude), math.remainder(place.longitude, math.tau)
        return Impact(
            body=BODIES[body].name,
            jd_utc=self.utc(days),
            latitude=latitude,
            longitude=longitude,
            speed=float(length(state[3:])),
            time_sigma=self.spread(days, delay),
            place_sigma=self.spread(days, np.eye(3, 6) + np.outer(moved / _MOMENT, delay)),
        )


def _with_planets(orbit: Orbit, ephemeris: Source) -> Integrated:
    return Integrated(orbit.epoch, orbit._forces._replace(planets=True), ephemeris)


@whole()
def encounters(orbit: Orbit, first: float, last: float, *, ephemeris: Source = None) -> Encounters:
    """The approaches within 0.05 au of a planet or the Moon between two Julian days of UTC, and any impact.

    The planets act from the epoch on, whether or not the orbit is `perturbed`. The search ends where the
    ephemeris does, or at an impact, which is given even if it comes before `first`. The standard errors
    are linear in those of the orbit, so one that nears the distance itself is only a guide.

    Raises OutOfRangeError if the ephemeris lacks the epoch.
    """
    if not -np.inf < first <= last < np.inf:
        raise ValueError(f"the search needs a first Julian day and a later one, not {first} and {last}")
    _frames.require_one_count(
        {"the orbit's epoch": orbit.epoch, "the first day": first, "the last day": last}
    )
    motion = _with_planets(orbit, ephemeris)
    ends = timescales.tt_to_tdb(timescales.utc_to_tt([first, last])) - orbit.epoch
    start, end = np.clip(ends, *motion.reach).tolist()
    passage = _Passage(orbit, motion, path := motion.path(orbit._parameters, start, end))
    if any(fall and fall.days == 0 for fall in (path.rise, path.fall)):
        date = calendar.format_date(orbit.epoch, time=False)
        raise ValueError(f"at its epoch, {date}, the orbit is inside the Sun or a planet")
    start, end = max(start, path.rise.days if path.rise else start), path.fall.days if path.fall else end
    found = [passage.approach(body, days) for days, body in sorted(passage.minima(min(start, end), end))]
    found = [approach for approach in found if approach.distance < CLOSE]
    if impact := path.fall and passage.impact(path.fall):
        found.append(passage.approach(*path.fall, impact.time_sigma))
    return Encounters(
        first=passage.utc(min(start, end)),
        last=passage.utc(end),
        approaches=tuple(found),
        impact=impact or None,
    )


def outside_encounter(orbit: Orbit, epoch: float, ephemeris: Source) -> tuple[str, float | None]:
    """The planet in whose Hill sphere the body is at an epoch, if any, and an epoch whole days clear of it.

    That is before the encounter if the body is still coming in, or falls.
    """
    motion, now = _with_planets(orbit, ephemeris), epoch - orbit.epoch
    motion.ephemeris.require(epoch, *NAMES_IN_EPHEMERIS)

    def depths(days: Array) -> Array:
        """The distances in Hill radii; NaN beyond a fall."""
        path = motion.path(orbit._parameters, days.min(), days.max())
        places = np.stack(
            [motion.ephemeris.position(x, orbit.epoch, days) for x in NAMES_IN_EPHEMERIS], axis=1
        )
        planets = [k for k in path.attracting if k not in (SUN, MOON)]
        found = np.full(places.shape[:2], np.inf)
        found[:, planets] = (
            length(path.at(days)[:, None, :3, 0] - places)[:, planets] / hill_radii(places)[:, planets]
        )
        return found

    here, next_day = depths(np.minimum(now + np.array([0, 0.01]), motion.reach[1]))
    if np.isnan(here).any():
        if now < 0:
            return "", None
        # It has fallen by then, so the encounter is that of the last whole day that it saw.
        here = next_day = next(
            x for x in depths(now - np.arange(math.ceil(now) + 1.0)) if not np.isnan(x).any()
        )
    elif here.min() > 1:
        return "", None
    body = int(np.argmin(here))
    leaving = next_day[body] > here[body]
    for way in (1, -1) if leaving else (-1,):
        days = np.linspace(now, now + way * _YEAR, _YEAR + 1)
        days = days[(days >= motion.reach[0]) & (days <= motion.reach[1])]
        away = depths(days)[:, body]
        if (out := np.flatnonzero(away > 1)).size:
            later = away[out[0] : out[0] + _CLEAR_DAYS]
            return BODIES[body].name, epoch + way * int(out[0] + np.nanargmax(np.minimum(later, _CLEAR)))
    return BODIES[body].name, None

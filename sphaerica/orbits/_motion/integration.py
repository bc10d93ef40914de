"""Where a state leads, under the Sun alone or with other forces, and how that depends on the state.

The stretches of an integration are the same from one orbit to the next, so the planets are looked up once
for a whole fit.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple, Protocol

import numpy as np
from scipy.optimize import brentq

from ... import calendar, earth, kepler
from ..._arrays.checks import Array
from ..._arrays.vectors import as_matrix, components, length
from ..._reduction import orientation
from ...ephemeris import Source, load
from .._frames import METRE
from . import collocation
from .bodies import BODIES, EARTH, KILOMETRE, MU, NAMES_IN_EPHEMERIS, RADII, SUN, own_bodies, title
from .collocation import PARTS, Stretch
from .forces import Field, Forces, field

_LONGEST, _SHORTEST = 64.0, 2.0**-16  # days
_LOOK_AHEAD = 24
ENTRY_HEIGHT = 100 * KILOMETRE
_GRAZING = 1.2  # radii
_FINE_PARTS = np.linspace(0, 1, 257)
_BULGE_REACH = 0.02  # au, beyond which the Earth's flattening adds under 2e-14 au/day²


class Course(NamedTuple):
    """States from the Sun, as rows of six, and their derivatives by the parameters at the start."""

    states: Array
    transitions: Array


class Motion(Protocol):
    """The parameters are a state from the Sun, and then any non-gravitational terms."""

    @property
    def epoch(self) -> float: ...

    def follow(self, parameters: Array, jd_tdb: Array, *, strict: bool = True) -> Course:
        """Beyond an impact it raises CollisionError, or unless `strict` gives NaN."""


class TwoBody(NamedTuple):
    epoch: float

    def follow(self, parameters: Array, jd_tdb: Array, *, strict: bool = True) -> Course:
        arguments = (parameters[:3], parameters[3:], jd_tdb - self.epoch)
        return Course(np.hstack(kepler.propagate(*arguments)), kepler.propagate_jacobian(*arguments))


class CollisionError(ValueError):
    """The integration cannot go on."""


class Fall(NamedTuple):
    """Where a path ends on a body."""

    body: int
    days: float


def height(body: int, apart: Array, equator: Array) -> Array:
    """Above where a path ends: a planet's radius, or for the Earth 100 km over the spheroid."""
    if body != EARTH:
        return np.asarray(length(apart) - RADII[body])
    above = earth.geocentric_to_geodetic(*components(apart @ equator.T / METRE)).height * METRE
    return np.asarray(np.nan_to_num(above, nan=-RADII[EARTH]) - ENTRY_HEIGHT)


def equator_of(jd: float) -> Array:
    """The nutation, under 10″, is nothing to the Earth's figure."""
    return np.asarray(as_matrix(orientation.to_mean_equator(orientation.centuries(jd))))


@dataclass(frozen=True)
class Path:
    """A motion about the barycentre, over days that count from its epoch."""

    initial: Array
    stretches: list[Stretch]  # in order of time
    attracting: list[int]
    rise: Fall | None  # going back in time
    fall: Fall | None

    def at(self, days: Array) -> Array:
        """The state in a first column, and its derivatives in the others. NaN beyond a fall."""
        found = np.tile(self.initial, (len(days), 1, 1))
        if self.stretches and days.size:
            joints = [min(s.start, s.start + s.days) for s in self.stretches[1:]]
            order = np.argsort(own := np.searchsorted(joints, days), kind="stable")
            for rows in np.split(order, np.flatnonzero(np.diff(own[order])) + 1):
                stretch = self.stretches[own[rows[0]]]
                found[rows] = stretch.at((days[rows] - stretch.start) / stretch.days)
        first, last = self.rise.days if self.rise else -np.inf, self.fall.days if self.fall else np.inf
        found[(days < first) | (days > last)] = np.nan
        return found


class Integrated:
    """With planets: they, the Moon and Pluto from an ephemeris, the Earth's flattening, and relativity."""

    def __init__(self, epoch: float, forces: Forces, source: Source) -> None:
        self.epoch, self.forces, self.ephemeris = epoch, forces, load(source)
        self._known: dict[tuple[float, float], tuple[Array, Array]] = {}
        self._sun, self.reach = np.zeros(6), (-np.inf, np.inf)
        if forces.planets:
            self.ephemeris.require(epoch, *NAMES_IN_EPHEMERIS)
            first, last = self.ephemeris.span(*NAMES_IN_EPHEMERIS)
            self.reach = first - epoch, last - epoch
            states = np.array([np.hstack(self.ephemeris.state(x, epoch)) for x in NAMES_IN_EPHEMERIS])
            self._sun, self._states = states[SUN], states - states[SUN]

    def follow(self, parameters: Array, jd_tdb: Array, *, strict: bool = True) -> Course:
        if self.forces.planets:
            self.ephemeris.require(jd_tdb, *NAMES_IN_EPHEMERIS)
        days = jd_tdb - self.epoch
        path = self.path(parameters, days.min(initial=0.0), days.max(initial=0.0))
        if strict and (end := path.fall or path.rise):
            verb = "runs into" if path.fall else "comes out of"
            when = calendar.format_date(self.epoch + end.days).replace("T", " at ")
            raise CollisionError(f"the orbit {verb} {title(BODIES[end.body].name)} on {when} TDB")
        found = path.at(days)
        sun = np.hstack(self.ephemeris.state("sun", jd_tdb)) if self.forces.planets else 0.0
        return Course(found[..., 0] - sun, found[..., 1:])

    def itself(self, parameters: Array) -> list[int]:
        return own_bodies(parameters[:6], self._states, self.forces.name) if self.forces.planets else []

    def path(self, parameters: Array, first: float, last: float) -> Path:
        """Over these days from the epoch, and from the epoch to them."""
        initial = np.column_stack([parameters[:6] + self._sun, np.eye(6, len(parameters))])
        own = self.itself(parameters)
        attracting = [k for k in range(len(BODIES)) if k not in own] if self.forces.planets else [SUN]
        ways: list[list[Stretch]] = [[], []]
        ends: list[Fall | None] = [None, None]
        for way, end in enumerate((min(first, 0.0), max(last, 0.0))):
            for stretch in self._stretches(parameters, initial, attracting, end):
                ways[way].append(stretch)
                if fall := self._fall(stretch, attracting):
                    ends[way] = fall if abs(fall.days) < abs(end) else None
                    break
        return Path(initial, [*reversed(ways[0]), *ways[1]], attracting, ends[0], ends[1])

    def _fall(self, stretch: Stretch, attracting: list[int]) -> Fall | None:
        nearest = length(stretch.apart).min(axis=0)
        for body in (k for k in attracting if nearest[k] < _GRAZING * RADII[k]):

            def above(parts: Array, body: int = body) -> Array:
                return height(body, stretch.from_body(body, parts), equator_of(self.epoch + stretch.start))

            if (below := np.flatnonzero(above(_FINE_PARTS) < 0)).size:
                part = below[0] and brentq(
                    lambda x: above(np.array([x]))[0], *_FINE_PARTS[below[0] - 1 :][:2]
                )
                return Fall(body, stretch.start + part * stretch.days)
        return None

    def _stretches(
        self, parameters: Array, initial: Array, attracting: list[int], last: float
    ) -> Iterator[Stretch]:
        ends = np.clip(np.copysign(np.arange(0, abs(last) + _LONGEST, _LONGEST), last), *self.reach).tolist()
        whole = [(start, end - start) for start, end in pairwise(ends) if end != start]
        for index, first in enumerate(whole):
            if first not in self._known:
                self._look_up(whole[index : index + _LOOK_AHEAD])
            waiting = [first]
            while waiting and abs(waiting[-1][0]) < abs(last):
                start, days = waiting.pop()
                if stretch := self._solve(start, days, parameters, initial, attracting):
                    yield stretch
                    initial = stretch.final
                elif abs(days) < _SHORTEST:
                    date = calendar.format_date(self.epoch + start, time=False)
                    raise CollisionError(f"the orbit runs into the Sun or a planet on {date}")
                else:
                    waiting += [(start + days / 2, days / 2), (start, days / 2)]
                    if waiting[-1] not in self._known:
                        self._look_up([*waiting[-2:], *((start + k * days / 4, days / 4) for k in range(4))])

    def _look_up(self, stretches: list[tuple[float, float]]) -> None:
        """The places of the bodies at the nodes, and the Sun's velocity."""
        if not self.forces.planets:
            self._known |= dict.fromkeys(stretches, (np.zeros((len(PARTS), 1, 3)), np.zeros((len(PARTS), 3))))
            return
        starts, lengths = np.array(stretches).T[..., None]
        # A whole day and a small offset keep digits that a body near the Earth would feel the lack of.
        times = (self.epoch + np.round(starts), starts - np.round(starts) + lengths * PARTS)
        sun = self.ephemeris.state("sun", *times)
        others = (self.ephemeris.position(name, *times) for name in NAMES_IN_EPHEMERIS[1:])
        places = np.stack([sun.position, *others], axis=2)
        self._known.update(zip(stretches, zip(places, sun.velocity, strict=True), strict=True))

    def _solve(
        self, start: float, days: float, parameters: Array, initial: Array, attracting: list[int]
    ) -> Stretch | None:
        if (start, days) not in self._known:
            self._look_up([(start, days)])
        bodies, sun_velocity = self._known[start, days]
        mu = np.zeros(bodies.shape[1])
        mu[attracting] = MU[attracting]
        if len(attracting) < len(mu):
            # A body without mass must still keep its distance, or the forces would be 0/0.
            bodies = np.where(mu[:, None] > 0, bodies, bodies[:, :1])
        r, v = kepler.propagate(
            initial[:3, 0] - bodies[0, SUN], initial[3:, 0] - sun_velocity[0], days * PARTS
        )
        r, v = r + bodies[:, SUN], v + sun_velocity
        near = EARTH in attracting and length(r - bodies[:, EARTH]).min() < _BULGE_REACH
        equator = equator_of(self.epoch + start) if near else None

        def forces(apart: Array, velocity: Array) -> Field:
            return field(self.forces, parameters, apart, mu, velocity - sun_velocity, equator)

        return collocation.solved(start, days, initial, (r, v), bodies, forces)


def motion_from(epoch: float, forces: Forces, source: Source) -> Motion:
    return Integrated(epoch, forces, source) if forces.planets or forces.jets else TwoBody(epoch)

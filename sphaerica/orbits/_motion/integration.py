"""Where a state leads, with or without the planets, and how that depends on the state.

The perturbed motion is found by collocation at Chebyshev points, a stretch at a time. The stretches are the
same from one orbit to the next, so the planets are looked up once for a whole fit, and each evaluation of
the forces covers a stretch in one call. A general solver would spend its time in Python, call by call.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple, Protocol

import erfa
import numpy as np
from numpy.polynomial import chebyshev

from ... import calendar, kepler
from ..._arrays.checks import Array
from ..._arrays.vectors import components
from ..._arrays.vectors import length as length_of
from ...ephemeris import Source, load
from ...generated import orbits as formulas
from .._frames import LIGHT_SPEED

# GM in km³/s², from R. S. Park and others, Astron. J. 161, 105 (2021).
_PLANETS = {
    "mercury barycenter": 22031.868551,
    "venus barycenter": 324858.592,
    "earth": 398600.435507,
    "moon": 4902.800118,
    "mars barycenter": 42828.375816,
    "jupiter barycenter": 126712764.1,
    "saturn barycenter": 37940584.8418,
    "uranus barycenter": 5794556.4,
    "neptune barycenter": 6836527.10058,
    "pluto barycenter": 975.5,
}
_BODIES = ("sun", *_PLANETS)
_MU = np.array([kepler.SUN_MU, *(gm * erfa.DAYSEC**2 / (erfa.DAU / 1000) ** 3 for gm in _PLANETS.values())])

_LONGEST, _SHORTEST = 64.0, 2.0**-16  # days
_TOLERANCE = 1e-13  # au in a stretch
_LOOK_AHEAD, _MOST_ROUNDS = 24, 12
_NODES = chebyshev.chebpts2(20)
_PARTS = (_NODES + 1) / 2
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_NODES, len(_NODES) - 1))
# From values at the nodes to the series of their first and second integrals, over a stretch of length 1.
_INTEGRALS = [chebyshev.chebint(_TO_SERIES, count, lbnd=-1, scl=0.5) for count in (1, 2)]
_ONCE, _TWICE = (chebyshev.chebval(_NODES, series).T for series in _INTEGRALS)
_SYMMETRIC = [0, 1, 2, 1, 3, 4, 2, 4, 5]


class Course(NamedTuple):
    """States from the Sun, as rows of six, and their derivatives by the state at the start."""

    states: Array
    transitions: Array


class Motion(Protocol):
    @property
    def epoch(self) -> float: ...

    def follow(self, state: Array, jd_tdb: Array) -> Course: ...


class TwoBody(NamedTuple):
    epoch: float

    def follow(self, state: Array, jd_tdb: Array) -> Course:
        arguments = (state[:3], state[3:], jd_tdb - self.epoch)
        return Course(np.hstack(kepler.propagate(*arguments)), kepler.propagate_jacobian(*arguments))


class CollisionError(ValueError):
    """The integration cannot go on."""


class _Stretch(NamedTuple):
    """The state and its derivatives are seven columns of one matrix, which one linear rule carries along."""

    start: float
    length: float
    initial: Array  # 6 × 7
    accelerations: Array  # nodes × 21

    def at(self, once: Any, twice: Any, parts: Any) -> Array:
        place, motion = self.initial[:3], self.initial[3:]
        moved = self.length * (
            parts[:, None, None] * motion + self.length * (twice @ self.accelerations).reshape(-1, 3, 7)
        )
        return np.hstack(
            [place + moved, motion + self.length * (once @ self.accelerations).reshape(-1, 3, 7)]
        )


class Perturbed:
    """The Sun, the planets, the Moon and Pluto from an ephemeris, and the Sun's relativistic term."""

    def __init__(self, epoch: float, source: Source) -> None:
        self.epoch, self._ephemeris = epoch, load(source)
        self._ephemeris.require(epoch, *_BODIES)
        self._reach = [end - epoch for end in self._ephemeris.span(*_BODIES)]
        self._known: dict[tuple[float, float], tuple[Array, Array]] = {}

    def follow(self, state: Array, jd_tdb: Array) -> Course:
        self._ephemeris.require(jd_tdb, *_BODIES)
        days = jd_tdb - self.epoch
        initial = np.column_stack([state + np.hstack(self._ephemeris.state("sun", self.epoch)), np.eye(6)])
        found = np.tile(initial, (len(days), 1, 1))
        for way in (1, -1):
            rows = np.flatnonzero(way * days > 0)
            rows = rows[np.argsort(way * days[rows])]
            for stretch in self._stretches(initial, days[rows[-1]]) if rows.size else ():
                count = np.searchsorted(way * days[rows], way * (stretch.start + stretch.length), "right")
                if count:
                    parts = (days[rows[:count]] - stretch.start) / stretch.length
                    basis = chebyshev.chebvander(2 * parts - 1, len(_NODES) + 1)
                    found[rows[:count]] = stretch.at(
                        basis[:, :-1] @ _INTEGRALS[0], basis @ _INTEGRALS[1], parts
                    )
                    rows = rows[count:]
        return Course(found[..., 0] - np.hstack(self._ephemeris.state("sun", jd_tdb)), found[..., 1:])

    def _stretches(self, initial: Array, last: float) -> Iterator[_Stretch]:
        earliest, latest = self._reach
        ends = np.clip(
            np.copysign(np.arange(0, abs(last) + _LONGEST, _LONGEST), last), earliest, latest
        ).tolist()
        whole = [(start, end - start) for start, end in pairwise(ends)]
        for index, first in enumerate(whole):
            if first not in self._known:
                self._look_up(whole[index : index + _LOOK_AHEAD])
            waiting = [first]
            while waiting and abs(waiting[-1][0]) < abs(last):
                start, length = waiting.pop()
                if stretch := self._solve(start, length, initial):
                    yield stretch
                    initial = stretch.at(_ONCE[-1:], _TWICE[-1:], _PARTS[-1:])[0]
                elif abs(length) < _SHORTEST:
                    date = calendar.format_date(self.epoch + start, time=False)
                    raise CollisionError(f"the orbit runs into the Sun or a planet on {date}")
                else:
                    waiting += [(start + length / 2, length / 2), (start, length / 2)]

    def _look_up(self, stretches: list[tuple[float, float]]) -> None:
        starts, lengths = np.array(stretches).T[..., None]
        times = (self.epoch + starts, lengths * _PARTS)
        sun = self._ephemeris.state("sun", *times)
        places = np.stack(
            [sun.position, *(self._ephemeris.position(body, *times) for body in _PLANETS)], axis=2
        )
        self._known.update(zip(stretches, zip(places, sun.velocity, strict=True), strict=True))

    def _solve(self, start: float, length: float, initial: Array) -> _Stretch | None:
        """Newton's method from the Keplerian arc. None if the stretch is too long for the tolerance."""
        if (start, length) not in self._known:
            self._look_up([(start, length)])
        bodies, sun_velocity = self._known[start, length]
        place, motion = initial[:3], initial[3:]
        drift = place + length * _PARTS[:, None, None] * motion
        r, v = kepler.propagate(place[:, 0] - bodies[0, 0], motion[:, 0] - sun_velocity[0], length * _PARTS)
        r, twice, size = r + bodies[:, 0], length**2 * _TWICE, 3 * len(_NODES)
        tolerance = _TOLERANCE * max(1.0, float(abs(r).max()))
        for _ in range(_MOST_ROUNDS):
            x, y, z = components(apart := r[:, None] - bodies)
            pull = np.sum(formulas.point_attraction(x, y, z, _MU), axis=-1).T + _relativity(apart[:, 0], v)
            tide = np.sum(formulas.point_tide(x, y, z, _MU), axis=-1)[_SYMMETRIC].T.reshape(-1, 3, 3)
            if not abs(_TO_SERIES[-2:] @ pull).max() * (length / len(_NODES)) ** 2 < tolerance:
                return None
            system = np.eye(size) - (twice[:, None, :, None] * tide.transpose(1, 0, 2)).reshape(size, size)
            wanted = drift.copy()
            wanted[..., 0] += twice @ pull - r
            found = np.linalg.solve(system, wanted.reshape(size, 7)).reshape(-1, 3, 7)
            accelerations = tide @ found
            accelerations[..., 0] += pull
            # What the step leaves is of the second order: its own effect, times its size beside the distance.
            step = abs(found[..., 0]).max()
            if (
                length**2 * abs(accelerations[..., 0] - pull).max() * step
                < tolerance * length_of(apart).min()
            ):
                return _Stretch(start, length, initial, accelerations.reshape(-1, 21))
            r = r + found[..., 0]
        return None


def _relativity(r: Array, v: Array) -> Array:
    arguments = (length_of(r), np.vecdot(v, v), np.vecdot(r, v), kepler.SUN_MU, LIGHT_SPEED)
    outward, forward = formulas.relativistic_pull(*arguments)
    return np.asarray(outward[:, None] * r + forward[:, None] * v)


def motion_from(epoch: float, perturbed: bool, source: Source) -> Motion:
    return Perturbed(epoch, source) if perturbed else TwoBody(epoch)

"""Finding every time at which a body crosses a horizon or the meridian, for many days and sites at once."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from .._arrays.solve import zero_between
from .._reduction import clocks
from .._reduction.clocks import DAY
from .._reduction.orientation import rotation_angle
from ..ephemeris import Ephemeris
from ..generated import sky as _kernels
from ..generated.coordinates import horizontal_to_equatorial
from ._bodies import Orbiting, Target
from ._chain import Station, direction, standing
from ._guide import Guide

# Between two looks the altitude must turn at most once. Up to this latitude its turns are ten hours apart.
_POLAR = math.radians(85)
# Nearer the pole, and for an orbit, two turns between looks ten minutes apart enclose less than 0.03″.
_LOOKS, _POLAR_LOOKS = 4, 150
# In days: beyond the ends of a window; the time of a turn; and the chain's own last step, at least and at
# most.
_MARGIN, _NEAR, _SETTLED, _LONGEST_STEP = 60 / DAY, 1 / DAY, 0.1 / DAY, 30 / DAY
# No altitude bends by more than (2π)² radians a day², so Newton's step s leaves an error under 20 s²/slope.
_SQUARED_STEP = 0.02 / DAY / 20
# In radians. The guide alone settles whether a body that comes no nearer than this crosses the horizon.
_DOUBTFUL = 1e-4
_MOST_STEPS = 60
_Measure = Callable[[Any, Any], tuple[Any, Any]]


class Crossings(NamedTuple):
    """In order of window and time: the window's number, the day of TT, whether upward, and the place."""

    window: Any
    tt: Any
    upward: Any
    azimuth: Any
    altitude: Any


def _first_guess(low: Any, high: Any, at_low: Any, at_high: Any, slope_low: Any, slope_high: Any) -> Any:
    """Where the chord is zero, and then one of Newton's steps on the cubic with the slopes at the ends."""
    width, rise = high - low, at_high - at_low
    part, first, last = -at_low / rise, slope_low * width - rise, slope_high * width - rise
    bulge, lean = part - part**2, first - part * (first + last)
    better = part - bulge * lean / (rise + (1 - 2 * part) * lean - bulge * (first + last))
    return low + width * np.where((better > 0) & (better < 1), better, part)


def _newton(measure: _Measure, brackets: Sequence[Any]) -> tuple[Any, Any]:
    """The zeros of `measure(times, which)`, a value and its slope, and the slopes there.

    The brackets are the times, the values and the slopes at the two ends. No step leaves its bracket.
    """
    low, high, at_low = brackets[:3]
    times, which = _first_guess(*brackets), np.arange(len(low))
    now, slopes, from_below = times.copy(), np.empty(len(low)), at_low < 0
    for _ in range(_MOST_STEPS):
        if not which.size:
            break
        value, slope = measure(now, which)
        early = (value < 0) == from_below
        low, high = np.where(early, now, low), np.where(early, high, now)
        trial = now - value / slope
        trial = np.where((trial >= low) & (trial <= high), trial, (low + high) / 2)
        times[which], slopes[which] = trial, slope
        if not (going := (trial - now) ** 2 > _SQUARED_STEP * np.abs(slope)).all():
            which, low, high, from_below, trial = (x[going] for x in (which, low, high, from_below, trial))
        now = trial
    return times, slopes


class Watch:
    """A body from sites, each during a window of about a day of TT. The arrays are flat and alike."""

    def __init__(
        self, body: Target, source: Ephemeris, first: Any, last: Any, station: Station, delta_t: Any = None
    ) -> None:
        self._body, self._source, self._first, self._last = body, source, first, last
        self._station, self._delta_t = station, delta_t
        self._guide = Guide(body, source, first - _MARGIN, last + _MARGIN)
        lag = clocks.delta_t(first) if delta_t is None else delta_t
        self._meridian = rotation_angle(first, -lag / DAY) + station.longitude
        counts = np.where(np.abs(station.latitude) > _POLAR, _POLAR_LOOKS, np.full(len(first), _LOOKS))
        if isinstance(body, Orbiting):
            counts[:] = max(_POLAR_LOOKS, 8 / self._guide.days)
        self._window = window = np.repeat(np.arange(len(first)), counts + 1)
        self._starts = np.cumsum(counts + 1) - counts - 1
        part = (np.arange(len(window)) - self._starts[window]) / counts[window]
        self._times = (first - _MARGIN)[window] + part * (last - first + 2 * _MARGIN)[window]
        self._looks = self._guided(self._times, window)
        self._joined = window[1:] == window[:-1]

    def _guided(self, jd: Any, window: Any) -> Any:
        latitude, _, from_axis, from_equator = self._at(window)
        meridian = _kernels.meridian_later(self._meridian[window], jd - self._first[window])
        return _kernels.over_the_horizon(
            *[*self._guide.motion(jd), meridian, from_axis, from_equator, latitude]
        )

    def _truly(self, jd: Any, window: Any) -> tuple[Any, Any, Any]:
        """The azimuth, the altitude and the distance, by the chain itself."""
        lag = clocks.delta_t(jd) if self._delta_t is None else self._delta_t[window]
        view, _, ground = standing(self._source, jd, 0.0, -lag / DAY, self._at(window), short=True)
        assert ground
        azimuth, altitude = direction(view.seen(self._body, path := self._body.path(view)), ground.to_horizon)
        return azimuth, altitude, self._body.distance(path)

    def _at(self, window: Any) -> Station:
        """One site for all windows stays a few numbers, which is quicker."""
        station = self._station
        return Station(*(part[window] for part in station)) if np.ndim(station.latitude) else station

    def _settled(self, window: Any, jd: Any, upward: Any, wait: Callable[[Any, Any], Any]) -> Crossings:
        """The guide's times, corrected by `wait(place, which)` on the chain, and cut to the windows."""
        which, found = np.arange(len(jd)), np.empty((2, len(jd)))
        for _ in range(5):
            if not which.size:
                break
            place = self._truly(jd[which], window[which])
            found[:, which] = place[:2]
            step = np.fmin(np.fmax(wait(place, which), -_LONGEST_STEP), _LONGEST_STEP)
            jd[which] += step
            which = which[np.abs(step) > _SETTLED]
        kept = np.flatnonzero((jd >= self._first[window]) & (jd < self._last[window]))
        kept = kept[np.argsort(2 * window[kept] + (jd - self._first[window])[kept], kind="stable")]
        return Crossings(window[kept], jd[kept], upward[kept], *found[:, kept])

    def transits(self) -> Crossings:
        """The upper ones, above the horizon or not."""
        west = self._looks.west
        before = np.flatnonzero(self._joined & (west[:-1] < 0) & (west[1:] >= 0))
        window = self._window[before]

        def measure(jd: Any, which: Any) -> tuple[Any, Any]:
            look = self._guided(jd, window[which])
            return look.west / look.distance, look.westward / look.distance

        columns = self._times, west, self._looks.westward
        jd, _ = _newton(measure, [column[before + k] for column in columns for k in (0, 1)])

        def wait(place: Any, which: Any) -> Any:
            west = horizontal_to_equatorial(place[0], place[1], self._at(window[which]).latitude).hour_angle
            return -west / math.tau

        return self._settled(window, jd, np.ones(len(jd), bool), wait)

    def crossings(self, horizon: Any, radius: float) -> tuple[Crossings, Any]:
        """Of the limb of a sphere of that radius; and of each window, whether it starts above the horizon."""

        def clearance(altitude: Any, distance: Any, window: Any) -> Any:
            level = horizon[window]
            return _kernels.limb_clearance(altitude, level, radius, distance) if radius else altitude - level

        height, climb = clearance(self._looks.altitude, self._looks.distance, self._window), self._looks.climb
        up, times = height >= 0, self._times
        same_side = up[:-1] == up[1:]
        before = np.flatnonzero(self._joined & ~same_side)
        brackets = [column[k] for column in (times, height, climb) for k in (before, before + 1)]
        window, bias = self._window[before], np.zeros(len(before))
        # The body may come to the horizon and leave it again between two looks.
        nearing = (climb > 0) != up
        turning = np.flatnonzero(self._joined & same_side & nearing[:-1] & ~nearing[1:])
        # From the look that is nearer to the turn, the altitude slows down, or hardly speeds up.
        reach = 0.75 * (times[turning + 1] - times[turning])
        in_reach = [np.abs(height[k]) < np.abs(climb[k]) * reach for k in (turning, turning + 1)]
        if (turning := turning[in_reach[0] | in_reach[1]]).size:
            own = self._window[turning]
            turn = zero_between(
                lambda jd: self._guided(jd, own).climb, times[turning], times[turning + 1], _NEAR
            )
            look, off = self._guided(turn, own), np.zeros(len(own))
            peak = clearance(look.altitude, look.distance, own)
            if (close := np.abs(peak) < _DOUBTFUL).any():
                _, altitude, distance = self._truly(turn[close], own[close])
                off[close] = clearance(altitude, distance, own[close]) - peak[close]
            peak = peak + off
            over = (peak >= 0) != up[turning]
            k, turn, peak = turning[over], turn[over], peak[over]
            pairs: tuple[Any, ...] = (
                (times[k], turn),
                (turn, times[k + 1]),
                (height[k], peak),
                (peak, height[k + 1]),
            )
            pairs += ((climb[k], 0 * turn), (0 * turn, climb[k + 1]))
            brackets = [np.concatenate([plain, *pair]) for plain, pair in zip(brackets, pairs, strict=True)]
            window, bias = np.r_[window, own[over], own[over]], np.r_[bias, off[over], off[over]]

        def measure(jd: Any, which: Any) -> tuple[Any, Any]:
            look = self._guided(jd, own := window[which])
            return clearance(look.altitude, look.distance, own) + bias[which], look.climb

        with np.errstate(divide="ignore", invalid="ignore"):
            jd, slope = _newton(measure, brackets)
            found = self._settled(
                window,
                jd.copy(),
                brackets[2] < 0,
                lambda place, which: -clearance(place[1], place[2], window[which]) / slope[which],
            )
        # A crossing in the margin before a window changes what the first look saw.
        early = np.bincount(window[jd < self._first[window]], minlength=len(self._first)) % 2 == 1
        return found, up[self._starts] ^ early

"""Events that are the same for the whole Earth: phases, seasons, and the planets' aspects with the Sun.

Times are Julian days of TT. Longitudes are apparent and geocentric, on the ecliptic of date.
"""

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from .._arrays.batches import in_blocks
from .._arrays.solve import zero_between
from .._reduction import orientation
from ..ephemeris import Ephemeris
from ..generated import sky as _kernels
from ..generated.coordinates import hour_angle as _beyond
from ._bodies import THE_MOON, THE_SUN, Fixed, Member, Target, require_lasting
from ._chain import View, direction

PHASES = ("new moon", "first quarter", "full moon", "last quarter")
_SEASONS = ("March", "June", "September", "December")
_INNER = ("mercury", "venus")
_EXACT = 1e-7
# Half the interval over which a rate is taken, in days.
_NUDGE = 0.01
_Function = Callable[[Any], Any]


class Found(NamedTuple):
    event: str
    tt: float
    detail: str = ""


class _Search(NamedTuple):
    source: Ephemeris
    body: Target
    first: float
    last: float

    def _each(self, measure: Callable[[View, Any], Any], jd: Any, later: float = 0.0) -> Any:
        def block(day: Any) -> list[Any]:
            time = orientation.centuries(day, later)
            return [measure(View.of(self.source, day, later, time), time)]

        return in_blocks(block, [jd])[0]

    def longitude(self, jd: Any, later: float = 0.0) -> Any:
        def measure(view: View, time: Any) -> Any:
            to_ecliptic = orientation.to_ecliptic(time, _kernels.nutation(time).longitude)
            return direction(view.seen(self.body), to_ecliptic).longitude

        return self._each(measure, jd, later)

    def east_of_sun(self, jd: Any) -> Any:
        """From −π to π. The nutation moves both longitudes alike."""

        def measure(view: View, time: Any) -> Any:
            to_ecliptic = orientation.to_ecliptic(time)
            return _beyond(*(direction(view.seen(x), to_ecliptic).longitude for x in (THE_SUN, self.body)))

        return self._each(measure, jd)

    def elongation(self, jd: Any, later: float = 0.0) -> Any:
        return self._each(
            lambda view, _: _kernels.angle_between(*[*view.seen(self.body), *view.seen(THE_SUN)]), jd, later
        )

    def is_before_sun(self, jd: Any) -> Any:
        def measure(view: View, _: Any) -> Any:
            return THE_SUN.distance(THE_SUN.path(view)) - self.body.distance(self.body.path(view))

        return self._each(measure, jd) > 0

    def _grid(self, step: float) -> Any:
        return np.linspace(self.first, self.last, math.ceil((self.last - self.first) / step) + 1)

    def multiples(self, angle: _Function, parts: int, step: float) -> tuple[Any, Any]:
        """When an angle passes a whole number of parts of the circle, and which. A step holds under one."""
        grid, unit = self._grid(step), math.tau / parts
        values = angle(grid)
        k = np.flatnonzero(np.diff(values // unit % parts))
        number = np.rint((values[k] + _beyond(values[k], values[k + 1]) / 2) / unit).astype(int) % parts
        jd = zero_between(lambda jd: _beyond(number * unit, angle(jd)), grid[k], grid[k + 1], _EXACT)
        return jd[~np.isnan(jd)], number[~np.isnan(jd)]

    def turns(self, angle: Callable[[Any, float], Any], step: float) -> tuple[Any, Any]:
        """When an angle stands still, and whether it is then greatest."""

        def rate(jd: Any) -> Any:
            return _beyond(angle(jd, -_NUDGE), angle(jd, _NUDGE))

        grid = self._grid(step)
        growing = rate(grid) > 0
        k = np.flatnonzero(growing[:-1] != growing[1:])
        return zero_between(rate, grid[k], grid[k + 1], _EXACT), growing[k]


def _step(body: Target) -> float:
    """Days in which no aspect of a kind comes twice: Mercury runs backward for 19 at the least."""
    if isinstance(body, Member) and (body.code % 100 == 99 or body.code < 10):
        return 8.0 if body.name == "mercury" else 16.0
    return 16.0 if isinstance(body, Fixed) else 0.25


def aspects(body: Target, source: Ephemeris, first: float, last: float, wanted: set[str]) -> Iterator[Found]:
    """The events of a body, of those kinds at least that are wanted."""
    require_lasting(body, source, first, last)
    search = _Search(source, body, first, last)
    if body == THE_SUN:
        if wanted & {"equinox", "solstice"}:
            for jd, number in zip(*search.multiples(search.longitude, 4, 45.0), strict=True):
                yield Found(("equinox", "solstice")[number % 2], jd, _SEASONS[number])
    elif body == THE_MOON:
        if wanted & set(PHASES):
            times, numbers = search.multiples(search.east_of_sun, 4, 5.0)
            yield from map(Found, (PHASES[k] for k in numbers.tolist()), times.tolist())
    else:
        yield from _with_the_sun(search, _step(body), wanted)


def _with_the_sun(search: _Search, step: float, wanted: set[str]) -> Iterator[Found]:
    is_inner = search.body.name in _INNER
    if wanted & {"conjunction", "opposition"}:
        times, numbers = search.multiples(search.east_of_sun, 2, step)
        for jd, opposite, before in zip(times, numbers, search.is_before_sun(times), strict=True):
            side = "inferior" if before else "superior" * is_inner
            yield Found("opposition", jd) if opposite else Found("conjunction", jd, side)
    if "station" in wanted and not isinstance(search.body, Fixed):
        for jd, greatest in zip(*search.turns(search.longitude, step), strict=True):
            yield Found("station", jd, f"turns {'retrograde' if greatest else 'direct'}")
    if "greatest elongation" in wanted and is_inner:
        times, greatest = search.turns(search.elongation, step)
        times = times[greatest]
        for jd, angle, east in zip(times, search.elongation(times), search.east_of_sun(times), strict=True):
            yield Found(
                "greatest elongation", jd, f"{math.degrees(angle):.1f}° {'east' if east > 0 else 'west'}"
            )

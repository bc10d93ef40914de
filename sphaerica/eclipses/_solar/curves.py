"""The lines of a solar eclipse's map. The horizon is the geometric one, as in the canon."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..._arrays.solve import least_near, settle, zero_between
from ...generated import eclipses as kernels
from ...generated.sky import circle_point
from .._shadows.elements import HOURS, Cubics, Timed
from . import ground as _ground
from .ground import NORTH, SOUTH, Point

EXACT = 1e-10
_WIDEST_STEP = math.radians(0.5)
# From a part of the way along a curve, 0 to 1, to the hours and the points there.
_Course = Callable[[Any], tuple[Any, Point]]


class Curve(NamedTuple):
    """A line on the Earth, with the time (Julian day of UT1) at each of its points.

    The name is "central line", "northern limit" or "southern limit" (of the central phase), "northern
    penumbral limit" or "southern penumbral limit", "equal magnitude", "contact on the horizon", "maximum on
    the horizon", or "path" (a closed ring). At one instant it is "penumbra", "umbra", "equal phase" or
    "simultaneous maximum"; and for one solar time, "maximum at an hour angle". Only the curves of equal
    magnitude and phase have a `magnitude`. Latitudes and longitudes are in radians.
    """

    name: str
    latitude: Any
    longitude: Any
    time: Any
    magnitude: float | None = None


def drawn(
    elements: Timed, name: str, course: _Course, magnitude: float | None = None, least: int = 129
) -> Curve:
    """Points are added until straight lines in latitude and longitude will do, even beside a pole."""
    parts = np.linspace(0, 1, least)
    for attempt in range(10, -1, -1):
        hours, point = course(parts)
        latitude, longitude = point.place(elements.delta_t)
        wide = np.hypot(np.diff(latitude), np.diff(np.unwrap(longitude))) > _WIDEST_STEP
        if not attempt or not wide.any():
            break
        parts = np.union1d(parts, (parts[:-1][wide] + parts[1:][wide]) / 2)
    return Curve(name, latitude, longitude, elements._universal(hours + 0 * parts), magnitude)


def _half_circle(parts: Any) -> tuple[Any, Any]:
    """From (−1, 0) over (0, 1) to (1, 0)."""
    up, back = circle_point(parts * math.pi)
    return -back, up


def limit_course(cubics: Cubics, magnitude: float | None, side: int) -> _Course | None:
    """In the plane of time and elevation a limit is half an oval, so each ray from its centre meets it once.

    Stepping in time alone would fail near the horizon, where the curve turns back on itself.
    """

    def point(hours: Any, elevation: Any) -> Point:
        return _ground.on_limit(cubics.at(hours), elevation, magnitude, side)

    centre = least_near(lambda hours: point(hours, 0.0).reach ** 2, cubics.greatest()[0], 0.5, 0.01)
    if not point(centre, 0.0).reach < 1:
        return None

    def course(parts: Any) -> tuple[Any, Point]:
        later, up = _half_circle(parts)
        out = zero_between(lambda r: point(centre + 3 * r * later, r * up).reach - 1, 0 * parts, 1.1, EXACT)
        return centre + 3 * out * later, point(centre + 3 * out * later, out * up)

    return course


def between(begins: Any, ends: Any, parts: Any) -> Any:
    """Closer together at the ends, where a curve runs fastest."""
    return begins + (ends - begins) * (1 + _half_circle(parts)[0]) / 2


def central_line(elements: Timed) -> Iterator[Curve]:
    (begins,), (ends,) = _ground.central_hours(elements._cubics)

    def course(parts: Any) -> tuple[Any, Point]:
        hours = between(begins, ends, parts)
        return hours, _ground.on_axis(elements._cubics.at(hours))

    if ends - begins > 1e-6:
        yield drawn(elements, "central line", course)


def global_contacts(cubics: Cubics, cone: int) -> Any:
    """Hours when the penumbra (0) or umbra (1) first touches the Earth, is wholly on it, and the reverse."""

    def gap(hours: Any) -> Any:
        rim = _ground.nearest_on_horizon(now := cubics.at(hours))
        outside = np.where(Point.at(now, now.x.value, now.y.value, 0.0).reach > 1, 1, -1)
        return outside * rim.distance + np.array([-1, 1, 1, -1]) * np.abs(rim.radii[cone])

    return zero_between(gap, cubics.greatest()[0], np.array([-HOURS, -HOURS, HOURS, HOURS]), EXACT)


def contacts_on_horizon(elements: Timed) -> Iterator[Curve]:
    """Loops on which the eclipse begins or ends at sunrise or sunset: two, or one figure of eight."""
    cubics = elements._cubics
    touches = global_contacts(cubics, 0)

    def loop(begins: float, ends: float) -> _Course:
        def course(parts: Any) -> tuple[Any, Point]:
            hours = between(begins, ends, 1 - np.abs(2 * parts - 1))
            now = cubics.at(hours)
            nearest = _ground.nearest_bearing(now, now.x.value, now.y.value)

            def gap(bearing: Any) -> Any:
                point = _ground.on_horizon(now, bearing)
                return point.distance - point.radii[0]

            bearing = zero_between(gap, nearest, nearest + np.where(parts < 0.5, 1.0, -1.0), EXACT)
            return hours, _ground.on_horizon(now, np.where(np.isnan(bearing), nearest, bearing))

        return course

    for begins, ends in touches[~np.isnan(touches)].reshape(-1, 2):
        yield drawn(elements, "contact on the horizon", loop(begins, ends))


def _maximum_on_horizon(cubics: Cubics, bearings: Any) -> tuple[Any, Point]:
    def wait(hours: Any, which: Any) -> Any:
        point = _ground.on_horizon(now := cubics.at(hours), bearings[which])
        east, north, rise = now.motion(point.xi, point.eta, point.zeta)
        u, v = now.x.value - point.xi, now.y.value - point.eta
        return kernels.wait_for_maximum(u, v, east, north, now.recession(sum(point.radii), rise))

    hours = settle(wait, np.zeros(len(bearings)), HOURS, 1e-9)
    return hours, _ground.on_horizon(cubics.at(hours), bearings)


def arcs(gap: Callable[[Any], Any], start: float) -> list[tuple[float, float]]:
    """The stretches of a circle on which a function is negative. `start` is inside one, if there is any."""
    angles = start + np.linspace(0, math.tau, 721)
    inside = gap(angles) < 0
    changes = np.flatnonzero(inside[:-1] != inside[1:])
    if not changes.size:
        return [(start, start + math.tau)] if inside[0] else []
    ends = zero_between(gap, angles[changes], angles[changes + 1], EXACT)
    ends = np.append(ends[1:], ends[0] + math.tau) if inside[0] else ends
    return [(first, last) for first, last in ends.reshape(-1, 2)]


def _along_horizon(elements: Timed, first: float, last: float) -> Curve:
    def course(parts: Any) -> tuple[Any, Point]:
        return _maximum_on_horizon(elements._cubics, first + parts * (last - first))

    return drawn(elements, "maximum on the horizon", course, least=9)


def _maxima_on_horizon(elements: Timed) -> Iterator[Curve]:
    def gap(bearings: Any) -> Any:
        _, point = _maximum_on_horizon(elements._cubics, bearings)
        return point.distance - point.radii[0]

    now = elements._cubics.at(elements._cubics.greatest()[0])
    for first, last in arcs(gap, _ground.nearest_bearing(now, now.x.value, now.y.value)):
        yield _along_horizon(elements, first, last)


def path_ring(elements: Timed) -> Curve | None:
    """The edge of the central phase's path, anticlockwise: its limits, joined along the horizon."""
    south, north = (limit_course(elements._cubics, None, side) for side in (SOUTH, NORTH))
    courses = [south] if south else []
    courses += [lambda parts: north(1 - parts)] if north else []
    tips = [course(np.array([0.0, 1.0]))[1] for course in courses]
    bearings = [_ground.nearest_bearing(tip.now, tip.xi, tip.eta) for tip in tips]
    pieces = []
    for k, course in enumerate(courses):
        first, last = np.unwrap([bearings[k][1], bearings[(k + 1) % len(courses)][0]])
        pieces += [
            drawn(elements, "", course)[1:4],
            [v[1:-1] for v in _along_horizon(elements, first, last)[1:4]],
        ]
    if not pieces:
        return None
    latitude, longitude, time = (
        np.concatenate([*parts, parts[0][:1]]) for parts in zip(*pieces, strict=True)
    )
    return Curve("path", latitude, longitude, time)


def map_curves(elements: Timed, magnitudes: Sequence[float]) -> list[Curve]:
    if not all(0 < magnitude <= 0.9 for magnitude in magnitudes):
        raise ValueError(
            f"a curve of equal magnitude needs one above 0 and up to 0.9, not {list(magnitudes)}"
        )
    curves = list(central_line(elements))
    for side, word in ((NORTH, "northern"), (SOUTH, "southern")):
        wanted = [(f"{word} limit", None), (f"{word} penumbral limit", 0.0)]
        for name, magnitude in (*wanted, *(("equal magnitude", magnitude) for magnitude in magnitudes)):
            if course := limit_course(elements._cubics, magnitude, side):
                curves.append(drawn(elements, name, course, magnitude or None))
    return [*curves, *contacts_on_horizon(elements), *_maxima_on_horizon(elements)]

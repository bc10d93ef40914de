"""Curves of one instant, or of one local time: outlines, equal phases and simultaneous maxima (Ernst §18)."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from ..._arrays.solve import settle, zero_between
from ...generated import eclipses as kernels
from .._shadows.elements import HOURS, Instant, Timed
from .._shadows.observer import Observer
from .curves import EXACT, Curve, arcs, between, drawn
from .ground import Point
from .local import sight

# From a place along a curve and an elevation to a point of the shadow frame.
_Above = Callable[[Any, Any], Point]


def _stretches(gap: Callable[[Any], Any], low: float, high: float) -> list[tuple[float, float]]:
    """The parts of an interval on which a function is negative."""
    grid = np.linspace(low, high, 1441)
    inside = gap(grid) < 0
    changes = np.flatnonzero(inside[:-1] != inside[1:])
    ends = zero_between(gap, grid[changes], grid[changes + 1], EXACT)
    return [
        (first, last)
        for first, last in np.r_[[low][: int(inside[0])], ends, [high][: int(inside[-1])]].reshape(-1, 2)
    ]


def _grounded(
    elements: Timed,
    hours: float,
    above: _Above,
    ranges: Sequence[tuple[float, float]],
    name: str,
    magnitude: float | None,
) -> Iterator[Curve]:
    for first, last in ranges:

        def course(parts: Any, first: float = first, last: float = last) -> tuple[Any, Point]:
            along = between(first, last, parts)
            elevation = zero_between(lambda w: above(along, w).reach - 1, 0 * parts, 1.1, EXACT)
            return hours, above(along, np.nan_to_num(elevation))

        yield drawn(elements, name, course, magnitude)


def _circle(now: Instant, magnitude: float | None) -> _Above:
    """The places that see one magnitude, or with None the edge of the umbra."""

    def above(angles: Any, elevation: Any) -> Point:
        point = Point.at(now, now.x.value, now.y.value, elevation)
        for _ in range(3):
            radius = (
                point.radii[1]
                if magnitude is None
                else kernels.distance_at_magnitude(magnitude, *point.radii)
            )
            xi, eta = kernels.outline_point(now.x.value, now.y.value, np.abs(radius), angles)
            point = Point.at(now, xi, eta, elevation)
        return point

    return above


def outlines(elements: Timed, jd_ut: float, magnitudes: Sequence[float]) -> list[Curve]:
    if not all(0 < magnitude <= 0.9 for magnitude in magnitudes):
        raise ValueError(
            f"a curve of equal phase needs a magnitude above 0 and up to 0.9, not {list(magnitudes)}"
        )
    if not abs(hours := elements._hours(jd_ut)) < HOURS:
        return []
    now, curves = elements._cubics.at(hours), []
    toward_centre = float(kernels.contact_angle(now.x.value, now.y.value, 1.0))
    for name, magnitude in (("penumbra", 0.0), ("umbra", None), *(("equal phase", x) for x in magnitudes)):
        above = _circle(now, magnitude)
        ranges = arcs(lambda angles, above=above: above(angles, 0.0).reach - 1, toward_centre)  # type: ignore[misc]
        curves += list(_grounded(elements, hours, above, ranges, name, magnitude or None))
    return curves


def simultaneous_maxima(elements: Timed, jd_ut: float) -> list[Curve]:
    if not abs(hours := elements._hours(jd_ut)) < HOURS:
        return []
    now = elements._cubics.at(hours)
    x, y = now.x.value, now.y.value

    def above(across: Any, elevation: Any) -> Point:
        """The place, a part of the penumbra's radius north of the axis, where its magnitude stands still."""
        point = Point.at(now, x, y, elevation)
        for _ in range(4):
            east, north, _ = now.motion(x, y, point.zeta)
            radius, rise = across * point.radii[0], now.motion(point.xi, point.eta, point.zeta).rise
            xi, eta = kernels.limit_point(
                x, y, east, north, radius, radius * now.recession(sum(point.radii), rise)
            )
            point = Point.at(now, xi, eta, elevation)
        return point

    ranges = _stretches(lambda across: above(across, 0.0).reach - 1, -1.0, 1.0)
    return list(_grounded(elements, hours, above, ranges, "simultaneous maximum", None))


def maxima_at_hour_angle(elements: Timed, hour_angle: float) -> list[Curve]:
    cubics = elements._cubics

    def site(latitude: Any, hours: Any) -> Observer:
        return Observer.at(latitude, hour_angle - cubics.element("mu", hours).value, 0.0, 0.0)

    def at_maximum(latitude: Any) -> tuple[Any, Point]:
        def wait(hours: Any, which: Any) -> Any:
            return sight(cubics, site(latitude[which], hours), hours).wait_for_maximum

        now = cubics.at(hours := settle(wait, 0 * latitude, HOURS, 1e-9))
        observer = site(latitude, hours)
        frame = kernels.observer_in_frame(observer.from_axis, observer.from_equator, hour_angle, now.d.value)
        return hours, Point(now, frame.x, frame.y, frame.z, 1.0)

    def gap(latitude: Any) -> Any:
        _, point = at_maximum(latitude)
        return np.maximum(point.distance - point.radii[0], -point.sun().altitude)

    # At a pole there is no hour angle.
    edge = math.pi / 2 - 1e-6
    return [
        drawn(elements, "maximum at an hour angle", lambda parts, a=a, b=b: at_maximum(a + (b - a) * parts))  # type: ignore[misc]
        for a, b in _stretches(gap, -edge, edge)
    ]

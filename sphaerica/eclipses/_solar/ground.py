"""Points of the shadow on the Earth's surface, for one eclipse or for many at once."""

from typing import Any, NamedTuple

import numpy as np

from ..._arrays.solve import settle, zero_between
from ...generated import coordinates
from ...generated import eclipses as kernels
from ...generated.sky import plane_distance
from .._shadows.constants import EARTH_KM, FLATTENING
from .._shadows.elements import HOURS, Cubics, Instant
from .._shadows.observer import Observer
from .local import contact_hours

NORTH, SOUTH = 1, -1


def longitude_of(now: Instant, hour_angle: Any, delta_t: Any) -> Any:
    """Where the axis has this hour angle."""
    return coordinates.hour_angle(now.mu.value - kernels.ephemeris_meridian(delta_t), hour_angle)


class Point(NamedTuple):
    """A point of the shadow frame. It is on the ground where `reach` is 1."""

    now: Instant
    xi: Any
    eta: Any
    zeta: Any
    reach: Any

    @staticmethod
    def at(now: Instant, xi: Any, eta: Any, elevation: Any) -> "Point":
        return Point(now, xi, eta, *kernels.point_under(xi, eta, elevation, now.d.value, FLATTENING))

    @property
    def distance(self) -> Any:
        return plane_distance(self.now.x.value, self.now.y.value, self.xi, self.eta)

    @property
    def radii(self) -> tuple[Any, Any]:
        return self.now.radii(self.zeta)

    def under(self) -> Any:
        return kernels.place_under(self.xi, self.eta, self.zeta, self.now.d.value, FLATTENING)

    def place(self, delta_t: Any) -> tuple[Any, Any]:
        """Latitude and longitude."""
        latitude, hour_angle = self.under()
        return latitude, longitude_of(self.now, hour_angle, delta_t)

    def sun(self) -> Any:
        latitude, hour_angle = self.under()
        return coordinates.equatorial_to_horizontal(hour_angle, self.now.d.value, latitude)


def on_axis(now: Instant) -> Point:
    """Where the axis meets the ground. Where it misses, the point beside the horizon."""
    elevation = kernels.elevation_under(now.x.value, now.y.value, now.d.value, FLATTENING)
    return Point.at(now, now.x.value, now.y.value, np.nan_to_num(elevation))


def on_horizon(now: Instant, bearing: Any) -> Point:
    xi, eta = kernels.horizon_point(bearing, now.d.value, FLATTENING)
    return Point.at(now, xi, eta, 0.0)


def nearest_bearing(now: Instant, x: Any, y: Any) -> Any:
    """That of the point of the horizon nearest to (x, y). Each step gains two digits."""
    bearing: Any = 0.0
    for _ in range(6):
        bearing = kernels.nearer_bearing(x, y, bearing, now.d.value, FLATTENING)
    return bearing


def nearest_on_horizon(now: Instant) -> Point:
    return on_horizon(now, nearest_bearing(now, now.x.value, now.y.value))


def on_limit(now: Instant, elevation: Any, magnitude: float | None, side: int) -> Point:
    """Where the eclipse just reaches a magnitude, or with None the central phase, on one side."""
    cones = zip((*now.l1, now.tan_f1), (*now.l2, now.tan_f2), strict=True)
    radius, growth, slope = (
        umbra if magnitude is None else kernels.distance_at_magnitude(magnitude, penumbra, umbra)
        for penumbra, umbra in cones
    )
    x, y = now.x.value, now.y.value
    point = Point.at(now, x, y, elevation)
    for _ in range(3):
        east, north, _ = now.motion(x, y, point.zeta)
        here = kernels.cone_radius(radius, slope, point.zeta)
        rate = kernels.cone_radius(growth, slope, now.motion(point.xi, point.eta, point.zeta).rise)
        sign = np.copysign(1.0, here) * side
        xi, eta = kernels.limit_point(x, y, east, north, sign * here, sign * rate)
        point = Point.at(now, xi, eta, elevation)
    return point


def limit_on_ground(cubics: Cubics, hours: Any, magnitude: float | None, side: int) -> Point:
    """Points of a limit, NaN where it is off the Earth. The first and last times are those of its ends."""
    now = cubics.at(hours)
    elevation = zero_between(lambda w: on_limit(now, w, magnitude, side).reach - 1, 0 * hours, 1.1, 1e-12)
    elevation[[0, -1]] = 0.0
    return on_limit(now, elevation, magnitude, side)


def central_hours(cubics: Cubics) -> list[Any]:
    """When the axis comes onto the Earth and leaves it. Where it misses, both are when it is nearest."""

    def follow(side: int) -> Any:
        def wait(hours: Any, which: Any) -> Any:
            now = cubics.take(which).at(hours)
            y, north = (kernels.on_round_outline(value, now.d.value, FLATTENING) for value in now.y)
            return kernels.edge_crossings(now.x.value, y, now.x.rate, north, 1.0)[side]

        return settle(wait, np.zeros(np.size(cubics.slopes[0])), HOURS, 1e-9)

    return [follow(0), follow(1)]


def width_km(point: Point) -> Any:
    """Of the umbra's path, at a point of the central line."""
    latitude, hour_angle = point.under()
    level = kernels.site_on_spheroid(latitude, 0.0, 0.0)
    normal = kernels.observer_in_frame(level.from_axis, level.from_equator, hour_angle, point.now.d.value)
    east, north, _ = point.now.motion(point.xi, point.eta, point.zeta)
    return EARTH_KM * kernels.path_width(np.abs(point.radii[1]), east, north, normal.x, normal.y, normal.z)


def duration_s(cubics: Cubics, point: Point, hours: Any) -> Any:
    """Of the central phase, at points of the central line."""
    latitude, longitude = point.place(0.0)
    begins, ends = contact_hours(cubics, Observer.at(latitude, longitude, 0.0, 0.0), hours, "umbra")
    return (ends - begins) * 3600

"""The type of solar eclipses and their circumstances at greatest eclipse, from their elements."""

from typing import Any, NamedTuple

import numpy as np

from ...generated import coordinates
from ...generated import eclipses as kernels
from .._shadows.elements import Cubics
from . import ground as _ground
from .ground import NORTH, SOUTH, Point

# Parts of the central line's duration, closer together near its ends, where the ground curves away fastest.
_ALONG = (1 + np.polynomial.chebyshev.chebpts2(129))[:, None] / 2


class Greatest(NamedTuple):
    """Arrays with one entry for each eclipse. Where the magnitude is not positive, there is none."""

    code: Any
    hours: Any
    gamma: Any
    magnitude: Any
    latitude: Any
    longitude: Any
    sun_altitude: Any
    sun_azimuth: Any
    width_km: Any
    duration_s: Any


def touches_earth(cubics: Cubics) -> Any:
    rim = _ground.nearest_on_horizon(now := cubics.at(cubics.greatest()))
    return (_ground.on_axis(now).reach < 1.001) | (rim.distance < rim.radii[0])


def _central_codes(cubics: Cubics, begins: Any, ends: Any) -> Any:
    """The umbra's vertex may pass through the ground on the way: that is a hybrid."""
    total = _ground.on_axis(cubics.at(begins + _ALONG * (ends - begins))).radii[1] < 0
    cases = [total.all(0), ~total.any(0), total[0] & ~total[-1], total[-1] & ~total[0]]
    return np.select(cases, ["T", "A", "H2", "H3"], "H")


def at_greatest(cubics: Cubics, delta_t: Any) -> Greatest:
    hours = cubics.greatest()
    now = cubics.at(hours)
    gamma = kernels.closest_approach(now.x.value, now.y.value, now.x.rate, now.y.rate).miss
    begins, ends = _ground.central_hours(cubics)
    axis, rim = _ground.on_axis(now), _ground.nearest_on_horizon(now)
    central = ends - begins > 1e-6
    on_ground = axis.reach < 1 + 1e-12
    point = Point(now, *np.where(on_ground, axis[1:], rim[1:]))
    penumbra, umbra = point.radii
    covered, ratio = kernels.eclipse_depth(point.distance, penumbra, umbra)

    middle = cubics.at((begins + ends) / 2)
    no_north, no_south = (_ground.on_limit(middle, 0.0, None, side).reach > 1 for side in (NORTH, SOUTH))
    lost_limit = np.select([no_north, no_south], ["n", "s"], "")
    grazing = np.char.add(np.where(umbra < 0, "T", "A"), np.where(gamma > 0, "+", "-"))
    code = np.select(
        [central, point.distance < np.abs(umbra)],
        [np.char.add(_central_codes(cubics, begins, ends), lost_limit), grazing],
        "P",
    )
    # For an axis that misses, the canon gives the point of a sphere's rim that is in line with it.
    beside = kernels.place_under(now.x.value, now.y.value, 0.0, now.d.value, 0.0)
    latitude, hour_angle = np.where(on_ground, axis.under(), beside)
    azimuth, altitude = coordinates.equatorial_to_horizontal(hour_angle, now.d.value, latitude)
    return Greatest(
        code,
        hours,
        gamma,
        np.where(central, ratio, covered),
        latitude,
        _ground.longitude_of(now, hour_angle, delta_t),
        np.where(on_ground, altitude, 0.0),
        azimuth,
        np.where(central & (lost_limit == ""), _ground.width_km(point), np.nan),
        np.where(central, _ground.duration_s(cubics, point, hours), np.nan),
    )

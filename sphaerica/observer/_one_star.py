"""What one star tells of the observer and of itself, when its place is not known (Gauss §12 and §18)."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Latitudes, whole
from ..generated import coordinates as _frames
from ..generated import observer as _kernels
from ..generated.precession import vector_towards
from ._sights import (
    DegenerateGeometry,
    Solution,
    Values,
    altitude_equations,
    difference,
    each,
    in_one_turn,
    measurements,
    solutions,
)


def _three(count: int) -> list[int]:
    return [0, count // 2, count - 1]


@whole(sizes=False)
def pole_from_one_star(altitude: Latitudes, reading: ArrayLike) -> list[Solution]:
    """The latitude, the meridian and a star's declination, from three or more of its places, with no clock.

    Each place is a true altitude and a reading of a horizontal circle, in radians. The readings grow as the
    azimuth does, from any zero; the solution's `azimuth` is that of the zero. The places are in order of
    time, within one day, which tells the north pole from the south. The method is Gauss's (lectures, §12).
    """
    given = measurements(3, altitude=altitude, reading=reading)
    altitudes, readings = each(given, "altitude", "reading")
    degeneracy = "the three places must be apart, and the observer off the pole"
    points = np.transpose(vector_towards(readings, altitudes, 1.0))[_three(len(readings))]
    if min(np.abs(points - np.roll(points, 1, axis=0)).max(1)) < 1e-9:
        raise DegenerateGeometry(degeneracy)
    north, latitude = _kernels.pole_of_three(*points.flat)
    declination = _frames.horizontal_to_equatorial(readings[0] - north, altitudes[0], latitude).declination

    def equations(values: Values) -> tuple[Any, Values]:
        place = values["reading"] + values["azimuth"], values["altitude"], values["latitude"]
        by_azimuth, by_altitude, by_latitude = _frames.horizontal_to_equatorial_jacobian(*place)[3:]
        rates = {
            "reading": by_azimuth,
            "azimuth": by_azimuth,
            "altitude": by_altitude,
            "latitude": by_latitude,
        }
        misfit = _frames.horizontal_to_equatorial(*place).declination - values["declination"]
        return misfit, {**rates, "declination": -1.0}

    start = {"latitude": latitude, "azimuth": -north, "declination": declination}
    found = solutions(equations, given, [start], degeneracy, "these places do not lie on one circle")
    return [replace(one, azimuth=float(in_one_turn(one.azimuth))) for one in found]


@whole(sizes=False)
def altitudes_of_one_star(altitude: Latitudes, clock: ArrayLike) -> list[Solution]:
    """The latitude and a star's declination together, from three or more of its true altitudes within a day.

    The clock is sidereal, and may have any error. The solution's `hour_angle` is that at the first altitude.
    Altitudes cannot tell the latitude from the declination, nor north from south, so there are four
    solutions, the most northern first. All angles are in radians. The method is Gauss's (lectures, §18).
    """
    given = measurements(3, altitude=altitude, clock=clock)
    altitudes, clocks = each(given, "altitude", "clock")
    degeneracy = "the times must differ, the altitudes change, and the star pass neither zenith nor nadir"
    first, second, third = _three(len(clocks))
    later = in_one_turn(clocks[[second, third]] - clocks[first])
    circle = _kernels.daily_circle(*[*altitudes[[first, second, third]], *later])
    if not circle.cosines > 1e-9:
        raise DegenerateGeometry(degeneracy)
    total, apart = _kernels.latitude_and_declination(circle.sines, circle.cosines)
    larger, smaller = (total + apart) / 2, (total - apart) / 2

    def equations(values: Values) -> tuple[Any, Values]:
        since = values["clock"] - clocks[0]
        own = {name: values[name] for name in ("altitude", "latitude", "declination")}
        misfit, rates = altitude_equations({**own, "hour_angle": values["hour_angle"] + since})
        return misfit, {**rates, "clock": rates["hour_angle"]}

    starts = [
        {"latitude": sign * latitude, "declination": sign * declination, "hour_angle": circle.hour_angle}
        for sign in (1, -1)
        for latitude, declination in ((larger, smaller), (smaller, larger))
    ]
    found = solutions(equations, given, starts, degeneracy, "no star has these altitudes at these times")
    for one in found:
        # The hour angle is that at the first reading, and moves with it.
        one.sensitivity["hour_angle"]["clock"][0] += 1
    found = [replace(one, hour_angle=float(difference(one.hour_angle, 0.0))) for one in found]
    return sorted(found, key=lambda one: -(one.latitude or 0.0))

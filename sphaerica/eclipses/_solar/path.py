"""The path of the central phase as a table, in the form of NASA's."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._arrays.solve import zero_between
from ...generated import eclipses as kernels
from .._shadows.elements import BesselianElements, Cubics
from . import ground as _ground
from .curves import limit_course
from .ground import NORTH, SOUTH


@dataclass(frozen=True)
class EclipsePath:
    """Columns of equal length, NaN where a line is off the Earth. Times are Julian days of UT1.

    The first and last rows hold the ends of each line, at sunrise and sunset, and the time of the central
    line's. The Sun's place, the ratio of the diameters, the width and the duration are those on the central
    line.
    """

    time: Any
    north_latitude: Any
    north_longitude: Any
    south_latitude: Any
    south_longitude: Any
    central_latitude: Any
    central_longitude: Any
    diameter_ratio: Any
    sun_altitude: Any
    sun_azimuth: Any
    width_km: Any
    duration_s: Any


def _limit_ends(cubics: Cubics, side: int) -> Any:
    course = limit_course(cubics, None, side)
    return course(np.array([0.0, 1.0]))[0] if course else np.full(2, np.nan)


def _limit(elements: BesselianElements, hours: Any, ends: Any, side: int) -> tuple[Any, Any]:
    now = elements._cubics.at(np.concatenate([ends[:1], hours[1:-1], ends[1:]]))
    elevation = zero_between(lambda w: _ground.on_limit(now, w, None, side).reach - 1, 0 * hours, 1.1, 1e-12)
    elevation[[0, -1]] = 0.0
    return _ground.on_limit(now, elevation, None, side).place(elements.delta_t)


def path_table(elements: BesselianElements, step_s: float) -> EclipsePath | None:
    if not 0.1 <= step_s < np.inf:
        raise ValueError(f"the step is a number of seconds, 0.1 or more, not {step_s}")
    cubics = elements._cubics
    north, south = _limit_ends(cubics, NORTH), _limit_ends(cubics, SOUTH)
    (begins,), (ends,) = _ground.central_hours(cubics)
    central = ends - begins > 1e-6
    if not central:
        begins, ends = south if np.isnan(north[0]) else north
        if np.isnan(begins):
            return None
    midnight = elements._hours(np.floor(elements._universal(begins) - 0.5) + 0.5)
    step = step_s / 3600
    steps = np.arange(np.floor((begins - midnight) / step) + 1, np.ceil((ends - midnight) / step))
    hours = np.concatenate([[begins], midnight + steps * step, [ends]])

    axis = _ground.on_axis(cubics.at(hours))
    azimuth, altitude = axis.sun()
    altitude[[0, -1]] = 0.0
    on_line = (
        *axis.place(elements.delta_t),
        kernels.eclipse_depth(0.0, *axis.radii).ratio,
        altitude,
        azimuth,
        _ground.width_km(axis) + 0 * (north[0] + south[0]),
        _ground.duration_s(cubics, axis, hours),
    )
    return EclipsePath(
        elements._universal(hours),
        *_limit(elements, hours, north, NORTH),
        *_limit(elements, hours, south, SOUTH),
        *(np.where(central, column, np.nan) for column in on_line),
    )

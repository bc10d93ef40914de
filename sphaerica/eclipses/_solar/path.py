"""The path of the central phase as a table, in the form of NASA's."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._arrays.checks import Array
from ...generated import eclipses as kernels
from .._shadows.elements import BesselianElements, Cubics, Timed
from . import ground as _ground
from .curves import limit_course
from .ground import NORTH, SOUTH


@dataclass(frozen=True)
class EclipsePath:
    """Columns of equal length, NaN where a line is off the Earth. Times are Julian days of UT1.

    There is a row for each step at which any of the three lines is on the Earth. Before and after those come
    two rows with the ends of each line, at sunrise and sunset, and the time of the central line's. The Sun's
    place, the ratio of the diameters, the width and the duration are those on the central line.
    """

    time: Array
    north_latitude: Array
    north_longitude: Array
    south_latitude: Array
    south_longitude: Array
    central_latitude: Array
    central_longitude: Array
    diameter_ratio: Array
    sun_altitude: Array
    sun_azimuth: Array
    width_km: Array
    duration_s: Array


def _limit_ends(cubics: Cubics, side: int) -> Any:
    course = limit_course(cubics, None, side)
    return course(np.array([0.0, 1.0]))[0] if course else np.full(2, np.nan)


def _limit(elements: BesselianElements, hours: Any, ends: Any, side: int) -> tuple[Any, Any]:
    own = np.concatenate([ends[:1], hours[1:-1], ends[1:]])
    return _ground.limit_on_ground(elements._cubics, own, None, side).place(elements.delta_t)


def whole_steps(elements: Timed, begins: float, ends: float, step_s: float) -> Any:
    """The hours between two others that are whole steps from a midnight of UT1."""
    if not 0.1 <= step_s < np.inf:
        raise ValueError(f"the step is a number of seconds, 0.1 or more, not {step_s}")
    midnight, step = elements._hours(np.floor(elements._universal(begins) - 0.5) + 0.5), step_s / 3600
    return midnight + step * np.arange(
        np.floor((begins - midnight) / step) + 1, np.ceil((ends - midnight) / step)
    )


def path_table(elements: BesselianElements, step_s: float) -> EclipsePath | None:
    cubics = elements._cubics
    north, south = _limit_ends(cubics, NORTH), _limit_ends(cubics, SOUTH)
    (begins,), (ends,) = _ground.central_hours(cubics)
    central = ends - begins > 1e-6
    if not central:
        begins, ends = south if np.isnan(north[0]) else north
        if np.isnan(begins):
            return None
    # A limit may be on the Earth long before the central line is, and long after.
    every_end = [begins, ends, *north, *south]
    hours = np.concatenate(
        [[begins], whole_steps(elements, np.nanmin(every_end), np.nanmax(every_end), step_s), [ends]]
    )
    on_earth = central & (hours >= begins) & (hours <= ends)

    axis = _ground.on_axis(cubics.at(on_line_hours := np.clip(hours, begins, ends)))
    azimuth, altitude = axis.sun()
    altitude[[0, -1]] = 0.0
    on_line = (
        *axis.place(elements.delta_t),
        kernels.eclipse_depth(0.0, *axis.radii).ratio,
        altitude,
        azimuth,
        _ground.width_km(axis) + 0 * (north[0] + south[0]),
        _ground.duration_s(cubics, axis, on_line_hours),
    )
    return EclipsePath(
        elements._universal(hours),
        *_limit(elements, hours, north, NORTH),
        *_limit(elements, hours, south, SOUTH),
        *(np.where(on_earth, column, np.nan) for column in on_line),
    )

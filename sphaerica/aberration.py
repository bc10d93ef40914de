"""Aberration and light time. Velocities are in au a day, with their components on the last axis.

Each kind of aberration is a velocity: `annual_velocity`, `diurnal_velocity`, `secular_velocity` or their sum.
"""

from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Latitudes, pointwise
from ._arrays.checks import Array, Values
from ._arrays.vectors import components, stacked
from ._reduction.displacement import displaced, turned
from .angles import ARCSECOND
from .constants import MODERN, Constants
from .generated import aberration as _kernels
from .generated import parallax as _parallax
from .generated import precession as _precession
from .generated import timekeeping as _timekeeping
from .generated.aberration import aberration_constant
from .generated.precession import Direction

__all__ = [
    "Direction",
    "aberration_constant",
    "annual_velocity",
    "apply",
    "diurnal_velocity",
    "light_time",
    "remove",
    "secular_velocity",
]

_Model: TypeAlias = Literal["relativistic", "classical", "first order"]
_MEAN_CONSTANT = 20.49552 * ARCSECOND


@pointwise()
def annual_velocity(
    sun_longitude: ArrayLike,
    obliquity: ArrayLike,
    eccentricity: ArrayLike = 0.0,
    perigee: ArrayLike = 0.0,
    *,
    constants: Constants = MODERN,
) -> Array:
    """The Earth's velocity on its ellipse, in equatorial axes; with obliquity 0, in ecliptic ones.

    The old catalogues include the constant terms in the eccentricity, so with them leave it 0.
    The result is in au/day, with its components on the last axis. The longitudes of the Sun and its perigee
    are in radians.
    """
    speed = (constants.aberration or _MEAN_CONSTANT) / constants.light_time
    result: Array = stacked(_kernels.orbital_velocity(sun_longitude, obliquity, speed, eccentricity, perigee))
    return result


@pointwise()
def diurnal_velocity(
    sidereal_time: ArrayLike, latitude: Latitudes, height: ArrayLike = 0.0, *, constants: Constants = MODERN
) -> Array:
    """An observer's velocity about the axis, in equatorial axes, at a local sidereal time.

    Angles are in radians, and the height in metres. The result is in au/day, on the last axis. It is zero at
    a pole.
    """
    to_axis = _parallax.diurnal_offset(
        0.0, latitude, height, constants.solar_parallax, *constants.ellipsoid
    ).x
    rate = _timekeeping.mean_to_sidereal_interval(2 * np.pi, constants.tropical_year)
    result: Array = stacked((*_kernels.rotational_velocity(sidereal_time, -to_axis, rate, 1.0), 0.0))
    return result


@pointwise()
def secular_velocity(apex_longitude: ArrayLike, apex_latitude: Latitudes, speed: ArrayLike) -> Array:
    """The Sun's velocity towards its apex. Catalogues keep its aberration, which does not change.

    The apex is in radians. The result is in the unit of the speed, in the axes of the apex, on the last axis.
    """
    result: Array = stacked(_precession.vector_towards(apex_longitude, apex_latitude, speed))
    return result


def _aberrated(
    place: tuple[ArrayLike, ArrayLike], velocity: ArrayLike, model: str, per_au: float, undo: bool
) -> Direction[Any]:
    if model not in ("relativistic", "classical", "first order"):
        raise ValueError(f"the model is 'relativistic', 'classical' or 'first order', not {model!r}")
    offset = [part * per_au for part in components(velocity, "velocity")]
    if np.any(sum(part**2 for part in offset) >= 1):
        raise ValueError("the observer must be slower than light; velocities are in au a day")
    if model != "relativistic":
        return Direction(*displaced(*place, offset, undo=undo, first_order=model == "first order")[:2])
    ray = _precession.vector_towards(*place, 1.0)
    return turned(_kernels.boosted_ray(*ray, *(-part if undo else part for part in offset)), np.eye(3))


@pointwise(velocity=1)
def apply(
    longitude: ArrayLike,
    latitude: Latitudes,
    velocity: ArrayLike,
    *,
    model: _Model = "relativistic",
    constants: Constants = MODERN,
) -> Direction[Any]:
    """Where a moving observer sees a star, in the axes of the velocity. The first order fails near a pole.

    Angles are in radians, and the velocity in au/day, on the last axis. The `model` is "relativistic",
    "classical" or "first order". The longitude comes out from 0 to 2π.
    """
    return _aberrated((longitude, latitude), velocity, model, constants.light_time, undo=False)


@pointwise(velocity=1)
def remove(
    longitude: ArrayLike,
    latitude: Latitudes,
    velocity: ArrayLike,
    *,
    model: _Model = "relativistic",
    constants: Constants = MODERN,
) -> Direction[Any]:
    """The inverse of `apply`.

    It takes the place that the moving observer sees, in radians, and the same velocity in au/day.
    """
    return _aberrated((longitude, latitude), velocity, model, constants.light_time, undo=True)


@pointwise(position=1, velocity=1)
def light_time(
    position: ArrayLike, velocity: ArrayLike = (0.0, 0.0, 0.0), constants: Constants = MODERN
) -> Values:
    """How many days ago a body sent the light that arrives now, from its present position and velocity.

    The vectors are in au and au/day, on the last axis, and count from the observer. A body faster than light
    gives NaN.
    """
    place, motion = components(position, "position"), components(velocity, "velocity")
    result: Values = _kernels.light_delay(*place, *motion, constants.light_time)
    return result

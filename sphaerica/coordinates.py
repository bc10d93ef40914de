"""Horizontal, equatorial and ecliptic coordinates, and the daily motion of a star.

Azimuth runs from north through east, and the hour angle is positive to the west.
"""

from typing import Any, NamedTuple

import numpy as np

from ._arrays import Latitudes, pointwise
from .generated.coordinates import (
    Ecliptic,
    Equatorial,
    Horizontal,
    LocalEquatorial,
    azimuth_at_altitude,
    ecliptic_to_equatorial,
    ecliptic_to_equatorial_jacobian,
    ecliptic_to_horizontal,
    equatorial_to_ecliptic,
    equatorial_to_ecliptic_jacobian,
    equatorial_to_horizontal,
    equatorial_to_horizontal_jacobian,
    horizontal_to_ecliptic,
    horizontal_to_equatorial,
    horizontal_to_equatorial_jacobian,
    hour_angle,
    hour_angle_at_altitude,
    lower_culmination,
    parallactic_angle,
    right_ascension,
    upper_culmination,
)
from .generated.coordinates import altitude_crossings as _altitude_crossings

__all__ = [
    "Ecliptic",
    "Equatorial",
    "Horizontal",
    "LocalEquatorial",
    "RisingAndSetting",
    "azimuth_at_altitude",
    "ecliptic_to_equatorial",
    "ecliptic_to_equatorial_jacobian",
    "ecliptic_to_horizontal",
    "equatorial_to_ecliptic",
    "equatorial_to_ecliptic_jacobian",
    "equatorial_to_horizontal",
    "equatorial_to_horizontal_jacobian",
    "horizontal_to_ecliptic",
    "horizontal_to_equatorial",
    "horizontal_to_equatorial_jacobian",
    "hour_angle",
    "hour_angle_at_altitude",
    "lower_culmination",
    "parallactic_angle",
    "right_ascension",
    "rising_and_setting",
    "upper_culmination",
]


class RisingAndSetting(NamedTuple):
    """Hour angles and azimuths. They are NaN for a star that is `always_up` or `never_up`."""

    rising_hour_angle: Any
    rising_azimuth: Any
    setting_hour_angle: Any
    setting_azimuth: Any
    always_up: Any
    never_up: Any


@pointwise()
def rising_and_setting(
    declination: Latitudes, latitude: Latitudes, altitude: Latitudes = 0.0
) -> RisingAndSetting:
    """Where a star crosses the horizon, or any other altitude, such as -34′ to allow for refraction.

    Angles are in radians. Hour angles are positive to the west, and azimuths run from north through east. The
    declination is taken as constant; for the times on a real date, see `sky.rising_and_setting`.
    """
    crossings = _altitude_crossings(altitude, declination, latitude)
    stays = np.isnan(crossings.setting_hour_angle)
    return RisingAndSetting(
        *crossings,
        always_up=stays & (lower_culmination(declination, latitude) > np.asarray(altitude)),
        never_up=stays & (upper_culmination(declination, latitude) < np.asarray(altitude)),
    )

"""Astronomical refraction, from the zenith to 2° below the horizon. Angles are in radians.

The functions use `StandardAtmosphere`. Every other model has the same three as methods.
"""

from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Latitudes, checks, pointwise
from .._arrays.checks import Values, doubles
from ..generated import coordinates as _frames
from ..generated import refraction as _kernels
from ..generated.coordinates import LocalEquatorial
from ._atmospheres import (
    ZERO_CELSIUS,
    IsothermalAtmosphere,
    LinearAtmosphere,
    StandardAtmosphere,
    refractivity,
)
from ._bending import Atmosphere, BradleyLaw, NewtonLaw, TangentLaw
from ._soundings import TabulatedAtmosphere

__all__ = [
    "Atmosphere",
    "BradleyLaw",
    "IsothermalAtmosphere",
    "LinearAtmosphere",
    "NewtonLaw",
    "StandardAtmosphere",
    "TabulatedAtmosphere",
    "TangentLaw",
    "apparent_zenith_distance",
    "apply_to_equatorial",
    "density_ratio",
    "refraction",
    "refractivity",
    "remove_from_equatorial",
    "true_zenith_distance",
]


def _made(*weather: Any) -> StandardAtmosphere:
    pressure, temperature, humidity, wavelength, height = weather
    return StandardAtmosphere(
        pressure, temperature, humidity=humidity, wavelength_um=wavelength, height=height
    )


_remembered = lru_cache(maxsize=32)(_made)


def _standard(*weather: Any) -> StandardAtmosphere:
    """One weather keeps its series from call to call."""
    return _made(*weather) if any(map(np.ndim, weather)) else _remembered(*map(float, weather))


@pointwise()
def refraction(
    apparent_zenith_distance: ArrayLike,
    pressure_hpa: ArrayLike = 1010.0,
    temperature_c: ArrayLike = 10.0,
    *,
    humidity: ArrayLike = 0.0,
    wavelength_um: ArrayLike = 0.55,
    height: ArrayLike = 0.0,
) -> Values:
    """The true less the apparent zenith distance. NaN for NaN, and outside 0° to 92°.

    The weather is the observer's own, not reduced to sea level. `height` is in metres.
    Angles are in radians. The weather is the observer's own: the pressure in hPa, the temperature in °C and
    the relative humidity from 0 to 1. The wavelength is in micrometres. The height is in metres above sea
    level. The air is a `StandardAtmosphere`.
    """
    air = _standard(pressure_hpa, temperature_c, humidity, wavelength_um, height)
    return air.refraction(apparent_zenith_distance)


@pointwise()
def true_zenith_distance(
    apparent_zenith_distance: ArrayLike,
    pressure_hpa: ArrayLike = 1010.0,
    temperature_c: ArrayLike = 10.0,
    *,
    humidity: ArrayLike = 0.0,
    wavelength_um: ArrayLike = 0.55,
    height: ArrayLike = 0.0,
) -> Values:
    """Removes the refraction. NaN for NaN, and outside 0° to 92°.

    Angles are in radians, and the weather is as in `refraction`.
    """
    air = _standard(pressure_hpa, temperature_c, humidity, wavelength_um, height)
    return air.true_zenith_distance(apparent_zenith_distance)


@pointwise()
def apparent_zenith_distance(
    true_zenith_distance: ArrayLike,
    pressure_hpa: ArrayLike = 1010.0,
    temperature_c: ArrayLike = 10.0,
    *,
    humidity: ArrayLike = 0.0,
    wavelength_um: ArrayLike = 0.55,
    height: ArrayLike = 0.0,
) -> Values:
    """Applies the refraction. NaN for NaN, and where the result would lie outside 0° to 92°.

    Angles are in radians, and the weather is as in `refraction`.
    """
    air = _standard(pressure_hpa, temperature_c, humidity, wavelength_um, height)
    result: Values = air.apparent_zenith_distance(true_zenith_distance)
    return result


@pointwise()
def density_ratio(
    pressure_hpa: ArrayLike,
    temperature_c: ArrayLike,
    table_pressure_hpa: ArrayLike = 1010.0,
    table_temperature_c: ArrayLike = 10.0,
) -> Values:
    """The weather factor by which the books multiply the refraction of a table.

    Pressures are in hPa and temperatures in °C. It is 1 in the table's own weather.
    """
    now, table = (
        (
            checks.within("pressure", pressure, 0, 3000, "hPa"),
            checks.within("temperature", celsius, -100, 100, "°C") + ZERO_CELSIUS,
        )
        for pressure, celsius in ((pressure_hpa, temperature_c), (table_pressure_hpa, table_temperature_c))
    )
    result: Values = _kernels.density_ratio(*now, *table)
    return result


def _raised(
    place: tuple[ArrayLike, ...], air: Atmosphere | None, applying: bool, first_order: bool
) -> LocalEquatorial[Any]:
    hour_angle, declination, latitude = (doubles(part) for part in place)
    air = air or _standard(1010.0, 10.0, 0.0, 0.55, 0.0)
    azimuth, altitude = _frames.equatorial_to_horizontal(hour_angle, declination, latitude)
    moved = (air.apparent_zenith_distance if applying else air.true_zenith_distance)(np.pi / 2 - altitude)
    if not first_order:
        return LocalEquatorial(*_frames.horizontal_to_equatorial(azimuth, np.pi / 2 - moved, latitude))
    angle = _frames.parallactic_angle(hour_angle, declination, latitude)
    shifts = _kernels.refraction_shifts(np.pi / 2 - moved - altitude, angle, declination)
    return LocalEquatorial(hour_angle + shifts.hour_angle, declination + shifts.declination)


@pointwise()
def apply_to_equatorial(
    hour_angle: ArrayLike,
    declination: Latitudes,
    latitude: Latitudes,
    atmosphere: Atmosphere | None = None,
    *,
    first_order: bool = False,
) -> LocalEquatorial[Any]:
    """The refracted hour angle and declination. The right ascension gains what the hour angle loses.

    Angles are in radians, and the hour angle is positive to the west. `first_order` gives the books' formula,
    which fails near a pole.
    """
    return _raised((hour_angle, declination, latitude), atmosphere, True, first_order)


@pointwise()
def remove_from_equatorial(
    hour_angle: ArrayLike,
    declination: Latitudes,
    latitude: Latitudes,
    atmosphere: Atmosphere | None = None,
    *,
    first_order: bool = False,
) -> LocalEquatorial[Any]:
    """The inverse of `apply_to_equatorial`.

    It takes the refracted hour angle and declination, in radians.
    """
    return _raised((hour_angle, declination, latitude), atmosphere, False, first_order)

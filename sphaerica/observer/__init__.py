"""The observer's methods: latitude, time and azimuth from a clock and an instrument.

Places are apparent ones, and altitudes are true: free of refraction, dip and parallax. Clock readings are
angles, sidereal unless a method says otherwise. Each method returns a list of every `Solution`, raises
`DegenerateGeometry` if the observations cannot fix one, and ValueError if they contradict each other.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Latitudes, checks, pointwise
from ..angles import ARCMINUTE, DEGREE
from ..generated import coordinates as _frames
from ..generated.observer import (
    axis_level,
    collimation_by_reversal,
    mayer_correction,
    noon_correction,
    reduction_to_meridian,
    wire_delay,
    wire_interval,
)
from ._latitude_methods import (
    both_culminations,
    circum_meridian,
    equal_altitudes,
    horrebow_talcott,
    latitude_from_altitude,
    meridian_altitude,
    prime_vertical,
    refraction_constant,
    two_altitudes,
)
from ._one_star import altitudes_of_one_star, pole_from_one_star
from ._sights import DegenerateGeometry, Solution
from ._time_methods import (
    azimuth_from_altitude,
    azimuth_of_mark,
    one_vertical,
    time_from_altitude,
    time_from_equal_altitudes,
    time_from_sun,
    transits,
)

__all__ = [
    "DegenerateGeometry",
    "Solution",
    "Twilight",
    "altitudes_of_one_star",
    "axis_level",
    "azimuth_from_altitude",
    "azimuth_of_mark",
    "both_culminations",
    "circum_meridian",
    "collimation_by_reversal",
    "equal_altitudes",
    "horrebow_talcott",
    "latitude_from_altitude",
    "mayer_correction",
    "meridian_altitude",
    "noon_correction",
    "one_vertical",
    "pole_from_one_star",
    "prime_vertical",
    "reduction_to_meridian",
    "refraction_constant",
    "time_from_altitude",
    "time_from_equal_altitudes",
    "time_from_sun",
    "transits",
    "twilight",
    "two_altitudes",
    "wire_delay",
    "wire_interval",
]


class Twilight(NamedTuple):
    """The Sun's hour angles, NaN where it does not get there, and the length of one twilight.

    `kind` is "ordinary", "white night", "midnight sun", "twilight at noon", "twilight all day" or
    "polar night". `sensitivity` has the derivatives of the duration by the four arguments.
    """

    dawn: Any
    sunrise: Any
    sunset: Any
    dusk: Any
    duration: Any
    kind: Any
    sensitivity: dict[str, Any]


def _descent(altitude: Any, declination: Any, latitude: Any) -> tuple[Any, Any, Any]:
    """The hour angle at which the Sun sinks through an altitude, its time above it, and the rates."""
    crossing = _frames.hour_angle_at_altitude(altitude, declination, latitude)
    never = np.where(np.isnan(altitude + declination + latitude), np.nan, 0.0)
    above = np.where(_frames.lower_culmination(declination, latitude) >= altitude, np.pi, never)
    by_time, *others = _frames.equatorial_to_horizontal_jacobian(crossing, declination, latitude)[3:]
    with np.errstate(divide="ignore", invalid="ignore"):
        rates = [np.where(np.isnan(crossing), never, np.divide(x, -by_time)) for x in (-1.0, *others)]
    return crossing, np.where(np.isnan(crossing), above, crossing), rates


@pointwise()
def twilight(
    declination: Latitudes,
    latitude: Latitudes,
    depression: ArrayLike = 18 * DEGREE,
    horizon: ArrayLike = -50 * ARCMINUTE,
) -> Twilight:
    """Dawn and dusk: civil with a depression of 6°, nautical with 12°, astronomical with 18°.

    `horizon` is the altitude of the Sun's centre at sunset. The declination is taken as constant all day.
    """
    place = checks.doubles(declination), checks.doubles(latitude)
    low, high = -checks.latitude("depression", depression), checks.latitude("horizon's altitude", horizon)
    if np.any(low > high):
        raise ValueError("twilight must end below the horizon: give its depression as a positive angle")
    (sunset, day, at_sunset), (dusk, light, at_dusk) = _descent(high, *place), _descent(low, *place)
    sets, darkens = ~np.isnan(sunset), ~np.isnan(dusk)
    kinds = {
        "": np.isnan(day + light),
        "ordinary": sets & darkens,
        "white night": sets,
        "twilight at noon": darkens,
        "midnight sun": day > 0,
        "twilight all day": light > 0,
    }
    with np.errstate(invalid="ignore"):
        rates = at_dusk[1] - at_sunset[1], at_dusk[2] - at_sunset[2], -at_dusk[0], -at_sunset[0]
    sensitivity = dict(zip(("declination", "latitude", "depression", "horizon"), rates, strict=True))
    kind = np.select(list(kinds.values()), list(kinds), "polar night")[()]
    return Twilight(-dusk, -sunset, sunset, dusk, light - day, kind, sensitivity)

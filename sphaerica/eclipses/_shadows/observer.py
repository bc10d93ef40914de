"""Sites on the turning Earth, and what is above their horizon."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..._arrays.solve import zero_between
from ..._arrays.vectors import stacked
from ..._reduction.orientation import rotation_angle
from ...generated import coordinates
from ...generated import eclipses as kernels
from ...generated.sky import vector_about_axis
from .cones import direction
from .constants import EARTH_KM, FLATTENING


class Contact(NamedTuple):
    """An instant as a site sees it. All but `visible` is NaN where it does not occur.

    The time is a Julian day of UT1. The position angle runs from north through east on the disc. The altitude
    is that of the centre, without refraction; `visible` allows for refraction and for the upper limb.
    """

    time: Any
    position_angle: Any
    altitude: Any
    azimuth: Any
    visible: Any


class Observer(NamedTuple):
    """One site or an array of them. The longitude counts from the ephemeris meridian, so time is TT."""

    latitude: Any
    longitude: Any
    from_axis: Any
    from_equator: Any

    @staticmethod
    def at(latitude: Any, longitude: Any, height: Any, delta_t: Any) -> "Observer":
        place = kernels.site_on_spheroid(latitude, height / (1000 * EARTH_KM), FLATTENING)
        return Observer(latitude, longitude - kernels.ephemeris_meridian(delta_t), *place)

    def take(self, which: Any) -> "Observer":
        return Observer(*(values[which] for values in self))

    def vector(self, jd: Any) -> Any:
        """From the Earth's centre, along the axes of `equator_of_date`."""
        return stacked(
            vector_about_axis(self.from_axis, self.from_equator, rotation_angle(jd, 0.0) + self.longitude)
        )

    def horizontal(self, jd: Any, topocentric: Any) -> Any:
        right_ascension, declination, _ = direction(topocentric)
        hour_angle = coordinates.hour_angle(right_ascension, rotation_angle(jd, 0.0) + self.longitude)
        return coordinates.equatorial_to_horizontal(hour_angle, declination, self.latitude)


def rising_and_setting(
    clearance: Callable[[Any, Any], Any], start: Any, end: Any, hour_angle: Any, spin: Any
) -> tuple[Any, Any]:
    """When `clearance(hours, which)`, the height above the horizon, changes sign between two times, or NaN.

    The hour angle at the start and its rate give the one culmination that may lie between them.
    """
    turn = np.minimum(start + -hour_angle % math.pi / spin, end)
    nodes = (start, turn, end)
    up = [clearance(time, slice(None)) > 0 for time in nodes]
    rises, sets = np.full((2, len(start)), np.nan)
    for k in (0, 1):
        if (which := np.flatnonzero(up[k] != up[k + 1])).size:
            crossing = zero_between(
                lambda hours, which=which: clearance(hours, which),  # type: ignore[misc]
                nodes[k][which],
                nodes[k + 1][which],
                1e-6,
            )
            setting = up[k][which]
            sets[which[setting]], rises[which[~setting]] = crossing[setting], crossing[~setting]
    return rises, sets

"""Apparent places, and the shadow that one body throws from another. Times are Julian days of TT.

Vectors are in Earth radii, on the last axis.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..._arrays.vectors import components, stacked
from ..._reduction import orientation
from ...generated import eclipses as kernels
from ...generated.sky import plane_distance
from ...sky._bodies import THE_MOON, THE_SUN, Fixed, Target
from ...sky._chain import EARTH_RADIUS, Motions, View

# A star's parallax is in its direction already, so any distance that the Earth is lost in will do.
_FAR = 1e18


def direction(vector: Any) -> Any:
    return kernels.shadow_axis(*components(vector))


def apparent(ephemeris: Motions, jd: Any, *bodies: Target) -> tuple[Any, ...]:
    """Each body as the Earth's centre sees it, at the distance that the parallax needs."""
    view = View.of(ephemeris, jd, 0.0)
    return tuple(
        stacked(view.seen(body)) * _FAR
        if isinstance(body, Fixed)
        else stacked(view.seen_at_distance(body, EARTH_RADIUS))
        for body in bodies
    )


def apparent_sun_and_moon(ephemeris: Motions, jd: Any) -> tuple[Any, ...]:
    return apparent(ephemeris, jd, THE_SUN, THE_MOON)


def equator_of_date(jd: Any) -> Sequence[Any]:
    """From the ICRF to the axes from which the Earth's rotation angle counts. It holds for hours."""
    return orientation.Equator.at(orientation.centuries(jd), short=True).intermediate()


def turned(vector: Any, rotation: Sequence[Any]) -> Any:
    return stacked(orientation.turned(components(vector), rotation))


class Shadow(NamedTuple):
    """The axis of a shadow, and its distance from the origin."""

    right_ascension: Any
    declination: Any
    apart: Any
    x: Any
    y: Any
    z: Any

    @staticmethod
    def cast(source: Any, caster: Any) -> "Shadow":
        a, d, apart = direction(source - caster)
        return Shadow(a, d, apart, *kernels.shadow_coordinates(*components(caster), a, d))

    @property
    def distance(self) -> Any:
        return plane_distance(self.x, self.y, 0.0, 0.0)

    def cone(self, source_radius: Any, caster_radius: Any) -> Any:
        return kernels.shadow_cone(self.z, self.apart, source_radius, caster_radius)

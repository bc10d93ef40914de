"""Apparent places, and the shadow that one body throws from another. Times are Julian days of TT.

TT stands in for TDB: their 2 ms move the Moon by 2 m. Vectors are in Earth radii, on the last axis.
"""

from typing import Any, NamedTuple, Protocol

import erfa
import numpy as np

from ..._arrays.vectors import components, length, stacked
from ...ephemeris import Ephemeris
from ...generated import eclipses as kernels
from ...generated.aberration import boosted_ray
from ...generated.orbits import time_of_emission
from .constants import PER_AU


class Positions(Protocol):
    def position(self, body: Any, jd: Any, offset: Any = 0.0, *, center: Any = 0) -> Any: ...


def direction(vector: Any) -> Any:
    return kernels.shadow_axis(*components(vector))


def apparent(ephemeris: Positions, body: Any, jd: Any) -> Any:
    """Where the Sun, the Moon or a planet in transit was when its light left, in the Earth's own frame.

    That holds the aberration, and it is the distance that the parallax needs.
    """
    earlier = time_of_emission(0.0, length(ephemeris.position(body, jd, center="earth")), erfa.DC)
    return ephemeris.position(body, jd, earlier, center="earth") * PER_AU


def retarded(ephemeris: Ephemeris, body: Any, jd: Any, offset: Any, seen_from: Any) -> tuple[Any, Any]:
    """A body's barycentric position in au when its light left for a point, and that time's offset."""
    earlier = offset
    for _ in range(3):
        position = ephemeris.position(body, jd, earlier)
        earlier = time_of_emission(offset, length(position - seen_from), erfa.DC)
    return position, earlier


def as_seen(ephemeris: Ephemeris, jd: Any, toward: Any, from_sun: Any) -> Any:
    """A unit vector from the Earth, bent by the Sun's gravity and turned by aberration."""
    earth = ephemeris.state("earth", jd)
    distance, outward = erfa.pn(earth.position - ephemeris.position("sun", jd))
    bent = erfa.ld(1.0, toward, erfa.pn(from_sun)[1], outward, distance, 1e-6)
    return stacked(boosted_ray(*components(bent), *components(earth.velocity / erfa.DC)))


def apparent_planet(ephemeris: Ephemeris, body: Any, jd: Any) -> Any:
    """As `apparent`, but at any elongation and light time, so that it can be set against a star."""
    earth = ephemeris.position("earth", jd)
    position, _ = retarded(ephemeris, body, jd, 0.0, earth)
    distance, toward = erfa.pn(position - earth)
    seen = as_seen(ephemeris, jd, toward, position - ephemeris.position("sun", jd))
    return seen * (distance * PER_AU)[..., None]


def equator_of_date(jd: Any) -> Any:
    """From the ICRF to the axes from which the Earth's rotation angle counts. It holds for hours."""
    return erfa.c2i00b(jd, 0.0)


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
        return np.hypot(self.x, self.y)

    def cone(self, source_radius: Any, caster_radius: Any) -> Any:
        return kernels.shadow_cone(self.z, self.apart, source_radius, caster_radius)

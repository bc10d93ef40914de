"""The planets as they move, look and attract: mean elements, periods, stations, the ring, the spheroid."""

import csv
import math
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from ._arrays import Latitudes, pointwise
from ._arrays.checks import Values
from .angles import ARCSECOND
from .calendar import J2000
from .generated.planets import (
    EpicyclePlace,
    GreatestElongation,
    OrbitPlane,
    Revolution,
    RingEllipse,
    Stations,
    epicycle,
    greatest_elongation,
    mean_element,
    plane_of_normal,
    planetary_stations,
    reduction_to_ecliptic,
    revolution_from_oppositions,
    ring_ellipse,
    spheroid_attraction,
    synodic_period,
)
from .generated.precession import vector_towards
from .generated.sky import cross_product, julian_centuries

__all__ = [
    "EpicyclePlace",
    "GreatestElongation",
    "MeanElements",
    "OrbitPlane",
    "Revolution",
    "RingEllipse",
    "Stations",
    "epicycle",
    "greatest_elongation",
    "mean_elements",
    "orbit_plane",
    "planetary_stations",
    "reduction_to_ecliptic",
    "revolution_from_oppositions",
    "ring_ellipse",
    "spheroid_attraction",
    "synodic_period",
]

# 1900 January 1 at mean noon in Paris, which is 9m21s ahead of Greenwich.
_EPOCH = 2415021.0 - 561 / 86400


class MeanElements(NamedTuple):
    """A planet's mean orbit, in au and radians, on the mean ecliptic and equinox of date.

    The longitudes of the planet and of its perihelion count along the ecliptic to the node, and then along
    the orbit. They and the node run from 0 to 2π. The Earth's node and inclination are 0.
    """

    semi_major_axis: Values
    mean_longitude: Values
    perihelion_longitude: Values
    node: Values
    inclination: Values
    eccentricity: Values


@cache
def _tables() -> dict[str, list[list[float]]]:
    """For each planet, the four coefficients of each element."""
    lines = files("sphaerica._data").joinpath("mean_elements.csv").read_text(encoding="utf-8").splitlines()
    tables: dict[str, list[list[float]]] = {}
    for planet, _, value, *terms in list(csv.reader(line for line in lines if not line.startswith("#")))[1:]:
        unit = ARCSECOND if " " in value else 1.0
        start = sum(float(part) * 60**k for k, part in enumerate(reversed(value.split())))
        tables.setdefault(planet, []).append([unit * x for x in (start, *map(float, terms))])
    return tables


@pointwise()
def mean_elements(planet: str, jd_tt: ArrayLike) -> MeanElements:
    """The mean elements of a planet from Mercury to Neptune at a Julian day, from Rudzki's table (XIV, §3).

    They hold the secular changes, and none of the periodic ones. So from 1900 to 2050 they give a
    heliocentric place to 1′ for the three inner planets, 4′ for Mars, and 1.5° for the four outer ones. For
    true places, see `sky.observe`.
    """
    if (table := _tables().get(planet.strip().lower())) is None:
        raise ValueError(f"there are no mean elements of {planet!r}; the planets are {', '.join(_tables())}")
    centuries = julian_centuries(jd_tt, J2000 - _EPOCH)
    axis, longitude, perihelion, node, inclination, e = (mean_element(centuries, *terms) for terms in table)
    longitude, perihelion, node = (x % math.tau for x in (longitude, perihelion, node))
    return MeanElements(axis, longitude, perihelion, node, inclination, e)


@pointwise()
def orbit_plane(
    longitude: ArrayLike, latitude: Latitudes, later_longitude: ArrayLike, later_latitude: Latitudes
) -> OrbitPlane[Any]:
    """The node and the inclination of an orbit, from two heliocentric places on the ecliptic (Gauss §51).

    Angles are in radians. The body moves less than half a turn from the first place to the second. Places
    that coincide or are opposite fix no plane, and an orbit in the ecliptic has no node.
    """
    places = (
        *vector_towards(longitude, latitude, 1.0),
        *vector_towards(later_longitude, later_latitude, 1.0),
    )
    return plane_of_normal(*cross_product(*places))

"""Diurnal and annual parallax. Distances are in au, and heights in metres above the ellipsoid.

Each change is exact and holds at the poles. With `first_order` it is the books' formula instead.
"""

from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Latitudes, checks, pointwise
from ._arrays.checks import Values
from ._reduction.displacement import displaced
from .constants import MODERN, Constants
from .generated import parallax as _kernels
from .generated.parallax import Triangulated, augmentation
from .generated.precession import Direction

__all__ = [
    "Direction",
    "EquatorialPosition",
    "HorizontalPosition",
    "Triangulated",
    "apply_annual",
    "augmentation",
    "augmented_semidiameter",
    "distance_from_parallax",
    "distance_from_two_stations",
    "geocentric_equatorial",
    "geocentric_horizontal",
    "horizontal_parallax",
    "remove_annual",
    "topocentric_equatorial",
    "topocentric_horizontal",
]

_Origin: TypeAlias = Literal["centre", "observer"]


class EquatorialPosition(NamedTuple):
    """The direction and the distance of a body, from one and the same point."""

    right_ascension: Any
    declination: Any
    distance: Any


class HorizontalPosition(NamedTuple):
    """The same in the axes of the observer's horizon. Azimuth runs from north through east."""

    azimuth: Any
    altitude: Any
    distance: Any


@pointwise()
def horizontal_parallax(distance: ArrayLike, constants: Constants = MODERN) -> Values:
    """The angle that the Earth's equatorial radius subtends at a distance.

    The distance is in au, from the Earth's centre, and the angle in radians.
    """
    # A star's distance may be given as infinite.
    far = np.minimum(checks.positive("distance", distance), 1e300)
    result: Values = _kernels.parallax_at_distance(far, constants.solar_parallax)
    return result


@pointwise()
def distance_from_parallax(horizontal_parallax: ArrayLike, constants: Constants = MODERN) -> Values:
    """The inverse of `horizontal_parallax`.

    The parallax is in radians, and the distance in au.
    """
    return _kernels.distance_at_parallax(horizontal_parallax, constants.solar_parallax)


def _offset_per_au(
    sidereal_time: ArrayLike | None, latitude: ArrayLike, height: ArrayLike, constants: Constants
) -> Any:
    """From the observer to the centre: in equatorial axes, or with no sidereal time in the horizon's."""
    station = checks.latitude("latitude", latitude), height, constants.solar_parallax, *constants.ellipsoid
    if sidereal_time is not None:
        return _kernels.diurnal_offset(sidereal_time, *station)
    north, up = _kernels.diurnal_offset_in_horizon(*station)
    return north, 0.0, up


def _moved(
    place: tuple[ArrayLike, ArrayLike, ArrayLike],
    offset: Any,
    towards: str,
    distance_from: str,
    first_order: bool,
) -> tuple[Any, Any, Any]:
    if distance_from not in ("centre", "observer"):
        raise ValueError(f"the distance is from the 'centre' or the 'observer', not {distance_from!r}")
    distance = checks.positive("distance", place[2])
    # If the distance is from the other end, it is the inverse problem that has the known offset.
    undo, sign = distance_from == towards, 1 if distance_from == "centre" else -1
    scaled = [sign * part / distance for part in offset]
    longitude, latitude, stretch = displaced(*place[:2], scaled, undo=undo, first_order=first_order)
    return longitude, latitude, distance * (np.ones_like(stretch) if undo else stretch)


@pointwise()
def topocentric_equatorial(
    right_ascension: ArrayLike,
    declination: Latitudes,
    distance: ArrayLike,
    sidereal_time: ArrayLike,
    latitude: Latitudes,
    height: ArrayLike = 0.0,
    *,
    constants: Constants = MODERN,
    first_order: bool = False,
) -> EquatorialPosition:
    """The position from an observer, at a local sidereal time, from the geocentric one.

    Angles are in radians, distances in au and the height in metres. The latitude is geodetic. `first_order`
    gives the books' formula, which fails near a pole.
    """
    place, offset = (
        (right_ascension, declination, distance),
        _offset_per_au(sidereal_time, latitude, height, constants),
    )
    return EquatorialPosition(*_moved(place, offset, "observer", "centre", first_order))


@pointwise()
def geocentric_equatorial(
    right_ascension: ArrayLike,
    declination: Latitudes,
    distance: ArrayLike,
    sidereal_time: ArrayLike,
    latitude: Latitudes,
    height: ArrayLike = 0.0,
    *,
    distance_from: _Origin = "observer",
    constants: Constants = MODERN,
    first_order: bool = False,
) -> EquatorialPosition:
    """The inverse of `topocentric_equatorial`. With an almanac's distance, say `distance_from="centre"`.

    Angles are in radians, the distance in au and the height in metres. By default the distance is from the
    observer.
    """
    place, offset = (
        (right_ascension, declination, distance),
        _offset_per_au(sidereal_time, latitude, height, constants),
    )
    return EquatorialPosition(*_moved(place, offset, "centre", distance_from, first_order))


@pointwise()
def topocentric_horizontal(
    azimuth: ArrayLike,
    altitude: Latitudes,
    distance: ArrayLike,
    latitude: Latitudes,
    height: ArrayLike = 0.0,
    *,
    constants: Constants = MODERN,
    first_order: bool = False,
) -> HorizontalPosition:
    """The position from an observer, from the geocentric one. On a spheroid the azimuth changes too.

    Angles are in radians, distances in au and the height in metres. The azimuth runs from north through east.
    `first_order` gives the books' formula, which fails near a pole.
    """
    offset = _offset_per_au(None, latitude, height, constants)
    return HorizontalPosition(
        *_moved((azimuth, altitude, distance), offset, "observer", "centre", first_order)
    )


@pointwise()
def geocentric_horizontal(
    azimuth: ArrayLike,
    altitude: Latitudes,
    distance: ArrayLike,
    latitude: Latitudes,
    height: ArrayLike = 0.0,
    *,
    distance_from: _Origin = "observer",
    constants: Constants = MODERN,
    first_order: bool = False,
) -> HorizontalPosition:
    """The inverse of `topocentric_horizontal`. With an almanac's distance, say `distance_from="centre"`.

    Angles are in radians, the distance in au and the height in metres. By default the distance is from the
    observer.
    """
    offset = _offset_per_au(None, latitude, height, constants)
    return HorizontalPosition(
        *_moved((azimuth, altitude, distance), offset, "centre", distance_from, first_order)
    )


@pointwise()
def augmented_semidiameter(semidiameter: ArrayLike, distance: ArrayLike, new_distance: ArrayLike) -> Values:
    """The semidiameter at the topocentric distance, from that at the geocentric one; or the other way.

    The semidiameters are in radians, and the two distances in any one unit. From inside the body it is NaN.
    """
    stretch = checks.positive("distance", new_distance) / checks.positive("distance", distance)
    return _kernels.semidiameter_at_distance(semidiameter, stretch)


@pointwise()
def distance_from_two_stations(
    latitudes: tuple[ArrayLike, ArrayLike],
    declinations: tuple[ArrayLike, ArrayLike],
    heights: tuple[ArrayLike, ArrayLike] = (0.0, 0.0),
    constants: Constants = MODERN,
) -> Triangulated[Any]:
    """The geocentric distance and declination of a body that two observers on one meridian see culminate.

    Each observed declination is the latitude less the zenith distance, counted to the south.
    """
    sights = []
    for latitude, declination, height in zip(latitudes, declinations, heights, strict=True):
        x, _, z = _offset_per_au(0.0, latitude, height, constants)
        sights += [-x, -z, checks.latitude("declination", declination)]
    found: Triangulated[Any] = Triangulated(*_kernels.meridian_triangulation(*sights))
    if np.any(~np.isfinite(found.distance) & np.isfinite(sum(sights))):
        raise ValueError(
            "the two lines of sight do not meet: the northern observer must see the body further south"
        )
    return found


@pointwise()
def apply_annual(
    longitude: ArrayLike,
    latitude: Latitudes,
    parallax: ArrayLike,
    sun_longitude: ArrayLike,
    obliquity: ArrayLike,
    sun_distance: ArrayLike = 1.0,
    *,
    first_order: bool = False,
) -> Direction[Any]:
    """From heliocentric to geocentric right ascension and declination; with obliquity 0, ecliptic ones.

    Angles are in radians, the parallax too, and the Sun's distance in au. `first_order` gives the books'
    formula, which fails near a pole.
    """
    offset = _kernels.annual_offset(parallax, sun_longitude, sun_distance, obliquity)
    return Direction(*displaced(longitude, latitude, offset, undo=False, first_order=first_order)[:2])


@pointwise()
def remove_annual(
    longitude: ArrayLike,
    latitude: Latitudes,
    parallax: ArrayLike,
    sun_longitude: ArrayLike,
    obliquity: ArrayLike,
    sun_distance: ArrayLike = 1.0,
    *,
    first_order: bool = False,
) -> Direction[Any]:
    """The inverse of `apply_annual`.

    It takes the geocentric place. Angles are in radians, and the Sun's distance in au.
    """
    offset = _kernels.annual_offset(parallax, sun_longitude, sun_distance, obliquity)
    return Direction(*displaced(longitude, latitude, offset, undo=True, first_order=first_order)[:2])

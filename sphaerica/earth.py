"""The figure of the Earth. Latitudes are geodetic unless named otherwise; lengths are in metres."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Latitudes, checks, pointwise, whole
from ._arrays.checks import Values, doubles
from .constants import WGS84, Ellipsoid
from .generated import earth as _kernels
from .generated.earth import Curvature, Geocentric, Geodetic, MeridianPosition

__all__ = [
    "Curvature",
    "Geocentric",
    "Geodetic",
    "MeridianPosition",
    "ellipsoid_from_arcs",
    "geocentric_latitude",
    "geocentric_radius",
    "geocentric_to_geodetic",
    "geodetic_latitude",
    "geodetic_to_geocentric",
    "meridian_arc",
    "meridian_position",
    "parallel_arc",
    "radii_of_curvature",
    "vertical_angle_series",
]

_MOST_STEPS = 40
# Up to this flattening, two steps settle every point that is less than half a radius deep.
_EARTHLIKE = 1 / 250


def _shape(ellipsoid: Ellipsoid) -> tuple[float, float]:
    radius, flattening = ellipsoid
    if not (radius > 0 and 0 <= flattening <= 0.2):
        raise ValueError(
            f"an ellipsoid has a positive radius and a flattening from 0 to 0.2, not {ellipsoid}"
        )
    return radius, flattening


@pointwise(ellipsoid=None)
def geocentric_latitude(latitude: ArrayLike, ellipsoid: Ellipsoid = WGS84) -> Values:
    """The angle at the centre between the equator and a place on the surface.

    Both latitudes are in radians, positive north. One beyond ±π/2 gives NaN.
    """
    return _kernels.geocentric_latitude(latitude, _shape(ellipsoid)[1])


@pointwise(ellipsoid=None)
def geodetic_latitude(geocentric_latitude: ArrayLike, ellipsoid: Ellipsoid = WGS84) -> Values:
    """The inverse of `geocentric_latitude`.

    Both latitudes are in radians, and the place is on the surface. One beyond ±π/2 gives NaN.
    """
    return _kernels.geodetic_latitude(geocentric_latitude, _shape(ellipsoid)[1])


@pointwise(ellipsoid=None)
def vertical_angle_series(latitude: ArrayLike, ellipsoid: Ellipsoid = WGS84) -> Values:
    """The geodetic less the geocentric latitude, by the books' two terms: within 0.003″ on the Earth.

    Angles are in radians. The result has the sign of the latitude, and is greatest, 11.5′, near 45°.
    """
    return _kernels.vertical_angle_series(latitude, _shape(ellipsoid)[1])


@pointwise(ellipsoid=None)
def geocentric_radius(latitude: ArrayLike, height: ArrayLike = 0.0, ellipsoid: Ellipsoid = WGS84) -> Values:
    """The distance of a place from the centre.

    It is in metres, as the height above the spheroid is. The latitude is geodetic, in radians; beyond ±π/2 it
    gives NaN.
    """
    return _kernels.central_distance(latitude, height, *_shape(ellipsoid))


@pointwise(ellipsoid=None)
def meridian_position(
    latitude: ArrayLike, height: ArrayLike = 0.0, ellipsoid: Ellipsoid = WGS84
) -> MeridianPosition[Any]:
    """ρ cos φ′ and ρ sin φ′: the distances of a place from the axis and from the plane of the equator.

    They are in metres, as the height is. The latitude is geodetic, in radians; beyond ±π/2 it gives NaN.
    """
    return _kernels.meridian_position(latitude, height, *_shape(ellipsoid))


@pointwise(ellipsoid=None)
def radii_of_curvature(latitude: ArrayLike, ellipsoid: Ellipsoid = WGS84) -> Curvature[Any]:
    """Along the meridian, and along the prime vertical.

    They are in metres, for a geodetic latitude in radians. At a pole the two are equal.
    """
    return _kernels.curvature_radii(latitude, *_shape(ellipsoid))


@pointwise(ellipsoid=None)
def meridian_arc(start_latitude: Latitudes, end_latitude: Latitudes, ellipsoid: Ellipsoid = WGS84) -> Values:
    """The length of the meridian between two latitudes, positive northwards.

    The latitudes are geodetic, in radians, from −π/2 to π/2. The length is in metres.
    """
    start = doubles(start_latitude)
    span = doubles(end_latitude) - start
    nodes, weights = np.polynomial.legendre.leggauss(16 if _shape(ellipsoid)[1] < _EARTHLIKE else 40)
    radii = (radii_of_curvature(start + span * (node + 1) / 2, ellipsoid).meridian for node in nodes)
    result: Values = span * sum(weight / 2 * radius for weight, radius in zip(weights, radii, strict=True))
    return result


@pointwise(ellipsoid=None)
def parallel_arc(latitude: ArrayLike, longitude_span: ArrayLike, ellipsoid: Ellipsoid = WGS84) -> Values:
    """The length of a parallel over a span of longitude.

    Angles are in radians, and the length in metres. It has the sign of the span, and is zero at a pole.
    """
    return _kernels.parallel_arc(latitude, longitude_span, *_shape(ellipsoid))


@whole()
def ellipsoid_from_arcs(first: tuple[float, float, float], second: tuple[float, float, float]) -> Ellipsoid:
    """The figure that fits two measured arcs of meridian, each (start latitude, end latitude, length).

    The latitudes are geodetic, in radians, and the lengths in metres. The arcs must be at different distances
    from the equator.
    """
    starts, ends, lengths = np.array([first, second], dtype=float).T
    middles, spans = (starts + ends) / 2, np.abs(checks.latitude("latitude", ends) - starts)
    if not np.all(spans > 0) or not abs(abs(middles[0]) - abs(middles[1])) > 1e-9:
        raise ValueError(
            "the two arcs must have some extent, and lie at different distances from the equator"
        )
    radii = checks.positive("length of an arc", lengths) / spans
    for _ in range(_MOST_STEPS):
        figure = Ellipsoid(
            *map(float, _kernels.figure_from_curvatures(middles[0], radii[0], middles[1], radii[1]))
        )
        if not -1e-12 < figure.flattening <= 0.2:
            raise ValueError("no oblate spheroid of flattening up to 0.2 has arcs of these lengths")
        figure = figure._replace(flattening=max(figure.flattening, 0.0))
        # A long arc's mean curvature is not quite that at its middle.
        excess = lengths / np.abs(meridian_arc(starts, ends, figure))
        if np.all(np.abs(excess - 1) < 1e-14):
            break
        radii = radii * excess
    return figure


@pointwise(ellipsoid=None)
def geodetic_to_geocentric(
    longitude: ArrayLike, latitude: ArrayLike, height: ArrayLike = 0.0, ellipsoid: Ellipsoid = WGS84
) -> Geocentric[Any]:
    """The rectangular coordinates of a place. With the sidereal time for longitude, they are celestial.

    Angles are in radians, with the longitude positive east, and lengths in metres. z points north, and x to
    longitude 0.
    """
    return _kernels.geodetic_to_geocentric(longitude, latitude, height, *_shape(ellipsoid))


@pointwise(ellipsoid=None)
def geocentric_to_geodetic(
    x: ArrayLike, y: ArrayLike, z: ArrayLike, ellipsoid: Ellipsoid = WGS84
) -> Geodetic[Any]:
    """Longitude, latitude and height. Within 43 km of the centre, where normals cross, they may be NaN.

    x, y and z and the height are in metres, and the angles in radians. The longitude is positive east. The
    method is Bowring's.
    """
    radius, flattening = _shape(ellipsoid)
    place = _kernels.geodetic_near_the_surface(x, y, z, radius, flattening)
    if flattening < _EARTHLIKE and not np.any(place.height < -radius / 2):
        return place
    for _ in range(_MOST_STEPS):
        before, place = place, _kernels.geodetic_step(x, y, z, place.latitude, radius, flattening)
        if not np.any(unsettled := np.abs(place.latitude - before.latitude) > 1e-13):
            break
    return Geodetic(place.longitude, *(np.where(unsettled, np.nan, part)[()] for part in place[1:]))

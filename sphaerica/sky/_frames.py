"""Galactic coordinates, and those of the FK4 catalogue."""

import math
from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from .._arrays import Latitudes, pointwise
from .._arrays.checks import Values
from .._reduction.orientation import NO_TURN, centuries, turned, undone
from ..generated import sky as _kernels
from ..generated.coordinates import Equatorial
from ..generated.places import turned_place
from ..generated.precession import vector_towards
from ._chain import direction

B1950 = 2433282.42345905
# The galactic pole in the ICRS, and the galactic longitude of the node: the Hipparcos Catalogue (1997),
# 1.5.3.
_TO_GALACTIC = _kernels.pole_rotation(*map(math.radians, (192.85948, 27.12825, 32.93192)))


class Galactic(NamedTuple):
    """In radians: the longitude from 0 to 2π, and the latitude from −π/2 to π/2."""

    longitude: Values
    latitude: Values


@pointwise()
def to_galactic(right_ascension: ArrayLike, declination: Latitudes) -> Galactic:
    """From the ICRS, in radians, to the galactic coordinates that the Hipparcos Catalogue defines.

    The longitude grows eastwards along the galactic equator from the centre of the Galaxy. Arrays broadcast.
    """
    return Galactic(*turned_place(right_ascension, declination, *_TO_GALACTIC))


@pointwise()
def from_galactic(longitude: ArrayLike, latitude: Latitudes) -> Equatorial[Any]:
    """From galactic coordinates, in radians, to the ICRS. The right ascension runs from 0 to 2π.

    The galactic axes are those of the Hipparcos Catalogue. Arrays broadcast.
    """
    return Equatorial(*turned_place(longitude, latitude, *undone(_TO_GALACTIC)))


@pointwise()
def from_fk4(right_ascension: ArrayLike, declination: Latitudes, epoch: ArrayLike = B1950) -> Equatorial[Any]:
    """From a place of the FK4 for the equinox B1950.0, with its E-terms, to the ICRS. Angles are in radians.

    `epoch` is the Julian day at which the place was observed. It matters, by up to 0.5″ a century, because
    the FK4's axes turn. The method is that of Aoki and others (1983), for a body that is at rest in the FK5.
    """
    time, ray = centuries(epoch), vector_towards(right_ascension, declination, 1.0)
    return Equatorial(*direction(_kernels.elliptic_aberration(*ray, time, -1.0), _kernels.fk4_rotation(time)))


@pointwise()
def to_fk4(right_ascension: ArrayLike, declination: Latitudes, epoch: ArrayLike = B1950) -> Equatorial[Any]:
    """The inverse of `from_fk4`, to 0.0001″.

    It takes a place in the ICRS, in radians, to the FK4 for the equinox B1950.0, with its E-terms. `epoch` is
    the Julian day of the observation.
    """
    time = centuries(epoch)
    x, y, z = turned(vector_towards(right_ascension, declination, 1.0), undone(_kernels.fk4_rotation(time)))
    return Equatorial(*direction(_kernels.elliptic_aberration(x, y, z, time, 1.0), NO_TURN))

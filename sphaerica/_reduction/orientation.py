"""Where the Earth's axis points, and how far the Earth has turned (IAU 2006/2000A).

An instant is a Julian day with an offset in days, and a rotation is its nine entries, row by row.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..calendar import J2000
from ..generated import sky as _kernels

NO_TURN = (1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0)
_TRANSPOSED = (0, 3, 6, 1, 4, 7, 2, 5, 8)


def undone(rotation: Sequence[Any]) -> list[Any]:
    return [rotation[k] for k in _TRANSPOSED]


def turned(vector: Sequence[Any], rotation: Sequence[Any]) -> Sequence[Any]:
    return _kernels.turned_vector(*[*vector, *rotation])


def in_turn(first: Sequence[Any], second: Sequence[Any]) -> Sequence[Any]:
    return _kernels.successive_rotations(*[*first, *second])


def centuries(day: Any, offset: Any = 0.0) -> Any:
    return _kernels.julian_centuries(day, offset)


def rotation_angle(day: Any, ut1: Any) -> Any:
    return _kernels.rotation_since_2000(day - J2000, ut1)


def to_mean_equator(time: Any) -> Sequence[Any]:
    """From the ICRS, at a time in `centuries`."""
    return _kernels.equator_rotation(*[*_kernels.precession_angles(time), 0.0, 0.0])


def to_ecliptic(time: Any, nutation: Any = 0.0) -> Sequence[Any]:
    """From the ICRS to the ecliptic of date, with the mean equinox moved by a nutation in longitude."""
    node, inclination, longitude, _ = _kernels.precession_angles(time)
    return _kernels.equator_rotation(node, inclination, longitude, 0.0, nutation, 0.0)


class Equator(NamedTuple):
    """The rotation from the ICRS to the true equator and equinox, at a time in `centuries`."""

    time: Any
    nutation: Any
    rotation: Sequence[Any]

    @staticmethod
    def at(time: Any, *, short: bool = False) -> "Equator":
        """`short` takes the 77 chief terms of the nutation, which are within 0.004″ of them all."""
        nutation = (_kernels.short_nutation if short else _kernels.nutation)(time)
        return Equator(
            time, nutation, _kernels.equator_rotation(*_kernels.precession_angles(time), *nutation)
        )

    def origins(self) -> Any:
        return _kernels.equation_of_origins(*[*self.rotation, _kernels.origin_series(self.time)])

    def sidereal_time(self, day: Any, ut1: Any) -> Any:
        """Apparent, at Greenwich."""
        return _kernels.sidereal_angle(rotation_angle(day, ut1), self.origins())

    def intermediate(self) -> Sequence[Any]:
        """From the ICRS to the axes from which the Earth's rotation angle counts."""
        return _kernels.spun_axes(-self.origins(), *self.rotation)


def sidereal_time(day: Any, tt: Any, ut1: Any, *, apparent: bool = True) -> Any:
    """At Greenwich."""
    time = centuries(day, tt)
    if apparent:
        return Equator.at(time).sidereal_time(day, ut1)
    return _kernels.sidereal_angle(rotation_angle(day, ut1), _kernels.mean_equation_of_origins(time))

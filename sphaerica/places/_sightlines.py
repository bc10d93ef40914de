"""All that one instant and one observer do to the light of any star, and the kernels that apply it."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import erfa
import numpy as np
from numpy.typing import ArrayLike

from .. import aberration, precession
from .._arrays.vectors import components, entries, stacked, times
from .._reduction import sun as _sun
from .._reduction.displacement import turned
from ..calendar import J2000
from ..constants import Constants
from ..generated import aberration as _aberration
from ..generated import parallax as _parallax
from ..generated import places as _kernels
from ..generated import precession as _precession

# The arrays of a block stay in the processor's cache from one kernel to the next.
_BLOCK = 16_384


def transposed(matrix: Any) -> Any:
    return np.swapaxes(matrix, -1, -2)


def to_mean_of_date(equinox: ArrayLike | None, jd: ArrayLike, constants: Constants) -> Any:
    """From a catalogue's axes, which with no equinox are the ICRS."""
    if equinox is not None:
        return precession.precession_matrix(equinox, jd, constants)
    return precession.precession_matrix(J2000, jd, constants) @ erfa.pmat06(J2000, 0.0)


class Sightlines(NamedTuple):
    """The components of the observer's vectors in the catalogue's axes, and the way to the result's."""

    position: Sequence[Any]  # from the barycentre
    away_from_sun: Sequence[Any]
    deflection: Any
    velocity: Sequence[Any]  # over that of light
    rotation: Any

    @property
    def is_single(self) -> bool:
        """Whether it is one instant at one place."""
        return bool(self.rotation.ndim == 2 and not np.ndim(self.deflection))

    def seen(self, entry: Sequence[Any], days: Any) -> Sequence[Any]:
        """The direction of a catalogue's star, some days after its epoch."""
        observer = [*self.position, *self.away_from_sun, self.deflection, *self.velocity]
        return _kernels.star_as_seen(*[*entry, days, *observer, *entries(self.rotation)])

    def unseen(self, longitude: ArrayLike, latitude: ArrayLike) -> Sequence[Any]:
        """Back to the catalogue's axes, without aberration and deflection."""
        arrays = [longitude, latitude]
        return in_blocks(self._unseen, arrays, 2) if self.is_single else self._unseen(*arrays)

    def _unseen(self, longitude: ArrayLike, latitude: ArrayLike) -> Sequence[Any]:
        turned_back = _kernels.turned_place(longitude, latitude, *entries(transposed(self.rotation)))
        seen = _precession.vector_towards(*turned_back, 1.0)
        bent = _aberration.boosted_ray(*[*seen, *(-part for part in self.velocity)])
        ray: Sequence[Any] = bent
        # Each step gains a factor of 500 at the Sun's limb, and more further out.
        for _ in range(3):
            ray = _kernels.unbending_step(*[*ray, *bent, *self.away_from_sun, self.deflection])
        return turned(ray, np.eye(3))


def sightlines(
    jd_tt: ArrayLike,
    equinox: ArrayLike | None,
    constants: Constants,
    station: tuple[Any, Any, Any] | None = None,
) -> Sightlines:
    """To the true equator and equinox, from the centre or a station (sidereal time, latitude, height)."""
    to_true = precession.nutation_matrix(jd_tt, constants) @ to_mean_of_date(equinox, jd_tt, constants)
    from_icrs = erfa.pnm06a(jd_tt, 0.0)
    from_sun, position, velocity = (times(from_icrs, vector) for vector in _sun.earth(jd_tt))
    if constants.aberration is not None:
        obliquity = precession.mean_obliquity(jd_tt)
        velocity = aberration.annual_velocity(_sun.true_longitude(jd_tt), obliquity, constants=constants)
    if station is not None:
        to_centre = stacked(
            _parallax.diurnal_offset(*station, constants.solar_parallax, *constants.ellipsoid)
        )
        from_sun, position = from_sun - to_centre, position - to_centre
        velocity = velocity + aberration.diurnal_velocity(*station, constants=constants)
    distance = np.linalg.norm(from_sun, axis=-1)
    position, away, velocity = (
        components(times(transposed(to_true), vector))
        for vector in (position, from_sun / distance[..., None], velocity * constants.light_time)
    )
    return Sightlines(position, away, erfa.SRS / distance, velocity, to_true)


def in_blocks(function: Callable[..., Sequence[Any]], arrays: Sequence[Any], count: int) -> Sequence[Any]:
    """The `count` results of a function that treats each point by itself."""
    points = np.broadcast(*arrays)
    if points.size <= _BLOCK:
        return function(*arrays)
    flat = [np.broadcast_to(x, points.shape).reshape(-1) if np.ndim(x) else x for x in arrays]
    results = np.empty((count, points.size))
    for start in range(0, points.size, _BLOCK):
        block = slice(start, start + _BLOCK)
        for result, found in zip(
            results, function(*(x[block] if np.ndim(x) else x for x in flat)), strict=True
        ):
            result[block] = found
    return list(results.reshape(count, *points.shape))

"""The chain of `sky` in a catalogue's own axes and with a book's own constants, forward and back."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .. import aberration, precession
from .._arrays.vectors import components, entries
from .._reduction import orientation
from .._reduction.orientation import NO_TURN, Equator, in_turn, turned, undone
from ..calendar import J2000
from ..constants import MODERN, Constants
from ..generated import aberration as _aberration
from ..generated import places as _kernels
from ..generated.precession import vector_towards
from ..sky._any_date import ANY_DATE, true_longitude
from ..sky._chain import Ground, Station, Vector, direction, standing


def to_mean_of_date(equinox: ArrayLike | None, jd: ArrayLike, constants: Constants) -> Vector:
    """From a catalogue's axes, which with no equinox are the ICRS."""
    onward = entries(precession.precession_matrix(J2000 if equinox is None else equinox, jd, constants))
    return in_turn(orientation.to_mean_equator(0.0), onward) if equinox is None else onward


class Sightlines(NamedTuple):
    """The observer's vectors in the catalogue's axes, and the rotation to the axes of the result."""

    position: Vector  # from the barycentre
    away_from_sun: Vector
    deflection: Any
    velocity: Vector  # over that of light
    rotation: Vector
    sidereal_time: Any

    def seen(self, entry: Sequence[Any], days: Any) -> Sequence[Any]:
        """The direction of a catalogue's star, some days after its epoch."""
        observer = [*self.position, *self.away_from_sun, self.deflection, *self.velocity]
        return _kernels.star_as_seen(*[*entry, days, *observer, *self.rotation])

    def unseen(self, longitude: ArrayLike, latitude: ArrayLike) -> Sequence[Any]:
        """Back to the catalogue's axes, without aberration and deflection."""
        seen = turned(vector_towards(longitude, latitude, 1.0), undone(self.rotation))
        bent = _aberration.boosted_ray(*[*seen, *(-part for part in self.velocity)])
        ray: Sequence[Any] = bent
        # Each step gains a factor of 500 at the Sun's limb, and more further out.
        for _ in range(3):
            ray = _kernels.unbending_step(*[*ray, *bent, *self.away_from_sun, self.deflection])
        return direction(ray, NO_TURN)


def _book_velocity(jd: Any, constants: Constants, equator: Equator, ground: Ground | None) -> Vector:
    """Over that of light, in the ICRS: that of a circular orbit, and the site's own."""
    annual = aberration.annual_velocity(
        true_longitude(jd), precession.mean_obliquity(jd), constants=constants
    )
    orbital = turned(components(annual), undone(equator.rotation))
    daily = (0.0,) * 3 if ground is None else ground.motion[3:]
    return [np.add(*parts) * constants.light_time for parts in zip(orbital, daily, strict=True)]


def sightlines(
    constants: Constants, equinox: Any, day: Any, tt: Any, ut1: Any = None, *site_and_pole: Any
) -> Sightlines:
    """To the true equator and equinox from the Earth's centre, or to the horizon from a site."""
    site, pole = site_and_pole[:3], site_and_pole[3:]
    station = (
        Station.at(site[0], site[1], site[2], constants.ellipsoid, constants.solar_parallax) if site else None
    )
    view, equator, ground = standing(ANY_DATE, day, tt, ut1, station, pole or None)
    rotation, sidereal_time = (
        (ground.to_horizon, ground.sidereal_time) if ground else (equator.rotation, None)
    )
    position, away, velocity = view.position, view.around[:3], view.around[5:]
    if constants.aberration is not None:
        velocity = _book_velocity(day + tt, constants, equator, ground)
    elif constants.light_time != MODERN.light_time:
        velocity = [part * (constants.light_time / MODERN.light_time) for part in velocity]
    if equinox is not None or constants.precession is not None or constants.nutation is not None:
        nutation = entries(precession.nutation_matrix(day + tt, constants))
        to_true = in_turn(to_mean_of_date(equinox, day + tt, constants), nutation)
        to_icrs = in_turn(to_true, undone(equator.rotation))
        position, away, velocity = (turned(vector, undone(to_icrs)) for vector in (position, away, velocity))
        rotation = in_turn(to_icrs, rotation)
    return Sightlines(position, away, view.around.strength, velocity, rotation, sidereal_time)

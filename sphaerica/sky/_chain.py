"""The chain from a body, an instant and a site to a direction.

Vectors are tuples of components along the ICRS axes, in au and au/day. An instant is a Julian day with an
offset in days. Every component is a number or an array, and they all broadcast.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol, TypeAlias

from .._reduction import orientation
from .._reduction.chebyshev import KM_PER_AU
from .._reduction.orientation import Equator, in_turn, turned, undone
from ..constants import WGS84, Ellipsoid
from ..generated import sky as _kernels
from ..generated.aberration import boosted_ray
from ..generated.eclipses import site_on_spheroid
from ..generated.places import horizon_rotation
from ..generated.precession import Direction, turned_direction
from ..generated.timekeeping import time_further_east

Vector: TypeAlias = Sequence[Any]
EARTH_RADIUS = WGS84.radius / 1000 / KM_PER_AU
SUN, MOON, EARTH = 10, 301, 399


class Motions(Protocol):
    """An ephemeris, or a series that stands in for one."""

    def _motion(self, body: Any, day: Any, offset: Any) -> Vector:
        """A position and a velocity from the barycentre, at an instant of TDB."""


class Station(NamedTuple):
    """A site, in axes that are fixed in the Earth."""

    latitude: Any
    longitude: Any
    from_axis: Any
    from_equator: Any

    @staticmethod
    def at(
        latitude: Any, longitude: Any, height: Any, figure: Ellipsoid = WGS84, radius: float = EARTH_RADIUS
    ) -> "Station":
        from_axis, from_equator = site_on_spheroid(latitude, height / figure.radius, figure.flattening)
        return Station(latitude, longitude, from_axis * radius, from_equator * radius)


class Ground(NamedTuple):
    """A site at an instant: its motion about the Earth's axis, and the rotation to north, east and zenith."""

    motion: Vector
    to_horizon: Vector
    sidereal_time: Any

    @staticmethod
    def at(station: Station, equator: Equator, day: Any, ut1: Any, pole: Vector | None = None) -> "Ground":
        at_greenwich = equator.sidereal_time(day, ut1)
        to_earth: Vector = _kernels.spun_axes(at_greenwich, *equator.rotation)
        if pole is not None:
            to_earth = in_turn(to_earth, _kernels.polar_motion_rotation(pole[0], pole[1], equator.time))
        site = _kernels.vector_about_axis(station.from_axis, station.from_equator, station.longitude)
        return Ground(
            _kernels.site_motion(*[*turned(site, undone(to_earth)), *equator.rotation[6:]]),
            in_turn(to_earth, horizon_rotation(station.longitude, station.latitude)),
            time_further_east(at_greenwich, station.longitude),
        )


class Body(Protocol):
    def path(self, view: "View") -> Vector:
        """From the observer to where the body was when its light left."""

    def ray(self, view: "View", path: Vector) -> Vector:
        """The unit vector towards that light as it arrives, bent by the Sun."""


class View(NamedTuple):
    """An observer in the solar system, at an instant of TDB."""

    source: Motions
    day: Any
    tdb: Any
    position: Vector
    around: Any  # the kernel's `Surroundings`
    sun: Vector  # its position and velocity

    @staticmethod
    def of(source: Motions, day: Any, tt: Any, time: Any = None, ground: Ground | None = None) -> "View":
        """From the Earth's centre, or from the ground. `time` saves working the centuries out again."""
        tdb = tt + _kernels.tdb_less_tt(orientation.centuries(day, tt) if time is None else time)
        motion = source._motion(EARTH, day, tdb)
        if ground is not None:
            motion = _kernels.joined_motion(1.0, *motion, *ground.motion)
        sun = source._motion(SUN, day, tdb)
        return View(source, day, tdb, motion[:3], _kernels.surroundings(*[*motion, *sun[:3]]), sun)

    def moved(self, position: Vector, days: Any) -> "View":
        """From another place and so many days later, for the paths of light alone."""
        tdb = self.tdb + days
        return View(self.source, self.day, tdb, position, None, self.source._motion(SUN, self.day, tdb))

    def seen(self, body: Body, path: Vector | None = None) -> Vector:
        """The unit vector of the apparent place: with light time, deflection and aberration."""
        ray = body.ray(self, body.path(self) if path is None else path)
        return boosted_ray(*[*ray, *self.around[5:]])

    def seen_at_distance(self, body: Body, unit: float = 1.0) -> Vector:
        """As `seen`, but as long as the way of the light in the observer's frame, which a parallax needs."""
        path = body.path(self)
        distance = _kernels.own_distance(*[*path, *self.around[5:]]) / unit
        return [part * distance for part in self.seen(body, path)]


def direction(vector: Vector, rotation: Vector) -> Direction[Any]:
    return turned_direction(*vector, *rotation)


def standing(
    source: Motions,
    day: Any,
    tt: Any,
    ut1: Any,
    station: Station | None,
    pole: Vector | None = None,
    *,
    short: bool = False,
) -> tuple[View, Equator, Ground | None]:
    """All that an instant and a site decide, whatever the body."""
    equator = Equator.at(orientation.centuries(day, tt), short=short)
    ground = None if station is None else Ground.at(station, equator, day, ut1, pole)
    return View.of(source, day, tt, equator.time, ground), equator, ground

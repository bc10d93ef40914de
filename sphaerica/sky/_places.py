"""Where a body is seen, and how it looks."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .. import sites
from .._arrays import checks, pointwise
from .._arrays.batches import in_blocks
from .._arrays.checks import Values, plain
from .._arrays.parameters import is_from
from .._reduction import orientation
from ..ephemeris import Ephemeris, Source, load
from ..generated import sky as _kernels
from ..refraction import Atmosphere
from ..sites import Site
from ._bodies import THE_SUN, Fixed, Orbiting, Target, target_of
from ._chain import Station, direction, standing
from ._stars import Star, in_icrs
from ._times import Instants, When, instants

# Astropy's and Skyfield's sites are taken too.
Where: TypeAlias = Site | tuple[ArrayLike, ...] | str
_BLOCK = 4096
_PLAIN = frozenset({float, np.float64, type(None)})
# An orbit may be integrated from its epoch for each block.
_BLOCK_OF_AN_ORBIT = 2**17
_Measure: TypeAlias = Callable[..., Sequence[Any]]


class Place(NamedTuple):
    """An apparent place, in radians and au.

    The right ascension (0 to 2π) and the declination refer to the true equator and equinox of date, and hold
    no refraction. The distance is the way that the light came; it is NaN for a star with no parallax. The
    azimuth runs from north through east, from 0 to 2π. It and the altitude are NaN where there is no site.
    """

    right_ascension: Values
    declination: Values
    distance: Values
    azimuth: Values
    altitude: Values


class AstrometricPlace(NamedTuple):
    """A place in the ICRS, as on a chart of the stars: with light time, and no deflection or aberration."""

    right_ascension: Values
    declination: Values
    distance: Values


class Appearance(NamedTuple):
    """How a body looks, in radians and au.

    `longitude` and `latitude` are apparent, on the true ecliptic and equinox of date. `elongation` is the
    angle from the Sun, and `phase_angle` the angle at the body between the Sun and the observer; both run
    from 0 to π. `illuminated` is the lit part of the disc, from 0 to 1. `diameter` is the equatorial one, or
    0 where the size is not known. The Sun and the stars have no phase and no `sun_distance`: those are NaN.
    """

    longitude: Values
    latitude: Values
    elongation: Values
    phase_angle: Values
    illuminated: Values
    diameter: Values
    sun_distance: Values


def site_of(site: Where) -> Site:
    given: Any = site
    if isinstance(given, Site):
        return given
    if isinstance(given, str):
        return sites.parse(given)
    if is_from(given, "astropy.coordinates", "EarthLocation"):
        longitude, latitude, height = given.to_geodetic("WGS84")
        return Site(*(plain(x) for x in (latitude.radian, longitude.radian, height.to_value("m"))))
    if is_from(given, "skyfield.toposlib", "GeographicPosition"):
        return Site(given.latitude.radians, given.longitude.radians, given.elevation.m)
    if not isinstance(given, tuple | list | np.ndarray) or len(given) not in (2, 3):
        raise TypeError(f"a site is a latitude, a longitude and perhaps a height, or text, not {site!r}")
    return Site(*given)


def refracted(change: Callable[[Any], Any], altitude: Any) -> Any:
    """Too far below the horizon for the atmosphere's model, an altitude stays as it is."""
    zenith_distance = change(np.pi / 2 - altitude)
    return np.where(np.isnan(zenith_distance), altitude, np.pi / 2 - zenith_distance)[()]


@pointwise()
def _measured(
    measure: _Measure,
    target: Callable[[Star | None], Target],
    source: Ephemeris,
    when: Instants,
    site: Site | None,
    star: Star | None,
    polar_motion: tuple[ArrayLike, ArrayLike] | None,
    atmosphere: Atmosphere | None,
) -> tuple[Any, ...]:
    """`measure(body, view, equator, ground)` at every point, in blocks that stay in the processor's cache."""
    place = None if site is None else checks.site_parts(*site)
    pole = polar_motion and [checks.within("polar motion", x, -1e-4, 1e-4, "radians") for x in polar_motion]
    groups = [when, place or (), pole or (), () if star is None else in_icrs(star)[:7]]
    arrays = [x if x is None else plain(x) for group in groups for x in group]
    own, at_site = len(arrays) - len(groups[3]), 4 + len(groups[1])

    def observer(parts: Sequence[Any]) -> tuple[Any, ...]:
        station = Station.at(*parts[4:at_site]) if place else None
        return standing(
            source, parts[0], *Instants(*parts[:4])._offsets(), station, parts[at_site:own] or None
        )

    # Many stars at one instant share all the rest.
    shared = observer(arrays) if not any(type(x) is np.ndarray for x in arrays[:own]) else None
    air = atmosphere if atmosphere is not None and not atmosphere._points else None

    def block(*parts: Any) -> Sequence[Any]:
        found = measure(target(None if star is None else Star(*parts[own:])), *(shared or observer(parts)))
        return found if air is None else [*found[:-1], refracted(air.apparent_zenith_distance, found[-1])]

    is_orbit = star is None and isinstance(target(None), Orbiting)
    found = in_blocks(block, arrays, _BLOCK_OF_AN_ORBIT if is_orbit else _BLOCK)
    if atmosphere is not None and air is None:
        altitude = refracted(atmosphere.apparent_zenith_distance, found[-1])
        found = [*(np.broadcast_to(x, altitude.shape).copy() for x in found[:-1]), altitude]
    return tuple(found)


def _each(
    measure: _Measure,
    body: Any,
    when: When,
    site: Where | None,
    ephemeris: Source,
    delta_t: ArrayLike | None,
    pole: Any = None,
    atmosphere: Atmosphere | None = None,
) -> tuple[Any, ...]:
    source, times = load(ephemeris), instants(when)
    target, place = target_of(body, source), None if site is None else site_of(site)
    star = target.star if isinstance(target, Fixed) else None
    # One point needs no blocks, and they would take as long as the chain does.
    if (pole is None and atmosphere is None and delta_t is None) and _PLAIN.issuperset(
        map(type, (*times, *(place or ()), *(star or ())))
    ):
        station = place and Station.at(*checks.site_parts(*place))
        own = target if star is None else Fixed(target.name, in_icrs(star))
        return tuple(measure(own, *standing(source, times.day, *times._offsets(), station)))
    return _measured(
        measure,
        lambda star: target if star is None else Fixed(target.name, star),
        source,
        times if delta_t is None else times._replace(delta_t=delta_t),
        place,
        star,
        pole,
        atmosphere,
    )


def _place(body: Target, view: Any, equator: Any, ground: Any) -> Sequence[Any]:
    path = body.path(view)
    seen = view.seen(body, path)
    horizontal = (np.float64(np.nan),) * 2 if ground is None else direction(seen, ground.to_horizon)
    return [*direction(seen, equator.rotation), body.distance(path), *horizontal]


def observe(
    body: Any,
    when: When,
    site: Where | None = None,
    atmosphere: Atmosphere | None = None,
    *,
    ephemeris: Source = None,
    delta_t: ArrayLike | None = None,
    polar_motion: tuple[ArrayLike, ArrayLike] | None = None,
) -> Place:
    """The apparent place of a body, from a site or from the Earth's centre.

    `body` is a name ("mars", "Regulus"), a `Star`, an `orbits.Orbit` or Astropy's `SkyCoord`. `when` is what
    `instants` reads. `site` is a `sites.Site`, a tuple like it, text for `sites.parse`, or Astropy's or
    Skyfield's. Times, sites and stars broadcast, and NaN gives NaN.

    The place holds light time, the Sun's deflection of light, aberration, and the precession and nutation of
    IAU 2006/2000A. An `atmosphere` refracts the altitude, as far down as its model reaches. `delta_t` is
    TT − UT1 in seconds, and `polar_motion` the IERS's (x, y) in radians; by default there is none.
    A date that the ephemeris lacks raises `ephemeris.OutOfRangeError`.
    """
    if site is None and (atmosphere is not None or polar_motion is not None):
        raise ValueError("an atmosphere and polar motion count only at a site; give one")
    if atmosphere is not None and not isinstance(atmosphere, Atmosphere):
        raise TypeError(
            f"`atmosphere` is a model such as refraction.StandardAtmosphere(), not {atmosphere!r}"
        )
    return Place(*_each(_place, body, when, site, ephemeris, delta_t, polar_motion, atmosphere))


def _astrometric(body: Target, view: Any, equator: Any, ground: Any) -> Sequence[Any]:
    path = body.path(view)
    return [*direction(path, orientation.NO_TURN), body.distance(path)]


def astrometric_place(
    body: Any,
    when: When,
    site: Where | None = None,
    *,
    ephemeris: Source = None,
    delta_t: ArrayLike | None = None,
) -> AstrometricPlace:
    """Where a body is among the stars of a catalogue, in the ICRS. The arguments are those of `observe`.

    Angles are in radians. The place holds light time, and neither aberration nor the deflection of light.
    """
    return AstrometricPlace(*_each(_astrometric, body, when, site, ephemeris, delta_t))


def _appearance(body: Target, view: Any, equator: Any, ground: Any) -> Sequence[Any]:
    path, to_sun = body.path(view), THE_SUN.path(view)
    seen, distance = view.seen(body, path), body.distance(path)
    ecliptic = direction(seen, orientation.to_ecliptic(equator.time, equator.nutation.longitude))
    elongation = _kernels.angle_between(*[*seen, *view.seen(THE_SUN, to_sun)])
    nothing = np.nan * elongation
    diameter = _kernels.apparent_diameter(body.radius, distance) if body.radius else 0.0 * elongation
    if isinstance(body, Fixed) or body == THE_SUN:
        return [*ecliptic, elongation, nothing, nothing.copy(), diameter, nothing.copy()]
    phase, from_sun = _kernels.sunlight(*[*path, *to_sun])
    return [*ecliptic, elongation, phase, _kernels.lit_fraction(phase), diameter, from_sun]


def appearance(
    body: Any,
    when: When,
    site: Where | None = None,
    *,
    ephemeris: Source = None,
    delta_t: ArrayLike | None = None,
) -> Appearance:
    """A body's ecliptic place, elongation, phase and apparent size. The arguments are those of `observe`.

    Angles are in radians. Without a site, the body is seen from the Earth's centre.
    """
    return Appearance(*_each(_appearance, body, when, site, ephemeris, delta_t))

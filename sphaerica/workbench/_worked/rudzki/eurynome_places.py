"""Rudzki XVII §7-8: Watson's reduction of three observations of (79) Eurynome, and places from its orbit.

Times are days of 1863, in Washington mean time from noon.
"""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from .... import aberration, angles, calendar, constants, coordinates, kepler, precession
from ....generated.kepler import ellipse_size
from ....generated.orbits import locus_fictus, sight_angles
from .. import Figures, example
from ..figures import named
from ..vectors import Vector, direction, length, lg
from .eurynome_orbit import DAYS, EMITTED, EPOCH, LIGHT_TIME, PRINTED
from .orbit_rows import each, earth_places, log, parsed

_RIGHT_ASCENSIONS = parsed("1h0m44.91s", "0h57m3.57s", "0h52m18.90s")
_DECLINATIONS = parsed("9 53 30.8", "9 13 5.5", "8 22 8.7")
_OBLIQUITIES = parsed("23 27 20.75", "23 27 20.71", "23 27 20.65")
_SUN = parsed("172 1 42.1", "178 37 17.2", "185 26 54.8")
_SUN_LATITUDES = np.array([-0.07, 0.77, 0.67]) * angles.ARCSECOND
_SIDEREAL, _GEOCENTRIC_LATITUDE = parsed("3h29m1s", "21h48m17s", "21h18m55s"), angles.parse("42°5.4′")
# The book does not give Watson's solar parallax. It is Encke's, 8.57116″.
_OBSERVER = 10 ** (9.99935 - 10) * 8.57116 * angles.ARCSECOND

_DATES = calendar.parse_date("1862 Dec 31", astronomical=True) + DAYS + 77.05 / 360
_YEAR_START = 2401506.352  # the Besselian 1863.0


def _angles(places: Any) -> Any:
    return sight_angles(*places.T)


def _ecliptic() -> Any:
    return coordinates.equatorial_to_ecliptic(_RIGHT_ASCENSIONS, _DECLINATIONS, _OBLIQUITIES)


def _mean_places() -> tuple[Any, Any]:
    """The observed places, on the mean equator of 1863.0."""
    of_date = precession.remove_nutation(_RIGHT_ASCENSIONS, _DECLINATIONS, _DATES)
    return precession.precess(*of_date, _DATES, _YEAR_START)


@example("rudzki-1914", "XVII §7", 9648)
def reduction_of_eurynome() -> Figures:
    """Eurynome: the observations, freed of aberration and referred to the ecliptic of 1863.0."""
    longitudes, latitudes = _ecliptic()
    yield from named(each("λ#"), longitudes)
    yield from named(each("β#"), latitudes)

    watsons = replace(constants.RUDZKI, aberration=20.445 * angles.ARCSECOND)
    velocity = aberration.annual_velocity(_SUN, 0.0, constants=watsons)
    shifts = np.subtract(aberration.remove(longitudes, latitudes, velocity, constants=watsons), _ecliptic())
    yield from named(each("Δλ# of aberration"), shifts[0])
    yield from named(each("Δβ# of aberration"), shifts[1])

    true_obliquity = precession.mean_obliquity(_DATES) + precession.nutation_angles(_DATES).obliquity
    shifts = np.subtract(
        coordinates.equatorial_to_ecliptic(*_mean_places(), precession.mean_obliquity(_YEAR_START)),
        coordinates.equatorial_to_ecliptic(_RIGHT_ASCENSIONS, _DECLINATIONS, true_obliquity),
    )
    yield from named(each("Δλ# to 1863.0"), shifts[0])
    yield from named(each("Δβ# to 1863.0"), shifts[1])

    clock = parsed("15h53m37.2s", "9h46m18.0s", "8h49m29.2s") + angles.parse("26m43.0s", "hours")
    days = np.array([257, 264, 271]) + clock / math.tau
    yield from named(each("t#"), days)


@example("rudzki-1914", "XVII §7", 9686)
def fictitious_places_of_eurynome() -> Figures:
    """Eurynome: the Sun's place and the time, reduced to the locus fictus."""
    longitudes, latitudes = coordinates.equatorial_to_ecliptic(_SIDEREAL, _GEOCENTRIC_LATITUDE, _OBLIQUITIES)
    yield from named(each("l#"), longitudes)
    yield from named(each("b#"), latitudes)

    zeniths = direction(
        parsed("60°33.9′", "347°0.4′", "342°59.2′"), parsed("22°25.0′", "50°15.0′", "53°41.6′")
    )
    earth = earth_places(_SUN, (0.0022140, 0.0013857, 0.0005174), _SUN_LATITUDES)
    found: Any = locus_fictus(*(earth + _OBSERVER * zeniths).T, *direction(*_ecliptic()).T)
    sun, _, distance = _angles(-np.array([found.x, found.y, np.zeros(3)]).T)
    yield from named(each("Δ⊙#"), sun - _SUN)
    yield from named(each("Δ lg R#"), lg(distance / length(earth)))
    yield from named(each("Δt#"), found.farther * LIGHT_TIME * math.tau)


def _on_the_equator(places: Any, obliquity: float) -> Vector:
    longitude, latitude, distance = _angles(places)
    turned = coordinates.ecliptic_to_equatorial(longitude, latitude, obliquity)
    return np.asarray(distance[:, None] * direction(*turned))


@example("rudzki-1914", "XVII §8", 10037)
def ephemeris_of_eurynome() -> Figures:
    """Eurynome: the three places from the printed elements, beside the observed ones."""
    obliquity = angles.parse("23 27 24.96")
    a, big_a, b, big_b, c, big_c = kepler.gauss_constants(PRINTED.inclination, PRINTED.node, obliquity)
    yield from named("lg a, lg b, lg c", log([a, b, c]))
    turns = np.array([big_a, big_b, big_c]) % math.tau
    yield from named("A, B, C", turns)

    q, motion, _ = ellipse_size(PRINTED.axis, PRINTED.eccentricity, kepler.SUN_MU)
    since = EMITTED - EPOCH + (PRINTED.mean_anomaly - math.tau) / motion
    orientation = PRINTED.inclination, PRINTED.node, PRINTED.argument
    planet = _on_the_equator(
        kepler.elements_to_state(q, PRINTED.eccentricity, *orientation, since).position, obliquity
    )
    longitudes = parsed("172 0 29.5", "178 36 4.5", "185 25 42.0")
    sun = _on_the_equator(
        -earth_places(longitudes, (0.0022146, 0.0013864, 0.0005182), _SUN_LATITUDES), obliquity
    )
    yield from named(each("x#"), planet[:, 0])
    yield from named(each("y#"), planet[:, 1])
    yield from named(each("z#"), planet[:, 2])
    yield from named(each("X#"), sun[:, 0])
    yield from named(each("Y#"), sun[:, 1])
    yield from named(each("Z#"), sun[:, 2])

    right_ascensions, declinations, distances = _angles(planet + sun)
    yield from named(each("α#"), right_ascensions)
    yield from named(each("δ#"), declinations)
    yield from named(each("lg Δ#"), log(distances))
    yield from named(each("Watson's α#"), right_ascensions)
    yield from named(each("Watson's δ#"), declinations)
    yield from named(each("Watson's lg Δ#"), log(distances))

    east, north = np.subtract((_RIGHT_ASCENSIONS, _DECLINATIONS), _mean_places())
    yield from named(each("Δα# to the date"), east)
    yield from named(each("Δδ# to the date"), north)
    yield from named(each("α# of the date"), right_ascensions + east)
    yield from named(each("δ# of the date"), declinations + north)

    sights = distances[:, None] * direction(_RIGHT_ASCENSIONS, _DECLINATIONS)
    central = _angles(sights + _OBSERVER * direction(_SIDEREAL, _GEOCENTRIC_LATITUDE))
    yield from named(each("parallax in α#"), central[0] - _RIGHT_ASCENSIONS)
    yield from named(each("parallax in δ#"), central[1] - _DECLINATIONS)
    yield from named(each("observed α#"), central[0])
    yield from named(each("observed δ#"), central[1])

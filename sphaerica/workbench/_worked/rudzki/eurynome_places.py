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
from ..figures import row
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
_CONSTANTS = "The book does not give Watson's precession and nutation, and today's are used."
_PARALLAX = "The book does not give Watson's solar parallax, and Encke's is used."
_LOGS = "Seven-place logarithms of numbers up to 2, each good to a few units."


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
    lines = range(9664, 9667)
    yield from row(lines, each("λ#"), "17°47′37.60″ 16°41′36.20″ 15°16′56.35″", longitudes, 7)
    cells, why = "3°8′45.19″→3°8′43.19″ 2°52′27.46″ 2°32′42.98″", "Table (A) follows from 43.19″."
    yield from row(lines, each("β#"), cells, latitudes, 2, why=why)

    watsons = replace(constants.RUDZKI, aberration=20.445 * angles.ARCSECOND)
    velocity = aberration.annual_velocity(_SUN, 0.0, constants=watsons)
    shifts = np.subtract(aberration.remove(longitudes, latitudes, velocity, constants=watsons), _ecliptic())
    yield from row(range(9682, 9685), each("Δλ# of aberration"), "-18.48″ -19.49″ -20.18″", shifts[0], 5)
    yield from row(range(9682, 9685), each("Δβ# of aberration"), "+0.47″ +0.30″ +0.14″", shifts[1], 2)

    true_obliquity = precession.mean_obliquity(_DATES) + precession.nutation_angles(_DATES).obliquity
    shifts = np.subtract(
        coordinates.equatorial_to_ecliptic(*_mean_places(), precession.mean_obliquity(_YEAR_START)),
        coordinates.equatorial_to_ecliptic(_RIGHT_ASCENSIONS, _DECLINATIONS, true_obliquity),
    )
    yield from row(9708, each("Δλ# to 1863.0"), "-50.95″ -51.52″ -52.14″", shifts[0], 30, note=_CONSTANTS)
    yield from row(9712, each("Δβ# to 1863.0"), "-0.15″ -0.14″ -0.14″", shifts[1], 2)

    clock = parsed("15h53m37.2s", "9h46m18.0s", "8h49m29.2s") + angles.parse("26m43.0s", "hours")
    days = np.array([257, 264, 271]) + clock / math.tau
    yield from row(9718, each("t#"), "257.68079 264.42570 271.38625", days)


@example("rudzki-1914", "XVII §7", 9686)
def fictitious_places_of_eurynome() -> Figures:
    """Eurynome: the Sun's place and the time, reduced to the locus fictus."""
    longitudes, latitudes = coordinates.equatorial_to_ecliptic(_SIDEREAL, _GEOCENTRIC_LATITUDE, _OBLIQUITIES)
    lines, why = (
        range(9695, 9698),
        "It is not the zenith of line 9689. The corrections below are computed with it.",
    )
    yield from row(lines, each("l#"), "60°33.9′ 347°0.4′→350°35.2′ 342°59.2′", longitudes, why=why)
    yield from row(lines, each("b#"), "22°25.0′ 50°15.0′→50°50.9′ 53°41.6′", latitudes, why=why)

    zeniths = direction(
        parsed("60°33.9′", "347°0.4′", "342°59.2′"), parsed("22°25.0′", "50°15.0′", "53°41.6′")
    )
    earth = earth_places(_SUN, (0.0022140, 0.0013857, 0.0005174), _SUN_LATITUDES)
    found: Any = locus_fictus(*(earth + _OBSERVER * zeniths).T, *direction(*_ecliptic()).T)
    sun, _, distance = _angles(-np.array([found.x, found.y, np.zeros(3)]).T)
    lines = range(9702, 9705)
    yield from row(lines, each("Δ⊙#"), "-18.92″ -36.94″ -25.76″", sun - _SUN, 10, note=_PARALLAX)
    cells = "-0.0001084 -0.0002201 -0.0002796"
    yield from row(lines, each("Δ lg R#"), cells, lg(distance / length(earth)), 10, note=_PARALLAX)
    yield from row(lines, each("Δt#"), "+0.15s +0.28s +0.34s", found.farther * LIGHT_TIME * math.tau)


def _on_the_equator(places: Any, obliquity: float) -> Vector:
    longitude, latitude, distance = _angles(places)
    turned = coordinates.ecliptic_to_equatorial(longitude, latitude, obliquity)
    return np.asarray(distance[:, None] * direction(*turned))


@example("rudzki-1914", "XVII §8", 10037)
def ephemeris_of_eurynome() -> Figures:
    """Eurynome: the three places from the printed elements, beside the observed ones."""
    obliquity = angles.parse("23 27 24.96")
    a, big_a, b, big_b, c, big_c = kepler.gauss_constants(PRINTED.inclination, PRINTED.node, obliquity)
    yield from row(10049, "lg a, lg b, lg c", "9.9997272 9.9744699 9.5249539", log([a, b, c]), 2)
    turns = np.array([big_a, big_b, big_c]) % math.tau
    yield from row(10049, "A, B, C", "296°55′46.05″ 206°12′42.79″ 212°39′14.62″", turns, 2)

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
    yield from row(10053, each("x#"), "2.0082481 1.9911821 1.9701122", planet[:, 0], (3, 3, 13), note=_LOGS)
    yield from row(10053, each("y#"), "0.1465251 0.2285303 0.3127578", planet[:, 1], 3)
    yield from row(10053, each("z#"), "0.1273134 0.1556576 0.1846367", planet[:, 2], 2)
    cells, why = "-0.9953474→-0.9953506 -1.0028986 -0.9967037", "It is carried into the first place."
    yield from row(10073, each("X#"), cells, sun[:, 0], 2, why=why)
    yield from row(10074, each("Y#"), "0.1281940 0.0224632 -0.0868877", sun[:, 1])
    yield from row(10075, each("Z#"), "0.0556254 0.0097512 -0.0376987", sun[:, 2])

    right_ascensions, declinations, distances = _angles(planet + sun)
    note = "The first place has the error of X₁."
    cells = "15°10′28.98″ 14°15′0.21″ 13°3′49.51″"
    yield from row(10089, each("α#"), cells, right_ascensions, (12, 4, 1), note=note)
    yield from row(
        10090, each("δ#"), "9°53′16.65″ 9°12′51.31″ 8°21′54.46″", declinations, (10, 1, 3), note=note
    )
    yield from row(
        10091, each("lg Δ#"), "0.0274797 0.0140947 0.0043282", log(distances), (12, 1, 6), note=note
    )
    cells = "15°10′29.06″ 14°15′0.22″ 13°3′49.47″"
    yield from row(10099, each("Watson's α#"), cells, right_ascensions, 4)
    yield from row(10099, each("Watson's δ#"), "9°53′16.72″ 9°12′51.29″ 8°21′54.46″", declinations, 3)
    cells, why = "0.02726→0.02748 0.01410 0.00433", "The book itself says that it is wrong."
    yield from row(10099, each("Watson's lg Δ#"), cells, log(distances), why=why)

    east, north = np.subtract((_RIGHT_ASCENSIONS, _DECLINATIONS), _mean_places())
    yield from row(10107, each("Δα# to the date"), "+48.14″ +48.54″ +48.91″", east, 23, note=_CONSTANTS)
    yield from row(10107, each("Δδ# to the date"), "+18.55″ +18.92″ +19.31″", north, 6, note=_CONSTANTS)
    lines, why = range(10112, 10115), "Line 10126 has 18.56s, which the text says it agrees with."
    cells = "1h0m45.15s 0h57m3.25s 0h52m18.26s→0h52m18.56s"
    yield from row(lines, each("α# of the date"), cells, right_ascensions + east, 2, why=why)
    yield from row(lines, each("δ# of the date"), "9°53′35.3″ 9°13′10.2″ 8°22′13.8″", declinations + north)

    sights = distances[:, None] * direction(_RIGHT_ASCENSIONS, _DECLINATIONS)
    central = _angles(sights + _OBSERVER * direction(_SIDEREAL, _GEOCENTRIC_LATITUDE))
    yield from row(10122, each("parallax in α#"), "+0.24s -0.31s -0.34s", central[0] - _RIGHT_ASCENSIONS)
    yield from row(10122, each("parallax in δ#"), "+4.5″ +4.8″ +5.1″", central[1] - _DECLINATIONS)
    yield from row(10126, each("observed α#"), "1h0m45.15s 0h57m3.26s 0h52m18.56s", central[0])
    yield from row(10126, each("observed δ#"), "9°53′35.3″ 9°13′10.3″ 8°22′13.8″", central[1])

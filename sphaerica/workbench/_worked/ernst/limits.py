"""Ernst's constants of the shadow cones, and his limits of eclipses. Lengths are in radii of the Earth."""

import math
from typing import Any

import numpy as np
from scipy.optimize import brentq

from .... import angles, sphere
from ....generated.eclipses import cone_radius, disc_radius, shadow_cone, sphere_touching_cone
from .. import Figures, example
from ..figures import row
from ..vectors import direction, lg, spherical

_SUN, _MOON = 109.0488, 0.2725
_MEAN_SECANT = 1.004
_FIVE_PLACES = "The book takes the angle from a five-place logarithm."


def _distance(parallax: Any) -> Any:
    return 1 / direction(parallax)[..., 1]


_SUN_DISTANCE = _distance(8.80 * angles.ARCSECOND)
_NEAR, _FAR = _distance(np.array([62, 52]) * angles.ARCMINUTE)


def _radii(moon_distance: Any, sun_distance: Any = _SUN_DISTANCE) -> tuple[Any, Any]:
    """u′₁ and u′₂. To drop μ², as (143) does, is to put the Moon as far from the Sun as the Earth is."""
    penumbra, umbra = (shadow_cone(moon_distance, sun_distance, _SUN, r).radius for r in (_MOON, -_MOON))
    return penumbra, -umbra


def _cone_angles(radius: float, distance: float) -> tuple[Any, Any]:
    """The sizes of f₁ and f₂, and the logarithms of their sines as the book prints them."""
    found = disc_radius(np.array([_SUN + radius, _SUN - radius]), distance)
    return found, 10 + lg(direction(found)[:, 1])


def _from_node(latitude: str, inclination: str) -> float:
    triangles = sphere.solve_triangle(a=angles.parse(latitude), A=angles.parse(inclination), B=math.pi / 2)
    return float(min(triangle.b for triangle in triangles))


@example("ernst-1936", "7", 789)
def cones_of_the_moon() -> Figures:
    """The angles of the Moon's two cones, at the Sun's mean distance."""
    found, logarithms = _cone_angles(_MOON, _SUN_DISTANCE)
    yield from row((789, 791), "lg sin f₁, lg sin f₂", "7.6687623 7.6665918", logarithms)
    why = "It is carried into (145)."
    yield from row(1397, "sin f₂", "-0.0045→-0.00464", [direction(-found[1])[1]], why=why)


def _thresholds() -> tuple[float, float]:
    """The Moon's distances at which the umbra ends in the plane, and one radius short of it by (145)."""
    total, annular = (
        brentq(lambda distance, zeta=zeta: cone_radius(_radii(distance)[1], -0.0045, zeta), _NEAR, _FAR)
        for zeta in (0, 1)
    )
    return total, annular


@example("ernst-1936", "13", 1401)
def kinds_of_solar_eclipse() -> Figures:
    """The radii of the penumbra that part total, hybrid and annular eclipses."""
    distances = np.array(_thresholds())
    yield from row((1403, 1409), "μ if total, μ if annular", "0.002505 0.002547", distances / _SUN_DISTANCE)
    total, annular = _radii(distances)[0]
    yield from row(1413, "u′₁ if total, u′₁ if annular", "0.5464 0.5509", [total, annular])
    parallaxes = disc_radius(1, distances)
    yield from row(1597, "π₂ if total, π₂ if annular", "58.6′ 57.6′", parallaxes)

    suns = _distance(np.array([8.65, 8.95]) * angles.ARCSECOND)
    yield from row(1423, "least μ, greatest μ", "0.002325 0.002869", [_NEAR, _FAR] / suns)
    (least, greatest), umbra = _radii(np.array([_NEAR, _FAR]), suns)
    yield from row(1425, "least u′₁, greatest u′₁", "0.5266 0.5859", [least, greatest], (2, 3))
    shares = 100 * np.diff([least, total, annular, greatest]) / (greatest - least)
    yield from row(1433, "total in 100, hybrid in 100, annular in 100", "33 8 59", shares)
    yield from row(1435, "greatest u′₂, least u′₂", "0.0197 -0.0394", umbra, 2)


@example("ernst-1936", "13", 1539)
def slope_of_the_moons_track() -> Figures:
    """The angle between the ecliptic and the Moon's motion relative to the Sun."""
    lead = 1 - 27.3215810832 / 365.24219879
    yield from row(1539, "the Moon's lead", "0.92520", [lead])
    tracks = direction(np.array([angles.parse("4°57.4′"), angles.parse("5°20.1′")])) * [lead, 1, 1]
    slopes = np.array([spherical(track)[0] for track in tracks])
    yield from row(1547, "least i₁, greatest i₁", "5°21′ 5°46′", slopes)
    why = "It is less than the least secant, 1.0044, and is carried into (160) and (251)."
    yield from row(1567, "mean sec i₁", "1.0040→1.0047", [np.mean(1 / direction(slopes)[:, 0])], why=why)


def _solar_limit(parallax: float, cone: int) -> float:
    """The Moon's latitude at conjunction, in minutes like its parallax, at which a cone grazes the Earth."""
    moon = _distance(parallax * angles.ARCMINUTE)
    apart = _SUN_DISTANCE - moon
    radius = shadow_cone(moon, apart, _SUN, cone * _MOON).radius
    return float(disc_radius(_MEAN_SECANT * (1 + abs(radius)) * apart / _SUN_DISTANCE, moon))


@example("ernst-1936", "13", 1577)
def solar_limits() -> Figures:
    """The limits of a solar eclipse, in the Moon's latitude and in its distance from the node."""
    note = "The book rounds the term in the Sun's parallax to 15.8′, for 15.9′."
    limits = [_solar_limit(parallax, 1) for parallax in (62, 52)]
    yield from row((1588, 1589), "β if possible, β if certain", "95.0′ 82.2′", limits, 2, note=note)
    limits = [_solar_limit(parallax, -1) for parallax in (62, 62, 58.6)]
    dropped = "(160) drops 0.04′, the term in the square of the Sun's parallax."
    names, why = (
        "β if only partial, β if total is possible, β if total is certain",
        "The next line has 63.0′.",
    )
    yield from row(
        (1590, 1591, 1592), names, "63.2′→63.0′ 63.0′ 58.6′", limits, (1, 1, 2), note=dropped, why=why
    )
    limits = [_solar_limit(parallax, -1) for parallax in (57.6, 52)]
    names = "β if annular is possible, β if annular is certain"
    yield from row((1593, 1595), names, "57.8′ 53.8′", limits, 2, note=note)
    arcs = [_from_node(latitude, "4°57′") for latitude in ("95.0′", "63.0′", "57.8′")]
    names = "l if possible, l if total is possible, l if annular is possible"
    yield from row((1605, 1607, 1609), names, "18°41′ 12°17′→12°15.7′ 11°14′", arcs)
    yield from row(1613, "part of the circle", "0.21", [4 * arcs[0] / math.tau])


@example("ernst-1936", "24", 2575)
def lunar_limits() -> Figures:
    """The Earth's umbra at the Moon, enlarged by 2%, and the limits of a lunar eclipse."""
    distances = np.array([_FAR, _NEAR])
    umbra = -1.02 * shadow_cone(distances, _SUN_DISTANCE, _SUN, -0.99837).radius
    yield from row(2575, "least u′, greatest u′", "0.7075 0.7576", umbra)
    outside, inside = sphere_touching_cone(umbra, 0, 0.27248)
    names = "# if partial is certain, # if partial is possible, # if total is certain, # if total is possible"
    yield from row(2575, names.replace("#", "γ"), "0.9800 1.0301 0.4350 0.4851", [*outside, *inside])
    latitudes = disc_radius(_MEAN_SECANT * np.array([outside, inside]), distances)
    yield from row(2637, names.replace("#", "β"), "51.2′ 64.1′ 22.8′ 30.3′", latitudes.flat, (1, 1, 1, 2))
    cases = (("51.2′", "5°7′"), ("64.1′", "4°57′"), ("22.8′", "5°7′"), ("30.3′", "4°57′"))
    arcs = [_from_node(*case) for case in cases]
    cells = "9°38.3′→9°36.8′ 12°28.7′ 4°15.8′ 5°51.8′"
    yield from row((2649, 2647, 2650, 2648), names.replace("#", "l"), cells, arcs)
    yield from row(2652, "part of the circle", "0.14", [4 * arcs[1] / math.tau])


@example("ernst-1936", "27", 2850)
def cones_of_mercury_and_venus() -> Figures:
    """The angles of the cones of Mercury and Venus, at their mean distances from the Sun."""
    for name, lines, radius, distance, logs, cells in (
        ("Mercury", (2861, 2863), 0.380, 0.38710, "8.08138 8.07835", "2487.9″ -2470.6″"),
        ("Venus", (2867, 2869), 0.998, 0.72333, "7.81230 7.80435", "1339.8″→1338.8″ -1314.5″"),
    ):
        found, logarithms = _cone_angles(radius, distance * _SUN_DISTANCE)
        yield from row(lines, f"lg sin f₁ of {name}, lg sin f₂ of {name}", logs, logarithms, 2)
        yield from row(lines, f"f₁ of {name}, f₂ of {name}", cells, found * [1, -1], 3, note=_FIVE_PLACES)

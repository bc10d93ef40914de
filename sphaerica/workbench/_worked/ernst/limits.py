"""Ernst's constants of the shadow cones, and his limits of eclipses. Lengths are in radii of the Earth."""

import math
from typing import Any

import numpy as np
from scipy.optimize import brentq

from .... import angles, sphere
from ....generated.eclipses import cone_radius, disc_radius, shadow_cone, sphere_touching_cone
from .. import Figures, example
from ..figures import named
from ..vectors import direction, lg, spherical

_SUN, _MOON = 109.0488, 0.2725
_MEAN_SECANT = 1.004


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
    yield from named("lg sin f₁, lg sin f₂", logarithms)
    yield from named("sin f₂", [direction(-found[1])[1]])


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
    yield from named("μ if total, μ if annular", distances / _SUN_DISTANCE)
    total, annular = _radii(distances)[0]
    yield from named("u′₁ if total, u′₁ if annular", [total, annular])
    parallaxes = disc_radius(1, distances)
    yield from named("π₂ if total, π₂ if annular", parallaxes)

    suns = _distance(np.array([8.65, 8.95]) * angles.ARCSECOND)
    yield from named("least μ, greatest μ", [_NEAR, _FAR] / suns)
    (least, greatest), umbra = _radii(np.array([_NEAR, _FAR]), suns)
    yield from named("least u′₁, greatest u′₁", [least, greatest])
    shares = 100 * np.diff([least, total, annular, greatest]) / (greatest - least)
    yield from named("total in 100, hybrid in 100, annular in 100", shares)
    yield from named("greatest u′₂, least u′₂", umbra)


@example("ernst-1936", "13", 1539)
def slope_of_the_moons_track() -> Figures:
    """The angle between the ecliptic and the Moon's motion relative to the Sun."""
    lead = 1 - 27.3215810832 / 365.24219879
    yield "the Moon's lead", lead
    tracks = direction(np.array([angles.parse("4°57.4′"), angles.parse("5°20.1′")])) * [lead, 1, 1]
    slopes = np.array([spherical(track)[0] for track in tracks])
    yield from named("least i₁, greatest i₁", slopes)
    yield "mean sec i₁", np.mean(1 / direction(slopes)[:, 0])


def _solar_limit(parallax: float, cone: int) -> float:
    """The Moon's latitude at conjunction, in minutes like its parallax, at which a cone grazes the Earth."""
    moon = _distance(parallax * angles.ARCMINUTE)
    apart = _SUN_DISTANCE - moon
    radius = shadow_cone(moon, apart, _SUN, cone * _MOON).radius
    return float(disc_radius(_MEAN_SECANT * (1 + abs(radius)) * apart / _SUN_DISTANCE, moon))


@example("ernst-1936", "13", 1577)
def solar_limits() -> Figures:
    """The limits of a solar eclipse, in the Moon's latitude and in its distance from the node."""
    limits = [_solar_limit(parallax, 1) for parallax in (62, 52)]
    yield from named("β if possible, β if certain", limits)
    limits = [_solar_limit(parallax, -1) for parallax in (62, 62, 58.6)]
    names = "β if only partial, β if total is possible, β if total is certain"
    yield from named(names, limits)
    limits = [_solar_limit(parallax, -1) for parallax in (57.6, 52)]
    names = "β if annular is possible, β if annular is certain"
    yield from named(names, limits)
    arcs = [_from_node(latitude, "4°57′") for latitude in ("95.0′", "63.0′", "57.8′")]
    names = "l if possible, l if total is possible, l if annular is possible"
    yield from named(names, arcs)
    yield from named("part of the circle", [4 * arcs[0] / math.tau])


@example("ernst-1936", "24", 2575)
def lunar_limits() -> Figures:
    """The Earth's umbra at the Moon, enlarged by 2%, and the limits of a lunar eclipse."""
    distances = np.array([_FAR, _NEAR])
    umbra = -1.02 * shadow_cone(distances, _SUN_DISTANCE, _SUN, -0.99837).radius
    yield from named("least u′, greatest u′", umbra)
    outside, inside = sphere_touching_cone(umbra, 0, 0.27248)
    names = "# if partial is certain, # if partial is possible, # if total is certain, # if total is possible"
    yield from named(names.replace("#", "γ"), [*outside, *inside])
    latitudes = disc_radius(_MEAN_SECANT * np.array([outside, inside]), distances)
    yield from named(names.replace("#", "β"), latitudes.flat)
    cases = (("51.2′", "5°7′"), ("64.1′", "4°57′"), ("22.8′", "5°7′"), ("30.3′", "4°57′"))
    arcs = [_from_node(*case) for case in cases]
    yield from named(names.replace("#", "l"), arcs)
    yield from named("part of the circle", [4 * arcs[1] / math.tau])


@example("ernst-1936", "27", 2850)
def cones_of_mercury_and_venus() -> Figures:
    """The angles of the cones of Mercury and Venus, at their mean distances from the Sun."""
    for name, radius, distance in (("Mercury", 0.380, 0.38710), ("Venus", 0.998, 0.72333)):
        found, logarithms = _cone_angles(radius, distance * _SUN_DISTANCE)
        yield from named(f"lg sin f₁ of {name}, lg sin f₂ of {name}", logarithms)
        yield from named(f"f₁ of {name}, f₂ of {name}", found * [1, -1])

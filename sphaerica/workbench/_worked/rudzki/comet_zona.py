"""Rudzki XVI: the parabola of comet Zona (1890 IV) by Olbers' method. Times are days of November 1890."""

import math
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import brentq

from .... import coordinates, kepler, orbits
from ....generated.orbits import coplanar_distance, parabolic_time
from .. import Figures, example
from ..figures import named
from ..vectors import Parabola, Vector, direction, length, spherical
from .orbit_rows import curtate, each, earth_places, log, observations, parsed, slope, triangles

_DAYS = np.array([16.45337, 21.67413, 35.49225])
_LONGITUDES = parsed("83 42 0.6", "77 27 49.1", "60 53 23.8")
_SUN = parsed("234 32 5.1", "239 48 26.7", "253 48 28.2")
_EARTH = earth_places(_SUN, (-0.005088, -0.005562, -0.006538))
_NORTH = np.array([0.0, 0.0, 1.0])
# Each sight has a projection of 1 on the ecliptic, so that it is multiplied by the book's ϱ.
_SIGHTS = direction(_LONGITUDES) + np.outer(10 ** (np.array([9.261302, 9.321937, 9.420080]) - 10), _NORTH)
_POLE = np.cross(_SIGHTS[1], _EARTH[1])
_INTERVALS = (_DAYS[2] - _DAYS[1]) / (_DAYS[1] - _DAYS[0])

_FIRST = Parabola.of("85 10 21.3", "154 5 37.6", "328 54 48.6", 0.302752, -88.238)
_SECOND = Parabola.of("85 23 12.4", "154 19 30.0", "331 30 1.8", 0.311827, -84.59855)

_ELEMENTS = "Ω, i, ω, lg q, t₀"


class _Solution(NamedTuple):
    distances: Vector  # ϱ₁ and ϱ₃
    places: Vector
    orbit: Parabola


def _distance_ratio(triangle_ratio: float, first: float = math.inf, pole: Vector = _POLE) -> float:
    """ϱ₃/ϱ₁ for a ratio n₁/n₃. Without ϱ₁ the Earth's places drop out, as in Olbers' first hypothesis."""
    start, _, end = _EARTH @ pole / first
    return float(coplanar_distance(0, start + _SIGHTS[0] @ pole, end, _SIGHTS[2] @ pole, triangle_ratio, 1))


def _solve(ratio: float) -> _Solution:
    """Euler's equation for a ratio ϱ₃/ϱ₁."""
    days = _DAYS[2] - _DAYS[0]

    def places(first: float) -> Vector:
        return np.asarray(_EARTH[::2] + first * np.array([[1], [ratio]]) * _SIGHTS[::2])

    def misfit(first: float) -> float:
        start, end = places(first)
        radii = length(start) + length(end)
        return float(parabolic_time(radii, length(end - start) / radii, kepler.SUN_MU) - days)

    first = brentq(misfit, 1, 2, xtol=1e-13)
    start, end = outer = places(first)
    q, _, inclination, node, argument, since = map(
        float, kepler.state_to_elements(start, kepler.lambert(start, end, days).v1)
    )
    orbit = Parabola(node, inclination, argument, math.log10(q), _DAYS[0] - since)
    return _Solution(np.array([first, first * ratio]), outer, orbit)


def _chord(ratio: float) -> tuple[Vector, float, float]:
    """The comet's chord is ϱ₁h less the Earth's. This is h, with the parts g cos φ and A of the Earth's."""
    growth, earth = ratio * _SIGHTS[2] - _SIGHTS[0], _EARTH[0] - _EARTH[2]
    unit = growth / length(growth)
    return growth, float(earth @ unit), float(length(np.cross(earth, unit)))


def _anomalies(orbit: Parabola) -> Vector:
    return np.array([orbit.anomaly(day) for day in _DAYS])


def _latitude_arguments(orbit: Parabola) -> Vector:
    return (_anomalies(orbit) + orbit.argument) % math.tau


def _longitudes(places: Any) -> list[float]:
    return [spherical(place)[0] for place in places]


def _plane_slope(sight: Vector) -> float:
    """The size of m, the tangent of the tilt of the plane through the Sun and the middle place."""
    return float(1 / abs(slope(np.cross(sight, _EARTH[1]))))


def _middle_place(orbit: Parabola) -> list[Any]:
    """v₂, lg r₂, l₂, lg tg b₂, lg ϱ₂, λ₂ − ⊙₂, lg tg β₂ and lg m."""
    place = orbit.place(_DAYS[1])
    seen = place - _EARTH[1]
    heliocentric = [orbit.anomaly(_DAYS[1]), log(length(place)), spherical(place)[0], log(slope(place))]
    from_sun = (spherical(seen)[0] - _SUN[1]) % math.tau
    return [*heliocentric, log(curtate(seen)), from_sun, log(slope(seen)), log(_plane_slope(seen))]


def _triangle_ratio(places: Any) -> float:
    first, last = triangles(places)
    return float(first / last)


@example("rudzki-1914", "XVI §5", 7961)
def places_of_zona() -> Figures:
    """Comet Zona: the three places, referred to the ecliptic."""
    longitudes, latitudes = coordinates.equatorial_to_ecliptic(
        parsed("82 33 1.5", "75 2 1.4", "55 4 41.2"),
        parsed("33 38 3.2", "34 39 23.0", "34 43 42.9"),
        parsed("23 27 12.9"),
    )
    sights = direction(longitudes, latitudes)
    yield from named(each("λ#"), longitudes)
    yield from named(each("lg sin β#"), log(sights[:, 2]))
    yield from named(each("lg tg β#"), log(slope(sights)))
    yield from named("β₂", latitudes[1:2])


@example("rudzki-1914", "XVI §5", 8010)
def chord_of_zona() -> Figures:
    """Comet Zona: Olbers' ratio of the distances, and the terms of the chord."""
    ratio = _distance_ratio(_INTERVALS)
    values = log([_plane_slope(_SIGHTS[1]), _distance_ratio(1), ratio])
    yield from named("lg m, lg M′, lg M", values)
    across = length(np.cross(_EARTH, _SIGHTS)) / length(_SIGHTS)
    yield from named(each("lg B#", "₁₃"), log(across[::2]))
    longitude, _, chord = spherical(_EARTH[0] - _EARTH[2])
    yield from named("G, lg g", [longitude, log(chord)])
    yield "M", ratio
    growth, along, aside = _chord(ratio)
    values = [spherical(growth)[0] - math.tau, log(length(growth)), log(aside)]
    yield from named("H, lg h, lg A", values)
    yield from named("A²", [aside**2])
    yield "g cos φ", along


@example("rudzki-1914", "XVI §7", 8151)
def first_orbit_of_zona() -> Figures:
    """Comet Zona: the first orbit."""
    distances, places, orbit = _solve(_distance_ratio(_INTERVALS))
    radii = length(places)
    names = "lg r₁, lg r₃, lg(r₁ + r₃)"
    yield from named(names, log([*radii, radii.sum()]))
    yield from named(each("lg ϱ#", "₁₃"), log(distances))
    x, y, _ = direction(spherical(places[0])[0] - _SUN[0])
    yield "lg tg(l₁ − ⊙₁)", log(y / x)
    yield from named(each("l#", "₁₃"), _longitudes(places))
    yield from named(each("lg tg b#", "₁₃"), log(slope(places)))
    yield from named(each("u#", "₁₃"), _latitude_arguments(orbit)[::2])
    yield from named(each("v#", "₁₃"), _anomalies(orbit)[::2])
    yield from named("lg q^(3/2)", [1.5 * orbit.log_q])
    yield from named(_ELEMENTS, orbit)

    seen = observations("1890 Nov 1", _DAYS, _SIGHTS, _EARTH, "# light time: removed")
    (found,) = orbits.olbers(seen, refine=False)
    q, _, inclination, node, _, _ = found.elements
    names = "Ω by orbits.olbers, i by orbits.olbers, lg q by orbits.olbers"
    yield from named(names, [node, inclination, log(q)])


@example("rudzki-1914", "XVI §8", 8299)
def better_ratio_of_zona() -> Figures:
    """Comet Zona: a better ratio of the distances, by the triangles and by Carlini's rule."""
    comet, earth = _triangle_ratio([_FIRST.place(day) for day in _DAYS]), _triangle_ratio(_EARTH)
    yield from named("n₁/n₃, lg n₁/n₃", [comet, log(comet)])
    yield from named("N₁/N₃, lg N₁/N₃", [earth, log(earth)])
    term = coplanar_distance(0, _EARTH[0] @ _POLE, 0, _SIGHTS[2] @ _POLE, 1, 1) / length(_EARTH[0])
    yield "lg M″", log(term)
    yield from named("lg M", [log(_distance_ratio(comet, 10**0.157984))])

    names = "v₂, lg r₂, l₂, lg tg b₂, lg ϱ₂, λ₂ − ⊙₂, lg tg β₂, lg m"
    values = _middle_place(_FIRST)
    values[2] += math.tau
    yield from named(names, values)

    in_plane = direction(_SUN[1] - math.pi / 2) + 10 ** (9.839427 - 10) * _NORTH
    ratios = [_distance_ratio(x, pole=np.cross(in_plane, _EARTH[1])) for x in (1, _INTERVALS)]
    yield from named("lg M′ by Carlini, lg M by Carlini", log(ratios))


@example("rudzki-1914", "XVI §10", 8482)
def second_orbit_of_zona() -> Figures:
    """Comet Zona: the second orbit, for lg M = 0.012982."""
    ratio = 10**0.012982
    growth, along, aside = _chord(ratio)
    values = [spherical(growth)[0], log(length(growth)), log(aside), along]
    yield from named("H, lg h, lg A, g cos φ", values)
    distances, places, orbit = _solve(ratio)
    radii = length(places)
    values = log([length(places[1] - places[0]), *radii, radii.sum(), *distances])
    names = "lg s, lg r₁, lg r₃, lg(r₁ + r₃), lg ϱ₁, lg ϱ₃"
    yield from named(names, values)
    yield from named(each("l#", "₁₃"), _longitudes(places))
    yield from named(each("lg tg b#", "₁₃"), log(slope(places)))
    yield from named("lg sin b₃", [log(places[1, 2] / radii[1])])
    x, y, _ = direction(orbit.node)
    yield "lg tg Ω", log(y / x)
    yield from named(each("u#", "₁₃"), _latitude_arguments(orbit)[::2])
    yield from named(each("v#", "₁₃"), _anomalies(orbit)[::2])
    yield from named(_ELEMENTS, orbit)


@example("rudzki-1914", "XVI §11", 8782)
def middle_place_of_zona() -> Figures:
    """Comet Zona: the middle place from the second orbit, and the convergence of the series."""
    names = "v₂, lg r₂, l₂, lg tg b₂, lg ϱ₂, λ₂ − ⊙₂, lg tg β₂, lg m"
    values = _middle_place(_SECOND)
    values[2] += math.tau
    yield from named(names, values)
    places = [_SECOND.place(day) for day in _DAYS]
    computed, observed = np.array([spherical(x)[:2] for x in (places[1] - _EARTH[1], _SIGHTS[1])])
    yield from named("λ₂, β₂", computed)
    east, north = observed - computed
    residuals = [east / length(_SIGHTS[1]), north]
    yield from named("cos β₂ Δλ₂, Δβ₂", residuals)
    ratio = _distance_ratio(_triangle_ratio(places), 10**0.160523)
    yield "lg M", log(ratio)

    since = [0, _DAYS[1] - _SECOND.passage]
    radii = kepler.series_radius(10**_SECOND.log_q, 1, since, kepler.SUN_MU)
    names = "p^(3/2)/3, radius at perihelion, radius at the middle place"
    yield from named(names, [radii[0] * kepler.GAUSS_K, *radii])

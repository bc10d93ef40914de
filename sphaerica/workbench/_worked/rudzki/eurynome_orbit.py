"""Rudzki XVII §7: the ellipse of (79) Eurynome by Gauss's method, from table (A).

Times are days of 1863, in Washington mean time from noon.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from .... import angles, constants, kepler, orbits, sphere
from ....generated.eclipses import disc_radius
from ....generated.kepler import conic_size, ellipse_size, transfer_triangle
from ....generated.orbits import (
    coplanar_distance,
    distance_by_law,
    distance_polynomial,
    first_hypothesis,
    gauss_distance_law,
    next_hypothesis,
    sector_argument,
    sector_terms,
    segment_ratio,
    sight_angles,
    sine_equation,
    time_of_emission,
    triangle_ratios,
)
from .. import Figures, example
from ..figures import named
from ..vectors import Vector, direction, length, spherical
from .orbit_rows import curtate, each, earth_places, log, observations, parsed, slope, triangles

DAYS, EPOCH = np.array([257.68079, 264.42570, 271.38625]), 264.5
EMITTED = np.array([257.67467, 264.41976, 271.38044])
LIGHT_TIME = 10 ** (7.760523 - 10)  # Watson's, in days for one au

_LONGITUDES = parsed("17 46 28.17", "16 40 25.19", "15 15 44.03")
_LATITUDES = parsed("3 8 43.51", "2 52 27.62", "2 32 42.98")
_SUN = parsed("172 0 32.23", "178 35 48.74", "185 25 36.90")
_EARTH = earth_places(_SUN, (0.0021056, 0.0011656, 0.0002378))
_SIGHTS = direction(_LONGITUDES, _LATITUDES)
_POLE = np.cross(_SIGHTS[2], _SIGHTS[0])
_ALONG, _ACROSS = _EARTH[1] @ _SIGHTS[1], length(np.cross(_EARTH[1], _SIGHTS[1]))


class Ellipse(NamedTuple):
    axis: float
    eccentricity: float
    inclination: float
    node: float
    argument: float
    mean_anomaly: float  # at the epoch


PRINTED = Ellipse(
    10**0.3848816,
    float(direction(angles.parse("10 51 39.62"))[1]),
    *parsed("4 28 35.20", "207 0 0.72", "190 15 39.57", "339 55 25.96"),
)


class _Hypothesis:
    """What follows from Gauss's P and Q."""

    def __init__(self, ratio: float, excess: float) -> None:
        self.ratio, self.excess = ratio, excess
        early, central, late = _EARTH @ _POLE
        self.constant, self.factor = gauss_distance_law(
            early, central, late, _SIGHTS[1] @ _POLE, ratio, excess
        )
        sixth, third, last = distance_polynomial(self.constant, self.factor, _ALONG, _ACROSS)
        roots = np.roots(np.array([1, 0, sixth, 0, 0, third, 0, 0, last], float))
        # The planet's root is the greatest, and the Earth's the next.
        self.radii = np.sort(roots[roots.imag == 0].real)[:-3:-1]
        middle = distance_by_law(self.constant, self.factor, self.radii[0])
        self.weights = triangle_ratios(ratio, excess, self.radii[0])
        place = _EARTH[1] + middle * _SIGHTS[1]
        self.distances = np.array([self._outer(place, 0, 2), middle, self._outer(place, 2, 0)])
        self.places = _EARTH + self.distances[:, None] * _SIGHTS
        self.emitted = time_of_emission(DAYS, self.distances, 1 / LIGHT_TIME)

    def _outer(self, middle: Vector, own: int, other: int) -> Any:
        across = np.cross(_SIGHTS[other], _POLE)
        a, b, c, d = np.array([middle, _EARTH[other], _EARTH[own], _SIGHTS[own]]) @ across
        return coplanar_distance(a, b, c, d, self.weights[other // 2], self.weights[own // 2])

    def terms(self) -> list[Any]:
        """lg c₀, lg k₀, lg l₀, q, lg η₀ and lg m₀."""
        constant, factor = self.constant, self.factor
        m, q, eta = sine_equation(constant, factor, _ALONG, _ACROSS)
        return [*log([2 * factor / self.excess, constant, factor]), q, *log([eta, m])]

    def angles_at_the_body(self) -> Any:
        """z₂ for the planet's root and for the Earth's."""
        places = _EARTH[1] + np.outer(distance_by_law(self.constant, self.factor, self.radii), _SIGHTS[1])
        longitudes, latitudes, _ = sight_angles(*places.T)
        return sphere.separation(longitudes, latitudes, _LONGITUDES[1], _LATITUDES[1])

    def curtate_distances(self) -> Any:
        return curtate(self.places - _EARTH)

    def plane(self) -> list[float]:
        """Ω, i and the three arguments of latitude."""
        _, _, inclination, node, _, _ = kepler.state_to_elements(self.places[0], self.places[2])
        longitudes, latitudes, _ = sight_angles(*self.places.T)
        return [float(node), float(inclination), *sphere.separation(node, 0, longitudes, latitudes)]

    def arc(self, start: int, end: int) -> "_Arc":
        return _arc(self.places[start], self.places[end], self.emitted[end] - self.emitted[start])

    def next(self) -> "_Hypothesis":
        early, late, whole = self.arc(0, 1), self.arc(1, 2), self.arc(0, 2)
        before, after = np.diff(self.emitted)
        reaches = early.reach * late.reach * whole.reach
        ratio, excess = next_hypothesis(before, after, early.y, late.y, self.radii[0], reaches, kepler.SUN_MU)
        return _Hypothesis(float(ratio), float(excess))


class _Arc(NamedTuple):
    y: float  # the ratio of the sector to the triangle
    m: float
    j: float
    x: float
    reach: float


def _arc(start: Vector, end: Vector, days: float) -> _Arc:
    sides = transfer_triangle(*start, *end)
    m, j = sector_terms(sides.first, sides.second, sides.reach, days, kepler.SUN_MU)
    y = x = 1.0
    for _ in range(6):
        x = float(sector_argument(y, m, j))
        y = 1 + float(segment_ratio(x, j))
    return _Arc(y, float(m), float(j), x, float(sides.reach))


def _first() -> _Hypothesis:
    ratio, excess = first_hypothesis(DAYS[1] - DAYS[0], DAYS[2] - DAYS[1], kepler.SUN_MU)
    return _Hypothesis(float(ratio), float(excess))


def _ellipse(start: Vector, end: Vector, times: Vector) -> Ellipse:
    velocity = kepler.lambert(start, end, times[2] - times[0]).v1
    q, e, inclination, node, argument, since = map(float, kepler.state_to_elements(start, velocity))
    axis = 1 / conic_size(q, e).inverse_axis
    anomaly = _motion(axis) * (since + EPOCH - times[0]) % math.tau
    return Ellipse(axis, e, inclination, node, argument, anomaly)


def _motion(axis: float) -> float:
    return float(ellipse_size(axis, 0, kepler.SUN_MU).mean_motion)


def _angle_of(eccentricity: float) -> float:
    """φ, whose sine it is."""
    return float(disc_radius(eccentricity, 1))


def _in_the_plane(log_radii: Any, *arguments: str) -> Vector:
    return np.asarray(10.0 ** np.array(log_radii)[:, None] * direction(parsed(*arguments)))


@example("rudzki-1914", "XVII §4", 9344)
def light_time() -> Figures:
    """The light time for one au."""
    yield "lg of it in days", log(constants.RUDZKI.light_time)


@example("rudzki-1914", "XVII §7", 9722)
def constants_of_eurynome() -> Figures:
    """Eurynome: what does not change from one hypothesis to the next."""
    yield from named("lg N₁, lg N₃", log(triangles(_EARTH)))
    yield from named("ψ₂", [sphere.separation(_LONGITUDES[1], _LATITUDES[1], _SUN[1], 0)])
    yield from named("lg R₂ sin ψ₂, lg R₂ cos ψ₂", log([_ACROSS, _ALONG]))
    node = spherical(np.cross([0, 0, 1], _POLE))[0]
    yield from named("K, lg tg J", [node, log(1 / slope(_POLE))])
    terms = log(_EARTH @ _POLE / (_SIGHTS[1] @ _POLE))
    yield from named("lg b, lg c, lg d", terms)


@example("rudzki-1914", "XVII §7", 9758)
def first_hypothesis_of_eurynome() -> Figures:
    """Eurynome: the first hypothesis."""
    found = _first()
    yield from named("lg P, lg Q", log([found.ratio, found.excess]))
    yield from named("lg c₀, lg k₀, lg l₀, q, lg η₀, lg m₀", found.terms())
    yield from named("z₂, z₂ of the Earth", found.angles_at_the_body())
    first, middle, last = log(found.curtate_distances())
    values = [log(found.radii[0]), middle, first, last]
    names = "lg r₂, lg ϱ₂, lg ϱ₁, lg ϱ₃"
    yield from named(names, values)
    yield from named("lg n₁, lg n₃", log(found.weights))

    longitudes = sight_angles(*found.places.T).longitude
    yield from named(each("l#"), longitudes)
    yield from named(each("lg tg b#"), log(slope(found.places)))
    radii = log(length(found.places))
    yield from named(each("lg r#"), radii)
    yield from named("lg r₃ by (32)", radii[2:])
    yield from named("Ω, i, " + each("u#"), found.plane())

    places = _in_the_plane((0.3040994, 0.3025673, 0.3011010), "158 8 25.78", "160 39 18.13", "163 16 4.42")
    yield from named("lg n₁ by (38), lg n₃ by (38)", log(triangles(places)))
    excess = log(triangles(places)) - log(found.weights)
    yield from named(each("excess of lg n#", "₁₃"), excess)

    yield from named(each("t# less light time"), found.emitted)
    early, late, better = found.arc(0, 1), found.arc(1, 2), found.next()
    values = log([late.m, early.m, late.j, early.j])
    yield from named("lg m₁², lg m₃², lg j₁, lg j₃", values)
    yield "x₁", late.x
    yield from named("lg y₁, lg y₃", log([late.y, early.y]))
    values = log([better.ratio, better.excess])
    yield from named("the next lg P, the next lg Q", values)


@example("rudzki-1914", "XVII §7", 9889)
def second_hypothesis_of_eurynome() -> Figures:
    """Eurynome: the second hypothesis, from the printed P and Q."""
    found = _Hypothesis(10 ** (9.9863451 - 10), 10 ** (8.1431341 - 10))
    yield from named("lg c₀, lg k₀, lg l₀, q, lg η₀, lg m₀", found.terms())
    yield from named("z₂", found.angles_at_the_body()[:1])
    yield from named("lg n₁, lg n₃", log(found.weights))
    yield from named(each("lg ϱ#"), log(found.curtate_distances()))
    longitudes, _, radii = sight_angles(*found.places.T)
    yield from named(each("l#"), longitudes)
    yield from named(each("lg tg b#"), log(slope(found.places)))
    yield from named(each("lg r#"), log(radii))
    yield from named("Ω, i, " + each("u#"), found.plane())
    yield from named("lg y₁, lg y₃", log([found.arc(1, 2).y, found.arc(0, 1).y]))
    better = found.next()
    yield from named("lg P, lg Q", log([better.ratio, better.excess]))


@example("rudzki-1914", "XVII §7", 9927)
def elements_of_eurynome() -> Figures:
    """Eurynome: the elements from the printed outer places, and the anomalies from the printed elements."""
    arguments = ("158 12 19.54", "160 42 45.82", "163 19 7.14")
    start, _, end = _in_the_plane((0.3048363, 0.3032587, 0.3017481), *arguments)
    arc = _arc(start, end, EMITTED[2] - EMITTED[0])
    values = log([arc.m, arc.j, arc.y**2, arc.x])
    names = "lg m₂², lg j₂, lg y₂², lg x₂"
    yield from named(names, values)
    axis, e, _, node, argument, _ = _ellipse(start, end, EMITTED)
    parameter = conic_size(ellipse_size(axis, e, kepler.SUN_MU).perihelion_distance, e).parameter
    values = [log(parameter), log(axis), (node + argument) % math.tau, log(e), _angle_of(e)]
    yield from named("lg p, lg a, ω, lg e, φ", values)

    e, motion = PRINTED.eccentricity, _motion(PRINTED.axis)
    yield "lg k in seconds", log(kepler.GAUSS_K / angles.ARCSECOND)
    yield "lg n", log(motion / angles.ARCSECOND)
    yield "n", motion
    true = (parsed(*arguments) - PRINTED.argument) % math.tau
    radii = kepler.radius(true, 10**0.3691818 / conic_size(1, e).parameter, e)
    yield from named(each("lg r#"), log(radii))
    yield from named(each("E#"), kepler.true_to_eccentric(true, e))
    mean = kepler.true_to_mean(true, e)
    yield from named(each("M#"), mean)
    yield from named(each("t# − T₀"), _first().emitted - EPOCH)
    yield from named(each("M₀ from M#"), mean - motion * (EMITTED - EPOCH))


@example("rudzki-1914", "XVII §7", 10025)
def orbit_of_eurynome() -> Figures:
    """Eurynome: the elements from table (A), with the hypotheses repeated to the end."""
    found = _first()
    for _ in range(8):
        found = found.next()
    yield from named("lg P, lg Q", log([found.ratio, found.excess]))
    axis, e, inclination, node, argument, anomaly = _ellipse(found.places[0], found.places[2], found.emitted)
    values = [anomaly, (node + argument) % math.tau, node, inclination, _angle_of(e), log(axis)]
    yield from named("M₀, π, Ω, i, φ, lg a", values)

    (orbit,) = orbits.gauss(observations("1863 Jan 1", DAYS, _SIGHTS, _EARTH))
    q, e, inclination, node, argument, _ = orbit.elements
    values = [
        (node + argument) % math.tau,
        node,
        inclination,
        _angle_of(e),
        log(1 / conic_size(q, e).inverse_axis),
    ]
    names = ", ".join(f"{name} by orbits.gauss" for name in ("π", "Ω", "i", "φ", "lg a"))
    yield from named(names, values)

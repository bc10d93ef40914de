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
from ..figures import row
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

_BENT = "All hangs on β₂ − β₀, which is 32″, and which the book has to 0.001″."
_PERIHELION = "The arc is of 5°: 0.01″ in β₂ moves the perihelion by 8′."
_ROUNDED = "The arc is of 5°, and its radii and times are rounded to seven figures."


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
        return [node, inclination, *sphere.separation(node, 0, longitudes, latitudes)]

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
    q, e, inclination, node, argument, since = kepler.state_to_elements(start, velocity)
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
    yield from row(9344, "lg of it in days", "7.760942", [log(constants.RUDZKI.light_time)])


@example("rudzki-1914", "XVII §7", 9722)
def constants_of_eurynome() -> Figures:
    """Eurynome: what does not change from one hypothesis to the next."""
    yield from row(9728, "lg N₁, lg N₃", "9.7087449 9.6950091", log(triangles(_EARTH)))
    yield from row(
        9732, "ψ₂", "161°42′13.16″", [sphere.separation(_LONGITUDES[1], _LATITUDES[1], _SUN[1], 0)]
    )
    yield from row(9736, "lg R₂ sin ψ₂, lg R₂ cos ψ₂", "9.4980010 9.9786355", log([_ACROSS, _ALONG]), 2)
    node = spherical(np.cross([0, 0, 1], _POLE))[0]
    yield from row(9740, "K, lg tg J", "4°47′29.48″ 9.3884640", [node, log(1 / slope(_POLE))])
    terms = log(_EARTH @ _POLE / (_SIGHTS[1] @ _POLE))
    yield from row(9748, "lg b, lg c, lg d", "2.5456342 2.2328550 1.2437914", terms, 61, note=_BENT)


@example("rudzki-1914", "XVII §7", 9758)
def first_hypothesis_of_eurynome() -> Figures:
    """Eurynome: the first hypothesis."""
    found = _first()
    yield from row(9770, "lg P, lg Q", "9.9863326 8.1427824", log([found.ratio, found.excess]), (1, 3))
    cells = "2.2298567 0.0704470 0.0716091 8°24′49.74″ 0.3326925 1.2449134"
    lines, units = [9774, 9774, 9774, 9777, 9777, 9777], [62, 84, 60, 32, 46, 105]
    yield from row(lines, "lg c₀, lg k₀, lg l₀, q, lg η₀, lg m₀", cells, found.terms(), units, note=_BENT)
    cells = "9°1′22.96″ 18°20′41″"
    yield from row(
        (9781, 9801), "z₂, z₂ of the Earth", cells, found.angles_at_the_body(), (51, 2), note=_BENT
    )
    first, middle, last = log(found.curtate_distances())
    values = [log(found.radii[0]), middle, first, last]
    cells = "0.3025672 0.0123991 0.0254918 0.0028874"
    names = "lg r₂, lg ϱ₂, lg ϱ₁, lg ϱ₃"
    yield from row((9785, 9785, 9829, 9829), names, cells, values, (66, 130, 133, 117), note=_BENT)
    yield from row(9789, "lg n₁, lg n₃", "9.7061229 9.6924555", log(found.weights))

    lines, longitudes = [9833, 9797, 9835], sight_angles(*found.places.T).longitude
    yield from row(lines, each("l#"), "5°14′40.05″ 7°45′11.28″ 10°21′34.19″", longitudes, 73, note=_BENT)
    cells = "8.4615619 8.4107555 8.3497919"
    yield from row(lines, each("lg tg b#"), cells, log(slope(found.places)), 66, note=_BENT)
    radii = log(length(found.places))
    yield from row(lines, each("lg r#"), "0.3041042 0.3025673 0.3011017", radii, 70, note=_BENT)
    yield from row(9797, "lg r₃ by (32)", "0.301010→0.301101", radii[2:], 7, why="A digit is lost.")
    cells = "207°2′32.97″ 4°27′25.13″ 158°8′31.47″ 160°39′23.31″ 163°16′9.22″"
    lines, units = [9837, 9837, 9839, 9839, 9839], [9, 38, 79, 79, 79]
    yield from row(lines, "Ω, i, " + each("u#"), cells, found.plane(), units, note=_BENT)

    places = _in_the_plane((0.3040994, 0.3025673, 0.3011010), "158 8 25.78", "160 39 18.13", "163 16 4.42")
    note = "0.01″ in an arc of 2.5° is five units."
    cells = "9.7061158 9.6924683"
    yield from row(9821, "lg n₁ by (38), lg n₃ by (38)", cells, log(triangles(places)), 5, note=note)
    excess, why = (
        log(triangles(places)) - log(found.weights),
        "The first is too small, by lines 9789 and 9821.",
    )
    cells = "0.0000029→-0.0000071 0.0000128"
    yield from row(9823, each("excess of lg n#", "₁₃"), cells, excess, 5, note=note, why=why)

    yield from row(9853, each("t# less light time"), "257.67467 264.41976 271.38044", found.emitted)
    early, late, better = found.arc(0, 1), found.arc(1, 2), found.next()
    cells, values = "6.3482114 6.3163548 6.1163135 6.0834230", log([late.m, early.m, late.j, early.j])
    yield from row(9877, "lg m₁², lg m₃², lg j₁, lg j₃", cells, values, (185, 197, 10, 370), note=_BENT)
    yield from row(9883, "x₁", "0.000092", [late.x])
    yield from row(9885, "lg y₁, lg y₃", "0.0001290 0.0001200", log([late.y, early.y]), 2)
    values = log([better.ratio, better.excess])
    yield from row(9887, "lg P, lg Q", "9.9863451 8.1431341", values, (3, 8), note=_BENT)


@example("rudzki-1914", "XVII §7", 9889)
def second_hypothesis_of_eurynome() -> Figures:
    """Eurynome: the second hypothesis, from the printed P and Q."""
    found = _Hypothesis(10 ** (9.9863451 - 10), 10 ** (8.1431341 - 10))
    cells, units = "2.2298499 0.0714280 0.0719540 8°24′12.48″ 0.3332233 1.2447277", [62, 58, 62, 23, 33, 95]
    yield from row(9891, "lg c₀, lg k₀, lg l₀, q, lg η₀, lg m₀", cells, found.terms(), units, note=_BENT)
    yield from row(9895, "z₂", "9°0′30.84″", found.angles_at_the_body()[:1], 37, note=_BENT)
    yield from row(9895, "lg n₁, lg n₃", "9.7061153 9.6924604", log(found.weights))
    cells = "0.0269143 0.0137621 0.0041748"
    yield from row(9895, each("lg ϱ#"), cells, log(found.curtate_distances()), 104, note=_BENT)
    longitudes, _, radii = sight_angles(*found.places.T)
    yield from row(9899, each("l#"), "5°15′57.26″ 7°46′2.76″ 10°22′0.91″", longitudes, 50, note=_BENT)
    cells = "8.4622524 8.4114276 8.3504332"
    yield from row(9899, each("lg tg b#"), cells, log(slope(found.places)), 51, note=_BENT)
    yield from row(9899, each("lg r#"), "0.3048363 0.3032587 0.3017481", log(radii), 54, note=_BENT)
    cells = "207°0′0.72″ 4°28′35.20″ 158°12′19.54″ 160°42′45.82″ 163°19′7.14″"
    lines, units = [9901, 9901, 9903, 9903, 9903], [36, 33, 84, 84, 84]
    yield from row(lines, "Ω, i, " + each("u#"), cells, found.plane(), units, note=_BENT)
    yield from row(9919, "lg y₁, lg y₃", "0.0001284 0.0001193", log([found.arc(1, 2).y, found.arc(0, 1).y]))
    better = found.next()
    yield from row(9923, "lg P, lg Q", "9.9863452 8.1431359", log([better.ratio, better.excess]), 2)


@example("rudzki-1914", "XVII §7", 9927)
def elements_of_eurynome() -> Figures:
    """Eurynome: the elements from the printed outer places, and the anomalies from the printed elements."""
    arguments = ("158 12 19.54", "160 42 45.82", "163 19 7.14")
    start, _, end = _in_the_plane((0.3048363, 0.3032587, 0.3017481), *arguments)
    arc = _arc(start, end, EMITTED[2] - EMITTED[0])
    cells, values = "6.9332999 6.7001345 0.0009908 6.5494116", log([arc.m, arc.j, arc.y**2, arc.x])
    names = "lg m₂², lg j₂, lg y₂², lg x₂"
    yield from row((9935, 9935, 9939, 9939), names, cells, values, (8, 10, 1, 32), note=_ROUNDED)
    axis, e, _, node, argument, _ = _ellipse(start, end, EMITTED)
    parameter = conic_size(ellipse_size(axis, e, kepler.SUN_MU).perihelion_distance, e).parameter
    values = [log(parameter), log(axis), (node + argument) % math.tau, log(e), _angle_of(e)]
    cells, units = "0.3691818 0.3848816 190°15′39.57″ 9.2751434 10°51′39.62″", (12, 29, 1610, 259, 236)
    lines = (9943, 9949, 9957, 9957, 9961)
    yield from row(lines, "lg p, lg a, ω, lg e, φ", cells, values, units, note=_ROUNDED)

    e, motion = PRINTED.eccentricity, _motion(PRINTED.axis)
    yield from row(9983, "lg k in seconds", "3.5500066", [log(kepler.GAUSS_K / angles.ARCSECOND)])
    yield from row(9987, "lg n", "2.9726842", [log(motion / angles.ARCSECOND)])
    note = "A unit in the seventh place of lg n is 0.0002″."
    yield from row(10033, "n", "939.04022″", [motion], 22, note=note)
    true = (parsed(*arguments) - PRINTED.argument) % math.tau
    radii = kepler.radius(true, 10**0.3691818 / conic_size(1, e).parameter, e)
    yield from row(10001, each("lg r#"), "0.3048367 0.3032586 0.3017481", log(radii), 2)
    cells = "333°17′28.18″ 335°24′38.00″ 337°36′19.78″"
    yield from row(10009, each("E#"), cells, kepler.true_to_eccentric(true, e))
    mean = kepler.true_to_mean(true, e)
    yield from row(10013, each("M#"), "338°8′36.71″ 339°54′10.61″ 341°43′6.97″", mean)
    cells = "-6.81921→-6.82533 -0.07430→-0.08024 6.88625→6.88044"
    why = "The light time is not taken off here, though it is for the three values of M₀."
    yield from row(10017, each("t# − T₀"), cells, _first().emitted - EPOCH, why=why)
    cells = "339°55′25.97″ 339°55′25.96″ 339°55′25.96″"
    yield from row(10021, each("M₀ from M#"), cells, mean - motion * (EMITTED - EPOCH))


@example("rudzki-1914", "XVII §7", 10025)
def orbit_of_eurynome() -> Figures:
    """Eurynome: the elements from table (A), with the hypotheses repeated to the end."""
    found = _first()
    for _ in range(8):
        found = found.next()
    yield from row(9923, "lg P, lg Q", "9.9863452 8.1431359", log([found.ratio, found.excess]), 3)
    axis, e, inclination, node, argument, anomaly = _ellipse(found.places[0], found.places[2], found.emitted)
    values = [anomaly, (node + argument) % math.tau, node, inclination, _angle_of(e), log(axis)]
    cells = "339°55′25.96″ 37°15′40.29″ 207°0′0.72″ 4°28′35.20″ 10°51′39.62″ 0.3848816"
    lines, units = (10027,) * 5 + (10029,), (3800, 5800, 400, 210, 220, 180)
    yield from row(lines, "M₀, π, Ω, i, φ, lg a", cells, values, units, note=_PERIHELION)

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
    note = f"{_PERIHELION} Today's light time moves it by 2″."
    yield from row(lines[1:], names, cells.partition(" ")[2], values, (6000, 410, 210, 230, 180), note=note)

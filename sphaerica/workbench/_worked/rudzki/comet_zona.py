"""Rudzki XVI: the parabola of comet Zona (1890 IV) by Olbers' method. Times are days of November 1890."""

import math
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import brentq

from .... import coordinates, kepler, orbits
from ....generated.orbits import coplanar_distance, parabolic_time
from .. import Figures, example
from ..figures import row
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
_LOGS = "Several six-place logarithms, each good to a unit or two."
_CARRIED = "The wrong M and g cos φ of lines 8100 and 8147 are carried through the first orbit."
_SHORT = "The arc is of 6°, so a unit in the sixth place of lg r moves the perihelion by 5″."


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
    q, _, inclination, node, argument, since = kepler.state_to_elements(
        start, kepler.lambert(start, end, days).v1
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
    yield from row(8001, each("λ#"), "83°42′0.6″ 77°27′49.1″ 60°53′23.8″", longitudes, 3)
    yield from row(8002, each("lg sin β#"), "9.254186 9.312577 9.405549", log(sights[:, 2]), 3)
    yield from row(8004, each("lg tg β#"), "9.261302 9.321937 9.420080", log(slope(sights)), 3)
    yield from row(8892, "β₂", "11°51′8.2″", latitudes[1:2], 3)


@example("rudzki-1914", "XVI §5", 8010)
def chord_of_zona() -> Figures:
    """Comet Zona: Olbers' ratio of the distances, and the terms of the chord."""
    ratio = _distance_ratio(_INTERVALS)
    values = log([_plane_slope(_SIGHTS[1]), _distance_ratio(1), ratio])
    yield from row((8029, 8042, 8053), "lg m, lg M′, lg M", "9.840056 9.592083 0.014798", values, (2, 1, 1))
    across = length(np.cross(_EARTH, _SIGHTS)) / length(_SIGHTS)
    yield from row(8068, each("lg B#", "₁₃"), "9.704126 9.517042", log(across[::2]), 2)
    longitude, _, chord = spherical(_EARTH[0] - _EARTH[2])
    yield from row((8089, 8092), "G, lg g", "334°44′4.0″ 9.518988", [longitude, log(chord)], (6, 1))
    why = "It is not the number of its logarithm, 0.014798."
    yield from row(8100, "M", "1.034646→1.034660", [ratio], 2, why=why)
    growth, along, aside = _chord(ratio)
    values = [spherical(growth)[0] - math.tau, log(length(growth)), log(aside)]
    cells = "-12°52′47.9″ 9.616591 8.998159"
    yield from row((8120, 8125, 8141), "H, lg h, lg A", cells, values, (70, 5, 24), note=_CARRIED)
    yield from row(8143, "A²", "0.991557→0.009917", [aside**2], why="The decimal point is misplaced.")
    why = "It is not the number of its logarithm, 9.498305."
    yield from row(8147, "g cos φ", "0.314957→0.314996", [along], 3, why=why)


@example("rudzki-1914", "XVI §7", 8151)
def first_orbit_of_zona() -> Figures:
    """Comet Zona: the first orbit."""
    distances, places, orbit = _solve(_distance_ratio(_INTERVALS))
    radii = length(places)
    names, cells = "lg r₁, lg r₃, lg(r₁ + r₃)", "0.374063 0.396133 0.686268"
    yield from row(8169, names, cells, log([*radii, radii.sum()]), 11, note=_CARRIED)
    yield from row(8179, each("lg ϱ#", "₁₃"), "0.157984 0.172782", log(distances), 19, note=_CARRIED)
    x, y, _ = direction(spherical(places[0])[0] - _SUN[0])
    why = "The characteristic is 9, by the two lines above."
    yield from row(8196, "lg tg(l₁ − ⊙₁)", "0.494654→9.494654", [log(y / x)], 10, why=why)
    yield from row(8198, each("l#", "₁₃"), "71°52′53.1″ 66°1′43.6″", _longitudes(places), 10, note=_CARRIED)
    yield from row(8202, each("lg tg b#", "₁₃"), "9.047914 9.202170", log(slope(places)), 8, note=_CARRIED)
    cells = "14°42′52.6″ 21°6′9.1″"
    yield from row(8240, each("u#", "₁₃"), cells, _latitude_arguments(orbit)[::2], 52, note=_CARRIED)
    yield from row(
        8276, each("v#", "₁₃"), "45°48′4.0″ 52°11′20.5″", _anomalies(orbit)[::2], 152, note=_CARRIED
    )
    why = "The first column has it right."
    yield from row(8278, "lg q^(3/2)", "1.454128→0.454128", [1.5 * orbit.log_q], 39, why=why)
    cells, units = "85°10′21.3″ 154°5′37.6″ 328°54′48.6″ 0.302752 -88.238", (50, 51, 188, 26, 4)
    yield from row((8228, 8234, 8297, 8272, 8291), _ELEMENTS, cells, orbit, units, note=_CARRIED)

    seen = observations("1890 Nov 1", _DAYS, _SIGHTS, _EARTH, "# light time: removed")
    (found,) = orbits.olbers(seen, refine=False)
    q, _, inclination, node, _, _ = found.elements
    cells, why = "85°10′21.3″ 154°6′37.6″→154°5′42.6″ 0.302752", "Line 8234 has 5′."
    names = "Ω by orbits.olbers, i by orbits.olbers, lg q by orbits.olbers"
    yield from row(8297, names, cells, [node, inclination, log(q)], (50, 51, 26), note=_CARRIED, why=why)


@example("rudzki-1914", "XVI §8", 8299)
def better_ratio_of_zona() -> Figures:
    """Comet Zona: a better ratio of the distances, by the triangles and by Carlini's rule."""
    comet, earth = _triangle_ratio([_FIRST.place(day) for day in _DAYS]), _triangle_ratio(_EARTH)
    note = "The book takes it from a series."
    yield from row(8337, "n₁/n₃, lg n₁/n₃", "2.645325 0.422479", [comet, log(comet)], (7, 2), note=note)
    why = "The logarithm beside it is right."
    yield from row(8345, "N₁/N₃, lg N₁/N₃", "2.63338→2.62388 0.418944", [earth, log(earth)], why=why)
    term = coplanar_distance(0, _EARTH[0] @ _POLE, 0, _SIGHTS[2] @ _POLE, 1, 1) / length(_EARTH[0])
    yield from row(8349, "lg M″", "9.406405→9.405407", [log(term)], why="M″ is negative, too.")
    yield from row(8353, "lg M", "0.012982", [log(_distance_ratio(comet, 10**0.157984))], 3)

    lines = (8377, 8401, 8413, 8403, 8451, 8439, 8455, 8459)
    names = "v₂, lg r₂, l₂, lg tg b₂, lg ϱ₂, λ₂ − ⊙₂, lg tg β₂, lg m"
    cells = "47°37′4.0″ 0.380008 430°13′27.5″ 9.097905 0.152451 197°38′59.2″→197°38′7.8″ 9.322080 9.840685"
    values = _middle_place(_FIRST)
    values[2] += math.tau
    why = "Its tangent and sine are those of 9.2″."
    yield from row(lines, names, cells, values, (12, 1, 10, 9, 2, 20, 10, 19), note=_LOGS, why=why)

    in_plane = direction(_SUN[1] - math.pi / 2) + 10 ** (9.839427 - 10) * _NORTH
    ratios = [_distance_ratio(x, pole=np.cross(in_plane, _EARTH[1])) for x in (1, _INTERVALS)]
    yield from row((8476, 8478), "lg M′ by Carlini, lg M by Carlini", "9.590241 0.012956", log(ratios), 2)


@example("rudzki-1914", "XVI §10", 8482)
def second_orbit_of_zona() -> Figures:
    """Comet Zona: the second orbit, for lg M = 0.012982."""
    ratio = 10**0.012982
    growth, along, aside = _chord(ratio)
    values = [spherical(growth)[0], log(length(growth)), log(aside), along]
    cells = "346°31′55.2″ 9.615120 8.986259 0.315834"
    yield from row((8499, 8501, 8507, 8618), "H, lg h, lg A, g cos φ", cells, values, (2, 1, 3, 1))
    distances, places, orbit = _solve(ratio)
    radii = length(places)
    values = log([length(places[1] - places[0]), *radii, radii.sum(), *distances])
    names = "lg s, lg r₁, lg r₃, lg(r₁ + r₃), lg ϱ₁, lg ϱ₃"
    cells = "9.472698 0.375599 0.396575 0.687244 0.160523 0.173505"
    yield from row((8585, 8608, 8608, 8608, 8625, 8628), names, cells, values, (1, 2, 1, 1, 1, 1))
    yield from row(8647, each("l#", "₁₃"), "71°55′24.0″ 66°1′24.9″", _longitudes(places), 2)
    yield from row(8655, each("lg tg b#", "₁₃"), "9.048931 9.202456", log(slope(places)))
    why = "The characteristic is 9, as the line below needs."
    yield from row(8657, "lg sin b₃", "0.197008→9.197008", [log(places[1, 2] / radii[1])], 3, why=why)
    x, y, _ = direction(orbit.node)
    why = "The two lines above give 1.093180, and Ω is that of this value."
    yield from row(8678, "lg tg Ω", "1.093480→1.093192", [log(y / x)], 12, why=why)
    cells = "14°52′33.5″ 21°18′8.9″"
    yield from row((8710, 8712), each("u#", "₁₃"), cells, _latitude_arguments(orbit)[::2], 6, note=_LOGS)
    yield from row(8730, each("v#", "₁₃"), "43°22′31.7″ 49°48′7.1″", _anomalies(orbit)[::2], 99, note=_SHORT)
    cells = "85°23′12.4″ 154°19′30.0″ 331°30′1.8″ 0.311827 -84.59855"
    yield from row(range(8772, 8781, 2), _ELEMENTS, cells, orbit, (6, 9, 104, 9, 520), note=_SHORT)


@example("rudzki-1914", "XVI §11", 8782)
def middle_place_of_zona() -> Figures:
    """Comet Zona: the middle place from the second orbit, and the convergence of the series."""
    lines = (8802, 8846, 8822, 8816, 8873, 8867, 8880, 8886)
    names = "v₂, lg r₂, l₂, lg tg b₂, lg ϱ₂, λ₂ − ⊙₂, lg tg β₂, lg m"
    cells = "45°11′59.1″ 0.381225 430°15′21.6″ 9.098580 0.154516 197°39′16.6″ 9.321897 9.840055"
    values = _middle_place(_SECOND)
    values[2] += math.tau
    yield from row(lines, names, cells, values, (1, 1, 1, 1, 13, 20, 13, 1), note=_LOGS)
    places = [_SECOND.place(day) for day in _DAYS]
    computed, observed = np.array([spherical(x)[:2] for x in (places[1] - _EARTH[1], _SIGHTS[1])])
    yield from row(8891, "λ₂, β₂", "77°27′43.3″ 11°51′4.6″", computed, (21, 10), note=_LOGS)
    east, north = observed - computed
    residuals = [east / length(_SIGHTS[1]), north]
    yield from row(8894, "cos β₂ Δλ₂, Δβ₂", "5.8″ 3.6″", residuals, (21, 10), note=_LOGS)
    ratio = _distance_ratio(_triangle_ratio(places), 10**0.160523)
    yield from row(8902, "lg M", "0.012985", [log(ratio)], 10, note=_LOGS)

    since = [0, _DAYS[1] - _SECOND.passage]
    radii = kepler.series_radius(10**_SECOND.log_q, 1, since, kepler.SUN_MU)
    names = "p^(3/2)/3, radius at perihelion, radius at the middle place"
    cells, why = "1.3413→2.7680 77.97→160.91 132→192.8", "The first factor is not that of lg q = 0.311827."
    yield from row((8906, 8906, 8910), names, cells, [radii[0] * kepler.GAUSS_K, *radii], why=why)

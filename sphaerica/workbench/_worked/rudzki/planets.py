"""Rudzki's examples of Keplerian motion, and his table of retrograde motions."""

import math

from .... import kepler, planets
from ....angles import ARCMINUTE, ARCSECOND, parse
from ....constants import JULIAN_YEAR
from .. import Figures, example

_BOOK = "rudzki-1914"


@example(_BOOK, "XIII", 5599)
def keplers_equation() -> Figures:
    """Kepler's equation, by three corrections."""
    mean, eccentricity = parse("25°12′"), 10 ** (9.9281070 - 10)

    def trial(anomaly: str) -> tuple[float, float, float]:
        """e sin E, what the mean anomaly falls short by, and 1 − e cos E."""
        reached = kepler.eccentric_to_mean(parse(anomaly), eccentricity)
        slope = kepler.eccentric_anomaly_jacobian(reached, eccentricity).eccentric_anomaly_by_mean_anomaly
        return parse(anomaly) - reached, mean - reached, 1 / slope

    yield "eccentricity", eccentricity
    yield "the same as an angle", eccentricity
    term, short, divisor = trial("71°")
    yield "log e sin E₁", math.log10(term / ARCMINUTE)
    yield "e sin E₁", term
    yield "first remainder", short
    yield "first divisor", divisor
    yield "first correction", short / divisor
    term, short, divisor = trial("71°9′10″")
    yield "log e sin E₂", math.log10(term / ARCSECOND)
    yield "e sin E₂", term
    yield "second remainder", short
    yield "second divisor", divisor
    yield "second correction", short / divisor
    term, _, _ = trial("71°9′2.15″")
    yield "e sin E₃", term
    found = kepler.eccentric_anomaly(mean, eccentricity)
    yield "eccentric anomaly", found


@example(_BOOK, "XIII", 5763)
def barkers_equation() -> Figures:
    """The true anomaly in a parabola."""
    position, _ = kepler.elements_to_state(10**0.0866406, 1.0, 0.0, 0.0, 0.0, 46.61284)
    # The ordinate of a parabola is its parabolic anomaly, in units of the parameter.
    anomaly = position[1] / (2 * 10**0.0866406)
    yield "log M", math.log10(75 * kepler.parabolic_to_mean(anomaly))
    found = kepler.parabolic_to_true(anomaly)
    yield "true anomaly", found


@example(_BOOK, "XIII", 6105)
def gausss_constant() -> Figures:
    """Gauss's constant of attraction."""
    k = kepler.attraction_constant(1.0, 365.2563835, 1 / 354710)
    yield "k²", k**2
    yield "k", k
    yield "1/k", 1 / k
    yield "k in seconds", k


# The semi-major axis, and the sidereal period in Julian years and days, from the book's first table.
_ORBITS = {
    "Mercury": (0.387098, 0, 87.96926),
    "Venus": (0.723330, 0, 224.70080),
    "Earth": (1.000001, 1, 0.00637),
    "Mars": (1.523678, 1, 321.72982),
    "Jupiter": (5.202555, 11, 314.83817),
    "Saturn": (9.554747, 29, 166.97634),
    "Uranus": (19.21814, 84, 7.4263),
    "Neptune": (30.10957, 164, 280.2340),
}


@example(_BOOK, "XIV", 6552)
def retrograde_motions() -> Figures:
    """The retrograde motion of the planets, for circular orbits."""
    for planet in (name for name in _ORBITS if name != "Earth"):
        inner, outer = sorted([_ORBITS[planet], _ORBITS["Earth"]])
        periods = [years * JULIAN_YEAR + rest for _, years, rest in (inner, outer)]
        stations = planets.planetary_stations(inner[0] / outer[0])
        seen = stations.inner_elongation if inner == _ORBITS[planet] else stations.outer_elongation
        yield f"{planet}: arc", stations.retrograde_arc
        yield f"{planet}: elongation", seen
        yield f"{planet}: days", stations.duration * periods[0]
        yield f"{planet}: synodic period", planets.synodic_period(*periods)

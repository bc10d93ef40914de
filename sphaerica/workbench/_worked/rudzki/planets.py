"""Rudzki's examples of Keplerian motion, and his table of retrograde motions."""

import math

from .... import kepler, planets
from ....angles import ARCMINUTE, ARCSECOND, parse
from ....constants import JULIAN_YEAR
from .. import Figures, example
from ..figures import Figure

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

    yield Figure(5603, "eccentricity", "0.847436", eccentricity)
    yield Figure(5619, "the same as an angle", "48.55°", eccentricity)
    term, short, divisor = trial("71°")
    yield Figure(5633, "log e sin E₁", "3.44005", math.log10(term / ARCMINUTE))
    yield Figure(5635, "e sin E₁", "45°54.6′", term)
    yield Figure(5635, "first remainder", "6.6′", short)
    yield Figure(5643, "first divisor", "0.7241", divisor)
    rounded = "The book divides the rounded remainder."
    yield Figure(5647, "first correction", "9.11′", short / divisor, within=0.07, note=rounded)
    term, short, divisor = trial("71°9′10″")
    yield Figure(5661, "log e sin E₂", "5.2185992", math.log10(term / ARCSECOND))
    yield Figure(5661, "e sin E₂", "45°57′4.3″", term)
    yield Figure(5667, "second remainder", "-5.7″", short)
    yield Figure(5669, "second divisor", "0.72624", divisor)
    yield Figure(5671, "second correction", "-7.85″", short / divisor, within=0.07, note=rounded)
    term, _, _ = trial("71°9′2.15″")
    seven = "A unit of the seventh place of the logarithm is 0.04″."
    yield Figure(5679, "e sin E₃", "45°57′2.09″", term, within=0.04, note=seven)
    found = kepler.eccentric_anomaly(mean, eccentricity)
    yield Figure(5687, "eccentric anomaly", "71°9′2.07″", found, within=0.04, note=seven)


@example(_BOOK, "XIII", 5763)
def barkers_equation() -> Figures:
    """The true anomaly in a parabola."""
    position, _ = kepler.elements_to_state(10**0.0866406, 1.0, 0.0, 0.0, 0.0, 46.61284)
    # The ordinate of a parabola is its parabolic anomaly, in units of the parameter.
    anomaly = position[1] / (2 * 10**0.0866406)
    yield Figure(5773, "log M", "1.4986724", math.log10(75 * kepler.parabolic_to_mean(anomaly)))
    found, note = kepler.parabolic_to_true(anomaly), "It is read from Barker's table."
    yield Figure(5777, "true anomaly", "43°31′8.54″", found, within=0.03, note=note)


@example(_BOOK, "XIII", 6105)
def gausss_constant() -> Figures:
    """Gauss's constant of attraction."""
    k = kepler.attraction_constant(1.0, 365.2563835, 1 / 354710)
    yield Figure(6113, "k²", "0.000295912", k**2)
    yield Figure(6113, "k", "0.017202099", k)
    yield Figure(6113, "1/k", "58.13244087", 1 / k)
    yield Figure(6113, "k in seconds", "3548.1877″", k)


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
# The arc, the days of retrograde motion, the elongation at its start, and the synodic period. After `>` is
# the right value for circular orbits, found with mpmath.
_RETROGRADE = [
    (6552, "Mercury", "15°>13.8°", "23", "20°>18.2°", "116"),
    (6552, "Venus", "18°>16.2°", "42", "32°>28.9°", "584"),
    (6555, "Mars", "18°>15.9°", "73", "152°>136.2°", "780"),
    (6556, "Jupiter", "11°>9.95°", "121", "128°>115.6°", "399"),
    (6557, "Saturn", "7°", "139", "121°>108.8°", "378"),
    (6558, "Uranus", "4°", "151", "115°>103.2°", "369"),
    (6559, "Neptune", "3°", "158", "102°>100.5°", "368"),
]


@example(_BOOK, "XIV", 6552)
def retrograde_motions() -> Figures:
    """The retrograde motion of the planets, for circular orbits."""
    grads = "It fits as grads, of which a right angle has 100."
    for line, planet, arc, days, elongation, synodic in _RETROGRADE:
        inner, outer = sorted([_ORBITS[planet], _ORBITS["Earth"]])
        periods = [years * JULIAN_YEAR + rest for _, years, rest in (inner, outer)]
        stations = planets.planetary_stations(inner[0] / outer[0])
        seen = stations.inner_elongation if inner == _ORBITS[planet] else stations.outer_elongation
        for name, cell, found in (("arc", arc, stations.retrograde_arc), ("elongation", elongation, seen)):
            printed, _, correct = cell.partition(">")
            note = grads if correct and planet != "Neptune" else ""
            yield Figure(line, f"{planet}: {name}", printed, found, correct=correct or None, note=note)
        yield Figure(line, f"{planet}: days", days, stations.duration * periods[0], within=1.5)
        yield Figure(line, f"{planet}: synodic period", synodic, planets.synodic_period(*periods))

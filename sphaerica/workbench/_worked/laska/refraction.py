"""Láska's examples of refraction, and of a star's rising."""

import math

import numpy as np

from .... import coordinates, interpolation, observer, refraction
from ....angles import ARCSECOND, DEGREE, SECOND_OF_TIME, parse
from ....constants import LASKA
from .. import Figures, example
from ..figures import Figure


def _bessel(log_factor: float, zenith_distance: float) -> float:
    """Bessel's form: a tabulated factor, in seconds, times tan z."""
    return float(refraction.TangentLaw(10**log_factor * ARCSECOND).refraction(zenith_distance))


@example("laska-1896", "refraction", 1383)
def bessels_tables() -> Figures:
    """An extract of Bessel's tables: the mean refraction from its factors, and the barometer's factors."""
    degrees = np.arange(55, 66)
    mean = [_bessel(1.76001, z * DEGREE) for z in degrees]
    (argument,) = interpolation.inverse(degrees, mean, parse("1′39.7″"))
    note = "This row's factor gives the mean refraction at line 1426."
    yield Figure(1387, "zenith distance", "50°", argument * DEGREE, correct="60°", note=note)

    barometer = "-0.01860", "-0.01261", "-0.00670", "-0.00087", "0.00488", "0.01056", "0.01616"
    for row, printed in enumerate(barometer):
        millimetres = 720 + 10 * row
        # The rows are compared with that for 760 mm.
        factor = refraction.density_ratio(millimetres, 10, 760, 10)
        if millimetres != 760:
            yield Figure(1400 + row, f"log B at {millimetres} mm", printed, math.log10(factor) + 0.00488)
    at_ten = interpolation.interpolate([-20, -10, 0, 20, 30], [0.0014, 0.0007, 0, -0.0014, -0.0021], 10)
    note = "The other rows give the minus sign, and line 1447 has it."
    yield Figure(1403, "log T at +10°", "+0.00070", at_ten, correct="-0.00070", note=note)

    # The factor hardly changes between the zenith and 40°, where the extract has no rows.
    rows = (
        (1426, 10, 1.76156, "10.2″"),
        (1427, 20, 1.76156, "21.0″"),
        (1428, 30, 1.76156, "33.3″"),
        (1429, 40, 1.76119, "48.4″"),
        (1425, 50, 1.76082, "1′8.7″"),
        (1426, 60, 1.76001, "1′39.7″"),
        (1427, 70, 1.75771, "2′37.3″"),
        (1428, 80, 1.74623, "5′16″"),
    )
    for line, z, log_factor, printed in rows:
        yield Figure(line, f"mean refraction at {z}°", printed, _bessel(log_factor, z * DEGREE))


@example("laska-1896", "refraction", 1433)
def with_the_weather() -> Figures:
    """Bessel's refraction at 75°, for 760 mm and +15°."""
    apparent = 75 * DEGREE
    log_tangent = math.log10(_bessel(0, apparent) / ARCSECOND)
    note = "Line 1453 has the right value."
    yield Figure(1449, "log tan z", "0.5711", log_tangent, correct="0.5719", note=note)
    found = _bessel(1.75457 + (0.00488 - 0.00070) - 1.0197 * 0.00863, apparent)
    yield Figure(1457, "its logarithm", "2.32190", math.log10(found / ARCSECOND))
    yield Figure(1457, "refraction", "3′29.8″", found)
    yield Figure(1461, "true zenith distance", "75°3′29.8″", apparent + found)


@example("laska-1896", "refraction", 1463)
def by_the_tangent() -> Figures:
    """The refraction at 70°, as 57.5″ tan z."""
    found = refraction.TangentLaw(LASKA.refraction).refraction(70 * DEGREE)
    yield Figure(1477, "its logarithm", "2.198602", math.log10(found / ARCSECOND))
    yield Figure(1481, "refraction", "2′38.0″", found)


@example("laska-1896", "refraction", 1551)
def aldebaran_rising() -> Figures:
    """The semidiurnal arc of Aldebaran in Lwów, and how much the refraction lengthens it."""
    star = parse("16°17′52″"), parse("49°50′")
    arc = coordinates.rising_and_setting(*star).setting_hour_angle
    note = "Half of the logarithm 0.31363 is taken as 0.15631, for 0.15681."
    yield Figure(1575, "half the arc", "55°7′31″", arc / 2, correct="55°8′0″", note=note)
    yield Figure(1577, "semidiurnal arc", "110°15′2″", arc, correct="110°16′0″", note=note)
    yield Figure(1579, "the same, in time", "7h21m0s", arc, correct="7h21m4s", note=note)
    depth = LASKA.horizontal_refraction
    delay = observer.twilight(*star, depression=depth, horizon=0).sensitivity["horizon"] * depth
    note = "The delay is 241 s. The notes break off here."
    logarithm = math.log10(delay / SECOND_OF_TIME)
    yield Figure(1591, "log of the delay", "2.27206", logarithm, correct="2.38213", note=note)

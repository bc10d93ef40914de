"""Láska's examples of refraction, and of a star's rising."""

import math

import numpy as np

from .... import coordinates, interpolation, observer, refraction
from ....angles import ARCSECOND, DEGREE, SECOND_OF_TIME, parse
from ....constants import LASKA
from .. import Figures, example


def _bessel(log_factor: float, zenith_distance: float) -> float:
    """Bessel's form: a tabulated factor, in seconds, times tan z."""
    return float(refraction.TangentLaw(10**log_factor * ARCSECOND).refraction(zenith_distance))


@example("laska-1896", "refraction", 1383)
def bessels_tables() -> Figures:
    """An extract of Bessel's tables: the mean refraction from its factors, and the barometer's factors."""
    degrees = np.arange(55, 66)
    mean = [_bessel(1.76001, z * DEGREE) for z in degrees]
    (argument,) = interpolation.inverse(degrees, mean, parse("1′39.7″"))
    yield "zenith distance", argument * DEGREE

    for millimetres in (720, 730, 740, 750, 770, 780):
        # The rows are compared with that for 760 mm.
        factor = refraction.density_ratio(millimetres, 10, 760, 10)
        yield f"log B at {millimetres} mm", math.log10(factor) + 0.00488
    at_ten = interpolation.interpolate([-20, -10, 0, 20, 30], [0.0014, 0.0007, 0, -0.0014, -0.0021], 10)
    yield "log T at +10°", at_ten

    # The factor hardly changes between the zenith and 40°, where the extract has no rows.
    log_factors = 1.76156, 1.76156, 1.76156, 1.76119, 1.76082, 1.76001, 1.75771, 1.74623
    for z, log_factor in zip(range(10, 90, 10), log_factors, strict=True):
        yield f"mean refraction at {z}°", _bessel(log_factor, z * DEGREE)


@example("laska-1896", "refraction", 1433)
def with_the_weather() -> Figures:
    """Bessel's refraction at 75°, for 760 mm and +15°."""
    apparent = 75 * DEGREE
    log_tangent = math.log10(_bessel(0, apparent) / ARCSECOND)
    yield "log tan z", log_tangent
    found = _bessel(1.75457 + (0.00488 - 0.00070) - 1.0197 * 0.00863, apparent)
    yield "its logarithm", math.log10(found / ARCSECOND)
    yield "refraction", found
    yield "true zenith distance", apparent + found


@example("laska-1896", "refraction", 1463)
def by_the_tangent() -> Figures:
    """The refraction at 70°, as 57.5″ tan z."""
    found = refraction.TangentLaw(LASKA.refraction).refraction(70 * DEGREE)
    yield "its logarithm", math.log10(found / ARCSECOND)
    yield "refraction", found


@example("laska-1896", "refraction", 1551)
def aldebaran_rising() -> Figures:
    """The semidiurnal arc of Aldebaran in Lwów, and how much the refraction lengthens it."""
    star = parse("16°17′52″"), parse("49°50′")
    arc = coordinates.rising_and_setting(*star).setting_hour_angle
    yield "half the arc", arc / 2
    yield "semidiurnal arc", arc
    yield "the same, in time", arc
    depth = LASKA.horizontal_refraction
    delay = observer.twilight(*star, depression=depth, horizon=0).sensitivity["horizon"] * depth
    logarithm = math.log10(delay / SECOND_OF_TIME)
    yield "log of the delay", logarithm

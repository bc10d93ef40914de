"""Rudzki's examples of the Earth's figure, aberration and the reduction of a star."""

import math

from .... import aberration, earth, precession
from ....angles import ARCSECOND, DEGREE, SECOND_OF_TIME, parse
from ....constants import RUDZKI
from .. import Figures, example
from ..figures import Figure

_BOOK = "rudzki-1914"
_KRAKOW = parse("50°3′51.9″")


@example(_BOOK, "IX", 3683)
def krakow() -> Figures:
    """The geocentric latitude and radius of Kraków."""
    figure = RUDZKI.ellipsoid
    # The second term of the series is nothing at 45°, and has opposite values at 22½° and 67½°.
    low, middle, high = (earth.vertical_angle_series(x * DEGREE, figure) for x in (22.5, 45, 67.5))
    yield Figure(3693, "first coefficient", "695.663″", middle)
    yield Figure(3693, "second coefficient", "1.173″", (high - low) / 2)
    yield Figure(3713, "geocentric latitude", "49°52′26.7″", earth.geocentric_latitude(_KRAKOW, figure))
    by_series = _KRAKOW - earth.vertical_angle_series(_KRAKOW, figure)
    yield Figure(3713, "the same by the series", "49°52′26.7″", by_series)
    yield Figure(3713, "ρ/a", "0.9980273", earth.geocentric_radius(_KRAKOW, 0, figure) / figure.radius)


@example(_BOOK, "X", 4306)
def constant_of_aberration() -> Figures:
    """The constant of aberration, from the solar parallax."""
    for parallax, printed in ((8.8, "20.484″"), (8.806, "20.470″")):
        found = aberration.aberration_constant(parallax * ARCSECOND, 6378.4, 299_780, 31_558_149, 0.01675)
        yield Figure(4318, f"for a parallax of {parallax}″", printed, found)


@example(_BOOK, "X", 4348)
def diurnal_aberration() -> Figures:
    """The diurnal aberration of an equatorial star on the meridian."""

    def shift(latitude: float) -> float:
        velocity = aberration.diurnal_velocity(1.0, latitude, constants=RUDZKI)
        return float(aberration.apply(1.0, 0, velocity, constants=RUDZKI).longitude - 1)

    yield Figure(4364, "on the equator", "0.320″", shift(0))
    yield Figure(4364, "the same in time", "0.021s", shift(0))
    note = "The book multiplies the rounded 0.021."
    yield Figure(4372, "at Kraków", "0.0135s", shift(_KRAKOW), within=0.0003, note=note)


# The angle that the book calls δ here is the north polar distance.
_POLE = math.pi / 2


@example(_BOOK, "XII", 4950)
def mean_place_of_iota_persei() -> Figures:
    """The mean place of ι Persei, from 1890.0 to 1911.0."""
    year = RUDZKI.tropical_year
    start = parse("3h1m7.744s"), _POLE - parse("40°48′26.76″")
    rates = 4.3001 * SECOND_OF_TIME / year, 14.026 * ARCSECOND / year
    variations = 0.0497 * SECOND_OF_TIME / 100 / year**2, -0.439 * ARCSECOND / 100 / year**2
    linear = precession.precess_by_series(*start, 21 * year, rates)
    mean = precession.precess_by_series(*start, 21 * year, rates, variations)
    yield Figure(4966, "first term in right ascension", "1m30.302s", linear[0] - start[0])
    yield Figure(4968, "first term in polar distance", "-4′54.55″", start[1] - linear[1])
    yield Figure(4980, "second term in right ascension", "0.110s", mean[0] - linear[0])
    yield Figure(4982, "second term in polar distance", "0.97″", linear[1] - mean[1])
    yield Figure(4999, "right ascension", "3h2m38.156s", mean[0])
    yield Figure(4999, "polar distance", "40°43′33.18″", _POLE - mean[1])


@example(_BOOK, "XII", 4984)
def apparent_place_of_iota_persei() -> Figures:
    """The apparent place of ι Persei on 1911 November 7."""
    mean = parse("3h2m38.156s"), _POLE - parse("40°43′33.18″")
    motion = 0.85018 * 0.1274 * SECOND_OF_TIME, 0.85018 * -0.083 * ARCSECOND
    g, h, i = (10**logarithm * ARCSECOND for logarithm in (1.1861, 1.2929, 0.7644))
    f = (2.013 - 0.001) * SECOND_OF_TIME
    numbers = precession.IndependentDayNumbers(f, g, parse("328°52′"), h, parse("43°4′"), i)
    found = precession.mean_to_apparent(mean[0] + motion[0], mean[1] + motion[1], numbers)
    yield Figure(4986, "proper motion in right ascension", "0.108s", motion[0])
    yield Figure(4988, "proper motion in declination", "-0.070″", motion[1])
    note = "The book found it by Bessel's numbers, which are lost, and puts the gap down to its logarithms."
    yield Figure(5001, "right ascension", "3h2m42.581s", found[0], within=0.002, note=note)
    note = "The change in declination was added to the polar distance."
    yield Figure(5001, "polar distance", "40°43′52.10″", _POLE - found[1], correct="40°43′14.27″", note=note)
    yield Figure(5027, "change in right ascension", "4.423s", found[0] - mean[0])
    yield Figure(5025, "change in declination", "18.91″", found[1] - mean[1])

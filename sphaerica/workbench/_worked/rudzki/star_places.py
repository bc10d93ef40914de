"""Rudzki's examples of the Earth's figure, aberration and the reduction of a star."""

import math

from .... import aberration, earth, precession
from ....angles import ARCSECOND, DEGREE, SECOND_OF_TIME, parse
from ....constants import RUDZKI
from .. import Figures, example

_BOOK = "rudzki-1914"
_KRAKOW = parse("50°3′51.9″")


@example(_BOOK, "IX", 3683)
def krakow() -> Figures:
    """The geocentric latitude and radius of Kraków."""
    figure = RUDZKI.ellipsoid
    # The second term of the series is nothing at 45°, and has opposite values at 22½° and 67½°.
    low, middle, high = (earth.vertical_angle_series(x * DEGREE, figure) for x in (22.5, 45, 67.5))
    yield "first coefficient", middle
    yield "second coefficient", (high - low) / 2
    yield "geocentric latitude", earth.geocentric_latitude(_KRAKOW, figure)
    by_series = _KRAKOW - earth.vertical_angle_series(_KRAKOW, figure)
    yield "the same by the series", by_series
    yield "ρ/a", earth.geocentric_radius(_KRAKOW, 0, figure) / figure.radius


@example(_BOOK, "X", 4306)
def constant_of_aberration() -> Figures:
    """The constant of aberration, from the solar parallax."""
    for parallax in (8.8, 8.806):
        found = aberration.aberration_constant(parallax * ARCSECOND, 6378.4, 299_780, 31_558_149, 0.01675)
        yield f"for a parallax of {parallax}″", found


@example(_BOOK, "X", 4348)
def diurnal_aberration() -> Figures:
    """The diurnal aberration of an equatorial star on the meridian."""

    def shift(latitude: float) -> float:
        velocity = aberration.diurnal_velocity(1.0, latitude, constants=RUDZKI)
        return float(aberration.apply(1.0, 0, velocity, constants=RUDZKI).longitude - 1)

    yield "on the equator", shift(0)
    yield "the same in time", shift(0)
    yield "at Kraków", shift(_KRAKOW)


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
    yield "first term in right ascension", linear[0] - start[0]
    yield "first term in polar distance", start[1] - linear[1]
    yield "second term in right ascension", mean[0] - linear[0]
    yield "second term in polar distance", linear[1] - mean[1]
    yield "right ascension", mean[0]
    yield "polar distance", _POLE - mean[1]


@example(_BOOK, "XII", 4984)
def apparent_place_of_iota_persei() -> Figures:
    """The apparent place of ι Persei on 1911 November 7."""
    mean = parse("3h2m38.156s"), _POLE - parse("40°43′33.18″")
    motion = 0.85018 * 0.1274 * SECOND_OF_TIME, 0.85018 * -0.083 * ARCSECOND
    g, h, i = (10**logarithm * ARCSECOND for logarithm in (1.1861, 1.2929, 0.7644))
    f = (2.013 - 0.001) * SECOND_OF_TIME
    numbers = precession.IndependentDayNumbers(f, g, parse("328°52′"), h, parse("43°4′"), i)
    found = precession.mean_to_apparent(mean[0] + motion[0], mean[1] + motion[1], numbers)
    yield "proper motion in right ascension", motion[0]
    yield "proper motion in declination", motion[1]
    yield "right ascension", found[0]
    yield "polar distance", _POLE - found[1]
    yield "change in right ascension", found[0] - mean[0]
    yield "change in declination", found[1] - mean[1]

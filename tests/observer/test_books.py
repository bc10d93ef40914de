"""What the worked examples of Gauss and Láska give beyond their printed figures."""

import numpy as np
import pytest

from sphaerica import observer
from sphaerica.angles import ARCSECOND, SECOND_OF_TIME, parse


def read(*texts):
    return np.array([parse(text) for text in texts])


def arc(text, arcseconds):
    return pytest.approx(parse(text), abs=arcseconds * ARCSECOND)


def time(text, seconds):
    return pytest.approx(parse(text), abs=seconds * SECOND_OF_TIME)


def test_goettingen_1808():
    (fix,) = observer.equal_altitudes(
        read("23h58m33.33s", "0h55m4.70s", "18h30m28.96s"),
        read("28°2′14.8″", "88°17′5.7″", "38°37′6.6″"),
        read("21h33m26s", "21h47m30s", "22h5m21s"),
    )
    assert fix.altitude == arc("52°37′21.32″", 0.01)


def test_padua_1811():
    """Recomputed with the altitude as a third unknown. The book's differences give 7.13″, 49.78″."""
    hour_angles = read("301 50 2.62", "338 7 32.48", "282 22 5.70", "283 4 1.73", "269 49 32.38")
    declinations = read("27 21 26.56", "0 22 23.52", "52 26 44.36", "51 30 53.62", "67 19 38.93")
    (fix,) = observer.equal_altitudes(0.0, declinations, hour_angles)
    assert fix.latitude == arc("45°24′7.22″", 0.02)
    assert fix.clock_correction == arc("49.37″", 0.02)


def test_the_vienna_clock():
    sun = np.pi / 2 - parse("51°40′28.7″"), parse("11°58′29.1″"), -parse("2m49.83s")
    morning, afternoon = observer.time_from_sun(
        *sun, parse("21h5m24s"), parse("48°11′43.6″"), astronomical=True
    )
    assert morning.hour_angle == arc("-44°27′15.3″", 0.05)
    assert afternoon.hour_angle == pytest.approx(-morning.hour_angle)
    civil = observer.time_from_sun(*sun, parse("9h5m24s"), parse("48°11′43.6″"))[0]
    assert civil.clock_correction == time("-23.19s", 0.005)
    assert civil.sensitivity["clock_correction"]["equation_of_time"] == pytest.approx(-1)


def test_westphals_altitude_has_a_southern_root():
    _, south = observer.latitude_from_altitude(*read("49°17′22.8″", "-10°12′16.1″", "-10°57′30″"))
    assert south.latitude < -0.8

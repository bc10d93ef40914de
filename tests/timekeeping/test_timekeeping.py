import erfa
import numpy as np
import pytest

from sphaerica import timekeeping as time
from sphaerica.angles import SECOND_OF_TIME, parse
from sphaerica.calendar import julian_day, parse_date
from sphaerica.constants import RUDZKI

KRAKOW = parse("1h19m50.27s")
EVENING = julian_day(1911, 11, 15, 18)  # 7 pm, Central European Time


def to(seconds, text):
    return pytest.approx(parse(text), abs=seconds * SECOND_OF_TIME)


def test_sidereal_time_at_krakow():
    """Rudzki VII §5, from the Paris almanac, and from the date alone."""
    almanac = parse("15h33m47.81s"), parse("1h10m29.3s"), RUDZKI
    assert time.sidereal_to_mean_time(parse("22h54m38.75s"), *almanac) == to(0.01, "7h19m50.27s")
    assert time.mean_time(EVENING, KRAKOW, astronomical=True) == to(1e-4, "7h19m50.27s")
    assert time.sidereal_time(EVENING, KRAKOW) == to(0.1, "22h54m38.75s")


def test_apparent_time_at_krakow():
    """Rudzki VII §6, whose equation of time has the other sign."""
    assert time.apparent_to_mean_time(parse("7h35m15.42s"), parse("15m25.15s")) == to(1e-6, "7h19m50.27s")
    assert time.equation_of_time(EVENING) == to(0.2, "15m25.15s")
    assert time.apparent_time(EVENING, KRAKOW) == to(0.2, "19h35m15.42s")


def test_meeus():
    """Astronomical Algorithms, examples 12.a and 28.a."""
    day = parse_date("1987-04-10")
    assert time.sidereal_time(day, apparent=False) == to(0.005, "13h10m46.3668s")
    assert time.sidereal_time(day) == to(0.005, "13h10m46.1351s")
    assert time.equation_of_time(parse_date("1992-10-13")) == to(0.3, "13m42.6s")


def test_the_series_of_the_equation_of_time():
    days = np.arange(0, 365, 5.0)
    longitude, anomaly = np.radians([280.46 + 0.9856474 * days, 357.528 + 0.9856003 * days])
    series = time.equation_of_time_series(longitude, anomaly, 0.01671, np.radians(23.439))
    assert series == pytest.approx(time.equation_of_time(2451545 + days), abs=50 * SECOND_OF_TIME)


def test_the_next_transit():
    wanted = np.linspace(0.1, 6.2, 9)
    days = time.next_sidereal_time(wanted, EVENING, KRAKOW)
    assert ((days > EVENING) & (days < EVENING + 0.9973)).all()
    assert time.sidereal_time(days, KRAKOW) == pytest.approx(wanted, abs=1e-4 * SECOND_OF_TIME)


def test_years():
    days = np.linspace(2.3e6, 2.5e6, 7)
    assert time.besselian_year(days) == pytest.approx(erfa.epb(days, 0), abs=1e-11)
    assert time.julian_year(days) == pytest.approx(erfa.epj(days, 0), abs=1e-11)
    assert time.julian_year_to_jd(erfa.epj(days, 0)) == pytest.approx(days, abs=1e-8)
    start = julian_day(1911, 1, 0.978, astronomical=True)  # Rudzki XII §4
    assert time.besselian_year_to_jd(1911) == pytest.approx(start, abs=1e-3)


def test_nan_gives_nan():
    assert np.isnan([time.sidereal_time(np.nan), time.equation_of_time(np.nan), time.mean_time(np.nan)]).all()

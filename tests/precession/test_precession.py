import erfa
import numpy as np
import pytest

from sphaerica import places, precession
from sphaerica.angles import ARCSECOND, SECOND_OF_TIME, parse
from sphaerica.calendar import J2000, julian_day
from sphaerica.constants import GAUSS, LASKA, RUDZKI
from sphaerica.timekeeping import besselian_year_to_jd as B

YEAR = 365.2422
chance = np.random.default_rng(6)
RA, DEC = chance.uniform(0, 2 * np.pi, 200), np.r_[np.pi / 2, np.arcsin(chance.uniform(-1, 1, 199))]
LOW = np.abs(DEC) < 1.2


def apart(found, expected):
    return erfa.seps(*found[:2], *expected[:2]).max() / ARCSECOND


def place(ra, dec, seconds, arcseconds):
    return pytest.approx(parse(ra), abs=seconds * SECOND_OF_TIME), pytest.approx(
        parse(dec), abs=arcseconds * ARCSECOND
    )


def test_precession_is_pyerfas_and_comes_back():
    expected = erfa.c2s(erfa.rxp(erfa.bp06(B(1750), 0)[1], erfa.s2c(RA, DEC)))
    assert apart(precession.precess(RA, DEC, J2000, B(1750)), expected) < 1e-7
    assert apart(precession.precess(*expected, B(1750), J2000), (RA, DEC)) < 1e-7


def test_rudzkis_rates_give_newcombs_angles():
    """From 1900 to 1950 (Explanatory Supplement, 1961), with the pole among the stars."""
    zeta = (2304.250 + (0.302 + 0.018 / 2) / 2) / 2
    z, theta = zeta + 0.791 / 4, (2004.682 - (0.426 + 0.042 / 2) / 2) / 2
    matrix = erfa.rz(-z * ARCSECOND, erfa.ry(theta * ARCSECOND, erfa.rz(-zeta * ARCSECOND, np.eye(3))))
    expected = erfa.c2s(erfa.rxp(matrix, erfa.s2c(RA, DEC)))
    # The book prints m and n to 0.001″ a year.
    assert apart(precession.precess(RA, DEC, B(1900), B(1950), RUDZKI), expected) < 0.025


def test_m_and_n():
    assert np.multiply(precession.general_precession(J2000)[:2], 365.25 / ARCSECOND) == pytest.approx(
        [46.1216, 20.0419], abs=1e-4
    )
    assert precession.general_precession(B(1820), GAUSS).m * YEAR / ARCSECOND == pytest.approx(
        46.01752, abs=1e-5
    )


def test_the_series_follows_the_rotation():
    constants = RUDZKI
    ra, dec, motion = RA[LOW], DEC[LOW], np.array([1.0, -0.7]) * ARCSECOND / YEAR
    star = places.Star(ra, dec, motion[0] * np.cos(dec), motion[1], epoch=B(1900), equinox=B(1900))
    rates = np.add(precession.precession_rates(ra, dec, B(1900), constants), motion[:, None])
    variations = precession.secular_variation(ra, dec, B(1900), motion, constants)
    after_ten, after_twenty = (
        apart(
            precession.precess_by_series(ra, dec, days, rates, variations),
            places.mean_place(star, B(1900) + days, constants),
        )
        for days in (10 * YEAR, 20 * YEAR)
    )
    assert after_twenty / after_ten == pytest.approx(8, rel=0.02), "what is left is of the third order"


def test_nutation():
    day = julian_day(1987, 4, 10)
    expected = erfa.c2s(erfa.rxp(erfa.num06a(day, 0), erfa.s2c(RA, DEC)))
    assert apart(precession.apply_nutation(RA, DEC, day), expected) < 1e-9
    assert apart(precession.remove_nutation(*expected, day), (RA, DEC)) < 1e-9
    rough = precession.apply_nutation(RA[LOW], DEC[LOW], day, first_order=True)
    assert apart(rough, np.array(expected)[:, LOW]) < 0.002
    assert apart(precession.remove_nutation(*rough, day, first_order=True), (RA[LOW], DEC[LOW])) < 0.002
    days = np.linspace(B(1900), B(1919), 40)
    assert (
        np.abs(np.subtract(precession.nutation_angles(days, RUDZKI), erfa.nut06a(days, 0))).max()
        < 2 * ARCSECOND
    )


class TestIotaPersei:
    """Rudzki XII §4. What he calls δ is the polar distance, 40°48′26.76″ in the catalogue."""

    catalogue = parse("3h1m7.744s"), parse("49°11′33.24″")
    motion = 0.1274 * SECOND_OF_TIME, -0.083 * ARCSECOND
    night = julian_day(1911, 11, 7, 12, astronomical=True)

    def test_the_day_numbers_from_the_date(self):
        """The almanac leaves out the short terms of the nutation, and has older constants."""
        numbers = precession.independent_day_numbers(self.night)
        assert numbers.f / SECOND_OF_TIME == pytest.approx(2.012, abs=0.02)
        assert np.divide((numbers.g, numbers.h, numbers.i), ARCSECOND) == pytest.approx(
            10 ** np.array([1.1861, 1.2929, 0.7644]), abs=0.2
        )
        assert np.degrees((numbers.G, numbers.H)) == pytest.approx([328 + 52 / 60, 43 + 4 / 60], abs=0.4)

    def test_the_whole_way_by_rotations(self):
        """The catalogue's n is 0.005″ a year above Rudzki's, and his nutation is the main term alone."""
        east, north = self.motion[0] * np.cos(self.catalogue[1]) / YEAR, self.motion[1] / YEAR
        star = places.Star(*self.catalogue, east, north, epoch=B(1890), equinox=B(1890))
        assert places.mean_place(star, B(1911), RUDZKI)[:2] == place(
            "3h2m38.156s", "49°16′26.82″", 0.02, 0.15
        )
        found = places.apparent_place(star, self.night, RUDZKI)
        assert apart(found, (parse("3h2m42.579s"), parse("49°16′45.73″"))) < 1.2


def test_alpha_andromedae():
    """Láska's example. His table has m and n a little off his formulas, by 0.003″ a year in n."""
    found = precession.precess(parse("0h1m9.37s"), parse("28°19′3.9″"), B(1860), B(1896), LASKA)
    assert tuple(found) == place("0h3m0.16s", "28°31′5.6″", 0.02, 0.3)


def test_day_numbers_follow_the_exact_chain():
    day, ra, dec = julian_day(1911, 11, 7), RA[LOW], DEC[LOW]
    exact = places.apparent_place(places.Star(ra, dec, equinox=B(1911)), day, RUDZKI)
    away = erfa.seps(ra, dec, *places.apparent_sun(day)) > 0.5
    numbers = precession.independent_day_numbers(day, RUDZKI)
    found = precession.mean_to_apparent(ra, dec, numbers)
    assert apart(np.array(found)[:, away], np.array(exact)[:, away]) < 0.03
    assert apart(precession.apparent_to_mean(*found, numbers), (ra, dec)) < 1e-6
    *bessels, E = precession.besselian_day_numbers(day, RUDZKI)
    east, north = bessels @ np.reshape(precession.star_constants(ra, dec, day, RUDZKI), (2, 4, -1))
    assert apart((ra + east + E, dec + north), found) < 1e-8

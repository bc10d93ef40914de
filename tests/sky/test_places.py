"""The chain, against Skyfield, ERFA and Astropy."""

import tracemalloc

import erfa
import numpy as np
import pytest
from astropy import units
from astropy.coordinates import EarthLocation, SkyCoord
from astropy.time import Time
from skyfield import framelib
from skyfield.api import Star, wgs84

from sphaerica import (
    eclipses,
    ephemeris,
    orbits,
    places,
    precession,
    refraction,
    sky,
    timekeeping,
    timescales,
)
from sphaerica.sites import Site

MAS = np.radians(1 / 3.6e6)
SITE = Site(*np.radians([-33.87, 151.21]), 1200.0)
TOPOS = wgs84.latlon(-33.87, 151.21, 1200.0)
DAYS = np.random.default_rng(1).uniform(2415100, 2471000, 60)


def apart(one, other):
    return erfa.seps(one[0], one[1], other[0], other[1]).max()


def radians(*angles):
    return [angle.radians for angle in angles]


def test_the_series_agree_with_erfa_to_a_microarcsecond():
    jd = np.random.default_rng(2).uniform(2287000, 2689000, 300)
    assert np.abs(np.subtract(precession.nutation_angles(jd), erfa.nut06a(jd, 0))).max() < MAS / 1000
    assert np.abs(timescales.precession_nutation(jd) - erfa.pnm06a(jd, 0)).max() < MAS / 1000
    assert np.abs(erfa.anpm(timescales.sidereal_time(jd, 0.0) - erfa.gst06a(jd, 0, jd, 0))).max() < MAS / 1000
    mean = timekeeping.sidereal_time(jd, apparent=False, delta_t=0.0)
    assert np.abs(erfa.anpm(mean - erfa.gmst06(jd, 0, jd, 0))).max() < MAS / 1000


def test_the_shortened_series_keep_their_stated_bounds():
    from sphaerica.generated import sky as kernels

    time = np.linspace(-4.5, 6.5, 1500)
    assert (
        np.abs(kernels.tdb_less_tt(time) * 86400 - erfa.dtdb(2451545, time * 36525, 0, 0, 0, 0)).max() < 6e-7
    )
    time = np.linspace(-1, 1, 5000)
    assert np.abs(np.subtract(kernels.short_nutation(time), kernels.nutation(time))).max() < 4 * MAS


@pytest.mark.parametrize("body", ["sun", "moon", "mercury", "venus", "mars", "saturn barycenter"])
@pytest.mark.parametrize("site", [None, SITE])
def test_a_body_is_where_skyfield_has_it(body, site, planets, timescale):
    times = timescale.tt_jd(DAYS)
    astrometric = (planets["earth"] + TOPOS if site else planets["earth"]).at(times).observe(planets[body])
    apparent, seen = astrometric.apparent(), sky.observe(body, times, site)
    ra, dec, distance = apparent.radec("date")
    assert apart(seen, radians(ra, dec)) < 0.5 * MAS
    assert seen.distance == pytest.approx(distance.au, rel=1e-9)
    assert apart(sky.astrometric_place(body, times, site), radians(*astrometric.radec()[:2])) < 0.05 * MAS
    if site:
        assert apart(seen[3:], radians(*apparent.altaz()[1::-1])) < 0.5 * MAS
    else:
        assert np.isnan(seen[3:]).all()
    looks = sky.appearance(body, times, site)
    assert apart(looks, radians(*apparent.frame_latlon(framelib.ecliptic_frame)[1::-1])) < 0.5 * MAS
    if body != "sun":
        assert looks.phase_angle == pytest.approx(astrometric.phase_angle(planets["sun"]).radians, abs=2e-6)
        assert looks.illuminated == pytest.approx(astrometric.fraction_illuminated(planets["sun"]), abs=1e-6)


def test_the_appearance_of_venus_is_that_of_meeus():
    """Astronomical Algorithms, examples 33.a and 41.a: 1992 December 20.0 TT."""
    looks = sky.appearance("Venus", Time(2448976.5, format="jd", scale="tt"))
    assert np.degrees(looks[:2]) == pytest.approx([313.08151, -2.08482], abs=3e-4)
    assert (np.degrees(looks.phase_angle), looks.illuminated) == pytest.approx((72.96, 0.647), abs=6e-3)
    assert looks.sun_distance == pytest.approx(0.724604, abs=2e-6)
    assert np.degrees(looks.diameter) * 3600 == pytest.approx(2 * 8.344 / 0.910947, abs=0.01)


def test_a_star_is_where_erfa_has_it_with_polar_motion_and_where_places_has_it():
    star = sky.Star.from_catalogue(269.452, 4.693, -801.6, 10362.4, 547.0, -110.5)
    utc, pole = np.linspace(2442000.3, 2460000.3, 20), (1e-6, 2e-6)
    dut1 = (timescales.tt_to_ut1(timescales.utc_to_tt(utc)) - utc).round(9) * 86400
    rates = star.pm_ra_cosdec * 365.25 / np.cos(star.declination), star.pm_dec * 365.25
    entry = *star[:2], *rates, 0.547, -110.5
    azimuth, zenith, *_ = erfa.atco13(*entry, utc, 0, dut1, *SITE[1::-1], SITE.height, *pole, 0, 0, 0, 0.5)
    lag = np.round((timescales.utc_to_tt(utc) - utc) * 86400, 3) - dut1
    seen = sky.observe(star, utc, SITE, polar_motion=pole, delta_t=lag)
    # ERFA allows for the light's time across the Earth's orbit, in which this star moves 0.16 mas.
    assert apart(seen[3:], (azimuth, np.pi / 2 - zenith)) < 0.2 * MAS
    air = refraction.StandardAtmosphere()
    assert (
        apart(sky.observe(star, utc, SITE, air)[3:], places.observed_place(star, utc, SITE, air)) < MAS / 20
    )
    assert seen.distance[0] == pytest.approx(206264.806 / 0.547, rel=3e-3)


def test_every_form_of_a_star_and_a_site_gives_one_place():
    motion, jd = (
        {"pm_ra_cosdec": -248.73 * units.mas / units.yr, "pm_dec": 5.59 * units.mas / units.yr},
        2460409.25,
    )
    regulus = eclipses.star("Regulus")
    ra, dec = np.degrees([regulus.right_ascension, regulus.declination])
    coordinate = SkyCoord(
        ra, dec, 1000 / 41.13, unit=("deg", "deg", "pc"), obstime=Time("J1991.25", scale="tt"), **motion
    )
    skyfield_star = Star(
        ra_hours=ra / 15,
        dec_degrees=dec,
        ra_mas_per_year=-248.73,
        dec_mas_per_year=5.59,
        parallax_mas=41.13,
        epoch=regulus.epoch,
    )
    of_1950 = places.mean_place(sky.Star.from_catalogue(ra, dec, -248.73, 5.59, 41.13, 0, 1991.25), 2433282.4)
    expected = sky.observe("Regulus", jd, SITE)
    for body in ("alpha leo", "HIP 49669", regulus, coordinate, coordinate.galactic, skyfield_star, of_1950):
        assert apart(sky.observe(body, jd, SITE)[3:], expected[3:]) < MAS / 100, body
    for site in (
        "-33.87,151.21,1200",
        TOPOS,
        EarthLocation(lon=151.21, lat=-33.87, height=1200),
        tuple(SITE),
    ):
        assert apart(sky.observe("moon", jd, site)[3:], sky.observe("moon", jd, SITE)[3:]) < MAS / 100, site


def test_an_orbit_is_where_the_ephemeris_has_the_same_body():
    epoch = 2460409.5
    mars = orbits.Orbit(epoch=epoch, **ephemeris.load().state("mars", epoch, center="sun")._asdict())
    when = epoch + np.array([0.0, 0.1, np.nan])
    found, expected = (np.array(sky.observe(body, when, SITE)) for body in (mars, "mars"))
    assert found == pytest.approx(expected, abs=MAS, nan_ok=True)
    assert np.isnan(found[:, 2]).all()
    rises = [sky.rising_and_setting(body, epoch, SITE, horizon=0.0).rise for body in (mars, "mars")]
    assert rises[0] == pytest.approx(rises[1], abs=0.01 / 86400)


def test_galactic_and_fk4_coordinates_are_erfas():
    ra, dec = np.random.default_rng(3).uniform((0, -1.57), (6.28, 1.57), (200, 2)).T
    assert apart(sky.to_galactic(ra, dec), erfa.icrs2g(ra, dec)) < MAS / 1000
    assert apart(sky.from_galactic(ra, dec), erfa.g2icrs(ra, dec)) < MAS / 1000
    for year in (1900.0, 1950.0, 1985.0):
        jd = timekeeping.besselian_year_to_jd(year)
        found = sky.from_fk4(ra, dec, jd)
        assert apart(found, erfa.fk5hz(*erfa.fk45z(ra, dec, year), 2451545, 0)) < 0.01 * MAS
        assert apart(sky.to_fk4(*found, jd), (ra, dec)) < 0.1 * MAS


def test_instants_sites_and_stars_broadcast_across_blocks():
    when, latitudes = 2460409.25 + np.arange(90.0), np.linspace(-1.5, 1.5, 70)[:, None]
    found = np.array(sky.observe("moon", when, (latitudes, 0.5)))
    assert found.shape == (5, 70, 90)
    assert found[:, 61, 83].tolist() == list(sky.observe("moon", when[83], (latitudes[61, 0], 0.5)))
    stars = sky.Star(np.linspace(0, 6, 5000), 0.5)
    assert np.array(sky.observe(stars, when[0], SITE))[[0, 4], -1].tolist() == list(
        sky.observe(sky.Star(6.0, 0.5), when[0], SITE)[::4]
    )
    weathers = refraction.StandardAtmosphere([[900.0], [1000.0]])
    assert np.shape(sky.observe("sun", when[:3], SITE, weathers)) == (5, 2, 3)


def test_memory_is_that_of_the_result_and_a_block():
    sky.observe("mars", 2460409.25, SITE)
    when = np.linspace(2450000, 2460000, 150_000)
    tracemalloc.start()
    found = sky.observe("mars", when, SITE)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 2 * sum(x.nbytes for x in found)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("marz", 2460409.5), r"did you mean Mars\? The bodies are sun, moon, mercury"),
        (("earth", 2460409.5), "where the sky is seen from"),
        (("mars", "2100-01-01"), "outside DE421, which covers 1899-07-29 to 2053-10-09"),
        (("Regulus", [2460409.5, 60409.0]), "outside DE421"),
        (("mars", 2460409.5, (52.2, 21.0)), "radians"),
        (("mars", 2460409.5, None, refraction.TangentLaw()), "only at a site"),
        (("mars", [2460409.5] * 2, ([0.1] * 3, 0.0)), "do not broadcast"),
        ((1.5, 2460409.5), "a body is a name"),
    ],
)
def test_what_cannot_be_observed_is_refused(arguments, message):
    with pytest.raises((ValueError, TypeError), match=message):
        sky.observe(*arguments)

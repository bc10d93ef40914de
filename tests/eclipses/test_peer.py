"""Against direct searches on Skyfield's topocentric discs, which know nothing of shadow cones."""

import numpy as np
import pytest

from sphaerica import eclipses

SUN, MOON, VALLEYS = ("sun", 696000.0), ("moon", 0.272488 * 6378.137), ("moon", 0.272281 * 6378.137)


def site(latitude, longitude, height=0.0):
    return np.radians(latitude), np.radians(longitude), height


@pytest.mark.parametrize(
    ("date", "place", "kind"),
    [
        ("2015-03-20", site(90, 0), "total"),
        ("2023-04-20", site(-21.96, 114.13), "total"),
        ("2023-10-14", site(35.1, -106.6, 1600), "annular"),
        ("2021-12-04", site(-79.77, -82.9, 700), "total"),
        ("2012-05-20", site(35.7, 139.7), "annular"),
        ("2025-03-29", site(64.2, -51.7), "partial"),
        ("2024-04-08", site(25, -104, 12000), "total"),
    ],
)
def test_solar_contacts(peer, date, place, kind):
    local = eclipses.solar_eclipse(date, delta_t=peer.delta_t).local(*place)
    assert local.kind == kind
    outer, inner = peer.overlap(place, SUN, MOON, (1, 1)), peer.overlap(place, SUN, VALLEYS, (1, -1))
    pairs = [(outer, local.c1), (outer, local.c4)] + [(inner, local.c2), (inner, local.c3)] * (
        kind != "partial"
    )
    for gap, contact in pairs:
        assert peer.seconds_off(gap, contact.time, within=5) < 0.1
    altitude, azimuth, _ = peer.look(place, "sun", local.c1.time).altaz()
    assert (local.c1.altitude, local.c1.azimuth) == pytest.approx(
        (altitude.radians, azimuth.radians), abs=1e-4
    )


def test_obscuration_by_counting_points(peer):
    place = site(40, -75)
    local = eclipses.solar_eclipse("2024-04-08", delta_t=peer.delta_t).local(*place)
    sun, moon = (peer.look(place, body, local.maximum.time) for body in ("sun", "moon"))
    scale = SUN[1] / sun.distance().km
    radius = (MOON[1] + VALLEYS[1]) / 2 / peer.distance(place, "moon", local.maximum.time)
    x, y = np.meshgrid(*[np.linspace(-1, 1, 1500)] * 2)
    hidden = np.hypot(x - sun.separation_from(moon).radians / scale, y) < radius / scale
    assert local.obscuration == pytest.approx(hidden[np.hypot(x, y) < 1].mean(), abs=5e-4)


@pytest.mark.parametrize("date", ["1915-01-31", "1933-02-10", "1951-08-17", "1969-08-27", "2018-07-27"])
def test_greatest_lunar_eclipse_is_the_least_separation_from_the_axis(peer, date):
    def facing(jd):
        return peer.look(None, "sun", jd).separation_from(peer.look(None, "moon", jd)).radians

    greatest = eclipses.lunar_eclipse(date, delta_t=peer.delta_t).greatest
    assert peer.seconds_off(lambda jd: facing(jd + 1e-4) - facing(jd - 1e-4), greatest) < 0.1


@pytest.mark.parametrize(("rule", "earth", "factor"), [("danjon", 1.01, 1), ("ernst", 0.99837, 1.02)])
def test_the_two_enlargements(peer, rule, earth, factor):
    eclipse = eclipses.lunar_eclipse("2000-07-16", enlargement=rule, delta_t=peer.delta_t)
    sun, moon = (peer.distance(None, body, eclipse.greatest) for body in ("sun", "moon"))
    umbra, radius = factor * (earth * 6378.137 / moon + (6378.137 - SUN[1]) / sun), MOON[1] / moon
    facing = peer.look(None, "sun", eclipse.greatest).separation_from(
        peer.look(None, "moon", eclipse.greatest)
    )
    assert eclipse.umbral_magnitude == pytest.approx(
        (umbra + radius - np.pi + facing.radians) / (2 * radius), abs=3e-4
    )


def test_the_eclipsed_moon_in_a_sites_sky(peer):
    place = site(52.2, 21.0, 100)
    local = eclipses.lunar_eclipse("2025-03-14", delta_t=peer.delta_t).local(*place)
    assert local.kind == "penumbral"
    for contact in local.contacts.values():
        altitude, azimuth, _ = peer.look(place, "moon", contact.time).altaz()
        assert (contact.altitude, contact.azimuth) == pytest.approx(
            (altitude.radians, azimuth.radians), abs=2e-5
        )
    assert peer.look(place, "moon", local.moonset).altaz()[0].degrees == pytest.approx(-50 / 60, abs=1e-3)


@pytest.mark.parametrize(
    ("date", "planet", "place"),
    [
        ("2012-06-06", ("venus", 6051.8), site(-33.87, 151.21, 40)),
        ("2004-06-08", ("venus", 6051.8), None),
        ("2019-11-11", ("mercury", 2440.53), site(40.7, -74)),
        ("1999-11-15", ("mercury", 2440.53), site(37, -122)),
    ],
)
def test_transit_contacts(peer, date, planet, place):
    found = eclipses.transit(date, site=place, delta_t=peer.delta_t)
    for sign, contact in ((1, found.c1), (-1, found.c2), (-1, found.c3), (1, found.c4)):
        assert peer.seconds_off(peer.overlap(place, SUN, planet, (1, sign)), contact.time) < 0.1


def test_a_transit_that_only_grazes():
    assert np.isnan(eclipses.transit("1937-05-11").c2.time)
    assert eclipses.transits("1937", site=site(70, 20)) == []
    assert np.isnan(eclipses.transit("1999-11-15", site=site(-43, 172)).c2.time)


@pytest.mark.parametrize(
    ("body", "date", "target", "place"),
    [
        ("mars", "2025-01-14", ("mars", 3396.19), site(40.7, -74, 10)),
        ("venus", "2023-11-09", ("venus", 6051.8), site(52.2, 21)),
        ("saturn", "2024-08-21", ("saturn barycenter", 60268.0), site(51.5, -0.1)),
    ],
)
def test_planets_behind_the_moon(peer, body, date, target, place):
    found = eclipses.occultation(body, date, site=place, delta_t=peer.delta_t)
    contacts = (found.c1, found.disappearance, found.c2, found.c3, found.reappearance, found.c4)
    for sign, contact in zip((1, 0, -1, -1, 0, 1), contacts, strict=True):
        assert peer.seconds_off(peer.overlap(place, MOON, target, (1, sign)), contact.time) < 0.1


def test_a_year_of_aldebaran_misses_none_and_invents_none(peer):
    place, numbers = site(51.5, -0.1, 20), {"ra_mas_per_year": 63.45, "dec_mas_per_year": -188.94}
    star = peer.api.Star(
        ra_hours=(4, 35, 55.23907), dec_degrees=(16, 30, 33.4885), parallax_mas=48.94, **numbers
    )
    gap = peer.overlap(place, MOON, (star, 0.0), (1, 0))
    found = eclipses.occultations("alpha Tau", 2017, site=place, below_horizon=True, delta_t=peer.delta_t)
    for event in found:
        assert max(peer.seconds_off(gap, at.time) for at in (event.disappearance, event.reappearance)) < 0.1
    days = 2457754.5 + np.arange(0, 365, 0.25)
    near = (days[gap(days) < np.radians(2.5), None] + np.arange(-0.125, 0.125, 0.004)).ravel()
    hidden = near[gap(near) < 0]
    assert len(found) == 1 + np.count_nonzero(np.diff(hidden) > 1)
    assert 0 < len(eclipses.occultations("Aldebaran", 2017, site=place)) < len(found)


def on_spheroid(toward_planet, toward_other, pole, equatorial, polar):
    """Zero where a direction lies on the planet's elliptic outline. Vectors are in km, on the first axis."""
    sight = toward_planet / np.linalg.norm(toward_planet, axis=0)
    tilt = np.sum(pole[:, None] * sight, axis=0)
    north = (pole[:, None] - tilt * sight) / np.sqrt(1 - tilt**2)
    offset = toward_other / np.sum(toward_other * sight, axis=0) * np.linalg.norm(toward_planet, axis=0)
    x, y = np.sum(offset * np.cross(north, sight, axis=0), axis=0), np.sum(offset * north, axis=0)
    return x**2 / equatorial**2 + y**2 / (polar**2 + (equatorial**2 - polar**2) * tilt**2) - 1


def unit(right_ascension, declination):
    a, d = np.radians([right_ascension, declination])
    return np.array([np.cos(d) * np.cos(a), np.cos(d) * np.sin(a), np.sin(d)])


def test_beta_scorpii_behind_jupiter_in_1971(peer):
    """The star passed near the south pole, where the flattening counts most."""
    place, known = site(-26.2, 28.1, 1800), eclipses.star("Acrab")
    found = eclipses.occultation(known, "1971-05-13", site=place, by="jupiter", delta_t=peer.delta_t)
    star = peer.api.Star(
        ra_hours=known.right_ascension * 12 / np.pi,
        dec_degrees=np.degrees(known.declination),
        ra_mas_per_year=known.pm_ra_mas_per_year,
        dec_mas_per_year=known.pm_dec_mas_per_year,
        parallax_mas=known.parallax_mas,
        epoch=known.epoch,
    )

    def gap(jd):
        planet, behind = (peer.look(place, body, jd).position.km for body in ("jupiter barycenter", star))
        return on_spheroid(planet, behind, unit(268.057, 64.495), 71492, 66854)

    assert max(peer.seconds_off(gap, at.time) for at in (found.disappearance, found.reappearance)) < 1


def test_the_phenomena_of_a_satellite(peer, io_file):
    found = eclipses.satellite_phenomena(
        "io", "2024-12-15", "2024-12-18", ephemeris=io_file, delta_t=peer.delta_t
    )
    bodies = peer.api.load_file(str(io_file))
    earth, sun, jupiter, io = (bodies[name] for name in ("earth", "sun", "jupiter barycenter", 501))

    def gap(kind, jd):
        here = earth.at(now := peer.scale.ut1_jd(jd))
        if kind in ("occultation", "transit"):
            pair = here.observe(jupiter), here.observe(io)
        else:
            lit = io if kind == "eclipse" else jupiter
            there = lit.at(now - here.observe(lit).light_time)
            sunward, other = (
                there.observe(sun).position.km,
                there.observe(jupiter if lit is io else io).position.km,
            )
            planet, satellite = (other - sunward, -sunward) if lit is io else (-sunward, other - sunward)
            return on_spheroid(planet, satellite, unit(268.057, 64.495), 71492, 66854)
        return on_spheroid(pair[0].position.km, pair[1].position.km, unit(268.057, 64.495), 71492, 66854)

    assert {event.kind for event in found} == {"eclipse", "occultation", "transit", "shadow"}
    assert len(found) in (8, 9, 10)
    for event in found:
        assert event.first_contact < event.begins < event.middle < event.ends < event.last_contact
        for jd in (event.begins, event.ends):
            assert peer.seconds_off(lambda jd, kind=event.kind: gap(kind, jd), jd) < 0.2
    bodies.close()
    # Just after opposition the satellite goes behind the planet first, and comes out of the shadow last.
    seen = {event.kind: (event.begins_seen, event.ends_seen) for event in found}
    assert (seen["occultation"], seen["eclipse"]) == ((True, False), (False, True))


def test_the_satellite_command(cli, io_file):
    assert (
        len(
            cli(
                "satellite",
                "io",
                "--from",
                "2024-12-15",
                "--to",
                "2024-12-18",
                "--ephemeris",
                io_file,
                "--json",
            ).json
        )
        > 7
    )
    assert "has no body 'europa'" in cli("satellite", "europa", "2024-12-15", "--ephemeris", io_file).err
    assert "2024-12-06 to 2024-12-26" in cli("satellite", "io", "2025-12-15", "--ephemeris", io_file).err
    assert "not a satellite" in cli("satellite", "mars", "2024-12-15", "--ephemeris", io_file).err

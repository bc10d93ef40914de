"""Events, against Skyfield's almanac and against a plain scan of the altitude."""

import numpy as np
import pytest
from skyfield import almanac as peer
from skyfield.api import wgs84

from sphaerica import calendar, ephemeris, orbits, sky

SECOND = 1 / 86400
WARSAW = "52.23,21.01"


def times_of(found, event, body=None):
    return np.array([x.tt for x in found.events if x.event == event and body in (None, x.body)])


@pytest.mark.parametrize(("latitude", "seconds"), [(0, 1), (-45, 1), (59, 1), (69.65, 5)])
@pytest.mark.parametrize("body", ["sun", "moon"])
def test_risings_settings_and_transits_are_skyfields(body, latitude, seconds, planets, timescale):
    ends = timescale.utc(2025, 4, 1), timescale.utc(2025, 8, 1)
    search = planets["earth"] + wgs84.latlon(latitude, 18.96), planets[body], *ends
    found = sky.almanac("2025-04", "2025-07", f"{latitude},18.96", body=body)
    for event, find in (("rise", peer.find_risings), ("set", peer.find_settings)):
        times, real = find(*search)
        assert times_of(found, event) == pytest.approx(times.tt[real], abs=seconds * SECOND)
    assert times_of(found, "transit") == pytest.approx(peer.find_transits(*search).tt, abs=0.05 * SECOND)


@pytest.mark.parametrize(
    ("body", "latitude", "start", "days"),
    [
        ("moon", 72.0, "2025-01-01", 28),
        ("moon", -84.9, "2025-01-01", 28),
        ("moon", 88.9, "2025-01-03", 4),
        ("sun", 89.94, "2025-03-16", 5),
        ("sun", -90.0, "2025-03-20", 5),
        ("venus", 80.0, "2025-09-10", 25),
    ],
)
def test_no_crossing_of_a_scan_is_missed(body, latitude, start, days):
    site, jd = (np.radians(latitude), 0.3), calendar.parse_date(start) + np.arange(days * 288 + 1) / 288
    up = sky.observe(body, jd, site).altitude > -0.01
    found = sky.almanac(jd[0], jd[-1], site, body=body, events="rise,set", horizon=-0.01).events
    changes = np.flatnonzero(np.diff(up))
    assert len(changes)
    assert [x.event for x in found] == ["set" if up[k] else "rise" for k in changes]
    assert [x.utc for x in found] == pytest.approx(jd[changes] + 1 / 576, abs=1 / 576)
    assert sky.observe(body, [x.utc for x in found], site).altitude == pytest.approx(-0.01, abs=2e-8)


@pytest.mark.parametrize("body", ["sun", "moon", "Regulus"])
@pytest.mark.parametrize("margin", [1e-3, 1e-5, 1e-7])
def test_a_graze_is_found_however_slight(body, margin):
    site, jd = (1.1, 0.0), 2460700.5 + np.arange(1440) / 1440
    top = jd[sky.observe(body, jd, site).altitude.argmax()] + np.linspace(-1, 1, 201) / 1440
    highest = sky.observe(body, top, site).altitude.max()
    found = sky.rising_and_setting(body, jd[0], site, horizon=highest + np.array([-margin, margin]))
    assert found.rise[0] < top[100] + 1 / 1440
    assert 0 < found.set[0] - found.rise[0] < 0.03
    assert sky.observe(body, [found.rise[0], found.set[0]], site).altitude == pytest.approx(
        highest - margin, abs=2e-8
    )
    assert (found.never_up.tolist(), found.always_up.tolist()) == ([False, True], [False, False])


def test_a_close_approach_is_followed():
    epoch = 2460409.5
    earth = ephemeris.load().state("earth", epoch, center="sun")
    orbit = orbits.Orbit(
        epoch=epoch,
        position=np.add(earth.position, [2e-4, 0, 0]),
        velocity=np.add(earth.velocity, [0, 8e-3, 2e-3]),
    )
    site, jd = (0.6, 1.0), epoch - 1 + np.arange(2881) / 1440
    changes = np.flatnonzero(np.diff(sky.observe(orbit, jd, site).altitude > 0))
    found = sky.almanac(jd[0], jd[-1], site, body=orbit, events=["rise", "set"], horizon=0.0).events
    assert len(changes) > 2
    assert [x.utc for x in found] == pytest.approx(jd[changes] + 1 / 2880, abs=1 / 2880)


def test_polar_day_and_night_and_their_edges_are_said():
    found = sky.almanac(2025, site="69.65,18.96", body="sun", zone="Europe/Oslo")
    said = {(x.kind, sky.format_time(x.first, "Europe/Oslo")[:7]) for x in found.remarks}
    assert {("polar night", "2025-01"), ("polar day", "2025-05"), ("polar night", "2025-11")} <= said
    assert {"twice", "graze", "no civil dusk", "no astronomical dusk"} <= {kind for kind, _ in said}
    days = sky.rising_and_setting("sun", ["2025-06-21", "2025-12-21", "2025-03-21"], "69.65,18.96")
    assert (days.always_up.tolist(), days.never_up.tolist()) == ([True, False, False], [False, True, False])


def test_days_and_sites_broadcast_and_agree_with_the_almanac():
    days, latitudes = calendar.julian_day(2025) + np.arange(365), np.radians([[10], [52.23], [np.nan], [80]])
    found = sky.rising_and_setting("Spica", days, (latitudes, np.radians(21.01)))
    assert found.rise.shape == (4, 365)
    listed = sky.almanac(2025, site=WARSAW, body="Spica")
    rises = np.concatenate([found.rise[1], found.second_rise[1]])
    assert np.sort(rises)[:366] == pytest.approx(
        [x.utc for x in listed.events if x.event == "rise"], abs=1e-8
    )
    assert np.isnan(found.rise[2:]).all()
    assert (found.never_up[2].any(), found.never_up[3].all()) == (False, True)
    assert np.isnan(sky.meridian_transit("moon", days, WARSAW).time).sum() in (12, 13)


def test_twilight_is_skyfields(planets, timescale):
    span = timescale.utc(2025, 3, 30), timescale.utc(2025, 3, 31)
    times, _ = peer.find_discrete(*span, peer.dark_twilight_day(planets, wgs84.latlon(52.23, 21.01)))
    found = sky.almanac("2025-03-30", site=WARSAW, body="sun", events="twilight,rise,set").events
    assert [x.tt for x in found] == pytest.approx(times.tt, abs=0.05 * SECOND)
    assert [x.event for x in found][:4] == ["astronomical dawn", "nautical dawn", "civil dawn", "rise"]
    assert sky.twilight("2025-03-30", WARSAW, "nautical").set == pytest.approx(found[-2].utc, abs=1e-9)


def test_phases_seasons_and_aspects_are_skyfields(planets, timescale):
    found, span = sky.almanac(2024, 2025), (timescale.utc(2024), timescale.utc(2026))
    searches = [
        ("moon", ["new moon", "first quarter", "full moon", "last quarter"], peer.moon_phases(planets)),
        ("sun", ["equinox", "solstice"] * 2, peer.seasons(planets)),
        ("mars", ["conjunction", "opposition"], peer.oppositions_conjunctions(planets, planets["mars"])),
        ("mercury", ["conjunction"] * 2, peer.oppositions_conjunctions(planets, planets["mercury"])),
    ]
    for body, names, function in searches:
        times, codes = peer.find_discrete(*span, function)
        ours = [x for x in found.events if x.body == body and x.event in names]
        assert [x.event for x in ours] == [names[code] for code in codes]
        assert [x.tt for x in ours] == pytest.approx(times.tt, abs=0.1 * SECOND)


def test_elongations_and_stations_are_extremes_of_skyfields_places(planets, timescale):
    found = [x for x in sky.almanac(2025).events if x.event in ("station", "greatest elongation")]
    assert [x.detail for x in found if x.body == "venus"] == [
        "47.2° east",
        "turns retrograde",
        "turns direct",
        "45.9° west",
    ]
    assert sum(x.body == "mercury" for x in found) == 12
    for event in found:
        earth = planets["earth"].at(timescale.tt_jd(event.tt, np.array([-0.01, 0, 0.01])))
        place = earth.observe(planets[f"{event.body} barycenter"]).apparent(deflectors=(10,))
        sun = earth.observe(planets["sun"]).apparent()
        angle = place.ecliptic_latlon("date")[1] if event.event == "station" else place.separation_from(sun)
        before, middle, after = angle.radians
        assert abs(864 * (before - after) / (2 * (before - 2 * middle + after))) < 1, event


def test_a_local_day_has_its_own_length():
    for day, hours in (("2025-03-30", 23), ("2025-10-26", 25)):
        rows = sky.almanac(day, site="-80,0", zone="Europe/Warsaw").records()
        assert {row["local"][:10] for row in rows} == {day}
        assert len(sky.table("sun", day, step=1 / 24, zone="Europe/Warsaw")["utc"]) == hours
    evenings = sky.table("sun", "2025-03-29T22:00", "2025-03-31", zone="Europe/Warsaw")["local"]
    assert [text[11:] for text in evenings] == ["22:00:00.0+01:00", "22:00:00.0+02:00", "22:00:00.0+02:00"]

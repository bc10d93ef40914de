"""Ernst's curves, limits and shadows. Each is held against what a site on it sees, or plain geometry."""

import csv
from importlib.resources import files

import numpy as np
import pytest
from skyfield.api import Star, load, load_file, wgs84

from sphaerica import calendar, eclipses, timekeeping


@pytest.fixture(scope="module", params=["2024-04-08", "2021-06-10", "2025-03-29"])
def eclipse(request):
    return eclipses.solar_eclipse(request.param)


def test_a_simultaneous_maximum_is_each_sites_maximum(eclipse):
    for time in eclipse.greatest + np.array([-0.02, 0.0, 0.03]):
        (curve,) = eclipse.maxima_at(time)
        local = eclipse.local(curve.latitude[1:-1], curve.longitude[1:-1])
        assert local.maximum.time == pytest.approx(time, abs=0.1 / 86400)
        assert (local.magnitude.min() < 0.01, local.maximum.altitude.min() > -1e-4) == (True, True)
    assert eclipse.maxima_at(eclipse.greatest + 0.3) == []


def test_a_maximum_at_noon_is_at_noon(eclipse):
    (curve,) = eclipse.maxima_at_hour_angle(0.0)
    time = eclipse.local(curve.latitude[1:-1], curve.longitude[1:-1]).maximum.time
    assert time == pytest.approx(curve.time[1:-1], abs=0.1 / 86400)
    # The shadow's axis is within 15″ of the Sun.
    assert timekeeping.apparent_time(time, curve.longitude[1:-1]) == pytest.approx(np.pi, abs=1e-4)


def test_a_curve_of_equal_phase_has_that_phase(eclipse):
    """Skyfield gives the two discs at some of its points."""
    (curve,) = (x for x in eclipse.outlines(eclipse.greatest, [0.5]) if x.name == "equal phase")
    planets = load_file(str(files("skyfield_data") / "data/de421.bsp"))
    time = load.timescale(delta_t=eclipse.delta_t).tt_jd(eclipse.greatest_tt)
    for latitude, longitude in np.degrees([curve.latitude, curve.longitude]).T[:: len(curve.time) // 3]:
        here = (planets["earth"] + wgs84.latlon(latitude, longitude)).at(time)
        sun, moon = (here.observe(planets[name]).apparent() for name in ("sun", "moon"))
        radii = 696_000 / sun.distance().km, 1737.3 / moon.distance().km
        assert (sum(radii) - sun.separation_from(moon).radians) / (2 * radii[0]) == pytest.approx(
            0.5, abs=5e-4
        )
    planets.close()


@pytest.mark.parametrize(
    ("body", "date"), [("Regulus", "2026-03-29"), ("Antares", "2024-03-03"), ("Mars", "2025-01-14")]
)
def test_on_a_graze_line_the_body_just_touches_the_limb(body, date):
    path, planets = (
        eclipses.occultation_path(body, date),
        load_file(str(files("skyfield_data") / "data/de421.bsp")),
    )
    target = planets["mars"]
    if body != "Mars":
        ra, dec, *motions, epoch, _ = vars(eclipses.star(body)).values()
        target = Star(None, None, np.degrees(ra) / 15, np.degrees(dec), *motions, epoch=epoch)
    lines = path.graze_lines(3600)
    assert len(lines) >= 1 + (body == "Mars")
    for line in (x for x in lines if "outer" not in x.name):
        for time, latitude, longitude, altitude, sun_altitude in zip(*line[1:], strict=True):
            times = load.timescale(delta_t=path.delta_t).tt_jd(
                time, (path.delta_t + np.array([-3, 0, 3])) / 86400
            )
            here = (planets["earth"] + wgs84.latlon(*np.degrees([latitude, longitude]))).at(times)
            seen, moon, sun = (here.observe(x).apparent() for x in (target, planets["moon"], planets["sun"]))
            outside_km = np.sin(seen.separation_from(moon).radians) * moon.distance().km - 0.272488 * 6378.137
            assert (abs(outside_km[1]) < 0.2, outside_km.argmin()) == (True, 1)
            assert (seen.radec()[1].radians[1] > moon.radec()[1].radians[1]) == ("north" in line.name)
            altitudes = [x.altaz()[0].radians[1] for x in (seen, sun)]
            assert [altitude, sun_altitude] == pytest.approx(altitudes, abs=3e-3)
    planets.close()


def test_the_limits_part_the_sites_that_see_it_from_those_that_do_not(cli):
    rows = cli("occultation", "Regulus", "2026-03-29", "--limits", "--step", "1h", "--json").json
    row = [row for row in rows if row["line"] == "southern limit"][2]
    seen = [
        eclipses.occultations("Regulus", row["date"], site=np.radians([row["lat_deg"] + way, row["lon_deg"]]))
        for way in (0.01, -0.01)
    ]
    assert list(map(len, seen)) == [1, 0]
    assert len(eclipses.occultation_paths("Aldebaran", 2015, 2018)) == 49


def test_the_shadow_of_two_spheres_is_a_cone():
    bearing = np.linspace(0, 6, 7)
    for cone, caster in (("umbra", 1.0), ("penumbra", -1.0)):
        sine = (109.0 - caster) / 23000
        radius = abs(caster - 60 * sine) / np.sqrt(1 - sine**2)
        edge = eclipses.shadow_edge(
            eclipses.Spheroid(109.0, 109.0), (1.0, 1.0), 23000.0, 60.0, bearing, cone=cone
        )
        assert np.array(edge) == pytest.approx(
            radius * np.array([np.sin(bearing), np.cos(bearing)]), abs=1e-12
        )


@pytest.mark.parametrize("cone", ["umbra", "penumbra"])
def test_from_the_edge_of_a_spheroids_shadow_the_outlines_touch(cone):
    """From there, rays to a fine net over the source just all meet the caster, or just all miss it."""
    source, caster = eclipses.Spheroid(3.0, 2.5, -0.4, 2.0), eclipses.Spheroid(1.0, 0.6, 0.5, 0.7)

    def stretch(body):
        tilt, bearing = body[2:]
        pole = np.array([np.cos(tilt) * np.sin(bearing), np.cos(tilt) * np.cos(bearing), np.sin(tilt)])
        return body.equatorial * np.eye(3) + (body.polar - body.equatorial) * np.outer(pole, pole)

    net = np.random.default_rng(1).normal(size=(100_000, 3))
    net = net / np.linalg.norm(net, axis=1)[:, None] @ stretch(source) + [0, 0, 40]
    for x, y in np.transpose(eclipses.shadow_edge(source, caster, 40.0, 5.0, [0.0, 1.0, 4.0], cone=cone)):
        eye, rays = (v @ np.linalg.inv(stretch(caster)) for v in (np.array([x, y, -5]), net - [x, y, -5]))
        miss = np.linalg.norm(np.cross(eye, rays), axis=1) / np.linalg.norm(rays, axis=1)
        assert (miss.max() if cone == "umbra" else miss.min()) == pytest.approx(1, abs=1e-4)


def test_a_path_near_a_pole_has_every_row_of_nasas(cli, shared):
    with shared("cases/files/path-2003-05-31.csv").open() as file:
        published = list(csv.DictReader(file))[1:-1]
    ours = {row["ut"]: row for row in cli("eclipse", "solar", "2003-05-31", "--path", "--json").json}
    for row in published:
        assert (ours[row["ut"]]["central_lat_deg"] is None) == (not row["central_lat_deg"])
        assert ours[row["ut"]]["south_lat_deg"] == pytest.approx(float(row["south_lat_deg"]), abs=0.1)


@pytest.mark.parametrize(
    "date", ["2003-05-31", "2003-11-23", "2021-06-10", "2021-12-04", "2033-03-30", "2014-04-29"]
)
def test_a_path_has_a_row_wherever_one_of_its_lines_is_on_the_earth(date):
    eclipse = eclipses.solar_eclipse(date)
    path = eclipse.path(30)
    columns = {
        "northern limit": path.north_latitude,
        "southern limit": path.south_latitude,
        "central line": path.central_latitude,
    }
    spans = {curve.name: curve.time[[0, -1]] for curve in eclipse.curves() if curve.name in columns}
    for name, column in columns.items():
        first, last = np.round((spans.get(name, np.zeros(2)) - calendar.parse_date(date)) * 2880, 4)
        assert np.isfinite(column[1:-1]).sum() == max(np.ceil(last) - np.floor(first) - 1, 0), name


@pytest.mark.parametrize(
    ("command", "column", "local"),
    [
        (
            "eclipse solar 2024-04-08 --at 32.78,-96.80 --zone America/Chicago",
            "c2",
            "2024-04-08T13:40:..-05:00",
        ),
        ("eclipse solar 2024 --zone Pacific/Auckland", "greatest", "2024-04-09T06:17:..+12:00"),
        ("eclipse lunar 2023-10-28 --at 52.2,21 --zone Europe/Warsaw", "p4", "2023-10-29T00:26:..+02:00"),
        ("transit 2012-06-06 --zone America/Los_Angeles", "contact1", "2012-06-05T15:09:..-07:00"),
        (
            "occultation Regulus 2026-03-29 --at 50.14,8.65 --zone Europe/Berlin",
            "disappearance",
            "2026-03-29T20:..+02:00",
        ),
    ],
)
def test_local_times(cli, command, column, local):
    start, end = local.split("..")
    text = cli(*command.split(), "--json").json[0][f"local_{column}"]
    assert (text[: len(start)], text[-6:]) == (start, end)
    assert start in cli(*command.split()).out


def test_the_clocks_change_within_an_eclipse(cli):
    """Adak set its clocks back at 11:00 UT on 2013 November 3."""
    rows = cli("eclipse", "solar", "2013-11-03", "--contacts", "--json", "--zone", "America/Adak").json
    assert [row["local"][-6:] for row in rows[:2]] == ["-09:00", "-10:00"]


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("eclipse solar 2026-08-12 --region 36,-10,45,5", ["Madrid", "18:30"]),
        ("occultation Regulus 2026-03-29 --limits", ["graze line", "Shanghai"]),
    ],
)
def test_maps_name_the_cities(cli, tmp_path, command, words, monkeypatch):
    import matplotlib.figure
    from matplotlib.text import Text

    drawn = []
    monkeypatch.setattr(
        matplotlib.figure.Figure, "savefig", lambda figure, *_, **__: drawn.extend(figure.findobj(Text))
    )
    assert cli(*command.split(), "--map", tmp_path / "map.png").status == 0
    assert [word for word in words if not any(word in text.get_text() for text in drawn)] == []


@pytest.mark.parametrize(
    ("region", "cause"),
    [("atlantis", "one of africa"), ("45,0,40,5", "southern, western"), ("site", "needs a site")],
)
def test_a_bad_region_is_refused(cli, tmp_path, region, cause):
    assert cause in cli("eclipse", "solar", "2026-08-12", "--map", tmp_path / "a.png", "--region", region).err

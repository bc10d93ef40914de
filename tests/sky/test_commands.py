import csv
import io
import re
from dataclasses import replace

import pytest

from sphaerica import orbits

AT = ("--at", "52.23,21.01", "--zone", "Europe/Warsaw")


def test_sky_gives_the_place_of_the_almanacs(cli):
    """Meeus, Astronomical Algorithms, example 33.a: 1992 December 20.0 TT."""
    (row,) = cli("sky", "Venus", "1992-12-19T23:59:00.816", "--json").json
    assert (row["ra_deg"] / 15, row["dec_deg"]) == pytest.approx((21.078181, -18.88801), abs=1e-5)
    assert (row["body"], row["local"], row["altitude_deg"]) == ("venus", None, None)
    assert "21h04m41.4" in cli("sky", "Venus", "1992-12-19T23:59:00.816").out


def test_sky_reads_and_prints_the_zones_clocks(cli):
    done = cli(
        "sky", "moon", "--from", "2025-03-30T01:00", "--to", "2025-03-30T04:00", "--step", "1h", *AT, "--csv"
    )
    rows = list(csv.DictReader(io.StringIO(done.out)))
    assert [row["local"][11:] for row in rows] == ["01:00:00.0+01:00", "03:00:00.0+02:00", "04:00:00.0+02:00"]
    assert rows[1]["utc"] == "2025-03-30T01:00:00.0Z"


def test_sky_takes_an_orbit_from_a_file(cli, root):
    stored = root / "tests/released/stored/orbit.json"
    (ours,), (theirs, *_) = (
        cli(name, stored, "--from", "2024-01-01", "--to", "2024-01-01", "--json").json
        for name in ("sky", "ephemeris")
    )
    assert ours["astrometric_ra_deg"] == pytest.approx(theirs["ra_deg"], abs=1e-6)


def test_a_designation_keeps_its_capitals(cli, root, tmp_path):
    orbit = replace(orbits.read_orbit(root / "tests/released/stored/orbit.json"), name="2024 BX1")
    orbits.write_orbit(path := tmp_path / "orbit.json", orbit)
    assert cli("sky", path, "2024-01-01").out.startswith("2024 BX1 at")
    assert "2024 BX1 does not" in cli("almanac", "2024-01-01", "--body", path, "--at", "90,0").out


def test_the_almanac_has_the_promised_form(cli):
    rows = cli("almanac", "2025-03-29", *AT, "--json").json
    assert {tuple(row) for row in rows} == {("event", "body", "utc", "local")}
    assert all(re.fullmatch(r"2025-03-29T\d\d:\d\d:\d\d\.\d\+01:00", row["local"]) for row in rows)
    assert [row["utc"][:16] for row in rows if row["event"] == "new moon"] == ["2025-03-29T10:57"]
    assert len(rows) == 13
    assert [row["event"] for row in cli("almanac", "2025", "--body", "Mars", "--json").json] == [
        "opposition",
        "station",
    ]


def test_the_almanac_says_what_does_not_happen(cli):
    arguments = ("almanac", "2025-12-21", "--at", "78.22,15.65", "--body", "sun")
    assert "Polar night: the Sun does not rise on 2025-12-21." in cli(*arguments).out
    assert "Polar night" in cli(*arguments, "--json").err
    assert "rise" in [row["event"] for row in cli(*arguments, "--horizon", "-12", "--json").json]


@pytest.mark.parametrize(
    "arguments", [("almanac", "2025-03-30"), ("almanac", "2025-03"), ("sky", "mars", "2025-03-30")]
)
def test_plots_are_drawn(arguments, cli, tmp_path):
    assert cli(*arguments, *AT, "--plot", tmp_path / "sky.svg").status == 0
    assert "time in Europe/Warsaw" in (tmp_path / "sky.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("sky", "vulcan"), "The bodies are sun, moon"),
        (("sky", "mars", "1800-01-01"), "covers 1899-07-29 to 2053-10-09"),
        (("sky", "mars", "2025-03-30T02:30", *AT), "skipped"),
        (("sky", "mars", "--from", "2025", "--to", "2024"), "before it starts"),
        (("sky", "mars", "--from", "1900", "--to", "2050", "--step", "1s"), "longer step"),
        (("sky", "mars", "--refraction"), "give --at"),
        (("almanac", "--zone", "Europe/Warsw"), "did you mean Europe/Warsaw"),
        (("almanac", "2060"), "outside DE421"),
        (("almanac", "--events", "rise"), "depend on the site"),
        (("almanac", "--events", "eclipse"), "the events are rise, set"),
        (("almanac", "--plot", "sky.png"), "give --at"),
    ],
)
def test_bad_requests_name_their_cause(arguments, message, cli):
    done = cli(*arguments)
    assert (done.status, done.out) == (2, "")
    assert message in done.err


def test_time_and_place_take_a_zone_and_a_leap_second(cli):
    leap, after = (
        cli("time", f"2017-01-01T{x}", *AT[2:], "--json").json for x in ("00:59:60.5", "01:00:00.5")
    )
    assert (leap["gregorian_date"], leap["local_time"]) == (
        "2016-12-31T23:59:60.5",
        "2017-01-01T00:59:60.5+01:00",
    )
    assert 3600 * (after["mean_solar_time_hours"] - leap["mean_solar_time_hours"]) % 86400 == pytest.approx(
        1, abs=1e-3
    )
    local, utc = (
        cli("place", "6", "20", *x, *AT[:2], "--json").json
        for x in (("2025-07-01T02:00", *AT[2:]), ("2025-07-01",))
    )
    assert local == utc

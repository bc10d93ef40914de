import csv
import json
import sys

import numpy as np
import pytest
from matplotlib.image import imread

from sphaerica import eclipses


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        (
            "eclipse solar 2024-05-01",
            "no solar eclipse on 2024-05-01; the nearest are on 2024-04-08 and 2024-10-02",
        ),
        ("eclipse lunar 2024-05-01", "the nearest are on 2024-03-25 and 2024-09-18"),
        ("transit 2010-01-01", "the nearest are on 2006-11-08 and 2012-06-06"),
        ("transit 2030-01-01 --planet venus", "the nearest is on 2012-06-06"),
        ("occultation mars 2025-01-20 --at 40.7,-74", "the nearest are on 2025-01-14 and"),
        ("eclipse solar 2100-03-10", "covers 1899-07-29 to 2053-10-09"),
        ("eclipse lunar --from 1800 --to 1950", "1800-01-01 is outside DE421"),
        ("eclipse solar 2024-04-08 --at 95,10", "latitude: it is more than 90°"),
        ("eclipse solar --from 2030 --to 2020", "ends (2020) before it starts"),
        ("eclipse solar 2024-04-08 --from 2020", "either DATE"),
        ("eclipse solar 2024-13-08", "month"),
        ("eclipse solar 2024-04-08 --delta-t nan", "ΔT"),
        ("eclipse solar 2025-03-29 --path", "has no path"),
        ("eclipse solar 2024-04-08 --path --step 0", "step"),
        ("eclipse solar 2024-04-08 --path --elements", "choose one"),
        ("eclipse solar 2024 --map x.png", "there are 2 here"),
        ("eclipse solar 2024-04-08 --map x.doc", ".png"),
        ("eclipse solar 2024-04-08 --ephemeris de999", "no ephemeris 'de999'"),
        ("eclipse lunar 2025-03-14 --enlargement big", "danjon"),
        ("transit 2012 --planet mars", "only Mercury and Venus"),
        ("occultation Regulus 2026", "--at"),
        ("occultation Reglus 2026 --at 50,8", "did you mean Regulus"),
        ("occultation mars 2026 --at 50,8 --by venus", "in front of a star only"),
    ],
)
def test_bad_requests_name_the_cause(cli, command, cause):
    run = cli(*command.split())
    assert (run.status, run.out) == (2, "")
    assert cause in run.err


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("eclipse solar 2023-04-20", ["Hybrid solar eclipse of 2023-04-20", "saros 129", "p1 "]),
        ("eclipse solar 2015-03-20 --at 90,0", ["seen as     total"]),
        ("eclipse solar 2024-04-08 --at -33.87,151.21", ["nothing"]),
        ("eclipse solar 2017-08-21 --at 14.7,-17.5", ["at sunset", "below the horizon"]),
        ("eclipse solar 2024-01-01 --next --kind annular", ["2024-10-02"]),
        ("eclipse solar 2024-01-01 --next --kind total --at -33.87,151.21", ["2028-07-22"]),
        ("eclipse solar 2024 --path --step 3600", ["2024-04-08  17:00", "2024-10-02  end"]),
        ("eclipse lunar 2025-01-01 --next --kind total --at 52,21", ["2025-09-07", "moonrise"]),
        ("eclipse lunar 2025", ["2025-03-14", "2025-09-07"]),
        ("transit 2020-01-01 --next", ["Transit of Mercury on 2032-11-13"]),
        ("occultation Regulus 2026-03-01 --next --at 50.14,8.65", ["2026-03-29", "reappearance"]),
    ],
)
def test_readable_answers(cli, command, words):
    run = cli(*command.split())
    assert run.status == 0
    assert [word for word in words if word not in run.out] == []


def test_both_ways_of_typing_a_site_agree(cli):
    (plain,), (marked,) = (
        cli("eclipse", "solar", "2028-07-22", "--at", at, "--json").json
        for at in ("-33.85,151.2", "33°51'S,151°12'E")
    )
    assert plain["type"] == "T"
    assert plain | {"site": None} == marked | {"site": None}


def test_a_span_from_a_site_lists_what_is_seen(cli):
    run = cli("eclipse", "solar", "--from", 2021, "--to", 2024, "--at", "-33.87,151.21", "--csv")
    assert [(row["date"], row["site"]) for row in csv.DictReader(run.out.splitlines())] == [
        ("2023-04-20", "'-33.87,151.21")
    ]
    assert cli("transit", 2021, "--json").json == []


def test_a_star_by_its_coordinates(cli, seconds_apart):
    named, typed = (
        cli("occultation", body, "2026-03-29", "--at", "50.14,8.65", "--json").json[0]["ut_disappearance"]
        for body in ("regulus", "10h08m22.311s,+11d58m01.95s,-248.73,5.59,41.13")
    )
    assert seconds_apart(named, typed) < 0.15


def test_geojson_goes_to_the_output_or_a_file(cli, tmp_path):
    run = cli("eclipse", "solar", "2025-03-29", "--geojson", "--map", tmp_path / "a.geojson")
    assert run.json["type"] == "FeatureCollection"
    assert json.loads((tmp_path / "a.geojson").read_text()) == run.json


@pytest.mark.parametrize(
    ("command", "colour"),
    [
        ("eclipse solar 2021-06-10 --at 43.7,-79.4", (255, 210, 31)),
        ("eclipse lunar 2025-03-14", (122, 36, 24)),
        ("transit 2012-06-06", (255, 210, 31)),
        ("occultation Acrab 1971-05-13 --by jupiter --at -26,28", (201, 201, 196)),
    ],
)
def test_pictures_show_the_disc(cli, tmp_path, command, colour):
    assert cli(*command.split(), "--map", tmp_path / "page.png").status == 0
    pixels = imread(tmp_path / "page.png")[::4, ::4, :3] * 255
    assert np.mean(np.abs(pixels - colour).max(-1) < 2) > 0.001


def test_pictures_say_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(ValueError, match=r"sphaerica\[plot\]"):
        eclipses.draw(eclipses.solar_eclipse("2024-04-08"))

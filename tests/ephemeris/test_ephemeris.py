import pickle
from importlib.resources import files

import erfa
import numpy as np
import pytest
from jplephem.daf import DAF
from jplephem.excerpter import write_excerpt
from jplephem.spk import SPK

from sphaerica import ephemeris

DAYS = np.linspace(2420000.5, 2470000.5, 12).reshape(3, 4)


def test_the_earth_agrees_with_erfa():
    heliocentric, barycentric = erfa.epv00(DAYS, 0.0)
    state = ephemeris.load().state("Earth", DAYS)
    assert state.position == pytest.approx(barycentric["p"], abs=1e-7)
    assert state.velocity == pytest.approx(barycentric["v"], abs=5e-9)
    assert ephemeris.load().position(399, DAYS, center="sun") == pytest.approx(heliocentric["p"], abs=1e-7)


def test_the_moon_agrees_with_erfa():
    moon = ephemeris.load("DE421").position("moon", 2451545, 0.25, center="earth")
    assert moon == pytest.approx(erfa.moon98(2451545, 0.25)["p"], abs=2e-7)


def test_a_giant_planet_stands_for_its_barycentre():
    assert [ephemeris.load().code(body) for body in ("jupiter", "mars", "Mars barycentre")] == [5, 499, 4]


def test_it_survives_pickling():
    assert pickle.loads(pickle.dumps(ephemeris.load())) is ephemeris.load()


def test_a_date_outside_gets_the_range_and_the_remedy():
    with pytest.raises(ephemeris.OutOfRangeError, match=r"2100-01-01 .* 1899-07-29 to 2053-10-09.*de440"):
        ephemeris.load().position("sun", [2451545, 2488069.5])


def test_an_unknown_body_gets_the_list():
    with pytest.raises(ValueError, match=r"no body 'io'.*Moon"):
        ephemeris.load().position("io", 2451545)


def test_bad_files_are_named(tmp_path):
    with files("skyfield_data").joinpath("data/de421.bsp").open("rb") as whole:
        (tmp_path / "short.bsp").write_bytes(whole.read(100_000))
    (tmp_path / "page.bsp").write_text("<html>Not found</html>")
    for name, cause in (("short", "cut short"), ("page", "not a JPL ephemeris"), ("none", "no ephemeris")):
        with pytest.raises(ValueError, match=cause):
            ephemeris.load(tmp_path / f"{name}.bsp")


@pytest.mark.parametrize("order", [("short", "long"), ("long", "short")])
def test_a_planets_own_centre_does_not_hide_a_longer_barycentre(order, tmp_path):
    with SPK.open(str(files("skyfield_data") / "data/de421.bsp")) as planets:
        for name, first, bodies in (("short", 2451540, (4, 499)), ("long", 2451000, (4,))):
            with (tmp_path / name).open("w+b") as file:
                kept = [summary for summary in planets.daf.summaries() if summary[1][2] in bodies]
                write_excerpt(planets, file, first, 2451590, kept)
    days = [2451100.5, 2451545.0]
    found = ephemeris.load(*(tmp_path / name for name in order)).position("mars", days)
    assert found == pytest.approx(ephemeris.load().position("mars", days), abs=1e-12)


def test_each_instant_takes_the_latest_segment_whatever_its_centre(tmp_path):
    with (tmp_path / "probe.bsp").open("w+b") as file:
        with SPK.open(str(files("skyfield_data") / "data/de421.bsp")) as planets:
            write_excerpt(planets, file, 2451540, 2451590, list(planets.daf.summaries()))
        for first, last, centre, x in ((0, 20, 10, 1.0), (5, 10, 399, 2.0), (25, 30, 4, 3.0)):
            start, length = first * 86400, (last - first) * 86400
            record = [start + length / 2, length / 2, x * erfa.DAU / 1000, 0, 0, 0, 0, 0]
            DAF(file).add_array(
                b"", (start, start + length, -7, centre, 1, 2), [*record, start, length, 8, 1]
            )
    both, days = ephemeris.load(tmp_path / "probe.bsp"), 2451545.0 + np.array([2, 7, 15, 27])
    centres = [both.position(*pair, center="moon") for pair in zip((10, 399, 10, 4), days, strict=True)]
    assert (both.position(-7, days, center="moon") - centres)[:, 0] == pytest.approx([1, 2, 1, 3])
    with pytest.raises(ephemeris.OutOfRangeError, match="gap for body -7"):
        both.position(-7, 2451567.0)

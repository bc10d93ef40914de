from dataclasses import replace

import erfa
import numpy as np
import pytest

from sphaerica import calendar, orbits

CERES = (
    "00001    3.4   0.15 K205V 162.68631   73.73161   80.28698   10.58862  0.0775571  0.21406009   2.7676569"
    "  0 MPO492748  6751 115 1801-2019 0.60 M-v 30h Williams   0000      (1) Ceres              20190915"
)
HALE_BOPP = (
    "    CJ95O010  1997 03 29.6333  0.916241  0.994928  130.6448  283.3593   88.9908  20200224  -2.0  4.0"
    "  C/1995 O1 (Hale-Bopp)                                    MPC106342"
)
# As the first release stores an orbit. It must open in every later one.
FORMAT_1 = """[{"object": "X", "epoch_mjd_tdb": 60600.0, "q_au": 2.5, "e": 0.125, "incl_deg": 2.0,
"node_deg": 120.0, "argperi_deg": 53.0, "tp_mjd_tdb": 59934.5,
"equinox": "B1950.0", "perturbed": false, "format_version": 1}]"""


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (path := tmp_path / "orbit").write_text(text, encoding="utf-8")
        return path

    return save


@pytest.mark.parametrize("form", [[], ["--json"], ["--csv"]])
def test_every_output_predicts_rudzkis_place_of_eurynome(cli, root, saved, form):
    """The table's middle place, but seen from the Earth's centre, which is worth up to 9″."""
    path = saved(cli("orbit", root / "examples/eurynome.txt", *form).out)
    (row,) = cli("ephemeris", path, "--from", "1863-09-22 03:21:12.5", "--json").json
    place = erfa.c2s(erfa.ecm06(*erfa.epb2jd(1863)) @ erfa.s2c(*np.radians([row["ra_deg"], row["dec_deg"]])))
    assert np.degrees(place) * 3600 == pytest.approx([60025.19, 10347.62], abs=9)
    assert row["object"] == "(79) Eurynome"


def test_published_elements_predict_a_real_observation(cli, shared):
    observed = orbits.read_observations(shared("reference/astrometry/3666_holman.obs"))[100]
    when = calendar.format_date(observed.jd_utc[0], 2)
    elements = shared("reference/astrometry/elements.csv")
    (row,) = cli(
        "ephemeris", elements, "--object", "3666", "--from", when, "--at", observed.site[0], "--json"
    ).json
    expected = np.degrees([*observed.right_ascension, *observed.declination])
    assert [row["ra_deg"], row["dec_deg"]] == pytest.approx(expected, abs=2 / 3600)
    assert row["altitude_deg"] > 15


def test_mpc_lines(cli, saved):
    """The lines and the comet's place are the MPC's, as Skyfield's tests quote them."""
    path = saved(f"A header\n-----\n{CERES}\n{HALE_BOPP}\n")
    assert "holds 2 objects" in cli("ephemeris", path, "--from", "2020-05-31").err
    (comet,) = cli("ephemeris", path, "--object", "Hale-Bopp", "--from", "2020-05-31", "--json").json
    assert (comet["ra_deg"], comet["dec_deg"]) == pytest.approx((359.81917, -84.78278), abs=1e-3)
    ceres = orbits.read_orbit(path, name="1")
    q, e, inclination, *_, passage = ceres.elements
    assert (ceres.epoch, q / (1 - e), np.degrees(inclination)) == pytest.approx(
        (2459000.5, 2.7676569, 10.58862), abs=1e-8
    )
    assert (ceres.epoch - passage) * 0.21406009 == pytest.approx(162.68631, abs=2e-5)


def test_the_first_format_opens_and_a_later_one_is_refused(saved):
    orbit = orbits.read_orbit(saved(FORMAT_1))
    assert orbit.elements == pytest.approx((2.5, 0.125, *np.radians([2, 120, 53]), 2459935.0), abs=1e-8)
    assert (orbit.equinox, orbit.perturbed, orbit.epoch) == ("B1950.0", False, 2460600.5)
    with pytest.raises(ValueError, match="later release"):
        orbits.read_orbit(saved(FORMAT_1.replace('version": 1', 'version": 3')))


@pytest.mark.parametrize(
    "table",
    [
        "```csv\n{names}\nX,60600,2.5,0.125,2,120,53,59934.5\n```",
        "{names}\n,MJD,AU,,degree,degree,degree,MJD\nX,60600,2.5,0.125,2,120,53,59934.5\nTotal,,2.5",
        '{names},note\nX,"60,600",2.5,0.125,2,120,53,"59,934.5","two\nlines"',
        "Object;Epoch Mjd Tdb;Q Au;E;Incl Deg;Node Deg;Argperi Deg;Tp Mjd Tdb\n"
        "X;60.600;2,5;0,125;2;120;53;59 934,5",
    ],
)
def test_elements_as_a_spreadsheet_saves_them(saved, table):
    names = "object,epoch_mjd_tdb,q_au,e,incl_deg,node_deg,argperi_deg,tp_mjd_tdb"
    orbit = orbits.read_orbit(saved(table.format(names=names)))
    assert orbit.elements == pytest.approx((2.5, 0.125, *np.radians([2, 120, 53]), 2459935.0), abs=1e-8)
    assert (orbit.name, orbit.epoch) == ("X", 2460600.5)


def test_steps_include_the_last_date(cli, saved):
    run = cli(
        "ephemeris",
        saved(FORMAT_1),
        "--from",
        "2024-10-01",
        "--to",
        "2024-10-01 01:00",
        "--step",
        "20m",
        "--csv",
    )
    assert [line.split(",")[1][11:16] for line in run.out.splitlines()[1:]] == [
        "00:00",
        "00:20",
        "00:40",
        "01:00",
    ]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (FORMAT_1, ["--to", "2020-01-01"], "is after"),
        (FORMAT_1, ["--step", "0"], "positive"),
        (FORMAT_1, ["--at", "C51"], "moves"),
        (FORMAT_1[:90], [], "damaged JSON"),
        (FORMAT_1.replace("2.5", "-2.5"), [], "q > 0"),
        (FORMAT_1.replace('"e"', '"f"'), [], "lacks e"),
        (CERES[:80], [], "damaged line"),
        (CERES.replace("  73.73161", "    73.73161"), [], "columns 38-46 has slipped"),
        (FORMAT_1.replace("false", '"WAHR"'), [], "true or false, not 'WAHR'"),
        ("q_au 2.5 ± 0.1 perihelion distance\ne 0.1\n", [], "copy it whole"),
        ("nothing", [], "holds no orbit"),
    ],
)
def test_bad_input_to_ephemeris(cli, saved, text, options, message):
    run = cli("ephemeris", saved(text), "--from", "2024-10-01", *options)
    assert (run.status, run.out) == (2, "")
    assert message in run.err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--to", "1863-09-22"], "leave 2 of the 3"),
        (["--perturbed"], "outside DE421"),
        (["--epoch", "2460000.5"], "modified Julian day"),
        (["--plot", "orbit.txt"], ".png"),
    ],
)
def test_bad_input_to_orbit(cli, root, options, message):
    run = cli("orbit", root / "examples/eurynome.txt", *options)
    assert (run.status, run.out) == (2, "")
    assert message in run.err


@pytest.mark.filterwarnings("error:AutoDateLocator")
@pytest.mark.parametrize("days", [2.5 / 1440, 2.5 / 24, 2.5, 2.5 * 365])
def test_an_arc_of_any_length_has_a_time_axis(days, root):
    (solution,) = orbits.determine(orbits.read_observations(root / "examples/eurynome.txt"))
    axes = orbits.draw(solution).axes[-1]
    axes.set_xlim(20000, 20000 + 1.1 * days)
    assert 2 <= len(axes.get_xticks()) <= 6


def test_names_stay_text_and_skipped_lines_are_told(cli, root, saved, tmp_path):
    table = (root / "examples/eurynome.txt").read_text(encoding="utf-8").replace("(79) Eurynome", "=$x_$")
    run = cli("orbit", saved(table + "1863 Sep 30 smudge\n"), "--csv", "--plot", tmp_path / "orbit.svg")
    assert run.out.splitlines()[1].startswith("'=$x_$,")
    assert "1 line could not be used:\n  line 11: damaged" in run.err
    assert "=$x_$" in (tmp_path / "orbit.svg").read_text(encoding="utf-8")
    assert orbits.read_orbit(saved(run.out)).name == "=$x_$"


@pytest.mark.parametrize("suffix", ["json", "csv"])
def test_python_saves_what_the_command_prints(suffix, cli, root, tmp_path):
    (solution,) = orbits.determine(orbits.read_observations(root / "examples/eurynome.txt"))
    assert [orbits.describe(solution)] == cli("orbit", root / "examples/eurynome.txt", "--json").json
    for saved in (solution, replace(solution.orbit, name="=1+1")):
        orbits.write_orbit(path := tmp_path / f"orbit.{suffix}", saved)
        assert orbits.read_orbit(path).elements == pytest.approx(solution.orbit.elements, rel=1e-12)
    assert orbits.read_orbit(path).name == "=1+1"
    assert ("'=1+1" in path.read_text()) == (suffix == "csv")

"""Which object a name means. The packed forms are the examples in the MPC's definitions of them."""

import pytest

from sphaerica import orbits

PLACE = "  C2024 03 {:02}.25000 12 30 00.00 -00 30 00.0                      691"
ELEMENTS = "  2024 05  2.5000  {}.500000  0.500000   10.0000   40.0000   12.0000  20240331  15.0  4.0  "
COLUMNS = "object,q_au,e,incl_deg,node_deg,argperi_deg,tp_mjd_tdb"


def observed(*names, **options):
    lines = [f"{name:12}{PLACE.format(day)}" for day, name in enumerate(names, 1)]
    return orbits.parse_observations("\n".join(lines), **options)


@pytest.fixture
def saved(tmp_path):
    def save(*lines):
        (path := tmp_path / "orbits").write_text("\n".join(lines), encoding="utf-8")
        return path

    return save


@pytest.mark.parametrize(
    ("columns", "name"),
    [
        ("03202", "3202"),
        (" 3202", "3202"),
        ("A0345", "100345"),
        ("a0017", "360017"),
        ("~0000", "620000"),
        ("~AZaz", "3140113"),
        ("     J95X00A", "1995 XA"),
        ("     J98SA8Q", "1998 SQ108"),
        ("     K07Tf8A", "2007 TA418"),
        ("     PLS2040", "2040 P-L"),
        ("     T3S3141", "3141 T-3"),
        ("     _QC0000", "2026 CA620"),
        ("     _QC0aEM", "2026 CZ6190"),
        ("     _QCzzzz", "2026 CL591673"),
        ("    CJ95A010", "C/1995 A1"),
        ("    PJ94P01b", "P/1994 P1-B"),
        ("    CK88AA30", "C/2088 A103"),
        ("    PK16B14A", "P/2016 BA14"),
        ("0001I", "1I"),
        ("0073P      c", "73P-C"),
        ("0073P     aa", "73P-AA"),
        ("J013S", "Jupiter 13"),
        ("    SK19S220", "S/2019 S 22"),
    ],
)
def test_a_packed_designation_is_written_out_and_can_be_asked_for(columns, name):
    found = observed("     OTHER01", columns, name=name)
    assert (found.name, found.line.tolist()) == (name, [2])
    assert observed("     OTHER01", columns, name=name.replace(" ", "").lower()).line.tolist() == [2]


def test_a_fragment_is_not_its_parent():
    names = ("0901PK24E010", "0901PK24E01b", "0901P      b", "0901P")
    with pytest.raises(ValueError, match=r"2 objects: 901P \(2 .*, 901P-B \(2 "):
        observed(*names)
    assert observed(*names, name="901P-B").line.tolist() == [2, 3]
    assert observed(*names, name="901P/LINEAR").line.tolist() == [1, 4]


def test_a_comet_stays_one_body_when_it_gets_its_number():
    found = observed("    PK24E010", "    CK24E010", "0901PK24E010", "0901P")
    assert (found.name, len(found)) == ("901P", 4)


def test_two_designations_can_be_joined():
    names = ("     K24E99A", "     K24F01B", "     K24G01C")
    assert observed(*names, name=["2024 EA99", "K24G01C"]).line.tolist() == [1, 3]


def test_a_name_that_several_comets_share_is_no_choice(saved):
    comets = {
        "0901P": "901P/LINEAR",
        "0902P": "902P/LINEAR",
        "0323P": "323P/SOHO",
        "0323P      b": "323P-B/SOHO",
    }
    path = saved(*(f"{x:12}{ELEMENTS.format(k)}{comets[x]}" for k, x in enumerate(comets)))
    with pytest.raises(ValueError, match=r"'LINEAR' names 2 objects .*: 901P/LINEAR, 902P/LINEAR"):
        orbits.read_orbit(path, name="LINEAR")
    for name, q in (
        ("902P", 1.5),
        ("902p/linear", 1.5),
        ("323P", 2.5),
        ("323P-B", 3.5),
        ("323P-B/SOHO", 3.5),
    ):
        assert orbits.read_orbit(path, name=name).elements.perihelion_distance == pytest.approx(q)


def test_rows_without_names_are_different_objects(saved):
    path = saved(COLUMNS, ",2.1,0.15,8,80,70,60400", ",2.6,0.08,3,210,15,60100")
    with pytest.raises(ValueError, match="some have no name: orbit 1, orbit 2"):
        orbits.read_orbit(path)
    assert orbits.read_orbit(path, name="orbit 2").elements.perihelion_distance == pytest.approx(2.6)


def test_the_first_of_several_orbits_is_taken_with_a_note(cli, saved):
    path = saved(COLUMNS, "X,2.1,0.15,8,80,70,60400", "X,2.6,0.08,3,210,15,60100")
    assert "2 orbits of X; the first is taken" in cli("ephemeris", path, "--from", "2024-04-01").err


def test_a_blank_equinox_among_old_ones_is_refused(saved):
    rows = ("A,2.1,0.15,8,80,70,60400,{}", "B,2.1,0.15,8,80,70,60400,")
    with pytest.raises(ValueError, match="equinox is blank, where other rows have B1950"):
        orbits.read_orbit(saved(f"{COLUMNS},equinox", rows[0].format("B1950"), rows[1]), name="B")
    path = saved(f"{COLUMNS},equinox", rows[0].format("2000"), rows[1])
    assert orbits.read_orbit(path, name="B").equinox == "J2000"


@pytest.mark.parametrize(
    ("more", "cells", "message"),
    [
        ("", "2460400.5", "a Julian day, where a modified one"),
        ("", "6.04E+04", "rounded by a spreadsheet"),
        (",epoch_jd_tdb", "60400,2.46E+06", "rounded by a spreadsheet"),
        (",epoch_jd_tdb", "60400,60370", "a modified Julian day, where a whole one"),
    ],
)
def test_a_day_of_the_wrong_count_or_without_its_digits(saved, more, cells, message):
    with pytest.raises(ValueError, match=message):
        orbits.read_orbit(saved(COLUMNS + more, f"X,2.1,0.15,8,80,70,{cells}"))


def test_a_rounded_day_gives_way_to_a_whole_one(saved):
    path = saved(f"{COLUMNS},epoch_mjd_tdb,epoch_jd_tdb", "X,2.1,0.15,8,80,70,60400,6.04E+04,2460370.5")
    assert orbits.read_orbit(path).epoch == 2460370.5


def test_modified_days_in_python_are_named():
    elements = orbits.OrbitalElements(2.1, 0.15, 0.1, 1.0, 1.0, 60400)
    modified = orbits.Orbit.from_elements(elements, 60370)
    whole = orbits.Orbit.from_elements(elements._replace(perihelion_time=2460400.5), 2460370.5)
    for mixed in (
        lambda: orbits.predict(modified, 2460401.5),
        lambda: orbits.predict(whole, 60401),
        lambda: whole.at(60401),
        lambda: orbits.Orbit.from_elements(elements, 2460370.5),
    ):
        with pytest.raises(ValueError, match="looks like a modified Julian day"):
            mixed()

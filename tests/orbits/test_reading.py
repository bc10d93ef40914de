import numpy as np
import pytest

from sphaerica import orbits
from sphaerica.angles import ARCSECOND

AU_KM = 149597870.7


def record(
    date="2024 03 10.25000", ra="12 30 00.00", dec="-00 30 00.0", site="691", note="C", name="     K24A01B"
):
    return f"{name}  {note}{date:17}{ra:12}{dec:12}{'':21}{site}"


@pytest.fixture
def read(tmp_path):
    def from_lines(*lines, encoding="utf-8", end="\n", **options):
        (path := tmp_path / "file").write_bytes(end.join(lines).encode(encoding))
        return orbits.read_observations(path, **options)

    return from_lines


ADES = "2024 AB1,691,2024-03-10T06:00:00Z,187.5,-0.5"


@pytest.mark.parametrize(
    "lines",
    [
        ["COD 691", record()],
        [record().lstrip() + "  "],
        [record(date="2024 03 10.25", ra="12 30.0", dec="-00 30")],
        ["provID,stn,obsTime,ra,dec,rmsRA", ADES],
        ["sep=;", "provID;stn;obsTime;ra;dec", ADES.replace(",", ";").replace(".", ",")],
        ["# version=2022", "! name A|B", "provID |stn|obsTime|ra|dec|remarks", ADES.replace(",", " |")],
        ["# object: 2024 AB1", "# site: 691", "2024 03 10.25 12 30 00 -00 30 00"],
        ["object: 2024 AB1", "Date  Time  α  δ  code", "2024-03-10 06:00 12h30m −0°30′ 691"],
        ["name\tMJD\tRA (h)\tDec\tsite", "2024 AB1\t60379,25\t12,5\t-0,5\t691"],
        [
            "#object=2024 AB1",
            "#site=691",
            "#days: astronomical",
            "#meridian: 90 W",
            "2024 Mar 9.5, 187.5, -0.5",
        ],
    ],
)
@pytest.mark.parametrize(("encoding", "end"), [("utf-8-sig", "\r\n"), ("utf-16", "\r")])
def test_one_observation_in_every_form(read, lines, encoding, end):
    found = read(*lines, encoding=encoding, end=end)
    assert (found.name, found.site.tolist(), found.skipped) == ("2024 AB1", ["691"], ())
    assert found.jd_utc == pytest.approx([2460379.75], abs=1e-8)
    assert np.degrees([*found.right_ascension, *found.declination]) == pytest.approx([187.5, -0.5], abs=1e-11)


def test_weights(read):
    coarse = read(record(), record(date="1938 11 28.972", ra="04 50.1", dec="+19 48"))
    assert coarse.sigma[0].min() > 15 * ARCSECOND > 10 * coarse.sigma[1].max()
    stated = read("provID,stn,obsTime,ra,dec,rmsRA,rmsDec,rmsCorr", ADES + ",3,4,-0.5")
    assert [*stated.sigma[0] / ARCSECOND, *stated.correlation] == pytest.approx([3, 4, -0.5], rel=0.01)


def test_observers_in_space_and_on_the_road(read):
    start = record()[:14] + "{}2024 03 10.25000 1 "
    found = read(
        record(site="500"),
        record(site="C51", note="S"),
        (start.format("s") + "+   66.9279 - 6203.8417 + 2892.0156").ljust(77) + "C51",
        record(site="247", note="V"),
        (start.format("v") + "248.399700 +31.962200  2064").ljust(77) + "247",
        record(site="691"),
    )
    centre, satellite, rover, kitt_peak = found.observer * AU_KM
    assert satellite - centre == pytest.approx([66.9279, -6203.8417, 2892.0156], abs=1e-4)
    assert np.linalg.norm(rover - kitt_peak) < 1
    ades = read(
        "stn,obsTime,ra,dec,sys,ctr,pos1,pos2,pos3",
        "C51,2024-03-10T06:00Z,1,1,ICRF_KM,399,66.9279,-6203.8417,2892.0156",
        "247,2024-03-10T06:00Z,1,1,WGS84,399,248.3997,31.9622,2064",
    )
    assert ades.observer == pytest.approx(found.observer[1:3], abs=1e-13)


def test_unusable_lines_are_named(read):
    bad = {
        "radar": record(note="R"),
        "unknown site 'Q?Q'": record(site="Q?Q"),
        "50 columns": record()[:50],
        "declination": record(dec="+95 00 00.0"),
        "date": record(date="2024 13 10.25000"),
        "second line": record(site="C51", note="S"),
        "WISE": record(site="C51"),
        "repeat": record(),
        "year 24": record(date="0024 03 10.25000"),
    }
    found = read(record(), *bad.values())
    assert len(found) == 1
    assert [(line, word in reason) for (line, reason), word in zip(found.skipped, bad, strict=True)] == [
        (n, True) for n in range(2, 11)
    ]
    table = read("provID,stn,obsTime,ra,dec,delay", ADES, ADES[:-5], ADES + ",1.5", ADES + ",,7")
    assert [line for line, _ in table.skipped] == [3, 4, 5]


def test_several_objects(read):
    lines = [
        record(name="A0345K24A01B"),
        record(site="500"),
        record(name="    CJ98P010"),
        record(name="0001P       "),
    ]
    with pytest.raises(ValueError, match=r"3 objects: 100345 \(2 from line 1\), C/1998 P1 .*, 1P"):
        read(*lines)
    assert read(*lines, name="2024AB1").line.tolist() == [1, 2]
    with pytest.raises(ValueError, match="no observations of 'Ceres'"):
        read(*lines, name="Ceres")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("Dear Sir,", "no usable observation"),
        ("<?xml?>", "XML"),
        ("# days: long", "civil or astro"),
    ],
)
def test_what_is_no_file_of_observations(read, text, message):
    with pytest.raises(ValueError, match=message):
        read(text)


def test_equinoxes_and_apparent_places(read):
    """θ Persei, from Meeus, Astronomical Algorithms, examples 21.b and 23.a."""
    mean = read("# equinox: J2028.86705", "2028 Nov 13.19, 41.547214, 49.348483")
    apparent = read("# places: apparent", "2028 Nov 13.19, 41.5599646, 49.3520685")
    for found in (mean, apparent):
        assert np.degrees([*found.right_ascension, *found.declination]) == pytest.approx(
            [41.054063, 49.227750], abs=6e-5
        )


def test_the_two_formats_of_holman_agree(shared):
    old, new = (
        orbits.read_observations(shared(f"reference/astrometry/3666_holman.{kind}"))
        for kind in ("obs", "psv")
    )
    assert (old.name, len(old), new.name) == ("3666", 601, "3666")
    assert old.declination[: len(new)] == pytest.approx(new.declination, abs=0.05 * ARCSECOND)
    assert old.observer[: len(new)] == pytest.approx(new.observer, abs=1e-9)


def test_a_text_reads_like_a_file(read):
    lines = ["\ufeffprovID,stn,obsTime,ra,dec", ADES, ADES.replace("691", "???")]
    found, from_file = orbits.parse_observations("\r\n".join(lines)), read(*lines)
    assert (found.name, [x.line for x in found.skipped]) == ("2024 AB1", [3])
    assert found.right_ascension == pytest.approx(np.radians([187.5]))
    assert (found.observer == from_file.observer).all()


def test_a_path_is_not_taken_for_a_text(tmp_path):
    with pytest.raises(ValueError, match="the text has no usable observation"):
        orbits.parse_observations("night.csv")
    with pytest.raises(TypeError, match="read_observations takes a file"):
        orbits.parse_observations(tmp_path / "night.csv")


def test_a_name_in_a_guessed_code_page_is_said_to_be(tmp_path):
    (path := tmp_path / "t.csv").write_bytes(
        "Prov ID,Obs Time,ra,dec,stn\n紫金山彗星,2024-03-10T06:00:00Z,187.5,-0.5,691\n".encode("gbk")
    )
    found = orbits.read_observations(path)
    assert found.name == "紫金山彗星"
    assert "was read as gbk" in found.notes[-1]


def test_blanks_may_stand_for_zeros(read):
    padded = read(record(date="2024  3  1.25000", ra=" 8  5  1.40", dec="- 0  1  3.1"))
    clean = read(record(date="2024 03 01.25000", ra="08 05 01.40", dec="-00 01 03.1"))
    for name in ("jd_utc", "right_ascension", "declination"):
        assert getattr(padded, name) == getattr(clean, name)
    assert padded.declination < 0


def test_a_rounded_right_ascension_counts_on_the_sky(read):
    """A tenth of a minute is 90″, and a rounding error is the step over √12."""
    found = read(record(ra="17 39.2", dec="+87 00 00.0"))
    assert found.sigma[0, 0] / ARCSECOND == pytest.approx(np.hypot(1, 90 * np.cos(np.radians(87)) / 12**0.5))


@pytest.mark.parametrize(("names", "offset"), [("deltaRA|deltaDec", "3|-4"), ("dist|pa", "5|143.130102354")])
def test_an_occultation_is_the_stars_place_and_an_offset(read, names, offset):
    found = read(f"provID|stn|obsTime|raStar|decStar|{names}", f"X|691|2024-03-10T06:00:00Z|10|60|{offset}")
    assert np.degrees([*found.right_ascension, *found.declination]) * 3600 == pytest.approx(
        [36006, 215996], abs=1e-6
    )


def test_a_site_in_the_header(read):
    row, coded = "2024 03 10.25, 187.5, -0.5", read(record()).observer
    table = read("# longitude: -111.60034", "# latitude: 31.96219", "# height: 2041", "# seeing: 2", row)
    report = read("COD XXX", "COM Long. 111 36 01 W, Lat. 31 57 44 N, Alt. 2041m", record(site="XXX"))
    for found in (table, report):
        assert np.linalg.norm(found.observer - coded) * AU_KM < 0.3
    assert "seeing (line 4)" in table.notes[0]
    with pytest.raises(ValueError, match="both the latitude and the longitude"):
        read("# longitude: -111.6", row)


def test_ades_as_xml(read):
    fields = zip(["provID", "stn", "obsTime", "ra", "dec"], ADES.split(","), strict=True)
    found = read(
        "<?xml version='1.0'?>\n<ades version='2022'>",
        f"<optical>{''.join(f'<{name}>{value}</{name}>' for name, value in fields)}</optical>",
        "<radar><trx>253</trx></radar></ades>",
    )
    assert (found.name, found.line.tolist(), found.skipped) == ("2024 AB1", [3], ((4, "radar"),))
    assert found.observer == pytest.approx(read(record()).observer, abs=1e-14)

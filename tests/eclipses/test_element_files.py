import pytest

from sphaerica import calendar, eclipses

# The canon's figures for 2024 April 8, laid out as on NASA's pages.
PAGE = """<html><p>&Delta;T = 74.0 s</p><pre>
Polynomial Besselian Elements for:   2024 Apr 08   18.000 TDT  (=t0)
  n        x          y         d          l1         l2          &mu;
  0  -0.3182440  0.2197640  7.5862002  0.5358140 -0.0102720  89.591217
  1   0.5117116  0.2709589  0.0148440  0.0000618  0.0000615  15.004080
  2   0.0000326 -0.0000595 -0.0000020 -0.0000128 -0.0000127   0.000000
  3  -0.0000084 -0.0000047
  tan f1 = 0.0046683   tan f2 = 0.0046450
</pre></html>"""
FIRST_FORMAT = """# Besselian elements, Sphaerica format 1
date,t0_td_h,delta_t_s,x0,x1,x2,x3,y0,y1,y2,y3,d0,d1,d2,mu0,mu1,mu2,l1_0,l1_1,l1_2,l2_0,l2_1,l2_2,tan_f1,tan_f2
2024-04-08,18,74,-0.318244,0.5117116,3.26e-05,-8.4e-06,0.219764,0.2709589,-5.95e-05,-4.7e-06,7.5862002,0.014844,\
-2e-06,89.591217,15.00408,0,0.535814,6.18e-05,-1.28e-05,-0.010272,6.15e-05,-1.27e-05,0.0046683,0.004645
"""


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "elements.txt").write_bytes(text.encode(encoding))
    return eclipses.read_elements(tmp_path / "elements.txt")


def test_a_page_gives_the_canons_eclipse(tmp_path):
    (elements,) = read(tmp_path, PAGE)
    eclipse = eclipses.SolarEclipse.from_elements(elements)
    assert (eclipse.code, eclipse.saros, eclipse.delta_t) == ("T", 139, 74)
    assert calendar.format_date(eclipse.greatest_tt) == "2024-04-08T18:18:29"
    assert (eclipse.gamma, eclipse.magnitude) == pytest.approx((0.3431, 1.0566), abs=1e-4)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (FIRST_FORMAT, "utf-8"),
        (f"```csv\n{FIRST_FORMAT}```\n", "utf-8"),
        (FIRST_FORMAT.replace("\n", "\r\n"), "utf-16"),
        (FIRST_FORMAT.split("\n", 1)[1].replace(",", ";").replace(".", ","), "utf-8-sig"),
        (
            FIRST_FORMAT.replace("date,t0_td_h,delta_t_s", "year,month,day,t0,dt").replace(
                "2024-04-08", "2024,4,8"
            ),
            "ascii",
        ),
        (PAGE.replace("18.000", "18:00:00.0").replace(" -0", " −0"), "utf-8"),
    ],
)
def test_every_form_reads_alike(tmp_path, text, encoding):
    assert read(tmp_path, text, encoding) == read(tmp_path, PAGE)


@pytest.mark.parametrize("form", ["--json", "--csv", None, "write"])
def test_what_is_written_reads_back(cli, tmp_path, form):
    """The t0 of the first is the midnight that ends its date."""
    ours = eclipses.solar_eclipses(2012)
    eclipses.write_elements(tmp_path / "own.csv", [eclipse.elements for eclipse in ours])
    text = cli("eclipse", "solar", 2012, "--elements", *[form] * (form in ("--json", "--csv"))).out
    again = eclipses.read_elements(tmp_path / "own.csv") if form == "write" else read(tmp_path, text)
    for eclipse, back in zip(ours, map(eclipses.SolarEclipse.from_elements, again), strict=True):
        assert back.greatest == pytest.approx(eclipse.greatest, abs=1e-8, rel=0)
        assert back.longitude == pytest.approx(eclipse.longitude, abs=1e-7)


def test_midnight_with_only_a_date(cli, tmp_path):
    text = cli("eclipse", "solar", "2012-05-20", "--elements", "--csv").out.replace("jd_greatest", "note")
    assert calendar.format_date(read(tmp_path, text)[0].t0) == "2012-05-21T00:00:00"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (FIRST_FORMAT.replace("format 1", "format 2"), "later release"),
        (FIRST_FORMAT.replace("0.5117116", "O.51"), "line 3: x1 is 'O.51'"),
        (FIRST_FORMAT.replace("15.00408", "0.2618"), "rate of mu"),
        (FIRST_FORMAT.replace("tan_f2", "other"), "tan_f2 is missing"),
        (FIRST_FORMAT.replace(",74,", ",inf,"), "delta_t_s is 'inf'"),
        ("a,b\n1,2\n", "no Besselian elements"),
        ("[{", "damaged JSON"),
    ],
)
def test_damage_is_named(tmp_path, text, cause):
    with pytest.raises(ValueError, match=cause):
        read(tmp_path, text)


TERMS = (
    "-0.318244,0.5117116,3.26e-05,-8.4e-06,0.219764,0.2709589,-5.95e-05,-4.7e-06,7.5862002,0.014844,-2e-06,"
    "89.591217,15.00408,0.0,0.535814,6.18e-05,-1.28e-05,-0.010272,6.15e-05,-1.27e-05,0.0046683,0.004645"
)
FROM_ZERO = "x0,x1,x2,x3,y0,y1,y2,y3,d0,d1,d2,mu0,mu1,mu2,l10,l11,l12,l20,l21,l22,tan_f1,tan_f2"
FROM_ONE = (
    "x1, x2, x3, x4, y1, y2, y3, y4, d1, d2, d3, m1, m2, m3, l11, l12, l13, l21, l22, l23, tanf1, tanf2"
)


@pytest.mark.parametrize(
    "text",
    [
        f"#acknowledgement: Espenak, and Meeus\n#year, mon, day, jd, t0, deltaT, {FROM_ONE}\n"
        f" 2024, 4, 8, 2460409.263, 18.000, 74.0, {TERMS},\n",
        f"Eclipses\n\n#year, mon, day, t0, deltaT, {FROM_ONE}\n2024, 4, 8, 18, 74, {TERMS},\n",
        f"year,mon,day,t0,deltaT,{FROM_ONE}\n2024,4,8,18,74,{TERMS}\n",
        f"year,mon,day,jd,t0,deltaT,{FROM_ONE}\n2024,4,8,2.46E+06,18,74,{TERMS}\n",
        *(
            f"date,jd_greatest,t0,dt,{FROM_ZERO}\n2024-04-08,{jd},18,74,{TERMS}\n"
            for jd in ("2.46E+06", "2.4604E+06", "2460409", "2460000.00")
        ),
        f"date,jd_greatest,t0,dt,{FROM_ZERO}\n4/8/2024,2.46040926E+06,18,74,{TERMS}\n",
    ],
)
def test_the_canons_own_header_and_a_rounded_julian_day(text, tmp_path, cli):
    (tmp_path / "canon.csv").write_text(text)
    (row,) = cli("eclipse", "solar", "--from-elements", tmp_path / "canon.csv", "--json").json
    assert (row["date"], row["saros"], row["td_greatest"][:8], row["type"]) == (
        "2024-04-08",
        139,
        "18:18:29",
        "T",
    )
    assert (row["lat_deg"], row["lon_deg"]) == pytest.approx((25.3, -104.1), abs=0.05)


@pytest.mark.parametrize(
    ("cells", "cause"),
    [(",2.46E+06", "has lost its fraction"), ("2024-04-08,2460232.25", "is on 2023-10-14")],
)
def test_a_julian_day_that_cannot_be_right_is_refused(cells, cause, tmp_path):
    (tmp_path / "canon.csv").write_text(f"date,jd_greatest,t0,dt,{FROM_ZERO}\n{cells},18,74,{TERMS}\n")
    with pytest.raises(ValueError, match=cause):
        eclipses.read_elements(tmp_path / "canon.csv")

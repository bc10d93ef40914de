"""Tables as R, archives and spreadsheets save them, through `workbench.fit_table`."""

import re

import mpmath
import numpy as np
import pytest

from sphaerica import workbench


@pytest.fixture
def fit(tmp_path):
    def of_text(text, model="y = a + b*x", **options):
        (path := tmp_path / "table.txt").write_text(text, encoding="utf-8")
        return workbench.fit_table(path, model, **options)

    return of_text


IPAC = """\\fixlen = T
\\ a remark
|  name    |   x  |    y   |
|  char    | real |  real  |
|          |   d  |   mag  |
|  null    | null |  -99   |
 alpha Cen    2.0      5.0
              3.0      7.0
 Sun          5.0    -99.0
 Vega         7.0     15.0
"""
ONE_LINE = {
    "write.table": '"x" "y"\n"1" 2 5\n"2" 3 7\n"3" 7 15\n"4" 9 NA\n',
    "no quotes": "x y\n1 2 5\n2 3 7\n5 7 15\n",
    "named rows": '"x" "y"\n"alpha Cen" 2 5\n"Sun" 3 7\n"Vega" 7 15\n',
    "tabs": "x\ty\n1\t2\t5\n2\t3\t7\n3\t7\t15\n",
    "commas": '"x","y"\n"1",2,5\n"2",3,7\n"3",7,15\n',
    "semicolons": '"x";"y"\n"1";2,5;6\n"2";3;7\n"3";7;15\n',
    "write.csv": '"","x","y"\n"1",2,5\n"2",3,7\n"3",7,15\n',
    "printed": "  x  y\n1 2  5\n2 3  7\n3 7 15\n",
    "minutes are no row names": "x   y\n2   5 00\n3   7 00\n7  15 00\n",
    "ipac": IPAC,
    "ipac, names alone": "|---x---|---y---|\n  2       5\n  3       7\n  7       15\n",
    "ipac, not aligned": "|x|y|\n|double|double|\n2.0 5.0\n3.0 7.0\n7.0 15.0\n",
}


@pytest.mark.parametrize("text", ONE_LINE.values(), ids=ONE_LINE)
def test_each_layout_gives_the_line(fit, text):
    found = fit(text)
    assert (found.values, len(found.rows)) == (pytest.approx([1, 2], abs=1e-14), 3)


@pytest.mark.parametrize(
    ("cells", "days"),
    [
        ("2024-02-27 | 2024-03-01 | 2024-04-01", (0, 3, 34)),
        ("2024 02 27 | 2024 03 01.25 | 2024 04 01", (0, 3.25, 34)),
        ("27.02.2024 | 01.03.2024 | 01.04.2024", (0, 3, 34)),
        ("2/27/2024 | 3/1/2024 6:00 | 4/1/2024", (0, 3.25, 34)),
        ("27/02/2024 | 01/03/2024 | 01/04/2024", (0, 3, 34)),
        ("27 Feb 2024 | 1 Mar 2024 | 2024-Apr-01 12:00", (0, 3, 34.5)),
        ("20240227 | 20240301 | 20240401", (0, 3, 34)),
        ("2024-02-27 06:00 | 2024-03-01T07:00+01:00 | 2024-04-01 18:00:00", (0.25, 3.25, 34.75)),
    ],
)
@pytest.mark.parametrize("gap", [",", " ", "\t"])
def test_dates_count_in_days(fit, cells, days, gap):
    rows = [f"{cell}{gap}{10 + day / 2}" for cell, day in zip(cells.split(" | "), days, strict=True)]
    found = fit("\n".join([f"date{gap}y", *rows]), "y = a + b*date")
    assert found.values == pytest.approx([10, 0.5], abs=1e-14)
    assert found.notes == ["column date counts in days from 2024-02-27, 0h, which is JD 2460367.5"]


@pytest.mark.parametrize(
    ("name", "cells", "hours"),
    [
        ("time", "22:30 23:30 00:00 01:15", (22.5, 23.5, 24, 25.25)),
        ("UT", "01:15 00:00 23:30 22:30", (25.25, 24, 23.5, 22.5)),
        ("time", "23:30 01:15 22:30 00:00", (23.5, 25.25, 22.5, 24)),
        ("x", "22:30 23:30 00:00 01:15", (22.5, 23.5, 24, 25.25)),
        ("time", "10:30pm 11:30PM 12:00am 1:15am", (22.5, 23.5, 24, 25.25)),
        ("time", "06:00 10:00 16:00 22:00", (6, 10, 16, 22)),
        ("dec", "22:30 23:30 00:00 01:15", (22.5, 23.5, 0, 1.25)),
    ],
)
def test_clocks_go_on_past_midnight(fit, name, cells, hours):
    rows = [f"{cell},{1 + 2 * hour}" for cell, hour in zip(cells.split(), hours, strict=True)]
    assert fit("\n".join([f"{name},y", *rows]), f"y = a + b*{name}").values == pytest.approx([1, 2])


def test_a_date_beside_a_time(fit):
    text = "date,time,y\n2024-03-01,22:00,22\n2024-03-01,23:00,23\n2024-03-03,01:00,49\n"
    assert fit(text, "y = a + b*(date + time/24)").values == pytest.approx([0, 24], abs=1e-12)
    assert fit(text, "y = a + b*time").values == pytest.approx([0, 1], abs=1e-12)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("date,y\n01/02/2024,1\n03/02/2024,2\n", "row 2, column date: '01/02/2024' is no date: the order"),
        ("date,y\n2024-02-28,1\n2024-02-30,2\n", "row 3, column date: '2024-02-30' is no date"),
        ("date,y\n24 02 28,1\n24 03 01,2\n", "four digits"),
        ("JD,y\n2.45E+06,1\n2.46E+06,2\n", "rounded to 10,000 days"),
        ("time,y\n2460409.5,1\n2.46E+06,2\n", "row 3, column time: '2.46E+06' is a Julian day rounded"),
        ("MJD;y\n6,04E+04;1\n6,05E+04;2\n", "rounded to 100 days"),
        ("x,y\n1,2,5\n2,3,25\n", "a decimal comma needs quotes"),
    ],
)
def test_what_is_ambiguous_or_lost_is_refused(fit, text, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        fit(text, f"y = a + b*{re.match('[A-Za-z]+', text)[0]}")


def test_other_numbers_may_have_exponents(fit):
    assert fit("x,y\n2.45E+06,1\n2.46E+06,2\n")["b"] == pytest.approx(1e-4)
    assert fit("JD,y\n2.46E+06,1\n2.460001E+06,2\n", "y = a + b*JD")["b"] == pytest.approx(1)


# The last has a condition number of 1e21, which leaves 11 of the 32 digits that the equations are formed in.
@pytest.mark.parametrize(
    ("low", "high", "degree", "bound"),
    [(-9, -3, 10, 1e-13), (1900, 2020, 7, 1e-13), (2460000, 2460100, 4, 1e-10)],
)
def test_a_polynomial_keeps_its_digits(low, high, degree, bound):
    random = np.random.default_rng(1)
    x, y, weights = random.uniform(low, high, 40), random.normal(size=40), random.uniform(1, 2, 40)
    model = "y = " + " + ".join(f"b{k}*x^{k}" for k in range(degree + 1))
    found = workbench.fit_table({"x": x, "y": y, "w": weights}, model, weights="w", absolute_sigma=True)
    with mpmath.workdps(150):
        design = mpmath.matrix([[mpmath.mpf(at) ** k for k in range(degree + 1)] for at in x])
        weighted = design.T * mpmath.diag(weights.tolist())
        inverse = (weighted * design) ** -1
        exact = [float(b) for b in inverse * weighted * mpmath.matrix(y.tolist())]
        errors = [float(mpmath.sqrt(inverse[k, k])) for k in range(degree + 1)]
    assert found.values == pytest.approx(exact, rel=bound, abs=0)
    assert found.errors == pytest.approx(errors, rel=bound, abs=0)


@pytest.mark.parametrize("model", ["y = a + b*x^2 + c*(x^2 + 1)", "y = a + b*sin(x)^2 + c*cos(x)^2"])
def test_unknowns_that_are_truly_dependent_are_still_refused(model):
    with pytest.raises(ValueError, match="cannot be separated"):
        workbench.fit_table({"x": [0.1, 0.7, 1.3, 2.9], "y": [1, 2, 4, 3]}, model)

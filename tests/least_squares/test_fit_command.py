import csv
import re
import xml.etree.ElementTree as ElementTree

import numpy as np
import pytest
from scipy.optimize import curve_fit

X = np.linspace(0.5, 9, 14)
SIGMA = np.random.default_rng(1).uniform(0.05, 0.3, 14)
Y = 2 + 1.5 * np.sin(X + 0.7) + SIGMA * np.random.default_rng(2).normal(size=14)
SINE = "y = a + b*sin(x + c)"


@pytest.fixture
def run(cli, tmp_path):
    def on(table, model, *options, encoding="utf-8"):
        if isinstance(table, dict):
            rows = np.column_stack(list(table.values())).tolist()
            table = "\n".join(",".join(map(str, row)) for row in [table, *rows])
        (path := tmp_path / "table.csv").write_bytes(table.encode(encoding))
        return cli("fit", path, "--model", model, *options)

    return on


def found(result, key="value"):
    assert result.status == 0, result.err
    return {name: entry[key] for name, entry in result.json["parameters"].items()}


@pytest.mark.parametrize(
    ("name", "model"),
    [("Norris", "y = B0 + B1*x"), ("Longley", "y = B0 + " + " + ".join(f"B{k}*x{k}" for k in range(1, 7)))],
)
def test_the_files_of_nist(cli, shared, name, model):
    path = shared(f"reference/nist/{name}.dat")
    certified = re.findall(r"^ +(B\d) +(\S+) +(\S+)\s*$", path.read_text(), re.MULTILINE)
    result = cli("fit", path, "--model", model, "--json")
    assert found(result) == pytest.approx({x: float(value) for x, value, _ in certified}, rel=1e-13, abs=0)
    assert found(result, "error") == pytest.approx({x: float(e) for x, _, e in certified}, rel=1e-13, abs=0)


@pytest.mark.parametrize(
    "options",
    [
        ("--sigma", "S", "--start", "a=1,b=1,c=pi/4"),
        ("--weights", "w", "--start", "a=1", "--start", "b = 0,5; c=-0.1"),
        ("--sigma", "s", "--absolute-sigma"),
    ],
)
def test_a_sine_against_scipy(run, options):
    values, covariance = curve_fit(
        lambda x, a, b, c: a + b * np.sin(x + c),
        X,
        Y,
        (2, 1, 1),
        SIGMA,
        "--absolute-sigma" in options,
        ftol=1e-14,
    )
    result = run({"x": X, "y": Y, "s": SIGMA, "w": SIGMA**-2}, SINE, "--json", *options)
    errors = np.sqrt(np.diag(covariance))
    assert list(found(result).values()) == pytest.approx(values, rel=1e-7)
    assert list(found(result, "error").values()) == pytest.approx(errors, rel=1e-5)
    assert result.json["correlations"] == pytest.approx(covariance / np.outer(errors, errors), abs=1e-5)
    a, b, c = values
    assert [row["residual"] for row in result.json["residuals"]] == pytest.approx(
        Y - a - b * np.sin(X + c), abs=1e-6
    )


@pytest.mark.parametrize(
    ("model", "y", "expected"),
    [
        ("y = b0 + b1*x", 2 + 3 * X, {"b0": 2, "b1": 3}),
        ("y = b_0 + b_1 x", 2 + 3 * X, {"b_0": 2, "b_1": 3}),
        ("y = b0 + b1x", 2 + 3 * X, {"b0": 2, "b1": 3}),
        ("a + bx = y", 2 + 3 * X, {"a": 2, "b": 3}),
        ("Y = slope*X + intercept", 2 + 3 * X, {"slope": 3, "intercept": 2}),
        ("y = zero_point + constant*x", 2 + 3 * X, {"zero_point": 2, "constant": 3}),
        ("y = α + βx²", 2 + 3 * X**2, {"α": 2, "β": 3}),
        (r"y = \alpha + \frac{\lambda}{x}", 2 + 3 / X, {"alpha": 2, "lambda": 3}),
        ("y = d x^3 + e x^4 + f(x - 1)", X**3 + 2 * X**4 + 3 * (X - 1), {"d": 1, "e": 2, "f": 3}),
        ("y = x^2 + E + I*x", X**2 + 2 + 3 * X, {"E": 2, "I": 3}),
        ("ln(y) = a + b*x", np.exp(0.5 - X), {"a": 0.5, "b": -1}),
        ("y = A e^{-kx}", 3 * np.exp(-0.4 * X), {"A": 3, "k": 0.4}),
        ("y = amp*exp(-x/X)", 3 * np.exp(-X / 2), {"amp": 3, "X": 2}),
        ("y = a*(x - 0.5)**b", 3 * (X - 0.5) ** 1.7, {"a": 3, "b": 1.7}),
        ("y = a*cos(x°) + b", 3 * np.cos(np.radians(X)) + 1, {"a": 3, "b": 1}),
        ("y = mean", 0 * X + 4, {"mean": 4}),
    ],
)
def test_models_as_people_write_them(run, model, y, expected):
    assert found(run({"x": X, "y": y}, model, "--json")) == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1250"])
def test_a_table_from_a_polish_spreadsheet(run, encoding):
    table = "Merkury;\r\n;\r\n Czas [d] ; DŁUGOŚĆ \r\n0,5;10°30'\r\n\r\n1,5;11°45'\r\n2,5;13°00'00\"\r\n"
    result = run(table, "długość = a + b*czas", "--json", encoding=encoding)
    assert found(result) == {"a": 9.875, "b": 1.25}
    assert "counts in degrees" in result.err


@pytest.mark.parametrize("cells", [("0°", "90°00'", "180°", "270°"), ("0h", "6h00m", "12h", "18h")])
def test_a_sexagesimal_column_under_a_sine_is_an_angle(run, cells):
    table = "x,y\n" + "".join(f"{x},{y}\n" for x, y in zip(cells, (1, 3, 1, -1), strict=True))
    result = run(table, "y = a + b sin x", "--json")
    assert found(result) == pytest.approx({"a": 1, "b": 2})
    assert "to radians" in result.err


def test_a_row_with_a_missing_value_is_reported(run):
    result = run("x,y,remark\n1,3,\n2,,cloud\n3,7,\nNA,1,\n4,9,\n", "y = a + b*x", "--json")
    assert found(result) == {"a": 1, "b": 2}
    assert result.json["left_out"] == [{"row": 3, "missing": ["y"]}, {"row": 5, "missing": ["x"]}]
    assert "row 3 is left out: missing value in y" in result.err


def test_schwerds_station_as_text(run):
    rows = ["0 0 1 0 0 9", "0 0 0 1 0 8", "0 0 -1 1 .14 7", "0 -1 0 1 .79 2"]
    rows += ["0 1 0 0 0 2", "-1 0 1 0 -.26 4", "1 0 0 0 0 6", "-1 1 0 0 .51 2"]
    out = run(
        "\n".join(["a b c d l p", *rows]), "l = aξ + bη + cζ + dτ", "--weights", "p", "--normal-equations"
    ).out
    assert "unit weight: 0.6537" in out
    assert re.search(r"ξ +-0.03154\d+ +0.2044", out)
    assert re.search(r"ξ +12 +-2 +-4 +0 +0.02 +6.02\n", out)
    assert re.search(r"\n +5 +0.790\d* +0.18\d+ +0.609", out)


def test_text_stays_text_in_csv(run):
    table = 'x,y,=name\n1,3,=1+1\n2,5,@sum\n3,7.5,"a, b"\n'
    rows = list(csv.reader(run(table, "y = a + b*x", "--csv", "--residuals").out.splitlines()))
    assert [row[-1] for row in rows] == ["'=name", "'=1+1", "'@sum", "a, b"]
    first = next(csv.DictReader(run(table, "y = a + b*x", "--csv").out.splitlines()))
    assert (first["parameter"], float(first["value"])) == ("a", pytest.approx(2 / 3))


@pytest.mark.parametrize("model", [SINE, "y = a*x + b*s", "y = a"])
def test_the_plot(run, tmp_path, model):
    matplotlib = pytest.importorskip("matplotlib")
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        result = run(
            {"x": X, "y [$\\<]$]": Y, "s": SIGMA}, model, "--sigma", "s", "--plot", tmp_path / "fit.svg"
        )
    assert result.status == 0, result.err
    assert "y [$\\<]$]" in ElementTree.parse(tmp_path / "fit.svg").getroot().itertext()


def test_a_fit_that_does_not_converge_says_so_and_prints_no_result(run):
    result = run({"x": X, "y": X**2}, "y = a*(1 - exp(-x/b))", "--start", "a=10,b=5", "--json")
    assert (result.status, result.out) == (1, "")
    assert "did not converge" in result.err


@pytest.mark.parametrize(
    ("model", "options", "message"),
    [
        ("y = a + b*x + c*(2*x)", (), "b and c cannot be separated"),
        ("y = a*b*x", ("--start", "a=1,b=2"), "a and b cannot be separated"),
        ("z = a + b*x", (), "no column z"),
        ("y = a + b*t", (), "columns are x, y, s, bad, and so the model's unknowns are a, b, t"),
        ("y = 2*x", (), "nothing to fit"),
        ("y = a + (b*x", (), "column 9: this bracket is never closed"),
        ("a + b*x", (), "is an equation"),
        ("y = a*foo(x)", (), "foo"),
        ("y = __import__('os').getcwd()", (), "cannot read the model"),
        ("y = a + b*log(x - 1)", (), "row 2: the model has no finite value for"),
        ("y = a*sqrt(x - b)", ("--start", "b=2.5"), "row 2: the model, at the starting values"),
        ("y = a*bad", (), "row 3, column bad: '1O' is not a number"),
        ("y = a*x", ("--sigma", "s"), "row 4, column s: a sigma must be positive"),
        ("y = a*x", ("--sigma", "s", "--weights", "s"), "choose one"),
        ("y = a*x", ("--start", "q=1"), "--start names q"),
        ("y = a*x", ("--start", "a=x"), "must be a number"),
        ("y = a*x", ("--start", "1,2"), "a=1,b=2"),
        ("y = a*x", ("--plot", "fit.doc"), "must end in"),
    ],
)
def test_bad_input_is_named(run, model, options, message):
    result = run("x,y,s,bad\n1,3,1,1\n2,5,1,1O\n3,7.5,0,1\n4,9,1,1\n", model, *options)
    assert (result.status, result.out) == (2, "")
    assert message in result.err

import csv
import io
import re

import pytest

from sphaerica.derivations import check, check_file
from sphaerica.derivations.checking import running as checking

COSINE_RULE = r"\cos a = \cos b \cos c + \sin b \sin c \cos A"
PAGE = """# Kepler's équation
@setting ellipse
@rename u = E

$$r = a(1 - e \\cos u) \\quad (1)$$

$$r = a(1 - e \\cos u$$

- cos² u + sin² u = 1

$$M = u + e \\sin u$$
$$= M + 2 e \\sin u$$
"""


@pytest.mark.parametrize(
    ("arguments", "status", "verdicts"),
    [
        ([COSINE_RULE, "--setting", "triangle"], 0, ["proved"]),
        (["r = a(1 - e cos u)", "--setting", "ellipse", "--rename", "u=E"], 0, ["proved"]),
        (
            [
                "tan(A/2)^2 = sin(s-b) sin(s-c)/(sin s sin(s-a))",
                "--setting",
                "triangle",
                "--let",
                "s=(a+b+c)/2",
            ],
            0,
            ["proved"],
        ),
        (["sin A cos h = -cos δ sin t", "--setting", "pole-zenith-star"], 0, ["proved"]),
        (["r = q(1 + D^2)", "--setting", "parabola"], 0, ["proved"]),
        (["M = e sinh H - H", "--setting", "hyperbola"], 0, ["proved"]),
        (["sqrt(x^2) = x", "--assume", "x>0"], 0, ["proved"]),
        (["y^2 = 4x^2", "--assume", "y = 2x"], 0, ["proved"]),
        (["-sinh(x) = sinh(-x)"], 0, ["proved"]),
        ([r"\sin(a \pm b) = \sin a \cos b \pm \cos a \sin b"], 0, ["proved"]),
        ([r"\cos(a \pm b) = \cos a \cos b \pm \sin a \sin b"], 1, ["refuted"]),
        (["tan x = x + x^3/3", "--order", "4 in x"], 0, ["proved"]),
        (["tan x = x + x^3/3 + O(x^6)"], 1, ["refuted"]),
        ([r"\sum_{k=1}^n k = n(n+1)/2"], 0, ["proved"]),
        ([r"\sum_{k=1}^n e^{ikx} = (e^{inx} - 1)/(1 - e^{-ix})"], 0, ["proved"]),
        ([r"\sum_{k=1}^n e^{ikx} = (e^{inx} - 1)/(e^{ix} - 1)"], 1, ["refuted"]),
        (["∂E/∂e = sin E/(1 - e cos E)", "--setting", "ellipse"], 0, ["proved"]),
        (["∂E/∂e = cos E/(1 - e cos E)", "--setting", "ellipse"], 1, ["refuted"]),
        ([r"(\sin \frac 𝑥2)' = \frac12 \cos \frac x2"], 0, ["proved"]),
        (["π ≈ 3,1416"], 0, ["proved"]),
        (["π ≈ 3,1418"], 1, ["refuted"]),
        (["sqrt(x^2) = x"], 1, ["refuted"]),
        (["x + x = 2x = x^2; y = )"], 2, ["unreadable"]),
        (["x + x = 2x = x^2; y = +"], 1, ["proved", "refuted", "unreadable"]),
        (["f(x) = 1; y = +"], 1, ["refuted", "unreadable"]),
        (["x^2 > 0"], 1, ["refuted"]),
        (["1/u > 1/(u + w)", "--assume", "u > 0", "--assume", "w > 0"], 0, ["proved"]),
        (["1/u > 1/(u + w^2)", "--assume", "u > 0"], 1, ["refuted"]),
        (["x = x + 1", "--assume", "x > y", "--assume", "y > x"], 3, ["undecided"]),
    ],
)
def test_verdicts_and_exit_status(cli, arguments, status, verdicts):
    run = cli("check", *arguments, "--json")
    assert (run.status, [result["verdict"] for result in run.json["results"]]) == (status, verdicts)
    assert all(
        {"verdict", "read_as", "witness", "suggestion"} <= result.keys() for result in run.json["results"]
    )


@pytest.mark.parametrize(
    ("wrong", "right", "setting"),
    [
        (COSINE_RULE.replace("+", "-"), COSINE_RULE, "triangle"),
        (COSINE_RULE.replace(r"\sin c", r"\cos c"), COSINE_RULE, "triangle"),
        (COSINE_RULE.replace("A", "B"), COSINE_RULE, "triangle"),
        ("b = a sqrt(1 - e^3)", "b = a sqrt(1 - e^2)", "ellipse"),
        ("sin 2x = sin x cos x", "sin 2x = 2*sin x cos x", None),
        ("(x_1 + x_2)^2 = x_1^2 + 2 x_1 x_1 + x_2^2", "(x_1 + x_2)^2 = x_1^2 + 2 x_1 x_2 + x_2^2", None),
    ],
)
def test_a_refuted_formula_comes_back_repaired(wrong, right, setting):
    (result,) = check(wrong, setting)
    assert (result.verdict, result.suggestion) == ("refuted", right)
    assert result.witness.left != result.witness.right


def test_hints_and_orders():
    assert "--setting triangle" in check(COSINE_RULE)[0].hint
    assert "has no s" in check("sin(s - a) = sin(p - a)", "triangle")[0].hint
    assert (
        check("cos x = 1 - x^2/2")[0].approximation
        == "true to third order in x, first neglected term x**4/24"
    )
    assert check("sin x ≈ x")[0].reason == "true to second order in x, first neglected term -x**3/6"
    assert check("sin x ≈ x + x^3").verdict == "refuted"
    assert check("sin(x + y) ≈ cos x").verdict != "proved"


@pytest.mark.parametrize(
    ("formula", "verdict"),
    [
        ("9^{9^{9^9}} = 1", "unreadable"),
        (r"\sin(10^{9} x) = \sin x", "refuted"),
        ("(" * 10_000 + "x" + ")" * 10_000 + " = x", "unreadable"),
        ("sin " * 3000 + "x = x", "unreadable"),
        ("(a+b+c+x+y+z)^500 = (a+b+c+x+y+z)^499 a + (a+b+c+x+y+z)^499 (b+c+x+y+z)", "undecided"),
        ("1/0 = 1", "unreadable"),
    ],
    ids=range(6),
)
def test_a_formula_past_the_limits_still_gets_an_answer(formula, verdict):
    assert check(formula, seconds=1).verdict == verdict


def test_a_definition_that_never_ends_is_refused():
    with pytest.raises(ValueError, match="time budget"):
        check("y = y", let="y = \\sum_{j=1}^{999} \\sum_{k=1}^{999} \\sin(j + k x)", seconds=0.5)


def test_text_is_never_run(tmp_path):
    assert check(f"__import__('os').mkdir('{tmp_path}/ran') = 1").verdict == "unreadable"
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize(
    ("encoding", "newline", "space"),
    [
        ("utf-8", "\n", " "),
        ("utf-8-sig", "\r\n", " "),
        ("utf-16", "\r\n", "\xa0"),
        ("utf-16-le", "\r", " "),
        ("cp1252", "\r\n", "\xa0"),
    ],
)
def test_a_worksheet_however_it_is_saved(tmp_path, encoding, newline, space):
    (path := tmp_path / "page.md").write_bytes(
        PAGE.replace("\n", newline).replace(" ", space).encode(encoding)
    )
    report = check_file(path)
    found = [(result.line, result.verdict) for result in report]
    assert found == [(5, "proved"), (7, "unreadable"), (9, "proved"), (11, "refuted"), (12, "proved")]
    assert (report[0].label, report[1].column) == ("1", 8)
    assert str(report).endswith(f"the first step that fails is at {path}:7:8")


@pytest.mark.parametrize(
    ("name", "text", "verdicts"),
    [
        (
            "a.txt",
            "Some identities\n\n1. sin 2x = 2 sin x cos x\n"
            "Double angle: cos 2x = 1 - sin^2 x\nand so we put x = 3 here\n",
            "pr",
        ),
        (
            "a.md",
            "So $\\sin^2 x + \\cos^2 x = 1$, where $x = 3$.\n"
            "```python\ny = 1\n```\n$$s = a + b$$\n$$s - a = b$$",
            "pp",
        ),
        (
            "a.tex",
            "\\usepackage[a=b]{x}\n% $$1 = 2$$\n"
            "\\begin{align}\n(a+b)^2 &= a^2 + b^2 \\\\ % no\n a &= a\n\\end{align}\n\\[ 1 = 1 \\]",
            "rpp",
        ),
        ("a.md", "$$1 = 1\n\n$$2 = 2$$\n@sitting triangle\n@format 3", "upuu"),
        ("a.md", "Nothing here.", "u"),
    ],
)
def test_plain_files(tmp_path, name, text, verdicts):
    (path := tmp_path / name).write_text(text)
    assert "".join(result.verdict[0] for result in check_file(path)) == verdicts


def test_a_stray_byte_does_not_make_a_code_page_of_utf8(tmp_path):
    (path := tmp_path / "page.md").write_bytes(b"caf\xe9\n" + "$$sin² α + cos² α = 1$$".encode())
    assert check_file(path).verdict == "proved"


def test_the_manuals_worksheet_is_proved(root, tmp_path):
    (path := tmp_path / "page.md").write_text(
        re.search(r"```markdown\n(.*?)```", (root / "docs/worksheets.md").read_text(), re.DOTALL)[1]
    )
    assert [result.verdict for result in check_file(path)] == ["proved"] * 3


def test_a_definition_must_be_new_and_a_premise_must_hold(tmp_path):
    text = (
        "@setting triangle\n@is definition\n$$a = b$$\n@is premise\n$$a = b$$\n"
        "@is definition\n$$m \\sin q = a, m \\cos q = b$$\n$$m^2 = a^2 + b^2$$"
    )
    (path := tmp_path / "page.md").write_text(text)
    assert [result.verdict for result in check_file(path)] == ["unreadable", "refuted", "proved"]


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["missing.md"], "missing.md: No such file"),
        (["a = a", "--setting", "square"], "the settings are triangle"),
        (["a = a", "--setting", "ellipse", "--rename", "E=u"], "write your letter first"),
        (["a = a", "--setting", "triangle", "--let", "a=1"], "a is already bound"),
        (["a = a", "--assume", "x>1", "--assume", "x<0"], "no value for x"),
    ],
)
def test_bad_options_name_their_cause(cli, arguments, said):
    run = cli("check", *arguments)
    assert (run.status, run.out) == (2, "")
    assert said in run.err


def test_users_text_stays_text(cli):
    assert "<script>" not in check("<script>alert(1)</script> = 1")._repr_html_()
    (row,) = csv.DictReader(io.StringIO(cli("check", "-x + 1 = 1 - x", "--csv").out))
    assert (row["formula"], row["verdict"]) == ("'-x + 1 = 1 - x", "proved")


@pytest.mark.parametrize(
    ("text", "rehearsals"),
    [("sin² x + cos² x = 1\n", 0), ("s = 2x\ns + s = 4x\n", 1), ("@let s = 2x\ns + s = 4x\n", 1)],
)
def test_only_a_file_that_defines_something_is_read_twice(tmp_path, monkeypatch, text, rehearsals):
    calls = []
    monkeypatch.setattr(checking, "_rehearse", lambda read, seconds: calls.append(read))
    (tmp_path / "page.txt").write_text(text, encoding="utf-8")
    assert [result.verdict for result in check_file(tmp_path / "page.txt").results] == ["proved"]
    assert len(calls) == rehearsals


def test_the_logarithm_of_a_complex_number_is_its_principal_value():
    formula = r"\ln e^{x + i y} = x + i y"
    assert [result.verdict for result in check(formula, assume="-3 < y < 3")] == ["proved"]
    assert [result.verdict for result in check(formula)] == ["refuted"]

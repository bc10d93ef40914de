"""Assumptions, inequalities and approximations, from the text as it is typed."""

from pathlib import Path

import pytest

from sphaerica.derivations import check, check_file
from sphaerica.derivations.checking import diagnosis
from sphaerica.derivations.proof import cases

LINES = (Path(__file__).with_name("identities") / "typed.txt").read_text(encoding="utf-8").splitlines()
VERDICTS = {"T": "proved", "F": "refuted", "U": "undecided"}


@pytest.fixture(autouse=True)
def _no_diagnosis(monkeypatch):
    monkeypatch.setattr(diagnosis, "diagnose", lambda *_, **__: diagnosis.Diagnosis())


@pytest.mark.parametrize("line", [line for line in LINES if line[0] != "#"])
def test_the_verdict(line):
    formula, *assumptions = line[2:].split(" @ ")
    report = check(formula, assume=assumptions, seconds=20)
    assert report.verdict == VERDICTS[line[0]], report


def test_a_witness_lies_on_the_root_that_would_be_lost():
    (result,) = check("x = 0", assume="xy = 0").results
    assert result.witness.values["y"] == 0 != result.witness.values["x"]


def test_an_expansion_says_where_it_holds():
    (result,) = check(r"\sqrt{x^2+1} \approx x + \frac{1}{2x}").results
    assert result.reason == "as x → ∞"


def test_assumptions_that_leave_nothing_are_an_error():
    with pytest.raises(ValueError, match="no value for n"):
        check("n = 1", assume=["0 < n < 1", "n integer"])


def test_a_stored_worksheet_loses_no_root_and_names_what_it_divides_by(tmp_path, monkeypatch):
    sheet = tmp_path / "sheet.md"
    sheet.write_text("@format 1\n\n@premise x y = 0\n\n$$x = 0$$\n")
    assert check_file(sheet).verdict == "refuted"
    monkeypatch.setattr(cases, "_MOST_CASES", 1)
    (result,) = check_file(sheet).results
    assert (result.verdict, result.reason) == ("proved", "where y ≠ 0")

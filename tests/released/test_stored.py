"""What users stored with a release opens whole. That release wrote or accepted each file in `stored`."""

import csv
import importlib
import json
import math
from pathlib import Path

import numpy as np
import pytest

from sphaerica import eclipses, orbits
from sphaerica.codegen import GenerationWarning, generate
from sphaerica.derivations import check_file

STORED = Path(__file__).with_name("stored")


def test_a_worksheet_of_format_1_is_still_proved():
    report = check_file(STORED / "worksheet.md", seconds=30)
    lines = [5, 7, 9, 11, 13, 18, 22, 25, 31, 36, 42, 45, 48, 56]
    assert [(result.line, result.verdict) for result in report] == [(line, "proved") for line in lines]


@pytest.mark.parametrize("name", ["orbit.json", "orbit.csv", "orbit.txt"])
def test_a_saved_orbit_of_version_1_opens(name):
    (saved,) = json.loads((STORED / "orbit.json").read_text(encoding="utf-8"))
    orbit = orbits.read_orbit(STORED / name)
    q, e, *angles, passage = orbit.elements
    assert (orbit.name, orbit.equinox, orbit.perturbed) == ("(79) Eurynome", "B1863.0", False)
    assert orbit.epoch == saved["epoch_jd_tdb"]
    assert [q, e, *np.degrees(angles), passage - 2400000.5] == pytest.approx(
        [saved[key] for key in ("q_au", "e", "incl_deg", "node_deg", "argperi_deg", "tp_mjd_tdb")], rel=1e-8
    )
    if name == "orbit.json":
        assert orbit.covariance.tolist() == saved["covariance"]


@pytest.mark.parametrize("name", ["elements.csv", "elements.json", "elements.txt"])
def test_besselian_elements_of_format_1_open(name, tmp_path):
    def numbers(path):
        (row,) = csv.DictReader(path.read_text(encoding="utf-8").splitlines()[1:])
        return {key: float(value) for key, value in row.items() if key != "date"}

    (elements,) = eclipses.read_elements(STORED / name)
    eclipses.write_elements(tmp_path / "again.csv", elements)
    stored, again = numbers(STORED / "elements.csv"), numbers(tmp_path / "again.csv")
    assert {key: again[key] for key in stored} == pytest.approx(stored, abs=1e-9, rel=1e-13)


def test_a_kernel_file_still_generates(tmp_path, monkeypatch):
    with pytest.warns(GenerationWarning) as remarks:
        generate(STORED / "kernel_file.py", tmp_path / "stored_kernels", target="numpy")
    assert any("narrowly_tied stands proved on part" in str(remark.message) for remark in remarks)
    monkeypatch.syspath_prepend(tmp_path)
    made = importlib.import_module("stored_kernels")
    E = made.anomaly(1.0, 0.1)
    assert E - 0.1 * math.sin(E) == pytest.approx(1.0, rel=1e-14)
    assert made.reduced_latitude(math.pi / 4, 2, 1) == pytest.approx(math.atan(2))
    assert (made.narrowly_tied(3), made.polar(3, 4).radius, made.area(1, 2)) == (3, 5, 2 * math.pi)
    assert made.polar_jacobian(3, 4) == pytest.approx((0.6, 0.8, -0.16, 0.12))

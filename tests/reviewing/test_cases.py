import json
from pathlib import Path

import pytest

from sphaerica.derivations import review_file


@pytest.mark.parametrize(
    "name", ["ellipsoid_radii.tex", "hohmann_budget.tex", "prism.tex", "projectile.ipynb"]
)
def test_just_the_lines_that_are_labelled_wrong_are_accused(name, shared):
    labels = json.loads(shared("cases/derivations/labels.json").read_text(encoding="utf-8"))[name]
    found = review_file(shared(f"cases/derivations/{name}"))
    for kind, results in (("wrong", found.suspects), ("carried", [x for x in found if x.carried])):
        expected = {(Path(x.get("file", name)).name, x.get("cell"), x["lines"][0]) for x in labels[kind]}
        assert {(Path(x.file).name, x.cell, x.line) for x in results} == expected

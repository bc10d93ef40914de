import json

import pytest

SLIP = r"""# Falling

A stone is thrown up, so that
$$y = v t - \frac{1}{2} g t^2, \qquad x = u t$$
Eliminating the time gives
$$y = \frac{v x}{u} - \frac{g x^2}{2 u}$$
and so
$$2 u y = 2 v x - g x^2$$
"""


@pytest.fixture
def notes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "notes.md").write_text(SLIP, encoding="utf-8")
    return "notes.md"


def test_the_json_names_the_slip_its_repair_and_what_it_spoils(cli, notes):
    run = cli("review", notes, "--json")
    results = json.loads(run.out)["results"]
    assert run.status == 1
    assert [(x["line"], x["status"], x["from"], x["carried"]) for x in results] == [
        (4, "given", [], False),
        (4, "given", [], False),
        (6, "suspect", [4], False),
        (8, "proved", [6], True),
    ]
    assert results[2]["suggestion"] == r"y = \frac{v x}{u} - \frac{g x^2}{2 u^2}"
    at = results[2]["witness"]["values"]
    time = at["x"] / at["u"]
    assert at["y"] == pytest.approx(at["v"] * time - at["g"] * time**2 / 2)

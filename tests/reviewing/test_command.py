import json
import re

import pytest
import yaml

from sphaerica.derivations import review
from sphaerica.derivations.reviewing.reports.text import NOTHING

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


def test_the_text_leads_with_what_to_fix_and_lists_the_rest_on_request(cli, notes):
    brief, whole = cli("review", notes).out, cli("review", notes, "--all").out
    assert brief.startswith("notes.md:6: suspect")
    assert brief.endswith("4 lines: 1 suspect, 1 carried; 0 established; 2 not established (2 given)\n")
    assert whole.startswith(brief)
    assert "notes.md:8: proved, carrying a slip" in whole


def test_a_file_with_no_formulas_says_so_and_one_that_is_missing_does_not_stop_the_others(
    cli, notes, tmp_path
):
    (tmp_path / "empty.md").write_text("Only words.\n")
    assert cli("review", "empty.md")[:2] == (0, f"{NOTHING}\n")
    run = cli("review", "gone.md", notes)
    assert (run.status, "gone.md" in run.err, "notes.md:6: suspect" in run.out) == (2, True, True)
    assert cli("review", "gone.md").status == 2


def test_the_page_is_never_written_over_the_text(cli, notes, tmp_path):
    assert cli("review", notes, "--html", f"./{notes}").status == 2
    assert (tmp_path / notes).read_text(encoding="utf-8") == SLIP


def test_a_page_replaces_an_earlier_review_and_no_other_file(cli, notes, tmp_path):
    (tmp_path / "mine.html").write_text("mine")
    assert [cli("review", notes, "--html", x).status for x in ("mine.html", "a.html", "a.html")] == [2, 1, 1]
    assert (tmp_path / "mine.html").read_text() == "mine"


def test_annotations_keep_the_authors_text_on_one_line(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a,b.md").write_text(SLIP.replace("{2 u}$$", "{2 u} \\tag{5%0A::stop}$$"), encoding="utf-8")
    lines = cli("review", "a,b.md", "--format", "github").out.splitlines()
    assert [line.split()[0] for line in lines] == ["::error", "::warning", "::notice"]
    assert lines[0].startswith("::error file=a%2Cb.md,line=6,col=3,")
    assert "5%250A::stop" in lines[0]


def test_the_page_is_typeset_linked_and_keeps_text_as_text(cli, notes, tmp_path, open_page):
    hostile = "# <img src=x onerror=alert(1)>\n$$a = \\text{</math><script>b()</script>} {$$\n"
    (tmp_path / notes).write_text(SLIP + hostile, encoding="utf-8")
    cli("review", notes, "--html", "review.html")
    page = open_page(tmp_path / "review.html")
    assert page.locator("script, img").count() == 0
    assert page.locator(".suspect mfrac").count() >= 4
    page.locator(".carried a").click()
    assert "suspect" in page.locator(":target").get_attribute("class")
    assert "<img src=x" in page.inner_text("body")


def test_a_notebook_shows_the_same_page():
    shown = review(SLIP)._repr_html_()
    assert "<math" in shown
    assert "<html" not in shown


def test_the_hook_runs_the_command_on_documents(cli, notes, root):
    (hook,) = yaml.safe_load((root / ".pre-commit-hooks.yaml").read_text(encoding="utf-8"))
    assert re.search(hook["files"], notes)
    assert cli(*hook["entry"].split()[1:], notes).status == 1

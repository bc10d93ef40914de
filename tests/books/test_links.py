"""A stored link counts only if it is proved again."""

import pytest

from sphaerica import workbench
from sphaerica.derivations import books
from sphaerica.derivations.books.links import Links

SHEET = r"""# A chapter
@book rudzki-1914
@section I
@setting ellipse
@line 10
@correct + -> -
$$r = a(1 + e \cos E)$$
@line 20
$$p = a(1 - e^2)$$
@line 30
$$e \cos E = 1 - \frac{r}{a}$$
@line 40
$$e^2 \cos^2 E = \left(1 - \frac{r}{a}\right)^2$$
"""


@pytest.fixture
def sheet(tmp_path, monkeypatch):
    (path := tmp_path / "rudzki-1914" / "01.md").parent.mkdir()
    path.write_text(SHEET)
    monkeypatch.setattr(books, "worksheets", lambda: {"rudzki-1914/01": path})
    monkeypatch.setattr("sphaerica.workbench._handbook.examples_in", lambda paths: [])
    return path


def test_links_are_found_from_the_corrected_form(sheet, cli):
    Links(sheet, books.read(sheet)[1]).store()
    run = cli("verify", "rudzki", "--json")
    found = {entry["line"]: entry["from"] for entry in run.json["entries"]}
    assert (run.status, found[10], found[20], found[30]) == (0, [], [], [10])


@pytest.mark.parametrize("row", ["30: 20", "10: 30", "30: 15", "35: 10", "30:", "30: 30"])
def test_a_false_link_fails_and_is_not_shown(sheet, cli, row):
    sheet.with_suffix(".links").write_text(f"{row}\n40: 30\n")
    run = cli("verify", "rudzki", "--json")
    assert run.status == 1
    assert [(entry["line"], entry["from"]) for entry in run.json["entries"] if entry["from"]] == [(40, [30])]
    assert Links(sheet, books.read(sheet)[1]).prune() == [row]
    assert cli("verify", "rudzki").status == 0


def test_the_handbook_leads_back_to_premises_and_on_from_an_erratum(sheet, tmp_path, open_page):
    sheet.with_suffix(".links").write_text("30: 10\n40: 30\n")
    workbench.write_handbook(tmp_path / "site", "rudzki")
    page = open_page(tmp_path / "site" / "rudzki-1914-01.html")
    assert page.locator("#line-10 .onward a").all_inner_texts() == ["line 30", "line 40"]
    page.click("#line-40 .from a")
    page.click("section:target .from a")
    assert page.url.endswith("#line-10")

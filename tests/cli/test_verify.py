import pytest

from sphaerica.derivations import books, equal, reals, theorem, topics

SHEET = "@book rudzki-1914\n@section I\n@setting triangle\n@line 7\n{}\n$$\\sin a \\sin B = {} \\quad (6)$$"


def test_a_topic_answers_for_the_equations_that_it_cites(cli):
    run = cli("verify", "coordinates", "--json")
    assert run.status == 0
    assert {
        "book": "rudzki-1914",
        "section": "VI",
        "label": "3",
        "line": 2490,
        "status": "proved",
    } in run.json["entries"]


def test_a_false_theorem_fails(cli, monkeypatch):
    (x,) = reals("x")
    false = theorem()(lambda: equal(x, -x))
    monkeypatch.setattr(
        "sphaerica.workbench._verifying.topic", lambda name: topics.Topic(name, "", (false,), ())
    )
    run = cli("verify", "sphere")
    assert (run.status, "refuted" in run.out) == (1, True)


@pytest.mark.parametrize(
    ("marks", "right", "status", "exit_status"),
    [
        ("", r"\sin b \sin A", "proved", 0),
        ("", r"\sin b \cos A", "refuted", 1),
        (r"@correct \cos A -> \sin A", r"\sin b \cos A", "corrected", 0),
        (r"@correct \cos A -> \sin C", r"\sin b \cos A", "refuted", 1),
        (r"@correct \sin A -> \sin A", r"\sin b \sin A", "proved", 1),
        ("@is definition", r"\sin b \sin A", "unreadable", 1),
        ("@is premise", r"\sin b", "refuted", 1),
    ],
)
def test_a_status_is_computed_and_not_declared(cli, tmp_path, monkeypatch, marks, right, status, exit_status):
    (path := tmp_path / "rudzki-1914" / "01.md").parent.mkdir()
    path.write_text(SHEET.format(marks, right))
    monkeypatch.setattr(books, "worksheets", lambda: {"rudzki-1914/01": path})
    run = cli("verify", "rudzki", "--json")
    assert (run.status, [(entry["line"], entry["status"]) for entry in run.json["entries"]]) == (
        exit_status,
        [(7, status)],
    )


def test_errata(cli):
    found = {entry["line"]: entry for entry in cli("errata", "krylov/gauss-03", "--json").json}
    assert (found[10766]["book"], found[10766]["label"]) == ("krylov-1936", "D")
    assert r"\cos a \sin a" in found[10766]["as_transcribed"]
    assert r"\cos c \sin a" in found[10766]["corrected"]
    assert found[10766]["witness"]["left"] != found[10766]["witness"]["right"]


def test_errata_tell_an_error_of_derivation_from_a_slip_and_from_a_wrong_number(cli):
    found = cli("errata", "krylov/talk-1-10", "--json").json
    assert [entry["cause"] for entry in found if entry["line"] == 1417] == ["derivation"]
    assert {"glyph", "number"} < {entry["cause"] for entry in found}
    assert all(entry["line"] and entry["corrected"] and entry["witness"]["difference"] for entry in found)


def test_show(cli):
    assert cli("show", "delambre", "--json").json["verdict"] == "proved"
    assert "np.arctan2" in cli("show", "separation").out
    assert "try delambre" in cli("show", "delamber").err
    assert "there is no topic" in cli("verify", "astrology").err

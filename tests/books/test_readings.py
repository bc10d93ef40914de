"""A reading that changes the content is told from one that changes only the notation, and is shown."""

import pytest

from sphaerica.derivations import books
from sphaerica.derivations.books.readings import changes_of_content

KNOWN = {"a", "b", "x", "y", "z", "alpha"}


@pytest.mark.parametrize(
    ("formula", "old", "new"),
    [
        (r"\operatorname{sm} a = b", r"\operatorname{sm}", r"\sin"),
        (r"a = 90 - b", "90", r"90^\circ"),
        (r"a = \cos(x - y)z", r"\cos(x - y)z", r"\cos((x - y) z)"),
        (r"a = b \quad \dots \text{III}", r"\dots \text{III}", ""),
        (r"\text{сектор} = a b", r"\text{сектор}", "S"),
        (r"q + a = q b", "q", "w"),
        (r"\frac{d\mu}{dn} = a", r"\frac{d\mu}{dn}", r"\mu_n"),
        (r"a = x \pm y", r"\pm", r"+ \sigma"),
    ],
)
def test_a_change_of_notation(formula, old, new):
    assert changes_of_content(formula, [(old, new)], KNOWN) == []


@pytest.mark.parametrize(
    ("formula", "old", "new"),
    [
        (r"a = x + y", "+", "-"),
        (r"a = \sin x", r"\sin", r"\cos"),
        (r"a = 2 x", "2", "3"),
        (r"a = x^2", "^2", ""),
        (r"a = x y", "y", "z"),  # a letter of the setting for another
        (r"q = q + a", "q =", "w ="),  # one of two alike
        (r"a = q + w", "q", "w"),  # two letters made one
        (r"a \le b", r"\le", "="),
        (r"a = 1.004 b", "1.004", r"\sec x"),
        (r"a = \int_0^1 x \, dx", r"\int_0^1", r"\int"),
        (r"a = x + y + \dots", r"+ \dots", ""),
        (r"a = x (y + z)", "(y + z)", "y + z"),
        (r"a = x + y = b", "= b", ""),
        (r"\text{площадь} = a b", r"\text{площадь}", "x y/2"),
    ],
)
def test_a_change_of_content(formula, old, new):
    assert changes_of_content(formula, [(old, new)], KNOWN) == [(old, new)]


@pytest.mark.parametrize(
    ("marks", "right", "as_printed", "shown"),
    [
        ("", r"\sin b \sin A", True, "proved"),
        (r"@read \operatorname{sm} -> \sin", r"\sin b \operatorname{sm} A", True, "proved"),
        (r"@read \cos A -> \sin A", r"\sin b \cos A", False, "proved as read"),
        ("@worded", r"\sin b \sin A", False, "proved as read"),
    ],
)
def test_it_is_marked_wherever_it_is_shown_and_counted(
    cli, tmp_path, monkeypatch, marks, right, as_printed, shown
):
    (path := tmp_path / "rudzki-1914" / "01.md").parent.mkdir()
    path.write_text(
        f"@book rudzki-1914\n@section I\n@setting triangle\n@line 7\n{marks}\n$$\\sin a \\sin B = {right}$$"
    )
    monkeypatch.setattr(books, "worksheets", lambda: {"rudzki-1914/01": path})
    found = cli("verify", "rudzki", "--json").json
    assert [entry["as_printed"] for entry in found["entries"]] == [as_printed]
    assert found["not_as_printed"] == ({} if as_printed else {"rudzki-1914": {"proved": 1}})
    assert cli("verify", "rudzki").out.splitlines()[2].rstrip().endswith(shown)


def test_no_integral_that_lost_its_limits_stands_as_printed():
    steps = books.read(books.worksheets()["krylov-1936/paper-4-attraction-of-a-spheroid"])[1]
    without_limits = [step for step in steps if any(old == "_{l-a}^{l+a}" for old, _ in step.readings)]
    assert without_limits
    assert all(map(books.content_changed, without_limits))

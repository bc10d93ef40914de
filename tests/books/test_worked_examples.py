"""The books' worked examples come out as printed, or as their errata say."""

import ast
import importlib
import math
import re

import pytest

from sphaerica.workbench._worked import all_examples
from sphaerica.workbench._worked.figures import Figure, Numeral
from sphaerica.workbench._worked.printed import beside, printed_tables

EXAMPLES = [pytest.param(x, id=f"{x.book}-{x.line}-{x.run.__name__}") for x in all_examples()]
ARCSECOND = math.pi / 648_000


@pytest.mark.parametrize("example", EXAMPLES)
def test_an_example_comes_out_as_printed(example, shared):
    assert example.title
    assert example.figures
    assert [
        (x.line, x.quantity, x.printed, x.computed_text) for x in example.figures if x.status == "differs"
    ] == []

    # The same run serves to check the transcription, which may be absent.
    lines = shared(f"books/{example.book}.txt").read_text(encoding="utf-8").split("\n")
    digits = {x.line: re.sub(r"\D", "", lines[x.line - 1]) for x in example.figures}
    assert [
        (x.line, x.printed)
        for x in example.figures
        if Numeral.of(x.printed).digits.lstrip("0") not in digits[x.line]
    ] == []


def private_names(path, depth):
    """What a file takes from the runtime that is not in a module's `__all__`."""
    tree, modules, used = ast.parse(path.read_text(encoding="utf-8")), {}, []
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom) and node.level == depth:
            if node.module:
                used += [(node.module, alias.name) for alias in node.names]
            else:
                modules |= {alias.asname or alias.name: alias.name for alias in node.names}
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name) and node.value.id in modules:
            used.append((modules[node.value.id], node.attr))
    return [
        f"{module}.{name}"
        for module, name in used
        if re.search(r"\b_", module) or name not in importlib.import_module(f"sphaerica.{module}").__all__
    ]


def test_the_examples_call_public_functions_alone(root):
    paths = [path.relative_to(root) for path in (root / "sphaerica" / "workbench" / "_worked").rglob("*.py")]
    assert paths
    assert [name for path in paths for name in private_names(root / path, len(path.parts) - 1)] == []


@pytest.mark.parametrize(
    ("text", "value", "again"),
    [
        ("24827.6", 24827.6, "24827.60"),
        ("-0°12′14.5″", -734.5 * ARCSECOND, "-0°12′14.50″"),
        ("10′6″", 606 * ARCSECOND, "10′6.0″"),
        ("-10m56.08s", -656.08 * 15 * ARCSECOND, "-10m56.080s"),
        ("-2 + 0.2355814", -1.7644186, "-2 + 0.23558140"),
    ],
)
def test_a_printed_number_is_read_and_written(text, value, again):
    assert Numeral.of(text).value == pytest.approx(value, rel=1e-14)
    assert Numeral.of(text).like(value) == again


@pytest.mark.parametrize("text", ["", "3°4″", "3h4′", "1,5", "3°4"])
def test_other_text_is_no_printed_number(text):
    with pytest.raises(ValueError, match="printed number"):
        Numeral.of(text)


@pytest.mark.parametrize(
    ("computed", "correct", "status"),
    [
        (1.259, None, "agrees"),
        (1.261, None, "differs"),
        (math.nan, None, "differs"),
        (1.52, "1.52", "corrected"),
        (1.62, "1.52", "differs"),
        (1.25, "1.25", "differs"),
    ],
)
def test_a_status_is_computed(computed, correct, status):
    assert Figure(1, "x", "1.25", computed, correct=correct).status == status


@pytest.mark.parametrize(
    ("row", "computed", "verdict"),
    [
        ("7 | x | 1.25", 1.255, "agrees"),
        ("7 | x | 1.25 ± 0.05 | A slide rule.", 1.255, "agrees"),
        ("7 | x | 1.25 ± 0.05 | A slide rule.", 1.28, "agrees roughly"),
        ("7 | x | 1.25 ± 0.05", 1.31, "differs"),
        ("7 | x | 1.25 → 1.52", 1.52, "corrected"),
        ("7 | x | 1.25 ⇒ 1.52", 1.52, "corrected, carried"),
        ("7 | x | .25", 3.25, "agrees"),
        ("7 | x | -2 + 0.25 → -2 + 0.52", -1.48, "corrected"),
    ],
)
def test_a_row_of_printed_data(tmp_path, row, computed, verdict):
    (path := tmp_path / "data.txt").write_text(f"[example]\n{row}\n", encoding="utf-8")
    (figure,) = beside(printed_tables(path)["example"], [("x", computed), ("not printed", 0.0)])
    assert (figure.line, figure.verdict) == (7, verdict)


def test_a_damaged_row_is_named(tmp_path):
    (path := tmp_path / "data.txt").write_text("[example]\n7 | 1.25\n")
    with pytest.raises(ValueError, match=r"data\.txt, line 2"):
        printed_tables(path)


def test_titanias_normal_equations_are_no_errata(cli):
    """The book weights the second date by 1.5, so that (aa) is 100 times the sum 4.5 of the weights."""
    rows = [
        row for row in cli("examples", "rudzki/04", "--json").json if "by least squares" in row["example"]
    ]
    assert rows[0]["computed"] == "450.0"
    assert [row["quantity"] for row in rows if row["status"] != "agrees"] == ["phase"]


def test_one_fault_in_a_table_is_one_independent_error(cli):
    rows = [row for row in cli("examples", "laska/06", "--json").json if "2 sin²(t/2)" in row["example"]]
    wrong = [row["carried"] for row in rows if row["status"] == "corrected"]
    assert (len(wrong), wrong.count(False)) == (55, 1)


def test_the_command_sets_the_values_side_by_side(cli):
    run = cli("examples", "laska/01", "--json")
    (row,) = (row for row in run.json if row["line"] == 550)
    assert (run.status, row["printed"], row["computed"][:9], row["status"]) == (
        0,
        "49°43′46″",
        "49°43′46.",
        "agrees",
    )
    assert "01-coordinates" in cli("examples", "laska/99").err

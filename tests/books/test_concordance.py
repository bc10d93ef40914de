"""The books' worksheets: every entry earns its status, stands as transcribed, and none is left out."""

import re
from collections import Counter, defaultdict
from functools import cache

import pytest

from sphaerica.derivations import books
from sphaerica.derivations.checking.glyphs import is_one_glyph
from sphaerica.derivations.checking.worksheet import CAUSES, omitted_lines
from sphaerica.derivations.language.citations import BOOKS
from sphaerica.derivations.notation.errors import Unreadable
from sphaerica.derivations.notation.layout import labels
from sphaerica.derivations.notation.tokens import tokenize

WORKSHEETS = [pytest.param(path, id=name) for name, path in books.worksheets().items()]


@cache
def displays(path):
    """By the line on which each starts."""
    text, found, line, reached = path.read_text(encoding="utf-8"), defaultdict(list), 1, 0
    for display in re.finditer(r"\$\$((?:(?!\n\n).)+?)\$\$", text, re.DOTALL):
        line, reached = line + text.count("\n", reached, display.start()), display.start()
        found[line].append(" ".join(display[1].split()))
    return dict(found), text.split("\n")


@cache
def transcribed(path):
    """The line and the formula of each entry."""
    pattern = r"^@line (\d+).*\n(?:@.*\n)*\$\$(.+)\$\$$"
    text = path.read_text(encoding="utf-8")
    found = [(int(line), formula) for line, formula in re.findall(pattern, text, re.MULTILINE)]
    assert len(found) == len(re.findall("^@line ", text, re.MULTILINE))
    return found


def omitted(path):
    marks = re.findall("^@omit (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
    return [line for mark in marks for span in omitted_lines(mark) for line in span]


def sheets_of(book):
    return [path for path in books.worksheets().values() if path.parent.name == book]


def is_numbered(display):
    try:
        return bool(labels(display, tokenize(display)))
    except Unreadable:
        return bool(re.search(r"^\(\d+|\(\d+\)$", display))


@pytest.mark.parametrize("path", WORKSHEETS)
def test_every_entry_earns_its_status(path):
    entries = books.entries([path])
    assert entries
    assert [f"{entry.worksheet}: {entry.status}: {entry.reason}" for entry in entries if entry.failed] == []
    assert all(entry.book == path.parent.name and entry.section for entry in entries)
    errata = [entry for entry in entries if entry.status == "corrected"]
    assert [entry.line for entry in errata if entry.cause not in CAUSES] == []
    assert [x.line for x in errata if x.cause in ("derivation", "carried") and not x.note] == []


@pytest.mark.parametrize("path", WORKSHEETS)
def test_each_formula_is_the_one_on_its_line(path, shared):
    on_line, lines = displays(shared(f"books/{path.parent.name}.txt"))
    strays = [
        n
        for n, formula in transcribed(path)
        if formula not in on_line.get(n, ()) and formula not in lines[n - 1]
    ]
    assert strays == []


@pytest.mark.parametrize("book", BOOKS)
def test_no_numbered_equation_is_skipped(book, shared):
    on_line, _ = displays(shared(f"books/{book}.txt"))
    entered = {line for path in sheets_of(book) for line, _ in transcribed(path)}
    assert [line for line in on_line if line not in entered and any(map(is_numbered, on_line[line]))] == []


@pytest.mark.parametrize("book", BOOKS)
def test_every_other_display_is_entered_or_omitted_with_a_reason(book, shared):
    on_line, _ = displays(shared(f"books/{book}.txt"))
    known = {line for path in sheets_of(book) for line in (*dict(transcribed(path)), *omitted(path))}
    relation = re.compile(r"[=<>]|\\approx|\\[lg]eq?\b")
    assert [line for line in on_line if line not in known and any(map(relation.search, on_line[line]))] == []


@pytest.mark.parametrize(
    ("before", "after", "one"),
    [
        (r"\sin a + b", r"\cos a + b", True),
        (r"x^2 + y", r"x + y", True),
        (r"\cos t \sin t = x", r"\cos z \sin z = x", True),
        (r"\sin a + b", r"\cos a - b", False),
        (r"a + b", r"a + b \sin c", False),
    ],
)
def test_a_slip_of_one_glyph_is_told_from_others(before, after, one):
    assert is_one_glyph(before, after) == one


def marked_status(marks):
    kind = re.search(r"^@is (\w+)", marks, re.MULTILINE)
    return "corrected" if "@correct" in marks else kind[1] if kind else "proved"


def test_the_readme_repeats_the_counts(root):
    """Of the statuses that the entries are marked for, which the first test shows that they earn."""
    rows = re.findall(
        r"^\| [\w ]+((?: \| [\d,]+){7}) \|$", (root / "README.md").read_text("utf-8"), re.MULTILINE
    )
    for book, row in zip(BOOKS, rows, strict=True):
        text = "".join(path.read_text(encoding="utf-8") for path in sheets_of(book))
        counts = Counter(map(marked_status, re.findall(r"^@line .*\n((?:@.*\n)*)", text, re.MULTILINE)))
        assert row.split(" | ")[1:] == [f"{counts[status]:,}" for status in books.STATUSES], book


def test_the_lines_with_a_correction_are_found():
    assert ("krylov-1936", 10766) in books.corrected_lines()
    assert ("krylov-1936", 10770) not in books.corrected_lines()

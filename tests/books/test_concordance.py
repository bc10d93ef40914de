"""The books' worksheets: every entry earns its status, stands as transcribed, and none is left out."""

import re
from collections import Counter, defaultdict
from functools import cache

import pytest

from sphaerica import workbench
from sphaerica.derivations import books
from sphaerica.derivations.checking.glyphs import is_one_glyph
from sphaerica.derivations.checking.worksheet import CAUSES, omitted_lines
from sphaerica.derivations.language.citations import BOOKS
from sphaerica.derivations.notation.errors import Unreadable
from sphaerica.derivations.notation.layout import labels
from sphaerica.derivations.notation.tokens import tokenize
from sphaerica.derivations.topics import all_topics
from sphaerica.workbench._errata import errata_among
from sphaerica.workbench._examples import examples_in
from sphaerica.workbench._handbook.addresses import Addresses, Chapter

WORKSHEETS = [pytest.param(path, id=name) for name, path in books.worksheets().items()]


@cache
def entries_of(path):
    return books.entries([path])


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
    """The line and the formula of each entry that the book gives as a formula."""
    pattern = r"^@line (\d+).*\n(?:@(?!worded).*\n)*\$\$(.+)\$\$$"
    text = path.read_text(encoding="utf-8")
    found = [(int(line), formula) for line, formula in re.findall(pattern, text, re.MULTILINE)]
    assert len(found) == len(re.findall("^@line ", text, re.MULTILINE)) - text.count("\n@worded\n")
    return found


def omitted(path):
    marks = re.findall("^@omit (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
    return [line for mark in marks for span in omitted_lines(mark) for line in span]


def sheets_of(book):
    return [path for path in books.worksheets().values() if path.parent.name == book]


def is_numbered(display):
    if r"\hline" in display:  # a step of a computation, which the worked examples hold
        return False
    try:
        return bool({*labels(display, tokenize(display))} - {"n"})  # (n) marks a negative number
    except Unreadable:
        return bool(re.search(r"^\(\d+|\(\d+\)$", display))


@pytest.mark.parametrize("path", WORKSHEETS)
def test_every_entry_earns_its_status(path):
    entries = entries_of(path)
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


def test_the_published_counts_are_those_that_are_computed(root):
    """They are in the README, and those of the worked examples are in the page of measurements."""
    readme, measurements = (
        " ".join((root / name).read_text(encoding="utf-8").split())
        for name in ("README.md", "docs/measurements.md")
    )
    entries = [entry for path in books.worksheets().values() for entry in entries_of(path) if entry.line]
    counted = Counter((entry.book, entry.status, entry.as_printed) for entry in entries)
    columns = [
        ("proved", [True]),
        ("proved", [False]),
        *((status, [True, False]) for status in books.STATUSES[1:]),
    ]
    rows = [
        " | ".join(f"{sum(counted[book, status, x] for x in printed):,}" for status, printed in columns)
        for book in BOOKS
    ]
    examples = workbench.worked_examples()
    errata = errata_among(entries, examples)
    causes = Counter(erratum.cause for erratum in errata if erratum.independent)
    verdicts = Counter(figure.verdict for example in examples for figure in example.figures)
    of_the_books = [
        *(f"| {row} |" for row in rows),
        f"{len(entries):,} formulas",
        f"{errata.independent:,} independent errors",
        f"{causes['derivation']} errors of derivation, {causes['glyph'] + causes['copying']} slips of "
        f"copying and {causes['number']} wrong numbers",
        f"{len(errata) - errata.independent} more that are carried",
        f"{len(errata):,} errata in all",
    ]
    of_the_examples = [
        f"{verdicts.total():,} printed figures of {len(examples)} examples",
        f"| agree to one unit of their last digit | {verdicts['agrees']:,} |",
        f"| agree only within a wider tolerance | {verdicts['agrees roughly']:,} |",
        f"| wrong, as independent errors | {verdicts['corrected']} |",
        f"| wrong, and carried from another | {verdicts['corrected, carried']} |",
        f"{sum(bool(x.readings) for x in entries):,} entries have a reading, and in "
        f"{sum(bool(x.changes) for x in entries)} of them it changes the content",
    ]
    assert [x for x in of_the_books if x not in readme] + [
        x for x in of_the_examples if x not in measurements
    ] == []


@pytest.mark.parametrize("book", BOOKS)
def test_a_third_of_the_proved_entries_follow_from_earlier_lines(book):
    proved = [x for path in sheets_of(book) for x in entries_of(path) if x.line and x.status == "proved"]
    assert 3 * sum(bool(entry.follows_from) for entry in proved) >= len(proved)
    assert all(line <= entry.line for entry in proved for line in entry.follows_from)


def test_every_citation_leads_to_its_equation():
    chapters = [
        Chapter(path, [entry for entry in entries_of(path) if entry.line], examples_in([path]))
        for path in books.worksheets().values()
    ]
    addresses = Addresses(chapters, [], [])
    at = {f"{x.file}#{a}": entry for x in chapters for entry, a in zip(x.entries, x.anchors, strict=True)}
    cites = {cite for topic in all_topics() for x in (*topic.results, *topic.kernels) for cite in x.cites}
    assert [str(cite) for cite in cites if not addresses.of_citation(cite)] == []
    labelled = {cite: at[addresses.of_citation(cite)] for cite in cites if cite.label and not cite.line}
    assert [str(cite) for cite, entry in labelled.items() if cite.label != entry.label] == []


def test_the_lines_with_a_correction_are_found():
    assert ("krylov-1936", 10766) in books.corrected_lines()
    assert ("krylov-1936", 10770) not in books.corrected_lines()

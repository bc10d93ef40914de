"""The chapters of the books, their errata, and the reports on a user's own worksheets."""

import re
from collections import Counter
from collections.abc import Sequence

from ...derivations.books import Entry
from ...derivations.checking.report import Report
from ...derivations.checking.worksheet import CAUSES
from ...derivations.language.citations import BOOKS
from .._errata import errata_among
from .addresses import Chapter
from .content import author, status
from .site import Site


class Consequences:
    """Which entries rest on which: by the links that are proved, and by the errata that are carried."""

    def __init__(self, entries: Sequence[Entry]) -> None:
        self._next: dict[tuple[str, int | None], set[int]] = {}
        for entry in entries:
            carried_from = re.findall(r"\b[Ll]ine (\d+)", entry.note) if entry.cause == "carried" else []
            for line in (*entry.follows_from, *map(int, carried_from[:1])):
                self._next.setdefault((entry.book, line), set()).add(entry.line or 0)

    def direct(self, entry: Entry) -> list[int]:
        return sorted(self._next.get((entry.book, entry.line), ()))

    def all(self, entry: Entry) -> list[int]:
        found = self.direct(entry)
        for line in found:
            found += self._next.get((entry.book, line), set()) - {*found, entry.line or 0}
        return sorted(found)


def add_books(site: Site, chapters: Sequence[Chapter]) -> None:
    consequences = Consequences([entry for chapter in chapters for entry in chapter.entries])
    for chapter in chapters:
        _add_chapter(site, chapter, consequences)
    if chapters:
        _add_errata(site, chapters, consequences)


def _add_chapter(site: Site, chapter: Chapter, consequences: Consequences) -> None:
    title, by = chapter.title, author(chapter.book)
    counts = ", ".join(f"{n} {name}" for name, n in Counter(map(status, chapter.entries)).most_common())
    site.page(chapter.file, "chapter", title, chapter=chapter, counts=counts, consequences=consequences)
    site.list_page(BOOKS[chapter.book], chapter.file, title, counts)
    for number, example in enumerate(chapter.examples, 1):
        site.index(f"{chapter.file}#example-{number}", "example", example.title, f"{by} {example.section}")
    for entry, anchor in zip(chapter.entries, chapter.anchors, strict=True):
        place = f"({entry.label})" if entry.label else f"line {entry.line}"
        site.index(
            f"{chapter.file}#{anchor}",
            "equation",
            f"{by} {entry.section} {place}",
            f"line {entry.line}, {status(entry)}" if entry.label else status(entry),
            "gauss" * entry.section.startswith("§"),
        )


def _add_errata(site: Site, chapters: Sequence[Chapter], consequences: Consequences) -> None:
    """The list is that of `sphaerica errata`, so that every page gives the same count."""
    listed = errata_among(
        [entry for chapter in chapters for entry in chapter.entries],
        [example for chapter in chapters for example in chapter.examples],
    )
    of_formula = {(x.book, x.line, x.as_transcribed): x for x in listed if not x.quantity}
    of_number = {(x.book, x.line, x.quantity, x.as_transcribed): x for x in listed}
    groups = []
    for chapter in chapters:
        formulas = [
            (erratum, entry, anchor)
            for entry, anchor in zip(chapter.entries, chapter.anchors, strict=True)
            if entry.status == "corrected"
            and (erratum := of_formula[entry.book, entry.line or 0, entry.as_transcribed])
        ]
        numbers = [
            (
                number,
                example,
                [
                    (x, of_number[key])
                    for x in example.figures
                    if x.status == "corrected"
                    and (key := (example.book, x.line, x.quantity, x.printed)) in of_number
                ],
            )
            for number, example in enumerate(chapter.examples, 1)
        ]
        groups.append((chapter, formulas, [found for found in numbers if found[2]]))
    summary = (
        f"{len(listed):,} errata, of which {sum(x.independent for x in listed):,} are independent errors"
    )
    site.page(
        "errata.html",
        "errata",
        "Errata",
        groups=groups,
        summary=summary,
        by_book=Counter(x.book for x in listed),
        by_cause=Counter(x.cause for x in listed),
        causes=CAUSES,
        consequences=consequences,
    )
    site.static("errata.js")
    site.list_page("Start here", "errata.html", "Errata", summary)
    for book in dict.fromkeys(x.book for x in listed):
        site.index(
            f"errata.html?book={book}", "page", f"Errata of {author(book)}", BOOKS[book], "error mistake"
        )


def add_report(site: Site, number: int, name: str, report: Report) -> None:
    file = f"worksheet-{number}.html"
    site.page(file, "report", name, report=report)
    counts = Counter(result.verdict for result in report)
    site.list_page("Worksheets", file, name, ", ".join(f"{n} {verdict}" for verdict, n in counts.items()))

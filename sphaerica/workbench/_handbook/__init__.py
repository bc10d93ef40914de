"""The handbook: a static site from the same theorems, kernels, worksheets and manual as the code."""

from os import PathLike
from pathlib import Path

from ...codegen import output
from ...derivations import books, check_file
from ...derivations.language.citations import BOOKS
from ...derivations.topics import all_topics, topic, topic_names
from .._chapters import worksheets_named
from .._examples import examples_in
from .._progress import Progress, stage
from .addresses import Addresses, Chapter
from .book_pages import add_books, add_report
from .calculator_pages import add_calculators
from .manual_pages import add_manual
from .public_names import public_modules, public_names
from .reference_pages import add_reference
from .site import Site
from .topic_pages import add_topics

_PARTS = ("manual", "reference", "calculators")


def write_handbook(out: str | PathLike[str], *names: str, progress: Progress | None = None) -> list[str]:
    """Write the handbook, a site that works offline, into the folder `out`. Its first page is index.html.

    `names` are topics, books, chapters, "manual", "reference", "calculators", or the paths of worksheets of
    your own. The default is all of ours, which proves everything and takes minutes the first time.
    `progress` is called with the name of a stage, the tasks done and the tasks in all.

    Returns the names of the files, relative to `out`. Raises ValueError for a name that is none of these, and
    GenerationError rather than overwrite a file that Sphaerica did not write.
    """
    ours = [*topic_names(), *BOOKS, *_PARTS]
    wanted = list(dict.fromkeys(names or ours))
    files = [name for name in wanted if name not in ours and not worksheets_named(name)]
    if missing := [name for name in files if not Path(name).exists()]:
        raise ValueError(f"there is no file, topic or book {missing[0]!r}; ours are {', '.join(ours)}")
    reports = [(Path(name).name, check_file(name)) for name in files]
    chapters = _chapters(list(dict.fromkeys(x for name in wanted for x in worksheets_named(name))), progress)
    topics = [topic(name) for name in wanted if name in topic_names()]
    public = public_names(all_topics()) if "reference" in wanted else []
    menu = [*(part for part in _PARTS if part in wanted), *["errata"] * bool(chapters)]

    site = Site(Addresses(chapters, topics, public), {part.capitalize(): f"{part}.html" for part in menu})
    for number, (name, report) in enumerate(reports, 1):
        add_report(site, number, name, report)
    if "manual" in wanted:
        add_manual(site)
    if public:
        add_reference(site, public_modules(all_topics()), public)
    if "calculators" in wanted:
        add_calculators(site)
    add_books(site, chapters)
    add_topics(site, topics, progress)
    written = site.files()
    output.write(written, Path(out))
    return sorted(written)


def _chapters(paths: list[Path], progress: Progress | None) -> list[Chapter]:
    entries = [entry for entry in books.entries(paths, stage(progress, "books")) if entry.line]
    return [
        Chapter(
            path,
            [x for x in entries if x.worksheet.startswith(f"{path.parent.name}/{path.name}:")],
            examples_in([path]),
        )
        for path in paths
    ]

"""Gathering the pages of the handbook."""

import json
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import jinja2

from ...codegen.manifest import recall_standings
from ...codegen.names import Scope
from ...codegen.routines import modules_of, routine_of
from ...codegen.targets import js, numpy
from ...codegen.templating import MARK
from ...derivations.books import Entry
from ...derivations.checking.report import Report
from ...derivations.checking.worksheet import CAUSES
from ...derivations.language.citations import BOOKS
from ...derivations.language.kernel import Kernel
from ...derivations.topics import Topic
from .._examples import WorkedExample
from .._worked.figures import Figure
from . import content, diagrams
from .mathml import typeset

_FOLDER = Path(__file__).parent


class Handbook:
    """Gathers pages. Every value goes through Jinja2's escaping, so that a worksheet's text stays text."""

    def __init__(self) -> None:
        self._jinja = jinja2.Environment(
            loader=jinja2.FileSystemLoader(_FOLDER),
            undefined=jinja2.StrictUndefined,
            autoescape=True,
            trim_blocks=True,
            lstrip_blocks=True,
            keep_trailing_newline=True,
        )
        self._jinja.globals |= {"mark": MARK, "content": content, "typeset": typeset, "books": BOOKS}
        self._files: dict[str, str] = {}
        self._contents: dict[str, list[tuple[str, str, str]]] = {}
        self._index: list[tuple[str, str, str]] = []
        self._errata: list[tuple[str, Entry]] = []
        self._wrong_numbers: list[tuple[str, WorkedExample, Figure]] = []
        self._chapters: dict[tuple[str, int | None], str] = {}

    def _page(self, file: str, template: str, title: str, **values: Any) -> None:
        self._files[file] = self._jinja.get_template(f"{template}.html.jinja").render(values, title=title)

    def _list(self, part: str, file: str, title: str, summary: str) -> None:
        self._contents.setdefault(part, []).append((file, title, summary))
        self._index.append((file, title, summary))

    def add_chapter(self, path: Path, entries: Sequence[Entry], examples: Sequence[WorkedExample]) -> None:
        text = path.read_text(encoding="utf-8")
        file, title = f"{path.parent.name}-{path.stem}.html", text.partition("\n")[0].lstrip("# ")
        shown = [entry for entry in entries if entry.line]
        counts = ", ".join(
            f"{count} {status}" for status, count in Counter(x.status for x in shown).most_common()
        )
        self._page(
            file,
            "chapter",
            title,
            entries=shown,
            examples=examples,
            counts=counts,
            book=path.parent.name,
            source=text,
        )
        self._list(BOOKS[path.parent.name], file, title, counts)
        self._errata += [(file, entry) for entry in shown if entry.status == "corrected"]
        self._wrong_numbers += [
            (file, example, x) for example in examples for x in example.figures if x.status == "corrected"
        ]
        self._index += [
            (f"{file}#example-{k}", example.title, f"{example.book} {example.section}, worked example")
            for k, example in enumerate(examples, 1)
        ]
        self._chapters |= {(entry.book, entry.line): file for entry in shown}
        self._index += [
            (f"{file}#line-{x.line}", f"{x.book} {x.section} ({x.label})", f"line {x.line}, {x.status}")
            for x in shown
            if x.label
        ]

    def add_topic(self, topic: Topic, accuracy: Mapping[str, str]) -> None:
        recall_standings(topic.kernels)
        """Add the chapters first, so that citations can lead to them."""
        file, ties = f"{topic.name}.html", {kernel.tie for kernel in topic.kernels}
        routines = {kernel: routine_of(kernel, Scope()) for kernel in topic.kernels}
        self._page(
            file,
            "topic",
            topic.name.replace("_", " ").capitalize(),
            topic=topic,
            accuracy=accuracy,
            chapters=self._chapters,
            diagram=diagrams.BY_TOPIC.get(topic.name, str)(),
            settings=list(dict.fromkeys(theorem.setting for theorem in topic.theorems)),
            theorems=[theorem for theorem in topic.theorems if theorem not in ties],
            kernels=[(kernel, routine, numpy.source(routine)) for kernel, routine in routines.items()],
        )
        self._list(
            "Topics", file, topic.name.replace("_", " ").capitalize(), topic.summary.partition("\n")[0]
        )
        named: list[Any] = [*topic.kernels, *(theorem for theorem in topic.theorems if theorem not in ties)]
        self._index += [
            (f"{file}#{x.name}", x.name.replace("_", " "), x.summary.partition("\n")[0]) for x in named
        ]

    def add_report(self, name: str, report: Report) -> None:
        file = f"worksheet-{len(self._contents.get('Worksheets', ())) + 1}.html"
        self._page(file, "report", name, report=report)
        self._list(
            "Worksheets",
            file,
            name,
            ", ".join(f"{n} {verdict}" for verdict, n in Counter(x.verdict for x in report).items()),
        )

    def add_calculators(self, kernels: Sequence[Kernel], eclipses: Any) -> None:
        """A browser loads no ES module from a file, so the same functions go into a plain script."""
        words = set(re.findall(r"\w+", (_FOLDER / "calculators.js").read_text(encoding="utf-8")))
        used = Topic("kernels", "", (), tuple(kernel for kernel in kernels if kernel.name in words))
        (module,) = js.files(modules_of([used])).values()
        self._files["kernels.js"] = re.sub("^export ", "", module, flags=re.MULTILINE)
        self._files["eclipse-elements.js"] = f"/* {MARK} */\nconst ECLIPSES = {json.dumps(eclipses)};\n"
        self._page("calculators.html", "calculators", "Calculators")
        self._list(
            "Tools",
            "calculators.html",
            "Calculators",
            "A triangle, coordinates, Kepler's equation, and the next solar eclipse at a site",
        )

    def files(self) -> dict[str, str]:
        if self._chapters:
            self._page(
                "errata.html",
                "errata",
                "Errata",
                errata=self._errata,
                numbers=self._wrong_numbers,
                causes=CAUSES,
            )
            self._list(
                "Tools",
                "errata.html",
                "Errata",
                f"{len(self._errata)} formulas and {len(self._wrong_numbers)} numbers that are wrong",
            )
        first = {
            part: self._contents[part] for part in ("Worksheets", "Tools", "Topics") if part in self._contents
        }
        self._page("index.html", "index", "The Sphaerica handbook", contents=first | self._contents)
        self._files["search-index.js"] = f"/* {MARK} */\nconst INDEX = {json.dumps(self._index)};\n"
        for name in ("handbook.css", "search.js", "calculators.js"):
            self._files[name] = f"/* {MARK} */\n" + (_FOLDER / name).read_text(encoding="utf-8")
        return self._files

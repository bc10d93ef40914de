"""The files of the site, its table of contents and its search index."""

import json
from pathlib import Path
from typing import Any

import jinja2

from ...codegen.templating import MARK
from ...derivations.language.citations import BOOKS
from . import content
from .addresses import Addresses
from .mathml import typeset

STATIC = Path(__file__).parent / "static"
_FIRST_PARTS = ("Worksheets", "Start here", "Topics")


class Site:
    """Gathers pages. Every value goes through Jinja2's escaping, so that a worksheet's text stays text."""

    def __init__(self, addresses: Addresses, menu: dict[str, str]) -> None:
        self.addresses = addresses
        self._jinja = jinja2.Environment(
            loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
            undefined=jinja2.StrictUndefined,
            autoescape=True,
            trim_blocks=True,
            lstrip_blocks=True,
            keep_trailing_newline=True,
        )
        shared = {"mark": MARK, "content": content, "typeset": typeset, "books": BOOKS}
        self._jinja.globals |= shared | {"addresses": addresses, "menu": menu}
        self._files: dict[str, str] = {}
        self._contents: dict[str, list[tuple[str, str, str]]] = {}
        self._index: list[tuple[str, str, str, str, str]] = []

    def page(self, file: str, template: str, title: str, **values: Any) -> None:
        root = "../" * file.count("/")
        self._files[file] = self._jinja.get_template(f"{template}.html.jinja").render(
            values, title=title, root=root, file=file
        )

    def script(self, file: str, text: str) -> None:
        self._files[file] = f"/* {MARK} */\n{text}"

    def static(self, *files: str) -> None:
        for file in files:
            self.script(file, (STATIC / file).read_text(encoding="utf-8"))

    def list_page(self, part: str, file: str, title: str, summary: str) -> None:
        """On the first page, under a heading."""
        self._contents.setdefault(part, []).append((file, title, summary))
        self.index(file, "page", title, summary, part if part in BOOKS.values() else "")

    def index(self, address: str, kind: str, title: str, summary: str, more: str = "") -> None:
        """For the search. The words of `more` are searched, and not shown."""
        self._index.append(
            (address, kind, title, summary.replace("`", ""), " ".join(dict.fromkeys(more.split())))
        )

    def files(self) -> dict[str, str]:
        first = {part: self._contents[part] for part in _FIRST_PARTS if part in self._contents}
        self.page("index.html", "index", "The Sphaerica handbook", contents=first | self._contents)
        self.script("search-index.js", f"const INDEX = {json.dumps(self._index)};\n")
        self.static("handbook.css", "search.js")
        return self._files

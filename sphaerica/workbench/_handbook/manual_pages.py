"""The manual's Markdown pages, as pages of the site."""

import base64
import re
from importlib import metadata
from pathlib import Path, PurePosixPath

from markdown_it import MarkdownIt
from markdown_it.token import Token
from markupsafe import Markup

from .content import first_sentence
from .site import Site

_PACKAGE = Path(__file__).resolve().parents[2]
# A wheel carries the manual within the package, and a checkout has it alongside.
_DOCS = _PACKAGE / "_manual" if (_PACKAGE / "_manual").is_dir() else _PACKAGE.parent / "docs"
_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")


def add_manual(site: Site) -> None:
    readme = _DOCS.parent / "README.md"
    front = (
        readme.read_text(encoding="utf-8")
        if readme.exists()
        else metadata.metadata("sphaerica")["Description"]
    )
    _add_page(site, "manual.html", front)
    site.list_page(
        "Start here",
        "manual.html",
        "Manual",
        "How to install and use Sphaerica, with tutorials and a glossary",
    )
    for path in sorted(_DOCS.glob("*.md")):
        _add_page(site, f"manual/{path.stem}.html", path.read_text(encoding="utf-8"))


def _add_page(site: Site, file: str, text: str) -> None:
    tokens = _MARKDOWN.parse(text)
    title, tokens = _words(tokens[1]), tokens[3:]
    sections: list[tuple[str, str, list[str]]] = [(file, title, [])]
    for token, following in zip(tokens, [*tokens[1:], tokens[0]], strict=True):
        if token.type == "heading_open":
            anchor = re.sub(r"[^\w -]", "", following.content.lower()).replace(" ", "-")
            token.attrSet("id", anchor)
            sections.append((f"{file}#{anchor}", f"{title}: {_words(following)}", []))
        elif token.type == "inline":
            sections[-1][2].append(_words(token))
            _relink(token, "../" * file.count("/"))
    body = _MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {})
    body = body.replace("<table>", '<div class="wide"><table class="prose">').replace(
        "</table>", "</table></div>"
    )
    site.page(file, "manual", title, body=Markup(body))
    for address, heading, paragraphs in sections:
        opening = next(iter(paragraphs["#" in address :]), "")
        site.index(address, "manual", heading, first_sentence(opening), " ".join(paragraphs))


def _words(inline: Token) -> str:
    return "".join(child.content or " " * (child.type == "softbreak") for child in inline.children or ())


def _relink(inline: Token, root: str) -> None:
    """A link to a file that is no page of the manual, such as the licence, stays as its words."""
    dropped = False
    for child in inline.children or ():
        if child.type == "image":
            picture = _DOCS / PurePosixPath(str(child.attrs["src"])).name
            kind = {".svg": "svg+xml"}.get(picture.suffix, picture.suffix[1:])
            child.attrSet(
                "src", f"data:image/{kind};base64,{base64.b64encode(picture.read_bytes()).decode()}"
            )
        elif child.type == "link_open":
            address = _address(str(child.attrs["href"]), root)
            child.attrSet("href", address or "")
            child.hidden = dropped = address is None
        elif child.type == "link_close":
            child.hidden = dropped


def _address(link: str, root: str) -> str | None:
    if re.match("https?:|#", link):
        return link
    path, mark, anchor = link.partition("#")
    name = PurePosixPath(path).name
    if name == "README.md":
        return f"{root}manual.html{mark}{anchor}"
    is_page = name.endswith(".md") and (_DOCS / name).exists()
    return f"{root}manual/{name.removesuffix('.md')}.html{mark}{anchor}" if is_page else None

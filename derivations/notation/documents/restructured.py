"""reStructuredText, as docutils and Sphinx read it."""

import re
from collections.abc import Iterator

from . import markdown, typed
from .found import Found, Scanned, blanked, group
from .traced import Traced

_BLOCK = re.compile(
    r"(?m)^(?P<indent>[ \t]*(?:[-*+] +|[0-9#]+\. +)?)"
    r"(?:\.\.(?: +(?:\|[^|\n]+\| +)?(?P<name>[\w:-]+) ?::(?!\S)"
    r"|(?P<comment>(?= |$)))(?P<argument>.*)|\S.*::[ \t]*|::[ \t]*)$"
)
_OPTIONS = re.compile(r"(?:\n[ \t]+:[\w-]+:(?!`)[^\n]*)*")
_PROGRAM = re.compile(
    r"code.*|sourcecode|literalinclude|raw|doctest|test.*|ipython.*|jupyter-.*|plot|graphviz|digraph|tikz|toctree"
    r"|highlight|parsed-literal|auto.*|image|index|meta|nb(?:in|out)put|bibliography|todo"
)
_INLINE = re.compile(
    r":math:`(?P<before>[^`]+)`|`(?P<after>[^`]+)`:math:|``.+?``|:[\w:-]+:`[^`]+`|`[^`]+`_+"
    r"|^[ \t]*>>>[^\n]*(?:\n[ \t]*\S[^\n]*)*|`(?P<default>[^`]+)`",
    re.MULTILINE,
)
_TITLE = re.compile(r"(?m)^(?=(\S[^\n]*)\n([=\-~^\"'`#*+])\2{2,}[ \t]*$)")


def scan(text: Traced) -> Scanned:
    found = list(_blocks(text))
    default_is_math = re.search(r"default-role:: +math", text.text)
    rest = blanked(text.text, found)
    ornaments: list[str] = []
    for title in _TITLE.finditer(rest):
        ornaments += [] if title[2] in ornaments else [title[2]]
        found.append(
            Found("heading", *title.span(), group(text, title, 1), level=ornaments.index(title[2]) + 1)
        )
    for match in _INLINE.finditer(rest):
        if match.lastgroup and (match.lastgroup != "default" or default_is_math or "\\" in match[0]):
            found.append(Found("math", *match.span(), group(text, match, match.lastgroup), "inline"))
        elif not match[0].startswith(":eq:"):
            found.append(Found("code", *match.span()))
    rest = blanked(text.text, found).replace("`", " ")
    found += markdown.delimited(text, rest)
    found += typed.bare_lines(text, blanked(text.text, found), bullets=True)
    return Scanned(text, found)


def _blocks(text: Traced) -> Iterator[Found]:
    reached = 0
    while block := _BLOCK.search(text.text, reached):
        name, depth = block["name"], len(block["indent"])
        options = _OPTIONS.match(text.text, block.end())
        indented = re.compile(rf"(?:\n(?:[ \t]*\n)*(?: {{{depth + 1},}}|\t)[^\n]*)*").match(
            text.text, block.end()
        )
        assert options and indented  # each matches the empty text
        start, reached = block.end("indent"), indented.end()
        if name == "math":
            labels = tuple(re.findall(r":(?:label|name):\s*(\S+)", options[0]))
            bare = (
                text.masked(text.text[: options.start()] + " " * len(options[0]) + text.text[options.end() :])
                if options[0]
                else text
            )
            yield from markdown.paragraphs(bare, block.start("argument"), reached, start, reached, labels)
        elif name == "include" and not re.search(":(?:literal|code):", options[0]):
            if not block["argument"].strip().startswith("<"):  # one of docutils' own
                yield Found("include", start, reached, group(text, block, "argument").stripped())
        elif name and not _PROGRAM.fullmatch(name):
            yield from (Found("code", start, block.start("argument")), Found("code", *options.span()))
            reached = options.end()
        elif block["comment"] is not None:
            content = text[block.start("argument") : reached].stripped()
            is_directive = re.match("@[A-Za-z]", content.text)
            yield Found(
                "directive" if is_directive else "comment", start, reached, content[bool(is_directive) :]
            )
        else:
            yield Found("code", start if name else block.end(), reached)

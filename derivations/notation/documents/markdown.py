"""Markdown, with the additions of GitHub, Jupyter, MyST and Quarto; and plain text."""

import re
from collections.abc import Iterator

from . import typed
from .found import ENVIRONMENT, UNCLOSED_ENVIRONMENT, Found, Scanned, blanked, environment, group, unclosed
from .sources import MARK
from .traced import Traced

_INSIDE = rf"(?:(?!\n[ \t]*\n|\n@)[^{MARK}])"  # a display ends before a blank line, closed or not
_AIRY = rf"(?:(?!\n[@\#]|[a-z]{{3}}[ ][a-z]{{2,}}[ ][a-z]{{2}})[^${MARK}])"  # unless it plainly goes on
_PARTS = re.compile(
    rf"""
    ^[ \t]*(?:%+[ \t]*|<!--[ \t]*)?@(?P<directive>[A-Za-z]+(?:[ \t:][^\n]*?)?)(?:[ \t]*-->)?[ \t]*$
    | <!--(?P<comment>(?:(?!<!--).|(?=<!--(?:(?!<!--).)*?-->).)*?)--> | ^[ \t]*%+(?P<remark>[^\n]*) | \\[$%]
    | <script[ ]type=.math/tex[^<>]*>(?P<scripted>(?:(?!<script).)*?)</script>
    | (?P<mathml><math\b)(?:(?!<math\b).)*?</math>
    | (?P<program><(?P<tag>script|style|pre|code)\b(?:(?!<(?P=tag)\b).)*?</(?P=tag)>)
    | \$\$(?:(?P<dollars>{_INSIDE}+?)|[ \t]*\n(?P<airy>{_AIRY}+)(?<=\n)[ \t]*)\$\$
        (?:[ \t]*(?:\((?P<label>[A-Za-z][\w:.-]+)\)(?=[ \t]*$)|\{{\#(?P<anchor>[\w:.-]+)\}}))?
    | (?<!\\)\\\[(?P<brackets>{_INSIDE}+?)(?<!\\)\\\]
    | \\\\\[(?![0-9.]+[a-z]{{2}}\])(?P<escaped>{_INSIDE}+?)\\\\\]
    | {ENVIRONMENT}
    | (?P<unclosed>\$\$|(?<!\\)\\\[|{UNCLOSED_ENVIRONMENT})[^\n]*
    | \$`(?P<quoted>[^`]+)`\$ | (?:\{{math\}}|:math:)`(?P<role>[^`]+)` | \{{[\w:-]+\}}`[^`\n]+`
    | \$(?![0-9][^$]*\s\$[0-9])(?P<inline>[^$\n]+(?:\n[^$\n]+){{0,3}})\$
    | \\?\\\((?P<parentheses>(?:(?!\\\(){_INSIDE})+?)\\?\\\)
    | (?<!`)(?P<ticks>``?)(?P<code>[^`\n]+)(?P=ticks)
    | (?P<definitions>^[ \t]*\\(?:(?:re)?newcommand|def|DeclareMathOperator)(?![A-Za-z])[^\n]*)
    """,
    re.DOTALL | re.MULTILINE | re.VERBOSE,
)
_STYLES = dict.fromkeys(("dollars", "airy", "brackets", "escaped", "scripted"), "display") | dict.fromkeys(
    ("quoted", "role", "inline", "parentheses"), "inline"
)
_FENCE = re.compile(r"(?m)^[ \t]*(?:[-*+][ \t]+|[0-9]+\.[ \t]+)?(`{3,}|~{3,}|:{3,})[ \t]*([^`\n]*)$")
_OPTIONS = re.compile(r"(?:[ \t]*:[\w-]+:[^\n]*\n)+|[ \t]*---\n(?:[^\n]*\n)*?[ \t]*---\n|")
_PROGRAM = re.compile(
    r"\{(?:code.*|.*-cell|literalinclude|raw|mermaid|graphviz|tikz|bibliography|toctree|doctest|test.*|ipython.*"
    r"|jupyter-execute|plot|python|r|julia|bash|ojs|dot)(?:[ ,].*)?\}.*"
)
_HEADING = re.compile(r"(?m)^ {0,3}(#{1,6})[ \t]+(?=(.*))|^(?=([^\W\d_][^\n=]*)\n(===+|---+)[ \t]*$)")
FRONT_MATTER = re.compile(r"(?s)\A---[ \t]*\n((?:#[^\n]*\n)*[\w-]+:.*?\n)(?:---|\.\.\.)[ \t]*(?=\n|\Z)")


def scan(text: Traced, *, is_markdown: bool = True) -> Scanned:
    if is_markdown:
        unquoted = re.sub(r"(?m)^(?: {0,3}>(?=[ >$]|$))+", lambda marks: " " * len(marks[0]), text.text)
        text = text.masked(unquoted)
    front = FRONT_MATTER.match(text.text)
    found = [Found("code", *front.span())] if front else []
    found += _fences(text, front.end() if front else 0)
    found += delimited(text, blanked(text.text, found))
    rest = blanked(text.text, found)
    found += typed.bare_lines(text, rest, bullets=is_markdown)
    for heading in _HEADING.finditer(rest):
        level = len(heading[1]) if heading[1] else 1 + (heading[4][0] == "-")
        found.append(
            Found("heading", *heading.span(), group(text, heading, 2 if heading[1] else 3), level=level)
        )
    return Scanned(text, found)


def delimited(text: Traced, rest: str) -> Iterator[Found]:
    for match in _PARTS.finditer(rest):
        style = next((name for name in _STYLES if match[name]), None)
        if style:
            labels = tuple(filter(None, (match["label"], match["anchor"])))
            content = group(text, match, style)
            yield Found(
                "math", *match.span(), content, "display" if _STYLES[style] == "display" else "inline", labels
            )
        elif match["environment"]:
            yield environment(text, match)
        elif match["unclosed"]:
            yield unclosed(text, match)
        elif match["mathml"]:
            yield Found("refused", *match.span(), group(text, match, "mathml"), reason="MathML is not read")
        elif match["code"] and not (typed.looks_like_code(match["code"]) or typed.is_setting(match["code"])):
            yield Found("math", *match.span(), group(text, match, "code"), "code")
        elif match["code"] or match["program"]:
            yield Found("code", *match.span())
        elif kind := match.lastgroup:
            yield Found("comment" if kind == "remark" else kind, *match.span(), group(text, match, kind))


def _fences(text: Traced, reached: int) -> Iterator[Found]:
    """A fence holds code, or a formula, or more Markdown. One with no language may hold typed formulas."""
    while opening := _FENCE.search(text.text, reached):
        comment = text.text.rfind("<!--", reached, opening.start())
        quoted = text.text[comment - 1 : comment] == "`"
        if comment >= 0 and not quoted and (closed := text.text.find("-->", comment)) > opening.start():
            reached = closed
            continue
        fence, info = opening[1], opening[2].strip()
        start = min(opening.end() + 1, len(text))
        options = _OPTIONS.match(text.text, start) if info.startswith("{") else None
        inside = options.end() if options else start
        is_math = re.match(r"(?:math|katex|mathjax|asciimath|\{math\})(?:\s|$)", info)
        if not is_math and (fence[0] == ":" or info.startswith("{")) and not _PROGRAM.fullmatch(info):
            if info.startswith("{include}"):
                yield Found("include", opening.start(), inside, group(text, opening, 2)[9:].stripped())
            else:
                yield Found("code", opening.start(), inside)
            reached = inside
            if fence[0] != ":" and (end := _closing(text.text, fence, inside)):
                yield from _fences(text[: end.start()], inside)
                yield Found("code", *end.span())
                reached = end.end()
            continue
        end = _closing(text.text, fence, inside)
        stop, reached = end.span() if end else (len(text), len(text))
        if is_math:
            labels = re.findall(r"(?m)^\s*:?(?:label|name):\s*(\S+)", text.text[start:inside])
            first = opening.start(2) + is_math.end() if info[is_math.end() :].strip() else inside
            yield from paragraphs(text, first, stop, opening.start(), reached, tuple(labels))
        elif re.fullmatch("|text|latex|tex|txt|plain", info) and not typed.looks_like_code(
            text.text[start:stop]
        ):
            yield from (Found("code", *opening.span()), Found("code", stop, reached))
        else:
            if not end:
                reason = "this block of code is never closed, so nothing after it is read"
                yield Found(
                    "refused", opening.start(), opening.start(), group(text, opening, 1), reason=reason
                )
            yield Found("code", opening.start(), reached)


def _closing(text: str, fence: str, start: int) -> re.Match[str] | None:
    return re.compile(rf"(?m)^[ \t]*{fence}+[ \t]*$").search(text, start)


def paragraphs(
    text: Traced, first: int, last: int, start: int, end: int, labels: tuple[str, ...]
) -> Iterator[Found]:
    """In the math directive of Sphinx and MyST, a blank line parts two formulas, outside an environment."""
    spans: list[tuple[int, int]] = []
    for part in re.compile(r"\S[^\n]*(?:\n[ \t]*\S[^\n]*)*").finditer(text.text, first, last):
        earlier = text.text[slice(*spans[-1])] if spans else ""
        goes_on = earlier.count("\\begin") > earlier.count("\\end") or earlier.count("{") > earlier.count("}")
        spans.append((spans.pop()[0] if goes_on else part.start(), part.end()))
    yield Found("code", start, spans[0][0] if spans else end)
    for span in spans:
        yield Found(
            "math", span[0], end if span is spans[-1] else span[1], text[span[0] : span[1]], labels=labels
        )

"""A LaTeX file: its comments, its included files and its macros, and then its formulas."""

import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from ...._files.text import read_text
from . import typed
from .found import (
    ENVIRONMENT,
    RELATION,
    UNCLOSED_ENVIRONMENT,
    Found,
    Scanned,
    blanked,
    environment,
    group,
    marked,
    unclosed,
)
from .macros import Expander, Parts
from .sources import MARK, Refused, Sources
from .stream import Frame, Stream, closing
from .traced import Traced

_VERBATIM = (
    r"[Vv]erbatim\*?|lstlisting|minted|comment|alltt|filecontents\*?|(?:py|python|sage|lua)[a-z]*|Highlighting"
    r"|algorithmic|algorithm2e|tikzpicture|pspicture|picture|asy|tikzcd|circuitikz|thebibliography"
)
_NOT_TEXT = re.compile(
    rf"""
    ^[ \t]*(?:%+[ \t]*)?@(?P<directive>[A-Za-z]+(?:[ \t:][^\n]*?)?)[ \t]*$
    | %+(?P<comment>[^\n]*)
    | (?P<code>\\begin\{{(?P<name>{_VERBATIM})\}}.*?\\end\{{(?P=name)\}}
        | \\(?:url|href|path|lstinline|mintinline\{{\w+\}})\{{[^{{}}\n]*\}}
        | \\(?:verb\*?|lstinline(?:\[[^\]\n]*\])?)(?P<fence>[^A-Za-z\s])[^\n]*?(?P=fence))
    | \\[\\%]
    """,
    re.DOTALL | re.MULTILINE | re.VERBOSE,
)
_INSIDE = r"(?:\\.|(?!\n[ \t]*\n)[^\\])"
_IN_DOLLARS = rf"(?:\\(?:text|mbox|textrm)\{{[^{{}}$]*(?:\$[^{{}}$]*\$[^{{}}$]*)+\}}|(?!\$){_INSIDE})"
_LEVELS = ("part", "chapter", "section", "subsection", "subsubsection")
_PARTS = re.compile(
    rf"""
    \$\$(?P<dollars>{_INSIDE}+?)\$\$ | \\\[(?P<brackets>{_INSIDE}+?)\\\] | {ENVIRONMENT}
    | (?P<unclosed>\$\$|\\\[|{UNCLOSED_ENVIRONMENT})[^\n]*
    | \$(?P<inline>{_IN_DOLLARS}++)\$ | \\\((?P<parentheses>(?:(?!\\\(){_INSIDE})+?)\\\)
    | \\(?P<heading>{"|".join(_LEVELS)})\*?\s*(?:\[[^\]]*\]\s*)?(?=\{{) | (?P<ensured>\\ensuremath\s*)(?=\{{)
    | \\[\\$]
    """,
    re.DOTALL | re.VERBOSE,
)
_BOUNDARY = re.compile(r"\\(?:begin|end)\{[^{}]*\}(?:\[[^\]]*\])?(?:\{[^{}]*\})*|\\item\b|\\\\|\\hline")
_SETTINGS = re.compile(
    r"(?<=[A-Za-z}*])\[[^\[\]]*=[^\[\]]*\]|\\[A-Za-z]*(?:set(?:up)?|texttt|label|ref|cite[a-z]*|index)\s*"
    r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}|\\=|\\>|[<>]\{|\b[a-z]{3,}=\{"
    r"|https?://[^\s{}]*"
    r"|\\(?:[a-z]*(?:indent|skip|sep|width|height|size|penalty|badness|depth)|tolerance|if(?:num|dim))\b[^\n]*"
)
_CONDITIONAL = re.compile(r"\\(if(?!f\b|thenelse)[A-Za-z]*|else|fi)(?![A-Za-z])")


class Latex:
    def __init__(self, sources: Sources) -> None:
        self.packages: set[str] = set()
        self._sources = sources
        self._styles: set[Path] = set()
        self.expander = Expander(sources, scoped=True)
        self.expander.handlers = {
            **dict.fromkeys(("input", "include", "subfile"), partial(self._input, 1)),
            **dict.fromkeys(("import", "subimport", "inputfrom", "subinputfrom"), partial(self._input, 2)),
            **dict.fromkeys(("usepackage", "RequirePackage", "documentclass", "LoadClass"), self._package),
            "iffalse": _switched_off,
            "endinput": _end_of_input,
        }

    def scan(self, whole: Traced) -> Scanned:
        if "\\documentclass" not in whole.text or "{subfiles}" in whole.text:
            self._borrow_preamble(whole.text)
        path = self._sources.path
        text = self.expander.expand(self._without_comments(whole), path and path.resolve())
        opening, ending = text.text.find("\\begin{document}"), text.text.rfind("\\end{document}")
        start, end = opening + len("\\begin{document}") if opening >= 0 else 0, ending if ending > 0 else None
        found = []
        for item in marked(text, self._sources, 0, start):
            if item.kind == "directive":
                found.append(item._replace(start=0, end=0))
            elif item.kind == "refused":
                self._sources.notes.append(f"in the preamble, {item.reason}")
        body = text[start:end]
        found += self._formulas(body)
        has_formulas = any(item.kind == "math" and RELATION.search(item.content.text) for item in found)
        found += marked(body.masked(_less(body.text, found)), self._sources)
        rest = blanked(body.text, found)
        if has_formulas or opening >= 0:
            found += _outside_mathematics(body, rest)
        elif not self.packages:  # and else it is a preamble alone
            plain = _SETTINGS.sub(lambda part: re.sub(r"[^\n]", MARK, part[0]), rest)
            found += typed.bare_lines(body, plain, bullets=False)
        return Scanned(body, found)

    def _without_comments(self, text: Traced) -> Traced:
        def taken_out(found: re.Match[str]) -> Traced:
            whole = group(text, found, 0)
            kind = next((kind for kind in ("directive", "comment", "code") if found[kind] is not None), None)
            return self._sources.mark(whole, kind, group(text, found, kind)) if kind else whole

        return text.substituted(_NOT_TEXT, taken_out)

    def _input(self, count: int, stream: Stream) -> Parts:
        place = stream.reached - 1
        unbraced = stream.match(r"[^\s{}\\\0]+") if count == 1 else None
        names = [unbraced] if unbraced else [stream.argument() for _ in range(count)]
        name = str(Path(*(self._spelt_out(part.text).strip().strip('"') for part in names)))
        path = self._sources.find([f"{name}.tex", name], place, nearest_first=count == 2)
        if any(frame.file == path.resolve() for frame in stream.frames):
            raise Refused(f"{name} includes itself")
        text = self._without_comments(self._sources.read(path))
        if inner := re.search(r"(?s)\\documentclass.*?\\begin\{document\}(.*)\\end\{document\}", text.text):
            text = group(text, inner, 1)
        stream.frames.append(Frame(text, file=path.resolve()))
        return []

    def _spelt_out(self, name: str) -> str:
        """A file's name may hold macros for its folders."""

        def body(call: re.Match[str]) -> str:
            macro = self.expander.macros.get(call[1])
            return macro.body if macro and not macro.parameters else call[0]

        for _ in range(10):
            name = re.sub(r"\\([A-Za-z]+)\s*(?:\{\})?", body, name)[:1000]
        return name

    def _package(self, stream: Stream) -> Parts:
        """Of a style file that lies with the document, only the definitions count."""
        place = stream.reached - 1
        stream.bracketed("[")
        for name in re.findall(r"[^\s,\0]+", stream.argument().text):
            self.packages.add(name)
            try:
                path = self._sources.find([f"{name}.sty", f"{name}.cls"], place)
                if path.resolve() not in self._styles and name not in ("physics", "siunitx", "bm", "amsmath"):
                    self._styles.add(path.resolve())
                    self.define(self._sources.read(path), path)
            except Refused:
                continue  # one of TeX's own
        return []

    def define(self, text: Traced, path: Path | None = None) -> None:
        self.expander.expand(self._without_comments(text), path and path.resolve())

    def _borrow_preamble(self, text: str) -> None:
        """A chapter's macros are in the file that includes it."""
        path = self._sources.path
        if path is None:
            return
        named = re.search(r"(?i)%\s*!\s*TEX root\s*=\s*(\S+)|\\documentclass\[(\S+)\]\{subfiles\}", text)
        try:
            if named:
                name = named[1] or named[2]
                main = self._sources.find([f"{name}.tex", name], 0)
            else:
                main = self._main_file(path)
            whole = self._sources.read(main)
        except Refused:
            return
        self.define(whole[: max(0, whole.text.find("\\begin{document}"))], main)

    def _main_file(self, path: Path) -> Path:
        """The nearest file with a preamble that includes this one, perhaps through others."""
        folders = self._sources.folders
        others = (x for folder in folders for x in sorted(folder.glob("*.tex"))[:200])
        texts = {x: _uncommented(x) for x in others if self._sources.may_read(x)}
        reached = [path.resolve()]
        for part in reached:
            name = rf"\{{(?:[^{{}}]*/)?{re.escape(part.stem)}[.}}]"
            includes = re.compile(rf"\\(?:input|include|subfile|(?:sub)?import\{{[^{{}}]*\}})\s*{name}")
            for other in (x for x, text in texts.items() if x not in reached and includes.search(text)):
                if "\\begin{document}" in texts[other]:
                    return other
                reached.append(other)
        raise Refused("no file includes it")

    def _formulas(self, text: Traced) -> Iterator[Found]:
        reached = 0
        while match := _PARTS.search(text.text, reached):
            kind, reached = "environment" if match["environment"] else match.lastgroup, match.end()
            if kind == "environment":
                yield environment(text, match)
            elif kind == "unclosed":
                yield unclosed(text, match)
            elif kind in ("dollars", "brackets"):
                yield Found("math", *match.span(), group(text, match, kind))
            elif kind in ("inline", "parentheses"):
                yield Found("math", *match.span(), group(text, match, kind), "inline")
            elif kind == "heading" and (end := closing(text.text, reached)):
                level = _LEVELS.index(match["heading"])
                yield Found("heading", match.start(), reached, text[reached + 1 : end], level=level)
            elif kind == "ensured" and (end := closing(text.text, reached)):
                yield Found("math", match.start(), end + 1, text[reached + 1 : end], "inline")
                reached = end + 1


def _less(text: str, found: list[Found]) -> str:
    """The text with blanks for its formulas, whose marks are their own affair."""
    letters = list(text)
    for item in found:
        if item.kind == "math":
            letters[item.start : item.end] = " " * (item.end - item.start)
    return "".join(letters)


def _uncommented(path: Path) -> str:
    try:
        return re.sub(r"(?<!\\)%[^\n]*", "", read_text(path))
    except (OSError, ValueError):
        return ""


def _outside_mathematics(text: Traced, rest: str) -> Iterator[Found]:
    """An environment that we do not know may be a display, and an author may type a formula as text."""
    found: list[Found] = []
    opening = r"\\begin\{([A-Za-z]+\*?)\}(?:\[[^\]]*\])?(?:\{[^{}]*\}(?=[ \t]*\n))*"
    for match in re.finditer(rf"(?s)(?={opening}(.{{1,3000}}?)\\end\{{\1\}})", rest):
        rows = _SETTINGS.sub("", match[2])
        is_text = re.search(r"tab|figure|item|enum|list|center|frame", match[1]) or MARK * 2 in rows
        within = found and match.start() < found[-1].end
        if not (is_text or within) and RELATION.search(rows) and not typed.is_sentence(rows.strip()):
            found.append(Found("math", match.start(), match.end(2), group(text, match, 2)))
    yield from found
    rest = blanked(rest, found)
    for pattern in (_SETTINGS, _BOUNDARY):
        rest = pattern.sub(lambda part: re.sub(r"[^\n]", "\n", part[0]), rest)
    for line in re.finditer(r"[^\n&]+", rest):
        if RELATION.search(line[0]):
            yield from typed.in_sentence(text, line[0].replace("~", " "), line.start())


def _switched_off(stream: Stream) -> Parts:
    """\\iffalse … \\fi is how a long passage is commented out."""
    frame, depth = stream.frames[-1], 0
    for found in _CONDITIONAL.finditer(frame.traced.text, frame.at):
        if not depth and found[1] in ("else", "fi"):
            frame.at = found.end()
            break
        depth += found[1].startswith("if") - (found[1] == "fi")
    return []


def _end_of_input(stream: Stream) -> Parts:
    stream.frames[-1].at = len(stream.frames[-1].traced)
    return []

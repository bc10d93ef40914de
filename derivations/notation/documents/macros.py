"""Expanding the author's macros as TeX would, within a budget."""

import re
from collections.abc import Callable, Mapping
from pathlib import Path

from .definitions import DEFINERS, Macro, Macros
from .sources import Refused, Sources
from .stream import Frame, Stream
from .traced import Traced, joined

MOST_CALLS = 2000  # in the expansion of one call that the author wrote
LONGEST_EXPANSION = 200_000
MOST_CALLS_IN_ALL = 300_000

Parts = list[str | Traced]
Handler = Callable[[Stream], Parts | None]  # None leaves the command as it is, and must take no argument

_NEXT = re.compile(r"\\([A-Za-z]+|.)|[{}]", re.DOTALL)
_PARAMETER = re.compile(r"(?<!\\)(#[1-9#])")
_PROGRAM = re.compile(r"\\(?:[A-Za-z]*@|if(?!f\b)[A-Za-z]*|If[A-Z]|expandafter|csname|futurelet|catcode)")
# Redefining these changes how a page looks, and not what it says.
_STRUCTURE = re.compile(
    r"(?:sub)*(?:section|paragraph)|chapter|part|item|label|(?:eq|c|auto)?ref|begin|end|input|include|left"
    r"|right|[\[\]()\\,;! ]|(?:begin|end) (?:document|equation|eqnarray|align|gather|multline|displaymath)\*?"
)
_ARGUMENTS = dict.fromkeys(("frac", "dfrac", "tfrac", "cfrac", "binom", "dv", "pdv"), 2) | dict.fromkeys(
    re.findall(r"\w+", "sqrt dot ddot hat bar vec tilde overline mathbf boldsymbol bm mathrm vb vu"), 1
)


class Expander:
    """One table of macros, which lasts from one text to the next.

    With `scoped`, a macro that is redefined inside a group gets its old meaning back at the end of it.
    """

    def __init__(
        self, sources: Sources, handlers: Mapping[str, Handler] | None = None, *, scoped: bool = False
    ) -> None:
        self.macros: Macros = {}
        self.handlers = dict(handlers or {})
        self._sources, self._scoped = sources, scoped
        self._shadowed: list[Macros] = [{}]
        self._runaways: dict[str, str] = {}
        self._calls = self._characters = self._calls_in_all = 0

    def expand(self, traced: Traced, file: Path | None = None) -> Traced:
        """A call that is refused leaves a mark, with the reason."""
        if not any(
            name in self.macros or name in self.handlers or name in DEFINERS or name == "begin"
            for name in _NEXT.findall(traced.text)
        ):
            return traced
        stream = Stream(traced, file)
        done: list[Traced] = []
        outermost, kept = traced, 0
        while stream.frames:
            frame = stream.frames[-1]
            found = _NEXT.search(frame.traced.text, frame.at)
            while found and not self._acts(found):
                found = _NEXT.search(frame.traced.text, found.end())
            done.append(frame.traced[frame.at : found.start() if found else None])
            if not found:
                stream.frames.pop()
                continue
            command, frame.at = frame.traced[found.start() : found.end()], found.end()
            if not frame.is_expansion:
                outermost, kept, self._calls, self._characters = command, len(done), 0, 0
            stream.reached = command.ends[-1]
            try:
                done.append(self._call(command, stream))
            except Refused as error:
                while stream.frames[-1].is_expansion:
                    stream.frames.pop()
                if self._calls > MOST_CALLS or self._characters > LONGEST_EXPANSION:
                    self._runaways[outermost.text] = str(error)
                done[kept:] = [self._sources.mark(outermost, "refused", f"{outermost.text}: {error}")]
        return joined(done)

    def _acts(self, found: re.Match[str]) -> bool:
        name = found[1]
        if name is None:
            self._group(opens=found[0] == "{")
            return False
        return any(name in x for x in (self.macros, self.handlers, DEFINERS, _ARGUMENTS, ("begin", "end")))

    def _group(self, *, opens: bool) -> None:
        if opens and self._scoped:
            self._shadowed.append({})
        elif len(self._shadowed) > 1:
            self.macros |= self._shadowed.pop()

    def _call(self, command: Traced, stream: Stream) -> Traced:
        """What goes straight to the output. What has to be read again goes back on the stream."""
        name = command.text[1:]
        if command.text in self._runaways:
            raise Refused(self._runaways[command.text])
        if name in DEFINERS:
            self._define(name, stream)
            return Traced()
        if name in ("begin", "end"):
            self._group(opens=name == "begin")
            braced = stream.match(r"\{[^{}\\]*\}") or Traced()
            name = f"{name} {braced.text[1:-1]}"
            command = joined([command, braced])
        macro = self.macros.get(name)
        if macro and not macro.is_final:
            self._push(_applied(macro, stream), command, stream)
            return Traced()
        if macro:
            command, name = command.instead(macro.body), macro.body[1:]
        if name in self.handlers and (parts := self.handlers[name](stream)) is not None:
            self._push(parts, command, stream)
            return Traced()
        if name in _ARGUMENTS and self.macros:
            self._brace_macros(stream, _ARGUMENTS[name])
        return command

    def _push(self, parts: Parts, command: Traced, stream: Stream) -> None:
        self._calls, self._calls_in_all = self._calls + 1, self._calls_in_all + 1
        self._characters += sum(map(len, parts))
        if self._calls > MOST_CALLS:
            raise Refused(f"the macro calls itself without end, or makes more than {MOST_CALLS:,} calls")
        if self._characters > LONGEST_EXPANSION:
            raise Refused(f"the macro grows past {LONGEST_EXPANSION:,} characters")
        self._calls_in_all += sum(map(len, parts)) // 100
        if self._calls_in_all > MOST_CALLS_IN_ALL:
            raise Refused(f"the document's macros make more than {MOST_CALLS_IN_ALL:,} calls")
        start, end = command.starts[0], stream.reached
        made = joined(Traced.made(part, start, end) if isinstance(part, str) else part for part in parts)
        if made:
            stream.frames.append(Frame(made, is_expansion=True))

    def _brace_macros(self, stream: Stream, count: int) -> None:
        """In \\frac\\a\\b each macro is one whole argument, however much it stands for."""
        frame = stream.frames[-1]
        group = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
        found = re.compile(rf"\s*(\\[A-Za-z]+|{group}|\w)" * count).match(frame.traced.text, frame.at)
        if not found or not any(x[1:] in self.macros for x in found.groups() if x[0] == "\\"):
            return
        arguments = [stream.argument() for _ in range(count)]
        parts = [x for a in arguments if a for x in (a.instead("{"), a, a.instead("}"))]
        stream.frames.append(Frame(joined(parts), is_expansion=True))

    def _define(self, definer: str, stream: Stream) -> None:
        try:
            defined = DEFINERS[definer](stream, self.macros)
        except Refused:
            return  # The name stays unknown, and a formula that uses it says so.
        for name, macro in defined.items():
            if _STRUCTURE.fullmatch(name):
                continue
            self._runaways.clear()
            if name in self.macros and definer not in ("gdef", "xdef"):
                self._shadowed[-1].setdefault(name, self.macros[name])
            if not _PROGRAM.search(macro.body) or _either_mode(macro.body) != macro.body:
                self.macros[name] = macro._replace(body=_either_mode(macro.body))
            else:
                self.macros.pop(name, None)


def _either_mode(body: str) -> str:
    """The idiom that came before \\ensuremath."""
    found = re.fullmatch(r"(?s)\s*(?:\\relax\s*)?\\ifmmode(?![A-Za-z])(.*?)\\else(?![A-Za-z]).*\\fi\s*", body)
    return f"\\ensuremath{{{found[1]}}}" if found else body


def _applied(macro: Macro, stream: Stream) -> Parts:
    if macro.takes_star:
        stream.star()
    if macro.prefix and not stream.match(re.escape(macro.prefix)):
        raise Refused(f"{macro.prefix} must follow it")
    arguments: Parts = []
    for parameter in macro.parameters:
        if parameter[0] == "[":
            given = stream.bracketed("[")
            arguments.append(parameter[1:] if given is None else given)
        else:
            arguments.append(stream.argument() if parameter == "{" else stream.until(parameter[1:]))
    values = {f"#{number}": argument for number, argument in enumerate(arguments, start=1)} | {"##": "#"}
    return [values.get(part, part) for part in _PARAMETER.split(macro.body)]

"""The commands that define macros, each read into a Macro. Nothing in a definition is run."""

import re
from collections.abc import Callable
from typing import NamedTuple

from .sources import MARK, Refused
from .stream import Stream


class Macro(NamedTuple):
    """Each parameter is "{" for an argument, "[default" for an optional one, or "<delimiter"."""

    body: str
    parameters: tuple[str, ...] = ()
    prefix: str = ""  # what must follow the name, in a \def
    is_final: bool = False  # \let gave it the meaning of a command that is no macro
    takes_star: bool = False


Macros = dict[str, Macro]
_Definer = Callable[[Stream, Macros], Macros]


def _text(stream: Stream) -> str:
    return stream.argument().text.replace(MARK, "")


def _name(stream: Stream) -> str:
    return _text(stream).strip().removeprefix("\\")


def _parameters(stream: Stream) -> tuple[str, ...]:
    count, default = stream.bracketed("["), stream.bracketed("[")
    if count is not None and not re.fullmatch(r"\s*[0-9]\s*", count.text):
        raise Refused(f"[{count.text[:20]}] is no number of arguments")
    return parameters_of(int(count.text) if count else 0, None if default is None else default.text)


def parameters_of(count: int, default: str | None) -> tuple[str, ...]:
    return ("{",) * count if default is None else (f"[{default}", *("{",) * (count - 1))


def _command(stream: Stream, known: Macros) -> Macros:
    stream.star()
    name, parameters = _name(stream), _parameters(stream)
    return {name: Macro(_text(stream), parameters)}


def _provided(stream: Stream, known: Macros) -> Macros:
    return {name: macro for name, macro in _command(stream, known).items() if name not in known}


def _def(stream: Stream, known: Macros) -> Macros:
    name, pattern = _name(stream), stream.match(r"[^{]{1,200}")
    prefix, *delimiters = re.split("#[1-9]", pattern.text if pattern else "")
    parameters = tuple(f"<{x.strip()}" if x.strip() else "{" for x in delimiters)
    return {name: Macro(_text(stream), parameters, prefix.strip())}


def _expanded_def(stream: Stream, known: Macros) -> Macros:
    def now(command: re.Match[str]) -> str:
        macro = known.get(command[1])
        return f"{macro.body} " if macro and not macro.parameters and len(macro.body) < 1000 else command[0]

    return {
        name: macro._replace(body=re.sub(r"\\([A-Za-z]+)", now, macro.body))
        for name, macro in _def(stream, known).items()
    }


def _let(stream: Stream, known: Macros) -> Macros:
    name = _name(stream)
    stream.match("=")
    other = _text(stream)
    if other in ("\\relax", "\\undefined"):  # to clear a name, before it is defined again
        return {name: Macro(f"\\{name}", is_final=True)}
    return {name: known.get(other.removeprefix("\\"), Macro(other, is_final=True))}


def _operator(stream: Stream, known: Macros) -> Macros:
    stream.star()
    name = _name(stream)
    return {name: Macro(f"\\operatorname{{{_text(stream)}}}")}


def _delimiters(stream: Stream, known: Macros) -> Macros:
    name, left, right = _name(stream), _text(stream), _text(stream)
    return {name: Macro(f"\\left{left} #2\\right{right}", ("[", "{"), takes_star=True)}


def _unit(stream: Stream, known: Macros) -> Macros:
    stream.bracketed("[")
    name = _name(stream)
    return {name: Macro(f"\\mathrm{{{_text(stream)}}}")}


def _environment(stream: Stream, known: Macros) -> Macros:
    stream.star()
    name, parameters = _name(stream), _parameters(stream)
    return {f"begin {name}": Macro(_text(stream), parameters), f"end {name}": Macro(_text(stream))}


def _document_command(stream: Stream, known: Macros) -> Macros:
    name, signature, body = _name(stream), _text(stream), _text(stream)
    kinds = re.findall(r"O\{[^{}]*\}|\S", signature)
    if any(kind != "m" and not kind.startswith("O{") for kind in kinds):
        return {}
    return {name: Macro(body, tuple("{" if kind == "m" else f"[{kind[2:-1]}" for kind in kinds))}


DEFINERS: dict[str, _Definer] = {
    **dict.fromkeys(("newcommand", "renewcommand", "DeclareRobustCommand"), _command),
    "providecommand": _provided,
    **dict.fromkeys(("def", "gdef"), _def),
    **dict.fromkeys(("edef", "xdef"), _expanded_def),
    **dict.fromkeys(("let", "NewCommandCopy", "LetLtxMacro"), _let),
    "DeclareMathOperator": _operator,
    "DeclarePairedDelimiter": _delimiters,
    "DeclareSIUnit": _unit,
    **dict.fromkeys(("newenvironment", "renewenvironment"), _environment),
    **{f"{verb}DocumentCommand": _document_command for verb in ("New", "Renew", "Declare", "Provide")},
}

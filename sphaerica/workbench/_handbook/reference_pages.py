"""A page for each public name, from its signature and its docstring."""

import dataclasses
import inspect
import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import groupby
from types import ModuleType
from typing import Any, NamedTuple

from .content import first_sentence
from .public_names import PublicName
from .site import Site

_WIDEST_SIGNATURE = 70
_ARRAY = re.compile(r"ndarray\[(?:tuple\[[^\]]*\]|Any), dtype\[(\w+)\]\]")


class Member(NamedTuple):
    name: str
    signature: str
    doc: str


def add_reference(site: Site, modules: Mapping[str, ModuleType], names: Sequence[PublicName]) -> None:
    classes = {id(x.item): x for x in sorted(names, key=lambda x: not x.is_generated) if x.kind == "class"}
    listed = []
    for home, grouped in groupby(names, lambda name: name.module):
        own, title = list(grouped), f"sphaerica.{home}".rstrip(".")
        file, doc = f"reference/{title}.html", inspect.getdoc(modules[home]) or ""
        site.page(file, "module", title, doc=doc, names=[(x, first_sentence(_doc(x))) for x in own])
        site.index(file, "module", title, first_sentence(doc))
        listed.append((file, title, first_sentence(doc)))
        for name in own:
            result = _result_class(name.item)
            site.page(
                name.file,
                "name",
                name.title,
                name=name,
                home=(file, title),
                signature=_signature(name.name, name.item),
                doc=_doc(name),
                members=_beyond_its_signature(name.item) if inspect.isclass(name.item) else [],
                result=result
                and (result.__name__, classes.get(id(result)), _class_doc(result), _members(result)),
            )
            site.index(
                name.file,
                "generated" if name.is_generated else name.kind,
                name.title,
                first_sentence(_doc(name)),
                _doc(name) * (not name.is_generated),
            )
    site.page("reference.html", "reference", "Python reference", modules=listed)
    site.list_page(
        "Start here", "reference.html", "Python reference", "Every public name, with the formulas behind it"
    )


def _doc(name: PublicName) -> str:
    if inspect.isclass(name.item):
        return _class_doc(name.item)
    return inspect.getdoc(name.item) or "" if name.kind == "function" else ""


def _class_doc(kind: type) -> str:
    """Dataclasses and named tuples that have none are given their signature as one."""
    doc = inspect.cleandoc(vars(kind).get("__doc__") or "")
    return "" if doc.startswith(f"{kind.__name__}(") else doc


def _shown(annotation: object) -> str:
    """As its author would write it: with no modules, and with NumPy's long aliases by their names."""
    if getattr(annotation, "__metadata__", None):
        return _shown(getattr(annotation, "__origin__", None))
    text = annotation if isinstance(annotation, str) else inspect.formatannotation(annotation)
    text = re.sub(r"\b(?:[a-z_]\w*\.)+(?=\w)|ForwardRef\('(.*?)'\)", lambda found: found[1] or "", text)
    return (
        "ArrayLike" + " | None" * ("None" in text)
        if "_SupportsArray" in text
        else _ARRAY.sub(r"NDArray[\1]", text)
    )


def _signature(name: str, item: Any) -> str:
    if not (inspect.isroutine(item) or inspect.isclass(item)):
        return f"{name} = {_value(item)}"
    try:
        signature = inspect.signature(item)
    except ValueError:  # an exception class
        return f"class {name}({', '.join(base.__name__ for base in getattr(item, '__bases__', ()))})"
    parts, starred = [], False
    for parameter in signature.parameters.values():
        stars = {parameter.VAR_POSITIONAL: "*", parameter.VAR_KEYWORD: "**"}.get(parameter.kind, "")  # type: ignore[call-overload]
        if parameter.kind is parameter.KEYWORD_ONLY and not starred:
            parts.append("*")
        starred |= bool(stars) or parameter.kind is parameter.KEYWORD_ONLY
        typed = "" if parameter.annotation is parameter.empty else f": {_shown(parameter.annotation)}"
        default = "" if parameter.default is parameter.empty else f" = {_value(parameter.default, 40)}"
        parts += [stars + parameter.name + typed + default] * (parameter.name != "self")
    silent = signature.return_annotation is signature.empty or inspect.isclass(item)
    returns = "" if silent else f" -> {_shown(signature.return_annotation)}"
    line = f"{name}({', '.join(parts)}){returns}"
    return (
        line
        if len(line) <= _WIDEST_SIGNATURE or not parts
        else f"{name}(\n    " + ",\n    ".join(parts) + f",\n){returns}"
    )


def _value(value: object, longest: int = 1000) -> str:
    text = repr(value)
    return text if len(text) <= longest and " at 0x" not in text else f"{type(value).__name__}(…)"


def _members(kind: type) -> list[Member]:
    own = [base for base in reversed(kind.__mro__) if base.__module__.startswith("sphaerica")]
    fields = {name: hint for base in own for name, hint in inspect.get_annotations(base).items()}
    found = {name: Member(name, f"{name}: {_shown(hint)}", "") for name, hint in fields.items()}
    for name, member in (pair for base in own for pair in vars(base).items()):
        if isinstance(member, property | cached_property):
            getter: Any = member.fget if isinstance(member, property) else member.func
            hint = inspect.get_annotations(getter).get("return", "")
            found[name] = Member(name, f"{name}: {_shown(hint)}", inspect.getdoc(getter) or "")
        elif inspect.isfunction(member) or isinstance(member, staticmethod | classmethod):
            method = getattr(kind, name)
            found[name] = Member(name, _signature(name, method), inspect.getdoc(method) or "")
    return [member for name, member in found.items() if name[0] != "_" or name == "__call__"]


def _beyond_its_signature(kind: type) -> list[Member]:
    shown = set(inspect.signature(kind).parameters) if _is_record(kind) else set()
    return [member for member in _members(kind) if member.name not in shown]


def _is_record(kind: object) -> bool:
    return inspect.isclass(kind) and (dataclasses.is_dataclass(kind) or hasattr(kind, "_fields"))


def _result_class(item: object) -> type | None:
    """The record that a function returns, which a program uses without importing it."""
    returned = inspect.get_annotations(item).get("return") if inspect.isfunction(item) else None
    return returned if _is_record(returned) else None

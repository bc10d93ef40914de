"""The macros that Jupyter Book, MyST and Sphinx give to every page. A conf.py is parsed, and never run."""

import ast
import re
from collections.abc import Iterator
from typing import Any

from ...._files.text import read_text
from .definitions import Macro, Macros, parameters_of
from .sources import Sources

_FILES = ("_config.yml", "_config.yaml", "myst.yml", "conf.py")
_TABLES = ("macros", "Macros", "math", "katex_macros")


def of_project(sources: Sources) -> Macros:
    """Where two folders define one name, the nearer to the document counts."""
    macros: Macros = {}
    for path in (folder / name for folder in reversed(sources.folders) for name in _FILES):
        if not (path.is_file() and sources.may_read(path)):
            continue
        try:
            text = read_text(path)
            if re.search("|".join(_TABLES), text):
                macros |= _in(_assigned(text)) if path.suffix == ".py" else of_yaml(text)
        except (OSError, ValueError, SyntaxError) as error:
            sources.notes.append(f"the macros of {path} are not read: {error}")
    return macros


def of_yaml(text: str) -> Macros:
    import yaml

    try:
        return _in(yaml.load(text, yaml.BaseLoader))  # every value stays text, and no tag is followed
    except (yaml.YAMLError, RecursionError) as error:
        raise ValueError(" ".join(str(error).split())) from None


def _assigned(text: str) -> dict[str, Any]:
    values = {}
    for node in ast.parse(text).body:
        if isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Name):
            try:
                values[node.targets[0].id] = ast.literal_eval(node.value)
            except (ValueError, TypeError):
                continue
    return values


def _in(settings: Any) -> Macros:
    return {
        str(name).removeprefix("\\"): macro
        for table in _tables(settings, set())
        for name, value in table.items()
        if (macro := _macro(value))
    }


def _tables(settings: Any, seen: set[int]) -> Iterator[dict[Any, Any]]:
    if isinstance(settings, dict) and id(settings) not in seen:
        seen.add(id(settings))
        for key, value in settings.items():
            if key in _TABLES and isinstance(value, dict):
                yield value
            else:
                yield from _tables(value, seen)


def _macro(value: Any) -> Macro | None:
    """From a body, or MathJax's [body, count, default], or MyST's {macro: body}."""
    value = value.get("macro") if isinstance(value, dict) else value
    body, *more = value if isinstance(value, list | tuple) and value else [value]
    if not isinstance(body, str):
        return None
    used = max(map(int, re.findall("#([1-9])", body)), default=0)
    count = int(more[0]) if more and re.fullmatch("[0-9]", str(more[0])) else used
    return Macro(body, parameters_of(count, more[1] if more[1:] and isinstance(more[1], str) else None))

"""sphaerica show"""

import textwrap
from typing import Annotated, Any

import typer

from ._output import Json, print_json

_LONGEST_FORMULA, _WIDTH = 400, 100


def show(
    name: Annotated[str, typer.Argument(help="A theorem or a kernel, such as delambre, or a topic to list.")],
    as_json: Json = False,
) -> None:
    """Show a theorem, a kernel, or what a topic holds.

    A theorem comes with its setting, its steps and its verdict, and a kernel with its standing and its code.

    \b
    sphaerica show delambre
    """
    from .. import workbench

    found = workbench.show(name)
    if as_json:
        print_json(found[0] if len(found) == 1 else found)
        return
    for description in found:
        for key, value in _for_reading(description).items():
            lines = value if isinstance(value, list) else str(value).splitlines()
            if len(lines) == 1:
                print(f"{key}: {_shortened(lines[0])}")
            elif lines:
                print(f"{key}:\n" + textwrap.indent("\n".join(map(_shortened, lines)), "    "))


def _for_reading(description: dict[str, Any]) -> dict[str, Any]:
    """As a textbook would have it. The definitions written out, and the LaTeX, are left to the JSON."""
    if "kernel" in description:
        shown = {key: value for key, value in description.items() if key not in ("why", "part", "outside")}
        return shown | {"standing": textwrap.wrap(f"{description['standing']}: {description['why']}", _WIDTH)}
    if "theorem" not in description:
        return description
    letters = [f"{line['text']}: {line['why']}" for line in description["notation"]]
    steps = []
    for number, step in enumerate(description["steps"], start=1):
        mark = "" if step["verdict"] == "proved" else f" [{step['verdict']}]"
        steps += textwrap.wrap(f"{number:>2}. {step['why']}", _WIDTH, subsequent_indent="    ")
        steps.append(f"        {step['text']}{mark}")
    proved = sum(step["verdict"] == "proved" for step in description["steps"])
    tally = f"; {proved} of {len(description['steps'])} steps proved" if steps else ""
    return {
        **{key: description[key] for key in ("theorem", "summary", "cites", "setting")},
        "claims": description["statement"],
        "with": letters,
        "steps": steps,
        "verdict": description["verdict"] + tally,
    }


def _shortened(line: str) -> str:
    return line if len(line) <= _LONGEST_FORMULA else f"{line[:_LONGEST_FORMULA]} … (whole with --json)"

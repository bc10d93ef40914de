"""sphaerica show"""

import textwrap
from typing import Annotated

import typer

from ._output import Json, print_json

_LONGEST_FORMULA = 400


def show(
    name: Annotated[str, typer.Argument(help="A theorem or a kernel, such as delambre, or a topic to list.")],
    as_json: Json = False,
) -> None:
    """Show a theorem, a kernel, or what a topic holds.

    A theorem comes with its setting and verdict, and a kernel with its proofs and generated code.

    \b
    sphaerica show delambre
    """
    from .. import workbench

    found = workbench.show(name)
    if as_json:
        print_json(found[0] if len(found) == 1 else found)
        return
    for description in found:
        for key, value in description.items():
            lines = value if isinstance(value, list) else str(value).splitlines()
            if len(lines) == 1:
                print(f"{key}: {_shortened(lines[0])}")
            elif lines:
                print(f"{key}:\n" + textwrap.indent("\n".join(map(_shortened, lines)), "    "))


def _shortened(line: str) -> str:
    return line if len(line) <= _LONGEST_FORMULA else f"{line[:_LONGEST_FORMULA]} … (whole with --json)"

"""sphaerica check"""

import os
import re
import sys
from typing import Annotated, Any

import typer

from ._output import Csv, Json, one_format, print_csv, print_json, progress_bar

_STATUS = {"proved": 0, "refuted": 1, "unreadable": 2, "undecided": 3}
_FILE_NAME = re.compile(r"[^=≈≤≥<>]+\.[A-Za-z]{2,8}")
_COLUMNS = (
    "file",
    "line",
    "column",
    "label",
    "verdict",
    "formula",
    "read_as",
    "reason",
    "witness",
    "suggestion",
    "hint",
)
_SETTINGS = (
    "triangle, right-triangle, quadrantal-triangle, ellipse, parabola, hyperbola, "
    "pole-zenith-star, pole-zenith-star-south, ecliptic, "
    "plane-triangle, two-body, two-body-conic, three-body, ellipsoid"
)


def check(
    formula: Annotated[
        str,
        typer.Argument(
            metavar="FORMULA|FILE",
            help="Typed or LaTeX; a .md, .tex or .txt file; or - for a formula on standard input.",
        ),
    ],
    setting: Annotated[
        str | None, typer.Option(metavar="NAME", help=f"{_SETTINGS}. Default: free real numbers.")
    ] = None,
    rename: Annotated[
        list[str] | None, typer.Option(metavar="u=E", help="Your letter, then the setting's.")
    ] = None,
    let: Annotated[list[str] | None, typer.Option(metavar="s=(a+b+c)/2", help="Define a symbol.")] = None,
    assume: Annotated[list[str] | None, typer.Option(metavar="x>0", help="A range, or a premise.")] = None,
    order: Annotated[str | None, typer.Option(metavar="'2 in x'", help="Claim only this order.")] = None,
    seconds: Annotated[
        float, typer.Option(metavar="N", help="Seconds of processor time for each claim.")
    ] = 5.0,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Prove or refute a formula, or every formula in a file.

    Exits with 0 if all are proved, else 1 if any is refuted, else 2 if any is unreadable, else 3.

    \b
    sphaerica check "r = a(1 - e cos u)" --setting ellipse --rename u=E
    """
    from .._files.text import decoded
    from ..derivations.checking import running as checking

    one_format(as_json, as_csv)
    options: dict[str, Any] = {
        "rename": rename or (),
        "let": let or (),
        "assume": assume or (),
        "order": order,
        "seconds": seconds,
    }
    # os.path, unlike pathlib, answers False for a formula that is too long to be a file's name.
    if os.path.exists(formula) or _FILE_NAME.fullmatch(formula):  # noqa: PTH110
        with progress_bar("checking") as progress:
            report = checking.check_file(formula, setting, progress=progress, **options)
    else:
        if formula == "-":
            piped = getattr(sys.stdin, "buffer", None)
            formula = (decoded(piped.read(), "standard input")[0] if piped else sys.stdin.read()).strip()
        report = checking.check(formula, setting, **options)

    if as_json:
        print_json(report.as_dict())
    elif as_csv:
        print_csv(
            (result.as_dict() | {"witness": result.witness and str(result.witness)} for result in report),
            _COLUMNS,
        )
    else:
        print(report)
    raise typer.Exit(_STATUS[report.verdict])

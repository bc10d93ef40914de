"""sphaerica review"""

import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from ._output import Json, complain, print_json, progress_bar


class Format(StrEnum):
    text = "text"
    github = "github"


def review(
    files: Annotated[
        list[str],
        typer.Argument(
            metavar="FILE", help="LaTeX, Markdown, reStructuredText or a notebook; or - for standard input."
        ),
    ],
    everything: Annotated[
        bool, typer.Option("--all", help="Also list the lines that are not suspect.")
    ] = False,
    html: Annotated[Path | None, typer.Option(metavar="OUT", help="Also write one offline page.")] = None,
    style: Annotated[Format, typer.Option("--format", help="github gives annotations for CI.")] = Format.text,
    as_json: Json = False,
) -> None:
    """Find the wrong line in a derivation.

    Each formula is tried against the lines around it, with no directives. Several files may be given.
    Exits with 2 if a file cannot be read, else 1 if any line is suspect, else 0.

    \b
    sphaerica review examples/apsides.md --all
    """
    from .. import derivations
    from .._files.saving import is_replaceable, require_place, write_whole
    from .._files.text import decoded

    if as_json and style is Format.github:
        raise ValueError("choose one of --json and --format github")
    if html and len(files) > 1:
        raise ValueError("--html writes the page of one file")
    if html:
        require_place(html, [html.suffix.lower()])
        if not is_replaceable(html):
            raise ValueError(
                f"cannot write {html}: Sphaerica did not make that file; remove it, or name another"
            )
    status, reports = 0, []
    for name in files:
        try:
            with progress_bar("reviewing") as progress:
                if name == "-":
                    piped = getattr(sys.stdin, "buffer", None)
                    found = derivations.review(
                        decoded(piped.read(), "standard input")[0] if piped else sys.stdin.read()
                    )
                else:
                    found = derivations.review_file(name, progress=progress)
        except (OSError, ValueError) as error:
            if len(files) == 1:
                raise
            complain(f"{name}: {getattr(error, 'strerror', None) or error}")
            status = 2
            continue
        status = max(status, int(not found))
        reports.append(found.as_dict())
        if style is Format.github:
            print(found.as_annotations())
        elif not as_json:
            print(f"{name}\n" * (len(files) > 1) + found.as_text(everything=everything))
        if html:
            write_whole(html, found.as_html().encode())
    if as_json:
        print_json(_joined(reports))
    raise typer.Exit(status)


def _joined(reports: list[dict[str, Any]]) -> dict[str, Any]:
    whole: dict[str, Any] = {"results": [], "counts": {}, "notes": []}
    for report in reports:
        first = len(whole["results"])
        whole["results"] += [x | {"sources": [first + k for k in x["sources"]]} for x in report["results"]]
        whole["counts"] = {
            key: count + whole["counts"].get(key, 0) for key, count in report["counts"].items()
        }
        whole["notes"] += report["notes"]
    return whole

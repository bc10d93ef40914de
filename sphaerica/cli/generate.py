"""sphaerica generate"""

from collections import Counter
from pathlib import Path
from typing import Annotated

import typer

from ._output import Json, complain, note, print_json, progress_bar
from ._values import require_folder


def generate(
    file: Annotated[
        Path | None,
        typer.Argument(
            metavar="[FILE]",
            help="A .py file of kernels, which is run, or a .tex or .md document. Default: ours.",
        ),
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The folder to write: an importable package.")
    ] = None,
    target: Annotated[
        str,
        typer.Option(
            metavar="NAME", help="ufunc (NumPy and compiled C), numpy, numba, jax, c, fortran, rust or js."
        ),
    ] = "ufunc",
    check: Annotated[
        bool, typer.Option("--check", help="Write nothing; exit with 1 if the files are stale.")
    ] = False,
    jacobians: Annotated[
        bool, typer.Option("--jacobians", help="Add NAME_jacobian for each kernel.")
    ] = False,
    strict: Annotated[
        bool, typer.Option("--strict", help="Refuse a kernel that is proved only on part of its domain.")
    ] = False,
    wheel: Annotated[
        bool, typer.Option("--wheel", help="Also pack the package for pip, in DIR/dist.")
    ] = False,
    accurate: Annotated[
        bool, typer.Option("--accurate", help="Rewrite the formulas that lose digits, and show how.")
    ] = False,
    as_json: Json = False,
) -> None:
    """Generate and compile the code of kernels, yours or ours.

    What the kernels rest on is proved first. With no C compiler they run on NumPy. Exits with 1 if a kernel
    is refused.
    """
    from ..codegen import GenerationError
    from ..codegen.pipeline import run
    from ..codegen.remarks import Remarks
    from ..codegen.sources import SUFFIXES
    from ..codegen.targets import TARGETS

    if (target := target.lower()) not in TARGETS:
        raise ValueError(f"there is no target {target!r}; the targets are {', '.join(TARGETS)}")
    if out is None and (file or target != "ufunc" or jacobians or wheel or accurate):
        raise ValueError("name a folder to write to, with --out DIR")
    if out and not check:
        require_folder(out)
    remarks = Remarks(option="--accurate")
    try:
        with progress_bar("proving") as progress:
            outcome = run(
                file,
                out,
                target,
                check=check,
                jacobians=jacobians,
                strict=strict,
                wheel=wheel,
                accurate=accurate,
                progress=progress,
                remarks=remarks,
            )
    except GenerationError as error:
        complain(str(error))
        raise typer.Exit(1) from None

    if TARGETS[target].IMPORTABLE and not (name := outcome.folder.resolve().name).isidentifier():
        note(f"warning: Python cannot import a folder named {name}; use letters, digits and _ in --out")
    for text in remarks.notes:
        note(text)
    for warning in remarks.warnings:
        note(f"warning: {warning}")
    if outcome.not_compiled:
        note(f"The kernels will run on NumPy: {outcome.not_compiled}")
    packed = outcome.folder / outcome.changed[-1] if wheel else None
    if as_json:
        standings = [
            {"kernel": k, "standing": x.status, "why": x.reason} for k, x in remarks.standings.items()
        ]
        more = {"ties": remarks.ties, "standings": standings, "warnings": remarks.warnings}
        more |= {"notes": remarks.notes, "wheel": packed and str(packed)}
        more |= {"rewritings": [{"kernel": k, "steps": list(x)} for k, x in remarks.rewritings.items()]}
        print_json(outcome._asdict() | {"folder": str(outcome.folder)} | more)
    elif check and outcome.changed:
        print(f"Stale in {outcome.folder}: {', '.join(outcome.changed)}\nRun this again without --check.")
    else:
        done = f"{_counted(len(outcome.changed), 'file')} changed" + ", compiled" * outcome.compiled
        kernels = _counted(len(outcome.kernels), "kernel")
        print(f"{kernels} in {outcome.folder}: {'up to date' if check else done}")
        counts = Counter(standing.status for standing in remarks.standings.values())
        statements = (
            f"{_counted(outcome.theorems - remarks.ties, 'theorem')} and {_counted(remarks.ties, 'tie')}"
        )
        tally = ", ".join(f"{counts[x]} {x}" for x in ("proved", "proved on part", "as written") if counts[x])
        print(f"Standings: {tally}" + f"; they rest on {statements}" * bool(outcome.theorems))
        if file and file.suffix.lower() in SUFFIXES:
            print("\n".join(f"  {signature}" for signature in remarks.signatures))
        for name, steps in remarks.rewritings.items():
            print("\n  ".join([f"{name} was rewritten to keep its digits:", *steps]))
        if packed:
            print(f"Install it with: pip install {packed}")
    raise typer.Exit(check and bool(outcome.changed))


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"

"""sphaerica fit"""

from pathlib import Path
from typing import Annotated

import typer

from . import _fit_report, _values
from ._output import Csv, Json, complain, note, one_format


def fit(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE", help="A table whose header names its columns, or - for standard input."
        ),
    ],
    model: Annotated[
        str,
        typer.Option(
            metavar="EQUATION", help='Such as "y = a + b*sin(x + c)". A name that is no column is an unknown.'
        ),
    ],
    start: Annotated[
        list[str] | None, typer.Option(metavar="a=1,b=2", help="Starting values, if the model is not linear.")
    ] = None,
    weights: Annotated[
        str | None, typer.Option("--weights", "--weight", metavar="COLUMN", help="The weight of each row.")
    ] = None,
    sigma: Annotated[
        str | None, typer.Option("--sigma", "--sigmas", metavar="COLUMN", help="The mean error of each row.")
    ] = None,
    absolute_sigma: Annotated[
        bool, typer.Option("--absolute-sigma", help="Take the errors from the sigmas, not from the scatter.")
    ] = False,
    decimal: Annotated[
        str | None, typer.Option(metavar="point|comma", help="The decimal mark, where cells leave it open.")
    ] = None,
    normal_equations: Annotated[
        bool, typer.Option("--normal-equations", help="Show them, with their control sums.")
    ] = False,
    residuals: Annotated[
        bool, typer.Option("--residuals", help="List every residual; with --csv, in place of the unknowns.")
    ] = False,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw the fit: .png, .svg or .pdf.")
    ] = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Fit a model to a table by least squares.

    Exits with 1 if the fit does not converge.

    \b
    sphaerica fit examples/titania.csv --model "x = a + b*t"
    """
    from .. import workbench
    from ..least_squares import ConvergenceError

    one_format(as_json, as_csv)
    if normal_equations and as_csv:
        raise ValueError("the normal equations are not part of the CSV; use --json, or neither")
    if plot:
        _values.require_output(plot)
        _values.require_extra("plot", "--plot", "matplotlib")
    try:
        found = workbench.fit_table(
            _values.source(file),
            model,
            start=start,
            weights=weights,
            sigma=sigma,
            absolute_sigma=absolute_sigma,
            decimal=decimal,
        )
    except (ValueError, ConvergenceError) as error:
        _print_notes(getattr(error, "__notes__", []))
        if not isinstance(error, ConvergenceError):
            raise
        complain(str(error))
        raise typer.Exit(1) from None

    _print_notes(found.notes)
    if as_json:
        _fit_report.as_json(found, normal_equations)
    elif as_csv:
        _fit_report.as_csv(found, residuals)
    else:
        _fit_report.as_text(found, normal_equations, residuals)
    if plot:
        found.plot(plot)
        note(f"Wrote {plot}")


def _print_notes(notes: list[str]) -> None:
    for remark in notes:
        note(f"note: {remark}")

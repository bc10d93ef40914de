"""sphaerica fit"""

from pathlib import Path
from typing import Annotated

import typer

from . import _values
from ._output import Csv, Json, complain, note, one_format

_MARKS = {"point": ".", ".": ".", "comma": ",", ",": ","}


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
    from .._data import extras
    from ..least_squares import ConvergenceError
    from . import _fit_plot, _fit_report
    from ._fit_problem import Problem

    one_format(as_json, as_csv)
    if not any(sign in model for sign in ("=", "≈", r"\approx")):
        raise ValueError(f'--model is an equation in the columns, such as "y = a + b*x", not {model!r}')
    if weights and sigma:
        raise ValueError("choose one of --weights and --sigma")
    if absolute_sigma and not (weights or sigma):
        raise ValueError("--absolute-sigma needs a column, from --sigma or --weights")
    if decimal is not None and decimal not in _MARKS:
        raise ValueError(f"--decimal is point or comma, not {decimal!r}")
    if normal_equations and as_csv:
        raise ValueError("the normal equations are not part of the CSV; use --json, or neither")
    if plot:
        _values.require_output(plot)
        extras.require("plot", "--plot", "matplotlib")

    problem = Problem.read(
        _values.source(file), model, start or [], weights, sigma, _MARKS.get(decimal or "")
    )
    try:
        solved = problem.solve(absolute_sigma)
    except ConvergenceError as error:
        stopped = ", ".join(f"{x} = {value:.6g}" for x, value in zip(problem.names, error.last, strict=True))
        complain(f"{error}. It stopped at {stopped}; give --start values nearer the solution")
        raise typer.Exit(1) from None
    finally:
        for remark in problem.notes:
            note(f"note: {remark}")

    if as_json:
        _fit_report.as_json(solved, normal_equations)
    elif as_csv:
        _fit_report.as_csv(solved, residuals)
    else:
        _fit_report.as_text(solved, normal_equations, residuals)
    if plot:
        _fit_plot.draw(solved, plot)
        note(f"Wrote {plot}")

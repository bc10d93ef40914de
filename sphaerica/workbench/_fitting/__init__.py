"""Fitting a model, written as an equation, to a table.

The text names what to look for in the header, the header tells the model's columns from its unknowns, and
from there on only expressions and arrays are passed along.
"""

from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from typing import Any

from ..._files.tables import Table, read_table, table_of_columns
from ..._files.text import tidy
from ...least_squares import ConvergenceError
from .columns import Column, read_columns
from .model import Model, possible_names, read_model, starting_values, unknown_named
from .observations import observations_in
from .problem import Problem, roles
from .result import TableFit

__all__ = ["TableFit", "fit_table"]

_MARKS = {None: None, "point": ".", ".": ".", "comma": ",", ",": ","}


def fit_table(
    table: str | PathLike[str] | Mapping[str, Iterable[Any]],
    model: str,
    *,
    start: Mapping[str, float] | Sequence[str] | str | None = None,
    weights: str | None = None,
    sigma: str | None = None,
    absolute_sigma: bool = False,
    decimal: str | None = None,
) -> TableFit:
    """Fit an equation, such as "y = a + b*sin(x + c)", to a table by least squares.

    `table` is a file, or columns by name, as in a dict or a DataFrame. A name of the model that is no column
    is an unknown. `start` gives starting values, as {"a": 1} or "a=1, b=pi/2". `weights` or `sigma` names a
    column of weights or of mean errors. The errors of the unknowns are scaled by the scatter, unless
    `absolute_sigma` is set. `decimal` is "point" or "comma", for a file whose cells leave that open.

    Raises ValueError for bad input, and least_squares.ConvergenceError if the search fails.
    """
    if not any(sign in model for sign in ("=", "≈", r"\approx")):
        raise ValueError(f'the model is an equation in the columns, such as "y = a + b*x", not {model!r}')
    if weights and sigma:
        raise ValueError("choose one of --weights and --sigma")
    if absolute_sigma and not (weights or sigma):
        raise ValueError("--absolute-sigma needs a column, from --sigma or --weights")
    if decimal not in _MARKS:
        raise ValueError(f"--decimal is point or comma, not {decimal!r}")

    text, started = tidy(model), starting_values(start)
    if isinstance(table, str | PathLike):
        wanted = [*possible_names(text), *filter(None, [weights, sigma])]
        cells = read_table(table, wanted, decimal=_MARKS[decimal])
    else:
        cells = table_of_columns(table)
    equation = read_model(text, cells.names, started)
    _require_sense(equation, cells)
    started = _by_unknown(started, equation)
    columns = read_columns(cells, list(equation.columns.values()))
    equation, on_units = _with_angles(equation, columns)
    values = [(place, x.values) for place, x in zip(equation.columns.values(), columns, strict=True)]
    data = observations_in(cells, values, weights, sigma)
    problem = Problem(equation, data, started, [*equation.notes, *cells.notes, *on_units, *data.notes])
    return _solved(problem, absolute_sigma)


def _solved(problem: Problem, absolute_sigma: bool) -> TableFit:
    """A failure carries the notes, which often hold its cause."""
    try:
        fit = problem.solve()
    except (ValueError, ConvergenceError) as error:
        if isinstance(error, ConvergenceError):
            stopped = ", ".join(f"{x} = {at:.6g}" for x, at in zip(problem.names, error.last, strict=True))
            error.args = (f"{error}. It stopped at {stopped}; give --start values nearer the solution",)
        for note in problem.notes:
            error.add_note(note)
        raise
    if not fit.degrees_of_freedom and not absolute_sigma:
        problem.notes.append("there are no more rows than unknowns, so the errors cannot be told")
    return TableFit(problem, fit, absolute_sigma)


def _by_unknown(started: Mapping[str, float], model: Model) -> dict[str, float]:
    meant = {name: unknown_named(model, name) for name in started}
    if strangers := [name for name, unknown in meant.items() if unknown is None]:
        unknowns = ", ".join(map(str, model.unknowns))
        raise ValueError(f"--start names {strangers[0]}, but the model's unknowns are {unknowns}")
    return {str(meant[name]): value for name, value in started.items()}


def _with_angles(model: Model, columns: Sequence[Column]) -> tuple[Model, list[str]]:
    notes = []
    for symbol, column in zip(list(model.columns), columns, strict=True):
        taken, before = "hours" if column.unit == "hours" else "degrees", model
        if column.unit:
            model = model.with_angle(symbol, 12 if taken == "hours" else 180)
        angle = f"; as the angle of a sine or cosine it is turned from {taken} to radians"
        notes += [column.note + angle * (model != before)] if column.note else []
    return model, notes


def _require_sense(model: Model, table: Table) -> None:
    if not model.unknowns:
        raise ValueError(f"there is nothing to fit. {roles(model, table)}; --start makes any name an unknown")
    if not model.observed.free_symbols:
        raise ValueError("one side of the model must be the column that was observed, as in y = a + b*x")
    if strangers := [str(x) for x in model.unknowns if model.observed.has(x)]:
        raise ValueError(
            f"{table.source} has no column {strangers[0]}, and the observed side of the model can hold no "
            f"unknown. Its columns are {', '.join(filter(None, table.names))}"
        )

"""What a fit to a table found."""

from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ... import least_squares
from ..._arrays.checks import Array
from ..._data import extras
from ..._files import saving
from .plot import draw
from .problem import Problem

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class TableFit:
    """A model fitted to a table. Arrays over unknowns follow `unknowns`, and arrays over rows follow `rows`.

    unknowns, values, errors, covariance, correlations: the solution and its mean errors.
    read_as, linear, columns: the model as it was read, whether it is linear, and the columns that it uses.
    rows, observed, fitted, residuals: each row that was used, known by its line in the file.
    header, cells: the table's own text, for those rows.
    degrees_of_freedom, unit_weight_error, absolute_sigma: the scatter, and whether the errors ignore it.
    left_out, notes: the rows with a missing value, and whatever was assumed in reading.
    """

    def __init__(self, problem: Problem, fit: least_squares.Fit, absolute_sigma: bool) -> None:
        table = problem.data.table
        self._problem = problem
        self.unknowns: list[str] = problem.names
        self.values: Array = fit.solution
        self.covariance: Array = fit.cofactors if absolute_sigma else fit.covariance
        self.errors: Array = np.sqrt(np.diag(self.covariance)) if absolute_sigma else fit.standard_errors
        self.correlations: Array = fit.correlations
        self.read_as: str = problem.model.read_as
        self.linear: bool = problem.is_linear
        self.columns: list[str] = [table.names[place] for place in problem.model.columns.values()]
        self.rows: list[int] = problem.data.lines
        self.observed: Array = problem.observed
        self.residuals: Array = fit.residuals
        self.fitted: Array = self.observed - self.residuals
        self.header: list[str] = table.names
        self.cells: list[list[str]] = [table.cells[row] for row in problem.data.rows]
        self.degrees_of_freedom: int = fit.degrees_of_freedom
        self.unit_weight_error: float = fit.unit_weight_error
        self.absolute_sigma: bool = absolute_sigma
        self.left_out: list[dict[str, Any]] = problem.data.left_out
        self.notes: list[str] = problem.notes

    def __getitem__(self, unknown: str) -> float:
        """The value of an unknown."""
        return float(dict(zip(self.unknowns, self.values, strict=True))[unknown])

    def __repr__(self) -> str:
        found = zip(self.unknowns, self.values, self.errors, strict=True)
        return f"<{self.read_as}: {', '.join(f'{x} = {v:.10g} ± {e:.2g}' for x, v, e in found)}>"

    def normal_equations(self) -> least_squares.NormalEquations:
        """Those of a model that is not linear are for the corrections to the solution, which are zero."""
        computed, design = self._problem.computed(0 * self.values if self.linear else self.values)
        return least_squares.normal_equations(design, self.observed - computed, self._problem.data.weights)

    def plot(self, path: str | PathLike[str] | None = None) -> "Figure":
        """Draw the observations, the model and the residuals. With a path, write a .png, .svg or .pdf too."""
        extras.require("plot", "a plot", "matplotlib")
        figure = draw(self._problem, self.values, self.errors, self.residuals)
        if path is not None:
            saving.require_place(Path(path))
            saving.save_figure(figure, Path(path), dpi=130)
        return figure

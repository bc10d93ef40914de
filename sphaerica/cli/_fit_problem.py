"""A model and a table, put together as equations of condition, and solved."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .. import least_squares
from .._arrays.checks import Array
from .._files.table_layout import matching, without_unit
from .._files.tables import Table, read_table
from .._files.text import tidy

if TYPE_CHECKING:
    from ..derivations.notation.models import Model

_ROWS_NAMED = 20


class Solved(NamedTuple):
    problem: "Problem"
    fit: least_squares.Fit
    errors: Array
    covariance: Array
    absolute: bool  # whether the errors come from the sigmas alone


@dataclass
class Problem:
    """`rows` are the places in the table of the rows that are used, and `values` their cells in the model."""

    table: Table
    model: "Model"
    start: dict[str, float]
    rows: list[int]
    values: list[Array]
    weights: Array | None
    sigmas: Array | None
    left_out: list[dict[str, Any]]
    notes: list[str]

    @staticmethod
    def read(
        file: Path,
        text: str,
        start: Sequence[str],
        weights: str | None,
        sigma: str | None,
        decimal: str | None,
    ) -> "Problem":
        from ..derivations.notation import models

        text, started, weighing = tidy(text), _starting_values(start), weights or sigma
        table = read_table(file, [*models.possible_names(text), *filter(None, [weighing])], decimal=decimal)

        def lookup(name: str) -> tuple[list[int], bool]:
            places = matching(name, table.names)
            return places, any(name == without_unit(table.names[k]) for k in places)

        model = models.read_model(text, lookup, started)
        _require_sense(model, table)
        meant = {name: models.unknown_named(model, name) for name in started}
        if strangers := [name for name, unknown in meant.items() if unknown is None]:
            unknowns = ", ".join(map(str, model.unknowns))
            raise ValueError(f"--start names {strangers[0]}, but the model's unknowns are {unknowns}")

        notes = [*model.notes, *table.notes]
        for symbol, place in model.columns.items():
            if unit := table.sexagesimal_unit(table.names[place]):
                before, model = model, model.with_angle(symbol, 12 if unit == "hours" else 180)
                taken = "hours" if unit == "hours" else "degrees"
                angle = f"; as the angle of a sine or cosine it is turned from {taken} to radians"
                notes.append(f"column {table.names[place]} counts in {unit}{angle * (model != before)}")

        places = [*model.columns.values(), *([table.position(weighing)] if weighing else [])]
        cells = np.array([table.numbers(table.names[place]) for place in places])
        gaps = np.isnan(cells)
        left_out = [
            {
                "row": table.lines[row],
                "missing": [table.names[places[k]] for k in np.flatnonzero(gaps[:, row])],
            }
            for row in np.flatnonzero(gaps.any(axis=0))
        ]
        notes += _gaps_named(left_out)
        rows = np.flatnonzero(~gaps.any(axis=0)).tolist()
        if not rows:
            raise ValueError(f"no row of {file} has all its values: {'; '.join(_gaps_named(left_out[:3]))}")
        values = list(cells[:, rows])
        given = values.pop() if weighing else None
        p = (
            None
            if given is None
            else _weights(given, bool(sigma), lambda k: table.place(rows[k], weighing or ""))
        )
        starting = {str(meant[name]): value for name, value in started.items()}
        return Problem(table, model, starting, rows, values, p, given if sigma else None, left_out, notes)

    @property
    def names(self) -> list[str]:
        return [str(unknown) for unknown in self.model.unknowns]

    @cached_property
    def is_linear(self) -> bool:
        return len(self.model.linear_among(self.model.unknowns)) == len(self.names)

    @cached_property
    def _generated(self) -> tuple[Callable[..., list[Any]], Callable[..., list[Any]]]:
        from ..codegen import GenerationError
        from ..codegen.immediate import function_of

        model, columns = self.model, list(self.model.columns)
        try:
            return (
                function_of("of the model", columns, [model.observed]),
                function_of(
                    "of the model", [*columns, *model.unknowns], [model.computed, *model.derivatives]
                ),
            )
        except GenerationError as error:
            raise ValueError(str(error).replace("the kernel of ", "")) from None

    @cached_property
    def observed(self) -> Array:
        return self._finite(self._generated[0](*self.values)[0], "the observed side of the model")

    def computed(self, unknowns: Array, values: Sequence[Array] | None = None) -> tuple[Array, Array]:
        """The model's values, and their derivatives by the unknowns."""
        columns = self.values if values is None else values
        value, *rates = np.broadcast_arrays(*self._generated[1](*columns, *unknowns), columns[0])[:-1]
        return np.asarray(value, dtype=float), np.array(rates, dtype=float).T

    def _finite(self, values: Array, what: str) -> Array:
        if not (fine := np.isfinite(values).reshape(len(self.rows), -1).all(axis=1)).all():
            row = int(fine.argmin())
            cells = ", ".join(
                f"{x} = {column[row]:g}" for x, column in zip(self.model.columns, self.values, strict=True)
            )
            line = self.table.lines[self.rows[row]]
            raise ValueError(f"{self.table.source}, row {line}: {what} has no finite value for {cells}")
        return values

    def solve(self, absolute: bool) -> Solved:
        try:
            if self.is_linear:
                fit = self._linear_part(np.zeros(len(self.names)), list(range(len(self.names))))
            else:
                start = self._whole_start()
                fit = least_squares.fit_nonlinear(
                    self.computed, start, self.observed, self.weights, names=self.names
                )
        except least_squares.RankDeficiencyError as error:
            raise ValueError(f"{error}. {_roles(self.model, self.table)}") from None
        if not fit.degrees_of_freedom and not absolute:
            self.notes.append("there are no more rows than unknowns, so the errors cannot be told")
        covariance = fit.cofactors if absolute else fit.covariance
        return Solved(
            self, fit, np.sqrt(np.diag(covariance)) if absolute else fit.standard_errors, covariance, absolute
        )

    def _linear_part(self, held: Array, free: list[int]) -> least_squares.Fit:
        """The fit of some unknowns, which are 0 in `held`."""
        rest, design = self.computed(held)
        what = "the model" if self.is_linear else "the model, at the starting values,"
        self._finite(np.column_stack([rest, design[:, free]]), what)
        names = [self.names[k] for k in free]
        return least_squares.fit(design[:, free], self.observed - rest, self.weights, names=names)

    def _whole_start(self) -> Array:
        """An unknown with no starting value gets its best one if it enters linearly, and otherwise 1."""
        unstarted = [x for x in self.model.unknowns if str(x) not in self.start]
        linear = self.model.linear_among(unstarted)
        if guessed := [str(x) for x in unstarted if x not in linear]:
            self.notes.append(f"with no --start for {', '.join(guessed)}, the search starts from 1")
        start = np.array([self.start.get(name, 1.0) for name in self.names])
        if free := [self.model.unknowns.index(x) for x in linear]:
            start[free] = 0.0
            try:
                start[free] = self._linear_part(start, free).solution
            except least_squares.RankDeficiencyError:
                start[free] = 1.0
        self._finite(np.column_stack(self.computed(start)), "the model, or its slope, at the starting values")
        return start


def _starting_values(texts: Sequence[str]) -> dict[str, float]:
    """From `a=1, b=pi/2`, in one option or several."""
    from ..derivations.notation import Unreadable, read_equation

    values = {}
    for text in texts:
        before, *pairs = re.split(r"(?:^|[,;\s]+)([^\W\d]\w*|\\\w+)\s*=", tidy(text).strip())
        if before or not pairs:
            raise ValueError(f"--start is written a=1,b=2, not {text!r}")
        for name, written in zip(pairs[::2], pairs[1::2], strict=True):
            try:
                value = float(read_equation(f"0 = {written}")[1])
            except (Unreadable, TypeError):
                value = np.nan
            if not np.isfinite(value):
                raise ValueError(f"the starting value of {name} must be a number, not {written.strip()!r}")
            values[name] = value
    return values


def _roles(model: "Model", table: Table) -> str:
    unknowns, columns = ", ".join(map(str, model.unknowns)), ", ".join(filter(None, table.names))
    return f"The table's columns are {columns}, and so the model's unknowns are {unknowns or 'none'}"


def _require_sense(model: "Model", table: Table) -> None:
    if not model.unknowns:
        raise ValueError(
            f"there is nothing to fit. {_roles(model, table)}; --start makes any name an unknown"
        )
    if not model.observed.free_symbols:
        raise ValueError("one side of the model must be the column that was observed, as in y = a + b*x")
    if strangers := [str(x) for x in model.unknowns if model.observed.has(x)]:
        raise ValueError(
            f"{table.source} has no column {strangers[0]}, and the observed side of the model can hold no "
            f"unknown. Its columns are {', '.join(filter(None, table.names))}"
        )


def _gaps_named(left_out: list[dict[str, Any]]) -> list[str]:
    named = [
        f"row {gap['row']} is left out: missing value in {', '.join(gap['missing'])}"
        for gap in left_out[:_ROWS_NAMED]
    ]
    more = len(left_out) - _ROWS_NAMED
    return named + [f"{more} more rows with a missing value are left out; --json lists them"] * (more > 0)


def _weights(given: Array, are_sigmas: bool, place: Callable[[int], str]) -> Array:
    with np.errstate(all="ignore"):
        weights = 1 / given**2 if are_sigmas else given
    if (bad := np.flatnonzero((given < 0) | np.isinf(weights))).size:
        rule = "a sigma must be positive" if are_sigmas else "a weight cannot be negative"
        raise ValueError(f"{place(int(bad[0]))}: {rule}, and this is {given[bad[0]]:g}")
    return weights

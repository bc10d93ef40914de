"""A model and observations, put together as equations of condition, and solved."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np
from sympy import Expr

from ... import least_squares
from ..._arrays.checks import Array
from ..._files.tables import Table
from ...codegen import GenerationError
from ...codegen.immediate import function_of
from . import precise
from .model import Model
from .observations import Observations


@dataclass
class Problem:
    model: Model
    data: Observations
    start: dict[str, float]
    notes: list[str]

    @property
    def names(self) -> list[str]:
        return [str(unknown) for unknown in self.model.unknowns]

    @cached_property
    def is_linear(self) -> bool:
        return len(self.model.linear_among(self.model.unknowns)) == len(self.names)

    @cached_property
    def _generated(self) -> tuple[Callable[..., list[Any]], Callable[..., list[Any]]]:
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
        return self._finite(self._generated[0](*self.data.values)[0], "the observed side of the model")

    def computed(self, unknowns: Array, values: Sequence[Array] | None = None) -> tuple[Array, Array]:
        """The model's values, and their derivatives by the unknowns."""
        columns = self.data.values if values is None else values
        value, *rates = np.broadcast_arrays(*self._generated[1](*columns, *unknowns), columns[0])[:-1]
        return np.asarray(value, dtype=float), np.array(rates, dtype=float).T

    def _finite(self, values: Array, what: str) -> Array:
        if not (fine := np.isfinite(values).reshape(len(self.data.rows), -1).all(axis=1)).all():
            row = int(fine.argmin())
            cells = ", ".join(
                f"{x} = {column[row]:g}"
                for x, column in zip(self.model.columns, self.data.values, strict=True)
            )
            line = self.data.lines[row]
            raise ValueError(f"{self.data.table.source}, row {line}: {what} has no finite value for {cells}")
        return values

    def solve(self) -> least_squares.Fit:
        try:
            if self.is_linear:
                return self._linear()
            start = self._whole_start()
            return least_squares.fit_nonlinear(
                self.computed, start, self.observed, self.data.weights, names=self.names
            )
        except least_squares.RankDeficiencyError as error:
            raise ValueError(f"{error}. {roles(self.model, self.data.table)}") from None

    def _linear(self) -> least_squares.Fit:
        nothing = np.zeros(len(self.names))
        try:
            fit = self._linear_part(nothing, list(range(len(self.names))))
        except least_squares.RankDeficiencyError:
            # Powers of one column can be told apart beyond a double's digits. Sines or two columns cannot.
            arguments = set().union(*(rate.free_symbols for rate in self.model.derivatives))
            powers = len(arguments) == 1 and all(rate.is_polynomial() for rate in self.model.derivatives)
            if powers and (found := self._precise(nothing)):
                return found
            raise
        return (self._precise(nothing) or fit) if precise.is_delicate(fit) else fit

    def _precise(self, nothing: Array) -> least_squares.Fit | None:
        symbols = list(self.model.columns)

        @cache
        def in_doubles(part: Expr) -> Array:
            if part.is_Rational or part in symbols:
                value = float(part) if part.is_Rational else self.data.values[symbols.index(part)]
            else:
                value = function_of("of the model", symbols, [part])(*self.data.values)[0]
            return np.broadcast_to(value, len(self.data.rows))

        with np.errstate(all="ignore"):
            columns = [precise.value_of(rate, in_doubles) for rate in self.model.derivatives]
            if not any(column.low.any() for column in columns):
                return None
            return precise.fit_precisely(
                columns, self.observed - self.computed(nothing)[0], self.data.weights
            )

    def _linear_part(self, held: Array, free: list[int]) -> least_squares.Fit:
        """The fit of some unknowns, which are 0 in `held`."""
        rest, design = self.computed(held)
        what = "the model" if self.is_linear else "the model, at the starting values,"
        self._finite(np.column_stack([rest, design[:, free]]), what)
        names = [self.names[k] for k in free]
        return least_squares.fit(design[:, free], self.observed - rest, self.data.weights, names=names)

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


def roles(model: Model, table: Table) -> str:
    unknowns, columns = ", ".join(map(str, model.unknowns)), ", ".join(filter(None, table.names))
    return f"The table's columns are {columns}, and so the model's unknowns are {unknowns or 'none'}"

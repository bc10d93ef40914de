"""The rows of a table that a model can use: their values, their weights, and what was left out."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._arrays.checks import Array
from ..._files.tables import Table

_ROWS_NAMED = 20


@dataclass(frozen=True)
class Observations:
    """`rows` are places in the table. `values` has an array for each column of the model."""

    table: Table
    rows: list[int]
    values: list[Array]
    weights: Array | None
    sigmas: Array | None
    left_out: list[dict[str, Any]]
    notes: list[str]

    @property
    def lines(self) -> list[int]:
        return [self.table.lines[row] for row in self.rows]


def observations_in(
    table: Table, columns: list[tuple[int, Array]], weights: str | None, sigma: str | None
) -> Observations:
    """`columns` are the place and the values of each that the model uses."""
    weighing = weights or sigma
    needed = [*columns, *([(table.position(weighing), table.numbers(weighing))] if weighing else [])]
    places, cells = [place for place, _ in needed], np.array([values for _, values in needed])
    gaps = np.isnan(cells)
    left_out = [
        {"row": table.lines[row], "missing": [table.names[places[k]] for k in np.flatnonzero(gaps[:, row])]}
        for row in np.flatnonzero(gaps.any(axis=0))
    ]
    rows = np.flatnonzero(~gaps.any(axis=0)).tolist()
    if not rows:
        raise ValueError(
            f"no row of {table.source} has all its values: {'; '.join(_gaps_named(left_out[:3]))}"
        )
    values, p, sigmas = list(cells[:, rows]), None, None
    if weighing:
        given = values.pop()
        p = _weights(given, bool(sigma), lambda k: table.place(rows[k], weighing))
        sigmas = given if sigma else None
    return Observations(table, rows, values, p, sigmas, left_out, _gaps_named(left_out))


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

"""What `sphaerica fit` prints."""

import math
from typing import TYPE_CHECKING, Any

from ._output import Row, print_csv, print_json, print_table

if TYPE_CHECKING:
    from ..workbench import TableFit

_ROWS_SHOWN = 50
_RESIDUAL_COLUMNS = ("row", "observed", "fitted", "residual")


def _residuals(fit: "TableFit") -> list[dict[str, Any]]:
    columns = (fit.rows, fit.observed.tolist(), fit.fitted.tolist(), fit.residuals.tolist())
    return [dict(zip(_RESIDUAL_COLUMNS, row, strict=True)) for row in zip(*columns, strict=True)]


def as_json(fit: "TableFit", with_equations: bool) -> None:
    found = zip(fit.unknowns, fit.values, fit.errors, strict=True)
    report = {
        "parameters": {name: {"value": value, "error": error} for name, value, error in found},
        "read_as": fit.read_as,
        "linear": fit.linear,
        "observations": len(fit.rows),
        "degrees_of_freedom": fit.degrees_of_freedom,
        "unit_weight_error": fit.unit_weight_error,
        "covariance": fit.covariance,
        "correlations": fit.correlations,
        "residuals": _residuals(fit),
        "left_out": fit.left_out,
        "notes": fit.notes,
    }
    print_json(report | {"normal_equations": fit.normal_equations()._asdict()} if with_equations else report)


def as_csv(fit: "TableFit", of_residuals: bool) -> None:
    if of_residuals:
        # The table's own cells go along, so that a residual keeps its star's name.
        columns = list(_RESIDUAL_COLUMNS)
        for name in fit.header:
            while name in columns:
                name += "_"
            columns.append(name)
        pairs = zip(_residuals(fit), fit.cells, strict=True)
        rows = ([*found.values(), *cells] for found, cells in pairs)
    else:
        columns = ["parameter", "value", "error", *(f"correlation_{name}" for name in fit.unknowns)]
        parts = zip(fit.unknowns, fit.values, fit.errors, fit.correlations, strict=True)
        rows = ([name, value, error, *correlations] for name, value, error, correlations in parts)
    print_csv((dict(zip(columns, row, strict=True)) for row in rows), columns)


def _number(value: float, digits: int) -> str | None:
    return f"{value:.{digits}g}" if math.isfinite(value) else None


def _section(title: str, columns: list[str], rows: list[list[Any]]) -> None:
    print(f"\n{title}" if title else "")
    table: list[Row] = [dict(zip(columns, row, strict=True)) for row in rows]
    print_table(table, columns)


def as_text(fit: "TableFit", with_equations: bool, every_residual: bool) -> None:
    names = fit.unknowns
    method = "linear, solved directly" if fit.linear else "not linear, by damped Gauss-Newton steps"
    print(f"model: {fit.read_as} ({method})")
    print(f"columns: {', '.join(fit.columns)}")
    left_out = f" ({len(fit.left_out)} more left out for a missing value)" * bool(fit.left_out)
    print(f"rows: {len(fit.rows)}{left_out}; degrees of freedom: {fit.degrees_of_freedom}")
    if fit.degrees_of_freedom:
        source = "come from the sigmas alone" if fit.absolute_sigma else "are scaled by it"
        print(f"mean error of unit weight: {fit.unit_weight_error:.6g}; the errors {source}")

    found = zip(names, fit.values, fit.errors, strict=True)
    _section("", ["unknown", "value", "error"], [[x, _number(v, 15), _number(e, 6)] for x, v, e in found])
    rows: list[list[Any]]
    if len(names) > 1:
        rows = [
            [name, *(f"{x + 0.0:.4f}" for x in row.round(4))]
            for name, row in zip(names, fit.correlations, strict=True)
        ]
        _section("correlations", ["", *names], rows)
    if with_equations:
        parts = zip(names, *fit.normal_equations(), strict=True)
        rows = [
            [name, *(_number(x, 12) for x in (*row, side, control))] for name, row, side, control in parts
        ]
        title = "normal equations" + " of the corrections at the solution" * (not fit.linear)
        _section(title, ["", *names, "right side", "control sum"], rows)

    residuals, title = _residuals(fit), "residuals (observed - fitted)"
    if len(residuals) > _ROWS_SHOWN and not every_residual:
        residuals = sorted(residuals, key=lambda row: -abs(row["residual"]))[:10]
        title = f"the 10 largest {title}; --residuals lists all"
    # Two or three digits of a typical residual show, in all three columns.
    typical = sorted(abs(fit.residuals))[len(fit.residuals) // 2]
    scale = max(typical, 1e-12 * abs(fit.observed).max()) or 1.0
    decimals = max(0, 2 - math.floor(math.log10(scale)))
    style = f"z.{decimals}f" if decimals < 16 and scale < 1e12 else ".10g"
    rows = [[row["row"], *(format(row[key], style) for key in _RESIDUAL_COLUMNS[1:])] for row in residuals]
    _section(title, list(_RESIDUAL_COLUMNS), rows)

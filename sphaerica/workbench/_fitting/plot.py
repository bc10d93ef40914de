"""The picture of a fit: the observations with the model through them, and the residuals below."""

from typing import TYPE_CHECKING

import numpy as np

from ..._arrays.checks import Array
from .problem import Problem

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MANY = 2000  # points, beyond which they are drawn small, and as an image


def _with_error(value: float, error: float) -> str:
    """To the second digit of the error."""
    if not 1e-12 * abs(value) < error < np.inf:
        return f"{value:.12g}"
    decimals = 1 - int(np.floor(np.log10(error)))
    if 0 < decimals < 10 and abs(value) < 1e9:
        return f"{value:.{decimals}f} ± {error:.{decimals}f}"
    return f"{round(value, decimals):.14g} ± {round(error, decimals):.14g}"


def draw(problem: Problem, solution: Array, errors: Array, residuals: Array) -> "Figure":
    """Against the model's one argument if it has just one, and otherwise against the fitted values."""
    from matplotlib.figure import Figure

    model, data = problem.model, problem.data
    headings = {symbol: data.table.names[place] for symbol, place in model.columns.items()}
    arguments = [k for k, symbol in enumerate(model.columns) if model.computed.has(symbol)]
    observed_name = headings.get(model.observed, str(model.observed))
    if len(arguments) == 1:
        across, across_name = data.values[arguments[0]], list(headings.values())[arguments[0]]
        dense = np.linspace(across.min(), across.max(), 2000)
        curve = problem.computed(solution, [dense] * len(headings))[0]
    else:
        fitted = problem.observed - residuals
        across = fitted if arguments else np.array(data.lines, dtype=float)
        across_name = f"fitted {observed_name}" if arguments else "row"
        dense, curve = np.sort(across), np.sort(fitted)

    figure = Figure(figsize=(8, 6), layout="constrained")
    above, below = figure.subplots(2, sharex=True, height_ratios=(3, 1))
    many = len(across) > _MANY
    for axes, heights, name in (
        (above, problem.observed, observed_name),
        (below, residuals, "observed − fitted"),
    ):
        bars = None if many else data.sigmas
        axes.errorbar(
            across, heights, bars, fmt="o", ms=1 if many else 4, lw=1, rasterized=many, label="observed"
        )
        axes.set_ylabel(name, parse_math=False)
        axes.grid(alpha=0.3)
    # A pole between two observations must not flatten the rest.
    low, high = above.get_ylim()
    near = np.abs(curve - (low + high) / 2) < 2 * (high - low)
    above.plot(dense, np.where(near, curve, np.nan), color="tab:red", lw=1.5, zorder=3, label="fitted")
    above.legend(loc="upper right" if many else "best")
    below.axhline(0, color="tab:red", lw=1)
    below.set_xlabel(across_name, parse_math=False)
    found = zip(problem.names, solution, errors, strict=True)
    values = [f"{name} = {_with_error(value, error)}" for name, value, error in found]
    lines = [",   ".join(values[k : k + 3]) for k in range(0, min(len(values), 12), 3)]
    title = model.read_as if len(model.read_as) < 95 else f"{model.read_as[:90]} …"
    above.set_title("\n".join([title, *lines]), fontsize=10, parse_math=False)
    return figure

"""The picture of a solution: the orbit from the north of the ecliptic, and the residuals."""

from importlib import import_module
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import erfa
import numpy as np

from ... import kepler
from ..._arrays.checks import Array
from ..._data import extras
from ..._files.saving import require_place, save_figure
from ...angles import ARCSECOND
from ...generated import kepler as formulas
from ...generated.orbits import point_on_sight
from .. import _frames
from .._fitting.correction import Solution

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_PLANETS = ("Mercury", "Venus", "Earth", "Mars", "Jupiter", "Saturn", "Uranus", "Neptune")
_BODY, _SEEN, _NORTH = "#1f5fa8", "#d1495b", "#e08e0b"


def _conic(r: Array, v: Array, reach: float) -> Array:
    """Points of the osculating conic, evenly spaced in the true anomaly; NaN beyond a distance."""
    q, e, inclination, node, argument, _ = kepler.state_to_elements(r, v)
    anomaly = np.linspace(-np.pi, np.pi, 4001)
    distance = kepler.radius(anomaly, q, e)
    directions = formulas.direction_in_orbit(inclination, node, argument + anomaly)
    return np.asarray(np.where(distance < reach, distance, np.nan)[:, None] * directions)


def _draw_orbit(axes: Any, solution: Solution) -> None:
    orbit, observations = solution.orbit, solution.observations
    turn = _frames.to_ecliptic(orbit.equinox).T
    sights = _frames.sight_vectors(observations.right_ascension, observations.declination)
    seen = point_on_sight(observations.observer, sights, solution.distances)[solution.used] @ turn
    reach = 1.2 * max(1.3, np.linalg.norm(seen, axis=1).max())
    path = _conic(orbit.position @ turn, orbit.velocity @ turn, 3 * reach)
    if np.isfinite(path).all():
        reach = max(reach, 1.1 * abs(path[:, :2]).max())
    for number, name in enumerate(_PLANETS, 1):
        state = erfa.ufunc.plan94(orbit.epoch, 0.0, number)[0]
        ring = _conic(state["p"] @ turn, state["v"] @ turn, np.inf)
        if reach / 12 < (size := abs(ring).max()) < reach or name == "Earth":
            axes.plot(*ring[:, :2].T, color="0.7", linewidth=0.7)
            if size > reach / 12:
                axes.annotate(
                    name,
                    ring[ring[:, 1].argmin(), :2],
                    (0, -2),
                    textcoords="offset points",
                    ha="center",
                    va="top",
                    color="0.45",
                    size=7,
                )
    for side, style, label in ((1, "-", "north of the ecliptic"), (-1, "--", "south of it")):
        axes.plot(*np.where(side * path[:, 2:] >= 0, path[:, :2], np.nan).T, style, color=_BODY, label=label)
    axes.plot(*seen[:, :2].T, ".", color=_SEEN, label="observed")
    axes.plot(*path[len(path) // 2, :2], "D", color=_BODY, markersize=4, label="perihelion")
    axes.plot(0, 0, "o", color="#f2b705", markeredgecolor="0.3", label="Sun")
    axes.set(
        xlim=(-reach, reach),
        ylim=(-reach, reach),
        aspect="equal",
        xlabel="au, toward the equinox",
        ylabel="au",
    )
    q, e, inclination, *_ = orbit.elements
    axes.set_title(f"q = {q:.4f} au, e = {e:.4f}, i = {np.degrees(inclination):.2f}°", size=10)
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.11), ncols=3, fontsize=8, frameon=False)


def _draw_residuals(panels: list[Any], solution: Solution) -> None:
    dates = import_module("matplotlib.dates")
    used, residuals = solution.used, solution.residuals / ARCSECOND
    days = solution.observations.jd_utc - 2440587.5 + dates.date2num(np.datetime64("1970-01-01"))
    limit = max(1.0, 1.3 * abs(residuals[used]).max())
    for axes, values, colour, label in zip(
        panels, residuals.T, (_BODY, _NORTH), ("Δα cos δ", "Δδ"), strict=True
    ):
        axes.axhline(0, color="0.7", linewidth=0.7)
        axes.plot(
            days[used], values[used], "o", color=colour, markersize=3 if len(days) > 60 else 5, alpha=0.7
        )
        if not used.all():
            at_edge = np.clip(values[~used], -0.96 * limit, 0.96 * limit)
            axes.plot(days[~used], at_edge, "x", color=_SEEN, label="outlier (at the edge if beyond it)")
        axes.set(ylim=(-limit, limit), ylabel=f"{label} (″)")
        locator = dates.AutoDateLocator(minticks=3, maxticks=6, interval_multiples=False)
        # Matplotlib's own steps leave it none for a span of 2.5 to 3 minutes, hours, days or years.
        for unit, step in {
            dates.SECONDLY: 60,
            dates.MINUTELY: 60,
            dates.HOURLY: 24,
            dates.MONTHLY: 12,
        }.items():
            locator.intervald[unit].append(step)
        axes.xaxis.set_major_locator(locator)
        axes.xaxis.set_major_formatter(dates.AutoDateFormatter(locator))
    panels[0].set_title(
        f"Observed − computed: {solution.rms / ARCSECOND:.2f}″ rms of {used.sum()} observations", size=10
    )
    panels[0].tick_params(labelbottom=False)
    if not used.all():
        panels[1].legend(loc="upper center", bbox_to_anchor=(0.5, -0.15), fontsize=8, frameon=False)


def draw(solution: Solution, path: str | PathLike[str] | None = None) -> "Figure":
    """The orbit and the residuals as a Matplotlib figure. A path saves it as PNG, PDF, SVG or JPEG.

    It needs Matplotlib, which the extra `plot` installs.
    """
    if path is not None:
        require_place(Path(path))
    extras.require("plot", "a picture", "matplotlib")
    from matplotlib.figure import Figure

    figure = Figure(figsize=(11.5, 5.8), layout="constrained")
    panels = figure.subplot_mosaic("OA\nOB", width_ratios=(1, 1.15))
    figure.suptitle(solution.orbit.name, parse_math=False)
    _draw_orbit(panels["O"], solution)
    _draw_residuals([panels["A"], panels["B"]], solution)
    if path is not None:
        save_figure(figure, Path(path), dpi=130)
    return figure

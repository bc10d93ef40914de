"""The page of a solar eclipse: a globe, a world map, and for a site the discs."""

import math
from typing import Any

import numpy as np
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, Patch, Rectangle

from ...generated import coordinates
from ...sky import _captions
from .._files.geojson import cut_rings
from .._shadows.observer import Contact, Observer
from .._solar import local as _local
from .._solar.curves import Curve
from .._solar.eclipse import SolarEclipse
from .charts import Chart, Globe, World
from .regions import Box

_SHADE, _RISE, _MAXIMUM = "#27408b", "#c2571a", "#8a3ab0"
_UMBRA = {"total": "#1b1b4d", "hybrid": "#7a1250", "annular": "#c1121f", "partial": "none"}
_LEVELS = (1e-9, 0.2, 0.4, 0.6, 0.8, 2.0)
SITE: dict[str, Any] = {
    "marker": "o",
    "markersize": 6,
    "markerfacecolor": "#00a651",
    "markeredgecolor": "white",
}
_GREATEST: dict[str, Any] = {
    "marker": "*",
    "markersize": 10,
    "markerfacecolor": "#ffd21f",
    "color": "black",
    "markeredgewidth": 0.5,
}


def _style(name: str, colour: str) -> dict[str, Any]:
    if name.endswith("penumbral limit"):
        return {"color": _SHADE, "linewidth": 1.1}
    return {
        "equal magnitude": {"color": _SHADE, "linewidth": 0.5},
        "contact on the horizon": {"color": _RISE, "linewidth": 0.9},
        "maximum on the horizon": {"color": _MAXIMUM, "linewidth": 0.8, "linestyle": "--"},
        "central line": {"color": colour, "linewidth": 0.4},
    }.get(name, {"color": colour, "linewidth": 0.7})


def _fill_path(chart: Chart, ring: Curve, colour: str) -> None:
    x, y = chart.project(ring.latitude, ring.longitude)
    if isinstance(chart, World):
        pieces = [np.array(piece).T for piece in cut_rings(x, y)]
    else:
        pieces = [np.array([x, y])[:, ~np.isnan(x)]]
    for piece in pieces:
        chart.axes.fill(*piece, color=colour, alpha=0.5, linewidth=0, zorder=2)


def _draw_on(chart: Chart, eclipse: SolarEclipse, curves: list[Curve]) -> None:
    colour = _UMBRA[eclipse.kind]
    magnitude = eclipse.local(chart.latitude, chart.longitude, horizon=0.0).visible_magnitude
    chart.shade(magnitude, _LEVELS, _SHADE, (0.07, 0.14, 0.21, 0.28, 0.35))
    for curve in curves:
        chart.line(curve.latitude, curve.longitude, zorder=3, **_style(curve.name, colour))
        if curve.name == "path":
            _fill_path(chart, curve, colour)
        elif curve.magnitude:
            chart.name_line(curve, f"{curve.magnitude:g}", color=_SHADE)
    chart.mark(eclipse.latitude, eclipse.longitude, **_GREATEST)


def _mark_times(chart: Chart, eclipse: SolarEclipse, step_s: float) -> None:
    path = eclipse.path(step_s)
    for k in range(1, len(path.time) - 1):
        where = path.central_latitude[k], path.central_longitude[k]
        chart.mark(
            *where, marker="o", markersize=2.5, color="white", markeredgecolor="black", markeredgewidth=0.5
        )
        chart.label(
            *where,
            str(_captions.clock(path.time[k], 0))[:5],
            (9, -11),
            color=_UMBRA[eclipse.kind],
            weight="bold",
        )


def _facts(eclipse: SolarEclipse) -> str:
    where = _captions.place(eclipse.latitude, eclipse.longitude, 1)
    facts = [f"Greatest eclipse {_captions.clock(eclipse.greatest, 0)} UT at {where}"]
    facts += [f"magnitude {eclipse.magnitude:.4f}", f"gamma {eclipse.gamma:.4f}"]
    facts += [f"duration {_captions.minutes(eclipse.duration_s)}"] if eclipse.central else []
    facts += [f"width {eclipse.width_km:.0f} km"] if math.isfinite(eclipse.width_km) else []
    return "  ·  ".join([*facts, f"saros {eclipse.saros}", f"ΔT {eclipse.delta_t:.1f} s"])


def _legend(eclipse: SolarEclipse, with_site: bool) -> list[Any]:
    entries = [
        Patch(
            color=_UMBRA[eclipse.kind], alpha=0.6, label=f"path of the {eclipse.kind} eclipse, times in UT"
        ),
        Patch(color=_SHADE, alpha=0.25, label="partial eclipse, by magnitude"),
        Line2D([], [], label="begins or ends at sunrise or sunset", **_style("contact on the horizon", "")),
        Line2D([], [], label="greatest at sunrise or sunset", **_style("maximum on the horizon", "")),
        Line2D([], [], linestyle="none", label="greatest eclipse", **_GREATEST),
        Line2D([], [], linestyle="none", label="the site", **SITE),
    ]
    return entries[eclipse.kind == "partial" : None if with_site else -1]


def _draw_discs(
    axes: Any, eclipse: SolarEclipse, site: tuple[float, float, float], title: str, at: Contact
) -> None:
    """In radii of the Sun, with the zenith up."""
    elements = eclipse.elements
    seen = _local.sight(elements._cubics, Observer.at(*site, eclipse.delta_t), elements._hours(at.time))
    sun = (seen.penumbra + seen.umbra) / 2
    # East is to the left on the sky, and the zenith lies at the parallactic angle from north.
    turn = np.exp(-1j * coordinates.parallactic_angle(seen.hour_angle, seen.declination, site[0]))
    moon = complex(-seen.u, seen.v) / sun * turn
    magnitude, _, ratio = seen.depth
    total = magnitude >= 1 - 1e-4
    sky = "#0b1030" if total else "#39598c" if at.visible else "#8b8b8b"
    axes.add_patch(Rectangle((-2, -2), 4, 4, color=sky))
    for radius in np.linspace(1.0, 1.7, 15) if total else ():
        axes.add_patch(Circle((0, 0), radius, color="white", alpha=0.06, linewidth=0))
    axes.add_patch(Circle((0, 0), 1, color="#ffd21f" if at.visible else "#c9c2a0", linewidth=0))
    axes.add_patch(Circle((moon.real, moon.imag), ratio, color="#15171f", linewidth=0))
    north = 1.8j * turn
    axes.text(north.real, north.imag, "N", color="white", fontsize=7, ha="center", va="center")
    axes.set(xlim=(-2, 2), ylim=(-2, 2), aspect="equal", xticks=[], yticks=[])
    axes.set_title(f"{title}\n{_captions.clock(at.time, 0)} UT", fontsize=9)
    axes.set_xlabel(f"Sun at {math.degrees(at.altitude):.1f}°" + ", not up" * (not at.visible), fontsize=8)


def _draw_site(panel: Any, eclipse: SolarEclipse, site: tuple[float, float, float]) -> None:
    local, where = eclipse.local(*site), _captions.place(*site[:2])
    if math.isnan(local.c1.time):
        panel.text(0.5, 0.5, f"No eclipse at {where}: the penumbra passes it by.", ha="center", fontsize=12)
        return
    depth = f"magnitude {local.visible_magnitude:.3f}, {local.visible_obscuration:.1%} of the Sun covered"
    lasting = (
        f", for {_captions.minutes(float(local.duration_s))}" if local.kind in ("total", "annular") else ""
    )
    seen = f"{local.kind}{lasting}; {depth}" if local.kind != "none" else "the Sun is below the horizon"
    panel.suptitle(f"From {where}: {seen}. The zenith is up.", fontsize=11)
    phases = [("First contact", local.c1), ("Second contact", local.c2), ("Maximum", local.maximum)]
    phases += [("Third contact", local.c3), ("Last contact", local.c4)]
    if local.kind != "none" and not local.maximum.visible:
        phases.append(("Sunrise" if local.best.time > local.maximum.time else "Sunset", local.best))
    for title, edge in (("Growing", local.c1), ("Waning", local.c4)):
        time = (edge.time + local.maximum.time) / 2
        phases.append((title, _local.contact_at(eclipse.elements, site, time)))
    phases = sorted(
        (phase for phase in phases if not math.isnan(phase[1].time)), key=lambda phase: phase[1].time
    )
    for axes, (title, contact) in zip(panel.subplots(1, len(phases)), phases, strict=True):
        _draw_discs(axes, eclipse, site, title, contact)


def draw_solar(
    figure: Any, eclipse: SolarEclipse, site: tuple[float, float, float] | None, box: Box | None
) -> None:
    figure.set_size_inches(15, 9.4 if site else 6.5)
    page, panel = figure.subfigures(2, 1, height_ratios=(6.5, 2.9)) if site else (figure, None)
    left, right = page.subplots(1, 2, width_ratios=(1, 1.9))
    curves, centre = eclipse.curves(), (eclipse.latitude, eclipse.longitude)
    globe, world = Globe(left, centre), World(right, centre, box)
    for chart in (globe, world):
        _draw_on(chart, eclipse, curves)
        if site:
            chart.mark(*site[:2], **SITE)
    if eclipse.central:
        _mark_times(globe, eclipse, 1800)
        if box:
            _mark_times(
                world,
                eclipse,
                1800 if box.east - box.west > 100 else 600 if box.east - box.west > 25 else 120,
            )
    page.suptitle(f"{eclipse.kind.title()} solar eclipse of {eclipse.date}", fontsize=17)
    page.supxlabel(_facts(eclipse), fontsize=10)
    place = {"loc": "upper center", "bbox_to_anchor": (0.5, -0.05)}
    right.legend(handles=_legend(eclipse, bool(site)), ncols=3, fontsize=8, frameon=False, **place)
    if site:
        _draw_site(panel, eclipse, site)

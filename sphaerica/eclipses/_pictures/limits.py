"""The map of an occultation by the Moon: who sees it, in what light, and the lines of the grazes."""

import math
from typing import Any

import numpy as np
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from ...sky import _captions
from ...sky._risings import DISC_HORIZON, TWILIGHTS
from .._passages.limits import OccultationPath
from .._solar import ground
from .charts import World
from .regions import Box
from .solar import SITE

_GRAZE, _RISE = "#c1121f", "#c2571a"
# The Sun's lowest and highest altitude, a colour and its strength.
_LIGHTS = {
    "at night": (-math.pi, TWILIGHTS["nautical"], "#1d2440", 0.45),
    "in twilight": (TWILIGHTS["nautical"], DISC_HORIZON, "#41599b", 0.35),
    "by day": (DISC_HORIZON, math.pi, "#ffc400", 0.3),
}
_STYLES: dict[str, dict[str, Any]] = {
    "limit": {"color": _GRAZE, "linewidth": 1.3},
    "outer limit": {"color": _GRAZE, "linewidth": 0.4},
    "line": {"color": "0.3", "linewidth": 0.4, "linestyle": "--"},
    "on the horizon": {"color": _RISE, "linewidth": 0.7},
}


def map_occultation(axes: Any, path: OccultationPath, site: Any, box: Box | None) -> None:
    elements = path._elements
    world = World(
        axes, ground.on_axis(elements._cubics.at(elements._hours(path.greatest))).place(path.delta_t), box
    )
    inside, altitude, sun = path._at_closest(world.latitude, world.longitude)
    for low, high, colour, strength in _LIGHTS.values():
        world.shade(
            np.minimum.reduce([inside, altitude, sun - low, high - sun]), (0, math.pi), colour, [strength]
        )
    for curve in path.curves():
        world.line(curve.latitude, curve.longitude, zorder=3, **_STYLES[curve.name.partition(" ")[2]])
    width = world.extent[1] - world.extent[0]
    for line in path.graze_lines(3600 if width > 200 else 1800 if width > 40 else 600 if width > 15 else 120):
        if "outer" not in line.name:
            world.mark(line.latitude[1:-1], line.longitude[1:-1], marker="o", markersize=2.5, color=_GRAZE)
            for time, latitude, longitude in zip(*(x[1:-1] for x in line[1:4]), strict=True):
                text, offset = str(_captions.clock(time, 0))[:5], (0, 7 if "north" in line.name else -8)
                world.label(latitude, longitude, text, offset, color=_GRAZE)
    handles = [
        Patch(color=colour, alpha=alpha, label=f"seen {name}")
        for name, (*_, colour, alpha) in _LIGHTS.items()
    ]
    names = {
        "limit": "graze line, times in UT",
        "line": "central line",
        "on the horizon": "contact at moonrise or moonset",
    }
    if site:
        world.mark(*site[:2], **SITE)
    lines = [Line2D([], [], label=label, **_STYLES[name]) for name, label in names.items()]
    place = {"loc": "upper center", "bbox_to_anchor": (0.5, -0.05)}
    axes.legend(handles=[*handles, *lines], ncols=3, fontsize=8, frameon=False, **place)


def draw_occultation_path(figure: Any, path: OccultationPath, site: Any, box: Box | None) -> None:
    figure.set_size_inches(11, 6.9)
    map_occultation(figure.subplots(), path, site, box)
    figure.suptitle(f"{path.body} behind the Moon, {path.date}", fontsize=15, parse_math=False)
    begins, greatest, ends = (_captions.clock(time, 0) for time in (path.begins, path.greatest, path.ends))
    figure.supxlabel(
        f"On the Earth from {begins} to {ends} UT, greatest at {greatest}  ·  gamma {path.gamma:.4f}"
        f"  ·  ΔT {path.delta_t:.1f} s",
        fontsize=10,
    )

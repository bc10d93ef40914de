"""A night's altitudes and a year's daylight. They need Matplotlib."""

import datetime
import math
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from .. import calendar
from .._arrays.checks import one_site
from .._data import extras
from .._files import saving
from .._reduction.clocks import DAY
from ..ephemeris import Source, load
from ._bodies import THE_MOON, target_of, title_of
from ._captions import place
from ._places import Where, appearance, observe, site_of
from ._risings import DISC_HORIZON, TWILIGHTS
from ._times import When, dates_of, format_time, midnights, one_instant, span
from ._zones import Zone, ahead_at, zone_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LEVELS = [-math.pi / 2, *sorted(TWILIGHTS.values()), DISC_HORIZON, math.pi / 2]
_SHADES = {
    "night": "#141a33",
    "astronomical twilight": "#26335f",
    "nautical twilight": "#41599b",
    "civil twilight": "#86a5d6",
    "day": "#fdf3cf",
}
_COLOURS = ("#f2f2f2", "#ffb454", "#7ee0c3", "#ff6f61", "#d7a6ff", "#e8e15a", "#6cc4ff", "#ff9ecb")
_NAKED_EYE = ("moon", "mercury", "venus", "mars", "jupiter", "saturn")
_MOST_DAYS = 3700


def _axes(path: str | PathLike[str] | None) -> Any:
    if path is not None:
        saving.require_place(Path(path))
    extras.require("plot", "a picture", "matplotlib")
    from matplotlib.figure import Figure

    return Figure((11, 6), layout="constrained").subplots()


def _finished(axes: Any, title: str, handles: list[Any], path: str | PathLike[str] | None) -> "Figure":
    from matplotlib.patches import Patch

    shades = [Patch(color=colour, label=name) for name, colour in reversed(_SHADES.items())]
    axes.set_title(title, parse_math=False)
    legend = axes.figure.legend(handles=handles + shades, loc="outside right upper", facecolor="0.75")
    for text in legend.get_texts():
        text.set_parse_math(False)
    if path is not None:
        saving.save_figure(axes.figure, Path(path), dpi=150)
    figure: Figure = axes.figure
    return figure


def _clocks(zone: datetime.tzinfo | None) -> str:
    return "UTC" if zone is None else f"time in {zone}"


def draw_night(
    day: When,
    site: Where,
    path: str | PathLike[str] | None = None,
    *,
    body: Any = None,
    zone: Zone = None,
    ephemeris: Source = None,
) -> "Figure":
    """The unrefracted altitudes of a body, or a list of them, from a day's mean noon to the next.

    By default they are the Moon and the five bright planets. It returns the Matplotlib figure, and saves it
    as PNG, PDF, SVG or JPEG if a path is given.
    """
    axes, source, clock, where = _axes(path), load(ephemeris), zone_of(zone), one_site(*site_of(site))
    from matplotlib.patheffects import withStroke

    date = float(dates_of(one_instant(day, clock), clock))
    noon = date + 0.5 - math.remainder(where[1], math.tau) / math.tau
    noon += round(float(midnights(date, clock)) + 0.5 - noon) if clock else 0
    times = noon + np.linspace(0, 1, 721)
    sun = observe("sun", times, where, ephemeris=source).altitude
    axes.contourf(times - noon, [0, 90], [sun, sun], _LEVELS, colors=list(_SHADES.values()))
    handles, outline = [], [withStroke(linewidth=3, foreground="#141a33")]
    for k, each in enumerate(body if type(body) in (list, tuple) else _NAKED_EYE if body is None else [body]):
        target, altitude = target_of(each, source), observe(each, times, where, ephemeris=source).altitude
        label = title_of(target)
        if target == THE_MOON:
            label += f", {appearance(each, noon + 0.5, ephemeris=source).illuminated:.0%} lit"
        label += ", not up" * bool(altitude.max() < 0)
        style = {"color": _COLOURS[k % len(_COLOURS)], "path_effects": outline, "linewidth": 1.8}
        handles += axes.plot(times - noon, np.degrees(altitude), label=label, **style)
    ahead = ahead_at(noon, clock) / DAY if clock else 0.0
    hours = (math.ceil((noon + ahead) * 24) + np.arange(0, 24, 2)) / 24 - ahead
    labels: Any = format_time(hours, clock, 0)
    axes.set_xticks(hours - noon, [text.partition("T")[2][:5] for text in labels])
    axes.set(xlim=(0, 1), ylim=(0, 90), xlabel=_clocks(clock), ylabel="altitude in degrees")
    axes.grid(color="0.5", linewidth=0.3)
    title = f"The night after {calendar.format_date(date, time=False)} at {place(*where[:2])}"
    return _finished(axes, title, handles, path)


def draw_daylight(
    start: When,
    end: When | None,
    site: Where,
    path: str | PathLike[str] | None = None,
    *,
    zone: Zone = None,
    ephemeris: Source = None,
) -> "Figure":
    """Day, twilight and night by the clock, for each day from one year, month or date to another.

    It takes up to ten years. The figure is returned and saved as in `draw_night`.
    """
    axes, clock, where = _axes(path), zone_of(zone), one_site(*site_of(site))
    first, last = span(start, end, clock)
    dates = np.arange(dates_of(first, clock), dates_of(last - 1e-6, clock) + 1)
    if not 2 <= len(dates) <= _MOST_DAYS:
        raise ValueError(f"daylight is drawn for 2 to {_MOST_DAYS} days, not for {len(dates)}")
    hours = np.linspace(0, 24, 145)
    # Each day is drawn by the clock that holds at its noon.
    times = midnights(dates + 0.5, clock) + (hours[:, None] - 12) / 24
    altitude = observe("sun", times, where, ephemeris=ephemeris).altitude
    axes.contourf(dates, hours, altitude, _LEVELS, colors=list(_SHADES.values()))
    _, month, day, *_ = calendar.calendar_date(dates)
    firsts = dates[
        (day == 1) & ((month - 1) % (1 if len(dates) < 400 else 3 if len(dates) < 1200 else 12) == 0)
    ]
    ticks, size = (firsts, -3) if len(firsts) > 3 else (dates[:: len(dates) // 8 + 1], None)
    axes.set_xticks(ticks, [calendar.format_date(x, time=False)[:size] for x in ticks], fontsize=8)
    axes.set_yticks(range(0, 25, 2), [f"{hour:02}:00" for hour in range(0, 25, 2)])
    axes.set(ylabel=_clocks(clock))
    axes.grid(color="0.5", linewidth=0.3)
    return _finished(axes, f"Daylight at {place(*where[:2])}", [], path)

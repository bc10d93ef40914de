"""A globe and a world map on which to draw. Places are latitudes and longitudes in radians."""

import math
from typing import Any

import numpy as np
from matplotlib.patches import Circle
from matplotlib.patheffects import withStroke

from ...generated import coordinates
from ...generated import eclipses as kernels
from ...generated.sky import circle_point
from . import coasts as _coasts
from .regions import Box, cities

_SEA, _LAND = (0.90, 0.945, 0.98), (0.965, 0.945, 0.885)
_GRID: dict[str, Any] = {"color": "0.72", "linewidth": 0.3}
HALO = [withStroke(linewidth=2.2, foreground="white")]


class Chart:
    """`latitude` and `longitude` hold the place of each cell of a grid over the chart, NaN off the Earth."""

    extent: tuple[float, float, float, float]
    cells: tuple[int, int]
    # Whether it is zoomed in so far that it needs the finer coasts.
    fine = False

    def __init__(self, axes: Any, centre: tuple[float, float]) -> None:
        self.axes, self.centre = axes, centre
        self.x, self.y = self._grid(1)
        self.latitude, self.longitude = self.place(self.x, self.y)
        latitude, longitude = self.place(*self._grid(3))
        colours = np.where(_coasts.is_land(latitude, longitude, self.fine)[..., None], _LAND, _SEA)
        colours[np.isnan(latitude)] = 1.0
        axes.imshow((colours * 255).astype(np.uint8), origin="lower", extent=self.extent)
        self.line(*_coasts.borders(self.fine), color="0.62", linewidth=0.25)
        self.line(*_coasts.coastlines(self.fine), color="0.3", linewidth=0.4)
        axes.set(xlim=self.extent[:2], ylim=self.extent[2:], aspect="equal")

    def _grid(self, fineness: int) -> Any:
        left, right, bottom, top = self.extent
        across, up = (count * fineness for count in self.cells)
        return np.meshgrid(np.linspace(left, right, across), np.linspace(bottom, top, up))

    def place(self, x: Any, y: Any) -> tuple[Any, Any]:
        raise NotImplementedError

    def project(self, latitude: Any, longitude: Any) -> tuple[Any, Any]:
        """NaN for a place that is out of sight."""
        raise NotImplementedError

    def line(self, latitude: Any, longitude: Any, **style: Any) -> None:
        x, y = self.project(latitude, longitude)
        jumps = np.flatnonzero(np.abs(np.diff(x)) > 180) + 1
        self.axes.plot(np.insert(x, jumps, np.nan), np.insert(y, jumps, np.nan), **style)

    def mark(self, latitude: Any, longitude: Any, **style: Any) -> None:
        self.axes.plot(*self.project(latitude, longitude), linestyle="none", zorder=6, **style)

    def shows(self, x: Any, y: Any) -> Any:
        left, right, bottom, top = self.extent
        return (left <= x) & (x <= right) & (bottom <= y) & (y <= top)

    def label(self, latitude: float, longitude: float, text: str, offset: Any = (0, 0), **style: Any) -> None:
        x, y = self.project(latitude, longitude)
        if self.shows(x, y):
            placing = {"textcoords": "offset points", "ha": "center", "va": "center", "zorder": 7}
            self.axes.annotate(text, (x, y), offset, path_effects=HALO, fontsize=7, **placing, **style)

    def name_line(self, curve: Any, text: str, **style: Any) -> None:
        """Somewhat before the middle of the part that is in sight."""
        if (seen := np.flatnonzero(self.shows(*self.project(curve.latitude, curve.longitude)))).size:
            k = seen[int(0.38 * len(seen))]
            self.label(curve.latitude[k], curve.longitude[k], text, **style)

    def shade(self, values: Any, levels: Any, colour: str, alphas: Any) -> None:
        """Fill between the levels of values that are given on the grid."""
        known = np.ma.masked_where(np.isnan(self.latitude), values)
        colours = [(colour, alpha) for alpha in alphas]
        self.axes.contourf(self.x, self.y, known, levels, colors=colours, zorder=1.5)


class Globe(Chart):
    """The hemisphere about the centre, as from far away."""

    extent, cells = (-1.0, 1.0, -1.0, 1.0), (460, 460)

    def __init__(self, axes: Any, centre: tuple[float, float]) -> None:
        super().__init__(axes, centre)
        along = np.linspace(-1, 1, 361)
        for degrees in range(-180, 180, 30):
            self.line(along * math.pi / 2, 0 * along + math.radians(degrees), **_GRID)
        for degrees in range(-60, 90, 30):
            self.line(0 * along + math.radians(degrees), along * math.pi, **_GRID)
        axes.add_patch(Circle((0, 0), 1, fill=False, linewidth=0.9, zorder=5, clip_on=False))
        axes.set_axis_off()

    def place(self, x: Any, y: Any) -> tuple[Any, Any]:
        depth = kernels.elevation_under(x, y, self.centre[0], 0.0)
        latitude, east = kernels.place_under(x, y, depth, self.centre[0], 0.0)
        return latitude, coordinates.hour_angle(-self.centre[1], east)

    def project(self, latitude: Any, longitude: Any) -> tuple[Any, Any]:
        from_axis, from_equator = kernels.site_on_spheroid(np.clip(latitude, -np.pi / 2, np.pi / 2), 0.0, 0.0)
        x, y, depth = kernels.observer_in_frame(
            from_axis, from_equator, longitude - self.centre[1], self.centre[0]
        )
        return np.where(depth >= 0, x, np.nan), np.where(depth >= 0, y, np.nan)


class World(Chart):
    """A box of meridians and parallels, or the whole Earth with the centre's meridian near the middle."""

    cells = (721, 361)

    def __init__(self, axes: Any, centre: tuple[float, float], box: Box | None = None) -> None:
        middle = round(math.degrees(centre[1]) / 30) * 30 if box is None else (box.west + box.east) / 2
        south, west, north, east = box or (-90, middle - 180, 90, middle + 180)
        self.extent, self.fine = (west - middle, east - middle, south, north), east - west < 80
        super().__init__(axes, (0.0, math.radians(middle)))
        across, up = _ticks(west, east), _ticks(south, north)
        axes.set_xticks(across - middle, [_named((x + 180) % 360 - 180, "EW") for x in across])
        axes.set_yticks(up, [_named(y, "NS") for y in up])
        axes.tick_params(labelsize=7, length=2)
        axes.grid(**_GRID)
        # Shapes are true along the middle parallel.
        axes.set_aspect(1 / max(circle_point(math.radians(south + north) / 2).north, 0.3))
        self._name_cities(60 if box else 18)

    def _name_cities(self, most: int) -> None:
        """The largest ones whose names have room."""
        names, latitude, longitude = map(np.array, zip(*cities(), strict=True))
        (x, y), (left, right, bottom, top) = self.project(latitude, longitude), self.extent
        # The chart's size in letters and in lines, on a page that leaves it about 9 inches by 5.
        shape = (top - bottom) * self.axes.get_aspect() / (right - left)
        width = min(9.0, 5.0 / shape)
        across, up = (
            (x - left) / (right - left) * width * 18,
            (y - bottom) / (top - bottom) * width * shape * 7,
        )
        taken: list[int] = []
        for k in np.flatnonzero(self.shows(x, y)).tolist():
            half = len(names[k]) / 2
            crowded = any(
                abs(across[k] - across[j]) < half + len(names[j]) / 2 + 3 and abs(up[k] - up[j]) < 1.8
                for j in taken
            )
            if not crowded and half < across[k] < width * 18 - half and up[k] > 1 and len(taken) < most:
                taken.append(k)
                self.label(latitude[k], longitude[k], names[k], (0, -6), color="0.25")
        self.mark(latitude[taken], longitude[taken], marker="o", markersize=1.8, color="0.15")

    def place(self, x: Any, y: Any) -> tuple[Any, Any]:
        return np.radians(y), coordinates.hour_angle(-self.centre[1], np.radians(x))

    def project(self, latitude: Any, longitude: Any) -> tuple[Any, Any]:
        return np.degrees(coordinates.hour_angle(self.centre[1], longitude)), np.degrees(latitude)


def _ticks(low: float, high: float) -> Any:
    step = next(
        step
        for step in (0.1, 0.25, 0.5, 1, 2, 5, 10, 30)
        if (high - low) / step <= 12 and (high - low < 180 or step == 30)
    )
    return step * np.arange(math.ceil(low / step), math.floor(high / step) + 1)


def _named(degrees: float, letters: str) -> str:
    return f"{abs(degrees):g}°{letters[int(degrees < 0)] if degrees % 180 else ''}"

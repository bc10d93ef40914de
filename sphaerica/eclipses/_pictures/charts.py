"""A globe and a world map on which to draw. Places are latitudes and longitudes in radians."""

import math
from typing import Any

import numpy as np
from matplotlib.patches import Circle
from matplotlib.patheffects import withStroke

from ...generated import coordinates
from ...generated import eclipses as kernels
from . import coasts as _coasts

_SEA, _LAND = (0.90, 0.945, 0.98), (0.965, 0.945, 0.885)
HALO = [withStroke(linewidth=2.2, foreground="white")]


class Chart:
    """`latitude` and `longitude` hold the place of each cell of a grid over the chart, NaN off the Earth."""

    extent: tuple[float, float, float, float]
    cells: tuple[int, int]

    def __init__(self, axes: Any, centre: tuple[float, float]) -> None:
        self.axes, self.centre = axes, centre
        self.x, self.y = self._grid(1)
        self.latitude, self.longitude = self.place(self.x, self.y)
        latitude, longitude = self.place(*self._grid(3))
        colours = np.where(_coasts.is_land(latitude, longitude)[..., None], _LAND, _SEA)
        colours[np.isnan(latitude)] = 1.0
        axes.imshow((colours * 255).astype(np.uint8), origin="lower", extent=self.extent)
        along = np.linspace(-1, 1, 361)
        for degrees in range(-180, 180, 30):
            self.line(along * math.pi / 2, 0 * along + math.radians(degrees), color="0.72", linewidth=0.3)
        for degrees in range(-60, 90, 30):
            self.line(0 * along + math.radians(degrees), along * math.pi, color="0.72", linewidth=0.3)
        self.line(*_coasts.borders(), color="0.62", linewidth=0.25)
        self.line(*_coasts.coastlines(), color="0.3", linewidth=0.4)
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
        jumps = np.flatnonzero(np.abs(np.diff(x)) > self.extent[1]) + 1
        self.axes.plot(np.insert(x, jumps, np.nan), np.insert(y, jumps, np.nan), **style)

    def mark(self, latitude: Any, longitude: Any, **style: Any) -> None:
        self.axes.plot(*self.project(latitude, longitude), linestyle="none", zorder=6, **style)

    def label(self, latitude: float, longitude: float, text: str, offset: Any = (0, 0), **style: Any) -> None:
        x, y = self.project(latitude, longitude)
        if np.isfinite(x):
            placing = {"textcoords": "offset points", "ha": "center", "va": "center", "zorder": 7}
            self.axes.annotate(text, (x, y), offset, path_effects=HALO, fontsize=7, **placing, **style)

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
    """The whole Earth in latitude and longitude, with the centre's meridian, to 30°, in the middle."""

    extent, cells = (-180.0, 180.0, -90.0, 90.0), (721, 361)

    def __init__(self, axes: Any, centre: tuple[float, float]) -> None:
        middle = round(math.degrees(centre[1]) / 30) * 30
        super().__init__(axes, (0.0, math.radians(middle)))
        across, up = range(-180, 181, 30), range(-90, 91, 30)
        axes.set_xticks(across, [_named((x + middle + 180) % 360 - 180, "EW") for x in across])
        axes.set_yticks(up, [_named(y, "NS") for y in up])
        axes.tick_params(labelsize=7, length=2)

    def place(self, x: Any, y: Any) -> tuple[Any, Any]:
        return np.radians(y), coordinates.hour_angle(-self.centre[1], np.radians(x))

    def project(self, latitude: Any, longitude: Any) -> tuple[Any, Any]:
        return np.degrees(coordinates.hour_angle(self.centre[1], longitude)), np.degrees(latitude)


def _named(degrees: int, letters: str) -> str:
    return f"{abs(degrees)}°{letters[degrees < 0] if degrees % 180 else ''}"

"""One body passing before another, searched on the ephemeris itself: transits, occultations, satellites."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ..._arrays.solve import least_near, zero_between
from ..._reduction.clocks import DAY
from ..._reduction.orientation import undone
from ...generated import eclipses as kernels
from ...generated import sphere
from ...sky._bodies import Target
from ...sky._chain import Motions
from .. import _when
from .._shadows.cones import Shadow, apparent, direction, equator_of_date, turned
from .._shadows.observer import Contact, Observer

_MILLISECOND = 1e-3 / DAY
# No site is further than this from the Earth's centre, in its radii.
_WHOLE_EARTH = 1.2
_BATCH = 20_000


@dataclass(frozen=True)
class Pair:
    """A source and a caster. Called with times, it gives their apparent vectors from the Earth's centre."""

    ephemeris: Motions
    source: Target
    caster: Target

    def __call__(self, jd: Any) -> tuple[Any, ...]:
        return apparent(self.ephemeris, jd, self.source, self.caster)


@dataclass(frozen=True)
class Scene:
    """`vectors(jd)` gives the source and the caster from the origin, along the ICRF axes.

    `rounded` makes a flattened body a sphere. The origin is a point, or a sphere of `own_radius`.
    """

    vectors: Callable[[Any], tuple[Any, ...]]
    source_radius: float
    caster_radius: float
    own_radius: float = 0.0
    rounded: Callable[[Any], Any] = np.asarray

    def separation(self, jd: Any) -> Any:
        source, caster = (direction(self.rounded(vector)) for vector in self.vectors(jd))
        return sphere.separation(source[0], source[1], caster[0], caster[1])

    def gap(self, jd: Any, edge: str) -> Any:
        """Negative within an edge: "outer" or "inner" tangency, or the small body's "centre" on a limb."""
        shadow = Shadow.cast(*map(self.rounded, self.vectors(jd)))
        source, caster, own = self.source_radius, self.caster_radius, self.own_radius
        if edge == "centre":
            source, caster, own = (0.0, 0.0, own) if own > caster else (0.0, caster, 0.0)
        radius, slope = shadow.cone(source, -caster if edge == "inner" else caster)
        return shadow.distance - kernels.sphere_touching_cone(np.abs(radius), slope, own).outside

    def deepest(self, grid: Any, within: float = np.pi) -> Any:
        """The least separations, at which the discs overlap, along each row of evenly spaced times."""
        flat = grid.ravel()
        apart = np.concatenate(
            [self.separation(part) for part in np.array_split(flat, flat.size // _BATCH + 1)]
        )
        apart = apart.reshape(grid.shape)
        least = (apart[:, 1:-1] < np.minimum(apart[:, :-2], within)) & (apart[:, 1:-1] <= apart[:, 2:])
        steps = np.diff(grid)[:, 1:][least]
        jd = least_near(lambda jd: self.separation(jd) ** 2, grid[:, 1:-1][least], steps / 2, 1e-3)
        in_front = Shadow.cast(*self.vectors(jd)).z > 0
        return jd[in_front & (self.gap(jd, "outer") < 0)]

    def contacts(self, deepest: Any, edge: str, step: float) -> Any:
        """Ingress and egress, as two rows, by doubling a step outward. NaN where the edge is not reached."""
        reach = np.outer([-step, step], np.ones(len(deepest)))
        for _ in range(16):
            inside = self.gap(deepest + reach, edge) < 0
            if not inside.any():
                break
            reach[inside] *= 2
        return zero_between(lambda jd: self.gap(jd, edge), deepest, deepest + reach, _MILLISECOND)


def grid_over(first: float, last: float, step: float, limits: tuple[float, float]) -> Any:
    """One row of times that overhangs the span, as far as the ephemeris allows with its light times."""
    low, high = max(first - 2 * step, limits[0] + 0.3), min(last + 2 * step, limits[1] - 0.05)
    return np.linspace(low, high, max(3, int((high - low) / step) + 2))[None, :]


@dataclass(frozen=True)
class Viewpoint:
    """A site, or with None the Earth's centre."""

    site: tuple[float, float, float] | None
    delta_t: float | None

    def _observer(self, jd: Any) -> Observer:
        assert self.site
        return Observer.at(*self.site, _when.delta_t_at(jd, self.delta_t))

    def offset(self, jd: Any) -> Any:
        return turned(self._observer(jd).vector(jd), undone(equator_of_date(jd))) if self.site else 0.0

    def _from_here(self, geocentric: Scene, jd: Any) -> tuple[Any, Any]:
        (source, caster), here = geocentric.vectors(jd), self.offset(jd)
        return source - here, caster - here

    def search(self, geocentric: Scene, grid: Any, within: float) -> tuple[Scene, Any]:
        """The scene from here, and its deepest instants. They fall while the shadow is on the Earth."""
        if not self.site:
            return geocentric, geocentric.deepest(grid, within)

        sizes = geocentric.source_radius, geocentric.caster_radius
        anywhere = Scene(geocentric.vectors, *sizes, _WHOLE_EARTH, geocentric.rounded)
        begins, ends = anywhere.contacts(anywhere.deepest(grid, within), "outer", 0.02)
        local = Scene(partial(self._from_here, geocentric), *sizes, 0.0, geocentric.rounded)
        return local, local.deepest(np.linspace(begins, ends, 13, axis=-1))

    def horizontal(self, jd: Any, vector: Any) -> Any:
        """Azimuth and altitude of a vector from here."""
        if not self.site:
            return np.full((2, *np.shape(jd)), np.nan)
        return self._observer(jd).horizontal(jd, turned(vector, equator_of_date(jd)))

    def describe(
        self, scene: Scene, jd: Any, fallback: Any, on_caster: bool, horizon: float
    ) -> list[Contact]:
        """For each time, the source in the sky, and where on one body's disc the other lies."""
        occurs = ~np.isnan(jd)
        jd = np.where(occurs, jd, fallback)
        source, caster = scene.vectors(jd)
        turn = equator_of_date(jd)
        disc, other = (
            direction(turned(v, turn)) for v in ((caster, source) if on_caster else (source, caster))
        )
        angle = sphere.position_angle(disc[0], disc[1], other[0], other[1])
        azimuth, altitude = self.horizontal(jd, source)
        time = _when.universal(jd, _when.delta_t_at(fallback, self.delta_t))
        columns = np.where(occurs, [time, angle, altitude, azimuth], np.nan)
        visible = occurs & ~(altitude <= horizon)
        return [Contact(*row) for row in zip(*columns.tolist(), visible.tolist(), strict=True)]

    def ever_up(self, scene: Scene, begins: Any, ends: Any, horizon: float) -> Any:
        """Whether the source is above the horizon at some time between two others."""
        jd = np.linspace(begins, ends, 49)
        return (~(self.horizontal(jd, scene.vectors(jd)[0])[1] <= horizon)).any(0)

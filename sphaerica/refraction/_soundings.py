"""An atmosphere from a table, traced through thin shells in each of which the ray has a closed form."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import checks, pointwise, whole
from .._arrays.checks import Values, doubles
from ..constants import WGS84
from ..generated import refraction as _kernels
from ._atmospheres import POINTS_AT_ONCE, SCALE_HEIGHTS, Profile, check_radius

_SHELLS_ABOVE, _SHELLS_BELOW = 1200, 400
_HIGHEST = 500_000.0


@whole()
class TabulatedAtmosphere(Profile):
    """Any profile, inversions and ducts included: heights in metres, and the index less 1 at each.

    The refractivity is exponential between two levels, or linear if one has none, and goes on above the
    table as in its last layer. The observer is at the lowest level, which is the ground, unless
    `observer_height` says otherwise. A ray that meets the ground or stays in a duct gives NaN.
    """

    def __init__(
        self,
        heights: ArrayLike,
        refractivities: ArrayLike,
        *,
        observer_height: float | None = None,
        radius: float = WGS84.radius,
    ) -> None:
        levels, air = _checked_table(heights, refractivities)
        observer = levels[0] if observer_height is None else observer_height
        if not levels[0] <= observer < levels[-1]:
            raise ValueError(f"the observer, at {observer:g} m, must be within the table and below its top")
        self._radius = float(check_radius(radius + observer))
        self._heights, self._air = _continued(levels - observer, air)

        # The shells are thinnest at the observer, where a level ray stays longest.
        above = np.linspace(0, 1, _SHELLS_ABOVE + 1) ** 3 * self._top
        below = np.linspace(0, 1, _SHELLS_BELOW + 1) * self._heights[0]
        faces = np.unique(np.concatenate([above, below, self._heights]))
        faces = faces[(np.diff(faces, append=np.inf) > 1e-6) | (faces == 0)]
        on_faces = np.asarray(self.refractivity_at(faces))
        self._observer = int(np.searchsorted(faces, 0))
        self._rises = _kernels.optical_rise(faces, on_faces, on_faces[self._observer], self._radius)
        self._rates = _kernels.shell_bending_rate(
            faces[:-1], on_faces[:-1], faces[1:], on_faces[1:], self._radius
        )

    @property
    def observer_radius(self) -> float:
        return self._radius

    @property
    def _top(self) -> float:
        return float(self._heights[-1])

    @pointwise()
    def refractivity_at(self, height: ArrayLike) -> Values:
        heights = doubles(height)
        linear = np.interp(heights, self._heights, self._air, left=np.nan, right=0.0)
        with np.errstate(divide="ignore", invalid="ignore"):
            curved = np.exp(np.interp(heights, self._heights, np.log(self._air), left=np.nan, right=-np.inf))
        result: Values = np.where(curved > 0, curved, linear)[()]
        return result

    def _bending(self, apparent: Any) -> Any:
        rays, together = np.ravel(apparent), max(1, POINTS_AT_ONCE // len(self._rises))
        parts = [self._traced(rays[start : start + together]) for start in range(0, len(rays), together)]
        return np.concatenate([[], *parts]).reshape(np.shape(apparent))

    def _traced(self, rays: Any) -> Any:
        inclinations = _kernels.ray_inclination(rays[:, None], self._rises)
        upward = -np.diff(inclinations[:, self._observer :]) @ self._rates[self._observer :]
        # A ray from under the horizon passes twice through each shell that it reaches below the observer.
        descent = inclinations[:, self._observer :: -1]
        passed = np.logical_or.accumulate(np.isnan(descent), axis=1)
        downward = np.diff(np.where(passed, np.pi / 2, descent)) @ self._rates[: self._observer][::-1]
        return upward + np.where(rays <= np.pi / 2, 0, np.where(passed[:, -1], 2 * downward, np.nan))


def _checked_table(heights: ArrayLike, refractivities: ArrayLike) -> tuple[Any, Any]:
    levels = checks.within("height of a level", heights, -10_000, _HIGHEST, "metres")
    air = checks.within("refractivity, which is the index less 1,", refractivities, 0, 0.01)
    if levels.ndim != 1 or levels.shape != air.shape or len(levels) < 2:
        raise ValueError("a profile needs two or more heights, and one refractivity for each")
    if np.isnan(levels + air).any():
        raise ValueError(f"level {np.flatnonzero(np.isnan(levels + air))[0] + 1} of the profile has no value")
    order = np.argsort(levels)
    levels, air = levels[order], air[order]
    if not np.diff(levels).all():
        raise ValueError(f"the profile has the height {levels[np.argmin(np.diff(levels))]:g} m twice")
    return levels, air


def _continued(levels: Any, air: Any) -> tuple[Any, Any]:
    """The table with one more level, at which its last layer has thinned to nothing."""
    if not air[-1]:
        return levels, air
    if air[-1] >= air[-2]:
        raise ValueError("the profile must end with a layer in which the air thins, or with no air")
    layers = SCALE_HEIGHTS / np.log(air[-2] / air[-1])
    top = min(levels[-1] + layers * (levels[-1] - levels[-2]), 1.1 * _HIGHEST)
    at_top = air[-1] * (air[-1] / air[-2]) ** ((top - levels[-1]) / (levels[-1] - levels[-2]))
    return np.append(levels, top), np.append(air, at_top)

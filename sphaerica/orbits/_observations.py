"""Observations of one body, reduced to what an orbit is computed from."""

from dataclasses import dataclass, field, fields, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arrays.checks import Array


class SkippedLine(NamedTuple):
    """A line of a file that could not be used."""

    line: int
    reason: str


class Watchers(NamedTuple):
    """Observers as they move about the Sun, and the Sun about the barycentre."""

    place: Array
    velocity: Array | float
    sun_velocity: Array
    light_speed: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Observations:
    """Astrometric places on the ICRF axes, in order of time. `read_observations` makes them.

    Indexing with a slice, a list of positions or a mask gives some of them.
    """

    name: str
    jd_utc: Array = field(repr=False)
    jd_tdb: Array = field(repr=False)
    right_ascension: Array = field(repr=False)
    declination: Array = field(repr=False)
    sigma: Array = field(repr=False)  # the standard errors of α cos δ and δ, in two columns
    correlation: Array = field(repr=False)
    observer: Array = field(repr=False)  # from the Sun
    site: NDArray[np.str_] = field(repr=False)
    line: NDArray[np.int64] = field(repr=False)
    equinox: str  # that of the file, to which elements are referred
    skipped: tuple[SkippedLine, ...] = field(repr=False)
    notes: tuple[str, ...] = field(repr=False)  # what was assumed in reading
    _sun_velocity: Array = field(repr=False)
    _light_speed: float = field(repr=False)
    _time_error: Array | float = field(default=0.0, repr=False)  # in days
    # From the Sun. A spacecraft is given the Earth's.
    _observer_velocity: Array | float = field(default=0.0, repr=False)

    @property
    def _watchers(self) -> Watchers:
        return Watchers(self.observer, self._observer_velocity, self._sun_velocity, self._light_speed)

    def __len__(self) -> int:
        return len(self.jd_tdb)

    def __getitem__(self, chosen: slice | ArrayLike) -> "Observations":
        key: Any = chosen
        rows = np.sort(np.atleast_1d(np.arange(len(self))[key]))
        columns = {f.name: getattr(self, f.name) for f in fields(self)}
        some: dict[str, Any] = {name: x[rows] for name, x in columns.items() if isinstance(x, np.ndarray)}
        return replace(self, **some)

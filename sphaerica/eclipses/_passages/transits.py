"""Transits of Mercury and Venus."""

from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from ... import calendar
from ..._arrays import whole
from ..._arrays.checks import one_site
from ..._arrays.vectors import components
from ..._reduction.orientation import Equator, centuries
from ...ephemeris import Ephemeris, Source, load
from ...generated import eclipses as kernels
from ...generated.sky import spherical_place, vector_length
from ...sky._bodies import THE_SUN, member
from ...sky._figures import PLANETS
from .. import _when
from .._shadows.cones import turned
from .._shadows.constants import DISC_HORIZON, SUN
from .._shadows.observer import Contact
from .._when import When
from .scenes import Pair, Scene, Viewpoint, grid_over

# A series of Espenak's catalogue for 1601-2300 repeats with a period in years. These years are in 1, 2, 3…
_SERIES = {
    "mercury": (46, dict(enumerate((1644, 1631, 1628, 1618, 1615, 1605, 1740, 1776, 1957, 1993), start=1))),
    "venus": (243, {3: 2004, 4: 1882, 5: 2012, 6: 1874}),
}
# In two days Mercury moves less than 5° against the Sun.
_STEP, _WITHIN = 4.0, np.radians(6)


@dataclass(frozen=True)
class Transit:
    """A planet crossing the Sun, from the Earth's centre or from a site. Angles are in radians.

    `c2` and `c3` are NaN in a graze. The separation, the radii of the discs and the Sun's apparent place are
    those at greatest transit. `visible` says whether the Sun is up during any of it; from the Earth's centre
    it is, and altitudes are NaN. `series` is the number in NASA's catalogue, where that has one.
    """

    planet: str
    c1: Contact
    c2: Contact
    greatest: Contact
    c3: Contact
    c4: Contact
    separation: float
    sun_radius: float
    planet_radius: float
    sun_right_ascension: float
    sun_declination: float
    visible: bool
    delta_t: float
    series: int | None
    _scene: Scene = field(repr=False, compare=False)

    @property
    def date(self) -> str:
        """That of greatest transit in UT."""
        return _when.day_of(self.greatest.time)

    @property
    def _in_progress(self) -> tuple[float, float]:
        return self.c1.time, self.c4.time


def _series(planet: str, jd: float) -> int | None:
    (period, members), year = _SERIES[planet], calendar.calendar_date(jd).year
    numbers = (number for number, member in members.items() if (year - member) % period == 0)
    return next(numbers, None) if 1601 <= year <= 2300 else None


def _of_planet(
    ephemeris: Ephemeris, planet: str, view: Viewpoint, first: float, last: float
) -> list[Transit]:
    radius = PLANETS[planet].radius
    grid = grid_over(first, last, _STEP, ephemeris.span("sun", "earth", planet))
    scene, jd = view.search(
        Scene(Pair(ephemeris, THE_SUN, member(PLANETS[planet].code)), SUN, radius), grid, _WITHIN
    )
    universal = _when.universal(jd, _when.delta_t_at(jd, view.delta_t))
    jd = jd[(universal >= first) & (universal < last)]
    (c1, c4), (c2, c3) = (scene.contacts(jd, edge, 0.05) for edge in ("outer", "inner"))
    contacts = [view.describe(scene, times, jd, False, DISC_HORIZON) for times in (c1, c2, jd, c3, c4)]
    sun, body = scene.vectors(jd)
    to_date = Equator.at(centuries(jd)).rotation
    right_ascension, declination, distance = spherical_place(*components(turned(sun, to_date)))
    columns: tuple[Any, ...] = (
        scene.separation(jd),
        kernels.disc_radius(SUN, distance),
        kernels.disc_radius(radius, vector_length(*components(body))),
        right_ascension,
        declination,
        view.ever_up(scene, c1, c4, DISC_HORIZON),
        _when.delta_t_at(jd, view.delta_t),
    )
    series = [_series(planet, time) for time in jd]
    rows = zip(*contacts, *(column.tolist() for column in columns), series, [scene] * len(jd), strict=True)
    return [Transit(planet, *row) for row in rows]


def _search(
    ephemeris: Ephemeris, planet: str | None, view: Viewpoint, first: float, last: float
) -> list[Transit]:
    planets = list(_SERIES) if planet is None else [planet.strip().lower()]
    if planets[0] not in _SERIES:
        raise ValueError(f"only Mercury and Venus pass before the Sun, not {planet!r}")
    found = [transit for name in planets for transit in _of_planet(ephemeris, name, view, first, last)]
    return sorted(found, key=lambda transit: transit.greatest.time)


def _viewpoint(site: tuple[float, ...] | None, delta_t: float | None) -> Viewpoint:
    return Viewpoint(None if site is None else one_site(*site), delta_t)


@whole()
def transits(
    start: When,
    end: When | None = None,
    *,
    planet: str | None = None,
    site: tuple[float, ...] | None = None,
    ephemeris: Source = None,
    delta_t: float | None = None,
) -> list[Transit]:
    """Every transit from one year or date to another, both included, whether the Sun is up or not.

    `site` is a latitude and a longitude in radians and perhaps a height in metres, or a `sites.Site`.
    """
    source = load(ephemeris)
    return _search(source, planet, _viewpoint(site, delta_t), *_when.covered_span(start, end, source))


@whole()
def transit(
    date: When,
    *,
    planet: str | None = None,
    site: tuple[float, ...] | None = None,
    ephemeris: Source = None,
    delta_t: float | None = None,
) -> Transit:
    """The transit in progress on a date. If there is none, NoEventError names the nearest.

    `planet` is Mercury or Venus, or by default either. A date is text, a `datetime` or a Julian day of UT1.
    `site` is a latitude and an east longitude in radians, and perhaps a height in metres. Without one, the
    transit is seen from the Earth's centre. `ephemeris` is what `ephemeris.load` takes, and `delta_t`
    overrides TT − UT1, in seconds.
    """
    source = load(ephemeris)
    source.require(_when.instant(date))
    search = partial(_search, source, planet, _viewpoint(site, delta_t))
    what = f"transit of {planet.strip().title() if planet else 'Mercury or Venus'}" + " from there" * bool(
        site
    )
    longest_gap_years = 122 if planet and planet.strip().lower() == "venus" else 14
    return _when.on_date(date, search, source.span(), what, longest_gap_years)

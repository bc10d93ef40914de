"""Occultations of stars and planets by the Moon, and of stars by a planet."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..._arrays import whole
from ..._arrays.checks import one_site
from ...ephemeris import Ephemeris, Source, load
from ...sky._bodies import THE_SUN, target_of
from ...sky._figures import PLANETS
from ...sky._risings import one_target
from .. import _when
from .._shadows.cones import apparent
from .._shadows.constants import MOON, POINT_HORIZON
from .._shadows.observer import Contact
from .._when import When
from .scenes import Pair, Scene, Viewpoint, grid_over
from .stars import Star, star

# In half a step the Moon moves up to 16°, and parallax and radius add less than 2°.
STEP, WITHIN = 2.0, np.radians(19)


@dataclass(frozen=True)
class Occultation:
    """A star or a planet passing behind the Moon or a planet, as one site sees it.

    `disappearance` and `reappearance` are those of the centre. `c1` to `c4` are those of a planet's limb, and
    a star's coincide with the centre's. In a graze, those that do not occur are NaN. Position angles are on
    the disc of the body in front. `sun_altitudes` tell the daylight at c1 and c4; `visible`, whether it is
    ever up.
    """

    body: str
    by: str
    disappearance: Contact
    reappearance: Contact
    c1: Contact
    c2: Contact
    closest: Contact
    c3: Contact
    c4: Contact
    separation: float
    sun_altitudes: tuple[float, float]
    visible: bool
    delta_t: float
    _scene: Scene = field(repr=False, compare=False)
    _from_centre: Any = field(
        default=None, repr=False, compare=False
    )  # the ephemeris, and the scene from there

    @property
    def date(self) -> str:
        """That of the first contact in UT."""
        return _when.day_of(self.c1.time)

    @property
    def _in_progress(self) -> tuple[float, float]:
        return self.c1.time, self.c4.time


def geocentric(ephemeris: Ephemeris, body: str | Star, by: str) -> tuple[str, str, Scene]:
    front = by.strip().lower()
    if front != "moon" and front not in PLANETS:
        raise ValueError(f"the body in front is the Moon or one of {', '.join(PLANETS)}, not {by!r}")
    if isinstance(body, str) and body.strip().lower() == "sun":
        raise ValueError("the Moon before the Sun is a solar eclipse, and a planet before it is a transit")
    if isinstance(body, str) and (planet := PLANETS.get(body.strip().lower())):
        if front != "moon":
            raise ValueError("a planet is taken in front of a star only; give a star, or the Moon in front")
        name, radius, hidden = planet.name.title(), planet.radius, target_of(planet.name, ephemeris)
    else:
        found = star(body) if isinstance(body, str) else body
        name, radius, hidden = getattr(found, "name", "star"), 0.0, one_target(found, ephemeris)
    vectors = Pair(ephemeris, hidden, target_of(front, ephemeris))
    if front == "moon":
        return name, "Moon", Scene(vectors, radius, MOON)
    return name, front.title(), Scene(vectors, radius, PLANETS[front].radius, rounded=PLANETS[front].rounded)


def _search(
    ephemeris: Ephemeris,
    body: str | Star,
    by: str,
    view: Viewpoint,
    first: float,
    last: float,
    below_horizon: bool,
) -> list[Occultation]:
    name, front, from_centre = geocentric(ephemeris, body, by)
    scene, jd = view.search(from_centre, grid_over(first, last, STEP, ephemeris.span()), WITHIN)
    c1, c4 = scene.contacts(jd, "outer", 0.01)
    universal = _when.universal(c1, _when.delta_t_at(jd, view.delta_t))
    up = view.ever_up(scene, c1, c4, POINT_HORIZON)
    # Near its stationary point a planet may come closest twice in one occultation.
    fresh = np.diff(c1, prepend=-np.inf) > 1e-6
    keep = fresh & (universal >= first) & (universal < last) & (up | below_horizon)
    jd, c1, c4 = jd[keep], c1[keep], c4[keep]
    (hides, shows), (c2, c3) = (
        scene.contacts(jd, edge, 0.01) if scene.source_radius else (c1, c4) for edge in ("centre", "inner")
    )
    contacts = [
        view.describe(scene, times, jd, True, POINT_HORIZON) for times in (hides, shows, c1, c2, jd, c3, c4)
    ]
    sun = (view.horizontal(times, *apparent(ephemeris, times, THE_SUN))[1].tolist() for times in (c1, c4))
    rows = zip(
        *contacts,
        Scene(scene.vectors, 0.0, 0.0).separation(jd).tolist(),
        zip(*sun, strict=True),
        up[keep].tolist(),
        _when.delta_t_at(jd, view.delta_t).tolist(),
        [scene] * len(jd),
        [(ephemeris, from_centre)] * len(jd),
        strict=True,
    )
    return [Occultation(name, front, *row) for row in rows]


@whole()
def occultations(
    body: str | Star,
    start: When,
    end: When | None = None,
    *,
    site: tuple[float, ...],
    by: str = "moon",
    below_horizon: bool = False,
    ephemeris: Source = None,
    delta_t: float | None = None,
) -> list[Occultation]:
    """Those of a planet or a star that a site sees, from one year or date to another, both included.

    `site` is a latitude and a longitude in radians and perhaps a height in metres, or a `sites.Site`.
    """
    source = load(ephemeris)
    view = Viewpoint(one_site(*site), delta_t)
    return _search(source, body, by, view, *_when.covered_span(start, end, source), below_horizon)


@whole()
def occultation(
    body: str | Star,
    date: When,
    *,
    site: tuple[float, ...],
    by: str = "moon",
    ephemeris: Source = None,
    delta_t: float | None = None,
) -> Occultation:
    """The one in progress on a date, above the horizon or not. NoEventError names the nearest seen.

    `body` is a planet or a star, and `by` is what hides it. A date is text, a `datetime` or a Julian day of
    UT1. `site` is a latitude and an east longitude in radians, and perhaps a height in metres. `ephemeris` is
    what `ephemeris.load` takes, and `delta_t` overrides TT − UT1, in seconds.
    """
    source, view = load(ephemeris), Viewpoint(one_site(*site), delta_t)
    source.require(_when.instant(date))
    name, front, _ = geocentric(source, body, by)

    def search(first: float, last: float) -> list[Occultation]:
        return _search(source, body, by, view, first, last, below_horizon=last - first < 4)

    what = f"occultation of {name} by {'the Moon' if front == 'Moon' else front} from there"
    return _when.on_date(date, search, source.span(), what, 19)

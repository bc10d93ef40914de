"""An occultation by the Moon for the whole Earth: its limits, where the body grazes the limb (Ernst §29).

The Moon's shadow in the body's light is treated as it is in a solar eclipse.
"""

import math
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..._arrays import whole
from ..._arrays.checks import Array
from ..._arrays.solve import settle
from ..._reduction.orientation import rotation_angle
from ...ephemeris import Ephemeris, Source, load
from ...generated import coordinates
from ...generated import eclipses as kernels
from ...sky._bodies import THE_SUN
from .. import _when
from .._shadows.cones import Shadow, apparent, direction, equator_of_date, turned
from .._shadows.constants import MOON
from .._shadows.elements import HOURS, Cubics, TimedCubics, fitted_shadow, nodes_about, whole_hour
from .._shadows.observer import Observer
from .._solar import curves as _curves
from .._solar import ground as _ground
from .._solar.curves import Curve
from .._solar.local import sight
from .._solar.path import whole_steps
from .._when import When
from .occultations import STEP, WITHIN, Occultation, geocentric
from .scenes import Scene, grid_over
from .stars import Star

_SIDES = {"northern": _ground.NORTH, "southern": _ground.SOUTH}


class GrazeLine(NamedTuple):
    """Points of a limit at sea level: Julian days of UT1, and angles in radians, without refraction.

    The name is "northern limit" or "southern limit", where the body's centre grazes the Moon's mean limb. A
    planet also has a "northern outer limit" and a "southern outer limit", where its disc does.
    """

    name: str
    time: Array
    latitude: Array
    longitude: Array
    altitude: Array
    sun_altitude: Array


@dataclass(frozen=True)
class OccultationPath:
    """The Moon's occultation of a star or a planet, for the whole Earth. Times are Julian days of UT1.

    It `begins` and `ends` when the shadow first and last touches the Earth. It is `greatest` when the
    shadow's axis is nearest to the Earth's centre, `gamma` Earth radii to the north of it.
    """

    body: str
    begins: float
    greatest: float
    ends: float
    gamma: float
    delta_t: float
    _elements: TimedCubics = field(repr=False, compare=False)
    _has_disc: bool = field(repr=False, compare=False)
    _ephemeris: Ephemeris = field(repr=False, compare=False)

    @property
    def date(self) -> str:
        """That of the greatest occultation in UT."""
        return _when.day_of(self.greatest)

    @property
    def _in_progress(self) -> tuple[float, float]:
        return self.begins, self.ends

    def _limits(self) -> list[tuple[str, float | None, int, Any]]:
        """Those that are on the Earth: the name, the magnitude, the side and the course."""
        kinds: dict[str, float | None] = {"limit": None} | ({"outer limit": 0.0} if self._has_disc else {})
        return [
            (f"{word} {name}", magnitude, side, course)
            for word, side in _SIDES.items()
            for name, magnitude in kinds.items()
            if (course := _curves.limit_course(self._elements._cubics, magnitude, side))
        ]

    def curves(self) -> list[Curve]:
        """The map's lines: the limits of `GrazeLine`, "central line" and "contact on the horizon"."""
        limits = [_curves.drawn(self._elements, name, course) for name, _, _, course in self._limits()]
        return [*limits, *_curves.central_line(self._elements), *_curves.contacts_on_horizon(self._elements)]

    @whole()
    def graze_lines(self, step_s: float = 600.0) -> list[GrazeLine]:
        """Each limit on the Earth, at its two ends on the horizon and at whole steps of UT1 between."""
        lines = []
        for name, magnitude, side, course in self._limits():
            first, last = course(np.array([0.0, 1.0]))[0]
            hours = np.concatenate([[first], whole_steps(self._elements, first, last, step_s), [last]])
            point = _ground.limit_on_ground(self._elements._cubics, hours, magnitude, side)
            latitude, longitude = point.place(self.delta_t)
            sun = self._sun_altitude(Observer.at(latitude, longitude, 0.0, self.delta_t), hours)
            time = self._elements._universal(hours)
            lines.append(GrazeLine(name, time, latitude, longitude, np.maximum(point.sun().altitude, 0), sun))
        return lines

    def _sun_altitude(self, observer: Observer, hours: Any) -> Any:
        """The Sun is held where it is at the middle, from which it moves a tenth of a degree."""
        t0 = self._elements.t0
        sun = direction(turned(apparent(self._ephemeris, t0, THE_SUN)[0], equator_of_date(t0)))
        west = coordinates.hour_angle(
            sun.right_ascension, rotation_angle(t0, hours / 24) + observer.longitude
        )
        return coordinates.equatorial_to_horizontal(west, sun.declination, observer.latitude).altitude

    def _at_closest(self, latitude: Any, longitude: Any) -> tuple[Any, Any, Any]:
        """For sites: how far inside the limit they come, and the altitudes of the body and the Sun then."""
        cubics, observer = (
            self._elements._cubics,
            Observer.at(latitude.ravel(), longitude.ravel(), 0.0, self.delta_t),
        )

        def wait(hours: Any, which: Any) -> Any:
            seen = sight(cubics, observer.take(which), hours)
            return kernels.closest_approach(seen.u, seen.v, seen.east, seen.north).wait

        seen = sight(cubics, observer, hours := settle(wait, np.zeros(latitude.size), HOURS, 1e-3))
        place = coordinates.equatorial_to_horizontal(seen.hour_angle, seen.declination, observer.latitude)
        found = np.abs(seen.umbra) - seen.distance, place.altitude, self._sun_altitude(observer, hours)
        inside, altitude, sun = (values.reshape(latitude.shape) for values in found)
        return inside, altitude, sun


def _search(
    ephemeris: Ephemeris, body: str | Star, first: float, last: float, delta_t: float | None
) -> list[OccultationPath]:
    name, _, scene = geocentric(ephemeris, body, "moon")
    return _paths(ephemeris, name, scene, first, last, delta_t)


def occultation_paths_of(seen: Occultation) -> list[OccultationPath]:
    """That of an occultation which a site sees, unless it sees it only because it is high up."""
    (ephemeris, scene), time = seen._from_centre, seen.closest.time
    return _paths(ephemeris, seen.body, scene, time - 0.25, time + 0.25, seen.delta_t)


def _paths(
    ephemeris: Ephemeris, name: str, scene: Scene, first: float, last: float, delta_t: float | None
) -> list[OccultationPath]:
    anywhere = Scene(scene.vectors, scene.source_radius, MOON, 1.0)
    found = []
    for t0 in whole_hour(anywhere.deepest(grid_over(first, last, STEP, ephemeris.span()), WITHIN)).tolist():
        jd, turn = nodes_about(t0), equator_of_date(t0)
        shadow = Shadow.cast(*(turned(vector, turn) for vector in scene.vectors(jd)))
        # The shadow of the body's whole disc stands for the penumbra, and that of its centre for the umbra.
        terms, slopes = fitted_shadow(
            jd, shadow, shadow.cone(scene.source_radius, MOON), shadow.cone(0.0, -MOON)
        )
        cubics = Cubics(terms[..., 0], slopes[..., 0])
        elements = TimedCubics(t0, lag := float(_when.delta_t_at(t0, delta_t)), cubics)
        now = cubics.at(hours := cubics.greatest()[0])
        gamma = float(kernels.closest_approach(now.x.value, now.y.value, now.x.rate, now.y.rate).miss)
        begins, _, _, ends = elements._universal(_curves.global_contacts(cubics, 0)).tolist()
        if first <= (greatest := float(elements._universal(hours))) < last and not math.isnan(begins):
            found.append(
                OccultationPath(
                    name, begins, greatest, ends, gamma, lag, elements, scene.source_radius > 0, ephemeris
                )
            )
    return found


@whole()
def occultation_paths(
    body: str | Star,
    start: When,
    end: When | None = None,
    *,
    ephemeris: Source = None,
    delta_t: float | None = None,
) -> list[OccultationPath]:
    """The Moon's occultations of a planet or a star, anywhere on the Earth, between two years or dates.

    A date is text, a `datetime`, a Julian day of UT1 or a whole year. `ephemeris` is what `ephemeris.load`
    takes, and `delta_t` overrides TT − UT1, in seconds.
    """
    source = load(ephemeris)
    return _search(source, body, *_when.covered_span(start, end, source), delta_t)


@whole()
def occultation_path(
    body: str | Star, date: When, *, ephemeris: Source = None, delta_t: float | None = None
) -> OccultationPath:
    """The one in progress on a date. If there is none, NoEventError names the nearest.

    `body` is a planet or a star, which the Moon hides from somewhere on the Earth. A date is text, a
    `datetime` or a Julian day of UT1. `ephemeris` is what `ephemeris.load` takes, and `delta_t` overrides TT
    − UT1, in seconds.
    """
    source = load(ephemeris)
    source.require(_when.instant(date))
    what = f"occultation of {geocentric(source, body, 'moon')[0]} by the Moon"
    return _when.on_date(date, partial(_search, source, body, delta_t=delta_t), source.span(), what, 10)

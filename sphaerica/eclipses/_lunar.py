"""Lunar eclipses: the Earth's shadow, in the frame that has the Moon at its origin."""

from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Latitudes, pointwise, whole
from .._arrays.checks import checked_site
from .._arrays.solve import settle
from .._reduction.clocks import DAY
from ..ephemeris import Ephemeris, Source, load
from ..generated import coordinates
from ..generated import eclipses as kernels
from ..generated.precession import vector_towards
from ..sky._chain import Motions
from . import _when
from ._shadows import lunations as _lunations
from ._shadows.cones import direction
from ._shadows.constants import DISC_HORIZON, MOON, SUN
from ._shadows.elements import HOURS, Cubics, fitted, fitted_hour_angle, sun_and_moon, whole_hour
from ._shadows.lunations import FULL
from ._shadows.observer import Contact, Observer, rising_and_setting
from ._solar.ground import longitude_of
from ._when import When

# The Earth's radius, and the factor on the shadow's. Danjon adds 1/85 for the air and takes off 1/594 for the
# flattening; the book takes the radius at latitude 45° and enlarges the whole shadow.
_ENLARGEMENTS = {"danjon": (1.01, 1.0), "ernst": (0.99837, 1.02), "none": (0.99837, 1.0)}
_KINDS = {"N": "penumbral", "P": "partial", "T": "total"}
# The contacts in pairs: the cone, and whether the Moon touches it from outside (0) or inside (1).
_PHASES = {("p1", "p4"): (0, 0), ("u1", "u4"): (1, 0), ("u2", "u3"): (1, 1)}
_ORDER = ("p1", "u1", "u2", "greatest", "u3", "u4", "p4")


class _Course(NamedTuple):
    """The shadow's axis from the Moon, and the cones' positive radii; d and mu are the Moon's own."""

    cubics: Cubics
    distance: Any

    def touching(self, hours: Any, cone: int) -> Any:
        radius = self.cubics.element(("l1", "l2")[cone], hours).value
        return kernels.sphere_touching_cone(radius, self.cubics.slopes[cone], MOON)

    def take(self, which: Any) -> "_Course":
        return _Course(self.cubics.take(which), self.distance[..., which])

    def offset(self, hours: Any) -> tuple[Any, Any]:
        """The Moon from the axis, east and north on our sky. The frame faces the Sun, so x is turned."""
        return self.cubics.element("x", hours).value, -self.cubics.element("y", hours).value

    def range(self, hours: Any) -> Any:
        return kernels.element_at(hours, self.distance[0], self.distance[1], self.distance[2], 0.0)

    def greatest(self) -> Any:
        """When the Moon is nearest to the axis as the Earth's centre sees it."""

        def wait(hours: Any, which: Any) -> Any:
            own = self.take(which)
            x, y, distance = own.cubics.element("x", hours), own.cubics.element("y", hours), own.range(hours)
            return kernels.wait_for_maximum(x.value, y.value, x.rate, y.rate, distance.rate / distance.value)

        return settle(wait, np.zeros(self.distance.shape[-1]), HOURS, 1e-8)

    def magnitudes(self, hours: Any) -> list[Any]:
        distance = np.hypot(*self.offset(hours))
        edges = (self.touching(hours, cone) for cone in (0, 1))
        return [kernels.eclipse_depth(distance, edge.outside, -edge.inside).magnitude for edge in edges]

    def moon_from(self, observer: Observer, hours: Any) -> Any:
        """Azimuth and altitude, with the parallax."""
        hour_angle = self.cubics.element("mu", hours).value + observer.longitude
        x, y, z = vector_towards(hour_angle, self.cubics.element("d", hours).value, self.range(hours).value)
        hour_angle, declination, _ = kernels.shadow_axis(x - observer.from_axis, y, z - observer.from_equator)
        return coordinates.equatorial_to_horizontal(hour_angle, declination, observer.latitude)


@dataclass(frozen=True)
class LocalLunarEclipse:
    """A lunar eclipse from one site or an array of them.

    `contacts` has the keys of `LunarEclipse.contacts`. `kind` is the deepest phase with the Moon up: "none",
    "penumbral", "partial" or "total". `moonrise` and `moonset` are NaN unless they fall within the eclipse.
    """

    kind: Any
    contacts: dict[str, Contact]
    moonrise: Any
    moonset: Any


@dataclass(frozen=True)
class LunarEclipse:
    """A lunar eclipse. `latitude` and `longitude` are where the Moon is overhead at greatest eclipse.

    `code` is the canon's type: N, P or T, and then x (wholly in the penumbra), + or - (the Moon covers the
    axis, with its centre north or south), b or e (first or last of its saros). `gamma` is in Earth radii.
    `contacts` holds, in order and as Julian days of UT1, those of p1, u1, u2, greatest, u3, u4 and p4 that
    occur.
    """

    code: str
    greatest_tt: float
    delta_t: float
    gamma: float
    penumbral_magnitude: float
    umbral_magnitude: float
    latitude: float
    longitude: float
    lunation: int
    saros: int
    contacts: dict[str, float] = field(hash=False)
    _t0: float = field(repr=False, compare=False)
    _course: _Course = field(repr=False, compare=False)

    @property
    def kind(self) -> str:
        """One of "penumbral", "partial" and "total"."""
        return _KINDS[self.code[0]]

    @property
    def greatest(self) -> float:
        """The Julian day of UT1."""
        return self.contacts["greatest"]

    @property
    def date(self) -> str:
        """That of greatest eclipse in TT, by which the canon names it."""
        return _when.day_of(self.greatest_tt)

    @property
    def durations_s(self) -> dict[str, float]:
        """Of those of the "penumbral", "partial" and "total" phases that occur."""
        return {
            kind: (self.contacts[end] - self.contacts[start]) * DAY
            for kind, (start, end) in zip(_KINDS.values(), _PHASES, strict=True)
            if start in self.contacts
        }

    @property
    def _in_progress(self) -> tuple[float, float]:
        return self.contacts["p1"], self.contacts["p4"]

    def _hours(self, jd_ut: Any) -> Any:
        return (jd_ut - _when.universal(self._t0, self.delta_t)) * 24

    @pointwise()
    def local(self, latitude: Latitudes, longitude: ArrayLike, height: ArrayLike = 0.0) -> LocalLunarEclipse:
        """The Moon's place in the sky at each contact. Angles are in radians and heights in metres."""
        site = checked_site(latitude, longitude, height)
        shape, course = site[0].shape, self._course
        observer = Observer.at(site[0].ravel(), site[1].ravel(), site[2].ravel(), self.delta_t)

        def shaped(values: Any) -> Any:
            spread = np.broadcast_to(values, observer.latitude.shape)
            return spread.reshape(shape) if shape else spread.item()

        def clearance(hours: Any, which: Any) -> Any:
            return course.moon_from(observer.take(which), hours).altitude - DISC_HORIZON

        contacts = {}
        with np.errstate(invalid="ignore"):
            for name, time in self.contacts.items():
                azimuth, altitude = course.moon_from(observer, self._hours(time))
                # The shadow touches the limb that faces its axis, but at the ends of totality the far limb.
                east, north = course.offset(self._hours(time))
                angle = kernels.contact_angle(east, north, 1.0 if name in ("u2", "u3") else -1.0)
                contacts[name] = Contact(
                    *map(shaped, (time, angle, altitude, azimuth, altitude > DISC_HORIZON))
                )
            start, end = (np.full(site[0].size, self._hours(time)) for time in self._in_progress)
            mu = course.cubics.element("mu", start)
            crossings = rising_and_setting(clearance, start, end, mu.value + observer.longitude, mu.rate)
        rises, sets = (shaped(_when.universal(self._t0, self.delta_t) + hours / 24) for hours in crossings)
        kind = np.full(shape, "none")
        for name, (first, last) in zip(_KINDS.values(), _PHASES, strict=True):
            if first in contacts:
                rises_within = (rises > contacts[first].time) & (rises < contacts[last].time)
                kind = np.where(contacts[first].visible | rises_within, name, kind)
        return LocalLunarEclipse(kind if shape else kind.item(), contacts, rises, sets)


def _find(
    ephemeris: Motions, limits: tuple[float, float], lunations: Any, enlargement: str
) -> tuple[Any, Any, _Course]:
    if enlargement not in _ENLARGEMENTS:
        raise ValueError(f"the enlargement is one of {', '.join(_ENLARGEMENTS)}, not {enlargement!r}")
    earth, factor = _ENLARGEMENTS[enlargement]
    lunations, jd = _lunations.syzygies(ephemeris, limits, lunations, FULL)
    nodes, sun, moon = sun_and_moon(ephemeris, t0 := whole_hour(jd))
    shadow, place = FULL.shadow(sun, moon), direction(moon)
    penumbra, umbra = shadow.cone(SUN, earth), shadow.cone(SUN, -earth)
    terms = [
        fitted(shadow.x, 3),
        fitted(shadow.y, 3),
        fitted(place.declination, 3),
        fitted_hour_angle(nodes, place.right_ascension),
        fitted(factor * penumbra.radius, 2),
        fitted(-factor * umbra.radius, 2),
    ]
    slopes = np.array([penumbra.slope.mean(0), umbra.slope.mean(0)])
    course = _Course(Cubics(np.array(terms), slopes), fitted(place.length, 2))
    real = course.magnitudes(course.greatest())[0] > 0
    return lunations[real], t0[real], course.take(real)


def eclipsing(
    ephemeris: Motions, limits: tuple[float, float], lunations: Any, enlargement: str = "danjon"
) -> Any:
    return _find(ephemeris, limits, lunations, enlargement)[0]


def _contact_hours(course: _Course, greatest: Any) -> dict[str, Any]:
    def follow(cone: int, edge: int, side: int) -> Any:
        def wait(hours: Any, which: Any) -> Any:
            own = course.take(which)
            x, y = (own.cubics.element(name, hours) for name in "xy")
            return kernels.edge_crossings(x.value, y.value, x.rate, y.rate, own.touching(hours, cone)[edge])[
                side
            ]

        occurs = np.hypot(*course.offset(greatest)) < course.touching(greatest, cone)[edge]
        return np.where(occurs, settle(wait, greatest, HOURS, 1e-7), np.nan)

    found = {
        name: follow(*touch, side) for names, touch in _PHASES.items() for side, name in enumerate(names)
    }
    return {name: found.get(name, greatest) for name in _ORDER}


def _search(
    ephemeris: Ephemeris, first: float, last: float, delta_t: float | None, enlargement: str
) -> list[LunarEclipse]:
    wanted = _lunations.lunations_between(first, last, FULL)
    lunations, t0, course = _find(ephemeris, ephemeris.span(), wanted, enlargement)
    hours, lags = course.greatest(), _when.delta_t_at(t0, delta_t)
    now = course.cubics.at(hours)
    gamma = kernels.closest_approach(now.x.value, -now.y.value, now.x.rate, -now.y.rate).miss
    penumbral, umbral = course.magnitudes(hours)
    cases = [(umbral >= 1) & (np.abs(gamma) < MOON), umbral >= 1, umbral > 0, penumbral >= 1]
    codes = np.select(cases, [np.where(gamma > 0, "T+", "T-"), "T", "P", "Nx"], "N")
    longitude = longitude_of(now, 0.0, lags)
    columns = (codes, t0 + hours / 24, lags, gamma, penumbral, umbral, now.d.value, longitude, lunations)
    cells = [column.tolist() for column in (*columns, _lunations.saros_of(lunations, FULL))]
    times = _when.universal(t0, lags) + np.array(list(_contact_hours(course, hours).values())) / 24
    contacts = [{name: t for name, t in zip(_ORDER, row, strict=True) if t == t} for row in times.T.tolist()]
    rows = zip(*cells, contacts, t0.tolist(), map(course.take, range(len(t0))), strict=True)
    eclipses = [LunarEclipse(*row) for row in rows if first <= row[1] < last]
    shallow = [k for k, eclipse in enumerate(eclipses) if eclipse.penumbral_magnitude < _lunations.SHALLOW]
    # The canon delimits its series with the larger, traditional shadow, though it lists by Danjon's.
    larger_shadow = partial(eclipsing, enlargement="ernst")
    places = _lunations.place_in_saros(
        ephemeris, np.array([eclipses[k].lunation for k in shallow]), FULL, larger_shadow
    )
    for k, place in zip(shallow, places, strict=True):
        eclipses[k] = replace(eclipses[k], code=eclipses[k].code + place)
    return eclipses


@whole()
def lunar_eclipses(
    start: When,
    end: When | None = None,
    *,
    enlargement: str = "danjon",
    ephemeris: Source = None,
    delta_t: float | None = None,
) -> list[LunarEclipse]:
    """Every lunar eclipse from one year or date to another, both included.

    The atmosphere enlarges the shadow: by "danjon"'s rule, as in the canon; by 2% as in "ernst"; or "none".
    """
    source = load(ephemeris)
    return _search(source, *_when.covered_span(start, end, source), delta_t, enlargement)


@whole()
def lunar_eclipse(
    date: When, *, enlargement: str = "danjon", ephemeris: Source = None, delta_t: float | None = None
) -> LunarEclipse:
    """The lunar eclipse in progress on a date. If there is none, NoEventError names the nearest.

    A date is text, a `datetime` or a Julian day of UT1. `enlargement` names the rule by which the air widens
    the Earth's shadow. `ephemeris` is what `ephemeris.load` takes, and `delta_t` overrides TT − UT1, in
    seconds.
    """
    source = load(ephemeris)
    source.require(_when.instant(date))
    search = partial(_search, source, delta_t=delta_t, enlargement=enlargement)
    return _when.on_date(date, search, source.span(), "lunar eclipse", 1)

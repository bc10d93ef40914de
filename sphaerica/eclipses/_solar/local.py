"""A solar eclipse as sites see it."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays.checks import Values, checked_site
from ..._arrays.solve import settle
from ...generated import coordinates
from ...generated import eclipses as kernels
from .._shadows.constants import DISC_HORIZON
from .._shadows.elements import HOURS, BesselianElements, Cubics, Instant
from .._shadows.observer import Contact, Observer, rising_and_setting

# So many sites at a time keep the work arrays in the cache, whatever the size of the input.
_BATCH = 8192
# In hours. The step that is this small leaves an error far smaller still.
_TOLERANCE = 1e-5
_KINDS = np.array(["none", "partial", "annular", "total"])
_INSTANTS = ("c1", "c2", "maximum", "c3", "c4", "best")


@dataclass(frozen=True)
class LocalEclipse:
    """A solar eclipse from one site, or from an array of them: every field has the sites' shape.

    The contacts and `maximum` are given even with the Sun below the horizon, and so are `magnitude` (the part
    of the Sun's diameter that is covered), `obscuration` (of its area) and `diameter_ratio` (Moon to Sun).
    `best` is the deepest instant with the Sun up: the maximum, or else sunrise or sunset. It gives the two
    visible values and `kind`: "none", "partial", "annular" or "total". `sunrise` and `sunset` are NaN unless
    they fall between c1 and c4.
    """

    kind: Any
    magnitude: Any
    obscuration: Any
    diameter_ratio: Any
    visible_magnitude: Any
    visible_obscuration: Any
    c1: Contact
    c2: Contact
    maximum: Contact
    c3: Contact
    c4: Contact
    best: Contact
    sunrise: Any
    sunset: Any

    @property
    def duration_s(self) -> Values:
        """From second to third contact, or NaN."""
        result: Values = (self.c3.time - self.c2.time) * 86400
        return result


class Sight(NamedTuple):
    """The axis from the observer, its velocity, the cones' radii there, and the Sun's place."""

    u: Any
    v: Any
    east: Any
    north: Any
    penumbra: Any
    umbra: Any
    hour_angle: Any
    declination: Any
    now: Instant
    rise: Any

    @property
    def distance(self) -> Any:
        return kernels.closest_approach(self.u, self.v, self.east, self.north).distance

    @property
    def wait_for_maximum(self) -> Any:
        recession = self.now.recession(self.penumbra + self.umbra, self.rise)
        return kernels.wait_for_maximum(self.u, self.v, self.east, self.north, recession)

    @property
    def depth(self) -> tuple[Any, Any, Any]:
        """Magnitude, obscuration, and the ratio of the diameters."""
        distance = np.maximum(self.distance, 1e-12)
        magnitude, ratio = kernels.eclipse_depth(distance, self.penumbra, self.umbra)
        source_arc, caster_arc = kernels.hidden_arcs(distance, self.penumbra, self.umbra)
        return magnitude, np.minimum(kernels.obscuration(source_arc, caster_arc, ratio), 1.0), ratio


def sight(cubics: Cubics, observer: Observer, hours: Any) -> Sight:
    now = cubics.at(hours)
    hour_angle = now.mu.value + observer.longitude
    xi, eta, zeta = kernels.observer_in_frame(
        observer.from_axis, observer.from_equator, hour_angle, now.d.value
    )
    east, north, rise = now.motion(xi, eta, zeta)
    return Sight(
        now.x.value - xi, now.y.value - eta, east, north, *now.radii(zeta), hour_angle, now.d.value, now, rise
    )


def maximum_hours(cubics: Cubics, observer: Observer) -> Any:
    def wait(hours: Any, which: Any) -> Any:
        return sight(cubics.take(which), observer.take(which), hours).wait_for_maximum

    return settle(wait, np.zeros(len(observer.latitude)), HOURS, _TOLERANCE)


def contact_hours(cubics: Cubics, observer: Observer, maximum: Any, cone: str) -> list[Any]:
    """Ingress and egress, for observers who are within the "penumbra" or the "umbra" at their maximum."""

    def crossings(hours: Any, which: Any) -> Any:
        seen = sight(cubics.take(which), observer.take(which), hours)
        return kernels.edge_crossings(seen.u, seen.v, seen.east, seen.north, getattr(seen, cone))

    def follow(side: int, start: Any) -> Any:
        return settle(lambda hours, which: crossings(hours, which)[side], start, HOURS, _TOLERANCE)

    return [follow(side, maximum + wait) for side, wait in enumerate(crossings(maximum, slice(None)))]


def _daylight(cubics: Cubics, observer: Observer, start: Any, end: Any, horizon: float) -> tuple[Any, Any]:
    def clearance(hours: Any, which: Any) -> Any:
        own = cubics.take(which)
        hour_angle = own.element("mu", hours).value + observer.longitude[which]
        place = coordinates.equatorial_to_horizontal(
            hour_angle, own.element("d", hours).value, observer.latitude[which]
        )
        return place.altitude - horizon

    mu = cubics.element("mu", start)
    return rising_and_setting(clearance, start, end, mu.value + observer.longitude, mu.rate)


class _Table:
    """The results for many sites, filled in batch by batch. Times are in hours until the end."""

    def __init__(self, count: int, horizon: float) -> None:
        self.horizon = horizon
        self.instants = {name: np.full((4, count), np.nan) for name in _INSTANTS}
        self.kind = np.zeros(count, np.int8)
        self.magnitude, self.obscuration, self.visible_magnitude, self.visible_obscuration = np.zeros(
            (4, count)
        )
        self.ratio, self.sunrise, self.sunset = np.full((3, count), np.nan)

    def fill(self, cubics: Cubics, observer: Observer, rows: Any) -> None:
        maximum = maximum_hours(cubics, observer)
        seen = sight(cubics, observer, maximum)
        distance = seen.distance
        central = np.flatnonzero(distance < np.abs(seen.umbra))
        if central.size:
            own, inside = cubics.take(central), observer.take(central)
            for name, hours in zip(
                ("c2", "c3"), contact_hours(own, inside, maximum[central], "umbra"), strict=True
            ):
                self._note(name, own, inside, hours, rows[central])
        eclipsed = np.flatnonzero(distance < seen.penumbra)
        if eclipsed.size:
            self._fill_eclipsed(
                cubics.take(eclipsed), observer.take(eclipsed), maximum[eclipsed], rows[eclipsed]
            )

    def _fill_eclipsed(self, cubics: Cubics, observer: Observer, maximum: Any, rows: Any) -> None:
        first, last = contact_hours(cubics, observer, maximum, "penumbra")
        for name, hours in (("c1", first), ("c4", last), ("maximum", maximum)):
            seen = self._note(name, cubics, observer, hours, rows)
        self.magnitude[rows], self.obscuration[rows], self.ratio[rows] = seen.depth
        self.sunrise[rows], self.sunset[rows] = rises, sets = _daylight(
            cubics, observer, first, last, self.horizon
        )

        up = self.instants["maximum"][2, rows] > self.horizon
        setting = np.isnan(rises) | (np.abs(sets - maximum) < np.abs(rises - maximum))
        best = np.where(up, maximum, np.where(setting, sets, rises))
        lit = np.flatnonzero(~np.isnan(best))
        rows = rows[lit]
        seen = self._note("best", cubics.take(lit), observer.take(lit), best[lit], rows)
        self.visible_magnitude[rows], self.visible_obscuration[rows], _ = seen.depth
        self.kind[rows] = 1 + (seen.distance < np.abs(seen.umbra)) * (1 + (seen.umbra < 0))

    def _note(self, name: str, cubics: Cubics, observer: Observer, hours: Any, rows: Any) -> Sight:
        seen = sight(cubics, observer, hours)
        azimuth, altitude = coordinates.equatorial_to_horizontal(
            seen.hour_angle, seen.declination, observer.latitude
        )
        angle = kernels.contact_angle(seen.u, seen.v, seen.umbra if name in ("c2", "c3") else seen.penumbra)
        for column, values in zip(self.instants[name], (hours, angle, altitude, azimuth), strict=True):
            column[rows] = values
        return seen

    def result(self, t0: Any, delta_t: Any, shape: tuple[int, ...]) -> LocalEclipse:
        def shaped(values: Any) -> Any:
            return values.reshape(shape) if shape else values.item()

        for hours in (*(columns[0] for columns in self.instants.values()), self.sunrise, self.sunset):
            hours /= 24
            hours += t0 - delta_t / 86400
        contacts = [
            Contact(*map(shaped, (*columns, self.kind > 0 if name == "best" else columns[2] > self.horizon)))
            for name, columns in self.instants.items()
        ]
        depth = map(shaped, (_KINDS[self.kind], self.magnitude, self.obscuration, self.ratio))
        visible = map(shaped, (self.visible_magnitude, self.visible_obscuration))
        return LocalEclipse(*depth, *visible, *contacts, *map(shaped, (self.sunrise, self.sunset)))


def circumstances(
    elements: BesselianElements, latitude: ArrayLike, longitude: ArrayLike, height: ArrayLike, horizon: float
) -> LocalEclipse:
    site = checked_site(latitude, longitude, height)
    if not abs(horizon) <= np.pi / 2:
        raise ValueError(f"the horizon is an altitude in radians, within π/2 of zero, not {horizon}")
    table = _Table(site[0].size, horizon)
    for start in range(0, site[0].size, _BATCH):
        north, east, up = (values.flat[start : start + _BATCH] for values in site)
        observer = Observer.at(north, east, up, elements.delta_t)
        table.fill(elements._cubics, observer, np.arange(start, start + len(north)))
    return table.result(elements.t0, elements.delta_t, site[0].shape)


def contact_at(elements: BesselianElements, site: tuple[float, float, float], jd_ut: float) -> Contact:
    """Any instant, in the form of a contact."""
    seen = sight(elements._cubics, Observer.at(*site, elements.delta_t), elements._hours(jd_ut))
    azimuth, altitude = coordinates.equatorial_to_horizontal(seen.hour_angle, seen.declination, site[0])
    return Contact(
        jd_ut, kernels.contact_angle(seen.u, seen.v, 1.0), altitude, azimuth, altitude > DISC_HORIZON
    )


def kinds_from_site(
    elements: list[BesselianElements], site: tuple[float, float, float], horizon: float
) -> Any:
    """What one site sees of each of many eclipses."""
    cubics = Cubics(*(np.stack(parts, -1) for parts in zip(*(e._cubics for e in elements), strict=True)))
    latitude, longitude, height = (np.full(len(elements), value) for value in site)
    observer = Observer.at(latitude, longitude, height, np.array([e.delta_t for e in elements]))
    table = _Table(len(elements), horizon)
    table.fill(cubics, observer, np.arange(len(elements)))
    return _KINDS[table.kind]

"""Transits, occultations and the phenomena of satellites, as tables."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ... import timekeeping
from ...ephemeris import Source, load
from ...generated.coordinates import right_ascension
from ...sky._captions import clock, minutes, place
from ...sky._places import Where
from ...sky._zones import Zone, zone_of
from .. import _when
from .._passages.limits import OccultationPath, occultation_path, occultation_paths
from .._passages.occultations import Occultation, occultation, occultations
from .._passages.satellites import satellite_phenomena
from .._passages.stars import Star
from .._passages.transits import Transit, transit, transits
from .listing import Listing, Observing, Period
from .tables import (
    Moment,
    Row,
    Summary,
    Table,
    contact_rows,
    degrees,
    local_text,
    number,
    site_cells,
    summary_of,
    table_of,
)

_CONTACTS = {"c1": "contact1", "c2": "contact2", "greatest": "greatest", "c3": "contact3", "c4": "contact4"}
_TRANSIT = (
    *("date", "planet", *(f"ut_{name}" for name in _CONTACTS.values())),
    *("min_separation_arcsec", "sun_ra_h", "sun_dec_deg", "gst_0h_h", "series"),
)
_LOCAL_TRANSIT = ("visible", "sun_alt_contact1_deg", "sun_alt_greatest_deg", "sun_alt_contact4_deg")
_OCCULTATION = (
    *("date", "body", "site", "lat_deg", "lon_deg", "height_m", "ut_disappearance", "ut_reappearance"),
    *("resolution_s", "site_published", "source"),
)
_ANGLES = ("pa_in", "pa_out", "alt_in", "alt_out", "sun_alt_in")
_LIMITS = ("date", "body", "line", "ut_date", "ut", "lat_deg", "lon_deg", "altitude_deg", "sun_alt_deg")
_TIMES = ("first_contact", "begins", "middle", "ends", "last_contact")
_SATELLITE = (
    "date",
    "satellite",
    "phenomenon",
    *(f"ut_{name}" for name in _TIMES),
    "begins_seen",
    "ends_seen",
)


def _arcseconds(angle: float) -> str:
    return f"{math.degrees(angle) * 3600:.1f}″"


def _transit_row(found: Transit) -> Row:
    # The catalogue's "sidereal time at 0h" is the sidereal time of greatest transit less its UT.
    sidereal = timekeeping.sidereal_time(found.greatest.time, delta_t=found.delta_t)
    lead = float(right_ascension(timekeeping.mean_time(found.greatest.time), sidereal))
    cells = (
        *(found.date, found.planet, *(Moment(getattr(found, name).time) for name in _CONTACTS)),
        number(math.degrees(found.separation) * 3600, 2),
        *(degrees(found.sun_right_ascension / 15, 5), degrees(found.sun_declination, 4)),
        *(degrees(lead / 15, 5), found.series, found.visible),
        *(degrees(contact.altitude, 1) for contact in (found.c1, found.greatest, found.c4)),
    )
    return dict(zip(_TRANSIT + _LOCAL_TRANSIT, cells, strict=True))


class _TransitListing(Listing):
    @property
    def _nothing(self) -> str:
        return "No transit meets the request."

    def _contacts(self, event: Transit) -> list[Row]:
        return contact_rows(event.date, {name: getattr(event, name) for name in _CONTACTS})

    def table(self, *, numbered: bool = True) -> Table:
        columns = _TRANSIT + _LOCAL_TRANSIT * bool(self._from.site)
        return self._table(list(map(_transit_row, self.events)), columns, _TRANSIT[8:11])

    def summary(self) -> Summary:
        found, site = self._only("a summary"), self._from.site
        facts = {
            "seen as": None if found.visible else "nothing: the Sun is below the horizon",
            "graze": "the planet is never wholly on the disc" if math.isnan(found.c2.time) else None,
            "least separation": _arcseconds(found.separation),
            "radii": f"Sun {_arcseconds(found.sun_radius)}, planet {_arcseconds(found.planet_radius)}",
        }
        where = place(*site[:2]) if site else "the Earth's centre"
        return summary_of(
            f"Transit of {found.planet.title()} on {found.date}, from {where}", facts | self._basis(found)
        )


def list_transits(
    period: Period,
    *,
    site: Where | None = None,
    planet: str | None = None,
    zone: Zone = None,
    ephemeris: Source = None,
    delta_t: float | None = None,
) -> Listing:
    """What `sphaerica transit` finds. The next transit from a site is the next with the Sun up there.

    `zone` adds local times to the tables. The rest is as in `transits`.
    """
    observing, source = Observing.of(site, zone), load(ephemeris)
    options: dict[str, Any] = {
        "planet": planet,
        "site": observing.site,
        "ephemeris": source,
        "delta_t": delta_t,
    }
    found = period._events(
        lambda day: transit(day, **options),
        lambda start, end: [each for each in transits(start, end, **options) if each.visible or period.span],
        source,
        (f"transit of {planet.title()}" if planet else "transit")
        + " to be seen from there" * bool(observing.site),
    )
    return _TransitListing(found, bool(period.span), source.name, observing)


class _OccultationListing(Listing):
    @property
    def _nothing(self) -> str:
        return "No occultation is seen from there in that time."

    def _contacts(self, event: Occultation) -> list[Row]:
        limbs = ("c1", "c2", "c3", "c4") if event.c1.time != event.disappearance.time else ()
        names = ("disappearance", "closest", "reappearance", *limbs)
        return contact_rows(event.date, {name: getattr(event, name) for name in names})

    def _row(self, found: Occultation) -> Row:
        hides, shows = found.disappearance, found.reappearance
        angles = (
            hides.position_angle,
            shows.position_angle,
            found.c1.altitude,
            found.c4.altitude,
            found.sun_altitudes[0],
        )
        cells = (
            *(found.date, found.body, *site_cells(self._from.named, self._from.site or ())),
            *(Moment(hides.time), Moment(shows.time), 0.1, None, f"Sphaerica, {self.source}"),
            *(degrees(angle, 1) for angle in angles),
        )
        return dict(zip(_OCCULTATION + _ANGLES, cells, strict=True))

    def table(self, *, numbered: bool = True) -> Table:
        omit = (*_OCCULTATION[1:6], *_OCCULTATION[8:])
        table = self._table(list(map(self._row, self.events)), _OCCULTATION + _ANGLES, omit)
        for each in self.events:
            if not each.visible:
                table.notes.append(f"On {each.date} it is below the horizon.")
            if math.isnan(each.disappearance.time):
                table.notes.append(
                    f"On {each.date} the limb only grazes the disc; its contacts give the times."
                )
        return table._replace(columns=[column for column in table.columns if column not in _ANGLES])

    def summary(self) -> Summary:
        found, site = self._only("a summary"), self._from.site or ()
        hidden = (found.reappearance.time - found.disappearance.time) * 86400
        facts = {
            "seen as": None if found.visible else "nothing: it is below the horizon",
            "graze": "the disc is never wholly hidden" if math.isnan(found.c2.time) else None,
            "duration": None if math.isnan(hidden) else minutes(hidden),
            "least separation": _arcseconds(found.separation),
            "Sun's altitude": " to ".join(
                f"{math.degrees(altitude):.1f}°" for altitude in found.sun_altitudes
            ),
        }
        front = "the Moon" if found.by == "Moon" else found.by
        title = f"Occultation of {found.body} by {front} on {found.date}, from {place(*site[:2])}"
        return summary_of(title, facts | self._basis(found))


def list_occultations(
    body: str | Star,
    period: Period,
    *,
    site: Where,
    by: str = "moon",
    below_horizon: bool = False,
    zone: Zone = None,
    ephemeris: Source = None,
    delta_t: float | None = None,
) -> Listing:
    """What `sphaerica occultation --at` finds. `zone` adds local times; the rest is as in `occultations`.

    The result is a table to print or to save. `ephemeris` is what `ephemeris.load` takes, and `delta_t`
    overrides TT − UT1, in seconds.
    """
    observing, source = Observing.of(site, zone), load(ephemeris)
    options: dict[str, Any] = {"site": observing.site, "by": by, "ephemeris": source, "delta_t": delta_t}
    found = period._events(
        lambda day: occultation(body, day, **options),
        lambda start, end: occultations(body, start, end, below_horizon=below_horizon, **options),
        source,
        f"occultation of {getattr(body, 'name', body)} to be seen from there",
    )
    return _OccultationListing(found, bool(period.span), source.name, observing)


@dataclass(frozen=True)
class _LimitListing(Listing):
    _step_s: float

    @property
    def _nothing(self) -> str:
        return "No occultation falls on the Earth in that time."

    def _contacts(self, event: OccultationPath) -> list[Row]:
        return contact_rows(
            event.date, {"begins": event.begins, "greatest": event.greatest, "ends": event.ends}
        )

    def table(self, *, numbered: bool = True) -> Table:
        rows = []
        for event in self.events:
            for line in event.graze_lines(self._step_s):
                for time, latitude, longitude, *altitudes in zip(
                    *(x.tolist() for x in line[1:]), strict=True
                ):
                    where = degrees(latitude, 5), degrees(longitude, 5), *(degrees(x, 1) for x in altitudes)
                    cells = event.date, event.body, line.name, _when.day_of(time), Moment(time), *where
                    rows.append(dict(zip(_LIMITS, cells, strict=True)))
        return self._table(rows, _LIMITS, ("body", "ut_date"))

    def summary(self) -> Summary:
        found = self._only("a summary")
        facts = {
            "greatest": f"{clock(found.greatest)} UT",
            "local time": local_text(found.greatest, self._from.zone),
        }
        facts["gamma"] = f"{found.gamma:.5f}"
        return summary_of(
            f"Occultation of {found.body} by the Moon on {found.date}", facts | self._basis(found)
        )


def list_occultation_limits(
    body: str | Star,
    period: Period,
    *,
    step_s: float = 600.0,
    site: Where | None = None,
    zone: Zone = None,
    ephemeris: Source = None,
    delta_t: float | None = None,
) -> Listing:
    """What `sphaerica occultation --limits` finds: the Moon's occultations of a body, anywhere on the Earth.

    The table has the points of each one's `graze_lines`, every `step_s` seconds. A site is only marked on the
    map.
    """
    observing, source = Observing.of(site, zone), load(ephemeris)
    options: dict[str, Any] = {"ephemeris": source, "delta_t": delta_t}
    found = period._events(
        lambda day: occultation_path(body, day, **options),
        lambda start, end: occultation_paths(body, start, end, **options),
        source,
        f"occultation of {getattr(body, 'name', body)}",
    )
    return _LimitListing(found, bool(period.span), source.name, observing, step_s)


def list_satellite_phenomena(
    satellites: Iterable[str | int],
    period: Period,
    *,
    ephemeris: Source,
    radius_km: float | None = None,
    zone: Zone = None,
    delta_t: float | None = None,
) -> Table:
    """What `sphaerica satellite` prints: the `satellite_phenomena` of several satellites, in order of time.

    A period `after` an instant is the 24 hours that follow it. `zone` adds local times.
    """
    (day, after, span), place = period._checked(), zone_of(zone)
    start, end = span or ((day, day) if after is None else (after, _when.instant(after) + 1))
    options: dict[str, Any] = {"ephemeris": ephemeris, "radius_km": radius_km, "delta_t": delta_t}
    names = [satellites] if isinstance(satellites, str) else satellites
    events = [event for name in names for event in satellite_phenomena(name, start, end, **options)]  # type: ignore[arg-type]
    cells = (
        (
            _when.day_of(e.middle),
            e.satellite,
            e.kind,
            *(Moment(getattr(e, t)) for t in _TIMES),
            e.begins_seen,
            e.ends_seen,
        )
        for e in sorted(events, key=lambda event: event.first_contact)
    )
    rows = (dict(zip(_SATELLITE, row, strict=True)) for row in cells)
    return table_of(rows, _SATELLITE, place, "Nothing happens in that time.")

"""Lunar eclipses in the columns of NASA's catalogue."""

import math
from dataclasses import dataclass
from typing import Any

from ...ephemeris import Ephemeris, Source, load
from ...sky._captions import clock, place
from ...sky._places import Where
from ...sky._zones import Zone
from .._lunar import LunarEclipse, eclipsing, lunar_eclipse, lunar_eclipses
from .._shadows import lunations
from .listing import Listing, Observing, Period
from .tables import Moment, Row, Summary, Table, contact_rows, degrees, local_text, number, summary_of

_PHASES = ("penumbral", "partial", "total")
_CATALOGUE = (
    *("date", "td_greatest", "delta_t_s", "catalog_no", "lunation", "saros", "type", "gamma"),
    *("penumbral_magnitude", "umbral_magnitude", "zenith_lat_deg", "zenith_lon_deg"),
    *(f"{phase}_duration_min" for phase in _PHASES),
)
_CONTACTS = ("p1", "u1", "u2", "greatest", "u3", "u4", "p4")
_LOCAL = (
    "seen_as",
    *(f"ut_{name}" for name in _CONTACTS),
    "moon_alt_greatest_deg",
    "ut_moonrise",
    "ut_moonset",
)


@dataclass(frozen=True)
class _LunarListing(Listing):
    # None where the eclipses are not those of the Canon.
    _ephemeris: Ephemeris | None

    @property
    def _nothing(self) -> str:
        return "No lunar eclipse meets the request."

    def _contacts(self, event: LunarEclipse) -> list[Row]:
        if self._from.site is None:
            return contact_rows(event.date, event.contacts)
        local = event.local(*self._from.site)
        return contact_rows(
            event.date, local.contacts | {"moonrise": local.moonrise, "moonset": local.moonset}
        )

    def _row(self, eclipse: LunarEclipse, catalogue_number: int | None) -> Row:
        cells = (
            *(eclipse.date, Moment(eclipse.greatest, clock(eclipse.greatest_tt)), number(eclipse.delta_t, 2)),
            *(catalogue_number, eclipse.lunation, eclipse.saros, eclipse.code, number(eclipse.gamma, 6)),
            *(number(eclipse.penumbral_magnitude, 5), number(eclipse.umbral_magnitude, 5)),
            *(degrees(eclipse.latitude, 2), degrees(eclipse.longitude, 2)),
            *(number(eclipse.durations_s.get(phase, math.nan) / 60, 2) for phase in _PHASES),
        )
        if self._from.site is None:
            return dict(zip(_CATALOGUE, cells, strict=True))
        local = eclipse.local(*self._from.site)
        seen = {name: Moment(contact.time) for name, contact in local.contacts.items() if contact.visible}
        altitude = degrees(local.contacts["greatest"].altitude, 1)
        more = (
            local.kind,
            *map(seen.get, _CONTACTS),
            altitude,
            Moment(local.moonrise),
            Moment(local.moonset),
        )
        return dict(zip(_CATALOGUE + _LOCAL, cells + more, strict=True))

    def table(self, *, numbered: bool = True) -> Table:
        numbers = [None] * len(self.events)
        if numbered and self._ephemeris:
            wanted = [eclipse.lunation for eclipse in self.events]
            numbers = lunations.catalogue_numbers(self._ephemeris, wanted, lunations.FULL, eclipsing)
        rows = list(map(self._row, self.events, numbers))
        if self._from.site:
            return self._table(rows, _CATALOGUE + _LOCAL, _CATALOGUE[1:6] + _CATALOGUE[7:9] + _CATALOGUE[10:])
        return self._table(rows, _CATALOGUE, _CATALOGUE[2:5] + _CATALOGUE[10:12])

    def summary(self) -> Summary:
        eclipse, site = self._only("a summary"), self._from.site
        seen = site and eclipse.local(*site).kind
        facts = {
            "seen as": "nothing: the Moon is below the horizon" if seen == "none" else seen,
            "type": f"{eclipse.code}, saros {eclipse.saros}",
            "greatest": f"{clock(eclipse.greatest)} UT ({clock(eclipse.greatest_tt)} TT)",
            "local time": local_text(eclipse.greatest, self._from.zone),
            "overhead at": place(eclipse.latitude, eclipse.longitude),
            "gamma": f"{eclipse.gamma:.5f}",
            "magnitude": f"umbral {eclipse.umbral_magnitude:.4f},"
            f" penumbral {eclipse.penumbral_magnitude:.4f}",
            "duration": ", ".join(
                f"{phase} {seconds / 60:.1f} min" for phase, seconds in eclipse.durations_s.items()
            ),
        }
        where = f", from {place(*site[:2])}" if site else ""
        return summary_of(
            f"{eclipse.kind.title()} lunar eclipse of {eclipse.date}{where}", facts | self._basis(eclipse)
        )


def list_lunar_eclipses(
    period: Period,
    *,
    site: Where | None = None,
    kind: str | None = None,
    zone: Zone = None,
    enlargement: str = "danjon",
    ephemeris: Source = None,
    delta_t: float | None = None,
) -> Listing:
    """What `sphaerica eclipse lunar` finds. From a site, a search lists only what is seen there.

    `kind` is "penumbral", "partial" or "total", or from a site the deepest phase that it sees. `zone` adds
    local times to the tables. `enlargement` is as in `lunar_eclipses`.
    """
    observing, source, rule = Observing.of(site, zone), load(ephemeris), enlargement.lower()
    if (kind := kind and kind.lower()) not in (None, *_PHASES):
        raise ValueError(f"a lunar eclipse is penumbral, partial or total, not {kind!r}")
    options: dict[str, Any] = {"enlargement": rule, "ephemeris": source, "delta_t": delta_t}

    def wanted(eclipse: LunarEclipse) -> bool:
        seen = eclipse.local(*observing.site).kind if observing.site else eclipse.kind
        return seen in ([kind] if kind else _PHASES)

    found = period._events(
        lambda day: lunar_eclipse(day, **options),
        lambda start, end: list(filter(wanted, lunar_eclipses(start, end, **options))),
        source,
        f"{kind or ''} lunar eclipse".strip() + " to be seen from there" * bool(observing.site),
    )
    found = list(filter(wanted, found)) if kind else found
    return _LunarListing(
        found, bool(period.span), source.name, observing, source if rule == "danjon" else None
    )

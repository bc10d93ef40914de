"""sphaerica eclipse lunar"""

import math
from typing import Annotated, Any

import typer

from . import _events
from ._events import (
    At,
    Contacts,
    Date,
    DeltaT,
    EphemerisName,
    First,
    Last,
    Map,
    Next,
    Printer,
    Wish,
    clock,
    degrees,
    number,
)
from ._output import Csv, Json, Row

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
_NOTHING = "No lunar eclipse meets the request."


def _row(eclipse: Any, catalogue_number: int | None, site: Any) -> Row:
    cells = (
        *(eclipse.date, clock(eclipse.greatest_tt), number(eclipse.delta_t, 2), catalogue_number),
        *(eclipse.lunation, eclipse.saros, eclipse.code, number(eclipse.gamma, 6)),
        *(number(eclipse.penumbral_magnitude, 5), number(eclipse.umbral_magnitude, 5)),
        *(degrees(eclipse.latitude, 2), degrees(eclipse.longitude, 2)),
        *(number(eclipse.durations_s.get(phase, math.nan) / 60, 2) for phase in _PHASES),
    )
    if site is None:
        return dict(zip(_CATALOGUE, cells, strict=True))
    local = eclipse.local(*site)
    seen = {name: clock(contact.time) for name, contact in local.contacts.items() if contact.visible}
    altitude = degrees(local.contacts["greatest"].altitude, 1)
    more = (local.kind, *map(seen.get, _CONTACTS), altitude, clock(local.moonrise), clock(local.moonset))
    return dict(zip(_CATALOGUE + _LOCAL, cells + more, strict=True))


def _contact_rows(eclipse: Any, site: Any) -> list[Row]:
    if site is None:
        return _events.contact_rows(eclipse.date, eclipse.contacts)
    local = eclipse.local(*site)
    return _events.contact_rows(
        eclipse.date, local.contacts | {"moonrise": local.moonrise, "moonset": local.moonset}
    )


def _describe(eclipse: Any, site: Any, source: str) -> None:
    from ..eclipses._pictures.captions import place

    seen = site and eclipse.local(*site).kind
    facts = {
        "seen as": "nothing: the Moon is below the horizon" if seen == "none" else seen,
        "type": f"{eclipse.code}, saros {eclipse.saros}",
        "greatest": f"{clock(eclipse.greatest)} UT ({clock(eclipse.greatest_tt)} TT)",
        "overhead at": place(eclipse.latitude, eclipse.longitude),
        "gamma": f"{eclipse.gamma:.5f}",
        "magnitude": f"umbral {eclipse.umbral_magnitude:.4f}, penumbral {eclipse.penumbral_magnitude:.4f}",
        "duration": ", ".join(
            f"{phase} {seconds / 60:.1f} min" for phase, seconds in eclipse.durations_s.items()
        ),
        "ΔT": f"{eclipse.delta_t:.2f} s",
        "from": source,
    }
    where = f", from {place(*site[:2])}" if site else ""
    title = f"{eclipse.kind.title()} lunar eclipse of {eclipse.date}{where}"
    _events.print_summary(title, facts, _contact_rows(eclipse, site))


def lunar(
    date: Date = None,
    first: First = None,
    last: Last = None,
    at: At = None,
    upcoming: Next = False,
    kind: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Only penumbral, partial or total ones; with --at, as seen there."),
    ] = None,
    enlargement: Annotated[
        str,
        typer.Option(metavar="RULE", help="Of the shadow by the air: danjon, ernst (2%) or none."),
    ] = "danjon",
    contacts: Contacts = False,
    picture: Map = None,
    delta_t: DeltaT = None,
    ephemeris: EphemerisName = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Lunar eclipses, and what a site sees of them.

    \b
    sphaerica eclipse lunar 2025-09-07 --at 52.23,21.01
    """
    from ..eclipses import _lunar
    from ..eclipses._shadows import lunations as _lunations
    from ..ephemeris import load

    printer, wish, site = (
        Printer.of(as_json, as_csv),
        Wish.of(date, first, last, upcoming),
        _events.site_of(at),
    )
    if (kind := kind and kind.lower()) not in (None, *_PHASES):
        raise ValueError(f"a lunar eclipse is penumbral, partial or total, not {kind!r}")
    _events.require_map(picture)
    source = load(ephemeris)
    options: dict[str, Any] = {"enlargement": enlargement.lower(), "ephemeris": source, "delta_t": delta_t}

    def wanted(eclipse: Any) -> bool:
        return (eclipse.local(*site).kind if site else eclipse.kind) in ([kind] if kind else _PHASES)

    found = wish.events(
        lambda day: _lunar.lunar_eclipse(day, **options),
        lambda start, end: list(filter(wanted, _lunar.lunar_eclipses(start, end, **options))),
        source,
        f"{kind or ''} lunar eclipse".strip() + " to be seen from there" * bool(site),
    )
    found = list(filter(wanted, found)) if kind else found
    _events.draw_map(found, picture, site)
    if contacts:
        rows = [row for eclipse in found for row in _contact_rows(eclipse, site)]
        printer.rows(rows, _events.CONTACT_COLUMNS, _NOTHING)
    elif printer.for_people and len(found) == 1 and not wish.span:
        _describe(found[0], site, source.name)
    else:
        numbers = [None] * len(found)
        if not printer.for_people and options["enlargement"] == "danjon":
            lunations = [eclipse.lunation for eclipse in found]
            numbers = _lunations.catalogue_numbers(source, lunations, _lunations.FULL, _lunar.eclipsing)
        rows = [_row(eclipse, count, site) for eclipse, count in zip(found, numbers, strict=True)]
        omit = (
            _CATALOGUE[1:6] + _CATALOGUE[7:9] + _CATALOGUE[10:]
            if site
            else _CATALOGUE[2:5] + _CATALOGUE[10:12]
        )
        printer.rows(rows, _CATALOGUE + _LOCAL * bool(site), _NOTHING, omit)

"""sphaerica transit"""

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

_CONTACTS = {"c1": "contact1", "c2": "contact2", "greatest": "greatest", "c3": "contact3", "c4": "contact4"}
_CATALOGUE = (
    *("date", "planet", *(f"ut_{name}" for name in _CONTACTS.values())),
    *("min_separation_arcsec", "sun_ra_h", "sun_dec_deg", "gst_0h_h", "series"),
)
_LOCAL = ("visible", "sun_alt_contact1_deg", "sun_alt_greatest_deg", "sun_alt_contact4_deg")
_NOTHING = "No transit meets the request."


def _row(found: Any) -> Row:
    from .. import timescales

    # The catalogue's "sidereal time at 0h" is the sidereal time of greatest transit less its UT.
    sidereal = timescales.sidereal_time(
        timescales.ut1_to_tt(found.greatest.time, found.delta_t), found.delta_t
    )
    lead = (sidereal - (found.greatest.time - 0.5) % 1 * math.tau) % math.tau
    cells = (
        *(found.date, found.planet, *(clock(getattr(found, name).time) for name in _CONTACTS)),
        number(math.degrees(found.separation) * 3600, 2),
        *(degrees(found.sun_right_ascension / 15, 5), degrees(found.sun_declination, 4)),
        *(degrees(lead / 15, 5), found.series, found.visible),
        *(degrees(contact.altitude, 1) for contact in (found.c1, found.greatest, found.c4)),
    )
    return dict(zip(_CATALOGUE + _LOCAL, cells, strict=True))


def _contact_rows(found: Any) -> list[Row]:
    return _events.contact_rows(found.date, {name: getattr(found, name) for name in _CONTACTS})


def _describe(found: Any, site: Any, source: str) -> None:
    from ..eclipses._pictures.captions import place

    facts = {
        "seen as": None if found.visible else "nothing: the Sun is below the horizon",
        "graze": "the planet is never wholly on the disc" if math.isnan(found.c2.time) else None,
        "least separation": f"{math.degrees(found.separation) * 3600:.1f}″",
        "radii": f"Sun {math.degrees(found.sun_radius) * 3600:.1f}″,"
        f" planet {math.degrees(found.planet_radius) * 3600:.1f}″",
        "ΔT": f"{found.delta_t:.2f} s",
        "from": source,
    }
    where = place(*site[:2]) if site else "the Earth's centre"
    _events.print_summary(
        f"Transit of {found.planet.title()} on {found.date}, from {where}", facts, _contact_rows(found)
    )


def transit(
    date: Date = None,
    first: First = None,
    last: Last = None,
    at: At = None,
    upcoming: Next = False,
    planet: Annotated[str | None, typer.Option(metavar="mercury|venus", help="Default: both.")] = None,
    contacts: Contacts = False,
    picture: Map = None,
    delta_t: DeltaT = None,
    ephemeris: EphemerisName = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Transits of Mercury and Venus.

    They are seen from the Earth's centre, or from a site.

    \b
    sphaerica transit 2000-2050
    sphaerica transit 2012-06-06 --at -33.87,151.21
    """
    from .. import eclipses
    from ..ephemeris import load

    printer, wish, site = (
        Printer.of(as_json, as_csv),
        Wish.of(date, first, last, upcoming),
        _events.site_of(at),
    )
    if date and date.lower() in ("mercury", "venus"):
        raise ValueError(f"a planet is chosen with --planet {date}")
    _events.require_map(picture)
    source = load(ephemeris)
    options: dict[str, Any] = {"planet": planet, "site": site, "ephemeris": source, "delta_t": delta_t}
    found = wish.events(
        lambda day: eclipses.transit(day, **options),
        lambda start, end: [
            each for each in eclipses.transits(start, end, **options) if each.visible or wish.span
        ],
        source,
        (f"transit of {planet.title()}" if planet else "transit") + " to be seen from there" * bool(site),
    )
    _events.draw_map(found, picture, site)
    if contacts:
        printer.rows(
            [row for each in found for row in _contact_rows(each)], _events.CONTACT_COLUMNS, _NOTHING
        )
    elif printer.for_people and not wish.span:
        _describe(found[0], site, source.name)
    else:
        printer.rows(
            list(map(_row, found)), _CATALOGUE + _LOCAL * bool(site), _NOTHING, omit=_CATALOGUE[8:11]
        )

"""sphaerica transit"""

from typing import Annotated

import typer

from . import _events
from ._events import At, Contacts, Date, DeltaT, EphemerisName, First, Last, Map, Next, Printer, Region
from ._output import Csv, Json
from ._values import Zone


def transit(
    date: Date = None,
    first: First = None,
    last: Last = None,
    at: At = None,
    upcoming: Next = False,
    planet: Annotated[str | None, typer.Option(metavar="mercury|venus", help="Default: both.")] = None,
    contacts: Contacts = False,
    picture: Map = None,
    region: Region = None,
    zone: Zone = None,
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
    from ..eclipses import list_transits

    printer, period = Printer.of(as_json, as_csv), _events.period(date, first, last, upcoming)
    if date and date.lower() in ("mercury", "venus"):
        raise ValueError(f"a planet is chosen with --planet {date}")
    _events.require_map(picture, region)
    listing = list_transits(period, site=at, planet=planet, zone=zone, ephemeris=ephemeris, delta_t=delta_t)
    _events.draw_map(listing, picture, region)
    printer.listing(listing, contacts)

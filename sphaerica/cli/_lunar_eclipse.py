"""sphaerica eclipse lunar"""

from typing import Annotated

import typer

from . import _events
from ._events import At, Contacts, Date, DeltaT, EphemerisName, First, Last, Map, Next, Printer, Region
from ._output import Csv, Json
from ._values import Zone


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
    region: Region = None,
    zone: Zone = None,
    delta_t: DeltaT = None,
    ephemeris: EphemerisName = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Lunar eclipses, and what a site sees of them.

    \b
    sphaerica eclipse lunar 2025-09-07 --at 52.23,21.01
    """
    from ..eclipses import list_lunar_eclipses

    printer, period = Printer.of(as_json, as_csv), _events.period(date, first, last, upcoming)
    _events.require_map(picture, region)
    listing = list_lunar_eclipses(
        period, site=at, kind=kind, zone=zone, enlargement=enlargement, ephemeris=ephemeris, delta_t=delta_t
    )
    _events.draw_map(listing, picture, region)
    printer.listing(listing, contacts)

"""sphaerica eclipse solar"""

import json
from pathlib import Path
from typing import Annotated

import typer

from . import _events, _values
from ._events import At, Contacts, Date, DeltaT, EphemerisName, First, Last, Next, Printer, Region
from ._output import Csv, Json
from ._values import Zone

_GEOJSON = (".geojson", ".json")


def solar(
    date: Date = None,
    first: First = None,
    last: Last = None,
    at: At = None,
    upcoming: Next = False,
    kind: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="Only partial, annular, total or hybrid ones; with --at, as seen there."
        ),
    ] = None,
    path: Annotated[
        bool, typer.Option("--path", help="The central line and the limits, as a table.")
    ] = False,
    step: Annotated[
        str | None, typer.Option(metavar="SECONDS", help="Between the rows of --path, or 10m. Default: 120.")
    ] = None,
    geojson: Annotated[
        bool, typer.Option("--geojson", help="Print the path and every curve as GeoJSON.")
    ] = False,
    elements: Annotated[bool, typer.Option("--elements", help="The polynomial Besselian elements.")] = False,
    from_elements: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Work from published elements, with no ephemeris.")
    ] = None,
    contacts: Contacts = False,
    picture: Annotated[
        Path | None, typer.Option("--map", metavar="FILE", help="Draw it: .png, .pdf, .svg or .geojson.")
    ] = None,
    region: Region = None,
    zone: Zone = None,
    delta_t: DeltaT = None,
    ephemeris: EphemerisName = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Solar eclipses, for the whole Earth or for a site.

    \b
    sphaerica eclipse solar 2024-04-08 --at 32.78,-96.80
    sphaerica eclipse solar --from 2026 --to 2030 --kind total
    """
    from .._files import saving
    from ..eclipses import list_solar_eclipses

    printer, period = Printer.of(as_json, as_csv), _events.period(date, first, last, upcoming)
    if (path or geojson) + elements + contacts > 1 or (geojson and as_csv):
        raise ValueError(
            "choose one of --path, --geojson, --elements and --contacts; GeoJSON has no CSV form"
        )
    if from_elements and ephemeris:
        raise ValueError("choose one of --from-elements and --ephemeris")
    if step is not None and not path:
        raise ValueError("--step is that of the rows of --path; add --path")
    interval = _values.seconds("120" if step is None else step, "seconds")
    _events.require_map(picture, region, _GEOJSON)
    whole_file = from_elements and date is None and not period.span and not upcoming
    listing = list_solar_eclipses(
        None if whole_file else period,
        site=at,
        kind=kind,
        zone=zone,
        from_elements=from_elements and _values.source(from_elements),
        ephemeris=ephemeris,
        delta_t=delta_t,
    )
    if picture and picture.suffix.lower() in _GEOJSON:
        saving.write_whole(picture, f"{json.dumps(listing.geojson())}\n".encode())
        _events.wrote(picture)
    else:
        _events.draw_map(listing, picture, region)
    if geojson:
        print(json.dumps(listing.geojson()))
    elif elements and printer.for_people and listing.events:
        print(*listing.element_pages(), sep="\n\n")
    elif path or elements:
        printer.table(listing.paths(interval) if path else listing.elements())
    else:
        printer.listing(listing, contacts)

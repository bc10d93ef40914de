"""sphaerica occultation"""

from typing import Annotated, Any

import typer

from . import _events, _values
from ._events import At, Contacts, Date, DeltaT, EphemerisName, First, Last, Map, Next, Printer, Region
from ._output import Csv, Json
from ._values import Zone


def occultation(
    body: Annotated[
        str,
        typer.Argument(
            metavar="BODY",
            help="A planet, a bright star, or RA,DEC[,PM_RA,PM_DEC[,PARALLAX]] (J2000, mas).",
        ),
    ],
    date: Date = None,
    first: First = None,
    last: Last = None,
    at: At = None,
    upcoming: Next = False,
    by: Annotated[str, typer.Option(metavar="moon|PLANET", help="The body in front.")] = "moon",
    below_horizon: Annotated[
        bool, typer.Option("--below-horizon", help="List also those that the site cannot see.")
    ] = False,
    limits: Annotated[
        bool, typer.Option("--limits", help="For the whole Earth: the lines along which it grazes the Moon.")
    ] = False,
    step: Annotated[
        str | None,
        typer.Option(metavar="SECONDS", help="Between the rows of --limits, or 10m. Default: 600."),
    ] = None,
    contacts: Contacts = False,
    picture: Map = None,
    region: Region = None,
    zone: Zone = None,
    delta_t: DeltaT = None,
    ephemeris: EphemerisName = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Occultations by the Moon or a planet, as a site sees them.

    The Moon may hide a planet or a star, and a planet a star. Give --at, or --limits.

    \b
    sphaerica occultation Regulus 2026 --at 50.14,8.65
    sphaerica occultation Regulus 2026-03-29 --limits --map regulus.png
    """
    from ..eclipses import list_occultation_limits, list_occultations

    printer, period = Printer.of(as_json, as_csv), _events.period(date, first, last, upcoming)
    if at is None and not limits:
        raise ValueError(
            "an occultation depends on the site: give --at LAT,LON[,HEIGHT], or --limits for the whole Earth"
        )
    if limits and by.strip().lower() != "moon":
        raise ValueError("--limits are found for the Moon's occultations only")
    if step is not None and not limits:
        raise ValueError("--step is that of the rows of --limits; add --limits")
    _events.require_map(picture, region)
    options: dict[str, Any] = {"site": at, "zone": zone, "ephemeris": ephemeris, "delta_t": delta_t}
    if limits:
        listing = list_occultation_limits(
            body, period, step_s=_values.seconds(step or "600", "seconds"), **options
        )
    else:
        listing = list_occultations(body, period, by=by, below_horizon=below_horizon, **options)
    _events.draw_map(listing, picture, region)
    if limits and not contacts and printer.for_people and not listing.is_span:
        printer.summary(listing, listing.table())
    else:
        printer.listing(listing, contacts)

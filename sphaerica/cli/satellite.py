"""sphaerica satellite"""

from typing import Annotated

import typer

from ._events import DeltaT, First, Last, Printer, Wish, clock
from ._output import Csv, Json

_TIMES = ("first_contact", "begins", "middle", "ends", "last_contact")
_COLUMNS = ("date", "satellite", "phenomenon", *(f"ut_{name}" for name in _TIMES), "begins_seen", "ends_seen")


def satellite(
    names: Annotated[
        str, typer.Argument(metavar="NAMES", help="Such as io, or io,europa, or a NAIF number.")
    ],
    ephemeris: Annotated[
        str,
        typer.Option(metavar="FILE.bsp", help="JPL's file for the planet's satellites, such as jup365.bsp."),
    ],
    date: Annotated[str | None, typer.Argument(metavar="[DATE]", help="Default: the next 24 hours.")] = None,
    first: First = None,
    last: Last = None,
    radius: Annotated[
        float | None,
        typer.Option(metavar="KM", help="The satellite's. Default: the IAU's, or 0 for a small one."),
    ] = None,
    delta_t: DeltaT = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Eclipses, occultations and transits of a planet's satellites.

    Shadow transits are listed too. JPL's files of the satellites are not installed with Sphaerica: they are
    in NAIF's generic kernels, under spk/satellites.
    """
    from ..eclipses import satellite_phenomena
    from ..eclipses._when import day_of, instant

    printer, wish = Printer.of(as_json, as_csv), Wish.of(date, first, last, False)
    start, end = wish.span or ((wish.day, wish.day) if wish.day else (wish.after, instant(wish.after) + 1))
    events = [
        event
        for name in names.split(",")
        for event in satellite_phenomena(
            name, start, end, ephemeris=ephemeris, radius_km=radius, delta_t=delta_t
        )
    ]
    cells = (
        (
            day_of(e.middle),
            e.satellite,
            e.kind,
            *(clock(getattr(e, t)) for t in _TIMES),
            e.begins_seen,
            e.ends_seen,
        )
        for e in sorted(events, key=lambda event: event.first_contact)
    )
    printer.rows(
        [dict(zip(_COLUMNS, row, strict=True)) for row in cells], _COLUMNS, "Nothing happens in that time."
    )

"""sphaerica satellite"""

from typing import Annotated

import typer

from . import _events
from ._events import DeltaT, First, Last, Printer
from ._output import Csv, Json
from ._values import Zone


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
    zone: Zone = None,
    delta_t: DeltaT = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Eclipses, occultations and transits of a planet's satellites.

    Shadow transits are listed too. JPL's files of the satellites are not installed with Sphaerica: they are
    in NAIF's generic kernels, under spk/satellites.
    """
    from ..eclipses import list_satellite_phenomena

    printer, period = Printer.of(as_json, as_csv), _events.period(date, first, last, False)
    printer.table(
        list_satellite_phenomena(
            names.split(","), period, ephemeris=ephemeris, radius_km=radius, zone=zone, delta_t=delta_t
        )
    )

"""sphaerica occultation"""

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
)
from ._output import Csv, Json, Row, note

_COLUMNS = (
    *("date", "body", "site", "lat_deg", "lon_deg", "height_m", "ut_disappearance", "ut_reappearance"),
    *("resolution_s", "site_published", "source"),
)
_FOR_PEOPLE = (
    "date",
    "ut_disappearance",
    "ut_reappearance",
    "pa_in",
    "pa_out",
    "alt_in",
    "alt_out",
    "sun_alt_in",
)
_NOTHING = "No occultation is seen from there in that time."


def _row(found: Any, at: str, site: Any, source: str) -> Row:
    hides, shows = found.disappearance, found.reappearance
    cells = (
        found.date,
        found.body,
        *_events.site_cells(at, site).values(),
        clock(hides.time),
        clock(shows.time),
    )
    row = dict(zip(_COLUMNS, (*cells, 0.1, None, f"Sphaerica, {source}"), strict=True))
    angles = (
        hides.position_angle,
        shows.position_angle,
        found.c1.altitude,
        found.c4.altitude,
        found.sun_altitudes[0],
    )
    return row | {name: degrees(angle, 1) for name, angle in zip(_FOR_PEOPLE[3:], angles, strict=True)}


def _contact_rows(found: Any) -> list[Row]:
    limbs = ("c1", "c2", "c3", "c4") if found.c1.time != found.disappearance.time else ()
    names = ("disappearance", "closest", "reappearance", *limbs)
    return _events.contact_rows(found.date, {name: getattr(found, name) for name in names})


def _describe(found: Any, site: Any, source: str) -> None:
    from ..eclipses._pictures.captions import minutes, place

    hidden = (found.reappearance.time - found.disappearance.time) * 86400
    facts = {
        "seen as": None if found.visible else "nothing: it is below the horizon",
        "graze": "the disc is never wholly hidden" if math.isnan(found.c2.time) else None,
        "duration": None if math.isnan(hidden) else minutes(hidden),
        "least separation": f"{math.degrees(found.separation) * 3600:.1f}″",
        "Sun's altitude": " to ".join(f"{math.degrees(altitude):.1f}°" for altitude in found.sun_altitudes),
        "ΔT": f"{found.delta_t:.2f} s",
        "from": source,
    }
    front = "the Moon" if found.by == "Moon" else found.by
    title = f"Occultation of {found.body} by {front} on {found.date}, from {place(*site[:2])}"
    _events.print_summary(title, facts, _contact_rows(found))


def occultation(
    body: Annotated[
        str,
        typer.Argument(
            metavar="BODY",
            help="A planet, a bright zodiacal star, or RA,DEC[,PM_RA,PM_DEC[,PARALLAX]] (J2000, mas).",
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
    contacts: Contacts = False,
    picture: Map = None,
    delta_t: DeltaT = None,
    ephemeris: EphemerisName = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Occultations by the Moon or a planet, as a site sees them.

    The Moon may hide a planet or a star, and a planet a star. --at is needed.

    \b
    sphaerica occultation Regulus 2026 --at 50.14,8.65
    """
    from .. import eclipses
    from ..ephemeris import load

    printer, wish, site = (
        Printer.of(as_json, as_csv),
        Wish.of(date, first, last, upcoming),
        _events.site_of(at),
    )
    if at is None:
        raise ValueError("an occultation depends on the site: give --at LAT,LON[,HEIGHT]")
    _events.require_map(picture)
    source = load(ephemeris)
    options: dict[str, Any] = {"site": site, "by": by, "ephemeris": source, "delta_t": delta_t}
    found = wish.events(
        lambda day: eclipses.occultation(body, day, **options),
        lambda start, end: eclipses.occultations(body, start, end, below_horizon=below_horizon, **options),
        source,
        f"occultation of {body} to be seen from there",
    )
    _events.draw_map(found, picture, site)
    if contacts:
        printer.rows(
            [row for each in found for row in _contact_rows(each)], _events.CONTACT_COLUMNS, _NOTHING
        )
    elif printer.for_people and not wish.span:
        _describe(found[0], site, source.name)
    else:
        rows = [_row(each, at, site, source.name) for each in found]
        printer.rows(rows, _FOR_PEOPLE if printer.for_people else _COLUMNS, _NOTHING)
        for each in found:
            if not each.visible:
                note(f"On {each.date} it is below the horizon.")
            if math.isnan(each.disappearance.time):
                note(f"On {each.date} the limb only grazes the disc; --contacts gives the times.")

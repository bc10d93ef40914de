"""sphaerica almanac"""

from typing import Annotated, Any

import typer

from . import _events, _values
from ._events import At, EphemerisName
from ._output import Csv, Json, note, one_format, print_csv, print_json, print_table
from ._values import Plot, Zone

_COLUMNS = ("event", "body", "utc", "local", "detail")


def almanac(
    date: Annotated[
        str | None,
        typer.Argument(metavar="[DATE]", help="A day such as 2025-03-30, a month or a year. Default: today."),
    ] = None,
    first: Annotated[
        str | None, typer.Option("--from", metavar="DATE", help="The first year, month, day or instant.")
    ] = None,
    last: Annotated[
        str | None, typer.Option("--to", metavar="DATE", help="The last one, included. Default: the first.")
    ] = None,
    at: At = None,
    zone: Zone = None,
    body: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Only this body's events, with its risings. It may be repeated."),
    ] = None,
    events: Annotated[
        str | None,
        typer.Option(
            metavar="NAMES", help="Only these, such as rise,set or twilight, phases, seasons, aspects."
        ),
    ] = None,
    horizon: Annotated[
        str | None,
        typer.Option(metavar="ANGLE", help="The altitude of a body's centre at rising, without refraction."),
    ] = None,
    details: Annotated[
        bool, typer.Option("--details", help="Add the column `detail` to JSON and CSV.")
    ] = False,
    plot: Plot = None,
    ephemeris: EphemerisName = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Risings, settings, twilight, the Moon's phases, the seasons and the planets' aspects.

    Risings, settings and twilight need --at. --plot draws the night after one day, or the daylight of a
    longer span.

    \b
    sphaerica almanac 2025-03-30 --at 52.23,21.01 --zone Europe/Warsaw
    sphaerica almanac 2025 --body mars
    """
    from .. import angles, sky

    one_format(as_json, as_csv)
    if date is not None and (first is not None or last is not None):
        raise ValueError("give either DATE, or --from and --to")
    site = _events.site_of(at)
    _values.require_plot(plot, site)
    start, end = _values.days(date or first or "today", last, zone)
    options: dict[str, Any] = {"zone": zone, "ephemeris": ephemeris}
    bodies = [_values.body(name) for text in body or () for name in _values.bodies(text)] or None
    level = None if horizon is None else angles.parse_latitude(horizon)
    found = sky.almanac(start, end, site, body=bodies, events=events, horizon=level, **options)
    if plot:
        if end in (None, start) and _values.ends(start) == (start, start):
            sky.draw_night(start, site, plot, body=bodies, **options)
        else:
            sky.draw_daylight(start, end, site, plot, **options)
        _events.wrote(plot)
    rows, columns = found.records(), _COLUMNS[: 4 + details]
    remarks = [remark.text for remark in found.remarks]
    if not rows:
        note("Nothing happens in that time." + " For risings and settings, give --at." * (site is None))
    if as_json:
        print_json([{column: row[column] for column in columns} for row in rows])
    elif as_csv:
        print_csv(rows, columns)
    elif rows:
        print_table(rows, ["utc" if zone is None else "local", "body", "event", "detail"])
    if remarks:
        note("\n".join(remarks)) if as_json or as_csv else print("\n" * bool(rows) + "\n".join(remarks))

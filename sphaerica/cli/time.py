"""The command `time`: one instant in every reckoning."""

from typing import Annotated, Any

import typer

from ._output import Csv, Json, one_format, print_csv, print_json, print_table
from ._values import Zone, instant


def time(
    date: Annotated[
        str,
        typer.Argument(
            metavar="[DATE]",
            help="UTC, such as 1911-11-15T18:00, '28 May 585 BC' or 'JD 2451545'. Default: now.",
        ),
    ] = "now",
    longitude: Annotated[
        str, typer.Option(metavar="ANGLE", help="Positive east, such as 19.96, 1h19m50s or 70.73W.")
    ] = "0",
    julian: Annotated[bool, typer.Option("--julian", help="The date is Julian, even after 1582.")] = False,
    astronomical: Annotated[
        bool, typer.Option("--astronomical", help="The date's day starts at noon.")
    ] = False,
    zone: Zone = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """An instant in both calendars, and in sidereal and solar time.

    \b
    sphaerica time 1911-11-15T18:00 --longitude 1h19m50s
    """
    from .. import angles, calendar, sky, timekeeping

    one_format(as_json, as_csv)
    when, east = (
        instant(date, zone, julian=julian, astronomical=astronomical),
        angles.parse_longitude(longitude),
    )
    utc, tt, ut1 = float(when.utc), when.tt, when.ut1
    dates: dict[str, Any] = {"local_time": sky.format_time(when, zone)} if zone else {}
    dates |= {
        "gregorian_date": calendar.format_date(utc, 1, calendar="gregorian"),
        "julian_date": calendar.format_date(utc, 1, calendar="julian"),
        "julian_day": round(utc, 8),
        "besselian_year": round(float(timekeeping.besselian_year(tt)), 8),
        "julian_year": round(float(timekeeping.julian_year(tt)), 8),
    }
    if when.fraction >= 1:
        # No Julian day names a leap second, so its dates are those of the second before.
        clock = str(sky.format_time(when)).partition("T")[2][:-1]
        for name in ("gregorian", "julian"):
            dates[f"{name}_date"] = f"{calendar.format_date(when.day, time=False, calendar=name)}T{clock}"
    times = {
        "mean_sidereal_time": timekeeping.sidereal_time(ut1, east, apparent=False),
        "apparent_sidereal_time": timekeeping.sidereal_time(ut1, east),
        "mean_solar_time": timekeeping.mean_time(ut1, east),
        "apparent_solar_time": timekeeping.apparent_time(ut1, east),
        "equation_of_time": timekeeping.equation_of_time(ut1),
    }
    record = dates | {f"{name}_hours": angle / angles.HOUR for name, angle in times.items()}
    if as_json or as_csv:
        return print_json(record) if as_json else print_csv([record], list(record))
    signed = {name: name == "equation_of_time" for name in times}
    texts = {
        name: angles.format_hours(float(x), 2, signed=signed[name], wrap=not signed[name])
        for name, x in times.items()
    }
    rows = [
        {"quantity": name.replace("_date", " calendar").replace("_", " ").capitalize(), "value": x}
        for name, x in (dates | texts).items()
    ]
    return print_table(rows, ["quantity", "value"])

"""sphaerica sky"""

import math
from typing import Annotated, Any

import typer

from . import _events, _values
from ._events import At, EphemerisName
from ._output import Csv, Json, Row, one_format, print_csv, print_json, print_table
from ._values import Plot, Zone
from .ephemeris import while_it_lasts

_KM_PER_AU = 149_597_870.7


def _sphere(row: Row, first: str, second: str, decimals: int) -> tuple[str, str]:
    from ..angles import format_degrees, format_hours

    ra, dec = (math.radians(row[f"{name}_deg"]) for name in (first, second))
    return format_hours(ra, decimals + 1, wrap=True), format_degrees(dec, decimals, signed=True)


def _shown(form: str, *values: float) -> str | None:
    return None if math.isnan(sum(values)) else form.format(*values)


def _describe(row: Row, title: str, where: str, refracted: bool) -> None:
    is_near = row["distance_au"] < 0.1
    facts = {
        "apparent place": "  ".join(_sphere(row, "ra", "dec", 2)) + "  (true equator of date)",
        "astrometric place": "  ".join(_sphere(row, "astrometric_ra", "astrometric_dec", 2)) + "  (ICRS)",
        "azimuth": _shown("{:.4f}°", row["azimuth_deg"]),
        "altitude": _shown(f"{{:.4f}}°, with{'out' * (not refracted)} refraction", row["altitude_deg"]),
        "distance": _shown(
            "{:.8g} au" + ", {:,.0f} km" * is_near, row["distance_au"], row["distance_au"] * _KM_PER_AU
        ),
        "from the Sun": _shown("{:.8g} au", row["sun_distance_au"]),
        "elongation": f"{row['elongation_deg']:.2f}°" if row["elongation_deg"] else None,
        "phase": _shown("{:.1%} lit, phase angle {:.2f}°", row["illuminated"], row["phase_angle_deg"]),
        "diameter": f"{row['diameter_arcsec']:.2f}″" if row["diameter_arcsec"] else None,
        "ecliptic": f"{row['ecliptic_lon_deg']:.5f}°  {row['ecliptic_lat_deg']:+.5f}°  (of date)",
        "galactic": f"{row['galactic_lon_deg']:.5f}°  {row['galactic_lat_deg']:+.5f}°",
    }
    _events.print_facts(f"{title} at {row['local'] or row['utc']}, from {where}", facts)


def _line(row: Row) -> dict[str, Any]:
    ra, dec = _sphere(row, "ra", "dec", 1)
    forms = {"azimuth_deg": ".3f", "altitude_deg": ".3f", "distance_au": "#.8g", "elongation_deg": ".1f"}
    forms |= {"illuminated": ".3f"} | ({"diameter_arcsec": ".1f"} if row["diameter_arcsec"] else {})
    numbers = {name: format(row[name], form) for name, form in forms.items() if not math.isnan(row[name])}
    clock = "local" if row["local"] else "utc"
    return {clock: row[clock], "right ascension": ra, "declination": dec, **numbers}


def sky(
    body: Annotated[
        str,
        typer.Argument(
            metavar="BODY",
            help="sun, moon, a planet, a bright star, RA,DEC (J2000), or a file with an orbit.",
        ),
    ],
    date: Annotated[
        str | None, typer.Argument(metavar="[DATE]", help="Such as 2025-01-15T22:00. Default: now.")
    ] = None,
    first: Annotated[str | None, typer.Option("--from", metavar="DATE", help="The first row.")] = None,
    last: Annotated[
        str | None,
        typer.Option("--to", metavar="DATE", help="The last row. A day, month or year counts whole."),
    ] = None,
    step: Annotated[str | None, typer.Option(metavar="TIME", help="Such as 6h or 30m. Default: 1d.")] = None,
    at: At = None,
    zone: Zone = None,
    refraction: Annotated[
        bool, typer.Option("--refraction", help="Refract the altitude, for dry air at 1010 hPa and 10 °C.")
    ] = False,
    plot: Plot = None,
    ephemeris: EphemerisName = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Where the Sun, the Moon, a planet or a star is, and how it looks.

    --plot draws its altitude through the night after DATE.

    \b
    sphaerica sky mars 2025-01-15T22:00 --at 52.23,21.01 --zone Europe/Warsaw
    sphaerica sky moon --from 2025-01-01 --to 2025-01-31 --step 1d
    """
    from .. import sky as the_sky
    from ..refraction import StandardAtmosphere

    one_format(as_json, as_csv)
    if date is not None and first is not None:
        raise ValueError("give either DATE or --from")
    site, target = _events.site_of(at), _values.body(body)
    if site is None and refraction:
        raise ValueError("--refraction depends on the site: give --at LAT,LON[,HEIGHT]")
    _values.require_plot(plot, site)
    start, end = _values.dated(date or first or "now", zone), last and _values.dated(last, zone)
    days = None if step is None else _values.seconds(step, "days") / 86400
    air = StandardAtmosphere(height=site.height) if refraction else None
    columns = the_sky.table(target, start, end, days, site, air, zone=zone, ephemeris=ephemeris)
    rows = [dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)]
    if not isinstance(target, str) and any(map(math.isnan, columns["ra_deg"])):
        rows = rows[: len(while_it_lasts(target, the_sky.instants(columns["utc"]).utc, ephemeris))]
    if plot:
        the_sky.draw_night(start, site, plot, body=target, zone=zone, ephemeris=ephemeris)
        _events.wrote(plot)
    if as_json:
        print_json(rows)
    elif as_csv:
        print_csv(rows, list(columns))
    elif end is None and step is None:
        title = ("" if isinstance(target, str) else target.name) or rows[0]["body"].title()
        _describe(rows[0], title, _events.place(site), refraction)
    else:
        print_table(lines := list(map(_line, rows)), list(lines[0]), keys=1)

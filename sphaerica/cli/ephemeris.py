"""`sphaerica ephemeris`: where an orbit is seen on a run of dates."""

import math
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from . import _values
from ._output import Csv, Json, note, one_format, print_csv, print_json, print_table

if TYPE_CHECKING:
    from ..orbits import Orbit

_MANY_ROWS, _MOST_ROWS = 20_000, 200_000
_YEAR = 365


def ephemeris(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="ORBIT_FILE", help="From `sphaerica orbit`, or MPC elements; - for standard input."
        ),
    ],
    start: Annotated[str, typer.Option("--from", metavar="DATE", help="The first date; or today, or now.")],
    end: Annotated[
        str | None, typer.Option("--to", metavar="DATE", help="The last; by default, the first.")
    ] = None,
    step: Annotated[str, typer.Option(metavar="TIME", help="Days, or with a unit: 10d, 6h, 30m.")] = "1",
    site: Annotated[
        str | None,
        typer.Option(
            "--at", metavar="SITE", help="An MPC code or LAT,LON[,HEIGHT]; by default, the Earth's centre."
        ),
    ] = None,
    name: Annotated[
        str | None, typer.Option("--object", metavar="NAME", help="One of several in the file.")
    ] = None,
    perturbed: Annotated[
        bool | None,
        typer.Option(
            "--perturbed/--two-body", help="With or without the planets; by default, as the orbit was found."
        ),
    ] = None,
    source: Annotated[
        str | None, typer.Option("--ephemeris", metavar="NAME", help="de421, de440 or a .bsp file.")
    ] = None,
    zone: _values.Zone = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Predict the places of a minor planet or a comet.

    They are astrometric, for J2000.

    \b
    sphaerica ephemeris orbit.json --from 1864-01-01 --to 1864-02-01 --step 10d
    """
    import numpy as np

    from .. import orbits, sky
    from ..angles import ARCSECOND
    from ..ephemeris import OutOfRangeError
    from ..orbits._reports.description import dates as written

    one_format(as_json, as_csv)
    ends = _values.ends(_values.dated(start, zone))
    dates = ends[0], _values.ends(_values.dated(end, zone))[1] if end else ends[1]
    first, last = (float(sky.instants(date, zone).utc) for date in dates)
    days = _values.seconds(step, "days") / 86400
    if last < first:
        raise ValueError(f"--from {start} is after --to {end}")
    # A Julian day is rounded to 40 µs, which must not lose the last date.
    if (count := int((last - first + 1e-8) / days) + 1) > _MOST_ROWS:
        raise ValueError(f"that would be {count} rows; take a longer --step, for at most {_MOST_ROWS}")
    if count > _MANY_ROWS:
        note(f"note: {count} rows will take a while; a longer --step gives fewer")
    times = first + days * np.arange(count)
    orbit, *others = orbits.read_orbits(_values.source(file), name=name, ephemeris=source)
    if others:
        note(
            f"note: the file has {len(others) + 1} orbits of {orbit.name or 'this body'}; the first is taken"
        )
    if perturbed is not None:
        orbit = replace(
            orbit, perturbed=perturbed, non_gravitational=orbit.non_gravitational if perturbed else None
        )
    try:
        times = while_it_lasts(orbit, times, source)
        found = orbits.predict(orbit, times, site=site, ephemeris=source)
    except OutOfRangeError as error:
        raise ValueError(f"{error}{'; or leave the planets out with --two-body' * orbit.perturbed}") from None
    columns = {
        "utc": written(times),
        **({"local": sky.format_time(times, zone)} if zone else {}),
        "ra_deg": np.degrees(found.right_ascension),
        "dec_deg": np.degrees(found.declination),
        "distance_au": found.distance,
        "sun_distance_au": found.sun_distance,
        "elongation_deg": np.degrees(found.elongation),
        "phase_deg": np.degrees(found.phase_angle),
        "sigma_arcsec": found.uncertainty / ARCSECOND,
        "azimuth_deg": np.degrees(found.azimuth),
        "altitude_deg": np.degrees(found.altitude),
    }
    rows = [
        {"object": orbit.name, **dict(zip(columns, row, strict=True))}
        for row in zip(*columns.values(), strict=True)
    ]
    if not orbit.perturbed and max(abs(first - orbit.epoch), abs(last - orbit.epoch)) > _YEAR:
        note("warning: the planets are left out, and in a year they may move a body by minutes of arc")
    if as_json:
        print_json(rows)
    elif as_csv:
        print_csv(rows, list(rows[0]))
    else:
        forces = "with the planets' pull" if orbit.perturbed else "under the Sun alone"
        forces += " and its own jets" * bool(orbit.non_gravitational)
        print(f"{orbit.name or file.name}, {forces}: astrometric J2000, from {site or 'the geocentre'}")
        table = [_readable(row) for row in rows]
        print_table(table, list(table[0]), keys=1)


def while_it_lasts(orbit: "Orbit", times: Any, source: str | None) -> Any:
    """The times before any impact. It also tells of the encounters that a conic knows nothing of."""
    from .. import calendar, orbits

    first, last = min(times[0], orbit.epoch), max(times[-1], orbit.epoch)
    if not orbit.perturbed:
        first, last = max(first, orbit.epoch - _YEAR), min(last, orbit.epoch + _YEAR)
    try:
        met = orbits.encounters(orbit, first, last, ephemeris=source)
    except ValueError:
        if orbit.perturbed:
            raise
        return times
    if met.approaches and not orbit.perturbed:
        nearest = min(met.approaches, key=lambda approach: approach.distance)
        note(
            f"warning: the planets are left out, but the body passes {nearest.distance:.2g} au from"
            f" {_titled(nearest.body)} on {calendar.format_date(nearest.jd_utc, time=False)}; use --perturbed"
        )
    if orbit.perturbed and met.first > times[0] + 1e-6 and not met.impact and orbit.epoch > times[0]:
        orbit.at(times[0], ephemeris=source)  # it came out of a planet, and this says so
    if met.impact is None or met.impact.jd_utc > times[-1]:
        return times
    when = calendar.format_date(met.impact.jd_utc).replace("T", " at ")
    event = f"{orbit.name or 'the body'} hits {_titled(met.impact.body)} on {when} UTC"
    if met.impact.body == "earth":
        north, east = math.degrees(met.impact.latitude), math.degrees(met.impact.longitude)
        event += f", 100 km above {abs(north):.2f}°{'NS'[north < 0]} {abs(east):.2f}°{'EW'[east < 0]}"
    if met.impact.jd_utc <= times[0]:
        raise ValueError(f"{event}, and has no place after that impact")
    note(f"warning: {event}; the ephemeris stops at that impact")
    return times[times < met.impact.jd_utc]


def _titled(body: str) -> str:
    return f"{'the ' * (body in ('sun', 'earth', 'moon'))}{body.capitalize()}"


def _readable(row: dict[str, Any]) -> dict[str, str]:
    from ..angles import DEGREE, format_degrees, format_hours

    numbers = {
        "Δ au": f"{row['distance_au']:.6f}",
        "r au": f"{row['sun_distance_au']:.6f}",
        "elong.": f"{row['elongation_deg']:.1f}",
        "phase": f"{row['phase_deg']:.1f}",
        "σ ″": f"{row['sigma_arcsec']:.2f}",
        "azimuth": f"{row['azimuth_deg']:.1f}",
        "altitude": f"{row['altitude_deg']:+.1f}",
    }
    return {
        "UTC": row["utc"].replace("T", " ").removesuffix(".0"),
        **({"local": row["local"].replace("T", " ")} if "local" in row else {}),
        "α": format_hours(row["ra_deg"] * DEGREE, 2, style="spaces", wrap=True),
        "δ": format_degrees(row["dec_deg"] * DEGREE, 1, style="spaces", signed=True),
        **{title: text for title, text in numbers.items() if "nan" not in text},
    }

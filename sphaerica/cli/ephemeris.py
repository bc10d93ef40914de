"""`sphaerica ephemeris`: where an orbit is seen on a run of dates."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

from . import _values
from ._output import Csv, Json, note, one_format, print_csv, print_json, print_table

_MANY_ROWS, _MOST_ROWS = 20_000, 200_000


def ephemeris(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="ORBIT_FILE", help="From `sphaerica orbit`, or MPC elements; - for standard input."
        ),
    ],
    start: Annotated[
        str, typer.Option("--from", metavar="DATE", help="The first date, in UTC; or today, or now.")
    ],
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
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Predict the places of a minor planet or a comet.

    They are astrometric, for J2000.

    \b
    sphaerica ephemeris orbit.json --from 1864-01-01 --to 1864-02-01 --step 10d
    """
    import numpy as np

    from .. import calendar, orbits
    from ..angles import ARCSECOND
    from ..ephemeris import OutOfRangeError

    one_format(as_json, as_csv)
    ends = _values.ends(start)
    first, last = map(calendar.parse_date, (ends[0], _values.ends(end)[1] if end else ends[1]))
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
    orbit = orbit if perturbed is None else replace(orbit, perturbed=perturbed)
    try:
        found = orbits.predict(orbit, times, site=site, ephemeris=source)
    except OutOfRangeError as error:
        raise ValueError(f"{error}{'; or leave the planets out with --two-body' * orbit.perturbed}") from None
    columns = {
        "utc": [calendar.format_date(jd, 1) for jd in times],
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
    if not orbit.perturbed and max(abs(first - orbit.epoch), abs(last - orbit.epoch)) > 365:
        note("warning: the planets are left out, and in a year they may move a body by minutes of arc")
    if as_json:
        print_json(rows)
    elif as_csv:
        print_csv(rows, list(rows[0]))
    else:
        forces = "with the planets' pull" if orbit.perturbed else "under the Sun alone"
        print(f"{orbit.name or file.name}, {forces}: astrometric J2000, from {site or 'the geocentre'}")
        table = [_readable(row) for row in rows]
        print_table(table, list(table[0]), keys=1)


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
        "α": format_hours(row["ra_deg"] * DEGREE, 2, style="spaces", wrap=True),
        "δ": format_degrees(row["dec_deg"] * DEGREE, 1, style="spaces", signed=True),
        **{title: text for title, text in numbers.items() if "nan" not in text},
    }

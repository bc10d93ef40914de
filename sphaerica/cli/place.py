"""The command `place`: where a catalogue's star is seen."""

import math
from typing import Annotated, Any

import typer

from ._output import Csv, Json, note, one_format, print_csv, print_json, print_table
from ._values import Zone, instant

_WEATHER = (1010.0, 10.0, 0.0, 0.55)
_LIGHT_KM_S = 299_792.458
_COLUMNS = ("place", "ra_deg", "dec_deg", "hour_angle_deg", "azimuth_deg", "altitude_deg")


def _number(flag: str, text: str) -> Any:
    return typer.Option(flag, help=text, metavar="NUMBER")


def _epoch(text: str) -> float:
    from .. import timekeeping

    besselian = text.strip().upper().startswith("B")
    try:
        year = float(text.strip().upper().lstrip("BJ"))
    except ValueError:
        year = math.nan
    if not abs(year) < 10_000:
        raise ValueError(f"cannot read the epoch {text!r}; write it like J2016.0 or B1950")
    return float((timekeeping.besselian_year_to_jd if besselian else timekeeping.julian_year_to_jd)(year))


def _readable(name: str, values: tuple[Any, ...]) -> dict[str, str]:
    from ..angles import format_degrees, format_hours

    row = {"place": name, "right ascension": format_hours(values[0], 3, wrap=True)}
    row["declination"] = format_degrees(values[1], 2, signed=True)
    if len(values) > 2:
        row["hour angle"] = format_hours(values[2], 3, signed=True)
        row["azimuth"] = format_degrees(values[3], 2, wrap=True)
        row["altitude"] = format_degrees(values[4], 2, signed=True)
    return row


def place(
    right_ascension: Annotated[
        str, typer.Argument(help="Such as 6h45m08.9s, 06:45:08.9 or 101.287 (degrees).")
    ],
    declination: Annotated[str, typer.Argument(help="Such as -16:42:58 or -16.716.")],
    date: Annotated[
        str, typer.Argument(metavar="[DATE]", help="UTC, such as 2025-01-15T22:00. Default: now.")
    ] = "now",
    at: Annotated[
        str | None, typer.Option(metavar="LAT,LON[,HEIGHT]", help="The observer, or an MPC code.")
    ] = None,
    pm_ra: Annotated[float, _number("--pm-ra", "Proper motion with the factor cos δ, in mas a year.")] = 0.0,
    pm_dec: Annotated[float, _number("--pm-dec", "Proper motion in declination, in mas a year.")] = 0.0,
    parallax: Annotated[float, _number("--parallax", "In mas.")] = 0.0,
    radial_velocity: Annotated[float, _number("--radial-velocity", "In km/s.")] = 0.0,
    epoch: Annotated[
        str | None,
        typer.Option(
            metavar="YEAR", help="Of the position, such as J2016.0. Default: the equinox, or J2000."
        ),
    ] = None,
    equinox: Annotated[
        str | None, typer.Option(metavar="YEAR", help="Such as B1950. Default: the ICRS.")
    ] = None,
    pressure: Annotated[float, _number("--pressure", "At the observer, in hPa.")] = _WEATHER[0],
    temperature: Annotated[float, _number("--temperature", "In °C.")] = _WEATHER[1],
    humidity: Annotated[float, _number("--humidity", "From 0 to 1.")] = _WEATHER[2],
    wavelength: Annotated[float, _number("--wavelength", "In micrometres.")] = _WEATHER[3],
    zone: Zone = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """The mean, apparent and observed place of a star.

    \b
    sphaerica place 6h45m08.9s -16:42:58 2025-01-15T22:00 --at -33.87,18.42
    """
    from .. import angles, places, refraction, sites

    one_format(as_json, as_csv)
    motions = pm_ra, pm_dec, parallax, radial_velocity
    if not all(map(math.isfinite, (*motions, pressure, temperature, humidity, wavelength))):
        raise ValueError("the star's motions and the weather must be finite numbers")
    if abs(radial_velocity) >= _LIGHT_KM_S:
        raise ValueError(f"--radial-velocity is in km/s, and {radial_velocity:g} is faster than light")
    if at is None and (pressure, temperature, humidity, wavelength) != _WEATHER:
        note("note: the weather counts only for the observed place, which needs --at")
    if equinox and equinox.upper() in ("ICRS", "ICRF"):
        equinox = None
    star = places.Star.from_catalogue(0.0, 0.0, *motions)._replace(
        right_ascension=angles.parse_right_ascension(right_ascension),
        declination=angles.parse_latitude(declination),
        epoch=_epoch(epoch or equinox or "J2000"),
        equinox=_epoch(equinox) if equinox else None,
    )
    when = instant(date, zone)
    tt = when.tt
    found: dict[str, tuple[Any, ...]] = {
        "mean": places.mean_place(star, tt)[:2],
        "apparent": places.apparent_place(star, tt),
    }
    if at is not None:
        site = sites.parse(at)
        air = refraction.StandardAtmosphere(
            pressure, temperature, humidity=humidity, wavelength_um=wavelength, height=site.height
        )
        # A leap second has the Julian day of the second after it, when the Earth has turned further.
        dut1 = (when.ut1 - when.utc) * 86400 if when.fraction >= 1 else None
        for name, atmosphere in (("airless", None), ("observed", air)):
            seen = places.observed_place(star, when.utc, site, atmosphere, dut1=dut1)
            found[name] = seen.right_ascension, seen.declination, seen.hour_angle, seen.azimuth, seen.altitude
    rows = [
        dict.fromkeys(_COLUMNS) | dict(zip(_COLUMNS, (name, *map(math.degrees, values)), strict=False))
        for name, values in found.items()
    ]
    if as_json:
        print_json(rows)
    elif as_csv:
        print_csv(rows, _COLUMNS)
    else:
        table = [_readable(name, values) for name, values in found.items()]
        print_table(table, list(table[-1]), keys=1)

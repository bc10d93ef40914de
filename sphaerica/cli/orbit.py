"""`sphaerica orbit`: an orbit from a file of observations."""

import math
import re
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from . import _values
from ._output import Csv, Json, note, one_format, print_csv, print_json, progress_bar

if TYPE_CHECKING:
    from ..orbits import Observations

_MOST_LINES_NAMED = 40


class _Method(StrEnum):
    auto = "auto"
    gauss = "gauss"
    olbers = "olbers"
    laplace = "laplace"
    newton = "newton"


def orbit(
    file: Annotated[Path, typer.Argument(help="MPC 80-column records, ADES, or a plain table.")],
    method: Annotated[
        _Method,
        typer.Option(
            case_sensitive=False, metavar="NAME", help=f"For the preliminary orbit: {', '.join(_Method)}."
        ),
    ] = _Method.auto,
    start: Annotated[
        str | None, typer.Option("--from", metavar="DATE", help="Leave out what is earlier.")
    ] = None,
    end: Annotated[str | None, typer.Option("--to", metavar="DATE", help="Leave out what is later.")] = None,
    perturbed: Annotated[
        bool | None,
        typer.Option(
            "--perturbed/--two-body",
            help="With or without the planets; by default, with them if they matter.",
        ),
    ] = None,
    non_gravitational: Annotated[
        bool, typer.Option("--non-gravitational", help="Fit a comet's A1, A2 and A3 too.")
    ] = False,
    terms: Annotated[
        str | None, typer.Option(metavar="LIST", help="Fit only some of them, such as A1,A2.")
    ] = None,
    law: Annotated[
        str | None, typer.Option(metavar="NAME", help="How they fade: water (the default) or inverse-square.")
    ] = None,
    epoch: Annotated[
        str | None, typer.Option(metavar="MJD", help="Of the elements: an MJD or a date, in TDB.")
    ] = None,
    parabolic: Annotated[bool, typer.Option("--parabolic", help="Hold the eccentricity at 1.")] = False,
    preliminary: Annotated[
        bool, typer.Option("--preliminary", help="Stop before the least squares.")
    ] = False,
    keep_outliers: Annotated[bool, typer.Option("--keep-outliers", help="Reject no observation.")] = False,
    name: Annotated[
        list[str] | None,
        typer.Option("--object", metavar="NAME", help="One of several in the file. Repeat it to join two."),
    ] = None,
    equinox: Annotated[str | None, typer.Option(metavar="YEAR", help="That of a plain table.")] = None,
    site: Annotated[
        str | None,
        typer.Option("--at", metavar="SITE", help="For a plain table: an MPC code, or LAT,LON[,HEIGHT]."),
    ] = None,
    ephemeris: Annotated[
        str | None, typer.Option(metavar="NAME", help="de421, de440 or a .bsp file.")
    ] = None,
    all_residuals: Annotated[
        bool, typer.Option("--residuals", help="List every residual, however many.")
    ] = False,
    plot: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Draw the orbit and the residuals: .png, .pdf or .svg."),
    ] = None,
    zone: _values.Zone = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Find a minor planet's or a comet's orbit from observations.

    \b
    sphaerica orbit examples/eurynome.txt
    """
    from .. import orbits, sky
    from .._data import extras
    from ..orbits._formats.saved import NESTED
    from . import _orbit_report

    one_format(as_json, as_csv)
    sky.instants("2000-01-01", zone)  # an unknown zone is refused before the work
    if plot:
        _values.require_output(plot)
        extras.require("plot", "--plot", "matplotlib")
    observations = orbits.read_observations(
        _values.source(file), name=name, equinox=equinox, site=site, ephemeris=ephemeris
    )
    moment = None if epoch is None else _epoch(epoch, float(observations.jd_utc[0]))
    _tell_of_reading(observations)
    with progress_bar("fitting") as progress:
        solutions = orbits.determine(
            _between(observations, start, end, zone),
            method=method.value,
            perturbed=perturbed,
            parabolic=parabolic,
            preliminary=preliminary,
            reject_outliers=not keep_outliers,
            epoch=moment,
            ephemeris=ephemeris,
            non_gravitational=non_gravitational or law is not None if terms is None else terms,
            law="water" if law is None else law.lower(),
            progress=progress,
        )
    for choice in solutions[0].notes:
        note(f"note: {choice}")
    for warning in dict.fromkeys(warning for solution in solutions for warning in solution.warnings):
        note(f"warning: {warning}")
    rows = [orbits.describe(solution, ephemeris=ephemeris, zone=zone) for solution in solutions]
    if as_json:
        print_json(rows)
    elif as_csv:
        print_csv(rows, [key for key in rows[0] if key not in NESTED])
    else:
        _orbit_report.print_report(rows, all_residuals)
    if plot:
        orbits.draw(solutions[0], plot)
        note(f"Wrote {plot}")


def _epoch(text: str, observed: float) -> float:
    from .. import calendar

    try:
        days = float(text)
    except ValueError:
        return calendar.parse_date(_values.dated(text))
    if not math.isfinite(days) or abs(days) > 1e6:
        forms = "a modified Julian day, such as 60600, a date, or 'JD 2460600.5'"
        raise ValueError(f"--epoch takes {forms}, not {text}")
    # As an MJD, a year falls in the 1860s.
    if 1000 <= days <= 3000 and abs(days + calendar.MJD_ZERO - observed) > 1000:
        raise ValueError(f"--epoch {text} looks like a year: write {int(days)}-01-01, or 'MJD {text}'")
    return days + calendar.MJD_ZERO


def _tell_of_reading(observations: "Observations") -> None:
    for assumption in observations.notes:
        note(f"note: {assumption}")
    if count := len(observations.skipped):
        note(f"warning: {count} line{'s' * (count > 1)} could not be used:")
    reasons: dict[str, list[int]] = {}
    for line, reason in observations.skipped:
        reasons.setdefault(reason, []).append(line)
    for reason, lines in reasons.items():
        more = f" and {len(lines) - _MOST_LINES_NAMED} more (all are in --json)" * (
            len(lines) > _MOST_LINES_NAMED
        )
        note(
            f"  line{'s' * (len(lines) > 1)} {', '.join(map(str, lines[:_MOST_LINES_NAMED]))}{more}: {reason}"
        )


def _period(text: str, zone: str | None) -> tuple[float, float]:
    """The start and the end of a year, a month, a day or an instant."""
    from .. import calendar, sky

    first, last = _values.ends(_values.dated(text, zone))
    if (jd := calendar.parse_date(last)) % 1 == 0.5 and not re.search(r":|\.\d", last):
        last, margin = calendar.format_date(jd + 1, time=False), 0.0
    else:
        margin = 1e-9
    return float(sky.instants(first, zone).utc), float(sky.instants(last, zone).utc) + margin


def _between(
    observations: "Observations", start: str | None, end: str | None, zone: str | None
) -> "Observations":
    from ..calendar import format_date

    first, last = _period(start, zone)[0] if start else -math.inf, _period(end, zone)[1] if end else math.inf
    if first >= last:
        raise ValueError(f"--from {start} is after --to {end}")
    times = observations.jd_utc
    chosen = observations[(times >= first) & (times < last)]
    if len(chosen) < min(3, len(observations)):
        raise ValueError(
            f"an orbit needs at least three observations, and those dates leave {len(chosen)} of the "
            f"{len(times)} from {format_date(times[0], time=False)} to {format_date(times[-1], time=False)}"
        )
    return chosen

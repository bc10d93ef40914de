"""The values of options: dates and spans, lengths of time, and files to read and to write."""

import datetime
import os
import re
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any, TypeAlias

import typer

from ._output import note

Book: TypeAlias = Annotated[
    str | None, typer.Argument(metavar="[BOOK]", help="Such as rudzki or rudzki/01. Default: all.")
]
Zone: TypeAlias = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="Local time, such as Europe/Warsaw or +05:30. Default: UTC."),
]
Plot: TypeAlias = Annotated[Path | None, typer.Option(metavar="FILE", help="Draw it: .png, .pdf or .svg.")]

_UNITS = {"days": 86400, "hours": 3600, "hrs": 3600, "minutes": 60, "mins": 60, "seconds": 1, "secs": 1}
_UNITS |= {"weeks": 604_800}
_YEARS_MODELLED = (-3000, 5000)
_DAYS_FROM_NOW = {"yesterday": -1, "today": 0, "tomorrow": 1}


def dated(text: str, zone: str | None = None) -> str:
    """The same text, but the date for now, today, tomorrow or yesterday, in the zone or in UTC."""
    if (word := text.strip().lower()) == "now":
        return time.strftime("%Y-%m-%dT%H:%M:%S" + "Z" * bool(zone), time.gmtime())
    if word not in _DAYS_FROM_NOW:
        return text
    from ..sky import format_time

    today = str(format_time(dated("now"), zone)).partition("T")[0]
    return str(datetime.date.fromisoformat(today) + datetime.timedelta(_DAYS_FROM_NOW[word]))


def years(text: str) -> tuple[str, str] | None:
    """The two of 2020-2030."""
    match = re.fullmatch(r"\s*(\d{4})\s*(?:-|–|\.\.)\s*(\d{4})\s*", text)
    return (match[1], match[2]) if match else None


def days(first: str, last: str | None, zone: str | None) -> tuple[str, str | None]:
    """The ends of a search. 2020-2030 holds both, and an instant alone stands for its whole day."""
    from .._files.dates import day_number, has_time
    from ..sky import format_time, instants

    if last is not None:
        return dated(first, zone), dated(last, zone)
    if both := years(first):
        return both
    if has_time(start := dated(first, zone)) or day_number(start) is not None:
        return str(format_time(instants(start, zone), zone)).partition("T")[0], None
    return start, None


def bodies(text: str) -> list[str]:
    """Names may be parted by commas, but a star's place and a file's name stay whole."""
    return [text] if re.match(r"\s*[\d.]", text) or Path(text).is_file() else text.split(",")


def body(text: str) -> Any:
    """A name as it is, or the orbit in a file."""
    if not (Path(text).suffix[1:].isalpha() and (Path(text).is_file() or "," not in text)):
        return text
    from ..orbits import read_orbit

    return read_orbit(text)


def require_plot(path: Path | None, site: object) -> None:
    if path is not None:
        if site is None:
            raise ValueError("--plot draws the sky of a site: give --at LAT,LON[,HEIGHT]")
        require_output(path)
        require_extra("plot", "--plot", "matplotlib")


def instant(text: str, zone: str | None = None, *, julian: bool = False, astronomical: bool = False) -> Any:
    """The `sky.Instants` for which the Earth's axis and turning are wanted."""
    from .. import calendar, sky

    if (date := dated(text, zone)) != text and (julian or astronomical):
        raise ValueError(f"--julian and --astronomical say how a date is written, so give one, not {text!r}")
    if julian or astronomical:
        from .._files.dates import day_number, names_its_zone

        jd = calendar.parse_date(date, calendar="julian" if julian else "auto", astronomical=astronomical)
        is_local = zone and day_number(date) is None and not names_its_zone(date)
        found = sky.instants(calendar.format_date(jd, 4) if is_local else jd, zone)
    else:
        found = sky.instants(date, zone)
    if not _YEARS_MODELLED[0] <= calendar.calendar_date(found.utc).year <= _YEARS_MODELLED[1]:
        note("warning: the series for the precession, the Sun and ΔT are not meant for a year so far off")
    return found


def ends(text: str) -> tuple[str, str]:
    """The first and the last day of a year or a month. Any other date is both."""
    from .. import calendar

    if not (match := re.fullmatch(r"(-?\d{4})(?:-(\d\d?))?", text.strip())):
        return dated(text), dated(text)
    year, first, last = match[1], int(match[2] or 1), int(match[2] or 12)
    try:
        return f"{year}-{first:02}-01", f"{year}-{last:02}-{calendar.days_in_month(int(year), last)}"
    except ValueError as error:
        raise ValueError(f"cannot read {text!r} as a date: {error}") from None


def seconds(text: str, unit: str) -> float:
    """A step such as 10d, 6h, 30m or 15s. A bare number counts in the `unit`."""
    match = re.fullmatch(r"\s*((?:\d+[.,]?\d*|\.\d+)(?:e[-+]?\d\d?)?)\s*([a-z]*)\s*", text.lower())
    size = match and next((size for name, size in _UNITS.items() if name.startswith(match[2] or unit)), None)
    if not (match and size and (count := float(match[1].replace(",", "."))) > 0):
        raise ValueError(
            f"cannot read the step {text!r}: give a positive number of {unit}, or 10d, 6h, 30m, 15s"
        )
    return count * size


def source(path: Path) -> Path:
    """A file to read. A dash is standard input."""
    return Path("/dev/stdin") if str(path) == "-" else path


def require_folder(out: Path) -> None:
    """Before the work is done: the folder can be written, or made."""
    nearest = next(path for path in (out, *out.absolute().parents) if path.exists())
    if not nearest.is_dir():
        raise ValueError(f"--out takes a folder, and {nearest} is a file")
    if not os.access(nearest, os.W_OK):
        raise ValueError(f"cannot write to {out}: permission denied; choose another folder")


def require_output(path: Path, other_suffixes: Sequence[str] = ()) -> None:
    """Before the work is done: a picture can be written there, and would replace nothing of the user's."""
    from .._files import saving

    saving.require_place(path, (*saving.PICTURES, *other_suffixes))
    if not saving.is_replaceable(path):
        raise ValueError(f"{path} exists, and Sphaerica did not draw it; choose another name, or remove it")


def require_extra(extra: str, purpose: str, module: str | None = None) -> None:
    """Before the work is done: an optional package is installed."""
    from .._data import extras

    extras.require(extra, purpose, module)

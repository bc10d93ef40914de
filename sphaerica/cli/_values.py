"""The values of options: dates and spans, lengths of time, and files to read and to write."""

import os
import re
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, TypeAlias

import typer

from ._output import note

Book: TypeAlias = Annotated[
    str | None, typer.Argument(metavar="[BOOK]", help="Such as rudzki or rudzki/01. Default: all.")
]

_UNITS = {"days": 86400, "hours": 3600, "hrs": 3600, "minutes": 60, "mins": 60, "seconds": 1, "secs": 1}
_UNITS |= {"weeks": 604_800}
_YEARS_MODELLED = (-3000, 5000)
_DAYS_FROM_NOW = {"yesterday": -1, "today": 0, "tomorrow": 1}


def dated(text: str) -> str:
    """The same text, but the date of UTC for now, today, tomorrow or yesterday."""
    if (word := text.strip().lower()) == "now":
        return time.strftime("%Y-%m-%dT%H:%M:%S", time.gmtime())
    if word in _DAYS_FROM_NOW:
        return time.strftime("%Y-%m-%d", time.gmtime(time.time() + 86400 * _DAYS_FROM_NOW[word]))
    return text


def instant(text: str, *, julian: bool = False, astronomical: bool = False) -> float:
    """The Julian day for which the Earth's axis and turning are wanted."""
    from .. import calendar

    if (date := dated(text)) != text and (julian or astronomical):
        raise ValueError(f"--julian and --astronomical say how a date is written, so give one, not {text!r}")
    jd = calendar.parse_date(date, calendar="julian" if julian else "auto", astronomical=astronomical)
    if not _YEARS_MODELLED[0] <= calendar.calendar_date(jd).year <= _YEARS_MODELLED[1]:
        note("warning: the series for the precession, the Sun and ΔT are not meant for a year so far off")
    return jd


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

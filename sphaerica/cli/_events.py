"""What the commands for eclipses, transits and occultations share: options, dates and contacts."""

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any, NamedTuple, TypeAlias, TypeVar

import typer

from . import _values
from ._output import Row, note, one_format, print_csv, print_json, print_table

Date: TypeAlias = Annotated[
    str | None,
    typer.Argument(
        metavar="[DATE]",
        help="A day such as 2024-04-08, a month, a year, or 2020-2030. Default: the next event.",
    ),
]
First: TypeAlias = Annotated[
    str | None, typer.Option("--from", metavar="YEAR", help="The first year, month or day. Default: now.")
]
Last: TypeAlias = Annotated[
    str | None, typer.Option("--to", metavar="YEAR", help="The last one, included. Default: the first.")
]
At: TypeAlias = Annotated[
    str | None,
    typer.Option(
        metavar="LAT,LON[,HEIGHT]",
        help="A site: -33.87,151.21 or \"33°52'S,151°13'E\", with a height in metres; or an MPC code.",
    ),
]
Next: TypeAlias = Annotated[
    bool, typer.Option("--next", help="The first one after DATE; with --at, seen there.")
]
Contacts: TypeAlias = Annotated[bool, typer.Option("--contacts", help="One row for each contact.")]
Map: TypeAlias = Annotated[
    Path | None, typer.Option("--map", metavar="FILE", help="Draw it: .png, .pdf or .svg.")
]
DeltaT: TypeAlias = Annotated[
    float | None,
    typer.Option(metavar="SECONDS", help="TT − UT1. Default: the IERS's or the historical value."),
]
EphemerisName: TypeAlias = Annotated[
    str | None,
    typer.Option(
        "--ephemeris",
        metavar="NAME",
        help="de421 (1899-2053, the default), de440 (1550-2650) or a .bsp file.",
    ),
]

CONTACT_COLUMNS = (
    "date",
    "contact",
    "ut_date",
    "ut",
    "position_angle_deg",
    "altitude_deg",
    "azimuth_deg",
    "visible",
)
_Event = TypeVar("_Event")


class Wish(NamedTuple):
    """One date, the next event after one, or a span."""

    day: str | None = None
    after: Any = None
    span: tuple[Any, Any] | None = None

    @staticmethod
    def of(date: str | None, first: str | None, last: str | None, upcoming: bool) -> "Wish":
        if first is not None or last is not None:
            if date is not None or upcoming:
                raise ValueError("give either DATE and --next, or --from and --to")
            if last is None:
                note(f"note: with no --to, only {first} is searched")
            return Wish._between("now" if first is None else first, last if last is not None else str(first))
        if upcoming or date is None:
            return Wish(after=_values.ends("now" if date is None else date)[0])
        if years := re.fullmatch(r"\s*(\d{4})\s*(?:-|–|\.\.)\s*(\d{4})\s*", date):
            return Wish._between(years[1], years[2])
        is_span = re.fullmatch(r"\s*-?(\d{1,4}|\d{4}-\d\d?)\s*", date)
        return Wish._between(date, date) if is_span else Wish(day=_values.dated(date))

    @staticmethod
    def _between(first: str, last: str) -> "Wish":
        """A year stays as it was typed, which the searches take too."""
        start, end = (
            text if text.strip().isdecimal() else _values.ends(text)[k]
            for k, text in enumerate((first, last))
        )
        return Wish(span=(start, end))

    def events(
        self,
        on_day: Callable[[str], _Event],
        between: Callable[[Any, Any], list[_Event]],
        source: Any,
        what: str,
    ) -> list[_Event]:
        from ..eclipses._when import first_after

        if self.day is not None:
            return [on_day(self.day)]
        return between(*self.span) if self.span else [first_after(self.after, between, source, what)]


def site_of(text: str | None) -> Any:
    from .. import sites

    return None if text is None else sites.parse(text)


def number(value: float, decimals: int) -> float | None:
    return round(value, decimals) + 0.0 if math.isfinite(value) else None


def degrees(angle: float, decimals: int) -> float | None:
    return number(math.degrees(angle), decimals)


def clock(jd: float) -> str | None:
    from ..eclipses._pictures import captions as _captions

    return _captions.clock(jd)


def site_cells(text: str, site: Any) -> dict[str, Any]:
    place = {"lat_deg": degrees(site.latitude, 7), "lon_deg": degrees(site.longitude, 7)}
    return {"site": text, **place, "height_m": number(site.height, 1)}


def contact_rows(date: str, contacts: Mapping[str, Any]) -> list[Row]:
    """From Contacts or bare times, in order. Those that do not occur are left out."""
    from .. import calendar

    rows = []
    for name, contact in contacts.items():
        jd, angle, altitude, azimuth, up = (
            contact if isinstance(contact, tuple) else (contact, *[math.nan] * 4)
        )
        if not math.isnan(jd):
            day, _, hour = calendar.format_date(jd, 1).partition("T")
            sky = (
                *(degrees(value, 1) for value in (angle, altitude, azimuth)),
                None if math.isnan(altitude) else up,
            )
            rows.append((jd, dict(zip(CONTACT_COLUMNS, (date, name, day, hour, *sky), strict=True))))
    return [row for _, row in sorted(rows, key=lambda pair: pair[0])]


def _readable(rows: Sequence[Row], columns: Iterable[str]) -> None:
    """Columns that are empty throughout are left out, and the numbers of one column have equal decimals."""
    shown = [column for column in columns if any(row[column] is not None for row in rows)]
    cells: list[dict[str, Any]] = [{} for _ in rows]
    for column in shown:
        floats = [f"{row[column]:.10f}".rstrip("0") for row in rows if isinstance(row[column], float)]
        decimals = max([1, *(len(text.partition(".")[2]) for text in floats)])
        for row, line in zip(rows, cells, strict=True):
            value = ("no", "yes")[row[column]] if isinstance(row[column], bool) else row[column]
            line[column] = f"{value:.{decimals}f}" if isinstance(value, float) else value
    print_table(cells, shown, keys=1 + (shown[1:2] in (["ut"], ["contact"], ["satellite"])))


class Printer(NamedTuple):
    as_json: bool
    as_csv: bool

    @staticmethod
    def of(as_json: bool, as_csv: bool) -> "Printer":
        one_format(as_json, as_csv)
        return Printer(as_json, as_csv)

    @property
    def for_people(self) -> bool:
        return not (self.as_json or self.as_csv)

    def rows(
        self, rows: Sequence[Row], columns: Sequence[str], nothing: str, omit: Sequence[str] = ()
    ) -> None:
        if not rows:
            note(nothing)
        if self.as_json:
            print_json([{column: row.get(column) for column in columns} for row in rows])
        elif self.as_csv:
            print_csv(rows, columns)
        elif rows:
            _readable(rows, (column for column in columns if column not in omit))


def print_summary(title: str, facts: Mapping[str, Any], contacts: Sequence[Row]) -> None:
    print(title)
    width = max(map(len, facts))
    print(*(f"  {name:{width}}  {value}" for name, value in facts.items() if value is not None), sep="\n")
    if contacts:
        print()
        _readable(contacts, CONTACT_COLUMNS[1:])


def only_one(events: Sequence[Any], option: str) -> Any:
    if not events:
        raise ValueError(f"no event meets the request, so {option} has nothing to show")
    if len(events) > 1:
        count, date = len(events), events[0].date
        raise ValueError(f"{option} takes one event, and there are {count} here: give a DATE, such as {date}")
    return events[0]


def require_map(path: Path | None, other_suffixes: Sequence[str] = ()) -> None:
    from .._data import extras

    if path is not None:
        _values.require_output(path, other_suffixes)
        if path.suffix.lower() not in other_suffixes:
            extras.require("plot", "--map")


def draw_map(events: Sequence[Any], path: Path | None, site: Any) -> None:
    if path is not None:
        from ..eclipses import draw

        draw(only_one(events, "--map"), path, site=site)
        note(f"Wrote {path}")

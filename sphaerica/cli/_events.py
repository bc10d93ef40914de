"""What the commands for eclipses, transits and occultations share: options, dates and printing."""

import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any, NamedTuple, TypeAlias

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
Region: TypeAlias = Annotated[
    str | None,
    typer.Option(
        metavar="NAME|S,W,N,E",
        help="Zoom the map to a continent such as europe, to the site, or to a box in degrees.",
    ),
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


def period(date: str | None, first: str | None, last: str | None, upcoming: bool) -> Any:
    """One date, the next event after one, or a span."""
    from ..eclipses import Period

    if first is not None or last is not None:
        if date is not None or upcoming:
            raise ValueError("give either DATE and --next, or --from and --to")
        if last is None:
            note(f"note: with no --to, only {first} is searched")
        return Period(span=_span("now" if first is None else first, last if last is not None else str(first)))
    if upcoming or date is None:
        return Period(after=_values.ends("now" if date is None else date)[0])
    if years := _values.years(date):
        return Period(span=years)
    is_span = re.fullmatch(r"\s*-?(\d{1,4}|\d{4}-\d\d?)\s*", date)
    return Period(span=_span(date, date)) if is_span else Period(day=_values.dated(date))


def _span(first: str, last: str) -> tuple[str, str]:
    """A year stays as it was typed, which the searches take too."""
    start, end = (x if x.strip().isdecimal() else _values.ends(x)[k] for k, x in enumerate((first, last)))
    return start, end


def site_of(text: str | None) -> Any:
    from .. import sites

    return None if text is None else sites.parse(text)


def place(site: Any) -> str:
    from ..sky import _captions

    return "the Earth's centre" if site is None else _captions.place(*site[:2])


def wrote(path: Path) -> None:
    note(f"Wrote {path}")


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
    for line in cells:
        _shorten_local_times(line)
    print_table(cells, shown, keys=1 + (shown[1:2] in (["ut"], ["local"], ["contact"], ["satellite"])))


def _shorten_local_times(line: dict[str, Any]) -> None:
    """A time that has the date and the offset of the one before it is shown without them."""
    before = None
    for column, text in line.items():
        if column.startswith("local") and text:
            day, _, rest = text.partition("T")
            line[column], before = rest[:10] if before == (day, rest[10:]) else text, (day, rest[10:])


def print_facts(title: str, facts: Mapping[str, Any]) -> None:
    print(title)
    width = max(map(len, facts))
    print(*(f"  {name:{width}}  {value}" for name, value in facts.items() if value is not None), sep="\n")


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

    def table(self, table: Any) -> None:
        if self.as_json:
            print_json([{column: row[column] for column in table.columns} for row in table.rows])
        elif self.as_csv:
            print_csv(table.rows, table.columns)
        elif table.rows:
            _readable(table.rows, table.brief)
        for sentence in table.notes:
            note(sentence)

    def summary(self, listing: Any, table: Any) -> None:
        print_facts(*listing.summary())
        if table.rows:
            print()
            _readable(table.rows, table.brief[1:])

    def listing(self, listing: Any, contacts: bool) -> None:
        if contacts:
            self.table(listing.contacts())
        elif self.for_people and len(listing.events) == 1 and not listing.is_span:
            self.summary(listing, listing.contacts())
        else:
            self.table(listing.table(numbered=not self.for_people))


def require_map(path: Path | None, region: str | None, other_suffixes: Sequence[str] = ()) -> None:
    is_picture = path is not None and path.suffix.lower() not in other_suffixes
    if region is not None and not is_picture:
        raise ValueError("--region is the part of the Earth that a picture shows; add --map FILE.png")
    if path is not None:
        _values.require_output(path, other_suffixes)
    if is_picture:
        _values.require_extra("plot", "--map")


def draw_map(listing: Any, path: Path | None, region: str | None) -> None:
    if path is not None:
        listing.draw(path, region=region)
        wrote(path)

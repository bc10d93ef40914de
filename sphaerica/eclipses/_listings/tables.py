"""Rows of degrees, kilometres and clock times."""

import datetime
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

from ...sky._captions import clock
from ...sky._times import format_time

Row: TypeAlias = dict[str, Any]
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


class Table(NamedTuple):
    """Rows of plain values, each a dict with all the `columns`. None stands for an empty cell.

    `brief` names the columns that a reader needs. `notes` are sentences that say what the rows cannot, such
    as why there are none.
    """

    rows: list[Row]
    columns: list[str]
    brief: list[str]
    notes: list[str]


class Summary(NamedTuple):
    """One event in words: a title, and its facts by name."""

    title: str
    facts: dict[str, str]


class Moment(NamedTuple):
    """A cell that holds a Julian day of UT. It is shown as `text`, or else as its time of day."""

    jd: float
    text: str | None = None


def number(value: float, decimals: int) -> float | None:
    return round(value, decimals) + 0.0 if math.isfinite(value) else None


def degrees(angle: float, decimals: int) -> float | None:
    return number(math.degrees(angle), decimals)


def site_cells(text: str, site: Sequence[float]) -> list[Any]:
    return [text, degrees(site[0], 7), degrees(site[1], 7), number(site[2], 1)]


def local_text(jd: float, zone: datetime.tzinfo | None) -> str | None:
    """UT stands in for UTC, from which it is kept within 0.9 s."""
    return None if zone is None or math.isnan(jd) else str(format_time(jd, zone))


def summary_of(title: str, facts: Mapping[str, str | None]) -> Summary:
    return Summary(title, {name: text for name, text in facts.items() if text is not None})


def _local_name(column: str) -> str | None:
    scale, _, rest = column.partition("_")
    return "_".join(filter(None, ("local", rest))) if scale in ("ut", "td") and rest != "date" else None


def table_of(
    rows: Iterable[Row],
    columns: Sequence[str],
    zone: datetime.tzinfo | None,
    nothing: str,
    omit: Sequence[str] = (),
) -> Table:
    """With a zone, each column of times gets one of local times, which takes its place for a reader."""
    local = {column: name for column in columns if zone is not None and (name := _local_name(column))}
    names = [*columns, *local.values()]

    def plain(row: Row) -> Row:
        moments = {column: cell for column, cell in row.items() if isinstance(cell, Moment)}
        texts = {column: cell.text or clock(cell.jd) for column, cell in moments.items()}
        texts |= {
            local[column]: local_text(cell.jd, zone) for column, cell in moments.items() if column in local
        }
        return {name: (row | texts).get(name) for name in names}

    done = list(map(plain, rows))
    brief = [
        local.get(column, column)
        for column in columns
        if column not in omit and not (local and column == "ut_date")
    ]
    return Table(done, names, brief, [] if done else [nothing])


def contact_rows(date: str, contacts: Mapping[str, Any]) -> list[Row]:
    """From Contacts or bare times, in order. Those that do not occur are left out."""
    rows = []
    for name, contact in contacts.items():
        jd, angle, altitude, azimuth, up = (
            contact if isinstance(contact, tuple) else (contact, *[math.nan] * 4)
        )
        if not math.isnan(jd):
            sky = *(degrees(x, 1) for x in (angle, altitude, azimuth)), None if math.isnan(altitude) else up
            day = str(format_time(jd)).partition("T")[0]
            rows.append(dict(zip(CONTACT_COLUMNS, (date, name, day, Moment(jd), *sky), strict=True)))
    return sorted(rows, key=lambda row: row["ut"].jd)

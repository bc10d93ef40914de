"""What a column counts in: plain numbers, angles, days from a date, or the hours of a clock."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ... import calendar
from ..._arrays.checks import Array
from ..._files import cells, dates
from ..._files.table_layout import key, without_unit
from ..._files.tables import Table

_CLOCK_NAME = re.compile(
    r"t|h|utc?|ut1|gmt|tt|[lg][am]?st|lt|hh.*|.*(time|clock|czas|godz|zeit|heure|hora|время|час).*|hours?"
)
_DATE_NAME = re.compile(r".*(date|datum|data|дата|fecha|yyyymmdd).*")
_ANGLE_NAME = re.compile(r"(de|lat|lon|alt|az|zd|zen|elev|pa|ang|sep|[δφλβ]).*")
_HALF_DAY = re.compile(r"(\d\d?(?::\d\d){0,2}(?:[.,]\d+)?) ?([ap])\.?m\.?", re.IGNORECASE)
_LONGEST_STEP_OF_A_STRANGER = 3  # hours, in a column whose name does not say that it is a time


class Column(NamedTuple):
    values: Array  # NaN where one is missing
    unit: str = ""  # "hours", "degrees" or "degrees or hours", if it is sexagesimal
    note: str = ""


def read_columns(table: Table, places: Sequence[int]) -> list[Column]:
    """Dates count from one day, so that two columns of them can be subtracted."""
    dated = {place: pair for place in places if (pair := _days(table, place))}
    origin = min((np.nanmin(days) for days, _ in dated.values()), default=0.0)
    found = []
    for place in places:
        name = table.names[place]
        if place in dated:
            days, fractions = dated[place]
            since = f"{calendar.format_date(origin, time=False)}, 0h, which is JD {origin}"
            found.append(
                Column((days - origin) + fractions, "", f"column {name} counts in days from {since}")
            )
        else:
            found.append(_numbers(table, name, beside_dates=bool(dated)))
    return found


def _days(table: Table, place: int) -> tuple[Array, Array] | None:
    """The Julian days of the midnights, and the fractions apart, if the column holds dates."""
    name, texts = table.names[place], [row[place].lstrip("'") for row in table.cells]
    first = next((text for text in texts if not cells.is_missing(text)), "")
    named = bool(_DATE_NAME.fullmatch(key(name)))
    if named and re.fullmatch(r"\d\d? \d\d? \d\d?", first):
        raise ValueError(f"{table.place(0, name)}: write the year of {first!r} in full, with four digits")
    if not (dates.looks_like_date(first) or (named and dates.is_compact_date(first))):
        return None
    days, fractions = np.full((2, len(texts)), np.nan)
    for row, text in enumerate(dates.year_first(texts)):
        if not cells.is_missing(text):
            try:
                year, month, day, hour, minute, second, zone = dates.fields(text)
                calendar.parse_date(text)  # it refuses a day or an hour that does not exist
                days[row] = calendar.julian_day(year, month, int(day))
            except ValueError as error:
                cause = str(error).partition("as a date: ")[2] or error
                raise ValueError(f"{table.place(row, name)}: {texts[row]!r} is no date: {cause}") from None
            fractions[row] = day % 1 + (3600 * hour + 60 * (minute - zone) + second) / 86400
    return days, fractions


def _numbers(table: Table, name: str, *, beside_dates: bool) -> Column:
    texts, plain = table.texts(name), key(without_unit(name))
    if any(_HALF_DAY.fullmatch(text) for text in texts[:20]):
        values, unit = np.array([_hour(table, row, name, text) for row, text in enumerate(texts)]), "hours"
    else:
        values, unit = table.numbers(name), table.sexagesimal_unit(name) or ""
    if not unit:
        return Column(values)
    known = values[~np.isnan(values)]
    of_a_day = (
        unit != "degrees" and 0 <= known.min() <= known.max() <= 24 and not _ANGLE_NAME.fullmatch(plain)
    )
    named = bool(_CLOCK_NAME.fullmatch(plain))
    if of_a_day and not beside_dates and (days := _midnights_passed(known, named)).any():
        values[~np.isnan(values)] += 24 * (days if not named else _by_the_dates(table, values, days))
        return Column(values, "hours", f"column {name} counts in hours, and goes on beyond 24 after midnight")
    unit = "hours" if of_a_day and named and plain not in ("t", "h") else unit
    return Column(values, unit, f"column {name} counts in {unit}")


def _hour(table: Table, row: int, name: str, text: str) -> float:
    if cells.is_missing(text):
        return np.nan
    if (match := _HALF_DAY.fullmatch(text)) and 1 <= (hours := cells.number(match[1], ".")) < 13:
        return hours % 12 + 12 * (match[2].lower() == "p")
    raise ValueError(f"{table.place(row, name)}: {text!r} is no time of day with am or pm")


def _midnights_passed(hours: Array, named: bool) -> Array:
    """For rows in the order of time, either way, or in any order within one night."""
    days = np.round((np.unwrap(hours, period=24) - hours) / 24)
    steps = np.diff(hours + 24 * days)
    in_order = (steps >= 0).all() or (steps <= 0).all()
    if in_order and (named or (np.abs(steps) <= _LONGEST_STEP_OF_A_STRANGER).all()):
        return np.asarray(days - days.min())
    morning = hours < 12
    one_night = named and 0 < morning.sum() < len(hours) and hours[~morning].min() - hours[morning].max() > 12
    return np.asarray(morning * float(one_night))


def _by_the_dates(table: Table, hours: Array, guessed: Array) -> Array:
    """A column of dates, if there is one, knows how many days have passed."""
    for place, name in enumerate(table.names):
        if _DATE_NAME.fullmatch(key(name)) and (dated := _days(table, place)):
            days = dated[0][~np.isnan(hours)]
            if not np.isnan(days).any() and np.ptp(days):
                return np.asarray(days - days.min())
    return guessed

"""Besselian elements in files: the canon's table, a page of NASA's eclipse site, and our own CSV and JSON."""

import csv
import html
import json
import math
import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from ... import calendar, timescales
from ..._files.tables import parse_table
from ..._files.text import read_text, unfenced
from .._shadows.elements import NAMES, BesselianElements
from .._when import day_of

_VERSION = 1
_HEADING = "# Besselian elements, Sphaerica format"
_DEGREES = {"x": 3, "y": 3, "d": 2, "mu": 2, "l1": 2, "l2": 2}
_ANGLES = ("d", "mu")
_DATE = {"year", "month", "day"}
# Other names of columns, once everything but letters and digits is taken out.
_SYNONYMS = {"t0": "t0tdh", "dt": "deltats", "deltat": "deltats", "juliandate": "jdgreatest"}
_SYNONYMS |= {"jd": "jdgreatest", "mon": "month"}
# A widely copied form of the canon counts each element's terms from 1, and calls mu m.
_FROM_ONE = {f"{name.replace('mu', 'm')}{k + 1}": f"{name}{k}" for name in NAMES for k in range(4)}
_FROM_ONE |= {f"mu{k + 1}": f"mu{k}" for k in range(4)}
_NUMBER = r"[-+]?\d*\.\d+(?:[eE][-+]?\d+)?"
_PAGE_TITLE = re.compile(
    r"Elements\s+for:?\s+(-?\d+\s+[A-Za-z]{3,}\s+\d+|-?\d+-\d+-\d+)\s+([\d:.]+)\s*T", re.IGNORECASE
)


def _column(name: str, power: int) -> str:
    return f"{name}_{power}" if name[0] == "l" else f"{name}{power}"


COLUMNS = (
    *("date", "jd_greatest", "t0_td_h", "delta_t_s"),
    *(_column(name, power) for name in NAMES for power in range(_DEGREES[name] + 1)),
    *("tan_f1", "tan_f2"),
)


def element_row(elements: BesselianElements) -> dict[str, Any]:
    """The columns of the canon's table: degrees, and the date of greatest eclipse."""
    greatest = elements.t0 + float(elements._cubics.greatest()[0]) / 24
    row: dict[str, Any] = {
        "date": day_of(greatest),
        "jd_greatest": round(greatest, 7),
        "t0_td_h": round((elements.t0 + 0.5) % 1 * 24, 6) % 24,
        "delta_t_s": round(elements.delta_t, 3),
    }
    for name, terms in zip(NAMES, elements._cubics.terms.tolist(), strict=True):
        for power, term in enumerate(terms):
            if power <= _DEGREES[name] or term:
                row[_column(name, power)] = round(math.degrees(term) if name in _ANGLES else term, 10)
    return row | {"tan_f1": round(elements.tan_f1, 10), "tan_f2": round(elements.tan_f2, 10)}


def element_page(elements: BesselianElements) -> str:
    """The layout of NASA's pages, which `read_elements` takes too."""
    row, names = element_row(elements), ("x", "y", "d", "l1", "l2", "mu")
    day, _, hour = calendar.format_date(elements.t0).partition("T")
    lines = [
        f"Polynomial Besselian Elements for: {day} {hour} TT (= t0)",
        "",
        "  n" + "".join(f"{name:>15}" for name in names),
    ]
    for power in range(4):
        terms = (row.get(_column(name, power)) for name in names)
        lines.append(f"  {power}" + "".join(f"{term or 0:15.9f}" for term in terms))
    lines += [
        "",
        f"  tan f1 = {elements.tan_f1:.9f}   tan f2 = {elements.tan_f2:.9f}   Delta T = {row['delta_t_s']} s",
    ]
    return "\n".join(
        [*lines, f"  Greatest eclipse at JD = {row['jd_greatest']}. Hours from t0; d and mu in degrees."]
    )


def write_elements(
    path: str | PathLike[str], elements: BesselianElements | Iterable[BesselianElements]
) -> None:
    """Save the elements of one or more eclipses as CSV, with the columns of the canon's table.

    The file is in UTF-8, and starts with the version of its format. `read_elements` reads it back.
    """
    rows = [
        element_row(each) for each in ([elements] if isinstance(elements, BesselianElements) else elements)
    ]
    with Path(path).open("w", encoding="utf-8", newline="") as file:
        file.write(f"{_HEADING} {_VERSION}\n")
        writer = csv.DictWriter(file, list({key: 0 for row in rows for key in row}), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def _plain(name: str) -> str:
    key = re.sub(r"[^a-z0-9]", "", name.lower().replace("μ", "mu").replace("µ", "mu").replace("δ", "delta"))
    return _SYNONYMS.get(key, key)


def _is_rounded(jd: float, text: str) -> bool:
    """A spreadsheet shows a Julian day as 2.46E+06, and saves what it shows."""
    return jd % 1 == 0 and (jd % 100 == 0 or not re.fullmatch(r"\d+[.,]0+", text))


def _require_agreement(date: str, jd: float) -> None:
    try:
        days = [calendar.parse_date(date, calendar=name) + 0.5 for name in ("gregorian", "julian")]
    except ValueError:
        return  # A date that a spreadsheet has rewritten does no harm beside a good Julian day.
    if min(abs(jd - day) for day in days) > 1.5:
        raise ValueError(f"the date is {date}, but the Julian day {jd:.12g} is on {day_of(jd)}")


def _from_row(given: Mapping[str, Any]) -> BesselianElements:
    row = {
        _plain(key): str(value).strip()
        for key, value in given.items()
        if value is not None and str(value).strip()
    }

    if "x0" not in row and {"x1", "l11", "l21"} <= row.keys() and not {"l10", "l20"} & row.keys():
        row = {_FROM_ONE.get(key, key): value for key, value in row.items()}

    def number(name: str, default: float | None = None) -> float:
        if (text := row.get(_plain(name))) is None:
            if default is None:
                raise ValueError(f"{name} is missing")
            return default
        try:
            value = float(unicodedata.normalize("NFKC", text).replace("−", "-").replace(",", "."))
        except ValueError:
            value = math.nan
        if not math.isfinite(value):
            raise ValueError(f"{name} is {text!r}, which is not a plain number")
        return value

    def terms(name: str) -> tuple[float, ...]:
        needed = 1 if name[0] == "l" else 2
        values = [number(_column(name, power), None if power < needed else 0.0) for power in range(4)]
        return tuple(map(math.radians, values) if name in _ANGLES else values)[
            : 4 if values[3] else _DEGREES[name] + 1
        ]

    hour = number("t0_td_h")
    if not 0 <= hour <= 24:
        raise ValueError(f"t0 is an hour of the day, not {hour:g}")
    x, y, d, mu, l1, l2 = map(terms, NAMES)
    undated = BesselianElements(0.0, 0.0, x, y, d, mu, l1, l2, number("tan_f1"), number("tan_f2"))
    dated = row.get("date") or (
        "{year} {month} {day}".format_map(row).replace(" ", "-") if row.keys() >= _DATE else ""
    )
    if "jdgreatest" in row and not _is_rounded(number("jd_greatest"), row["jdgreatest"]):
        near = number("jd_greatest")
        _require_agreement(dated, near)
    elif dated:
        # The date is that of greatest eclipse, which may lie across a midnight from t0.
        near = calendar.parse_date(dated) + (hour + float(undated._cubics.greatest()[0])) % 24 / 24
    else:
        rounded = "jdgreatest" in row and f", and the Julian day {row['jdgreatest']} has lost its fraction"
        raise ValueError(f"the date is missing{rounded or ''}")
    t0 = round(near + 0.5 - hour / 24) - 0.5 + hour / 24
    elements = replace(undated, t0=t0, delta_t=number("delta_t_s", float(timescales.delta_t(t0))))
    elements._cubics  # noqa: B018 (it checks them)
    return elements


def _from_page(text: str, title: re.Match[str]) -> dict[str, Any]:
    """The block "n x y d l1 l2 μ" and the values around it."""
    hour = sum(float(part) / 60**k for k, part in enumerate(title[2].split(":")))
    row: dict[str, Any] = {"date": " ".join(title[1].split()), "t0": hour}
    block = text[title.end() :]
    header = re.search(r"^\s*n\s+(x\s+y\s.*)$", block, re.MULTILINE)
    names = (
        [_plain(word) or "mu" for word in header[1].split()] if header else ["x", "y", "d", "l1", "l2", "mu"]
    )
    for power in range(4):
        if line := re.search(rf"^\s*{power}((?:[ \t]*{_NUMBER})+)\s*$", block, re.MULTILINE):
            values = zip(names, re.findall(_NUMBER, line[1]), strict=False)
            row |= {_column(name if name in NAMES else "mu", power): value for name, value in values}
    labels = {
        "tan_f1": r"tan\s*[fƒ]\s*1",
        "tan_f2": r"tan\s*[fƒ]\s*2",
        "dt": r"(?:Δ|Delta\s*)T",
        "jd_greatest": "JD",
    }
    for name, label in labels.items():
        if found := re.search(rf"{label}\s*=\s*([-+]?\d+(?:\.\d+)?)", text, re.IGNORECASE):
            row[name] = found[1]
    return row


def _rows(text: str, source: str) -> list[tuple[str, Any]]:
    """Each record with where it stands."""
    version = re.search(rf"{_HEADING} (\d+)", text)
    if version and int(version[1]) > _VERSION:
        raise ValueError(f"{source} is in format {version[1]}; it needs a later release of Sphaerica")
    page = html.unescape(re.sub(r"<[^<>]*>", "", text)).replace("−", "-").replace("\xa0", " ")
    if starts := [title.start() for title in _PAGE_TITLE.finditer(page)]:
        parts = (page[a:b] for a, b in zip([0, *starts[1:]], [*starts[1:], None], strict=True))
        return [(source, _from_page(part, title)) for part in parts if (title := _PAGE_TITLE.search(part))]
    if text.lstrip().startswith(("[", "{")):
        try:
            records = json.loads(text)
        except json.JSONDecodeError as error:
            raise ValueError(f"{source} is damaged JSON: {error}") from None
        records = records if isinstance(records, list) else [records]
        return [
            (f"{source}, entry {k}", r if isinstance(r, dict) else {}) for k, r in enumerate(records, start=1)
        ]
    # The canon's header is a comment, and would be passed over if a title stood above it.
    text = re.sub(r"(?im)^(\W?)#(?=\s*year\b.*\bx1\b)", r"\1", text, count=1)
    table = parse_table(text, source, ("x0", "x1", "y0", "y1"))
    if not {"x0", "x4", "l13"} & set(map(_plain, table.names)):
        raise ValueError(
            f"{source} holds no Besselian elements: it has no column x0, and is not a page of NASA's"
        )
    return [(f"{source}, line {line}", row) for line, row in zip(table.lines, table.records(), strict=True)]


def read_elements(path: str | PathLike[str]) -> list[BesselianElements]:
    """The elements in a table with the canon's columns (CSV or JSON), or in a saved page of NASA's.

    A file with no elements, or with a faulty row, raises ValueError, which names the place.
    """
    found = []
    for where, row in _rows(unfenced(read_text(path)), str(path)):
        try:
            found.append(_from_row(row))
        except ValueError as error:
            raise ValueError(f"{where}: {error}") from None
    if not found:
        raise ValueError(f"{path} holds no Besselian elements")
    return found

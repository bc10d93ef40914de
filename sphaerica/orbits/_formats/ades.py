"""The IAU's Astrometry Data Exchange Standard, with its fields between bars (PSV) or as CSV."""

import csv
import re

import numpy as np

from ... import angles, calendar, sites
from .._frames import METRE, cylindrical, observatory, on_the_ground
from .records import Reading, Record, finite_number, unpacked

_KILOMETRE = 1000 * METRE
_EMPTY = ("", "nan", "none", "null", "na", "n/a")


def cells(line: str, delimiter: str) -> list[str]:
    try:
        found = (
            line.split("|")
            if delimiter == "|"
            else next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        )
    except csv.Error:
        found = [line]
    return [cell.strip() for cell in found]


def header(line: str) -> tuple[str, list[str]] | None:
    """The delimiter and the names, if the line is a row of ADES names."""
    line = re.sub(r"[ _]", "", line.lower())
    if "obstime" in line and not line.lstrip().startswith(("#", "!")):
        for delimiter in "|,;\t":
            if "obstime" in (names := cells(line, delimiter)) and len(names) > 1:
                return delimiter, names
    return None


def _number(row: dict[str, str], name: str) -> float:
    return finite_number(row.get(name.lower(), ""), name)


def _optional(row: dict[str, str], name: str) -> float | None:
    return _number(row, name) if name.lower() in row else None


def _angle(row: dict[str, str], name: str) -> tuple[float, float]:
    """The angle, and the worth of its last digit where the record states that."""
    parse = angles.parse_right_ascension if name == "ra" else angles.parse_latitude
    try:
        angle = parse(row.get(name, ""))
    except ValueError as error:
        raise ValueError(f"damaged line: {error}") from None
    unit = angles.SECOND_OF_TIME if name == "ra" else angles.ARCSECOND
    return angle, (_optional(row, f"prec{name}") or 0.0) * unit


def _place_observer(record: Record, row: dict[str, str]) -> None:
    if "sys" not in row:
        record.ground = observatory(record.site)
        return
    if _optional(row, "ctr") not in (None, 399):
        raise ValueError(f"the observer's place counts from body {row['ctr']}, not from the Earth")
    first, second, third = (_number(row, f"pos{k}") for k in (1, 2, 3))
    match row["sys"].upper():
        case "ICRF_KM" | "ICRF_AU" as system:
            record.space = np.array([first, second, third]) * (_KILOMETRE if system == "ICRF_KM" else 1.0)
        case "WGS84":
            record.ground = on_the_ground(sites.Site(second * angles.DEGREE, first * angles.DEGREE, third))
        case "ITRF":
            record.ground = cylindrical(first * angles.DEGREE, second, third) * _KILOMETRE
        case system:
            raise ValueError(f"the observer's place is in the system {system}, which is not read")


def _record(number: int, row: dict[str, str]) -> Record:
    if row.keys() & {"delay", "doppler", "trx"}:
        raise ValueError("radar")
    if "deprecated" in row:
        raise ValueError("withdrawn by the MPC (deprecated)")
    if "ra" not in row and row.keys() & {"deltara", "dist", "rastar"}:
        raise ValueError("an offset or an occultation, not a place")
    try:
        jd = calendar.parse_date(row.get("obstime", ""))
    except ValueError as error:
        raise ValueError(f"damaged line: {error}") from None
    if not re.search(r":|\.\d+$", row["obstime"]):
        raise ValueError(f"damaged line: obsTime {row['obstime']!r} has no time of day")
    (ra, ra_step), (dec, dec_step) = _angle(row, "ra"), _angle(row, "dec")
    names = tuple(unpacked(row[key]) for key in ("permid", "provid", "artsat") if key in row)
    # A spreadsheet makes 24 of the code 024.
    site = code.zfill(3) if (code := row.get("stn", "").upper()).isdecimal() else code
    record = Record(number, names, jd, ra, dec, site, row.get("trksub", ""), last_digit=(ra_step, dec_step))
    east, north = (_optional(row, name) for name in ("rmsRA", "rmsDec"))
    record.sigma = (east * angles.ARCSECOND if east else None, north * angles.ARCSECOND if north else None)
    record.correlation = _optional(row, "rmsCorr") or 0.0
    if min(east or 0, north or 0) < 0 or abs(record.correlation) > 1:
        raise ValueError("damaged line: rmsRA or rmsDec is negative, or rmsCorr is beyond 1")
    _place_observer(record, row)
    return record


def read(lines: list[str]) -> Reading:
    """Each block of a file may have its own row of names."""
    reading, delimiter, names = Reading(), "", list[str]()
    for number, line in enumerate(lines, 1):
        if not line.strip(" \t,;|") or line.lstrip(' "').startswith(("#", "!", "sep=")):
            continue
        if found := header(line):
            delimiter, names = found
            if "stn" not in names and not reading.notes:
                reading.notes.append("there is no column stn, so the observer is put at the Earth's centre")
            continue
        try:
            if not names:
                raise ValueError("it stands before the row of names")
            values = cells(line, delimiter)
            if any(values[len(names) :]) and names[-1] != "remarks":
                raise ValueError(f"damaged line: {len(values)} fields under {len(names)} names")
            row = {name: x for name, x in zip(names, values, strict=False) if x.lower() not in _EMPTY}
            reading.records.append(_record(number, row if "stn" in names else row | {"stn": "500"}))
        except ValueError as error:
            reading.skip(number, error)
    return reading

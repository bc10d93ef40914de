"""The IAU's Astrometry Data Exchange Standard, with its fields between bars (PSV), as CSV or as XML."""

import math
import re
from functools import lru_cache
from xml.parsers import expat

import numpy as np

from ... import angles, sites
from ...generated import orbits as formulas
from .._frames import METRE, cylindrical, observatory, on_the_ground
from .designations import is_comet, unpacked
from .fields import cells, date, declination, finite_number, right_ascension
from .records import Reading, Record

_KILOMETRE = 1000 * METRE
_SECOND = 1 / 86400
_TINY = 1e-6 * angles.ARCSECOND
_XML_RECORDS = ("optical", "offset", "occultation", "radar")
_EMPTY = ("", "nan", "none", "null", "na", "n/a")


def header(line: str) -> tuple[str, list[str]] | None:
    """The delimiter and the names, if the line is a row of ADES names."""
    line = line.lower().replace(" ", "").replace("_", "")
    if "obstime" in line and not line.lstrip().startswith(("#", "!")):
        for delimiter in "|,;\t":
            if "obstime" in (names := cells(line, delimiter)) and len(names) > 1:
                return delimiter, names
    return None


def _number(row: dict[str, str], name: str) -> float:
    return finite_number(row.get(name.lower(), ""), name)


def _optional(row: dict[str, str], name: str) -> float | None:
    return _number(row, name) if name.lower() in row else None


def _angle(row: dict[str, str], name: str) -> float:
    try:
        return (right_ascension if name.startswith("ra") else declination)(row.get(name, ""))
    except ValueError as error:
        raise ValueError(f"damaged line: {error}") from None


def _size(row: dict[str, str], name: str, unit: float) -> float:
    """An error or a precision, which is 0 where it is not stated."""
    if (size := _optional(row, name) or 0.0) < 0:
        raise ValueError(f"damaged line: {name} is negative")
    return size * unit


def _occultation(row: dict[str, str]) -> tuple[float, float]:
    """The star's place, and the body's offset from it."""
    if "dist" in row:
        offsets = formulas.polar_offsets(
            _size(row, "dist", angles.ARCSECOND), _number(row, "pa") * angles.DEGREE
        )
    else:
        offsets = formulas.SkyOffsets(*(_number(row, x) * angles.ARCSECOND for x in ("deltaRA", "deltaDec")))
    ra, dec = formulas.offset_place(_angle(row, "rastar"), _angle(row, "decstar"), *offsets)
    if not abs(dec) <= math.pi / 2:
        raise ValueError("damaged line: the offset leads beyond the pole")
    return ra % math.tau, dec


def _weigh(record: Record, row: dict[str, str]) -> None:
    east, north = _size(row, "rmsRA", angles.ARCSECOND), _size(row, "rmsDec", angles.ARCSECOND)
    if abs(correlation := _optional(row, "rmsCorr") or 0.0) > 1:
        raise ValueError("damaged line: rmsCorr is beyond 1")
    if row.keys() >= {"dist", "pa", "rmsdist", "rmspa"}:
        outward = _size(row, "rmsDist", angles.ARCSECOND)
        sideways = _size(row, "rmsPA", angles.DEGREE) * _size(row, "dist", angles.ARCSECOND)
        east, north, correlation = formulas.polar_errors(
            max(outward, _TINY), max(sideways, _TINY), correlation, _number(row, "pa") * angles.DEGREE
        )
    record.sigma, record.correlation = (east or None, north or None), correlation
    record.last_digit = _size(row, "precRA", angles.SECOND_OF_TIME), _size(row, "precDec", angles.ARCSECOND)
    record.last_digit_of_time = _size(row, "precTime", 1e-6)
    record.time_error = math.hypot(_size(row, "rmsTime", _SECOND), _size(row, "uncTime", _SECOND))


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
    if "ra" not in row and "rastar" not in row and row.keys() & {"deltara", "dist"}:
        raise ValueError("an offset from another body, not a place")
    try:
        jd = date(row.get("obstime", ""))
    except ValueError as error:
        raise ValueError(f"damaged line: {error}") from None
    if not re.search(r":|\.\d+$", row["obstime"]):
        raise ValueError(f"damaged line: obsTime {row['obstime']!r} has no time of day")
    is_occultation = "ra" not in row and "rastar" in row
    ra, dec = _occultation(row) if is_occultation else (_angle(row, "ra"), _angle(row, "dec"))
    # A spreadsheet makes 24 of the code 024.
    site = code.zfill(3) if (code := row.get("stn", "").upper()).isdecimal() else code
    names = _names(row.get("permid"), row.get("provid"), row.get("artsat"))
    record = Record(number, names, jd, ra, dec, site, row.get("trksub", ""))
    _weigh(record, row)
    _place_observer(record, row)
    return record


@lru_cache(maxsize=4096)
def _names(*given: str | None) -> tuple[str, ...]:
    """A fragment may be marked in either of its designations, and is then not its parent in the other."""
    # A table that has passed through floating point makes 433.0 of the number 433.
    names = [unpacked(re.sub(r"^(\d+)\.0$", r"\1", name)) for name in given if name]
    marks = [match[0] for name in names if is_comet(name) and (match := re.search(r"-[A-Z]{1,2}$", name))]
    return tuple(name + marks[0] if marks and "-" not in name else name for name in names)


def read(lines: list[str]) -> Reading:
    """Each block of a file may have its own header and its own row of names."""
    reading, delimiter, names, site = Reading(), "", list[str](), ""
    for number, line in enumerate(lines, 1):
        if not line.strip(" \t,;|") or line.lstrip(' "').startswith(("#", "!", "sep=")):
            site = match[1] if (match := re.match(r"\W*mpcCode +(\w{3})\b", line)) else site
            continue
        if found := header(line):
            delimiter, names = found
            if "stn" not in names and not site and not reading.notes:
                reading.notes.append("there is no column stn, so the observer is put at the Earth's centre")
            continue
        try:
            if not names:
                raise ValueError("it stands before the row of names")
            values = cells(line, delimiter)
            if any(values[len(names) :]) and names[-1] != "remarks":
                raise ValueError(f"damaged line: {len(values)} fields under {len(names)} names")
            row = {name: x for name, x in zip(names, values, strict=False) if x.lower() not in _EMPTY}
            row.setdefault("stn", site or "500" * ("stn" not in names))
            reading.records.append(_record(number, row))
        except ValueError as error:
            reading.skip(number, error)
    return reading


def read_xml(text: str, source: str) -> Reading:
    """An observation is known by the line on which its element opens."""
    reading, parser = Reading(), expat.ParserCreate()
    row: dict[str, str] = {}
    pieces: list[str] = []
    opened = 0

    def start(name: str, attributes: object) -> None:
        nonlocal opened
        pieces.clear()
        if name in _XML_RECORDS:
            opened = parser.CurrentLineNumber
            row.clear()

    def end(name: str) -> None:
        if name in _XML_RECORDS:
            try:
                reading.records.append(_record(opened, row))
            except ValueError as error:
                reading.skip(opened, error)
        elif value := "".join(pieces).strip():
            row.setdefault(name.lower(), value)
        pieces.clear()

    def refuse(*declaration: object) -> None:
        raise ValueError(f"{source} declares a document type, which ADES does not")

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = pieces.append, refuse
    try:
        parser.Parse(re.sub(r"^\s*<\?xml.*?\?>", lambda m: "\n" * m[0].count("\n"), text), True)
    except expat.ExpatError as error:
        raise ValueError(f"{source} is damaged XML: {error}") from None
    return reading

"""A place on the Earth, and reading one from text."""

import math
import re
from typing import NamedTuple

import erfa

from . import angles
from ._data import observatories
from ._files.text import tidy

__all__ = ["Site", "parse"]

_FORMS = "write LAT,LON[,HEIGHT], such as -33.87,151.21 or 33°52'S,151°13'E,40, or an observatory's MPC code"
_LOOKALIKES = str.maketrans("−，；", "-,;")
_METRES = {"": 1.0, "m": 1.0, "km": 1000.0, "ft": 0.3048}
_HEIGHTS = (-12_000.0, 1_000_000.0)
_LETTER_LAST = re.compile(r"(.+?[NSEW])\s*([-+]?\d.*?[NSEW])(?:\s+(.+))?", re.IGNORECASE)
_LETTER_FIRST = re.compile(r"([NSEW] ?\d.*?)\s+([NSEW] ?\d.*?)(?:\s+(\d+ ?(?:k?m|ft)))?")
_WITH_COMMA = r"[-+NSEW]?(?:\d+[°′'] ?)*\d+,\d+[°′'″\"]?(?: ?[NSEW])?"
_DECIMAL_COMMAS = re.compile(rf"({_WITH_COMMA}),?\s+({_WITH_COMMA})(?:,?\s+(.+))?")
_TWO_READINGS = re.compile(r"[-+]?\d+,\d+,\s+[-+]?\d+|[-+]?\d+,\s+[-+]?\d+,\d+")


class Site(NamedTuple):
    """Geodetic latitude and east longitude in radians, and the height above the spheroid in metres."""

    latitude: float
    longitude: float
    height: float = 0.0


def parse(text: str) -> Site:
    """Read "LAT,LON[,HEIGHT]" in degrees and metres, decimal or sexagesimal, or an MPC code such as "568".

    The result is in radians and metres, with the longitude positive east, from −π to π. Text with two
    readings raises ValueError, as does a latitude beyond 90°.
    """
    bare = tidy(text).translate(_LOOKALIKES).strip().removeprefix("geo:").strip("()[] ,")
    if re.fullmatch(r"[0-9A-Za-z]\d\d", bare):
        return _observatory(bare.upper())
    if _TWO_READINGS.fullmatch(bare):
        raise ValueError(f"the site {text!r} may hold a decimal comma or a height; part its numbers with ;")
    parts = _fields(bare)
    if len(parts) not in (2, 3) or not all(parts):
        raise ValueError(f"cannot read the site {text!r}: {_FORMS}")
    if re.search(r"^[EW]|[EW]$", parts[0], re.I) and re.search(r"^[NS]|[NS]$", parts[1], re.I):
        parts[:2] = parts[1], parts[0]
    try:
        latitude = angles.parse_latitude(parts[0])
    except ValueError as error:
        raise ValueError(f"{error}{'; the latitude comes first' * ('90°' in str(error))}") from None
    longitude = math.remainder(angles.parse_longitude(parts[1]), math.tau)
    return Site(latitude, longitude, _height(parts[2]) if parts[2:] else 0.0)


def _fields(text: str) -> list[str]:
    if slashed := re.findall("[;/]", text):
        return [part.strip().replace(",", ".") for part in text.split(slashed[0])]
    # Where a letter or a space parts the two angles, a comma between digits is a decimal comma.
    parted = _DECIMAL_COMMAS.fullmatch(text)
    if not parted and "," in text:
        return [part.strip() for part in text.split(",")]
    if parted := parted or _LETTER_FIRST.fullmatch(text) or _LETTER_LAST.fullmatch(text):
        return [part.replace(",", ".") for part in parted.groups() if part]
    # Whole numbers with spaces between them could as well be degrees and minutes, but minutes have no sign.
    words = text.split()
    return (
        [] if all(word.isdecimal() for word in [text.lstrip("+-").partition(" ")[0], *words[1:]]) else words
    )


def _height(text: str) -> float:
    match = re.fullmatch(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*(m|km|ft|)", text.lower())
    if not match:
        raise ValueError(f"cannot read the height {text!r}: give metres, or add km or ft")
    height = float(match[1]) * _METRES[match[2]]
    if not _HEIGHTS[0] <= height <= _HEIGHTS[1]:
        raise ValueError(f"the height must lie between -12 km and 1000 km, not {text}")
    return height


def _observatory(code: str) -> Site:
    entry = observatories.by_code().get(code, {})
    if not (entry.get("cos") or entry.get("sin")):
        raise ValueError(f"{code} is not the code of an observatory on the Earth's surface: {_FORMS}")
    radius, _ = erfa.eform(erfa.WGS84)
    _, latitude, height = erfa.gc2gd(erfa.WGS84, [radius * entry["cos"], 0.0, radius * entry["sin"]])
    # The height is the small rest of two constants, whose third decimal is worth 6 km and fourth 600 m.
    decimals = max(len(f"{entry[key]:.8f}".rstrip("0").partition(".")[2]) for key in ("cos", "sin"))
    if decimals <= 3 or (decimals == 4 and height < 0):
        height = 0.0
    return Site(float(latitude), math.remainder(math.radians(entry["Longitude"]), math.tau), float(height))

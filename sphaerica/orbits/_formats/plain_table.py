"""A plain table of dates and places, such as the books print, with the directives that say how it reckons."""

import math
import re
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import erfa
import numpy as np

from ... import angles, calendar, places, timescales
from ..._arrays.checks import Array
from .. import _frames
from . import table_rows
from .records import Reading, Record, listed

_CHOICES = {
    "days": ("civil", "astronomical"),
    "calendar": ("auto", "gregorian", "julian"),
    "places": ("astrometric", "apparent"),
    "light time": ("included", "removed"),
}
_SPELLINGS = {
    "site": "site observatory obscode mpccode stn station code location",
    "longitude": "longitude long lon sitelong",
    "latitude": "latitude lat sitelat",
    "height": "height altitude alt elevation siteelev",
}
_KEYS = {word: key for key, words in _SPELLINGS.items() for word in words.split()}
_KEYS |= {key.replace(" ", ""): key for key in ("object", "equinox", "meridian", *_CHOICES)}
_SETTING = re.compile(r"#?\s*([^\W\d]+(?:[ _][^\W\d]+)?)\.?\s*[:=]\s*(.*?)[\s,;]*$")
_SITE_LINE = re.compile(r"#?\s*COD +(\w{3})[\s,;]*$")
# Until then the almanacs' day began at noon, and places were referred to the year's own equinox.
_OLD_STYLE_ENDS = 2424151.5


def _setting(line: str) -> tuple[str | None, str, str] | None:
    """For a line such as `# equinox: 1890`: the directive if it is one of ours, its word, and its value."""
    if (text := line.strip().strip('"'))[:1].isdecimal():
        return None
    if match := _SITE_LINE.match(text):
        return "site", "COD", match[1]
    if not (match := _SETTING.match(text)):
        return None
    return _KEYS.get(re.sub(r"[ _]", "", match[1].lower())), match[1], match[2].strip('"')


def _is_site(text: str) -> bool:
    try:
        _frames.on_the_ground(text)
    except ValueError:
        return False
    return True


def _directives(lines: list[str], site: str | None, notes: list[str]) -> dict[str, str]:
    found: dict[str, str] = {}
    unread = []
    for number, line in enumerate(lines, 1):
        if not (setting := _setting(line)):
            continue
        key, word, value = setting
        # Under its other names a site is as often described in words.
        if key is None or (key == "site" != word.lower() and not _is_site(value)):
            unread.append(f"{word} (line {number})")
            continue
        if key in _CHOICES and (value := value.lower()) not in _CHOICES[key]:
            raise ValueError(f"line {number}: '{key}' is {' or '.join(_CHOICES[key])}, not {value!r}")
        if found.setdefault(key, value) != value:
            raise ValueError(f"line {number}: a second '{key}'; a table has one, or a column for it")
    place = {key: found[key] for key in ("latitude", "longitude", "height") if key in found}
    if site or (place and _is_site(found.get("site", ""))):
        found["site"] = site or found["site"]
        unread += place
    elif {"latitude", "longitude"} <= place.keys():
        found["site"] = ";".join(place.values())
    elif place.keys() - {"height"}:
        raise ValueError("the header must give both the latitude and the longitude of the site, or neither")
    else:
        unread += place
    if unread:
        notes.append(f"these lines are taken for comments, and change nothing: {listed(unread)}")
    return found


_ground = lru_cache(maxsize=1024)(_frames.on_the_ground)


@dataclass
class _Reckoning:
    directives: dict[str, str]
    equinox: str

    @cached_property
    def is_standard(self) -> bool:
        """Whether right ascensions and declinations are astrometric places on the ICRF axes."""
        of_date = self.directives.get("equinox", "").lower() in ("date", "of date")
        return self.equinox == _frames.J2000 and not of_date and self.directives.get("places") != "apparent"

    def axes(self, jd_tt: float, ecliptic: bool) -> Array:
        """From the ICRF to the axes of a row."""
        if self.directives.get("places") == "apparent":
            return _frames.to_true_axes(jd_tt, ecliptic=ecliptic)
        of_date = self.directives.get("equinox", "").lower() in ("date", "of date")
        equinox = f"J{erfa.epj(jd_tt, 0.0)}" if of_date else self.equinox
        return _frames.to_ecliptic(equinox) if ecliptic else _frames.to_equator(equinox)

    def record(self, number: int, row: dict[str, Any]) -> Record:
        ecliptic = "ra" not in row or "dec" not in row
        ra, dec = (row["lambda"], row["beta"]) if ecliptic else (row["ra"], row["dec"])
        if ecliptic or not self.is_standard:
            jd_tt = float(timescales.utc_to_tt(row["jd"]))
            ra, dec, _ = _frames.sight_angles(_frames.sight_vectors(ra, dec) @ self.axes(jd_tt, ecliptic))
            if self.directives.get("places") == "apparent":
                of_date = _frames.to_true_axes(jd_tt, ecliptic=False) @ _frames.sight_vectors(ra, dec)
                ra, dec, _ = _frames.sight_angles(of_date)
                ra, dec = places.from_apparent_place(ra, dec, jd_tt)
        name, site = (
            row.get("name", self.directives.get("object")),
            row.get("site", self.directives.get("site")),
        )
        record = Record(number, (name,) if name else (), row["jd"], ra % math.tau, dec, site or "500")
        record.ground = _ground(site)
        if "sigma" in row:
            if row["sigma"] <= 0:
                raise ValueError("sigma is not positive")
            record.sigma = (row["sigma"] * angles.ARCSECOND,) * 2
        if row.keys() & {"sun", "earth"}:
            # The characteristic of log R is printed as 9 or with a bar, and R is always near 1.
            radius = row["radius"] if "radius" in row else 10 ** (row["log"] - round(row["log"]))
            if not 0.95 < radius < 1.05:
                raise ValueError(f"the Earth's distance from the Sun comes out as {radius:.4f} au")
            longitude = row["earth"] if "earth" in row else row["sun"] + math.pi
            axes = self.axes(float(timescales.utc_to_tt(row["jd"])), True)
            record.earth = radius * _frames.sight_vectors(longitude, 0.0) @ axes
        return record


def _rows(lines: list[str], directives: dict[str, str], reading: Reading) -> dict[int, dict[str, Any]]:
    parse = table_rows.parsers(
        calendar=directives.get("calendar", "auto"), astronomical=directives.get("days") == "astronomical"
    )
    east = angles.parse_longitude(directives.get("meridian", "0")) / math.tau
    kinds, rows = table_rows.WITHOUT_HEADER, {}
    for number, line in enumerate(lines, 1):
        if _setting(line) or not re.search(r"\w", line) or line.startswith("sep="):
            continue
        if found := table_rows.columns(line):
            kinds = found
            if {"sun", "earth"} & {*kinds} and not {"radius", "log"} & {*kinds}:
                raise ValueError(
                    f"line {number}: the longitude of the Sun or the Earth needs a column R or log R"
                )
        elif text := line.partition("#")[0].strip(' "' if line.lstrip().startswith('"#') else " "):
            try:
                row = table_rows.values(text, kinds, parse)
            except ValueError as error:
                reading.skip(number, f"damaged line: {error}")
                continue
            if "mjd" in row:
                row["jd"] = row["mjd"]
            if "jd" not in row:
                row["jd"] = row["date"] + row.get("time", 0.0) - math.remainder(east, 1)
            rows[number] = row
    return rows


def read(lines: list[str], equinox: str | None, site: str | None) -> Reading:
    """An equinox or a site given here overrules the table's directive."""
    notes: list[str] = []
    directives = _directives(lines, site, notes) | ({"equinox": equinox} if equinox else {})
    _frames.on_the_ground(directives.get("site"))
    reading = Reading(notes=notes, light_time=directives.get("light time") != "removed")
    if not (rows := _rows(lines, directives, reading)):
        return reading
    middle = float(np.median([row["jd"] for row in rows.values()]))
    given = set().union(*rows.values())
    declared = directives.get("equinox", "date" if directives.get("places") == "apparent" else "").lower()
    if declared not in ("", "date", "of date"):
        reading.equinox = _frames.equinox_named(declared)
    elif middle < _OLD_STYLE_ENDS:
        reading.equinox = f"B{calendar.calendar_date(middle).year}.0"
    if not declared:
        reading.notes.append(f"the table names no equinox, so {reading.equinox} is taken")
    if middle < _OLD_STYLE_ENDS and "days" not in directives and "date" in given:
        reading.notes.append(
            "the days are taken to begin at midnight; if at noon, add '# days: astronomical'"
        )
    if "site" not in directives and not given & {"site", "sun", "earth"}:
        reading.notes.append("the table names no site, so the observer is put at the Earth's centre")
    reckoning = _Reckoning(directives, reading.equinox)
    for number, row in rows.items():
        try:
            reading.records.append(reckoning.record(number, row))
        except ValueError as error:
            reading.skip(number, error)
    return reading

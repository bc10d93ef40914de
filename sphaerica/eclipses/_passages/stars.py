"""Stars, by name or by place and proper motion."""

import csv
import difflib
import math
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

import erfa

from ... import angles
from ..._arrays import whole
from ..._arrays.vectors import components, stacked
from ...ephemeris import Ephemeris
from ...generated.places import star_position
from .._shadows.cones import as_seen
from .planets import PLANETS

# In Earth radii. The parallax is in the direction already, so any distance that the Earth is lost in will do.
_FAR = 1e18
_HIPPARCOS_EPOCH = 2448349.0625
_FORM = "RA,DEC[,PM_RA,PM_DEC[,PARALLAX]], such as 4h35m55.24s,+16d30m33.5s,63.5,-188.9 (mas/year)"


@whole()
@dataclass(frozen=True)
class Star:
    """An ICRS place in radians at `epoch`, a Julian day. Catalogues' units serve for the rest.

    The proper motion in right ascension includes cos δ, as Hipparcos and Gaia give it.
    """

    right_ascension: float
    declination: float
    pm_ra_mas_per_year: float = 0.0
    pm_dec_mas_per_year: float = 0.0
    parallax_mas: float = 0.0
    epoch: float = 2451545.0
    name: str = "star"

    def __post_init__(self) -> None:
        if not (abs(self.declination) < math.pi / 2 and abs(self.right_ascension) <= math.tau):
            place = f"{self.right_ascension:g}, {self.declination:g}"
            raise ValueError(f"{place} is not a right ascension and a declination in radians")
        if not math.isfinite(
            self.pm_ra_mas_per_year + self.pm_dec_mas_per_year + self.parallax_mas + self.epoch
        ):
            raise ValueError("a star's proper motion, parallax and epoch must be finite numbers")

    def _apparent(self, ephemeris: Ephemeris, jd: Any) -> Any:
        east, north = (
            x * erfa.DMAS2R / erfa.DJY for x in (self.pm_ra_mas_per_year, self.pm_dec_mas_per_year)
        )
        entry = self.right_ascension, self.declination, east, north, self.parallax_mas * erfa.DMAS2R, 0.0
        _, toward = erfa.pn(
            stacked(star_position(*entry, jd - self.epoch, *components(ephemeris.position("earth", jd))))
        )
        return as_seen(ephemeris, jd, toward, toward) * _FAR


def _key(name: str) -> str:
    return "".join(name.lower().split())


@cache
def _catalogue() -> dict[str, Star]:
    lines = files("sphaerica._data").joinpath("stars.csv").read_text(encoding="utf-8").splitlines()
    stars: dict[str, Star] = {}
    for row in csv.DictReader(line for line in lines if not line.startswith("#")):
        ra, dec, pm_ra, pm_dec, parallax = (
            float(row[key]) for key in ("ra", "dec", "pm_ra", "pm_dec", "parallax")
        )
        found = Star(ra, dec, pm_ra, pm_dec, parallax, _HIPPARCOS_EPOCH, row["name"])
        stars |= {_key(name): found for name in (row["name"], row["designation"], f"HIP {row['hip']}")}
    return stars


def star(text: str) -> Star:
    """A bright zodiacal star ("Regulus", "alpha Leo"), or any as "RA,DEC[,PM_RA,PM_DEC[,PARALLAX]]"."""
    if found := _catalogue().get(_key(text)):
        return found
    fields = [part.strip() for part in text.replace("−", "-").split(",")]
    if len(fields) in (2, 4, 5):
        right_ascension, declination = (
            angles.parse_right_ascension(fields[0]),
            angles.parse_latitude(fields[1]),
        )
        try:
            pm_ra, pm_dec, parallax = (*map(float, fields[2:]), 0.0, 0.0, 0.0)[:3]
        except ValueError:
            raise ValueError(f"cannot read the motion of the star {text!r}: write {_FORM}") from None
        return Star(right_ascension, declination, pm_ra, pm_dec, parallax, name=text.strip())
    names = sorted({known.name for known in _catalogue().values()})
    close = difflib.get_close_matches(text.strip().title(), [*names, *map(str.title, PLANETS)], 1)
    hint = f"did you mean {close[0]}?" if close else f"the stars known by name are {', '.join(names)}."
    raise ValueError(f"{text!r} is not a planet or a known star; {hint} Give any other star as {_FORM}")

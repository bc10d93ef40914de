"""A star to be occulted: one entry of `sky.Star`, with a name and in a catalogue's units."""

import difflib
import math
from dataclasses import dataclass

from ..._arrays import whole
from ...sky import _stars
from ...sky._figures import PLANETS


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

    @property
    def _in_the_sky(self) -> _stars.Star:
        motions = self.pm_ra_mas_per_year, self.pm_dec_mas_per_year, self.parallax_mas
        return _stars.catalogued(self.right_ascension, self.declination, *motions, self.epoch)


def star(text: str) -> Star:
    """A bright star ("Regulus", "alpha Leo"), or any as "RA,DEC[,PM_RA,PM_DEC[,PARALLAX]]".

    The place is for J2000, in hours or degrees; the motions are in mas a year, and the parallax in mas.
    """
    if found := _stars.read(text):
        name, (ra, dec, east, north, parallax, epoch) = found
        return Star(ra, dec, east, north, parallax, epoch, name)
    close = difflib.get_close_matches(text.strip().title(), [*_stars.names(), *map(str.title, PLANETS)], 1)
    hint = (
        f"did you mean {close[0]}?" if close else f"the stars known by name are {', '.join(_stars.names())}."
    )
    raise ValueError(f"{text!r} is not a planet or a known star; {hint} Give any other star as {_stars.FORM}")

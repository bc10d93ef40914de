"""Named sets of constants: today's, and each book's own, with which its examples come out as printed.

Angles are in radians, times in days and the Earth's size in metres. Where a book gives no value, its set
has the modern one. Make a set of your own with `dataclasses.replace`.
"""

from dataclasses import dataclass
from typing import NamedTuple

from ._arrays import whole
from .angles import ARCMINUTE, ARCSECOND

__all__ = [
    "BESSEL_1841",
    "CLARKE_1880",
    "GAUSS",
    "GRS80",
    "HELMERT_1907",
    "JULIAN_YEAR",
    "LASKA",
    "MODERN",
    "NEWTON",
    "PARIS_1911",
    "RUDZKI",
    "WGS84",
    "AnnualPrecession",
    "Constants",
    "Ellipsoid",
]

JULIAN_YEAR = 365.25


class Ellipsoid(NamedTuple):
    """The equatorial radius in metres, and the flattening (a − b)/a."""

    radius: float
    flattening: float


WGS84 = Ellipsoid(6378137.0, 1 / 298.257223563)
GRS80 = Ellipsoid(6378137.0, 1 / 298.257222101)
BESSEL_1841 = Ellipsoid(6377397.155, 1 / 299.1528128)
CLARKE_1880 = Ellipsoid(6378249.0, 1 / 293.5)
HELMERT_1907 = Ellipsoid(6378200.0, 1 / 298.3)
PARIS_1911 = Ellipsoid(6378400.0, 1 / 297)


class AnnualPrecession(NamedTuple):
    """The precession in right ascension and declination in one year, at an epoch, and its yearly change."""

    year: float
    m: float
    n: float
    m_change: float
    n_change: float
    year_length: float = 365.2422


def _precession(year: float, *arcseconds: float) -> AnnualPrecession:
    return AnnualPrecession(year, *(value * ARCSECOND for value in arcseconds))


@whole()
@dataclass(frozen=True, kw_only=True)
class Constants:
    """The defaults are the modern values."""

    ellipsoid: Ellipsoid = WGS84
    tropical_year: float = 365.24219
    solar_parallax: float = 8.79414383884681 * ARCSECOND  # WGS 84's radius from one au
    light_time: float = 499.00478383615643 / 86400  # for one au
    aberration: float | None = None  # None: the Earth's true velocity, not a circular orbit's
    precession: AnnualPrecession | None = None  # None: IAU 2006
    nutation: tuple[float, float] | None = None  # the main term in longitude and obliquity; None: IAU 2000A
    refraction: float = 58.1 * ARCSECOND  # the factor of tan z, at 1010 hPa and 10 °C
    horizontal_refraction: float = 34 * ARCMINUTE


MODERN = Constants()
RUDZKI = Constants(
    ellipsoid=PARIS_1911,
    tropical_year=365.2422,
    solar_parallax=8.80 * ARCSECOND,
    light_time=498.26 / 86400,
    aberration=20.47 * ARCSECOND,
    precession=_precession(1900, 46.085, 20.047, 0.00028, -0.00008),
    nutation=(-17.234 * ARCSECOND, 9.210 * ARCSECOND),
)
GAUSS = Constants(
    # The lectures give a/b − 1 = 1/303.
    ellipsoid=Ellipsoid(WGS84.radius, 1 / 304),
    precession=_precession(1800, 46.01135, 20.04554, 0.0003086450, -0.0000970204),
    refraction=57.8 * ARCSECOND,
)
LASKA = Constants(
    ellipsoid=Ellipsoid(6377397.0, 1 - 6356079 / 6377397),
    tropical_year=365.2422,
    light_time=498.65 / 86400,
    aberration=20.445 * ARCSECOND,
    precession=_precession(1750, 46.02824, 20.06442, 0.000308645, -0.0000970204)._replace(
        year_length=JULIAN_YEAR
    ),
    refraction=57.5 * ARCSECOND,
    horizontal_refraction=35 * ARCMINUTE,
)
# As Krylov recovers them from Newton's first table of refraction.
NEWTON = Constants(refraction=52.75 * ARCSECOND, horizontal_refraction=2000 * ARCSECOND)

"""Stars: a catalogue's entry, the bright ones by name, and other libraries' stars."""

import csv
import math
from collections.abc import Sequence
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .. import angles
from .._arrays import checks, pointwise
from .._arrays.batches import in_blocks
from .._arrays.checks import plain
from .._arrays.parameters import is_from, numbers
from .._reduction import orientation
from .._reduction.chebyshev import KM_PER_AU
from .._reduction.clocks import DAY
from ..angles import ARCSECOND
from ..calendar import J2000
from ..constants import JULIAN_YEAR
from ..generated import places as _kernels
from ..generated.timekeeping import day_of_year

FORM = "RA,DEC[,PM_RA,PM_DEC[,PARALLAX]], such as 4h35m55.24s,+16d30m33.5s,63.5,-188.9 (mas/year)"
_HIPPARCOS_EPOCH = 2448349.0625


def _in_unit(column: Any, unit: str) -> Any:
    """A table's column or a quantity may say what it is in."""
    if not hasattr(getattr(column, "unit", None), "to"):
        return column
    values = np.asarray(column, dtype=float) * column.unit.to(unit)
    return np.ma.MaskedArray(values, column.mask) if hasattr(column, "mask") else values


def _zero_where_missing(column: Any, name: str) -> Any:
    values = np.ma.filled(numbers(column, name), 0)
    return np.where(np.isnan(values), 0.0, values)


class Star(NamedTuple):
    """A catalogue's entry, or arrays of them, in radians, au and days.

    `epoch` is the Julian day at which the star was there. `equinox` is that of the mean equator and
    equinox, or None for the ICRS. The proper motion in right ascension includes the factor cos δ.
    """

    right_ascension: Any
    declination: Any
    pm_ra_cosdec: Any = 0.0
    pm_dec: Any = 0.0
    parallax: Any = 0.0
    radial_velocity: Any = 0.0
    epoch: Any = J2000
    equinox: Any = None

    @classmethod
    def from_catalogue(
        cls,
        ra_degrees: ArrayLike,
        dec_degrees: ArrayLike,
        pm_ra_cosdec_mas: ArrayLike = 0.0,
        pm_dec_mas: ArrayLike = 0.0,
        parallax_mas: ArrayLike = 0.0,
        radial_velocity_km_s: ArrayLike = 0.0,
        epoch_year: ArrayLike = 2000.0,
    ) -> "Star":
        """From Gaia's units, in the ICRS. A missing (NaN or masked) motion or parallax counts as 0.

        Astropy's columns and quantities are converted from the units that they have.
        """
        motions = (
            _zero_where_missing(_in_unit(column, unit), name)
            for name, column, unit in (
                ("pm_ra_cosdec_mas", pm_ra_cosdec_mas, "mas/yr"),
                ("pm_dec_mas", pm_dec_mas, "mas/yr"),
                ("parallax_mas", parallax_mas, "mas"),
                ("radial_velocity_km_s", radial_velocity_km_s, "km/s"),
            )
        )
        place = _in_unit(ra_degrees, "deg"), _in_unit(dec_degrees, "deg")
        return cls(*_catalogued(*place, tuple(motions), _in_unit(epoch_year, "yr")))


@pointwise()
def _catalogued(
    ra_degrees: ArrayLike, dec_degrees: ArrayLike, motions: tuple[Any, ...], epoch_year: ArrayLike
) -> tuple[Any, ...]:
    east, north, parallax, receding = motions
    mas, declination = ARCSECOND / 1000, checks.within("declination", dec_degrees, -90, 90, "degrees")
    return (
        np.radians(ra_degrees),
        np.radians(declination),
        east * mas / JULIAN_YEAR,
        north * mas / JULIAN_YEAR,
        parallax * mas,
        receding * DAY / KM_PER_AU,
        day_of_year(epoch_year, J2000, 2000.0, JULIAN_YEAR),
    )


def entry_of(star: Star) -> list[Any]:
    entry = [plain(part) for part in star[:6]]
    if not (isinstance(entry[1], float) and abs(entry[1]) <= math.pi / 2):
        checks.latitude("declination", entry[1])
    return entry


def moved(star: Star, jd: ArrayLike, rotation: Sequence[Any], equinox: Any) -> Star:
    """The star at another date, in the axes to which a rotation leads."""

    def move(*given: Any) -> Sequence[Any]:
        return _kernels.catalogue_entry(*[*_kernels.moved_star(*given), *given[4:6]])

    arrays = [*entry_of(star), np.subtract(jd, star.epoch), *rotation]
    return Star._make([*in_blocks(move, arrays), checks.doubles(jd)[()], equinox])


def in_icrs(star: Star) -> Star:
    if star.equinox is None:
        if isinstance(star.declination, float) and abs(star.declination) <= math.pi / 2:
            return star
        return Star._make([*entry_of(star), star.epoch, None])
    to_mean = orientation.to_mean_equator(orientation.centuries(star.equinox))
    return moved(star, star.epoch, orientation.undone(to_mean), None)


def catalogued(
    right_ascension: float, declination: float, east: float, north: float, parallax: float, epoch: float
) -> Star:
    """From a place in radians, and the motions and the parallax in a catalogue's units."""
    star = Star.from_catalogue(0.0, 0.0, east, north, parallax)
    return star._replace(right_ascension=right_ascension, declination=declination, epoch=epoch)


def star_of(body: Any) -> Star | None:
    """A Star of ours, of Astropy's or of Skyfield's, as ours."""
    if isinstance(body, Star):
        return body
    if hasattr(body, "_in_the_sky"):
        found: Star = body._in_the_sky
        return found
    if is_from(body, "skyfield.starlib", "Star"):
        motions = body.ra_mas_per_year, body.dec_mas_per_year, body.parallax_mas, body.radial_km_per_s
        return Star.from_catalogue(body.ra.hours * 15, body.dec.degrees, *motions)._replace(epoch=body.epoch)
    if is_from(body, "astropy.coordinates", "BaseCoordinateFrame") or is_from(
        body, "astropy.coordinates", "SkyCoord"
    ):
        return _of_astropy(body)
    return None


def _of_astropy(coordinates: Any) -> Star:
    from astropy.coordinates import SkyCoord, UnitSphericalRepresentation

    place = SkyCoord(coordinates).icrs
    moves, parallax = "s" in place.data.differentials, 0.0
    if (
        not isinstance(place.data, UnitSphericalRepresentation)
        and place.distance.unit.physical_type == "length"
    ):
        parallax = 1000 / place.distance.to_value("pc")
    east, north = (place.pm_ra_cosdec, place.pm_dec) if moves else (0.0, 0.0)
    receding = place.radial_velocity if moves and place.radial_velocity.unit.physical_type == "speed" else 0.0
    star = Star.from_catalogue(place.ra.degree, place.dec.degree, east, north, parallax, receding)
    return star if place.obstime is None else star._replace(epoch=place.obstime.tt.jd)


def _key(name: str) -> str:
    return "".join(name.lower().split())


@cache
def _catalogue() -> dict[str, tuple[str, tuple[float, ...]]]:
    lines = files("sphaerica._data").joinpath("stars.csv").read_text(encoding="utf-8").splitlines()
    stars: dict[str, tuple[str, tuple[float, ...]]] = {}
    for row in csv.DictReader(line for line in lines if not line.startswith("#")):
        entry = (*(float(row[key]) for key in ("ra", "dec", "pm_ra", "pm_dec", "parallax")), _HIPPARCOS_EPOCH)
        names = (row["name"], row["designation"], f"HIP {row['hip']}")
        stars |= dict.fromkeys(map(_key, names), (row["name"], entry))
    return stars


def names() -> list[str]:
    return sorted({name for name, _ in _catalogue().values()})


def read(text: str) -> tuple[str, tuple[float, ...]] | None:
    """The name of a star that is known or written out, and the arguments of `catalogued`."""
    if found := _catalogue().get(_key(text)):
        return found
    fields = [part.strip() for part in text.replace("−", "-").split(",")]
    if len(fields) not in (2, 4, 5):
        return None
    place = angles.parse_right_ascension(fields[0]), angles.parse_latitude(fields[1])
    try:
        motions = (*map(float, fields[2:]), 0.0, 0.0, 0.0)[:3]
    except ValueError:
        raise ValueError(f"cannot read the motion of the star {text!r}: write {FORM}") from None
    if not math.isfinite(sum(motions)):
        raise ValueError("a star's proper motion, parallax and epoch must be finite numbers")
    return text.strip(), (*place, *motions, J2000)


@lru_cache(maxsize=256)
def named(text: str) -> tuple[str, Star] | None:
    return (found[0], catalogued(*found[1])) if (found := read(text)) else None

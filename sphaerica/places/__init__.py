"""From the catalogue to the eyepiece: the mean, apparent and observed places of stars, and the way back.

The chain is exact, and holds at the poles. It has space motion, parallax, the Sun's deflection of light,
aberration, precession, nutation, the Earth's rotation, polar motion and refraction.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import erfa
import numpy as np
from numpy.typing import ArrayLike

from .. import timescales
from .._arrays import Latitudes, checks, pointwise
from .._arrays.checks import doubles
from .._arrays.parameters import numbers
from .._arrays.vectors import as_matrix, entries
from .._reduction import sun as _sun
from ..angles import ARCSECOND
from ..calendar import J2000
from ..constants import JULIAN_YEAR, MODERN, Constants
from ..generated import coordinates as _frames
from ..generated import places as _kernels
from ..generated import timekeeping as _timekeeping
from ..generated.coordinates import Equatorial
from ..refraction import Atmosphere
from ..sites import Site
from ..timekeeping import julian_year_to_jd
from ._sightlines import Sightlines, in_blocks, sightlines, to_mean_of_date

__all__ = [
    "Observed",
    "Star",
    "apparent_place",
    "apparent_sun",
    "at_epoch",
    "from_apparent_place",
    "from_observed_place",
    "mean_place",
    "observed_place",
]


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
        receding * 1000 * erfa.DAYSEC / erfa.DAU,
        julian_year_to_jd(epoch_year),
    )


class Observed(NamedTuple):
    """Where a star is seen. The right ascension counts from the true equinox, as the sidereal time does."""

    azimuth: Any
    altitude: Any
    hour_angle: Any
    declination: Any
    right_ascension: Any


def _entry(star: Star) -> list[Any]:
    entry = [doubles(part) for part in star[:6]]
    checks.latitude("declination", entry[1])
    return entry


def _moved(star: Star, jd: ArrayLike, rotation: Any, equinox: Any) -> Star:
    def move(*given: Any) -> Sequence[Any]:
        return _kernels.catalogue_entry(*[*_kernels.moved_star(*given), *given[4:6]])

    arrays = [*_entry(star), np.subtract(jd, star.epoch), *entries(rotation)]
    return Star._make([*in_blocks(move, arrays, 6), doubles(jd)[()], equinox])


@pointwise()
def at_epoch(star: Star, jd: ArrayLike) -> Star:
    """The same star at another date, in the same axes. It moves in a straight line."""
    return _moved(star, jd, np.eye(3), star.equinox)


@pointwise()
def mean_place(star: Star, jd: ArrayLike, constants: Constants = MODERN) -> Star:
    """The same star at another date, for the mean equator and equinox of that date."""
    return _moved(star, jd, to_mean_of_date(star.equinox, jd, constants), doubles(jd)[()])


@pointwise()
def apparent_place(star: Star, jd_tt: ArrayLike, constants: Constants = MODERN) -> Equatorial[Any]:
    """The place from the Earth's centre, for the true equator and equinox of date."""
    view = sightlines(jd_tt, star.equinox, constants)
    return Equatorial(*view.seen(_entry(star), np.subtract(jd_tt, star.epoch)))


@pointwise()
def from_apparent_place(
    right_ascension: ArrayLike,
    declination: Latitudes,
    jd_tt: ArrayLike,
    constants: Constants = MODERN,
    *,
    equinox: ArrayLike | None = None,
) -> Equatorial[Any]:
    """Back to the ICRS, or to a mean equinox. The star's own motion and parallax stay in the result."""
    return Equatorial(*sightlines(jd_tt, equinox, constants).unseen(right_ascension, declination))


@pointwise()
def apparent_sun(jd_tt: ArrayLike) -> Equatorial[Any]:
    """The apparent place of the Sun's centre, for sights of it. It needs no ephemeris file."""
    return Equatorial(*_sun.apparent_place(jd_tt))


def _from_a_site(
    jd_utc: ArrayLike,
    site: Site,
    equinox: ArrayLike | None,
    dut1: ArrayLike | None,
    polar_motion: tuple[ArrayLike, ArrayLike],
    constants: Constants,
) -> tuple[Sightlines, Any, Any]:
    """The sightlines into the axes of the horizon, the date in TT, and the local sidereal time."""
    latitude, longitude = checks.latitude("latitude", site.latitude), site.longitude
    pole = [checks.within("polar motion", part, -1e-4, 1e-4, "radians") for part in polar_motion]
    with np.errstate(invalid="ignore"):
        jd_tt = timescales.utc_to_tt(jd_utc)
        start, seconds = (jd_tt, -timescales.delta_t(jd_tt)) if dut1 is None else (jd_utc, np.asarray(dut1))
        at_greenwich = erfa.gst06a(start, seconds / erfa.DAYSEC, jd_tt, 0.0)
        to_the_earth = erfa.pom00(*pole, erfa.sp00(jd_tt, 0.0)) @ erfa.rz(at_greenwich, np.eye(3))
        sidereal_time = _timekeeping.time_further_east(at_greenwich, longitude)
        view = sightlines(jd_tt, equinox, constants, (sidereal_time, latitude, site.height))
    rotation = as_matrix(_kernels.horizon_rotation(longitude, latitude)) @ to_the_earth @ view.rotation
    return view._replace(rotation=rotation), jd_tt, sidereal_time


def _through(change: Any, altitude: Any) -> Any:
    """Too far below the horizon for the atmosphere's model, an altitude stays as it is."""
    zenith_distance = change(np.pi / 2 - altitude)
    return np.where(np.isnan(zenith_distance), altitude, np.pi / 2 - zenith_distance)[()]


@pointwise()
def observed_place(
    star: Star,
    jd_utc: ArrayLike,
    site: Site,
    atmosphere: Atmosphere | None,
    *,
    dut1: ArrayLike | None = None,
    polar_motion: tuple[ArrayLike, ArrayLike] = (0.0, 0.0),
    constants: Constants = MODERN,
) -> Observed:
    """Where an observer sees a star. With no atmosphere, or below its limit, there is no refraction.

    `dut1` is UT1 − UTC in seconds, by default from `timescales`. `polar_motion` is the IERS's (x, y).
    """
    view, jd_tt, sidereal_time = _from_a_site(jd_utc, site, star.equinox, dut1, polar_motion, constants)

    def observe(days: Any, *entry: Any) -> Observed:
        azimuth, altitude = view.seen(entry, days)
        if atmosphere is not None:
            altitude = _through(atmosphere.apparent_zenith_distance, altitude)
        hour_angle, declination = _frames.horizontal_to_equatorial(azimuth, altitude, site.latitude)
        right_ascension = _frames.right_ascension(hour_angle, sidereal_time)
        return Observed(azimuth, altitude, hour_angle, declination, right_ascension)

    arrays = [np.subtract(jd_tt, star.epoch), *_entry(star)]
    one_weather = atmosphere is None or not atmosphere._points
    return Observed(*(in_blocks(observe, arrays, 5) if view.is_single and one_weather else observe(*arrays)))


@pointwise()
def from_observed_place(
    azimuth: ArrayLike,
    altitude: Latitudes,
    jd_utc: ArrayLike,
    site: Site,
    atmosphere: Atmosphere | None,
    *,
    dut1: ArrayLike | None = None,
    polar_motion: tuple[ArrayLike, ArrayLike] = (0.0, 0.0),
    constants: Constants = MODERN,
    equinox: ArrayLike | None = None,
) -> Equatorial[Any]:
    """Back to the ICRS, or to a mean equinox. The star's own motion and parallax stay in the result."""
    view, _, _ = _from_a_site(jd_utc, site, equinox, dut1, polar_motion, constants)
    seen = doubles(altitude)
    true = seen if atmosphere is None else _through(atmosphere.true_zenith_distance, seen)
    return Equatorial(*view.unseen(azimuth, true))

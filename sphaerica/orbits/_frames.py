"""Axes and origins: equators and ecliptics of any equinox, the Sun and the Earth, and the observatories."""

import math
import re
from functools import cache
from typing import Any, NamedTuple

import erfa
import numpy as np

from .. import earth, sites, timescales
from .._arrays.checks import Array, one_site
from .._arrays.vectors import as_matrix, components, stacked
from .._data import observatories
from .._reduction import orientation
from ..constants import WGS84
from ..ephemeris import OutOfRangeError, Source, load
from ..generated import orbits as formulas
from ..generated import sky as sky_formulas
from ..sky._chain import Ground, Station, direction

J2000 = "J2000"
METRE = 1 / erfa.DAU
LIGHT_SPEED = float(erfa.DC)
EARTH_RADIUS = WGS84.radius * METRE
_JPL_OBLIQUITY = math.radians(84381.448 / 3600)
# ERFA's series for the Earth is off by under 700 km, or 1″, in these years.
SERIES_YEARS = (1000, 3000)


def looks_modified(days: float) -> bool:
    """As a Julian day, it would lie more than four thousand years before our era."""
    return abs(days) < 2e5


def looks_julian(days: float) -> bool:
    """As a modified Julian day, it would lie more than four thousand years ahead."""
    return 1.7e6 < days < 2.9e6


def require_one_count(days: dict[str, float]) -> None:
    """Raise ValueError if some of these times are Julian days and others modified ones."""
    if any(map(looks_julian, days.values())):
        for what, value in days.items():
            if looks_modified(value):
                raise ValueError(
                    f"{what} is {value:.10g}, which looks like a modified Julian day; add 2400000.5 to it"
                )


def equinox_named(text: str) -> str:
    """An equinox as we write it: J2000, or a Besselian or Julian year such as B1890.0."""
    match = re.fullmatch(r"([BJ]?)\s*([12]\d{3}(?:\.\d*)?)", text.strip().upper().replace(",", "."))
    if text.strip().upper() in ("ICRF", "ICRS") or (match and float(match[2]) == 2000 and match[1] != "B"):
        return J2000
    if not match:
        raise ValueError(f"cannot read the equinox {text!r}: write J2000, or a year such as 1890.0 or B1950")
    return f"{match[1] or 'BJ'[float(match[2]) >= 1984]}{float(match[2])}"


def _centuries(equinox: str) -> Any:
    return orientation.centuries(*(erfa.epb2jd if equinox[0] == "B" else erfa.epj2jd)(float(equinox[1:])))


def to_equator(equinox: str) -> Array:
    """The matrix that turns ICRF vectors to a mean equator and equinox."""
    if equinox == J2000:
        return np.eye(3)
    return np.asarray(as_matrix(orientation.to_mean_equator(_centuries(equinox))))


def to_ecliptic(equinox: str) -> Array:
    """The same for the ecliptic. That of J2000 is JPL's and the MPC's: the ICRF turned by 84381.448″."""
    if equinox == J2000:
        return np.asarray(as_matrix(sky_formulas.equator_rotation(0.0, _JPL_OBLIQUITY, 0.0, 0.0, 0.0, 0.0)))
    return np.asarray(as_matrix(orientation.to_ecliptic(_centuries(equinox))))


def to_true_axes(jd_tt: float, *, ecliptic: bool) -> Array:
    """The same for the true equinox of a date, and its equator or its ecliptic."""
    equator = orientation.Equator.at(time := orientation.centuries(jd_tt))
    return np.asarray(
        as_matrix(orientation.to_ecliptic(time, equator.nutation[0]) if ecliptic else equator.rotation)
    )


def sight_vectors(longitude: Any, latitude: Any) -> Array:
    return np.asarray(stacked(formulas.line_of_sight(longitude, latitude)))


def sight_angles(vectors: Array) -> Any:
    return formulas.sight_angles(*components(vectors))


class EarthAndSun(NamedTuple):
    earth: Array  # from the Sun
    sun: Array  # from the barycentre
    sun_velocity: Array
    earth_velocity: Array


def earth_and_sun(jd_tdb: Any, source: Source) -> EarthAndSun:
    """Unless an ephemeris is named, ERFA's series serves for dates that the default one lacks."""
    days, ephemeris = np.asarray(jd_tdb, float), load(source)
    first, last = ephemeris.span("sun", "earth")
    covered = (days >= first) & (days <= last) | (source is not None)
    found = np.empty((4, *days.shape, 3))
    if covered.any():
        found[1:3, covered] = ephemeris.state("sun", days[covered])
        found[::3, covered] = ephemeris.state("earth", days[covered], center="sun")
    if not covered.all():
        years = erfa.epj(days[~covered], 0.0)
        if (far := years[~((years >= SERIES_YEARS[0]) & (years <= SERIES_YEARS[1]))]).size:
            raise OutOfRangeError(
                f"the Earth's place in the year {far[0]:.0f} needs a long ephemeris, such as de441.bsp"
                + "; if the times are modified Julian days, add 2400000.5" * looks_modified(float(days.min()))
            )
        from_sun, from_barycentre, _ = erfa.ufunc.epv00(days[~covered], 0.0)
        found[:, ~covered] = from_sun["p"], *(from_barycentre[k] - from_sun[k] for k in "pv"), from_sun["v"]
    return EarthAndSun(*found)


def cylindrical(longitude: float, from_axis: float, north: float) -> Array:
    return np.array(sky_formulas.vector_about_axis(from_axis, north, longitude))


def is_observatory(code: str) -> bool:
    return code in observatories.by_code()


@cache
def observatory(code: str) -> Array:
    """Where an observatory is, in au along axes fixed in the Earth."""
    if not (entry := observatories.by_code().get(code)):
        raise ValueError(
            f"unknown site {code!r}: the MPC has no such code" if code else "no observatory code"
        )
    if entry.get("Longitude") is None:
        raise ValueError(f"site {code} ({entry.get('Name')}) moves, and its position is not given")
    return float(EARTH_RADIUS) * cylindrical(np.radians(entry["Longitude"]), entry["cos"], entry["sin"])


def on_the_ground(site: str | sites.Site | None) -> Array:
    """The same for a code, for coordinates as text or as a Site, or for the Earth's centre."""
    if site is None:
        return np.zeros(3)
    if isinstance(site, str) and re.fullmatch(r"\w{3}", site.strip()):
        return observatory(site.strip().upper())
    latitude, longitude, height = sites.parse(site) if isinstance(site, str) else one_site(*site)
    return np.asarray(np.array(earth.geodetic_to_geocentric(longitude, latitude, height)) * METRE)


def _turning(jd_tt: Any) -> tuple[orientation.Equator, Any]:
    """The equator, and UT1 less TT in days."""
    return orientation.Equator.at(orientation.centuries(jd_tt)), timescales.tt_to_ut1(jd_tt) - jd_tt


def to_the_ground(jd_tt: float) -> Array:
    """The matrix that turns ICRF vectors to axes fixed in the Earth, but for the wander of the pole."""
    equator, lag = _turning(jd_tt)
    return np.asarray(as_matrix(sky_formulas.spun_axes(equator.sidereal_time(jd_tt, lag), *equator.rotation)))


def _standing(ground: Array, latitude: Any, jd_tt: Array) -> Ground:
    longitude, _, from_axis = sight_angles(ground * [1, 1, 0])
    equator, lag = _turning(jd_tt)
    return Ground.at(Station(latitude, longitude, from_axis, ground[..., 2]), equator, jd_tt, lag)


def from_the_ground(ground: Array, jd_tt: Array) -> tuple[Array, Array]:
    """The places and the velocities on the ICRF axes of points that are fixed in the Earth."""
    found = np.zeros((len(ground), 6))
    if (rows := np.flatnonzero(ground.any(axis=1))).size:
        found[rows] = stacked(_standing(ground[rows], 0.0, jd_tt[rows]).motion)
    return found[:, :3], found[:, 3:]


class Horizon(NamedTuple):
    """One site, at a run of instants."""

    ground: Ground

    @staticmethod
    def of(site: str | sites.Site | None, jd_tt: Array) -> "Horizon | None":
        """None for the Earth's centre."""
        if site is None or not (ground := on_the_ground(site)).any():
            return None
        latitude, _, _ = sites.parse(site) if isinstance(site, str) else site
        return Horizon(_standing(ground, latitude, jd_tt))

    @property
    def place(self) -> Array:
        return np.asarray(stacked(self.ground.motion[:3]))

    def azimuth_and_altitude(self, right_ascension: Array, declination: Array) -> tuple[Array, Array]:
        azimuth, altitude = direction(
            formulas.line_of_sight(right_ascension, declination), self.ground.to_horizon
        )
        return azimuth, altitude

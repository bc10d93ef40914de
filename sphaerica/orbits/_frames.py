"""Axes and origins: equators and ecliptics of any equinox, the Sun and the Earth, and the observatories."""

import math
import re
from functools import cache
from typing import Any, NamedTuple

import erfa
import numpy as np

from .. import sites, timescales
from .._arrays.checks import Array, one_site
from .._arrays.vectors import components, stacked
from .._data import observatories
from ..ephemeris import OutOfRangeError, Source, load
from ..generated import orbits as formulas

J2000 = "J2000"
METRE = 1 / erfa.DAU
LIGHT_SPEED = float(erfa.DC)
EARTH_RADIUS = erfa.eform(erfa.WGS84)[0] * METRE
_SPIN = math.tau * 1.00273781191135448  # the Earth's, in a day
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


def _instant(equinox: str) -> Any:
    return (erfa.epb2jd if equinox[0] == "B" else erfa.epj2jd)(float(equinox[1:]))


def to_equator(equinox: str) -> Array:
    """The matrix that turns ICRF vectors to a mean equator and equinox."""
    return np.eye(3) if equinox == J2000 else np.asarray(erfa.pmat06(*_instant(equinox)))


def to_ecliptic(equinox: str) -> Array:
    """The same for the ecliptic. That of J2000 is JPL's and the MPC's: the ICRF turned by 84381.448″."""
    turned = (
        erfa.rx(erfa.obl80(erfa.DJ00, 0), np.eye(3)) if equinox == J2000 else erfa.ecm06(*_instant(equinox))
    )
    return np.asarray(turned)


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
    return np.append(from_axis * sight_vectors(longitude, 0.0)[:2], north)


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
    return np.asarray(erfa.gd2gc(erfa.WGS84, longitude, latitude, height) * METRE)


def to_the_ground(jd_tt: Any) -> Array:
    """The matrices that turn ICRF vectors to axes fixed in the Earth, but for the wander of the pole."""
    to_date = timescales.precession_nutation(jd_tt)
    return np.asarray(erfa.rz(erfa.gst06(timescales.tt_to_ut1(jd_tt), 0.0, jd_tt, 0.0, to_date), to_date))


def from_the_ground(ground: Array, jd_tt: Array) -> tuple[Array, Array]:
    """The places and the velocities on the ICRF axes of points that are fixed in the Earth."""
    found = np.zeros((len(ground), 2, 3))
    if (rows := np.flatnonzero(ground.any(axis=1))).size:
        found[:, 0], found[:, 1, :2] = (
            ground,
            stacked(formulas.carried_velocity(ground[:, 0], ground[:, 1], _SPIN)),
        )
        found[rows] = found[rows] @ to_the_ground(jd_tt[rows])
    return found[:, 0], found[:, 1]

"""UTC, UT1, TT and TDB, and the orientation of the Earth. Times are Julian days, and arrays broadcast.

ΔT = TT − UT1 is in seconds. Wherever a function takes `delta_t`, None means the value of `delta_t()`.
"""

from functools import cache
from importlib.resources import files
from typing import Any

import erfa
import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import pointwise
from ._arrays.checks import doubles
from .generated.eclipses import element_at
from .generated.precession import change_by_series
from .generated.timekeeping import year_of_day

__all__ = [
    "delta_t",
    "precession_nutation",
    "sidereal_time",
    "tdb_to_tt",
    "tt_to_tdb",
    "tt_to_ut1",
    "tt_to_utc",
    "ut1_to_tt",
    "utc_to_tt",
]

_Array = NDArray[np.float64]
_FIRST_DAY_OF_UTC = 2436934.5  # 1960-01-01
# The long-term curvature of ΔT in s/year², from Stephenson, Morrison and Hohenkerk (2016).
_TIDAL_BRAKING = 32.5e-4
_VERTEX_YEAR = 1825.0


def _year(jd: ArrayLike) -> Any:
    return year_of_day(jd, erfa.DJ00, 2000.0, erfa.DJY)


@cache
def _measured() -> tuple[_Array, _Array]:
    """Years and ΔT for each day of the IERS series, which starts in 1973 and ends with a year's forecast."""
    table = files("astropy_iers_data").joinpath("data", "finals2000A.all").read_bytes()
    lines = [line for line in table.splitlines() if line[58:68].strip()]
    days = np.array([float(line[7:15]) for line in lines])
    ut1_less_utc = np.array([float(line[58:68]) for line in lines])
    # The series shows its own leap seconds, so it may be newer than ERFA's table of them.
    leaps = np.concatenate([[0.0], np.cumsum(np.rint(np.diff(ut1_less_utc)))])
    tai_less_utc = erfa.dat(*erfa.jd2cal(erfa.DJM0, days[0])) + leaps
    return _year(erfa.DJM0 + days), erfa.TTMTAI + tai_less_utc - ut1_less_utc


@cache
def _splines() -> _Array:
    return np.loadtxt(
        files(__package__).joinpath("_data", "delta_t.csv").read_text().splitlines(), delimiter=","
    )


def _historical(year: Any) -> Any:
    table = _splines()
    within = np.clip(year, table[0, 0], table[-1, 1])
    rows = table[np.minimum(np.searchsorted(table[:, 1], within), len(table) - 1)]
    first, last, a3, a2, a1, a0 = np.moveaxis(rows, -1, 0)
    spline = element_at((within - first) / (last - first), a0, a1, a2, a3).value
    earlier, at_start = (
        change_by_series(0.0, 2 * _TIDAL_BRAKING, then - _VERTEX_YEAR)
        for then in (np.minimum(year, within), within)
    )
    return spline + (earlier - at_start)


@pointwise()
def delta_t(jd: ArrayLike) -> Any:
    """TT − UT1 in seconds.

    From 1973 it is the IERS's daily value, and from 720 BC the spline of Morrison and others (2021).
    Outside those it is extrapolated with the tidal parabola, and may be off by a minute within a century.
    """
    year, (years, values) = _year(jd), _measured()
    ahead = np.maximum(year - years[-1], 0.0)
    trend = (values[-1] - values[-366]) / (years[-1] - years[-366])
    recent = np.interp(year, years, values) + change_by_series(trend, 2 * _TIDAL_BRAKING, ahead)
    # The spline misses the first measurement by a fraction of a second; its last years take that up.
    seam = np.interp(year, [years[0] - 3, years[0]], [0.0, values[0] - _historical(years[0])])
    return np.where(year < years[0], _historical(year) + seam, recent)[()]


_default_delta_t = delta_t


def _in_days(seconds: ArrayLike | None, jd: ArrayLike) -> Any:
    return np.asarray(_default_delta_t(jd) if seconds is None else seconds, float) / erfa.DAYSEC


@pointwise()
def tt_to_ut1(jd_tt: ArrayLike, delta_t: ArrayLike | None = None) -> Any:
    """Universal Time, which follows the Earth's rotation."""
    return doubles(jd_tt) - _in_days(delta_t, jd_tt)


@pointwise()
def ut1_to_tt(jd_ut1: ArrayLike, delta_t: ArrayLike | None = None) -> Any:
    """Terrestrial Time."""
    jd = doubles(jd_ut1)
    return jd + _in_days(delta_t, jd + _in_days(delta_t, jd))


def _tt_less_utc(jd_utc: _Array) -> Any:
    """In days."""
    early = ~(jd_utc >= _FIRST_DAY_OF_UTC)
    date = erfa.ufunc.jd2cal(np.where(early, _FIRST_DAY_OF_UTC, jd_utc), 0.0)[:4]
    offset = (erfa.ufunc.dat(*date)[0] + erfa.TTMTAI) / erfa.DAYSEC
    return np.where(early, _in_days(None, jd_utc), offset) if early.any() else offset


@pointwise()
def utc_to_tt(jd_utc: ArrayLike) -> Any:
    """TT from the time on a clock. Before 1960 that is taken as UT1; no future leap second is assumed."""
    jd = doubles(jd_utc)
    return jd + _tt_less_utc(jd)


@pointwise()
def tt_to_utc(jd_tt: ArrayLike) -> Any:
    """The inverse of `utc_to_tt`. Every day has 86,400 s here, so a leap second repeats its neighbour."""
    jd = doubles(jd_tt)
    return jd - _tt_less_utc(jd - _tt_less_utc(jd))


def _tdb_less_tt(jd: ArrayLike) -> Any:
    return erfa.dtdb(jd, 0.0, 0.0, 0.0, 0.0, 0.0) / erfa.DAYSEC


@pointwise()
def tt_to_tdb(jd_tt: ArrayLike) -> Any:
    """The time of the ephemerides, at the Earth's centre. It stays within 2 ms of TT."""
    return doubles(jd_tt) + _tdb_less_tt(jd_tt)


@pointwise()
def tdb_to_tt(jd_tdb: ArrayLike) -> Any:
    """Terrestrial Time."""
    return doubles(jd_tdb) - _tdb_less_tt(jd_tdb)


@pointwise()
def precession_nutation(jd_tt: ArrayLike) -> Any:
    """The matrices, on the last two axes, that turn ICRF vectors to the true equator and equinox of date."""
    return erfa.pnm06a(jd_tt, 0.0)


@pointwise()
def sidereal_time(jd_tt: ArrayLike, delta_t: ArrayLike | None = None) -> Any:
    """Greenwich apparent sidereal time in radians (IAU 2006/2000A)."""
    with np.errstate(invalid="ignore"):
        return erfa.gst06a(jd_tt, -_in_days(delta_t, jd_tt), jd_tt, 0.0)

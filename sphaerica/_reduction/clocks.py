"""The tables behind the time scales: ΔT, and the leap seconds. Times are Julian days, and results seconds."""

from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

import erfa
import numpy as np

from .._arrays.batches import extent
from .._arrays.checks import Array
from ..calendar import J2000, MJD_ZERO, julian_day
from ..constants import JULIAN_YEAR
from ..generated import timekeeping as _kernels

DAY = 86400.0
FIRST_DAY_OF_UTC = 2436934.5  # 1960-01-01
_FIRST_WHOLE_LEAP = 2441317.5  # 1972-01-01
_TT_LESS_TAI = 32.184
_SEAM_YEARS = 3


class _Steps(NamedTuple):
    """The midnights from which each TT − UTC holds, and its values."""

    days: Array
    seconds: Array


def _iers(name: str) -> list[bytes]:
    return files("astropy_iers_data").joinpath("data", name).read_bytes().splitlines()


@cache
def _daily() -> tuple[Array, Array, Array]:
    """Days, TT − UTC and ΔT from the IERS series, which starts in 1973 and ends with a year's forecast."""
    lines = [line for line in _iers("finals2000A.all") if line[58:68].strip()]
    days = MJD_ZERO + np.array([float(line[7:15]) for line in lines])
    ut1_less_utc = np.array([float(line[58:68]) for line in lines])
    # The series shows its own leap seconds, as jumps.
    leaps = np.concatenate([[0.0], np.cumsum(np.rint(np.diff(ut1_less_utc)))])
    tt_less_utc = _TT_LESS_TAI + erfa.dat(*erfa.jd2cal(days[0], 0.0)) + leaps
    return days, tt_less_utc, tt_less_utc - ut1_less_utc


@cache
def _steps() -> _Steps:
    """ERFA's table, and any later step that the IERS has announced or that its daily series shows."""
    known = erfa.leap_seconds.get()
    starts = np.asarray(julian_day(known["year"], known["month"]))
    found = dict(zip(starts.tolist(), (_TT_LESS_TAI + known["tai_utc"]).tolist(), strict=True))
    days, offsets, _ = _daily()
    found |= {days[k + 1]: offsets[k + 1] for k in np.flatnonzero(np.diff(offsets))}
    listed = (line.split() for line in _iers("Leap_Second.dat") if line.strip()[:1].isdigit())
    found |= {MJD_ZERO + float(row[0]): _TT_LESS_TAI + float(row[4]) for row in listed}
    return _Steps(*np.array(sorted(step for step in found.items() if step[0] >= _FIRST_WHOLE_LEAP)).T.copy())


@cache
def _splines() -> Array:
    text = files("sphaerica._data").joinpath("delta_t.csv").read_text()
    return np.loadtxt(text.splitlines(), delimiter=",")


def _historical(jd: Any) -> Any:
    table, year = _splines(), _kernels.year_of_day(jd, J2000, 2000.0, JULIAN_YEAR)
    rows = table[np.minimum(np.searchsorted(table[:, 1], year), len(table) - 1)]
    first, last, c_3, c_2, c_1, c_0 = np.moveaxis(rows, -1, 0)
    return _kernels.delta_t_of_the_past(year, first, last - first, c_0, c_1, c_2, c_3)


def delta_t(jd: Any) -> Any:
    """TT − UT1."""
    (days, _, values), (first, last) = _daily(), extent(jd)
    found = np.interp(jd, days, values)
    if last > days[-1]:
        trend = (values[-1] - values[-366]) / (days[-1] - days[-366]) * JULIAN_YEAR
        found = _kernels.delta_t_forecast(found, trend, np.maximum(jd - days[-1], 0.0) / JULIAN_YEAR)
    if first < days[0]:
        # The spline misses the first measurement by a fraction of a second; its last years take that up.
        ends, gap = [days[0] - _SEAM_YEARS * JULIAN_YEAR, days[0]], values[0] - _historical(days[0])
        found = np.where(jd < days[0], _historical(jd) + np.interp(jd, ends, [0.0, gap]), found)[()]
    return found


def _before_leap_seconds(jd_utc: Any) -> Any:
    """From 1960 to 1971 the second of UTC was stretched. Before that, the clocks kept UT."""
    date = erfa.ufunc.jd2cal(np.fmin(np.fmax(jd_utc, FIRST_DAY_OF_UTC), _FIRST_WHOLE_LEAP), 0.0)[:4]
    return np.where(jd_utc < FIRST_DAY_OF_UTC, delta_t(jd_utc), erfa.ufunc.dat(*date)[0] + _TT_LESS_TAI)


def tt_less_utc(jd_utc: Any) -> Any:
    days, seconds = _steps()
    found = seconds[days.searchsorted(jd_utc, "right") - 1]
    if extent(jd_utc)[0] < _FIRST_WHOLE_LEAP:
        return np.where(jd_utc < _FIRST_WHOLE_LEAP, _before_leap_seconds(jd_utc), found)[()]
    return found


def tt_less_utc_at(jd_tt: Any) -> Any:
    """Within a leap second it is still the old value, so the clock runs on past its midnight."""
    days, seconds = _steps()
    starts = days + seconds / DAY
    found = seconds[starts.searchsorted(jd_tt, "right") - 1]
    if extent(jd_tt)[0] < starts[0]:
        early = _before_leap_seconds(jd_tt - _before_leap_seconds(jd_tt) / DAY)
        return np.where(jd_tt < starts[0], early, found)[()]
    return found


def leap_at_end(midnight: Any) -> Any:
    """The seconds that the day of UTC which starts then has beyond 86,400."""
    start, noon, next_start = (tt_less_utc(midnight + part) for part in (0.0, 0.5, 1.0))
    return np.where(midnight < FIRST_DAY_OF_UTC, 0.0, np.round(next_start - (2 * noon - start), 9))[()]

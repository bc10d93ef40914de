"""UTC, UT1, TT and TDB, and the orientation of the Earth. Times are Julian days, and arrays broadcast.

ΔT = TT − UT1 is in seconds. Wherever a function takes `delta_t`, None means the value of `delta_t()`.
NaN gives NaN. For dates as text or objects, and for times within a leap second, see `sky.instants`.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import pointwise
from ._arrays.batches import in_blocks
from ._arrays.checks import Array, Values, plain
from ._arrays.vectors import as_matrix
from ._reduction import clocks, orientation
from ._reduction.clocks import DAY
from .generated.sky import tdb_less_tt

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


def _later(jd: ArrayLike, days: Any) -> Values:
    found: Values = np.add(jd, days)
    return found


@pointwise()
def delta_t(jd: ArrayLike) -> Values:
    """TT − UT1 in seconds, at a Julian day of either.

    From 1973 it is the IERS's daily value, and from 720 BC the spline of Morrison and others (2021).
    Outside those it is extrapolated with the tidal parabola, and may be off by a minute within a century.
    """
    seconds: Values = clocks.delta_t(plain(jd))
    return seconds


def _in_days(seconds: ArrayLike | None, jd: ArrayLike) -> Any:
    return (clocks.delta_t(plain(jd)) if seconds is None else plain(seconds)) / DAY


@pointwise()
def tt_to_ut1(jd_tt: ArrayLike, delta_t: ArrayLike | None = None) -> Values:
    """The Julian day of Universal Time, which follows the Earth's rotation, from that of TT.

    `delta_t` is TT − UT1 in seconds; by default it is that of `delta_t()`. Arrays broadcast, and NaN gives
    NaN.
    """
    return _later(jd_tt, -_in_days(delta_t, jd_tt))


@pointwise()
def ut1_to_tt(jd_ut1: ArrayLike, delta_t: ArrayLike | None = None) -> Values:
    """The Julian day of Terrestrial Time, from that of UT1.

    `delta_t` is TT − UT1 in seconds; by default it is that of `delta_t()`. Arrays broadcast, and NaN gives
    NaN.
    """
    return _later(jd_ut1, _in_days(delta_t, _later(jd_ut1, _in_days(delta_t, jd_ut1))))


@pointwise()
def utc_to_tt(jd_utc: ArrayLike) -> Values:
    """The Julian day of TT, from the time on a clock. Before 1960 that is taken as UT1.

    The leap seconds are ERFA's, and any later ones in the installed IERS data. No others are assumed.
    """
    return _later(jd_utc, clocks.tt_less_utc(plain(jd_utc)) / DAY)


@pointwise()
def tt_to_utc(jd_tt: ArrayLike) -> Values:
    """The inverse of `utc_to_tt`. Every day has 86,400 s here, so a leap second repeats the one after it.

    Both are Julian days. For a time within a leap second, see `sky.instants`.
    """
    return _later(jd_tt, -clocks.tt_less_utc_at(plain(jd_tt)) / DAY)


@pointwise()
def tt_to_tdb(jd_tt: ArrayLike) -> Values:
    """The Julian day of TDB, the time of the ephemerides, at the Earth's centre. It is within 2 ms of TT.

    The series is that of Fairhead and Bretagnon (1990), to 0.6 µs from 1550 to 2650.
    """
    return _later(jd_tt, tdb_less_tt(orientation.centuries(jd_tt)))


@pointwise()
def tdb_to_tt(jd_tdb: ArrayLike) -> Values:
    """The inverse of `tt_to_tdb`.

    Both are Julian days, and they differ by less than 2 ms. Arrays are taken, and NaN gives NaN.
    """
    return _later(jd_tdb, -tdb_less_tt(orientation.centuries(jd_tdb)))


@pointwise()
def precession_nutation(jd_tt: ArrayLike) -> Array:
    """The matrices, on the last two axes, that turn ICRF vectors to the true equator and equinox of date.

    They hold the frame bias, the precession of IAU 2006 and the nutation of IAU 2000A.
    """
    matrices: Array = as_matrix(orientation.Equator.at(orientation.centuries(jd_tt)).rotation)
    return matrices


@pointwise()
def sidereal_time(jd_tt: ArrayLike, delta_t: ArrayLike | None = None) -> Values:
    """Greenwich apparent sidereal time in radians, from 0 to 2π, at a Julian day of TT (IAU 2006/2000A).

    `timekeeping.sidereal_time` gives the same from UT1, and for any longitude.
    """
    found: Values = in_blocks(
        lambda day, lag: [orientation.sidereal_time(day, 0.0, -lag)], [plain(jd_tt), _in_days(delta_t, jd_tt)]
    )[0]
    return found

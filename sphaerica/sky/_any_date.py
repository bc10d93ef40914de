"""The Earth and the Sun at any date, for star places and solar time. Times are Julian days of TT."""

from typing import Any

import erfa
import numpy as np

from .._arrays.batches import extent
from .._arrays.checks import plain
from .._reduction import orientation
from ..ephemeris import load
from ..generated.precession import Direction
from ..generated.sky import joined_motion
from ._bodies import THE_SUN
from ._chain import EARTH, Vector, View, direction, standing


def components_of(state: Any) -> list[Any]:
    """Of a position and a velocity as ERFA gives them."""
    return [state[part][..., k][()] for part in "pv" for k in range(3)]


class _EarthAndSun:
    """DE421 where it serves, and beyond it ERFA's series, which is within 1″ from the year 1000 to 3000."""

    def _motion(self, body: Any, day: Any, offset: Any) -> Vector:
        source = load()
        (first, last), (earliest, latest) = source._span(EARTH), extent(jd := day + offset)
        if not (earliest < first or latest > last):
            return source._motion(body, day, offset)
        with np.errstate(invalid="ignore"):
            from_sun, from_barycentre = map(components_of, erfa.ufunc.epv00(day, offset)[:2])
        series = from_barycentre if body == EARTH else joined_motion(-1.0, *from_barycentre, *from_sun)
        covered = (jd >= first) & (jd <= last)
        filed = source._motion(body, np.where(covered, day, np.nan), offset)
        return [np.where(covered, *parts)[()] for parts in zip(filed, series, strict=True)]


ANY_DATE = _EarthAndSun()


def true_longitude(jd: Any) -> Any:
    """The Sun's geometric longitude, from the mean equinox of date."""
    away = View.of(ANY_DATE, day := plain(jd), 0.0).around[:3]
    return direction([-part for part in away], orientation.to_ecliptic(orientation.centuries(day))).longitude


def apparent_sun(jd: Any) -> Direction[Any]:
    """The Sun's right ascension and declination, for the true equator and equinox of date."""
    view, equator, _ = standing(ANY_DATE, plain(jd), 0.0, None, None)
    return direction(view.seen(THE_SUN), equator.rotation)

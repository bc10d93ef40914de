"""Where the Earth is, from ERFA's built-in ephemeris, which is at its best from 1900 to 2100."""

from typing import Any

import erfa
import numpy as np
from numpy.typing import ArrayLike

from .._arrays.vectors import components
from ..constants import MODERN
from ..generated import aberration, precession
from .displacement import turned


def earth(jd_tt: ArrayLike) -> tuple[Any, Any, Any]:
    """Its position from the Sun, and its position and velocity from the barycentre, in the ICRS."""
    with np.errstate(invalid="ignore"):
        from_sun, from_barycentre, _ = erfa.ufunc.epv00(jd_tt, 0.0)
    return from_sun["p"], from_barycentre["p"], from_barycentre["v"]


def true_longitude(jd_tt: ArrayLike) -> Any:
    """The Sun's geometric longitude, from the mean equinox of date."""
    return turned(components(-earth(jd_tt)[0]), erfa.ecm06(jd_tt, 0.0)).longitude


def apparent_place(jd_tt: ArrayLike) -> precession.Direction[Any]:
    """The Sun's right ascension and declination, for the true equator and equinox of date."""
    from_sun, _, velocity = earth(jd_tt)
    ray = components(-from_sun / np.linalg.norm(from_sun, axis=-1, keepdims=True))
    seen = aberration.boosted_ray(*ray, *components(velocity * MODERN.light_time))
    return turned(seen, erfa.pnm06a(jd_tt, 0.0))

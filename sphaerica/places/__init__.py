"""From the catalogue to the eyepiece: the mean, apparent and observed places of stars, and the way back.

The chain is exact, and holds at the poles. It has space motion, parallax, the Sun's deflection of light,
aberration, precession, nutation, the Earth's rotation, polar motion and refraction.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Latitudes, checks, pointwise
from .._arrays.batches import in_blocks
from .._arrays.checks import Values, doubles, plain
from .._reduction.clocks import DAY
from .._reduction.orientation import NO_TURN
from ..constants import MODERN, Constants
from ..generated import coordinates as _frames
from ..generated.coordinates import Equatorial
from ..refraction import Atmosphere
from ..sites import Site
from ..sky import _any_date
from ..sky._places import refracted
from ..sky._stars import Star, entry_of, moved
from ..sky._times import Instants
from ._sightlines import Sightlines, sightlines, to_mean_of_date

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

_BLOCK = 16_384


class Observed(NamedTuple):
    """Where a star is seen, in radians, with refraction in all five.

    The azimuth runs from north through east, and the hour angle from −π to π, positive to the west. The right
    ascension counts from the true equinox, as the sidereal time does.
    """

    azimuth: Values
    altitude: Values
    hour_angle: Values
    declination: Values
    right_ascension: Values


@pointwise()
def at_epoch(star: Star, jd: ArrayLike) -> Star:
    """The same star at another Julian day, in the same axes. It moves in a straight line.

    Only the star's own motion is applied, with no precession. Arrays of stars and of days broadcast.
    """
    return moved(star, jd, NO_TURN, star.equinox)


@pointwise()
def mean_place(star: Star, jd: ArrayLike, constants: Constants = MODERN) -> Star:
    """The same star at another Julian day, for the mean equator and equinox of that date.

    The star's own motion and the precession of `constants` are applied, but not nutation or aberration.
    """
    return moved(star, jd, to_mean_of_date(star.equinox, jd, constants), doubles(jd)[()])


def _along(
    function: Callable[..., Sequence[Any]],
    constants: Constants,
    equinox: ArrayLike | None,
    observer: Sequence[Any],
    points: Sequence[Any],
    atmosphere: Atmosphere | None = None,
) -> Sequence[Any]:
    """`function(sightlines, *points)`, in blocks that stay in the processor's cache."""
    own, count = [*observer, None if equinox is None else plain(equinox)], len(observer)
    if atmosphere is not None and atmosphere._points:
        return function(sightlines(constants, own[count], *observer), *points)
    if not any(type(x) is np.ndarray for x in own):
        view = sightlines(constants, own[count], *observer)
        return in_blocks(lambda *some: function(view, *some), points, _BLOCK)
    return in_blocks(
        lambda *x: function(sightlines(constants, x[count], *x[:count]), *x[count + 1 :]), [*own, *points]
    )


@pointwise()
def apparent_place(star: Star, jd_tt: ArrayLike, constants: Constants = MODERN) -> Equatorial[Any]:
    """The place from the Earth's centre, in radians, for the true equator and equinox of a Julian day of TT.

    It holds at any date: beyond 1899 to 2053, the Earth's motion comes from ERFA's series.
    """
    points = [np.subtract(jd_tt, star.epoch), *entry_of(star)]
    return Equatorial(
        *_along(
            lambda view, days, *entry: view.seen(entry, days),
            constants,
            star.equinox,
            [plain(jd_tt), 0.0],
            points,
        )
    )


@pointwise()
def from_apparent_place(
    right_ascension: ArrayLike,
    declination: Latitudes,
    jd_tt: ArrayLike,
    constants: Constants = MODERN,
    *,
    equinox: ArrayLike | None = None,
) -> Equatorial[Any]:
    """The inverse of `apparent_place`: back to the ICRS, or to the mean equinox of a Julian day.

    The star's own motion and parallax stay in the result.
    """
    points = [plain(right_ascension), plain(declination)]
    return Equatorial(*_along(Sightlines.unseen, constants, equinox, [plain(jd_tt), 0.0], points))


@pointwise()
def apparent_sun(jd_tt: ArrayLike) -> Equatorial[Any]:
    """The apparent place of the Sun's centre, in radians, for sights of it. It holds at any date.

    `jd_tt` is a Julian day of TT. The place is geocentric, for the true equator and equinox of date.
    """
    return Equatorial(*_any_date.apparent_sun(jd_tt))


def _at_a_site(
    jd_utc: ArrayLike, site: Site, dut1: ArrayLike | None, polar_motion: tuple[ArrayLike, ArrayLike]
) -> list[Any]:
    """The day, the offsets to TT and UT1, the site and the pole."""
    checks.latitude("latitude", site.latitude)
    pole = [checks.within("polar motion", part, -1e-4, 1e-4, "radians") for part in polar_motion]
    tt, ut1 = Instants(day := plain(jd_utc))._offsets()
    return [day, tt, *map(plain, (ut1 if dut1 is None else np.divide(dut1, DAY), *site, *pole))]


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

    `dut1` is UT1 − UTC in seconds, by default from `timescales`. `polar_motion` is the IERS's (x, y), in
    radians.
    """

    def observe(view: Sightlines, latitude: Any, days: Any, *entry: Any) -> Observed:
        azimuth, altitude = view.seen(entry, days)
        if atmosphere is not None:
            altitude = refracted(atmosphere.apparent_zenith_distance, altitude)
        hour_angle, declination = _frames.horizontal_to_equatorial(azimuth, altitude, latitude)
        right_ascension = _frames.right_ascension(hour_angle, view.sidereal_time)
        return Observed(azimuth, altitude, hour_angle, declination, right_ascension)

    day, tt, *_ = observer = _at_a_site(jd_utc, site, dut1, polar_motion)
    points = [plain(site.latitude), np.subtract(day + tt, star.epoch), *entry_of(star)]
    return Observed(*_along(observe, constants, star.equinox, observer, points, atmosphere))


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
    """The inverse of `observed_place`: back to the ICRS, or to the mean equinox of a Julian day.

    The star's own motion and parallax stay in the result.
    """
    seen = doubles(altitude)
    true = seen if atmosphere is None else refracted(atmosphere.true_zenith_distance, seen)
    observer = _at_a_site(jd_utc, site, dut1, polar_motion)
    return Equatorial(*_along(Sightlines.unseen, constants, equinox, observer, [plain(azimuth), plain(true)]))

"""Every trigonometric function that Sphaerica and pyerfa share, in nanoseconds a point at a million points.

Each side gets its vectors as it likes them: by components, or on the last axis. A race counts only if the two
sides agree.
"""

import sys
from collections.abc import Callable
from typing import Any, NamedTuple

import erfa
import numpy as np
from racing import Report, race, use_threads, vector_target

from sphaerica import calendar, coordinates, earth, places, precession, sphere
from sphaerica.angles import ARCSECOND
from sphaerica.constants import WGS84
from sphaerica.generated import places as places_kernels
from sphaerica.generated import precession as precession_kernels

POINTS, TARGET = 1_000_000, 10
NIGHT, OBLIQUITY, MAS = 2460379.4, 0.409, ARCSECOND / 1000


class Pair(NamedTuple):
    ours: Callable[[], Any]
    theirs: Callable[[], Any]
    gap: Callable[[Any, Any], Any]


def angles_apart(ours: Any, theirs: Any) -> Any:
    return erfa.seps(*ours[:2], *theirs[:2])


def turn_apart(ours: Any, theirs: Any) -> Any:
    return erfa.anpm(ours - theirs)


def directions_apart(ours: Any, theirs: Any) -> Any:
    return erfa.sepp(np.stack(ours[:3], axis=-1), theirs)


def pairs(count: int) -> dict[str, Pair]:
    chance = np.random.default_rng(1914)
    lon, lon2 = chance.uniform(0, 2 * np.pi, (2, count))
    lat, lat2 = np.arcsin(chance.uniform(-1, 1, (2, count)))
    east, north, receding = chance.normal(0, 50, (3, count))
    parallax, heights = chance.uniform(1, 100, count), chance.uniform(0, 9000, count)
    stars = places.Star.from_catalogue(np.degrees(lon), np.degrees(lat), east, north, parallax, receding)
    catalogue = lon, lat, east * MAS / np.cos(lat), north * MAS, parallax / 1000, receding
    points = erfa.gd2gc(1, lon, lat, heights)
    xyz, observer, small = np.ascontiguousarray(points.T), erfa.s2c(1.0, 0.3), east * 1e-6
    to_date, to_ecliptic = precession.precession_matrix(calendar.J2000, NIGHT), erfa.rx(OBLIQUITY, np.eye(3))
    astrom, _ = erfa.apci13(NIGHT, 0)

    def turned(matrix: Any) -> Any:
        return erfa.c2s(erfa.rxp(matrix, erfa.s2c(lon, lat)))

    return {
        "equatorial_to_horizontal / hd2ae": Pair(
            lambda: coordinates.equatorial_to_horizontal(lon, lat, lat2),
            lambda: erfa.hd2ae(lon, lat, lat2),
            angles_apart,
        ),
        "horizontal_to_equatorial / ae2hd": Pair(
            lambda: coordinates.horizontal_to_equatorial(lon, lat, lat2),
            lambda: erfa.ae2hd(lon, lat, lat2),
            angles_apart,
        ),
        "parallactic_angle / hd2pa": Pair(
            lambda: coordinates.parallactic_angle(lon, lat, lat2),
            lambda: erfa.hd2pa(lon, lat, lat2),
            turn_apart,
        ),
        "separation / seps": Pair(
            lambda: sphere.separation(lon, lat, lon2, lat2),
            lambda: erfa.seps(lon, lat, lon2, lat2),
            turn_apart,
        ),
        "position_angle / pas": Pair(
            lambda: sphere.position_angle(lon, lat, lon2, lat2),
            lambda: erfa.pas(lon, lat, lon2, lat2),
            turn_apart,
        ),
        "equatorial_to_ecliptic / s2c, rxp, c2s": Pair(
            lambda: coordinates.equatorial_to_ecliptic(lon, lat, OBLIQUITY),
            lambda: turned(to_ecliptic),
            angles_apart,
        ),
        "ecliptic_to_equatorial / s2c, rxp, c2s": Pair(
            lambda: coordinates.ecliptic_to_equatorial(lon, lat, OBLIQUITY),
            lambda: turned(to_ecliptic.T),
            angles_apart,
        ),
        "precess / s2c, rxp, c2s": Pair(
            lambda: precession.precess(lon, lat, calendar.J2000, NIGHT), lambda: turned(to_date), angles_apart
        ),
        "vector_towards / s2p": Pair(
            lambda: precession_kernels.vector_towards(lon, lat, parallax),
            lambda: erfa.s2p(lon, lat, parallax),
            directions_apart,
        ),
        "geodetic_to_geocentric / gd2gce": Pair(
            lambda: earth.geodetic_to_geocentric(lon, lat, heights),
            lambda: erfa.gd2gce(*WGS84, lon, lat, heights),
            directions_apart,
        ),
        "geocentric_to_geodetic / gc2gde": Pair(
            lambda: earth.geocentric_to_geodetic(*xyz), lambda: erfa.gc2gde(*WGS84, points), angles_apart
        ),
        "nutation_rotation / numat": Pair(
            lambda: precession_kernels.nutation_rotation(lat, small, small),
            lambda: erfa.numat(lat, small, small),
            lambda ours, theirs: np.stack(ours, axis=-1) - theirs.reshape(-1, 9),
        ),
        "star_position / pmpx": Pair(
            lambda: places_kernels.star_position(*stars[:6], 25 * 365.25, *observer),
            lambda: erfa.pmpx(*catalogue, 25.0, observer),
            directions_apart,
        ),
        "at_epoch / starpm": Pair(
            lambda: places.at_epoch(stars, NIGHT),
            lambda: erfa.ufunc.starpm(*catalogue, calendar.J2000, 0, NIGHT, 0),
            angles_apart,
        ),
        "apparent_place / atciq": Pair(
            lambda: places.apparent_place(stars, NIGHT),
            lambda: erfa.atciq(*catalogue, astrom),
            lambda ours, theirs: ours[1] - theirs[1],
        ),
        "from_apparent_place / aticq": Pair(
            lambda: places.from_apparent_place(lon, lat, NIGHT),
            lambda: erfa.aticq(lon, lat, astrom),
            lambda ours, theirs: angles_apart(ours, erfa.aticq(lon + erfa.eo06a(NIGHT, 0), lat, astrom)),
        ),
    }


def main() -> int:
    use_threads(1)
    report = Report()
    for title, (ours, theirs, gap) in pairs(POINTS).items():
        if not (apart := np.median(np.abs(gap(ours(), theirs())))) < MAS:
            raise SystemExit(f"{title}: the two sides differ by {apart:.2g}")
        report.row(title, race(ours, theirs, rounds=7), vector_target(TARGET), POINTS)
    return bool(report.missed)


if __name__ == "__main__":
    sys.exit(main())

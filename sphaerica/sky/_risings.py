"""Rising, setting, transit and twilight, on days and at sites that broadcast."""

import datetime
import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arrays import Latitudes, checks, pointwise
from .._arrays.batches import in_blocks
from .._arrays.checks import Values, plain
from .._reduction import clocks
from .._reduction.clocks import DAY
from ..angles import DEGREE
from ..ephemeris import Ephemeris, Source, load
from ..sites import Site
from ._bodies import THE_SUN, Fixed, Target, target_of
from ._chain import Station
from ._places import Where, site_of
from ._stars import in_icrs
from ._times import Instants, When, dates_of, instants, midnights
from ._watch import Crossings, Watch
from ._zones import Zone, zone_of

# The altitude of a point at rising, with 34′ of refraction; and of the centre of the Sun, 16′ lower.
POINT_HORIZON, DISC_HORIZON = math.radians(-34 / 60), math.radians(-50 / 60)
TWILIGHTS = {"civil": -6 * DEGREE, "nautical": -12 * DEGREE, "astronomical": -18 * DEGREE}
WINDOWS_AT_ONCE = 1024
_Flags = NDArray[np.bool_] | np.bool_


class RisingAndSetting(NamedTuple):
    """The crossings of a horizon on one day. Times are Julian days of UTC, and NaN for what does not occur.

    The setting may come before the rising. A star, or far from the equator the Sun or the Moon, may do either
    twice in a day. The azimuths are those of the first ones, in radians from north through east. `always_up`
    and `never_up` are true only on a day with no crossing.
    """

    rise: Values
    set: Values
    rise_azimuth: Values
    set_azimuth: Values
    second_rise: Values
    second_set: Values
    always_up: _Flags
    never_up: _Flags


class MeridianTransit(NamedTuple):
    """The upper transit on one day, as a Julian day of UTC, with the altitude in radians, unrefracted.

    About once a month the Moon has none, which gives NaN. Once a year a star has a second.
    """

    time: Values
    altitude: Values
    second_time: Values


def one_target(body: Any, source: Ephemeris) -> Target:
    target = target_of(body, source)
    if not isinstance(target, Fixed):
        return target
    star = in_icrs(target.star)
    if any(map(np.ndim, star)) or not np.isfinite(star[:7]).all():
        raise ValueError("events are found for one star at a time, whose entries are plain numbers")
    return Fixed(target.name, star)


def horizon_of(body: Target, horizon: Any, upper_limb: bool) -> tuple[Any, float]:
    """The altitude that counts, and the radius of the limb that must reach it."""
    if horizon is not None:
        return horizon, body.radius * upper_limb
    return (DISC_HORIZON, 0.0) if body == THE_SUN else (POINT_HORIZON, body.radius)


def in_tt(jd_utc: Any) -> Any:
    return jd_utc + clocks.tt_less_utc(jd_utc) / DAY


def in_utc(jd_tt: Any) -> Any:
    return jd_tt - clocks.tt_less_utc_at(jd_tt) / DAY


def _slots(found: Crossings, chosen: Any, count: int, *columns: Any) -> list[Any]:
    """For each column, its value at the first and at the second of the chosen crossings of each window."""
    window = found.window[chosen]
    rank = np.arange(len(window)) - window.searchsorted(window)
    tables = np.full((len(columns), 3, count), np.nan)
    cells = np.minimum(rank, 2) * count + window
    for table, column in zip(tables, columns, strict=True):
        table.put(cells, column[chosen])
    return list(tables[:, :2])


@pointwise()
def _daily(
    read: Callable[[Watch, Any, int], Sequence[Any]],
    kinds: Callable[[], Sequence[type]],
    body: Callable[[], Target],
    source: Ephemeris,
    day: Instants,
    site: Site,
    horizon: Latitudes,
    zone: datetime.tzinfo | None,
) -> tuple[Any, ...]:
    """`read(watch, horizons, count)` for the days in which the instants fall."""
    lags = [] if day.delta_t is None else [plain(day.delta_t)]

    def block(*parts: Any) -> Sequence[Any]:
        shape = np.broadcast(*parts).shape
        table = np.empty((len(parts), *shape))
        for k, part in enumerate(parts):
            table[k] = part
        table = table.reshape(len(parts), -1) if table.size else np.empty((len(parts), 0))
        known = np.isfinite(table).all(0)
        results: list[Any] = [
            np.full(known.size, np.nan if kind is float else False, kind) for kind in kinds()
        ]
        if known.any():
            date, latitude, longitude, height, level, *lag = table if known.all() else table[:, known]
            first, last = in_tt(midnights(np.add.outer((0, 1), date), zone))
            source.require((float(first.min()), float(last.max())))
            one_site = not any(map(np.ndim, parts[1:4]))
            station = Station.at(*parts[1:4]) if one_site else Station.at(latitude, longitude, height)
            watch = Watch(body(), source, first, last, station, *lag)
            for result, found in zip(results, read(watch, level, len(date)), strict=True):
                result[known] = found
        return [result.reshape(shape)[()] for result in results]

    arrays = [plain(dates_of(day.utc, zone)), *checks.site_parts(*site), plain(horizon), *lags]
    return tuple(in_blocks(block, arrays, WINDOWS_AT_ONCE, kinds()))


def rising_and_setting(
    body: Any,
    day: When,
    site: Where,
    *,
    zone: Zone = None,
    horizon: Latitudes | None = None,
    upper_limb: bool = False,
    ephemeris: Source = None,
) -> RisingAndSetting:
    """When a body rises and sets on the days in which some instants fall, from midnight to midnight.

    The days are those of `zone`, or of UTC. Days, sites and horizons broadcast; `observe` says what a body
    and a site may be. By default the Sun rises with its centre at −50′, and any other body with its upper
    limb at −34′, whatever the site's height. `horizon` sets the unrefracted altitude of the centre instead,
    in radians, or with `upper_limb` that of the limb.
    """
    source, place = load(ephemeris), zone_of(zone)
    target = one_target(body, source)
    level, radius = horizon_of(target, horizon, upper_limb)

    def read(watch: Watch, levels: Any, count: int) -> Sequence[Any]:
        found, starts_up = watch.crossings(levels, radius)
        utc = in_utc(found.tt)
        (rises, east), (sets, west) = (
            _slots(found, chosen, count, utc, found.azimuth) for chosen in (found.upward, ~found.upward)
        )
        stays = np.isnan(rises[0]) & np.isnan(sets[0])
        return rises[0], sets[0], east[0], west[0], rises[1], sets[1], stays & starts_up, stays & ~starts_up

    days, kinds = instants(day, place), [float] * 6 + [bool] * 2
    return RisingAndSetting(
        *_daily(read, lambda: kinds, lambda: target, source, days, site_of(site), level, place)
    )


def twilight(
    day: When, site: Where, kind: str = "civil", *, zone: Zone = None, ephemeris: Source = None
) -> RisingAndSetting:
    """The dawn, as `rise`, and the dusk, as `set`: when the Sun's centre is 6°, 12° or 18° below the horizon.

    `kind` is "civil", "nautical" or "astronomical". `always_up` means that it never gets so dark, and
    `never_up` that it never gets so light. The rest is as in `rising_and_setting`.
    """
    if kind not in TWILIGHTS:
        raise ValueError(f"twilight is civil, nautical or astronomical, not {kind!r}")
    return rising_and_setting("sun", day, site, zone=zone, horizon=TWILIGHTS[kind], ephemeris=ephemeris)


def meridian_transit(
    body: Any, day: When, site: Where, *, zone: Zone = None, ephemeris: Source = None
) -> MeridianTransit:
    """When a body's hour angle is zero, above the horizon or not. See `rising_and_setting` for the rest.

    This is the upper transit. A day on the clocks of `zone` may have none, or two.
    """
    source, place = load(ephemeris), zone_of(zone)
    target = one_target(body, source)

    def read(watch: Watch, _: Any, count: int) -> Sequence[Any]:
        found = watch.transits()
        times, altitudes = _slots(found, found.upward, count, in_utc(found.tt), found.altitude)
        return times[0], altitudes[0], times[1]

    days = instants(day, place)
    return MeridianTransit(
        *_daily(read, lambda: [float] * 3, lambda: target, source, days, site_of(site), 0.0, place)
    )

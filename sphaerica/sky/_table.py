"""A body's place and appearance at even steps of time, in degrees, for printing."""

import math
from typing import Any

import numpy as np

from .._reduction.clocks import DAY
from ..ephemeris import Source, load
from ..refraction import Atmosphere
from ._bodies import target_of
from ._frames import to_fk4, to_galactic
from ._places import Where, appearance, astrometric_place, observe
from ._times import (
    Instants,
    When,
    dates_of,
    format_time,
    instants,
    is_whole_days,
    midnights,
    one_instant,
    span,
)
from ._zones import Zone, zone_of

_MOST_ROWS = 1_000_000


def _steps(start: When, end: When | None, step: float | None, zone: Any) -> Instants:
    if end is None and step is None:
        return Instants(one_instant(start, zone)) if is_whole_days(start) else instants(start, zone)
    first, last = span(start, end, zone)
    step = 1.0 if step is None else step
    if not 0 < step < math.inf:
        raise ValueError(f"the step must be a positive number of days, not {step}")
    if (last - first) / step > _MOST_ROWS:
        raise ValueError(f"that makes {(last - first) / step:.3g} rows; take a longer step or a shorter span")
    # The end of a whole day is the start of the next, and is left out.
    last += (-1e-3 if is_whole_days(start if end is None else end) else 1e-3) / DAY
    days = step * np.arange((last - first) // step + 2)
    if zone is not None and step % 1 == 0:
        # Whole days keep the time on the zone's clocks, across a change of them.
        shown = (date := dates_of(first, zone)) + np.arange(-1, 2) / 24 + first - midnights(date, zone)
        times = midnights(shown[np.abs(midnights(shown, zone) - first).argmin()] + days, zone)
    else:
        times = first + days
    midnight = np.floor(times[times <= last] - 0.5) + 0.5
    seconds = np.round((times[times <= last] - midnight) * DAY, 3)
    return Instants(midnight + seconds // DAY, seconds % DAY / DAY)


def table(
    body: Any,
    start: When,
    end: When | None = None,
    step: float | None = None,
    site: Where | None = None,
    atmosphere: Atmosphere | None = None,
    *,
    zone: Zone = None,
    ephemeris: Source = None,
) -> dict[str, list[Any]]:
    """The columns that `sphaerica sky` prints: `observe`, `astrometric_place` and `appearance` together.

    There is a row every `step` days (by default 1) from `start` to `end`; a year, a month or a day counts
    whole. With neither an end nor a step there is one row. Each column's name ends in its unit, and NaN
    stands for what a body or a site lacks. The galactic and FK4 places are the astrometric one in those axes.
    """
    source, place = load(ephemeris), zone_of(zone)
    times = Instants(*(x if x is None else np.atleast_1d(x) for x in _steps(start, end, step, place)))
    seen = observe(body, times, site, atmosphere, ephemeris=source)
    charted = astrometric_place(body, times, site, ephemeris=source)
    looks = appearance(body, times, site, ephemeris=source)
    if np.shape(seen.distance) != np.shape(times.day):
        raise ValueError("a table is for one body and one site; `observe` takes arrays of them")
    angles = {
        ("ra", "dec", "azimuth", "altitude"): (*seen[:2], *seen[3:]),
        ("astrometric_ra", "astrometric_dec"): charted[:2],
        ("ecliptic_lon", "ecliptic_lat", "elongation", "phase_angle"): looks[:4],
        ("galactic_lon", "galactic_lat"): to_galactic(*charted[:2]),
        ("fk4_ra", "fk4_dec"): to_fk4(*charted[:2], times.tt),
    }
    numbers = {
        f"{name}_deg": np.degrees(x)
        for names, values in angles.items()
        for name, x in zip(names, values, strict=True)
    }
    numbers |= {"distance_au": seen.distance, "sun_distance_au": looks.sun_distance}
    numbers |= {"illuminated": looks.illuminated, "diameter_arcsec": np.degrees(looks.diameter) * 3600}
    count = len(times.day)
    texts: dict[str, Any] = {"body": [target_of(body, source).name] * count, "utc": format_time(times)}
    texts["local"] = [None] * count if place is None else format_time(times, place)
    return texts | {name: values.tolist() for name, values in numbers.items()}

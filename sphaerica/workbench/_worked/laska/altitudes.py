"""Láska's examples of time and latitude from altitudes."""

import math

import numpy as np

from .... import coordinates, observer, parallax, timekeeping
from ....angles import DEGREE, SECOND_OF_TIME, parse
from ....constants import Constants, Ellipsoid
from .. import Figures, example


@example("laska-1896", "time from altitudes", 3747)
def the_vienna_clock() -> Figures:
    """Vienna, 1851: the clock's error, from one zenith distance of the Sun."""
    latitude, declination = parse("48°11′43.6″"), parse("11°58′29.1″")
    centre = parse("51°23′36.4″") + parse("1′8.47″") + parse("15′50.43″")
    sphere = Constants(ellipsoid=Ellipsoid(6377397, 0))
    distance = parallax.distance_from_parallax(parse("8.48″"))
    altitude = parallax.geocentric_horizontal(0, math.pi / 2 - centre, distance, latitude, constants=sphere)[
        1
    ]
    true = math.pi / 2 - altitude
    yield "parallax in altitude", centre - true
    yield "true zenith distance", true
    from_result = coordinates.equatorial_to_horizontal(parse("44°27′15.0″"), declination, latitude).altitude
    observed = math.pi / 2 - from_result - (true - parse("51°23′36.4″"))
    yield "observed zenith distance", observed

    true = parse("51°40′28.7″")
    half_sum = (latitude + declination + true) / 2
    yield "2s", 2 * half_sum
    yield "s", half_sum
    yield "s − φ", half_sum - latitude
    yield "s − δ", half_sum - declination
    yield "s − z", half_sum - true

    equation = -parse("2m49.83s")
    morning, _ = observer.time_from_sun(
        math.pi / 2 - true, declination, equation, parse("21h5m24s"), latitude, astronomical=True
    )
    hour_angle = np.float64(morning.hour_angle)
    yield "hour angle, east", -hour_angle
    yield "the same, in time", -hour_angle
    yield "apparent time", hour_angle % math.tau
    mean = timekeeping.apparent_to_mean_time(hour_angle, equation)
    yield "mean time", mean
    yield "clock correction", np.float64(morning.clock_correction)


@example("laska-1896", "time from altitudes", 3902)
def table_of_reductions() -> Figures:
    """The table of 2 sin²(t/2), in seconds of arc."""
    for minutes in range(1, 19):
        seconds = np.arange(0, 60, 10)
        # For this star the reduction to the meridian is half the tabulated quantity, and has no second term.
        halves = observer.reduction_to_meridian(
            (60 * minutes + seconds) * SECOND_OF_TIME, -45 * DEGREE, 45 * DEGREE
        )
        for second, half in zip(seconds, halves, strict=True):
            yield f"at {minutes}m{second}s", 2 * half


@example("laska-1896", "latitude", 4262)
def westphals_latitude() -> Figures:
    """Westphal's latitude in Egypt, from one altitude of the Sun."""
    apparent = timekeeping.mean_to_apparent_time(parse("23h1m10s"), parse("15m0s"))
    hour_angle = coordinates.hour_angle(0, apparent)
    yield "apparent time", apparent
    yield "hour angle", hour_angle
    north, _ = observer.latitude_from_altitude(parse("49°17′22.8″"), parse("-10°12′16.1″"), hour_angle)
    yield "latitude", np.float64(north.latitude)

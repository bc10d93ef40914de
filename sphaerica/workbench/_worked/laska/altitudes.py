"""Láska's examples of time and latitude from altitudes."""

import math

import numpy as np

from .... import coordinates, observer, parallax, timekeeping
from ....angles import DEGREE, SECOND_OF_TIME, parse
from ....constants import Constants, Ellipsoid
from .. import Figures, example
from ..figures import Figure

# For each minute of time, the six printed cells, and the right value of each that is wrong.
_VERSED_SINES = (
    ("0′2″ 3″ 3″ 4″ 5″ 7″", "- - - - - -"),
    ("0′8″ 9″ 11″ 12″ 14″ 16″", "- - - - - -"),
    ("0′18″ 20″ 22″ 24″ 26″ 29″", "- - - - - -"),
    ("0′31″ 34″ 37″ 40″ 43″ 46″", "- - - - - -"),
    ("0′49″ 52″ 56″ 60″ 63″ 67″", "- - - - - -"),
    ("1′11″ 75″ 79″ 83″ 87″ 92″", "- - - - - -"),
    ("1′36″ 103″ 107″ 111″ 115″ 120″", "- 100.8″ 105.6″ - - -"),
    ("2′6″ 136″ 140″ 144″ 148″ 153″", "- 130.9″ 136.3″ 141.8″ - -"),
    ("2′39″ 174″ 178″ 182″ 186″ 191″", "- 165.0″ 171.0″ 177.2″ 183.5″ 189.8″"),
    ("3′16″ 217″ 221″ 225″ 229″ 234″", "- 202.9″ 209.6″ 216.4″ 223.4″ 230.4″"),
    ("3′58″ 265″ 269″ 273″ 277″ 282″", "- 244.8″ 252.1″ 259.6″ 267.2″ 274.9″"),
    ("4′43″ 318″ 322″ 326″ 330″ 335″", "- 290.6″ 298.6″ 306.7″ 315.0″ 323.3″"),
    ("5′32″ 376″ 380″ 384″ 388″ 393″", "- 340.3″ 349.0″ 357.7″ 366.6″ 375.6″"),
    ("6′25″ 439″ 443″ 447″ 451″ 456″", "- 393.9″ 403.3″ 412.7″ 422.2″ 431.9″"),
    ("7′22″ 507″ 511″ 515″ 519″ 524″", "- 451.5″ 461.5″ 471.5″ 481.7″ 492.0″"),
    ("8′22″ 580″ 584″ 588″ 592″ 597″", "- 513.0″ 523.6″ 534.3″ 545.2″ 556.1″"),
    ("9′27″ 658″ 662″ 666″ 670″ 675″", "- 578.4″ 589.6″ 601.0″ 612.5″ 624.1″"),
    ("10′36″ 741″ 745″ 749″ 753″ 758″", "- 647.7″ 659.6″ 671.6″ 683.8″ 696.0″"),
)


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
    note = "The sum is made with the right value."
    yield Figure(3777, "parallax in altitude", "5.65″", centre - true, correct="6.65″", note=note)
    note = "Line 3751 and the result need 51°."
    for line in (3778, 3786):
        yield Figure(line, "true zenith distance", "57°40′28.7″", true, correct="51°40′28.7″", note=note)
    from_result = coordinates.equatorial_to_horizontal(parse("44°27′15.0″"), declination, latitude).altitude
    observed = math.pi / 2 - from_result - (true - parse("51°23′36.4″"))
    yield Figure(3774, "observed zenith distance", "57°23′36.4″", observed, 0.3, "51°23′36.4″", note)

    true = parse("51°40′28.7″")
    half_sum = (latitude + declination + true) / 2
    yield Figure(3788, "2s", "111°57′41.4″", 2 * half_sum, correct="111°50′41.4″")
    yield Figure(3789, "s", "55°58′20.7″", half_sum, correct="55°55′20.7″")
    yield Figure(3791, "s − φ", "7°43′37.1″", half_sum - latitude)
    yield Figure(3792, "s − δ", "73°56′57.6″", half_sum - declination, correct="43°56′51.6″")
    yield Figure(3793, "s − z", "4°14′52.0″", half_sum - true)

    equation = -parse("2m49.83s")
    morning, _ = observer.time_from_sun(
        math.pi / 2 - true, declination, equation, parse("21h5m24s"), latitude, astronomical=True
    )
    hour_angle = np.float64(morning.hour_angle)
    note = "Six-place logarithms."
    yield Figure(3804, "hour angle, east", "44°27′15.0″", -hour_angle, 0.4, note=note)
    yield Figure(3805, "the same, in time", "2h57m49.00s", -hour_angle, 0.03, note=note)
    yield Figure(3806, "apparent time", "21h2m11.00s", hour_angle % math.tau, 0.03, note=note)
    mean = timekeeping.apparent_to_mean_time(hour_angle, equation)
    yield Figure(3812, "mean time", "21h5m0.83s", mean, 0.03, note=note)
    yield Figure(3814, "clock correction", "-23.17s", np.float64(morning.clock_correction), 0.03, note=note)


@example("laska-1896", "time from altitudes", 3902)
def table_of_reductions() -> Figures:
    """The table of 2 sin²(t/2), in seconds of arc."""
    note = "From the seventh row on, the cells go up by 4 or 5 whatever the row."
    for minutes, (cells, corrections) in enumerate(_VERSED_SINES, 1):
        seconds = np.arange(0, 60, 10)
        # For this star the reduction to the meridian is half the tabulated quantity, and has no second term.
        halves = observer.reduction_to_meridian(
            (60 * minutes + seconds) * SECOND_OF_TIME, -45 * DEGREE, 45 * DEGREE
        )
        for second, printed, right, half in zip(
            seconds, cells.split(), corrections.split(), halves, strict=True
        ):
            correct, why = (None, "") if right == "-" else (right, note)
            yield Figure(3903 + minutes, f"at {minutes}m{second}s", printed, 2 * half, None, correct, why)


@example("laska-1896", "latitude", 4262)
def westphals_latitude() -> Figures:
    """Westphal's latitude in Egypt, from one altitude of the Sun."""
    apparent = timekeeping.mean_to_apparent_time(parse("23h1m10s"), parse("15m0s"))
    hour_angle = coordinates.hour_angle(0, apparent)
    yield Figure(4270, "apparent time", "23h16m10s", apparent)
    yield Figure(4270, "hour angle", "-10°57′30.0″", hour_angle)
    north, _ = observer.latitude_from_altitude(parse("49°17′22.8″"), parse("-10°12′16.1″"), hour_angle)
    note = "The two angles at lines 4278 and 4288 give 30.54″, and the rest is in the logarithms."
    yield Figure(
        4290, "latitude", "29°6′30.24″", np.float64(north.latitude), correct="29°6′30.85″", note=note
    )

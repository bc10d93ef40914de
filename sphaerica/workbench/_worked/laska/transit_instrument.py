"""Láska's examples of the transit instrument."""

import math

import numpy as np

from .... import coordinates, observer
from ....angles import ARCSECOND, SECOND_OF_TIME, parse
from .. import Figures, example
from ..figures import Figure

_WIRES = 4, 5, 6, 8, 9, 10


@example("laska-1896", "transit instrument", 2943)
def clock_from_a_transit() -> Figures:
    """The right ascension that a transit and its clock correction imply."""
    found = coordinates.right_ascension(0, parse("22h15m10.76s") + parse("1m6.08s"))
    note = "The correction of the next day, at line 2958, shows that this one is right."
    yield Figure(2945, "right ascension", "22h18m16.84s", found, correct="22h16m16.84s", note=note)


@example("laska-1896", "transit instrument", 3007)
def setting_the_circle() -> Figures:
    """Zenith distances in the meridian of Lwów."""
    latitude, polaris = parse("49°50′11″"), parse("88°44′53″")
    for line, star, declination, printed in (
        (3025, "α Andromedae", parse("28°30′39″"), "21°19′32″"),
        (3041, "θ Ceti", parse("-8°43′31″"), "58°33′42″"),
        (3048, "Polaris", polaris, "38°54′42″"),
    ):
        yield Figure(line, star, printed, math.pi / 2 - coordinates.upper_culmination(declination, latitude))
    below = math.pi / 2 - coordinates.lower_culmination(polaris, latitude)
    yield Figure(3064, "Polaris below the pole", "41°24′56″", below)


@example("laska-1896", "transit instrument", 3454)
def intervals_of_the_wires() -> Figures:
    """The intervals of the wires, from a transit of 51 Cephei."""
    clock = "6h45m43.0s", "6h47m4.0s", "6h48m20.8s", "6h53m51.0s", "6h55m12.0s", "6h56m26.0s"
    delays = parse("6h51m6.3s") - np.array([parse(text) for text in clock])
    intervals = observer.wire_interval(delays, parse("87°13′3.17″"))
    rows = (
        (3467, "5m23.3s", 3483, "15.594s"),
        (3468, "4m2.3s", 3487, "11.703s"),
        (3469, "2m45.5s", 3491, "8.034s"),
        (3471, "-2m47.7s", 3485, "-7.996s"),
        (3472, "-4m5.7s", 3489, "-11.958s"),
        (3473, "-5m19.7s", 3493, "-15.520s"),
    )
    wrong = {"-2m47.7s": "-2m44.7s", "15.594s": "15.693s", "11.703s": "11.762s", "-11.958s": "-11.927s"}
    for row, (line, delay, later_line, interval) in enumerate(rows):
        wire = _WIRES[row]
        yield Figure(line, f"delay at wire {wire}", delay, delays[row], correct=wrong.get(delay))
        yield Figure(later_line, f"f of wire {wire}", interval, intervals[row], 0.003, wrong.get(interval))


@example("laska-1896", "transit instrument", 3497)
def reduction_to_the_middle_wire() -> Figures:
    """A transit, reduced to the middle wire."""
    # The first two are those of the logarithms at lines 3523 and 3524.
    intervals = np.array([10**1.19573, 10**1.07052, 8.034, -7.996, -11.958, -15.520]) * SECOND_OF_TIME
    delays = observer.wire_delay(intervals, parse("2°2′35.7″"))
    # Each wire's clock time, in seconds after 13h57m.
    rows = (
        (3510, -8.0, "15.70s", "70.70s"),
        (3511, -4.1, "11.77s", "7.67s"),
        (3512, -0.4, "8.04s", "7.64s"),
        (3514, 15.6, "-8.00s", "7.60s"),
        (3515, 19.7, "-11.97s", "7.72s"),
        (3516, 23.3, "-15.53s", "7.71s"),
    )
    wrong = {"70.70s": "7.70s", "7.71s": "7.77s"}
    for wire, found, (line, seconds, delay, reduced) in zip(_WIRES, delays, rows, strict=True):
        yield Figure(line, f"delay at wire {wire}", delay, found)
        middle = seconds * SECOND_OF_TIME + found
        yield Figure(line, f"middle wire from wire {wire}", reduced, middle, 0.02, wrong.get(reduced))


@example("laska-1896", "transit instrument", 3621)
def the_level() -> Figures:
    """The tilt of the axis, from a level in both positions."""
    tilt = observer.axis_level(15.9, 11.1, 12.0, 16.8, 1.5 * ARCSECOND)
    yield Figure(3577, "tilt, from the bubble's middle", "-0.67″", tilt)
    yield Figure(3629, "tilt, from its ends", "-0.68″", tilt)

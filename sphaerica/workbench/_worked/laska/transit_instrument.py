"""Láska's examples of the transit instrument."""

import math

import numpy as np

from .... import coordinates, observer
from ....angles import ARCSECOND, SECOND_OF_TIME, parse
from .. import Figures, example

_WIRES = 4, 5, 6, 8, 9, 10


@example("laska-1896", "transit instrument", 2943)
def clock_from_a_transit() -> Figures:
    """The right ascension that a transit and its clock correction imply."""
    found = coordinates.right_ascension(0, parse("22h15m10.76s") + parse("1m6.08s"))
    yield "right ascension", found


@example("laska-1896", "transit instrument", 3007)
def setting_the_circle() -> Figures:
    """Zenith distances in the meridian of Lwów."""
    latitude, polaris = parse("49°50′11″"), parse("88°44′53″")
    for star, declination in (
        ("α Andromedae", parse("28°30′39″")),
        ("θ Ceti", parse("-8°43′31″")),
        ("Polaris", polaris),
    ):
        yield star, math.pi / 2 - coordinates.upper_culmination(declination, latitude)
    below = math.pi / 2 - coordinates.lower_culmination(polaris, latitude)
    yield "Polaris below the pole", below


@example("laska-1896", "transit instrument", 3454)
def intervals_of_the_wires() -> Figures:
    """The intervals of the wires, from a transit of 51 Cephei."""
    clock = "6h45m43.0s", "6h47m4.0s", "6h48m20.8s", "6h53m51.0s", "6h55m12.0s", "6h56m26.0s"
    delays = parse("6h51m6.3s") - np.array([parse(text) for text in clock])
    intervals = observer.wire_interval(delays, parse("87°13′3.17″"))
    for row, wire in enumerate(_WIRES):
        yield f"delay at wire {wire}", delays[row]
        yield f"f of wire {wire}", intervals[row]


@example("laska-1896", "transit instrument", 3497)
def reduction_to_the_middle_wire() -> Figures:
    """A transit, reduced to the middle wire."""
    # The first two are those of the logarithms at lines 3523 and 3524.
    intervals = np.array([10**1.19573, 10**1.07052, 8.034, -7.996, -11.958, -15.520]) * SECOND_OF_TIME
    delays = observer.wire_delay(intervals, parse("2°2′35.7″"))
    # Each wire's clock time, in seconds after 13h57m.
    clock = -8.0, -4.1, -0.4, 15.6, 19.7, 23.3
    for wire, found, seconds in zip(_WIRES, delays, clock, strict=True):
        yield f"delay at wire {wire}", found
        middle = seconds * SECOND_OF_TIME + found
        yield f"middle wire from wire {wire}", middle


@example("laska-1896", "transit instrument", 3621)
def the_level() -> Figures:
    """The tilt of the axis, from a level in both positions."""
    tilt = observer.axis_level(15.9, 11.1, 12.0, 16.8, 1.5 * ARCSECOND)
    yield "tilt, from the bubble's middle", tilt
    yield "tilt, from its ends", tilt

"""Láska's examples of mean and sidereal time, and of interpolation."""

import math

import numpy as np

from .... import interpolation, observer, timekeeping
from ....angles import HOUR, parse
from ....constants import LASKA
from .. import Figures, example
from ..figures import Figure


def _gain(mean_interval: float) -> float:
    return float(timekeeping.mean_to_sidereal_interval(mean_interval, LASKA)) - mean_interval


def _loss(sidereal_interval: float) -> float:
    return sidereal_interval - float(timekeeping.sidereal_to_mean_interval(sidereal_interval, LASKA))


@example("laska-1896", "time", 966)
def the_two_days() -> Figures:
    """The lengths of the mean and the sidereal day."""
    note = "The year is 365.24222 days at line 922."
    yield Figure(966, "the mean Sun's daily motion", "0.9856472°", _gain(math.tau), 2e-7, note=note)
    yield Figure(966, "the same", "59′8.33″", _gain(math.tau))
    yield Figure(980, "the same, in time", "3m56.555s", _gain(math.tau))
    yield Figure(1008, "a mean day, over 24h of sidereal time", "3m56.56s", _gain(math.tau))
    yield Figure(1010, "a sidereal day, short of 24h of mean time", "3m55.91s", _loss(math.tau))
    yield Figure(1083, "gain in an hour", "9.8565s", _gain(HOUR))
    yield Figure(1162, "loss in a minute", "0.1638s", _loss(HOUR / 60))
    yield Figure(1171, "gain in a minute", "0.1643s", _gain(HOUR / 60))
    yield Figure(1175, "gain in an hour of longitude", "9.8558s", _gain(HOUR), correct="9.8565s")


@example("laska-1896", "time", 1026)
def sidereal_to_mean_interval() -> Figures:
    """An interval of sidereal time, in mean time."""
    interval = parse("10h41m12s")
    yield Figure(1036, "reduction of 10h10m24s", "-1m40s", -_loss(parse("10h10m24s")))
    yield Figure(1064, "whole reduction", "-1m45.05s", -_loss(interval))
    yield Figure(1068, "mean interval", "10h39m26.95s", interval - _loss(interval))


@example("laska-1896", "time", 1088)
def sidereal_time_at_noon() -> Figures:
    """The sidereal time at mean noon in Lwów, from that in Paris and in Berlin."""
    in_paris = parse("18h39m9.261s")
    at_noon = timekeeping.mean_to_sidereal_time(0, in_paris, parse("1h26m50.26s"), LASKA)
    yield Figure(1101, "reduction from Paris", "-14.140s", at_noon - in_paris, correct="-14.265s")
    note = "From line 1101."
    yield Figure(1103, "at the start of 1850", "18h38m55.121s", at_noon, correct="18h38m54.996s", note=note)
    note = "With the difference of longitude at line 1238."
    yield Figure(
        1118, "reduction from Berlin", "-6.87s", -_gain(parse("42m36s")), correct="-7.00s", note=note
    )


@example("laska-1896", "time", 1120)
def mean_to_sidereal_time() -> Figures:
    """The sidereal time at a mean time."""
    mean = parse("8h20m30s")
    yield Figure(1141, "reduction", "1m22.22s", _gain(mean))
    yield Figure(1145, "sidereal interval", "8h21m52.22s", mean + _gain(mean))
    sidereal = timekeeping.mean_to_sidereal_time(mean, parse("14h44m49.35s"), constants=LASKA)
    yield Figure(1151, "sidereal time", "23h6m41.57s", sidereal)


@example("laska-1896", "time", 1286)
def the_moon_interpolated() -> Figures:
    """The Moon's right ascension between two rows of an almanac, by Newton's formula."""
    third = parse("22h27m15.4s") + parse("28m10.0s")
    note = "The printed differences need this value."
    yield Figure(1294, "the third row", "22h55m26.5s", third, correct="22h55m25.4s", note=note)
    rows = np.array([parse("21h58m28.4s"), parse("22h27m15.4s"), third, parse("23h23m3.4s")])
    _, first, second, last = interpolation.differences(rows)
    note = "The differences need 3.3s in the last row."
    yield Figure(1307, "first difference", "28m47.0s", first[0])
    yield Figure(1308, "second difference", "-37.0s", second[0])
    yield Figure(1309, "first difference", "27m37.9s", first[2], 0.11, note=note)
    yield Figure(1309, "second difference", "-32.1s", second[1], 0.11, note=note)
    yield Figure(1309, "third difference", "4.9s", last[0], 0.11, note=note)

    # The sum of these terms is lost from the notes.
    sums = [
        interpolation.interpolate([0, 12, 24, 36], rows, 6, order=order, formula="newton")
        for order in (1, 2, 3)
    ]
    terms = np.diff([rows[0], *sums])
    for order, printed in enumerate(("14m23.5s", "4.6s", "0.3s"), 1):
        yield Figure(1313 + order, f"term of order {order}", printed, terms[order - 1])


@example("laska-1896", "time from altitudes", 3938)
def arcturus_at_equal_altitudes() -> Figures:
    """The time of culmination, from two equal altitudes of Arcturus."""
    # The middle of a star's two times does not depend on its declination or on the latitude.
    upper, _ = observer.time_from_equal_altitudes(
        parse("11h4m57s"), parse("17h21m30s"), parse("20°"), parse("50°")
    )
    note = "The digits of this example do not fit each other, and its clock correction cannot be checked."
    yield Figure(
        3954, "culmination", "14h13m10s", np.float64(upper.transit), correct="14h13m13.5s", note=note
    )

"""Láska's examples of mean and sidereal time, and of interpolation."""

import math

import numpy as np

from .... import interpolation, observer, timekeeping
from ....angles import HOUR, parse
from ....constants import LASKA
from .. import Figures, example


def _gain(mean_interval: float) -> float:
    return float(timekeeping.mean_to_sidereal_interval(mean_interval, LASKA)) - mean_interval


def _loss(sidereal_interval: float) -> float:
    return sidereal_interval - float(timekeeping.sidereal_to_mean_interval(sidereal_interval, LASKA))


@example("laska-1896", "time", 966)
def the_two_days() -> Figures:
    """The lengths of the mean and the sidereal day."""
    yield "the mean Sun's daily motion", _gain(math.tau)
    yield "the same", _gain(math.tau)
    yield "the same, in time", _gain(math.tau)
    yield "a mean day, over 24h of sidereal time", _gain(math.tau)
    yield "a sidereal day, short of 24h of mean time", _loss(math.tau)
    yield "gain in an hour", _gain(HOUR)
    yield "loss in a minute", _loss(HOUR / 60)
    yield "gain in a minute", _gain(HOUR / 60)
    yield "gain in an hour of longitude", _gain(HOUR)


@example("laska-1896", "time", 1026)
def sidereal_to_mean_interval() -> Figures:
    """An interval of sidereal time, in mean time."""
    interval = parse("10h41m12s")
    yield "reduction of 10h10m24s", -_loss(parse("10h10m24s"))
    yield "whole reduction", -_loss(interval)
    yield "mean interval", interval - _loss(interval)


@example("laska-1896", "time", 1088)
def sidereal_time_at_noon() -> Figures:
    """The sidereal time at mean noon in Lwów, from that in Paris and in Berlin."""
    in_paris = parse("18h39m9.261s")
    at_noon = timekeeping.mean_to_sidereal_time(0, in_paris, parse("1h26m50.26s"), LASKA)
    yield "reduction from Paris", at_noon - in_paris
    yield "at the start of 1850", at_noon
    yield "reduction from Berlin", -_gain(parse("42m36s"))


@example("laska-1896", "time", 1120)
def mean_to_sidereal_time() -> Figures:
    """The sidereal time at a mean time."""
    mean = parse("8h20m30s")
    yield "reduction", _gain(mean)
    yield "sidereal interval", mean + _gain(mean)
    sidereal = timekeeping.mean_to_sidereal_time(mean, parse("14h44m49.35s"), constants=LASKA)
    yield "sidereal time", sidereal


@example("laska-1896", "time", 1286)
def the_moon_interpolated() -> Figures:
    """The Moon's right ascension between two rows of an almanac, by Newton's formula."""
    third = parse("22h27m15.4s") + parse("28m10.0s")
    yield "the third row", third
    rows = np.array([parse("21h58m28.4s"), parse("22h27m15.4s"), third, parse("23h23m3.4s")])
    _, first, second, last = interpolation.differences(rows)
    yield "first difference 1", first[0]
    yield "second difference 1", second[0]
    yield "first difference 3", first[2]
    yield "second difference 2", second[1]
    yield "third difference", last[0]

    # The sum of these terms is lost from the notes.
    sums = [
        interpolation.interpolate([0, 12, 24, 36], rows, 6, order=order, formula="newton")
        for order in (1, 2, 3)
    ]
    terms = np.diff([rows[0], *sums])
    for order in (1, 2, 3):
        yield f"term of order {order}", terms[order - 1]


@example("laska-1896", "time from altitudes", 3938)
def arcturus_at_equal_altitudes() -> Figures:
    """The time of culmination, from two equal altitudes of Arcturus."""
    # The middle of a star's two times does not depend on its declination or on the latitude.
    upper, _ = observer.time_from_equal_altitudes(
        parse("11h4m57s"), parse("17h21m30s"), parse("20°"), parse("50°")
    )
    yield "culmination", np.float64(upper.transit)

"""Láska's examples of mean and apparent places, and of the fictitious year."""

import math

import numpy as np

from .... import precession
from ....angles import ARCSECOND, SECOND_OF_TIME, parse
from ....calendar import julian_day
from ....constants import JULIAN_YEAR, LASKA
from ....generated.precession import change_by_series, day_number_shifts, precession_rates
from ....timekeeping import besselian_year_to_jd
from .. import Figures, example


@example("laska-1896", "precession", 2295)
def table_of_m_and_n() -> Figures:
    """The yearly precession m and n, against the formulas of lines 2215 and 2216."""
    years = np.arange(1800, 1901, 10)
    rates = precession.general_precession(besselian_year_to_jd(years), LASKA)
    m, n = rates.m * JULIAN_YEAR, rates.n * JULIAN_YEAR
    yield "m in 1800", m[0]
    yield "log n, in time", math.log10(n[0] / SECOND_OF_TIME)
    yield "log n", math.log10(n[0] / ARCSECOND)
    for row in range(1, len(years)):
        found = (m[row] / SECOND_OF_TIME - 3) * 1e5
        yield f"last four decimals of m in {years[row]}", found


@example("laska-1896", "precession", 2351)
def mean_place() -> Figures:
    """α Andromedae from 1860 to 1896, by the rates at the middle epoch."""
    years, start = 36, np.array([parse("0h1m9.37s"), parse("28°19′3.9″")])
    rates = precession.precession_rates(start[0], start[1], besselian_year_to_jd(1860), LASKA)
    yield "yearly precession in δ", rates[1] * JULIAN_YEAR
    rough = start + years * np.array([parse("3.076s"), parse("20.06″")])
    yield "rough right ascension", rough[0]
    yield "rough declination", rough[1]
    middle = (start + rough) / 2
    yield "middle right ascension", middle[0]
    yield "middle declination", middle[1]

    m, n = parse("3.07115s"), 10**1.302092 * ARCSECOND
    change = years * np.array(precession_rates(middle[0], middle[1], m, n))
    end = start + change
    yield "right ascension", end[0]
    yield "change of declination", change[1]
    yield "declination", end[1]

    own = years * np.array([parse("0.0095s"), parse("-0.156″")])
    yield "proper motion in α", own[0]
    yield "proper motion in δ", own[1]
    yield "right ascension with it", end[0] + own[0]
    yield "declination with it", end[1] + own[1]


@example("laska-1896", "aberration", 2731)
def apparent_place() -> Figures:
    """The apparent place of α Andromedae on 30 April 1896, by day numbers."""
    mean = parse("0h3m0.64s"), parse("28°30′58.6″")
    g, h, i = 10 ** np.array([1.0963, 1.2901, 0.7879]) * ARCSECOND
    big_g, big_h = parse("319°56′"), parse("226°29′")
    fraction = (julian_day(1896, 4, 30) - julian_day(1896, 1, 0)) / 365
    yield "fraction of the year", fraction

    of_g = day_number_shifts(*mean, 0, g, big_g, 0, 0, 0)
    of_h = day_number_shifts(*mean, 0, 0, 0, h, big_h, 0)
    of_i = day_number_shifts(*mean, 0, 0, 0, 0, 0, -i)
    yield "term of g in α", of_g[0]
    yield "term of h in α", of_h[0]
    yield "term of g in δ", of_g[1]
    yield "term of h in δ", of_h[1]
    yield "term of i in δ", of_i[1]

    numbers = precession.IndependentDayNumbers(21.98 * ARCSECOND, g, big_g, h, big_h, -i)
    # The notes leave out the proper motion of a third of a year.
    right_ascension, declination = precession.mean_to_apparent(*mean, numbers)
    yield "right ascension", right_ascension
    yield "declination", declination


@example("laska-1896", "aberration", 2835)
def fictitious_year() -> Figures:
    """The meridian on which Bessel's year begins, by the formula of line 2890."""
    start = parse("280°")
    yield "280° in time", start
    for years in range(90, 101):
        drift = change_by_series(parse("11m12.18798s"), 2 * parse("0.002975s"), years)
        meridian = parse("-2h25m32.698s") + drift - years % 4 * parse("6h")
        yield f"K for {1800 + years}", meridian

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
from ..figures import Figure


@example("laska-1896", "precession", 2295)
def table_of_m_and_n() -> Figures:
    """The yearly precession m and n, against the formulas of lines 2215 and 2216."""
    years = np.arange(1800, 1901, 10)
    rates = precession.general_precession(besselian_year_to_jd(years), LASKA)
    m, n = rates.m * JULIAN_YEAR, rates.n * JULIAN_YEAR
    note = "The table is not made from quite the constants of the formulas."
    yield Figure(2296, "m in 1800", "3.06968s", m[0], 0.00011, note=note)
    yield Figure(2296, "log n, in time", "0.126146", math.log10(n[0] / SECOND_OF_TIME), 0.0001, note=note)
    yield Figure(2296, "log n", "1.302238", math.log10(n[0] / ARCSECOND), 0.0001, note=note)
    decimals = "6987", "7006", "7025", "7044", "7063", "7081", "7100", "7119", "7138", "7157"
    for row, printed in enumerate(decimals, 1):
        found = (m[row] / SECOND_OF_TIME - 3) * 1e5
        yield Figure(2296 + row, f"last four decimals of m in {years[row]}", printed, found, 11, note=note)


@example("laska-1896", "precession", 2351)
def mean_place() -> Figures:
    """α Andromedae from 1860 to 1896, by the rates at the middle epoch."""
    years, start = 36, np.array([parse("0h1m9.37s"), parse("28°19′3.9″")])
    rates = precession.precession_rates(start[0], start[1], besselian_year_to_jd(1860), LASKA)
    note = "Line 2366 has the right value."
    yield Figure(2355, "yearly precession in δ", "20.6″", rates[1] * JULIAN_YEAR, correct="20.06″", note=note)
    rough = start + years * np.array([parse("3.076s"), parse("20.06″")])
    yield Figure(2364, "rough right ascension", "0h3m0.11s", rough[0])
    yield Figure(2366, "rough declination", "28°31′6″", rough[1])
    middle = (start + rough) / 2
    yield Figure(2370, "middle right ascension", "0h2m4.74s", middle[0])
    yield Figure(2372, "middle declination", "28°25′5″", middle[1])

    m, n = parse("3.07115s"), 10**1.302092 * ARCSECOND
    change = years * np.array(precession_rates(middle[0], middle[1], m, n))
    end = start + change
    yield Figure(2401, "right ascension", "0h3m0.16s", end[0])
    yield Figure(2413, "change of declination", "12′1.7″", change[1])
    yield Figure(2417, "declination", "28°31′5.6″", end[1], 0.2)

    own = years * np.array([parse("0.0095s"), parse("-0.156″")])
    yield Figure(2454, "proper motion in α", "0.23s", own[0], correct="0.34s")
    yield Figure(2456, "proper motion in δ", "-5.6″", own[1])
    note = "From line 2454."
    yield Figure(
        2471, "right ascension with it", "0h3m0.39s", end[0] + own[0], correct="0h3m0.51s", note=note
    )
    yield Figure(2473, "declination with it", "28°31′0.0″", end[1] + own[1], 0.2)


@example("laska-1896", "aberration", 2731)
def apparent_place() -> Figures:
    """The apparent place of α Andromedae on 30 April 1896, by day numbers."""
    mean = parse("0h3m0.64s"), parse("28°30′58.6″")
    g, h, i = 10 ** np.array([1.0963, 1.2901, 0.7879]) * ARCSECOND
    big_g, big_h = parse("319°56′"), parse("226°29′")
    fraction = (julian_day(1896, 4, 30) - julian_day(1896, 1, 0)) / 365
    yield Figure(2761, "fraction of the year", "0.38", fraction, correct="0.33")

    of_g = day_number_shifts(*mean, 0, g, big_g, 0, 0, 0)
    of_h = day_number_shifts(*mean, 0, 0, 0, h, big_h, 0)
    of_i = day_number_shifts(*mean, 0, 0, 0, 0, 0, -i)
    yield Figure(2793, "term of g in α", "-4.30″", of_g[0])
    note = "The sum is made with the right value."
    yield Figure(2795, "term of h in α", "-15.29″", of_h[0], correct="-16.29″", note=note)
    yield Figure(2809, "term of g in δ", "9.66″", of_g[1])
    yield Figure(2811, "term of h in δ", "-6.32″", of_h[1])
    yield Figure(2813, "term of i in δ", "-5.39″", of_i[1])

    numbers = precession.IndependentDayNumbers(21.98 * ARCSECOND, g, big_g, h, big_h, -i)
    # The notes leave out the proper motion of a third of a year.
    right_ascension, declination = precession.mean_to_apparent(*mean, numbers)
    yield Figure(2807, "right ascension", "0h3m0.73s", right_ascension)
    yield Figure(2821, "declination", "28°30′56.5″", declination)


@example("laska-1896", "aberration", 2835)
def fictitious_year() -> Figures:
    """The meridian on which Bessel's year begins, by the formula of line 2890."""
    start = parse("280°")
    yield Figure(2835, "280° in time", "18h40m", start)
    for line in (2849, 2854):
        yield Figure(line, "280° in time", "14h20m", start, correct="18h40m")
    table = (
        *("2h23m8.32s", "-3h25m38.96s", "14h15m33.30s", "8h56m46.30s", "3h7m59.48s", "-2h40m47.99s"),
        *("15h30m24.77s", "9h41m37.52s", "3h52m50.21s", "-1h55m57.23s", "16h15m16.57s"),
    )
    note = "The table follows the formula only to a second."
    for row, printed in enumerate(table):
        years = 90 + row
        drift = change_by_series(parse("11m12.18798s"), 2 * parse("0.002975s"), years)
        meridian = parse("-2h25m32.698s") + drift - years % 4 * parse("6h")
        correct = "14h45m33.8s" if years == 92 else None
        yield Figure(2876 + row, f"K for {1800 + years}", printed, meridian, 1, correct, note)

"""Rudzki's examples of time and the calendar."""

from .... import calendar, interpolation, timekeeping
from ....angles import HOUR, SECOND_OF_TIME, parse
from ....constants import JULIAN_YEAR, RUDZKI
from .. import Figures, example

_BOOK = "rudzki-1914"
_DAY = 24 * HOUR
_EVENING = parse("7h19m50.27s")  # at Kraków, at 7 pm Central European Time
_EAST_OF_PARIS = parse("1h10m29.3s")
_ALMANAC = parse("15h33m47.81s"), _EAST_OF_PARIS, RUDZKI


@example(_BOOK, "VII", 2694)
def equation_of_time() -> Figures:
    """The equation of time, mean less apparent."""
    in_berlin = [parse("-15m28.03s"), parse("-15m18.06s")]
    found = interpolation.interpolate([0, _DAY], in_berlin, _DAY - parse("26m15.48s"))
    yield "at Kraków's noon on 1911 November 16", found
    greatest = -timekeeping.equation_of_time(calendar.julian_day(1911, 2, 11, 12))
    yield "on February 11", greatest


@example(_BOOK, "VII", 2734)
def dates() -> Figures:
    """Julian days, and the start of Bessel's year."""
    eve = calendar.julian_day(1912, 1, 0, astronomical=True)
    start = (timekeeping.besselian_year_to_jd(1912) - eve) * _DAY + parse("1h19m50.27s")
    day, time = divmod(start, _DAY)
    yield "day of January on which 1912.0 falls", day
    yield "its time at Kraków", time
    yield "1900 January 0", calendar.julian_day(1900, 1, 0, astronomical=True)
    yield "1911 December 31", eve


@example(_BOOK, "VII", 2760)
def lengths_of_the_days() -> Figures:
    """The lengths of the sidereal and the mean day."""
    yield "sidereal day", timekeeping.sidereal_to_mean_interval(86400, RUDZKI)
    yield "mean day", timekeeping.mean_to_sidereal_interval(86400, RUDZKI)
    yield "gain in an hour", timekeeping.mean_to_sidereal_interval(3600, RUDZKI) - 3600


@example(_BOOK, "VII", 2786)
def sidereal_time() -> Figures:
    """Sidereal time at Kraków on 1911 November 15."""
    yield "at mean noon", timekeeping.mean_to_sidereal_time(0, *_ALMANAC)
    yield "since noon", timekeeping.mean_to_sidereal_interval(_EVENING, RUDZKI)
    yield "at 7 pm", timekeeping.mean_to_sidereal_time(_EVENING, *_ALMANAC)


@example(_BOOK, "VII", 2802)
def apparent_time() -> Figures:
    """Apparent time at the same instant, in two ways."""
    in_paris = _EVENING - _EAST_OF_PARIS
    yield "mean time at Paris", in_paris
    equation = interpolation.interpolate([0, _DAY], [parse("-15m27.71s"), parse("-15m17.72s")], in_paris)
    yield "equation of time", equation
    yield "apparent time, from the equation", timekeeping.mean_to_apparent_time(_EVENING, -equation)
    sun = parse("15h18m20.10s") + 10.255 * SECOND_OF_TIME * in_paris / HOUR
    yield "right ascension of the Sun", sun
    hour_angle = timekeeping.mean_to_sidereal_time(_EVENING, *_ALMANAC) - sun
    yield "apparent time, from the Sun", hour_angle


@example(_BOOK, "XIV", 6648)
def centuries() -> Figures:
    """The Julian centuries from 1900 January 1 to 1912 February 4."""
    days = calendar.julian_day(1912, 2, 4) - calendar.julian_day(1900, 1, 1)
    yield "days", days
    yield "centuries", days / (100 * JULIAN_YEAR)

"""Rudzki's examples of time and the calendar."""

from .... import calendar, interpolation, timekeeping
from ....angles import HOUR, SECOND_OF_TIME, parse
from ....constants import JULIAN_YEAR, RUDZKI
from .. import Figures, example
from ..figures import Figure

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
    yield Figure(2700, "at Kraków's noon on 1911 November 16", "-15m18.24s", found)
    greatest = -timekeeping.equation_of_time(calendar.julian_day(1911, 2, 11, 12))
    note = "The book has nearly 11½ minutes, for 14½."
    yield Figure(2702, "on February 11", "11m", greatest, correct="14.4m", note=note)


@example(_BOOK, "VII", 2734)
def dates() -> Figures:
    """Julian days, and the start of Bessel's year."""
    eve = calendar.julian_day(1912, 1, 0, astronomical=True)
    start = (timekeeping.besselian_year_to_jd(1912) - eve) * _DAY + parse("1h19m50.27s")
    day, time = divmod(start, _DAY)
    note = "By the book's own rule, January 1 starts at its noon."
    yield Figure(2738, "day of January on which 1912.0 falls", "2", day, within=0.5, correct="1", note=note)
    yield Figure(2738, "its time at Kraków", "6h36m", time)
    yield Figure(2742, "1900 January 0", "2415020", calendar.julian_day(1900, 1, 0, astronomical=True), 0.1)
    yield Figure(2742, "1911 December 31", "2491402", eve, within=0.1, correct="2419402")


@example(_BOOK, "VII", 2760)
def lengths_of_the_days() -> Figures:
    """The lengths of the sidereal and the mean day."""
    yield Figure(2762, "sidereal day", "86164.091", timekeeping.sidereal_to_mean_interval(86400, RUDZKI))
    yield Figure(2766, "mean day", "86636.555", timekeeping.mean_to_sidereal_interval(86400, RUDZKI))
    yield Figure(
        2780, "gain in an hour", "9.8565", timekeeping.mean_to_sidereal_interval(3600, RUDZKI) - 3600
    )


@example(_BOOK, "VII", 2786)
def sidereal_time() -> Figures:
    """Sidereal time at Kraków on 1911 November 15."""
    yield Figure(2796, "at mean noon", "15h33m36.23s", timekeeping.mean_to_sidereal_time(0, *_ALMANAC))
    yield Figure(2798, "since noon", "7h21m2.52s", timekeeping.mean_to_sidereal_interval(_EVENING, RUDZKI))
    yield Figure(2800, "at 7 pm", "22h54m38.75s", timekeeping.mean_to_sidereal_time(_EVENING, *_ALMANAC))


@example(_BOOK, "VII", 2802)
def apparent_time() -> Figures:
    """Apparent time at the same instant, in two ways."""
    in_paris = _EVENING - _EAST_OF_PARIS
    yield Figure(2806, "mean time at Paris", "6h9m21.0s", in_paris)
    equation = interpolation.interpolate([0, _DAY], [parse("-15m27.71s"), parse("-15m17.72s")], in_paris)
    yield Figure(2813, "equation of time", "-15m25.15s", equation)
    yield Figure(2817, "from it", "7h35m15.42s", timekeeping.mean_to_apparent_time(_EVENING, -equation))
    sun = parse("15h18m20.10s") + 10.255 * SECOND_OF_TIME * in_paris / HOUR
    yield Figure(2825, "right ascension of the Sun", "15h19m23.23s", sun)
    hour_angle = timekeeping.mean_to_sidereal_time(_EVENING, *_ALMANAC) - sun
    yield Figure(2827, "from it", "7h32m15.52s", hour_angle, correct="7h35m15.52s")


@example(_BOOK, "XIV", 6648)
def centuries() -> Figures:
    """The Julian centuries from 1900 January 1 to 1912 February 4."""
    days = calendar.julian_day(1912, 2, 4) - calendar.julian_day(1900, 1, 1)
    yield Figure(6650, "days", "4417", days, within=0.1, correct="4416")
    yield Figure(6650, "centuries", "0.12065", days / (100 * JULIAN_YEAR), correct="0.12090")

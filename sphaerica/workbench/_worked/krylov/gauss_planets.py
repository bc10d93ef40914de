"""The motion of the planets, in Gauss's lectures."""

import math

from .... import kepler, least_squares
from ....angles import ARCSECOND, DEGREE, HOUR, parse
from ....calendar import julian_day
from .. import Figures, example
from ..figures import Figure


@example("krylov-1936", "§49", 14281)
def law_of_areas() -> Figures:
    """The Earth's distances and its least daily motion, from its eccentricity and its greatest motion."""
    eccentricity, nearest = 0.0168, 0.9832
    yield Figure(14281, "greatest distance", "1.0168", kepler.radius(math.pi, nearest, eccentricity))
    day = kepler.true_to_mean(parse("1°1′10″"), eccentricity)
    slowest = kepler.mean_to_true(math.pi + day, eccentricity) - math.pi
    yield Figure(14281, "least daily motion", "0°57′12″", slowest)
    yield Figure(14283, "the same, in the check", "0°57′11″", slowest)


@example("krylov-1936", "§50", 14332)
def period_of_mars() -> Figures:
    """The period of Mars, from three oppositions."""
    start = julian_day(1773, 1, 20.275)
    days = [julian_day(1805, 1, 29.022) - start, julian_day(1820, 1, 16.438) - start]
    arcs = [parse(longitude) - parse("121°6′53″") for longitude in ("129°13′37″", "115°46′11″")]
    note = "Line 14353 has the right value."
    yield Figure(14344, "days to 1805", "11695.744", days[0], correct="11695.747", note=note)
    yield Figure(14344, "arc beyond 17 turns", "8°6′44″", arcs[0])
    yield Figure(14345, "days to 1820", "17161.163", days[1])
    yield Figure(14345, "arc beyond 25 turns", "-5°20′42″", arcs[1])
    yield Figure(14353, "the first arc, in degrees", "8.112", arcs[0] / DEGREE)
    yield Figure(14353, "the second arc, in degrees", "-5.345", arcs[1] / DEGREE)
    period = least_squares.fit([[17, 8.112], [25, -5.345]], days).solution[0]
    hours = (period - 686) * 24 * HOUR
    note = "The two equations are not solved rightly."
    yield Figure(14357, "period, beyond 686 days", "22h5m50s", hours, correct="22h8m32s", note=note)


@example("krylov-1936", "§53", 14737)
def keplers_equation() -> Figures:
    """Kepler's equation by repeated substitution, and by summing a geometric progression."""
    mean, eccentricity = parse("332°28′55″"), 50600 * ARCSECOND
    trials = [mean]
    for _ in range(7):
        trials.append(trials[-1] + mean - kepler.eccentric_to_mean(trials[-1], eccentricity))
    # The table leaves out the degrees and the minutes once they stay the same.
    rows = (
        ("325°59′16″", "0°", "23379″"),
        ("324°37′11″", "0°", "4925″"),
        ("20′38″", "324°", "993″"),
        ("17′19″", "324°", "199″"),
        ("16′40″", "324°", "39″"),
        ("32″", "324°16′", "8″"),
        ("30″", "324°16′", "2″"),
    )
    for step, (printed, left_out, difference) in enumerate(rows, 1):
        yield Figure(14739 + step, f"step {step}", difference, trials[step - 1] - trials[step])
        yield Figure(14740 + step, f"E after step {step}", printed, trials[step] - parse(left_out))
    yield Figure(14749, "E", "324°16′29″", kepler.eccentric_anomaly(mean, eccentricity))
    first, second = trials[0] - trials[1], trials[1] - trials[2]
    yield Figure(14755, "E from three values", "324°15′17″", trials[2] - second**2 / (first - second))


@example("krylov-1936", "§60", 15071)
def constant_of_areas() -> Figures:
    """The constant k, from the sidereal year."""
    note = "Two digits have changed places."
    yield Figure(15071, "π", "3.141592635", math.pi, correct="3.141592653", note=note)
    yield Figure(15071, "k", "0.0172021", kepler.attraction_constant(1, 365.2563885, 0))

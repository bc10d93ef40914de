"""The motion of the planets, in Gauss's lectures."""

import math

from .... import kepler, least_squares
from ....angles import ARCSECOND, DEGREE, HOUR, parse
from ....calendar import julian_day
from .. import Figures, example


@example("krylov-1936", "§49", 14281)
def law_of_areas() -> Figures:
    """The Earth's distances and its least daily motion, from its eccentricity and its greatest motion."""
    eccentricity, nearest = 0.0168, 0.9832
    yield "greatest distance", kepler.radius(math.pi, nearest, eccentricity)
    day = kepler.true_to_mean(parse("1°1′10″"), eccentricity)
    slowest = kepler.mean_to_true(math.pi + day, eccentricity) - math.pi
    yield "least daily motion", slowest
    yield "the same, in the check", slowest


@example("krylov-1936", "§50", 14332)
def period_of_mars() -> Figures:
    """The period of Mars, from three oppositions."""
    start = julian_day(1773, 1, 20.275)
    days = [julian_day(1805, 1, 29.022) - start, julian_day(1820, 1, 16.438) - start]
    arcs = [parse(longitude) - parse("121°6′53″") for longitude in ("129°13′37″", "115°46′11″")]
    yield "days to 1805", days[0]
    yield "arc beyond 17 turns", arcs[0]
    yield "days to 1820", days[1]
    yield "arc beyond 25 turns", arcs[1]
    yield "the first arc, in degrees", arcs[0] / DEGREE
    yield "the second arc, in degrees", arcs[1] / DEGREE
    period = least_squares.fit([[17, 8.112], [25, -5.345]], days).solution[0]
    hours = (period - 686) * 24 * HOUR
    yield "period, beyond 686 days", hours


@example("krylov-1936", "§53", 14737)
def keplers_equation() -> Figures:
    """Kepler's equation by repeated substitution, and by summing a geometric progression."""
    mean, eccentricity = parse("332°28′55″"), 50600 * ARCSECOND
    trials = [mean]
    for _ in range(7):
        trials.append(trials[-1] + mean - kepler.eccentric_to_mean(trials[-1], eccentricity))
    # The table leaves out the degrees and the minutes once they stay the same.
    for step, left_out in enumerate(("0°", "0°", "324°", "324°", "324°", "324°16′", "324°16′"), 1):
        yield f"step {step}", trials[step - 1] - trials[step]
        yield f"E after step {step}", trials[step] - parse(left_out)
    yield "E", kepler.eccentric_anomaly(mean, eccentricity)
    first, second = trials[0] - trials[1], trials[1] - trials[2]
    yield "E from three values", trials[2] - second**2 / (first - second)


@example("krylov-1936", "§60", 15071)
def constant_of_areas() -> Figures:
    """The constant k, from the sidereal year."""
    yield "π", math.pi
    yield "k", kepler.attraction_constant(1, 365.2563885, 0)

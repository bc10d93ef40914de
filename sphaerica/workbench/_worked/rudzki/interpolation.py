"""Rudzki's examples of interpolation, by differences and by periodic series."""

import math

import numpy as np
from numpy.typing import NDArray

from .... import earth, interpolation, least_squares, series
from ....angles import ARCMINUTE, parse
from ....constants import Ellipsoid
from .. import Figures, example
from ..figures import Figure

_BOOK = "rudzki-1914"


@example(_BOOK, "II", 561)
def mercurys_longitude() -> Figures:
    """Mercury's longitude on 1912 January 1, by Newton's formula."""
    # The fourth is the one that the printed first differences ask for.
    places = ["275°54′6.9″", "281°39′13.5″", "287°32′38.3″", "293°36′18.2″", "299°52′18.7″", "306°22′55.1″"]
    longitudes = np.array([parse(place) for place in places])
    _, first, second, third, fourth = interpolation.differences(longitudes, 4)
    yield Figure(
        567,
        "longitude on January 6",
        "293°38′18.2″",
        longitudes[2] + parse("6°3′39.9″"),
        correct="293°36′18.2″",
        note="Both differences beside it ask for 36′.",
    )
    yield Figure(583, "first difference 1", "5°45′6.6″", first[0])
    for k, printed in enumerate(["5°53′24.8″", "6°3′39.9″", "6°16′0.5″", "6°30′36.4″"], 1):
        yield Figure(565 + k, f"first difference {k + 1}", printed, first[k])
    yield Figure(583, "second difference 1", "8′18.2″", second[0])
    yield Figure(567, "second difference 2", "10′15.1″", second[1])
    yield Figure(568, "second difference 3", "12′21.6″", second[2], correct="12′20.6″")
    yield Figure(569, "second difference 4", "14′35.9″", second[3])
    carried = "It follows from the wrong second difference."
    yield Figure(583, "third difference 1", "1′56.9″", third[0])
    yield Figure(567, "third difference 2", "2′6.5″", third[1], correct="2′5.5″", note=carried)
    yield Figure(568, "third difference 3", "2′14.3″", third[2], correct="2′15.3″", note=carried)
    yield Figure(567, "fourth difference 1", "9.6″", fourth[0], correct="8.6″", note=carried)
    yield Figure(568, "fourth difference 2", "7.8″", fourth[1], correct="9.8″", note=carried)
    found = interpolation.interpolate(np.arange(0, 12, 2), longitudes, 1, order=4, formula="newton")
    yield Figure(587, "longitude on January 1", "278°45′44.9″", found)


_DAYS = np.array([0.0026, 2.0007, 4.0008, 9.0014])
_X = np.array([-24.95, 18.61, 29.46, -20.04])
_Y = np.array([-22.05, -26.85, 15.03, -26.67])
_COSINE = series.Harmonics(np.array([0.0, 1.0]), np.zeros(2))
_SINE = series.Harmonics(np.zeros(2), np.array([0.0, 1.0]))
_START = np.array([33.08, parse("221°22′"), parse("41°15′")])


def _circle(elements: NDArray[np.float64]) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The four x and the four y, and their derivatives by the radius, the phase and the daily motion."""
    radius, phase, motion = elements
    x, y = _COSINE(phase + motion * _DAYS), _SINE(phase + motion * _DAYS)
    outward, onward = np.r_[x, y], radius * np.r_[-y, x]
    return radius * outward, np.column_stack([outward, onward, onward * np.r_[_DAYS, _DAYS]])


@example(_BOOK, "IV", 1791)
def titanias_first_orbit() -> Figures:
    """A first circular orbit of Titania."""
    # Polar coordinates are the longitude and the height in the equator of a unit sphere.
    angles, _, heights = earth.geocentric_to_geodetic(_X, _Y, 0.0, Ellipsoid(1.0, 0.0))
    radii, angles = 1 + heights, angles % math.tau
    for k, (radius, angle) in enumerate(
        [("33.30", "221°28′"), ("32.66", "304°44′"), ("33.07", "27°2′"), ("33.36", "233°5′")]
    ):
        yield Figure(1810, f"radius {k + 1}", radius, radii[k])
        yield Figure(1814, f"angle {k + 1}", angle, angles[k])
    yield Figure(1812, "mean radius", "33.08", radii.mean(), correct="33.10")
    steps = np.diff(angles) % math.tau
    for k, step in enumerate(["83°16′", "82°18′", "206°3′"]):
        yield Figure(1818, f"angle {k + 2} less angle {k + 1}", step, steps[k])
    motions = steps / np.diff(_DAYS)
    yield Figure(1822, "daily motion 1", "42°2′", motions[0], correct="41°40′")
    yield Figure(1822, "daily motion 2", "41°7.7′", motions[1], correct="41°9.0′")
    yield Figure(1822, "daily motion 3", "41°12′", motions[2])
    yield Figure(1830, "phase at the epoch", "221°22′", angles[0] - _START[2] * _DAYS[0])
    for k, angle in enumerate(["221°28′", "303°54′", "26°24′", "232°40′"]):
        found = (_START[1] + _START[2] * _DAYS[k]) % math.tau
        yield Figure(1836 + 2 * k, f"computed angle {k + 1}", angle, found)
    places, rates = _circle(_START)
    for row, cells in enumerate(
        [
            ("-24.79", "-0.16", "-0.749", "21.9", "-88"),
            ("-21.91", "-0.14", "-0.662", "-24.8", "99"),
            ("18.45", "0.16", "0.558", "27.5", "-55"),
            ("-27.46", "0.61", "-0.830", "18.5", "-37"),
            ("29.63", "-0.17", "0.896", "-14.7", "0"),
            ("14.71", "0.32", "0.444", "29.6", "0"),
            ("-20.06", "0.02", "-0.607", "26.3", "132"),
            ("-26.30", "-0.37", "-0.795", "-20.1", "-100"),
        ]
    ):
        date, axis = divmod(row, 2)
        name, k = f"{'xy'[axis]} {date + 1}", 4 * axis + date
        yield Figure(1836 + 2 * date, f"computed {name}", cells[0], places[k])
        yield Figure(
            1837 + 2 * date, f"observed less computed {name}", cells[1], (_X, _Y)[axis][date] - places[k]
        )
        yield Figure(1847 + row, f"{name} by a", cells[2], rates[k, 0])
        yield Figure(1847 + row, f"{name} by b", cells[3], rates[k, 1])
        # The book counts whole days from the third date here.
        yield Figure(1847 + row, f"{name} by c", cells[4], rates[k, 1] * round(_DAYS[date] - _DAYS[2]))


@example(_BOOK, "IV", 1868)
def titanias_corrected_orbit() -> Figures:
    """The orbit of Titania by least squares."""
    rows = np.array(
        [
            [7.5, -7.3, 8.8, 0.16],
            [6.6, 8.3, -9.9, 0.14],
            [5.6, 9.2, -5.5, 0.16],
            [-8.3, 6.2, -3.7, 0.61],
            [9.0, -4.9, 0.0, -0.17],
            [4.4, 9.9, 0.0, 0.32],
            [-6.1, 8.8, 13.2, 0.02],
            [8.0, 6.7, 10.0, 0.37],
        ]
    )
    matrix, right, _ = least_squares.normal_equations(rows[:, :3], rows[:, 3])
    for line, name, printed, found, correct in [
        (1879, "(aa)", "450", matrix[0, 0], "401.6"),
        (1879, "(ab)", "-0.3", matrix[0, 1], "-0.53"),
        (1879, "(ac)", "-0.9", matrix[0, 2], "0.05"),
        (1879, "(aλ)", "-1.44", right[0], "0.673"),
        (1880, "(bb)", "543", matrix[1, 1], "489.6"),
        (1880, "(bc)", "-72.1", matrix[1, 2], "-36.79"),
        (1880, "(bλ)", "14.34", right[1], "11.904"),
        (1881, "(cc)", "515", matrix[2, 2], "493.6"),
        (1881, "(cλ)", "-0.73", right[2], "0.849"),
    ]:
        yield Figure(line, name, printed, found, correct=correct, note="The rows above do not give it.")
    carried = "It follows from the wrong normal equations."
    xi, eta, zeta = least_squares.fit(rows[:, :3], rows[:, 3]).solution
    yield Figure(1887, "ξ", "-0.0032", xi, correct="0.0017", note=carried)
    yield Figure(1887, "η", "0.0264", eta, correct="0.0246", note=carried)
    yield Figure(1887, "ζ", "0.00232", zeta, correct="0.00355", note=carried)
    yield Figure(1897, "δa", "-0.03", 10 * xi, correct="0.02", note=carried)
    yield Figure(1897, "δb in minutes", "30.3", eta / 3 / ARCMINUTE, correct="28.2", note=carried)
    yield Figure(1897, "δc in minutes", "0.8", zeta / 10 / ARCMINUTE, correct="1.2", note=carried)
    radius, phase, motion = least_squares.fit_nonlinear(_circle, _START, np.r_[_X, _Y]).solution
    yield Figure(1901, "radius", "33.05", radius, correct="33.099", note=carried)
    moved = "The correction was also found for the third date, and is applied at the first."
    yield Figure(1901, "phase", "221°52.3′", phase, correct="221°45.5′", note=f"{carried} {moved}")
    yield Figure(1901, "daily motion", "41°15.8′", motion, correct="41°16.1′", note=carried)


@example(_BOOK, "IV", 2073)
def mercurys_radius_vector() -> Figures:
    """The harmonics of Mercury's radius vector."""
    radii = [0.3075108, 0.3168512, 0.3409976, 0.3720028, 0.4030226, 0.4297924, 0.4499996, 0.462476, 0.466686]
    printed = np.array([3952801, -783296, -79529, -12123, -2190, -435, -93, -22, -5]) / 1e7
    yield Figure(
        2077,
        "r₂, from the printed coefficients",
        "0.3509976",
        series.Harmonics(printed, np.zeros(9))(math.tau / 8),
        within=4e-7,
        correct="0.3409976",
        note="The roundings of nine coefficients add up.",
    )
    found = series.harmonics(radii + radii[-2:0:-1]).cosine
    for k, line in enumerate([2089, 2091, 2093, 2095, 2097, 2099, 2103, 2105, 2107]):
        yield Figure(line, f"coefficient {k}", f"{printed[k]:.7f}", found[k])

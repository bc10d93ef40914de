"""Rudzki's examples of interpolation, by differences and by periodic series."""

import math

import numpy as np
from numpy.typing import NDArray

from .... import earth, interpolation, least_squares, series
from ....angles import ARCMINUTE, parse
from ....constants import Ellipsoid
from .. import Figures, example
from ..figures import named

_BOOK = "rudzki-1914"


@example(_BOOK, "II", 561)
def mercurys_longitude() -> Figures:
    """Mercury's longitude on 1912 January 1, by Newton's formula."""
    # The fourth is the one that the printed first differences ask for.
    places = ["275°54′6.9″", "281°39′13.5″", "287°32′38.3″", "293°36′18.2″", "299°52′18.7″", "306°22′55.1″"]
    longitudes = np.array([parse(place) for place in places])
    _, *columns = interpolation.differences(longitudes, 4)
    yield "longitude on January 6", longitudes[2] + parse("6°3′39.9″")
    for order, column in zip(("first", "second", "third", "fourth"), columns, strict=True):
        for k, difference in enumerate(column, 1):
            yield f"{order} difference {k}", difference
    found = interpolation.interpolate(np.arange(0, 12, 2), longitudes, 1, order=4, formula="newton")
    yield "longitude on January 1", found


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
    for k in range(4):
        yield f"radius {k + 1}", radii[k]
        yield f"angle {k + 1}", angles[k]
    yield "mean radius", radii.mean()
    steps = np.diff(angles) % math.tau
    for k in range(3):
        yield f"angle {k + 2} less angle {k + 1}", steps[k]
    motions = steps / np.diff(_DAYS)
    yield "daily motion 1", motions[0]
    yield "daily motion 2", motions[1]
    yield "daily motion 3", motions[2]
    yield "phase at the epoch", angles[0] - _START[2] * _DAYS[0]
    for k in range(4):
        found = (_START[1] + _START[2] * _DAYS[k]) % math.tau
        yield f"computed angle {k + 1}", found
    places, rates = _circle(_START)
    for row in range(8):
        date, axis = divmod(row, 2)
        name, k = f"{'xy'[axis]} {date + 1}", 4 * axis + date
        yield f"computed {name}", places[k]
        yield f"observed less computed {name}", (_X, _Y)[axis][date] - places[k]
        yield f"{name} by a", rates[k, 0]
        yield f"{name} by b", rates[k, 1]
        # The book counts whole days from the third date here.
        yield f"{name} by c", rates[k, 1] * round(_DAYS[date] - _DAYS[2])


@example(_BOOK, "IV", 1868)
def titanias_corrected_orbit() -> Figures:
    """The orbit of Titania by least squares."""
    # The unknowns are δa/10, 3δb and 10δc, with whole days from the third date.
    places, rates = _circle(_START)
    days = np.tile(np.round(_DAYS - _DAYS[2]), 2)
    design = np.column_stack([10 * rates[:, 0], rates[:, 1] / 3, rates[:, 1] * days / 10])
    excess = np.round(np.r_[_X, _Y] - places, 2)
    # The transcription shows no weights. Its sums of squares, such as (aa) = 450, fix them.
    weights = np.tile([1, 1.5, 1, 1], 2)
    matrix, right, _ = least_squares.normal_equations(design, excess, weights)
    yield from named("(aa), (ab), (ac), (bb), (bc), (cc)", matrix[np.triu_indices(3)])
    yield from named("(aλ), (bλ), (cλ)", right)
    solution = least_squares.fit(design, excess, weights).solution
    yield from named("ξ, η, ζ", solution)
    radius, phase, motion = solution * [10, 1 / 3, 1 / 10]
    yield from named("δa, δb in minutes, δc in minutes", [radius, phase / ARCMINUTE, motion / ARCMINUTE])
    yield from named(
        "radius, phase, daily motion", _START + np.array([radius, phase + days[0] * motion, motion])
    )


@example(_BOOK, "IV", 2073)
def mercurys_radius_vector() -> Figures:
    """The harmonics of Mercury's radius vector."""
    radii = [0.3075108, 0.3168512, 0.3409976, 0.3720028, 0.4030226, 0.4297924, 0.4499996, 0.462476, 0.466686]
    printed = np.array([3952801, -783296, -79529, -12123, -2190, -435, -93, -22, -5]) / 1e7
    yield "r₂, from the printed coefficients", series.Harmonics(printed, np.zeros(9))(math.tau / 8)
    found = series.harmonics(radii + radii[-2:0:-1]).cosine
    for k in range(9):
        yield f"coefficient {k}", found[k]

"""Latitude and time from stars at one altitude, in Gauss's lectures."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from .... import coordinates, least_squares, observer
from ....angles import HOUR, SECOND_OF_TIME, parse
from .. import Figures, example
from ..figures import named

_Array = NDArray[np.float64]

_GOETTINGEN_DECLINATIONS = "28°2′14.8″", "88°17′5.7″", "38°37′6.6″"
_GOETTINGEN_HOUR_ANGLES = "320°58′10.05″", "310°21′19.50″", "50°58′0.60″"
_PADUA_DECLINATIONS = "27°21′26.56″", "0°22′23.52″", "52°26′44.36″", "51°30′53.62″", "67°19′38.93″"
_PADUA_HOUR_ANGLES = "301°50′2.62″", "338°7′32.48″", "282°22′5.70″", "283°4′1.73″", "269°49′32.38″"


def _angles(*texts: str) -> _Array:
    return np.array([parse(text) for text in texts])


def _altitudes(hour_angles: Sequence[str], declinations: Sequence[str], latitude: str) -> _Array:
    """A row for each star: its altitude, and the derivatives by the latitude and the hour angle."""
    place = _angles(*hour_angles), _angles(*declinations), parse(latitude)
    by = coordinates.equatorial_to_horizontal_jacobian(*place)
    altitude = coordinates.equatorial_to_horizontal(*place).altitude
    return np.column_stack([altitude, by.altitude_by_latitude, by.altitude_by_hour_angle])


def _corrections(equations: _Array) -> _Array:
    """dφ and dh, from the differences of successive rows."""
    return np.asarray(least_squares.fit(equations[:, 1:], -equations[:, 0]).solution)


@example("krylov-1936", "§19а", 12000)
def goettingen() -> Figures:
    """Göttingen, 1808: three stars at one altitude, by corrections and directly."""
    ascensions = _angles("23h58m33.33s", "0h55m4.70s", "18h30m28.96s")
    fast = parse("11m0s")
    first = coordinates.hour_angle(ascensions[0], parse("21h33m26s") - fast) % math.tau
    yield "first hour angle", first
    clock = (ascensions + _angles(*_GOETTINGEN_HOUR_ANGLES) + fast) % math.tau
    yield "second clock time", clock[1]
    yield "third clock time", clock[2]

    rows = _altitudes(_GOETTINGEN_HOUR_ANGLES, _GOETTINGEN_DECLINATIONS, "51°32′")
    for star in range(3):
        yield f"altitude {star + 1}", rows[star, 0]
    yield "β", rows[0, 1]
    yield "β′", rows[1, 1]
    yield "β″", rows[2, 1]
    for star in range(3):
        yield "γ" + ("", "′", "″")[star], rows[star, 2]

    equations = np.diff(rows, axis=0)
    for k, found in enumerate(equations, 1):
        yield from named(f"difference {k} of the altitudes, factor {k} of dφ, factor {k} of dh", found)
    of_latitude, of_angle = _corrections(equations)
    yield "dh", of_angle
    yield "dh, in time", of_angle
    yield "dφ", of_latitude
    yield "clock correction", of_angle - fast
    yield "latitude", parse("51°32′") + of_latitude

    (fix,) = observer.equal_altitudes(ascensions, _angles(*_GOETTINGEN_DECLINATIONS), clock)
    yield "clock correction, directly", np.float64(fix.clock_correction)
    yield "latitude, directly", np.float64(fix.latitude)


@example("krylov-1936", "§19а", 12074)
def goettingen_by_differences() -> Figures:
    """Göttingen, 1808: the same by the differences of a table of logarithms."""
    half = parse(_GOETTINGEN_HOUR_ANGLES[0]) / 2
    yield "half the first hour angle", half
    equations = np.diff(_altitudes(_GOETTINGEN_HOUR_ANGLES, _GOETTINGEN_DECLINATIONS, "51°32′"), axis=0)
    for k, found in enumerate(equations, 1):
        yield from named(f"factor {k} of dφ, factor {k} of dh", found[1:])
    of_latitude, of_angle = _corrections(equations)
    yield "dh", of_angle
    yield "dφ", of_latitude


@example("krylov-1936", "§19б", 12130)
def padua() -> Figures:
    """Padua, 1811: five stars at one altitude, by least squares."""
    ascensions = _angles("231°40′42.38″", "201°16′32.62″", "261°32′57.60″", "268°3′43.72″", "288°7′40.37″")
    clock = _angles("11h35m56.0s", "11h59m29.5s", "12h17m33.5s", "12h46m24.5s", "13h13m42.5s")
    correction = -113 * SECOND_OF_TIME
    gain = 0.4 * SECOND_OF_TIME * (clock - clock[0]) / HOUR
    hour_angles = coordinates.hour_angle(ascensions, clock + correction - gain) % math.tau
    for star in range(5):
        yield f"hour angle {star + 1}", hour_angles[star]

    rows = _altitudes(_PADUA_HOUR_ANGLES, _PADUA_DECLINATIONS, "45°24′")
    for star, found in enumerate(rows, 1):
        yield f"altitude {star}", found[0]
        yield f"its factor of dφ, star {star}", found[1]
        yield f"its factor of dh, star {star}", found[2]

    of_latitude, of_angle = _corrections(np.diff(rows, axis=0))
    yield "dh", of_angle
    yield "dφ", of_latitude
    yield "clock correction", correction + of_angle
    yield "latitude", parse("45°24′") + of_latitude
    (fix,) = observer.equal_altitudes(0.0, _angles(*_PADUA_DECLINATIONS), _angles(*_PADUA_HOUR_ANGLES))
    yield "latitude, directly", np.float64(fix.latitude)


@example("krylov-1936", "§19б", 12159)
def padua_normal_equations() -> Figures:
    """Padua, 1811: the normal equations of the printed differences."""
    design = [[-0.85516, -0.35539], [1.48406, 0.20727], [-0.01887, 0.01008], [0.26409, -0.20537]]
    altitudes = 22.22, 45.25, 23.76, 23.60, 32.52
    observed = [first - second for first, second in pairwise(altitudes)]
    matrix, right_side, _ = least_squares.normal_equations(design, observed)
    yield "[aa]", matrix[0, 0]
    yield "[ab]", matrix[0, 1]
    yield "[an]", right_side[0]
    fit = least_squares.fit(design, observed)
    yield "[bb.1]", fit.weights_of_unknowns[1]
    reduced = fit.weights_of_unknowns[1] * fit.solution[1]
    yield "[bn.1]", reduced

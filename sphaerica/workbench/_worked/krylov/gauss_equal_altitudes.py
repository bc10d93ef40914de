"""Latitude and time from stars at one altitude, in Gauss's lectures."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from .... import coordinates, least_squares, observer
from ....angles import HOUR, SECOND_OF_TIME, parse
from .. import Figures, example
from ..figures import Figure

_Array = NDArray[np.float64]

_GOETTINGEN_DECLINATIONS = "28°2′14.8″", "88°17′5.7″", "38°37′6.6″"
_GOETTINGEN_HOUR_ANGLES = "320°58′10.05″", "310°21′19.50″", "50°58′0.60″"
_PADUA_DECLINATIONS = "27°21′26.56″", "0°22′23.52″", "52°26′44.36″", "51°30′53.62″", "67°19′38.93″"
_PADUA_HOUR_ANGLES = "301°50′2.62″", "338°7′32.48″", "282°22′5.70″", "283°4′1.73″", "269°49′32.38″"
_LOGARITHMS = "Seven-place logarithms leave some hundredths of a second in an altitude."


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
    yield Figure(12020, "first hour angle", _GOETTINGEN_HOUR_ANGLES[0], first)
    clock = (ascensions + _angles(*_GOETTINGEN_HOUR_ANGLES) + fast) % math.tau
    note = "The seconds are lost, and the printed hour angle restores them."
    yield Figure(12003, "second clock time", "21h47m", clock[1], 0.01, "21h47m30s", note)
    yield Figure(12004, "third clock time", "22h5m", clock[2], 0.01, "22h5m21s", note)

    rows = _altitudes(_GOETTINGEN_HOUR_ANGLES, _GOETTINGEN_DECLINATIONS, "51°32′")
    for star, printed in enumerate(("52°36′44.44″", "52°37′28.46″", "52°37′57.94″")):
        yield Figure(12024, f"altitude {star + 1}", printed, rows[star, 0], 0.05, note=_LOGARITHMS)
    note = "The equation at line 12036 uses the right value."
    yield Figure(12028, "β", "-0.4126", rows[0, 1], correct="-0.4026", note=note)
    yield Figure(12028, "β′", "0.9993", rows[1, 1])
    yield Figure(12028, "β″", "0.0049", rows[2, 1])
    for star, printed in enumerate(("0.5694", "0.0233", "-0.6221")):
        yield Figure(12028, "γ" + ("", "′", "″")[star], printed, rows[star, 2])

    equations = np.diff(rows, axis=0)
    table = (12036, "44.02″", "1.4019", "-0.5461"), (12038, "29.48″", "-0.9944", "-0.6454")
    for (line, constant, by_latitude, by_angle), found in zip(table, equations, strict=True):
        yield Figure(line, "difference of the altitudes", constant, found[0], 0.05, note=_LOGARITHMS)
        yield Figure(line, "factor of dφ", by_latitude, found[1])
        yield Figure(line, "factor of dh", by_angle, found[2])
    of_latitude, of_angle = _corrections(equations)
    yield Figure(12042, "dh", "58.79″", of_angle, 0.02)
    yield Figure(12042, "dh, in time", "3.92s", of_angle)
    yield Figure(12044, "dφ", "-8.50″", of_latitude)
    yield Figure(12048, "clock correction", "-10m56.08s", of_angle - fast)
    yield Figure(12050, "latitude", "51°31′51.50″", parse("51°32′") + of_latitude)

    (fix,) = observer.equal_altitudes(ascensions, _angles(*_GOETTINGEN_DECLINATIONS), clock)
    yield Figure(12054, "clock correction, directly", "-10m56.08s", np.float64(fix.clock_correction))
    yield Figure(12056, "latitude, directly", "51°31′51.51″", np.float64(fix.latitude), 0.03)


@example("krylov-1936", "§19а", 12074)
def goettingen_by_differences() -> Figures:
    """Göttingen, 1808: the same by the differences of a table of logarithms."""
    half = parse(_GOETTINGEN_HOUR_ANGLES[0]) / 2
    yield Figure(12076, "half the first hour angle", "160°28′5.025″", half, correct="160°29′5.025″")
    equations = np.diff(_altitudes(_GOETTINGEN_HOUR_ANGLES, _GOETTINGEN_DECLINATIONS, "51°32′"), axis=0)
    note = "The tabular differences have three digits."
    yield Figure(12120, "factor of dφ", "1.4058", equations[0, 1], 0.005, note=note)
    yield Figure(12120, "factor of dh", "-0.5460", equations[0, 2], 0.005, note=note)
    yield Figure(12122, "factor of dφ", "-0.9938", equations[1, 1], 0.005, note=note)
    slip = "Lines 12114 and 12116 give -0.6448."
    yield Figure(12122, "factor of dh", "-0.6648", equations[1, 2], 0.005, correct="-0.6454", note=slip)
    of_latitude, of_angle = _corrections(equations)
    yield Figure(12126, "dh", "58.87″", of_angle, 0.08, note=note)
    yield Figure(12128, "dφ", "-8.48″", of_latitude, 0.04, note=note)


@example("krylov-1936", "§19б", 12130)
def padua() -> Figures:
    """Padua, 1811: five stars at one altitude, by least squares."""
    ascensions = _angles("231°40′42.38″", "201°16′32.62″", "261°32′57.60″", "268°3′43.72″", "288°7′40.37″")
    clock = _angles("11h35m56.0s", "11h59m29.5s", "12h17m33.5s", "12h46m24.5s", "13h13m42.5s")
    correction = -113 * SECOND_OF_TIME
    gain = 0.4 * SECOND_OF_TIME * (clock - clock[0]) / HOUR
    hour_angles = coordinates.hour_angle(ascensions, clock + correction - gain) % math.tau
    note = "The clock's gain is kept to 0.01 s, which is 0.15″."
    for star, printed in enumerate(_PADUA_HOUR_ANGLES):
        yield Figure(12151, f"hour angle {star + 1}", printed, hour_angles[star], 0.08, note=note)

    rows = _altitudes(_PADUA_HOUR_ANGLES, _PADUA_DECLINATIONS, "45°24′")
    table = (
        ("41°0′22.22″", "-0.01444", "0.70208"),
        ("41°0′45.25″", "-0.86960", "9.34669"),
        ("41°0′23.76″", "0.61446", "0.55396"),
        ("41°0′23.60″", "0.59559", "0.56404"),
        ("41°0′32.52″", "0.85968", "0.35867"),
    )
    wrong = {"41°0′32.52″": "41°0′32.88″", "9.34669": "0.34669"}
    for star, (cells, found) in enumerate(zip(table, rows, strict=True), 1):
        altitude, by_latitude, by_angle = cells
        note = "The differences at line 12159 go on with it." if altitude in wrong else _LOGARITHMS
        yield Figure(12155, f"altitude {star}", altitude, found[0], 0.1, wrong.get(altitude), note)
        yield Figure(12155, f"its factor of dφ, star {star}", by_latitude, found[1], 2e-5)
        yield Figure(12155, f"its factor of dh, star {star}", by_angle, found[2], correct=wrong.get(by_angle))

    of_latitude, of_angle = _corrections(np.diff(rows, axis=0))
    note = "The errors of the printed altitudes come through, and the two unknowns are poorly separated."
    yield Figure(12167, "dh", "49.78″", of_angle, 0.2, note=note)
    yield Figure(12169, "dφ", "7.13″", of_latitude, 0.08, note=note)
    yield Figure(12173, "clock correction", "-1m49.68s", correction + of_angle, 0.02, note=note)
    yield Figure(12175, "latitude", "45°24′7.13″", parse("45°24′") + of_latitude, 0.08, note=note)
    (fix,) = observer.equal_altitudes(0.0, _angles(*_PADUA_DECLINATIONS), _angles(*_PADUA_HOUR_ANGLES))
    note = (
        "The altitude is a third unknown here, which weighs the stars alike. Successive differences do not."
    )
    yield Figure(12175, "latitude, directly", "45°24′7.13″", np.float64(fix.latitude), 0.1, note=note)


@example("krylov-1936", "§19б", 12159)
def padua_normal_equations() -> Figures:
    """Padua, 1811: the normal equations of the printed differences."""
    design = [[-0.85516, -0.35539], [1.48406, 0.20727], [-0.01887, 0.01008], [0.26409, -0.20537]]
    altitudes = 22.22, 45.25, 23.76, 23.60, 32.52
    observed = [first - second for first, second in pairwise(altitudes)]
    matrix, right_side, _ = least_squares.normal_equations(design, observed)
    yield Figure(12163, "[aa]", "3.00382", matrix[0, 0], 2e-5)
    yield Figure(12163, "[ab]", "0.55710", matrix[0, 1], 2e-5)
    yield Figure(12163, "[an]", "49.22830", right_side[0], 5e-4, note="Five-place logarithms.")
    fit = least_squares.fit(design, observed)
    yield Figure(12163, "[bb.1]", "0.10823", fit.weights_of_unknowns[1])
    reduced = fit.weights_of_unknowns[1] * fit.solution[1]
    note = "It gives dh = 49.36″, and not the 49.78″ that the book goes on with."
    yield Figure(12163, "[bn.1]", "5.34229", reduced, 5e-4, note=note)

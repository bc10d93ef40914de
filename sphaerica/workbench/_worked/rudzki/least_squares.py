"""Rudzki's examples of the method of least squares."""

import numpy as np

from .... import least_squares
from ....angles import ARCSECOND, parse
from .. import Figures, example
from ..figures import Figure

_BOOK = "rudzki-1914"


@example(_BOOK, "III", 829)
def the_law_of_errors() -> Figures:
    """The constants of the law of errors."""
    probable, precision = least_squares.probable_error(1.0), least_squares.precision_modulus(1.0)
    yield Figure(831, "hr", "0.4769363", precision * probable)
    yield Figure(875, "m/r", "1.4826022", least_squares.mean_error(1.0))
    yield Figure(879, "share of errors above m", "0.318", 1 - least_squares.probability_within(1.0, 1.0))
    yield Figure(945, "r/m", "0.6744897", probable)
    yield Figure(945, "hm", "0.7071068", precision)


@example(_BOOK, "III", 1087)
def newcombs_light_time() -> Figures:
    """The weighted mean of Newcomb's times of light."""
    found = least_squares.weighted_mean(
        [24828, 24828, 24822, 24825, 24828, 24831, 24827], [4, 3, 2, 5, 6, 6, 4]
    )
    yield Figure(1106, "weight", "30", found.weight)
    yield Figure(1124, "m²", "28.2", found.unit_weight_error**2)
    yield Figure(1126, "ε²", "0.94", found.error**2)
    yield Figure(1128, "mean", "24827.6", found.mean)
    yield Figure(1128, "mean error", "0.97", found.error)
    yield Figure(1132, "probable error", "0.55", found.probable_error, correct="0.65")


_UNKNOWNS = ("BN", "BH", "BA", "BW")
_MEASURED = {
    "BA": "19°25′59.42″",
    "BW": "34°18′43.61″",
    "AW": "14°52′44.33″",
    "HW": "15°34′58.80″",
    "BH": "18°43′45.60″",
    "NA": "12°26′24.65″",
    "BN": "6°59′34.51″",
    "NH": "11°44′11.60″",
}
_WEIGHTS = np.array([9, 8, 7, 2, 2, 4, 6, 2])
# An angle is the direction of its second point less that of its first, and directions count from B.
_DESIGN = np.array(
    [[(to == x[1]) - (start == x[1]) for x in _UNKNOWNS] for start, to in map(tuple, _MEASURED)]
)
_APPROXIMATE = _DESIGN @ [parse(_MEASURED[name]) for name in _UNKNOWNS]
_EXCESSES = ([parse(angle) for angle in _MEASURED.values()] - _APPROXIMATE) / ARCSECOND


@example(_BOOK, "III", 1525)
def schwerds_normal_equations() -> Figures:
    """The normal equations of Schwerd's station, and their solution."""
    matrix, right, _ = least_squares.normal_equations(_DESIGN, _EXCESSES, _WEIGHTS)
    fit, determinant = least_squares.fit(_DESIGN, _EXCESSES, _WEIGHTS), np.linalg.det(matrix)
    excesses = ["0.00", "0.00", "0.14", "0.79", "0.00", "-0.26", "0.00", "0.51"]
    changes = ["-0.06695", "0.11533", "0.18228", "0.18074", "-0.06541", "-0.03540", "-0.03155", "-0.03386"]
    for k, name in enumerate(_MEASURED):
        yield Figure(1560 + k, f"λ of {name}", excesses[k], _EXCESSES[k])
    for k, (square, side) in enumerate([("12", "0.02"), ("6", "-0.56"), ("20", "-2.02"), ("17", "2.56")]):
        yield Figure(1581, f"diagonal {k + 1}", square, matrix[k, k])
        yield Figure(1581, f"right side {k + 1}", side, right[k])
    yield Figure(1590, "determinant", "17036", determinant)
    for line, minors in [
        (1592, {"11": "1666", "22": "3220", "33": "1108", "44": "1264"}),
        (1593, {"12": "638", "13": "420", "14": "248"}),
        (1594, {"23": "304", "24": "504", "34": "492"}),
    ]:
        for place, printed in minors.items():
            cofactor = fit.cofactors[int(place[0]) - 1, int(place[1]) - 1]
            yield Figure(line, f"minor {place}", printed, determinant * cofactor)
    for k, (name, correction, cofactor, error, weight) in enumerate(
        [
            ("ξ", "-0.03155", "0.09779", "0.204", "10.23"),
            ("η", "-0.06541", "0.18901", "0.284", "5.29"),
            ("ζ", "-0.06695", "0.06504", "0.167", "15.38"),
            ("τ", "0.11533", "0.07420", "0.178", "13.48"),
        ]
    ):
        yield Figure(1601 + k, name, correction, fit.solution[k])
        yield Figure(1650 + k // 2 * 2, f"Q of {name}", cofactor, fit.cofactors[k, k])
        yield Figure(1656, f"mean error of {name}", error, fit.standard_errors[k])
        yield Figure(1656, f"weight of {name}", weight, fit.weights_of_unknowns[k])
    for k, name in enumerate(_MEASURED):
        yield Figure(1610 + k, f"correction of {name}", changes[k], _DESIGN[k] @ fit.solution)


@example(_BOOK, "III", 1620)
def schwerds_adjusted_angles() -> Figures:
    """The adjusted angles of Schwerd's station."""
    fit = least_squares.fit(_DESIGN, _EXCESSES, _WEIGHTS)
    angles, errors = _APPROXIMATE + _DESIGN @ fit.solution * ARCSECOND, fit.error_of(_DESIGN)
    misapplied = "The correction was added to the measured angle, not to the approximate one."
    for k, (name, angle, right_angle, error, right_error, residual, right_residual) in enumerate(
        [
            ("BA", "19°25′59.35″", None, "0.167", None, "0.06695", None),
            ("BW", "34°18′43.73″", None, "0.178", None, "-0.11533", None),
            ("AW", "14°52′54.37″", "14°52′44.37″", "0.244", "0.187", "-0.04228", None),
            ("HW", "15°34′58.98″", "15°34′58.19″", "0.335", "0.295", "0.60896", "0.60927"),
            ("BH", "18°43′45.53″", None, "0.284", None, "0.05541", "0.06541"),
            ("NA", "12°26′24.62″", "12°26′24.87″", "0.264", "0.220", "-0.22460", None),
            ("BN", "6°59′34.48″", None, "0.204", None, "0.03155", None),
            ("NH", "11°44′11.57″", "11°44′11.06″", "0.350", "0.301", "0.54416", "0.54386"),
        ]
    ):
        note = misapplied if right_angle and name != "AW" else ""
        yield Figure(1626, name, angle, angles[k], correct=right_angle, note=note)
        note = "The correlation of the two unknowns was left out." if right_error else ""
        yield Figure(1626, f"mean error of {name}", error, errors[k], correct=right_error, note=note)
        yield Figure(1634, f"residual of {name}", residual, fit.residuals[k], correct=right_residual)
    yield Figure(1638, "Σpv²", "1.7095", _WEIGHTS @ fit.residuals**2)
    yield Figure(1642, "mean error of unit weight", "0.654", fit.unit_weight_error)
    singly = least_squares.fit(_DESIGN, _EXCESSES, 10 * _WEIGHTS)
    yield Figure(1646, "mean error of one measure", "2.067", singly.unit_weight_error)

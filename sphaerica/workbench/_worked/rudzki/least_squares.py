"""Rudzki's examples of the method of least squares."""

import numpy as np

from .... import least_squares
from ....angles import ARCSECOND, parse
from .. import Figures, example

_BOOK = "rudzki-1914"


@example(_BOOK, "III", 829)
def the_law_of_errors() -> Figures:
    """The constants of the law of errors."""
    probable, precision = least_squares.probable_error(1.0), least_squares.precision_modulus(1.0)
    yield "hr", precision * probable
    yield "m/r", least_squares.mean_error(1.0)
    yield "share of errors above m", 1 - least_squares.probability_within(1.0, 1.0)
    yield "r/m", probable
    yield "hm", precision


@example(_BOOK, "III", 1087)
def newcombs_light_time() -> Figures:
    """The weighted mean of Newcomb's times of light."""
    found = least_squares.weighted_mean(
        [24828, 24828, 24822, 24825, 24828, 24831, 24827], [4, 3, 2, 5, 6, 6, 4]
    )
    yield "weight", found.weight
    yield "m²", found.unit_weight_error**2
    yield "ε²", found.error**2
    yield "mean", found.mean
    yield "mean error", found.error
    yield "probable error", found.probable_error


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
    for k, name in enumerate(_MEASURED):
        yield f"λ of {name}", _EXCESSES[k]
    for k in range(4):
        yield f"diagonal {k + 1}", matrix[k, k]
        yield f"right side {k + 1}", right[k]
    yield "determinant", determinant
    for i, j in zip(*np.triu_indices(4), strict=True):
        yield f"minor {i + 1}{j + 1}", determinant * fit.cofactors[i, j]
    for k, name in enumerate(("ξ", "η", "ζ", "τ")):
        yield name, fit.solution[k]
        yield f"Q of {name}", fit.cofactors[k, k]
        yield f"mean error of {name}", fit.standard_errors[k]
        yield f"weight of {name}", fit.weights_of_unknowns[k]
    for k, name in enumerate(_MEASURED):
        yield f"correction of {name}", _DESIGN[k] @ fit.solution


@example(_BOOK, "III", 1620)
def schwerds_adjusted_angles() -> Figures:
    """The adjusted angles of Schwerd's station."""
    fit = least_squares.fit(_DESIGN, _EXCESSES, _WEIGHTS)
    angles, errors = _APPROXIMATE + _DESIGN @ fit.solution * ARCSECOND, np.asarray(fit.error_of(_DESIGN))
    for k, name in enumerate(_MEASURED):
        yield name, angles[k]
        yield f"mean error of {name}", errors[k]
        yield f"residual of {name}", fit.residuals[k]
    yield "Σpv²", _WEIGHTS @ fit.residuals**2
    yield "mean error of unit weight", fit.unit_weight_error
    singly = least_squares.fit(_DESIGN, _EXCESSES, 10 * _WEIGHTS)
    yield "mean error of one measure", singly.unit_weight_error

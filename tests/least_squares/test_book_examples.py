"""What the worked examples leave out of Schwerd's station (Rudzki III), and the law of errors."""

import numpy as np
import pytest
from scipy import stats

from sphaerica import least_squares as ls

# Schwerd's station: the angles BA, BW, AW, HW, BH, NA, BN, NH, in the unknowns BN, BH, BA, BW.
DESIGN = np.array(
    [
        [0, 0, 1, 0],
        [0, 0, 0, 1],
        [0, 0, -1, 1],
        [0, -1, 0, 1],
        [0, 1, 0, 0],
        [-1, 0, 1, 0],
        [1, 0, 0, 0],
        [-1, 1, 0, 0],
    ]
)
EXCESSES = np.array([0, 0, 0.14, 0.79, 0, -0.26, 0, 0.51])
WEIGHTS = np.array([9, 8, 7, 2, 2, 4, 6, 2])


def test_schwerds_normal_equations():
    matrix, right_side, control = ls.normal_equations(DESIGN, EXCESSES, WEIGHTS)
    assert matrix.tolist() == [[12, -2, -4, 0], [-2, 6, 0, -2], [-4, 0, 20, -7], [0, -2, -7, 17]]
    assert right_side == pytest.approx([0.02, -0.56, -2.02, 2.56])
    assert control == pytest.approx(matrix.sum(axis=1) + right_side)


def test_schwerds_station_as_one_of_many_fits():
    result = ls.fit_many(DESIGN, EXCESSES, WEIGHTS)
    assert result.solution == pytest.approx([-0.03155, -0.06541, -0.06695, 0.11533], abs=5e-6)
    assert WEIGHTS @ result.residuals**2 == pytest.approx(1.7095, abs=5e-5)
    assert result.unit_weight_error == pytest.approx(0.654, abs=5e-4)
    assert result.standard_errors == pytest.approx([0.204, 0.284, 0.167, 0.178], abs=5e-4)


def test_schwerds_correlated_errors():
    result = ls.fit(DESIGN, EXCESSES, WEIGHTS)
    assert result.correlations[0, 1] == pytest.approx(638 / np.sqrt(1666 * 3220))
    # The book leaves the correlations out of the errors of AW, HW, NA and NH.
    derived, right = DESIGN[[2, 3, 5, 7]], [0.187, 0.295, 0.220, 0.301]
    assert np.sqrt(np.diag(ls.propagate(derived, result.covariance))) == pytest.approx(right, abs=5e-4)
    uncorrelated = ls.propagate(derived[0], np.diag(result.standard_errors**2))
    assert np.sqrt(uncorrelated) == pytest.approx(0.244, abs=5e-4)


def test_the_law_of_errors():
    x, law = np.linspace(0, 9, 10), stats.norm(scale=2)
    assert ls.error_density(x, 2) == pytest.approx(law.pdf(x), rel=1e-14)
    assert ls.probability_within(x, 2) == pytest.approx(law.cdf(x) - law.cdf(-x), rel=1e-14)

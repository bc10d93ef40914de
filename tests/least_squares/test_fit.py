import pickle
import re
import tracemalloc
from fractions import Fraction

import numpy as np
import pytest
from flint import fmpq, fmpq_mat

from sphaerica.least_squares import RankDeficiencyError, fit, normal_equations


def digits(found, expected):
    return -np.log10(np.max(np.abs(np.asarray(found) / expected - 1)) + 1e-17)


def exactly(design, observed, weights=None):
    """The solution and its standard errors, in rational arithmetic on the same doubles."""

    def rational(array):
        return fmpq_mat([[fmpq(*Fraction(x).as_integer_ratio()) for x in row] for row in array.tolist()])

    def floats(entries):
        return np.array([int(x.p) / int(x.q) for x in entries])

    rows, unknowns = design.shape
    a, b = rational(design), rational(observed[:, None])
    p = rational(np.diag(np.ones(rows) if weights is None else weights))
    inverse = (a.transpose() * p * a).inv()
    x = inverse * a.transpose() * p * b
    v = b - a * x
    variance = (v.transpose() * p * v)[0, 0] / (rows - unknowns)
    return floats(x.entries()), np.sqrt(floats(variance * inverse[k, k] for k in range(unknowns)))


@pytest.mark.parametrize("name", ["Longley", "Norris"])
def test_certified_values_of_nist(shared, name):
    text = shared(f"reference/nist/{name}.dat").read_text()
    certified = np.array(re.findall(r"^ +B\d +(\S+) +(\S+)\s*$", text, re.MULTILINE), dtype=float)
    data = np.loadtxt(text.splitlines()[60:])
    result = fit(np.column_stack([np.ones(len(data)), data[:, 1:]]), data[:, 0])
    assert digits(result.solution, certified[:, 0]) >= 13
    assert digits(result.standard_errors, certified[:, 1]) >= 13
    assert digits(result.unit_weight_error, float(re.search(r"Deviation +([\d.]+)", text)[1])) >= 13


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("noise", [1e-9, 1.0, 1e8])
@pytest.mark.parametrize(
    ("low", "high", "degree"), [(0, 20, 5), (-9, -3, 10), (-9, -3, 13), (1990, 2020, 4), (0, 1, 17)]
)
def test_ill_conditioned_polynomials_against_rational_solutions(low, high, degree, noise, weighted):
    chance = np.random.default_rng(degree)
    design = np.vander(np.linspace(low, high, 60), degree + 1, increasing=True)
    observed = design.sum(axis=1) + noise * chance.normal(size=60)
    weights = 10 ** chance.uniform(-2, 2, 60) if weighted else None
    result, (solution, errors) = fit(design, observed, weights), exactly(design, observed, weights)
    assert digits(result.solution, solution) >= 15
    assert digits(result.standard_errors, errors) >= 13


@pytest.mark.parametrize("degree", [5, 9, 12])
def test_huge_residuals_that_are_orthogonal_to_the_design(degree):
    """The coefficients of a higher difference annul every polynomial, so each unknown is exactly 1."""
    design = np.vander(np.arange(21.0), degree + 1, increasing=True)
    residuals = 1e6 * np.diff(np.eye(21), 20, axis=0)[0]
    result = fit(design, design.sum(axis=1) + residuals)
    assert digits(result.solution, 1.0) >= 15
    assert digits(result.residuals, residuals) >= 15


def test_many_rows_are_as_exact_as_few():
    design = np.vander(np.linspace(-9, -3, 41), 10)
    observed, weights = np.random.default_rng(1).uniform(1, 2, (2, 41))
    result = fit(np.tile(design, (500, 1)), np.tile(observed, 500), np.tile(weights, 500))
    assert digits(result.solution, exactly(design, observed, weights)[0]) >= 15


def test_a_heavy_weight_acts_as_a_condition():
    design, observed = np.vander(np.arange(1.0, 7.0), 3), np.array([1.0, 3, 2, 7, 5, 9])
    weights = np.array([1, 1, 1e22, 1, 1, 1])
    assert digits(fit(design, observed, weights).solution, exactly(design, observed, weights)[0]) >= 15
    with pytest.raises(RankDeficiencyError, match="weights, which range too widely"):
        fit(design, observed, weights**2)


@pytest.mark.parametrize("scale", [2.0**-600, 2.0**600])
def test_units_do_not_matter(scale):
    design, observed = np.vander(np.arange(6.0), 2), np.array([1.0, 3, 2, 7, 5, 9])
    plain, scaled = fit(design, observed), fit(design * [scale, 1], observed, np.full(6, scale))
    assert scaled.solution * [scale, 1] == pytest.approx(plain.solution, rel=1e-15)
    assert scaled.standard_errors * [scale, 1] == pytest.approx(plain.standard_errors, rel=1e-14)


def test_a_row_of_weight_zero_only_gets_a_residual():
    result = fit([[1, 0], [1, 1], [1, 2], [1, 3]], [1, 3, 1e30, 7], [1, 1, 0, 1])
    assert result.solution.tolist() == [1, 2]
    assert result.degrees_of_freedom == 1
    assert result.residuals == pytest.approx([0, 0, 1e30, 0], abs=1e-25)


def test_without_spare_observations_the_errors_are_unknown():
    result = fit([[1, 0], [1, 2]], [1, 5])
    assert result.solution.tolist() == [1, 2]
    assert np.isnan(result.standard_errors).all()
    assert result.cofactors == pytest.approx(np.array([[1, -0.5], [-0.5, 0.5]]))


def test_observations_that_are_all_zero():
    assert fit(np.vander(np.arange(5.0), 2), np.zeros(5)).solution.tolist() == [0, 0]


def test_rank_deficiency_names_each_set_of_unknowns():
    a, b, c, d = np.random.default_rng(2).normal(size=(4, 30))
    design = np.column_stack([a, b, c, 0.1 * a, d, b - 3e7 * d * 1e-7, 0 * a])
    with pytest.raises(
        RankDeficiencyError, match=r"p and s cannot.*q, t and u cannot.*depends on v"
    ) as caught:
        fit(design, c, names="pqrstuv")
    assert pickle.loads(pickle.dumps(caught.value)).groups == ((0, 3), (1, 4, 5), (6,))
    with pytest.raises(ValueError, match="columns 0 and 3 cannot be separated"):
        fit(design[:, :4], c)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([[1, 2], [3, np.nan]], [1, 2]), r"design\[1, 1\] is nan"),
        (([1, 2], [1, np.inf]), r"observed\[1\] is inf"),
        (([1, 2], np.ma.array([1, 2], mask=[1, 0])), "`observed` has masked values"),
        (([1, 2], [1, 2], [1, -1]), r"weights\[1\] is -1"),
        (([1, 2], [1, 2], [1, 1, 1]), "2 rows, but weights"),
        (([1, 2], [1, 2, 3]), "2 rows, but observed"),
        (([1, 2], [1, 2j]), "complex"),
        (([[1, 2], [1]], [1, 2]), "`design` must be a real number"),
        ((np.empty((0, 2)), []), "a row for each observation"),
        (([[1, 2]], [1]), "too few observations: 1"),
        (([1, 2], [1, 2], [0, 0]), "of positive weight: 0"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        fit(*arguments)


def test_normal_equations_on_request():
    matrix, right_side, control = normal_equations([[1, 0], [1, 1], [1, 2]], [1, 2, 4], [1, 2, 1])
    assert (matrix.tolist(), right_side.tolist(), control.tolist()) == ([[4, 4], [4, 6]], [9, 12], [17, 22])


def test_memory_is_a_small_multiple_of_the_design():
    design = np.random.default_rng(3).normal(size=(100_000, 10))
    tracemalloc.start()
    fit(design, design[:, 0] ** 2, np.ones(100_000))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2.5 * design.nbytes

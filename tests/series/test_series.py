import numpy as np
import pytest
from scipy.special import eval_legendre

from sphaerica import series

X = np.linspace(-7, 7, 41)
M = np.array([[-0.6], [0.0], [0.3]])


@pytest.mark.parametrize("count", [1, 2, 7, 12])
def test_the_whole_series_meets_the_samples(count):
    samples = np.random.default_rng(count).normal(size=(count, 2))
    found = series.harmonics(samples, period=24)
    assert found(24 * np.arange(count) / count) == pytest.approx(samples, abs=1e-13)
    assert found(5.0, order=0) == pytest.approx(samples.mean(axis=0))


@pytest.mark.parametrize("count", [7, 8])
def test_each_harmonic_shows_as_its_alias(count):
    x = 2 * np.pi * np.arange(count) / count
    for order in range(3 * count):
        found, alias = (
            series.harmonics(2 * np.cos(order * x) + 3 * np.sin(order * x)),
            series.alias(order, count),
        )
        only = np.arange(count // 2 + 1) == alias.order
        assert found.cosine == pytest.approx(2 * only, abs=1e-12)
        assert found.sine == pytest.approx(3 * alias.sine_sign * only, abs=1e-12)


@pytest.mark.parametrize("order", [None, 80])
def test_series_against_complex_functions(order):
    side = 1 - M * np.exp(-1j * X)
    assert series.tangent(M, X, order) == pytest.approx(np.angle(side), abs=1e-14)
    assert series.log_distance(M, X, order) == pytest.approx(np.log(np.abs(side)), abs=1e-14)
    assert series.inverse_square_distance(M, X, order) == pytest.approx(np.abs(side) ** -2, abs=1e-13)
    assert series.inverse_distance(M, np.cos(X), order) == pytest.approx(1 / np.abs(side), abs=1e-13)


@pytest.mark.parametrize("order", [None, 80])
@pytest.mark.parametrize("m", [0.4, 1.0, 3.0])
def test_scaled_tangent_follows_its_argument_round(m, order):
    expected = np.unwrap(np.angle(np.cos(X) + 1j * m * np.sin(X)))
    assert series.scaled_tangent(m, X, order) == pytest.approx(expected - expected[20], abs=1e-14)


def test_a_series_stops_at_its_order():
    assert series.tangent(0.5, X, 2) == pytest.approx(np.sin(X) / 2 + np.sin(2 * X) / 8)
    assert series.inverse_square_distance(0.5, 1.0, 0) == pytest.approx(4 / 3)
    assert series.inverse_distance(0.5, 0.2, 1) == pytest.approx(1.1)


@pytest.mark.parametrize("degree", [0, 1, 4, 300])
def test_legendre_against_scipy(degree):
    assert series.legendre(degree, X / 7) == pytest.approx(eval_legendre(degree, X / 7), abs=1e-12)


@pytest.mark.parametrize("order", [None, 1, 3])
def test_beyond_convergence_is_nan(order):
    for function in (
        series.tangent,
        series.log_distance,
        series.inverse_square_distance,
        series.inverse_distance,
    ):
        assert np.isnan(function(1.0, 0.5, order))
    assert np.isnan(series.scaled_tangent(-1.0, 0.5, order))


def test_bad_input_is_named():
    with pytest.raises(ValueError, match=r"samples\[1\] is nan"):
        series.harmonics([1, np.nan])
    with pytest.raises(ValueError, match="degree must be 0 or more"):
        series.legendre(-1, 0.5)

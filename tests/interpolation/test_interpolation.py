import numpy as np
import pytest
from numpy.polynomial import Polynomial
from scipy.interpolate import BarycentricInterpolator

from sphaerica.interpolation import derivative, derivatives_at_row, extrema, interpolate, inverse

FORMULAS = ["divided", "newton", "gauss_forward", "gauss_backward", "stirling", "bessel"]
DAYS = np.arange(0, 12, 2)
# Mercury's longitude in January 1912 (Rudzki II), in arcseconds. The book has 38′ for 36′ in the fourth.
MERCURY = np.array(
    [(275, 54, 6.9), (281, 39, 13.5), (287, 32, 38.3), (293, 36, 18.2), (299, 52, 18.7), (306, 22, 55.1)]
) @ [3600, 60, 1]


def test_inverse_interpolation_gives_back_the_day():
    found = interpolate(DAYS, MERCURY, 1, order=4, formula="newton")
    assert inverse(DAYS, MERCURY, found, order=4) == pytest.approx([1], abs=1e-12)


@pytest.mark.parametrize("formula", FORMULAS)
@pytest.mark.parametrize("order", range(1, 9))
def test_polynomials_come_back_over_the_whole_table(formula, order):
    u, t = Polynomial(np.random.default_rng(order).normal(size=order + 1)), np.linspace(-1, 1, 12)
    at = np.linspace(-1, 1, 60).reshape(3, 20)
    assert interpolate(t, u(t), at, order=order, formula=formula) == pytest.approx(u(at), abs=1e-11)


@pytest.mark.parametrize(
    ("formula", "order", "first", "last"),
    [
        ("newton", 3, 5, 8),
        ("gauss_forward", 3, 4, 7),
        ("gauss_backward", 4, 4, 8),
        ("stirling", 4, 3, 7),
        ("bessel", 5, 3, 8),
        ("divided", 5, 3, 8),
    ],
)
def test_each_formula_takes_its_own_rows(formula, order, first, last):
    t, u = np.arange(12.0), np.random.default_rng(1).normal(size=12)
    expected = BarycentricInterpolator(t[first : last + 1], u[first : last + 1])(5.3)
    assert interpolate(t, u, 5.3, order=order, formula=formula) == pytest.approx(expected, abs=1e-14)


@pytest.mark.parametrize("formula", FORMULAS)
@pytest.mark.parametrize("rows", [2, 3, 4, 5, 6])
def test_short_tables_with_no_order_given(formula, rows):
    t = np.arange(rows)
    if formula != "stirling" or rows > 2:
        assert interpolate(t, 3 * t + 1, 0.25, formula=formula) == pytest.approx(1.75)
    else:
        with pytest.raises(ValueError, match="needs 3 rows"):
            interpolate(t, t, 0.25, formula=formula)


@pytest.mark.parametrize("direction", [1, -1])
def test_unequal_steps_and_rows_of_vectors(direction):
    t = np.array([0.0, 0.1, 0.35, 0.4, 0.7, 0.95, 1.0])[::direction]
    u, at = np.column_stack([np.exp(t), np.sin(t)]), np.array([0.0, 0.2, 0.99])
    peer = BarycentricInterpolator(t, u)
    assert interpolate(t, u, at, order=6) == pytest.approx(peer(at), abs=1e-13)
    for times in (1, 2, 3):
        assert derivative(t, u, at, times, order=6) == pytest.approx(peer.derivative(at, times), abs=1e-9)


@pytest.mark.parametrize("direction", [1, -1])
def test_derivatives_from_a_row_of_differences(direction):
    t = (0.1 * np.arange(12))[::direction]
    assert derivatives_at_row(t, np.exp(t), 4) == pytest.approx([np.exp(t[4])] * 5, rel=1e-4)
    near_the_top = derivatives_at_row(t, t**2, 1)
    assert near_the_top[:2] == pytest.approx([2 * t[1], 2])
    assert np.isnan(near_the_top[2:]).all()


@pytest.mark.parametrize("formula", FORMULAS)
def test_angles_that_wrap(formula):
    t = np.arange(40.0)
    longitude = (340 + 13 * t) % 360
    assert interpolate(t, longitude, [1.5, 1.6], formula=formula, period=360) == pytest.approx([359.5, 0.8])
    assert interpolate(t, longitude - 180, 1.6, formula=formula, period=360) == pytest.approx(-179.2)
    assert derivative(t, longitude, 1.5, period=360) == pytest.approx(13)
    assert inverse(t, longitude, 0, period=360) == pytest.approx([20 / 13, 380 / 13])


def test_inverse_finds_every_crossing():
    t = np.arange(7.0)
    assert inverse(t, (t - 2.5) ** 2, 0.01) == pytest.approx([2.4, 2.6])
    assert inverse(t, (t - 2.5) ** 2, 6.25).tolist() == [0, 5]
    assert inverse(t, (t - 2.5) ** 2, -1).size == 0


def test_extrema():
    t = np.linspace(0, 7, 50)
    found = extrema(t, np.sin(t))
    assert found.arguments == pytest.approx([np.pi / 2, 3 * np.pi / 2], abs=1e-6)
    assert found.values == pytest.approx([1, -1], abs=1e-6)
    assert found.is_maximum.tolist() == [True, False]
    rows = np.arange(-3.0, 4)
    assert extrema(rows, rows**2).arguments == pytest.approx([0], abs=1e-14)
    assert extrema(rows, np.abs(rows), order=1).arguments.tolist() == [0]


def test_nan_gives_nan_and_extrapolation_is_asked_for():
    for formula in FORMULAS:
        assert np.isnan(interpolate(DAYS, DAYS, np.nan, formula=formula))
        assert interpolate(DAYS, DAYS**2, 11, formula=formula, extrapolate=True) == pytest.approx(121)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: interpolate(DAYS, MERCURY, 11), "11.0 is outside the table"),
        (lambda: interpolate([0, 1, 1], [1, 2, 3], 0.5), r"arguments\[2\] = 1.0 follows 1.0"),
        (lambda: interpolate([0, 1, 2], [1, np.nan, 3], 0.5), r"values\[1\] is nan"),
        (lambda: interpolate([0, 1, 3], [1, 2, 3], 0.5, formula="newton"), "needs equal steps"),
        (lambda: interpolate(DAYS, MERCURY, 1, order=6), "need 7 rows"),
        (lambda: interpolate(DAYS, MERCURY, 1, order=2.5), "whole number"),
        (lambda: interpolate(DAYS, MERCURY, 1, order=5, formula="stirling"), "needs 7 rows"),
        (lambda: interpolate(DAYS, MERCURY, 1, formula="spline"), "no formula 'spline'"),
        (lambda: interpolate(DAYS, MERCURY[1:], 1), "5 rows of values"),
        (lambda: interpolate(DAYS, MERCURY, 1, period=0), "period"),
        (lambda: derivative(DAYS, MERCURY, 1, 3, order=2), "derivative 3"),
        (lambda: derivatives_at_row(DAYS, MERCURY, 5), "row 5"),
        (lambda: inverse(DAYS, MERCURY, [1, 2]), "`target` must be one number"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()

"""Lost digits are reported, and rewritings keep them. Expected values come from mpmath."""

import importlib
import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from sympy import (
    Heaviside,
    Piecewise,
    Sum,
    acos,
    besselj,
    chebyshevt,
    cos,
    cosh,
    elliptic_k,
    exp,
    lambdify,
    legendre,
    log,
    sin,
    sqrt,
    symbols,
    tan,
)

from sphaerica import codegen
from sphaerica.codegen import GenerationError, GenerationWarning
from sphaerica.codegen.digits import lemmas, series
from sphaerica.codegen.digits.gauge import Gauge
from sphaerica.codegen.digits.jets import Expansion, vanishes_below
from sphaerica.derivations import kernel_from

a, b, x = symbols("a b x", real=True)
VERSINE = (1 - cos(x)) / x**2
# Each with points at which the plain code is wrong, and a part of the rewriting that is shown.
MENDED = {
    "half angle": (VERSINE, [(1e-8,), (-3e-5,), (1e-200,)], "2 sin²(x/2)"),
    "conjugate": (sqrt(a**2 + x) - a, [(1e9, 3.0), (2.0, -1e-13)], "conjugate"),
    "expm1": (x**3 / (exp(a * x) - 1), [(1e-7, 1e-6)], "expm1(a x)"),
    "log1p": (log((1 - x) / (1 + x)), [(1e-11,), (-2e-17,)], "log1p"),
    "difference": (tan(a + x) - tan(x), [(1e-13, 0.5)], "a difference as a product"),
    "series": ((sin(x) - x * cos(x)) / x**3, [(1e-5,), (0.01,)], "proved within a relative"),
    "Clenshaw": (legendre(14, x), [(0.8346,), (0.9356,)], "Clenshaw"),
    "overflow": (log(cosh(x)), [(1000.0,), (1e-9,)], "the largest exponential"),
    "arc cosine": (acos(1 / (1 + x)), [(1e-14,)], "atan2"),
    "law of cosines": (sqrt(a**2 + b**2 - 2 * a * b * cos(x)), [(1.0, 1.0, 1e-9)], "(a - b)²"),
}


def exact(formula, point):
    with mpmath.workdps(900):
        return float(
            lambdify(sorted(formula.free_symbols, key=str), formula, "mpmath")(*map(mpmath.mpf, point))
        )


@pytest.mark.parametrize("name", MENDED)
def test_a_rewriting_keeps_the_digits_and_is_shown(name):
    formula, points, shown = MENDED[name]
    with pytest.warns(GenerationWarning, match="loses"):
        plain = codegen.compile(formula, target="numpy")
    mended = codegen.compile(formula, target="numpy", accurate=True)
    wanted = [exact(formula, point) for point in points]
    assert [mended(*point) for point in points] == pytest.approx(wanted, rel=4e-15, abs=0)
    assert [plain(*point) for point in points] != pytest.approx(wanted, rel=1e-14, abs=0)
    assert shown in " ".join(mended.__doc__.split())


@pytest.mark.parametrize(
    ("formula", "outside"),
    [(log(x + 1) - log(x), -3.0), (sqrt(x + 1) - sqrt(x), -0.5), (sqrt(x) * (sqrt(x) + 1e-9) - x, -1.0)],
)
def test_a_rewriting_gives_no_number_where_the_formula_has_none(formula, outside):
    assert math.isnan(codegen.compile(formula, target="numpy", accurate=True)(outside))


def test_a_branch_is_mended_within_itself():
    mended = codegen.compile(Piecewise((exp(x) - 1, x > 0), (7, True)), target="numpy", accurate=True)
    assert mended(np.array([1e-20, -1e-20])).tolist() == [1e-20, 7]


def test_accuracy_says_how_much_where_and_what_to_do():
    report = codegen.accuracy(r"\frac{1 - \cos x}{x^2}")
    assert report.worst > 1e15
    assert abs(report.at["x"]) < 1e-7
    assert (report.found, report.exact) == (0, pytest.approx(0.5))
    assert "1 - cos(x) = 2 sin²(x/2)" in report.suggestion
    assert "1 - cos(x) cancels" in str(report)
    assert codegen.accuracy(VERSINE, accurate=True).worst <= 8


def test_a_formula_is_not_blamed_for_its_condition():
    """a − b cos x cancels, but no more than the rounding of a and b already makes it."""
    report = codegen.accuracy(a - b * cos(x))
    assert 0.3 < report.worst <= 8
    assert report.suggestion is None


def test_a_formula_that_is_nowhere_real_is_not_called_accurate():
    with pytest.raises(GenerationError, match="none of the points"):
        codegen.accuracy(sqrt(-1 - x**2 - sin(x)))


def test_generate_warns_and_then_shows_what_it_rewrote(cli, tmp_path, monkeypatch):
    (tmp_path / "mine.py").write_text(
        "from sympy import cos, sin\nfrom sphaerica.derivations import kernel\n"
        "@kernel\ndef versine(x):\n    return (1 - cos(x)) / x**2\n"
        "@kernel\ndef sound(x):\n    return x * sin(x)\n"
    )
    words = ("generate", tmp_path / "mine.py", "--out", tmp_path / "my_digits", "--target", "numpy")
    warned = cli(*words).err
    assert "versine loses all its digits" in warned and "--accurate" in warned and "sound" not in warned
    run = cli(*words, "--accurate", "--jacobians")
    assert (run.status, run.err) == (0, "")
    assert "1 - cos(x) = 2 sin²(x/2)" in run.out
    monkeypatch.syspath_prepend(tmp_path)
    made = importlib.import_module("my_digits")
    assert made.versine(1e-8) == pytest.approx(0.5, rel=1e-15)
    assert made.versine_jacobian(1e-8)[0] == pytest.approx(-1e-8 / 12, rel=1e-14, abs=0)


def test_a_loss_that_stays_is_still_reported(tmp_path):
    with pytest.warns(GenerationWarning, match="No better form"):
        codegen.generate(
            [kernel_from("beyond", [x], besselj(0, x) - 1)], tmp_path, target="numpy", accurate=True
        )


def test_whatever_can_be_generated_can_be_measured():
    k = symbols("k", integer=True)
    mixture = elliptic_k(1 / (2 + x**2)) + Heaviside(x) + Sum(chebyshevt(k, cos(x)) / 4**k, (k, 0, 3))
    gauge = Gauge(made := kernel_from("mixture", [x], mixture), [(0.3,), (-2.0,)])
    assert 0 <= gauge.worst(gauge.run([made.trace.results[0].expression]), above=-1).units <= 8


def test_every_lemma_is_proved_and_a_false_one_is_not():
    assert [str(lemma.left) for lemma in lemmas.ALL if not lemma.is_proved] == []
    u = lemmas.u
    assert not lemmas.Lemma("", cos(u), 1 - 2 * sin(u) ** 2).is_proved
    assert not lemmas.Lemma("", sqrt(u**2), u).is_proved


def test_an_unproved_lemma_is_not_used(monkeypatch):
    monkeypatch.setattr(lemmas.Lemma, "is_proved", False)
    for lemma in lemmas.ALL:
        monkeypatch.delitem(vars(lemma), "is_proved", raising=False)
    assert "expm1" not in codegen.compile(exp(x) - 1, target="numpy", accurate=True).__doc__


@pytest.mark.parametrize(
    ("formula", "radius", "count"),
    [(x - sin(x), 2, 9), (log(1 + x) - x, Fraction(1, 2), 20), (1 / x - 1 / tan(x), Fraction(1, 4), 6)],
)
def test_the_bound_on_a_truncation_holds_and_is_near_the_truth(formula, radius, count):
    power, coefficients = Expansion(x, count + 18).at_zero(formula)
    kept = [not c.contains(0) for c in coefficients[:count]]
    for side in (1, -1):
        bound = Expansion(x, count + 18, side * Fraction(radius)).remainder(formula, kept)
        t = side * float(radius)
        series_value = t ** int(power) * sum(float(c) * t**k for k, c in enumerate(coefficients[:count]))
        truth = abs(series_value / exact(formula, (t,)) - 1)
        assert truth <= bound < 1e4 * truth


def test_a_tiny_term_is_not_taken_for_zero():
    """Balls of 256 bits cannot tell this constant from zero. The prover can."""
    hidden = exp(x + Fraction(1, 10**100)) - 1
    assert not vanishes_below(hidden, Fraction(1), x)
    assert not vanishes_below(cos(x) - 1 + Fraction(1, 10**100), Fraction(2), x)
    assert vanishes_below(cos(x) - 1, Fraction(2), x)
    assert series._truncation(hidden, x, Fraction(1, 100), (True,) * 12) == math.inf

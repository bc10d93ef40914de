import time
from functools import partial

import mpmath
import pytest
from sympy import (
    Abs,
    Derivative,
    Mul,
    Piecewise,
    Rational,
    Symbol,
    acos,
    asin,
    atan,
    atan2,
    cos,
    exp,
    log,
    pi,
    sin,
    sqrt,
    tan,
)

from sphaerica.derivations import Setting, approximately, equal, prove, reals
from sphaerica.derivations.budget import run_all
from sphaerica.derivations.proof.exact import Exact
from sphaerica.derivations.proof.memory import remembered
from sphaerica.derivations.proof.prover import goals
from sphaerica.derivations.proof.verdict import Undecided
from sphaerica.derivations.sphere.settings import A, B, a, b, c, triangle

x, y = reals("x y")
TINY = Rational(1, 10**40)
positive, acute = Setting().free(x, y, low=0), Setting().free(x, y, low=0, high=pi / 2)

FALSE = [
    equal(sqrt(x**2), x),
    equal(asin(sin(x)), x),
    equal(acos(cos(x)), x),
    equal(atan(tan(x)), x),
    equal(atan(x) + atan(1 / x), pi / 2),
    equal(atan(x) + atan(y), atan((x + y) / (1 - x * y))),
    equal(atan2(y, x), atan(y / x)),
    equal(sin(x / 2), sqrt((1 - cos(x)) / 2)),
    equal(Abs(x + y), Abs(x) + Abs(y)),
    equal(sin(x) ** 2 + cos(x) ** 2, 1 + TINY),
    equal(sin(2 * x), (2 + TINY) * sin(x) * cos(x)),
    equal(cos(pi / 9) * cos(2 * pi / 9) * cos(4 * pi / 9), -Rational(1, 8)),
    equal(Piecewise((x, x < 1), (1, True)), x),
    approximately(sin(x), x, small=x, order=3),
]


@pytest.mark.parametrize("claim", FALSE, ids=str)
def test_a_false_claim_is_refuted_and_never_reduces(claim):
    assert prove(claim).status == "refuted"
    exact = Exact(time.process_time() + 10)
    try:
        reduced = all(goal.reduces(exact) for goal in goals(claim, Setting(), exact))
    except Undecided:
        reduced = False
    assert not reduced


@pytest.mark.parametrize(
    "claim",
    [
        equal(sin(x) ** 2 + cos(x) ** 2, 1 + TINY**10),
        equal(Abs(x - 10**12), 10**12 - x),
        equal(Abs(Abs(x - 5) - TINY), Abs(x - 5) - TINY),
    ],
    ids=str,
)
def test_a_flaw_that_no_sample_sees_is_not_proved(claim):
    assert not prove(claim).proved


def test_a_whole_power_keeps_the_sign_of_its_base():
    n, two = Symbol("n", integer=True), Symbol("two", real=True)
    hardly_negative = Setting().free(x, low=-TINY, high=1).free(n, low=0, high=9).let(two, Rational(2))
    assert not prove(equal(sqrt(x**two), x), hardly_negative).proved
    assert not prove(equal(x**n, Abs(x) ** n), hardly_negative).proved
    assert prove(equal(x ** (n + 1), Mul(x, x**n, evaluate=False)), hardly_negative).proved
    assert prove(equal(sin(x + n * pi), (-1) ** n * sin(x)), hardly_negative).proved


def test_a_power_of_a_power_is_reduced_and_not_refuted_at_its_pole():
    assert prove(equal((x ** (1 / (1 - y))) ** (1 - y), x), positive).proved


@pytest.mark.parametrize(
    ("claim", "setting"),
    [
        (equal(sqrt(x**2), x), positive),
        (equal(asin(sin(x)), x), acute),
        (equal(atan(x) + atan(1 / x), pi / 2), positive),
        (equal(sin(x / 2), sqrt((1 - cos(x)) / 2)), acute),
        (equal(log(x * y), log(x) + log(y)), positive),
        (equal(cos(5 * x), 16 * cos(x) ** 5 - 20 * cos(x) ** 3 + 5 * cos(x)), None),
        (equal(4 * atan(Rational(1, 5)) - atan(Rational(1, 239)), pi / 4), None),
        (equal(Derivative(exp(x) * sin(x), x), exp(x) * (sin(x) + cos(x))), None),
        (approximately(sqrt(1 + x), 1 + x / 2 - x**2 / 8, small=x, order=2), None),
        (equal(cos(pi / 9) * cos(2 * pi / 9) * cos(4 * pi / 9), Rational(1, 8)), None),
        (equal(asin(x) + acos(x), pi / 2), None),
        (x**2 + y**2 >= 2 * x * y, None),
    ],
    ids=str,
)
def test_a_true_claim_is_proved(claim, setting):
    assert prove(claim, setting).proved


def test_the_witness_is_a_real_triangle_at_which_the_sides_differ():
    witness = prove(equal(sin(a) * sin(A), sin(b) * sin(B) + cos(c)), triangle).witness
    at = {name: mpmath.mpf(value) for name, value in witness.values.items()}
    cos_A = (
        (mpmath.cos(at["a"]) - mpmath.cos(at["b"]) * mpmath.cos(at["c"]))
        / mpmath.sin(at["b"])
        / mpmath.sin(at["c"])
    )
    assert at["A"] == pytest.approx(mpmath.acos(cos_A))
    assert witness.left == pytest.approx(mpmath.sin(at["a"]) * mpmath.sin(at["A"]))
    assert abs(witness.left - witness.right) > 1e-3


def test_contradictory_premises_prove_nothing():
    verdict = prove(equal(x, x + 1), Setting().free(x, y).assume(x > y, y > x))
    assert verdict.status == "undecided"
    assert "no instance" in verdict.reason


def test_a_denominator_that_vanishes_identically_proves_nothing():
    nothing = sin(x) ** 2 + cos(x) ** 2 - 1
    assert not prove(equal((sin(2 * x) - 2 * sin(x) * cos(x)) / nothing, 0)).proved


def test_the_cache_tells_settings_apart(tmp_path, monkeypatch):
    monkeypatch.setenv("SPHAERICA_CACHE", str(tmp_path))
    for _ in range(2):
        assert remembered(equal(sqrt(x**2), x), positive).proved
        assert not remembered(equal(sqrt(x**2), x), Setting()).proved
    assert len(list(tmp_path.iterdir())) == 1


def test_a_task_that_overruns_is_stopped_and_the_others_go_on():
    tasks = [partial(pow, 9, 9**9), partial(bytearray, 2**32), partial(pow, 2, 3)]
    slow, large, fine = run_all(tasks, str, seconds=0.3)
    assert ("time budget" in slow, "memory budget" in large, fine) == (True, True, 8)
    with pytest.raises(ZeroDivisionError):
        run_all([partial(divmod, 1, 0)], str, seconds=5)

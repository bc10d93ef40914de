"""A kernel says truly what was proved of it."""

import math
import warnings
from typing import Annotated, NamedTuple

import pytest
from sympy import Abs, Expr, Max, Rational, acos, asin, atan, cos, exp, log, pi, sin, sqrt, tan

from sphaerica.codegen import GenerationError, GenerationWarning, generate
from sphaerica.codegen.manifest import Manifest
from sphaerica.codegen.pipeline import own_folder
from sphaerica.derivations import (
    Angle,
    Domain,
    Latitude,
    Longitude,
    NonNegative,
    Positive,
    Real,
    Setting,
    Sign,
    equal,
    full_turn,
    kernel,
    provided,
    reals,
    theorem,
)
from sphaerica.derivations.standing.finding import standing_of
from sphaerica.derivations.topics import all_topics

a, b, c = reals("a b c")
line, plane = Setting("line").free(a), Setting("plane").free(a, b)
half_line = Setting("half line").free(a, low=0)
THIRD = Rational(1, 3)


def tied(setting, given, finds, body, takes=Real, returns=Real, **more):
    def one(x: takes) -> returns:
        return body(x)

    def two(x: takes, y: takes) -> returns:
        return body(x, y)

    return kernel(setting, given=given, finds=finds, **more)(one if len(given) == 1 else two)


# Each with the test that the point which it names must meet.
ON_PART = {
    "wider than its setting": (tied(half_line, (a,), a, lambda x: sqrt(x**2)), lambda x: x < 0),
    "an assumption that it never tests": (
        tied(line.assume(a > -pi / 2, a < pi / 2), (a,), a, lambda x: asin(sin(x)), Angle, Angle),
        lambda x: abs(x) > math.pi / 2,
    ),
    "a longitude that is not wrapped": (
        tied(line, (a,), a + pi, lambda x: x + pi, Longitude, Longitude),
        lambda x: not -math.pi <= x < math.pi,
    ),
    "one quantity given twice": (tied(line, (a, a), a * a, lambda x, y: x**2), lambda x, y: x != y),
    "a result outside its type": (
        tied(plane, (a, b), a - b, lambda x, y: x - y, returns=NonNegative),
        lambda x, y: x < y,
    ),
    "given only squares": (tied(line, (a**2,), a**2, Abs), lambda x: x < 0),
    "given only sines": (tied(line, (sin(a),), sin(a), lambda x: Max(x, -1)), lambda x: abs(x) > 1),
    "given a point of a circle": (
        tied(line, (cos(a), sin(a)), cos(2 * a), lambda x, y: 1 - 2 * y**2),
        lambda x, y: abs(x**2 + y**2 - 1) > 1e-6,
    ),
    "given a constant": (tied(line, (a, 2), 2 * a, lambda x, y: 2 * x), lambda x, y: y != 2),
    "ordered arguments": (
        tied(plane.assume(a > b), (a, b), a - b, lambda x, y: Abs(x - y)),
        lambda x, y: x < y,
    ),
    "a kink far out": (
        tied(Setting().free(a, high=1000), (a,), 2 * a, lambda x: x + 1000 - Abs(x - 1000)),
        lambda x: x > 1000,
    ),
    "a sliver left out": (
        tied(Setting().free(a, low=Rational(1, 10**6)), (a,), log(a**2), lambda x: 2 * log(x), Positive),
        lambda x: 0 < x < 1e-6,
    ),
    "a sign fixed": (tied(line, (Rational(1),), Rational(1), lambda x: x**2, Sign), lambda x: x == -1),
    "a latitude beyond the pole": (
        tied(line, (a,), 2 * atan(a), lambda x: 2 * atan(x), returns=Latitude),
        lambda x: abs(x) > 1,
    ),
}
WHOLE = {
    "plain": tied(line, (a,), sin(2 * a), lambda x: 2 * sin(x) * cos(x)),
    "an inverse": tied(line, (exp(a),), a, log, Positive),
    "a wrapped longitude": tied(line, (a,), a + pi, lambda x: full_turn(x - pi), Longitude, Longitude),
    "a guard": tied(half_line, (a,), a, lambda x: provided(sqrt(x**2), x > 0)),
    "a tangent": tied(Setting().free(a, low=-pi / 2, high=pi / 2), (tan(a),), a, atan, returns=Latitude),
    "a cosine": tied(
        Setting().free(a, low=0, high=pi), (cos(a),), a, acos, Annotated[Expr, Domain(-1, 1, "[]")]
    ),
    "sum and difference": tied(plane, (a + b, a - b), a * b, lambda x, y: (x**2 - y**2) / 4),
}


@pytest.mark.parametrize("name", ON_PART)
def test_a_narrow_tie_names_a_point_outside_it(name):
    narrow, is_outside = ON_PART[name]
    assert narrow.standing.status == "proved on part"
    assert is_outside(**narrow.standing.outside), narrow.standing


@pytest.mark.parametrize("name", WHOLE)
def test_a_whole_tie_is_proved(name):
    assert WHOLE[name].standing.status == "proved", WHOLE[name].standing


def test_an_odd_root_is_proved_as_the_code_takes_it(tmp_path):
    size = tied(line.let(c, a**THIRD), (a,), Abs(c), lambda x: x**THIRD)
    with pytest.raises(GenerationError, match=r"odd roots real.*refuted"):
        generate([size], tmp_path, target="numpy")
    assert not any(tmp_path.iterdir())


def test_a_theorem_that_it_follows_proves_nothing_of_it():
    @theorem(line)
    def unrelated():
        return equal(sin(a) ** 2 + cos(a) ** 2, 1)

    @kernel(follows=[unrelated])
    def answer(x):
        return 42 + 0 * x

    assert answer.standing.status == "as written"
    heedless = tied(line, (a,), lambda y: [equal(sin(a) ** 2 + cos(a) ** 2 + y, 1 + y)], lambda x: 42 * x)
    assert (heedless.standing.status, heedless.standing.falls_short) == ("as written", True)


class Pair(NamedTuple):
    held: Real
    loose: Real


def test_every_result_must_be_held_by_a_claim():
    half = tied(line, (a,), lambda y: [equal(y.held, 2 * a)], lambda x: Pair(2 * x, 42 * x), returns=Pair)
    assert half.standing.status == "proved on part"
    assert "its result loose" in half.standing.reason


def test_a_formula_that_restates_itself_stands_as_written():
    assert tied(line.let(c, a**2 + 1), (a,), c, lambda x: x**2 + 1).standing.status == "as written"


def test_a_quantity_that_cannot_be_solved_for_leaves_the_rest_unshown():
    tangled = tied(half_line, (a**a + 1,), 2 * a**a + 2, lambda x: 2 * x)
    assert tangled.standing.status == "proved on part"


def test_a_false_instance_is_not_trusted():
    hinted = tied(half_line, (a**2,), a**2, Abs, instance=lambda x: {a: sqrt(Abs(x))})
    assert hinted.standing.status == "proved on part"


def test_generate_warns_and_strict_refuses(tmp_path):
    narrow = ON_PART["wider than its setting"][0]
    with pytest.raises(GenerationError, match=r"strict.*x = -"):
        generate([narrow], tmp_path, target="numpy", strict=True)
    assert not any(tmp_path.iterdir())
    with pytest.warns(GenerationWarning, match=r"proved on part.*x = -"):
        generate([narrow], tmp_path, target="numpy")
    assert "Standing: proved on part" in (tmp_path / "kernels.py").read_text(encoding="utf-8")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        generate([WHOLE["an inverse"]], tmp_path, target="numpy", strict=True)


def test_no_wrong_kernel_passes_strictly(cli, shared, tmp_path):
    run = cli(
        "generate", shared("cases/wrong_kernels.py"), "--out", tmp_path, "--target", "numpy", "--strict"
    )
    assert run.status == 1
    assert run.err.count("is refused") == 6


OURS = [k for topic in all_topics() for k in topic.kernels]


@pytest.fixture(scope="module")
def recorded():
    return {k: entry["standing"] for k, entry in Manifest(OURS, own_folder()).unchanged.items()}


@pytest.mark.parametrize("ours", OURS, ids=lambda k: k.name)
def test_what_we_publish_as_proved_is_proved_afresh(ours, recorded):
    assert ours in recorded, "run sphaerica generate"
    if recorded[ours]["status"] == "proved":
        # test_theorems.py proves the ties.
        assert standing_of(ours, set(ours.theorems)).status == "proved"

"""Limits, integrals, sums and the higher functions, as the tables of any handbook give them."""

import re
import string
from pathlib import Path

import mpmath
import pytest
import sympy

from sphaerica.derivations import Setting, equal, prove
from sphaerica.derivations.language import functions
from sphaerica.derivations.proof.prover import instances

NAMES = {x: sympy.Symbol(x, **{"integer" if x in "jkmn" else "real": True}) for x in string.ascii_lowercase}
NAMES |= {name: sympy.Function(name, real=True) for name in "fg"}
NAMES |= {
    "lim": lambda body, x, point: sympy.Limit(body, x, point, "+-"),
    "D": sympy.Derivative,
    "floor": functions.floor,
}


def read(line):
    """The claim and its setting."""
    stated, _, assumed = line.partition("|")
    left, relation, right = re.split(r" (==|!=|<=?|>=?) ", stated)
    lhs, rhs = (sympy.sympify(side, NAMES) for side in (left, right))
    premises = sympy.sympify(f"[{assumed}]", NAMES)
    return sympy.Rel(lhs, rhs, relation, evaluate=False), Setting().covering(lhs, rhs, *premises).given(
        *premises
    )


def identities(*names):
    files = (Path(__file__).with_name("identities") / f"{name}.txt" for name in names)
    return [line for file in files for line in file.read_text().splitlines() if line[0] != "#"]


@pytest.mark.parametrize("line", identities("limits", "integrals", "sums", "functions"))
def test_an_identity_is_proved_and_its_neighbour_refuted(line):
    claim, setting = read(line)
    assert (verdict := prove(claim, setting, seconds=20)).proved, verdict
    wrong = equal(claim.lhs, claim.rhs + sympy.Rational(1, 10**6))
    assert prove(wrong, setting, seconds=20).status == "refuted"


@pytest.mark.parametrize("line", identities("traps"))
def test_a_trap(line):
    """Each tempts a rule outside its conditions. A letter leads the line: refuted, or just not proved."""
    verdict = prove(*read(line[2:]), seconds=20)
    assert verdict.status == "refuted" if line[0] == "R" else not verdict.proved, verdict


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Integral(x**x, (x, 0, 1))", lambda: mpmath.quad(lambda x: x**x, [0, 1])),
        (
            "Integral(exp(-x)/(1 + x**2), (x, 0, oo))",
            lambda: mpmath.quad(lambda x: mpmath.exp(-x) / (1 + x**2), [0, 9, mpmath.inf]),
        ),
        (
            "Integral(log(x)*cos(x)/sqrt(x), (x, 0, 2))",
            lambda: mpmath.quad(lambda u: 4 * mpmath.log(u) * mpmath.cos(u**2), [0, mpmath.sqrt(2)]),
        ),
        (
            "Integral(atan(x)/(1 + x**3), (x, 0, oo))",
            lambda: mpmath.quad(lambda x: mpmath.atan(x) / (1 + x**3), [0, 1, mpmath.inf]),
        ),
        (
            "Integral(exp(-x**2)/(2 + cos(x)), (x, -oo, oo))",
            lambda: 2 * mpmath.quad(lambda x: mpmath.exp(-x * x) / (2 + mpmath.cos(x)), [0, 2, 4, 12]),
        ),
        ("Sum(1/(k**3 + 2), (k, 1, oo))", lambda: mpmath.nsum(lambda k: 1 / (k**3 + 2), [1, mpmath.inf])),
        (
            "Sum((-1)**k/sqrt(k**2 + 1), (k, 1, oo))",
            lambda: mpmath.nsum(lambda k: (-1) ** k / mpmath.sqrt(k**2 + 1), [1, mpmath.inf]),
        ),
        (
            "Sum(1/factorial(3*k), (k, 0, oo))",
            lambda: mpmath.nsum(lambda k: 1 / mpmath.factorial(3 * k), [0, mpmath.inf]),
        ),
        ("Product(1 + 1/k**2, (k, 1, oo))", lambda: mpmath.sinh(mpmath.pi) / mpmath.pi),
    ],
)
def test_numerics_refute_and_agree_where_there_is_no_exact_value(text, expected):
    call = sympy.sympify(text, NAMES)
    with mpmath.workdps(30):
        value = sympy.Rational(str(expected()))
    instance = next(instances(Setting(), 1))
    assert abs(instance.ball(call - value)) < 1e-11
    assert prove(equal(call, value + sympy.Rational(1, 10**9))).status == "refuted"


def test_agreement_is_reported_and_is_no_proof():
    verdict = prove(*read("Integral(x**-x, (x, 0, 1)) == Sum(n**-n, (n, 1, oo))"))
    assert verdict.status == "undecided"
    assert int(re.search(r"to (\d+) digits", verdict.reason)[1]) >= 15


def test_a_witness_names_its_functions():
    verdict = prove(*read("D(f(x)*g(x), x) == D(f(x), x)*D(g(x), x)"))
    assert re.search(r"f\(u\) = .*, g\(u\) = ", verdict.reason)

"""The working of the theorems: every step is proved, and is printed as it was written."""

import pytest
from sympy import sin

from sphaerica.derivations import Setting, equal, reals, theorem
from sphaerica.derivations.topics import all_topics

WORKED = {topic.name: [x for x in topic.results if x.steps] for topic in all_topics()}
(x,) = reals("x")


def worked(working):
    made = theorem(Setting("acute").free(x, low=0, high=1))(lambda: equal(sin(x), sin(x)))
    made.derive(working)
    return made


@pytest.mark.parametrize("topic", [name for name, theorems in WORKED.items() if theorems])
def test_every_step_is_proved(topic):
    steps = [(result.name, step) for result in WORKED[topic] for step in result.steps]
    assert [(name, step.formula, str(step.verdict)) for name, step in steps if not step.verdict] == []
    assert all(step.latex.count(r"\left") == step.latex.count(r"\right") for _, step in steps)


def test_the_results_that_a_student_looks_up_are_worked():
    assert sum(map(len, WORKED.values())) >= 60
    assert sum(map(bool, WORKED.values())) >= 12
    assert min(len(result.steps) for results in WORKED.values() for result in results) >= 3


@pytest.mark.parametrize(
    "false",
    [
        "sin(2*x) = 2*sin(x)*cos(x) = 2*sin(x)",
        "vector(x, x) = vector(x, 2*x)",
        "diff(vector(x, x**2), x) = vector(1, x)",
        "sin(x) = x + O(x**4)",
        "sin(x) >= x",
    ],
)
def test_a_false_step_is_refuted(false):
    assert worked(f"{false} -- why").steps[0].verdict.status == "refuted"


@pytest.mark.parametrize(
    ("working", "said"),
    [
        ("sin(x) = x", "does not say why"),
        ("sin(x) -- why", "claims nothing"),
        ("y = x -- why", "y is no quantity"),
        ("let x = 1 -- why", "already bound"),
        ("total(x) = x -- why", "no known function"),
    ],
)
def test_a_faulty_working_names_its_fault(working, said):
    with pytest.raises(ValueError, match=said):
        _ = worked(working).steps


def test_show_prints_a_derivation_in_its_own_terms(cli):
    printed = cli("show", "delambre").out
    assert "A: the angle opposite a" in printed
    assert "sin((A + B)/2) = sin(A/2) cos(B/2) + cos(A/2) sin(B/2)" in printed
    assert "cos(acos" not in printed and "arccos" not in printed
    steps = cli("show", "delambre", "--json").json["steps"]
    assert len(steps) >= 4
    assert all(step["formula"] and step["why"] and step["verdict"] == "proved" for step in steps)
    assert cli("show", "separation", "--json").json["standing"] == "proved"

from sphaerica.derivations.reviewing.linking import Formulas

FORMULAS = [
    r"x = r \cos v, \quad y = r \sin v \quad (1)",
    r"p = a (1 - e^2)",
    r"x^2 + y^2 = r^2",
    r"\frac{y}{x} = \tan v = m",
    r"\sin^2 v = 1 - \cos^2 v",
]


def test_the_sources_of_each_formula_are_found():
    assert Formulas(FORMULAS).sources() == {2: (0,), 3: (0,)}


def test_sources_that_do_not_prove_a_formula_are_told():
    assert Formulas(FORMULAS).unproved({2: [0], 3: [1, 2], 0: [2]}) == [3, 0]

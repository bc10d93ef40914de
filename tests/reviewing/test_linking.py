from sphaerica.derivations.reviewing.linking import Formulas

FORMULAS = [
    r"x = r \cos v, \quad y = r \sin v \quad (1)",
    r"p = a (1 - e^2)",
    r"x^2 + y^2 = r^2",
    r"\frac{y}{x} = \tan v = m",
    r"\sin^2 v = 1 - \cos^2 v",
]


def test_the_sources_of_each_formula_are_found():
    found = Formulas(FORMULAS).sources()
    assert found.keys() == {2, 3}
    assert found[2] == (0,)
    assert 0 in found[3]
    assert 1 not in found[3]


def test_sources_that_do_not_prove_a_formula_are_told():
    assert Formulas(FORMULAS).unproved({2: [0], 3: [1, 2], 0: [2]}) == [3, 0]

"""Formulas as textbooks print them, in the settings with today's letters. Each has a false twin."""

import pytest

from sphaerica.derivations import check
from sphaerica.derivations.checking import diagnosis

ANY_CONIC = [
    (r"r = \frac{h^2/\mu}{1 + e\cos\nu}", "1 +", "1 -"),
    (r"v^2 = \mu\left(\frac{2}{r} - \frac{1}{a}\right)", "{2}", "{1}"),
    (r"\varepsilon = -\frac{\mu}{2a}", "2a", "a"),
    (r"\mathcal{E} = \frac{\mu^2 (e^2 - 1)}{2h^2}", "- 1", "+ 1"),
    (r"\frac{d^2x}{dt^2} = -\frac{\mu x}{r^3}", "r^3", "r^2"),
    (r"\frac{dr}{dt} = \frac{\mu}{h} e\sin f", "sin", "cos"),
    (r"v_z = \frac{dz}{dt}", "dz", "dy"),
    (r"h_z = x v_y - y v_x", "- y", "+ y"),
    (r"h_x = h\sin i\sin\Omega", r"\sin\Omega", r"\cos\Omega"),
    (r"\mu e_z = v_x h_y - v_y h_x - \mu z/r", "- \\mu", "+ \\mu"),
    (r"z = r\sin i\sin(\omega + \theta)", r"\omega", r"\Omega"),
    (r"\tan\gamma = \frac{e\sin\nu}{1 + e\cos\nu}", "1 +", "1 -"),
    (r"\ddot{\mathbf r} = -\frac{\mu}{r^3}\mathbf r", "r^3", "r^2"),
    (r"\mathbf h = \mathbf r \times \dot{\mathbf r}", "= ", "= -"),
    (r"\mu\vec e = \vec v \times \vec h - \mu\frac{\vec r}{r}", "- \\mu", "+ \\mu"),
    (r"\mathbf e \cdot \mathbf r = e r\cos\nu", "cos", "sin"),
    (r"r^2\dot\nu = h", "r^2", "r"),
    (r"v_\perp = h/r", "h/r", "h r"),
    (r"e = \sqrt{1 + \frac{2\varepsilon h^2}{\mu^2}}", "1 +", "1 -"),
]
FORMULAS = {
    "two-body-conic": ANY_CONIC,
    "two-body": [
        *ANY_CONIC[::2],
        (r"n(t - \tau) = E - e\sin E", "- e", "+ e"),
        (r"T = 2\pi\sqrt{a^3/\mu}", "^3", "^2"),
        (r"\tan\frac{f}{2} = \sqrt{\frac{1+e}{1-e}}\tan\frac{E}{2}", "{1+e}{1-e}", "{1-e}{1+e}"),
        (r"h = n a b", "a b", "a^2"),
        (r"e = \frac{r_a - r_p}{r_a + r_p}", "r_a + r_p", "r_a"),
        (r"\frac{dE}{dt} = \frac{na}{r}", "{na}{r}", "{nr}{a}"),
    ],
    "plane-triangle": [
        (r"c^2 = a^2 + b^2 - 2ab\cos\gamma", "- 2", "+ 2"),
        (r"\frac{a - b}{a + b} = \frac{\tan\frac{A - B}{2}}{\tan\frac{A + B}{2}}", "a - b", "b - a"),
        (r"K = \sqrt{s(s - a)(s - b)(s - c)}", "s - c", "s + c"),
        (r"r = 4R\sin\frac{A}{2}\sin\frac{B}{2}\sin\frac{C}{2}", "4R", "2R"),
        (r"\tan\frac{A}{2} = \frac{r}{s - a}", "s - a", "s - b"),
        (r"\sin\frac{A}{2} = \sqrt{\frac{(s - b)(s - c)}{bc}}", "sin", "cos"),
        (r"m_a = \frac12\sqrt{2b^2 + 2c^2 - a^2}", "- a", "+ a"),
        (r"\frac1r = \frac{1}{h_a} + \frac{1}{h_b} + \frac{1}{h_c}", "1r", "1R"),
        (r"r_a + r_b + r_c = 4R + r", "+ r", "- r"),
        (r"\Delta = \frac{abc}{4R}", "4R", "2R"),
    ],
    "ellipsoid": [
        (r"N = \frac{a}{\sqrt{1 - e^2\sin^2\varphi}}", "sin", "cos"),
        (r"M = \frac{a(1 - e^2)}{(1 - e^2\sin^2\varphi)^{3/2}}", "3/2", "1/2"),
        (r"\tan\psi = (1 - e^2)\tan\varphi", "e^2", "f"),
        (r"\tan\beta = (1 - f)\tan\varphi", "1 - f", "1 - e^2"),
        (r"e^2 = 2f - f^2", "- f", "+ f"),
        (r"e'^2 = \frac{e^2}{1 - e^2}", "1 -", "1 +"),
        (r"Z = (N(1 - e^2) + h)\sin\varphi", "e^2", "e"),
        (r"\frac{x^2 + y^2}{a^2} + \frac{z^2}{b^2} = 1", "b^2", "a^2"),
        (r"\frac{\partial X}{\partial\varphi} = -(M + h)\sin\varphi\cos\lambda", "M +", "N +"),
        (r"\frac{d}{d\varphi}(N\cos\varphi) = -M\sin\varphi", "-M", "-N"),
    ],
    "three-body": [
        (r"\ddot x - 2\dot y = \frac{\partial\Omega}{\partial x}", "- 2", "+ 2"),
        (
            r"\frac{d^2y}{dt^2} + 2\frac{dx}{dt} = y - \frac{(1-\mu)y}{r_1^3} - \frac{\mu y}{r_2^3}",
            "= y",
            "=",
        ),
        (r"\frac{d}{dt}(2U - v^2) = 0", "2U", "U"),
        (r"C_J = x^2 + y^2 + \frac{2(1 - \mu)}{r_1} + \frac{2\mu}{r_2} - v^2", "- v", "+ v"),
        (r"(1 - \mu) r_1^2 + \mu r_2^2 = r^2 + \mu(1 - \mu)", "r^2 +", "r^2 -"),
        # In axes that do not turn, only gravity is left.
        (
            r"\frac{d^2\xi}{dt^2} = -\frac{\mu_1(\xi + \mu_2\cos t)}{r_1^3}"
            r" - \frac{\mu_2(\xi - \mu_1\cos t)}{r_2^3}",
            r"\xi +",
            r"\xi -",
        ),
    ],
}
CASES = [(setting, *case) for setting, cases in FORMULAS.items() for case in cases]


@pytest.mark.parametrize(("setting", "formula", "right", "wrong"), CASES)
def test_a_formula_is_proved_and_its_twin_is_refuted(setting, formula, right, wrong, monkeypatch):
    monkeypatch.setattr(diagnosis, "diagnose", lambda *_: diagnosis.Diagnosis())
    assert right in formula
    twin = formula.replace(right, wrong, 1)
    report = check(rf"{formula} \\ {twin}", setting)
    assert [result.verdict for result in report] == ["proved", "refuted"], str(report)


def test_what_holds_only_on_an_ellipse_is_refuted_on_any_conic():
    assert check("a > 0", "two-body").verdict == "proved"
    assert check("a > 0", "two-body-conic", seconds=1).verdict == "refuted"


def test_telling_letters_suggest_a_setting_and_common_ones_do_not():
    assert "--setting two-body" in check(r"h^2 = \mu p")[0].hint
    assert check("(x + y + z)^2 = x^2 + y^2 + z^2")[0].hint is None

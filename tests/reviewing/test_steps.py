"""Each page is a list of formulas and words. What is asked is the status of its last line."""

import time

import pytest

from sphaerica.derivations import review
from sphaerica.derivations.reviewing import judging, running


def page(*parts):
    return "\n".join(part[1:] if part.startswith("~") else f"$${part}$$" for part in parts)


def last(*parts):
    return review(page(*parts))[-1]


POLAR = r"x = r \cos v, \quad y = r \sin v"
TRIANGLE = (
    r"\cos p = \cos q \cos r + \sin q \sin r \cos P",
    r"\cos P = -\cos Q \cos R + \sin Q \sin R \cos p",
)
ORBIT = (
    r"T = 2\pi \sqrt{a^3/\mu}",
    r"a = 7000\,\mathrm{km}, \quad \mu = 398600\,\mathrm{km^3/s^2}",
    "~which gives",
)
# What comes before, a right last line, and that line with a slip.
STEPS = {
    "squaring and adding": ([POLAR, "~so"], "x^2 + y^2 = r^2", "x^2 - y^2 = r^2"),
    "dividing": ([POLAR, "~so"], r"\tan v = \frac{y}{x}", r"\cot v = \frac{y}{x}"),
    "solving": (
        [r"\frac{1}{f} = \frac{1}{a} + \frac{1}{b}", "~hence"],
        r"b = \frac{a f}{a - f}",
        r"b = \frac{a f}{a + f}",
    ),
    "an identity": (
        [],
        "(a + b)^3 = a^3 + 3 a^2 b + 3 a b^2 + b^3",
        "(a + b)^3 = a^3 + 3 a^2 b + 2 a b^2 + b^3",
    ),
    "differentiating": (
        [r"M = E - e \sin E", "~Differentiating gives"],
        r"\frac{dE}{dM} = \frac{1}{1 - e \cos E}",
        r"\frac{dE}{dM} = \frac{1}{1 - e \sin E}",
    ),
    "dots": (
        [r"x = A \sin \omega t", "~so"],
        r"\ddot x = -A \omega^2 \sin \omega t",
        r"\ddot x = -A \omega \sin \omega t",
    ),
    "vectors": (
        [r"\mathbf{h} = \mathbf{r} \times \mathbf{v}", "~so"],
        r"\mathbf{h} \cdot \mathbf{h} = r^2 v^2 - (\mathbf{r} \cdot \mathbf{v})^2",
        r"\mathbf{h} \cdot \mathbf{h} = r^2 v^2 + (\mathbf{r} \cdot \mathbf{v})^2",
    ),
    "matrices": (
        [r"A = \begin{pmatrix} a & b \\ 0 & c \end{pmatrix}", "~so"],
        r"A^2 = \begin{pmatrix} a^2 & a b + b c \\ 0 & c^2 \end{pmatrix}",
        r"A^2 = \begin{pmatrix} a^2 & a b - b c \\ 0 & c^2 \end{pmatrix}",
    ),
    "expanding": (
        [r"g = \frac{k}{(R + h)^2}", "~For a small height"],
        r"g \approx \frac{k}{R^2} \left(1 - 2 \frac{h}{R}\right)",
        r"g \approx \frac{k}{R^2} \left(1 - 3 \frac{h}{R}\right)",
    ),
    "multiplying out": (
        ["s = (a + b)^2 - c", "~Expanding in order to simplify,"],
        "s = a^2 + 2 a b + b^2 - c",
        "s = a^2 + 2 a b - b^2 - c",
    ),
    "a known result": (
        TRIANGLE,
        r"\cos q = \cos r \cos p + \sin r \sin p \cos Q",
        r"\cos q = \cos r \cos p - \sin r \sin p \cos Q",
    ),
    # 2π √(7000³/398600) is 5828.52.
    "numbers": (ORBIT, r"T = 5828.5\,\mathrm{s}", r"T = 5882.5\,\mathrm{s}"),
    "arithmetic": ([], r"\sin 23.44^\circ = 0.3978", r"\sin 23.44^\circ = 0.3878"),
}


@pytest.mark.parametrize("name", STEPS)
def test_a_step_is_followed_and_its_slip_is_repaired(name):
    before, right, wrong = STEPS[name]
    found = last(*before, right)
    assert (found.status, found.carried) == (
        "agrees" if name in ("numbers", "arithmetic") else "proved",
        False,
    )
    found = last(*before, wrong)
    assert found.status == "suspect"
    assert found.suggestion.replace(" ", "") == right.replace(" ", "")


@pytest.mark.parametrize(
    "parts",
    [
        ["r = a (1 - e)", "~At the far end", "r = a (1 + e)"],
        [r"x^2 = a^2 + b^2 + c^2", "~Going backwards, we get", r"x = -\sqrt{a^2 + b^2 + c^2}"],
        [r"F = a x^2 + b x + c", "~Setting this to zero,", "a x^2 + b x + c = 0"],
        [r"g = \frac{G M}{r^2}", "~At the surface", "r = R", "~Inside, we find", r"g = \frac{G M r}{R^3}"],
        [r"\frac{D^2 r}{D t^2} = \frac{D}{D t}\left(\frac{D r}{D t}\right)"],
        [r"x \times (y \times z) = (x \cdot z) y - (x \cdot y) z"],
        [r"\int_{-\pi}^{\pi} \cos((m - n) x)\,dx = \int_{-\pi}^{\pi} \cos((m + n) x)\,dx"],
        [r"v = \frac{s}{t}", "s = 120.5, \\quad t = 4.25", "~Let us now take", "v = 31.75"],
        [r"(6.67\,\mathrm{Nm^2/kg^2}) \frac{(2\,\mathrm{kg})^2}{(1\,\mathrm{m})^2} = 26.68\,\mathrm{N}"],
        [r"g = \frac{G M}{r^2}", "~Inside, we find", r"g r^2 = G M \frac{r^3}{R^3}"],
        [r"\int_{-\pi}^{\pi} \cos x \sin x\,dx = \frac{1}{2}\sin^2(\pi) - \frac{1}{2}\sin^2(-\pi)"],
        [r"\frac{1.25}{60} = 1.25\,\mathrm{s}"],
    ],
)
def test_a_right_line_that_looks_like_a_slip_is_not_accused(parts):
    assert review(page(*parts)).suspects == ()


def test_lines_that_contradict_each_other_prove_nothing():
    assert last("x = a + b", "x = a + b + 1", "~so", "x b = a^2 + 7").status not in ("proved", "agrees")


def test_an_integration_is_established_only_where_no_slip_can_hide_in_its_constants():
    law = r"\ddot y = -g", "~Integrating twice,"
    assert last(*law, r"y = h + u t - \frac{1}{2} g t^2").status == "proved"
    assert last(*law, r"y = u t \tan\alpha - \frac{1}{2} g t^2").status == "open"
    assert last(*law, r"y = h + u t - \frac{1}{4} g t^2").status == "suspect"


def test_a_letter_is_not_held_constant_to_make_a_wrong_line_follow():
    found = last(
        r"z = \sin h", r"\sin h = a \cos H", "~Differentiating,", r"\frac{dh}{dH} = \frac{a \sin H}{\cos h}"
    )
    assert found.status == "suspect"


def test_a_divisor_and_a_constant_are_named():
    assert last(r"m a = m g \sin v", "~so", r"a = g \sin v").conditions == ("m is not 0",)
    assert "k is constant" in last("y = k x^2", r"\frac{dy}{dx} = 2 k x").conditions


def test_a_letter_may_be_explained_after_its_formula():
    found = review(page("m a = -k x", "~or", r"a + \omega^2 x = 0", r"~where $\omega^2 = k/m$."))
    assert [(x.status, x.sources) for x in found] == [("given", ()), ("proved", (0, 2)), ("given", ())]


def test_a_formula_may_be_announced_before_it_is_derived():
    claim = r"b = \frac{a f}{a - f}"
    found = review(
        page("~We shall show that", claim, "~Start from", r"\frac{1}{f} = \frac{1}{a} + \frac{1}{b}")
    )
    assert found[0].status == "given"
    found = review(
        page("~We shall show that", claim, "~Take", "b = f + c", "c (a - f) = f^2", "~Hence", claim)
    )
    assert [(x.status, x.sources) for x in (found[0], found[3])] == [("proved", (3,)), ("proved", (1, 2))]


def test_a_slip_of_typing_is_not_carried_by_a_line_that_follows_from_its_repair():
    found = last(POLAR, "~so", "x^2 - y^2 = r^2", "~and", "y^2 = r^2 - x^2")
    assert (found.status, found.carried) == ("proved", False)


def test_a_sum_with_no_limits_is_a_quantity():
    found = review(page(r"\sum F_x = T - m g = m a", "~so", r"\sum F_x + m g = T", r"\sum \vec F = m \vec a"))
    assert [x.status for x in found] == ["given", "open", "proved", "given"]


def test_a_known_result_is_cited():
    assert "cosine_rule" in review(page(*TRIANGLE))[0].reason


def test_units_that_do_not_match_are_suspect():
    found = last(r"\frac{10\,\mathrm{m}}{4\,\mathrm{s}} = 2.5\,\mathrm{m/s^2}")
    assert (found.status, found.reason) == ("suspect", "the left side is in m s^-1, and the right in m s^-2")


@pytest.mark.parametrize(
    "marked",
    [
        "$$x = r \\cos v, \\quad y = r \\sin v$$\nso\n<!-- given -->\n$$x^2 - y^2 = r^2$$",
        "\\documentclass{article}\n\\begin{document}\nThen\n\\begin{align}\nx &= r \\cos v \\\\\n"
        "y &= r \\sin v \\\\\nx^2 - y^2 &= r^2 % given\n\\end{align}\n\\end{document}",
        ".. math:: x = r \\cos v, \\quad y = r \\sin v\n\nso\n\n.. given\n\n.. math:: x^2 - y^2 = r^2\n",
    ],
)
def test_a_comment_marks_a_line_as_given(marked):
    assert [x.reason == "marked as given" for x in review(marked)] == [False, False, True]


def test_directives_count():
    found = review("@setting ellipse\n\n$$b^2 = a p$$\n\n$$b^2 = a q + p^2$$\n")
    assert [x.status for x in found] == ["proved", "suspect"]


def test_one_bad_formula_does_not_stop_the_rest():
    found = review(page(POLAR, r"a = \frac{1}{", "b = 9^{9^{9^9}}", "x^2 + y^2 = r^2"))
    assert [x.status for x in found][2:] == ["unreadable", "unreadable", "proved"]


def test_a_line_past_its_budget_is_open(monkeypatch):
    def endless(_):
        while time.process_time():
            pass

    monkeypatch.setattr(judging, "SECONDS", 0.2)
    monkeypatch.setattr(judging._Trial, "followed", endless)
    found = last("a = b + c")
    assert (found.status, found.reason) == ("open", "it went past the time budget of 0.2 s")


def test_a_slip_is_carried_from_one_run_of_lines_into_the_next(monkeypatch):
    monkeypatch.setattr(running, "_RUN", 3)
    found = review(page(POLAR, "~so", "x^2 - y^2 = r^2", "~and", "2 x^2 = 2 r^2 + 2 y^2"))
    assert (found[2].spoils, found[3].carried) == ((3,), True)

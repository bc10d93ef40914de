import pytest

from sphaerica.derivations.checking.running import check_file

OPENING = r"""
@observations n = 3: p, a, \Delta
@range p > 0
@errors \Delta: m^2/p
@let v_i = \Delta - \frac{\sum p \Delta}{\sum p}
"""
ANY, FEW = "for any number of observations", "only for 3 observations"


@pytest.fixture
def checked(tmp_path):
    def check(text):
        (path := tmp_path / "sheet.md").write_text(text, encoding="utf-8")
        return check_file(path, seconds=30).results[0]

    return check


@pytest.mark.parametrize(
    ("mark", "formula", "reason"),
    [
        ("", r"\Sigma p v = 0", ANY),
        ("", r"p_1 v_1 + p_2 v_2 + \dots + p_n v_n = 0", ANY),
        ("", r"\sum_{i=1}^n (a_i + 1) = n + \sum_1^n a_i", ANY),
        ("", r"v_1 - v_2 = \Delta_1 - \Delta_2", ANY),
        ("", r"p_1 v_1 + p_2 v_2 + p_3 v_3 = 0", FEW),
        ("", r"\sum 1 = 3", FEW),
        ("@mean", r"\sum p v^2 = (n - 1) m^2", f"{ANY}, in the mean"),
        ("@mean", r"v_i^2 = m^2/p_i - m^2/\sum p", f"{ANY}, in the mean"),
        ("@mean", r"\Delta_1 \sum p \Delta = m^2", f"{FEW}, in the mean"),
        ("@mean", r"p_1 \Delta_1^2 + \Delta_1 \Delta_2 = m^2", f"{ANY}, in the mean"),
        ("@let k = 3", r"\binom{k}{2} x = \frac{1}{k!} \frac{d^2}{dx^2} (3 x^k)", None),
        ("", r"\frac{1}{1 - x \mathrm{i}} + \frac{1}{1 + x \mathrm{i}} = \frac{2}{1 + x^2}", None),
        ("@case two unknowns", r"x + y = y + x", "only for two unknowns"),
    ],
)
def test_a_proof_says_how_far_it_goes(checked, mark, formula, reason):
    result = checked(f"{OPENING}{mark}\n$${formula}$$\n")
    assert (result.verdict, result.reason) == ("proved", reason)


@pytest.mark.parametrize(
    ("mark", "formula", "verdicts"),
    [
        ("", r"\sum v = 0", {"refuted"}),
        ("", r"\sum p a = \sum p \cdot (\sum a)", {"refuted"}),
        ("", r"\sum p v^2 = (n - 1) m^2", {"refuted"}),
        ("", r"a_i = \frac{1}{n} \sum a", {"refuted"}),
        ("", r"d(\sum a) = 0", {"refuted"}),
        ("", r"\partial (\sum a)/\partial a_1 = 0", {"refuted", "undecided"}),
        ("", r"a_i = a_1", {"undecided"}),
        ("", r"\frac{1}{1 - x \mathrm{i}} = \frac{1 - x \mathrm{i}}{1 + x^2}", {"refuted"}),
        ("@range n > 5", r"\sum 1 = 3", {"undecided"}),
        ("@mean", r"\sum p v^2 = n m^2", {"refuted"}),
        ("@mean", r"\Delta_1 \sum p \Delta = 0", {"refuted"}),
        ("@mean", r"\sum p^2 \Delta^4 = 3 n m^4", {"undecided"}),
        # True, by Cauchy's inequality, though not of free brackets.
        ("", r"(\sum a)^2 \le n \sum a^2", {"proved", "undecided"}),
    ],
)
def test_false_neighbours(checked, mark, formula, verdicts):
    assert checked(f"{OPENING}{mark}\n$${formula}$$\n").verdict in verdicts


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("$$\\sum a = 1$$", "needs limits"),
        ("@mean\n$$x = x$$", "no column is random"),
        ("@observations p, l", "n = 4: p, l"),
        ("@observations n = 3: p\n@errors x: 1", "for a column"),
    ],
)
def test_misuse_is_named(checked, text, message):
    assert message in checked(text).reason

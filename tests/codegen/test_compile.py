"""Functions at once, and packages from documents. The expected values are worked out with `math`."""

import importlib
import math
import shutil
import subprocess
import sys
import zipfile

import numpy as np
import pytest
import sympy
from scipy import LowLevelCallable, integrate

from sphaerica import codegen
from sphaerica.codegen import GenerationError, GenerationWarning, generate
from sphaerica.codegen.remarks import Remarks
from sphaerica.codegen.sources import topic_in_file
from sphaerica.derivations import Positive, kernel
from sphaerica.generated import sphere

x, y = sympy.symbols("x y")
PAPER = r"""\documentclass{article}
\newcommand{\ecc}{e}
\begin{document}
The parameter is $p = a(1 - \ecc^2)$, and for $e = 0$ the orbit is a circle. With $a = 5$,
\begin{equation} r = \frac{p}{1 + \ecc\cos\nu} \end{equation}
\[ k = 0.01720209895 \]
\begin{align}
  v &= \frac{ds}{dt} = k\sqrt{\frac{2}{r} - \frac{1}{a}} \\
  \sin\psi &= e
\end{align}
\[ r \approx a \]
\[ g(s) = s^2 + r \]
\[ w = g(2) \]
\[ E = M + e\sin E \]
\[ a = \frac{p}{1 - e^2} \]
\[ q = a(1 - e) \]
% \[ z = 2y \]
\end{document}
"""


@pytest.fixture(autouse=True)
def no_look_at_digits(monkeypatch):
    """It takes most of the time, and has tests of its own."""
    monkeypatch.setattr(Remarks, "note_digits", lambda *_, **__: None)


def quickly(source, arguments=None):
    return codegen.compile(source, arguments, target="numpy")


@pytest.mark.parametrize(
    ("source", "arguments", "given", "expected"),
    [
        (x - 2 * y, None, (5, 1), 3),
        (x - 2 * y, [y, x], (5, 1), -9),
        (x - 2 * y, "y x z", (5, 1, 7), -9),
        ([x + y, x * y], None, (2, 3), (5, 6)),
        (sympy.Lambda((y, x), x / y), None, (2, 3), 1.5),
        (r"\frac{1 - \cos x}{x^2}", None, (2,), (1 - math.cos(2)) / 4),
        (r"$r = a(1 - e\cos E)$", ["E", "e", "a"], (1, 0.5, 2), 2 - math.cos(1)),
        (r"e^{-t/\tau}", ["t", r"\tau"], (1, 2), math.exp(-0.5)),
        (r"a - \dot\theta / \bar b", None, (1, 2, 6), -2),
        ("e^t", "e t", (3, 2), 9),
        ("mass*radius**2", "mass, radius", (2, 3), 18),
        ("f(y, x) = x - y", None, (1, 3), 2),
        ("r = p/(1 + e cos v), p = a(1 - e^2)", None, (2, 0.5, 0), (1, 1.5)),
        ("M = 2E; f(E) = 2E - M", "E M", (3, 1), 5),
        ("r = p/(1 + e)\np = a(1 - e^2)", "p e", (3, 0.5), 2),
        (
            r"y = \begin{cases} x^2 & \text{if } 0 < x \le 1 \\ -1 & \text{otherwise} \end{cases}",
            None,
            (0.5,),
            0.25,
        ),
        (r"y = \begin{cases} x^2, & x < 1, \\ 2x, & x \ge 1. \end{cases}", None, (3,), 6),
    ],
)
def test_each_kind_of_source(source, arguments, given, expected):
    assert quickly(source, arguments)(*given) == pytest.approx(expected, rel=1e-14)


@pytest.mark.parametrize(
    ("source", "arguments", "cause"),
    [
        ("x + y", ["x"], "uses y"),
        (x + y, [x, x], "named twice"),
        (x + y, {x, y}, "in order"),
        (x + sympy.Symbol("x", real=True), None, "different assumptions"),
        (r"x \pm 1", None, "two values"),
        (r"x \quad y", None, "no part of the expression"),
        (r"y = x \text{ if } x > 0", None, "no definition"),
        ("E = M + e sin E", None, "both sides"),
        ("x^2 = y", None, "left side"),
        (r"v = \frac{dx}{dt}", None, "how x depends on t"),
        ("__import__('os')", None, "not expected"),
        ("", None, "empty"),
        (lambda x: x, None, "@kernel"),
    ],
)
def test_a_refusal_names_its_cause(source, arguments, cause):
    with pytest.raises(GenerationError, match=cause):
        quickly(source, arguments)


def test_vectors_and_matrices_are_single_arguments_and_results():
    r, v = np.array([[1.0, 2, 2], [0, 3, 4]]), np.array([0.5, -1, 2])
    integrals = quickly(
        r"\vec h = \vec r \times \vec v; \vec e = \frac{\vec v \times \vec h}{\mu} - \frac{\vec r}{r}",
        "r v mu",
    )(r, v, 2)
    np.testing.assert_allclose(integrals.h, np.cross(r, v))
    np.testing.assert_allclose(integrals.e, np.cross(v, np.cross(r, v)) / 2 - r / [[3], [5]])

    turned = quickly(
        r"R = \begin{pmatrix} \cos t & -\sin t \\ \sin t & \cos t \end{pmatrix}; \vec w = R^T \vec u"
    )
    np.testing.assert_allclose(turned(t=math.pi / 2, u=[1, 2]).w, [2, -1])

    matrix, vector = sympy.MatrixSymbol("A", 2, 3), sympy.MatrixSymbol("b", 3, 1)
    np.testing.assert_allclose(quickly(x * matrix * vector)(r, v, 2), 2 * r @ v)


@pytest.mark.parametrize(
    ("text", "remedy"), [("2 * mass", "name it in `arguments`"), ("h c/k T", "brackets")]
)
def test_a_doubtful_reading_draws_a_warning(text, remedy):
    with pytest.warns(GenerationWarning, match=remedy):
        quickly(text)


def test_arguments_keep_the_names_that_they_were_given():
    assert quickly("Abs(x1) + Max(x2, 2)", "x1 x2")(x2=1, x1=-3) == 5


def test_a_target_that_is_not_python_points_to_generate():
    with pytest.raises(GenerationError, match="`generate` writes files for c"):
        codegen.compile(x, target="c")


def scaled_by(factor):
    @kernel
    def scaled(length: Positive):
        return factor * length

    return scaled


def test_a_redefined_kernel_is_compiled_anew():
    first, second = (codegen.compile(scaled_by(factor)) for factor in (2, 3))
    np.testing.assert_array_equal([first([1, -1]), second([1, -1])], [[2, np.nan], [3, np.nan]])
    assert codegen.compile(scaled_by(2)) is first


@pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler")
def test_scipy_integrates_the_compiled_code():
    planck = codegen.low_level_callable(r"\frac{x^n}{e^x - 1}", ["x", "n"])
    assert isinstance(planck, LowLevelCallable)
    assert integrate.quad(planck, 0, 100, args=(3,))[0] == pytest.approx(math.pi**4 / 15, rel=1e-12)
    with pytest.warns(integrate.IntegrationWarning):
        assert math.isnan(integrate.quad(planck, 0, 100)[0])
    for function, cause in [
        (sphere.solve_sas, "needs one number"),
        (quickly(x), "runs on NumPy"),
        (quickly, "not generated"),
    ]:
        with pytest.raises(GenerationError, match=cause):
            codegen.low_level_callable(function)


def test_an_imported_package_follows_its_folder(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", False)
    monkeypatch.setenv("SPHAERICA_CACHE", str(tmp_path / "cache"))
    generate([scaled_by(2)], tmp_path / "changing")
    package = importlib.import_module("changing")
    backend = package.backend()
    assert package.scaled(1) == 2

    generate([scaled_by(3)], tmp_path / "changing")
    assert (importlib.import_module("changing").scaled(1), package.backend()) == (3, backend)

    # As when another process has generated it.
    generate([kernel(name="other")(lambda z: -z)], tmp_path / "elsewhere", target="numpy")
    shutil.rmtree(tmp_path / "changing")
    (tmp_path / "elsewhere").rename(tmp_path / "changing")
    assert importlib.reload(package).other(1) == -1
    assert not hasattr(package, "scaled")


def test_a_document_gives_a_function_for_each_definition(tmp_path, monkeypatch, cli):
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "two-body.tex").write_text(PAPER, encoding="utf-8")
    run = cli("generate", tmp_path / "two-body.tex", "--out", tmp_path / "paper", "--target", "numpy")
    signatures = "p(a, e)|r(a, e, nu)|v(a, e, nu)|r_2(a)|g(s, a, e, nu)|w(a, e, nu)|a(e, p)|q(e, p)"
    assert [line.strip() for line in run.out.splitlines()[2:]] == signatures.split("|")
    assert "two-body.tex:14: no function is made, since E stands on both sides" in " ".join(run.err.split())

    paper, r = importlib.import_module("paper"), 2 * 0.75 / (1 + 0.5 * math.cos(1))
    assert paper.v(a=2, e=0.5, nu=1) == pytest.approx(0.01720209895 * math.sqrt(2 / r - 1 / 2), rel=1e-14)
    assert paper.w(2, 0.5, 1) == pytest.approx(4 + r, rel=1e-14)
    assert paper.q(e=0.5, p=3) == pytest.approx(2, rel=1e-14)
    assert "two-body.tex, line 8" in paper.v.__doc__


def test_a_letter_that_sections_reuse_keeps_to_its_section(tmp_path):
    page = "# One\n$$k = 2a$$\n$$c = 3b$$\n# Two\n$$y = k + c$$\n# Three\n$$k = 5b$$\n$$z = k + c$$\n"
    (tmp_path / "page.md").write_text(page, encoding="utf-8")
    found = {
        k.name: "".join(x.name for x in k.arguments) for k in topic_in_file(tmp_path / "page.md").kernels
    }
    assert (found["y"], found["z"]) == ("bk", "b")


def test_letters_that_differ_only_in_case_each_get_a_jacobian(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "page.md").write_text("$$e = 2a$$\n\n$$E = e b$$\n", encoding="utf-8")
    generate(tmp_path / "page.md", tmp_path / "cased", target="numpy", jacobians=True)
    cased = importlib.import_module("cased")
    assert (cased.e_jacobian(3), cased.E_jacobian(3, 5)) == ((2,), (10, 6))


def test_a_document_that_defines_nothing_is_refused(tmp_path, cli):
    (tmp_path / "page.md").write_text("$$\\sin^2 x + \\cos^2 x = 1$$\n", encoding="utf-8")
    run = cli("generate", tmp_path / "page.md", "--out", tmp_path / "none")
    assert run.status == 1
    assert "has no formula that gives one quantity" in run.err
    assert not (tmp_path / "none").exists()


def test_a_wheel_installs_and_needs_no_sphaerica(tmp_path, cli):
    page, out = tmp_path / "page.md", tmp_path / "My_page"
    for factor, target in ((2, "numpy"), (4, "numpy"), (3, "ufunc")):
        page.write_text(f"$$y = {factor} x$$\n", encoding="utf-8")
        wheel = cli("generate", page, "--out", out, "--wheel", "--target", target, "--json").json["wheel"]
        assert len(list(out.glob("dist/*any.whl"))) == 1
    assert zipfile.ZipFile(wheel).testzip() is None
    install = ["-m", "pip", "install", "-q", "--no-index", "--no-deps", "--target", tmp_path / "site", wheel]
    subprocess.run([sys.executable, *install], check=True, capture_output=True)
    script = "import sys, My_page as m; print(m.y(2), m.backend() != 'numpy', 'sphaerica' in sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path / "site", capture_output=True, text=True
    )
    assert done.stdout.split() == ["6.0", str(bool(shutil.which("cc"))), "False"], done.stderr


@pytest.mark.parametrize(
    ("folder", "options", "cause"),
    [
        ("a-b", {}, "named for its folder"),
        ("ab", {"target": "c"}, "Python package"),
        ("ab", {"check": True}, "nothing"),
    ],
)
def test_a_wheel_that_cannot_be_is_refused_before_anything_is_written(tmp_path, folder, options, cause):
    with pytest.raises(GenerationError, match=cause):
        generate([scaled_by(2)], tmp_path / folder, wheel=True, **options)
    assert not any(tmp_path.iterdir())

import ctypes
import importlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from sphaerica.codegen import GenerationError, generate
from sphaerica.codegen.digits.measuring import BOUND, Yardstick, points
from sphaerica.codegen.sources import topic_in_file
from sphaerica.derivations import kernel

AWKWARD = Path(__file__).with_name("awkward_kernels.py")
HEAD = "from sympy import *\nfrom sphaerica.derivations import *\n"
GOOD = f"{HEAD}@kernel\ndef twice(x):\n    return 2 * x\n"
needs_compiler = pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler")


def snapshot(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_awkward_kernels_on_every_back_end(tmp_path, monkeypatch, back_ends):
    """One test, so that they are compiled once."""
    outcome = generate(AWKWARD, tmp_path / "awkward")
    assert outcome.compiled == bool(shutil.which("cc")), outcome.not_compiled
    monkeypatch.syspath_prepend(tmp_path)
    package = importlib.import_module("awkward")

    def each(name, results):
        return (function for _, function in back_ends("awkward", "awkward_kernels", name, results))

    for form in (k for k in topic_in_file(AWKWARD).kernels if k.name.endswith("_of")):
        extremes = [(x,) * len(form.arguments) for x in (700.5, -30.0, 1e20, 1e-40, 1e305)]
        yardstick = Yardstick.of(form, points(form, 300) + extremes[: 4 if "h_of" in form.name else 5])
        for function in each(form.name, 1):
            errors = [
                e for e in yardstick.errors(function) if not np.isnan(e.exact) or abs(e.point[0]) <= 1e6
            ]
            assert max(errors).units <= BOUND, (form.name, max(errors))

    values = np.arange(1, 13) / 10
    for function in each("NAN", 2):
        assert function(*values) == pytest.approx(
            (np.sum(np.arange(1, 13) * np.sin(values) ** 2 + values), 1)
        )
    for function in each("constant", 3):
        assert np.array_equal(
            function(np.zeros((2, 2))), np.broadcast_to([[[7]], [[np.pi]], [[-2]]], (3, 2, 2))
        )
    for function in each("branches", 1):
        with np.errstate(all="raise"):
            assert function([-4.0, 0.0, 1.0]).tolist() == [2, 5, 1]
    for function in each("principal_root", 2):
        assert function(-8.0) == (-2, -2)
    assert (
        package.NAN(
            lambda_=0,
            double=0,
            φ_prime=0,
            φ_prime_=0,
            x0=0,
            t1=0,
            np_=0,
            out_=1,
            inside=0,
            NAN=0,
            hard=0,
            mode=0,
        ).index_
        == 1
    )
    assert package.backend_jacobian(2.0) == (4.0,)
    assert (
        '*/ int main; /* and """; raise SystemExit; """ and {{ 1/0 }} and a backslash \\'
        in package.constant.__doc__
    )


@needs_compiler
def test_the_c_header_is_plain_c99(tmp_path):
    generate(AWKWARD, tmp_path, target="c")
    (tmp_path / "use.c").write_text(
        '#include "awkward_kernels.h"\n'
        "double branches(double x) { return awkward_kernels_branches(x); }\n"
        "double root(double x) { double y, z; awkward_kernels_principal_root(x, &y, &z); return y + z; }\n"
    )
    flags = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "-shared", "-fPIC"]
    subprocess.run(["cc", *flags, "use.c", "-lm", "-o", "use.so"], cwd=tmp_path, check=True)
    library = ctypes.CDLL(str(tmp_path / "use.so"))
    library.branches.restype = library.root.restype = ctypes.c_double
    assert [library.branches(ctypes.c_double(x)) for x in (-4, 0, 1)] == [2, 5, 1]
    assert library.root(ctypes.c_double(-8)) == -4


@pytest.mark.parametrize(
    ("source", "said"),
    [
        ("@kernel\ndef f(x):\n    return zeta(x)", "the kernel f uses zeta"),
        ("@kernel\ndef f(x):\n    return x + Symbol('stray')", "stray, which is not one of its arguments"),
        ("@kernel\ndef f(x):\n    return x * I", "not a real number"),
        ("@kernel\ndef f(x):\n    return 1 if x > 0 else 2", "line 5.*Piecewise"),
        ("import math\n@kernel\ndef f(x):\n    return math.sin(x)", "line 6.*from sympy"),
        ("@kernel\ndef f(x):\n    return 'x'", "returns str"),
        ("@kernel\ndef f(x)\n    return x", "line 4"),
        ("y = 1", "has no kernel"),
        (
            "x, y = reals('x y')\n@kernel(Setting().free(x).let(y, x**2), given=(y,), finds=x)\n"
            "def side(y):\n    return sqrt(y)",
            "the kernel side is refused: its claim side is refuted",
        ),
    ],
)
def test_a_refusal_names_its_cause_and_leaves_earlier_output(source, said, tmp_path):
    file, out = tmp_path / "formulas.py", tmp_path / "out"
    file.write_text(GOOD)
    generate(file, out, target="numpy")
    before = snapshot(out)
    file.write_text(HEAD + source)
    with pytest.raises(GenerationError, match=said):
        generate(file, out, target="numpy")
    assert snapshot(out) == before


def test_check_fails_when_stale_and_writes_nothing(cli, tmp_path):
    file, out = tmp_path / "formulas.py", tmp_path / "out"
    file.write_text(GOOD, encoding="utf-16")
    command = ("generate", file, "--out", out, "--target", "numpy", "--jacobians")
    assert (cli(*command, "--check").status, out.exists()) == (1, False)
    assert cli(*command, "--json").json["kernels"] == ["twice", "twice_jacobian"]
    assert cli(*command, "--check").status == 0
    with (out / "formulas.py").open("a") as edited:
        edited.write("# by hand\n")
    stale = cli(*command, "--check")
    assert (stale.status, "formulas.py" in stale.out) == (1, True)


def test_files_that_are_not_ours_are_kept(tmp_path):
    file = tmp_path / "formulas.py"
    file.write_text(GOOD)
    with pytest.raises(GenerationError, match=r"formulas\.py was not generated"):
        generate(file, tmp_path, target="numpy")
    assert snapshot(tmp_path) == {file: GOOD.encode()}


def test_with_no_compiler_the_package_runs_on_numpy(tmp_path, monkeypatch):
    monkeypatch.setenv("CC", "no-such-compiler")
    outcome = generate([kernel(name="thrice")(lambda x: 3 * x)], tmp_path / "uncompiled")
    assert "was not found" in outcome.not_compiled
    monkeypatch.syspath_prepend(tmp_path)
    package = importlib.import_module("uncompiled")
    assert (package.backend(), package.thrice(2)) == ("numpy", 6)


def test_the_output_does_not_depend_on_hashing(root, tmp_path):
    for seed, extra in (("1", []), ("2", ["--check"])):
        command = [
            sys.executable,
            "-m",
            "sphaerica",
            "generate",
            root / "examples" / "my_formulas.py",
            "--out",
            tmp_path,
        ]
        done = subprocess.run(
            [*command, "--target", "numpy", *extra], env=os.environ | {"PYTHONHASHSEED": seed}, check=False
        )
        assert done.returncode == 0

"""Each target in its real tool, against mpmath and NumPy."""

import importlib
import math
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from sphaerica import codegen
from sphaerica.codegen.digits.measuring import BOUND, Yardstick, points
from sphaerica.codegen.sources import topic_in_file

FILE = Path(__file__).with_name("portable_kernels.py")
MATRIX, VECTOR = np.array([[1.0, 2, 3], [4, 5, 6], [7, 8, 10]]), np.array([2.0, -1, 2])
TURNED = [*(0.5 * MATRIX @ VECTOR), 3, *np.outer(VECTOR, MATRIX @ VECTOR).ravel()]
NAMED = sum((k + 1) * math.sin(k + 1) ** 2 + k + 1 for k in range(13))
WAVES = sum(
    (math.sin((k % 7 - 3) * 2 + k % 5 * 0.5) + math.exp(-math.sqrt(k + 2) * math.cos(2) ** 2)) / (k + 1)
    for k in range(450)
)
# bent at three points, waves in and outside its domain, turned, doubled, and the kernel of awkward names.
EXPECTED = [6 * math.log(4), -0.375, 6, WAVES, math.nan, *TURNED, *(2 * VECTOR), NAMED, 1]
RESULTS = 33  # of `everything`


@pytest.fixture(scope="module")
def kernels():
    return topic_in_file(FILE).kernels


def yardstick_of(kernel):
    assert len(kernel.trace.results) == RESULTS
    return Yardstick.of(kernel, [*points(kernel, 100), (700.5, 2.0), (-30.0, 3.0), (1e20, 1e-40)])


@pytest.fixture(scope="module")
def yardstick(kernels):
    return yardstick_of(kernels[0])


def require_digits(yardstick, columns, bound=BOUND):
    worst = yardstick.worst(lambda *_: tuple(np.asarray(columns)))
    assert worst.units <= bound, worst


def run(*command, folder, given=""):
    if not shutil.which(command[0]) and not command[0].startswith("./"):
        pytest.skip(f"{command[0]} is not installed")
    done = subprocess.run(command, cwd=folder, input=given, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr) == (0, ""), done.stdout + done.stderr
    return done.stdout


def require_agreement(folder, yardstick):
    """The program prints the expected values, and then `everything` at each point that it reads."""
    given = "".join(f"{x!r} {y!r}\n" for x, y in yardstick.points)
    numbers = np.array(run("./main", folder=folder, given=given).split(), dtype=float)
    np.testing.assert_allclose(numbers[: len(EXPECTED)], EXPECTED, rtol=1e-14)
    require_digits(yardstick, numbers[len(EXPECTED) :].reshape(-1, RESULTS).T)


def test_fortran(tmp_path, kernels, yardstick):
    codegen.generate(kernels, tmp_path, target="fortran")
    results = ", &\n".join(f"f({k + 1})" for k in range(RESULTS))
    (tmp_path / "main.f90").write_text(f"""
        use kernels
        implicit none
        real(8) :: x, y, f({RESULTS}), v(3), m(3, 3), r(3) = [2, -1, 2]
        integer :: status
        print *, bent([4d0, -0.5d0, -4d0], scale=3d0), waves(2d0, [0.5d0, 2d0])
        m = reshape([1, 2, 3, 4, 5, 6, 7, 8, 10], [3, 3])
        call turned(transpose(m) + 0, r, 0.5d0, v, x, m)
        print *, v, x, transpose(m), doubled(r)
        call gamma(1d0, 2d0, 3d0, 4d0, 5d0, 6d0, 7d0, 8d0, 9d0, 10d0, 11d0, 12d0, 13d0, x, y)
        print *, x, y
        do
            read (*, *, iostat=status) x, y
            if (status /= 0) exit
            call everything(x, y, {results})
            print *, f
        end do
        end""")
    run("gfortran", "-std=f2008", "-pedantic-errors", "-O1", "-c", "kernels.f90", folder=tmp_path)
    run("gfortran", "main.f90", "kernels.o", "-o", "main", folder=tmp_path)
    require_agreement(tmp_path, yardstick)


def test_rust(tmp_path, kernels, yardstick):
    codegen.generate(kernels, tmp_path, target="rust")
    (tmp_path / "main.rs").write_text(f"""
        mod kernels;
        use kernels::*;
        fn show(numbers: &[f64]) {{ for x in numbers {{ println!("{{x:e}}") }} }}
        fn main() {{
            show(&[bent(4., 3.), bent(-0.5, 3.), bent(-4., 3.), waves(2., 0.5), waves(2., 2.)]);
            let t = turned([[1., 2., 3.], [4., 5., 6.], [7., 8., 10.]], [2., -1., 2.], 0.5);
            show(&[&t.vector[..], &[t.length], &t.outer.concat(), &doubled([2., -1., 2.])].concat());
            let g = gamma(1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13.);
            show(&[g.type_, g.e]);
            for line in std::io::stdin().lines() {{
                let x: Vec<f64> = line.unwrap().split(' ').map(|word| word.parse().unwrap()).collect();
                let f = everything(x[0], x[1]);
                show(&[{", ".join(f"f.r{k}" for k in range(RESULTS))}]);
            }}
        }}""")
    run("rustc", "--edition=2021", "-Dwarnings", "-Funsafe-code", "main.rs", folder=tmp_path)
    require_agreement(tmp_path, yardstick)
    assert "running 0 tests" in run("rustdoc", "--test", "kernels.rs", folder=tmp_path)


def test_the_c_header_as_cpp(tmp_path, kernels, yardstick):
    codegen.generate(kernels, tmp_path, target="c")
    (tmp_path / "main.cpp").write_text(f"""
        #include <cmath>
        #include <cstdio>
        #include "kernels.h"
        static void show(const double *x, int count) {{ while (count--) std::printf("%.17g ", *x++); }}
        int main() {{
            const double m[9] = {{1, 2, 3, 4, 5, 6, 7, 8, 10}}, r[3] = {{2, -1, 2}};
            double x, y, f[{RESULTS}] = {{kernels_bent(4, 3), kernels_bent(-0.5, 3), kernels_bent(-4, 3),
                kernels_waves(2, 0.5), kernels_waves(2, 2)}};
            kernels_turned(m, r, 0.5, f + 5, f + 8, f + 9);
            show(f, 18);
            kernels_doubled(r, f);
            kernels_gamma(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, f + 3, f + 4);
            show(f, 5);
            while (std::scanf("%lf %lf", &x, &y) == 2) {{
                kernels_everything(x, y, {", ".join(f"f + {k}" for k in range(RESULTS))});
                show(f, {RESULTS});
            }}
        }}""")
    run(
        "g++",
        "-std=c++11",
        "-Wall",
        "-Wextra",
        "-pedantic",
        "-Werror",
        "main.cpp",
        "-o",
        "main",
        folder=tmp_path,
    )
    require_agreement(tmp_path, yardstick)


def values_of(package):
    turned = package.turned(MATRIX, VECTOR, 0.5)
    return [
        *package.bent(np.array([4, -0.5, -4]), scale=3),
        *(package.waves(2.0, 0.5), package.waves(2.0, 2.0)),
        *(*turned.vector, turned.length, *turned.outer.ravel(), *package.doubled(VECTOR)),
        *package.gamma(*range(1, 14)),
    ]


def require_batches(package):
    many = package.turned(MATRIX, np.array([VECTOR, -VECTOR]), np.array([[0.5], [1.0], [2.0]]))
    assert (many.vector.shape, many.length.shape, many.outer.shape) == ((3, 2, 3), (3, 2), (3, 2, 3, 3))
    np.testing.assert_allclose(many.vector[2, 1], -2 * MATRIX @ VECTOR)
    with pytest.raises(ValueError, match=r"r must have the shape \(\.\.\., 3\)"):
        package.doubled(np.ones(4))


def in_numba(package, yardstick):
    import numba

    @numba.njit
    def everywhere(where):
        return [package.everything(x, y) for x, y in where]

    require_digits(yardstick, np.transpose(everywhere(np.array(yardstick.points))))


def in_jax(package, yardstick):
    import jax

    require_digits(yardstick, jax.jit(jax.vmap(package.everything))(*np.array(yardstick.points).T))
    # The branches that are not taken are NaN or infinite at each of these points.
    slope, where = jax.grad(package.bent), np.array([4, 0, -0.5, -4])
    slopes = jax.vmap(slope, (0, None))(where, 3.0)
    np.testing.assert_allclose(slopes, [0.75 * math.log(4) + 1.5, 0, 2.25, -0.75], rtol=1e-14)
    assert jax.grad(slope)(-0.5, 3.0) == pytest.approx(-9, rel=1e-14)
    by_vector = jax.jacrev(lambda r: package.turned(MATRIX, r, 0.5).vector)(VECTOR)
    np.testing.assert_allclose(by_vector, 0.5 * MATRIX, rtol=1e-15)


@pytest.mark.parametrize("target", ["numba", "jax"])
def test_a_python_library(target, tmp_path):
    """In a process of its own, since the threads that these start would make a later fork unsafe."""
    if not importlib.util.find_spec(target):
        pytest.skip(f"{target} is not installed")
    run(sys.executable, "-W", "error", "-W", "ignore:the kernel", __file__, target, folder=tmp_path)


if __name__ == "__main__":
    found = topic_in_file(FILE).kernels
    codegen.generate(found, "portable", target=sys.argv[1])
    sys.path.insert(0, ".")
    portable = importlib.import_module("portable")
    np.testing.assert_allclose(values_of(portable), EXPECTED, rtol=1e-14)
    require_batches(portable)
    {"numba": in_numba, "jax": in_jax}[sys.argv[1]](portable, yardstick_of(found[0]))
    assert codegen.compile("y = 2x", target=sys.argv[1])(4.0) == 8

"""Sums over tables, and vectors and matrices, on each of four targets. NumPy's plain sums are the peer."""

import ctypes
import importlib
import json
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import dask.array as da
import numpy as np
import pytest
import sympy
import xarray as xr

from sphaerica.codegen import GenerationError, generate
from sphaerica.codegen.program import lower
from sphaerica.codegen.program.loops import unrolled
from sphaerica.derivations import kernel

SOURCE = Path(__file__).with_name("loop_kernels.py")
GIVEN = runpy.run_path(str(SOURCE))
CHANCE = np.random.default_rng(11)
X, Y, T = CHANCE.uniform(-3, 3, (3, 150))
WIDTH = np.abs(Y)
MATRICES, VECTORS = CHANCE.normal(size=(150, 3, 3)), CHANCE.normal(size=(150, 3))


def poisson(x, y, t):
    i, j, k, size, phase, power = np.transpose(GIVEN["WAVES"])[..., None]
    angle = i * x + j * y + k * (t + t**2 / 7)
    terms = size * t ** power.astype(int) * np.cos(angle + phase) + (size + phase * y) * np.sin(angle) / 100
    return 20 + terms.sum(0)


def spectrum(x, width):
    size, middle, own = np.transpose(GIVEN["LINES"])[..., None]
    first = (size * np.exp(-((x - middle) ** 2) / (own + width))).sum(0)
    return first + (size * (2 + np.cos(middle + own * first))).sum(0)


def written_out(x, y):
    waves = sum(size * np.cos(i * x + j * y + phase) for i, j, _, size, phase, _ in GIVEN["WAVES"])
    return 9 + waves + sum(size / (own + (x - middle) ** 2) for size, middle, own in GIVEN["LINES"])


def by_sympy(x):
    return (
        3
        + sum(np.sin(k * x) / k**2 for k in range(1, 301))
        + sum(np.cos(x) ** k / (k + 2) for k in range(12))
    )


SUMS = {poisson: (X, Y, T), spectrum: (X, WIDTH), written_out: (X, Y), by_sympy: (X,)}


def close(found, expected, tolerance=1e-13):
    np.testing.assert_allclose(found, expected, rtol=tolerance, atol=tolerance)


@pytest.fixture(scope="module")
def packages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("loops")
    assert generate(SOURCE, folder / "looped").compiled == bool(shutil.which("cc"))
    generate(SOURCE, folder / "looped_in_numpy", target="numpy")
    sys.path.insert(0, str(folder))
    yield [importlib.import_module(name) for name in ("looped", "looped_in_numpy")]
    sys.path.remove(str(folder))


def test_long_sums_are_loops_and_whole_multiples_take_no_sines_of_their_own():
    assert lower(GIVEN["poisson"]).operations["sincos"] == 3
    assert lower(GIVEN["written_out"]).operations["sincos"] == 2
    for peer in SUMS:
        program = lower(GIVEN[peer.__name__])
        assert len(program.steps) < 70 < len(unrolled(program).steps)


def test_sums_and_their_derivatives_on_every_back_end(packages, back_ends):
    for peer, arguments in SUMS.items():
        for name, function in back_ends("looped", "loop_kernels", peer.__name__, 1):
            close(whole := function(*arguments), peer(*arguments))
            assert function(*(x[7] for x in arguments)) == whole[7], name
            assert np.isnan(function(np.nan, *(x[7] for x in arguments[1:])))
    for peer in (poisson, spectrum):
        arguments = np.array(SUMS[peer])
        # A complex step has no error of differencing.
        slopes = [peer(*arguments + 1e-30j * step[:, None]).imag * 1e30 for step in np.eye(len(arguments))]
        for _, function in back_ends("looped", "loop_kernels", f"{peer.__name__}_jacobian", len(slopes)):
            close(function(*arguments), slopes, 2e-12)


def test_a_point_beyond_the_inlined_functions_in_a_loop(packages):
    far = np.array([0.5, 60.0, -1e4])
    close(packages[0].spectrum(far, 1.0), spectrum(far, 1.0))


def test_vectors_and_matrices_lie_on_the_last_axes(packages):
    moved = 2 * np.einsum("nij,nj->ni", MATRICES, VECTORS)
    for package in packages:
        found = package.turned(MATRICES, VECTORS, 2)
        close(found.direction, moved)
        close(found.length, np.linalg.norm(VECTORS, axis=-1))
        close(found.outer, VECTORS[:, :2, None] * moved[:, None])
        one = package.turned(MATRICES[3], VECTORS[3].tolist(), 2.0)
        assert isinstance(one.length, float)
        assert np.array_equal(one.outer, found.outer[3])
        assert np.array_equal(package.turned(MATRICES[3], VECTORS[3], 2.0).outer, one.outer)
        crossed = package.turned(MATRICES[:4, None], VECTORS[:5], [[[1]], [[2]]]).direction
        close(crossed[1], 2 * np.einsum("nij,mj->nmi", MATRICES[:4], VECTORS[:5]))
        strided = package.turned(MATRICES.transpose(0, 2, 1)[::-2], np.asfortranarray(VECTORS)[::-2], 1.0)
        close(strided.direction, np.einsum("nji,nj->ni", MATRICES, VECTORS)[::-2])
        assert package.unit(np.empty((0, 4, 3))).shape == (0, 4, 3)
        assert np.isnan(package.turned(MATRICES[0], VECTORS[0], -1.0).outer).all()
        close(
            package.unit_jacobian([3, 0, 4]).unit_by_vector,
            [[0.128, 0, -0.096], [0, 0.2, 0], [-0.096, 0, 0.072]],
        )


def test_out_masks_other_libraries_and_bad_shapes(packages):
    expected = VECTORS / np.linalg.norm(VECTORS, axis=-1, keepdims=True)
    for package in packages:
        copy = VECTORS.copy()
        assert package.unit(copy, out=copy) is copy
        close(copy, expected)
        masked = package.unit(np.ma.array(VECTORS[:2], mask=[[0, 1, 0], [0, 0, 0]]))
        assert masked.mask.tolist() == [[True] * 3, [False] * 3]
        labelled = package.unit(xr.DataArray(da.from_array(VECTORS, chunks=(40, 2)), dims=("star", "xyz")))
        assert (labelled.dims, type(labelled.data)) == (("star", "xyz"), da.Array)
        close(labelled.compute(), expected)
        for bad in (1.0, np.ones((3, 2))):
            with pytest.raises(ValueError, match=r"argument 1 of unit must have the shape \(\.\.\., 3\)"):
                package.unit(bad)
        with pytest.raises(TypeError, match="real numbers"):
            package.unit([1j, 0, 0])


def test_any_number_of_operands(packages):
    table = CHANCE.uniform(1, 2, (70, 200))
    for package in packages:
        close(package.many(*table), [np.arange(1, 71) @ table, table[0] * table[-1]])
        assert package.many(*[1] * 69, [[1.0], [2.0]]).r0.tolist() == [[2485], [2555]]
        assert package.many(*[1.0] * 70) == (2485, 1)


@pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler")
def test_the_c_header(tmp_path):
    generate(SOURCE, tmp_path, target="c")
    lines = ['#include "loop_kernels.h"', "void unit(double *x) { loop_kernels_unit(x, x); }"]
    for peer, arguments in SUMS.items():
        passed = ", ".join(f"x[{k}]" for k in range(len(arguments)))
        lines.append(
            f"double {peer.__name__}(double *x) {{ return loop_kernels_{peer.__name__}({passed}); }}"
        )
    (tmp_path / "use.c").write_text("\n".join(lines) + "\n")
    flags = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "-shared", "-fPIC"]
    subprocess.run(["cc", *flags, "use.c", "-lm", "-o", "use.so"], cwd=tmp_path, check=True)
    library = ctypes.CDLL(str(tmp_path / "use.so"))
    for peer, arguments in SUMS.items():
        (function := getattr(library, peer.__name__)).restype = ctypes.c_double
        close([function((ctypes.c_double * 3)(*x)) for x in np.transpose(arguments)], peer(*arguments))
    library.unit(vector := (ctypes.c_double * 3)(3, 0, 4))
    close(list(vector), [0.6, 0, 0.8])


@pytest.mark.skipif(not shutil.which("node"), reason="Node is not installed")
def test_the_es_module(tmp_path):
    generate(SOURCE, tmp_path, target="js")
    calls = [f"{np.transpose(x).tolist()}.map((x) => k.{peer.__name__}(...x))" for peer, x in SUMS.items()]
    calls.append("k.turned([[0, 1, 0], [2, 0, 0], [0, 0, 1]], [3, 0, 4], 2)")
    script = f'import * as k from "./loop_kernels.mjs"; console.log(JSON.stringify([{", ".join(calls)}]));'
    (tmp_path / "run.mjs").write_text(script)
    *sums, turned = json.loads(subprocess.check_output(["node", tmp_path / "run.mjs"]))
    for found, (peer, arguments) in zip(sums, SUMS.items(), strict=True):
        close(found, peer(*arguments))
    assert turned == {"direction": [0, 12, 8], "length": 5, "outer": [[0, 36, 24], [0, 0, 0]]}


def test_a_kernel_past_the_stated_size_is_refused():
    @kernel
    def vast(x):
        return sum(sympy.besselj(0, x + k) ** k for k in range(1, 90))

    with pytest.raises(GenerationError, match="the kernel vast has more than 20,000 operations"):
        lower(vast)


@pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler")
def test_an_edit_compiles_only_its_own_kernel_and_a_damaged_object_is_made_again(tmp_path, monkeypatch):
    monkeypatch.delenv("SPHAERICA_CACHE", raising=False)
    kept, objects = kernel(name="kept")(lambda x: x + 1), tmp_path / "edited" / "__pycache__" / "objects"
    generate([kept, kernel(name="changed")(lambda x: 2 * x)], tmp_path / "edited")
    before = {path: path.stat().st_mtime_ns for path in objects.glob("*.o")}
    damaged = next(path for path in before if b"stage_of_kept_1" in path.read_bytes())
    damaged.write_bytes(b"damaged")
    assert generate([kept, kernel(name="changed")(lambda x: 3 * x)], tmp_path / "edited").compiled
    made = [path for path in objects.glob("*.o") if before.get(path) != path.stat().st_mtime_ns]
    # The edited kernel, the damaged one, and the index with its fingerprint.
    assert (len(made), damaged in made, len(list(objects.glob("*.o")))) == (3, True, len(before))

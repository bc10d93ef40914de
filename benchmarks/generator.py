"""Users' formulas through our generator, against heyoka, SymPy's cse through gcc -ffast-math, and JAX.

One thread, and results written into arrays that exist already (JAX makes its own). heyoka has fast maths
and its best batch size, and gcc has -march=native. Name workloads to run only those; `--only` picks a peer.
"""

import argparse
import ctypes
import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
import sympy
from generator_workloads import CHIEF, OTHERS, Workload, vincenty_jacobian
from racing import Report

from sphaerica import codegen
from sphaerica.derivations import jacobian, kernel_from

os.environ["SPHAERICA_THREADS"] = "1"
os.environ["XLA_FLAGS"] = "--xla_cpu_multi_thread_eigen=false intra_op_parallelism_threads=1"
POINTS = 50_000

Runner = Callable[[], Any]


def ours(work: Workload, given: Any) -> Runner:
    kernel = kernel_from("workload", list(work.ranges), list(work.results))
    function = codegen.compile(jacobian(kernel, work.by) if work.by else kernel)
    rows, out = tuple(given), tuple(np.array(function(*given)))
    return lambda: function(*rows, out=out)


def heyoka(work: Workload, given: Any) -> Iterator[Runner]:
    hy = import_module("heyoka")
    hy.set_nthreads(1)
    variables, results = [hy.from_sympy(x) for x in work.ranges], [hy.from_sympy(x) for x in work.results]
    if work.by:
        results = list(hy.diff_tensors(results, [hy.from_sympy(x) for x in work.by]).jacobian.flat)
    for size in (4, 8, 16):
        function = hy.cfunc(results, variables, fast_math=True, batch_size=size, force_avx512=True)
        yield partial(function, given, outputs=function(given))


def gcc(work: Workload, given: Any) -> Iterator[Runner]:
    results = list(sympy.Matrix(work.results).jacobian(work.by)) if work.by else work.results
    shared, results = sympy.cse(results, sympy.numbered_symbols("shared"))
    lines = [f"const double {x} = in[{k} * {POINTS} + i];" for k, x in enumerate(work.ranges)]
    lines += [f"const double {name} = {_in_c(value)};" for name, value in shared]
    lines += [f"out[{k} * {POINTS} + i] = {_in_c(value)};" for k, value in enumerate(results)]
    head = "#include <math.h>\ndouble sin(double) __attribute__((const));\n"
    head += "void run(const double *restrict in, double *restrict out)"
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "f.c").write_text(
            f"{head} {{ for (long i = 0; i < {POINTS}; i++) {{ {' '.join(lines)} }} }}"
        )
        # gcc would merge a built-in sine with a cosine, into a call that it cannot vectorise.
        flags = ["-O3", "-ffast-math", "-march=native", "-mprefer-vector-width=512", "-fno-builtin-sin"]
        subprocess.run(
            ["gcc", *flags, "-shared", "-fPIC", "f.c", "-lm", "-o", "f.so"], cwd=folder, check=True
        )
        library = ctypes.CDLL(str(Path(folder, "f.so")))
    out = np.empty((len(results), POINTS))
    yield lambda: (library.run(given.ctypes, out.ctypes), out)[1]


def _in_c(value: sympy.Expr) -> str:
    return str(sympy.ccode(value))


def jax(work: Workload, given: Any) -> Iterator[Runner]:
    library = import_module("jax")
    library.config.update("jax_enable_x64", True)
    function = sympy.lambdify(list(work.ranges), list(work.results), "jax", cse=True, docstring_limit=0)
    places = [list(work.ranges).index(x) for x in work.by]
    compiled = library.jit(library.vmap(library.jacfwd(function, places)) if places else function)
    rows = [library.numpy.asarray(row) for row in given]
    yield lambda: library.tree.leaves(library.block_until_ready(compiled(*rows)))


def best_times(runners: list[Runner]) -> list[float]:
    """In seconds of the processor. They take turns, so that all meet the same noise."""
    best = [float("inf")] * len(runners)
    for _ in range(15):
        for place, run in enumerate(runners):
            run()  # the one before has emptied the caches
            start = time.process_time()
            run()
            best[place] = min(best[place], time.process_time() - start)
    return best


def main() -> None:
    parser, peers = argparse.ArgumentParser(description=__doc__), {x.__name__: x for x in (heyoka, gcc, jax)}
    parser.add_argument("workloads", nargs="*")
    parser.add_argument("--only", choices=list(peers), action="append")
    wishes, report, ratios = parser.parse_args(), Report(), []
    for make in CHIEF + OTHERS:
        if wishes.workloads and make.__name__ not in wishes.workloads:
            continue
        work, chance = make(), np.random.default_rng(16)
        given = np.array([chance.uniform(*limits, POINTS) for limits in work.ranges.values()])
        # SymPy does not differentiate Vincenty's iteration in minutes.
        names = [x for x in wishes.only or peers if (x, make) != ("gcc", vincenty_jacobian)]
        own, rivals = ours(work, given), [(x, run) for x in names for run in peers[x](work, given)]
        found = np.array(own())
        for name, run in rivals:
            apart = np.abs(np.array(run()) - found).max(axis=1) / np.abs(found).max(axis=1)
            assert apart.max() < 1e-9, f"{name} differs by {apart.max()}"
        mine, *theirs = best_times([own, *(run for _, run in rivals)])
        for name in names:
            time_taken = min(x for x, (rival, _) in zip(theirs, rivals, strict=True) if rival == name)
            report.row(f"{make.__name__.replace('_', ' ')}, against {name}", (mine, time_taken), 1, POINTS)
        ratios += [min(theirs) / mine] * (make in CHIEF)
    if len(ratios) == len(CHIEF):
        report.row(
            "the first seven, against the best peer of each", (1, statistics.geometric_mean(ratios)), 2, 10**9
        )


if __name__ == "__main__":
    main()

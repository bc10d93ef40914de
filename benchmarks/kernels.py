"""The kernels against pyerfa, kepler.py and lambdify, in nanoseconds a point at a million points."""

import importlib
import sys
import tracemalloc
from collections.abc import Callable
from functools import partial
from typing import Any

import erfa
import kepler as kepler_py
import numpy as np
import sympy
from racing import Report, race, use_threads, vector_target

from sphaerica import coordinates, kepler, sphere
from sphaerica.derivations.language import functions
from sphaerica.derivations.language.kernel import Kernel
from sphaerica.derivations.numerics.iteration import step
from sphaerica.derivations.topics import topic
from sphaerica.generated._numpy._elementwise import Elementwise

POINTS = 1_000_000
chance = np.random.default_rng(1914)
lon1, lon2 = chance.uniform(0, 2 * np.pi, (2, POINTS))
lat1, lat2 = np.arcsin(chance.uniform(-1, 1, (2, POINTS)))
eccentricity = chance.uniform(0, 1, POINTS)

RACES: list[tuple[Any, Callable[..., Any], str, tuple[Any, ...], float]] = [
    (coordinates.equatorial_to_horizontal, erfa.hd2ae, "pyerfa hd2ae", (lon1, lat1, lat2), 8),
    (sphere.separation, erfa.seps, "pyerfa seps", (lon1, lat1, lon2, lat2), 8),
    (sphere.position_angle, erfa.pas, "pyerfa pas", (lon1, lat1, lon2, lat2), 8),
    (kepler.eccentric_anomaly, kepler_py.solve, "kepler.py solve", (lon1, eccentricity), 6),
]


def lambdified(kernel: Kernel) -> Callable[..., Any]:
    """The same formula through lambdify(cse=True), with an iteration as calls of one lambdified step."""
    symbols = [argument.symbol for argument in kernel.arguments]
    own = {
        "full_turn": lambda x: x % (2 * np.pi),
        "half_turn": lambda x: x - 2 * np.pi * np.rint(x / (2 * np.pi)),
        "cbrt": np.cbrt,
    }

    def plain(arguments: list[Any], expression: Any) -> Any:
        expression = expression.replace(lambda x: isinstance(x, functions.Shorthand), lambda x: x.meaning())
        return sympy.lambdify(arguments, expression, [own, "numpy"], cse=True)

    results = sympy.Tuple(*(result.expression for result in kernel.trace.results))
    if not results.has(functions.Root):
        whole: Callable[..., Any] = plain(symbols, results)
        return whole
    (root,) = results.atoms(functions.Root)
    (order,), x, f = root.orders, root.unknown, root.residual
    correction, newton, ratios = step(order)
    values = {ratio: f.diff(x, k) / sympy.factorial(k) / f.diff(x) for k, ratio in enumerate(ratios, start=2)}
    stepped = x + correction.xreplace({newton: -f / f.diff(x), **values})
    start, finish = plain(symbols, root.start), plain([x, *symbols], results.xreplace({root: stepped}))
    return lambda *arguments: finish(start(*arguments), *arguments)


def on_threads(count: int, function: Callable[[], Any]) -> None:
    use_threads(count)
    function()
    use_threads(1)


def memory_beyond_outputs(function: Callable[[], Any]) -> int:
    tracemalloc.start()
    returned = function()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak - sum(x.nbytes for x in (returned if isinstance(returned, tuple) else (returned,)))


def main() -> None:
    report = Report()
    use_threads(1)
    for ours, theirs, peer, arrays, target in RACES:
        name, whole = ours.__name__, partial(ours, *arrays)
        report.row(f"{name} / {peer}", race(whole, partial(theirs, *arrays)), vector_target(target), POINTS)
        strided = tuple(np.stack(arrays, axis=1).T)
        report.row(
            "  strided arguments", race(partial(ours, *strided), partial(theirs, *strided)), None, POINTS
        )
        mixed = (*arrays[:-1], 0.7)
        report.row(
            "  last argument a scalar", race(partial(ours, *mixed), partial(theirs, *mixed)), None, POINTS
        )
        one = [float(array[0]) for array in arrays]
        report.row("  one scalar call", race(partial(ours, *one), partial(theirs, *one), calls=2000), 1)
        report.row("  two threads / one", race(partial(on_threads, 2, whole), whole, rounds=60), 1.6, POINTS)

        module = ours.__module__.rpartition(".")[2]
        (kernel,) = (kernel for kernel in topic(module).kernels if kernel.name == name)
        formula = getattr(importlib.import_module(f"sphaerica.generated._numpy.{module}"), name)
        fallback = Elementwise(formula, len(kernel.trace.results))
        times = race(partial(fallback, *arrays), partial(lambdified(kernel), *arrays), rounds=7)
        report.row("  NumPy fallback / lambdify(cse=True)", times, 1, POINTS)
        print(f"  bytes allocated beyond the outputs: {memory_beyond_outputs(whole)}")
    sys.exit(bool(report.missed))


if __name__ == "__main__":
    main()

"""Every kernel's operation count, and its nanoseconds a point on one thread with each instruction set."""

import importlib
import time
from typing import Any

import numpy as np

import sphaerica
from sphaerica.codegen.digits.measuring import points
from sphaerica.codegen.program import lower
from sphaerica.derivations.topics import all_topics
from sphaerica.generated import _backend

POINTS = 16_384


def nanoseconds(function: Any, arguments: Any, instruction_set: str) -> float:
    _backend._native._configure(_backend._BACKENDS.index(instruction_set), 1)
    out, best = function(*arguments), float("inf")
    for _ in range(7):
        start = time.perf_counter()
        function(*arguments, out=out)
        best = min(best, time.perf_counter() - start)
    return best / POINTS * 1e9


def main() -> None:
    if sphaerica.backend() == "numpy":
        raise SystemExit("this compares instruction sets, and the kernels are not compiled")
    sets = _backend._BACKENDS[_backend._BACKENDS.index(sphaerica.backend()) :: -1]
    print(f"{'kernel':56}{'operations':>11}" + "".join(f"{name:>9}" for name in sets))
    times = []
    for topic in all_topics():
        for kernel in topic.kernels:
            function = getattr(importlib.import_module(f"sphaerica.generated.{topic.name}"), kernel.name)
            # The first points are instances of the kernel's setting, and so ordinary ones.
            arguments = np.resize(points(kernel, 15)[:3], (POINTS, len(kernel.arguments))).T.copy()
            times.append([nanoseconds(function, arguments, name) for name in sets])
            title, count = f"{topic.name}.{kernel.name}", lower(kernel).operations.total()
            print(f"{title:56}{count:11}" + "".join(f"{x:9.2f}" for x in times[-1]))
    for title, summary in (("median", np.median), ("slowest", np.max)):
        print(f"{title:67}" + "".join(f"{x:9.2f}" for x in summary(times, axis=0)))


if __name__ == "__main__":
    main()

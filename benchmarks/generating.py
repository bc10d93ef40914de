"""How long `sphaerica generate` takes for a user's file, from nothing, in a process of its own."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HEAD = f"""import sys
sys.path.insert(0, {str(Path(__file__).parent)!r})
import generator_workloads as workloads
from sphaerica.derivations import jacobian, kernel_from
"""
CASES = {
    "a small kernel": ("separation()", 1.5),
    "a series of 2,000 terms, written out": ("poisson_series(2000)", 15),
    "the Jacobian of two rounds of Vincenty's iteration": ("vincenty_jacobian()", 15),
}
# The file is read within the call, so the time that SymPy takes to build the formula is counted.
CALL = """import sys, time
from sphaerica.codegen import generate
start = time.perf_counter()
assert generate(sys.argv[1], sys.argv[2]).compiled
print(time.perf_counter() - start)
"""
MOST_MEBIBYTES = 1024


def measure(workload: str) -> tuple[float, float, float, float]:
    """Seconds in the call, in the whole process, and of the processors; and the peak of memory in MiB."""
    with tempfile.TemporaryDirectory() as folder:
        lines = [
            f"work = workloads.{workload}",
            "made = kernel_from('made', list(work.ranges), list(work.results))",
            "made = jacobian(made) if work.by else made",
        ]
        (source := Path(folder, "formulas.py")).write_text(HEAD + "\n".join(lines), encoding="utf-8")
        environment = {name: value for name, value in os.environ.items() if name != "SPHAERICA_CACHE"}
        command = [sys.executable, "-W", "ignore", "-c", CALL, str(source), str(Path(folder, "out"))]
        start = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment) as process:
            printed = process.stdout.read() if process.stdout else ""
            usage = os.wait4(process.pid, 0)[2]
        peak = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        return float(printed), time.perf_counter() - start, usage.ru_utime + usage.ru_stime, peak


if __name__ == "__main__":
    print(f"{'':52}{'the call':>10}{'process':>10}{'CPU':>8}{'MiB':>7}{'target':>8}")
    for title, (workload, target) in CASES.items():
        call, whole, processor, peak = measure(workload)
        missed = "  MISSED" * (call > target or peak > MOST_MEBIBYTES)
        print(f"{title:52}{call:10.2f}{whole:10.2f}{processor:8.2f}{peak:7.0f}{target:8}{missed}", flush=True)

"""Runs every benchmark, each in a process of its own, and ends with the targets that were missed."""

import os
import subprocess
import sys
from pathlib import Path

NAMES = (
    "kernels",
    "trigonometry",
    "places",
    "sky",
    "eclipses",
    "two_body",
    "orbit_fit",
    "least_squares",
    "scale",
    "digits",
    "proofs",
    "review",
    "every_kernel",
    "generator",
    "generating",
)
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")


def run(name: str) -> list[str]:
    """Prints what it prints, and returns what went wrong."""
    print(f"\n== {name}", flush=True)
    command, missed = [sys.executable, "-u", str(Path(__file__).with_name(f"{name}.py"))], []
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=os.environ | ONE_THREAD) as process:
        for line in process.stdout or ():
            print(line, end="", flush=True)
            if "MISSED" in line:
                missed.append(f"{name}: {' '.join(line.split())}")
    return missed or [f"{name}: ended with the status {process.returncode}"] * bool(process.returncode)


if __name__ == "__main__":
    failures = [failure for name in NAMES for failure in run(name)]
    print("\n== summary", *(failures or ["every target is met"]), sep="\n")
    sys.exit(bool(failures))

"""The whole of `sphaerica orbit --json` on 50,000 observations, against SciPy's least squares.

The peer has the easier task: it is given the places as arrays and the true orbit to start from, and it knows
nothing of outliers, parallax or planets. Both are timed in seconds of CPU.
"""

import json
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import erfa
import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares

COUNT, TARGET_SECONDS = 50_000, 10.0
TRUTH = np.array([2.1, 0.15, *np.radians([8, 80, 70]), 60400.0])
MJD = 60370 + np.linspace(0, 60, COUNT)
TT = MJD + 69.184 / 86400


def places(elements: NDArray[np.float64], earth: NDArray[np.float64]) -> NDArray[np.float64]:
    q, e, inclination, node, argument, passage = elements
    axis, delay = q / (1 - e), np.zeros(COUNT)
    axes = erfa.rz(
        argument, erfa.rx(inclination, erfa.rz(node, erfa.rx(erfa.obl80(erfa.DJ00, 0), np.eye(3))))
    )
    for _ in range(3):
        mean = anomaly = 0.01720209895 * axis**-1.5 * (TT - delay - passage)
        for _ in range(4):
            anomaly = anomaly + (mean + e * np.sin(anomaly) - anomaly) / (1 - e * np.cos(anomaly))
        plane = axis * np.column_stack([np.cos(anomaly) - e, np.sqrt(1 - e * e) * np.sin(anomaly)])
        sight = plane @ axes[:2] - earth
        delay = np.linalg.norm(sight, axis=1) / erfa.DC
    return np.asarray(np.degrees(erfa.c2s(sight)))


def command(path: Path) -> tuple[float, float]:
    """The seconds that it takes, and the error of its perihelion distance."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    program = [sys.executable, "-m", "sphaerica", "orbit", str(path), "--json"]
    (found,) = json.loads(subprocess.run(program, capture_output=True, check=True).stdout)
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before, found["q_au"] - TRUTH[0]


def main() -> int:
    chance = np.random.default_rng(1)
    errors = chance.normal(0, 0.5, (2, COUNT)) * np.where(chance.random(COUNT) < 0.03, 20, 1)
    start = time.process_time()
    earth = erfa.epv00(erfa.DJM0, TT)[0]["p"]
    seen = places(TRUTH, earth) + errors / 3600
    least_squares(lambda x: 3600 * (places(x, earth) - seen).ravel(), TRUTH, method="lm", max_nfev=50)
    peer = time.process_time() - start
    with tempfile.TemporaryDirectory() as folder:
        header = "# equinox: J2000\n# site: 500\nMJD,ra (deg),dec"
        np.savetxt(
            path := Path(folder, "many.csv"),
            np.column_stack([MJD, *seen]),
            "%.7f",
            ",",
            header=header,
            comments="",
        )
        ours, error = command(path)
    missed = ours > TARGET_SECONDS
    print(f"ours {ours:.1f} s, SciPy {peer:.1f} s, ratio {peer / ours:.2f}; q is off by {error:.1e} au")
    print(f"target: {TARGET_SECONDS:.0f} s{'  MISSED' * missed}")
    return missed


if __name__ == "__main__":
    sys.exit(main())

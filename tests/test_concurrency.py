"""The higher functions under threads and after a fork, each time from cold caches in a new process."""

import pickle
import shutil
import subprocess
import sys
from importlib.resources import files

import numpy as np

from sphaerica import ephemeris

SCRIPT = """
import multiprocessing, sys
from concurrent.futures import ThreadPoolExecutor
import numpy as np
from sphaerica import eclipses, ephemeris, orbits, places, refraction, sites

JD = 2460409.25
source, site = ephemeris.load(), sites.Site(0.5, -1.75)
air = refraction.StandardAtmosphere(990.0)
orbit = orbits.Orbit.from_elements((2.0, 0.1, 0.2, 1.0, 2.0, JD), JD, perturbed=True)
JOBS = [
    lambda: eclipses.solar_eclipse(JD).local(0.5, -1.75).c1.time,
    lambda: orbits.predict(orbit, JD + 90, site="568").declination,
    lambda: places.observed_place(places.Star(np.linspace(0, 1, 500), 0.5), JD, site, air).altitude.sum(),
    lambda: eclipses.star("Regulus").declination,
    *(lambda body=body: source.position(body, JD)[0] for body in range(1, 11)),
]

def work(first):
    return [float(JOBS[k]()) for k in np.roll(range(len(JOBS)), -first)], first

def in_order(found, first):
    return np.roll(found, first).tolist()

sys.setswitchinterval(1e-4)
with multiprocessing.get_context("fork").Pool(2) as pool:
    forked = pool.map(work, [4, 9], 1)
with ThreadPoolExecutor(3) as pool:
    threaded = list(pool.map(work, [0, 2, 2]))
expected = in_order(*work(0))
assert [in_order(*found) for found in forked + threaded] == [expected] * 5
"""


def test_threads_and_forked_processes_get_what_one_caller_gets():
    run = subprocess.run([sys.executable, "-c", SCRIPT], capture_output=True, text=True, timeout=300)
    assert run.returncode == 0, run.stderr


def test_an_ephemeris_holds_no_open_file_and_unpickles_in_another_folder(tmp_path, monkeypatch):
    shutil.copy(files("skyfield_data") / "data" / "de421.bsp", tmp_path / "own.bsp")
    monkeypatch.chdir(tmp_path)
    own = ephemeris.Ephemeris("own.bsp")
    assert all(segment.daf.file.closed for segments in own._segments.values() for segment in segments)
    monkeypatch.chdir(tmp_path.parent)
    again = pickle.loads(pickle.dumps(own))
    for source in (own, again):
        assert np.array_equal(
            source.position("moon", 2460409.25), ephemeris.load().position("moon", 2460409.25)
        )

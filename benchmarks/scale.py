"""Time and memory for each point, at the usual size and at ten times that, on one thread."""

import sys
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from racing import use_threads

from sphaerica import coordinates, eclipses, kepler, least_squares, places, refraction, sphere
from sphaerica.sites import Site

# Past the allocator's reach, every page of a result is new to the process, which costs up to 2 ns a number.
MOST_GROWTH = 2.0
chance = np.random.default_rng(1914)
Task = Callable[[], Any]


def sky(count: int) -> tuple[Any, Any]:
    return chance.uniform(0, 2 * np.pi, count), np.arcsin(chance.uniform(-1, 1, count))


def orbits(count: int) -> tuple[Any, Any, Any]:
    low, high = np.array([[0.3, 0, 0, 0, 0, -300], [5, 2, 1.5, 6, 6, 300]])
    shape = chance.uniform(low, high, (count, 6)).T
    return *kepler.elements_to_state(*shape), chance.uniform(5, 1000, count)


def transfers(count: int) -> Task:
    r, v, dt = orbits(count)
    return partial(kepler.lambert, r, kepler.propagate(r, v, dt).position, dt, way="prograde")


def stars(count: int) -> Task:
    star = places.Star.from_catalogue(*np.degrees(sky(count)), *chance.uniform(1, 50, (4, count)))
    air = refraction.StandardAtmosphere(990.0, 8.0)
    return partial(places.observed_place, star, 2460379.4, Site(0.873, 0.348, 220.0), air)


def sites(count: int) -> Task:
    north, east = np.radians(chance.uniform([[25], [-125]], [[49], [-67]], (2, count)))
    return partial(eclipses.solar_eclipse("2024-04-08").local, north, east)


def fitting(function: Callable[..., Any], *shape: int) -> Callable[[int], Task]:
    return lambda n: partial(function, chance.normal(size=(n, *shape)), chance.normal(size=(n, *shape[:-1])))


TASKS: dict[str, tuple[int, Callable[[int], Task]]] = {
    "separation": (10**6, lambda n: partial(sphere.separation, *sky(n), *sky(n))),
    "equatorial_to_horizontal": (
        10**6,
        lambda n: partial(coordinates.equatorial_to_horizontal, *sky(n), 0.9),
    ),
    "eccentric_anomaly": (10**6, lambda n: partial(kepler.eccentric_anomaly, sky(n)[0], chance.random(n))),
    "observed_place": (10**6, stars),
    "local circumstances": (10**6, sites),
    "propagate": (10**5, lambda n: partial(kepler.propagate, *orbits(n))),
    "lambert": (10**5, transfers),
    "solve_many, 10 x 3": (10**6, fitting(least_squares.solve_many, 10, 3)),
    "fit, 10 unknowns": (10**6, fitting(least_squares.fit, 10)),
}


def measured(task: Task, count: int) -> tuple[float, float, float]:
    """Nanoseconds, bytes of the result, and bytes at the peak, each for one point."""
    best = float("inf")
    for _ in range(3):
        start = time.perf_counter()
        task()
        best = min(best, time.perf_counter() - start)
    tracemalloc.start()
    result = task()
    held, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    del result
    return best / count * 1e9, held / count, peak / count


def main() -> int:
    use_threads(1)
    missed = False
    print(f"{'':28}{'size':>10}{'ns':>8}{'at 10x':>8}{'result, B':>11}{'peak, B':>9}{'at 10x':>8}")
    for title, (size, prepare) in TASKS.items():
        (took, _, peak), (took_more, held, peak_more) = (measured(prepare(n), n) for n in (size, 10 * size))
        miss = took_more > MOST_GROWTH * took or peak_more > 1.05 * peak
        missed |= miss
        figures = f"{size:10,}{took:8.1f}{took_more:8.1f}{held:11.0f}{peak:9.0f}{peak_more:8.0f}"
        print(f"{title:28}{figures}{'  MISSED' * miss}", flush=True)
    return missed


if __name__ == "__main__":
    sys.exit(main())

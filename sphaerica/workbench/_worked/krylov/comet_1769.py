"""The comet of 1769 by Olbers' method, as Krylov takes it from Faye. The logarithms have five places."""

import math

import numpy as np

from .... import kepler, orbits
from .. import Figures, example
from ..figures import row
from ..vectors import angle_between, direction, length, lg
from .comets import Comet, euler_chord

COMET = Comet(
    "1769 Sep",
    (
        (4 + 14 / 24, "80 56 11", "-17 51 39", "342 42 05", 0.003132),
        (8 + 14 / 24, "101 00 54", "-22 05 02", "346 35 31", 0.002665),
        (12 + 14 / 24, "124 19 22", "-23 43 55", "350 29 20", 0.002184),
    ),
)
_LOGS = "Several five-place logarithms, each good to a unit or two."
_GRAZING = "The five-place logarithms leave ρ₁ uncertain by 0.00006, and the arc is of 5°."
_OCTOBER = 30


def _square(start: np.ndarray, step: np.ndarray) -> list[float]:
    """The coefficients of 1, ρ₁ and ρ₁² in the square of a vector."""
    return [start @ start, 2 * start @ step, step @ step]


@example("krylov-1936", "talk 3 §8", 4753)
def equations_of_1769() -> Figures:
    """The comet of 1769: Olbers' equations, and the first trial."""
    why = "Half of lg R₁² on line 4781."
    yield from row(4755, "lg R₁", "0.008182→0.003132", [0.006264 / 2], why=why)
    places = orbits.make_observations(COMET.observations.jd_utc, 0.0, 0.0).observer
    part = angle_between(places[0], places[1]) / angle_between(places[0], places[2])
    longitude = np.interp(part, (0, 1), COMET.directions[2, ::2])
    why = "Between L₁ and L₃, where the Earth's motion puts it."
    yield from row(4756, "L₂", "846°35′31″→346°35′31″", [longitude], 5, why=why)
    yield from row(
        (4762, 4767), "lg tan β₂, lg tan β₃", "-1+0.60824 -1+0.64909→-1+0.64309", lg(COMET.sights[1:, 2])
    )
    sines = lg(direction(COMET.directions[0, :2] - COMET.directions[2, 1])[:, 1])
    yield from row(
        (4763, 4768), "lg sin(α₁ − L₂), lg sin(α₂ − L₂)", "-1+0.94875→-1+0.99875 -1+0.95929", sines
    )
    first, _, last = COMET.distances(COMET.by_olbers())
    yield from row((4775, 4786), "lg h, lg h", "-1+0.94081 -1+0.94031→-1+0.94081", [lg(last / first)] * 2)
    earth, steps = COMET.earth[::2], COMET.sights[::2] * [[1], [last / first]]
    c, b, a = _square(earth[0], steps[0])
    yield from row((4782, 4787, 4789), "C₁, B₁, lg A₁", "1.01453 0.28854 0.04290", [c, -b, lg(a)], 2)
    c, b, a = _square(earth[1], steps[1])
    yield from row((4782, 4788, 4793), "C₃, B₃, A₃", "1.01011 1.21478 0.90857", [c, -b, a], 5, note=_LOGS)
    square = _square(earth[1] - earth[0], steps[1] - steps[0])
    yield from row(4813, "C, B, A", "0.01868 -0.10964 0.49689", square, 5, note=_LOGS)
    yield from row(
        (4829, 4833),
        "lg 2K, lg 2K(t₃ − t₁)",
        "-2+0.53661 -1+0.43970",
        lg(2 * kepler.GAUSS_K * np.array([1, 8])),
    )
    chord = euler_chord(1.8, COMET.intervals[2])
    yield from row(4839, "lg c, c²", "-1+0.31230 0.042133", [lg(chord), chord**2], 3, note=_LOGS)
    root = np.roots((square - np.array([chord**2, 0, 0]))[::-1]).max()
    yield from row(4861, "lg ρ₁", "-1+0.54900", [lg(root)], 10, note=_LOGS)
    radii = length(earth + root * steps)
    yield from row(
        (4865, 4867, 4869),
        "r₁, r₃, r₁ + r₃",
        "1.02504 1.83307→0.83306 1.85811",
        [*radii, sum(radii)],
        5,
        note=_LOGS,
    )


@example("krylov-1936", "talk 3 §8", 4883)
def orbit_of_1769() -> Figures:
    """The comet of 1769: the orbit from the observations, by Olbers' method."""
    orbit = COMET.by_olbers()
    start, end = (orbit.place(day) for day in COMET.days[::2])
    values = [length(start), length(end), length(end - start), lg(COMET.distances(orbit)[0])]
    cells = "1.023716 0.83496 0.201983 -1+0.54210"
    yield from row(range(4885, 4892, 2), "r₁, r₃, c, lg ρ₁", cells, values, (14, 3, 2, 8), note=_LOGS)
    day, part = divmod(orbit.passage - _OCTOBER, 1)
    yield from row(4897, "day of t₀, hour of t₀", "7 10h", [day, part * math.tau], (0.5, 1))
    values = [10**orbit.log_q, (orbit.node + orbit.argument) % math.tau, orbit.node, orbit.inclination]
    cells = "0.11736 145°17′ 175°19′ 41°24′"
    yield from row(range(4898, 4902), "q, N + ω, N, i", cells, values, (33, 4, 1, 1), note=_GRAZING)

"""The comet of 1769 by Olbers' method, as Krylov takes it from Faye. The logarithms have five places."""

import math

import numpy as np

from .... import kepler, orbits
from .. import Figures, example
from ..figures import named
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
_OCTOBER = 30


def _square(start: np.ndarray, step: np.ndarray) -> list[float]:
    """The coefficients of 1, ρ₁ and ρ₁² in the square of a vector."""
    return [start @ start, 2 * start @ step, step @ step]


@example("krylov-1936", "talk 3 §8", 4753)
def equations_of_1769() -> Figures:
    """The comet of 1769: Olbers' equations, and the first trial."""
    yield "lg R₁", 0.006264 / 2
    places = orbits.make_observations(COMET.observations.jd_utc, 0.0, 0.0).observer
    part = angle_between(places[0], places[1]) / angle_between(places[0], places[2])
    longitude = np.interp(part, (0, 1), COMET.directions[2, ::2])
    yield "L₂", longitude
    yield from named("lg tan β₂, lg tan β₃", lg(COMET.sights[1:, 2]))
    sines = lg(direction(COMET.directions[0, :2] - COMET.directions[2, 1])[:, 1])
    yield from named("lg sin(α₁ − L₂), lg sin(α₂ − L₂)", sines)
    first, _, last = COMET.distances(COMET.by_olbers())
    yield from named("lg h, lg h", [lg(last / first)] * 2)
    earth, steps = COMET.earth[::2], COMET.sights[::2] * [[1], [last / first]]
    c, b, a = _square(earth[0], steps[0])
    yield from named("C₁, B₁, lg A₁", [c, -b, lg(a)])
    c, b, a = _square(earth[1], steps[1])
    yield from named("C₃, B₃, A₃", [c, -b, a])
    square = _square(earth[1] - earth[0], steps[1] - steps[0])
    yield from named("C, B, A", square)
    yield from named("lg 2K, lg 2K(t₃ − t₁)", lg(2 * kepler.GAUSS_K * np.array([1, 8])))
    chord = euler_chord(1.8, COMET.intervals[2])
    yield from named("lg c, c²", [lg(chord), chord**2])
    root = np.roots((square - np.array([chord**2, 0, 0]))[::-1]).max()
    yield "lg ρ₁", lg(root)
    radii = length(earth + root * steps)
    yield from named("r₁, r₃, r₁ + r₃", [*radii, sum(radii)])


@example("krylov-1936", "talk 3 §8", 4883)
def orbit_of_1769() -> Figures:
    """The comet of 1769: the orbit from the observations, by Olbers' method."""
    orbit = COMET.by_olbers()
    start, end = (orbit.place(day) for day in COMET.days[::2])
    values = [length(start), length(end), length(end - start), lg(COMET.distances(orbit)[0])]
    yield from named("r₁, r₃, c, lg ρ₁", values)
    day, part = divmod(orbit.passage - _OCTOBER, 1)
    yield from named("day of t₀, hour of t₀", [day, part * math.tau])
    values = [10**orbit.log_q, (orbit.node + orbit.argument) % math.tau, orbit.node, orbit.inclination]
    yield from named("q, N + ω, N, i", values)

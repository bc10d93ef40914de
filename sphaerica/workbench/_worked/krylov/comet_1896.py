"""Comet 1896 IV, Krylov's first example of Newton's method. He works with seven-place logarithms."""

import numpy as np

from .... import angles, kepler
from .. import Figures, example
from ..figures import named
from ..vectors import Parabola, angle_between, length, lg, spherical
from .comet_rows import ELEMENTS, differentials, earth_places, sight_logarithms, table, unit_places
from .comets import Comet, euler_chord, flight, lemma_chord, log_barker

COMET = Comet(
    "1896 Sep",
    (
        (7.42259, "171 22 49.4", "+59 46 06.8", "345 41 26.2", 0.003027),
        (10.35812, "176 22 51.9", "+61 27 43.8", "348 32 48.8", 0.002690),
        (13.41354, "182 11 53.2", "+63 03 56.7", "351 31 26.2", 0.002327),
    ),
)
_JULY, _YEAR = 62, 244  # what a day of September gains as one of July, and of the year
_KRYLOV = Parabola.of("150 35 43.7", "88 29 10.1", "38 04 43.9", 0.0454748, 9.2205 - _JULY)
_BAUSCHINGER = Parabola.of("150 33 07", "88 29 28", "37 46 25", 0.044192, 9.0423 - _JULY)
_PLACES = ((0.1380474, -0.1219035, 1.4539155), (0.2341231, -0.1773696, 1.4974563))


def _in_july(orbit: Parabola) -> Parabola:
    return orbit._replace(passage=orbit.passage + _JULY)


@example("krylov-1936", "talk 1 §16", 1568)
def data_of_1896() -> Figures:
    """Comet 1896 IV: the Earth's places and the lines of sight."""
    yield from sight_logarithms(COMET)
    yield from earth_places(COMET)
    yield from unit_places(COMET)
    millimetres = 400 * np.array([*COMET.earth.T[:2], COMET.places(1).T[0], *COMET.places(0.5).T[:2]])
    names = "ξ# in mm, η# in mm, x# at ρ = 1 in mm, x# at ρ = ½ in mm, y# at ρ = ½ in mm"
    yield from table(names, millimetres)


@example("krylov-1936", "talk 1 §16", 1635)
def trial_of_1896() -> Figures:
    """Comet 1896 IV: Newton's figure for ρ₂ = 0.8, and its derivatives."""
    trial = COMET.trial(0.8)
    start, middle, end = trial.places
    yield from named("x₂, y₂, z₂", middle)
    yield from named("R₁, R₂, R₃", length(COMET.earth))
    a = COMET.outer_distances(COMET.earth[1])
    b = COMET.outer_distances(COMET.places(1)[1]) - a
    yield from named("lg b₁, lg b₃", lg(b))
    yield from named("a₁, b₁, a₃, b₃", [a[0], b[0], a[1], b[1]])
    yield from named("ρ₁′, ρ₃′", trial.rough_distances[::2])
    rough = trial.rough_places[::2, :2]
    yield from named("x₁′, y₁′, x₃′, y₃′", rough.flat)
    yield from named("γ₂, r₂", spherical(middle)[::2])
    lengths = [trial.sagitta, trial.projected_sagitta]
    yield from named("f, h", lengths)
    yield "σ", trial.wanted_chord
    shifts = (trial.distances - trial.rough_distances)[::2]
    yield from named("δρ₁′, δρ₃′", shifts)
    yield from named("ρ₁, ρ₃", trial.distances[::2])
    shifted = (trial.places - trial.rough_places)[::2, :2]
    yield from named("δx₁′, δx₃′", shifted[:, 0])
    yield from named("δy₁′, δy₃′", shifted[:, 1])
    yield from named("x₁, y₁, z₁, x₃, y₃, z₃", [*start, *end])
    yield "c", trial.chord
    yield from named("ρ₃, y₁", [trial.distances[2], start[1]])
    rates = COMET.rates(0.8)
    yield from differentials("d₂, γ₂, z₂, r₂", rates)
    yield from differentials("f, h, σ", rates)
    yield from differentials("ρ₁, ρ₃, c₁, (z₃ − z₁), c, (c − σ)", rates)


@example("krylov-1936", "talk 1 §16", 1774)
def second_trial_of_1896() -> Figures:
    """Comet 1896 IV: the chord and the middle radius, from the places for ρ₂ = 0.802681."""
    start, end = np.array([[0.1379521, -0.1218890, 1.4540808], [0.2340369, -0.1773729, 1.4976262]])
    middle, chord = (0.1850958, -0.1491345, 1.4760295), end - start
    yield from named("γ, rise of the chord, c", spherical(chord))
    longitude, latitude, radius = spherical(middle)
    values = [2 * np.pi - longitude, latitude, radius]
    yield from named("360° − λ₂, θ₂, r₂", values)
    yield "ω", angle_between(chord, middle)
    parts = length(chord) * COMET.intervals[:2] / COMET.intervals[2]
    yield from named("AE, EC", parts)


@example("krylov-1936", "talk 1 §16", 1822)
def elements_of_1896() -> Figures:
    """Comet 1896 IV: the elements from the book's two places, and the middle place from the elements."""
    start, end = _PLACES
    yield from named("λ₁, θ₁, r₁, λ₃, θ₃, r₃", [*spherical(start), *spherical(end)])
    radii, days = 1.465534 + 1.525992, COMET.intervals[2]
    yield "σ by Euler's equation", euler_chord(radii, days)
    yield "σ by Lemma X", lemma_chord(radii, days)
    orbit = COMET.through(start, end)
    anomalies = np.array([orbit.anomaly(day) for day in COMET.days[::2]])
    yield from named("u₁, u₃", anomalies + orbit.argument)
    yield from named("v₁, v₃", anomalies)
    orbit = COMET.through(*COMET.places([0.8472675, 0, 0.7608284])[::2])
    names = ELEMENTS.replace(",", " from ρ₁ and ρ₃,") + " from ρ₁ and ρ₃"
    yield from named(names, _in_july(orbit))
    yield "t₀ in the year", orbit.passage + _YEAR
    logs = log_barker("58 58 49.4", "60 56 55.2")
    yield from named("lg m₁, lg m₂", logs)
    anomaly, place = _KRYLOV.anomaly(COMET.days[1]), _KRYLOV.place(COMET.days[1])
    values = [anomaly, anomaly + _KRYLOV.argument, lg(length(place)), lg(COMET.distances(_KRYLOV)[1])]
    yield from named("v₂, u₂, lg r₂, lg ρ₂", values)
    node = COMET.seen(_KRYLOV)[0] - angles.parse("25 47 07.5")
    yield "N", node
    yield from named("α₂, β₂", COMET.seen(_KRYLOV)[:2])
    yield from named("C − O in α₂, C − O in β₂", COMET.residuals(_KRYLOV))


@example("krylov-1936", "talk 1 §16", 1908)
def orbit_of_1896() -> Figures:
    """Comet 1896 IV: the orbit from the observations, by Newton's method and by Olbers'."""
    orbit = COMET.by_newton()
    distances = COMET.distances(orbit)
    yield from named("ρ₁, ρ₂, ρ₃", distances)
    yield from named(ELEMENTS, _in_july(orbit))
    orbit = _in_july(COMET.by_olbers())
    names = ELEMENTS.replace(",", " by Olbers,") + " by Olbers"
    yield from named(names, orbit)
    names = "Bauschinger's C − O in α₂, Bauschinger's C − O in β₂"
    yield from named(names, COMET.residuals(_BAUSCHINGER))


@example("krylov-1936", "parabolic orbit §5", 10094)
def comet_of_1896_in_the_paper() -> Figures:
    """Comet 1896 IV: the two orbits, their residuals, and the chord."""
    orbit = _in_july(COMET.by_olbers())
    names = ELEMENTS.replace(",", " by Olbers,") + " by Olbers"
    yield from named(names, orbit)
    orbit = _in_july(COMET.by_newton())
    yield from named(ELEMENTS, orbit)
    names = "Bauschinger's C − O in α₂, Bauschinger's C − O in β₂"
    yield from named(names, COMET.residuals(_BAUSCHINGER))
    yield from named("C − O in α₂, C − O in β₂", COMET.residuals(_KRYLOV))
    radii, days = 1.465534 + 1.525992, 5.99095
    yield "c by Lemma X", lemma_chord(radii, days)
    yield "c by Euler's equation", euler_chord(radii, days)
    yield from named("first radius, last radius", length(_PLACES))


@example("krylov-1936", "talk 1 §15", 1537)
def sagitta_of_ten_days() -> Figures:
    """Gauss's constant, and the sagitta of ten days at the Earth's distance."""
    k = kepler.attraction_constant(1.0, 365.2563835, 1 / 354710)
    yield "lg k", lg(k)
    yield from named("lg τ", [lg(10 * k)])
    yield from named("lg τ²/8", [lg(flight(1.0, 10.0)[0])])

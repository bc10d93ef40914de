"""Newton's own example, the comet of 1680, which Krylov computes with five-place logarithms.

The dates are Julian, and count on from December.
"""

import math

import numpy as np

from .... import angles, calendar, kepler
from ....generated.kepler import conic_size
from .. import Figures, example
from ..figures import named
from ..vectors import Parabola, angle_between, direction, length, lg, spherical
from .comet_rows import ELEMENTS, table
from .comets import Comet, euler_chord, flight, log_barker

_DAYS = [
    day + angles.parse(hour) / math.tau for day, hour in ((21, "6h36m59s"), (36, "6h1m38s"), (56, "7h58m42s"))
]
COMET = Comet(
    "1680 Dec",
    (
        (_DAYS[0], "305 08 12", "+21 42 13", "101 06 43", lg(0.9831845)),
        (_DAYS[1], "8 48 53", "+26 15 07", "116 22 09", lg(0.9840353)),
        (_DAYS[2], "39 35 00", "+17 56 30", "136 45 17", lg(0.9868510)),
    ),
    calendar="julian",
)
_KRYLOV = Parabola.of("272 46 15", "59 00 11", "350 59 41", 0.86018 - 3, 8.0320)
_SCALE = 10_000  # Newton's parts in the Earth's distance


@example("krylov-1936", "talk 1 §8", 787)
def newtons_lengths() -> Figures:
    """The comet of 1680: Newton's own lengths."""
    days = COMET.intervals[2]
    values = [_SCALE * flight(distance, days)[1] for distance in (1.0, 1.0186)]
    yield from named("X, MP", values)
    yield from named("ρ₁, ρ₃", _SCALE * COMET.distances(COMET.by_newton())[::2])


@example("krylov-1936", "talk 1 §20", 3092)
def data_of_1680() -> Figures:
    """The comet of 1680: the Earth's places and the lines of sight."""
    yield "year", calendar.calendar_date(COMET.observations.jd_utc[0]).year
    times, earth = COMET.intervals, COMET.earth.T[:2]
    names = "interval#, lg of the interval#, lg τ#, lg cos α#, lg sin α#, lg tan β#"
    yield from table(names, [times, *lg([times, kepler.GAUSS_K * times, *COMET.sights.T])])
    columns = lg([length(COMET.earth), *direction(COMET.directions[2]).T[:2], *earth])
    yield from table("lg R#, lg cos L#, lg sin L#, lg ξ#, lg η#", columns)
    yield from named("ξ₁, η₁, ξ₂, η₂, ξ₃, η₃", earth.T.flat)


@example("krylov-1936", "talk 1 §20", 3121)
def trial_of_1680() -> Figures:
    """The comet of 1680: Newton's figure for ρ₂ = 0.5657."""
    trial = COMET.trial(0.5657)
    start, middle, end = trial.places
    yield "lg ρ₂", lg(trial.distances[1])
    yield from named("x₂, y₂, z₂", middle)
    values = [*spherical(middle), COMET.projected(middle)]
    yield from named("γ₂, n, r₂, d₂", values)
    yield from named("l₁, l₃", COMET.meeting_distances())
    yield from named("ρ₁′, ρ₃′", trial.rough_distances[::2])
    rough = trial.rough_places[::2, :2]
    yield from named("x₁′, y₁′, x₃′, y₃′", rough.flat)
    values = [trial.projected_sagitta, *(trial.distances - trial.rough_distances)[::2]]
    yield from named("h, δρ₁′, δρ₃′", values)
    yield from named("ρ₁, ρ₃", trial.distances[::2])
    yield from named("x₁, y₁, z₁, x₃, y₃, z₃", [*start, *end])
    values = [*spherical(end - start), trial.projected_chord]
    yield from named("γ, j, c, c₁", values)
    yield "Ω", angle_between(end - start, middle)
    parts = trial.chord * COMET.intervals[:2] / COMET.intervals[2]
    yield from named("AE, EC", parts)
    yield "f", trial.sagitta


@example("krylov-1936", "talk 1 §20", 3583)
def elements_of_1680() -> Figures:
    """The comet of 1680: the elements from the book's ρ₁ and ρ₃, and the middle place from the elements."""
    start, end = COMET.places([0.48149, 0, 1.13077])[::2]
    yield from named("lg ρ₁, lg ρ₃", lg([0.48149, 1.13077]))
    yield "c", length(end - start)
    yield from named("σ", [euler_chord(0.60864 + 1.45190, COMET.intervals[2])])
    yield from named("x₁, y₁, z₁, x₃, y₃, z₃", [*start, *end])
    values = [*spherical(start), *spherical(end)]
    yield from named("λ₁, θ₁, r₁, λ₃, θ₃, r₃", values)
    yield from named("λ₃", spherical(end)[:1])
    orbit = COMET.through(start, end)
    anomalies = np.array([orbit.anomaly(day) for day in COMET.days[::2]])
    yield from named("v₁, v₃", anomalies)
    yield from named("u₁, u₃", (anomalies + orbit.argument) % math.tau)
    yield from named(ELEMENTS, orbit)
    logs = log_barker("167 28 14", "171 53 50")
    yield from named("lg m₁, lg m₃", logs)
    anomaly, place = _KRYLOV.anomaly(COMET.days[1]), _KRYLOV.place(COMET.days[1])
    values = [anomaly, (anomaly + _KRYLOV.argument) % math.tau, lg(length(place))]
    yield from named("v₂, u₂, lg r₂", values)
    yield from named("λ₂, θ₂", spherical(place)[:2])
    yield from named("x₂, y₂", place[:2])
    yield from named("α₂, β₂", COMET.seen(_KRYLOV)[:2])
    names = "C − O in α₂, C − O in β₂"
    yield from named(names, COMET.residuals(_KRYLOV))


@example("krylov-1936", "talk 1 §20", 3742)
def orbit_of_1680() -> Figures:
    """The comet of 1680: the orbit from the observations, by Newton's method."""
    orbit = COMET.by_newton()
    yield from named("ρ₁, ρ₂, ρ₃", COMET.distances(orbit))
    yield from named(ELEMENTS, orbit)


@example("krylov-1936", "parabolic orbit §7", 10220)
def comet_of_1680_in_the_paper() -> Figures:
    """The comet of 1680: those of Newton's numbers that others in the book determine."""
    longitude = spherical([10 ** (0.99484 - 1), 10 ** (0.18537 - 1), 0.0])[0]
    yield "α₂", longitude
    values = [_SCALE * flight(distance, COMET.intervals[2])[1] for distance in (1.0, 1.0186)]
    yield from named("X, MP", values)
    yield "ω", angles.parse("351 22") - math.tau
    yield from named("p", [_SCALE * conic_size(10 ** (0.7723 - 3), 1.0)[1]])

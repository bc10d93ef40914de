"""Comet 1869 III, whose path points at the Sun and defeats Olbers' method. It has six-place logarithms."""

import numpy as np

from ....angles import parse
from .. import Figures, example
from ..figures import named
from ..vectors import Parabola, direction, length, lg, spherical
from .comet_rows import ELEMENTS, differentials, earth_places, sight_logarithms, table, unit_places
from .comets import Comet, euler_chord, flight, log_barker

COMET = Comet(
    "1869 Nov",
    (
        (29.41785, "351 46 20", "+20 25 10", "67 44 45", -0.006171),
        (34.42403, "0 41 17.4", "+19 48 38", "72 49 40", -0.006491),
        (39.42904, "10 08 37", "+18 38 59", "77 54 55", -0.006772),
    ),
)
_KRYLOV = Parabola.of("292 58 11", "6 56 15.6", "107 33 24.2", 0.042530, 20.32284)
_RESIDUALS = "C − O in α₂, C − O in β₂"


@example("krylov-1936", "talk 1 §18", 2015)
def data_of_1869() -> Figures:
    """Comet 1869 III: the Earth's places and the lines of sight."""
    yield from sight_logarithms(COMET)
    yield from earth_places(COMET)
    yield from unit_places(COMET)
    yield from table("ξ# in mm, η# in mm", 200 * COMET.earth.T[:2])
    yield from table("x# in mm, y# in mm", 200 * COMET.places(1).T[:2])
    names = "x# at ρ = 0.4, y# at ρ = 0.4, x# at ρ = 0.3, y# at ρ = 0.3"
    yield from table(names, [*COMET.places(0.4).T[:2], *COMET.places(0.3).T[:2]])
    steps = (0.5, 0.4, 0.3, 0.2)
    names = ", ".join(f"{axis}# at ρ = {step} in mm" for step in steps for axis in "xy")
    shifted = [1000 * (COMET.places(step)[:, :2] - (0.5, 0.8)).T for step in steps]
    yield from table(names, np.concatenate(shifted))


@example("krylov-1936", "talk 1 §18", 2145)
def trial_of_1869() -> Figures:
    """Comet 1869 III: Newton's figure for ρ₂ = 0.311, and its derivatives."""
    trial = COMET.trial(0.311)
    start, middle, end = trial.places
    yield from named("x₂, y₂, lg z₂", [*middle[:2], lg(middle[2])])
    yield from named("l₁, l₃", COMET.meeting_distances())
    rough = trial.rough_distances[::2]
    yield from named("ρ₁′, ρ₃′", rough)
    rough = trial.rough_places[::2, :2]
    yield from named("x₁′, y₁′, x₃′, y₃′", rough.flat)
    values = [*spherical(middle)[::2], trial.sagitta, trial.projected_sagitta]
    yield from named("γ₂, r₂, f, h", values)
    shifts = (trial.distances - trial.rough_distances)[::2]
    yield from named("δρ₁′, δρ₃′", shifts)
    yield from named("ρ₁, ρ₃", trial.distances[::2])
    yield from named("x₁, y₁, z₁, x₃, y₃, z₃", [*start, *end])
    values = [trial.projected_chord, trial.chord, COMET.bearing(end - start)]
    yield from named("c₁, c, γ", values)
    yield "h", trial.projected_sagitta
    yield from named("σ", [flight(1.12773, COMET.intervals[2])[1]])
    rates = COMET.rates(0.311)
    yield from differentials("d₂, γ₂, z₂", rates)
    yield from differentials("r₂, h, σ, (c − σ)", rates)
    yield from differentials("ρ₁, ρ₃, c₁, c", rates)


@example("krylov-1936", "talk 1 §18", 2331)
def elements_of_1869() -> Figures:
    """Comet 1869 III: the elements from the book's two places, and the middle place from the elements."""
    start, end = np.array([[0.687623, 0.867017, 0.118206], [0.515600, 1.018080, 0.106110]])
    yield "c", length(end - start)
    yield from named("λ₁, θ₁, r₁", spherical(start))
    yield from named("λ₃, θ₃, r₃", spherical(end))
    yield from named("λ₁", spherical(start)[:1])
    yield from named("σ", [euler_chord(1.11289 + 1.14615, COMET.intervals[2])])
    as_found = ((0.046452, "51 34 57.0", "6 05 50.0"), (0.059242, "63 08 25.5", "5 18 43.3"))
    orbit = COMET.through(*(10**log * direction(parse(a), parse(b)) for log, a, b in as_found))
    anomalies = np.array([orbit.anomaly(day) for day in COMET.days[::2]])
    yield from named("u₁, u₃", anomalies + orbit.argument)
    yield from named("v₁, v₃", anomalies)
    yield from named(ELEMENTS, orbit)
    logs = log_barker("10 52 45.9", "22 24 23.3")
    yield from named("lg m₁, lg m₃", logs)
    anomaly, place = _KRYLOV.anomaly(COMET.days[1]), _KRYLOV.place(COMET.days[1])
    values = [anomaly, anomaly + _KRYLOV.argument, lg(length(place)), lg(COMET.distances(_KRYLOV)[1])]
    yield from named("v₂, u₂, lg r₂, lg ρ₂", values)
    yield from named("α₂, β₂", COMET.seen(_KRYLOV)[:2])
    yield from named(_RESIDUALS, COMET.residuals(_KRYLOV))


@example("krylov-1936", "talk 1 §18", 2440)
def orbit_of_1869() -> Figures:
    """Comet 1869 III: the orbit from the observations, by Newton's method."""
    orbit = COMET.by_newton()
    yield from named("ρ₁, ρ₂, ρ₃", COMET.distances(orbit))
    yield from named(ELEMENTS, orbit)


@example("krylov-1936", "parabolic orbit §5", 10134)
def comet_of_1869_in_the_paper() -> Figures:
    """Comet 1869 III: the orbit and its residuals.

    Oppolzer's residuals are left out. His elements give +16″ and −29″ on these data for the printed −4″ and
    −34″, and the book does not say how he reduced the observations.
    """
    yield from named(ELEMENTS, COMET.by_newton())
    yield from named(_RESIDUALS, COMET.residuals(_KRYLOV))

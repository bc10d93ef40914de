"""The comet of 1781, whose longitude hardly moves. Newton's figure is drawn on a vertical plane.

The motion is retrograde. The book gives the supplement of the inclination, and anomalies without their sign.
"""

import math

import numpy as np
from scipy.optimize import brentq

from .... import angles, kepler
from .. import Figures, example
from ..figures import named
from ..vectors import Parabola, direction, length, lg, spherical
from .comet_rows import ELEMENTS, differentials, table
from .comets import Comet, euler_chord, log_barker

_HOUR = angles.parse("8h29m44s") / math.tau
COMET = Comet(
    "1781 Nov",
    (
        (14 + _HOUR, "307 14 45", "+55 17 09", "52 54 02", -0.005136),
        (19 + _HOUR, "306 51 26", "+39 14 48", "57 57 04", -0.005574),
        (24 + _HOUR, "306 42 20", "+31 04 52", "63 00 41", -0.005972),
    ),
    upright=True,
)
_KRYLOV = Parabola.of("77 55 48", "152 58 46", "61 57 00", -0.017216, 29.56145)
# Legendre gives N − ω and q.
_PRELIMINARY = Parabola.of(
    "77 55 07", "153 00 16", "62 03 21", lg(0.960449), 29 + angles.parse("16h18m3s") / math.tau
)
_FINAL = Parabola.of(
    "77 22 55", "152 47 56", "61 19 48", lg(0.960995), 29 + angles.parse("12h42.8m") / math.tau
)
_RESIDUALS = "C − O in α#, C − O in β#"


def _as_printed(orbit: Parabola) -> Parabola:
    return orbit._replace(inclination=math.pi - orbit.inclination)


def _last_day() -> float:
    return float(14 + 10 ** (0.2355814 - 1) / kepler.GAUSS_K)


def _residuals(orbit: Parabola) -> np.ndarray:
    return np.array([COMET.residuals(orbit, moment) for moment in range(3)]).T


@example("krylov-1936", "talk 1 §19", 2540)
def data_of_1781() -> Figures:
    """The comet of 1781: the Earth's places and the lines of sight."""
    yield from named("third date, third date", [_last_day()] * 2)
    latitude = COMET.seen(_KRYLOV, 0)[1]
    yield "β₁", latitude
    yield from table("lg τ#", [lg(kepler.GAUSS_K * COMET.intervals)])
    turned, earth = (COMET.directions[2] - COMET.origin) % math.tau, COMET.earth.T[:2]
    names = "L# − α₂, lg cos(L# − α₂), lg sin(L# − α₂), lg ξ#′, lg η#′, ξ#′, η#′"
    yield from table(names, [turned, *lg(direction(turned).T[:2]), *lg(earth), *earth])
    sights = COMET.sights.T[::2]
    columns = [[COMET.bearing(sight) for sight in COMET.sights], *lg(sights), *sights]
    yield from table("β#′, lg cos β#′, lg sin β#′, cos β#′, sin β#′", columns)
    x, y, z = COMET.places(1).T
    names = "x#′ at ρ′ = 1, z#′ at ρ′ = 1, y#′ − η#′ at ρ′ = 1, y#′ at ρ′ = 1"
    yield from table(names, [x, z, COMET.sights[:, 1], y])


@example("krylov-1936", "talk 1 §19", 2651)
def trial_of_1781() -> Figures:
    """The comet of 1781: Newton's figure for ρ₂ = 0.52, and its derivatives."""
    trial = COMET.trial(0.52, improved=True)
    start, middle, end = trial.places
    yield from named("x₂, z₂", middle[::2])
    yield from named("l₁, l₃", COMET.meeting_distances())
    yield from named("ρ₁′, ρ₃′", trial.rough_distances[::2])
    rough = trial.rough_places[::2, ::2]
    yield from named("x₁′, z₁′, x₃′, z₃′", rough.flat)
    values = [COMET.bearing(middle), length(middle), COMET.trial(0.52).sagitta, trial.projected_sagitta]
    yield from named("γ₂, r₂, f₀, h", values)
    shifts = (trial.distances - trial.rough_distances)[::2]
    yield from named("δρ₁′", shifts[:1])
    yield from named("δρ₃′", shifts[1:])
    yield from named("ρ₁, ρ₃", trial.distances[::2])
    yield from named("x₁, y₁, z₁, x₃, y₃, z₃", [*start, *end])
    yield from named("c, σ", [trial.chord, trial.wanted_chord])
    rates = COMET.rates(0.52)
    yield from differentials("d₂, γ₂, z₂", rates)
    yield from differentials("ρ₁, ρ₃, c₁, f, σ, (c − σ)", rates)


@example("krylov-1936", "talk 1 §19", 2945)
def elements_of_1781() -> Figures:
    """The comet of 1781: the elements from the book's two places, and the middle place from the elements."""
    start, end = np.array([[-0.071340, 0.951113, 0.291255], [0.155917, 0.883756, 0.356058]])
    yield from named("σ", [euler_chord(0.997260 + 0.965457, COMET.intervals[2])])
    values = [length(end - start), length(start), length(end)]
    yield from named("c, r₁, r₃", values)
    turned, latitudes, _ = np.array([spherical(start), spherical(end)]).T
    yield from named("θ₁, θ₃", latitudes)
    yield from named("λ₁ − α₂, λ₃ − α₂", turned)
    yield from named("λ₁, λ₃", (turned + COMET.origin) % math.tau)
    orbit = COMET.through(start, end)
    anomalies = np.array([math.tau - orbit.anomaly(day) for day in COMET.days[::2]])
    yield from named("u₁, u₃", orbit.argument - anomalies)
    yield from named("−v₁, −v₃", anomalies)
    yield from named(ELEMENTS, _as_printed(orbit))
    yield from named("q, q", [10**_KRYLOV.log_q] * 2)
    logs = log_barker("21 56 41.7", "14 55 42.5", "7 40 48.7")
    yield from named("lg m₁, lg m₂, lg m₃", logs)
    anomaly, place = math.tau - _KRYLOV.anomaly(COMET.days[1]), _KRYLOV.place(COMET.days[1])
    values = [anomaly, _KRYLOV.argument - anomaly, *spherical(place)[:2]]
    yield from named("−v₂, u₂, λ₂, θ₂", values)
    values = [lg(length(place)), *place[:2]]
    yield from named("lg r₂, x₂, y₂", values)
    yield from named("α₂, β₂", COMET.seen(_KRYLOV)[:2])
    yield from named(_RESIDUALS.replace("#", "₂"), COMET.residuals(_KRYLOV))


@example("krylov-1936", "talk 1 §19", 2977)
def orbit_of_1781() -> Figures:
    """The comet of 1781: the orbit from the observations, by Newton's method, and Legendre's residuals."""
    orbit = COMET.by_newton()
    yield from named("ρ₂", COMET.distances(orbit)[1:2])
    yield from named(ELEMENTS, _as_printed(orbit))
    tilt = brentq(
        lambda i: COMET.residuals(_PRELIMINARY._replace(inclination=i))[1] - angles.ARCSECOND, 2.6, 2.8
    )
    yield "Legendre's preliminary i", math.pi - tilt
    for which, elements in (("preliminary", _PRELIMINARY), ("final", _FINAL)):
        yield from table(_RESIDUALS.replace("C", f"{which} C"), _residuals(elements))


@example("krylov-1936", "parabolic orbit §5", 10154)
def comet_of_1781_in_the_paper() -> Figures:
    """The comet of 1781: the orbit, and the residuals of Legendre's and of Krylov's."""
    yield "third date", _last_day()
    orbit = COMET.by_newton()
    yield from named(ELEMENTS, _as_printed(orbit))
    values = [_KRYLOV.node - _KRYLOV.argument, 10**_KRYLOV.log_q, _KRYLOV.passage % 1 * math.tau]
    yield from named("N − ω, q, hour of t₀", values)
    yield from table(_RESIDUALS.replace("C", "Legendre's C"), _residuals(_FINAL))
    yield from named(_RESIDUALS.replace("#", "₂"), COMET.residuals(_KRYLOV))

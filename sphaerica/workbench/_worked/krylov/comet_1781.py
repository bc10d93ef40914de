"""The comet of 1781, whose longitude hardly moves. Newton's figure is drawn on a vertical plane.

The motion is retrograde. The book gives the supplement of the inclination, and anomalies without their sign.
"""

import math

import numpy as np
from scipy.optimize import brentq

from .... import angles, kepler
from .. import Figures, example
from ..figures import row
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
_LOGS = "Several six-place logarithms, each good to a unit or two."
_SHORT = "The book's two places are up to 0.0001 off, and the arc is of 14°."
_SHIFT = "It carries the error of δρ₃′."
_RADIUS = "The book's r₃ is 0.000005 too large, which on an arc of 14° moves the perihelion by 10″."
_NEAR = "The comet is 0.4 to 0.7 au away, and the elements are rounded to 1″."
_LAST_DATE = "The whole interval is 10 days, by lg τ₃ and by the Earth's longitudes."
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
    yield from row((2543, 2590), "third date, third date", "20→24 29→24", [_last_day()] * 2, why=_LAST_DATE)
    latitude = COMET.seen(_KRYLOV, 0)[1]
    why = "The sign is plus on line 2541, and the elements give it."
    yield from row(2588, "β₁", "-55°17′9″→55°17′9″", [latitude], 3, why=why)
    times = ("-2+0.9345514", "-2+0.9345514", "-1+0.2355814")
    yield from table(2588, "lg τ#", times, [lg(kepler.GAUSS_K * COMET.intervals)])
    turned, earth = (COMET.directions[2] - COMET.origin) % math.tau, COMET.earth.T[:2]
    places = (
        "106°02′36″ -1+0.441482 -1+0.982747 -1+0.436346 -1+0.977611 -0.273115 0.949754",
        "111°05′38″ -1+0.556178 -1+0.969878 -1+0.550604 -1+0.964304 -0.355307 0.921094",
        "116°09′15″ -1+0.644230 -1+0.953088 -1+0.638258 -1+0.947118 -0.434768 0.885356",
    )
    names = "L# − α₂, lg cos(L# − α₂), lg sin(L# − α₂), lg ξ#′, lg η#′, ξ#′, η#′"
    yield from table(
        2595, names, places, [turned, *lg(direction(turned).T[:2]), *lg(earth), *earth], 4, _LOGS
    )
    reduced = (
        "55°17′11″ -1+0.755474 -1+0.914877 0.5695 0.8220",
        "39°14′48″ -1+0.888881→-1+0.888982 -1+0.801171 0.7744 0.6327",
        "31°5′52″→31°4′52″ -1+0.932695 -1+0.712862 0.8564 0.5163",
    )
    sights = COMET.sights.T[::2]
    columns = [[COMET.bearing(sight) for sight in COMET.sights], *lg(sights), *sights]
    yield from table(2606, "β#′, lg cos β#′, lg sin β#′, cos β#′, sin β#′", reduced, columns, (1, 2, 2, 1, 1))
    at_one = (
        "0.29636 0.82201 +0.00386 0.95342→0.95362",
        "0.41912 0.63266 0.00000 0.92109",
        "0.42167 0.51625 -0.00232→-0.00227 0.88324→0.88309",
    )
    x, y, z = COMET.places(1).T
    names = "x#′ at ρ′ = 1, z#′ at ρ′ = 1, y#′ − η#′ at ρ′ = 1, y#′ at ρ′ = 1"
    yield from table(2613, names, at_one, [x, z, COMET.sights[:, 1], y])


@example("krylov-1936", "talk 1 §19", 2651)
def trial_of_1781() -> Figures:
    """The comet of 1781: Newton's figure for ρ₂ = 0.52, and its derivatives."""
    trial = COMET.trial(0.52, improved=True)
    start, middle, end = trial.places
    yield from row((2661, 2663), "x₂, z₂", "0.047395 0.328983", middle[::2], 2)
    yield from row(2667, "l₁, l₃", "0.203542 0.324093", COMET.meeting_distances(), 5, note=_LOGS)
    yield from row((2724, 2677), "ρ₁′, ρ₃′", "0.363702 0.695379", trial.rough_distances[::2], 10, note=_LOGS)
    cells, rough = "-0.065996 0.298966 0.160781 0.358992", trial.rough_places[::2, ::2]
    yield from row(2681, "x₁′, z₁′, x₃′, z₃′", cells, rough.flat, 10, note=_LOGS)
    values = [COMET.bearing(middle), length(middle), COMET.trial(0.52).sagitta, trial.projected_sagitta]
    yield from row(
        (2701, 2703, 2701, 2713), "γ₂, r₂, f₀, h", "81°48′08″ 0.979230 0.003857 0.001306", values, 2
    )
    shifts = (trial.distances - trial.rough_distances)[::2]
    yield from row(2723, "δρ₁′", "0.004931→-0.004931", shifts[:1], why="It is then subtracted.")
    why = "γ₂ − β₁′ is taken as 26°40′57″ for 26°30′57″."
    yield from row(2723, "δρ₃′", "0.002861→0.002844", shifts[1:], why=why)
    yield from row(2724, "ρ₁, ρ₃", "0.358771 0.698240", trial.distances[::2], 18, note=_SHIFT)
    cells = "-0.068804 0.951140 0.294913 0.163231 0.883736→0.883770 0.360469"
    why = "lg tan(α₃ − α₂) is taken 0.01 too large, as on line 2615."
    lines = (2726, 2728, 2727, 2729, 2731, 2730)
    yield from row(lines, "x₁, y₁, z₁, x₃, y₃, z₃", cells, [*start, *end], 18, note=_SHIFT, why=why)
    yield from row(
        (2741, 2791),
        "c, σ",
        "0.250360→0.250332 0.245522",
        [trial.chord, trial.wanted_chord],
        (1, 10),
        note="The book lowers SP by 0.000025.",
        why="From δρ₃′ and y₃.",
    )
    rates, why = COMET.rates(0.52), "This is tan β₂, but here ρ₂ lies along the line of sight."
    yield from differentials(2809, "d₂, γ₂, z₂", "0.736 -2.035 0.817→0.633", rates, why)
    cells = "0.708→0.694 1.360→1.340 0.765→0.757 -0.019→-0.002 -0.0311 0.765"
    yield from differentials((2813, 2815, 2817, 2819, 2823, 2827), "ρ₁, ρ₃, c₁, f, σ, (c − σ)", cells, rates)


@example("krylov-1936", "talk 1 §19", 2945)
def elements_of_1781() -> Figures:
    """The comet of 1781: the elements from the book's two places, and the middle place from the elements."""
    start, end = np.array([[-0.071340, 0.951113, 0.291255], [0.155917, 0.883756, 0.356058]])
    yield from row(
        2923,
        "σ",
        "0.245730→0.245735",
        [euler_chord(0.997260 + 0.965457, COMET.intervals[2])],
        why="lg(r₁ + r₃) is taken as 0.292877 for 0.292858.",
    )
    values = [length(end - start), length(start), length(end)]
    yield from row(2945, "c, r₁, r₃", "0.245730 0.997262 0.965464", values, 5, note=_LOGS)
    turned, latitudes, _ = np.array([spherical(start), spherical(end)]).T
    yield from row(2957, "θ₁, θ₃", "16°58′51″ 21°38′29″", latitudes)
    yield from row(2961, "λ₁ − α₂, λ₃ − α₂", "64°17′22″→94°17′22″ 79°59′40″", turned)
    yield from row(2963, "λ₁, λ₃", "41°8′48″ 26°51′63″→26°51′6″", (turned + COMET.origin) % math.tau)
    orbit = COMET.through(start, end)
    anomalies = np.array([math.tau - orbit.anomaly(day) for day in COMET.days[::2]])
    yield from row(2973, "u₁, u₃", "40°0′18.0″ 54°16′10.6″", orbit.argument - anomalies, 20, note=_LOGS)
    yield from row(2973, "−v₁, −v₃", "21°56′41.7″ 7°40′48.7″", anomalies, 110, note=_RADIUS)
    cells = "77°55′47.9″ 27°01′14″ 61°56′59.7″ -1+0.982784 29.56145"
    yield from row(
        (2969, 2969, 2973, 2973, 2973),
        ELEMENTS,
        cells,
        _as_printed(orbit),
        (20, 5, 110, 4, 180),
        note=_RADIUS,
    )
    yield from row((2973, 2979), "q, q", "0.961126→0.961134 0.961135", [10**_KRYLOV.log_q] * 2)
    logs = log_barker("21 56 41.7", "14 55 42.5", "7 40 48.7")
    yield from row((2973, 3006, 2973), "lg m₁, lg m₂, lg m₃", "1.207878 1.034741 0.742455", logs, 2)
    anomaly, place = math.tau - _KRYLOV.anomaly(COMET.days[1]), _KRYLOV.place(COMET.days[1])
    values = [anomaly, _KRYLOV.argument - anomaly, *spherical(place)[:2]]
    yield from row(
        3006,
        "−v₂, u₂, λ₂, θ₂",
        "14°55′42.5″ 47°01′17″ 34°13′04″ 19°24′48″",
        values,
        (10, 2, 2, 2),
        note=_LOGS,
    )
    values = [lg(length(place)), *place[:2]]
    yield from row(
        (3011, 3017, 3019), "lg r₂, x₂, y₂", "-1+0.990176 0.762448 0.518507", values, 5, note=_LOGS
    )
    yield from row((3030, 3031), "α₂, β₂", "306°51′15″ 39°14′47″", COMET.seen(_KRYLOV)[:2], 3, note=_NEAR)
    yield from row(
        (3032, 3033), _RESIDUALS.replace("#", "₂"), "-11″ -1″", COMET.residuals(_KRYLOV), 3, note=_NEAR
    )


@example("krylov-1936", "talk 1 §19", 2977)
def orbit_of_1781() -> Figures:
    """The comet of 1781: the orbit from the observations, by Newton's method, and Legendre's residuals."""
    orbit = COMET.by_newton()
    yield from row(2893, "ρ₂", "0.513698", COMET.distances(orbit)[1:2], 200, note=_SHORT)
    cells = "77°55′48″ 27°01′14″ 61°57′00″ -1+0.982784 29.56145"
    yield from row(2979, ELEMENTS, cells, _as_printed(orbit), (70, 21, 40, 40, 800), note=_SHORT)
    why = "With 25° Legendre's preliminary orbit misses by over 1°, and with 26° it gives his residuals."
    tilt = brentq(
        lambda i: COMET.residuals(_PRELIMINARY._replace(inclination=i))[1] - angles.ARCSECOND, 2.6, 2.8
    )
    yield from row(2989, "Legendre's preliminary i", "25°59′44″→26°59′44″", [math.pi - tilt], 5, why=why)
    for which, elements, cells_by_line in (
        ("preliminary", _PRELIMINARY, ("+61″ +226″", "+1″ +1″", "-21″ -62″")),
        ("final", _FINAL, ("+194″ -115″", "+100″ -55″", "+28″→+68″ +92″")),
    ):
        yield from table(
            2998, _RESIDUALS.replace("C", f"{which} C"), cells_by_line, _residuals(elements), 5, _NEAR
        )


@example("krylov-1936", "parabolic orbit §5", 10154)
def comet_of_1781_in_the_paper() -> Figures:
    """The comet of 1781: the orbit, and the residuals of Legendre's and of Krylov's."""
    yield from row(10162, "third date", "29→24", [_last_day()], why=_LAST_DATE)
    orbit, cells = COMET.by_newton(), "77°55′48″ 27°01′14″ 61°57′00″ -1+0.982784 29.56145"
    yield from row(
        range(10181, 10190, 2), ELEMENTS, cells, _as_printed(orbit), (70, 21, 40, 40, 800), note=_SHORT
    )
    values = [_KRYLOV.node - _KRYLOV.argument, 10**_KRYLOV.log_q, _KRYLOV.passage % 1 * math.tau]
    yield from row((10185, 10187, 10189), "N − ω, q, hour of t₀", "15°58′48″ 0.961135 13h28m29s", values)
    residuals = ("+194″ -115″", "+100″ -55″", "+28″→+68″ +92″")
    yield from table(10208, _RESIDUALS.replace("C", "Legendre's C"), residuals, _residuals(_FINAL), 5, _NEAR)
    yield from row(10214, _RESIDUALS.replace("#", "₂"), "-11″ -1″", COMET.residuals(_KRYLOV), 3, note=_NEAR)

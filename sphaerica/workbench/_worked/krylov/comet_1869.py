"""Comet 1869 III, whose path points at the Sun and defeats Olbers' method. It has six-place logarithms."""

import numpy as np

from ....angles import parse
from .. import Figures, example
from ..figures import row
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
_LOGS = "Several six-place logarithms, each good to a unit or two."
_INTERVAL = "It carries the error of lg τ₁, which moves ρ₃ by 0.000013."
_CARRIED = "lg m is taken as 1.085561 for 1.085461, so the middle place is computed for the wrong time."
_RADII = "On this arc of 12°, a unit in the sixth place of lg r moves the perihelion by 5″."
_SHORT = "The book's two places are up to 0.00006 off, and the arc is of 12°."
_RESIDUALS = "C − O in α₂, C − O in β₂"


@example("krylov-1936", "talk 1 §18", 2015)
def data_of_1869() -> Figures:
    """Comet 1869 III: the Earth's places and the lines of sight."""
    logs = (
        "-1+0.995507 -1+0.155666 -1+0.570873 0.699493→0.699506 -2+0.935074→-2+0.935088",
        "-1+0.999969 -2+0.079560 -1+0.556580 0.699404 -2+0.934985",
        "-1+0.993158 -1+0.245799 -1+0.528278 1.000485 -1+0.236066",
    )
    yield from sight_logarithms(COMET, 2016, logs)
    places = (
        "-1+0.578314 -1+0.966382 -1+0.572143 -1+0.960211 0.373373 0.912454",
        "-1+0.470182 -1+0.980195 -1+0.463691 -1+0.973704 0.290865 0.941248",
        "-1+0.320889 -1+0.990267 -1+0.314117 -1+0.983495 0.206119 0.962710",
    )
    yield from earth_places(COMET, 2023, places, 2)
    at_one = (
        "0.9897 -0.1431 1.3631 0.7693 0.3723",
        "0.9999 0.0120 1.2908 0.9533 0.3602",
        "0.9844 0.1761 1.1905 1.1388 0.3375",
    )
    yield from unit_places(COMET, 2030, at_one)
    drawn = ("74.7 182.5", "58.2 188.2", "41.2 192.5")
    yield from table(2043, "ξ# in mm, η# in mm", drawn, 200 * COMET.earth.T[:2])
    drawn = ("272.6 153.8", "258.1 190.6", "238.1 227.8")
    yield from table(2043, "x# in mm, y# in mm", drawn, 200 * COMET.places(1).T[:2])
    near = (
        "0.7693 0.8552 0.6703 0.8695",
        "0.6908 0.9461 0.5908 0.9449",
        "0.5999 1.0381→1.0332 0.5014 1.0155",
    )
    names = "x# at ρ = 0.4, y# at ρ = 0.4, x# at ρ = 0.3, y# at ρ = 0.3"
    yield from table(2087, names, near, [*COMET.places(0.4).T[:2], *COMET.places(0.3).T[:2]])
    enlarged = (
        "368.1 40.9 269.2 55.2 170.3 69.5 71.3 83.8",
        "291.5→290.8 147.2 190.8 146.0 90.1→90.8 144.8 -9.9→-9.2 143.6",
        "198.4 250.8 99.9 233.2 1.4 215.5 -97.0 197.9",
    )
    steps = (0.5, 0.4, 0.3, 0.2)
    names = ", ".join(f"{axis}# at ρ = {step} in mm" for step in steps for axis in "xy")
    shifted = [1000 * (COMET.places(step)[:, :2] - (0.5, 0.8)).T for step in steps]
    yield from table(2097, names, enlarged, np.concatenate(shifted), 2)


@example("krylov-1936", "talk 1 §18", 2145)
def trial_of_1869() -> Figures:
    """Comet 1869 III: Newton's figure for ρ₂ = 0.311, and its derivatives."""
    trial = COMET.trial(0.311)
    start, middle, end = trial.places
    yield from row(
        (2149, 2151, 2153), "x₂, y₂, lg z₂", "0.601843 0.944983 -1+0.049340", [*middle[:2], lg(middle[2])], 2
    )
    yield from row((2167, 2169), "l₁, l₃", "-0.250422 -0.081870", COMET.meeting_distances(), 5, note=_LOGS)
    rough = trial.rough_distances[::2]
    yield from row((2181, 2185), "ρ₁′, ρ₃′", "0.302626 0.32867→0.32985", rough, (15, 1), note=_INTERVAL)
    cells, rough = "0.672844→0.672885 0.869146 0.530830 1.020805", trial.rough_places[::2, :2]
    yield from row(range(2191, 2195), "x₁′, y₁′, x₃′, y₃′", cells, rough.flat, 15, note=_INTERVAL)
    values = [*spherical(middle)[::2], trial.sagitta, trial.projected_sagitta]
    yield from row((2209, 2210, 2214, 2214), "γ₂, r₂, f, h", "57°30′28″ 1.12595 0.002924 0.002910", values)
    shifts = (trial.distances - trial.rough_distances)[::2]
    yield from row(2224, "δρ₁′, δρ₃′", "0.013584 -0.016832", shifts, 2)
    yield from row(2226, "ρ₁, ρ₃", "0.316210 0.313035", trial.distances[::2], 15, note=_INTERVAL)
    cells = "0.686328 0.867202 0.117719 0.514261 1.017841 0.105650"
    yield from row(2231, "x₁, y₁, z₁, x₃, y₃, z₃", cells, [*start, *end], 15, note=_INTERVAL)
    values = [trial.projected_chord, trial.chord, COMET.bearing(end - start)]
    yield from row(2235, "c₁, c, γ", "0.228690 0.229008 138°47′56″", values, 15, note=_INTERVAL)
    yield from row(2241, "h", "0.002940→0.002910", [trial.projected_sagitta])
    why = "By the book's SP, and by its own lg σ. It goes on with 0.229349."
    yield from row(2275, "σ", "0.219349→0.229340", [flight(1.12773, COMET.intervals[2])[1]], why=why)
    rates = COMET.rates(0.311)
    yield from differentials(2289, "d₂, γ₂, z₂", "0.5471 -0.747 0.360", rates)
    cells = "0.660→0.580 -0.00372→-0.00308 -0.0669→-0.0588 0.307→0.286"
    why = "In δr₂, z₂ is taken as 0.360, which is tan β₂, for 0.112."
    yield from differentials((2291, 2293, 2307, 2311), "r₂, h, σ, (c − σ)", cells, rates, why)
    cells = "1.027→1.019 1.011 0.238→0.226 0.240→0.228"
    yield from differentials((2295, 2297, 2299, 2301), "ρ₁, ρ₃, c₁, c", cells, rates)


@example("krylov-1936", "talk 1 §18", 2331)
def elements_of_1869() -> Figures:
    """Comet 1869 III: the elements from the book's two places, and the middle place from the elements."""
    start, end = np.array([[0.687623, 0.867017, 0.118206], [0.515600, 1.018080, 0.106110]])
    yield from row(2339, "c", "0.229256", [length(end - start)], 2)
    yield from row((2348, 2349, 2349), "λ₁, θ₁, r₁", "51°34′57″ 6°5′50″ 9.11289→1.11289", spherical(start))
    yield from row(
        (2353, 2354, 2354),
        "λ₃, θ₃, r₃",
        "63°8′25″ 5°18′43″ 1.14615→1.14612",
        spherical(end),
        why="lg sin λ₃ is taken 11 units too small, and the elements follow it.",
    )
    yield from row(2381, "λ₁", "52°34′57″→51°34′57″", spherical(start)[:1])
    yield from row(2364, "σ", "0.229257", [euler_chord(1.11289 + 1.14615, COMET.intervals[2])])
    as_found = ((0.046452, "51 34 57.0", "6 05 50.0"), (0.059242, "63 08 25.5", "5 18 43.3"))
    orbit = COMET.through(*(10**log * direction(parse(a), parse(b)) for log, a, b in as_found))
    anomalies = np.array([orbit.anomaly(day) for day in COMET.days[::2]])
    yield from row(2404, "u₁, u₃", "118°26′10″ 129°57′47.6″", anomalies + orbit.argument, (2, 10), note=_LOGS)
    yield from row(2417, "v₁, v₃", "10°52′45.9″ 22°24′23.3″", anomalies, 60, note=_RADII)
    cells = "292°58′10.8″ 6°56′15.6″ 107°33′24.2″ 0.042530 20.32284"
    yield from row((2389, 2394, 2427, 2424, 2438), ELEMENTS, cells, orbit, (10, 5, 60, 3, 100), note=_RADII)
    logs = log_barker("10 52 45.9", "22 24 23.3")
    yield from row(2431, "lg m₁, lg m₃", "0.895005 1.217381", logs, 2)
    anomaly, place = _KRYLOV.anomaly(COMET.days[1]), _KRYLOV.place(COMET.days[1])
    values = [anomaly, anomaly + _KRYLOV.argument, lg(length(place)), lg(COMET.distances(_KRYLOV)[1])]
    cells = "16°43′56.7″→16°43′43.1″ 124°17′20.9″→124°17′7.3″ 0.051822 -1+0.494530→-1+0.494611"
    yield from row(
        (2460, 2464, 2472, 2496), "v₂, u₂, lg r₂, lg ρ₂", cells, values, 5, note=_LOGS, why=_CARRIED
    )
    yield from row(
        (2502, 2514), "α₂, β₂", "0°42′00″→0°41′28″ 19°48′12″→19°48′2″", COMET.seen(_KRYLOV)[:2], why=_CARRIED
    )
    yield from row(
        (2506, 2518), _RESIDUALS, "+42.6″→+10.6″ -26.0″→-35.8″", COMET.residuals(_KRYLOV), why=_CARRIED
    )


@example("krylov-1936", "talk 1 §18", 2440)
def orbit_of_1869() -> Figures:
    """Comet 1869 III: the orbit from the observations, by Newton's method."""
    orbit = COMET.by_newton()
    cells = "0.317518 0.312308 0.314396"
    yield from row((2321, 2370, 2322), "ρ₁, ρ₂, ρ₃", cells, COMET.distances(orbit), 60, note=_SHORT)
    cells = "292°58′11″ 6°56′15.6″ 107°33′24.2″ 0.042530 20.32284"
    yield from row(range(2442, 2451, 2), ELEMENTS, cells, orbit, (15, 20, 1100, 10, 2100), note=_SHORT)


@example("krylov-1936", "parabolic orbit §5", 10134)
def comet_of_1869_in_the_paper() -> Figures:
    """Comet 1869 III: the orbit and its residuals.

    Oppolzer's residuals are left out. His elements give +16″ and −29″ on these data for the printed −4″ and
    −34″, and the book does not say how he reduced the observations.
    """
    cells = "292°58′11″ 6°56′15.6″ 107°33′24.2″ 0.042530 20.32284"
    yield from row(10142, ELEMENTS, cells, COMET.by_newton(), (15, 20, 1100, 10, 2100), note=_SHORT)
    yield from row(10152, _RESIDUALS, "+42.6″→+10.6″ -26.0″→-35.8″", COMET.residuals(_KRYLOV), why=_CARRIED)

"""Newton's own example, the comet of 1680, which Krylov computes with five-place logarithms.

The dates are Julian, and count on from December.
"""

import math

import numpy as np

from .... import angles, calendar, kepler
from ....generated.kepler import conic_size
from .. import Figures, example
from ..figures import row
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
_LOGS = "Several five-place logarithms, each good to a unit or two."
_THIN = "The two radii are only 4° apart, and the logarithms have five places."
_FAR = "At v = 170°, the 5″ that five places leave in v are 0.0003 in r, and 2′ in the sky."
_SLIP = "lg tan β₂ is taken as 0.69239 − 1 for 0.69339 − 1."
_SCALE = 10_000  # Newton's parts in the Earth's distance


@example("krylov-1936", "talk 1 §8", 787)
def newtons_lengths() -> Figures:
    """The comet of 1680: Newton's own lengths."""
    days = COMET.intervals[2]
    values = [_SCALE * flight(distance, days)[1] for distance in (1.0, 1.0186)]
    why = "MP and MN have changed places. Line 10240 has them right."
    yield from row(803, "X, MP", "8528.4 8475→8450", values, why=why)
    note = "From a drawing, and the book does not have the Earth's distances that Newton used."
    yield from row(
        811, "ρ₁, ρ₃", "4775 11322", _SCALE * COMET.distances(COMET.by_newton())[::2], 10, note=note
    )


@example("krylov-1936", "talk 1 §20", 3092)
def data_of_1680() -> Figures:
    """The comet of 1680: the Earth's places and the lines of sight."""
    yield from row(3092, "year", "1860→1680", [calendar.calendar_date(COMET.observations.jd_utc[0]).year])
    times, earth = COMET.intervals, COMET.earth.T[:2]
    logs = (
        "14.975450 1.1753798 -1+0.4109612 -1+0.76006 -1+0.91264 -1+0.59991",
        "20.081297 1.3027918 -1+0.5383732 -1+0.99484 -1+0.18537 -1+0.69301",
        "35.056747 1.5447717 -1+0.7803531 -1+0.89688→-1+0.88688 -1+0.80428 -1+0.51027",
    )
    names = "interval#, lg of the interval#, lg τ#, lg cos α#, lg sin α#, lg tan β#"
    yield from table(3104, names, logs, [times, *lg([times, kepler.GAUSS_K * times, *COMET.sights.T])], 2)
    logs = (
        "-1+0.99263 -1+0.28494 -1+0.99178 -1+0.27757 -1+0.98441",
        "-1+0.99301 -1+0.64753 -1+0.95228 -1+0.64054 -1+0.94529",
        "-1+0.99425 -1+0.86239 -1+0.83577 -1+0.85664 -1+0.82002→-1+0.83002",
    )
    columns = lg([length(COMET.earth), *direction(COMET.directions[2]).T[:2], *earth])
    yield from table(3111, "lg R#, lg cos L#, lg sin L#, lg ξ#, lg η#", logs, columns, 2)
    cells = "-0.18948 0.96474 -0.43706 0.88164 -0.71885 0.67612"
    yield from row(3115, "ξ₁, η₁, ξ₂, η₂, ξ₃, η₃", cells, earth.T.flat, 2)


@example("krylov-1936", "talk 1 §20", 3121)
def trial_of_1680() -> Figures:
    """The comet of 1680: Newton's figure for ρ₂ = 0.5657."""
    trial = COMET.trial(0.5657)
    start, middle, end = trial.places
    yield from row(3123, "lg ρ₂", "-1+0.75759→-1+0.75259", [lg(trial.distances[1])])
    yield from row((3133, 3135, 3137), "x₂, y₂, z₂", "0.12197 0.96833 0.27895→0.27900", middle, 3, note=_LOGS)
    values = [*spherical(middle), COMET.projected(middle)]
    yield from row(
        3145, "γ₂, n, r₂, d₂", "82°49′15″ 15°57′03″ 1.01510 0.97598", values, (5, 9, 5, 5), note=_LOGS
    )
    yield from row(3165, "l₁, l₃", "-0.11523 0.60085", COMET.meeting_distances(), 5, note=_LOGS)
    yield from row((3179, 3187), "ρ₁′, ρ₃′", "0.42858 1.20374", trial.rough_distances[::2], 8, note=_LOGS)
    cells, rough = "0.05718 0.61425 0.20886 1.44315", trial.rough_places[::2, :2]
    yield from row(range(3195, 3202, 2), "x₁′, y₁′, x₃′, y₃′", cells, rough.flat, 8, note=_LOGS)
    values = [trial.projected_sagitta, *(trial.distances - trial.rough_distances)[::2]]
    yield from row(3217, "h, δρ₁′, δρ₃′", "0.04242 0.05088 -0.06705", values, 2)
    yield from row(3217, "ρ₁, ρ₃", "0.47946 1.13669", trial.distances[::2], 8, note=_LOGS)
    cells = "0.08646 0.57264 0.19084 0.15718 1.40042 0.36805"
    yield from row((3223, 3223, 3227) * 2, "x₁, y₁, z₁, x₃, y₃, z₃", cells, [*start, *end], 8, note=_LOGS)
    values = [*spherical(end - start), trial.projected_chord]
    cells = "85°07′08″ 12°02′28″ 0.84947 0.83079"
    yield from row((3223, 3227, 3227, 3223), "γ, j, c, c₁", cells, values, 10, note=_LOGS)
    yield from row(3304, "Ω", "4°30′02″", [angle_between(end - start, middle)], 10, note=_LOGS)
    parts = trial.chord * COMET.intervals[:2] / COMET.intervals[2]
    yield from row((3250, 3252), "AE, EC", "0.36288 0.48660", parts, 5, note=_LOGS)
    yield from row(3290, "f", "0.04412", [trial.sagitta])


@example("krylov-1936", "talk 1 §20", 3583)
def elements_of_1680() -> Figures:
    """The comet of 1680: the elements from the book's ρ₁ and ρ₃, and the middle place from the elements."""
    start, end = COMET.places([0.48149, 0, 1.13077])[::2]
    yield from row(3583, "lg ρ₁, lg ρ₃", "-1+0.68256→-1+0.68259 0.05387→0.05337", lg([0.48149, 1.13077]))
    yield from row(3585, "c", "0.84638", [length(end - start)], 5, note=_LOGS)
    yield from row(3604, "σ", "0.84638", [euler_chord(0.60864 + 1.45190, COMET.intervals[2])], 2)
    cells = "0.08763 0.57098 0.19165 0.15262 1.39665 0.36613"
    yield from row((3617, 3618, 3587) * 2, "x₁, y₁, z₁, x₃, y₃, z₃", cells, [*start, *end], 5, note=_LOGS)
    cells, values = (
        "81°16′29″ 18°21′13″ 0.60864 83°45′50″ 14°36′22″ 1.45190",
        [*spherical(start), *spherical(end)],
    )
    yield from row((3620, 3624, 3598) * 2, "λ₁, θ₁, r₁, λ₃, θ₃, r₃", cells, values, 8, note=_LOGS)
    yield from row(3656, "λ₃", "82°45′50″→83°45′47″", spherical(end)[:1], 8, note=_LOGS)
    orbit = COMET.through(start, end)
    anomalies = np.array([orbit.anomaly(day) for day in COMET.days[::2]])
    yield from row((3701, 3700), "v₁, v₃", "167°28′14″ 171°53′50″", anomalies, 160, note=_THIN)
    yield from row(
        3735, "u₁, u₃", "158°26′56″ 162°53′30″", (anomalies + orbit.argument) % math.tau, 15, note=_THIN
    )
    cells = "272°46′15″ 59°0′11″ 350°59′41″ -3+0.86018 8.0319"
    yield from row((3744, 3746, 3748, 3750, 3723), ELEMENTS, cells, orbit, (15, 40, 100, 300, 6), note=_THIN)
    logs = log_barker("167 28 14", "171 53 50")
    yield from row((3703, 3702), "lg m₁, lg m₃", "4.33168 4.89369", logs, 2)
    anomaly, place = _KRYLOV.anomaly(COMET.days[1]), _KRYLOV.place(COMET.days[1])
    values = [anomaly, (anomaly + _KRYLOV.argument) % math.tau, lg(length(place))]
    yield from row(
        (3796, 3800, 3808), "v₂, u₂, lg r₂", "170°17′32″ 161°17′13″ 0.00528", values, (6, 6, 14), note=_FAR
    )
    yield from row((3822, 3816), "λ₂, θ₂", "82°52′ 15°57′35″", spherical(place)[:2], (1, 10), note=_LOGS)
    yield from row(3830, "x₂, y₂", "0.12085 0.96570", place[:2], 30, note=_FAR)
    yield from row(
        (3839, 3841),
        "α₂, β₂",
        "8°34′07″ 26°13′10″→26°16′11″",
        COMET.seen(_KRYLOV)[:2],
        (110, 1),
        note=_FAR,
        why=_SLIP,
    )
    names = "C − O in α₂, C − O in β₂"
    yield from row(
        (3841, 3843), names, "-14′46″ 1′57″→1′4″", COMET.residuals(_KRYLOV), (110, 1), note=_FAR, why=_SLIP
    )


@example("krylov-1936", "talk 1 §20", 3742)
def orbit_of_1680() -> Figures:
    """The comet of 1680: the orbit from the observations, by Newton's method."""
    orbit = COMET.by_newton()
    why = (
        "The book's orbit misses the middle longitude by 13′. The correct one is the parabola that meets it, "
        "which Lemma VIII finds to 0.00002 on this long arc. Newton's own distances are nearer."
    )
    cells = "0.48149→0.47787 0.56483→0.56395 1.13077→1.13293"
    yield from row((3583, 3561, 3583), "ρ₁, ρ₂, ρ₃", cells, COMET.distances(orbit), 2, why=why)
    cells = "272°46′15″→272°6′8″ 59°0′11″→60°44′44″ 350°59′41″→350°43′17″ -3+0.86018→-3+0.79770 8.0319→7.9981"
    why = "From ρ₁ and ρ₃ on line 3583. A unit of their last place moves i by 15″."
    yield from row((3744, 3746, 3748, 3750, 3723), ELEMENTS, cells, orbit, (30, 30, 30, 30, 2), why=why)


@example("krylov-1936", "parabolic orbit §7", 10220)
def comet_of_1680_in_the_paper() -> Figures:
    """The comet of 1680: those of Newton's numbers that others in the book determine."""
    longitude = spherical([10 ** (0.99484 - 1), 10 ** (0.18537 - 1), 0.0])[0]
    why = "By the logarithms of its sine and cosine on line 3105. The talk has 53″ throughout."
    yield from row(10227, "α₂", "8°48′58″→8°48′53″", [longitude], why=why)
    values = [_SCALE * flight(distance, COMET.intervals[2])[1] for distance in (1.0, 1.0186)]
    yield from row(10240, "X, MP", "8528.4 8450", values)
    why = "The perihelion lies before the node: line 3760 has 351°22′."
    yield from row(10248, "ω", "8°38′→-8°38′", [angles.parse("351 22") - math.tau], why=why)
    why = "236.8 is Newton's latus rectum, 4q, by his lg q on line 3762."
    yield from row(10248, "p", "236.8→118.4", [_SCALE * conic_size(10 ** (0.7723 - 3), 1.0)[1]], why=why)

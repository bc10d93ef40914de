"""Comet 1896 IV, Krylov's first example of Newton's method. He works with seven-place logarithms."""

import numpy as np

from .... import angles, kepler
from .. import Figures, example
from ..figures import row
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
_LOGS = "Several seven-place logarithms, each good to a unit or two."
_SHORT = "The arc is of 4°: a change of 0.00003 in ρ moves ω by 1′."
_SAGITTA = "It carries the error of h, a part in 430."
_CARRIED = "From δx₁′ on line 1740."
_SIGN = "The printed elements give the other sign. Bauschinger may have meant O − C."
_PLACES = ((0.1380474, -0.1219035, 1.4539155), (0.2341231, -0.1773696, 1.4974563))
_ROUNDED = "The time of perihelion is rounded to 0.0001 day, in which the comet moves 0.6″."


def _in_july(orbit: Parabola) -> Parabola:
    return orbit._replace(passage=orbit.passage + _JULY)


@example("krylov-1936", "talk 1 §16", 1568)
def data_of_1896() -> Figures:
    """Comet 1896 IV: the Earth's places and the lines of sight."""
    logs = (
        "-1+0.9950668 -1+0.1757256 0.2845186→0.2345186 0.4676865 -2+0.7032669→-2+0.7032680",
        "-1+0.9991332 -2+0.8001671 0.2645520 0.4850710 -2+0.7206524",
        "-1+0.9996803 -2+0.5838205 0.2940674 0.7774957 -1+0.0130771",
    )
    yield from sight_logarithms(COMET, 1569, logs)
    places = (
        "-1+0.9863127 -1+0.3929744 -1+0.9893397 -1+0.3960014 0.9757525 -0.2488866",
        "-1+0.9912649 -1+0.2979048 -1+0.9939549 -1+0.3005948 0.9861768 -0.1997997",
        "-1+0.9952304 -1+0.1684859 -1+0.9975574 -1+0.1708129 0.9943916 -0.1481880",
    )
    yield from earth_places(COMET, 1576, places, 3)
    at_one = (
        "-0.9887 0.1499 -0.0129 -0.0990 1.716",
        "-0.9980 0.0631 -0.0118 -0.1367 1.839",
        "-0.9993 -0.0384 -0.0048 -0.1865 1.968",
    )
    yield from unit_places(COMET, 1583, at_one)
    drawn = ("390.4 -99.6 -5.2 192.6 -69.6", "394.4 -80.0 -4.7 194.9 -67.3", "397.8 -59.2 -2.0 197.8 -67.0")
    millimetres = 400 * np.array([*COMET.earth.T[:2], COMET.places(1).T[0], *COMET.places(0.5).T[:2]])
    names = "ξ# in mm, η# in mm, x# at ρ = 1 in mm, x# at ρ = ½ in mm, y# at ρ = ½ in mm"
    yield from table(1597, names, drawn, millimetres, 2)


@example("krylov-1936", "talk 1 §16", 1635)
def trial_of_1896() -> Figures:
    """Comet 1896 IV: Newton's figure for ρ₂ = 0.8, and its derivatives."""
    trial = COMET.trial(0.8)
    start, middle, end = trial.places
    yield from row(
        1639, "x₂, y₂, z₂", "0.1877718 -0.1497037→-0.1493036 1.471093→1.471099", middle, (5, 5, 1), note=_LOGS
    )
    yield from row(1643, "R₁, R₂, R₃", "1.006994 1.006213 1.005373", length(COMET.earth))
    a = COMET.outer_distances(COMET.earth[1])
    b = COMET.outer_distances(COMET.places(1)[1]) - a
    yield from row(1647, "lg b₁, lg b₃", "0.0248271 -1+0.9767355", lg(b), 2)
    cells = "-0.0031776 1.0588322 0.0006353 0.9478411"
    yield from row(1683, "a₁, b₁, a₃, b₃", cells, [a[0], b[0], a[1], b[1]], 5, note=_LOGS)
    yield from row(1687, "ρ₁′, ρ₃′", "0.8438882 0.7589082", trial.rough_distances[::2], 8, note=_LOGS)
    cells, rough = "0.1413960 -0.1224099 0.2360418 -0.1772959", trial.rough_places[::2, :2]
    yield from row(range(1691, 1695), "x₁′, y₁′, x₃′, y₃′", cells, rough.flat, 8, note=_LOGS)
    cells = "321°30′37.9″ 1.490539→1.490531"
    yield from row((1711, 1710), "γ₂, r₂", cells, spherical(middle)[::2], (6, 1), note=_LOGS)
    why, lengths = (
        "lg τ₃²/8 is taken as 0.12205 − 3 for 0.12306 − 3.",
        [trial.sagitta, trial.projected_sagitta],
    )
    yield from row(1717, "f, h", "0.0005962→0.0005976 0.00009595→0.00009618", lengths, why=why)
    why = "Its logarithm is right, to the error of r₂. The book goes on with the wrong number."
    yield from row(1718, "σ", "0.1193710→0.1193613", [trial.wanted_chord], why=why)
    shifts = (trial.distances - trial.rough_distances)[::2]
    yield from row(1731, "δρ₁′, δρ₃′", "0.0006535 -0.0005196", shifts, 16, note=_SAGITTA)
    yield from row(1733, "ρ₁, ρ₃", "0.8445417 0.758386", trial.distances[::2], (10, 2), note=_SAGITTA)
    shifted = (trial.places - trial.rough_places)[::2, :2]
    why = "The logarithm of δx₁′ is taken as 0.81533 − 4 for 0.81033 − 4. The orbit's errors start here."
    cells = "-0.0006536→-0.0006476 0.0005193"
    yield from row(1740, "δx₁′, δx₃′", cells, shifted[:, 0], 16, note=_SAGITTA, why=why)
    yield from row(1741, "δy₁′, δy₃′", "-0.0000979→0.0000982 0.0000199", shifted[:, 1])
    cells = "0.1407424→0.1407489 -0.1223120 1.4492380 0.2365611 -0.1772760 1.4926543"
    lines = (1742, 1742, 1743) * 2
    yield from row(
        lines, "x₁, y₁, z₁, x₃, y₃, z₃", cells, [*start, *end], (16, 8, 45) * 2, note=_SAGITTA, why=_CARRIED
    )
    yield from row(1749, "c", "0.11868945→0.11868356", [trial.chord], why=_CARRIED)
    cells = "0.753886→0.758387 -0.1228120→-0.1223117"
    yield from row(1772, "ρ₃, y₁", cells, [trial.distances[2], start[1]], (1, 8))
    rates = COMET.rates(0.8)
    cells, why = "-0.8204 2.382→-2.383 1.839 1.685", "α₂ − γ₂ is −145°, not +145°."
    yield from differentials((1760, 1760, 1761, 1761), "d₂, γ₂, z₂, r₂", cells, rates, why)
    yield from differentials(1764, "f, h, σ", "-0.001385→-0.001349 -0.000654 -0.0674", rates)
    cells = "1.0525→1.0562 0.9421→0.9492 0.1826→0.1799 0.0482→0.0558 0.1868→0.1879 0.2542→0.2552"
    why = "From the sign of δγ₂, and that of the term in δh of δρ₃."
    yield from differentials(1764, "ρ₁, ρ₃, c₁, (z₃ − z₁), c, (c − σ)", cells, rates, why)


@example("krylov-1936", "talk 1 §16", 1774)
def second_trial_of_1896() -> Figures:
    """Comet 1896 IV: the chord and the middle radius, from the places for ρ₂ = 0.802681."""
    start, end = np.array([[0.1379521, -0.1218890, 1.4540808], [0.2340369, -0.1773729, 1.4976262]])
    middle, chord = (0.1850958, -0.1491345, 1.4760295), end - start
    yield from row(
        1776,
        "γ, rise of the chord, c",
        "329°59′40″→329°59′45″ 21°25′41.6″ 0.1191929",
        spherical(chord),
        (1, 3, 3),
    )
    longitude, latitude, radius = spherical(middle)
    values = [2 * np.pi - longitude, latitude, radius]
    yield from row(1784, "360° − λ₂, θ₂, r₂", "38°51′32″ 80°51′5″ 1.495048", values, (1, 1, 2))
    why = "lg cot θ₂ is taken as 0.10243 − 1 for 0.20694 − 1, and γ − λ₂ as 8°7′ for 8°51′."
    yield from row(1792, "ω", "61°35′1″→59°32′26″", [angle_between(chord, middle)], why=why)
    parts = length(chord) * COMET.intervals[:2] / COMET.intervals[2]
    yield from row(1792, "AE, EC", "0.0584038 0.06078910", parts, (3, 30), note=_LOGS)


@example("krylov-1936", "talk 1 §16", 1822)
def elements_of_1896() -> Figures:
    """Comet 1896 IV: the elements from the book's two places, and the middle place from the elements."""
    start, end = _PLACES
    cells = "318°33′13.4″ 82°46′50.9″ 1.465534 322°51′9.9″ 78°54′8.3″ 1.525992"
    yield from row(
        1834, "λ₁, θ₁, r₁, λ₃, θ₃, r₃", cells, [*spherical(start), *spherical(end)], (5, 5, 1) * 2, note=_LOGS
    )
    radii, days = 1.465534 + 1.525992, COMET.intervals[2]
    yield from row(1828, "σ by Euler's equation", "0.1191762", [euler_chord(radii, days)])
    yield from row(1830, "σ by Lemma X", "0.1191758", [lemma_chord(radii, days)], 4, note=_LOGS)
    orbit = COMET.through(start, end)
    anomalies = np.array([orbit.anomaly(day) for day in COMET.days[::2]])
    yield from row(1849, "u₁, u₃", "97°3′33.7″ 100°59′42.9″", anomalies + orbit.argument, 10)
    yield from row(1866, "v₁, v₃", "58°58′49.4″ 62°54′58.0″", anomalies, 10)
    orbit = COMET.through(*COMET.places([0.8472675, 0, 0.7608284])[::2])
    cells = "150°35′43.7″ 88°29′10″ 38°4′43.9″ 0.0454748 9.2205"
    lines, names = (
        (1840, 1842, 1873, 1887, 1906),
        ELEMENTS.replace(",", " from ρ₁ and ρ₃,") + " from ρ₁ and ρ₃",
    )
    yield from row(lines, names, cells, _in_july(orbit), (70, 2, 70, 120, 11), note=_SHORT)
    yield from row(1902, "t₀ in the year", "191.2205", [orbit.passage + _YEAR], 11, note=_SHORT)
    logs = log_barker("58 58 49.4", "60 56 55.2")
    yield from row((1892, 1935), "lg m₁, lg m₂", "1.7113986 1.7320758", logs, 3)
    anomaly, place = _KRYLOV.anomaly(COMET.days[1]), _KRYLOV.place(COMET.days[1])
    values = [anomaly, anomaly + _KRYLOV.argument, lg(length(place)), lg(COMET.distances(_KRYLOV)[1])]
    cells = "60°56′55.2″ 99°1′39.1″ 0.1746048 -1+0.9044901"
    yield from row((1935, 1937, 1941, 1952), "v₂, u₂, lg r₂, lg ρ₂", cells, values, 8, note=_LOGS)
    node = COMET.seen(_KRYLOV)[0] - angles.parse("25 47 07.5")
    yield from row(1952, "N", "50°35′43.7″→150°35′43.7″", [node], 10, why="By α₂ and the printed α₂ − N.")
    yield from row(1952, "α₂, β₂", "176°22′51.2″ 61°27′43.4″", COMET.seen(_KRYLOV)[:2], 10, note=_ROUNDED)
    yield from row(
        1956, "C − O in α₂, C − O in β₂", "-0.7″ -0.4″", COMET.residuals(_KRYLOV), 10, note=_ROUNDED
    )


@example("krylov-1936", "talk 1 §16", 1908)
def orbit_of_1896() -> Figures:
    """Comet 1896 IV: the orbit from the observations, by Newton's method and by Olbers'."""
    orbit = COMET.by_newton()
    distances, cells = COMET.distances(orbit), "0.8472675 0.8025894 0.7608284"
    yield from row((1814, 1812, 1816), "ρ₁, ρ₂, ρ₃", cells, distances, 400, note=_SHORT)
    cells = "150°35′43.7″ 88°29′10.1″ 38°4′43.9″ 0.0454748 9.2205"
    yield from row(range(1911, 1916), ELEMENTS, cells, _in_july(orbit), (210, 30, 600, 600, 120), note=_SHORT)
    cells, orbit = "150°33′7″ 88°29′28″ 37°46′25″ 0.044192 9.0423", _in_july(COMET.by_olbers())
    names = ELEMENTS.replace(",", " by Olbers,") + " by Olbers"
    yield from row(range(1921, 1926), names, cells, orbit, (7, 2, 70, 90, 100), note=_SHORT)
    names = "Bauschinger's C − O in α₂, Bauschinger's C − O in β₂"
    yield from row(
        1962, names, "-1.7″→+1.5″ +0.2″", COMET.residuals(_BAUSCHINGER), 10, note=_ROUNDED, why=_SIGN
    )


@example("krylov-1936", "parabolic orbit §5", 10094)
def comet_of_1896_in_the_paper() -> Figures:
    """Comet 1896 IV: the two orbits, their residuals, and the chord."""
    cells, orbit = "150°33′7″ 88°29′28″ 37°46′25″ 0.044192 9.0423", _in_july(COMET.by_olbers())
    names = ELEMENTS.replace(",", " by Olbers,") + " by Olbers"
    yield from row(range(10096, 10101), names, cells, orbit, (7, 2, 70, 90, 100), note=_SHORT)
    cells, orbit = "150°35′43.7″ 88°29′10.1″ 38°4′43.9″ 0.0454748 9.2205", _in_july(COMET.by_newton())
    yield from row(10104, ELEMENTS, cells, orbit, (210, 30, 600, 600, 120), note=_SHORT)
    names = "Bauschinger's C − O in α₂, Bauschinger's C − O in β₂"
    yield from row(
        10110, names, "-1.7″→+1.5″ +0.2″", COMET.residuals(_BAUSCHINGER), 10, note=_ROUNDED, why=_SIGN
    )
    yield from row(
        10114, "C − O in α₂, C − O in β₂", "-0.7″ -0.4″", COMET.residuals(_KRYLOV), 10, note=_ROUNDED
    )
    radii, days = 1.465534 + 1.525992, 5.99095
    yield from row(10118, "c by Lemma X", "0.1191758", [lemma_chord(radii, days)], 4, note=_LOGS)
    yield from row(10120, "c by Euler's equation", "0.1191762", [euler_chord(radii, days)])
    yield from row(10124, "first radius, last radius", "1.465534 1.525992", length(_PLACES))


@example("krylov-1936", "talk 1 §15", 1537)
def sagitta_of_ten_days() -> Figures:
    """Gauss's constant, and the sagitta of ten days at the Earth's distance."""
    k = kepler.attraction_constant(1.0, 365.2563835, 1 / 354710)
    yield from row(869, "lg k", "-2+0.235814→-2+0.2355814", [lg(k)])
    yield from row(1537, "lg τ", "-1+0.2356", [lg(10 * k)])
    yield from row(1539, "lg τ²/8", "-3+0.5671→-3+0.5681", [lg(flight(1.0, 10.0)[0])])

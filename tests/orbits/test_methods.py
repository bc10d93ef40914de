"""The books' examples. Printed and recomputed figures are from Rudzki XVI-XVII and Krylov's talks."""

import numpy as np
import pytest

from sphaerica import angles, calendar, orbits
from sphaerica.workbench._worked.krylov import comet_1769, comet_1781, comet_1896

KRYLOV = {"1896": comet_1896.COMET, "1781": comet_1781.COMET, "1769": comet_1769.COMET}
TABLES = {
    "Zona": """# days: astronomical\n# light time: removed\ndate, α, δ, sun, log R
    1890 Nov 16.45337, 82°33'01.5", 33 38 03.2, 234 32 05.1, 9.994912
    1890 Nov 21.67413, 75°02'01.4", 34 39 23.0, 239 48 26.7, 9.994438
    1890 Nov 35.49225, 55°04'41.2", 34 43 42.9, 253 48 28.2, 9.993462""",
}


@pytest.fixture
def book(tmp_path, root):
    def read(name):
        if name in KRYLOV:
            return KRYLOV[name].observations
        path = root / "examples" / name
        if name in TABLES:
            (path := tmp_path / "table.txt").write_text(TABLES[name], encoding="utf-8")
        return orbits.read_observations(path)

    return read


def minutes_off(orbit, *printed):
    """Of the inclination, the node and the argument of perihelion."""
    return abs(np.array(orbit.elements[2:5]) - [angles.parse(text) for text in printed]) / angles.ARCMINUTE


@pytest.mark.parametrize(
    ("name", "method", "options", "q", "printed", "minutes"),
    [
        ("1896", "newton", {}, 10**0.0454209, ("88 29 12.1", "150 35 23.5", "38 03 45.4"), 0.2),
        (
            "1896",
            "olbers",
            {"refine": False},
            10**0.044106,
            ("88 29 29.1", "150 33 00.2", "37 45 18.7"),
            0.02,
        ),
        ("comet-1869.txt", "newton", {}, 10**0.042539, ("6 56 14", "292 57 59", "107 35 08"), 0.05),
        ("1781", "olbers", {"refine": False}, 0.961196, ("152 59 03", "77 56 42", "61 57 21"), 0.05),
        ("1781", "newton", {}, 0.961203, ("152 59 06", "77 56 56", "61 57 34"), 1),
        ("1769", "olbers", {"refine": False}, 0.11768, ("41 23.3", "175 18.9", "329 54.5"), 0.2),
        ("Zona", "olbers", {}, 10**0.311776, ("154 19 25.4", "85 23 07.9", "331 29 10.1"), 1),
    ],
)
def test_the_books_comets(book, name, method, options, q, printed, minutes):
    (orbit,) = getattr(orbits, method)(book(name), **options)
    assert orbit.elements[:2] == pytest.approx((q, 1), abs=2e-4 * minutes + 1e-5)
    assert minutes_off(orbit, *printed).max() < minutes


def test_the_comet_of_1896_has_krylovs_distances_and_perihelion(book):
    (solution,) = orbits.determine(book("1896"), method="newton")
    curtate = solution.distances[::2] * np.cos([angles.parse("59 46 06.8"), angles.parse("63 03 56.7")])
    assert curtate == pytest.approx([0.8472977, 0.7608633], abs=3e-6)
    assert abs(solution.residuals).max() < 2 * angles.ARCSECOND
    passage = calendar.parse_date("1896 July 9.2090", astronomical=True)
    assert solution.orbit.elements.perihelion_time == pytest.approx(passage, abs=0.003)


def test_the_comet_of_1869_defeats_olbers(book):
    with pytest.raises(orbits.DegenerateGeometryError, match="great circle"):
        orbits.determine(book("comet-1869.txt"), method="olbers")


def test_eurynome(book):
    observations = book("eurynome.txt")
    (first,), (orbit,) = orbits.gauss(observations, refine=False), orbits.gauss(observations)
    assert np.log10(np.linalg.norm(first.position)) == pytest.approx(0.3025738, abs=3e-5)
    q, e, *_ = orbit.elements
    assert (np.log10(q / (1 - e)), e) == pytest.approx(
        (0.3848992, np.sin(angles.parse("10 51 41.77"))), abs=3e-5
    )
    assert (minutes_off(orbit, "4 28 37.20", "206 59 56.75", "190 16 40.55") < [0.05, 0.1, 1]).all()
    (by_laplace,) = orbits.laplace(observations)
    assert by_laplace.position == pytest.approx(orbit.position, abs=0.02)


def seen(elements, days, site="568"):
    truth = orbits.Orbit.from_elements(
        orbits.OrbitalElements(*elements[:5], 2460000.5 + elements[5]), 2460000.5
    )
    times = 2460000.5 + np.array(days)
    places = orbits.predict(truth, times, site=site)
    return truth, orbits.make_observations(times, places.right_ascension, places.declination, site=site)


def nearest(found, truth):
    return min(np.linalg.norm(orbit.position - truth.at(orbit.epoch).position) for orbit in found)


@pytest.mark.parametrize(
    ("method", "e", "tolerance"),
    [
        ("gauss", 0.2, 1e-5),
        ("gauss", 1, 1e-5),
        ("gauss", 3, 1e-5),
        ("olbers", 1, 1e-6),
        ("newton", 1, 1e-5),
        ("laplace", 0.2, 0.02),
    ],
)
def test_light_time_and_parallax_are_included(method, e, tolerance):
    """To leave out either would move these roots by 1e-4 au or more."""
    truth, observations = seen((1.6, e, 0.6, 2.0, 0.5, 20), [-5.1, 0.2, 6.05])
    assert nearest(getattr(orbits, method)(observations), truth) < tolerance


@pytest.mark.parametrize("method", ["gauss", "laplace"])
def test_near_the_sun_there_are_two_roots_and_neither_is_the_earth(method):
    truth, observations = seen((1.9, 0.2, 0.4, 0.3, 0.3, 10), [-9, 0, 9], site=None)
    found = getattr(orbits, method)(observations)
    assert len(found) == 2
    assert all(orbits.predict(orbit, 2460000.5).distance > 0.2 for orbit in found)
    solutions = orbits.determine(observations, method=method)
    assert [s.rms < 1e-3 * angles.ARCSECOND for s in solutions] == [True, True]
    assert nearest([s.orbit for s in solutions], truth) < 1e-4
    assert "2 different orbits" in solutions[0].warnings[0]


@pytest.mark.parametrize("method", ["gauss", "laplace"])
def test_a_great_circle_is_named(method):
    observations = orbits.make_observations(2460000.5 + np.array([0, 5, 10]), [1.0, 1.02, 1.05], 0.0)
    with pytest.raises(orbits.DegenerateGeometryError, match="great circle"):
        orbits.determine(observations, method=method)

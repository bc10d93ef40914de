"""Which forces a fit takes, and what it says of them."""

from dataclasses import replace

import numpy as np
import pytest

from sphaerica import calendar, ephemeris, orbits
from sphaerica.angles import ARCSECOND

START = 2460000.5
ASTEROID = orbits.Orbit.from_elements(orbits.OrbitalElements(2.1, 0.15, 0.2, 2.0, 0.5, START + 40), START)
TERMS = (2e-7, 3e-8, -2e-8)
COMET = orbits.Orbit.from_elements(
    orbits.OrbitalElements(1.2, 0.95, 0.7, 2.0, 0.5, START),
    START,
    name="C/2023 A9",
    perturbed=True,
    non_gravitational=orbits.NonGravitational(*TERMS),
)


def observed(orbit, days, errors, sigma=0.5):
    places = orbits.predict(orbit, times := START + np.asarray(days), site="691")
    east, north = np.asarray(errors) * ARCSECOND
    ra, dec = places.right_ascension + east / np.cos(places.declination), places.declination + north
    return orbits.make_observations(times, ra, dec, site="691", sigma=sigma * ARCSECOND, name=orbit.name)


def noise(count, seed=0):
    return np.random.default_rng(seed).normal(0, 0.5, (2, count))


def deviations(found, truth):
    return abs(np.subtract(found.elements, truth.at(found.epoch).elements)) / found.element_errors


@pytest.mark.parametrize(
    ("name", "utc", "latitude", "longitude"),
    [
        ("2024BX1", "2024-01-21 00:32:38.0", 52.585, 12.357),
        ("2008TC3", "2008-10-07 02:45:30.3", 21.087, 30.540),
    ],
)
def test_real_impacts_are_where_jpls_trajectories_have_them(cli, shared, name, utc, latitude, longitude):
    run = cli("orbit", shared(f"cases/files/{name}.obs"), "--json")
    impact = (row := run.json[0])["impact"]
    assert calendar.parse_date(impact["utc"]) == pytest.approx(calendar.parse_date(utc), abs=0.5 / 86400)
    assert (impact["latitude"], impact["longitude"]) == pytest.approx((latitude, longitude), abs=0.03)
    assert "before the encounter with the Earth" in run.err
    assert "the sites' clocks differ" in run.err
    if name == "2024BX1":
        assert (row["a_au"], row["e"], row["incl_deg"]) == pytest.approx((1.3343, 0.3741, 7.268), rel=3e-4)


def test_the_planets_are_used_near_the_earth_unless_refused(cli, shared):
    command = ("orbit", shared("cases/files/2018LA.obs"), "--epoch", 58271, "--json")
    (row,), conic = cli(*command).json, cli(*command, "--two-body")
    assert (row["e"], row["q_au"]) == pytest.approx((0.43217, 0.78188), abs=5e-5)
    assert "within the Hill sphere of the Earth" in " ".join(row["warnings"])
    assert conic.json[0]["e"] == pytest.approx(0.43583, abs=1e-4)
    assert "the planets' pull is left out, though the body hits the Earth" in conic.err


def test_a_flyby_is_fitted_with_the_planets_and_reported():
    r, v = ephemeris.load().state("earth", START, center="sun")
    truth = orbits.Orbit(
        epoch=START, position=r * 1.002, velocity=v + np.cross(r, [0, 0, 4e-3]), perturbed=True
    )
    days = np.add.outer([-9, -6, -3, -1, 1.1, 3, 6, 9.2], [0.3, 0.35]).ravel()
    (solution,) = orbits.determine(observed(truth, days, noise(16)))
    (approach,) = [
        x for x in solution.encounters.approaches if x.body == "earth" and abs(x.jd_utc - START) < 9
    ]
    assert abs(approach.distance - 0.002 * np.linalg.norm(r)) < 3 * approach.sigma + 1e-7 < 1e-5
    assert "planets' pull is included" in solution.notes[0]
    assert abs(solution.orbit.epoch - START) > 10
    assert deviations(solution.orbit, truth).max() < 3


def test_a_short_arc_far_from_the_planets_keeps_the_sun_alone():
    (solution,) = orbits.determine(
        observed(replace(ASTEROID, perturbed=True), np.linspace(0, 20, 9), noise(9))
    )
    assert (solution.orbit.perturbed, solution.notes, solution.warnings) == (False, (), ())
    assert (solution.encounters.impact, solution.encounters.approaches) == (None, ())


@pytest.mark.parametrize("perturbed", [True, False])
def test_a_long_arc_shows_whether_the_planets_acted(perturbed):
    truth = replace(ASTEROID, perturbed=perturbed)
    (solution,) = orbits.determine(observed(truth, np.linspace(-250, 250, 40), noise(40)))
    assert solution.orbit.perturbed == perturbed
    assert deviations(solution.orbit, truth).max() < 3


@pytest.mark.parametrize("body", ["mars", "pluto"])
def test_a_planets_own_places_give_its_orbit(body):
    r, v = ephemeris.load().state(body, START, center="sun")
    truth = orbits.Orbit(epoch=START, position=r, velocity=v, perturbed=True)
    (solution,) = orbits.determine(observed(truth, np.linspace(-150, 150, 20), noise(20)))
    assert not (solution.encounters and solution.encounters.approaches)
    assert deviations(solution.orbit, truth).max() < 4


def test_errors_that_a_night_shares_widen_the_covariance():
    """Taken as independent, these would leave the truth over two standard errors away."""
    days, found = np.add.outer(np.linspace(-30, 30, 16), np.linspace(0, 0.1, 10)).ravel(), []
    for seed in range(20):
        errors = 0.6 * noise(160, seed) + np.repeat(noise(16, seed + 100), 10, axis=1)
        solution = orbits.correct(ASTEROID, observed(ASTEROID, days, errors, 0.25), reject_outliers=False)
        assert "the residuals are correlated" in solution.warnings[0]
        found.append(deviations(solution.orbit, ASTEROID))
    assert 0.6 < np.sqrt(np.mean(np.square(found))) < 1.3


def test_the_error_of_a_time_lies_along_the_motion():
    days = np.arange(12.0)
    places, rows = orbits.predict(ASTEROID, START + days + 0.004 * (days == 5)), []
    for day, ra, dec in zip(days, *np.degrees([places.right_ascension, places.declination]), strict=True):
        rows.append(f"500|{calendar.format_date(START + day)}Z|{ra:.7f}|{dec:.7f}|{10000 if day == 5 else 1}")
    (solution,) = orbits.determine(
        orbits.parse_observations("\n".join(["stn|obsTime|ra|dec|precTime", *rows]))
    )
    speed = np.diff(places.right_ascension[[4, 6]])[0] * np.cos(places.declination[5]) / 2
    assert solution.sigma[5, 0] == pytest.approx(np.hypot(ARCSECOND, speed * 0.01 / 12**0.5), rel=0.01)
    assert solution.used.all()


def test_many_observations_are_all_fitted_with_progress():
    steps, days = [], np.linspace(0, 60, 3000)
    observations = observed(ASTEROID, days, noise(3000))
    (solution,) = orbits.determine(observations, perturbed=False, progress=lambda *step: steps.append(step))
    assert len(solution.residuals) == 3000
    assert solution.orbit.elements == pytest.approx(
        orbits.correct(ASTEROID.at(solution.orbit.epoch), observations).orbit.elements, rel=1e-6
    )
    assert steps == sorted(steps)
    assert (len(set(steps)) > 3, steps[-1]) == (True, (100, 100))


@pytest.fixture(scope="module")
def comet():
    observations = observed(COMET, np.linspace(-120, 150, 60), noise(60))
    return orbits.determine(observations, non_gravitational=True)[0]


def test_jets_are_suggested_and_recovered(comet):
    terms = comet.orbit.non_gravitational
    assert (abs(np.subtract([terms.a1, terms.a2, terms.a3], TERMS)) < 3 * terms.errors).all()
    assert (terms.errors[0] < TERMS[0] / 10, comet.warnings) == (True, ())
    assert any(
        w.endswith("use --non-gravitational") for w in orbits.determine(comet.observations)[0].warnings
    )
    quiet = observed(replace(COMET, non_gravitational=None), np.linspace(-120, 150, 60), noise(60))
    assert orbits.determine(quiet)[0].warnings == ()


def test_one_term_of_another_law():
    jets = orbits.NonGravitational(a2=5e-9, law=orbits.OutgassingLaw(1, 1, 2, 0, 0))
    observations = observed(replace(COMET, non_gravitational=jets), np.linspace(-120, 150, 40), noise(40))
    terms = orbits.determine(observations, non_gravitational="a2", law="inverse-square")[
        0
    ].orbit.non_gravitational
    assert abs(terms.a2 - 5e-9) < 3 * terms.errors[1] < 5e-9
    assert (terms.a1, terms.errors[0]) == (0, 0)
    with pytest.raises(ValueError, match="some of A1, A2, A3"):
        orbits.determine(observations, non_gravitational=["A4"])

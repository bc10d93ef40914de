import csv

import numpy as np
import pytest

from sphaerica import orbits, sphere
from sphaerica.angles import ARCSECOND

STATE = ("x_au", "y_au", "z_au", "vx_au_d", "vy_au_d", "vz_au_d")
START = 2460000.5
TRUTH = orbits.Orbit.from_elements(orbits.OrbitalElements(2.1, 0.15, 0.2, 2.0, 0.5, START + 40), START)


def published(shared, table, name):
    with shared(f"reference/astrometry/{table}.csv").open() as file:
        row = next(row for row in csv.DictReader(file) if row["object"] == name)
    return {key: float(value) for key, value in row.items() if key not in ("object", "source")}


def fitted(cli, shared, name, *options):
    return cli("orbit", shared(f"reference/astrometry/{name}"), "--json", *options).json[0]


def test_119839_lands_on_jpls_state(cli, shared):
    jpl = published(shared, "states", "119839")
    found = fitted(cli, shared, "119839.csv", "--perturbed", "--epoch", jpl["epoch_jd_tdb"] - 2400000.5)
    assert found["rms_arcsec"] < 1
    assert found["outliers"] < 20
    assert np.linalg.norm([found[key] - jpl[key] for key in STATE[:3]]) < 1e-5


def test_holman_over_86_years(cli, shared):
    expected = published(shared, "elements", "3666")
    found = fitted(cli, shared, "3666_holman.obs", "--perturbed", "--epoch", 60600)
    assert found["rms_arcsec"] < 1
    assert not found["residuals"][0]["outlier"]
    assert {key: found[key] for key in expected} == pytest.approx(expected, abs=1e-3)
    assert (found["q_au"], found["e"]) == pytest.approx((expected["q_au"], expected["e"]), abs=1e-6)
    from_space = [r for r in found["residuals"] if r["site"] == "C51"]
    assert np.median([np.hypot(r["ra_cos_dec_arcsec"], r["dec_arcsec"]) for r in from_space]) < 1


def test_3i_atlas_is_hyperbolic_and_agrees_with_jpl(cli, shared):
    jpl = published(shared, "states", "3I")
    found = fitted(cli, shared, "3I_atlas.csv", "--epoch", jpl["epoch_jd_tdb"] - 2400000.5)
    assert found["e"] > 5
    assert (
        abs(np.array([found[key] - jpl[key] for key in STATE])) < 3 * np.sqrt(np.diag(found["covariance"]))
    ).all()


@pytest.mark.parametrize("method", ["auto", "olbers", "laplace", "newton"])
def test_c1998p1_is_nearly_parabolic(cli, shared, method):
    found = fitted(cli, shared, "C1998P1.obs", "--method", method)
    assert (found["q_au"], found["e"]) == pytest.approx((1.14659254, 0.99973479), abs=1e-3)
    assert method in ("auto", found["method"])


def test_a_long_arc_without_the_planets_is_not_passed_off_as_good(cli, shared):
    run = cli("orbit", shared("reference/astrometry/119839.csv"), "--from", "2015", "--to", "2020")
    assert "planets' pull is included" in run.err
    run = cli(
        "orbit", shared("reference/astrometry/119839.csv"), "--from", "2015", "--to", "2020", "--two-body"
    )
    assert "use --perturbed" in run.err


def noisy(days, seed, sigma=1.0, truth=TRUTH, blunders=()):
    times = START + np.asarray(days, float)
    places, sigma = orbits.predict(truth, times, site="691"), np.multiply(sigma, ARCSECOND)
    east, north = np.random.default_rng(seed).normal(size=(2, len(times))) * sigma
    for row, arcseconds in blunders:
        north[row] += arcseconds * ARCSECOND
    ra, dec = places.right_ascension + east / np.cos(places.declination), places.declination + north
    return orbits.make_observations(times, ra, dec, site="691", sigma=sigma)


def test_the_covariance_is_that_of_the_scatter():
    sizes, deviations = [], []
    for seed in range(30):
        orbit = orbits.correct(
            TRUTH, noisy(np.linspace(-30, 30, 40), seed, [1, 20] * 20), reject_outliers=False
        ).orbit
        error = np.concatenate([orbit.position - TRUTH.position, orbit.velocity - TRUTH.velocity])
        sizes.append(error @ np.linalg.solve(orbit.covariance, error))
        deviations.append((np.array(orbit.elements) - TRUTH.elements) / orbit.element_errors)
    assert 4.2 < np.mean(sizes) < 7.5
    assert np.std(deviations, axis=0) == pytest.approx(1, abs=0.4)


@pytest.mark.parametrize("blunders", [[(0, 3600)], [(6, 30)], [(3, -20), (11, 600)]])
def test_outliers_are_found_even_among_the_three_chosen(blunders):
    (solution,) = orbits.determine(noisy(np.linspace(0, 28, 12), 1, blunders=blunders))
    assert np.flatnonzero(~solution.used).tolist() == [row for row, _ in blunders]
    assert solution.rms < 1.5 * ARCSECOND


@pytest.mark.parametrize("days", [[0, 0.02, 0.04, 0.06], [0, 0.02, 0.04, 1, 1.02, 1.04]])
def test_a_night_or_two_decide_nothing(days):
    with pytest.raises(orbits.UndeterminedOrbitError, match="too short"):
        orbits.determine(noisy(days, 2))


@pytest.mark.parametrize("seed", range(4))
def test_a_fortnight_of_a_far_body_gives_its_distance_and_a_bound_orbit(seed):
    truth = orbits.Orbit.from_elements(orbits.OrbitalElements(40.0, 0.2, 0.3, 2.0, 0.3, START - 2000), START)
    observations = noisy([0, 0.04, 1, 1.04, 7, 7.04, 14, 14.04], seed, 0.3, truth)
    solution = orbits.determine(observations)[0]
    orbit = solution.orbit
    assert "taken to be bound" in " ".join(solution.warnings)
    assert orbit.elements.eccentricity < 1
    assert solution.distances == pytest.approx(orbits.predict(truth, observations.jd_utc).distance, rel=0.1)
    later, true = (orbits.predict(one, START + 60) for one in (orbit, truth))
    missed = sphere.separation(
        later.right_ascension, later.declination, true.right_ascension, true.declination
    )
    assert missed < 3 * later.uncertainty < 600 * ARCSECOND


def test_a_far_body_that_is_plainly_unbound_is_not_taken_as_bound():
    truth = orbits.Orbit.from_elements(orbits.OrbitalElements(30.0, 30.0, 1.0, 2.0, 0.3, START), START)
    solution = orbits.determine(noisy([0, 0.04, 1, 1.04, 15, 15.04, 30, 30.04], 0, 0.3, truth))[0]
    assert solution.orbit.elements.eccentricity > 1


def test_a_parabola_can_be_held():
    comet = orbits.Orbit.from_elements(orbits.OrbitalElements(1.2, 1.0, 2.0, 2.0, 0.5, START + 40), START)
    (solution,) = orbits.determine(noisy(np.linspace(0, 8, 9), 3, truth=comet), parabolic=True)
    orbit = solution.orbit
    assert orbit.velocity @ orbit.velocity == pytest.approx(
        2 * 0.01720209895**2 / np.linalg.norm(orbit.position)
    )
    assert abs(orbit.elements.perihelion_distance - 1.2) < 3 * orbit.element_errors.perihelion_distance < 0.02

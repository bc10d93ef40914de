"""The integration, against SciPy's DOP853 with forces that are written out here."""

from dataclasses import replace

import erfa
import numpy as np
import pytest
from scipy.integrate import solve_ivp

from sphaerica import ephemeris, orbits, timescales
from sphaerica.orbits._motion.bodies import MU, NAMES_IN_EPHEMERIS

START, KM = 2460000.5, 1000 / erfa.DAU
DE421 = ephemeris.load()
SUN_MU, EARTH_MU, EARTH_RADIUS, J2 = MU[0], MU[3], 6378.137 * KM, 1.08263e-3
POLE = erfa.pnm06a(START, 0.0)[2]


def near(body, place, velocity, **options):
    r, v = DE421.state(body, START, center="sun")
    return orbits.Orbit(epoch=START, position=r + place, velocity=v + velocity, perturbed=True, **options)


def from_the_earth(t, y):
    return y - np.hstack(DE421.state("earth", START, t))


def integrated(orbit, days, **options):
    """Without the relativistic term, which is 1e-11 au/day²."""

    def rates(t, y):
        apart = y[:3] - [DE421.position(body, START, t) for body in NAMES_IN_EPHEMERIS]
        distances = np.linalg.norm(apart, axis=1)
        out = apart[3] / distances[3]
        bulge = (5 * (out @ POLE) ** 2 - 1) * out - 2 * (out @ POLE) * POLE
        bulge *= 1.5 * J2 * EARTH_MU * EARTH_RADIUS**2 / distances[3] ** 4
        return np.concatenate([y[3:], bulge - (MU / distances**3) @ apart])

    start = np.hstack([orbit.position, orbit.velocity]) + np.hstack(DE421.state("sun", START))
    return solve_ivp(rates, (0, days), start, "DOP853", rtol=1e-12, atol=1e-14, **options)


def test_a_close_approach():
    orbit = near("earth", np.array([1e-4, -1e-3, 6e-5]), np.array([0, 4e-3, 0]), covariance=np.eye(6) * 1e-16)
    expected = integrated(orbit, 0.6, events=lambda t, y: np.dot(*from_the_earth(t, y).reshape(2, 3)))
    later = orbit.at(START + 0.6)
    assert later.position + DE421.position("sun", START + 0.6) == pytest.approx(expected.y[:3, -1], abs=2e-11)
    met = orbits.encounters(orbit, START - 0.1, START + 0.6)
    (approach,), when = [x for x in met.approaches if x.body == "earth"], expected.t_events[0][0]
    assert timescales.utc_to_tt(approach.jd_utc) == pytest.approx(START + when, abs=1e-7)
    closest = np.linalg.norm(from_the_earth(when, expected.y_events[0][0])[:3])
    assert (approach.distance, met.impact) == (pytest.approx(closest, abs=1e-11), None)

    def nudged(step):
        other = replace(orbit, position=orbit.position + step[:3], velocity=orbit.velocity + step[3:])
        return next(x for x in orbits.encounters(other, START, START + 0.6).approaches if x.body == "earth")

    changes = [(x.distance - closest, x.jd_utc - approach.jd_utc) for x in map(nudged, np.eye(6) * 1e-7)]
    assert (approach.sigma, approach.time_sigma) == pytest.approx(
        np.linalg.norm(changes, axis=0) / 10, rel=0.02
    )


FALLING = near("earth", np.array([2e-5, -5e-4, 3e-5]), np.array([0, 6e-3, 0]), name="Stone")


def test_an_impact():
    def place(t, y):
        axes = erfa.c2t06a(START, t, timescales.tt_to_ut1(START + t), 0.0, 0.0, 0.0)
        return erfa.gc2gd(erfa.WGS84, axes @ from_the_earth(t, y)[:3] * erfa.DAU)

    def entry(t, y):
        return place(t, y)[2] - 1e5

    entry.terminal = True
    expected = integrated(FALLING, 0.2, events=entry)
    longitude, latitude, _ = place(when := expected.t[-1], expected.y[:, -1])
    impact = orbits.encounters(FALLING, START, START + 30).impact
    assert impact.body == "earth"
    assert timescales.utc_to_tt(impact.jd_utc) == pytest.approx(START + when, abs=1e-7)
    assert (impact.latitude, impact.longitude) == pytest.approx((latitude, longitude), abs=1e-5)
    places = orbits.predict(FALLING, impact.jd_utc + np.array([-1e-4, 1e-4, 5]), site="691")
    assert np.isnan([places.declination, places.altitude]).tolist() == [[False, True, True]] * 2
    with pytest.raises(ValueError, match="runs into the Earth on 2023-02-25"):
        FALLING.at(START + 1)


def test_an_ephemeris_stops_at_an_impact(cli, tmp_path):
    orbits.write_orbit(path := tmp_path / "stone.json", FALLING)
    for options in ([], ["--two-body"]):
        run = cli(
            "ephemeris",
            path,
            "--from",
            "2023-02-25",
            "--to",
            "2023-02-26",
            "--step",
            "1h",
            "--json",
            *options,
        )
        assert [row["utc"][11:16] for row in run.json] == ["00:00", "01:00"]
        assert "Stone hits the Earth on 2023-02-25 at 01:" in run.err
    late = cli("ephemeris", path, "--from", "2023-03-01")
    assert (late.status, late.out) == (2, "")
    assert "no place after that impact" in late.err


def test_the_sky_stops_at_an_impact(cli, tmp_path):
    orbits.write_orbit(path := tmp_path / "stone.json", FALLING)
    run = cli("sky", path, "--from", "2023-02-25", "--to", "2023-02-26", "--step", "1h", "--json")
    assert [row["utc"][11:16] for row in run.json] == ["00:00", "01:00"]
    assert "Stone hits the Earth on 2023-02-25 at 01:" in run.err
    late = cli("sky", path, "2023-03-01")
    assert (late.status, late.out) == (2, "")
    assert "no place after that impact" in late.err


@pytest.mark.parametrize("options", [[], ["--at", "52,13", "--events", "rise,set"]])
@pytest.mark.parametrize("start", ["2023-02-23", "2023-02-27"])
def test_an_almanac_does_not_pass_an_impact(start, options, cli, tmp_path):
    orbits.write_orbit(path := tmp_path / "stone.json", FALLING)
    run = cli("almanac", "--from", start, "--to", "2023-02-27", "--body", path, *options)
    assert (run.status, run.out) == (2, "")
    assert "runs into the Earth on 2023-02-25" in run.err


@pytest.mark.parametrize("body", ["moon", "jupiter"])
def test_other_bodies_are_hit_too(body):
    impact = orbits.encounters(
        near(body, np.array([0, 0, 6e-4]), np.array([0, 0, -2e-2])), START, START + 1
    ).impact
    assert impact.body == body
    assert 0 < impact.jd_utc - START < 0.03


@pytest.mark.parametrize("body", ["mars", "jupiter", "pluto"])
@pytest.mark.parametrize("off", [0, 1e-5])
def test_a_planet_does_not_attract_itself(body, off):
    r, v = DE421.state(f"{body} barycenter", START, center="sun")
    orbit = orbits.Orbit(epoch=START, position=r * (1 + off), velocity=v, perturbed=True)
    # The planet's own mass, in the Sun's motion, is in the ephemeris.
    assert orbit.at(START + 60).position == pytest.approx(
        DE421.position(f"{body} barycenter", START + 60, center="sun"), abs=1e-8 + 2 * off * np.linalg.norm(r)
    )
    assert orbits.encounters(orbit, START, START + 60).approaches == ()


def test_a_satellite_is_not_taken_for_its_planet():
    orbit = near("jupiter", np.array([0.04, 0, 0]), np.array([0, np.sqrt(MU[6] / 0.04), 0]))
    apart = orbit.at(START + 40).position - DE421.position("jupiter", START + 40, center="sun")
    assert np.linalg.norm(apart) == pytest.approx(0.04, rel=0.01)


def test_a_comets_jets_and_their_variational_equations():
    terms, elements = np.array([3e-7, -4e-8, 2e-8]), orbits.OrbitalElements(0.8, 0.9, 0.5, 1, 2, START + 50)

    def comet(change):
        orbit = orbits.Orbit.from_elements(elements, START)
        jets = orbits.NonGravitational(*terms + change[6:])
        return replace(
            orbit,
            position=orbit.position + change[:3],
            velocity=orbit.velocity + change[3:6],
            non_gravitational=jets,
        )

    def rates(t, y):
        r, pole = np.linalg.norm(y[:3]), np.cross(y[:3], y[3:])
        axes = np.array([out := y[:3] / r, np.cross(pole := pole / np.linalg.norm(pole), out), pole])
        g = 0.1112620426 * (r / 2.808) ** -2.15 * (1 + (r / 2.808) ** 5.093) ** -4.6142
        return np.concatenate([y[3:], g * terms @ axes - SUN_MU * out / r**2])

    orbit = comet(np.zeros(9))
    expected = solve_ivp(rates, (0, 200), orbit._state, "DOP853", rtol=1e-13, atol=1e-15).y[:, -1]
    assert orbit.at(START + 200)._state == pytest.approx(expected, abs=1e-11)
    nudge = np.array([1e-6, -2e-6, 1e-6, 3e-8, 2e-8, -1e-8, 1e-9, 2e-9, -3e-9])
    change = (comet(nudge).at(START + 200)._state - comet(-nudge).at(START + 200)._state) / 2
    (transition,) = orbit._course(np.array([START + 200]), None).transitions
    assert transition @ nudge == pytest.approx(change, rel=1e-6)

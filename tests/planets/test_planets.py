import erfa
import numpy as np
import pytest
from scipy.integrate import dblquad

from sphaerica import ephemeris, kepler, planets


def test_synodic_periods_of_mars_and_venus():
    assert planets.synodic_period(365.256, [686.980, 224.701]) == pytest.approx([779.94, 583.92], abs=0.01)
    assert np.isnan(planets.synodic_period(1.0, 1.0))


@pytest.mark.parametrize("radius", [1.5237, 5.203])
def test_stations_against_a_traced_path(radius):
    t = np.linspace(0, 2, 400_001)
    seen = radius * np.exp(1j * t / radius**1.5) - np.exp(1j * t)
    turn = np.argmin(np.angle(seen))
    found = planets.planetary_stations(1 / radius)
    assert found.retrograde_arc == pytest.approx(-2 * np.angle(seen[turn]), abs=1e-9)
    assert found.duration == pytest.approx(t[turn] / np.pi, abs=1e-5)
    assert found.outer_elongation == pytest.approx(
        abs(np.angle(-seen[turn] / np.exp(1j * t[turn]))), abs=1e-5
    )
    standing = planets.epicycle(radius, 1, np.pi + found.angle_at_sun, radius**-1.5, 1)
    assert (standing.motion, standing.distance) == pytest.approx((0, abs(seen[turn])), abs=1e-5)


def test_the_ring_against_its_projected_points():
    u = np.linspace(0, 2 * np.pi, 20_001)
    depth = 1 - 0.6 * np.sin(u) * np.cos(0.4)
    x, y = 0.6 * np.cos(u) / depth, 0.6 * np.sin(u) * np.sin(0.4) / depth
    assert planets.ring_ellipse(0.6, 0.4) == pytest.approx((x.max(), np.ptp(y) / 2, (y.max() + y.min()) / 2))


@pytest.mark.parametrize("b", [0.4, 1.0, 1.3])
def test_the_spheroid_against_quadrature(b):
    pull = dblquad(
        lambda s, z: 2 * np.pi * s * (2 - z) / np.hypot(s, 2 - z) ** 3,
        -1,
        1,
        0,
        lambda z: b * np.sqrt(1 - z * z),
    )
    assert planets.spheroid_attraction(1, b, 2) * np.pi * b**2 / 3 == pytest.approx(pull[0], rel=1e-8)
    assert np.isnan(planets.spheroid_attraction(1, b, 0.5))


@pytest.mark.parametrize(
    ("planet", "minutes"),
    [
        ("mercury", 1),
        ("venus", 1),
        ("earth", 1),
        ("mars", 4),
        ("jupiter", 90),
        ("saturn", 90),
        ("uranus", 90),
        ("neptune", 90),
    ],
)
def test_the_mean_elements_give_jpls_places(planet, minutes):
    jd = np.linspace(2415021, 2469800, 400)
    a, longitude, perihelion, node, inclination, e = planets.mean_elements(planet, jd)
    since = erfa.anpm(longitude - perihelion) * a**1.5 / kepler.GAUSS_K
    found = kepler.elements_to_state(a * (1 - e), e, inclination, node, perihelion - node, since).position
    true = erfa.rxp(erfa.ecm06(jd, 0), ephemeris.load().position(planet, jd, center="sun"))
    assert np.degrees(erfa.sepp(found, true)).max() * 60 < minutes
    assert np.linalg.norm(found, axis=1) == pytest.approx(np.linalg.norm(true, axis=1), rel=0.01)


def test_the_period_of_mars_from_gausss_three_oppositions():
    period, _ = planets.revolution_from_oppositions(
        11695.747, 17, np.radians(8.112), 17161.163, 25, np.radians(-5.345)
    )
    assert period == pytest.approx(np.linalg.solve([[17, 8.112], [25, -5.345]], [11695.747, 17161.163])[0])
    # The longitudes are of date, so it is the tropical period, which Gauss gives as 686d 22h 18m 47s.
    assert period == pytest.approx(686.9297, abs=0.01)


@pytest.mark.parametrize("inclination", [0.1, 1.4, 2.8])
def test_the_plane_of_an_orbit_from_two_places(inclination):
    places = erfa.c2s(
        kepler.elements_to_state(1.0, 0.2, inclination, 4.0, 1.0, np.array([0.0, 60.0])).position
    )
    assert planets.orbit_plane(*np.transpose(places).flat) == pytest.approx((4.0, inclination))
    if inclination < 1.5:
        assert 5.0 + planets.reduction_to_ecliptic(1.0, inclination) == pytest.approx(erfa.anp(places[0][0]))


def test_the_greatest_elongation_of_venus_on_circles():
    elongation, part = planets.greatest_elongation(0.72333)
    assert (np.degrees(elongation), 583.92 * part) == pytest.approx((46.33, 70.8), abs=0.05)

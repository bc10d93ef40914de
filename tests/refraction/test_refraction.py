import erfa
import numpy as np
import pytest
from scipy.integrate import quad, solve_ivp

from sphaerica import refraction as air
from sphaerica.angles import ARCSECOND, DEGREE

WEATHERS = [
    (1010, 10, 0, 0.55),
    (1050, -30, 0.5, 0.4),
    (990, 40, 0.9, 0.7),
    (615, 0, 0.2, 2.2),
    (1013, 25, 1, 0.574),
]
RADIUS = 6378137.0


def standard(pressure, celsius, humidity, wavelength):
    return air.StandardAtmosphere(pressure, celsius, humidity=humidity, wavelength_um=wavelength)


def standard_profile(pressure, celsius, humidity, wavelength):
    """The default atmosphere as the manual describes it, with pyerfa's refractivity."""
    a, b = erfa.refco(pressure, celsius, humidity, wavelength)
    ground, kelvin, gravity = 1 - np.sqrt(1 - 2 * (a - b)), celsius + 273.15, 9.80665 / 287.05287

    def profile(height):
        here = kelvin - 0.0065 * min(height, 11_000)
        value = ground * (here / kelvin) ** (gravity / 0.0065 - 1)
        value *= np.exp(-max(height - 11_000, 0) * gravity / here)
        return value, -value * (gravity - 0.0065 * (height < 11_000)) / here

    return profile


def shot(profile, zenith_distance, radius=RADIUS):
    """The ray equation in rectangular coordinates, which knows of no invariant and no integral."""

    def rates(_, state):
        r = np.hypot(*state[:2])
        return [*(state[2:] / np.hypot(*state[2:])), *(profile(r - radius)[1] * state[:2] / r)]

    index = 1 + profile(0.0)[0]
    start = [0, radius, index * np.sin(zenith_distance), index * np.cos(zenith_distance)]
    end = solve_ivp(rates, (0, 1.8e6), start, "DOP853", rtol=1e-13, atol=1e-13, max_step=5e4).y[:, -1]
    return np.arctan2(*end[2:]) - zenith_distance


@pytest.mark.parametrize("weather", WEATHERS)
def test_agrees_with_refco_to_70_degrees(weather):
    z = np.linspace(0, 70, 71) * DEGREE
    a, b = erfa.refco(*weather)
    found = air.refraction(z, *weather[:2], humidity=weather[2], wavelength_um=weather[3])
    assert found == pytest.approx(a * np.tan(z) + b * np.tan(z) ** 3, abs=0.05 * ARCSECOND)


@pytest.mark.parametrize("weather", WEATHERS[:2])
@pytest.mark.parametrize("degrees", [45, 88, 90, 92])
def test_agrees_with_a_ray_shot_through_the_same_air(weather, degrees):
    expected = shot(standard_profile(*weather), degrees * DEGREE)
    assert standard(*weather).refraction(degrees * DEGREE) == pytest.approx(expected, abs=1e-3 * ARCSECOND)


def test_the_profile_is_the_one_described():
    heights = [-2000, 0, 5000, 11_000, 30_000]
    expected = [standard_profile(*WEATHERS[1])(height)[0] for height in heights]
    assert standard(*WEATHERS[1]).refractivity_at(heights) == pytest.approx(expected, rel=1e-10)


HEIGHTS = np.arange(0, 40_001, 2000.0)
MODELS = [
    *(standard(*weather) for weather in WEATHERS[:3]),
    air.StandardAtmosphere(200, -56, height=12_000),
    air.IsothermalAtmosphere(2.9e-4, 7993),
    air.LinearAtmosphere(2.6e-4, 10_500),
    air.TabulatedAtmosphere(HEIGHTS, 2.9e-4 * np.exp(-HEIGHTS / 7993), observer_height=6000),
    air.BradleyLaw(),
    air.NewtonLaw(),
    air.TangentLaw(58 * ARCSECOND, 0.067 * ARCSECOND),
    air.StandardAtmosphere(1080, -70),
]


@pytest.mark.parametrize("model", MODELS, ids=lambda model: type(model).__name__)
@pytest.mark.parametrize("count", [37, 1001])
def test_applying_undoes_removing(model, count):
    z = np.linspace(0, model.limit, count)
    back = model.apparent_zenith_distance(model.true_zenith_distance(z))
    assert back == pytest.approx(z, abs=1e-6 * ARCSECOND, rel=0)


@pytest.mark.parametrize("model", MODELS, ids=lambda model: type(model).__name__)
def test_outside_the_domain(model):
    bad = [np.nan, -0.1, model.limit + 1e-6, np.inf]
    assert np.isnan(model.refraction(bad)).all()
    for copies in (1, 200):
        assert np.isnan(model.apparent_zenith_distance([np.nan, -0.1, 1.9, 3.0, np.inf] * copies)).all()
    assert model.refraction(0) == 0
    assert model.refraction([]).shape == model.apparent_zenith_distance([]).shape == (0,)


@pytest.mark.parametrize("celsius", [-60, -50, -30])
@pytest.mark.parametrize("wavelength", [0.35, 0.55, 2.2])
def test_dense_cold_air_is_inverted_to_the_very_limit(celsius, wavelength):
    model, z = standard(1080, celsius, 0, wavelength), np.radians(np.linspace(0, 92, 999))
    assert np.abs(model.apparent_zenith_distance(model.true_zenith_distance(z)) - z).max() < 1e-6 * ARCSECOND


def test_still_denser_air_traps_the_lowest_rays():
    assert np.isnan(air.refraction(np.radians([90, 91, 92]), 1100, -90)).tolist() == [False, False, True]


def test_many_stars_get_what_one_gets():
    z = np.linspace(0, 92, 2001) * DEGREE
    one_by_one = [air.refraction(x, 980, -5) for x in z[::100]]
    assert air.refraction(z, 980, -5)[::100] == pytest.approx(one_by_one, abs=2e-7 * ARCSECOND, rel=0)


def test_the_weather_broadcasts():
    z, pressures = np.array([[0.5], [1.5]]), [0, 900, np.nan]
    found = air.refraction(z, pressures, 5)
    assert found[:, :2].tolist() == [[0, pytest.approx(air.refraction(x, 900, 5))] for x in z.flat]
    assert np.isnan(found[:, 2]).all()
    assert air.apparent_zenith_distance(z + found, pressures, 5)[:, :2] == pytest.approx(np.hstack([z, z]))


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: air.refraction(1, 101_325, 10), "pressure must be from 0 to 3000 hPa"),
        (lambda: air.refraction(1, 1010, 283), "temperature must be"),
        (lambda: air.refraction(1, humidity=50), "humidity must be from 0 to 1"),
        (lambda: air.refraction(1, wavelength_um=550), "micrometres"),
        (lambda: air.IsothermalAtmosphere(1.0003, 8000), "index less 1"),
        (lambda: air.IsothermalAtmosphere(3e-4, 1500), "traps level rays"),
        (lambda: air.TabulatedAtmosphere([0, 0, 1], [3e-4, 2e-4, 0]), "height 0 m twice"),
        (lambda: air.TabulatedAtmosphere([0, 1], [2e-4, 3e-4]), "in which the air thins"),
        (lambda: air.TabulatedAtmosphere([0, 1], [2e-4, np.nan]), "level 2"),
        (lambda: air.BradleyLaw(2000), "radians"),
    ],
)
def test_bad_air_names_the_cause(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()


def test_the_closed_form_is_near_the_whole_integral():
    law, z = air.NewtonLaw(), np.linspace(0, 90, 91) * DEGREE
    whole = air.LinearAtmosphere(law.constant, law.thickness * RADIUS)
    assert law.refraction(z) == pytest.approx(whole.refraction(z), abs=0.7 * ARCSECOND)


def test_the_isothermal_atmosphere():
    """Krylov's integral (47) with k = 790, and Rudzki's air at 70°, both recomputed."""
    newton = air.IsothermalAtmosphere(53.31 / 206265, RADIUS / 790)
    assert newton.refraction(np.pi / 2) / ARCSECOND == pytest.approx(2061.09, abs=0.01)
    profile = lambda h: (2.9e-4 * np.exp(-h / 7993), -2.9e-4 / 7993 * np.exp(-h / 7993))  # noqa: E731
    assert MODELS[4].refraction(1.59) == pytest.approx(shot(profile, 1.59), abs=1e-3 * ARCSECOND)


def test_bradleys_law_is_gausss_integral():
    law, z = air.BradleyLaw(33 * 60 * ARCSECOND, 7), 85 * DEGREE
    lowest = np.cos(6 * law.horizontal) ** (1 / 6)  # the reciprocal of the index at the ground
    expected = quad(lambda m: np.sin(z) / np.sqrt(m**14 / lowest**12 - (m * np.sin(z)) ** 2), lowest, 1)[0]
    assert law.refraction(z) == pytest.approx(expected, rel=1e-9)


def test_a_table_of_an_exponential_is_isothermal():
    z = np.radians([10, 70, 89, 90, 91, 91.9])
    smooth = air.IsothermalAtmosphere(2.9e-4 * np.exp(-6000 / 7993), 7993, RADIUS + 6000)
    assert MODELS[6].refraction(z) == pytest.approx(smooth.refraction(z), abs=0.1 * ARCSECOND)


def test_a_table_has_ground_and_may_have_ducts():
    ducted = air.TabulatedAtmosphere([30_000, 100, 0], [4e-6, 2.7e-4, 3e-4])
    assert np.isnan(ducted.refraction(np.radians([89.8, 90.1]))).all()

    def profile(height):
        base, value, scale = (
            (0, 3e-4, 100 / np.log(30 / 27)) if height < 100 else (100, 2.7e-4, 29_900 / np.log(67.5))
        )
        return value * np.exp((base - height) / scale) * np.array([1, -1 / scale])

    assert ducted.refraction(89 * DEGREE) == pytest.approx(shot(profile, 89 * DEGREE), abs=0.1 * ARCSECOND)
    hill = air.TabulatedAtmosphere([0, 9000], [3e-4, 1e-4], observer_height=500)
    assert np.isnan(hill.refraction(np.radians([90.6, 90.7]))).tolist() == [False, True]
    assert hill.apparent_zenith_distance(hill.true_zenith_distance(1.5815)) == pytest.approx(
        1.5815, abs=1e-11
    )


def test_the_series_in_tan_z():
    model = standard(*WEATHERS[0])
    law, ground = model.tangent_law(), model.refractivity_at(0)
    # Laplace's theorem: the first two terms depend on the air at the observer alone.
    homogeneous = 283.15 * 287.05287 / 9.80665 / RADIUS
    assert law.first == pytest.approx(ground * (1 - homogeneous), rel=1e-5)
    assert law.third == pytest.approx(ground * (homogeneous - ground / 2), rel=1e-2)
    assert law.refraction(70 * DEGREE) == pytest.approx(model.refraction(70 * DEGREE), abs=0.002 * ARCSECOND)
    assert air.density_ratio(505, 10) == pytest.approx(0.5)


def test_in_hour_angle_and_declination():
    hour_angles, declination, latitude = np.linspace(-1, 1, 9), 0.3, 0.9
    azimuth, altitude = erfa.hd2ae(hour_angles, declination, latitude)
    true = erfa.ae2hd(azimuth, altitude - air.refraction(np.pi / 2 - altitude), latitude)
    assert np.allclose(
        air.remove_from_equatorial(hour_angles, declination, latitude), true, rtol=0, atol=1e-14
    )
    for first_order, error in ((False, 1e-6), (True, 0.03)):
        seen = air.apply_to_equatorial(*true, latitude, first_order=first_order)
        assert seen.hour_angle == pytest.approx(hour_angles, abs=error * ARCSECOND)
        assert seen.declination == pytest.approx(declination, abs=error * ARCSECOND)

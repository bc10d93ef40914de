import erfa
import numpy as np
import pytest

from sphaerica import aberration
from sphaerica.angles import ARCSECOND
from sphaerica.constants import RUDZKI

chance = np.random.default_rng(6)
RA, DEC = chance.uniform(0, 2 * np.pi, 300), np.r_[np.pi / 2, np.arcsin(chance.uniform(-1, 1, 299))]


def apart(found, expected):
    return erfa.seps(*found, *expected).max() / ARCSECOND


@pytest.mark.parametrize("speed", [1e-4, 0.5])
def test_relativistic_aberration_is_pyerfas(speed):
    beta = speed * erfa.s2c(1, 0.3)
    expected = erfa.c2s(erfa.ab(erfa.s2c(RA, DEC), beta, 1e30, np.sqrt(1 - speed**2)))
    assert apart(aberration.apply(RA, DEC, beta * erfa.DC), expected) < 1e-8
    assert apart(aberration.remove(*expected, beta * erfa.DC), (RA, DEC)) < 1e-8


def test_classical_aberration_adds_the_velocities():
    velocity = aberration.secular_velocity(1, 0.3, 0.2 * erfa.DC)
    expected = erfa.c2s(erfa.s2c(RA, DEC) + 0.2 * erfa.s2c(1, 0.3))
    assert apart(aberration.apply(RA, DEC, velocity, model="classical"), expected) < 1e-8
    assert apart(aberration.remove(*expected, velocity, model="classical"), (RA, DEC)) < 1e-8


def test_theta_persei():
    """Meeus, Astronomical Algorithms, example 23.a."""
    sun, obliquity, perigee = np.radians([231.328, 23.436, 103.434 + 180])
    velocity = aberration.annual_velocity(sun, obliquity, 0.01669649, perigee)
    mean = np.radians([41.5472, 49.3485])
    seen = aberration.apply(*mean, velocity, model="first order")
    assert (seen - mean) / ARCSECOND == pytest.approx([30.045, 6.697], abs=0.002)
    assert apart(aberration.remove(*seen, velocity, model="first order"), mean) < 0.005


def test_diurnal_aberration():
    expected = erfa.pvtob(0.3, 0.8, 1500, 0, 0, 0, 2.0)["v"] * 86400 / erfa.DAU
    assert aberration.diurnal_velocity(2.3, 0.8, 1500) == pytest.approx(expected, rel=2e-7)


def test_light_time():
    assert aberration.light_time([0, 1, 0], constants=RUDZKI) * 86400 == pytest.approx(498.26)
    position, velocity = chance.normal(size=(2, 20, 3)) * [[[5]], [[20]]]
    delay = aberration.light_time(position, velocity)
    assert np.linalg.norm(position - delay[:, None] * velocity, axis=1) == pytest.approx(
        delay * erfa.DC, 1e-14
    )


@pytest.mark.parametrize(
    ("velocity", "model", "cause"),
    [
        ([30_000, 0, 0], "classical", "au a day"),
        ([0, 0], "classical", "3 components"),
        ([0] * 3, "exact", "model"),
    ],
)
def test_bad_arguments(velocity, model, cause):
    with pytest.raises(ValueError, match=cause):
        aberration.apply(0, 0, velocity, model=model)

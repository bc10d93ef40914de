import numpy as np
import pytest

from sphaerica import kepler
from sphaerica.derivations.kepler.series import f_and_g


def test_the_f_and_g_series_converge_to_the_orbit():
    r, v = np.array([1.0, 0, 0]), np.array([0.2, 1.1, 0])
    f, g = map(float, f_and_g(12, 0.15, 1.0, 0.2, 0.25))
    assert f * r + g * v == pytest.approx(kepler.propagate(r, v, 0.15, 1).position, abs=1e-10)


def test_gausss_constants_give_the_equatorial_place():
    r = kepler.elements_to_state(2.0, 0.1, 0.7, 2.2, 1.0, 0.0).position
    c, s = np.cos(0.409), np.sin(0.409)
    found = np.array(kepler.gauss_constants(0.7, 2.2, 0.409))
    assert 2 * found[::2] * np.sin(found[1::2] + 1.0) == pytest.approx(
        [r[0], c * r[1] - s * r[2], s * r[1] + c * r[2]]
    )


def test_element_rates_against_a_small_impulse():
    def elements(r, v):
        q, e, *angles, since = kepler.state_to_elements(r, v, 1)
        return np.array([q / (1 - e), e, *angles, since * ((1 - e) / q) ** 1.5])

    r, v = kepler.elements_to_state(1.4, 0.3, 0.7, 2.2, 1.0, 2.0, 1)
    outward, pole = (x / np.linalg.norm(x) for x in (r, np.cross(r, v)))
    push = 1e-6 * (0.3 * outward - 0.5 * np.cross(pole, outward) + 0.8 * pole)
    anomaly = kepler.mean_to_true(2.0 / 2**1.5, 0.3)
    rates = kepler.element_rates(2, 0.3, 0.7, 1 + anomaly, anomaly, 0.3, -0.5, 0.8, 1)
    assert rates == pytest.approx((elements(r, v + push) - elements(r, v - push)) / 2e-6, rel=1e-7)

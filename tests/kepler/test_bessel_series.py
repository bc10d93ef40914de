import numpy as np
import pytest

from sphaerica import kepler

ANOMALY = np.linspace(-7, 7, 57)


@pytest.mark.parametrize(
    ("e", "terms", "bound"), [(0.0, 1, 1e-15), (0.2, 20, 1e-12), (0.7, 20, 2e-3), (0.9, 900, 1e-12)]
)
def test_the_series_solve_keplers_equation_even_beyond_laplaces_limit(e, terms, bound):
    found = kepler.bessel_series(ANOMALY - e * np.sin(ANOMALY), e, terms)
    assert np.abs(np.subtract(found, (ANOMALY, np.cos(ANOMALY), np.sin(ANOMALY)))).max() < bound


def test_an_open_orbit_has_no_series():
    with pytest.raises(ValueError, match="eccentricity"):
        kepler.bessel_series(1.0, 1.5)

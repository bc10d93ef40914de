import erfa
import mpmath
import numpy as np
import pytest

from sphaerica import earth
from sphaerica.constants import BESSEL_1841, GRS80, WGS84, Ellipsoid

chance = np.random.default_rng(6)
LONGITUDES = chance.uniform(-np.pi, np.pi, 2000)
LATITUDES = np.r_[np.pi / 2, -np.pi / 2, 0, chance.uniform(-np.pi / 2, np.pi / 2, 1997)]


def test_geodetic_to_geocentric_is_pyerfas():
    heights = chance.uniform(-1e4, 1e7, 2000)
    expected = erfa.gd2gc(1, LONGITUDES, LATITUDES, heights).T
    assert np.abs(earth.geodetic_to_geocentric(LONGITUDES, LATITUDES, heights) - expected).max() < 1e-8
    x, y, z = erfa.gd2gc(1, LONGITUDES, LATITUDES, 0).T
    central = np.arctan2(z, np.hypot(x, y))
    assert earth.geocentric_latitude(LATITUDES) == pytest.approx(central, abs=1e-15)
    assert earth.geodetic_latitude(central) == pytest.approx(LATITUDES, abs=1e-15)


@pytest.mark.parametrize("height", [-6.2e6, -3.1e6, -400, 0, 8848, 1e6, 2e7, 4e8, 1e12])
@pytest.mark.parametrize("figure", [WGS84, Ellipsoid(6e7, 0.098), Ellipsoid(6.3e6, 0)])
def test_back_from_pyerfas_coordinates(height, figure):
    place = earth.geocentric_to_geodetic(*erfa.gd2gce(*figure, LONGITUDES, LATITUDES, height).T, figure)
    assert place.latitude == pytest.approx(LATITUDES, abs=2e-14)
    assert place.longitude == pytest.approx(LONGITUDES, abs=1e-15)
    assert place.height == pytest.approx(height, rel=1e-15, abs=5e-8)


def test_on_the_axis_and_at_the_centre():
    assert earth.geocentric_to_geodetic(0, 0, -6356752.314245179) == pytest.approx(
        (0, -np.pi / 2, 0), abs=1e-8
    )
    assert np.isnan(earth.geocentric_to_geodetic(0, 0, 0).latitude)


def test_arcs():
    assert earth.meridian_arc(0, np.pi / 2, GRS80) == pytest.approx(10_001_965.7293, abs=1e-4)  # Moritz 1980
    assert earth.radii_of_curvature(np.pi / 2, GRS80) == pytest.approx([6_399_593.6259] * 2, abs=1e-4)
    whole = 2 * float(mpmath.ellipe(0.36))
    assert earth.meridian_arc(np.pi / 2, -np.pi / 2, Ellipsoid(1, 0.2)) == pytest.approx(-whole, 1e-14)
    assert earth.parallel_arc(0, 2 * np.pi) == pytest.approx(40_075_016.686, abs=1e-3)


def test_the_figure_from_two_arcs():
    peru, lapland = np.radians([[-3, 0.1], [65.5, 67.1]])
    arcs = [(*ends, earth.meridian_arc(*ends, BESSEL_1841)) for ends in (peru, lapland)]
    assert earth.ellipsoid_from_arcs(*arcs) == pytest.approx(BESSEL_1841, rel=1e-10)
    with pytest.raises(ValueError, match="different distances from the equator"):
        earth.ellipsoid_from_arcs(arcs[0], arcs[0])
    with pytest.raises(ValueError, match="no oblate spheroid"):
        earth.ellipsoid_from_arcs(arcs[0], (*lapland, 170_000))


def test_an_inverse_flattening_is_refused():
    with pytest.raises(ValueError, match="flattening from 0"):
        earth.geocentric_latitude(1, Ellipsoid(6378137, 298.257))

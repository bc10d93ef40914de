"""A star's places come from ERFA."""

import erfa
import numpy as np
import pytest

from sphaerica import observer

SKIES = [(0.9, 0.3), (0.9, 1.3), (-0.6, -0.2), (0.3, -0.4), (-0.6, 0.2)]


@pytest.mark.parametrize("hours", [[-1.0, 0.2, 0.9], [0.3, 0.5, 0.6, 0.9, 1.2]])
@pytest.mark.parametrize(("latitude", "declination"), SKIES)
def test_both_methods_find_the_observer_and_the_star(latitude, declination, hours):
    azimuth, altitude = erfa.hd2ae(hours, declination, latitude)
    (one,) = observer.pole_from_one_star(altitude, azimuth - 2.5)
    assert (one.latitude, one.declination, one.azimuth) == pytest.approx((latitude, declination, 2.5))
    four = observer.altitudes_of_one_star(altitude, np.add(hours, 6.0))
    pairs = [(s * a, s * b) for s in (1, -1) for a, b in ((latitude, declination), (declination, latitude))]
    assert [(x.latitude, x.declination) for x in four] == pytest.approx(np.array(sorted(pairs, reverse=True)))
    assert [x.hour_angle for x in four] == pytest.approx([hours[0]] * 4)


@pytest.mark.parametrize("method", [observer.pole_from_one_star, observer.altitudes_of_one_star])
def test_the_sensitivities_are_differences(method):
    given = np.array([[0.5, 0.75, 0.625], [0.0, 1.0, 2.0]])
    found = method(*given)[0]
    for unknown, rates in found.sensitivity.items():
        for row, k in np.ndindex(2, 3):
            nudged = given.copy()
            nudged[row, k] += 1e-7
            change = (getattr(method(*nudged)[0], unknown) - getattr(found, unknown)) / 1e-7
            assert list(rates.values())[row][k] == pytest.approx(change, abs=1e-4)


def test_observations_that_fix_nothing_are_refused():
    with pytest.raises(observer.DegenerateGeometry):
        observer.pole_from_one_star([0.5, 0.5, 0.6], [1.0, 1.0, 2.0])
    with pytest.raises(observer.DegenerateGeometry):
        observer.altitudes_of_one_star([0.5, 0.5, 0.5], [1.0, 2.0, 3.0])
    with pytest.raises(ValueError, match="no star has these altitudes"):
        observer.altitudes_of_one_star([0.0, 1.0, 0.0], [1.0, 1.1, 1.2])

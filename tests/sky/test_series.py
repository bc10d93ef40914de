"""The long series on every back end. Their errors are measured against their largest terms."""

from fractions import Fraction

import erfa
import numpy as np
import pytest

UNIT = 2.0**-53
MICROARCSECOND = np.radians(1 / 3.6e9)
DAYS = np.random.default_rng(5).uniform(-36525, 36525, 100)


@pytest.mark.parametrize(
    ("name", "peer", "bound"),
    [
        ("nutation", lambda days: erfa.nut06a(2451545, days), 1e-3 * MICROARCSECOND),
        ("short_nutation", lambda days: erfa.nut06a(2451545, days), 4000 * MICROARCSECOND),
        ("origin_series", lambda days: [erfa.s06(2451545, days, 0, 0)], 1e-3 * MICROARCSECOND),
        ("tdb_less_tt", lambda days: [erfa.dtdb(2451545, days, 0, 0, 0, 0) / 86400], 6e-7 / 86400),
    ],
)
def test_a_series_is_erfas(name, peer, bound, back_ends):
    expected = np.array(peer(DAYS))
    found = {x: f(DAYS / 36525) for x, f in back_ends("sphaerica.generated", "sky", name, len(expected))}
    for values in found.values():
        assert np.abs(values - expected).max() < bound
        assert np.abs(np.subtract(values, found["numpy"])).max() < 1e-11 * np.abs(expected).max()


def test_a_chebyshev_series_is_its_exact_sum(back_ends):
    chance = np.random.default_rng(6)
    within, terms = chance.uniform(-1, 1, 20), chance.normal(size=(3, 14)) * 0.5 ** np.arange(14)
    exact = np.vectorize(Fraction, [object])
    values = np.polynomial.chebyshev.chebval(exact(within), exact(terms.T)).astype(float)
    rates = np.polynomial.chebyshev.chebval(within, np.polynomial.chebyshev.chebder(terms.T))
    for name, function in back_ends("sphaerica.generated", "sky", "chebyshev_motion", 6):
        found = np.array(function(within, 1.0, 1.0, *terms.flat))
        assert np.abs(found[:3] - values).max() < 8 * UNIT * np.abs(terms).max(), name
        assert found[3:] == pytest.approx(rates, abs=1e-14), name

"""Every kernel of every topic, on every back end. A new kernel is tested here with no more work."""

import os

import numpy as np
import pytest

from sphaerica.codegen.digits.measuring import BOUND, Yardstick, contains, points
from sphaerica.derivations.topics import all_topics

POINTS = int(os.environ.get("SPHAERICA_ACCURACY_POINTS", "50"))
KERNELS = [pytest.param(t.name, k, id=f"{t.name}.{k.name}") for t in all_topics() for k in t.kernels]
# Near a zero of a long series, its error is that of its largest terms. tests/sky/test_series.py bounds that.
SERIES = ("nutation", "short_nutation", "origin_series", "tdb_less_tt", "chebyshev_motion")


@pytest.mark.parametrize(("topic", "kernel"), [x for x in KERNELS if x.values[1].name not in SERIES])
def test_within_the_bound_of_mpmath(topic, kernel, back_ends):
    yardstick = Yardstick.of(kernel, points(kernel, POINTS))
    assert yardstick.measured >= POINTS // 15, "too few points have a result to measure"
    for name, function in back_ends("sphaerica.generated", topic, kernel.name, len(kernel.trace.results)):
        worst = yardstick.worst(function)
        assert worst.units <= BOUND, f"on {name}: {worst}"


@pytest.mark.parametrize(("topic", "kernel"), KERNELS)
def test_bad_arguments_give_nan_and_empty_ones_nothing(topic, kernel, back_ends):
    good, rows = points(kernel, 5)[0], []
    for k, argument in enumerate(kernel.arguments):
        low, high = map(float, argument.domain.limits)
        outside = (np.nan, np.inf, -np.inf, low, high, np.nextafter(low, -np.inf), np.nextafter(high, np.inf))
        rows += [(*good[:k], x, *good[k + 1 :]) for x in outside if not contains(argument.domain, x)]
    for name, function in back_ends("sphaerica.generated", topic, kernel.name, len(kernel.trace.results)):
        assert np.isnan(function(*np.array(rows).T)).all(), name
        assert np.shape(function(np.empty((0, 3)), *good[1:]))[-2:] == (0, 3), name

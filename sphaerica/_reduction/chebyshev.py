"""Chebyshev series of a body's coordinates, as JPL's files hold them."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..calendar import J2000
from ..generated import sky as _kernels
from .clocks import DAY

TERMS = 14  # as many as one call of the kernel sums
KM_PER_AU = 149_597_870.7


def summed(within: Any, scale: Any, rate_scale: Any, columns: Sequence[Any], terms: int) -> Sequence[Any]:
    """A position and a velocity, from so many coefficients of x, then of y, then of z."""
    x, y, z = columns[:terms], columns[terms : 2 * terms], columns[2 * terms : 3 * terms]
    if terms <= TERMS:
        rest = [0.0] * (TERMS - terms)
        return _kernels.chebyshev_motion(within, scale, rate_scale, *x, *rest, *y, *rest, *z, *rest)
    axes = []
    for coefficients in (x, y, z):
        sums: Sequence[Any] = (0.0,) * 4
        for coefficient in reversed(coefficients[1:]):
            sums = _kernels.clenshaw_step(within, coefficient, *sums)
        axes.append(_kernels.clenshaw_end(within, scale, rate_scale, coefficients[0], *sums))
    return [*(axis.value for axis in axes), *(axis.rate for axis in axes)]


class Segment:
    """A segment of the SPK type 2 or 3, mapped into memory. Its records cover equal spans of time."""

    def __init__(self, segment: Any) -> None:
        numbers = np.asarray(segment.daf.map_array(segment.start_i, segment.end_i))
        start, length, size, count = numbers[-4:].tolist()
        self._records = numbers[:-4].reshape(int(count), int(size))
        self._terms = (int(size) - 2) // (3 if segment.data_type == 2 else 6)
        if not (length > 0 and count and self._terms > 0):
            raise ValueError("the segment has no records")
        self._first, self._days = J2000 + start / DAY, length / DAY
        self._start, self._length, self._last = start, length, int(count) - 1
        # A planet with no satellite in the file is given as at rest in its barycentre.
        self.is_nil = count == 1 and not self._records[0, 2:].any()

    def motion(self, day: Any, offset: Any) -> Sequence[Any]:
        """In au and au/day. NaN gives NaN."""
        place, last = (day - self._first + offset) / self._days, self._last
        if isinstance(place, float):
            index: Any = int(min(place, last)) if place > 0 else 0
            columns = self._records[index, 2:].tolist()
        else:
            index = np.fmin(np.fmax(place, 0), last).astype(np.intp)
            rows = self._records.take(index, axis=0)
            columns = list(rows.transpose(-1, *range(index.ndim))[2 : 2 + 3 * self._terms])
        radius = self._length / 2
        within = _kernels.part_of_span(day, offset, self._start + radius + self._length * index, radius)
        return summed(within, 1 / KM_PER_AU, DAY / radius / KM_PER_AU, columns, self._terms)

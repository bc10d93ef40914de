"""Where the search for an orbit starts: stretches of the arc that suit a preliminary method."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ..._arrays.checks import Array
from .._observations import Observations
from .._preliminary.triplet import outer_and_middle

# Days, in the order tried: a month suits most bodies, a near one needs less and a distant one more.
_SPANS = (30, 10, 90, 3, 250, 1, 800)
_FOR_EACH_SPAN = 2
_ENOUGH = 400


def _merit(times: Array, first: NDArray[np.intp], last: NDArray[np.intp]) -> Array:
    """The bend of a path grows as the product of the two intervals. More nights check it better."""
    middle = (times[first] + times[last]) / 2
    after = np.clip(np.searchsorted(times, middle), 1, len(times) - 1)
    bend = np.max([(times[k] - times[first]) * (times[last] - times[k]) for k in (after - 1, after)], axis=0)
    nights = np.cumsum(np.diff(times, prepend=times[0]) > 0.5)
    return np.asarray(bend * np.minimum(nights[last] - nights[first] + 1, 8))


def windows(observations: Observations) -> Iterator[Observations]:
    """Stretches with three good moments in them, the most promising first. The last is the whole arc."""
    times, count = observations.jd_tdb, len(observations)
    found: list[tuple[int, int, int, int, int]] = []
    for span in _SPANS:
        first, last = np.arange(count), np.searchsorted(times, times + span, "right") - 1
        merit = _merit(times, first, last)
        for rank in range(_FOR_EACH_SPAN):
            if merit[best := int(np.argmax(merit))] > 0:
                # Three nights come before two, and two before one, whatever the span.
                nights = 1 + int(np.count_nonzero(np.diff(times[best : last[best] + 1]) > 0.5))
                found.append((-min(nights, 3), rank, len(found), best, int(last[best])))
                merit[(first <= last[best]) & (last >= best)] = 0
    for start, end in dict.fromkeys([*(entry[3:] for entry in sorted(found)), (0, count - 1)]):
        yield observations[start : end + 1]


def variations(window: Observations) -> Iterator[Observations]:
    """The window; then without each of its three chosen observations, for one of them may be wrong."""
    yield window
    for row in outer_and_middle(window.jd_tdb):
        if len(np.unique((rest := window[np.arange(len(window)) != row]).jd_tdb)) >= 3:
            yield rest


def thinned(observations: Observations) -> Observations:
    """Enough to find the orbit from. A lone observation is worth more than one of a crowd."""
    if len(observations) <= 2 * _ENOUGH:
        return observations
    gaps = np.diff(observations.jd_tdb, prepend=observations.jd_tdb[0], append=observations.jd_tdb[-1])
    worth = np.cumsum(np.maximum(gaps[:-1], gaps[1:]) ** 0.25 + 1e-3)
    return observations[np.unique(np.searchsorted(worth, np.linspace(worth[0], worth[-1], _ENOUGH)))]

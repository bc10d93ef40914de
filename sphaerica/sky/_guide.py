"""A body's course as Chebyshev series, which tell a search where to look. No result is read from them."""

from typing import Any

import numpy as np

from .._arrays.batches import in_blocks
from .._reduction import orientation
from .._reduction.chebyshev import summed
from ..ephemeris import Ephemeris
from ._bodies import THE_MOON, Member, Orbiting, Target, require_lasting
from ._chain import Vector, View

_TERMS = 11
_NODES = np.polynomial.chebyshev.chebpts1(_TERMS)
_FROM_VALUES = np.linalg.inv(np.polynomial.chebyshev.chebvander(_NODES, _TERMS - 1)).T
# Over so many days a series holds the Moon, or any slower body, to a fraction of a second of arc.
_MOON_DAYS, _OTHER_DAYS, _FEWEST_DAYS = 12.0, 32.0, 2.0**-7
# A last term larger than this part of the distance shows a span that is too long, as in a close approach.
_ROUGH = 2e-5
# In au. A star's parallax is in its direction already, so any distance that the Earth is lost in will do.
_FAR = 1e12


class Guide:
    """The apparent vector from the Earth's centre, in the axes from which the rotation angle counts.

    It holds for the days of TT from each of `first` to its `last`.
    """

    def __init__(self, body: Target, source: Ephemeris, first: Any, last: Any) -> None:
        require_lasting(body, source, first.min(), last.max())
        self.days = _MOON_DAYS if body == THE_MOON else _OTHER_DAYS
        while not self._fit(body, source, first, last) and self.days > _FEWEST_DAYS:
            self.days /= 4

    def _fit(self, body: Target, source: Ephemeris, first: Any, last: Any) -> bool:
        lowest, highest = np.floor(first / self.days), np.floor(last / self.days)
        reach = np.arange((highest - lowest).max() + 1)[:, None]
        self._numbers = np.unique(np.minimum(lowest + reach, highest))
        # An orbit may end at an impact, and an ephemeris does end.
        low, high = first.min(), last.max()
        begins, ends = (np.clip((self._numbers + k) * self.days, low - 1e-4, high + 1e-4) for k in (0, 1))
        self._middles, self._radii = (begins + ends) / 2, (ends - begins) / 2

        def vector(day: Any, tt: Any) -> Vector:
            view = View.of(source, day, tt, time := orientation.centuries(day, tt))
            is_near = isinstance(body, Member | Orbiting)
            seen = view.seen_at_distance(body) if is_near else [_FAR * x for x in view.seen(body)]
            return orientation.turned(seen, orientation.Equator.at(time, short=True).intermediate())

        nodes = [np.repeat(self._middles, _TERMS), np.outer(self._radii, _NODES).ravel()]
        terms = np.reshape(in_blocks(vector, nodes), (3, -1, _TERMS)) @ _FROM_VALUES
        self._rows = terms.swapaxes(0, 1).reshape(-1, 3 * _TERMS)
        is_rough = np.abs(terms[..., -2:]).max((0, 2)) > _ROUGH * np.abs(terms[..., 0]).max(0)
        return body == THE_MOON or not is_rough.any()

    def motion(self, jd_tt: Any) -> Vector:
        """The vector and its rate, in au and au/day."""
        index = self._numbers.searchsorted(np.floor(jd_tt / self.days))
        radius = self._radii[index]
        within = (jd_tt - self._middles[index]) / radius
        return summed(within, 1.0, 1 / radius, list(self._rows.take(index, axis=0).T), _TERMS)

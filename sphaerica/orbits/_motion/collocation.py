"""One stretch of a path, found by collocation at Chebyshev points, with its variational equations.

Each evaluation of the forces covers the whole stretch in one call. A general solver would spend its time in
Python, call by call.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from ..._arrays.checks import Array
from ..._arrays.vectors import length
from .forces import Field

_TOLERANCE = 1e-13  # au in a stretch
_MOST_ROUNDS = 12
_NODES = chebyshev.chebpts2(20)
PARTS = (_NODES + 1) / 2
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_NODES, len(_NODES) - 1))
# From values at the nodes to the series of their first and second integrals, over a stretch of length 1.
_INTEGRALS = [chebyshev.chebint(_TO_SERIES, count, lbnd=-1, scl=0.5) for count in (1, 2)]
_ONCE, _TWICE = (chebyshev.chebval(_NODES, series).T for series in _INTEGRALS)


class Stretch(NamedTuple):
    """The state and its derivatives are the columns of one matrix, which one linear rule carries along."""

    start: float
    days: float
    initial: Array  # 6 × columns
    accelerations: Array  # nodes × 3 × columns
    apart: Array  # nodes × bodies × 3

    def _carried(self, once: Any, twice: Any, parts: Array) -> Array:
        place, motion = self.initial[:3], self.initial[3:]
        gained, bent = (np.tensordot(self.days * x, self.accelerations, 1) for x in (once, twice))
        return np.hstack([place + self.days * (parts[:, None, None] * motion + bent), motion + gained])

    def at(self, parts: Array) -> Array:
        basis = chebyshev.chebvander(2 * parts - 1, len(_NODES) + 1)
        return self._carried(basis[:, :-1] @ _INTEGRALS[0], basis @ _INTEGRALS[1], parts)

    @property
    def final(self) -> Array:
        return np.asarray(self._carried(_ONCE[-1:], _TWICE[-1:], PARTS[-1:])[0])

    def from_body(self, body: int, parts: Array) -> Array:
        """Good only near that body, where stretches are short."""
        return np.asarray(chebyshev.chebval(2 * parts - 1, _TO_SERIES @ self.apart[:, body]).T)


def solved(
    start: float,
    days: float,
    initial: Array,
    guess: tuple[Array, Array],
    bodies: Array,
    field: Callable[[Array, Array], Field],
) -> Stretch | None:
    """Newton's method from a guess of the places and the velocities at the nodes.

    None if the stretch is too long for the tolerance.
    """
    (r, v), size = guess, 3 * len(_NODES)
    once, twice = days * _ONCE, days**2 * _TWICE
    drift, motion = initial[:3] + days * PARTS[:, None, None] * initial[3:], initial[3:]
    tolerance = _TOLERANCE * max(1.0, float(abs(r).max()))
    for _ in range(_MOST_ROUNDS):
        pull, by_place, by_velocity, by_terms = field(apart := r[:, None] - bodies, v)
        if not abs(_TO_SERIES[-2:] @ pull).max() * (days / len(_NODES)) ** 2 < tolerance:
            return None
        coupling = (
            twice[:, None, :, None] * by_place[:, :, None] + once[:, None, :, None] * by_velocity[:, :, None]
        )
        wanted = by_place @ drift + by_velocity @ motion
        wanted[..., 7:] += by_terms
        # The first column is solved for its change from `pull`, which keeps the digits.
        gaps = drift[..., 0] + twice @ pull - r, motion[:, 0] + once @ pull - v
        wanted[..., :1] = by_place @ gaps[0][..., None] + by_velocity @ gaps[1][..., None]
        found = np.linalg.solve(np.eye(size) - coupling.reshape(size, size), wanted.reshape(size, -1))
        accelerations = found.reshape(wanted.shape)
        change = accelerations[..., 0].copy()
        accelerations[..., 0] += pull
        step = gaps[0] + twice @ change
        r, v = r + step, v + gaps[1] + once @ change
        # What the step leaves is of the second order: its own effect, times its size beside the distance.
        if days**2 * abs(change).max() * abs(step).max() < tolerance * length(apart).min():
            return Stretch(start, days, initial, accelerations, r[:, None] - bodies)
    return None

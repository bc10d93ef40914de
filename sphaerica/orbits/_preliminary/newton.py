"""Newton's method (Principia III, Proposition XLI): a parabola from trial places of the comet."""

from typing import Any

import numpy as np

from ..._arrays.checks import Array
from ..._arrays.vectors import length
from ...generated import orbits as formulas
from .. import _frames
from .._observations import Observations
from .._orbit import Orbit
from .triplet import MU, Triplet, zeros

# The cosine of the angle between the ecliptic and the plane of the outer sights, below which those two
# look nearly parallel in the drawing.
_LEAST_PROJECTION = 0.2
_MOST_DRAWINGS, _SETTLED = 40, 1e-13


def newton(observations: Observations) -> list[Orbit]:
    """Every admissible parabola from the first observation, the last, and the one nearest their middle.

    The figure is drawn on the ecliptic, as Newton draws it. Where the longitude hardly changes, it is drawn
    on the plane of the outer lines of sight, as Krylov advises.
    """
    triplet = Triplet(observations)
    pole = _frames.to_ecliptic(observations.equinox)[2]
    if abs(formulas.height_above_plane(pole, triplet.sights[0], triplet.sights[2])) < _LEAST_PROJECTION:
        pole = triplet.pole
    with np.errstate(all="ignore"):
        roots = zeros(lambda middle: _figure(triplet, pole, middle)[1])
        found = _figure(triplet, pole, np.array(roots))[0]
        return triplet.admissible(triplet.orbit_through(distances, parabolic=True) for distances in found)


def _figure(triplet: Triplet, pole: Array, middle: Array) -> tuple[Array, Any]:
    """For trial places B: the distances of A, B and C, and how far the chord AC is from that of Lemma X.

    The chord passes through E, which divides it as the times. E starts at B; Lemma XI then gives the sagitta,
    and Lemma VIII the way from E to B, until the figure stands still.
    """
    distances, bulge = np.repeat(middle[:, None], 3, axis=1), np.zeros(len(middle))
    crossing = place = triplet.places(distances)[:, 1]
    for _ in range(_MOST_DRAWINGS):
        before, after = np.diff(triplet.emitted(distances)).T
        whole, previous = before + after, distances.copy()
        distances[:, 0], distances[:, 2] = triplet.outer_distances(
            crossing, after / whole, before / whole, pole
        )
        start, _, end = triplet.places(distances).swapaxes(0, 1)
        first, last, chord = length(start), length(end), length(end - start)
        bulge, wanted = formulas.newton_segment(first + last, bulge, whole, MU)
        offset = formulas.newton_offset(formulas.chord_lean(start, end), bulge, (before - after) / whole)
        crossing = place - formulas.chord_to_arc(start, end, *offset)
        if not (
            moving := abs(distances - previous).max(axis=1) > _SETTLED * (1 + middle) / length(triplet.pole)
        ).any():
            break
    return distances, np.where(~moving & (distances > 0).all(axis=1), chord / wanted - 1, np.nan)

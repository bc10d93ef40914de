"""Choosing among the kernels that add an offset to a direction, or turn it."""

from collections.abc import Sequence
from typing import Any

from numpy.typing import ArrayLike

from .._arrays.vectors import entries
from ..generated import parallax, precession, sky
from ..generated.parallax import Displaced
from ..generated.precession import Direction


def shifted(
    longitude: ArrayLike, latitude: ArrayLike, shifts: Sequence[Any], sign: int = 1
) -> Direction[Any]:
    return Direction(*sky.shifted_direction(longitude, latitude, shifts[0], shifts[1], sign))


def displaced(
    longitude: ArrayLike, latitude: ArrayLike, offset: Sequence[Any], *, undo: bool, first_order: bool
) -> Displaced[Any]:
    x, y, z = offset
    exact = parallax.undisplaced_direction if undo else parallax.displaced_direction
    found: Displaced[Any] = exact(longitude, latitude, x, y, z)
    if not first_order:
        return found
    shifts = parallax.displacement_shifts(longitude, latitude, x, y, z)
    return Displaced(*shifted(longitude, latitude, shifts, -1 if undo else 1), found.stretch)


def turned(vector: Sequence[Any], matrix: Any) -> Direction[Any]:
    """The direction of a vector, given by its components, in the axes to which the matrix leads."""
    return Direction(*precession.turned_direction(*[*vector, *entries(matrix)]))

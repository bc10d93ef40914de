"""Between vectors and matrices on an array's last axes, and the components that kernels take and give."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .checks import Array, doubles


def checked_vectors(vectors: ArrayLike, name: str) -> Array:
    array: Array = doubles(vectors)
    if array.shape[-1:] != (3,):
        raise ValueError(f"{name} needs 3 components on its last axis, but has the shape {array.shape}")
    return array


def components(vectors: ArrayLike, name: str = "a vector") -> tuple[Any, Any, Any]:
    array = checked_vectors(vectors, name)
    x, y, z = array.transpose(-1, *range(array.ndim - 1))
    return x, y, z


def stacked(parts: Sequence[Any]) -> Any:
    """Side by side on the last axis. They broadcast."""
    array = np.empty((*np.broadcast(*parts).shape, len(parts)))
    for k, part in enumerate(parts):
        array[..., k] = part
    return array


def length(vectors: Any) -> Any:
    return np.sqrt(np.vecdot(vectors, vectors))


def as_matrix(parts: Sequence[Any]) -> Array:
    rows: Array = stacked(parts)
    return rows.reshape(*rows.shape[:-1], 3, 3)


def entries(matrix: Any) -> list[Any]:
    """Row by row."""
    return [matrix[..., row, column] for row in range(3) for column in range(3)]


def times(matrix: Any, vector: Any) -> Any:
    return vector @ matrix.T if matrix.ndim == 2 else (matrix @ vector[..., None])[..., 0]

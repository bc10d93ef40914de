"""Broadcasting vectors against numbers, and running a chain of kernels on pieces that stay in the cache."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .checks import Array, doubles
from .vectors import checked_vectors

_PIECE = 8192


def flattened(
    vectors: Mapping[str, ArrayLike], numbers: Mapping[str, ArrayLike]
) -> tuple[tuple[int, ...], list[Array]]:
    """The common shape, then each vector as three rows and each number as one. The names are for errors."""
    arrays = {name: checked_vectors(value, name) for name, value in vectors.items()}
    arrays |= {name: doubles(value) for name, value in numbers.items()}
    shape = np.broadcast_shapes(*(a.shape[:-1] if name in vectors else a.shape for name, a in arrays.items()))
    return shape, [
        _spread(array, (*shape, 3)).reshape(-1, 3).T if name in vectors else _spread(array, shape).reshape(-1)
        for name, array in arrays.items()
    ]


def _spread(array: Array, shape: tuple[int, ...]) -> Array:
    return array if array.shape == shape else np.broadcast_to(array, shape)


def pieces(*arrays: Array) -> Iterator[list[Any]]:
    """The arrays, cut alike along their last axis."""
    for start in range(0, arrays[0].shape[-1], _PIECE):
        yield [array[..., start : start + _PIECE] for array in arrays]

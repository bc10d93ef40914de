"""Broadcasting vectors against numbers, and running a chain of kernels on pieces that stay in the cache."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._checks import Array, doubles

_PIECE = 8192


def flattened(
    vectors: Mapping[str, ArrayLike], numbers: Mapping[str, ArrayLike]
) -> tuple[tuple[int, ...], list[Array]]:
    """The common shape, then each vector as three rows and each number as one. The names are for errors."""
    arrays = {name: doubles(value) for name, value in {**vectors, **numbers}.items()}
    for name in vectors:
        if arrays[name].shape[-1:] != (3,):
            raise ValueError(
                f"{name} needs 3 components on its last axis, but has the shape {arrays[name].shape}"
            )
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


def components(vectors: ArrayLike) -> Array:
    """Vectors with their components first, to be unpacked into a kernel's arguments."""
    array: Array = doubles(vectors)
    return array.transpose(-1, *range(array.ndim - 1))


def joined(parts: Any) -> Array:
    """A kernel's results, side by side on the last axis."""
    return np.stack(parts, axis=-1)

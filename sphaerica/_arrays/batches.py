"""Broadcasting vectors against numbers, and running a chain of kernels on pieces that stay in the cache."""

import itertools
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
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


def extent(values: Any) -> tuple[float, float]:
    """The least and the greatest of those that are not NaN. If there are none, no bound is passed."""
    if isinstance(values, float):
        return values, values
    array = doubles(values)
    return np.fmin.reduce(array, None, initial=np.inf), np.fmax.reduce(array, None, initial=-np.inf)


def in_blocks(
    function: Callable[..., Sequence[Any]],
    arrays: Sequence[Any],
    size: int = _PIECE,
    kinds: Sequence[type] = (),
) -> Sequence[Any]:
    """The results of a function that treats each point by itself, in the shape of all its arguments.

    The arrays are cut first along an axis of the first, whose points should be the costly ones. Arrays of
    results are of doubles, unless their `kinds` are given.
    """
    shapes = [array.shape for array in arrays if type(array) is np.ndarray and array.ndim]
    if not shapes:
        return function(*arrays)
    shape = np.broadcast_shapes(*shapes)
    if math.prod(shape) <= size:
        whole = [_own(result, shape) for result in function(*arrays)]
        return [part.astype(kind) for part, kind in zip(whole, kinds, strict=True)] if kinds else whole
    results: list[Any] = []
    padded = [x.reshape((1,) * (len(shape) - x.ndim) + x.shape) if np.ndim(x) else x for x in arrays]
    leading = np.shape(padded[0]) or shape
    for block in _blocks(shape, sorted(range(len(shape)), key=lambda axis: leading[axis] == 1), size):
        found = function(*(_cut(array, block) for array in padded))
        results = results or _room(shape, kinds, len(found))
        for result, part in zip(results, found, strict=True):
            result[block] = part
    return results


def _room(shape: tuple[int, ...], kinds: Sequence[type], count: int) -> list[Any]:
    if not kinds or any(np.dtype(kind).itemsize != 8 for kind in kinds):
        return [np.empty(shape, kind) for kind in kinds or [float] * count]
    # For so cheap a function, fresh memory is half the cost, and one large piece of it is cheaper than many.
    return [part.view(kind) for part, kind in zip(np.empty((count, *shape)), kinds, strict=True)]


def _own(result: Any, shape: tuple[int, ...]) -> Any:
    return result if np.shape(result) == shape else np.broadcast_to(result, shape).copy()


def _blocks(shape: tuple[int, ...], axes: list[int], size: int) -> Iterator[tuple[slice, ...]]:
    steps = list(shape)
    for axis in axes:
        steps[axis] = max(1, min(shape[axis], size * steps[axis] // math.prod(steps)))
    cuts = ([slice(k, k + step) for k in range(0, n, step)] for n, step in zip(shape, steps, strict=True))
    return itertools.product(*cuts)


def _cut(array: Any, block: tuple[slice, ...]) -> Any:
    if not np.ndim(array):
        return array
    return array[tuple(part if n > 1 else slice(None) for part, n in zip(block, array.shape, strict=True))]

"""Many small independent fits in one call, on generated normal equations."""

import math
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import pointwise
from .._arrays.checks import Array, doubles
from ..generated import least_squares as kernels

# For each number of unknowns that has closed forms, the observations that its kernel adds in one call.
_AT_ONCE = {1: 5, 2: 5, 3: 5, 4: 2}
_CACHED_NUMBERS = 160_000  # of the equations at a time
# Normal equations lose as many digits as their independence has leading zeros. Below this, QR takes over.
_LEAST_INDEPENDENCE = 1e-5
_DEPENDENT = 1e-14


class ManyFits(NamedTuple):
    """As for one fit, with the fits on the leading axes. A fit that has no solution is NaN throughout."""

    solution: Array
    standard_errors: Array
    covariance: Array
    residuals: Array
    unit_weight_error: Array


class _Stack(NamedTuple):
    """The fits along one axis. `weights` is None if all are 1."""

    shape: tuple[int, ...]
    design: Array
    observed: Array
    weights: Array | None


@pointwise(design=2, observed=1, weights=1)
def solve_many(design: ArrayLike, observed: ArrayLike, weights: ArrayLike | None = None) -> Array:
    """The solutions alone of `fit_many`, with shape (..., unknowns). This is several times faster.

    A solution is NaN if its fit holds a NaN or a negative weight, or if its unknowns cannot be separated.
    """
    stack = _stacked(design, observed, weights)
    return _solved(stack, None).reshape(*stack.shape, stack.design.shape[-1])


@pointwise(design=2, observed=1, weights=1)
def fit_many(design: ArrayLike, observed: ArrayLike, weights: ArrayLike | None = None) -> ManyFits:
    """Independent fits: `design` is (..., rows, unknowns), the others (..., rows), and they broadcast.

    A fit is NaN if it holds a NaN or a negative weight, or if its unknowns cannot be separated.
    """
    stack = _stacked(design, observed, weights)
    count, rows, unknowns = stack.design.shape
    covariance = np.empty((count, unknowns, unknowns))
    solution = _solved(stack, covariance)
    with np.errstate(all="ignore"):
        residuals = stack.observed - np.einsum("fru,fu->fr", stack.design, solution)
        weighted = residuals if stack.weights is None else residuals * stack.weights
        used = rows if stack.weights is None else np.count_nonzero(stack.weights, axis=1)
        norm = np.sqrt(np.einsum("fr,fr->f", weighted, residuals))
        error = np.asarray(kernels.unit_weight_error(norm, used - unknowns))
        covariance *= np.square(error)[:, None, None]
        parts = (solution, np.sqrt(np.einsum("fuu->fu", covariance)), covariance, residuals, error)
    return ManyFits(*(part.reshape(stack.shape + part.shape[1:]) for part in parts))


def _stacked(design: ArrayLike, observed: ArrayLike, weights: ArrayLike | None) -> _Stack:
    matrices, values = doubles(design), doubles(observed)
    p = doubles(1.0 if weights is None else weights)
    if matrices.ndim < 2 or not 0 < matrices.shape[-1] <= matrices.shape[-2]:
        raise ValueError(
            f"design must be (..., rows, unknowns), with a row or more for each unknown, not {matrices.shape}"
        )
    rows, unknowns = matrices.shape[-2:]
    if values.shape[-1:] != (rows,):
        raise ValueError(f"each design has {rows} rows, but observed has the shape {values.shape}")
    try:
        shape = np.broadcast_shapes(matrices.shape[:-1], values.shape, p.shape)[:-1]
    except ValueError:
        shapes = f"design {matrices.shape}, observed {values.shape} and weights {p.shape}"
        raise ValueError(f"the shapes do not broadcast: {shapes}") from None

    def flat(array: Array, *core: int) -> Array:
        return np.broadcast_to(array, (*shape, *core)).reshape(math.prod(shape), *core)

    return _Stack(
        shape, flat(matrices, rows, unknowns), flat(values, rows), None if weights is None else flat(p, rows)
    )


def _solved(stack: _Stack, cofactors: Array | None) -> Array:
    """The solutions. It also fills `cofactors`, if they are given."""
    count, rows, unknowns = stack.design.shape
    solution, independence = np.empty((count, unknowns)), np.zeros(count)
    if unknowns in _AT_ONCE:
        _by_normal_equations(stack, solution, independence, cofactors)
    left = np.flatnonzero(~(independence >= _LEAST_INDEPENDENCE))
    length = max(1, 4 * _CACHED_NUMBERS // (rows * unknowns))
    for start in range(0, len(left), length):
        some = left[start : start + length]
        solution[some], factors = _by_qr(stack, some)
        if cofactors is not None:
            cofactors[some] = factors @ factors.mT
    return solution


def _by_normal_equations(
    stack: _Stack, solution: Array, independence: Array, cofactors: Array | None
) -> None:
    count, rows, unknowns = stack.design.shape
    add, solve, invert = (
        getattr(kernels, f"{name}_{unknowns}")
        for name in ("add_observations", "solve_normal", "invert_normal")
    )
    (above, right), at_once = np.triu_indices(unknowns), _AT_ONCE[unknowns]
    length = max(1024, _CACHED_NUMBERS // (rows * (unknowns + 1)) // 128 * 128)
    # Two sets of brackets take turns: a kernel that wrote over its arguments would have to copy them first.
    store = np.empty((2, len(above) + unknowns, length + 8))
    for start in range(0, count, length):
        some = slice(start, start + length)
        design, observed = stack.design[some].transpose(1, 2, 0), stack.observed[some].T
        weights = [1.0] * rows if stack.weights is None else stack.weights[some].T
        _read_ahead(stack, some)
        store[0] = 0.0
        totals, spare = (tuple(brackets[:, : observed.shape[1]]) for brackets in store)
        equations = [(p, *row, value) for p, row, value in zip(weights, design, observed, strict=True)]
        equations += [(0.0,) * (unknowns + 2)] * (-rows % at_once)
        for first in range(0, rows, at_once):
            add(*chain(*equations[first : first + at_once]), *totals, out=spare)
            totals, spare = spare, totals
        solve(*totals, out=(*solution[some].T, independence[some]))
        if cofactors is not None:
            invert(
                *totals[: len(above)],
                out=tuple(cofactors[some, i, k] for i, k in zip(above, right, strict=True)),
            )
            cofactors[some, right, above] = cofactors[some, above, right]


def _read_ahead(stack: _Stack, some: slice) -> None:
    """Brings the equations into the cache in order. Read column by column, memory is a third slower."""
    for array in (stack.design, stack.observed, stack.weights):
        if array is not None and array.flags.c_contiguous:
            array[some].view(np.int64).reshape(-1)[::8].sum()


def _by_qr(stack: _Stack, some: np.ndarray[tuple[int], np.dtype[np.intp]]) -> tuple[Array, Array]:
    """The solutions, and the inverses of the triangles."""
    unknowns = stack.design.shape[-1]
    with np.errstate(all="ignore"):
        columns = np.concatenate([stack.design[some], stack.observed[some, :, None]], axis=-1)
        if stack.weights is not None:
            columns *= np.sqrt(stack.weights[some, :, None])
        columns[~np.isfinite(columns).all(axis=(1, 2))] = 0.0
        triangle = np.asarray(np.linalg.qr(columns, mode="r"))[:, :unknowns]
        inverse = np.zeros((len(some), unknowns, unknowns))
        for k in reversed(range(unknowns)):
            known = np.einsum("fi,fij->fj", triangle[:, k, k + 1 : -1], inverse[:, k + 1 :])
            inverse[:, k] = (np.eye(unknowns)[k] - known) / triangle[:, k, k, None]
        growth = np.abs(inverse).max(axis=2) * np.abs(triangle[..., :-1]).max(axis=1)
        inverse[~(growth.max(axis=1) * _DEPENDENT < 1)] = np.nan
        return np.einsum("fij,fj->fi", inverse, triangle[..., -1]), inverse

"""One linear adjustment: its input checked, its solution, and what follows from it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import pointwise, whole
from .._arrays.checks import Array, doubles, require_finite
from ..generated.least_squares import probable_error, unit_weight_error
from . import _refined_qr


class RankDeficiencyError(np.linalg.LinAlgError):
    """The observations do not determine every unknown. It is a ValueError.

    `groups` holds the columns of the design that cannot be told apart, one tuple for each set of them.
    """

    def __init__(self, message: str, groups: Sequence[Sequence[int]] = ()) -> None:
        super().__init__(message)
        self.groups = tuple(map(tuple, groups))


class NormalEquations(NamedTuple):
    """`matrix @ solution = right_side`. Each row of the two together adds up to its `control` sum."""

    matrix: Array
    right_side: Array
    control: Array


@dataclass(frozen=True, eq=False, kw_only=True)
class Fit:
    """The result of an adjustment of n observations for k unknowns, in the units of each.

    Fields:
        solution, standard_errors: shape (k,)
        covariance: shape (k, k), scaled by the square of the error of unit weight
        residuals: observed − fitted, shape (n,)
        unit_weight_error: √(Σ weight · residual² / (n − k))
        degrees_of_freedom: n − k, where rows of weight 0 do not count

    The errors come from the residuals, so they are NaN if there is no observation to spare.
    """

    solution: Array
    standard_errors: Array
    covariance: Array
    residuals: Array = field(repr=False)  # observed − fitted
    unit_weight_error: float
    degrees_of_freedom: int
    _factor: Array = field(repr=False)

    @property
    def cofactors(self) -> Array:
        """The inverse of the normal matrix: the covariance, if the weights are 1/σ² with σ known."""
        return self._factor @ self._factor.T

    @property
    def probable_errors(self) -> Array:
        """0.6745 times the standard errors: half of all errors are smaller."""
        return np.asarray(probable_error(self.standard_errors))

    @property
    def weights_of_unknowns(self) -> Array:
        """The reciprocals of the diagonal of the cofactors."""
        return 1 / _lengths(self._factor) ** 2

    @property
    def correlations(self) -> Array:
        """The correlations of the unknowns, from −1 to 1, with shape (k, k)."""
        directions = self._factor / _lengths(self._factor)[:, None]
        correlations = np.clip(directions @ directions.T, -1.0, 1.0)
        np.fill_diagonal(correlations, 1.0)
        return correlations

    @pointwise(gradient=1)
    def error_of(self, gradient: ArrayLike) -> Array | float:
        """The standard error of a function of the unknowns, from its derivatives by them (the last axis)."""
        rates = doubles(gradient)
        if rates.shape[-1:] != self.solution.shape:
            raise ValueError(f"the gradient has the shape {rates.shape}, for {len(self.solution)} unknowns")
        return self.unit_weight_error * _lengths(rates @ self._factor)


def _lengths(rows: Array) -> Array:
    return np.asarray(np.hypot.reduce(rows, axis=-1, initial=0.0))


def _equations(
    design: ArrayLike, observed: ArrayLike, weights: ArrayLike | None
) -> tuple[Array, Array, Array | None]:
    matrix, values = doubles(design), doubles(observed)
    matrix = matrix[:, None] if matrix.ndim == 1 else matrix
    if matrix.ndim != 2 or not matrix.size:
        raise ValueError(
            f"design needs a row for each observation and a column for each unknown, not {matrix.shape}"
        )
    if values.shape != matrix.shape[:1]:
        raise ValueError(f"design has {len(matrix)} rows, but observed has the shape {values.shape}")
    require_finite(matrix, "design")
    require_finite(values, "observed")
    return matrix, values, None if weights is None else checked_weights(weights, len(matrix))


def checked_weights(weights: ArrayLike, rows: int) -> Array:
    p = require_finite(doubles(weights), "weights")
    if p.shape not in ((), (rows,)):
        raise ValueError(f"there are {rows} rows, but weights has the shape {p.shape}")
    p = np.broadcast_to(p, rows)
    if (p < 0).any():
        raise ValueError(f"weights[{p.argmin()}] is {p.min()}, and a weight cannot be negative")
    return p


@whole()
def normal_equations(
    design: ArrayLike, observed: ArrayLike, weights: ArrayLike | None = None
) -> NormalEquations:
    """The normal equations of an adjustment, with Gauss's control sums.

    The arguments are those of `fit`. The result is for reading: `fit` does not go through these equations,
    because they square the condition number. Dependent columns give a singular matrix, and no error.

    Source: Rudzki III.
    """
    matrix, values, p = _equations(design, observed, weights)
    weighted = matrix.T if p is None else matrix.T * p
    return NormalEquations(weighted @ matrix, weighted @ values, weighted @ (matrix.sum(axis=1) + values))


@whole()
def fit(
    design: ArrayLike,
    observed: ArrayLike,
    weights: ArrayLike | None = None,
    *,
    names: Sequence[str] | None = None,
) -> Fit:
    """The x that makes Σ weight · (observed − design @ x)² least.

    Arguments:
        design: shape (n, k), with a row for each observation and a column for each unknown
        observed: shape (n,), in any unit
        weights: shape (n,), not negative, and proportional to 1/σ². The default is 1. A row of weight 0
            gets a residual and counts for nothing else
        names: those of the unknowns, for the message of an error

    Raises ValueError for a NaN, an infinity or a negative weight, and RankDeficiencyError if the observations
    do not determine every unknown.

    Source: Rudzki III, with (48) and (61) for the errors. The method is QR with refinement.
    """
    matrix, values, p = _equations(design, observed, weights)
    unknowns = matrix.shape[1]
    if names is not None and len(names) != unknowns:
        raise ValueError(f"there are {len(names)} names for {unknowns} unknowns")
    used = slice(None) if p is None or p.all() else p > 0
    rows, p = matrix[used], None if p is None else p[used]
    if len(rows) < unknowns:
        which = "" if len(rows) == len(matrix) else " of positive weight"
        raise RankDeficiencyError(
            f"too few observations{which}: {len(rows)} cannot determine " + _listed(range(unknowns), names),
            [range(unknowns)],
        )
    try:
        solved = _refined_qr.solve(rows, values[used], p)
    except _refined_qr.Dependent as found:
        raise RankDeficiencyError(_diagnosis(rows, p, found.groups, names), found.groups) from None

    residuals = solved.residuals
    if len(rows) < len(matrix):
        residuals = values - matrix @ solved.solution
        residuals[used] = solved.residuals
    freedom = len(rows) - unknowns
    error = float(unit_weight_error(solved.residual_norm, freedom))
    spread = error * solved.factor
    with np.errstate(over="ignore"):
        covariance = spread @ spread.T
    return Fit(
        solution=solved.solution,
        standard_errors=_lengths(spread),
        covariance=covariance,
        residuals=residuals,
        unit_weight_error=error,
        degrees_of_freedom=freedom,
        _factor=solved.factor,
    )


class WeightedMean(NamedTuple):
    """`error` is the mean error of the mean, and `unit_weight_error` that of one value of weight 1."""

    mean: float
    error: float
    probable_error: float
    weight: float
    unit_weight_error: float


@whole()
def weighted_mean(values: ArrayLike, weights: ArrayLike | None = None) -> WeightedMean:
    """The most probable value of one quantity that was measured many times, and its errors.

    Arguments:
        values: shape (n,), in any unit, which is also that of the mean and its errors
        weights: shape (n,), not negative, and proportional to 1/σ². The default is 1

    The errors come from the scatter, so they are NaN for a single value. Raises ValueError as `fit` does.

    Source: Rudzki III.
    """
    measured = require_finite(doubles(values), "values")
    if measured.ndim != 1 or not measured.size:
        raise ValueError(f"values must be one or more numbers in a row, not of the shape {measured.shape}")
    found = fit(np.ones(len(measured)), measured, weights, names=["the mean"])
    parts = (found.solution, found.standard_errors, found.probable_errors, found.weights_of_unknowns)
    mean, error, probable, weight = (float(part[0]) for part in parts)
    return WeightedMean(mean, error, probable, weight, found.unit_weight_error)


@whole()
def propagate(jacobian: ArrayLike, covariance: ArrayLike) -> Array:
    """The covariance J C Jᵀ of functions of correlated quantities, to the first order.

    Arguments:
        jacobian: shape (..., m, k), with a row for each function, or one gradient of shape (k,)
        covariance: shape (..., k, k)

    Returns shape (..., m, m), or the variance for one gradient. Leading axes broadcast.

    Source: Rudzki III, extended to correlated quantities.
    """
    rates, given = doubles(jacobian), doubles(covariance)
    if not rates.ndim or given.shape[-2:] != rates.shape[-1:] * 2:
        raise ValueError(f"a jacobian of the shape {rates.shape} does not fit a covariance of {given.shape}")
    return np.asarray(rates @ given @ (rates if rates.ndim == 1 else rates.mT))


def _listed(columns: Sequence[int], names: Sequence[str] | None) -> str:
    *first, last = (str(k if names is None else names[k]) for k in columns)
    listed = f"{', '.join(first)} and {last}" if first else last
    if names is not None:
        return listed
    return f"the unknowns of columns {listed}" if first else f"the unknown of column {listed}"


def _diagnosis(rows: Array, p: Array | None, groups: list[list[int]], names: Sequence[str] | None) -> str:
    findings = [
        f"{_listed(group, names)} cannot be separated: their columns are linearly dependent"
        if len(group) > 1
        else f"no observation depends on {_listed(group, names)}"
        for group in groups
    ]
    message = "rank deficiency: " + "; ".join(findings)
    if p is not None:
        try:
            _refined_qr.solve(rows, np.zeros(len(rows)), None)
        except _refined_qr.Dependent:
            return message
        return f"{message} under these weights, which range too widely: from {p.min():g} to {p.max():g}"
    return message

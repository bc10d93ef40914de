"""Equations of condition that are not linear: Gauss-Newton steps, damped as by Levenberg and Marquardt."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import whole
from .._arrays.checks import Array, doubles, require_finite
from .._arrays.parameters import numbers
from ._adjustment import Fit, RankDeficiencyError, checked_weights, fit

Model: TypeAlias = Callable[[Array], tuple[ArrayLike, ArrayLike]]

_EPSILON = 2.0**-52
_LEAST_DAMPING, _MOST_DAMPING = 1e-32, 1e30


class _Pace(NamedTuple):
    damping: float  # at the start
    memory: float  # how much of an unknown's largest influence so far still holds it back a step later


# Bold steps can leap to where an unknown has no influence left. Then the search starts again with short ones.
_BOLD, _CAUTIOUS = _Pace(1e-3, 0.5), _Pace(1e3, 1.0)


class ConvergenceError(ValueError):
    """The steps did not reach a least sum of squares. `last` holds the values that they stopped at."""

    def __init__(self, message: str, last: ArrayLike = ()) -> None:
        super().__init__(message)
        self.last = np.asarray(last, dtype=float)


class _Point(NamedTuple):
    unknowns: Array
    residuals: Array
    jacobian: Array
    norm: float  # √Σpv², infinite where the model has no value
    noise: float  # how much of it rounding could give

    @property
    def unseen(self) -> float:
        """A gain in Σpv² that is below its rounding."""
        return self.noise * (2 * self.norm + self.noise)

    def is_stationary(self, gain: float) -> bool:
        return gain <= max(100 * self.unseen, (1e-6 * self.norm) ** 2)


class _Problem(NamedTuple):
    model: Model
    observed: Array
    roots: Array  # of the weights

    def at(self, unknowns: Array) -> _Point:
        with np.errstate(all="ignore"):
            values, jacobian = (
                doubles(np.ma.filled(numbers(part, "model") * 1.0, np.nan))
                for part in self.model(unknowns.copy())
            )
            if values.shape != self.observed.shape or jacobian.shape != (len(values), len(unknowns)):
                raise ValueError(
                    f"the model must return {len(self.observed)} values, each with {len(unknowns)} "
                    f"derivatives in a row, not the shapes {values.shape} and {jacobian.shape}"
                )
            residuals = self.observed - values
            norm = float(np.linalg.norm(residuals * self.roots))
            sizes = np.abs(self.observed) + np.abs(jacobian) @ np.abs(unknowns)
            noise = 4 * _EPSILON * float(np.linalg.norm(sizes * self.roots))
        return _Point(
            unknowns, residuals, jacobian.copy(), norm if np.isfinite(norm + noise) else np.inf, noise
        )

    def triangle(self, point: _Point) -> tuple[Array, Array]:
        """R of the weighted Jacobian, and the part of the residuals that a step could remove."""
        whole = np.linalg.qr(
            np.column_stack([point.jacobian, point.residuals]) * self.roots[:, None], mode="r"
        )
        upper = np.asarray(whole[: len(point.unknowns)], dtype=float)
        return upper[:, :-1], upper[:, -1]


@whole()
def fit_nonlinear(
    model: Model,
    start: ArrayLike,
    observed: ArrayLike,
    weights: ArrayLike | None = None,
    *,
    names: Sequence[str] | None = None,
    max_iterations: int = 1000,
) -> Fit:
    """The least Σ weight · (observed − model)² that is reached downhill from `start`.

    Arguments:
        model: a function of the k unknowns. It returns the n computed values, and their derivatives by the
            unknowns with shape (n, k)
        start: the k starting values
        observed, weights, names: as for `fit`

    The minimum may be a local one. Raises ConvergenceError if none is reached within `max_iterations` steps.
    The method is Gauss and Newton's, with the damping of Levenberg and Marquardt.
    """
    unknowns = require_finite(doubles(start), "start")
    values = require_finite(doubles(observed), "observed")
    if unknowns.ndim != 1 or values.ndim != 1 or not unknowns.size:
        raise ValueError(
            f"start and observed must be rows of numbers, not {unknowns.shape} and {values.shape}"
        )
    p = checked_weights(1.0 if weights is None else weights, len(values))
    problem = _Problem(model, values, np.sqrt(p))
    point = problem.at(unknowns)
    if np.isinf(point.norm):
        row = int(np.argmin(np.isfinite(point.residuals) & np.isfinite(point.jacobian).all(axis=1)))
        raise ValueError(
            f"at the starting values the model or a derivative is not finite, for observed[{row}]"
        )
    if np.count_nonzero(p) < len(unknowns):
        fit(point.jacobian, point.residuals, p, names=names)  # says that they are too few

    try:
        return _settled(problem, point, p, names, max_iterations, _BOLD)
    except ConvergenceError as first:
        try:
            return _settled(problem, point, p, names, max_iterations, _CAUTIOUS)
        except ConvergenceError:
            raise first from None


def _settled(
    problem: _Problem, start: _Point, p: Array, names: Sequence[str] | None, max_iterations: int, pace: _Pace
) -> Fit:
    point, obstacle = _descend(problem, start, max_iterations, pace)
    try:
        step = fit(point.jacobian, point.residuals, p, names=names)
    except RankDeficiencyError as error:
        # Unknowns that can be separated elsewhere are no fault of the model.
        if obstacle or _has_full_rank(problem.at(start.unknowns * 1.01 + 0.01), p):
            raise ConvergenceError(
                f"the fit did not converge: it ran into a {error}", point.unknowns
            ) from None
        raise
    if not obstacle and not point.is_stationary(_reach(problem, point, step) ** 2):
        obstacle = ": it stalled where the sum of squares still has a slope"
    if obstacle:
        raise ConvergenceError(f"the fit did not converge{obstacle}", point.unknowns)
    point, step = _polished(problem, point, step, p)
    return replace(step, solution=point.unknowns, residuals=point.residuals)


def _reach(problem: _Problem, point: _Point, step: Fit) -> float:
    """How far an undamped step would move the weighted residuals."""
    return float(np.linalg.norm(point.jacobian @ step.solution * problem.roots))


def _has_full_rank(point: _Point, p: Array) -> bool:
    try:
        fit(point.jacobian, point.residuals, p)
    except ValueError:
        return False
    return True


def _descend(problem: _Problem, point: _Point, max_iterations: int, pace: _Pace) -> tuple[_Point, str]:
    """The lowest point reached, and words to say if the steps ran out."""
    damping, scale = pace.damping, np.zeros_like(point.unknowns)
    for _ in range(max_iterations):
        triangle, removable = problem.triangle(point)
        scale = np.maximum(scale * pace.memory, np.abs(triangle).max(axis=0))
        units = np.where(scale > 0, scale, 1.0)
        left, values, right = np.linalg.svd(triangle / units)
        parts = np.where(values > 8 * _EPSILON * values[0], removable @ left, 0.0)
        if parts @ parts <= point.unseen:
            return point, ""
        growth = 2.0
        while True:
            shares = values**2 / (values**2 + damping)
            trial = problem.at(point.unknowns + (parts * values / (values**2 + damping)) @ right / units)
            if trial.norm < point.norm:
                break
            damping, growth = damping * growth, 2 * growth
            if damping > _MOST_DAMPING:
                return point, ""
        expected = float(parts**2 @ (shares * (2 - shares)))
        gain = min(1.0, (point.norm - trial.norm) * (point.norm + trial.norm) / expected) if expected else 1.0
        point, damping = trial, max(_LEAST_DAMPING, damping * max(0.1, 1 - (2 * gain - 1) ** 3))
    return point, f" in {max_iterations} steps"


def _polished(problem: _Problem, point: _Point, step: Fit, p: Array) -> tuple[_Point, Fit]:
    """Undamped steps, for as long as they shrink. They see the half of the digits that Σpv² cannot."""

    for _ in range(50):
        trial = problem.at(point.unknowns + step.solution)
        if trial.norm > point.norm + 2 * point.noise:
            break
        try:
            after = fit(trial.jacobian, trial.residuals, p)
        except RankDeficiencyError:
            break
        if _reach(problem, trial, after) >= 0.95 * _reach(problem, point, step):
            break
        point, step = trial, after
    return point, step

"""Differential correction: the orbit that fits all the observations best, its covariance and its outliers."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ... import least_squares
from ..._arrays.checks import Array
from ..._arrays.vectors import length, stacked
from ...ephemeris import Source
from ...generated import kepler as two_body
from ...generated import orbits as formulas
from .._motion.integration import CollisionError, Motion, motion_from
from .._motion.prediction import Sights, sights
from .._observations import Observations
from .._orbit import Orbit
from .._preliminary.triplet import MU, inverse_axis, require_three
from .outliers import screened

Mask: TypeAlias = NDArray[np.bool_]
# A condition on the state: how far it is from being met, and the gradient of that, both in standard errors.
Condition: TypeAlias = Callable[[Array], tuple[float, Array]]

_MOST_STEPS, _MOST_HALVINGS, _STEPS_WHEN_VAGUE = 25, 7, 2
_SETTLED = 1e-4  # in χ², so a hundredth of a standard error
_PARABOLA_TOLERANCE = 1e-7  # in r/a


class UndeterminedOrbitError(ValueError):
    """The observations do not decide the orbit."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Solution:
    """An orbit beside its observations."""

    orbit: Orbit
    observations: Observations = field(repr=False)
    residuals: Array = field(repr=False)  # observed − computed, α cos δ and δ in two columns
    distances: Array = field(repr=False)  # from the observer
    used: Mask = field(repr=False)  # false for an outlier
    unit_weight_error: float  # NaN with no observation to spare
    method: str = ""  # the preliminary method that led to it
    warnings: tuple[str, ...] = ()

    @property
    def rms(self) -> float:
        """The root mean square of the residuals used, in one coordinate, unweighted."""
        return float(np.sqrt(np.mean(self.residuals[self.used] ** 2)))


class Equations(NamedTuple):
    """The equations of condition at one state, two to an observation, each of unit weight."""

    state: Array
    seen: Sights
    residuals: Array
    design: Array
    misfit: Array

    def cost(self, used: Mask, condition: Condition | None = None) -> float:
        total = np.sum(self.misfit[used] ** 2) + (condition(self.state)[0] ** 2 if condition else 0.0)
        return float(total) if np.isfinite(total) and np.isfinite(self.design).all() else np.inf

    def adjusted(self, used: Mask, condition: Condition | None = None) -> least_squares.Fit:
        design, misfit = self.design[used].reshape(-1, 6), self.misfit[used].ravel()
        if condition:
            excess, gradient = condition(self.state)
            design, misfit = np.vstack([design, gradient]), np.append(misfit, -excess)
        return least_squares.fit(design, misfit)


def equations(motion: Motion, state: Array, observations: Observations) -> Equations:
    with np.errstate(all="ignore"):
        course = motion.follow(state, observations.jd_tdb)
        seen = sights(course, observations.observer, observations._sun_velocity, observations._light_speed)
        residuals = stacked(
            formulas.sky_offsets(observations.right_ascension, observations.declination, *seen[:2])
        )
        rows = np.dstack([seen.rates[:, :2], residuals]) / observations.sigma[..., None]
        rows[:, 1] = formulas.independent_part(rows[:, 0], rows[:, 1], observations.correlation[:, None])
    return Equations(state, seen, residuals, rows[..., :6], rows[..., 6])


def parabola_condition(state: Array) -> tuple[float, Array]:
    distance = length(state[:3])
    _, _, by_place, by_velocity = two_body.invariant_rates(distance, MU)
    weight = distance / _PARABOLA_TOLERANCE
    return weight * inverse_axis(state), weight * np.repeat([by_place, by_velocity], 3) * state


def bound_condition(state: Array) -> tuple[float, Array]:
    """The speed away from the Sun is 0, give or take the scatter of those that leave a round orbit bound.

    G. Bernstein and B. Khushalani, Astron. J. 120, 3323 (2000), treat distant bodies so.
    """
    distance = length(state[:3])
    weight = 1 / formulas.bound_scatter(distance, MU)
    return float(weight * state[:3] @ state[3:]), weight * np.roll(state, 3)


def _onto_parabola(state: Array) -> Array:
    """The speed alone is changed, by Newton's method on 1/a."""
    state = state.copy()
    for _ in range(8):
        excess, gradient = parabola_condition(state)
        state[3:] *= 1 - excess / (gradient[3:] @ state[3:])
    return state


class Adjustment(NamedTuple):
    equations: Equations
    used: Mask
    cofactors: Array
    spare: int  # degrees of freedom

    @property
    def cost(self) -> float:
        return self.equations.cost(self.used)

    @property
    def variance(self) -> float:
        """That of unit weight, but at least 1: observations that agree by luck are no better for it."""
        return max(1.0, self.cost / self.spare) if self.spare > 0 else 1.0

    @property
    def covariance(self) -> Array:
        return self.variance * self.cofactors


def adjust(
    motion: Motion,
    state: Array,
    observations: Observations,
    *,
    parabolic: bool = False,
    reject: bool = True,
    condition: Condition | None = None,
) -> Adjustment | None:
    """Gauss-Newton steps, halved until they help. None if they lead to no minimum."""
    constrain = _onto_parabola if parabolic else np.asarray
    condition = parabola_condition if parabolic else condition

    def at(state: Array) -> Equations:
        return equations(motion, constrain(state), observations)

    try:
        here, used = at(state), np.ones(len(observations), bool)
        if not np.isfinite(here.cost(used, condition)):
            return None
        tried = set()
        for count in range(_MOST_STEPS):
            if reject:
                # A choice that comes round again would do so for ever.
                chosen = screened(here.design, here.misfit, partial(here.adjusted, condition=condition))
                reject = (chosen == used).all() or chosen.tobytes() not in tried
                tried.add((used := chosen).tobytes())
            step, cost = here.adjusted(used, condition), here.cost(used, condition)
            gain = cost - step.residuals @ step.residuals
            # An orbit that fits though it is hardly bounded lies in a valley with no floor worth seeking.
            errors = np.sqrt(np.diag(step.cofactors).reshape(2, 3).sum(axis=1))
            vague = (errors > length(here.state.reshape(2, 3))).any()
            if count >= _STEPS_WHEN_VAGUE and vague and cost < 2 * step.degrees_of_freedom + 9:
                return Adjustment(here, used, step.cofactors, step.degrees_of_freedom)
            scale = max(1.0, cost / max(step.degrees_of_freedom, 1))
            # An exact fit takes its last step too, so that its residuals show as zero.
            if gain < _SETTLED * scale and cost > 1:
                return Adjustment(here, used, step.cofactors, step.degrees_of_freedom)
            better = _descended(
                at, here.state, step.solution, partial(Equations.cost, used=used, condition=condition), cost
            )
            # Where no step helps, the minimum is reached as nearly as a curved valley allows.
            if gain < (_SETTLED if better else 1.0) * scale:
                return Adjustment(better or here, used, step.cofactors, step.degrees_of_freedom)
            if better is None:
                return None
            here = better
    except (least_squares.RankDeficiencyError, CollisionError):
        pass
    return None


def _descended(
    at: Callable[[Array], Equations],
    state: Array,
    step: Array,
    cost: Callable[[Equations], float],
    limit: float,
) -> Equations | None:
    # A step longer than the distance from the Sun is far outside where the equations hold.
    step = step * min(1.0, length(state[:3]) / max(2 * length(step[:3]), 1e-300))
    for halvings in range(_MOST_HALVINGS):
        try:
            there = at(state + step / 2**halvings)
        except CollisionError:
            continue
        if cost(there) < limit:
            return there
    return None


def solution_of(orbit: Orbit, observations: Observations, found: Adjustment, **changes: Any) -> Solution:
    state = found.equations.state
    return Solution(
        orbit=replace(orbit, position=state[:3], velocity=state[3:], covariance=found.covariance, **changes),
        observations=observations,
        residuals=found.equations.residuals,
        distances=found.equations.seen.distance,
        used=found.used,
        unit_weight_error=float(np.sqrt(found.cost / found.spare)) if found.spare > 0 else np.nan,
    )


def correct(
    orbit: Orbit,
    observations: Observations,
    *,
    perturbed: bool | None = None,
    parabolic: bool = False,
    reject_outliers: bool = True,
    ephemeris: Source = None,
) -> Solution:
    """The least-squares orbit nearest to a given one, at the same epoch.

    `perturbed` is by default as in the orbit, and `parabolic` holds e at 1. The start must be good enough for
    the whole arc; `determine` lengthens an arc by steps. Raises UndeterminedOrbitError if it is not.
    """
    require_three(observations)
    perturbed = orbit.perturbed if perturbed is None else perturbed
    motion = motion_from(orbit.epoch, perturbed, ephemeris)
    found = adjust(motion, orbit._state, observations, parabolic=parabolic, reject=reject_outliers)
    if found is None:
        raise UndeterminedOrbitError(
            "the correction does not converge: the arc is too short, or the orbit is too far off"
        )
    return solution_of(orbit, observations, found, perturbed=perturbed, parabolic=parabolic)

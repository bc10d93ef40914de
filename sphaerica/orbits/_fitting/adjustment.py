"""The equations of condition of an orbit, and their solution by least squares."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ... import kepler
from ..._arrays.checks import Array
from ..._arrays.vectors import length, stacked
from ...generated import kepler as two_body
from ...generated import orbits as formulas
from ...least_squares import RankDeficiencyError
from .._motion.integration import CollisionError, Motion
from .._motion.prediction import Sights, sights
from .._observations import Observations
from .._preliminary.triplet import MU, inverse_axis
from .linear import Step, solved
from .outliers import screened

Mask: TypeAlias = NDArray[np.bool_]
# A condition on the state: how far it is from being met, and the gradient of that, both in standard errors.
Condition: TypeAlias = Callable[[Array], tuple[float, Array]]

_MOST_STEPS, _MOST_HALVINGS, _STEPS_WHEN_VAGUE = 25, 7, 2
_SETTLED = 1e-4  # in χ², so a hundredth of a standard error
_PARABOLA_TOLERANCE = 1e-7  # in r/a
_MOST_CORRELATION = 0.9999


class Errors(NamedTuple):
    """The standard errors of α cos δ and δ in two columns, with that of the time in them."""

    sigma: Array
    correlation: Array

    def whitened(self, rows: Array) -> Array:
        """Pairs of rows, one pair to an observation, made independent and of unit weight."""
        rows = rows / self.sigma[..., None]
        rows[:, 1] = formulas.independent_part(rows[:, 0], rows[:, 1], self.correlation[:, None])
        return rows


def errors_of(observations: Observations, seen: Sights) -> Errors:
    east, north = observations.sigma.T
    shift = seen.motion * np.reshape(observations._time_error, (-1, 1))
    found = formulas.smeared_errors(east, north, observations.correlation, shift[:, 0], shift[:, 1])
    return Errors(stacked(found[:2]), np.clip(found.correlation, -_MOST_CORRELATION, _MOST_CORRELATION))


class Equations(NamedTuple):
    """The equations of condition at one state, two to an observation, each of unit weight."""

    state: Array  # and then any non-gravitational terms
    seen: Sights
    residuals: Array
    errors: Errors
    design: Array
    misfit: Array

    @staticmethod
    def weighed(state: Array, seen: Sights, residuals: Array, errors: Errors) -> "Equations":
        rows = errors.whitened(np.dstack([seen.rates[:, :2], residuals]))
        return Equations(state, seen, residuals, errors, rows[..., :-1], rows[..., -1])

    def cost(self, used: Mask, condition: Condition | None = None) -> float:
        total = np.sum(self.misfit[used] ** 2) + (condition(self.state[:6])[0] ** 2 if condition else 0.0)
        return float(total) if np.isfinite(total) and np.isfinite(self.design).all() else np.inf

    def adjusted(self, used: Mask, condition: Condition | None = None) -> Step:
        design, misfit = self.design[used].reshape(-1, len(self.state)), self.misfit[used].ravel()
        if condition:
            excess, gradient = condition(self.state[:6])
            gradient = np.append(gradient, 0 * self.state[6:])
            design, misfit = np.vstack([gradient, design]), np.append(-excess, misfit)
        return solved(design, misfit)


def equations(
    motion: Motion, state: Array, observations: Observations, errors: Errors | None = None
) -> Equations:
    with np.errstate(all="ignore"):
        seen = sights(motion.follow(state, observations.jd_tdb), observations._watchers)
        residuals = stacked(
            formulas.sky_offsets(observations.right_ascension, observations.declination, *seen[:2])
        )
        return Equations.weighed(state, seen, residuals, errors or errors_of(observations, seen))


def parabola_condition(state: Array) -> tuple[float, Array]:
    weight = length(state[:3]) / _PARABOLA_TOLERANCE
    return weight * inverse_axis(state), weight * two_body.invariant_gradients(
        state[:3], state[3:], MU
    ).inverse_axis


def bound_condition(state: Array) -> tuple[float, Array]:
    """The speed away from the Sun is 0, give or take the scatter of those that leave a round orbit bound.

    G. Bernstein and B. Khushalani, Astron. J. 120, 3323 (2000), treat distant bodies so.
    """
    distance, recession, *_ = two_body.orbit_invariants(*[*state, MU])
    weight = kepler.GAUSS_K / formulas.bound_scatter(distance, MU)  # the recession is r·v over Gauss's k
    return float(weight * recession), weight * two_body.invariant_gradients(
        state[:3], state[3:], MU
    ).recession


def _onto_parabola(state: Array) -> Array:
    """The speed alone is changed, by Newton's method on 1/a."""
    state = state.copy()
    for _ in range(8):
        excess, gradient = parabola_condition(state[:6])
        state[3:6] *= 1 - excess / (gradient[3:] @ state[3:6])
    return state


class Adjustment(NamedTuple):
    equations: Equations
    used: Mask
    factor: Array  # times its transpose, the inverse of the normal matrix
    spare: int  # degrees of freedom

    @staticmethod
    def of(equations: Equations, used: Mask, step: Step) -> "Adjustment":
        return Adjustment(equations, used, step.factor, step.spare)

    @property
    def cost(self) -> float:
        return self.equations.cost(self.used)

    @property
    def variance(self) -> float:
        """That of unit weight, but at least 1: observations that agree by luck are no better for it."""
        return max(1.0, self.cost / self.spare) if self.spare > 0 else 1.0

    @property
    def covariance(self) -> Array:
        return self.variance * self.factor @ self.factor.T


def adjust(
    motion: Motion,
    state: Array,
    observations: Observations,
    *,
    parabolic: bool = False,
    reject: bool = True,
    condition: Condition | None = None,
    tick: Callable[[], None] = lambda: None,
) -> Adjustment | None:
    """Gauss-Newton steps, halved until they help. None if they lead to no minimum."""
    constrain = _onto_parabola if parabolic else np.asarray
    condition = parabola_condition if parabolic else condition

    def at(state: Array, errors: Errors | None = None) -> Equations:
        tick()
        return equations(motion, constrain(state), observations, errors)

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
            gain = cost - step.left
            # An orbit that fits though it is hardly bounded lies in a valley with no floor worth seeking.
            errors = np.sqrt(np.sum(step.factor[:6].reshape(2, -1) ** 2, axis=1))
            vague = (errors > length(here.state[:6].reshape(2, 3))).any()
            if count >= _STEPS_WHEN_VAGUE and vague and cost < 2 * step.spare + 9:
                return Adjustment.of(here, used, step)
            scale = max(1.0, cost / max(step.spare, 1))
            # An exact fit takes its last step too, so that its residuals show as zero.
            if gain < _SETTLED * scale and cost > 1:
                return Adjustment.of(here, used, step)
            # The weights stand still during a step, or a faster body would seem to fit better.
            better = _descended(
                partial(at, errors=here.errors),
                here.state,
                step.solution,
                partial(Equations.cost, used=used, condition=condition),
                cost,
            )
            # Where no step helps, the minimum is reached as nearly as a curved valley allows.
            if gain < (_SETTLED if better else 1.0) * scale:
                return Adjustment.of(better or here, used, step)
            if better is None:
                return None
            here = Equations.weighed(*better[:3], errors_of(observations, better.seen))
    except (RankDeficiencyError, CollisionError):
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

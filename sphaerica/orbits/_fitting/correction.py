"""Differential correction: the orbit that fits all the observations best, its covariance and its outliers."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..._arrays.checks import Array
from ...ephemeris import Source
from .._motion.encounters import Encounters
from .._motion.forces import Forces
from .._motion.integration import motion_from
from .._non_gravitational import TERMS, Jets, OutgassingLaw, checked_law
from .._observations import Observations
from .._orbit import Orbit
from .._preliminary.triplet import require_three
from .adjustment import Adjustment, Mask, adjust
from .decision import UndeterminedOrbitError
from .shared_errors import shared_errors, widened

_WORTH_TELLING = 1.15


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
    notes: tuple[str, ...] = ()  # what was chosen, and why
    sigma: Array | None = field(default=None, repr=False)  # the observations', with the error of their times
    encounters: Encounters | None = field(default=None, repr=False)  # None where there was no search

    @property
    def rms(self) -> float:
        """The root mean square of the residuals used, in radians: of one coordinate, and unweighted."""
        return float(np.sqrt(np.mean(self.residuals[self.used] ** 2)))


def solution_of(
    orbit: Orbit,
    observations: Observations,
    fit: Adjustment,
    jets: Jets | None,
    *,
    exact: bool = True,
    **changes: Any,
) -> Solution:
    """Only the residuals of an `exact` least-squares fit can tell which errors the observations share."""
    shared = shared_errors(fit, observations) if exact else []
    covariance, warnings = widened(fit, shared), []
    if shared and (times := np.sqrt(np.diag(covariance) / np.diag(fit.covariance)).max()) > _WORTH_TELLING:
        warnings.append(
            f"the residuals are correlated: {', and '.join(error.cause for error in shared[:2])}."
            f" The standard errors allow for that, and are up to {times:.1f} times larger for it"
        )
    return Solution(
        orbit=orbit._with(fit.equations.state, covariance, jets, **changes),
        observations=observations,
        residuals=fit.equations.residuals,
        distances=fit.equations.seen.distance,
        used=fit.used,
        unit_weight_error=float(np.sqrt(fit.cost / fit.spare)) if fit.spare > 0 else np.nan,
        warnings=tuple(warnings),
        sigma=fit.equations.errors.sigma,
    )


def jets_to_fit(terms: bool | str | Sequence[str], law: str | OutgassingLaw) -> Jets | None:
    law = checked_law(law)
    if isinstance(terms, bool | np.bool_):
        return Jets(law) if terms else None
    names = {name.upper() for name in (terms.replace(",", " ").split() if isinstance(terms, str) else terms)}
    if not names or not names <= {*TERMS}:
        raise ValueError(f"the non-gravitational terms are some of {', '.join(TERMS)}, not {terms!r}")
    return Jets(law, tuple(k for k, name in enumerate(TERMS) if name in names))


def require_enough(observations: Observations, jets: Jets | None) -> None:
    require_three(observations)
    if jets and 2 * len(observations) <= 6 + len(jets.terms):
        raise ValueError(f"{len(observations)} observations are too few for non-gravitational terms")


def correct(
    orbit: Orbit,
    observations: Observations,
    *,
    perturbed: bool | None = None,
    parabolic: bool = False,
    reject_outliers: bool = True,
    ephemeris: Source = None,
    non_gravitational: bool | str | Sequence[str] | None = None,
) -> Solution:
    """The least-squares orbit nearest to a given one, at the same epoch.

    `perturbed` is by default as in the orbit, and `parabolic` holds e at 1. `non_gravitational` is as in
    `determine`; by default the orbit's terms that are not 0 are fitted, with its law.

    The start must be good enough for the whole arc; `determine` lengthens an arc by steps. Raises
    UndeterminedOrbitError if it is not.
    """
    own = orbit.non_gravitational
    values = own._terms if own else np.zeros(3)
    if non_gravitational is None:
        non_gravitational = bool(own) and ([name for name, x in zip(TERMS, values, strict=True) if x] or True)
    jets = jets_to_fit(non_gravitational, own.law if own else "water")
    require_enough(observations, jets)
    perturbed = orbit.perturbed if perturbed is None else perturbed
    motion = motion_from(orbit.epoch, Forces(perturbed, jets, orbit.name), ephemeris)
    start = np.append(orbit._state, values[list(jets.terms)] if jets else [])
    found = adjust(motion, start, observations, parabolic=parabolic, reject=reject_outliers)
    if found is None:
        raise UndeterminedOrbitError(
            "the correction does not converge: the arc is too short, or the orbit is too far off"
        )
    return solution_of(orbit, observations, found, jets, perturbed=perturbed, parabolic=parabolic)

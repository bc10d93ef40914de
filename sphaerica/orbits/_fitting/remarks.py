"""What a reader of an orbit must be told: how firm it is, which force it lacks, and what it runs into."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc

from ... import calendar
from ...least_squares import RankDeficiencyError
from .._formats.designations import is_comet
from .._motion.bodies import BODIES, title
from .._motion.encounters import Encounters
from .._motion.integration import CollisionError
from .._non_gravitational import LAWS, Jets
from .adjustment import Adjustment, equations, parabola_condition
from .correction import Solution
from .decision import BOUND, FEW_DAYS, Decision
from .search import POOR, VAGUE, Candidate, is_firm, rivals
from .shared_errors import shared_errors, widened

_SHORTEST_FOR_JETS, _FEWEST_FOR_JETS = 10, 12  # days and observations
_CHANCE = 1e-4
_COMETARY = 0.9  # an eccentricity
_RADII = {body.name: body.radius for body in BODIES}


class _Suspect(NamedTuple):
    jets: Jets
    cause: str
    options: str


_SQUARE, _AS_SQUARE = LAWS["inverse-square"], " --law inverse-square"
_OF_A_COMET = _Suspect(Jets(LAWS["water"]), "a comet's jets", "")
_OF_A_MINOR_PLANET = [
    _Suspect(
        Jets(_SQUARE, (1,)), "the Yarkovsky effect or a minor planet's pull", f"{_AS_SQUARE} --terms A2"
    ),
    _Suspect(Jets(_SQUARE, (0,)), "the pressure of sunlight", f"{_AS_SQUARE} --terms A1"),
    _OF_A_COMET._replace(cause="outgassing or a minor planet's pull"),
]


def _chance_without(jets: Jets, decision: Decision, candidate: Candidate) -> tuple[float, float]:
    """The chance that these terms are 0, and the rms that they would leave beside the present one.

    The fit is linear, and its covariance allows for the errors that the observations share.
    """
    search, fit = decision.search, candidate.fit
    state = np.append(fit.equations.state, np.zeros(len(jets.terms)))
    try:
        here = equations(search.motion(candidate.start.epoch, jets), state, search.observations)
        step = here.adjusted(fit.used, parabola_condition if search.parabolic else search.condition)
    except (RankDeficiencyError, CollisionError):
        return 1.0, 1.0
    after = Adjustment.of(here._replace(misfit=here.misfit - here.design @ step.solution), fit.used, step)
    covariance = widened(after, shared_errors(after, search.observations))[6:, 6:]
    scale = np.sqrt(np.diag(covariance))
    terms = step.solution[6:] / scale
    size = terms @ np.linalg.lstsq(covariance / np.outer(scale, scale), terms)[0]
    return float(chdtrc(len(terms), size)), float(np.sqrt(after.cost / fit.cost))


def missing_force(decision: Decision, candidate: Candidate) -> str:
    observations = decision.search.observations
    if (
        candidate.jets
        or len(observations) < _FEWEST_FOR_JETS
        or np.ptp(observations.jd_tdb) < _SHORTEST_FOR_JETS
    ):
        return ""
    cometary = is_comet(observations.name) or candidate.orbit.elements.eccentricity > _COMETARY
    suspects = [_OF_A_COMET] if cometary else _OF_A_MINOR_PLANET
    trials = [(*_chance_without(x.jets, decision, candidate), x) for x in suspects]
    # One term is the likelier cause, unless three leave clearly less.
    least = min(left for _, left, _ in trials)
    likely = [trial for trial in trials if trial[0] < _CHANCE and trial[1] < 1.1 * least]
    if not likely:
        return ""
    _, left, (_, cause, options) = min(likely, key=lambda trial: (len(trial[2].jets.terms), trial[1]))
    return (
        f"the residuals call for a force that is not in the fit, such as {cause}, which would take away"
        f" {1 - left**2:.0%} of their χ². Without it the elements are worse than they look:"
        f" use --non-gravitational{options}"
    )


def of_the_fit(solution: Solution, decision: Decision, candidate: Candidate, lacking: str) -> Iterator[str]:
    """`lacking` is the force that is known to be missing, if any."""
    observations, orbit, fit = solution.observations, solution.orbit, candidate.fit
    if (count := len(rivals(decision.found))) > 1:
        yield f"{count} different orbits fit these observations; one more observation will tell them apart"
    brief = np.ptp(observations.jd_tdb) < FEW_DAYS
    if decision.assumed != BOUND and not is_firm(fit._replace(spare=0), VAGUE / 10 if brief else VAGUE):
        yield "the arc is too short to fix the distance and the speed well; take the elements as rough"
    if decision.assumed:
        yield decision.assumed
    if len(observations) == 3 and not orbit.parabolic:
        yield "three observations fix an orbit exactly, so nothing checks them"
    if solution.unit_weight_error > POOR or np.mean(solution.used) < 0.85:
        if np.ptp(observations.jd_tdb) > 100 and not orbit.perturbed:
            cause = ": the planets' pull is left out; use --perturbed"
        elif orbit.parabolic:
            cause = ": the orbit may not be a parabola"
        else:
            cause = "" if lacking else ": the body may feel other forces, or the observations be poor"
        yield (
            f"the fit is poor, with residuals {solution.unit_weight_error:.1f} times their errors and "
            f"{np.count_nonzero(~solution.used)} outliers, so the elements are worse than they look{cause}"
        )
    if lacking:
        yield lacking


def of_encounters(met: Encounters) -> Iterator[str]:
    if met.impact:
        impact, name = met.impact, title(met.impact.body)
        doubt = "; but the orbit is so uncertain that it may miss" * (
            impact.place_sigma > _RADII[impact.body] / 6
        )
        when = calendar.format_date(impact.jd_utc).replace("T", " at ")
        yield f"the body hits {name} on {when} UTC, and the orbit ends at that impact{doubt}"
    for approach in met.approaches[: -1 if met.impact else None]:
        # Where the error is like the distance itself, it says nothing of so small a target.
        gap = approach.distance - _RADII[approach.body]
        if gap < 3 * approach.sigma < 100 * _RADII[approach.body]:
            date = calendar.format_date(approach.jd_utc, time=False)
            yield f"on {date} the body passes within three standard errors of hitting {title(approach.body)}"

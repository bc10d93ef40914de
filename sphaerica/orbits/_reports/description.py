"""A solution as plain data, which is also what a saved orbit holds."""

from typing import Any

import erfa
import numpy as np

from ... import calendar, kepler, sky
from ..._arrays.checks import Array
from ...angles import ARCSECOND
from ...ephemeris import Source
from ...generated import kepler as formulas
from .._fitting import planets
from .._fitting.correction import Solution
from .._formats.saved import plain, stored
from .._motion.bodies import KILOMETRE
from .._motion.encounters import Encounters

_KM_S = KILOMETRE * erfa.DAYSEC


def dates(jd: Array) -> list[str]:
    """As `calendar.format_date` writes them to 0.1 s, for very many."""
    rows = zip(*(part.tolist() for part in calendar.calendar_date(jd, decimals=1)), strict=True)
    return [
        f"{'-' * (year < 0)}{abs(year):04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:04.1f}"
        for year, month, day, hour, minute, second in rows
    ]


def _residuals(solution: Solution) -> list[dict[str, Any]]:
    observations = solution.observations
    sigma = observations.sigma if solution.sigma is None else solution.sigma
    east, north = (solution.residuals / ARCSECOND).round(3).T
    columns = {
        "line": observations.line.tolist(),
        "utc": dates(observations.jd_utc),
        "site": observations.site.tolist(),
        "ra_cos_dec_arcsec": east.tolist(),
        "dec_arcsec": north.tolist(),
        "sigma_arcsec": (sigma.max(axis=1) / ARCSECOND).round(3).tolist(),
        "distance_au": solution.distances.tolist(),
        "outlier": (~solution.used).tolist(),
    }
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _when(jd_utc: float, zone: str | None) -> dict[str, Any]:
    return {
        "utc": calendar.format_date(jd_utc, 1),
        **({"local": sky.format_time(jd_utc, zone)} if zone else {}),
    }


def _encounters(met: Encounters | None, zone: str | None) -> dict[str, Any]:
    if met is None:
        return {"impact": None, "approaches": [], "searched_utc": None}
    impact = met.impact and {
        "body": met.impact.body,
        **_when(met.impact.jd_utc, zone),
        "latitude": np.degrees(met.impact.latitude),
        "longitude": np.degrees(met.impact.longitude),
        "speed_km_s": met.impact.speed / _KM_S,
        "sigma_s": met.impact.time_sigma * erfa.DAYSEC,
        "sigma_km": met.impact.place_sigma / KILOMETRE,
    }
    approaches = [
        {
            "body": approach.body,
            **_when(approach.jd_utc, zone),
            "distance_au": approach.distance,
            "sigma_au": approach.sigma,
            "speed_km_s": approach.speed / _KM_S,
            "sigma_s": approach.time_sigma * erfa.DAYSEC,
        }
        for approach in met.approaches
    ]
    return {
        "impact": impact,
        "approaches": approaches,
        "searched_utc": dates(np.array([met.first, met.last])),
    }


def describe(solution: Solution, *, ephemeris: Source = None, zone: str | None = None) -> dict[str, Any]:
    """All that `sphaerica orbit --json` says of a solution, as plain data. Each key ends in its unit.

    Angles are in degrees. With a `zone`, such as "Europe/Warsaw", each encounter has its local time too.
    """
    observations, orbit, met = solution.observations, solution.orbit, solution.encounters
    q, e, *_ = orbit.elements
    axis = 1 / float(formulas.conic_size(q, e).inverse_axis) if e != 1 else None
    period = float(formulas.ellipse_size(axis, e, kepler.SUN_MU).period) if axis and e < 1 else None
    # `determine` names its method, and has searched wherever it could.
    if met is None and not solution.method and planets.are_known([orbit.epoch], ephemeris):
        met = planets.around(orbit, observations, ephemeris)
    residuals = _residuals(solution)
    found = stored(orbit, ephemeris) | {
        "a_au": axis,
        "period_days": period,
        "method": solution.method,
        "rms_arcsec": solution.rms / ARCSECOND,
        "unit_weight_error": solution.unit_weight_error,
        "observations": len(observations),
        "outliers": int((~solution.used).sum()),
        "first_utc": residuals[0]["utc"],
        "last_utc": residuals[-1]["utc"],
        **_encounters(met, zone),
        "warnings": solution.warnings,
        "notes": solution.notes,
        "skipped": [line._asdict() for line in observations.skipped],
    }
    return {**plain(found), "residuals": residuals}

"""A solution as plain data, which is also what a saved orbit holds."""

from typing import Any

from ... import calendar, kepler
from ...angles import ARCSECOND
from ...ephemeris import Source
from ...generated import kepler as formulas
from .._fitting.correction import Solution
from .._formats.saved import plain, stored


def describe(solution: Solution, *, ephemeris: Source = None) -> dict[str, Any]:
    """All that `sphaerica orbit --json` says of a solution, as plain data. Each key ends in its unit."""
    observations, (q, e, *_) = solution.observations, solution.orbit.elements
    axis = 1 / float(formulas.conic_size(q, e).inverse_axis) if e != 1 else None
    columns = (observations.line, observations.jd_utc, observations.site, solution.residuals / ARCSECOND)
    residuals = [
        {
            "line": int(line),
            "utc": calendar.format_date(jd, 1),
            "site": str(site),
            "ra_cos_dec_arcsec": round(float(east), 3),
            "dec_arcsec": round(float(north), 3),
            "sigma_arcsec": round(float(sigma.max()) / ARCSECOND, 3),
            "distance_au": float(distance),
            "outlier": not used,
        }
        for line, jd, site, (east, north), sigma, distance, used in zip(
            *columns, observations.sigma, solution.distances, solution.used, strict=True
        )
    ]
    found = stored(solution.orbit, ephemeris) | {
        "a_au": axis,
        "period_days": float(formulas.ellipse_size(axis, e, kepler.SUN_MU).period)
        if axis and e < 1
        else None,
        "method": solution.method,
        "rms_arcsec": solution.rms / ARCSECOND,
        "unit_weight_error": solution.unit_weight_error,
        "observations": len(observations),
        "outliers": int((~solution.used).sum()),
        "first_utc": residuals[0]["utc"],
        "last_utc": residuals[-1]["utc"],
        "warnings": solution.warnings,
        "skipped": [line._asdict() for line in observations.skipped],
        "residuals": residuals,
    }
    return dict(plain(found))

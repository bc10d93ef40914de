"""Where an orbit is seen in the sky, and how that place depends on the orbit."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ... import kepler, sites, sphere, timescales
from ..._arrays import pointwise
from ..._arrays.checks import Array, Values
from ...ephemeris import Source
from ...generated import orbits as formulas
from .. import _frames
from .._observations import Watchers
from .._orbit import Orbit
from .integration import Course

# Each round gains the ratio of the body's speed to that of light.
_LIGHT_ROUNDS = 3


class Sights(NamedTuple):
    right_ascension: Array
    declination: Array
    distance: Array
    body: Array  # from the Sun, when the light left it
    rates: Array  # of α cos δ, δ and the distance, by the parameters at the epoch
    motion: Array  # of α cos δ and δ, in a day


def sights(course: Course, watchers: Watchers) -> Sights:
    """The astrometric places. While the light travels, the planets' pull on the body is too small to see."""
    observer, observer_velocity, sun_velocity, light_speed = watchers
    r, v = course.states[:, :3], course.states[:, 3:]
    body, motion, emission = r, v, np.zeros(len(r))
    for count in range(_LIGHT_ROUNDS + 1):
        ra, dec, distance = _frames.sight_angles(
            formulas.retarded_sight(body, observer, sun_velocity, emission[:, None])
        )
        if count < _LIGHT_ROUNDS:
            emission = formulas.time_of_emission(0.0, distance, light_speed)
            body, motion = kepler.propagate(r, v, emission)
    earlier = formulas.emission_rate(formulas.speed_on_sight(ra, dec, motion), light_speed)
    own_motion = np.broadcast_to(observer_velocity, r.shape)
    rates = formulas.retarded_rates(ra, dec, distance, motion, own_motion, emission, earlier)
    return Sights(ra, dec, distance, body, rates.by_state @ course.transitions, rates.motion)


@dataclass(frozen=True, eq=False, kw_only=True)
class Prediction:
    """Astrometric places on the ICRF axes, in radians and au. Each field has the shape of the times."""

    right_ascension: Values  # from 0 to 2π
    declination: Values
    distance: Values  # that the light has come
    sun_distance: Values  # when the light left
    elongation: Values  # from the Sun, 0 to π
    phase_angle: Values  # at the body, between the Sun and the observer
    uncertainty: Values  # the longer semi-axis of the standard ellipse; NaN without a covariance
    azimuth: Values  # from north through east; NaN without a site
    altitude: Values  # without refraction; likewise


@pointwise(takes_nan=False)
def predict(
    orbit: Orbit, jd_utc: ArrayLike, *, site: str | sites.Site | None = None, ephemeris: Source = None
) -> Prediction:
    """The ephemeris of an orbit: astrometric places, with light time and without aberration.

    Arguments:
        jd_utc: Julian days of UTC, of any shape. A modified Julian day raises ValueError.
        site: an MPC code, coordinates as text, or a Site. By default, the Earth's centre.

    Every field is NaN at a time after the body has hit a planet; `encounters` tells when and where.
    `sky.observe` gives apparent places.
    """
    days = np.asarray(jd_utc, float)
    if not np.isfinite(days).all():
        raise ValueError("the times must be finite Julian days")
    for day in (days.min(), days.max()) if days.size else ():
        _frames.require_one_count({"the orbit's epoch": orbit.epoch, "the time": day})
    jd_tt = np.asarray(timescales.utc_to_tt(days.ravel()))
    jd_tdb = np.asarray(timescales.tt_to_tdb(jd_tt))
    observer, _, sun_velocity, velocity = _frames.earth_and_sun(jd_tdb, ephemeris)
    if horizon := _frames.Horizon.of(site, jd_tt):
        observer = observer + horizon.place
    course = orbit._course(jd_tdb, ephemeris)
    ra, dec, distance, body, rates, _ = sights(
        course, Watchers(observer, velocity, sun_velocity, _frames.LIGHT_SPEED)
    )

    uncertainty = azimuth = altitude = np.full(len(ra), np.nan)
    if (covariance := orbit._covariance) is not None:
        spread = np.nan_to_num(rates[:, :2] @ covariance @ rates[:, :2].mT)
        uncertainty = np.where(np.isnan(ra), np.nan, np.sqrt(abs(np.linalg.eigvalsh(spread)[:, -1])))
    if horizon:
        azimuth, altitude = horizon.azimuth_and_altitude(ra, dec)
    sun, from_sun = _frames.sight_angles(-observer), _frames.sight_angles(body)
    found: dict[str, Any] = {
        "right_ascension": ra,
        "declination": dec,
        "distance": distance,
        "sun_distance": from_sun[2],
        "elongation": sphere.separation(ra, dec, sun[0], sun[1]),
        "phase_angle": sphere.separation(ra, dec, from_sun[0], from_sun[1]),
        "uncertainty": uncertainty,
        "azimuth": azimuth,
        "altitude": altitude,
    }
    return Prediction(**{name: np.reshape(value, days.shape)[()] for name, value in found.items()})

"""Besselian elements as polynomials in the hours from a whole hour of TT."""

import math
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, NamedTuple

import numpy as np

from ..._arrays import whole
from ..._arrays.solve import settle
from ..._reduction.clocks import DAY
from ..._reduction.orientation import rotation_angle
from ...generated import eclipses as kernels
from ...sky._chain import Motions
from .cones import Shadow, apparent_sun_and_moon, equator_of_date, turned
from .constants import MOON, MOON_VALLEYS, SUN

# No eclipse lasts beyond this many hours from t0.
HOURS = 4.5
NAMES = ("x", "y", "d", "mu", "l1", "l2")
_NODES = 3.5 * np.polynomial.chebyshev.chebpts1(5)


class Instant(NamedTuple):
    """The elements at some times, each a pair of value and hourly rate, and the cones' slopes."""

    x: Any
    y: Any
    d: Any
    mu: Any
    l1: Any
    l2: Any
    tan_f1: Any
    tan_f2: Any

    def radii(self, zeta: Any) -> tuple[Any, Any]:
        return (
            kernels.cone_radius(self.l1.value, self.tan_f1, zeta),
            kernels.cone_radius(self.l2.value, self.tan_f2, zeta),
        )

    def recession(self, both_radii: Any, rise: Any) -> Any:
        """The relative rate of the Moon's distance, to which the sum of the radii is in proportion."""
        return kernels.cone_radius(self.l1.rate + self.l2.rate, self.tan_f1 + self.tan_f2, rise) / both_radii

    def motion(self, xi: Any, eta: Any, zeta: Any) -> Any:
        return kernels.shadow_motion(
            self.x.rate, self.y.rate, xi, eta, zeta, self.d.value, self.mu.rate, self.d.rate
        )


class Cubics(NamedTuple):
    """The coefficients, by element and power, and tan f1 and tan f2. A last axis holds several eclipses."""

    terms: Any
    slopes: Any

    def element(self, name: str, hours: Any) -> Any:
        c0, c1, c2, c3 = self.terms[NAMES.index(name)]
        return kernels.element_at(hours, c0, c1, c2, c3)

    def at(self, hours: Any) -> Instant:
        return Instant(*(self.element(name, hours) for name in NAMES), *self.slopes)

    def take(self, which: Any) -> "Cubics":
        return Cubics(self.terms[..., which], self.slopes[:, which]) if self.terms.ndim > 2 else self

    def greatest(self) -> Any:
        """The hours at which the axis is nearest to the origin."""

        def wait(hours: Any, which: Any) -> Any:
            x, y = (self.take(which).element(name, hours) for name in "xy")
            return kernels.closest_approach(x.value, y.value, x.rate, y.rate).wait

        return settle(wait, np.zeros(np.size(self.slopes[0])), HOURS, 1e-8)


@cache
def _least_squares(degree: int) -> Any:
    """The matrix from values at the nodes to four coefficients."""
    return np.pad(np.linalg.pinv(np.vander(_NODES, degree + 1, increasing=True)), ((0, 3 - degree), (0, 0)))


def fitted(values: Any, degree: int) -> Any:
    return _least_squares(degree) @ values


def nodes_about(t0: Any) -> Any:
    return t0 + _NODES[:, None] / 24


def sun_and_moon(ephemeris: Motions, t0: Any) -> tuple[Any, Any, Any]:
    """The nodes around each t0, and the apparent vectors of date there."""
    jd, turn = nodes_about(t0), equator_of_date(t0)
    sun, moon = (turned(vector, turn) for vector in apparent_sun_and_moon(ephemeris, jd))
    return jd, sun, moon


def fitted_hour_angle(jd: Any, right_ascension: Any) -> Any:
    terms = fitted(np.unwrap(rotation_angle(jd, 0.0) - right_ascension, axis=0), 2)
    terms[0] %= math.tau
    return terms


def whole_hour(jd: Any) -> Any:
    return np.rint(jd * 24) / 24


def solar_cubics(ephemeris: Motions, t0: Any) -> Cubics:
    jd, sun, moon = sun_and_moon(ephemeris, t0)
    shadow = Shadow.cast(sun, moon)
    return fitted_shadow(jd, shadow, shadow.cone(SUN, MOON), shadow.cone(SUN, -MOON_VALLEYS))


def fitted_shadow(jd: Any, shadow: Shadow, penumbra: Any, umbra: Any) -> Cubics:
    terms = [
        fitted(shadow.x, 3),
        fitted(shadow.y, 3),
        fitted(shadow.declination, 2),
        fitted_hour_angle(jd, shadow.right_ascension),
        fitted(penumbra.radius, 2),
        fitted(umbra.radius, 2),
    ]
    return Cubics(np.array(terms), np.array([penumbra.slope.mean(0), umbra.slope.mean(0)]))


class Timed:
    """Cubics in the hours from `t0`, a Julian day of TT, on an Earth that is `delta_t` seconds behind."""

    t0: float
    delta_t: float
    _cubics: Cubics

    def _universal(self, hours: Any) -> Any:
        return self.t0 + (hours / 24 - self.delta_t / DAY)

    def _hours(self, jd_ut: Any) -> Any:
        return (jd_ut - self.t0 + self.delta_t / DAY) * 24


@dataclass(frozen=True)
class TimedCubics(Timed):
    t0: float
    delta_t: float
    _cubics: Cubics


@whole()
@dataclass(frozen=True)
class BesselianElements(Timed):
    """The elements of a solar eclipse, each up to four coefficients of the hours from `t0`, lowest first.

    `t0` is a Julian day of TT and `delta_t` is in seconds. x, y, l1 and l2 are in equatorial radii of the
    Earth, and l2 is negative for a total eclipse. d and mu are in radians; mu counts from the ephemeris
    meridian.
    """

    t0: float
    delta_t: float
    x: tuple[float, ...]
    y: tuple[float, ...]
    d: tuple[float, ...]
    mu: tuple[float, ...]
    l1: tuple[float, ...]
    l2: tuple[float, ...]
    tan_f1: float
    tan_f2: float

    @cached_property
    def _cubics(self) -> Cubics:  # type: ignore[override]
        terms = np.zeros((len(NAMES), 4))
        for row, name in zip(terms, NAMES, strict=True):
            given = getattr(self, name)
            if not 1 <= len(given) <= 4:
                raise ValueError(f"the element {name} has 1 to 4 coefficients, not {len(given)}")
            row[: len(given)] = given
        plausible = (
            ("t0 and ΔT", self.t0 + self.delta_t, -math.inf, math.inf),
            ("the sum of the coefficients", terms.sum(), -math.inf, math.inf),
            ("the hourly rate of x", terms[0, 1], 0.3, 0.7),
            ("d in degrees", math.degrees(terms[2, 0]), -25, 25),
            ("the hourly rate of mu in degrees", math.degrees(terms[3, 1]), 14.9, 15.1),
            ("l1", terms[4, 0], 0.5, 0.6),
            ("l2", terms[5, 0], -0.05, 0.05),
            ("tan f1", self.tan_f1, 0.004, 0.005),
            ("tan f2", self.tan_f2, 0.004, 0.005),
        )
        for name, value, low, high in plausible:
            if not low < value < high:
                raise ValueError(
                    f"these are no eclipse's elements: {name} is {value:g}, not between {low} and {high}"
                )
        return Cubics(terms, np.array([self.tan_f1, self.tan_f2]))

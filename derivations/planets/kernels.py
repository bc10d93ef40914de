"""Two planets on circles in one plane, the epicycle that is the same motion, and Saturn's ring."""

from collections.abc import Iterator
from typing import Annotated, NamedTuple, TypeAlias

from sympy import Abs, Derivative, Expr, Piecewise, atan, atan2, cos, pi, sin, sqrt

from .. import (
    Angle,
    Arc,
    Distance,
    Domain,
    Gauss,
    Latitude,
    NonNegative,
    Positive,
    Real,
    Rudzki,
    Setting,
    SignedAngle,
    equal,
    grouped,
    kernel,
    provided,
    reals,
    theorem,
)
from ..language.claims import Claim
from ..language.vectors import vector
from .attraction import x_minus_atan

Ratio: TypeAlias = Annotated[Expr, Domain(0, 1)]
n, s, t, r, rho, m, mu, size, tilt, u = reals("n s t r rho m mu size tilt u")


@kernel(
    Setting("two mean motions").free(m, n, low=0),
    given=(2 * pi / m, 2 * pi / n),
    finds=lambda period: [equal(Abs(m - n) * period, 2 * pi)],
    cites=[Rudzki("XIV", "9", 6567)],
)
def synodic_period(period: Positive, other_period: Positive) -> Positive:
    """The time in which one planet gains a turn on the other."""
    return provided(period * other_period / Abs(other_period - period), Abs(other_period - period) > 0)


# The inner planet has unit motion and the outer unit radius, so by the third law the rest are powers of s.
circles = Setting("two circular orbits").free(s, low=0, high=1).free(t)


def _inner_from_outer(ahead: Expr) -> tuple[Expr, Expr]:
    """Toward the Sun and across, when the inner planet is ahead by an angle."""
    return 1 - s**2 * cos(ahead), s**2 * sin(ahead)


def _longitude(time: Expr) -> Expr:
    """Of either planet as seen from the other, from where it was when they were nearest."""
    toward, across = _inner_from_outer((1 - s**3) * time)
    return s**3 * time - atan(across / toward)


class Stations(NamedTuple):
    """At a station: the angle at the Sun, and each planet's elongation as seen from the other.

    Then the arc between the two stations, and the time between them in periods of the inner planet.
    """

    angle_at_sun: Arc
    inner_elongation: Arc
    outer_elongation: Arc
    retrograde_arc: Arc
    duration: Positive


def _stand_still(found: Stations) -> Iterator[Claim]:
    ahead = found.angle_at_sun
    toward, across = _inner_from_outer(ahead)
    rate = _longitude(t).diff(t).subs((1 - s**3) * t, u)
    yield equal(rate.xreplace({u: ahead}), 0)
    yield equal(found.inner_elongation, atan(across / toward))
    yield equal(found.outer_elongation, atan2(sin(ahead), s**2 - cos(ahead)))
    yield equal(pi * found.duration * (1 - s**3), ahead)
    yield equal(found.retrograde_arc, 2 * (found.inner_elongation - s**3 * pi * found.duration))


@kernel(circles, given=(s**2,), finds=_stand_still, cites=[Rudzki("XIV", "3", 6456)])
def planetary_stations(radius_ratio: Ratio) -> Stations:
    """The stations and the retrograde arc, for circular orbits whose radii are as inner to outer."""
    s, slant = sqrt(radius_ratio), sqrt(1 + radius_ratio)
    gap = grouped((1 - radius_ratio) / (1 + s))
    rise, side, three = grouped(gap * slant / s), grouped(radius_ratio / slant), grouped(1 + s + radius_ratio)
    # Half the arc is the elongation less the outer planet's motion. Their first terms are subtracted exactly.
    half = side * (s + (1 + radius_ratio) * x_minus_atan(rise) / rise) / three - x_minus_atan(side)
    return Stations(
        atan(rise), atan(side), atan2(1, -s * slant), 2 * grouped(half), atan(rise) / (pi * gap * three)
    )


@theorem(circles.free(u, low=0, high=pi), cites=[Rudzki("XIV", "7", 6538), Rudzki("XIV", "8", 6542)])
def greatest_elongation() -> Iterator[Claim]:
    """The inner planet's elongation turns where cos u is the ratio of the radii, which is then its sine."""
    toward, across = _inner_from_outer(u)
    distance2 = toward**2 + across**2
    yield equal(Derivative(atan(across / toward), u), s**2 * (cos(u) - s**2) / distance2)
    yield equal(s**4 - across**2 / distance2, s**4 * (cos(u) - s**2) ** 2 / distance2)


class EpicyclePlace(NamedTuple):
    """The angle from the epicycle's centre to the planet; the planet's distance and motion in longitude."""

    equation: SignedAngle
    distance: NonNegative
    motion: Real


wheels = Setting("deferent and epicycle").free(r, rho, low=0).free(m, mu, t)
_PLANET = r * vector(cos(m * t), sin(m * t)) + rho * vector(cos(mu * t), sin(mu * t))


def _ride_the_wheels(found: EpicyclePlace) -> Iterator[Claim]:
    yield equal(found.distance * cos(m * t + found.equation), _PLANET[0])
    yield equal(found.distance * sin(m * t + found.equation), _PLANET[1])
    yield equal(found.motion, Derivative(atan2(_PLANET[1], _PLANET[0]), t))


@kernel(wheels, given=(r, rho, mu * t - m * t, m, mu), finds=_ride_the_wheels, cites=[Gauss(46, "3", 14139)])
def epicycle(
    deferent: Distance, radius: Distance, anomaly: Angle, deferent_motion: Real, epicycle_motion: Real
) -> EpicyclePlace:
    """A planet on an epicycle, whose radius is ahead of the deferent's by the anomaly.

    The two motions count from a fixed direction. It is also one planet as seen from another: the two radii
    are then those of their circular orbits, in either order.
    """
    gap, fold = grouped(deferent - radius), grouped(2 * cos(anomaly / 2) ** 2)
    square, gain = grouped(gap**2 + 2 * deferent * radius * fold), grouped(epicycle_motion - deferent_motion)
    along = grouped(gap + radius * fold)
    motion = Piecewise(
        (deferent_motion + gain * radius * (deferent * fold - gap) / square, radius < deferent),
        (epicycle_motion - gain * deferent * along / square, True),
    )
    return EpicyclePlace(atan2(radius * sin(anomaly), along), sqrt(square), motion)


class RingEllipse(NamedTuple):
    """The semi-axes, and how far the centre lies toward the near side, in units of the planet's distance."""

    major: Positive
    minor: Real
    shift: Real


def _holds_the_ring(found: RingEllipse) -> Iterator[Claim]:
    # A point of the ring, from an eye at unit distance, projected on the plane through the planet.
    depth = 1 - size * sin(u) * cos(tilt)
    x, y = size * cos(u) / depth, size * sin(u) * sin(tilt) / depth
    yield equal((x / found.major) ** 2 + ((y - found.shift) / found.minor) ** 2, 1)


@kernel(
    Setting("ring in perspective").free(size, low=0, high=1).free(tilt, low=-pi / 2, high=pi / 2).free(u),
    given=(size, tilt),
    finds=_holds_the_ring,
    cites=[Gauss(59, None, 14989)],
)
def ring_ellipse(radius_ratio: Ratio, elevation: Latitude) -> RingEllipse:
    """A ring in perspective, from its radius over its distance and the eye's elevation above its plane."""
    k = radius_ratio
    depth = grouped((1 - k) * (1 + k) + (k * sin(elevation)) ** 2)
    return RingEllipse(
        k / sqrt(depth), k * sin(elevation) / depth, k**2 * sin(elevation) * cos(elevation) / depth
    )

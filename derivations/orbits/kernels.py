"""The forces on a small body. Newton's law and the Sun's post-Newtonian Lagrangian are the premises."""

from collections.abc import Iterator
from typing import NamedTuple

from sympy import Derivative, Expr, Integral, Rational, sqrt

from .. import NonNegative, Positive, Real, Rudzki, Setting, approximately, equal, grouped, kernel, reals
from ..language.claims import Claim
from ..language.vectors import length, vector

mu, slowness, r = reals("mu slowness r")
place, motion = vector(*reals("x y z")), vector(*reals("vx vy vz"))
attracted = Setting("attracted point").free(*place, *motion).free(mu, slowness, low=0).let(r, length(place))


class Acceleration(NamedTuple):
    """An acceleration."""

    ax: Real
    ay: Real
    az: Real


@kernel(
    attracted,
    given=(*place, mu),
    finds=[Derivative(mu / r, x) for x in place],
    cites=[Rudzki("XIII", "25", 5339)],
)
def point_attraction(x: Real, y: Real, z: Real, mu: NonNegative) -> Acceleration:
    """The gradient of the potential μ/r, at a place that counts from the attracting body."""
    square = grouped(x**2 + y**2 + z**2)
    return Acceleration(*-grouped(mu / (square * sqrt(square))) * vector(x, y, z))


class Tide(NamedTuple):
    """The six different derivatives of an acceleration by the place."""

    xx: Real
    xy: Real
    xz: Real
    yy: Real
    yz: Real
    zz: Real


PAIRS = [(j, k) for j in range(3) for k in range(j, 3)]


@kernel(attracted, given=(*place, mu), finds=[Derivative(mu / r, place[j], place[k]) for j, k in PAIRS])
def point_tide(x: Real, y: Real, z: Real, mu: NonNegative) -> Tide:
    """The derivatives of `point_attraction`, which carry a change of the orbit along with it."""
    square, parts = grouped(x**2 + y**2 + z**2), (x, y, z)
    scale = grouped(mu / (square**2 * sqrt(square)))
    own = [2 * parts[j] ** 2 - parts[j - 1] ** 2 - parts[j - 2] ** 2 for j in range(3)]
    return Tide(*(scale * (own[j] if j == k else 3 * parts[j] * parts[k]) for j, k in PAIRS))


(recession,) = reals("recession")


def _spreads_evenly(scatter: Expr) -> Iterator[Claim]:
    """A body that crosses the radius at the circular speed is bound while r·v is within ±`most`."""
    most = sqrt(mu * r)
    yield equal(((most / r) ** 2 + mu / r) / 2, mu / r)
    yield equal(scatter**2, Integral(recession**2 / (2 * most), (recession, -most, most)))


@kernel(Setting("bound body").free(r, mu, low=0), given=(r, mu), finds=_spreads_evenly)
def bound_scatter(distance: Positive, mu: Positive) -> Positive:
    """The standard deviation of r·v, if all values that leave a round orbit bound are alike in chance."""
    return sqrt(mu * distance / 3)


class RelativisticPull(NamedTuple):
    """The added acceleration is `outward` r + `forward` v."""

    outward: Real
    forward: Real


def _obeys_lagrange(found: RelativisticPull) -> Iterator[Claim]:
    speed2, potential = motion.dot(motion), mu / length(place)
    added = speed2**2 / 8 + Rational(3, 2) * potential * speed2 - potential**2 / 2
    lagrangian: Expr = speed2 / 2 + potential + slowness**2 * added
    acceleration = (found.outward - mu / r**3) * place + found.forward * motion
    momentum = vector(lagrangian.diff(motion[0]))
    change = momentum.jacobian(place) * motion + momentum.jacobian(motion) * acceleration
    # Nothing tells one axis from another, so one component stands for all.
    yield approximately(change[0], lagrangian.diff(place[0]), small=slowness, order=3)


@kernel(attracted, given=(r, motion.dot(motion), place.dot(motion), mu, 1 / slowness), finds=_obeys_lagrange)
def relativistic_pull(
    distance: Positive, speed_squared: NonNegative, recession: Real, mu: Positive, light_speed: Positive
) -> RelativisticPull:
    """What general relativity adds to the Sun's attraction, to the order 1/c². `recession` is r·v."""
    scale = grouped(mu / (light_speed**2 * distance**3))
    return RelativisticPull(scale * (4 * mu / distance - speed_squared), 4 * scale * recession)

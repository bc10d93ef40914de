"""The books' formulas of aberration, as the first order of the vector model (Rudzki X)."""

from collections.abc import Iterator

from sympy import cos, sin, tan

from .. import Rudzki, approximately, equal, theorem
from ..kepler.settings import e
from ..language.claims import Claim
from ..language.vectors import vector
from ..parallax.settings import alpha, d_alpha, d_delta, delta, direction, epsilon, moved_to, star, sun, theta
from . import settings as s
from .kernels import boosted_ray, orbital_velocity, rotational_velocity
from .settings import kappa, perigee

Claims = Iterator[Claim]

_annual = moved_to(
    direction.free(sun, epsilon, perigee).free(kappa, e, low=0, high=1),
    star + vector(*orbital_velocity(sun, epsilon, kappa, e, perigee)),
).named("annual aberration")
_diurnal = moved_to(
    direction.free(theta).free(kappa, low=0), star + vector(*rotational_velocity(theta, kappa, 1, 1), 0)
).named("diurnal aberration")


@theorem(_annual, cites=[Rudzki("X", "14"), Rudzki("X", "14 bis", 4298)])
def annual_aberration_in_equatorial() -> Claims:
    """The terms of the ellipse have the form of the main ones, with the perigee in place of the Sun."""
    east, north = 0, 0
    for size, angle in ((kappa, sun), (kappa * e, perigee)):
        east -= size * (sin(alpha) * sin(angle) + cos(alpha) * cos(angle) * cos(epsilon))
        tilt = cos(delta) * sin(epsilon) - sin(delta) * cos(epsilon) * sin(alpha)
        north -= size * (sin(delta) * cos(alpha) * sin(angle) + tilt * cos(angle))
    yield approximately(d_alpha, east / cos(delta), small=kappa, order=1)
    yield approximately(d_delta, north, small=kappa, order=1)


@theorem(_annual.fix(epsilon, 0), cites=[Rudzki("X", "15", 4322)])
def annual_aberration_in_ecliptic() -> Claims:
    """The same in longitude and latitude."""
    lam, beta = alpha, delta
    yield approximately(
        d_alpha, -kappa * (cos(sun - lam) + e * cos(perigee - lam)) / cos(beta), small=kappa, order=1
    )
    yield approximately(
        d_delta, -kappa * (sin(sun - lam) + e * sin(perigee - lam)) * sin(beta), small=kappa, order=1
    )


@theorem(_diurnal, cites=[Rudzki("X", "18", 4346)])
def diurnal_aberration() -> Claims:
    """κ is the observer's speed over that of light."""
    yield approximately(d_alpha, kappa * cos(theta - alpha) / cos(delta), small=kappa, order=1)
    yield approximately(d_delta, kappa * sin(theta - alpha) * sin(delta), small=kappa, order=1)


@theorem(
    moved_to(direction.free(*s.velocity), star + s.velocity),
    cites=[Rudzki("X", "7", 4178), Rudzki("X", "19", 4394)],
)
def aberration_at_any_velocity() -> Claim:
    """The exact classical shift in right ascension, which also gives the secular aberration."""
    across, along = s.v_y * cos(alpha) - s.v_x * sin(alpha), s.v_x * cos(alpha) + s.v_y * sin(alpha)
    return equal(tan(d_alpha), across / (cos(delta) + along))


@theorem(s.boosted)
def relativity_changes_the_second_order() -> Claims:
    """The transformed ray is a unit vector, is classical to the first order, and can be brought back."""
    classical = star + s.boost_velocity
    yield equal(s.seen.dot(s.seen), 1)
    yield approximately(s.seen_z * classical.dot(star), classical[2], small=s.chi, order=1)
    yield equal(boosted_ray(*s.seen, *-s.boost_velocity).z, star[2])

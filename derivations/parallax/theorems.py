"""The books' formulas of parallax, from the vector model (Rudzki IX §3-6; Gauss's lectures §35-39)."""

from collections.abc import Iterator

from sympy import cos, sin, tan

from .. import Gauss, Rudzki, approximately, equal, theorem
from ..language.claims import Claim
from ..language.vectors import unit_vector
from . import settings as s
from .settings import R, alpha, d_alpha, d_delta, d_zeta, delta, epsilon, p, psi, ratio, sun, theta, zeta

Claims = Iterator[Claim]


@theorem(s.displaced, cites=[Rudzki("IX", "19", 3908), Rudzki("IX", "26", 3996)])
def shifts_are_exact() -> Claims:
    """The two shifts and the stretch rebuild the sum of the vectors."""
    rebuilt = s.stretch * unit_vector(alpha + d_alpha, delta + d_delta)
    return map(equal, rebuilt, s.star + s.offset)


@theorem(s.from_the_surface, cites=[Rudzki("IX", "20", 3912), Gauss(39), Gauss(38)])
def diurnal_parallax_in_equatorial() -> Claims:
    """The exact parallax in right ascension, and both to the first order."""
    t, from_axis = theta - alpha, ratio * cos(psi)
    yield equal(tan(d_alpha), -from_axis * sin(t) / (cos(delta) - from_axis * cos(t)))
    yield approximately(d_alpha, -from_axis * sin(t) / cos(delta), small=ratio, order=1)
    in_declination = from_axis * cos(t) * sin(delta) - ratio * sin(psi) * cos(delta)
    yield approximately(d_delta, in_declination, small=ratio, order=1)


@theorem(s.in_the_meridian, cites=[Rudzki("IX", "15", 3807), Rudzki("IX", "18", 3870), Gauss(35)])
def parallax_in_zenith_distance() -> Claims:
    """Exactly, from the observed and from the geocentric zenith distance, and as a series."""
    yield equal(sin(d_zeta), ratio * sin(zeta + d_zeta))
    yield equal(tan(d_zeta), ratio * sin(zeta) / (1 - ratio * cos(zeta)))
    yield equal(s.stretch, sin(zeta) / sin(zeta + d_zeta))
    yield approximately(d_zeta, ratio * sin(zeta) + ratio**2 / 2 * sin(2 * zeta), small=ratio, order=2)


@theorem(
    s.in_the_ecliptic, cites=[Rudzki("IX", "24", 3984), Rudzki("IX", "25", 3992), Rudzki("IX", "27", 4042)]
)
def parallactic_ellipse() -> Claims:
    """In a year the star goes round an ellipse, whose minor axis is the major times sin β."""
    lam, beta, size = alpha, delta, p * R
    yield equal(tan(d_alpha), size * sin(sun - lam) / (cos(beta) + size * cos(sun - lam)))
    yield approximately(d_alpha, -size * sin(lam - sun) / cos(beta), small=p, order=1)
    yield approximately(d_delta, -size * sin(beta) * cos(lam - sun), small=p, order=1)
    yield approximately(
        (sin(d_alpha) * cos(beta)) ** 2 + (sin(d_delta) / sin(beta)) ** 2, size**2, small=p, order=2
    )


@theorem(s.from_the_earth, cites=[Rudzki("IX", "29", 4076)])
def annual_parallax_in_equatorial() -> Claims:
    """The annual parallax in right ascension and declination."""
    east = sin(sun) * cos(alpha) * cos(epsilon) - cos(sun) * sin(alpha)
    out = sin(sun) * cos(epsilon) * sin(alpha) + cos(sun) * cos(alpha)
    yield approximately(d_alpha, p * R * east / cos(delta), small=p, order=1)
    north = sin(sun) * sin(epsilon) * cos(delta) - out * sin(delta)
    yield approximately(d_delta, p * R * north, small=p, order=1)

"""The formulas that join the systems of coordinates (Rudzki VI)."""

from collections.abc import Iterator

from sympy import cos, sin, sqrt, tan

from .. import Rudzki, approximately, d, equal, reals, theorem
from ..language.claims import Claim
from ..language.vectors import signed_corner, unit_vector, vector
from .settings import (
    A,
    H,
    alpha,
    beta,
    delta,
    ecliptic,
    ecliptic_axes,
    epsilon,
    h,
    lam,
    p,
    phi,
    q,
    setting_star,
    sky,
    t,
    western_star,
    zeta,
)

Claims = Iterator[Claim]


def _from_the_equator() -> Claims:
    yield equal(cos(h) * sin(A), cos(delta) * sin(t))
    yield equal(cos(h) * cos(A), -sin(delta) * cos(phi) + cos(delta) * sin(phi) * cos(t))
    yield equal(sin(h), sin(delta) * sin(phi) + cos(delta) * cos(phi) * cos(t))


def _at_the_star() -> Claims:
    yield equal(cos(h) * sin(q), cos(phi) * sin(t))
    yield equal(cos(h) * cos(q), sin(phi) * cos(delta) - cos(phi) * sin(delta) * cos(t))


@theorem(sky, cites=[Rudzki("VI", "3", 2490)])
def horizontal_from_equatorial() -> Claims:
    """Azimuth and altitude from hour angle and declination."""
    return _from_the_equator()


@theorem(sky, cites=[Rudzki("VI", "2", 2458)])
def equatorial_from_horizontal() -> Claims:
    """Hour angle and declination from azimuth and altitude."""
    yield equal(cos(delta) * sin(t), cos(h) * sin(A))
    yield equal(cos(delta) * cos(t), sin(h) * cos(phi) + cos(h) * sin(phi) * cos(A))
    yield equal(sin(delta), sin(h) * sin(phi) - cos(h) * cos(phi) * cos(A))


@theorem(sky)
def angle_at_the_star() -> Claims:
    """The parallactic angle, between the directions to the pole and to the zenith."""
    return _at_the_star()


@theorem(western_star)
def triangle_is_the_sky() -> Claims:
    """The triangle of pole, zenith and star gives the same A, h and q as the turning of the axes."""
    yield from _from_the_equator()
    yield from _at_the_star()


@theorem(ecliptic, cites=[Rudzki("VI", "4", 2514)])
def ecliptic_from_equatorial() -> Claims:
    """Longitude and latitude from right ascension and declination."""
    yield equal(cos(beta) * cos(lam), cos(delta) * cos(alpha))
    yield equal(cos(beta) * sin(lam), sin(delta) * sin(epsilon) + cos(delta) * cos(epsilon) * sin(alpha))
    yield equal(sin(beta), sin(delta) * cos(epsilon) - cos(delta) * sin(epsilon) * sin(alpha))


@theorem(ecliptic, cites=[Rudzki("VI", "5", 2528)])
def equatorial_from_ecliptic() -> Claims:
    """Right ascension and declination from longitude and latitude."""
    yield equal(cos(delta) * cos(alpha), cos(beta) * cos(lam))
    yield equal(cos(delta) * sin(alpha), -sin(beta) * sin(epsilon) + cos(beta) * cos(epsilon) * sin(lam))
    yield equal(sin(delta), sin(beta) * cos(epsilon) + cos(beta) * sin(epsilon) * sin(lam))


@theorem(western_star, cites=[Rudzki("VI", "6", 2566), Rudzki("VI", "7", 2590)])
def sight_formulas() -> Claims:
    """The hour angle and the azimuth from one altitude."""
    yield equal(tan(t / 2), sqrt(sin(H - phi) * sin(H - delta) / (cos(H) * cos(H - zeta))))
    yield equal(tan(A / 2), sqrt(sin(H - phi) * cos(H - zeta) / (sin(H - delta) * cos(H))))


@theorem(setting_star, cites=[Rudzki("VI", "8", 2602), Rudzki("VI", "9", 2606)])
def on_the_horizon() -> Claims:
    """Half the diurnal arc, and where on the horizon a star sets."""
    yield equal(sin(delta) * sin(phi) + cos(delta) * cos(phi) * cos(t), 0)
    yield equal(cos(t), -tan(phi) / tan(p))
    yield equal(cos(A), -sin(delta) / cos(phi))


@theorem(sky)
def horizontal_differentials() -> Claims:
    """How errors of hour angle, declination and latitude pass to altitude and azimuth, and back."""
    yield equal(d(h), cos(q) * d(delta) - cos(delta) * sin(q) * d(t) - cos(A) * d(phi))
    yield equal(cos(h) * d(A), sin(q) * d(delta) + cos(delta) * cos(q) * d(t) - sin(h) * sin(A) * d(phi))
    yield equal(d(delta), cos(q) * d(h) + cos(h) * sin(q) * d(A) + cos(t) * d(phi))
    yield equal(cos(delta) * d(t), -sin(q) * d(h) + cos(h) * cos(q) * d(A) + sin(delta) * sin(t) * d(phi))


(eta,) = reals("eta")
_ecliptic_pole = ecliptic_axes(epsilon).T * vector(0, 0, 1)


@theorem(ecliptic.let(eta, signed_corner(unit_vector(alpha, delta), vector(0, 0, 1), _ecliptic_pole)))
def ecliptic_differentials() -> Claims:
    """The same for the ecliptic. η is the angle at the star between the directions to the two poles."""
    yield equal(d(beta), cos(eta) * d(delta) - cos(delta) * sin(eta) * d(alpha) - sin(lam) * d(epsilon))
    yield equal(
        cos(beta) * d(lam),
        sin(eta) * d(delta) + cos(delta) * cos(eta) * d(alpha) + sin(beta) * cos(lam) * d(epsilon),
    )


@theorem(sky)
def near_the_meridian() -> Claim:
    """A star culminates: its altitude falls off as the square of the hour angle."""
    return approximately(sin(h), cos(phi - delta) - cos(phi) * cos(delta) * t**2 / 2, small=t, order=3)

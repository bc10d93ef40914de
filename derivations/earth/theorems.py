"""The meridian ellipse (Rudzki IX §2; Gauss's lectures §32-34)."""

from collections.abc import Iterator

from sympy import Rational, cos, sin, sqrt, tan

from .. import Gauss, Rudzki, approximately, equal, theorem
from ..language.claims import Claim
from .settings import M, N, a, b, e2, f, phi, psi, rho, spheroid

Claims = Iterator[Claim]


@theorem(spheroid, cites=[Rudzki("IX", "1", 3665), Rudzki("IX", "2", 3669), Rudzki("IX", "4"), Gauss(32)])
def place_on_the_meridian() -> Claims:
    """The geocentric latitude ψ and the distance from the centre."""
    yield equal(tan(psi), b**2 / a**2 * tan(phi))
    yield equal(e2, 2 * f - f**2)
    yield equal(rho * cos(psi), a * cos(phi) / sqrt(1 - e2 * sin(phi) ** 2))
    yield equal(rho * sin(psi), a * (1 - e2) * sin(phi) / sqrt(1 - e2 * sin(phi) ** 2))


@theorem(spheroid, cites=[Rudzki("IX", "5", 3721), Rudzki("IX", "6", 3737), Gauss(33)])
def principal_curvatures() -> Claims:
    """The radii of curvature of the prime vertical and of the meridian."""
    yield equal(N, a / sqrt(1 - e2 * sin(phi) ** 2))
    yield equal(M, a * (1 - e2) / (1 - e2 * sin(phi) ** 2) ** Rational(3, 2))


@theorem(spheroid, cites=[Gauss(33)])
def nearly_a_sphere() -> Claims:
    """The same to the first order in the flattening."""
    yield approximately(phi - psi, f * sin(2 * phi), small=f, order=1)
    yield approximately(rho, a * (1 - f * sin(phi) ** 2), small=f, order=1)
    yield approximately(M, a * (1 - 2 * f + 3 * f * sin(phi) ** 2), small=f, order=1)

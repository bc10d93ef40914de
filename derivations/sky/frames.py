"""The FK4 catalogue's axes of B1950.0, after Standish (1982) and Aoki and others (1983).

The figures are those of the Explanatory Supplement to the Astronomical Almanac (1992), section 3.591. They
are for a body with no proper motion in the FK5, whose axes turn slowly against those of the FK4.
"""

from sympy import Expr, ImmutableMatrix, Rational, eye

from .. import Sign, grouped, kernel
from ..aberration.kernels import Cosine, Ray
from ..language.vectors import vector
from ..precession.kernels import Rotation
from .orientation import ARCSECOND, Centuries


def _numbers(text: str, columns: int) -> ImmutableMatrix:
    values = list(map(Rational, text.split()))
    return ImmutableMatrix(len(values) // columns, columns, values)


_TO_FK5 = _numbers(
    """0.9999256782 -0.0111820611 -0.0048579477
    0.0111820610 0.9999374784 -0.0000271765
    0.0048579479 -0.0000271474 0.9999881997""",
    3,
)
_DRIFT = ARCSECOND * _numbers(
    "-0.000551 -0.238565 0.435739  0.238514 -0.002667 -0.008541  -0.435623 0.012254 0.002117", 3
)
_E_TERMS = _numbers("-1.62557e-6 -0.31919e-6 -0.13843e-6", 1)
_E_TERM_RATES = ARCSECOND * _numbers("1.245e-3 -1.580e-3 -0.659e-3", 1)
# The FK5 from the ICRS: Mignard and Froeschlé (2000), Astron. Astrophys. 354, 732.
_FK5_TURN = ARCSECOND * _numbers("-0.0199 -0.0091 0.0229", 1)
_TO_ICRS = eye(3) - _FK5_TURN.hat()


@kernel
def fk4_rotation(time: Centuries) -> Rotation:
    """From the FK4 of B1950.0, with no E-terms, to the ICRS, for a place that was observed at a time."""
    return Rotation(*(_TO_ICRS * _TO_FK5 + time * (_TO_ICRS * _DRIFT)))


@kernel
def elliptic_aberration(x: Cosine, y: Cosine, z: Cosine, time: Centuries, sign: Sign) -> Ray:
    """A unit vector with the E-terms of the FK4's places added, or with the sign −1 taken off."""
    ray, since_1950 = vector(x, y, z), grouped(time + Rational(1, 2))
    terms: Expr = (_E_TERMS + since_1950 * _E_TERM_RATES).applyfunc(grouped)
    return Ray(*(ray + sign * (terms - grouped(ray.dot(terms)) * ray).applyfunc(grouped)))

"""First guesses at the anomalies. Each solves a cubic, so it stays good near the parabola."""

from collections.abc import Iterator

from sympy import Abs, Expr, Rational, asinh, pi, sin, sinh, sqrt

from .. import approximately, equal, grouped, hypot, reals, theorem
from ..language.claims import Claim
from ..numerics.iteration import cubic_root


def _sine(E: Expr, alpha: Expr) -> Expr:
    return E * (6 * alpha + (3 - alpha) * E**2) / (6 * alpha + 3 * E**2)


def _cubic(M: Expr, e: Expr, gap: Expr, alpha: Expr) -> tuple[Expr, Expr, Expr]:
    """With that sine, Kepler's equation is y³ + 3py = 2q in y = scale · E − M. Returns scale, p and q."""
    scale = grouped(3 * grouped(gap) + alpha * e)
    p, q = 2 * alpha * scale * gap - M**2, M * (3 * alpha * scale * (scale - gap) + M**2)
    return scale, grouped(p), grouped(q)


def elliptic(M: Expr, e: Expr, gap: Expr) -> Expr:
    """For |M| ≤ π, within 3e-4 of E. From F. L. Markley, Celest. Mech. Dyn. Astron. 63, 101 (1995).

    `gap` is |1 − e|, which the caller may know to more digits than e holds.
    """
    alpha = 3 * pi**2 / (pi**2 - 6) + Rational(8, 5) * pi / (pi**2 - 6) * ((pi - Abs(M)) / (1 + e))
    scale, p, q = _cubic(M, e, gap, grouped(alpha))
    return (cubic_root(p, q, sqrt(p**3 + q**2)) + M) / scale


def parabolic(M: Expr) -> Expr:
    """Exact but for rounding."""
    return cubic_root(1, 3 * M / 2, hypot(1, 3 * M / 2))


def hyperbolic(M: Expr, e: Expr, gap: Expr) -> Expr:
    """The cubic's root lies beyond H, and one turn of H = asinh((M + H)/e) brings it close for any M."""
    p, q = grouped(2 * grouped(gap) / e), grouped(3 * M / e)
    return asinh((M + cubic_root(p, q, hypot(p * sqrt(p), q))) / e)


@theorem()
def starting_cubics() -> Iterator[Claim]:
    """The cubics are Kepler's equations, with the sines right to the fourth order."""
    E, M, e, alpha = reals("E M e alpha")
    yield approximately(_sine(E, alpha), sin(E), small=E, order=4)
    scale, p, q = _cubic(M, e, 1 - e, alpha)
    y = scale * E - M
    yield equal(y**3 + 3 * p * y - 2 * q, scale**2 * (6 * alpha + 3 * E**2) * (E - e * _sine(E, alpha) - M))
    yield approximately(e * sinh(E) - E, e / 6 * (E**3 + 6 * (e - 1) / e * E), small=E, order=4)

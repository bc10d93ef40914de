"""Two places on one conic: the theorems of Euler and Lambert, and the ratio of sector to triangle.

The settings are laid out by Lagrange's angles: twice A and twice B are the ε and δ of Lambert's theorem.
"""

from collections.abc import Iterator
from typing import NamedTuple

from sympy import Expr, Rational, cos, cosh, log, pi, sin, sinh, sqrt

from .. import Rudzki, Setting, approximately, equal, reals, theorem
from ..language.citations import Krylov
from ..language.claims import Claim
from .settings import Curve, a, b, e, on_ellipse, on_hyperbola, on_parabola, p, q

A, B, G, D1, D2, mu = reals("A B G D1 D2 mu")
r1, r2, c, s, t, area, dot = reals("r1 r2 c s t area dot")
recession1, recession2, lam, T, x = reals("recession1 recession2 lam T x")
growth, wide, narrow = reals("growth wide narrow")


class _Place(NamedTuple):
    x: Expr
    y: Expr
    radius: Expr
    time: Expr
    recession: Expr  # r dr/dt


def _between(conic: Setting, first: _Place, second: _Place) -> Setting:
    """`area` is twice the triangle, negative beyond half a turn."""
    return (
        conic.let(r1, first.radius)
        .let(r2, second.radius)
        .let(t, second.time - first.time)
        .let(recession1, first.recession)
        .let(recession2, second.recession)
        .let(area, first.x * second.y - first.y * second.x)
        .let(dot, first.x * second.x + first.y * second.y)
        .let(c, sqrt((second.x - first.x) ** 2 + (second.y - first.y) ** 2))
        .let(s, (r1 + r2 + c) / 2)
        .let(T, sqrt(2 * mu / s**3) * t)
        .where(
            {
                "r1 r2": "the two radii",
                "t": "the time between the places",
                "area": "twice the triangle with the focus",
                "dot": "the scalar product of the radii",
                "c": "the chord",
                "s": "half the perimeter of the triangle",
                "mu": "the attraction at unit distance",
            }
        )
    )


def _place(curve: Curve, anomaly: Expr, radius: Expr, time: Expr) -> _Place:
    """The radius and the time are those of the theorems on each conic, written in the symbol G."""
    recession = radius * radius.diff(G) / time.diff(G)
    return _Place(*curve(anomaly), *(value.xreplace({G: anomaly}) for value in (radius, time, recession)))


def _on_ellipse(anomaly: Expr) -> _Place:
    return _place(on_ellipse, anomaly, a * (1 - e * cos(G)), (G - e * sin(G)) * sqrt(a**3 / mu))


def _on_hyperbola(anomaly: Expr) -> _Place:
    return _place(on_hyperbola, anomaly, a * (e * cosh(G) - 1), (e * sinh(G) - G) * sqrt(a**3 / mu))


def _on_parabola(anomaly: Expr) -> _Place:
    return _place(on_parabola, anomaly, q * (1 + G**2), (G + G**3 / 3) * sqrt(2 * q**3 / mu))


# G is the mean of the two anomalies, and A − B half their difference.
elliptic = (
    _between(
        Setting("two places on an ellipse")
        .free(a, mu, low=0)
        .free(A, low=0, high=pi)
        .free(B, low=-pi / 2, high=pi / 2)
        .free(G, low=-pi, high=pi)
        .assume(A > B, A + B > 0, pi > A + B, pi > A - B)
        .let(e, cos(A + B) / cos(G))
        .assume(e > 0, e < 1)
        .let(b, a * sqrt(1 - e**2))
        .let(p, b**2 / a)
        .where({"A B": "Lagrange's angles", "G": "the mean of the two eccentric anomalies"}),
        _on_ellipse(G - A + B),
        _on_ellipse(G + A - B),
    )
    .let(lam, sin(B) / sin(A))
    .let(x, cos(A))
)

hyperbolic = (
    _between(
        Setting("two places on a hyperbola")
        .free(a, mu, growth, low=0)
        .free(wide, narrow, low=1)
        .let(A, log(wide) + log(narrow))
        .let(B, log(wide) - log(narrow))
        .let(G, log(growth))
        .let(e, cosh(A + B) / cosh(G))
        .assume(e > 1)
        .let(b, a * sqrt(e**2 - 1))
        .let(p, b**2 / a),
        _on_hyperbola(G - A + B),
        _on_hyperbola(G + A - B),
    )
    .let(lam, sinh(B) / sinh(A))
    .let(x, cosh(A))
)

parabolic = _between(
    Setting("two places on a parabola").free(q, mu, low=0).free(D1, D2).assume(D2 > D1).let(p, 2 * q),
    _on_parabola(D1),
    _on_parabola(D2),
).let(lam, q * (1 + D1 * D2) / s)


def _shape_of_the_triangle() -> Iterator[Claim]:
    """λs is √(r₁r₂) times the cosine of half the angle swept."""
    yield equal(lam**2, 1 - c / s)
    yield equal(2 * (lam * s) ** 2, r1 * r2 + dot)


@theorem(elliptic, cites=[Rudzki("XV", "12")])
def lamberts_theorem() -> Iterator[Claim]:
    """The time on an ellipse depends on the axis, the chord and the sum of the radii alone."""
    yield equal(r1 + r2 + c, 4 * a * sin(A) ** 2)
    yield equal(r1 + r2 - c, 4 * a * sin(B) ** 2)
    yield equal(sqrt(mu / a**3) * t, (2 * A - sin(2 * A)) - (2 * B - sin(2 * B)))
    yield from _shape_of_the_triangle()


@theorem(hyperbolic)
def lamberts_theorem_on_the_hyperbola() -> Iterator[Claim]:
    """The same, in hyperbolic functions."""
    yield equal(r1 + r2 + c, 4 * a * sinh(A) ** 2)
    yield equal(r1 + r2 - c, 4 * a * sinh(B) ** 2)
    yield equal(sqrt(mu / a**3) * t, (sinh(2 * A) - 2 * A) - (sinh(2 * B) - 2 * B))
    yield from _shape_of_the_triangle()


@theorem(parabolic, cites=[Rudzki("XV", "16", 7135), Krylov("Euler-Lambert §4")])
def eulers_theorem() -> Iterator[Claim]:
    """6√μ t = (r₁ + r₂ + c)^(3/2) ∓ (r₁ + r₂ − c)^(3/2), for λ³ is ± the ratio of the two powers."""
    yield equal(6 * sqrt(mu) * t, (r1 + r2 + c) ** Rational(3, 2) * (1 - lam**3))
    yield from _shape_of_the_triangle()


@theorem(elliptic, cites=[Rudzki("XVII", "51 ter", 9464), Rudzki("XVII", "52 ter", 9466)])
def sector_and_triangle() -> Iterator[Claim]:
    """Gauss's two equations for y, the ratio of the sector to the triangle."""
    y, g, reach = sqrt(mu * p) * t / area, A - B, 2 * lam * s
    m, ell = mu * t**2 / reach**3, (r1 + r2) / (2 * reach) - Rational(1, 2)
    yield equal(y**2, m / (ell + sin(g / 2) ** 2))
    yield equal(y**2 * (y - 1), m * (2 * g - sin(2 * g)) / sin(g) ** 3)


@theorem(
    Setting("short arc").free(G, low=0, high=1),
    cites=[Rudzki("XVII", "60", 9510), Rudzki("XVII", "61", 9526)],
)
def gauss_sector_series() -> Iterator[Claim]:
    """X = (2g − sin 2g)/sin³g in powers of x = sin²(g/2), and the small ξ of Gauss's table."""
    X, small = (2 * G - sin(2 * G)) / sin(G) ** 3, sin(G / 2) ** 2
    yield approximately(X, Rational(4, 3) * (1 + 6 * small / 5 + 48 * small**2 / 35), small=G, order=5)
    xi = small - Rational(5, 6) + 10 / (9 * X)
    yield approximately(xi, 2 * small**2 / 35 + 52 * small**3 / 1575, small=G, order=6)


@theorem(Setting("short chord").free(c, low=0, high=1), cites=[Krylov("Talk 3 §4", "10")])
def enckes_series() -> Claim:
    """Euler's equation solved for the chord, in units of r₁ + r₂, with η = 2√μ t / (r₁ + r₂)^(3/2)."""
    eta = ((1 + c) ** Rational(3, 2) - (1 - c) ** Rational(3, 2)) / 3
    return approximately(c, eta * (1 + eta**2 / 24 + 5 * eta**4 / 384 + 59 * eta**6 / 9216), small=c, order=8)

"""Series for two-body motion: f and g in the time, Bessel's in the mean anomaly, and where they converge.

That a power series converges up to the nearest singularity is Cauchy's theorem, and is not proved here.
What is proved is where the singularities lie.
"""

from collections.abc import Iterator
from functools import cache

import sympy
from sympy import (
    Derivative,
    Expr,
    I,
    Piecewise,
    Rational,
    asinh,
    atan,
    cos,
    cosh,
    exp,
    factorial,
    log,
    pi,
    sin,
    sinh,
    sqrt,
)

from .. import (
    Distance,
    Positive,
    Real,
    Rudzki,
    Setting,
    approximately,
    equal,
    grouped,
    hypot,
    kernel,
    reals,
    theorem,
)
from ..language.claims import Claim
from ..language.functions import sinh_minus_x, x_minus_sin
from . import motion as m
from .branches import are, by_conic
from .motion import VX, VY, X, Y, mu
from .settings import E, M, e, n, p, q, r, t

pull, spread, swing, tau, w = reals("pull spread swing tau w")
_INVARIANTS = (pull, spread, swing)
_RATES = (-3 * pull * spread, swing - 2 * spread**2, -spread * (pull + 2 * swing))


def _rate(expression: Expr) -> Expr:
    return sum(expression.diff(symbol) * rate for symbol, rate in zip(_INVARIANTS, _RATES, strict=True))


@cache
def derivative_of_the_place(order: int) -> tuple[Expr, Expr]:
    """F and G in dⁿr/dtⁿ = F r + G v, in Lagrange's invariants μ/r³, r·v/r² and v²/r² − μ/r³."""
    if order == 0:
        return sympy.S.One, sympy.S.Zero
    F, G = derivative_of_the_place(order - 1)
    return sympy.expand(_rate(F) - pull * G), sympy.expand(F + _rate(G))


def f_and_g(order: int, time: Expr, *invariants: Expr) -> tuple[Expr, Expr]:
    """The series of f and g through any order of the time."""
    values = dict(zip(_INVARIANTS, invariants, strict=True))
    terms = [
        [x.xreplace(values) * time**k / factorial(k) for x in derivative_of_the_place(k)]
        for k in range(order + 1)
    ]
    return sum(f for f, _ in terms), sum(g for _, g in terms)


_ON_THE_ORBIT = (mu / r**3, (X * VX + Y * VY) / r**2, (VX**2 + VY**2) / r**2 - mu / r**3)


@theorem(m.ellipse, cites=[Rudzki("XV", "28")])
def f_and_g_series() -> Iterator[Claim]:
    """The rates of the three invariants are polynomials in them, which gives every order by induction."""
    values = dict(zip(_INVARIANTS, _ON_THE_ORBIT, strict=True))
    for invariant, rate in zip(_ON_THE_ORBIT, _RATES, strict=True):
        yield equal(Derivative(invariant, t), rate.xreplace(values))
    F, G = derivative_of_the_place(4)
    yield equal(Derivative(X, t, 4), (F * X + G * VX).xreplace(values))


def bessel(order: int, x: Expr, terms: int) -> Expr:
    """The first terms of the power series of Jₙ(x)."""
    return sum(
        (-1) ** k * (x / 2) ** (order + 2 * k) / (factorial(k) * factorial(order + k)) for k in range(terms)
    )


_ORDER = 5


@theorem(Setting("mean anomaly").free(e, low=0, high=1).free(M), cites=[Rudzki("XIII", "56")])
def bessel_series() -> Iterator[Claim]:
    """Bessel's series solve Kepler's equation and give cos E and sin E, through the fifth power of e."""
    harmonics = range(1, _ORDER + 2)
    J = {(k, step): bessel(k + step, k * e, _ORDER // 2 + 1) for k in harmonics for step in (-1, 0, 1)}
    lead = sum(2 * J[k, 0] * sin(k * M) / k for k in harmonics)
    yield approximately(lead, e * sin(M + lead), small=e, order=_ORDER)
    cosine = -e / 2 + sum((J[k, -1] - J[k, 1]) * cos(k * M) / k for k in harmonics)
    sine = sum((J[k, -1] + J[k, 1]) * sin(k * M) / k for k in harmonics)
    yield approximately(cos(M + lead), cosine, small=e, order=_ORDER - 1)
    yield approximately(sin(M + lead), sine, small=e, order=_ORDER - 1)


(k,) = reals("k")


@theorem(Setting("Kepler's equation").free(e, k, low=0, constant=True).free(E).let(M, E - e * sin(E)))
def bessels_integral() -> Claim:
    """By parts, every Fourier coefficient of E − M is 2/k times Bessel's integral for Jₖ(ke)."""
    vanishing = (E - M) * cos(k * M) / k + sin(k * M) / k**2
    integrand = (E - M) * sin(k * M) * Derivative(M, E)
    return equal(integrand + Derivative(vanishing, E), cos(k * M) / k)


def _parts(expression: Expr) -> tuple[Expr, Expr]:
    real, imaginary = sympy.expand_complex(expression).as_real_imag()
    return real, imaginary


@theorem(Setting("complex anomaly").free(w, low=0), cites=[Rudzki("XIII", "57", 5903)])
def laplaces_limit() -> Iterator[Claim]:
    """At M = π/2, E(e) is singular for e = i/sinh w, where w tanh w = 1: so |e| = 0.66274 34…

    There dM/dE vanishes, and M − π/2 is i(w − coth w). Laplace's equation for |e| says the same.
    """
    anomaly, size = pi / 2 + I * w, 1 / sinh(w)
    yield equal(_parts(I * size * cos(anomaly))[0], 1)
    yield equal(_parts(anomaly - I * size * sin(anomaly))[1], w - cosh(w) / sinh(w))
    root = sqrt(1 + size**2)
    yield equal(size * exp(root) / (1 + root), exp(cosh(w) / sinh(w) - w))


def _singular_time(perihelion_distance: Expr, eccentricity: Expr, mu: Expr) -> Expr:
    """The imaginary time from perihelion at which r vanishes."""
    gap = 1 - eccentricity
    side = sqrt(grouped(abs(gap) * (1 + eccentricity)))
    closed, opened = asinh(side / eccentricity), atan(side)
    # w − tanh w and tan w − w, each as a difference that does not cancel.
    ellipse = Piecewise(
        (closed * gap - eccentricity * sinh_minus_x(closed), gap < Rational(1, 2)), (closed - side, True)
    )
    hyperbola = Piecewise(
        (-opened * gap - eccentricity * x_minus_sin(opened), gap > -1), (side - opened, True)
    )
    cube = abs(gap) * sqrt(abs(gap))
    lag = by_conic(gap, ellipse / cube, hyperbola / cube, 2 * sqrt(2) / 3)
    return perihelion_distance * sqrt(perihelion_distance / mu) * lag


_depth = log((1 + sqrt(1 - e**2)) / e)


@theorem(m.ellipse, cites=[Rudzki("XV", "44", 7425), Rudzki("XV", "45", 7435)])
def singular_times_on_the_ellipse() -> Iterator[Claim]:
    """dM/dE vanishes at E = iw, where M is i(w − √(1 − e²))."""
    yield equal(_parts(e * cos(I * w))[0].xreplace({w: _depth}), 1)
    yield equal(_parts(I * w - e * sin(I * w))[1].xreplace({w: _depth}), _depth - sqrt(1 - e**2))


@theorem(m.hyperbola)
def singular_times_on_the_hyperbola() -> Iterator[Claim]:
    """dM/dH vanishes at H = iw, with cos w = 1/e."""
    angle = atan(sqrt(e**2 - 1))
    yield equal(_parts(e * cosh(I * w))[0].xreplace({w: angle}), 1)
    yield from are(m.hyperbola, _parts(e * sinh(I * w) - I * w)[1].xreplace({w: angle}) / n)(
        _singular_time(q, e, mu)
    )


@theorem(m.parabola, cites=[Rudzki("XV", "50", 7525)])
def singular_times_on_the_parabola() -> Iterator[Claim]:
    """dM/dD vanishes at D = i."""
    yield equal(_singular_time(q, sympy.S.One, mu), _parts(I + I**3 / 3)[1] / n)
    yield equal(_singular_time(q, sympy.S.One, mu), sqrt(p**3 / mu) / 3)


@kernel(
    m.ellipse,
    given=(q, e, t, mu),
    finds=are(m.ellipse, sqrt(M**2 + (_depth - sqrt(1 - e**2)) ** 2) / n),
    follows=[singular_times_on_the_ellipse, singular_times_on_the_hyperbola, singular_times_on_the_parabola],
    cites=[Rudzki("XV", "47", 7495), Rudzki("XV", "51", 7529)],
)
def series_radius(
    perihelion_distance: Distance, eccentricity: Positive, time_from_perihelion: Real, mu: Positive
) -> Positive:
    """The interval of time within which the f and g series converge. Count from the nearest perihelion."""
    return hypot(time_from_perihelion, _singular_time(perihelion_distance, eccentricity, mu))

"""Gauss's method, and the equation for the distance that it shares with Laplace's.

A body at r = R + ρu is seen from R along the unit vector u. The vectors enter through their scalar products
with a vector W that is square to the lines of sight whose distances are to drop out.
"""

from collections.abc import Iterator
from typing import Annotated, NamedTuple

from sympy import Abs, Expr, Piecewise, Rational, asin, asinh, atan2, cos, oo, pi, sin, sinh, sqrt

from .. import (
    Distance,
    Domain,
    NonNegative,
    Positive,
    Real,
    Rudzki,
    Setting,
    SignedAngle,
    approximately,
    equal,
    grouped,
    kernel,
    reals,
    theorem,
)
from ..kepler import transfers as two
from ..kepler.branches import are, by_conic
from ..kepler.motion import with_vector
from ..language.citations import Krylov
from ..language.claims import Claim
from ..language.functions import hypot, sinh_minus_x, x_minus_sin
from ..language.vectors import vector
from . import theorems as three
from .theorems import P, Q, after, area12, area23, before, f1, f3, mu, n1, n3, p, r1, r2, r3

A, B, R, rho, psi, z, r = reals("A B R rho psi z r")
rho1, rho2, rho3 = reals("rho1 rho2 rho3")
u1, u2, u3, R1, R2, R3, W = (
    vector(*reals(f"{n}x {n}y {n}z")) for n in ("u1", "u2", "u3", "R1", "R2", "R3", "W")
)


class Hypothesis(NamedTuple):
    """Gauss's P = n₃/n₁ and Q = 2r₂³(n₁ + n₃ − 1)."""

    ratio: Positive
    excess: Positive


def _nearly(found: Hypothesis) -> Iterator[Claim]:
    first, last = three.triangle_ratios_in_series()
    yield approximately(found.ratio, last / first, small=(before, after), order=1)
    yield approximately(found.excess, 2 * r2**3 * (first + last - 1), small=(before, after), order=2)


@kernel(three.short_arc, given=(before, after, mu), finds=_nearly, cites=[Rudzki("XVII", "15")])
def first_hypothesis(before: Positive, after: Positive, mu: Positive) -> Hypothesis:
    """P and Q from the two intervals of time alone."""
    return Hypothesis(before / after, mu * before * after)


@kernel(
    three.three_places.free(before, after, low=0),
    given=(
        before,
        after,
        sqrt(mu * p) * before / area12,
        sqrt(mu * p) * after / area23,
        r2,
        r1 * r2 * r3 * cos(f1) * cos(f3) * cos(f1 + f3),
        mu,
    ),
    finds=(P, Q),
    cites=[Krylov("Talk 4 §5", "41")],
)
def next_hypothesis(
    before: Positive,
    after: Positive,
    first_sector: Positive,
    second_sector: Positive,
    middle: Distance,
    reaches: Positive,
    mu: Positive,
) -> Hypothesis:
    """P and Q exactly, from the ratios of sector to triangle in the two intervals.

    `reaches` is the product, over the three pairs of radii, of √(rr′) times the cosine of half their angle.
    """
    return Hypothesis(
        before * second_sector / (after * first_sector),
        mu * before * after * middle**3 / (first_sector * second_sector * reaches),
    )


class TriangleRatios(NamedTuple):
    """n₁ and n₃: the second triangle and the first, over that of the whole arc."""

    first: Real
    last: Real


@kernel(three.three_places, given=(P, Q, r2), finds=(n1, n3), follows=[three.plane_of_three_places])
def triangle_ratios(ratio: Positive, excess: NonNegative, middle: Distance) -> TriangleRatios:
    """The weights of the outer places in the middle one, from P, Q and the middle distance from the Sun."""
    first = grouped((1 + excess / (2 * middle**3)) / (1 + ratio))
    return TriangleRatios(first, ratio * first)


class DistanceLaw(NamedTuple):
    """A and B in A + B/r³."""

    constant: Real
    factor: Real


# The middle observer stands wherever he must, for the three places to lie in one plane with the Sun.
sighted = (
    Setting("three lines of sight").free(n1, n3, r2, low=0).free(rho1, rho2, rho3, *u1, *u2, *u3, *R1, *R3)
)
sighted = with_vector(sighted, R2, n1 * (R1 + rho1 * u1) + n3 * (R3 + rho3 * u3) - rho2 * u2)
_POLE = u1.cross(u3)


@kernel(
    sighted,
    given=(*(v.dot(_POLE) for v in (R1, R2, R3, u2)), n3 / n1, 2 * r2**3 * (n1 + n3 - 1)),
    finds=lambda law: [equal(law.constant + law.factor / r2**3, rho2)],
    follows=[three.plane_of_three_places],
    cites=[Krylov("Talk 4 §4", "28")],
)
def gauss_distance_law(
    first: Real, middle: Real, last: Real, sight: Real, ratio: Positive, excess: Real
) -> DistanceLaw:
    """The middle distance from the observer, in terms of that from the Sun.

    The first four arguments are the three observers and the middle line of sight, each times u₁ × u₃.
    """
    mean = grouped((first + ratio * last) / (1 + ratio))
    return DistanceLaw((mean - middle) / sight, excess * mean / (2 * sight))


_ACROSS = u1.cross(W)


@kernel(
    sighted.ranging(n1, n3).free(*W),
    given=(*(v.dot(_ACROSS) for v in (R2 + rho2 * u2, R1, R3, u3)), n1, n3),
    finds=rho3,
    follows=[three.plane_of_three_places],
    cites=[Rudzki("XV", "26")],
)
def coplanar_distance(
    middle: Real, other: Real, observer: Real, sight: Real, other_weight: Real, weight: Real
) -> Real:
    """The distance along one outer line of sight at which the middle place is the weighted sum of the outer.

    The first four arguments are the middle place, the other outer place, and this observer and line of sight,
    each times one vector. What is square to that vector may be left out of the two places.
    """
    return (middle - other_weight * other - weight * observer) / (weight * sight)


class DistancePolynomial(NamedTuple):
    """The coefficients of r⁶, r³ and 1 in a polynomial that starts with r⁸."""

    sixth: Real
    third: Real
    constant: Real


# ψ is the elongation and z the angle at the body. B is what makes ρ = A + B/r³.
_seen = (
    Setting("Sun, observer and body")
    .free(R, low=0)
    .free(psi, z, low=0, high=pi)
    .assume(psi + z < pi)
    .free(A)
    .let(r, R * sin(psi) / sin(z))
    .let(rho, R * sin(psi + z) / sin(z))
    .let(B, (rho - A) * r**3)
)


@theorem(_seen, cites=[Rudzki("XVII", "21"), Krylov("Talk 4 §4", "36")])
def gauss_equation() -> Iterator[Claim]:
    """The equation of the eighth degree is Gauss's m sin⁴z = sin(z − q), in the angle at the body."""
    yield equal(r**2, R**2 + rho**2 - 2 * R * rho * cos(psi))
    along, across = R * cos(psi) - A, -R * sin(psi)
    q, m = atan2(across, along), B / (R * sin(psi)) ** 3 / sqrt(along**2 + across**2)
    yield equal(m * sin(z) ** 4, sin(z - q))


@kernel(
    _seen,
    given=(A, B, -R * cos(psi), R * sin(psi)),
    finds=lambda c: [equal(r**8 + c.sixth * r**6 + c.third * r**3, -c.constant)],
    follows=[gauss_equation],
    cites=[Krylov("Talk 2 §3", "IV")],
)
def distance_polynomial(constant: Real, factor: Real, along: Real, across: NonNegative) -> DistancePolynomial:
    """The equation for r, where ρ = A + B/r³. The observer's radius has parts along and across the sight."""
    ahead = grouped(constant + along)
    return DistancePolynomial(-(ahead**2) - across**2, -2 * factor * ahead, -(factor**2))


class SineEquation(NamedTuple):
    """m and q in m sin⁴z = sin(z − q), and the length η by which the equation was divided."""

    m: Real
    q: SignedAngle
    eta: Positive


@kernel(
    _seen,
    given=(A, B, -R * cos(psi), R * sin(psi)),
    finds=lambda found: [
        equal(found.m * sin(z) ** 4, sin(z - found.q)),
        equal(found.eta * sin(found.q), R * sin(psi)),
    ],
    follows=[gauss_equation],
    cites=[Rudzki("XVII", "20", 9144)],
)
def sine_equation(constant: Real, factor: Real, along: Real, across: Positive) -> SineEquation:
    """Gauss's form of `distance_polynomial`, for the angle z at the body.

    m has the sign of −B. Tables keep it positive, by adding half a turn to q.
    """
    ahead = grouped(constant + along)
    eta = hypot(ahead, across)
    return SineEquation(-factor / (eta * across**3), atan2(across, ahead), eta)


@kernel(_seen, given=(A, B, r), finds=rho)
def distance_by_law(constant: Real, factor: Real, distance: Distance) -> Real:
    """A + B/r³."""
    return constant + factor / distance**3


class SectorTerms(NamedTuple):
    """Gauss's m and l. Rudzki writes m² and j."""

    m: Positive
    ell: Real


_reach = two.lam * two.s
_M, _ELL = mu * two.t**2 / (2 * _reach) ** 3, (two.r1 + two.r2) / (4 * _reach) - Rational(1, 2)
_Y = sqrt(mu * p) * two.t / two.area
_elliptic, _hyperbolic = (conic.assume(two.B > 0) for conic in (two.elliptic, two.hyperbolic))


@kernel(
    _elliptic,
    given=(two.r1, two.r2, _reach, two.t, mu),
    finds=lambda found: [equal(found.m / _Y**2 - found.ell, sin((two.A - two.B) / 2) ** 2)],
    cites=[Rudzki("XVII", "55", 9452)],
)
def sector_terms(
    first: Distance, second: Distance, reach: Distance, time: Positive, mu: Positive
) -> SectorTerms:
    """The two known numbers in Gauss's equations for the ratio of the sector to the triangle."""
    return SectorTerms(mu * time**2 / (2 * reach) ** 3, (first + second - 2 * reach) / (4 * reach))


def _gauss_x(x: Expr) -> Expr:
    size, cube = sqrt(Abs(x)), grouped(8 * sqrt(grouped(Abs(x) * (1 - x))) ** 3)
    # A hyperbolic sine would multiply the rounding of a large argument by that argument.
    far = 4 * size * sqrt(1 - x) * (1 - 2 * x) - 4 * asinh(size)
    opened = Piecewise((far, x < -Rational(1, 4)), (sinh_minus_x(4 * asinh(size)), True))
    return by_conic(x, x_minus_sin(4 * asin(size)) / cube, opened / cube, Rational(4, 3))


def _sector(x: Expr, ell: Expr) -> Expr:
    return _gauss_x(x) * (ell + x)


@theorem(_hyperbolic)
def sector_on_the_hyperbola() -> Iterator[Claim]:
    """Gauss's equations hold on the hyperbola, where x is negative."""
    x = -(sinh((two.A - two.B) / 2) ** 2)
    yield equal(_M / _Y**2 - _ELL, x)
    yield from are(_hyperbolic, _Y - 1)(_sector(x, _ELL))


@kernel(
    _elliptic,
    given=(sin((two.A - two.B) / 2) ** 2, _ELL),
    finds=are(_elliptic, _Y - 1),
    follows=[two.sector_and_triangle, sector_on_the_hyperbola],
    cites=[Rudzki("XVII", "51 ter", 9464)],
)
def segment_ratio(x: Annotated[Expr, Domain(-oo, 1)], ell: Real) -> Real:
    """y − 1, where y is the ratio of the sector to the triangle, from Gauss's x = sin²(ΔE/4) and l."""
    return _sector(x, ell)


@kernel(
    _elliptic,
    given=(_Y, _M, _ELL),
    finds=sin((two.A - two.B) / 2) ** 2,
    cites=[Rudzki("XVII", "52 ter", 9466)],
)
def sector_argument(ratio: Positive, m: Positive, ell: Real) -> Real:
    """Gauss's x for a trial ratio of the sector to the triangle."""
    return m / ratio**2 - ell


class FictitiousPlace(NamedTuple):
    """A point of the ecliptic, and how much farther it is from the body than the observer is."""

    x: Real
    y: Real
    farther: Real


_x, _y, _farther = reals("x y farther")


@kernel(
    Setting("a line of sight from the ecliptic").free(_x, _y, _farther, *u1),
    given=(*(vector(_x, _y, 0) + _farther * u1), *u1),
    finds=(_x, _y, _farther),
    cites=[Rudzki("XV", "5", 6965)],
)
def locus_fictus(x: Real, y: Real, z: Real, sight_x: Real, sight_y: Real, sight_z: Real) -> FictitiousPlace:
    """Where an observer's line of sight meets the plane z = 0. From there the body has no parallax to remove.

    The sight is a unit vector. The point is far off if the body is near that plane.
    """
    farther = grouped(z / sight_z)
    return FictitiousPlace(x - farther * sight_x, y - farther * sight_y, farther)

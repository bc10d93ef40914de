"""Motion on any conic, reckoned from perihelion in the universal anomaly.

Lagrange's f and g would carry a state directly, but they cancel when a hyperbola is entered from afar.
"""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from sympy import Abs, Expr, Piecewise, Rational, S, asinh, atan2, cos, cosh, sin, sinh, sqrt

from .. import (
    Distance,
    NonNegative,
    Positive,
    Real,
    Rudzki,
    Setting,
    grouped,
    half_turn,
    kernel,
    provided,
    reals,
    root,
    theorem,
)
from ..language.claims import Claim
from ..language.functions import reduced_x_minus_sin, sinh_minus_x, x_minus_sin
from ..language.vectors import length, vector
from ..numerics.iteration import cubic_root
from ..numerics.theorems import cardano
from . import motion as m
from . import starters
from .branches import are, by_conic
from .motion import AXES, VX, VY, X, Y, alpha, chi, mu, sigma
from .settings import H, M_k, e, n, p, q, r, t

# Beyond this hyperbolic anomaly the distance may overflow.
_FARTHEST = 600
_hyperbola = m.hyperbola.assume(H < _FARTHEST, H > -_FARTHEST)
_radius, _areal = sqrt(X**2 + Y**2), (X * VY - Y * VX) / sqrt(mu)


class Invariants(NamedTuple):
    """r; r·v/√μ; 1/a; the parameter p; the unit vector outward; the one across it, times √p."""

    distance: Distance
    recession: Real
    inverse_axis: Real
    parameter: NonNegative
    outward_x: Real
    outward_y: Real
    outward_z: Real
    across_x: Real
    across_y: Real
    across_z: Real


@kernel(
    m.in_space,
    given=(*m.position, *m.velocity, mu),
    instance=m.plane_of,
    finds=(
        _radius,
        (X * VX + Y * VY) / sqrt(mu),
        2 / _radius - (VX**2 + VY**2) / mu,
        _areal**2,
        *AXES * vector(X, Y, 0) / _radius,
        *AXES * vector(-Y, X, 0) * _areal / _radius,
    ),
    follows=m.GRAVITY,
    cites=[Rudzki("XIII", "27")],
)
def orbit_invariants(x: Real, y: Real, z: Real, vx: Real, vy: Real, vz: Real, mu: Positive) -> Invariants:
    """What a position and a velocity say of the conic and of its plane."""
    place, motion = vector(x, y, z), vector(vx, vy, vz)
    distance, areas = length(place), place.cross(motion).applyfunc(grouped)
    near, slow = grouped(1 / distance), grouped(1 / sqrt(mu))
    return Invariants(
        distance,
        place.dot(motion) * slow,
        2 * near - motion.dot(motion) / mu,
        areas.dot(areas) / mu,
        *place * near,
        *areas.cross(place) * grouped(near * slow),
    )


class Passage(NamedTuple):
    """The conic, and the universal anomaly of the body on it."""

    perihelion_distance: NonNegative
    eccentricity: NonNegative
    anomaly: Real


def _passage(distance: Expr, recession: Expr, inverse_axis: Expr, parameter: Expr) -> Passage:
    k = sqrt(Abs(inverse_axis))
    e_cos, e_sin = grouped(1 - inverse_axis * distance), grouped(recession * k)
    # Each form is a sum of positive terms on its own conic.
    e = sqrt(Piecewise((e_cos**2 + e_sin**2, inverse_axis > 0), (1 - inverse_axis * parameter, True)))
    anomaly = by_conic(inverse_axis, atan2(e_sin, e_cos) / k, asinh(e_sin / e) / k, recession)
    return Passage(parameter / (1 + e), e, anomaly)


def _time(anomaly: Expr, perihelion_distance: Expr, inverse_axis: Expr, mu: Expr) -> Expr:
    k = sqrt(Abs(inverse_axis))
    angle, cube = grouped(k * anomaly), grouped(k * Abs(inverse_axis))
    third = by_conic(inverse_axis, x_minus_sin(angle) / cube, sinh_minus_x(angle) / cube, anomaly**3 / 6)
    e = _eccentricity(perihelion_distance, inverse_axis)
    return (perihelion_distance * anomaly + e * third) / sqrt(mu)


def _eccentricity(perihelion_distance: Expr, inverse_axis: Expr) -> Expr:
    """On a circle, rounding may leave it just below zero, which does no harm."""
    e = grouped(1 - inverse_axis * perihelion_distance)
    return provided(e, e + Rational(1, 10**6) > 0)


def _anomaly(time: Expr, perihelion_distance: Expr, inverse_axis: Expr, mu: Expr) -> Expr:
    q, scaled = perihelion_distance, grouped(sqrt(mu) * time)
    start = cubic_root(2 * q, 3 * scaled, sqrt(8 * q**3 + 9 * scaled**2))
    parabolic = root(lambda x: q * x + x**3 / 6 - scaled, start=start, orders=(2,))
    if inverse_axis == 0:
        return parabolic
    k, gap = sqrt(Abs(inverse_axis)), grouped(Abs(inverse_axis) * q)
    e, M = grouped(1 - inverse_axis * q), grouped(scaled * grouped(k * Abs(inverse_axis)))
    within = half_turn(M)
    E = root(
        lambda E: gap * E + e * reduced_x_minus_sin(E) - within,
        start=starters.elliptic(within, e, gap),
        orders=(5,),
    )
    F = root(lambda H: gap * H + e * sinh_minus_x(H) - M, start=starters.hyperbolic(M, e, gap), orders=(4, 3))
    anomaly = by_conic(inverse_axis, (grouped(M - within) + E) / k, F / k, parabolic)
    return provided(anomaly, e + Rational(1, 10**6) > 0, q + Abs(time) > 0)


class PlaceInPlane(NamedTuple):
    """Toward perihelion, and across that over √p; then the rates of the two, over √μ."""

    along: Real
    across: Real
    along_rate: Real
    across_rate: Real


def _place(anomaly: Expr, perihelion_distance: Expr, inverse_axis: Expr) -> PlaceInPlane:
    k = sqrt(Abs(inverse_axis))
    half = grouped(k * anomaly / 2)
    sine = by_conic(inverse_axis, sin(half) / k, sinh(half) / k, anomaly / 2)
    cosine = by_conic(inverse_axis, cos(half), cosh(half), S.One)
    sine = provided(sine, inverse_axis * anomaly**2 + _FARTHEST**2 > 0)
    first, second = grouped(2 * sine * cosine), grouped(2 * sine**2)
    near = grouped(1 / (perihelion_distance + _eccentricity(perihelion_distance, inverse_axis) * second))
    return PlaceInPlane(
        perihelion_distance - second, first, -first * near, (1 - inverse_axis * second) * near
    )


_IN_PLANE = (X, Y / sqrt(p), VX / sqrt(mu), VY / sqrt(mu * p))


def _all_four(conic: Setting, energy: Expr) -> Iterator[Claim]:
    cases: list[tuple[Callable[..., Any], tuple[Expr, ...], tuple[Expr, ...]]] = [
        (_passage, (r, sigma, energy, p), (q, e, chi)),
        (_time, (chi, q, energy, mu), (t,)),
        (_anomaly, (t, q, energy, mu), (chi,)),
        (_place, (chi, q, energy), _IN_PLANE),
    ]
    for formula, given, found in cases:
        yield from are(conic, *found)(formula(*given))


@theorem(_hyperbola)
def universal_on_the_hyperbola() -> Iterator[Claim]:
    """The kernels in the universal anomaly are right on the hyperbola too."""
    yield from _all_four(_hyperbola, alpha)


@theorem(m.parabola)
def universal_on_the_parabola() -> Iterator[Claim]:
    """The kernels in the universal anomaly are right on the parabola too."""
    yield from _all_four(m.parabola, S.Zero)


_OPEN = (universal_on_the_hyperbola, universal_on_the_parabola)
_KEPLER = [Rudzki("XIII", "42"), Rudzki("XIII", "46"), Rudzki("XIII", "49")]


@kernel(m.ellipse, given=(r, sigma, alpha, p), finds=are(m.ellipse, q, e, chi), follows=_OPEN)
def perihelion_passage(
    distance: Distance, recession: Real, inverse_axis: Real, parameter: NonNegative
) -> Passage:
    """The conic of a body, and how far it is past the nearest perihelion. On a circle it is at perihelion."""
    return _passage(distance, recession, inverse_axis, parameter)


@kernel(m.ellipse, given=(chi, q, alpha, mu), finds=are(m.ellipse, t), follows=_OPEN, cites=_KEPLER)
def time_from_perihelion(
    anomaly: Real, perihelion_distance: NonNegative, inverse_axis: Real, mu: Positive
) -> Real:
    """Kepler's equation for every conic: the time at a universal anomaly."""
    return _time(anomaly, perihelion_distance, inverse_axis, mu)


@kernel(
    m.revolutions,
    given=(M_k / n, q, alpha, mu),
    finds=are(m.revolutions, chi),
    follows=[*_OPEN, starters.starting_cubics, cardano],
    cites=_KEPLER,
)
def universal_anomaly(time: Real, perihelion_distance: NonNegative, inverse_axis: Real, mu: Positive) -> Real:
    """The universal anomaly at a time from perihelion, on every conic."""
    return _anomaly(time, perihelion_distance, inverse_axis, mu)


@kernel(m.ellipse, given=(chi, q, alpha), finds=are(m.ellipse, *_IN_PLANE), follows=_OPEN)
def place_in_plane(anomaly: Real, perihelion_distance: NonNegative, inverse_axis: Real) -> PlaceInPlane:
    """The place and the velocity at a universal anomaly, scaled so that they hold on a straight fall too."""
    return _place(anomaly, perihelion_distance, inverse_axis)


class Axes(NamedTuple):
    """The unit vector toward perihelion, and the one a quarter turn on, times √p."""

    px: Real
    py: Real
    pz: Real
    qx: Real
    qy: Real
    qz: Real


(_p,) = reals("p")
_plane = m.in_space.free(_p, low=0)
SCALED_AXES = (*AXES[:, 0], *AXES[:, 1] * sqrt(_p))


@kernel(
    _plane,
    given=(
        X,
        Y / sqrt(_p),
        _radius,
        _p,
        *AXES * vector(X, Y, 0) / _radius,
        *AXES * vector(-Y, X, 0) * sqrt(_p) / _radius,
    ),
    finds=SCALED_AXES,
)
def perihelion_axes(
    along: Real,
    across: Real,
    distance: Distance,
    parameter: NonNegative,
    outward_x: Real,
    outward_y: Real,
    outward_z: Real,
    across_x: Real,
    across_y: Real,
    across_z: Real,
) -> Axes:
    """The orbit's own axes, turned back from the body's radius by its true anomaly."""
    outward, sideways = vector(outward_x, outward_y, outward_z), vector(across_x, across_y, across_z)
    cosine, sine = grouped(along / distance), grouped(across / distance)
    return Axes(*cosine * outward - sine * sideways, *grouped(parameter * sine) * outward + cosine * sideways)


class StateComponents(NamedTuple):
    """A position and a velocity."""

    x: Real
    y: Real
    z: Real
    vx: Real
    vy: Real
    vz: Real


@kernel(_plane, given=(*_IN_PLANE, mu, *SCALED_AXES), finds=(*m.position, *m.velocity))
def state_on_axes(
    along: Real,
    across: Real,
    along_rate: Real,
    across_rate: Real,
    mu: Positive,
    px: Real,
    py: Real,
    pz: Real,
    qx: Real,
    qy: Real,
    qz: Real,
) -> StateComponents:
    """The position and the velocity in space, from those in the orbit's plane."""
    P, Q = vector(px, py, pz), vector(qx, qy, qz)
    return StateComponents(*along * P + across * Q, *sqrt(mu) * (along_rate * P + across_rate * Q))

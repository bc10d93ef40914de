"""From each anomaly to the others. On the ellipse a result lies in the same revolution as the argument."""

from typing import Annotated, NamedTuple, TypeAlias

from sympy import Expr, asinh, atan, atan2, cos, oo, pi, sin, sqrt, tan, tanh

from .. import (
    Angle,
    Distance,
    Domain,
    NonNegative,
    Real,
    Rudzki,
    d,
    equal,
    grouped,
    half_turn,
    hypot,
    jacobian,
    kernel,
    provided,
    root,
    theorem,
)
from ..language.claims import Claim
from ..language.functions import reduced_x_minus_sin, sinh_minus_x, x_minus_sin
from ..numerics.theorems import cardano
from . import settings as s
from . import starters, theorems

Elliptic: TypeAlias = Annotated[Expr, Domain(0, 1, "[)")]
Hyperbolic: TypeAlias = Annotated[Expr, Domain(1, oo)]
TrueAnomaly: TypeAlias = Annotated[Expr, Domain(-pi, pi, "[]", "radians")]

_KEPLER, _HALVES = [Rudzki("XIII", "42")], [Rudzki("XIII", "39")]
_BARKER, _OPEN_KEPLER, _OPEN_HALVES = [Rudzki("XIII", "46")], [Rudzki("XIII", "49")], [Rudzki("XIII", "47")]


def _revolutions_of(angle: Expr) -> Expr:
    """The whole turns in an angle. Taken first, they are exactly 0 in the first revolution."""
    return grouped(angle - half_turn(angle))


@kernel(
    s.revolutions,
    given=(s.M_k, s.e),
    finds=s.E_k,
    follows=[theorems.keplers_equation, starters.starting_cubics],
    cites=_KEPLER,
)
def eccentric_anomaly(mean_anomaly: Angle, eccentricity: Elliptic) -> Angle:
    """The E that solves Kepler's equation E − e sin E = M, in the same revolution as M."""
    M, e = half_turn(mean_anomaly), eccentricity
    # Written so, nothing cancels near perihelion as e approaches 1.
    E = root(
        lambda E: (1 - e) * E + e * reduced_x_minus_sin(E) - M,
        start=starters.elliptic(M, e, 1 - e),
        orders=(5,),
    )
    return _revolutions_of(mean_anomaly) + E


eccentric_anomaly_jacobian = jacobian(eccentric_anomaly)


@kernel(s.revolutions, given=(s.E_k, s.e), finds=s.M_k, follows=[theorems.keplers_equation], cites=_KEPLER)
def eccentric_to_mean(eccentric_anomaly: Angle, eccentricity: Elliptic) -> Angle:
    """The mean anomaly E − e sin E."""
    return (1 - eccentricity) * eccentric_anomaly + eccentricity * x_minus_sin(eccentric_anomaly)


def _stretched(angle: Expr, sine_by: Expr, cosine_by: Expr) -> Expr:
    """The angle in the same revolution whose half has its sine and cosine so multiplied."""
    half = half_turn(angle) / 2
    return _revolutions_of(angle) + 2 * atan2(sine_by * sin(half), cosine_by * cos(half))


@kernel(s.revolutions, given=(s.E_k, s.e), finds=s.v_k, follows=[theorems.half_anomalies], cites=_HALVES)
def eccentric_to_true(eccentric_anomaly: Angle, eccentricity: Elliptic) -> Angle:
    """The true anomaly, in the same revolution."""
    return _stretched(eccentric_anomaly, sqrt(1 + eccentricity), sqrt(1 - eccentricity))


@kernel(s.revolutions, given=(s.v_k, s.e), finds=s.E_k, follows=[theorems.half_anomalies], cites=_HALVES)
def true_to_eccentric(true_anomaly: Angle, eccentricity: Elliptic) -> Angle:
    """The eccentric anomaly, in the same revolution."""
    return _stretched(true_anomaly, sqrt(1 - eccentricity), sqrt(1 + eccentricity))


@kernel(s.revolutions, given=(s.M_k, s.e), finds=s.v_k, cites=_KEPLER + _HALVES)
def mean_to_true(mean_anomaly: Angle, eccentricity: Elliptic) -> Angle:
    """The true anomaly on an ellipse, in the same revolution."""
    return eccentric_to_true(eccentric_anomaly(mean_anomaly, eccentricity), eccentricity)


@kernel(s.revolutions, given=(s.v_k, s.e), finds=s.M_k, cites=_HALVES + _KEPLER)
def true_to_mean(true_anomaly: Angle, eccentricity: Elliptic) -> Angle:
    """The mean anomaly on an ellipse, in the same revolution."""
    return eccentric_to_mean(true_to_eccentric(true_anomaly, eccentricity), eccentricity)


@kernel(s.parabola, given=(s.M,), finds=s.D, follows=[theorems.barkers_equation, cardano], cites=_BARKER)
def parabolic_anomaly(mean_anomaly: Real) -> Real:
    """The D = tan(v/2) that solves Barker's equation D + D³/3 = M, where M = t √(μ / 2q³)."""
    return root(
        lambda D: parabolic_to_mean(D) - mean_anomaly, start=starters.parabolic(mean_anomaly), orders=(2,)
    )


@kernel(s.parabola, given=(s.D,), finds=s.M, follows=[theorems.barkers_equation], cites=_BARKER)
def parabolic_to_mean(parabolic_anomaly: Real) -> Real:
    """The mean anomaly D + D³/3."""
    return parabolic_anomaly * (1 + parabolic_anomaly**2 / 3)


@kernel(s.parabola, given=(s.D,), finds=s.v, cites=_BARKER)
def parabolic_to_true(parabolic_anomaly: Real) -> TrueAnomaly:
    """The true anomaly on a parabola."""
    return 2 * atan(parabolic_anomaly)


@kernel(s.parabola, given=(s.v,), finds=s.D, cites=_BARKER)
def true_to_parabolic(true_anomaly: Angle) -> Real:
    """The parabolic anomaly D = tan(v/2)."""
    return tan(true_anomaly / 2)


@kernel(
    s.hyperbola,
    given=(s.M, s.e),
    finds=s.H,
    follows=[theorems.hyperbolic_equation, starters.starting_cubics],
    cites=_OPEN_KEPLER,
)
def hyperbolic_anomaly(mean_anomaly: Real, eccentricity: Hyperbolic) -> Real:
    """The H that solves Kepler's equation for the hyperbola, e sinh H − H = M."""
    M, e = mean_anomaly, eccentricity
    return root(lambda H: hyperbolic_to_mean(H, e) - M, start=starters.hyperbolic(M, e, e - 1), orders=(4, 3))


class HyperbolicAnomalyJacobian(NamedTuple):
    """Partial derivatives."""

    hyperbolic_anomaly_by_mean_anomaly: Real
    hyperbolic_anomaly_by_eccentricity: Real


@kernel(
    s.hyperbola,
    given=(s.M, s.e),
    finds=lambda rates: [equal(d(s.H), rates[0] * d(s.M) + rates[1] * d(s.e))],
    cites=_OPEN_KEPLER,
)
def hyperbolic_anomaly_jacobian(mean_anomaly: Real, eccentricity: Hyperbolic) -> HyperbolicAnomalyJacobian:
    """The partial derivatives of `hyperbolic_anomaly` by its arguments."""
    # e sinh H = M + H. A hyperbolic function of H would multiply the rounding of H by H.
    e, height = eccentricity, mean_anomaly + hyperbolic_anomaly(mean_anomaly, eccentricity)
    reach = hypot(sqrt(e - 1) * sqrt(e + 1), height)
    steepness = grouped((hypot(e, height) + 1) / reach)
    return HyperbolicAnomalyJacobian(steepness / reach, -steepness * grouped(height / reach) / e)


@kernel(s.hyperbola, given=(s.H, s.e), finds=s.M, follows=[theorems.hyperbolic_equation], cites=_OPEN_KEPLER)
def hyperbolic_to_mean(hyperbolic_anomaly: Real, eccentricity: Hyperbolic) -> Real:
    """The mean anomaly e sinh H − H."""
    return (eccentricity - 1) * hyperbolic_anomaly + eccentricity * sinh_minus_x(hyperbolic_anomaly)


@kernel(s.hyperbola, given=(s.H, s.e), finds=s.v, follows=[theorems.hyperbolic_equation], cites=_OPEN_HALVES)
def hyperbolic_to_true(hyperbolic_anomaly: Real, eccentricity: Hyperbolic) -> TrueAnomaly:
    """The true anomaly on a hyperbola."""
    return 2 * atan2(sqrt(eccentricity + 1) * tanh(hyperbolic_anomaly / 2), sqrt(eccentricity - 1))


def _nearness(v: Expr, e: Expr) -> Expr:
    """1 + e cos v, which is p/r. In half angles it cancels only at a hyperbola's asymptote."""
    return (1 + e) * cos(v / 2) ** 2 + (1 - e) * sin(v / 2) ** 2


@kernel(s.hyperbola, given=(s.v, s.e), finds=s.H, follows=[theorems.hyperbolic_equation], cites=_OPEN_HALVES)
def true_to_hyperbolic(true_anomaly: Angle, eccentricity: Hyperbolic) -> Real:
    """The hyperbolic anomaly. NaN beyond the asymptotes."""
    v, e = true_anomaly, eccentricity
    return provided(asinh(sqrt(e - 1) * sqrt(e + 1) * sin(v) / _nearness(v, e)), _nearness(v, e) > 0)


def _radius(true_anomaly: Expr, perihelion_distance: Expr, eccentricity: Expr) -> Expr:
    nearness = _nearness(true_anomaly, eccentricity)
    return provided(perihelion_distance * (1 + eccentricity) / nearness, nearness > 0)


@theorem(s.parabola)
def radius_on_the_parabola() -> Claim:
    """The kernel `radius` is right on the parabola too."""
    return equal(_radius(s.v, s.q, s.e), s.r)


@theorem(s.hyperbola)
def radius_on_the_hyperbola() -> Claim:
    """The kernel `radius` is right on the hyperbola too."""
    return equal(_radius(s.v, s.q, s.e), s.r)


@kernel(
    s.ellipse,
    given=(s.v, s.q, s.e),
    finds=s.r,
    follows=[radius_on_the_parabola, radius_on_the_hyperbola],
    cites=[Rudzki("XIII", "35")],
)
def radius(true_anomaly: Angle, perihelion_distance: Distance, eccentricity: NonNegative) -> Distance:
    """The distance from the focus, on any conic. NaN beyond a hyperbola's asymptotes."""
    return _radius(true_anomaly, perihelion_distance, eccentricity)

"""Kernels as the first release let users write them."""

from typing import NamedTuple

from sympy import Expr, atan2, cos, pi, sin, sqrt, tan

from sphaerica.derivations import (
    Distance, Latitude, Real, Setting, equal, hypot, jacobian, kernel, kernel_from, reals, root, theorem,
)

a, b, u, psi = reals("a b u psi")
meridian = Setting("meridian").free(a, b, low=0).free(u, low=-pi / 2, high=pi / 2).let(psi, atan2(b * sin(u), a * cos(u)))


@theorem(meridian)
def central_angle():
    """The angle at the centre, from the reduced latitude."""
    return equal(tan(psi), b / a * tan(u))


@kernel(meridian, given=(psi, a, b), finds=u, follows=[central_angle])
def reduced_latitude(central: Latitude, equatorial: Distance, polar: Distance) -> Latitude:
    """The reduced latitude."""
    return atan2(equatorial * sin(central), polar * cos(central))


@kernel(Setting("half line").free(a, low=0), given=(a,), finds=a)
def narrowly_tied(x: Real) -> Real:
    """Its setting is narrower than its domain."""
    return sqrt(x**2)


class Polar(NamedTuple):
    radius: Expr
    angle: Expr


@kernel
def polar(x, y):
    """Polar coordinates."""
    return Polar(hypot(x, y), atan2(y, x))


@kernel
def anomaly(M, e):
    """Kepler's equation, for a small eccentricity."""
    return root(lambda E: E - e * sin(E) - M, start=M, orders=(4, 3))


polar_jacobian = jacobian(polar)
area = kernel_from("area", [a, b], pi * a * b)

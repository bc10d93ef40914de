"""The orbit's plane and perihelion: from the three angles to the axes, and back."""

from collections.abc import Iterator
from typing import NamedTuple

from sympy import Abs, Expr, Piecewise, atan2, cos, pi, sin, sqrt

from .. import (
    Angle,
    Arc,
    Distance,
    Longitude,
    NonNegative,
    Positive,
    Real,
    Rudzki,
    equal,
    full_turn,
    hypot,
    kernel,
    reals,
    same_direction,
    theorem,
)
from ..language.claims import Claim
from ..language.vectors import vector
from . import motion as m
from .branches import on_their_branches
from .motion import AXES, VX, VY, Omega, X, Y, alpha, i, mu, omega
from .propagation import SCALED_AXES, Axes
from .settings import a, e, n, p, q

(h,) = reals("h")
_scaled = m.tilted.free(p, h, low=0)


class ConicSize(NamedTuple):
    """1/a, negative on a hyperbola, and the parameter p."""

    inverse_axis: Real
    parameter: Distance


@theorem(m.hyperbola)
def size_of_the_hyperbola() -> Iterator[Claim]:
    """The same two formulas as on the ellipse."""
    yield equal(alpha, (1 - e) / q)
    yield equal(p, q * (1 + e))


@kernel(m.ellipse, given=(q, e), finds=(alpha, p), follows=[size_of_the_hyperbola])
def conic_size(perihelion_distance: Distance, eccentricity: NonNegative) -> ConicSize:
    """The size of a conic, from its perihelion distance and its eccentricity."""
    return ConicSize((1 - eccentricity) / perihelion_distance, perihelion_distance * (1 + eccentricity))


class EllipseSize(NamedTuple):
    """The mean motion is in radians for each unit of time."""

    perihelion_distance: NonNegative
    mean_motion: Positive
    period: Positive


@kernel(m.ellipse, given=(a, e, mu), finds=(q, n, 2 * pi / n), follows=[m.gravity_on_the_ellipse])
def ellipse_size(semi_major_axis: Distance, eccentricity: NonNegative, mu: Positive) -> EllipseSize:
    """The perihelion distance of an ellipse, and its motion by Kepler's third law."""
    motion = sqrt(mu / semi_major_axis) / semi_major_axis
    return EllipseSize(semi_major_axis * (1 - eccentricity), motion, 2 * pi / motion)


@kernel(
    _scaled.ranging(i, Omega, omega),
    given=(i, Omega, omega, p),
    finds=SCALED_AXES,
    cites=[Rudzki("XIII", "73", 6303)],
)
def axes_from_angles(inclination: Angle, node: Angle, argument: Angle, parameter: NonNegative) -> Axes:
    """The orbit's own axes, from its inclination, its node and the argument of its perihelion."""
    axes = m.orbit_axes(inclination, node, argument)
    return Axes(*axes[:, 0], *axes[:, 1] * sqrt(parameter))


class AreaConstants(NamedTuple):
    """The vector r × v."""

    hx: Real
    hy: Real
    hz: Real


@kernel(
    m.in_space,
    given=(*m.position, *m.velocity),
    instance=m.plane_of,
    finds=tuple(AXES[:, 2] * (X * VY - Y * VX)),
)
def area_constants(x: Real, y: Real, z: Real, vx: Real, vy: Real, vz: Real) -> AreaConstants:
    """Twice the areas that the radius sweeps, in unit time, in the three planes of coordinates."""
    return AreaConstants(*vector(x, y, z).cross(vector(vx, vy, vz)))


class Orientation(NamedTuple):
    """The inclination, the ascending node and the argument of perihelion."""

    inclination: Arc
    node: Longitude
    argument: Longitude


def _without_a_node(hz: Expr, px: Expr, py: Expr) -> Expr:
    return atan2(py * hz, px * Abs(hz))


def _orientation_claims(found: Orientation) -> Iterator[Claim]:
    angles = (same_direction(found.node, Omega), same_direction(found.argument, omega))
    return on_their_branches(_scaled, [equal(found.inclination, i), *angles])


@kernel(_scaled, given=(*AXES[:, 2] * h, *AXES[:, 0]), finds=_orientation_claims)
def angles_from_axes(hx: Real, hy: Real, hz: Real, px: Real, py: Real, pz: Real) -> Orientation:
    """The three angles, from the constants of area and the direction of perihelion.

    An orbit in the plane of reference has its node at 0.
    """
    tilt = hypot(hx, hy)
    node = Piecewise((atan2(hx, -hy), tilt > 0), (0, True))
    tilted = atan2(pz * hypot(tilt, hz), hx * py - hy * px)
    argument = Piecewise((tilted, tilt > 0), (_without_a_node(hz, px, py), True))
    return Orientation(atan2(tilt, hz), full_turn(node), full_turn(argument))


@theorem(m.tilted.named("orbit in the plane of reference"))
def angles_without_a_node() -> Iterator[Claim]:
    """In the plane of reference, direct or retrograde, the angles found give the same perihelion."""
    for way in (1, -1):
        px, py, _ = m.orbit_axes(atan2(0, way), 0, _without_a_node(way, cos(omega), sin(omega)))[:, 0]
        yield equal(px, cos(omega))
        yield equal(py, sin(omega))

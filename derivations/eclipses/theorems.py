"""The exact Besselian elements, the observer, the track, and what a contact is (Ernst §5-25)."""

from collections.abc import Iterator

from sympy import Derivative, atan2, cos, pi, sin, sqrt, tan

from .. import Setting, equal, reals, theorem
from ..language.claims import Claim
from ..language.vectors import length, unit_vector, vector
from . import settings as s
from .settings import Ernst

Claims = Iterator[Claim]


@theorem(s.frame, cites=[Ernst(50, 537), Ernst(219, 2384)])
def shadow_frame() -> Claims:
    """The axes are a rotation that leaves x on the equator, and the two bodies share their x and y."""
    axes = s.shadow_axes(s.a, s.delta)
    yield equal(s.x**2 + s.y**2 + s.z**2, s.caster.dot(s.caster))
    yield equal(axes.det(method="laplace"), 1)
    yield equal(s.x, -s.X * sin(s.a) + s.Y * cos(s.a))
    for found, wanted in zip(axes * s.source, (s.x, s.y, s.z + s.Delta), strict=True):
        yield equal(found, wanted)


alpha, dec, distance = reals("alpha dec distance")


@theorem(
    Setting("place in the shadow frame").free(s.a, s.delta, alpha, dec, distance), cites=[Ernst(51, 545)]
)
def exact_shadow_coordinates() -> Claims:
    """A body's shadow coordinates from its right ascension, declination and distance."""
    x, y, z = s.shadow_axes(s.a, s.delta) * unit_vector(alpha, dec) * distance
    yield equal(x, distance * cos(dec) * sin(alpha - s.a))
    yield equal(y, distance * (sin(dec) * cos(s.delta) - cos(dec) * sin(s.delta) * cos(alpha - s.a)))
    yield equal(z, distance * (sin(dec) * sin(s.delta) + cos(dec) * cos(s.delta) * cos(alpha - s.a)))


@theorem(s.cone, cites=[Ernst(62, 645), Ernst(63, 649), Ernst(65, 679), Ernst(222, 2400), Ernst(275, 2885)])
def section_of_the_cone() -> Claims:
    """The cone's angle, and its radius in the fundamental plane and at any height above that."""
    yield equal(sin(s.f), (s.R + s.k) / s.Delta)
    yield equal(s.l, s.z * tan(s.f) + s.k / cos(s.f))
    yield equal(s.L, s.l - s.zeta * tan(s.f))


to_caster, to_source = vector(-s.L, s.z - s.zeta), vector(-s.L, s.z + s.Delta - s.zeta)


@theorem(s.cone, cites=[Ernst(64, 675), Ernst(99, 981)])
def discs_touch_on_the_cone() -> Claim:
    """Seen from the cone, the centres are as far apart as the sum of the semidiameters.

    This is cos(s₁ + s₂) times both distances. Along the cone, `ahead` is the length of the tangent to the
    caster. In the umbra s₂ < 0, and the discs touch from within.
    """
    edge = vector(-sin(s.f), cos(s.f))
    return equal(to_caster.dot(to_source), to_caster.dot(edge) * to_source.dot(edge) - s.k * s.R)


@theorem(s.cone, cites=[Ernst(64, 675)])
def tangents_from_the_cone() -> Claims:
    """From a point of the cone, the stretches of its edge up to the two bodies are tangents to them."""
    edge = vector(-sin(s.f), cos(s.f))
    yield equal(to_caster.dot(edge) ** 2 + s.k**2, to_caster.dot(to_caster))
    yield equal(to_source.dot(edge) ** 2 + s.R**2, to_source.dot(to_source))


@theorem(s.spheroid, cites=[Ernst(89, 877), Ernst(104, 1030), Ernst(105, 1036), Ernst(277, 2911)])
def observer_on_the_spheroid() -> Claims:
    """The observer's shadow coordinates, and the spheroid's equation in them."""
    yield equal(s.xi, cos(s.beta) * sin(s.H))
    yield equal(s.eta, s.b * sin(s.beta) * cos(s.delta) - cos(s.beta) * sin(s.delta) * cos(s.H))
    yield equal(s.zeta, s.b * sin(s.beta) * sin(s.delta) + cos(s.beta) * cos(s.delta) * cos(s.H))
    yield equal(s.eta * cos(s.delta) + s.zeta * sin(s.delta), s.b * sin(s.beta))
    yield equal(s.xi**2 + s.eta**2 + s.zeta**2, 1 - (2 * s.flattening - s.flattening**2) * sin(s.beta) ** 2)


@theorem(s.spheroid, cites=[Ernst(108, 1052), Ernst(179, 1847)])
def outline_of_the_spheroid() -> Claims:
    """In ξ, η/ρ₁ and w the spheroid is a unit sphere, and w vanishes where the source is on the horizon.

    So the axis meets the Earth, and an eclipse is central, if and only if x² + (y/ρ₁)² ≤ 1.
    """
    yield equal(s.xi**2 + (s.eta / s.rho1) ** 2 + s.w**2, 1)
    sine_of_altitude = sin(s.phi) * sin(s.delta) + cos(s.phi) * cos(s.delta) * cos(s.H)
    yield equal(s.w * s.rho1, s.b * length(s.gradient) * sine_of_altitude)


@theorem(s.track, cites=[Ernst(121, 1169), Ernst(123, 1181), Ernst(124, 1185), Ernst(242, 2548), Ernst(293)])
def least_distance() -> Claims:
    """The axis comes no nearer than γ: there is an eclipse only if |γ| is less than the shadow's radius."""
    yield equal(s.u**2 + s.v**2, s.gamma**2 + (s.n * s.tau) ** 2)
    yield s.u**2 + s.v**2 >= s.gamma**2
    yield equal(s.gamma, -s.u * cos(s.N) + s.v * sin(s.N))
    yield equal(s.tau, (s.u * sin(s.N) + s.v * cos(s.N)) / s.n)


@theorem(
    s.crossing.fix(s.tau, s.L * cos(s.psi) / s.n), cites=[Ernst(211, 2288), Ernst(254, 2682), Ernst(301)]
)
def last_contact() -> Claims:
    """When the edge leaves the observer, and in which direction the axis then lies."""
    yield equal(s.u**2 + s.v**2, s.L**2)
    yield equal(2 * s.tau, 2 / s.n * sqrt((s.L - s.gamma) * (s.L + s.gamma)))
    yield equal(cos(atan2(s.u, s.v) - (s.N - s.psi)), 1)


globe_radius, shadow_radius, toward, aside = reals("globe_radius shadow_radius toward aside")
_two_circles = (
    Setting("shadow and globe").free(globe_radius, shadow_radius, low=0).free(toward, aside, low=-pi, high=pi)
)


@theorem(_two_circles, cites=[Ernst(158, 1553), Ernst(204, 2134)])
def criterion_of_an_eclipse() -> Claims:
    """If the shadow's edge meets a globe's rim, the axis lies between the radii's difference and sum."""
    rim = globe_radius * vector(sin(toward), cos(toward))
    axis = rim + shadow_radius * vector(sin(toward + 2 * aside), cos(toward + 2 * aside))
    yield axis.dot(axis) <= (globe_radius + shadow_radius) ** 2
    yield axis.dot(axis) >= (globe_radius - shadow_radius) ** 2


@theorem(s.observer, cites=[Ernst(166, 1671), Ernst(189, 1925)])
def approach_of_the_axis() -> Claim:
    """The rate of the distance from the axis needs the Earth's velocity only at the axis, at the same ζ.

    That makes the limits, where the rate is that of the radius, explicit in the time and ζ.
    """
    u, v = s.x - s.xi, s.y - s.eta
    east = s.x_rate - s.spin * (s.zeta * cos(s.delta) - s.y * sin(s.delta))
    north = s.y_rate - s.spin * s.x * sin(s.delta) + s.tilt * s.zeta
    return equal(Derivative((u**2 + v**2) / 2, s.t), u * east + v * north)

"""What one observer sees: the place in the frame, the contacts, and the depth (Ernst §8, §20-21, §30)."""

from collections.abc import Iterator
from typing import Annotated, NamedTuple, TypeAlias

from sympy import Abs, Derivative, Expr, Max, Rational, atan2, cos, oo, pi, sin, sqrt

from .. import (
    Angle,
    Arc,
    Domain,
    Latitude,
    Longitude,
    NonNegative,
    Positive,
    Real,
    Setting,
    equal,
    full_turn,
    grouped,
    hypot,
    kernel,
    reals,
)
from ..language.claims import Claim
from ..language.functions import x_minus_sin
from ..language.vectors import length, vector
from . import approximations, theorems
from . import settings as s
from .kernels import Flattening, InShadowFrame
from .settings import Ernst

Height: TypeAlias = Annotated[Expr, Domain(-Rational(1, 100), oo, "[)")]


class SiteOnSpheroid(NamedTuple):
    """ρ cos φ′ and ρ sin φ′: the distances from the Earth's axis and from its equator."""

    from_axis: Real
    from_equator: Real


_raised = (s.ground + s.h * s.gradient / length(s.gradient)).subs(s.H, 0)


@kernel(
    s.spheroid.ranging(s.h),
    given=(s.phi, s.h, s.flattening),
    finds=(_raised[0], _raised[2]),
    cites=[Ernst(86, 837), Ernst(87, 857)],
)
def site_on_spheroid(latitude: Latitude, height: Height, flattening: Flattening) -> SiteOnSpheroid:
    """A site from its geodetic latitude and its height along the normal, in equatorial radii."""
    polar = grouped(1 - flattening)
    normal = 1 / hypot(cos(latitude), polar * sin(latitude))
    return SiteOnSpheroid((normal + height) * cos(latitude), (polar**2 * normal + height) * sin(latitude))


@kernel(
    s.observer.ranging(s.across),
    given=(s.across, s.along, s.H, s.delta),
    finds=(s.xi, s.eta, s.zeta),
    follows=[theorems.observer_on_the_spheroid],
    cites=[Ernst(85, 831)],
)
def observer_in_frame(
    from_axis: Real, from_equator: Real, hour_angle: Angle, declination: Angle
) -> InShadowFrame:
    """The observer's ξ, η and ζ, from the hour angle and declination of the axis."""
    out = from_axis * cos(hour_angle)
    return InShadowFrame(
        from_axis * sin(hour_angle),
        from_equator * cos(declination) - out * sin(declination),
        from_equator * sin(declination) + out * cos(declination),
    )


class ShadowMotion(NamedTuple):
    """The axis's velocity past the observer, and the rate of the observer's ζ."""

    east: Real
    north: Real
    rise: Real


def _observer_at(*arguments: Expr) -> dict[Expr, Expr]:
    xi, eta, zeta, declination = arguments[2:6]
    out, along, across = s.shadow_axes(0, declination).T[[0, 2, 1], :] * vector(xi, eta, zeta)
    return {s.t: 0, s.H0: atan2(across, out), s.across: hypot(across, out), s.along: along}


@kernel(
    s.observer,
    given=(s.x_rate, s.y_rate, s.xi, s.eta, s.zeta, s.delta, s.spin, s.tilt),
    instance=_observer_at,
    finds=tuple(Derivative(quantity, s.t) for quantity in (s.x - s.xi, s.y - s.eta, s.zeta)),
    cites=[Ernst(162, 1651), Ernst(298, 3037)],
)
def shadow_motion(
    x_rate: Real, y_rate: Real, xi: Real, eta: Real, zeta: Real, declination: Angle, spin: Real, tilt: Real
) -> ShadowMotion:
    """The motion seen from (ξ, η, ζ). `spin` and `tilt` are the rates of the hour angle and declination."""
    return ShadowMotion(
        x_rate - spin * grouped(zeta * cos(declination) - eta * sin(declination)),
        y_rate - spin * xi * sin(declination) + tilt * zeta,
        tilt * eta - spin * xi * cos(declination),
    )


class ClosestApproach(NamedTuple):
    """The time until the axis is nearest; its distance then, positive north of an eastward track; and now."""

    wait: Real
    miss: Real
    distance: NonNegative


@kernel(
    s.track,
    given=(s.u, s.v, s.u_rate, s.v_rate),
    finds=(-s.tau, s.gamma, sqrt(s.gamma**2 + (s.n * s.tau) ** 2)),
    follows=[theorems.least_distance],
    cites=[Ernst(123, 1181), Ernst(124, 1185), Ernst(213, 2320)],
)
def closest_approach(u: Real, v: Real, east: Real, north: Real) -> ClosestApproach:
    """For an axis at (u, v) from the observer that keeps its velocity (east, north)."""
    square = grouped(east**2 + north**2)
    return ClosestApproach(
        -(u * east + v * north) / square, (v * east - u * north) / sqrt(square), hypot(u, v)
    )


scale, swelling = reals("scale swelling")
_seen = [
    (place + rate * s.t) / (scale + swelling * s.t) for place, rate in ((s.u, s.u_rate), (s.v, s.v_rate))
]


def _nearest_in_the_sky(wait: Expr) -> Iterator[Claim]:
    """On the tangent to the apparent track, the point reached is the foot of the perpendicular."""
    tangent = [(seen.subs(s.t, 0), seen.diff(s.t).subs(s.t, 0)) for seen in _seen]
    yield equal(sum((place + rate * wait) * rate for place, rate in tangent), 0)


@kernel(
    s.track.free(scale, low=0).free(swelling),
    given=(s.u, s.v, s.u_rate, s.v_rate, swelling / scale),
    finds=_nearest_in_the_sky,
    cites=[Ernst(213, 2320), Ernst(243, 2552)],
)
def wait_for_maximum(u: Real, v: Real, east: Real, north: Real, recession: Real) -> Real:
    """The time until the centres are nearest in the sky. The caster's distance grows at a relative rate."""
    return closest_approach(u, v, grouped(east - recession * u), grouped(north - recession * v)).wait


class EdgeCrossings(NamedTuple):
    """The times until the edge reaches the observer, and until it leaves."""

    ingress: Real
    egress: Real


def _on_the_edge(times: EdgeCrossings) -> Iterator[Claim]:
    for wait in times:
        yield equal((s.u + s.u_rate * wait) ** 2 + (s.v + s.v_rate * wait) ** 2, s.L**2)
    yield times.egress >= times.ingress


@kernel(
    s.crossing,
    given=(s.u, s.v, s.u_rate, s.v_rate, s.L),
    finds=_on_the_edge,
    follows=[theorems.last_contact],
    cites=[Ernst(211, 2288), Ernst(253, 2670), Ernst(301, 3055)],
)
def edge_crossings(u: Real, v: Real, east: Real, north: Real, radius: Real) -> EdgeCrossings:
    """The contacts with a shadow on that track. Where it misses, both are the closest approach."""
    wait, miss, _ = closest_approach(u, v, east, north)
    half = sqrt(Max(0, grouped(radius - miss) * grouped(radius + miss)) / grouped(east**2 + north**2))
    return EdgeCrossings(wait - half, wait + half)


bearing, cover = reals("bearing cover")


@kernel(
    Setting("point of contact").free(bearing).free(s.L).free(scale, low=0),
    given=(scale * s.L * sin(bearing), scale * s.L * cos(bearing), s.L),
    instance=lambda u, v, radius: {
        bearing: atan2(u / radius, v / radius),
        scale: hypot(u / radius, v / radius),
    },
    finds=bearing,
    cites=[Ernst(101, 1018), Ernst(212, 2312)],
)
def contact_angle(u: Real, v: Real, radius: Real) -> Longitude:
    """The position angle of a contact on the source's disc. A negative radius puts it opposite the caster."""
    return full_turn(atan2(u * radius, v * radius))


class EclipseDepth(NamedTuple):
    """The part of the source's diameter that is covered, and the caster's diameter over the source's."""

    magnitude: Real
    ratio: Real


# The rims touch from outside at the distance L₁, and from inside at |L₂|.
_L1, _L2 = s.r1 + s.r2, s.r1 - s.r2
_apart = Setting("two discs").free(s.r1, s.r2, s.rho, low=0)
_covered = (s.r1 - (s.rho - s.r2)) / (2 * s.r1)


@kernel(
    _apart,
    given=(s.rho, _L1, _L2),
    finds=(_covered, s.r2 / s.r1),
    follows=[approximations.magnitude_from_the_radii],
    cites=[Ernst(207, 2246), Ernst(256, 2694)],
)
def eclipse_depth(distance: NonNegative, penumbra: Positive, umbra: Real) -> EclipseDepth:
    """At a distance from the axis, where the cones have the radii L₁ and L₂."""
    return EclipseDepth((penumbra - distance) / (penumbra + umbra), (penumbra - umbra) / (penumbra + umbra))


@kernel(_apart.ranging(s.r1, s.r2, s.rho), given=(_covered, _L1, _L2), finds=s.rho, cites=[Ernst(171, 1769)])
def distance_at_magnitude(magnitude: Real, penumbra: Real, umbra: Real) -> Real:
    """The distance from the axis at which the eclipse has a magnitude. It is linear in the two radii."""
    return grouped(1 - magnitude) * penumbra - magnitude * umbra


class HiddenArcs(NamedTuple):
    """Half of each rim's arc that lies within the other disc."""

    source: Arc
    caster: Arc


@kernel(s.discs, given=(s.rho, _L1, _L2), finds=(s.alpha1, s.alpha2))
def hidden_arcs(distance: Positive, penumbra: Positive, umbra: Real) -> HiddenArcs:
    """Where the two rims cross. If they do not, an arc is 0 or π."""
    rho, L1, L2 = distance, penumbra, umbra
    # Four times the area between the centres and a crossing, by Heron's formula.
    heron = sqrt(Max(0, grouped(L1 - rho) * grouped(L1 + rho) * grouped(rho - L2) * grouped(rho + L2)))
    heron = Abs(grouped(heron))  # the root of −0 is −0, which would turn π into −π
    return HiddenArcs(atan2(heron, rho**2 + L1 * L2), atan2(heron, rho**2 - L1 * L2))


@kernel(s.discs, given=(s.alpha1, s.alpha2, s.r2 / s.r1), finds=s.covered)
def obscuration(source_arc: Arc, caster_arc: Arc, ratio: Positive) -> NonNegative:
    """The part of the source's area that is covered, from `hidden_arcs` and the ratio of diameters."""
    return (x_minus_sin(2 * source_arc) + ratio**2 * x_minus_sin(2 * caster_arc)) / (2 * pi)

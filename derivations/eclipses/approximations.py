"""The book's small-angle forms, each to its order. None of them runs: the first is up to 37 km off."""

from collections.abc import Iterator

from sympy import Rational, asin, atan, cos, pi, sin, sqrt, tan

from .. import Setting, approximately, reals, theorem
from ..language.claims import Claim
from ..language.vectors import length, unit_vector
from . import settings as s
from .settings import Ernst

Claims = Iterator[Claim]

# The Sun at the distance 1 and right ascension 0; the Moon at the distance μ, and Δα and Δδ away.
mu, sun, d_alpha, d_delta, rho = reals("mu delta_1 d_alpha d_delta rho")
_moon = unit_vector(d_alpha, sun + d_delta)
_axis = unit_vector(0, sun) - mu * _moon
conjunction = (
    Setting("near conjunction")
    .free(sun, low=-pi / 2, high=pi / 2)
    .free(mu, low=-Rational(1, 2), high=Rational(1, 2))
    .free(d_alpha, d_delta, low=-1, high=1)
    .free(rho, low=0)
)


@theorem(conjunction, cites=[Ernst(84, 817), Ernst(220, 2392), Ernst(276, 2907)])
def small_angle_coordinates() -> Claims:
    """Taking cos Δα as 1 is right to the first order. The second adds ρ cos δ sin δ Δα²/2 to y."""
    x, y, z = s.shadow_axes(0, sun) * _moon * rho
    small = (d_alpha, d_delta)
    yield approximately(x, rho * cos(sun + d_delta) * d_alpha, small=small, order=2)
    yield approximately(y, rho * d_delta, small=small, order=1)
    yield approximately(y, rho * (d_delta + cos(sun) * sin(sun) * d_alpha**2 / 2), small=small, order=2)
    yield approximately(z, rho, small=small, order=1)


@theorem(conjunction, cites=[Ernst(78, 749), Ernst(80, 775), Ernst(81, 781), Ernst(88, 871)])
def small_angle_axis() -> Claims:
    """The axis lags the Sun by about μ times the Moon's lead."""
    ratio, small = mu * cos(sun + d_delta) / cos(sun), (d_alpha, d_delta)
    tangent = _axis[1] / _axis[0]
    yield approximately(tangent, -ratio * sin(d_alpha) * (1 + ratio * cos(d_alpha)), small=mu, order=2)
    yield approximately(atan(tangent), -ratio / (1 - mu) * d_alpha, small=small, order=1)
    yield approximately(length(_axis), 1 - mu, small=small, order=1)


@theorem(conjunction, cites=[Ernst(79, 753)])
def small_angle_declination() -> Claim:
    """The same in declination, at conjunction in right ascension."""
    _, north, toward = s.shadow_axes(0, sun) * _axis.subs(d_alpha, 0)
    return approximately(north / toward, -mu * sin(d_delta) - mu**2 * sin(2 * d_delta) / 2, small=mu, order=2)


# Distances enter by their reciprocals, the parallaxes, which are small.
solar, lunar, R, k, offset = reals("pi_1 pi_2 R k offset")
parallaxes = (
    Setting("parallaxes")
    .free(solar, lunar, low=-Rational(1, 10), high=Rational(1, 10))
    .free(R, k, offset, low=0, high=2)
    .free(mu, low=0, high=Rational(1, 2))
)


@theorem(parallaxes, cites=[Ernst(82, 785), Ernst(143, 1379)])
def small_angle_radius() -> Claim:
    """The shadow's radius for a slender cone. The book also drops μ from the denominator."""
    f = asin((R + k) * solar / (1 - mu))
    radius = mu / solar * tan(f) + k / cos(f)
    return approximately(radius, k + (R + k) * mu / (1 - mu), small=solar, order=1)


@theorem(parallaxes, cites=[Ernst(221, 2396), Ernst(227, 2430), Ernst(257, 2708)])
def shadow_of_the_earth() -> Claims:
    """Seen from the Earth, its penumbra and umbra at the Moon have the radii π₂ + π₁ ± the Sun's."""
    for sign in (1, -1):
        f = asin((1 + sign * R) * solar)
        seen = atan(tan(f) + lunar / cos(f))
        yield approximately(seen, lunar + solar + sign * asin(R * solar), small=(solar, lunar), order=2)


@theorem(parallaxes, cites=[Ernst(278, 2921)])
def shadow_in_starlight() -> Claim:
    """As the source recedes, the cone becomes a cylinder with the caster's radius."""
    f = asin((R + k) * solar)
    return approximately(offset * tan(f) + k / cos(f), k, small=solar, order=0)


@theorem(parallaxes, cites=[Ernst(207, 2246)])
def magnitude_from_the_radii() -> Claim:
    """The part of the diameter that is covered is (L₁ − ρ)/(L₁ + L₂), but for terms of the second order."""
    sun_radius, to_sun = R / mu, lunar * mu
    f1, f2 = (asin((sun_radius + sign * k) * to_sun / (1 - mu)) for sign in (1, -1))
    L1, L2 = tan(f1) / lunar + k / cos(f1), tan(f2) / lunar - k / cos(f2)
    apart = atan(offset * lunar) - atan(offset * to_sun)
    sun_seen = asin(sun_radius * to_sun / sqrt(1 + (offset * to_sun) ** 2))
    moon_seen = asin(k * lunar / sqrt(1 + (offset * lunar) ** 2))
    covered = (sun_seen + moon_seen - apart) / (2 * sun_seen)
    return approximately(covered, (L1 - offset) / (L1 + L2), small=lunar, order=1)


latitude, inclination = reals("latitude i_1")


@theorem(conjunction.free(inclination, latitude, low=-1, high=1), cites=[Ernst(155, 1529), Ernst(249, 2613)])
def ecliptic_limit() -> Claim:
    """γ = β cos i/(π₂ − π₁), from the Moon's latitude β at conjunction and the slope i of the track."""
    moon = unit_vector(0, latitude) * rho
    axis = unit_vector(0, 0) * rho - mu * moon
    y = (moon[2] * axis[0] - moon[0] * axis[2]) / length(axis)
    parallax = 1 / rho
    gamma = latitude * cos(inclination) / (parallax - mu * parallax)
    return approximately(y * cos(inclination), gamma, small=latitude, order=2)


@theorem(s.spheroid, cites=[Ernst(106, 1040), Ernst(282, 2943)])
def nearly_a_sphere() -> Claim:
    """The spheroid's equation to the first order in the flattening."""
    polar = s.eta * cos(s.delta) + s.zeta * sin(s.delta)
    left = s.xi**2 + s.eta**2 + s.zeta**2 + 2 * s.flattening * polar**2
    return approximately(left, 1, small=s.flattening, order=1)


epsilon, bearing, slope = reals("epsilon bearing tan_f")


@theorem(
    Setting("edge on a sphere").free(epsilon, low=0, high=1).free(bearing, slope), cites=[Ernst(113, 1078)]
)
def height_of_the_edge() -> Claim:
    """This ζ puts a point of the cone's edge on the unit sphere, to the first order in tan f."""
    zeta = cos(epsilon) - sin(epsilon) * cos(bearing) * slope
    x, y = sin(epsilon) + zeta * slope * cos(bearing), zeta * slope * sin(bearing)
    return approximately(x**2 + y**2 + zeta**2, 1, small=slope, order=1)

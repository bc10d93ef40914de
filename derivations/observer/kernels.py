"""Latitude and time from altitudes (Gauss's lectures §15-28; Láska's notes)."""

from collections.abc import Iterator
from typing import Annotated, NamedTuple, TypeAlias

from sympy import Abs, Derivative, Expr, Piecewise, atan2, cos, cot, pi, sin, sqrt, tan

from .. import (
    Angle,
    Arc,
    Domain,
    Gauss,
    Latitude,
    NonNegative,
    Real,
    Setting,
    SignedAngle,
    approximately,
    equal,
    grouped,
    half_turn,
    jacobian,
    kernel,
    reals,
    theorem,
)
from ..aberration.kernels import Cosine
from ..coordinates import settings as sky
from ..coordinates.settings import delta, h, phi, t
from ..language.citations import Laska
from ..language.claims import Claim
from ..language.vectors import unit_vector, vector
from ..parallax.displacement import angles_of
from ..precession.kernels import Direction
from . import settings as s
from .settings import epsilon, in_horizon, theta

Claims = Iterator[Claim]
Slant: TypeAlias = Annotated[Expr, Domain(-pi / 2, pi / 2, "()", "radians")]


class TwoRoots(NamedTuple):
    """The two angles that solve an equation."""

    first: SignedAngle
    second: SignedAngle


class Circumpolar(NamedTuple):
    """The height of the visible pole, and the declination counted towards it."""

    latitude: Angle
    declination: Angle


def both_roots(of_sine: Expr, of_cosine: Expr, total: Expr, radicand: Expr) -> TwoRoots:
    """A sin x + B cos x = C, with the radicand A² + B² − C². Where B is 0, the first root is the arcsine."""
    A, B, C = map(grouped, (of_sine, of_cosine, total))
    return TwoRoots(
        *(atan2(A * C - B * root, B * C + A * root) for root in (sqrt(radicand), -sqrt(radicand)))
    )


_POINTS = [vector(*reals(f"x_{k} y_{k} z_{k}")) for k in (1, 2, 3)]
_COMPONENTS = [part for point in _POINTS for part in point]


def _equally_high(zenith: Direction) -> Claims:
    first, *others = (unit_vector(*zenith).dot(point) for point in _POINTS)
    return (equal(other, first) for other in others)


@kernel(Setting("three stars").free(*_COMPONENTS), given=_COMPONENTS, finds=_equally_high, cites=[Gauss(19)])
def pole_of_three(
    x1: Cosine, y1: Cosine, z1: Cosine, x2: Cosine, y2: Cosine, z2: Cosine, x3: Cosine, y3: Cosine, z3: Cosine
) -> Direction:
    """A point equally far from three unit vectors. With two of them swapped, it is the opposite point."""
    first = vector(x1, y1, z1)
    second, third = ((vector(*point) - first).applyfunc(grouped) for point in ((x2, y2, z2), (x3, y3, z3)))
    return Direction(*angles_of(second.cross(third)))


@theorem(sky.sky, cites=[Gauss(20)])
def zenith_seen_from_the_star() -> Claims:
    """Stand under a star, and the observer's zenith has its altitude, at the parallactic angle from north."""
    south, west, up = in_horizon(-t, phi, delta)
    yield equal(up, sin(h))
    yield equal(-south, cos(h) * cos(sky.q))
    yield equal(-west, cos(h) * sin(sky.q))


@theorem(sky.sky, cites=[Laska("time from zenith distances", None, 3888)])
def curvature_of_the_path() -> Claim:
    """Why the mean of several zenith distances is not that at the mean time."""
    rate = Derivative(sky.zeta, t)
    return equal(Derivative(sky.zeta, t, t), rate * cot(t) - rate**2 * cot(sky.zeta))


@kernel(
    s.one_altitude,
    given=(h, delta, t),
    finds=lambda roots: [equal(in_horizon(t, delta, latitude)[2], sin(h)) for latitude in roots],
    cites=[Laska("latitude", None, 4262), Gauss(15)],
)
def latitudes_at_altitude(altitude: Latitude, declination: Latitude, hour_angle: Angle) -> TwoRoots:
    """The two latitudes that give a star this altitude, or NaN. A root beyond ±π/2 is no latitude."""
    north, equator, west = (
        sin(declination),
        cos(declination) * cos(hour_angle),
        cos(declination) * sin(hour_angle),
    )
    # The two forms are equal; each keeps its digits where its terms are small.
    radicand = Piecewise(
        (north**2 + equator**2 - sin(altitude) ** 2, Abs(altitude) < pi / 4),
        (cos(altitude) ** 2 - west**2, True),
    )
    return both_roots(north, equator, sin(altitude), radicand)


@kernel(
    s.near_the_meridian,
    given=(t, delta, phi),
    finds=lambda excess: [approximately(excess, s.z - s.z_0, small=t, order=5)],
    cites=[Laska("latitude", None, 4220)],
)
def reduction_to_meridian(hour_angle: Angle, declination: Latitude, latitude: Latitude) -> Angle:
    """The zenith distance less that at upper culmination, by two terms. Both count positive to the south."""
    first = grouped(
        2 * sin(hour_angle / 2) ** 2 * cos(latitude) * cos(declination) / sin(latitude - declination)
    )
    return first * (1 - first / tan(latitude - declination) / 2)


_upper, _lower, _density_1, _density_2, _constant = reals("z_upper z_lower d_upper d_lower K")


def _culminates_there(found: Circumpolar) -> Claims:
    for hour_angle, seen, density in ((0, _upper, _density_1), (pi, _lower, _density_2)):
        south, _, up = in_horizon(hour_angle, found.declination, found.latitude)
        true = seen + density * _constant * tan(seen)
        yield equal(-south, sin(true))
        yield equal(up, cos(true))


@kernel(
    Setting("two culminations")
    .free(_upper, _lower, low=-pi / 2, high=pi / 2)
    .free(_density_1, _density_2, low=0)
    .free(_constant),
    given=(_upper, _lower, _density_1, _density_2, _constant),
    finds=_culminates_there,
    cites=[Gauss(15), Gauss(42)],
)
def from_both_culminations(
    upper: Slant,
    lower: Slant,
    upper_density: NonNegative,
    lower_density: NonNegative,
    refraction_constant: Real,
) -> Circumpolar:
    """From zenith distances, counted towards the visible pole and refracted by density · K · tan z."""
    above = upper + upper_density * refraction_constant * tan(upper)
    below = lower + lower_density * refraction_constant * tan(lower)
    return Circumpolar(pi / 2 - (above + below) / 2, pi / 2 + (above - below) / 2)


from_both_culminations_jacobian = jacobian(from_both_culminations)


@kernel(
    s.a_star,
    given=(t, delta),
    finds=lambda latitude: [equal(in_horizon(t, delta, latitude)[0], 0)],
    cites=[Laska("latitude")],
)
def prime_vertical_latitude(hour_angle: Angle, declination: Latitude) -> SignedAngle:
    """The latitude at which a star is due east or west at this hour angle."""
    return atan2(sin(declination), cos(declination) * cos(hour_angle))


_south, _north = reals("delta_south delta_north")


@kernel(
    Setting("two stars on the meridian").free(_south, _north, phi),
    given=(_south, _north, (phi - _south) - (_north - phi)),
    finds=phi,
    cites=[Laska("latitude", None, 4346)],
)
def talcott_latitude(south_declination: Angle, north_declination: Angle, difference: Angle) -> Angle:
    """From the southern star's zenith distance less the northern one's."""
    return (south_declination + north_declination + difference) / 2


talcott_latitude_jacobian = jacobian(talcott_latitude)

(_clock,) = reals("U")


@kernel(sky.whole_sky.free(_clock), given=(t, sky.alpha, _clock), finds=sky.theta - _clock, cites=[Gauss(27)])
def clock_correction(hour_angle: Angle, right_ascension: Angle, clock: Angle) -> SignedAngle:
    """The sidereal time less the clock's reading."""
    return half_turn(right_ascension + hour_angle - clock)


def _noon_equation(half: Expr, declination: Expr, change: Expr, latitude: Expr) -> tuple[Expr, Expr, Expr]:
    return (
        cos(latitude) * cos(declination) * cos(change) * sin(half),
        cos(latitude) * sin(declination) * sin(change) * cos(half),
        sin(latitude) * cos(declination) * sin(change),
    )


_A, _B, _C = _noon_equation(theta, delta, epsilon, phi)


@kernel(
    s.two_sights.assume(_A**2 + _B**2 > 0, _A**2 + _B**2 > _C**2),
    given=(theta, delta, epsilon, phi),
    finds=lambda roots: [equal(s.gain_in_altitude(middle), 0) for middle in roots],
    cites=[Gauss(28, None, 12754)],
)
def middle_hour_angles(
    half_interval: Arc, declination: Latitude, half_change: Latitude, latitude: Latitude
) -> TwoRoots:
    """The hour angle midway between two equal altitudes, as the declination changes: near 0, or near π."""
    A, B, C = _noon_equation(half_interval, declination, half_change, latitude)
    return both_roots(A, B, C, grouped(A) ** 2 + grouped(B) ** 2 - grouped(C) ** 2)


@kernel(
    s.two_sights.ranging(epsilon),
    given=(theta, delta, epsilon, phi),
    finds=lambda middle: [approximately(s.gain_in_altitude(middle), 0, small=epsilon, order=2)],
    cites=[Gauss(28, None, 12758), Laska("equal altitudes", None, 4000)],
)
def noon_correction(
    half_interval: Arc, declination: Latitude, half_change: Angle, latitude: Latitude
) -> Angle:
    """By how much the middle of two equal altitudes is later than noon, to the second order in the change."""
    return half_change * (tan(latitude) - tan(declination) * cos(half_interval)) / sin(half_interval)

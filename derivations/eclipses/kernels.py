"""The Besselian elements: the axis, the frame, and the cones."""

from collections.abc import Iterator
from typing import Annotated, NamedTuple, TypeAlias

from sympy import Derivative, Expr, Rational, asin, atan2, cos, pi, sin, sqrt, tan

from .. import (
    Angle,
    Domain,
    Latitude,
    NonNegative,
    Positive,
    Real,
    Setting,
    SignedAngle,
    equal,
    grouped,
    hypot,
    kernel,
    provided,
    reals,
)
from ..language.claims import Claim
from ..language.vectors import length, unit_vector, vector
from . import envelope, theorems
from . import settings as s
from .settings import Ernst

Flattening: TypeAlias = Annotated[Expr, Domain(0, Rational(1, 2), "[]")]
Cosine: TypeAlias = Annotated[Expr, Domain(-1, 1, "[]")]


class ShadowAxis(NamedTuple):
    """A direction, and a length in the unit of the vector."""

    right_ascension: SignedAngle
    declination: Latitude
    length: NonNegative


@kernel(s.frame, given=tuple(s.source - s.caster), finds=(s.a, s.delta, s.Delta), cites=[Ernst(49, 489)])
def shadow_axis(x: Real, y: Real, z: Real) -> ShadowAxis:
    """The direction and length of the vector from the body that casts a shadow to the source of light."""
    across = hypot(x, y)
    return ShadowAxis(atan2(y, x), atan2(z, across), hypot(across, z))


class InShadowFrame(NamedTuple):
    """Eastward, northward, and along the axis toward the source."""

    x: Real
    y: Real
    z: Real


@kernel(
    s.frame.ranging(s.delta),
    given=(*s.caster, s.a, s.delta),
    finds=(s.x, s.y, s.z),
    follows=[theorems.shadow_frame, theorems.exact_shadow_coordinates],
    cites=[Ernst(50, 537)],
)
def shadow_coordinates(
    x: Real, y: Real, z: Real, right_ascension: Angle, declination: Angle
) -> InShadowFrame:
    """An equatorial vector in the frame of a shadow whose axis points in the given direction."""
    east = y * cos(right_ascension) - x * sin(right_ascension)
    out = grouped(x * cos(right_ascension) + y * sin(right_ascension))
    return InShadowFrame(
        east, z * cos(declination) - out * sin(declination), z * sin(declination) + out * cos(declination)
    )


class ShadowCone(NamedTuple):
    """Bessel's l and tan f."""

    radius: Real
    slope: Real


@kernel(
    s.cone,
    given=(s.z, s.Delta, s.R, s.k),
    finds=(s.l, tan(s.f)),
    follows=[
        envelope.envelope_of_two_spheres,
        theorems.section_of_the_cone,
        theorems.discs_touch_on_the_cone,
        theorems.tangents_from_the_cone,
    ],
    cites=[Ernst(62, 645), Ernst(65, 679)],
)
def shadow_cone(height: Real, apart: Positive, source_radius: NonNegative, caster_radius: Real) -> ShadowCone:
    """The penumbra at a `height` behind its caster; or the umbra, given minus the caster's radius.

    `apart` is the distance between the two bodies. The umbra's radius is negative where the eclipse is total.
    """
    both = grouped(source_radius + caster_radius)
    tangent = sqrt(grouped(apart - both) * grouped(apart + both))
    return ShadowCone((height * both + caster_radius * apart) / tangent, both / tangent)


@kernel(s.cone, given=(s.l, tan(s.f), s.zeta), finds=s.L, cites=[Ernst(63, 649)])
def cone_radius(radius: Real, slope: Real, zeta: Real) -> Real:
    """The cone's radius at the height ζ above the plane in which it has the given one."""
    return radius - zeta * slope


class TouchingSphere(NamedTuple):
    """Distances from the axis."""

    outside: Real
    inside: Real


(ball,) = reals("ball")


def _touches(centres: TouchingSphere) -> Iterator[Claim]:
    """The signed distance from the line that is the cone's edge."""
    yield equal(centres.outside * cos(s.f) - s.p, ball)
    yield equal(centres.inside * cos(s.f) - s.p, -ball)


@kernel(s.cone.free(ball, low=0), given=(s.l, tan(s.f), ball), finds=_touches, cites=[Ernst(233, 2482)])
def sphere_touching_cone(radius: Real, slope: Real, sphere_radius: NonNegative) -> TouchingSphere:
    """How far from the axis a sphere, such as the eclipsed Moon, is when it touches the cone."""
    slant = sphere_radius * hypot(1, slope)
    return TouchingSphere(radius + slant, radius - slant)


sight, half_angle = reals("sight half_angle")


@kernel(
    Setting("sphere in view").free(sight, low=0).free(half_angle, low=0, high=pi / 2),
    given=(sight * tan(half_angle), length(vector(sight, sight * tan(half_angle)))),
    finds=half_angle,
)
def disc_radius(radius: NonNegative, distance: Positive) -> Angle:
    """The angular radius of a sphere. NaN from inside it."""
    return provided(asin(radius / distance), distance >= radius)


class Rounded(NamedTuple):
    """A vector."""

    x: Real
    y: Real
    z: Real


_frame_of_pole = s.shadow_axes(s.a, s.delta).T
_on_planet = _frame_of_pole * s.ground


@kernel(
    s.spheroid.free(s.a),
    given=(*_on_planet, *unit_vector(s.a, s.delta), s.flattening),
    finds=tuple(_frame_of_pole * unit_vector(s.H, s.beta)),
    cites=[Ernst(23)],
)
def without_flattening(
    x: Real, y: Real, z: Real, pole_x: Cosine, pole_y: Cosine, pole_z: Cosine, flattening: Flattening
) -> Rounded:
    """A vector once space is stretched along a planet's pole, a unit vector, until the planet is a sphere.

    Straight lines stay straight, so a ray that grazed the spheroid grazes the sphere.
    """
    gain = grouped(flattening / (1 - flattening) * grouped(x * pole_x + y * pole_y + z * pole_z))
    return Rounded(x + gain * pole_x, y + gain * pole_y, z + gain * pole_z)


class Element(NamedTuple):
    """A value, and its rate in the unit of the time."""

    value: Real
    rate: Real


_terms = reals("c_0 c_1 c_2 c_3")
_cubic = sum(term * s.t**power for power, term in enumerate(_terms))


@kernel(
    Setting("polynomial element").free(s.t).free(*_terms, constant=True),
    given=(s.t, *_terms),
    finds=(_cubic, Derivative(_cubic, s.t)),
    cites=[Ernst(141, 1315), Ernst(142, 1329)],
)
def element_at(t: Real, c0: Real, c1: Real, c2: Real, c3: Real) -> Element:
    """A Besselian element that is given as the cubic c0 + c1 t + c2 t² + c3 t³."""
    return Element(c0 + t * (c1 + t * (c2 + t * c3)), c1 + t * (2 * c2 + 3 * t * c3))


# The Earth rotation angle of IAU 2000 Resolution B1.8, per second of UT1.
_SPIN = 2 * pi * Rational("1.00273781191135448") / 86400
terrestrial, lag = reals("terrestrial lag")


@kernel(
    Setting("Earth rotation").free(terrestrial, lag),
    given=(lag,),
    finds=_SPIN * terrestrial - _SPIN * (terrestrial - lag),
)
def ephemeris_meridian(delta_t: Real) -> Angle:
    """The east longitude that is where Greenwich would be if UT1 kept up with TT. ΔT is in seconds."""
    return _SPIN * delta_t

"""The Earth's axis and its turning, by the IAU's models of 2000 and 2006.

The polynomials are those of the IERS Conventions (2010), chapter 5. They are definitions and fits, so they
stand as written. The rotations that are built from them are proved.
"""

from collections.abc import Iterator
from typing import Annotated, NamedTuple, TypeAlias

from sympy import Derivative, Expr, ImmutableMatrix, Rational, atan2, floor, pi

from .. import Angle, Domain, Longitude, Real, Setting, equal, full_turn, grouped, kernel, reals
from ..aberration.kernels import Cosine
from ..language.claims import Claim
from ..language.vectors import turn_axes, unit_vector, vector
from ..precession.kernels import Rotation
from .kernels import Motion, kept, matrix

Centuries: TypeAlias = Annotated[Expr, Domain(unit="Julian centuries from J2000.0")]
Days: TypeAlias = Annotated[Expr, Domain(unit="days")]

J2000, ARCSECOND = 2451545, pi / 648_000
# The Earth's rotation angle, in turns: its value at J2000.0, and what it gains in a day beyond one turn.
_AT_J2000, _GAIN = Rational("0.7790572732640"), Rational("0.00273781191135448")
SPIN = 2 * pi * (1 + _GAIN)


def polynomial(t: Expr, coefficients: str, unit: Expr = ARCSECOND) -> Expr:
    return sum(Rational(text) * unit * t**power for power, text in enumerate(coefficients.split()))


class PrecessionAngles(NamedTuple):
    """Fukushima and Williams's angles, with the frame bias.

    The ecliptic of date crosses the ICRS equator at `node` and at the angle `inclination`. The mean equinox
    lies `longitude` behind that node, and the mean equator makes the angle `obliquity` with the ecliptic.
    """

    node: Angle
    inclination: Angle
    longitude: Angle
    obliquity: Angle


@kernel
def julian_centuries(day: Days, offset: Days) -> Centuries:
    """The time from J2000.0 of a Julian day that is given in two parts."""
    return grouped(grouped(day - J2000) + offset) / 36525


@kernel
def precession_angles(time: Centuries) -> PrecessionAngles:
    """The precession of IAU 2006 (Capitaine, Wallace and Chapront 2003; Hilton and others 2006)."""
    return PrecessionAngles(
        polynomial(time, "-0.052928 10.556378 0.4932044 -0.00031238 -0.000002788 0.0000000260"),
        polynomial(time, "84381.412819 -46.811016 0.0511268 0.00053289 -0.000000440 -0.0000000176"),
        polynomial(time, "-0.041775 5038.481484 1.5584175 -0.00018522 -0.000026452 -0.0000000148"),
        polynomial(time, "84381.406 -46.836769 -0.0001831 0.00200340 -0.000000576 -0.0000000434"),
    )


gamma, phi, psi, epsilon, d_psi, d_epsilon = _angles = reals("gamma phi psi epsilon Delta_psi Delta_epsilon")


def _places_the_ecliptic(rotation: Rotation) -> Iterator[Claim]:
    """The node and the pole of the ecliptic, in the old axes and the new. Two directions fix a rotation."""
    turn, from_ecliptic = matrix(*rotation), turn_axes("x", -epsilon - d_epsilon)
    node, pole = unit_vector(gamma, 0), unit_vector(gamma - pi / 2, pi / 2 - phi)
    new_node, new_pole = from_ecliptic * unit_vector(psi + d_psi, 0), from_ecliptic * vector(0, 0, 1)
    yield from map(equal, turn * node, new_node)
    yield from map(equal, turn * pole, new_pole)
    yield from map(equal, turn * node.cross(pole), new_node.cross(new_pole))


@kernel(Setting("equator and ecliptic of date").free(*_angles), given=_angles, finds=_places_the_ecliptic)
def equator_rotation(
    node: Angle,
    inclination: Angle,
    longitude: Angle,
    obliquity: Angle,
    in_longitude: Angle,
    in_obliquity: Angle,
) -> Rotation:
    """From the ICRS to the equator and equinox of date: the true ones, or with no nutation the mean ones."""
    to_ecliptic = kept(turn_axes("x", inclination) * turn_axes("z", node))
    to_equinox = kept(turn_axes("z", -grouped(longitude + in_longitude)) * to_ecliptic)
    return Rotation(*(turn_axes("x", -grouped(obliquity + in_obliquity)) * to_equinox))


def _leads_to_a_pole(rotation: Rotation) -> Iterator[Claim]:
    turn, node, pole = matrix(*rotation), unit_vector(gamma + pi / 2, 0), unit_vector(gamma, phi)
    yield from map(equal, turn * pole, vector(0, 0, 1))
    yield from map(equal, turn * node, unit_vector(psi, 0))
    yield from map(equal, turn * pole.cross(node), unit_vector(psi + pi / 2, 0))


@kernel(Setting("a new pole").free(gamma, phi, psi), given=(gamma, phi, psi), finds=_leads_to_a_pole)
def pole_rotation(pole_longitude: Angle, pole_latitude: Angle, node: Angle) -> Rotation:
    """To the axes that have a given pole, and in which their equator's ascending node has a longitude."""
    to_node = kept(turn_axes("x", pi / 2 - pole_latitude) * turn_axes("z", pole_longitude + pi / 2))
    return Rotation(*(turn_axes("z", -node) * to_node))


# The pole is carried from that of the ICRS, at the longitude E, through the angle d. The celestial
# intermediate origin lies s from where the x axis is taken by that, and the equinox lies the equation of the
# origins on.
E, d, s, origins = reals("E d s E_o")
_true = turn_axes("z", origins - s - E) * turn_axes("y", d) * turn_axes("z", E)
_moved_pole = Setting("intermediate origin").free(E).free(d, low=0, high=1).free(s, origins, low=-1, high=1)


@kernel(_moved_pole, given=(*_true, s + _true[6] * _true[7] / 2), finds=origins)
def equation_of_origins(
    xx: Cosine,
    xy: Cosine,
    xz: Cosine,
    yx: Cosine,
    yy: Cosine,
    yz: Cosine,
    zx: Cosine,
    zy: Cosine,
    zz: Cosine,
    series: Angle,
) -> Angle:
    """The rotation angle less the sidereal time, from a true `equator_rotation` and `origin_series`."""
    lean = grouped(zx / (1 + zz))
    carried = kept(vector(1 - lean * zx, -lean * zy, -zx))
    return series - zx * zy / 2 - atan2(vector(yx, yy, yz).dot(carried), vector(xx, xy, xz).dot(carried))


@kernel
def rotation_since_2000(days: Days, offset: Days) -> Longitude:
    """The Earth's rotation angle, at so many days of UT1 from J2000.0, given in two parts (IAU 2000)."""
    gained = _GAIN * grouped(days + offset)
    turns = grouped(grouped(days - floor(days)) + offset) + grouped(gained + _AT_J2000)
    return full_turn(2 * pi * grouped(turns - floor(turns)))


@kernel
def mean_equation_of_origins(time: Centuries) -> Angle:
    """The rotation angle less the mean sidereal time (IAU 2006)."""
    return polynomial(time, "-0.014506 -4612.156534 -1.3915817 0.00000044 0.000029956 0.0000000368")


@kernel
def sidereal_angle(rotation: Angle, origins: Angle) -> Longitude:
    """The sidereal time at Greenwich, from the Earth's rotation angle and an equation of the origins."""
    return full_turn(rotation - origins)


@kernel
def polar_motion_rotation(x: Angle, y: Angle, time: Centuries) -> Rotation:
    """From axes that turn about the true pole to those fixed in the ground, for the IERS's x and y."""
    drift = -47 * ARCSECOND / 10**6 * time
    return Rotation(*(turn_axes("x", -y) * kept(turn_axes("y", -x) * turn_axes("z", drift))))


_site, (_t,) = vector(*reals("X Y Z")), reals("theta")
_steady = turn_axes("z", _t) * turn_axes("x", phi) * turn_axes("z", gamma)
_carried: ImmutableMatrix = _steady.T * _site


@kernel(
    Setting("site on the turning Earth").free(*_site, _t, phi, gamma),
    given=(*_carried, *_steady[2, :]),
    finds=(*_carried, *(SPIN * Derivative(part, _t) for part in _carried)),
)
def site_motion(x: Real, y: Real, z: Real, pole_x: Cosine, pole_y: Cosine, pole_z: Cosine) -> Motion:
    """A point of the ground and its velocity in a day, as the Earth turns about a pole."""
    return Motion(x, y, z, *(SPIN * kept(vector(pole_x, pole_y, pole_z).cross(vector(x, y, z)))))

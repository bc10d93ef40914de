"""The exact model of every parallax and of classical aberration: a unit vector, plus an offset."""

from sympy import Expr, ImmutableMatrix, asin, atan2, cos, pi, sin, sqrt

from .. import Setting, reals
from ..coordinates.settings import ecliptic_axes
from ..language.vectors import unit_vector, vector

alpha, delta, d_alpha, d_delta, stretch = reals("alpha delta d_alpha d_delta stretch")
w_x, w_y, w_z = reals("w_x w_y w_z")
offset = vector(w_x, w_y, w_z)
star = unit_vector(alpha, delta)
direction = Setting("direction").free(alpha).free(delta, low=-pi / 2, high=pi / 2)


def moved_to(setting: Setting, new: ImmutableMatrix) -> Setting:
    """The changes of longitude and latitude that take the star to the direction of a new vector."""
    x, y, z = new
    return (
        setting.let(stretch, sqrt(x**2 + y**2 + z**2))
        .let(d_alpha, atan2(y * cos(alpha) - x * sin(alpha), x * cos(alpha) + y * sin(alpha)))
        .let(d_delta, asin(z / stretch) - delta)
        .where(
            {
                "stretch": "the new distance, over the old",
                "d_alpha": "the shift in α",
                "d_delta": "the shift in δ",
            }
        )
    )


displaced = moved_to(direction.free(w_x, w_y, w_z), star + offset).named("displaced direction")
short_offset = direction.free(w_x, w_y, w_z).assume(offset.dot(offset) < 1).named("offset under one")

# The observer is at geocentric latitude ψ and sidereal time θ, at `ratio` times the body's distance.
theta, psi, ratio = reals("theta psi ratio")
_station = (
    direction.free(theta)
    .free(psi, low=-pi / 2, high=pi / 2)
    .free(ratio, low=0, high=1)
    .where(
        {
            "theta": "the sidereal time",
            "psi": "the geocentric latitude",
            "ratio": "the observer's distance from the centre, over the body's",
        }
    )
)
from_the_surface = moved_to(_station, star - ratio * unit_vector(theta, psi)).named("diurnal parallax")

# The same in the plane of the meridian, where ζ is the angle from the geocentric zenith.
zeta, d_zeta = reals("zeta d_zeta")
in_the_meridian = (
    Setting("parallax in the meridian")
    .free(zeta, low=0, high=pi)
    .free(ratio, low=0, high=1)
    .let(d_zeta, atan2(sin(zeta), cos(zeta) - ratio) - zeta)
    .let(stretch, sqrt(sin(zeta) ** 2 + (cos(zeta) - ratio) ** 2))
    .where(
        {
            "zeta": "the geocentric zenith distance",
            "d_zeta": "the parallax",
            "ratio": "the Earth's radius, over the body's distance",
            "stretch": "the body's distance from the observer, over that from the centre",
        }
    )
)

# A sphere of radius `size` at unit distance from the centre, and the cone that touches it.
size, s, s_seen = reals("size s s_seen")
with_a_disc = (
    in_the_meridian.free(size, low=0, high=1)
    .assume(stretch > size)
    .let(s, asin(size))
    .let(s_seen, asin(size / stretch))
    .named("disc seen from the surface")
)

sun, epsilon, p, R = reals("sun epsilon p R")


def to_the_sun(obliquity: Expr) -> ImmutableMatrix:
    return ecliptic_axes(obliquity).T * unit_vector(sun, 0)


# The star is 1/p away from the Sun, which is R away from the Earth.
_orbit = (
    direction.free(sun, epsilon)
    .free(p, R, low=0)
    .where(
        {
            "sun": "the Sun's longitude",
            "epsilon": "the obliquity",
            "p": "the parallax",
            "R": "the Sun's distance, in au",
        }
    )
)
from_the_earth = moved_to(_orbit, star + p * R * to_the_sun(epsilon)).named("annual parallax")
in_the_ecliptic = from_the_earth.fix(epsilon, 0).named("annual parallax, in ecliptic coordinates")

# Two observers in the plane of one meridian see a body at distance Δ and declination δ.
Delta, x_1, z_1, x_2, z_2, delta_1, delta_2 = reals("Delta x_1 z_1 x_2 z_2 delta_1 delta_2")
far_1, far_2 = reals("far_1 far_2")
two_stations = (
    Setting("two stations on a meridian")
    .free(delta, low=-pi / 2, high=pi / 2)
    .free(delta_1, delta_2)
    .assume(sin(delta_1 - delta_2) ** 2 > 0)
    .free(Delta, far_1, far_2, low=0)
    .let(x_1, Delta * cos(delta) - far_1 * cos(delta_1))
    .let(z_1, Delta * sin(delta) - far_1 * sin(delta_1))
    .let(x_2, Delta * cos(delta) - far_2 * cos(delta_2))
    .let(z_2, Delta * sin(delta) - far_2 * sin(delta_2))
)

"""Every method asks where a star is in the axes of the horizon, and what that says of latitude and time."""

from sympy import Expr, ImmutableMatrix, acos, asin, cos, pi, sin

from .. import Setting, reals
from ..coordinates.settings import delta, h, horizon_axes, phi, t
from ..language.vectors import unit_vector, vector


def in_horizon(hour_angle: Expr, declination: Expr, latitude: Expr) -> ImmutableMatrix:
    """South, west and up."""
    return horizon_axes(latitude) * unit_vector(hour_angle, declination)


a_star = Setting("star at an hour angle").free(t).free(delta, low=-pi / 2, high=pi / 2)
at_a_place = a_star.free(phi, low=-pi / 2, high=pi / 2)
_reach = sin(delta) ** 2 + (cos(delta) * cos(t)) ** 2 - sin(h) ** 2
one_altitude = a_star.free(h, low=-pi / 2, high=pi / 2).assume(_reach > 0).named("one altitude")

# South of the zenith by z₀ at its culmination. To the north, all signs turn.
z_0, z = reals("z_0 z")
near_the_meridian = (
    a_star.free(z_0, low=0, high=pi)
    .let(phi, delta + z_0)
    .let(z, acos(in_horizon(t, delta, phi)[2]))
    .named("star near the meridian")
)

# The Sun is at hour angles x ∓ θ and declinations δ ∓ ε, at two equal altitudes.
theta, epsilon, x = reals("theta epsilon x")
two_sights = (
    Setting("equal altitudes of the Sun")
    .free(theta, low=0, high=pi)
    .free(delta, epsilon, phi, low=-pi / 2, high=pi / 2)
)


def gain_in_altitude(middle: Expr) -> Expr:
    """From the first sight to the second, in the sine."""
    first, second = (in_horizon(middle + sign * theta, delta + sign * epsilon, phi)[2] for sign in (-1, 1))
    return second - first


# The west end of a transit instrument's axis is k south of west and i above the horizon. The line of sight
# makes 90° + c with it, so a star is on the wire when its height over the plane of the instrument is −c.
k, i, c, off = reals("k i c off")
west_end = vector(cos(i) * sin(k), cos(i) * cos(k), sin(i))
transit_instrument = (
    at_a_place.free(k, i, c)
    .let(off, west_end.dot(in_horizon(t, delta, phi)) + sin(c))
    .named("transit instrument")
)
# The same, with the collimation that puts the star on the wire.
on_the_wire = (
    at_a_place.free(k, i).let(c, -asin(west_end.dot(in_horizon(t, delta, phi)))).named("star on the wire")
)
side_wire = (
    Setting("side wire of a perfect instrument")
    .free(t, delta, low=-pi / 2, high=pi / 2)
    .let(c, asin(in_horizon(t, delta, 0)[1]))
)

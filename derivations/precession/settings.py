"""A star that moves in a straight line, seen from axes that turn."""

from sympy import Expr, ImmutableMatrix, cos, sin

from .. import Setting, reals
from ..aberration.kernels import orbital_velocity
from ..language.vectors import turn_axes, vector
from ..parallax.settings import alpha, delta, direction, epsilon, moved_to, star, sun

m, n, t, d_psi, d_epsilon, kappa = reals("m n t d_psi d_epsilon kappa")
m_rate, n_rate, mu_alpha, mu_delta = reals("m_rate n_rate mu_alpha mu_delta")


def drift(fixed: ImmutableMatrix, m: Expr, n: Expr) -> ImmutableMatrix:
    """How a fixed vector's components change as the axes turn at n about y and at −m about z."""
    return fixed.cross(vector(0, n, -m))


def nutation_axes(obliquity: Expr, in_longitude: Expr, in_obliquity: Expr) -> ImmutableMatrix:
    """To the ecliptic, along it to the true equinox, and up to the true equator."""
    return (
        turn_axes("x", -obliquity - in_obliquity) * turn_axes("z", -in_longitude) * turn_axes("x", obliquity)
    )


turning_axes = Setting("steadily turning axes").free(m, n, low=0, constant=True).free(t)
nodding_axes = Setting("nutating axes").free(epsilon, d_psi, d_epsilon)

# The books give the precession in one year of Y days, and how much that gains in a year. `swept` is the angle
# that it has added up to after t days.
yearly, gain, Y, swept = reals("yearly gain Y swept")
drifting = (
    Setting("precession that drifts")
    .free(yearly, gain, constant=True)
    .free(Y, low=0, constant=True)
    .free(t)
    .let(swept, yearly * (t / Y) + gain * (t / Y) ** 2 / 2)
)

_rates = direction.free(m, n, t)
precessing = moved_to(_rates, star + t * drift(star, m, n)).named("precessing star")
_nutation = nutation_axes(epsilon, d_psi, d_epsilon)
nutating = moved_to(direction.free(epsilon, d_psi, d_epsilon), _nutation * star).named("nutating star")

# Position and velocity both drift with the axes, whose rates themselves change. Two terms of Taylor's series.
_velocity = mu_alpha * star.diff(alpha) + mu_delta * star.diff(delta)
_first = _velocity + drift(star, m, n)
_second = drift(_velocity, m, n) + drift(_first, m, n) + drift(star, m_rate, n_rate)
over_the_years = moved_to(
    _rates.free(m_rate, n_rate, mu_alpha, mu_delta), star + t * _first + t**2 / 2 * _second
).named("moving star in turning axes")

# From the mean place at the start of the year to the apparent place a fraction t of it later.
within_the_year = moved_to(
    _rates.free(epsilon, d_psi, d_epsilon, sun, kappa),
    _nutation * (star + t * drift(star, m, n)) + vector(*orbital_velocity(sun, epsilon, kappa, 0, 0)),
).named("mean and apparent place")

# The true pole goes round the mean one on an ellipse, once in a revolution of the Moon's node.
node, axis_1, axis_2 = reals("Omega axis_1 axis_2")
ellipse_of_nutation = (
    Setting("ellipse of nutation, as measured")
    .free(node, axis_1, axis_2)
    .let(d_psi, axis_1 * sin(node))
    .let(d_epsilon, axis_2 * cos(node))
)

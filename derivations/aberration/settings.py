"""A moving observer. Classically, the velocity over that of light is an offset added to the direction."""

from sympy import Derivative, cos, cosh, sin, sinh

from .. import Setting, reals
from ..coordinates.settings import ecliptic_axes
from ..kepler import settings as orbit
from ..language.vectors import unit_vector, vector
from ..parallax.settings import direction, epsilon, star, sun, theta

c, kappa, perigee, v_x, v_y, v_z = reals("c kappa varpi v_x v_y v_z")
velocity = vector(v_x, v_y, v_z)

# The Earth is opposite the Sun, which moves on a Kepler ellipse.
_earth = -orbit.r * ecliptic_axes(epsilon).T * unit_vector(sun, 0)
in_orbit = (
    orbit.ellipse.named("Earth in its orbit")
    .free(c, low=0, constant=True)
    .free(perigee, epsilon, constant=True)
    .let(sun, perigee + orbit.v)
    .let(v_x, Derivative(_earth[0], orbit.t) / c)
    .let(v_y, Derivative(_earth[1], orbit.t) / c)
    .let(v_z, Derivative(_earth[2], orbit.t) / c)
    # The constant of aberration is the mean of the greatest and the least speed.
    .let(kappa, orbit.n * orbit.a * orbit.b * (1 / orbit.q + 1 / (2 * orbit.a - orbit.q)) / (2 * c))
)

from_axis, rate, time = reals("from_axis rate time")
turning = (
    Setting("observer on the turning Earth")
    .free(from_axis, rate, c, low=0, constant=True)
    .free(time)
    .let(theta, rate * time)
    .let(v_x, Derivative(from_axis * cos(theta), time) / c)
    .let(v_y, Derivative(from_axis * sin(theta), time) / c)
)

# Lorentz's transformation of a ray, for an observer who heads for the apex with the rapidity χ.
chi, apex_longitude, apex_latitude, seen_x, seen_y, seen_z = reals("chi A D seen_x seen_y seen_z")
_apex = unit_vector(apex_longitude, apex_latitude)
_along = star.dot(_apex)
_frequency = cosh(chi) + _along * sinh(chi)
_seen = (star - _along * _apex + (_along * cosh(chi) + sinh(chi)) * _apex) / _frequency
boost_velocity = sinh(chi) / cosh(chi) * _apex
boosted = (
    direction.free(apex_longitude, apex_latitude, chi)
    .let(seen_x, _seen[0])
    .let(seen_y, _seen[1])
    .let(seen_z, _seen[2])
    .named("ray seen by a moving observer")
)
seen = vector(seen_x, seen_y, seen_z)

# A body in uniform motion, which sent its light τ ago from the distance cτ.
tau, x, y, z = reals("tau x y z")
_now = c * tau * star + c * tau * velocity
in_uniform_motion = (
    direction.free(c, tau, low=0)
    .free(v_x, v_y, v_z)
    .assume(velocity.dot(velocity) < 1, star.dot(velocity) > -1)
    .let(x, _now[0])
    .let(y, _now[1])
    .let(z, _now[2])
    .named("body in uniform motion")
)

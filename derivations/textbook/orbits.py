"""Two bodies, and a third of no mass near two that move in circles."""

from sympy import Derivative, Integral, Rational, atan, atan2, cos, pi, sin, sqrt

from .. import Setting, reals
from ..kepler.motion import orbit_axes, with_vector
from ..language.vectors import vector

mu, t, tau, r, v, h, epsilon = reals("mu t tau r v h epsilon")
a, b, e, p, r_p, r_a, n, T = reals("a b e p r_p r_a n T")
i, Omega, omega, varpi, u, nu, E, M = reals("i Omega omega varpi u nu E M")
v_r, v_t, gamma = reals("v_r v_t gamma")
x, y, z = position = vector(*reals("x y z"))
v_x, v_y, v_z = velocity = vector(*reals("v_x v_y v_z"))

_CONSTANTS = Setting().free(mu, low=0, constant=True)


def _in_space(plane: Setting) -> Setting:
    """From r and ν, which move with t, to the vectors of an orbit in any plane."""
    axes = orbit_axes(i, Omega, omega)
    setting = (
        plane.free(i, low=0, high=pi, constant=True)
        .free(Omega, omega, low=0, high=2 * pi, constant=True)
        .let(varpi, Omega + omega)
        .let(u, omega + nu)
        .let(r_p, p / (1 + e))
        .let(v_r, Derivative(r, t))
        .let(v_t, r * Derivative(nu, t))
        .let(v, sqrt(v_r**2 + v_t**2))
        .let(gamma, atan(v_r / v_t))
        .let(h, r * v_t)
        .let(epsilon, (v_r**2 + v_t**2) / 2 - mu / r)
    )
    outward, forward = axes * vector(cos(nu), sin(nu), 0), axes * vector(-sin(nu), cos(nu), 0)
    setting = with_vector(setting, position, r * outward)
    setting = with_vector(setting, velocity, v_r * outward + v_t * forward)
    setting = with_vector(setting, vector(*reals("h_x h_y h_z")), h * axes[:, 2])
    return with_vector(setting, vector(*reals("e_x e_y e_z")), e * axes[:, 0])


(_anomaly,) = reals("s")
_along, _across = a * (cos(_anomaly) - e), b * sin(_anomaly)
_swept = Integral((_along * _across.diff(_anomaly) - _across * _along.diff(_anomaly)) / 2, (_anomaly, 0, E))

# An ellipse about a focus, with the time from the area swept, and the period from Kepler's third law.
two_body = _in_space(
    _CONSTANTS.named("two bodies")
    .free(a, low=0, constant=True)
    .free(e, low=0, high=1, constant=True)
    .free(tau, constant=True)
    .free(E, low=-pi, high=pi)
    .let(b, a * sqrt(1 - e**2))
    .let(p, b**2 / a)
    .let(r_a, a * (1 + e))
    .let(r, sqrt(_along**2 + _across**2).subs(_anomaly, E))
    .let(nu, atan2(_across, _along).subs(_anomaly, E))
    .let(n, sqrt(mu / a**3))
    .let(T, 2 * pi / n)
    .let(M, 2 * _swept / (a * b))
    .let(t, tau + M / n)
)

two_body_conic = _in_space(
    _CONSTANTS.named("two bodies, on any conic")
    .free(p, e, low=0, constant=True)
    .free(t)
    .free(nu, low=-pi, high=pi)
    .assume(1 + e * cos(nu) > 0)
    .let(r, p / (1 + e * cos(nu)))
    .let(a, p / (1 - e**2))
    .moving(nu, by=t, rate=sqrt(mu * p) / r**2)
)

mu_1, r_1, r_2, C, xi, eta = reals("mu_1 r_1 r_2 C xi eta")
_from_first, _from_second = position - vector(-mu, 0, 0), position - vector(mu_1, 0, 0)


def _three_bodies() -> Setting:
    """Newton's law of gravity, in axes that turn with the two masses at a unit rate."""
    spin = vector(0, 0, 1)
    gravity = -mu_1 * _from_first / r_1**3 - mu * _from_second / r_2**3
    acceleration = gravity - 2 * spin.cross(velocity) - spin.cross(spin.cross(position))
    setting = (
        Setting("three bodies")
        .free(mu, low=0, high=Rational(1, 2), constant=True)
        .free(t, *position, *velocity)
        .let(n, Rational(1))
        .let(mu_1, 1 - mu)
        .let(r_1, sqrt(_from_first.dot(_from_first)))
        .let(r_2, sqrt(_from_second.dot(_from_second)))
        .let(r, sqrt(position.dot(position)))
        .let(v, sqrt(velocity.dot(velocity)))
        .let(Omega, (x**2 + y**2) / 2 + mu_1 / r_1 + mu / r_2)
        .let(C, 2 * Omega - velocity.dot(velocity))
        .let(xi, x * cos(t) - y * sin(t))
        .let(eta, x * sin(t) + y * cos(t))
    )
    setting = with_vector(setting, vector(*reals("r_1x r_1y r_1z")), _from_first)
    setting = with_vector(setting, vector(*reals("r_2x r_2y r_2z")), _from_second)
    for symbol, rate in zip([*position, *velocity], [*velocity, *acceleration], strict=True):
        setting = setting.moving(symbol, by=t, rate=rate)
    return setting


three_body = _three_bodies()

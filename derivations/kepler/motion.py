"""The conics as orbits: the attraction that keeps a body on each, and the orbit's place in space.

The universal anomaly χ grows by √μ dt / r, and α is 1/a: positive on an ellipse, negative on a hyperbola.
"""

from collections.abc import Iterator

from sympy import Derivative, Expr, ImmutableMatrix, Symbol, atan2, pi, sqrt

from .. import Rudzki, Setting, equal, reals, theorem
from ..language.claims import Claim
from ..language.vectors import turn_axes, vector
from . import settings as s
from .settings import D, E, H, a, n, p, q, r, t

mu, alpha, chi, sigma = reals("mu alpha chi sigma")
X, Y, VX, VY = reals("X Y VX VY")
i, Omega, omega = reals("i Omega omega")
position, velocity = vector(*reals("x y z")), vector(*reals("vx vy vz"))


def _as_orbit(
    conic: Setting, place: tuple[Expr, Expr], attraction: Expr, energy: Expr, anomaly: Expr
) -> Setting:
    return (
        conic.named(f"orbit, {conic.name}")
        .let(mu, attraction)
        .let(alpha, energy)
        .let(chi, anomaly)
        .let(X, place[0])
        .let(Y, place[1])
        .let(VX, Derivative(X, t))
        .let(VY, Derivative(Y, t))
        .let(sigma, (X * VX + Y * VY) / sqrt(mu))
        .where(
            {
                "mu": "the attraction at unit distance",
                "X Y": "the place in the plane",
                "VX VY": "the velocity",
            }
        )
    )


ellipse = _as_orbit(s.ellipse, s.on_ellipse(E), n**2 * a**3, 1 / a, sqrt(a) * E)
hyperbola = _as_orbit(s.hyperbola, s.on_hyperbola(H), n**2 * a**3, -1 / a, sqrt(a) * H)
parabola = _as_orbit(s.parabola, s.on_parabola(D), 2 * n**2 * q**3, 0 * q, sqrt(2 * q) * D)
revolutions = _as_orbit(s.revolutions, s.on_ellipse(E), n**2 * a**3, 1 / a, sqrt(a) * s.E_k)


def orbit_axes(inclination: Expr, node: Expr, argument: Expr) -> ImmutableMatrix:
    """Its columns point to perihelion, to the point a quarter turn on, and to the orbit's pole."""
    return (turn_axes("z", argument) * turn_axes("x", inclination) * turn_axes("z", node)).T


def with_vector(setting: Setting, symbols: ImmutableMatrix, values: ImmutableMatrix) -> Setting:
    symbol: Symbol
    for symbol, value in zip(symbols, values, strict=True):
        setting = setting.let(symbol, value)
    return setting


AXES = orbit_axes(i, Omega, omega)
tilted = Setting("orbit plane").free(i, low=0, high=pi).free(Omega, omega, low=-pi, high=pi)

# Any place and velocity in a tilted plane: what holds here holds on every conic.
in_space = tilted.named("motion in a plane").free(X, Y, VX, VY).free(mu, low=0)
in_space = with_vector(in_space, position, AXES * vector(X, Y, 0))
in_space = with_vector(in_space, velocity, AXES * vector(VX, VY, 0))


def plane_of(*state: Expr) -> dict[Symbol, Expr]:
    """The instance of `in_space` that has this place and velocity, with its first axis at the node."""
    place, motion = vector(*state[:3]), vector(*state[3:6])
    hx, hy, hz = place.cross(motion)
    tilt = sqrt(hx**2 + hy**2)
    to_node, beyond = (
        vector(-hy, hx, 0) / tilt,
        vector(-hx * hz, -hy * hz, tilt**2) / (tilt * sqrt(tilt**2 + hz**2)),
    )
    parts = (v.dot(axis) for v in (place, motion) for axis in (to_node, beyond))
    return {
        i: atan2(tilt, hz),
        Omega: atan2(hx, -hy),
        omega: 0,
        **dict(zip((X, Y, VX, VY), parts, strict=True)),
    }


def _obeys_newton() -> Iterator[Claim]:
    yield equal(Derivative(VX, t), -mu * X / r**3)
    yield equal(Derivative(VY, t), -mu * Y / r**3)
    yield equal(X * VY - Y * VX, sqrt(mu * p))
    yield equal(VX**2 + VY**2, mu * (2 / r - alpha))
    yield equal(Derivative(chi, t), sqrt(mu) / r)


@theorem(ellipse, cites=[Rudzki("XIII", "61", 6079)])
def gravity_on_the_ellipse() -> Iterator[Claim]:
    """The law of areas on an ellipse is motion under the inverse square, with μ = n²a³: the third law."""
    yield from _obeys_newton()


@theorem(hyperbola)
def gravity_on_the_hyperbola() -> Iterator[Claim]:
    """The law of areas on a hyperbola is motion under the inverse square."""
    yield from _obeys_newton()


@theorem(parabola)
def gravity_on_the_parabola() -> Iterator[Claim]:
    """The law of areas on a parabola is motion under the inverse square."""
    yield from _obeys_newton()


GRAVITY = (gravity_on_the_ellipse, gravity_on_the_hyperbola, gravity_on_the_parabola)

"""From the equation of motion to its integrals, and from them to the conic. Newton's law is the premise."""

from collections.abc import Iterator

from sympy import Derivative, ImmutableMatrix, pi, sqrt

from .. import Distance, NonNegative, Positive, Rudzki, Setting, equal, kernel, reals, theorem
from ..language.citations import Krylov
from ..language.claims import Claim
from ..language.vectors import length, vector
from . import motion as m
from .motion import mu, position, velocity
from .settings import a, n, r, t

m1, m2, k, mass = reals("m1 m2 k mass")


def _pulled(
    setting: Setting, place: ImmutableMatrix, speed: ImmutableMatrix, pull: ImmutableMatrix
) -> Setting:
    for x, v, acceleration in zip(place, speed, pull, strict=True):
        setting = setting.moving(x, by=t, rate=v).moving(v, by=t, rate=acceleration)
    return setting


_SUN, _SUN_SPEED = vector(*reals("xi eta zeta")), vector(*reals("vxi veta vzeta"))
_APART = position - _SUN
_pair = Setting("two bodies").free(t, *position, *velocity, *_SUN, *_SUN_SPEED)
_pair = _pair.free(m1, m2, low=0, constant=True).let(r, length(_APART))
_pair = _pulled(_pulled(_pair, position, velocity, -m1 * _APART / r**3), _SUN, _SUN_SPEED, m2 * _APART / r**3)


@theorem(_pair, cites=[Rudzki("XIII", "22", 5311), Rudzki("XIII", "25", 5339)])
def two_bodies_as_one() -> Iterator[Claim]:
    """The centre of mass moves evenly, and one body moves about the other as about the sum of the masses."""
    for own, sun in zip(position, _SUN, strict=True):
        yield equal(m1 * Derivative(sun, t, 2), -m2 * Derivative(own, t, 2))
        yield equal(Derivative(own - sun, t, 2), -(m1 + m2) * (own - sun) / r**3)


attracted = Setting("inverse square").free(t, *position, *velocity).free(mu, low=0, constant=True)
attracted = _pulled(attracted.let(r, length(position)), position, velocity, -mu * position / r**3)
AREAS = position.cross(velocity)
INVERSE_AXIS = 2 / r - velocity.dot(velocity) / mu
APSE = velocity.cross(AREAS) / mu - position / r


@theorem(attracted, cites=[Rudzki("XIII", "26", 5355), Rudzki("XIII", "27"), Krylov("Talk 2 §2")])
def first_integrals() -> Iterator[Claim]:
    """The areas, the energy and Laplace's vector do not change."""
    for constant in (*AREAS, INVERSE_AXIS, *APSE):
        yield equal(Derivative(constant, t), 0)


@theorem(
    attracted, cites=[Rudzki("XIII", "28", 5383), Rudzki("XIII", "34", 5471), Rudzki("XIII", "35", 5483)]
)
def the_orbit_is_a_conic() -> Iterator[Claim]:
    """The body keeps to a plane, in which r (1 + e cos v) = p, with e the length of Laplace's vector."""
    parameter = AREAS.dot(AREAS) / mu
    yield equal(AREAS[2] * position[2], -AREAS[0] * position[0] - AREAS[1] * position[1])
    yield equal(AREAS[2] * APSE[2], -AREAS[0] * APSE[0] - AREAS[1] * APSE[1])
    yield equal(r + APSE.dot(position), parameter)
    yield equal(APSE.dot(APSE), 1 - parameter * INVERSE_AXIS)


@kernel(
    m.ellipse.free(mass, low=0).let(k, sqrt(mu / (1 + mass))),
    given=(a, 2 * pi / n, mass),
    finds=k,
    follows=[two_bodies_as_one, m.gravity_on_the_ellipse],
    cites=[Rudzki("XIII", "61", 6079), Krylov("Talk 1 §2", "2", 150)],
)
def attraction_constant(semi_major_axis: Distance, period: Positive, mass: NonNegative) -> Positive:
    """Gauss's k, by the third law, from a planet's orbit and its mass in units of the Sun's."""
    return 2 * pi * semi_major_axis * sqrt(semi_major_axis / (1 + mass)) / period

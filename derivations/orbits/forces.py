"""The smaller forces: a comet's jets, a planet's flattening, and relativity as a vector."""

from collections.abc import Iterator
from typing import Annotated, NamedTuple

from sympy import Derivative, Expr, ImmutableMatrix, legendre, sqrt

from .. import Domain, Matrix3, NonNegative, Positive, Real, Setting, Vector3, equal, grouped, kernel, reals
from ..language.claims import Claim
from ..language.vectors import length, vector
from .kernels import PAIRS, Acceleration, Tide, attracted, motion, mu, place, r, relativistic_pull, slowness

Exponent = Annotated[Expr, Domain(0, 10, "[]")]
scale, reach, m, n, k = reals("scale reach m n k")
_LAW = scale * (r / reach) ** -m * (1 + (r / reach) ** n) ** -k

_ice = Setting("sublimating ice").free(r, scale, reach, low=0).free(m, n, k, low=0, high=10)


@kernel(
    _ice,
    given=(r, scale, reach, m, n, k),
    finds=_LAW,
)
def outgassing(
    distance: Positive, scale: Positive, reach: Positive, m: Exponent, n: Exponent, k: Exponent
) -> NonNegative:
    """How the strength of a comet's jets depends on its distance from the Sun.

    The form is that of B. G. Marsden, Z. Sekanina and D. K. Yeomans, Astron. J. 78, 211 (1973).
    """
    scaled = grouped(distance / reach)
    return scale * scaled**-m * (1 + grouped(scaled**n)) ** -k


@kernel(_ice, given=(r, scale, reach, m, n, k), finds=Derivative(_LAW, r))
def outgassing_slope(
    distance: Positive, scale: Positive, reach: Positive, m: Exponent, n: Exponent, k: Exponent
) -> Real:
    """The derivative of `outgassing` by the distance."""
    fading = grouped(grouped(distance / reach) ** n)
    return (
        -grouped(outgassing(distance, scale, reach, m, n, k)) * (m + k * n * fading / (1 + fading)) / distance
    )


push = reals("radial transverse normal")
pushed = Setting("pushed body").free(*place, *motion, *push)


def _has_the_components(found: Acceleration) -> Iterator[Claim]:
    pole = place.cross(motion)
    sizes = (length(place), length(place) * length(pole), length(pole))
    for axis, size, part in zip((place, pole.cross(place), pole), sizes, push, strict=True):
        yield equal(vector(*found).dot(axis), part * size)


def _kept(parts: ImmutableMatrix) -> ImmutableMatrix:
    return parts.applyfunc(grouped)


@kernel(pushed, given=(*place, *motion, *push), finds=_has_the_components)
def jet_acceleration(
    x: Real, y: Real, z: Real, vx: Real, vy: Real, vz: Real, radial: Real, transverse: Real, normal: Real
) -> Acceleration:
    """An acceleration from its parts away from the Sun, forward in the orbit's plane, and along its pole.

    A body that falls straight has no such plane, and the result is NaN.
    """
    here = vector(x, y, z)
    area = _kept(here.cross(vector(vx, vy, vz)))
    outward, pole = _kept(here / length(here)), _kept(area / length(area))
    return Acceleration(*radial * outward + transverse * _kept(pole.cross(outward)) + normal * pole)


def _follows_the_law(found: Acceleration) -> Iterator[Claim]:
    strength = _LAW.subs(r, length(place))
    yield from map(equal, found, jet_acceleration(*place, *motion, *(strength * part for part in push)))


@kernel(
    pushed.free(scale, reach, low=0).free(m, n, k, low=0, high=10),
    given=(*place, *motion, *push, scale, reach, m, n, k),
    finds=_follows_the_law,
)
def marsden_acceleration(
    x: Real,
    y: Real,
    z: Real,
    vx: Real,
    vy: Real,
    vz: Real,
    a1: Real,
    a2: Real,
    a3: Real,
    scale: Positive,
    reach: Positive,
    m: Exponent,
    n: Exponent,
    k: Exponent,
) -> Acceleration:
    """A comet's non-gravitational acceleration, from its state about the Sun and the law of `outgassing`."""
    strength = grouped(outgassing(grouped(length(vector(x, y, z))), scale, reach, m, n, k))
    return Acceleration(
        *(strength * grouped(part) for part in jet_acceleration(x, y, z, vx, vy, vz, a1, a2, a3))
    )


class OrbitAxes(NamedTuple):
    """Unit vectors away from the Sun, forward and along the pole, with the distance and two speeds."""

    radial: Vector3
    transverse: Vector3
    normal: Vector3
    distance: NonNegative
    radial_speed: Real
    transverse_speed: NonNegative


_AREA = place.cross(motion)
_AXES = (place / length(place), _AREA.cross(place) / (length(_AREA) * length(place)), _AREA / length(_AREA))
_SIZES = (length(place), motion.dot(_AXES[0]), motion.dot(_AXES[1]))


@kernel(Setting("moving body").free(*place, *motion), given=(place, motion), finds=(*_AXES, *_SIZES))
def orbit_axes(place: Vector3, velocity: Vector3) -> OrbitAxes:
    """The axes that turn with a body. One that falls straight has none, and they are NaN."""
    area, distance = _kept(place.cross(velocity)), grouped(length(place))
    outward, pole = _kept(place / distance), _kept(area / length(area))
    speeds = place.dot(velocity) / distance, length(area) / distance
    return OrbitAxes(outward, pole.cross(outward), pole, distance, *speeds)


class JetRates(NamedTuple):
    """The derivatives of a non-gravitational acceleration."""

    by_place: Matrix3
    by_velocity: Matrix3
    by_terms: Matrix3


# To the first order, any law is a linear function of the distance.
_offset, _slope = reals("g_0 g_1")
_STRENGTH = _offset + _slope * length(place)
_PUSH = _STRENGTH * (push[0] * _AXES[0] + push[1] * _AXES[1] + push[2] * _AXES[2])


@kernel(
    pushed.free(_offset, _slope),
    given=(*_AXES, *_SIZES, vector(*push), _STRENGTH, _slope),
    finds=[Derivative(part, x) for group in (place, motion, push) for part in _PUSH for x in group],
)
def marsden_rates(
    radial: Vector3,
    transverse: Vector3,
    normal: Vector3,
    distance: Positive,
    radial_speed: Real,
    transverse_speed: Positive,
    terms: Vector3,
    strength: Real,
    slope: Real,
) -> JetRates:
    """The variational equations of `marsden_acceleration`, from `orbit_axes`, `outgassing` and its slope."""
    a1, a2, a3 = terms
    axes = ImmutableMatrix.hstack(radial, transverse, normal)
    # What the acceleration gains as the axes turn about the pole, about the second, and about the first.
    yaw, pitch = _kept(a1 * transverse - a2 * radial), _kept(a1 * normal - a3 * radial)
    roll = _kept(_kept(a2 * normal - a3 * transverse) / transverse_speed)
    turned = _kept(yaw * transverse.T + _kept(pitch - radial_speed * roll) * normal.T)
    by_place = slope * _kept(axes * terms) * radial.T + grouped(strength / distance) * turned
    return JetRates(by_place, strength * roll * normal.T, strength * axes)


(bulge,) = reals("bulge")
_flattened = Setting("flattened planet").free(*place, bulge).let(r, length(place))
_POTENTIAL = -bulge * legendre(2, place[2] / r) / r**3


@kernel(_flattened, given=(*place, bulge), finds=[Derivative(_POTENTIAL, x) for x in place])
def bulge_attraction(x: Real, y: Real, z: Real, bulge: Real) -> Acceleration:
    """What a planet's flattening adds to its attraction. `bulge` is μ J₂ R², and z lies along its axis."""
    across, along = grouped(x**2 + y**2), z**2
    square = grouped(across + along)
    scale = grouped(3 * bulge / (2 * square**3 * sqrt(square)))
    inward = grouped(4 * along - across)
    return Acceleration(scale * x * inward, scale * y * inward, scale * z * grouped(2 * along - 3 * across))


@kernel(
    _flattened,
    given=(*place, bulge),
    finds=[Derivative(_POTENTIAL, place[j], place[k]) for j, k in PAIRS],
)
def bulge_tide(x: Real, y: Real, z: Real, bulge: Real) -> Tide:
    """The derivatives of `bulge_attraction` by the place."""
    a, b, c = x**2, y**2, z**2
    square, across = grouped(a + b + c), grouped(a + b)
    scale = grouped(3 * bulge / (2 * square**4 * sqrt(square)))
    slanting = 5 * grouped(3 * across - 4 * c)

    def level(own: Expr, other: Expr) -> Expr:
        return grouped(own * (4 * own + 3 * other - 27 * c) + grouped(4 * c - other) * grouped(other + c))

    return Tide(
        scale * level(a, b),
        scale * 5 * x * y * grouped(across - 6 * c),
        scale * x * z * slanting,
        scale * level(b, a),
        scale * y * z * slanting,
        scale * grouped(24 * across * c - 3 * across**2 - 8 * c**2),
    )


def _is_the_pull(found: Acceleration) -> Iterator[Claim]:
    outward, forward = relativistic_pull(r, motion.dot(motion), place.dot(motion), mu, 1 / slowness)
    yield from map(equal, found, outward * place + forward * motion)


@kernel(attracted, given=(*place, *motion, mu, 1 / slowness), finds=_is_the_pull)
def relativistic_acceleration(
    x: Real, y: Real, z: Real, vx: Real, vy: Real, vz: Real, mu: Positive, light_speed: Positive
) -> Acceleration:
    """`relativistic_pull` as a vector, from the place and the velocity about the Sun."""
    here, pace = vector(x, y, z), vector(vx, vy, vz)
    parts = map(grouped, (length(here), pace.dot(pace), here.dot(pace)))
    outward, forward = relativistic_pull(*parts, mu, light_speed)
    return Acceleration(*grouped(outward) * here + grouped(forward) * pace)

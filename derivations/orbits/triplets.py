"""Three lines of sight as vectors: the products that the four methods take of them."""

from collections.abc import Iterator
from typing import NamedTuple

from sympy import ImmutableMatrix, sqrt

from .. import Positive, Real, Setting, Vector3, equal, grouped, kernel, reals
from ..kepler.motion import with_vector
from ..language.claims import Claim
from ..language.vectors import length, vector
from . import gauss, laplace
from .gauss import R1, R2, R3, DistanceLaw, DistancePolynomial, W, rho1, rho2, rho3, u1, u2, u3
from .theorems import n1, n3, r2


def kept(parts: ImmutableMatrix) -> ImmutableMatrix:
    return parts.applyfunc(grouped)


_two_vectors = Setting("two vectors").free(*u1, *u3)


def _is_their_pole(pole: ImmutableMatrix) -> Iterator[Claim]:
    yield equal(pole.dot(u1), 0)
    yield equal(pole.dot(u3), 0)
    yield equal(ImmutableMatrix.hstack(u1, u3, pole).det(), u1.dot(u1) * u3.dot(u3) - u1.dot(u3) ** 2)


@kernel(_two_vectors, given=(u1, u3), finds=_is_their_pole)
def pole_of_sights(first: Vector3, last: Vector3) -> Vector3:
    """The pole of the great circle from one direction to another, as long as the sine of their angle."""
    return first.cross(last)


(height,) = reals("height")


@kernel(
    _two_vectors.free(rho1, rho3, height),
    given=(rho1 * u1 + rho3 * u3 + height * u1.cross(u3), u1, u3),
    finds=height * length(u1.cross(u3)),
)
def height_above_plane(point: Vector3, first: Vector3, last: Vector3) -> Real:
    """How far a point lies from the plane of two vectors, toward their pole. NaN if they are parallel."""
    pole = kept(first.cross(last))
    return point.dot(pole) / length(pole)


@kernel(
    Setting("point on a line of sight").free(*R1, *u1, rho1),
    given=(R1, u1, rho1),
    finds=lambda point: map(equal, point - R1, rho1 * u1),
)
def point_on_sight(observer: Vector3, sight: Vector3, distance: Real) -> Vector3:
    """The place at a distance along a line of sight, where the Sun's own motion is neglected."""
    return observer + distance * sight


@kernel(
    gauss.sighted,
    given=(R1, R2, R3, u1, u2, u3, n3 / n1, 2 * r2**3 * (n1 + n3 - 1)),
    finds=lambda law: [equal(law.constant + law.factor / r2**3, rho2)],
)
def gauss_law_of_sights(
    first_observer: Vector3,
    middle_observer: Vector3,
    last_observer: Vector3,
    first: Vector3,
    middle: Vector3,
    last: Vector3,
    ratio: Positive,
    excess: Real,
) -> DistanceLaw:
    """`gauss_distance_law`, from the three observers and their lines of sight."""
    pole = kept(first.cross(last))
    products = (grouped(v.dot(pole)) for v in (first_observer, middle_observer, last_observer, middle))
    law: DistanceLaw = gauss.gauss_distance_law(*products, ratio, excess)
    return law


@kernel(
    gauss.sighted.ranging(n1, n3).free(*W, height),
    given=(R2 + rho2 * u2 + height * W, R1, R3, u3, u1.cross(W), n1, n3),
    finds=rho3,
)
def outer_distance(
    middle: Vector3,
    other_observer: Vector3,
    observer: Vector3,
    sight: Vector3,
    across: Vector3,
    other_weight: Real,
    weight: Real,
) -> Real:
    """`coplanar_distance` from vectors. `across` is square to the other sight and to the figure's pole."""
    products = (grouped(v.dot(across)) for v in (middle, other_observer, observer, sight))
    return gauss.coplanar_distance(*products, other_weight, weight)


@kernel(gauss.sighted, given=(rho1, R1, R2, R3, u1, u2, u3, n1 / n3), finds=rho3)
def olbers_distance(
    first_distance: Real,
    first_observer: Vector3,
    middle_observer: Vector3,
    last_observer: Vector3,
    first: Vector3,
    middle: Vector3,
    last: Vector3,
    ratio: Positive,
) -> Real:
    """The last distance from the first, for the ratio n₁/n₃ of the body's two triangles."""
    pole = kept(middle.cross(middle_observer))
    start = grouped(first_observer.dot(pole)) + first_distance * grouped(first.dot(pole))
    return -(ratio * start + grouped(last_observer.dot(pole))) / last.dot(pole)


# The Earth divides its own chord as the comet does, so the middle sight is made of the outer ones and R₂.
_like_the_earth = (
    Setting("comet and Earth in step").free(n1, n3, low=0).free(rho1, rho3, height, *u1, *u3, *R2)
)
_like_the_earth = with_vector(_like_the_earth, u2, n1 * rho1 * u1 + n3 * rho3 * u3 + height * R2)


@kernel(_like_the_earth, given=(rho1, R2, u1, u2, u3, n1 / n3), finds=rho3)
def olbers_first_distance(
    first_distance: Real,
    middle_observer: Vector3,
    first: Vector3,
    middle: Vector3,
    last: Vector3,
    ratio: Positive,
) -> Real:
    """`olbers_distance` in the first hypothesis, that the Earth's triangles have the same ratio."""
    pole = kept(middle.cross(middle_observer))
    return -ratio * first_distance * first.dot(pole) / last.dot(pole)


@kernel(
    _two_vectors.free(n1, n3, low=0),
    given=(u1, n1 * u1 + n3 * u3, u3),
    finds=lambda ratio: [equal(ratio**2, (n1 / n3) ** 2)],
)
def ratio_of_triangles(first: Vector3, middle: Vector3, last: Vector3) -> Positive:
    """n₁/n₃: the triangle of the Sun and the later two places, over that of the earlier two."""
    later, earlier = kept(middle.cross(last)), kept(first.cross(middle))
    return sqrt(later.dot(later) / earlier.dot(earlier))


(constant, factor, along, across, r) = reals("constant factor along across r")


def _has_the_root(found: DistancePolynomial) -> Iterator[Claim]:
    """Multiplied by r⁶, the square of the distance from the Sun is r⁸ where the polynomial vanishes."""
    body = R1 + (constant + factor / r**3) * _UNIT
    yield equal(-(found.sixth * r**6 + found.third * r**3 + found.constant), r**6 * body.dot(body))


_UNIT = vector(2 * along, 2 * across, 1 - along**2 - across**2) / (1 + along**2 + across**2)


@kernel(
    Setting("body on a line of sight").free(constant, factor, along, across, *R1).free(r, low=0),
    given=(constant, factor, R1, _UNIT),
    finds=_has_the_root,
)
def polynomial_on_sight(
    constant: Real, factor: Real, observer: Vector3, sight: Vector3
) -> DistancePolynomial:
    """`distance_polynomial`, from the observer's place and the unit vector of the sight."""
    found: DistancePolynomial = gauss.distance_polynomial(
        constant, factor, grouped(observer.dot(sight)), length(kept(observer.cross(sight)))
    )
    return found


class LaplaceLaws(NamedTuple):
    """A and B in A + B/r³, for the distance from the observer and for its rate."""

    constant: Real
    factor: Real
    rate_constant: Real
    rate_factor: Real


@kernel(
    laplace.moving,
    given=(laplace.u, laplace.u_1, laplace.u_2, laplace.R, laplace.R_2, laplace.mu),
    finds=lambda laws: [
        equal(laws.constant + laws.factor / laplace.r**3, laplace.rho),
        equal(laws.rate_constant + laws.rate_factor / laplace.r**3, laplace.rho_1),
    ],
)
def laplace_laws(
    sight: Vector3, drift: Vector3, bend: Vector3, observer: Vector3, acceleration: Vector3, mu: Positive
) -> LaplaceLaws:
    """From the line of sight with its two derivatives, and the observer's place and acceleration."""

    def law(square_to: ImmutableMatrix, term: ImmutableMatrix) -> DistanceLaw:
        pole = kept(sight.cross(square_to))
        found: DistanceLaw = laplace.laplace_distance_law(
            *(grouped(v.dot(pole)) for v in (observer, acceleration, term)), mu
        )
        return found

    return LaplaceLaws(*law(drift, bend), *law(bend, 2 * drift))

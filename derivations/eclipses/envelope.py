"""A shadow's edge is the envelope of the planes that touch both bodies (Ernst §2-4)."""

from collections.abc import Iterator

from sympy import Derivative, Expr, ImmutableMatrix, cos, pi, sin, sqrt

from .. import Setting, equal, reals, theorem
from ..language.claims import Claim
from ..language.vectors import turn_axes, unit_vector, vector
from .settings import Ernst

Claims = Iterator[Claim]

x, y, z, m, n, p = reals("x y z m n p")


def tangency(quadric: ImmutableMatrix) -> Expr:
    """Zero where the plane z = mx + ny + p touches the quadric of this symmetric 4×4 matrix."""
    plane = vector(m, n, -1, p)
    return plane.dot(quadric.adjugate(method="laplace") * plane)


def _with_tangent_plane(setting: Setting, surface: Expr, point: ImmutableMatrix) -> Setting:
    """The plane through a point of the surface that is perpendicular to the gradient there."""
    here = dict(zip((x, y, z), point, strict=True))
    by_x, by_y, by_z = (surface.diff(axis).xreplace(here) for axis in (x, y, z))
    return setting.let(m, -by_x / by_z).let(n, -by_y / by_z).let(p, point[2] - m * point[0] - n * point[1])


def _form(quadric: ImmutableMatrix) -> Expr:
    point = vector(x, y, z, 1)
    return point.dot(quadric * point)


a, b, c, d, e, f, g, h, j, k = reals("a b c d e f g h j k")
_general = ImmutableMatrix([[a, b, d, g], [b, c, e, h], [d, e, f, j], [g, h, j, k]])
# The constant term is the one that puts the free point (x, y, z) on the quadric.
quadric = _with_tangent_plane(
    Setting("quadric").free(a, b, c, d, e, f, g, h, j, x, y, z).let(k, -_form(_general).subs(k, 0)),
    _form(_general),
    vector(x, y, z),
)


@theorem(quadric, cites=[Ernst(17, 203), Ernst(18, 210), Ernst(21, 253)])
def tangent_plane_of_a_quadric() -> Claim:
    """Every tangent plane v of a quadric Q has vᵀ adj(Q) v = 0."""
    return equal(tangency(_general), 0)


@theorem(Setting("quadric and plane").free(a, b, c, d, e, f, g, h, j, k, m, n, p), cites=[Ernst(17, 203)])
def section_of_a_quadric() -> Claim:
    """Conversely, vᵀ adj(Q) v is the discriminant of the conic that any plane cuts out: zero at a touch."""
    onto_plane = ImmutableMatrix([[1, 0, 0], [0, 1, 0], [m, n, p], [0, 0, 1]])
    return equal((onto_plane.T * _general * onto_plane).det(method="laplace"), tangency(_general))


# A spheroid of radius a about the origin, its pole tilted by i; and a unit sphere at the height r.
i, r, latitude, longitude, squash = reals("i r latitude longitude squash")
_tilted = turn_axes("x", i) * vector(x, y, z)
_on_sphere = unit_vector(longitude, latitude)
_any_point = Setting().free(latitude, longitude, r).free(a, low=0)
tilted_spheroid = _with_tangent_plane(
    _any_point.free(i).free(squash, low=0, high=1).let(e, sqrt(1 - squash**2)).named("tilted spheroid"),
    _tilted[0] ** 2 + _tilted[1] ** 2 + (_tilted[2] / squash) ** 2 - a**2,
    turn_axes("x", i).T * vector(_on_sphere[0], _on_sphere[1], squash * _on_sphere[2]) * a,
)
unit_sphere = _with_tangent_plane(
    _any_point.named("unit sphere"), x**2 + y**2 + (z - r) ** 2 - 1, _on_sphere + vector(0, 0, r)
)


@theorem(tilted_spheroid, cites=[Ernst(35)])
def tangent_plane_of_a_spheroid() -> Claim:
    """The condition on the planes that touch the body that casts the shadow."""
    return equal(a**2 * (m**2 + n**2 + 1), a**2 * e**2 * (n * sin(i) + cos(i)) ** 2 + p**2)


@theorem(unit_sphere, cites=[Ernst(35)])
def tangent_plane_of_a_sphere() -> Claim:
    """The condition on the planes that touch the source."""
    return equal(m**2 + n**2 + 1, (p - r) ** 2)


# All planes that lean by one angle and cut the axis at p. The envelope is where each meets its neighbour.
lean, turn, slope = reals("lean turn slope")
_plane = m * x + n * y + p
common_planes = (
    Setting("planes that touch two spheres")
    .free(lean, low=0, high=pi / 2, constant=True)
    .free(a, constant=True)
    .free(x, constant=True)
    .free(turn)
    .let(slope, cos(lean) / sin(lean))
    .let(m, slope * cos(turn))
    .let(n, slope * sin(turn))
    .let(p, a / sin(lean))
    .let(r, p + 1 / sin(lean))
    .let(y, -x * Derivative(m, turn) / Derivative(n, turn))
    .let(z, _plane)
)


@theorem(common_planes, cites=[Ernst(43), Ernst(45), Ernst(55, 585), Ernst(58, 597)])
def envelope_of_two_spheres() -> Claims:
    """These planes touch both spheres, and their envelope is a circular cone. The umbra has a < 0."""
    for centre, radius in ((0, a), (r, 1)):
        sphere = ImmutableMatrix(
            [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, -centre], [0, 0, -centre, centre**2 - radius**2]]
        )
        yield equal(tangency(sphere), 0)
    yield equal(slope**2 * (x**2 + y**2), (z - p) ** 2)
    yield equal(slope**2, (p - r) ** 2 - 1)
    yield equal(p, a * r / (a + 1))
    yield equal(sin(lean), (a + 1) / r)

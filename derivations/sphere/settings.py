"""The spherical triangle, and a pair of points, from unit vectors."""

from collections.abc import Iterator
from typing import NamedTuple

from sympy import Expr, ImmutableMatrix, atan2, cos, pi, sin, sqrt

from .. import Setting, reals
from ..language.formulas import letter
from ..language.vectors import arc, corner, signed_corner, unit_vector, vector

a, b, c, A, B, C, p = reals("a b c A B C p")


class Parts(NamedTuple):
    """The sides of a triangle and the angles opposite them."""

    a: Expr
    b: Expr
    c: Expr
    A: Expr
    B: Expr
    C: Expr

    @property
    def p(self) -> Expr:
        return (self.a + self.b + self.c) / 2

    def polar(self) -> "Parts":
        return Parts(*(pi - part for part in (*self[3:], *self[:3])))

    def cycles(self) -> Iterator["Parts"]:
        """The triangle with each vertex in turn called A."""
        for k in range(3):
            yield Parts(*(self[group + (k + i) % 3] for group in (0, 3) for i in range(3)))

    def relabellings(self) -> Iterator["Parts"]:
        """The triangle under all six namings of its vertices."""
        yield from self.cycles()
        yield from Parts(self.a, self.c, self.b, self.A, self.C, self.B).cycles()


parts = Parts(a, b, c, A, B, C)


def vertices(a: Expr, b: Expr, c: Expr) -> tuple[ImmutableMatrix, ...]:
    """Unit vectors at given distances: A at the pole, B on the prime meridian, and C where it has to be."""
    x = (cos(a) - cos(b) * cos(c)) / sin(c)  # from B · C = cos a
    y = sqrt(1 - x**2 - cos(b) ** 2)  # from C · C = 1
    return vector(0, 0, 1), vector(sin(c), 0, cos(c)), vector(x, y, cos(b))


def triangle_of(name: str, parts: Parts) -> Setting:
    """Any triangle on the unit sphere. Its sides are free, so long as each is shorter than the way round."""
    a, b, c, A, B, C = parts
    at_a, at_b, at_c = vertices(a, b, c)
    return (
        Setting(name)
        .free(a, b, c, low=0, high=pi)
        .assume(a < b + c, b < c + a, c < a + b, a + b + c < 2 * pi)
        .let(A, corner(at_a, at_b, at_c))
        .let(B, corner(at_b, at_c, at_a))
        .let(C, corner(at_c, at_a, at_b))
        .where({f"{a} {b} {c}": "the sides, as arcs of great circles"})
        .where({str(x): f"the angle opposite {letter(str(side))}" for x, side in ((A, a), (B, b), (C, c))})
    )


triangle = triangle_of("triangle", parts).let(p, parts.p).where({"p": "half the perimeter"})

# The same triangles by their angles, which the theorem `polar_triangle` shows to be π less the polar sides.
_polar = Parts(*reals("a_1 b_1 c_1 A_1 B_1 C_1"))
by_its_polar = triangle_of("triangle, from its polar triangle", _polar)
for _part, _supplement in zip(parts, _polar.polar(), strict=True):
    by_its_polar = by_its_polar.let(_part, _supplement)

quadrantal_triangle = triangle.fix(a, pi / 2).named("quadrantal triangle")

# A at the pole, and B and C on meridians a quarter turn apart.
_pole, _at_b, _at_c = vector(0, 0, 1), unit_vector(0, pi / 2 - c), unit_vector(pi / 2, pi / 2 - b)
right_triangle = (
    Setting("right triangle")
    .free(b, c, low=0, high=pi)
    .let(a, arc(_at_b, _at_c))
    .let(A, corner(_pole, _at_b, _at_c))
    .let(B, corner(_at_b, _at_c, _pole))
    .let(C, corner(_at_c, _pole, _at_b))
    .where({"b c": "the sides about the right angle", "a": "the hypotenuse", "A": "the right angle"})
    .where({"B": "the angle opposite b", "C": "the angle opposite c"})
)

# The auxiliary angle that turns a sum of two products into one product.
m, q = reals("m q")
auxiliary = (
    triangle.named("triangle with an auxiliary angle")
    .let(m, sqrt(cos(b) ** 2 + (sin(b) * cos(A)) ** 2))
    .let(q, atan2(sin(b) * cos(A), cos(b)))
)

lon1, lat1, lon2, lat2, distance, bearing = reals("lon1 lat1 lon2 lat2 distance bearing")
_first, _second = unit_vector(lon1, lat1), unit_vector(lon2, lat2)
two_points = (
    Setting("two points")
    .free(lon1, lon2)
    .free(lat1, lat2, low=-pi / 2, high=pi / 2)
    .let(distance, arc(_first, _second))
    # Seen from outside the sphere, north through east is clockwise.
    .let(bearing, signed_corner(_first, _second, _pole))
    .where({"lon1 lon2": "their longitudes", "lat1 lat2": "their latitudes"})
    .where(
        {"distance": "the arc between them", "bearing": "the angle at the first, from north to the second"}
    )
)

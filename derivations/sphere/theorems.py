"""The formulas of the spherical triangle (Rudzki I; Gauss's lectures §3-10)."""

from collections.abc import Iterator

from sympy import Expr, Integral, Matrix, cos, cot, pi, sin, sqrt, tan

from .. import Gauss, Rudzki, d, equal, reals, theorem
from ..language.claims import Claim
from ..language.vectors import arc, corner, turn_axes, vector
from .settings import (
    A,
    B,
    C,
    Parts,
    a,
    auxiliary,
    b,
    c,
    m,
    p,
    parts,
    q,
    quadrantal_triangle,
    right_triangle,
    triangle,
    vertices,
)

Claims = Iterator[Claim]
EXCESS = A + B + C - pi


@theorem(triangle)
def sides_are_arcs() -> Claims:
    """The vertices are unit vectors at the distances a, b and c. They span space wherever the sides close."""
    at_a, at_b, at_c = vertices(a, b, c)
    for side, start, end in ((a, at_b, at_c), (b, at_c, at_a), (c, at_a, at_b)):
        yield equal(start.dot(start), 1)
        yield equal(arc(start, end), side)
    yield equal(Matrix.hstack(at_a, at_b, at_c).det() ** 2, 4 * sin(p) * sin(p - a) * sin(p - b) * sin(p - c))


@theorem(triangle, cites=[Rudzki("I", "4", 134)])
def rotation() -> Claims:
    """The three basic formulas: C seen from the pole A is C seen from the pole B, once the axes turn by c."""
    from_a = vector(sin(b) * sin(A), -sin(b) * cos(A), cos(b))
    from_b = vector(sin(a) * sin(B), sin(a) * cos(B), cos(a))
    yield from map(equal, from_b, turn_axes("x", c) * from_a)


def cosine_formula(t: Parts) -> Claim:
    return equal(cos(t.a), cos(t.b) * cos(t.c) + sin(t.b) * sin(t.c) * cos(t.A))


def sine_formula(t: Parts) -> Claim:
    return equal(sin(t.a) / sin(t.A), sin(t.b) / sin(t.B))


def five_part_formula(t: Parts) -> Claim:
    return equal(sin(t.a) * cos(t.B), cos(t.b) * sin(t.c) - sin(t.b) * cos(t.c) * cos(t.A))


def cotangent_formula(t: Parts) -> Claim:
    return equal(cos(t.c) * cos(t.A), cot(t.b) * sin(t.c) - cot(t.B) * sin(t.A))


@theorem(triangle, cites=[Rudzki("I", "5", 138), Gauss(3, "I", 10603)])
def cosine_rule() -> Claims:
    """A side from the other two and the angle between them."""
    return map(cosine_formula, parts.cycles())


@theorem(triangle, cites=[Rudzki("I", "6", 142), Gauss(3, "II", 10644)])
def sine_rule() -> Claims:
    """The sines of the sides are as the sines of the opposite angles."""
    return map(sine_formula, parts.cycles())


@theorem(triangle, cites=[Rudzki("I", "7", 146), Gauss(6, "D", 10866)])
def five_part_rule() -> Claims:
    """Three sides and two angles."""
    return map(five_part_formula, parts.relabellings())


@theorem(triangle, cites=[Rudzki("I", "9", 162), Gauss(3, "IV", 10652)])
def cotangent_rule() -> Claims:
    """Four parts that follow each other round the triangle."""
    return map(cotangent_formula, parts.relabellings())


@theorem(triangle)
def polar_triangle() -> Claims:
    """The poles of the sides form a triangle whose sides and angles are π less the angles and the sides."""
    at_a, at_b, at_c = vertices(a, b, c)
    pole_a, pole_b, pole_c = at_b.cross(at_c) / sin(a), at_c.cross(at_a) / sin(b), at_a.cross(at_b) / sin(c)
    sides = arc(pole_b, pole_c), arc(pole_c, pole_a), arc(pole_a, pole_b)
    angles = corner(pole_a, pole_b, pole_c), corner(pole_b, pole_c, pole_a), corner(pole_c, pole_a, pole_b)
    yield from map(equal, (*sides, *angles), parts.polar())


@theorem(triangle, cites=[Rudzki("I", "8", 150), Gauss(4, "E", 10770)])
def polar_five_part_rule() -> Claims:
    """Three angles and two sides: the five-part rule in the polar triangle."""
    return map(five_part_formula, parts.polar().relabellings())


@theorem(triangle, cites=[Rudzki("I", "10", 178), Gauss(3, "III", 10648)])
def polar_cosine_rule() -> Claims:
    """An angle from the other two and the side between them: the cosine rule in the polar triangle."""
    return map(cosine_formula, parts.polar().cycles())


def right_angled(t: Parts) -> Claims:
    yield equal(cos(t.a), cos(t.b) * cos(t.c))
    yield equal(cos(t.a), cot(t.B) * cot(t.C))
    for leg, other, opposite, adjacent in ((t.b, t.c, t.B, t.C), (t.c, t.b, t.C, t.B)):
        yield equal(sin(leg), sin(t.a) * sin(opposite))
        yield equal(tan(leg), tan(t.a) * cos(adjacent))
        yield equal(cos(opposite), cos(leg) * sin(adjacent))
        yield equal(tan(leg), sin(other) * tan(opposite))


@theorem(right_triangle, cites=[Rudzki("I", f"{k} bis", 186 + 2 * k) for k in range(5, 11)])
def right_triangle_rules() -> Claims:
    """The ten formulas of a triangle with A = 90°."""
    return right_angled(parts)


@theorem(quadrantal_triangle, cites=[Rudzki("I", f"{k} ter", 208 + 2 * k) for k in range(5, 11)])
def quadrantal_triangle_rules() -> Claims:
    """The ten formulas of a triangle with a = 90°, whose polar triangle has a right angle."""
    return right_angled(parts.polar())


@theorem(
    auxiliary,
    cites=[Rudzki("I", "12", 248), Rudzki("I", "13", 252), Rudzki("I", "14", 264), Rudzki("I", "15", 268)],
)
def auxiliary_angle() -> Claims:
    """Two sides and the included angle, by products alone: m sin q = sin b cos A, and m cos q = cos b."""
    yield equal(tan(q), tan(b) * cos(A))
    yield equal(sin(a) * cos(B), m * sin(c - q))
    yield equal(cos(a), m * cos(c - q))
    yield equal(tan(B), tan(A) * sin(q) / sin(c - q))
    yield equal(tan(a), tan(c - q) / cos(B))


def half_angle_formulas(t: Parts) -> Claims:
    across, along = sin(t.p - t.b) * sin(t.p - t.c), sin(t.p) * sin(t.p - t.a)
    yield equal(sin(t.A / 2), sqrt(across / (sin(t.b) * sin(t.c))))
    yield equal(cos(t.A / 2), sqrt(along / (sin(t.b) * sin(t.c))))
    yield equal(tan(t.A / 2), sqrt(across / along))


@theorem(
    triangle, cites=[Rudzki("I", "16", 302), Gauss(7, "4", 10952), Gauss(7, "5", 10954), Gauss(7, "6", 10956)]
)
def half_angles() -> Claims:
    """Half an angle from the three sides."""
    return (claim for t in parts.cycles() for claim in half_angle_formulas(t))


@theorem(triangle)
def half_sides() -> Claims:
    """Half a side from the three angles: the half-angle formulas in the polar triangle."""
    return half_angle_formulas(parts.polar())


@theorem(
    triangle,
    cites=[Rudzki("I", "17", 332), Gauss(8, "Ig", 11112), Gauss(8, "IIg", 11114), Gauss(8, "IIIg", 11116)],
)
def delambre() -> Claims:
    """Half the sum and half the difference of two angles, from the sides opposite them."""
    yield equal(sin((A + B) / 2) * cos(c / 2), cos(C / 2) * cos((a - b) / 2))
    yield equal(sin((A - B) / 2) * sin(c / 2), cos(C / 2) * sin((a - b) / 2))
    yield equal(cos((A + B) / 2) * cos(c / 2), sin(C / 2) * cos((a + b) / 2))
    yield equal(cos((A - B) / 2) * sin(c / 2), sin(C / 2) * sin((a + b) / 2))


@theorem(triangle, cites=[Rudzki("I", "18", 338)])
def napier() -> Claims:
    """Napier's analogies: the quotients of Delambre's formulas, here and in the polar triangle."""
    for t in (parts, parts.polar()):
        yield equal(tan((t.A + t.B) / 2), cot(t.C / 2) * cos((t.a - t.b) / 2) / cos((t.a + t.b) / 2))
        yield equal(tan((t.A - t.B) / 2), cot(t.C / 2) * sin((t.a - t.b) / 2) / sin((t.a + t.b) / 2))


def differential_relations(t: Parts) -> list[dict[Expr, Expr]]:
    """Four relations, each among four parts: the coefficients of differentials that sum to zero."""
    return [
        {t.a: -1, t.b: cos(t.C), t.c: cos(t.B), t.A: sin(t.c) * sin(t.B)},
        {t.A: -1, t.B: -cos(t.c), t.C: -cos(t.b), t.a: sin(t.b) * sin(t.C)},
        {t.a: cot(t.a), t.b: -cot(t.b), t.A: -cot(t.A), t.B: cot(t.B)},
        {t.a: -sin(t.B), t.b: cos(t.c) * sin(t.A), t.C: sin(t.a) * cos(t.B), t.A: sin(t.c)},
    ]


@theorem(triangle, cites=[Rudzki("I", "19", 388), Gauss(9, None, 11148)])
def differentials() -> Claims:
    """How small changes of four parts are bound together.

    Each relation holds, and is term by term the derivative of a finite formula, up to one factor.
    """
    finite = [
        cosine_formula(parts),
        cosine_formula(parts.polar()),
        sine_formula(parts),
        cotangent_formula(Parts(c, a, b, C, A, B)),
    ]
    for formula, relation in zip(finite, differential_relations(parts), strict=True):
        yield equal(sum(coefficient * d(part) for part, coefficient in relation.items()), 0)
        first, *others = relation
        gap = formula.lhs - formula.rhs
        for part in others:
            yield equal(gap.diff(part) * relation[first], gap.diff(first) * relation[part])


@theorem(triangle, cites=[Rudzki("I", "20", 414), Rudzki("I", "21", 438)])
def excess_grows_as_the_area() -> Claim:
    """As one side sweeps about C, with b and A fixed, the excess grows by the area of the sector swept.

    Both start from nothing, so the excess is the area.
    """
    (arc_from_c,) = reals("x")
    swept = Integral(sin(arc_from_c), (arc_from_c, 0, a)) * d(C)
    return equal(d(EXCESS), swept + (1 - cos(c)) * d(A) + sin(c) * sin(A) * d(b))


@theorem(triangle)
def excess_formulas() -> Claims:
    """The excess from three sides (L'Huilier), and from two sides and the angle between them."""
    yield equal(tan(EXCESS / 4), sqrt(tan(p / 2) * tan((p - a) / 2) * tan((p - b) / 2) * tan((p - c) / 2)))
    product = tan(b / 2) * tan(c / 2)
    yield equal(tan(EXCESS / 2), product * sin(A) / (1 + product * cos(A)))

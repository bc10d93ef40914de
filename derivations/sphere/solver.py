"""The six cases of the triangle. Three are worked out; the polar triangle gives the other three."""

from collections.abc import Iterator
from typing import Annotated, Any, NamedTuple, TypeAlias

from sympy import Abs, Add, Expr, Max, Piecewise, Rational, atan2, cos, pi, sin, sqrt, tan

from .. import Angle, Domain, Gauss, Rudzki, Sign, d, equal, exact_sum, hypot, kernel, provided
from ..language.claims import Claim
from ..language.kernel import Kernel, matrix_of_rates
from . import settings as s
from . import theorems
from .settings import Parts, triangle

Part: TypeAlias = Annotated[Expr, Domain(0, pi, "()", "radians")]

# How far rounding may push the data past a limiting case, and still be taken for that case.
SLACK = Rational(1, 2**50)


class Direction(NamedTuple):
    """An angle between 0 and π, by two numbers in the ratio of its sine and cosine, or those of its half."""

    sine: Expr
    cosine: Expr
    halved: bool = False

    def angle(self) -> Expr:
        return (2 if self.halved else 1) * atan2(self.sine, self.cosine)

    def supplement(self) -> Expr:
        """π less the angle, without the subtraction."""
        return 2 * atan2(self.cosine, self.sine) if self.halved else atan2(self.sine, -self.cosine)


def perimeter_gaps(a: Expr, b: Expr, c: Expr) -> list[Expr]:
    """2(π − p), 2(p − a), 2(p − b) and 2(p − c). Three sides make a triangle where all four are positive."""
    sums = (2 * pi - a - b - c, b + c - a, c + a - b, a + b - c)
    return [exact_sum(*Add.make_args(total)) for total in sums]


def half_angles(whole: Expr, less_a: Expr, less_b: Expr, less_c: Expr) -> list[Direction]:
    """A, B and C from twice p, p − a, p − b and p − c."""
    root_p, root_a, root_b, root_c = (sqrt(sin(twice / 2)) for twice in (whole, less_a, less_b, less_c))
    rounds = ((root_a, root_b, root_c), (root_b, root_c, root_a), (root_c, root_a, root_b))
    return [Direction(second * third, root_p * own, halved=True) for own, second, third in rounds]


def _three_sides(a: Expr, b: Expr, c: Expr) -> tuple[list[Direction], list[Expr]]:
    rest, *gaps = perimeter_gaps(a, b, c)
    # sin p = sin(π − p), and the smaller of the two keeps its digits.
    whole = Piecewise((rest, rest < pi), (exact_sum(*Add.make_args(a + b + c)), True))
    return half_angles(whole, *gaps), [gap > 0 for gap in (rest, *gaps)]


def _half_sum_and_difference(x: Expr, y: Expr) -> tuple[Direction, Direction]:
    """Of two arcs. Only the sine of the difference is taken directly: near π a rounded sum loses its sine."""
    cosines, sines = cos(x / 2) * cos(y / 2), sin(x / 2) * sin(y / 2)
    half_sum = Direction(sin(x / 2) * cos(y / 2) + cos(x / 2) * sin(y / 2), cosines - sines, halved=True)
    return half_sum, Direction(sin((x - y) / 2), cosines + sines, halved=True)


def _sine(half: Direction) -> Expr:
    return 2 * (half.sine * half.cosine)


def _included_angle(b: Expr, c: Expr, A: Expr) -> list[Direction]:
    """a from the squares of Delambre's formulas; B and C from the five-part rule."""
    total, apart = _half_sum_and_difference(b, c)
    a = Direction(
        hypot(apart.sine * cos(A / 2), total.sine * sin(A / 2)),
        hypot(apart.cosine * cos(A / 2), total.cosine * sin(A / 2)),
        halved=True,
    )
    B, C = (
        Direction(sin(side) * sin(A), sign * _sine(apart) * cos(A / 2) ** 2 + _sine(total) * sin(A / 2) ** 2)
        for side, sign in ((b, -1), (c, 1))
    )
    return [a, B, C]


def _opposite_angle(a: Expr, b: Expr, A: Expr, branch: Expr) -> tuple[list[Direction], list[Expr]]:
    """c, B and C, where cos B has the sign of `branch`, and the conditions on which they exist."""
    height, foot = sin(b) * sin(A), sin(b) * cos(A)
    total, apart = _half_sum_and_difference(a, b)
    # (sin a cos B)² / sin² a, in whichever form subtracts the smaller numbers.
    ratio = height / sin(a)
    square = Piecewise(
        ((1 - ratio) * (1 + ratio), sin(a) < Abs(foot)),
        (_sine(apart) * _sine(total) / sin(a) ** 2 + (foot / sin(a)) ** 2, True),
    )
    cos_B = branch * sqrt(Max(square, 0))
    # Each half tangent is a root of a quadratic: take the form in which the two terms add.
    same_sign = cos(A) * branch > 0
    half_c = Piecewise(
        ((foot + sin(a) * cos_B) / (2 * (total.cosine * apart.cosine)), same_sign),
        (2 * (total.sine * apart.sine) / (sin(a) * cos_B - foot), True),
    )
    half_C = Piecewise(
        (sin(a) * (cos(A) + cos_B) / (sin(A) * _sine(total)), same_sign),
        (sin(A) * _sine(apart) / (sin(a) * (cos_B - cos(A))), True),
    )
    found = [Direction(half_c, 1, halved=True), Direction(ratio, cos_B), Direction(half_C, 1, halved=True)]
    return found, [square + SLACK >= 0, half_c > 0, half_C > 0]


class Angles(NamedTuple):
    """The three angles of a triangle."""

    A: Part
    B: Part
    C: Part


class Sides(NamedTuple):
    """The three sides of a triangle."""

    a: Part
    b: Part
    c: Part


class SideAndAngles(NamedTuple):
    """The third side, and the angles at its ends."""

    a: Part
    B: Part
    C: Part


class AngleAndSides(NamedTuple):
    """The third angle, and the sides that meet in it."""

    A: Part
    b: Part
    c: Part


class AfterTwoSides(NamedTuple):
    """What two sides and an opposite angle leave to be found."""

    c: Part
    B: Part
    C: Part


class AfterTwoAngles(NamedTuple):
    """What two angles and an opposite side leave to be found."""

    C: Part
    b: Part
    c: Part


_HALF_ANGLES = [Rudzki("I", "16"), Gauss(7, "6")]
_DELAMBRE = [Rudzki("I", "7"), Rudzki("I", "17")]


@kernel(
    triangle, given=(s.a, s.b, s.c), finds=(s.A, s.B, s.C), follows=[theorems.half_angles], cites=_HALF_ANGLES
)
def solve_sss(a: Part, b: Part, c: Part) -> Angles:
    """The angles from three sides. NaN unless each side is less than the other two, and all less than 2π."""
    found, conditions = _three_sides(a, b, c)
    return Angles(*(provided(part.angle(), *conditions) for part in found))


@kernel(
    s.by_its_polar,
    given=(s.A, s.B, s.C),
    finds=(s.a, s.b, s.c),
    follows=[theorems.half_sides, theorems.polar_triangle],
    cites=_HALF_ANGLES,
)
def solve_aaa(A: Part, B: Part, C: Part) -> Sides:
    """The sides from three angles. NaN unless their sum exceeds π, and no two exceed the third by π."""
    found, conditions = _three_sides(pi - A, pi - B, pi - C)
    return Sides(*(provided(part.supplement(), *conditions) for part in found))


@kernel(triangle, given=(s.b, s.c, s.A), finds=(s.a, s.B, s.C), follows=[theorems.delambre], cites=_DELAMBRE)
def solve_sas(b: Part, c: Part, A: Part) -> SideAndAngles:
    """The other parts from two sides and the angle between them."""
    return SideAndAngles(*(part.angle() for part in _included_angle(b, c, A)))


@kernel(
    s.by_its_polar,
    given=(s.B, s.C, s.a),
    finds=(s.A, s.b, s.c),
    follows=[theorems.polar_triangle],
    cites=_DELAMBRE,
)
def solve_asa(B: Part, C: Part, a: Part) -> AngleAndSides:
    """The other parts from two angles and the side between them."""
    return AngleAndSides(*(part.supplement() for part in _included_angle(pi - B, pi - C, pi - a)))


@kernel(
    triangle,
    given=(s.a, s.b, s.A, cos(s.B) / Abs(cos(s.B))),
    finds=(s.c, s.B, s.C),
    follows=[theorems.sine_rule],
    cites=[Rudzki("I", "6"), Rudzki("I", "7")],
)
def solve_ssa(a: Part, b: Part, A: Part, branch: Sign) -> AfterTwoSides:
    """The other parts from two sides and an angle opposite one of them.

    B is acute on the branch 1 and obtuse on the branch -1. NaN where that branch has no triangle.
    """
    found, conditions = _opposite_angle(a, b, A, branch)
    return AfterTwoSides(*(provided(part.angle(), *conditions) for part in found))


@kernel(
    triangle,
    given=(s.A, s.B, s.a, cos(s.b) / Abs(cos(s.b))),
    finds=(s.C, s.b, s.c),
    follows=[theorems.polar_triangle],
    cites=[Rudzki("I", "6"), Rudzki("I", "8")],
)
def solve_aas(A: Part, B: Part, a: Part, branch: Sign) -> AfterTwoAngles:
    """The other parts from two angles and a side opposite one of them.

    b is less than π/2 on the branch 1 and more on the branch -1. NaN where that branch has no triangle.
    """
    found, conditions = _opposite_angle(pi - A, pi - B, pi - a, -branch)
    return AfterTwoAngles(*(provided(part.supplement(), *conditions) for part in found))


@kernel(
    triangle,
    given=(s.a, s.b, s.c),
    finds=theorems.EXCESS,
    follows=[theorems.excess_formulas],
    cites=[Rudzki("I", "22")],
)
def spherical_excess(a: Part, b: Part, c: Part) -> Angle:
    """A + B + C − π, which is the area on the unit sphere, from three sides. NaN if they make no triangle."""
    rest, less_a, less_b, less_c = gaps = perimeter_gaps(a, b, c)
    top = sqrt(sin((a + b + c) / 4) * tan(less_a / 4)) * sqrt(tan(less_b / 4) * tan(less_c / 4))
    return provided(4 * atan2(top, sqrt(sin(rest / 4))), *(gap > 0 for gap in gaps))


@kernel(
    triangle,
    given=(s.b, s.c, s.A),
    finds=theorems.EXCESS,
    follows=[theorems.excess_formulas],
    cites=[Rudzki("I", "22")],
)
def excess_from_included_angle(b: Part, c: Part, A: Part) -> Angle:
    """A + B + C − π from two sides and the angle between them. It keeps its digits in a thin triangle."""
    along = cos((b - c) / 2) * cos(A / 2) ** 2 + cos((b + c) / 2) * sin(A / 2) ** 2
    return 2 * atan2(sin(b / 2) * sin(c / 2) * sin(A), along)


def _jacobian(case: str, given: str, found: str) -> Kernel:
    """Any three parts with a fourth stand in exactly one differential relation, which gives that row."""
    rates = matrix_of_rates(f"{case.capitalize()}Jacobian", found, given)

    def rows(a: Part, b: Part, c: Part, A: Part, B: Part, C: Part) -> Any:
        t = Parts(a, b, c, A, B, C)
        known = [getattr(t, name) for name in given]
        relations = [r for renamed in t.relabellings() for r in theorems.differential_relations(renamed)]
        entries = []
        for unknown in (getattr(t, name) for name in found):
            relation = next(r for r in relations if set(r) == {unknown, *known})
            entries += [-relation[part] / relation[unknown] for part in known]
        return rates(*entries)

    def claims(result: Any) -> Iterator[Claim]:
        for name in found:
            change = sum(getattr(result, f"{name}_by_{part}") * d(getattr(s, part)) for part in given)
            yield equal(d(getattr(s, name)), change)

    rows.__doc__ = (
        f"How {', '.join(found)} change with {', '.join(given)}. It takes all six parts of one triangle."
    )
    return kernel(
        triangle,
        given=s.parts,
        finds=claims,
        follows=[theorems.differentials],
        cites=[Rudzki("I", "19")],
        name=f"{case}_jacobian",
    )(rows)


sss_jacobian = _jacobian("sss", "abc", "ABC")
aaa_jacobian = _jacobian("aaa", "ABC", "abc")
sas_jacobian = _jacobian("sas", "bcA", "aBC")
asa_jacobian = _jacobian("asa", "BCa", "Abc")
ssa_jacobian = _jacobian("ssa", "abA", "cBC")
aas_jacobian = _jacobian("aas", "ABa", "Cbc")

"""What the methods of Olbers and of Newton need of a parabola: Euler's equation, and Lemmas VIII to XI.

In Newton's figure the chord AC is bisected at I, μ is the vertex of the segment, and Iμ is its sagitta.
"""

from collections.abc import Iterator
from typing import Annotated, NamedTuple, TypeAlias

from sympy import Expr, ImmutableMatrix, Piecewise, Rational, sqrt

from .. import (
    Distance,
    Domain,
    NonNegative,
    Positive,
    Real,
    Rudzki,
    Setting,
    Vector3,
    approximately,
    equal,
    grouped,
    kernel,
    reals,
    theorem,
)
from ..kepler.settings import on_parabola, q
from ..language.citations import Krylov
from ..language.claims import Claim
from ..language.vectors import length, vector

Fraction: TypeAlias = Annotated[Expr, Domain(0, 1, "[)")]
D, h, part, mu, r1, r3, c, time, vertex, sagitta = reals("D h part mu r1 r3 c time vertex sagitta")


def _at(anomaly: Expr) -> ImmutableMatrix:
    return vector(*on_parabola(anomaly))


def _time_at(anomaly: Expr) -> Expr:
    return sqrt(2 * q**3 / mu) * (anomaly + anomaly**3 / 3)


A, C, VERTEX = _at(D - h), _at(D + h), _at(D)
MIDDLE = (A + C) / 2
# Sξ is twice OS, where O lies half a sagitta beyond the vertex.
XI = -2 * (VERTEX + (VERTEX - MIDDLE) / 2)

segment = (
    Setting("segment of a parabola")
    .free(q, mu, low=0)
    .free(D)
    .free(h, low=0, high=1)
    .free(part, low=-1, high=1)
    .let(r1, length(A))
    .let(r3, length(C))
    .let(c, length(C - A))
    .let(time, _time_at(D + h) - _time_at(D - h))
    .let(vertex, length(VERTEX))
    .let(sagitta, length(VERTEX - MIDDLE))
)


def _turn(one: ImmutableMatrix, other: ImmutableMatrix) -> Expr:
    return one[0] * other[1] - one[1] * other[0]


@theorem(segment, cites=[Krylov("Talk 1 §5")])
def newtons_eighth_lemma() -> Iterator[Claim]:
    """The line from ξ to the comet cuts the chord as the times, two orders better than the radius does."""
    place = _at(D + part * h)
    elapsed = (_time_at(D + part * h) - _time_at(D - h)) / time
    for origin, order in ((0 * XI, 0), (XI, 2)):
        cut = _turn(origin - A, place - origin) / _turn(C - A, place - origin)
        yield approximately(cut, elapsed, small=h, order=order)


@theorem(segment, cites=[Krylov("Euler-Lambert §3"), Krylov("Talk 1 §10", "22"), Krylov("Talk 1 §10", "17")])
def newtons_lemmas() -> Iterator[Claim]:
    """Lemmas IX, X and XI are exact: the sagitta from the chord, and both from the time."""
    beyond = vertex + sagitta / 3
    yield equal(r1 + r3, 2 * (vertex + sagitta))
    yield equal(sagitta, c**2 / (16 * vertex))
    yield equal(c, time * sqrt(2 * mu / (beyond**2 / vertex)))
    yield equal(sagitta, mu * time**2 / (8 * beyond**2))


@kernel(segment, given=(r1 + r3, c / (r1 + r3), mu), finds=time, cites=[Rudzki("XV", "16", 7135)])
def parabolic_time(
    radii: Distance, chord_part: Annotated[Expr, Domain(0, 1, "[]")], mu: Positive
) -> NonNegative:
    """Euler's equation for an arc under half a turn, from r₁ + r₂ and the chord as a part of that sum."""
    powers = (1 + chord_part) ** Rational(3, 2) + (1 - chord_part) ** Rational(3, 2)
    return radii * sqrt(radii / mu) * chord_part * (3 + chord_part**2) / (3 * powers)


class Segment(NamedTuple):
    """The sagitta as a part of the vertex's distance, and the chord."""

    bulge: NonNegative
    chord: NonNegative


@kernel(
    segment,
    given=(r1 + r3, sagitta / vertex, time, mu),
    finds=(sagitta / vertex, c),
    follows=[newtons_lemmas],
    cites=[Krylov("Talk 1 §10", "17"), Krylov("Talk 1 §10", "22")],
)
def newton_segment(radii: Distance, bulge: Fraction, time: Positive, mu: Positive) -> Segment:
    """From r₁ + r₃ and a trial bulge, a better one by Lemma XI, and the chord by Lemma X."""
    vertex = grouped(radii / (2 + 2 * bulge))
    pace = grouped(time / (vertex * (1 + bulge / 3)))
    return Segment(mu * pace**2 / (8 * vertex), pace * sqrt(2 * mu * vertex))


class ArcOffset(NamedTuple):
    """The vector from the chord to the arc is `middle` (A + C)/2 + `along` (C − A)/2."""

    middle: Real
    along: Real


def _on_arc_and_line(found: ArcOffset) -> Iterator[Claim]:
    on_chord = MIDDLE + part * (C - A) / 2
    place = on_chord + found.middle * MIDDLE + found.along * (C - A) / 2
    yield equal(place[1] ** 2, 4 * q * (q - place[0]))
    yield equal(_turn(place, on_chord - XI), _turn(XI, on_chord))


@kernel(
    segment.assume(h**2 < D**2 + 1),
    given=((r3**2 - r1**2) / c**2, sagitta / vertex, part),
    finds=_on_arc_and_line,
    follows=[newtons_eighth_lemma],
    cites=[Krylov("Talk 1 §10", "20")],
)
def newton_offset(lean: Real, bulge: Fraction, part: Annotated[Expr, Domain(-1, 1)]) -> ArcOffset:
    """Lemma VIII: from the point that divides the chord as the times, along the line from ξ, to the arc.

    `lean` is (r₃² − r₁²)/c², and `part` runs with the time from −1 at A to 1 at C.
    """
    foot, room = grouped(2 * lean / (1 + bulge)), grouped((1 - part) * (1 + part))
    slant = grouped(bulge * (foot + part / 3))
    linear = grouped(1 + 2 * part * slant)
    root = sqrt(1 + 4 * slant * (part + slant))
    height = grouped(
        Piecewise((2 * room / (linear + root), linear > 0), ((root - linear) / (2 * slant**2), True))
    )
    rise = grouped(bulge / (1 - bulge))
    return ArcOffset(height * rise, height * (bulge * part / 3 - bulge * rise * foot))


def _in_space(point: ImmutableMatrix) -> ImmutableMatrix:
    return vector(*point, 0)


@kernel(segment, given=(_in_space(A), _in_space(C)), finds=(r3**2 - r1**2) / c**2)
def chord_lean(start: Vector3, end: Vector3) -> Real:
    """The `lean` of `newton_offset`, from the ends of the chord."""
    chord = (end - start).applyfunc(grouped)
    return (end + start).applyfunc(grouped).dot(chord) / chord.dot(chord)


@kernel(follows=[newtons_eighth_lemma])
def chord_to_arc(start: Vector3, end: Vector3, middle: Real, along: Real) -> Vector3:
    """The result of `newton_offset` as a vector, from the ends of the chord."""
    return (grouped(middle - along) * start + grouped(middle + along) * end) / 2

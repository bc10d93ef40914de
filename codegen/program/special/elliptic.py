"""Legendre's elliptic integrals, with the parameter m = k², through Carlson's symmetric ones.

B. C. Carlson, "Numerical computation of real or complex elliptic integrals", Numerical Algorithms 10 (1995).
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..derivatives import derivatives
from ..graph import Node
from ..slopes import Slopes

# Enough for operands that differ by any ratio that doubles allow.
_DUPLICATIONS = 14


def _duplicated(roots: Sequence[Node]) -> Iterator[tuple[Sequence[Node], Node]]:
    """The square roots of the operands at each step, and what that step adds to each operand."""
    squares = [root * root for root in roots]
    for _ in range(_DUPLICATIONS):
        x, y, z = roots[:3]
        shift = x * (y + z) + y * z
        yield roots, shift
        squares = [0.25 * (square + shift) for square in squares]
        roots = [square.apply("sqrt") for square in squares]
    yield squares, shift


def _rf(*roots: Node) -> Node:
    *_, ((x, y, z), _) = _duplicated(roots)
    inverse = 3 / (x + y + z)
    dx, dy = 1 - x * inverse, 1 - y * inverse
    e2, e3 = dx * dy - (dx + dy) * (dx + dy), -(dx * dy) * (dx + dy)
    return (1 + (e2 * (e2 * (1 / 24) - 0.1 - 3 / 44 * e3) + e3 * (1 / 14))) * inverse.apply("sqrt")


def _remainder(x: Node, y: Node, z: Node, p: Node) -> Node:
    """What the duplications leave of R_J."""
    inverse = 5 / (x + y + z + 2 * p)
    dx, dy, dz, dp = (1 - operand * inverse for operand in (x, y, z, p))
    e2, product = dx * dy + dz * (dx + dy) - 3 * dp * dp, dx * dy * dz
    e3 = product + dp * (2 * e2 + 4 * dp * dp)
    e4, e5 = dp * (2 * product + dp * (e2 + 3 * dp * dp)), product * dp * dp
    series = e2 * (9 / 88 * e2 - 3 / 14 - 9 / 52 * e3) + e3 * (1 / 6) - 3 / 22 * e4 + 3 / 26 * e5
    return 0.25**_DUPLICATIONS * (1 + series) * inverse * inverse.apply("sqrt")


def _rd(roots: Sequence[Node], last: int) -> Node:
    """R_D, with the operand in the place `last` as its third."""
    *steps, (ends, _) = _duplicated(roots)
    total = _remainder(ends[0], ends[1], ends[2], ends[last])
    for k, (now, shift) in reversed(list(enumerate(steps))):
        total = total + 3 * 0.25**k / (now[last] * (now[last] * now[last] + shift))
    return total


def _rj(*roots: Node) -> Node:
    *steps, (ends, _) = _duplicated(roots)
    total = _remainder(*ends)
    for k, ((x, y, z, p), shift) in reversed(list(enumerate(steps))):
        product = (p + x) * (p + y) * (p + z)
        excess = (p - x) * (p - y) * (p - z) / product
        total = total + 6 * 0.25**k * _rc(excess, 2 * p * (p * p + shift) / product) / product
    return total


def _rc(excess: Node, whole: Node) -> Node:
    """R_C(1, whole), where whole = 1 + excess."""
    root = abs(excess).apply("sqrt")
    angle = excess.apply("lt", 0).select(((1 + root) / whole.apply("sqrt")).apply("log"), root.apply("atan"))
    series = excess.graph.polynomial(-excess, [1 / (2 * k + 1) for k in range(20)])
    return abs(excess).apply("lt", 0.125).select(series, angle / root)


class _Amplitude(NamedTuple):
    """An angle, as a number of half turns and the sine and cosine of what is left."""

    half_turns: Node
    sin: Node
    cos: Node

    @staticmethod
    def of(angle: Node) -> "_Amplitude":
        cos = angle.apply("cos")
        sin = angle.apply("sin") * cos.apply("sign")
        return _Amplitude(((angle - sin) * (1 / math.pi) + 0.5).apply("floor"), sin, abs(cos))

    def root(self, m: Node) -> Node:
        """√(1 − m sin²)"""
        return (self.cos * self.cos + (1 - m) * (self.sin * self.sin)).apply("sqrt")

    def roots(self, m: Node) -> tuple[Node, Node, Node]:
        return self.cos, self.root(m), m.graph.constant(1)

    @property
    def cube(self) -> Node:
        return self.sin * self.sin * self.sin

    def continued(self, part: Node, complete: Node) -> Node:
        return part + self.half_turns.apply("eq", 0).select(0, 2 * self.half_turns * complete)


def _quarter(m: Node) -> tuple[Node, Node, Node]:
    return m.graph.constant(0), (1 - m).apply("sqrt"), m.graph.constant(1)


def complete_first(m: Node) -> Node:
    """By the arithmetic-geometric mean."""
    _, low, high = _quarter(m)
    for _step in range(_DUPLICATIONS - 2):
        low, high = (low * high).apply("sqrt"), 0.5 * (low + high)
    found = m.apply("eq", 1).select(math.inf, math.pi / (low + high))
    return m.graph.ruled(found, [m], lambda: [_rd(_quarter(m), 1) / 6])


def complete_second(m: Node) -> Node:
    roots = _quarter(m)
    found = m.apply("eq", 1).select(1, (1 - m) * (_rd(roots, 1) + _rd(roots, 2)) / 3)
    return m.graph.ruled(found, [m], lambda: [-_rd(roots, 2) / 6])


def complete_third(n: Node, m: Node) -> Node:
    g = m.graph
    return _third(n, _Amplitude(g.constant(0), g.constant(1), g.constant(0)), m, complete_first(m))


def first(angle: Node, m: Node) -> Node:
    at = _Amplitude.of(angle)
    found = at.continued(at.sin * _rf(*at.roots(m)), complete_first(m))

    def slopes() -> list[Node]:
        return [1 / at.root(m), at.continued(at.cube * _rd(at.roots(m), 1), _rd(_quarter(m), 1)) / 6]

    return m.graph.ruled(found, [angle, m], slopes)


def second(angle: Node, m: Node) -> Node:
    at = _Amplitude.of(angle)
    roots = at.roots(m)
    main, rest = at.sin * _rf(*roots), at.cube * _rd(roots, 2)
    # The usual form cancels as m nears 1, and this one has no negative term there.
    steep = (1 - m) * (main + m * at.cube * _rd(roots, 1) / 3) + m * at.sin * at.cos / roots[1]
    inside = m.graph.all_of([m.graph("lt", 0, m), m.apply("le", 1)])
    found = at.continued(inside.select(steep, main - m * rest / 3), complete_second(m))
    return m.graph.ruled(found, [angle, m], lambda: [roots[1], -at.continued(rest, _rd(_quarter(m), 2)) / 6])


def third(n: Node, angle: Node, m: Node) -> Node:
    g, at = m.graph, _Amplitude.of(angle)

    def value(n: Node, m: Node) -> Node:
        return at.continued(_third(n, at, m, at.sin * _rf(*at.roots(m))), complete_third(n, m))

    def slopes() -> list[Node]:
        variables = g.alias(n), g.alias(m)
        by_n, by_m = derivatives([(value(*variables), x) for x in variables], Slopes()).values()
        return [by_n, 1 / ((at.cos * at.cos + (1 - n) * (at.sin * at.sin)) * at.root(m)), by_m]

    return g.ruled(value(n, m), [n, angle, m], slopes)


def _third(n: Node, at: _Amplitude, m: Node, of_first_kind: Node) -> Node:
    """The usual form cancels for n far below zero, so there Legendre's change of parameter is used."""
    negative, share, roots = (n * at.sin * at.sin).apply("lt", -1), 1 / (1 - n), at.roots(m)
    own, other = (at.cos * at.cos + part * (at.sin * at.sin) for part in (1 - n, (1 - m) * share))
    rest = at.cube * _rj(*roots, negative.select(other, own).apply("sqrt")) / 3
    changed = (1 - m) * share * rest
    if not at.cos.is_constant(0):
        ratio = own * other / (roots[1] * roots[1])
        changed = changed + at.sin * at.cos / roots[1] * _rc(ratio - 1, ratio)
    return negative.select(share * (of_first_kind - n * changed), of_first_kind + n * rest)

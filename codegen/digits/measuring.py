"""How far generated code is from mpmath, in units of rounding, over a kernel's whole domain."""

import math
import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import mpmath
import numpy as np
from sympy import Symbol

from ...derivations.language.domains import Domain
from ...derivations.language.kernel import Kernel
from ...derivations.proof.prover import instances
from .reference import Reference

UNIT = 2.0**-53
BOUND = 8.0  # units, times the condition number where that exceeds 1
# x − sin x at 1e-10 loses 20 digits, and its differences by one unit of rounding 16 more.
_DIGITS = 110
_NOISE = 10.0 ** (20 - _DIGITS)  # the reference's own, where a result is exactly zero
_SMALL = (1e-12, 1e-10, 1e-9, 1e-5)
_LANDMARKS = (0.0, 1.0, 0.5, 2.0, math.pi / 2, math.pi, 2 * math.pi, 1e3, 1e9, *_SMALL)

Point = tuple[float, ...]


class Error(NamedTuple):
    units: float  # over the condition number, where that exceeds 1
    result: str
    point: Point
    found: float
    exact: float


def contains(domain: Domain, x: float) -> bool:
    low, high = float(domain.low), float(domain.high)
    on_end = (x == low and domain.ends[0] == "[") or (x == high and domain.ends[1] == "]")
    return math.isfinite(x) and (on_end or (low < x < high and not domain.only_ends))


def _edges(domain: Domain) -> list[float]:
    ends = [float(end) for end in domain.limits if end.is_finite]
    near = [end + sign * gap for end in ends for sign in (1, -1) for gap in (0.0, *_SMALL)]
    candidates = [*near, *_LANDMARKS, *(-x for x in _LANDMARKS)]
    return sorted({x for x in candidates if contains(domain, x)})


def _anywhere(domain: Domain, chance: random.Random) -> float:
    low, high = float(domain.low), float(domain.high)
    if domain.only_ends:
        return chance.choice((low, high))
    reach = 7.0 if chance.random() < 0.6 else 10 ** chance.uniform(-8, 6)
    if math.isinf(low) and math.isinf(high):
        return chance.uniform(-reach, reach)
    if math.isinf(low) or math.isinf(high):
        return high - reach * chance.random() if math.isinf(low) else low + reach * chance.random()
    part = chance.random() if chance.random() < 0.7 else 10 ** chance.uniform(-12, 0)
    return low + part * (high - low) if chance.random() < 0.5 else high - part * (high - low)


def _paired(point: Point, chance: random.Random) -> Point:
    """Arguments made nearly equal, opposite or supplementary: neighbours, antipodes, the zenith."""
    values, lag = list(point), chance.randint(1, max(1, len(point) - 1))
    gap = chance.choice((0.0, *_SMALL))
    for k in range(lag, len(values)):
        if chance.random() < 0.8:
            x = values[k - lag]
            values[k] = chance.choice((x, x, x, -x, x + math.pi, math.pi - x)) + gap * chance.uniform(-1, 1)
    return tuple(values)


def points(kernel: Kernel, count: int, seed: int = 1914) -> list[Point]:
    """Seeded points of the domain: instances of the setting, edges, close pairs, and any others."""
    chance, domains = random.Random(seed), [argument.domain for argument in kernel.arguments]
    edges = [_edges(domain) for domain in domains]
    drawn = instances(kernel.setting, count // 5) if kernel.setting else ()
    found = [tuple(float(instance.ball(quantity)) for quantity in kernel.given) for instance in drawn]
    found = [point for point in found if all(map(contains, domains, point))]
    while len(found) < count:
        on_edge = chance.choice((0.0, 0.0, 0.4, 1.0))
        point = tuple(
            chance.choice(edge) if edge and chance.random() < on_edge else _anywhere(domain, chance)
            for domain, edge in zip(domains, edges, strict=True)
        )
        point = _paired(point, chance) if chance.random() < 0.3 else point
        if all(map(contains, domains, point)):
            found.append(point)
    return found


@dataclass(frozen=True)
class Yardstick:
    """Exact results at some points, and how far one unit of rounding in the arguments moves each."""

    kernel: Kernel
    points: list[Point]
    exact: list[list[Any]]
    allowances: list[list[float]]  # infinite on the edge of where a result exists

    @staticmethod
    def of(kernel: Kernel, where: Sequence[Point]) -> "Yardstick":
        reference, results = Reference(), kernel.trace.results
        symbols = [argument.symbol for argument in kernel.arguments]
        expressions = [result.expression for result in results]

        exact, allowances = [], []
        with mpmath.workdps(_DIGITS):
            for point in where:
                given = dict(zip(symbols, map(mpmath.mpf, point), strict=True))
                centre, moved = reference.around(expressions, given, neighbours(kernel, point))
                exact.append(centre)
                allowances.append(
                    [
                        allowance_of(centre[k], [[near[k] for near in pair] for pair in moved], result.domain)
                        for k, result in enumerate(results)
                    ]
                )
        return Yardstick(kernel, list(where), exact, allowances)

    @property
    def measured(self) -> int:
        """At how many of the points some result exists and is held to the bound."""
        return sum(any(0 < allowance < math.inf for allowance in row) for row in self.allowances)

    def errors(self, function: Callable[..., Any]) -> Iterator[Error]:
        returned = function(*np.array(self.points).T)
        columns = returned if isinstance(returned, tuple) else (returned,)
        with mpmath.workdps(_DIGITS):
            for k, (result, column) in enumerate(zip(self.kernel.trace.results, columns, strict=True)):
                for point, found, exact, allowance in zip(
                    self.points, column, self.exact, self.allowances, strict=True
                ):
                    units = units_of(float(found), exact[k], allowance[k], result.domain)
                    yield Error(units, result.name, point, float(found), float(exact[k]))

    def worst(self, function: Callable[..., Any]) -> Error:
        return max(self.errors(function))


def neighbours(kernel: Kernel, point: Point) -> dict[Symbol, list[Any]]:
    """Each argument one unit of rounding up, and one down."""
    return {
        argument.symbol: [mpmath.mpf(x) * (1 + sign * mpmath.mpf(UNIT)) for sign in (1, -1)]
        for argument, x in zip(kernel.arguments, point, strict=True)
        if x and not argument.domain.only_ends
    }


def _apart(x: Any, y: Any, domain: Domain) -> Any:
    gap = abs(x - y)
    return min(gap, abs(2 * mpmath.pi - gap)) if domain.periodic else gap


def allowance_of(exact: Any, moved: list[list[Any]], domain: Domain, floor: float = _NOISE) -> float:
    if any(mpmath.isfinite(value) != mpmath.isfinite(exact) for pair in moved for value in pair):
        return math.inf
    if not mpmath.isfinite(exact):
        return 0.0
    change = sum(max(_apart(value, exact, domain) for value in pair) for pair in moved)
    return max(float(max(change, abs(exact) * UNIT)), floor)


def units_of(found: float, exact: Any, allowance: float, domain: Domain) -> float:
    if math.isinf(allowance):
        return 0.0
    if not math.isfinite(found) or not math.isfinite(exact):
        return 0.0 if math.isfinite(found) == math.isfinite(exact) else math.inf
    return float(_apart(mpmath.mpf(found), exact, domain) / allowance)

"""A kernel's domain as a setting of its own, with points in it to try a guess at."""

import math
import random
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import TypeAlias

import sympy
from sympy import Expr, Symbol

from ..language.domains import Domain
from ..language.kernel import Kernel
from ..language.setting import Parameter, Setting
from ..language.walking import parts_of, rebuilt, symbols_of
from ..language.wording import sides_of, text_of
from ..proof.balls import Instance
from . import forms
from .asking import ball, spans_of
from .spans import end

Point: TypeAlias = dict[Symbol, Fraction]

_ROUND = [Fraction(x, 20) for x in (40, -60, 100, 10, -10, 5, -5, 2, 30, -30, 60, -40, 80, 140, -140, 18, 1)]
_POINTS, _MOST_DRAWS = 14, 400
_LONGEST_TEXT = 90


class Region:
    """The arguments that the annotations allow, and that the kernel does not turn away with NaN."""

    def __init__(self, kernel: Kernel, signs: Mapping[int, Expr], *, stated: bool = False) -> None:
        """`signs` has the value, by its place, of each argument that has only two."""
        self.signs = signs
        self.domains = [argument.domain for argument in kernel.arguments]
        # No name of a setting's has a space in it.
        self.symbols = [Symbol(f"argument {k}", real=True) for k in range(len(self.domains))]
        self.values = [signs.get(k, symbol) for k, symbol in enumerate(self.symbols)]
        self._names = [argument.name for argument in kernel.arguments]
        own = dict(zip((argument.symbol for argument in kernel.arguments), self.values, strict=True))
        self.results = rebuilt((result.expression for result in kernel.trace.results), own)
        ranges = zip(self.values, self.domains, strict=True)
        self.box = Setting("arguments", tuple(Parameter(x, *d.limits) for x, d in ranges if x.is_Symbol))
        spans = spans_of(self.box)
        tested = (self.box.adopt(x) for x in forms.guards(self.results, stated=stated) if spans(x)[0] < 0)
        self.guards = forms.meant(list(tested))

    @cached_property
    def setting(self) -> Setting:
        usable = (x for x in self.guards if len(parts_of(x)) < 60 and not x.has(sympy.Piecewise))
        conditions = tuple(factor for guard in usable for factor in self._factors(guard))
        return Setting("arguments", self.box.parameters, conditions=conditions)

    def _factors(self, guard: Expr) -> Sequence[Expr]:
        """Two numbers whose product and sum are positive are both positive."""
        product = sympy.factor(guard) if guard.is_Add and guard.is_polynomial() else guard
        sign, factors = product.as_coeff_mul()
        for first, second in [
            (factors[0] * k, factors[1] * sympy.sign(sign) * k) for k in (1, -1) if factors[1:]
        ]:
            if len(factors) == 2 and spans_of(self.box)(first + second)[0] >= 0:
                return first, second
        return [guard]

    def holds(self, point: Point) -> bool:
        instance = Instance(point, {})
        return all(end(p.low) < point[p.symbol] < end(p.high) for p in self.box.parameters) and all(
            ball(instance, guard) > 0 for guard in self.guards
        )

    @cached_property
    def points(self) -> list[Point]:
        """Round numbers first, since one of them may be shown."""
        chance = random.Random(1914)
        found: list[Point] = []
        for attempt in range(_MOST_DRAWS):
            way = "round" if attempt % 3 < 2 - (len(found) > 8) else "wide"
            point = {p.symbol: draw(p, chance, way) for p in self.box.parameters}
            if point not in found and self.holds(point):
                found.append(point)
            if len(found) == _POINTS:
                break
        return sorted(found, key=lambda point: not all(x in _ROUND for x in point.values()))

    def lowest(self, margin: Expr) -> Point | None:
        """A point at which a quantity is negative, sought by stepping downhill from several others."""

        def height(point: Point) -> float:
            value = ball(Instance(point, {}), margin)
            return -math.inf if value < 0 else abs(float(value)) if value.is_finite() else math.inf

        moving = [x for x in self.symbols if x in symbols_of(margin)]
        for point in sorted(self.points, key=height)[: 2 if len(parts_of(margin)) < 40 else 0]:
            least, step = height(point), Fraction(1)
            for _ in range(120 // max(len(moving), 1)):
                if least == -math.inf:
                    return point
                nearby = [(height(near), near) for near in self._around(point, moving, step)]
                better, near = min(nearby, key=lambda pair: pair[0], default=(least, point))
                least, point, step = (better, near, step * 10) if better < least else (least, point, step / 2)
        return next((point for point in self.points if height(point) == -math.inf), None)

    def _around(self, point: Point, moving: Sequence[Symbol], step: Fraction) -> Iterator[Point]:
        moved = (point | {x: point[x] + way} for x in moving for way in (step, -step))
        return (near for near in moved if all(abs(x) < 1e30 for x in near.values()) and self.holds(near))

    def named(self, point: Point) -> dict[str, float]:
        return {name: float(point.get(x, x)) for name, x in zip(self._names, self.values, strict=True)}

    def text(self, margin: Expr, relation: str) -> str:
        """That a quantity is positive or zero, in the kernel's own names. Nothing, if that would be long."""
        names = dict(zip(self.symbols, (Symbol(name, real=True) for name in self._names), strict=True))
        if len(parts_of(margin)) < 30:
            smaller, larger = sides_of(margin.xreplace(names))
            if smaller == 0 and (split := larger.as_independent(*names.values(), as_Add=True))[0] != 0:
                smaller, larger = -split[0], split[1]
            text = f"{text_of(larger)} {relation} {text_of(smaller)}"
            if larger.is_number:
                text = f"{text_of(smaller)} {relation.replace('≥', '≤')} {text_of(larger)}"
            if len(text) <= _LONGEST_TEXT:
                return text
        return ""

    def names_in(self, expression: Expr) -> list[str]:
        held = symbols_of(expression)
        return [name for name, x in zip(self._names, self.symbols, strict=True) if x in held]


def draw(limits: Parameter | Domain, chance: random.Random, way: str) -> Fraction:
    low, high = float(limits.low), float(limits.high)
    if way == "round" and (inside := [x for x in _ROUND if low < x < high]):
        return chance.choice(inside)
    if math.isfinite(high - low):
        part = chance.choice((chance.random(), 1e-3, 1 - 1e-3))
        return round(Fraction(low + part * (high - low)), 4 - math.floor(math.log10(high - low)))
    size = Fraction(f"{10 ** chance.uniform(-3, 4):.2g}")
    if math.isinf(low) and math.isinf(high):
        return chance.choice((size, -size))
    return Fraction(f"{low:.12g}") + size if math.isinf(high) else Fraction(f"{high:.12g}") - size

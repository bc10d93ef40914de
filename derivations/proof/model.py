"""The numeric model of a setting: real instances, drawn with a fixed seed."""

import math
import random
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cached_property, lru_cache

from flint import arb, ctx
from sympy import Expr

from ..language.setting import Parameter, Setting
from . import shapes
from .balls import PRECISION_BITS, Instance
from .unknowns import Unknown

_MAX_DRAWS, _DRAWS_FOR_ROOTS, _HALVINGS = 3000, 60, 130
_SPECIAL_VALUES = (0, 0, 1, -1, 2, -2)
# How far an unbounded parameter is drawn from zero or from its one bound.
_NEAR = (1.0, 1.0, 3.0, 3.0, 10.0, 10.0, 100.0)
_FAR = tuple(10.0**power for power in range(-6, 10))


class Model:
    """Instances that ball arithmetic shows to satisfy every range and condition of a setting."""

    def __init__(self, setting: Setting) -> None:
        self._setting = setting
        self._random = random.Random(1914)
        self._found: list[Instance] = []
        self._draws = 0
        self._ends = {p: (float(p.low), float(p.high)) for p in setting.parameters}
        self._positive = [p.symbol - p.low for p in setting.parameters if p.low.is_finite]
        self._positive += [p.high - p.symbol for p in setting.parameters if p.high.is_finite]
        self._positive += setting.conditions

    def instances(self, count: int, draws: int = _MAX_DRAWS) -> Iterator[Instance]:
        """Up to `count` instances; always the same ones, in the same order."""
        for index in range(count):
            if index == len(self._found) and not self._find_another(draws):
                return
            yield self._found[index]

    @cached_property
    def is_plainly_empty(self) -> bool:
        """Whether a condition that depends on no parameter fails."""
        setting, anywhere = self._setting, Instance({}, self._setting.defined)

        def fixed(gaps: Iterable[Expr]) -> Iterator[arb]:
            constant = (x for x in gaps if not setting.parameters_of(x))
            return (anywhere.ball(x) for x in constant if not shapes.holds_any(setting, (Unknown,), x))

        return any(x <= 0 for x in fixed(setting.conditions)) or any(
            map(arb.is_zero, fixed(setting.exclusions))
        )

    def _satisfies(self, instance: Instance) -> bool:
        return (
            all(instance.ball(gap) > 0 for gap in self._positive)
            and all(abs(instance.ball(gap)) > 0 for gap in self._setting.exclusions)
            and all(instance.ball(symbol).is_finite() for symbol in self._setting.defined)
        )

    def _on_the_equations(self, instance: Instance) -> Instance | None:
        """A continuous quantity that changes sign is zero in between, so a ball holds a root."""
        setting = self._setting
        if all(instance.ball(gap).is_zero() for gap in setting.equations):
            return instance
        gap, *others = setting.equations
        real = sorted((x for x in setting.parameters_of(gap) if not x.is_integer), key=str)
        if others or not real or shapes.may_jump(setting, gap):
            return None
        x = self._random.choice(real)

        def at(value: Fraction) -> Instance:
            return Instance({**instance.parameters, x: value}, setting.defined)

        low, high = instance.parameters[x], self._draw(setting.ranges[x], special=False)
        if not at(low).ball(gap) * at(high).ball(gap) < 0:
            return None
        sign = at(low).ball(gap).sgn()
        for _ in range(_HALVINGS):
            value = sign * at(middle := (low + high) / 2).ball(gap)
            if not abs(value) > 0:
                break
            low, high = (middle, high) if value > 0 else (low, middle)
        with ctx.workprec(PRECISION_BITS):
            root = at(middle).within({x: at(low).ball(x).union(at(high).ball(x))})
        return root if root.ball(gap).is_finite() else None

    def _find_another(self, draws: int) -> bool:
        if self._setting.equations:
            draws = min(draws, _DRAWS_FOR_ROOTS)
        while self._draws < (draws if self._setting.parameters else 1):
            if self._draws == 20 and not self._found and self.is_plainly_empty:
                break
            self._draws += 1
            # Some instances sit on whole numbers, where a jump or an isolated failure is most likely.
            special = self._draws % 4 == 0
            values = {p.symbol: self._draw(p, special) for p in self._setting.parameters}
            special = special or len(set(values.values())) < len(values)
            instance: Instance | None = Instance(values, self._setting.defined, special)
            if instance and self._setting.equations:
                instance = self._on_the_equations(instance)
            if instance and self._satisfies(instance):
                self._found.append(instance)
                return True
        return False

    def _draw(self, parameter: Parameter, special: bool) -> Fraction:
        low, high = self._ends[parameter]
        if special and (whole := [value for value in _SPECIAL_VALUES if low < value < high]):
            return Fraction(self._random.choice(whole))
        reach = self._random.choice(_NEAR if self._draws < 200 else _NEAR + _FAR)
        if math.isinf(low) and math.isinf(high):
            low, high = -reach, reach
        elif math.isinf(low) or math.isinf(high):
            low, high = (high - reach, high) if math.isinf(low) else (low, low + reach)
        value = self._random.uniform(low, high)
        if parameter.symbol.is_integer:
            return Fraction(round(value))
        # Few digits, so that a witness can be checked by hand.
        return round(Fraction(value), 3 - math.floor(math.log10(high - low)))


@lru_cache(maxsize=256)
def model(setting: Setting) -> Model:
    return Model(setting)

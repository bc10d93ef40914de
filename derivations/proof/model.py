"""The numeric model of a setting: real instances, drawn with a fixed seed."""

import math
import random
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache

from ..language.setting import Parameter, Setting
from .balls import Instance

_MAX_DRAWS = 3000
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

    def instances(self, count: int) -> Iterator[Instance]:
        """Up to `count` instances; always the same ones, in the same order."""
        for index in range(count):
            if index == len(self._found) and not self._find_another():
                return
            yield self._found[index]

    def _find_another(self) -> bool:
        while self._draws < (_MAX_DRAWS if self._setting.parameters else 1):
            self._draws += 1
            # Some instances sit on whole numbers, where a jump or an isolated failure is most likely.
            special = self._draws % 4 == 0
            values = {p.symbol: self._draw(p, special) for p in self._setting.parameters}
            instance = Instance(values, self._setting.defined, special)
            if all(instance.ball(gap) > 0 for gap in self._positive) and all(
                instance.ball(symbol).is_finite() for symbol in self._setting.defined
            ):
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

"""A point of a setting, at which letters have values, and the points beside it that differences need."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import mpmath
import sympy
from sympy import Expr, Symbol

from ...language.setting import Setting
from ...proof.balls import Instance
from ...proof.prover import written_out

# A context of its own, so that the user's precision is left alone.
mp = mpmath.mp.clone()


class NoOpinion(Exception):
    """The formula has no value here, or none that can be trusted."""


def exactly(value: Any) -> Fraction:
    sign, mantissa, exponent, _ = mp.mpf(value)._mpf_
    if abs(exponent) > 20_000:
        raise NoOpinion
    return (-1 if sign else 1) * int(mantissa) * Fraction(2) ** int(exponent)


def middle(ball: Any) -> Any:
    if not ball.is_finite() or ball.rad() > 1e-25 * max(1.0, abs(float(ball.mid()))):
        raise NoOpinion
    mantissa, exponent = ball.mid().man_exp()
    return mp.ldexp(int(mantissa), int(exponent))


class Point:
    """The setting's definitions are the user's premises, not the formula, so they are taken as they are."""

    def __init__(self, setting: Setting, values: Mapping[Symbol, Fraction]) -> None:
        self.setting, self.values = setting, values
        self._instance: Instance | None = None

    def value(self, quantity: Expr) -> Any:
        if quantity in self.values:
            return mp.mpf(self.values[quantity].numerator) / self.values[quantity].denominator
        if not self.setting.parameters_of(quantity) <= self.values.keys():
            raise NoOpinion
        if self._instance is None:
            calculus = (sympy.Derivative, sympy.Integral, sympy.Sum)
            plain = not any(value.has(*calculus) for _, value in self.setting.definitions)
            self._instance = Instance(
                self.values, (self.setting if plain else written_out(self.setting)).defined
            )
        return middle(self._instance.ball(quantity, mp.prec + 100))

    def moved(self, steps: Mapping[Symbol, Fraction]) -> "Point":
        """With some parameters shifted, and those that they drive shifted by their laws of motion."""
        if not all(map(self.setting.drivers_of, self.setting.equations)):
            raise NoOpinion  # the step would leave the premises behind
        values = {x: value + steps.get(x, 0) for x, value in self.values.items()}
        for driven, by, rate in self.setting.rates:
            if by in steps and driven in values:
                values[driven] += steps[by] * exactly(self.value(rate))
        return Point(self.setting, values)

    def mover_of(self, variable: Symbol, *, is_partial: bool) -> Symbol:
        """The parameter along which a derivative by some quantity is taken."""
        setting = self.setting
        if variable in setting.ranges:
            movers = set() if is_partial else setting.drivers_of(variable)
            movers = movers or {variable}
        else:
            driven = {x for x, _, _ in setting.rates}
            own = setting.parameters_of(variable) - driven
            movers = {x for x in own if not setting.ranges[x].constant} | setting.drivers_of(variable)
        if len(movers) != 1:
            raise NoOpinion
        return movers.pop()

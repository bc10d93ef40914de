"""Differentials, derivatives, integrals and sums, written out through the definitions of a setting."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

import sympy
from sympy import Expr, Symbol

from ..language.functions import d
from ..language.setting import Setting
from . import integration, summation
from .verdict import Undecided


@lru_cache(maxsize=4096)
def _partial(expression: Expr, symbol: Symbol) -> Expr:
    # SymPy's derivative of |x| is sign x, which is the same wherever there is a derivative.
    return expression.diff(symbol).replace(sympy.sign, lambda x: x / sympy.Abs(x))


@lru_cache(maxsize=64)
def _known_rates(setting: Setting) -> dict[tuple[Symbol, Symbol], Expr]:
    return {}


class Calculus:
    """Rewrites claims without d, Derivative, Integral or Sum. `setting` gains the symbols needed."""

    def __init__(self, setting: Setting, is_zero: Callable[[Setting, Expr], bool]) -> None:
        self.setting = setting
        self._is_zero = is_zero
        self._laws = {(symbol, by): rate for symbol, by, rate in setting.rates}
        self._driven = {symbol for symbol, _ in self._laws}
        self._varying = {p.symbol for p in setting.parameters if not p.constant} - self._driven
        # A definition that holds a differential makes symbols of its own, so its rates are not shared.
        self._rates = {} if any(value.has(d) for _, value in setting.definitions) else _known_rates(setting)
        self._steps: dict[Symbol, Symbol] = {}
        for index, (symbol, value) in enumerate(setting.definitions):
            if value.has(d, sympy.Derivative, sympy.Integral, sympy.Sum):
                written = (symbol, self._write_out(value))
                definitions = self.setting.definitions
                self.setting = replace(
                    self.setting, definitions=(*definitions[:index], written, *definitions[index + 1 :])
                )

    def write_out(self, *expressions: Expr) -> list[Expr]:
        # A constant whose differential is named is meant to vary.
        for differential in set().union(*(expression.atoms(d) for expression in expressions)):
            depends_on = self.setting.parameters_of(differential.args[0])
            if all(
                symbol in self.setting.ranges and self.setting.ranges[symbol].constant
                for symbol in depends_on
            ):
                self._varying |= depends_on - self._driven
        return [self._write_out(expression) for expression in expressions]

    def _write_out(self, expression: Expr) -> Expr:
        if not expression.has(d, sympy.Derivative, sympy.Integral, sympy.Sum):
            return expression
        if isinstance(expression, sympy.Derivative):
            result = self._write_out(expression.expr)
            for variable in expression.variables:
                result = self._derivative(result, variable)
            return result
        if isinstance(expression, sympy.Integral):
            result = self._write_out(expression.function)
            for limits in expression.limits:
                result = self._integral(result, *map(self._write_out, limits))
            return result
        if isinstance(expression, sympy.Sum):
            *inner, (index, low, high) = expression.limits
            term = sympy.Sum(expression.function, *inner) if inner else expression.function
            return self._write_out(summation.total(self.setting, self._is_zero, term, index, low, high))
        arguments = [self._write_out(argument) for argument in expression.args]
        return self._differential(arguments[0]) if isinstance(expression, d) else expression.func(*arguments)

    def _differential(self, expression: Expr) -> Expr:
        depends_on = self.setting.parameters_of(expression)
        if depends_on & set(self._steps.values()):
            raise Undecided("a second differential depends on which variable is independent")
        varying = sorted(self._movers(expression), key=str)
        return sympy.Add(*(self._rate(expression, symbol) * self._step(symbol) for symbol in varying))

    def _movers(self, expression: Expr) -> set[Symbol]:
        return (self.setting.parameters_of(expression) & self._varying) | self.setting.drivers_of(expression)

    def _step(self, parameter: Symbol) -> Symbol:
        if parameter not in self._steps:
            self._steps[parameter] = self._new_symbol(f"d{parameter}")
            self.setting = self.setting.free(self._steps[parameter])
        return self._steps[parameter]

    def _derivative(self, expression: Expr, variable: Expr) -> Expr:
        """By a parameter, with the other parameters fixed; by any other quantity, along the one motion."""
        if variable in self.setting.ranges:
            return self._rate(expression, variable)
        moving = self._movers(variable) | self._movers(expression)
        if len(moving) != 1:
            raise Undecided(f"a derivative by {variable} does not say what is held fixed; use differentials")
        (parameter,) = moving
        return self._rate(expression, parameter) / self._rate(variable, parameter)

    def _rate(self, expression: Expr, parameter: Symbol) -> Expr:
        total = sympy.S.Zero
        for symbol in sorted(expression.free_symbols, key=str):
            if parameter in self.setting.parameters_of(symbol) | self.setting.drivers_of(symbol):
                total += _partial(expression, symbol) * self._rate_of_symbol(symbol, parameter)
        if total.has(sympy.Derivative, sympy.Subs, sympy.re, sympy.im):
            raise Undecided(f"the prover cannot differentiate {expression}")
        return total

    def _rate_of_symbol(self, symbol: Symbol, parameter: Symbol) -> Expr:
        if symbol == parameter:
            return sympy.S.One
        if (symbol, parameter) in self._laws:
            return self._write_out(self._laws[symbol, parameter])
        if (symbol, parameter) not in self._rates:
            self._rates[symbol, parameter] = self._rate(self.setting.defined[symbol], parameter)
        return self._rates[symbol, parameter]

    def _new_symbol(self, name: str) -> Symbol:
        while name in self.setting.symbols:
            name += "'"
        return Symbol(name, real=True)

    def _integral(self, integrand: Expr, variable: Symbol, *ends: Expr) -> Expr:
        if len(ends) != 2:
            raise Undecided("an integral needs both of its limits")
        variable_here = self.setting.symbols.get(str(variable), variable)
        others = integrand.free_symbols - {variable}
        if variable_here in self.setting.defined and others & self.setting.defined.keys():
            raise Undecided(f"an integral over {variable} does not say which quantities vary with it")
        reached = [self.setting.parameters_of(symbol) | self.setting.drivers_of(symbol) for symbol in others]
        if any(variable_here in found or found & self.setting.drivers_of(variable_here) for found in reached):
            raise Undecided(f"the integrand depends on {variable} through a definition")
        running = Symbol("_running", real=True)
        return integration.definite(
            self.setting, self._is_zero, integrand.xreplace({variable: running}), running, ends
        )

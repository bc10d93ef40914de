"""Differentials and derivatives, written out through the definitions of a setting."""

from dataclasses import replace
from functools import lru_cache

import sympy
from sympy import Expr, Symbol

from ..language.functions import d
from ..language.setting import Setting
from . import shapes
from .analysis import binders
from .cases import inside
from .exact import Exact
from .facts import Facts
from .unknowns import Unknown
from .verdict import Split, Undecided

_CALCULUS = (*shapes.RATES, *shapes.BINDERS)


@lru_cache(maxsize=4096)
def _partial(expression: Expr, symbol: Symbol) -> Expr:
    # SymPy's derivative of |x| is sign x, which is the same wherever there is a derivative.
    return expression.diff(symbol).replace(sympy.sign, lambda x: x / sympy.Abs(x))


@lru_cache(maxsize=64)
def _known_rates(setting: Setting) -> dict[tuple[Symbol, Symbol], Expr]:
    return {}


class Calculus:
    """Rewrites claims without d or Derivative. `setting` gains the symbols needed."""

    def __init__(self, setting: Setting, exact: Exact) -> None:
        self.setting = setting
        self._exact = exact
        self._bound: list[Symbol] = []
        self._laws = {(symbol, by): rate for symbol, by, rate in setting.rates}
        self._driven = {symbol for symbol, _ in self._laws}
        self._varying = {p.symbol for p in setting.parameters if not p.constant} - self._driven
        # A definition that holds a differential makes symbols of its own, so its rates are not shared.
        self._rates = {} if any(value.has(d) for _, value in setting.definitions) else _known_rates(setting)
        self._steps: dict[Symbol, Symbol] = {}
        for index, (symbol, value) in enumerate(setting.definitions):
            if value.has(*_CALCULUS):
                written = (symbol, self._closed(self._write_out(value), everywhere=True))
                definitions = self.setting.definitions
                self.setting = replace(
                    self.setting, definitions=(*definitions[:index], written, *definitions[index + 1 :])
                )
        if changes := {x: self._write_out(x) for x in setting.constraints if x.has(*_CALCULUS)}:
            changes = {x: self._closed(value, everywhere=True) for x, value in changes.items()}
            self.setting = self.setting.mapped(lambda x: changes.get(x, x))

    def write_out(self, *expressions: Expr) -> list[Expr]:
        """With no integral, sum or limit either."""
        return [self._closed(x, everywhere=True) for x in self.differentiated(*expressions)]

    def differentiated(self, *expressions: Expr) -> list[Expr]:
        """Each integral, sum and limit stays, with a variable that nothing else has."""
        # A constant whose differential is named is meant to vary.
        for differential in set().union(*(expression.atoms(d) for expression in expressions)):
            depends_on = self.setting.parameters_of(differential.args[0])
            if all(
                symbol in self.setting.ranges and self.setting.ranges[symbol].constant
                for symbol in depends_on
            ):
                self._varying |= depends_on - self._driven
        return [self._write_out(expression) for expression in expressions]

    def _closed(self, expression: Expr, *, everywhere: bool = False) -> Expr:
        if not expression.has(*shapes.BINDERS):
            return expression
        # Conditions that are not yet written out are left aside, which only widens the setting.
        setting = inside(self.setting)
        lists = {name: getattr(setting, name) for name in ("conditions", "exclusions", "equations")}
        plain = {
            name: tuple(x for x in gaps if not shapes.holds_any(setting, _CALCULUS, x))
            for name, gaps in lists.items()
        }
        setting = replace(setting, **plain).for_only(expression).covering(expression)  # type: ignore[arg-type]
        try:
            value = binders.evaluated(Facts(setting, self._exact, generic=True), expression)
        except Split:
            if everywhere:
                raise
            value = expression
        if value in (sympy.oo, -sympy.oo) or (everywhere and value.has(*shapes.BINDERS)):
            raise Undecided("no finite value was found for an integral, a sum or a limit")
        return value

    def _write_out(self, expression: Expr) -> Expr:
        if not expression.has(*_CALCULUS):
            return expression
        if isinstance(expression, sympy.Derivative):
            result = self._write_out(expression.expr)
            if not all(count.is_Integer for _, count in expression.variable_count):
                raise Undecided("the order of a derivative must be a number")
            for variable in expression.variables:
                result = self._derivative(self._differentiable(result, variable), self._write_out(variable))
            return result
        if isinstance(expression, sympy.Subs):
            body = shapes.in_parameters(self.setting, self._under(expression.expr, *expression.variables))
            return body.xreplace(
                dict(zip(expression.variables, map(self._write_out, expression.point), strict=True))
            )
        if isinstance(expression, sympy.Limit):
            return self._limit(*expression.args)
        if isinstance(expression, shapes.BINDERS):
            return self._over_a_range(expression)
        arguments = [self._write_out(argument) for argument in expression.args]
        if isinstance(expression, d):
            return self._differential(self._differentiable(arguments[0], None))
        result = expression.func(*arguments)
        # Two that differed only in their letters may have cancelled, which needs them to have a value.
        for call in sympy.Tuple(*arguments).atoms(*shapes.BINDERS) - result.atoms(*shapes.BINDERS):
            rough = isinstance(call, sympy.Integral) and list(
                shapes.smoothness(call.function, call.variables[0])
            )
            if rough or isinstance(call, sympy.Limit) or call.has(sympy.oo, -sympy.oo):
                self._closed(call, everywhere=True)
        return result

    def _under(self, body: Expr, *variables: Symbol) -> Expr:
        self._bound += variables
        try:
            return self._write_out(body)
        finally:
            del self._bound[-len(variables) :]

    def _differentiable(self, expression: Expr, variable: Expr | None) -> Expr:
        """A derivative passes into a finite sum, and into a proper integral of a smooth function."""
        expression = self._closed(expression)
        for call in expression.atoms(*shapes.BINDERS):
            ends = sympy.Tuple(*(end for limits in getattr(call, "limits", ()) for end in limits[1:]))
            if isinstance(call, sympy.Integral) and variable in self.setting.ranges:
                smooth = not any(
                    x for y in (variable, *call.variables) for x in shapes.smoothness(call.function, y)
                )
                passes = not call.function.has(variable) or (smooth and not ends.has(sympy.oo, -sympy.oo))
            else:
                passes = isinstance(call, sympy.Sum) and not ends.has(sympy.oo, -sympy.oo, variable)
            if not passes:
                raise Undecided("a derivative cannot be taken inside this integral, sum or limit")
        return expression

    def _own_variable(self, body: Expr, *, integer: bool) -> Symbol:
        """Named by how many lie within, so that the same integral has one form whatever its letter."""
        taken = {x.name for call in body.atoms(*shapes.BINDERS) for x in shapes.bound_by(call)}
        name = next(name for k in range(len(taken) + 1) if (name := f"_x{k}") not in taken)
        return Symbol(name, integer=True) if integer else Symbol(name, real=True)

    def _limit(self, body: Expr, x: Symbol, point: Expr, direction: Symbol) -> Expr:
        here = self.setting.symbols.get(x.name, x)
        if here in self.setting.drivers_of(body) or (
            here in self.setting.defined and len(body.free_symbols) > 1
        ):
            raise Undecided(f"a limit in {x} does not say which quantities vary with it")
        ends = [
            end
            for call in body.atoms(sympy.Sum, sympy.Product)
            for limits in call.limits
            for end in limits[1:]
        ]
        ends += [power.exp for power in body.atoms(sympy.Pow) if power.base.is_negative]
        counts = any(end.has(x) for end in ends)
        if here in self.setting.defined:
            body, x = body.xreplace({x: (stand_in := sympy.Dummy(real=True))}), stand_in
        body = shapes.in_parameters(self.setting, self._under(body, x))
        if here in self.setting.ranges and str(direction) == "+-":
            direction = Symbol(
                "".join(
                    "+" if side > 0 else "-" for side in binders.open_sides(self.setting.ranges[here], point)
                )
            )
        own = self._own_variable(
            body, integer=bool(point.is_infinite and (counts or x.is_integer or here.is_integer))
        )
        if here not in self.setting.ranges:
            here = x
        return sympy.Limit(body.xreplace({x: own, here: own}), own, self._write_out(point), direction)

    def _over_a_range(self, call: Expr) -> Expr:
        *inner, (x, *ends) = call.limits
        body = call.func(call.function, *inner) if inner else call.function
        if len(ends) != 2:
            raise Undecided("an integral needs both of its limits")
        here, others = self.setting.symbols.get(str(x), x), body.free_symbols - {x}
        if (
            here in self.setting.defined
            and others & self.setting.defined.keys()
            and isinstance(call, sympy.Integral)
        ):
            raise Undecided(f"an integral over {x} does not say which quantities vary with it")
        reached = [self.setting.parameters_of(symbol) | self.setting.drivers_of(symbol) for symbol in others]
        if any(here in found or found & self.setting.drivers_of(here) for found in reached):
            raise Undecided(f"what is summed or integrated depends on {x} through a definition")
        stand_in = sympy.Dummy(**{"real" if isinstance(call, sympy.Integral) else "integer": True})
        body = shapes.in_parameters(self.setting, self._under(body.xreplace({x: stand_in}), stand_in))
        own = self._own_variable(body, integer=not isinstance(call, sympy.Integral))
        return call.func(body.xreplace({stand_in: own}), (own, *map(self._write_out, ends)))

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
        if variable in self._bound:
            return _partial(expression, variable)
        if isinstance(variable, Unknown):  # as in ∂L/∂q, with the other functions held
            stand_in = sympy.Dummy(real=True)
            body = shapes.in_parameters(self.setting, expression).xreplace({variable: stand_in})
            return _partial(body, stand_in).xreplace({stand_in: variable})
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

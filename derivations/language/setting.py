"""A setting: free parameters with their ranges, and quantities built from them."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property

import sympy
from sympy import Expr, Symbol, oo
from sympy.core.relational import Relational


class NoInstance(ValueError):
    """The conditions of a setting plainly contradict each other."""


def reals(names: str) -> tuple[Symbol, ...]:
    """Real symbols with no other assumption: ranges belong to the setting, not to SymPy."""
    return tuple(Symbol(name, real=True) for name in names.split())


def margin(condition: Relational) -> Expr:
    """The quantity that an inequality says is positive."""
    if getattr(condition, "rel_op", None) not in ("<", "<=", ">", ">="):
        raise ValueError(f"a condition must be an inequality between quantities, not {condition}")
    return condition.gts - condition.lts


@dataclass(frozen=True)
class Parameter:
    """A free quantity between low and high. It takes those two values only where `closed` lists them."""

    symbol: Symbol
    low: Expr
    high: Expr
    constant: bool = False
    closed: tuple[Expr, ...] = ()


@dataclass(frozen=True)
class Setting:
    """A configuration, built step by step. Each method returns a new setting.

    Every quantity is either free or defined from earlier ones, so the definitions are their own numeric
    model. Only `given` can add equations, which the prover solves, keeping every root.
    """

    name: str = "real numbers"
    parameters: tuple[Parameter, ...] = ()
    definitions: tuple[tuple[Symbol, Expr], ...] = ()
    conditions: tuple[Expr, ...] = ()  # each is positive
    rates: tuple[tuple[Symbol, Symbol, Expr], ...] = ()  # x, t and dx/dt
    edges: tuple[Expr, ...] = ()  # those of the conditions that may also be zero
    exclusions: tuple[Expr, ...] = ()  # none is zero
    equations: tuple[Expr, ...] = ()  # each is zero
    meanings: tuple[tuple[str, str], ...] = field(default=(), compare=False)  # words, for readers alone

    @cached_property
    def ranges(self) -> dict[Symbol, Parameter]:
        return {parameter.symbol: parameter for parameter in self.parameters}

    @cached_property
    def defined(self) -> dict[Symbol, Expr]:
        return dict(self.definitions)

    @cached_property
    def symbols(self) -> dict[str, Symbol]:
        """Every symbol of the setting, by name."""
        return {str(symbol): symbol for symbol in (*self.ranges, *self.defined)}

    def named(self, name: str) -> "Setting":
        return replace(self, name=name)

    def where(self, meanings: dict[str, str]) -> "Setting":
        """Say in words what letters stand for, as in {"a b c": "the sides"}. No proof reads this."""
        added = tuple((name, words) for names, words in meanings.items() for name in names.split())
        if unknown := [name for name, _ in added if name not in self.symbols]:
            raise ValueError(f"the setting '{self.name}' has no symbol {', '.join(unknown)}")
        return replace(self, meanings=self.meanings + added)

    def free(self, *symbols: Symbol, low: Expr = -oo, high: Expr = oo, constant: bool = False) -> "Setting":
        """Add parameters. A `constant` has no differential, unless a claim names that differential."""
        low, high = sympy.sympify(low, strict=True), sympy.sympify(high, strict=True)
        if low.free_symbols or high.free_symbols or not low < high:
            raise ValueError(f"({low}, {high}) is not an interval of numbers")
        self._require_new(*symbols)
        added = tuple(Parameter(symbol, low, high, constant) for symbol in symbols)
        return replace(self, parameters=self.parameters + added)

    def ranging(self, *symbols: Symbol, low: Expr = -oo, high: Expr = oo) -> "Setting":
        """The same setting, with another range for some of its parameters. By default, all real numbers."""
        if strangers := [str(symbol) for symbol in symbols if symbol not in self.ranges]:
            raise ValueError(f"{strangers[0]} is not a free parameter of the setting '{self.name}'")
        new = Setting().free(*symbols, low=low, high=high).ranges
        ranged = (replace(new.get(p.symbol, p), constant=p.constant) for p in self.parameters)
        return replace(self, parameters=tuple(ranged))

    def let(self, symbol: Symbol, value: Expr) -> "Setting":
        """Define a new symbol from those that the setting has."""
        self._require_new(symbol)
        return replace(self, definitions=(*self.definitions, (symbol, self._known(value))))

    def assume(self, *conditions: Relational) -> "Setting":
        """Keep only the instances that satisfy these inequalities."""
        margins = tuple(self._known(margin(condition)) for condition in conditions)
        edges = tuple(gap for gap, stated in zip(margins, conditions, strict=True) if "=" in stated.rel_op)
        return replace(self, conditions=self.conditions + margins, edges=self.edges + edges)

    def given(self, *relations: Relational) -> "Setting":
        """Keep only the instances in which these relations hold: =, ≠, <, ≤, > or ≥, linear or not."""
        setting = self
        for relation in relations:
            if relation is sympy.true:
                continue
            if not getattr(relation, "is_Relational", False):
                raise ValueError(f"a premise must be a relation between quantities, not {relation}")
            gap = self._known(relation.lhs - relation.rhs)
            if relation.rel_op == "==":
                setting = replace(setting, equations=(*setting.equations, gap))
            elif relation.rel_op == "!=":
                setting = replace(setting, exclusions=(*setting.exclusions, gap))
            else:
                setting = setting._above(self._known(margin(relation)), closed="=" in relation.rel_op)
        return setting

    def _above(self, gap: Expr, *, closed: bool) -> "Setting":
        """With gap > 0, or gap ≥ 0, kept as a range where it bounds one parameter by a number."""
        for term in sympy.Add.make_args(gap):
            factor, size = term.as_coeff_Mul()
            if isinstance(size, sympy.Abs) and factor < 0:
                first, second = (gap - term + sign * factor * size.args[0] for sign in (1, -1))
                return self._above(first, closed=closed)._above(second, closed=closed)
        if closed and gap.is_integer:
            gap, closed = gap + 1, False
        if len(gap.free_symbols) == 1 and gap.free_symbols <= self.ranges.keys():
            (symbol,) = gap.free_symbols
            slope = gap.diff(symbol) if gap.is_polynomial(symbol) else gap
            if slope.is_comparable and slope != 0 and (end := -gap.subs(symbol, 0) / slope).is_comparable:
                return self._with_end(self.ranges[symbol], end, upper=bool(slope < 0), closed=closed)
        return self.assume((sympy.Ge if closed else sympy.Gt)(gap, 0, evaluate=False))

    def _with_end(self, old: Parameter, end: Expr, *, upper: bool, closed: bool) -> "Setting":
        if old.symbol.is_integer:
            inward, outward = (sympy.floor, sympy.ceiling) if upper else (sympy.ceiling, sympy.floor)
            end, closed = inward(end) + (1 if upper else -1) if closed else outward(end), False
        near, far = (old.high, old.low) if upper else (old.low, old.high)
        if (end > near if upper else end < near) or (closed and end == near):
            return self
        if end == far and closed and far in old.closed:
            return self.fix(old.symbol, end)
        low, high = (far, end) if upper else (end, far)
        if not high - low > (1 if old.symbol.is_integer else 0):
            raise NoInstance(f"the assumptions leave no value for {old.symbol}")
        ends = (*(x for x in old.closed if x == far), *[end] * closed)
        return self.with_parameter(replace(old, low=low, high=high, closed=ends))

    def with_parameter(self, changed: Parameter) -> "Setting":
        """The same setting, with another range for one of its parameters."""
        parameters = tuple(changed if p.symbol == changed.symbol else p for p in self.parameters)
        return replace(self, parameters=parameters)

    def mapped(self, change: Callable[[Expr], Expr]) -> "Setting":
        """With every definition, rate and constraint changed."""
        lists = ("conditions", "edges", "exclusions", "equations")
        changed = replace(
            self,
            definitions=tuple((x, change(value)) for x, value in self.definitions),
            rates=tuple((x, by, change(rate)) for x, by, rate in self.rates),
            **{name: tuple(map(change, getattr(self, name))) for name in lists},  # type: ignore[arg-type]
        )
        return self if changed == self else changed

    @property
    def constraints(self) -> tuple[Expr, ...]:
        """Every quantity that a condition, an exclusion or an equation speaks of."""
        return (*self.conditions, *self.exclusions, *self.equations)

    def moving(self, symbol: Symbol, *, by: Symbol, rate: Expr) -> "Setting":
        """Make a parameter a function of another, with this derivative: a law of motion.

        Its value stays free, since a differential equation has a solution through every point.
        """
        for parameter in (symbol, by):
            if parameter not in self.ranges:
                raise ValueError(f"{parameter} is not a free parameter of the setting '{self.name}'")
        if symbol == by or any((x, t) == (symbol, by) or symbol == t or by == x for x, t, _ in self.rates):
            raise ValueError(f"the rate of {symbol} by {by} conflicts with one that the setting has")
        return replace(self, rates=(*self.rates, (symbol, by, self._known(rate))))

    def drivers_of(self, expression: Expr) -> set[Symbol]:
        """The parameters that move an expression through a law of motion."""
        depends_on = self.parameters_of(expression) if self.rates else ()
        return {by for symbol, by, _ in self.rates if symbol in depends_on}

    def for_only(self, *expressions: Expr) -> "Setting":
        """This setting, less the quantities that neither these expressions nor its conditions need."""
        needed: set[Symbol] = set()
        pending = [
            symbol for expression in (*expressions, *self.constraints) for symbol in expression.atoms(Symbol)
        ]
        while pending:
            if (symbol := pending.pop()) not in needed:
                needed.add(symbol)
                pending += self.defined[symbol].atoms(Symbol) if symbol in self.defined else ()
                pending += [y for x, by, rate in self.rates if x == symbol for y in (by, *rate.atoms(Symbol))]
        return replace(
            self,
            parameters=tuple(parameter for parameter in self.parameters if parameter.symbol in needed),
            definitions=tuple(definition for definition in self.definitions if definition[0] in needed),
            rates=tuple(rate for rate in self.rates if rate[0] in needed),
        )

    def fix(self, symbol: Symbol, value: Expr) -> "Setting":
        """The special case in which a parameter takes a given value, inside its range."""
        if symbol not in self.ranges:
            raise ValueError(f"{symbol} is not a free parameter of the setting '{self.name}'")
        if any(symbol in rate[:2] for rate in self.rates):
            raise ValueError(f"{symbol} takes part in a law of motion, so it cannot be fixed")
        value = self._known(value)
        if symbol in self.parameters_of(value):
            raise ValueError(f"the value of {symbol} depends on {symbol} itself")
        old = self.ranges[symbol]
        gaps = {old.low: value - old.low, old.high: old.high - value}
        gaps = {end: gap for end, gap in gaps.items() if not (gap == 0 and end in old.closed)}
        inside = tuple(gap for end, gap in gaps.items() if end.is_finite)
        return replace(
            self,
            parameters=tuple(parameter for parameter in self.parameters if parameter != old),
            definitions=((symbol, value), *self.definitions),
            conditions=self.conditions + inside,
            edges=self.edges + tuple(gap for end, gap in gaps.items() if end in old.closed),
        )

    def parameters_of(self, expression: Expr) -> set[Symbol]:
        """The free symbols that an expression depends on, through the definitions."""
        found: set[Symbol] = set()
        for symbol in expression.free_symbols:
            if symbol in self.defined and symbol not in self._roots:
                self._roots[symbol] = self.parameters_of(self.defined[symbol])
            found |= self._roots.get(symbol, {symbol})
        return found

    @cached_property
    def _roots(self) -> dict[Symbol, set[Symbol]]:
        return {}

    def covering(self, *expressions: Expr) -> "Setting":
        """This setting, with every other symbol of the expressions as a free real number."""
        setting = self
        strangers = set().union(*(expression.free_symbols for expression in expressions))
        for symbol in sorted(strangers - set(self.symbols.values()), key=str):
            low, high = 0 if symbol.is_nonnegative else -oo, 0 if symbol.is_nonpositive else oo
            setting = setting.free(symbol, low=low, high=high)
        return setting

    def adopt(self, expression: Expr) -> Expr:
        """The expression with the setting's own symbols in place of their namesakes, and exact numbers."""
        expression = sympy.sympify(expression, strict=True)
        own = {symbol: self.symbols.get(str(symbol), symbol) for symbol in expression.free_symbols}
        own |= {number: exact(number) for number in expression.atoms(sympy.Float)}
        return expression.xreplace({old: new for old, new in own.items() if old is not new})

    def _known(self, expression: Expr) -> Expr:
        expression = self.adopt(expression)
        unknown = sorted(str(symbol) for symbol in expression.free_symbols if str(symbol) not in self.symbols)
        if unknown:
            raise ValueError(f"the setting '{self.name}' has no symbol {', '.join(unknown)}")
        return expression

    def _require_new(self, *symbols: Symbol) -> None:
        names = [str(symbol) for symbol in symbols]
        for name in names:
            if name in self.symbols or names.count(name) > 1:
                raise ValueError(f"{name} is already bound in the setting '{self.name}'")


def exact(number: sympy.Float) -> sympy.Rational:
    """The decimal that a floating-point number was written as."""
    return sympy.Rational(repr(float(number)) if number._prec <= 53 else str(number))

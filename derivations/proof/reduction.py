"""The exact reduction: a SymPy expression in a setting becomes a quantity in a tower of generators."""

import math
from collections.abc import Callable
from fractions import Fraction

import sympy
from sympy import Expr, Symbol

from ..language import functions
from ..language.setting import Setting
from .angles import HALF, Angles, Phase
from .inequalities import Inequalities
from .logarithms import Logarithms
from .radicals import Radicals
from .signs import PLUS, Signs
from .tower import Plan, Polynomial, Restart, Tower, Value
from .unknowns import Unknown
from .verdict import Undecided

_MAX_RESTARTS = 60
_STEPS = (functions.floor, sympy.floor, sympy.ceiling, sympy.sign)
_CONTINUOUS = (
    Unknown,
    sympy.gamma,
    sympy.polygamma,
    sympy.besselj,
    sympy.legendre,
    sympy.chebyshevu,
    sympy.elliptic_k,
    sympy.elliptic_e,
    sympy.elliptic_f,
)

# Functions that are other functions in disguise.
REWRITES: dict[type, Callable[..., Expr]] = {
    sympy.erfc: lambda x: 1 - sympy.erf(x),
    sympy.sec: lambda x: 1 / sympy.cos(x),
    sympy.csc: lambda x: 1 / sympy.sin(x),
    sympy.coth: lambda x: sympy.cosh(x) / sympy.sinh(x),
    sympy.tanh: lambda x: sympy.sinh(x) / sympy.cosh(x),
    sympy.sech: lambda x: 1 / sympy.cosh(x),
    sympy.csch: lambda x: 1 / sympy.sinh(x),
    sympy.acot: lambda x: sympy.atan(1 / x),
    sympy.asec: lambda x: sympy.acos(1 / x),
    sympy.acsc: lambda x: sympy.asin(1 / x),
    sympy.asinh: lambda x: sympy.log(x + sympy.sqrt(x**2 + 1)),
    sympy.acosh: lambda x: sympy.log(x + sympy.sqrt(x**2 - 1)),
    sympy.atanh: lambda x: sympy.log((1 + x) / (1 - x)) / 2,
}


def plainer(expression: Expr) -> Expr | None:
    """The same quantity in more basic functions, if its outermost one is not basic."""
    if isinstance(expression, functions.Shorthand):
        return expression.meaning()
    if type(expression) in REWRITES:
        return REWRITES[type(expression)](*expression.args)
    if expression.is_Pow and not expression.exp.is_Rational:
        return sympy.exp(expression.exp * sympy.log(expression.base), evaluate=False)
    return None


def reduce(setting: Setting, deadline: float, question: Callable[..., bool], *expressions: Expr) -> bool:
    """Put a question to a fresh reduction, again if the first attempt chose too coarse a unit of angle."""
    plan = Plan(deadline, {})
    _foresee_units(plan, setting, expressions)
    for _ in range(_MAX_RESTARTS):
        try:
            return question(Reduction(setting, plan), *expressions)
        except Restart:
            continue
    raise Undecided("the angles have no common unit")


def _foresee_units(plan: Plan, setting: Setting, expressions: tuple[Expr, ...]) -> None:
    """Note the plain half angles now, which saves starting again at each of them."""
    sums = {symbol: value for symbol, value in setting.definitions if value.is_Add}
    for call in set().union(*(expression.atoms(sympy.sin, sympy.cos) for expression in expressions)):
        for symbol, multiple in call.args[0].xreplace(sums).as_coefficients_dict().items():
            if symbol in setting.ranges and multiple.is_Rational:
                plan.expect(("angle", ((symbol, 1),)), Fraction(multiple.p, multiple.q))


class Reduction:
    def __init__(self, setting: Setting, plan: Plan) -> None:
        self._setting = setting
        self._tower = tower = Tower(plan)
        self._inequalities = inequalities = Inequalities(tower)
        self._signs = signs = Signs(tower, inequalities)
        self._radicals = radicals = Radicals(tower, signs)
        self._angles = Angles(tower, inequalities, signs, radicals)
        self._angles.phase_of_constant = self._phase_of_constant
        self._logarithms = Logarithms(tower, inequalities, signs, radicals, self._angles.parameters)
        self._values: dict[Expr, Value] = {sympy.pi: tower.value(inequalities.pi.polynomial)}
        self._aliases: list[tuple[Value, Polynomial]] = []
        self._error_function: list[tuple[Value, Value]] = []  # arguments, and its values there
        self._calls: list[tuple[type, list[Value], Value]] = []  # of functions that are known by name alone
        # Linear conditions first: they set the ranges that the others' sines and roots are read with.
        for condition in sorted(setting.conditions, key=lambda condition: condition.has(sympy.Function)):
            self._assume(self.value(condition))

    def is_zero(self, lhs: Expr, rhs: Expr = sympy.S.Zero) -> bool:
        remainder = self._signs.updated((self.value(lhs) - self.value(rhs)).numerator)
        if self._angles.by_minimal_polynomials(remainder).is_zero():
            return True
        # What is left may be a multiple of a relation among inverse functions or logarithms.
        if not any(
            self._angles.is_inverse(g) or self._logarithms.is_log(g) for g in self._tower.used(remainder)
        ):
            return False
        _, primes = self._signs.factors(remainder)
        return any(self._angles.vanishes(prime) or self._logarithms.vanishes(prime) for prime, _ in primes)

    def is_nonnegative(self, expression: Expr) -> bool:
        value = self.value(expression)
        if value.is_zero or self._signs.known(value) == PLUS:
            return True
        spare, rest = expression.as_coeff_Add()
        return bool(spare > 0) and self.is_nonnegative(rest)

    def is_regular(self, expression: Expr) -> bool:
        """Whether the expression is known to vanish on no open set of instances."""
        return self._tower.regular(self._signs.updated(self.value(expression).numerator))

    def value(self, expression: Expr) -> Value:
        if expression not in self._values:
            self._values[expression] = self._translate(expression)
        return self._values[expression]

    def _assume(self, positive: Value) -> None:
        if positive.denominator.is_one() and positive.numerator.total_degree() == 1:
            self._inequalities.add(positive.numerator, strict=True)
            if self._is_whole(positive.numerator):
                self._inequalities.add(positive.numerator - 1, strict=False)
        else:
            self._signs.learn(positive)

    def _is_whole(self, polynomial: Polynomial) -> bool:
        whole = self._angles.integers.issuperset(self._tower.used(polynomial))
        return whole and all(part.q == 1 for part in polynomial.coeffs())

    def _translate(self, expression: Expr) -> Value:
        tower = self._tower
        if expression.is_Rational:
            return tower.number(Fraction(expression.p, expression.q))
        if expression.is_Symbol:
            definition = self._setting.defined.get(expression)
            return self._parameter(expression) if definition is None else self.value(definition)
        if expression.is_Add:
            return sum(map(self.value, expression.args), tower.number(0))
        if expression.is_Mul:
            return math.prod(map(self.value, expression.args), start=tower.number(1))
        if expression.is_Pow:
            return self._power(expression)
        if (plain := plainer(expression)) is not None:
            return self.value(plain)
        if expression is sympy.E:
            return self._logarithms.exp(tower.unity)
        if isinstance(expression, sympy.Function | sympy.Max | sympy.Min):
            return self._function(expression)
        if isinstance(
            expression, sympy.NumberSymbol | sympy.Integral | sympy.Sum | sympy.Product | sympy.Limit
        ):
            return tower.value(tower.adjoin(expression).polynomial)
        raise Undecided(f"the prover does not know {type(expression).__name__}")

    def _power(self, power: Expr) -> Value:
        base, exponent = power.args
        # The exponents multiply if the inner base is not negative, which it cannot be where its root is real.
        if base.is_Pow and not exponent.is_Integer and self._needs_positive_base(base.exp):
            return self.value(base.base ** sympy.cancel(base.exp * exponent))
        if (number := self.value(exponent).as_number()) is not None:
            value = self.value(base)
            return value ** int(number) if number.denominator == 1 else self._radicals.power(value, number)
        if base == -1 and exponent.is_integer:
            return self.value(sympy.cos(exponent * sympy.pi, evaluate=False))
        if self._needs_positive_base(exponent) or self._signs.known(self.value(base)) == PLUS:
            return self.value(plainer(power))
        # A whole power of a negative number is real, so the sign of the base has to be kept.
        whole = self.value(exponent)
        if not (whole.denominator.is_one() and all(part.q == 1 for part in whole.numerator.coeffs())):
            raise Undecided(f"the sign of the base of {power} is not known; give it a range")
        sign, swing = (
            self._signs.of(self.value(base)),
            self.value(sympy.cos(exponent * sympy.pi, evaluate=False)),
        )
        size = self.value(sympy.exp(exponent * sympy.log(sympy.Abs(base)), evaluate=False))
        return size * (sign + 1 + (1 - sign) * swing) / 2

    def _needs_positive_base(self, exponent: Expr) -> bool:
        """False if the exponent may be a whole number on an open set of instances."""
        value = self.value(exponent)
        if (number := value.as_number()) is not None:
            return number.denominator > 1
        return not all(
            g in self._angles.integers or (g.degree and g.power.is_one()) or isinstance(g.label, _STEPS)
            for part in (value.numerator, value.denominator)
            for g in self._tower.used(part)
        )

    def _function(self, call: Expr) -> Value:
        x, one, sqrt = call.args[0], self._tower.number(1), self._radicals.sqrt
        match call:
            case sympy.cos():
                return self._angles.phase(self._argument(x)).cos
            case sympy.sin():
                return self._angles.phase(self._argument(x)).sin
            case sympy.tan() | sympy.cot():
                return self._angles.tangent(self._argument(x), inverted=isinstance(call, sympy.cot))
            case sympy.asin():
                sine = self.value(x)
                return self._angles.inverse(call, Phase(sqrt(1 - sine**2), sine), -HALF, HALF)
            case sympy.acos():
                cosine = self.value(x)
                return self._angles.inverse(
                    call, Phase(cosine, sqrt(1 - cosine**2)), Fraction(0), Fraction(1)
                )
            case sympy.atan():
                return self._angles.inverse(call, self._direction(one, self.value(x)), -HALF, HALF)
            case sympy.atan2():
                phase = self._direction(self.value(call.args[1]), self.value(x))
                return self._angles.inverse(call, phase, Fraction(-1), Fraction(1))
            case functions.Wrapped():
                return self._angles.wrapped(call, self.value(x), call.start)
            case sympy.exp():
                return self._logarithms.exp(self._argument(x))
            case sympy.sinh() | sympy.cosh():
                growth = self._logarithms.exp(self._argument(x))
                return (growth + growth.inverse() * (1 if isinstance(call, sympy.cosh) else -1)) / 2
            case sympy.log() if len(call.args) == 1:
                return self._logarithms.log(self.value(x))
            case sympy.erf():
                return self._erf(call)
            case sympy.erfinv():
                argument = self._tower.value(self._tower.adjoin(call).polynomial)
                self._error_function.append((argument, self.value(x)))
                return argument
            case sympy.Abs():
                return self._radicals.absolute(self.value(x))
            case functions.cbrt():
                magnitude = self._radicals.power_of_magnitude(self.value(x), Fraction(1, 3))
                return self._signs.of(self.value(x)) * magnitude
            case sympy.Max() | sympy.Min():
                best, *others = map(self.value, call.args)
                for other in others:
                    gap = self._radicals.absolute(best - other)
                    best = (best + other + (gap if isinstance(call, sympy.Max) else -gap)) / 2
                return best
        return self._by_name(call)

    def _by_name(self, call: Expr) -> Value:
        """Of any other function only this is known: equal arguments give equal values."""
        arguments = [self.value(x) for x in call.args] if isinstance(call, _CONTINUOUS) else None
        for kind, known, value in self._calls:
            if (
                kind is type(call)
                and arguments
                and len(known) == len(arguments)
                and all((x - y).is_zero for x, y in zip(known, arguments, strict=True))
            ):
                return value
        value = self._tower.value(self._tower.adjoin(call).polynomial)
        self._calls.append((type(call), arguments or [], value))
        return value

    def _erf(self, call: Expr) -> Value:
        """Of erf this is known: it is odd, and it undoes erfinv."""
        argument = self.value(call.args[0])
        for known, value in self._error_function:
            for sign in (1, -1):
                if self._signs.updated((argument - known * sign).numerator).is_zero():
                    return value * sign
        self._error_function.append((argument, self._tower.value(self._tower.adjoin(call).polynomial)))
        return self._error_function[-1][1]

    def _direction(self, x: Value, y: Value) -> Phase:
        length = self._radicals.sqrt(x**2 + y**2)
        return Phase((x / length).rationalised(), (y / length).rationalised())

    def _parameter(self, symbol: Symbol) -> Value:
        parameter = self._setting.ranges[symbol]
        low, high = (self.value(end) if end.is_finite else None for end in (parameter.low, parameter.high))
        box = (
            self._inequalities.bounds(low.numerator).box()[0] if low and low.denominator.is_one() else None,
            self._inequalities.bounds(high.numerator).box()[1]
            if high and high.denominator.is_one()
            else None,
        )
        if symbol.is_integer and all(
            end.is_Integer or end.is_infinite for end in (parameter.low, parameter.high)
        ):
            box = (None if box[0] is None else box[0] + 1, None if box[1] is None else box[1] - 1)
        generator = self._tower.adjoin(symbol, independent=not symbol.is_integer, box=box)
        (self._angles.integers if symbol.is_integer else self._angles.parameters).add(generator)
        value = self._tower.value(generator.polynomial)
        for gap in (value - low if low else None, high - value if high else None):
            if gap:
                self._assume(gap)
        return value

    def _argument(self, expression: Expr) -> Polynomial:
        """An argument of sin or exp as a polynomial, with an alias for each term that is not one."""
        value = self.value(expression)
        if value.denominator.is_one():
            return value.numerator
        if expression.is_Symbol:
            return self._argument(self._setting.defined[expression])
        expanded = sympy.expand_mul(expression, deep=False)
        if expanded.is_Add:
            return sum(map(self._argument, expanded.args), self._tower.constant(0))
        multiple, rest = expanded.as_coeff_Mul(rational=True)
        if multiple != 1:
            return self._argument(rest) * self.value(multiple).numerator
        for known, alias in self._aliases:
            if (ratio := (value / known).as_number()) is not None:
                return alias * self._tower.constant(ratio)
        self._aliases.append((value, self._tower.adjoin(expression).polynomial))
        return self._aliases[-1][1]

    def _phase_of_constant(self, half_turns: Fraction) -> Phase | None:
        angle = sympy.pi * sympy.Rational(half_turns.numerator, half_turns.denominator)
        cos, sin = sympy.cos(angle), sympy.sin(angle)
        if cos.has(sympy.Function) or sin.has(sympy.Function):
            return None
        return Phase(self.value(cos), self.value(sin))

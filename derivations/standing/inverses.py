"""Guesses at the instance of a setting that gives a kernel's arguments. Each is proved before it counts."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import islice, permutations
from typing import NamedTuple

import sympy
from sympy import Expr, Symbol, acos, asin, atan, atan2, cos, pi, sin, sqrt

from ..language.functions import Wrapped, cbrt, full_turn, half_turn
from ..language.setting import Parameter
from ..language.walking import parts_of, substituted, symbols_of, unfolded
from .spans import PI, end

# Counts, not seconds, bound the search, so that a standing is the same on every machine.
_MOST_RETURNS, _MOST_PARTS = 10, 160

_INVERSES: dict[type, Callable[[Expr], list[Expr]]] = {
    sympy.exp: lambda y: [sympy.log(y)],
    sympy.log: lambda y: [sympy.exp(y)],
    sympy.sin: lambda y: [asin(y), pi - asin(y)],
    sympy.cos: lambda y: [acos(y), -acos(y)],
    sympy.tan: lambda y: [atan(y), atan(y) + pi],
    sympy.cot: lambda y: [pi / 2 - atan(y)],
    sympy.asin: lambda y: [sin(y)],
    sympy.acos: lambda y: [cos(y)],
    sympy.atan: lambda y: [sympy.tan(y)],
    sympy.sinh: lambda y: [sympy.asinh(y)],
    sympy.cosh: lambda y: [sympy.acosh(y), -sympy.acosh(y)],
    sympy.tanh: lambda y: [sympy.atanh(y)],
    sympy.asinh: lambda y: [sympy.sinh(y)],
    sympy.acosh: lambda y: [sympy.cosh(y)],
    sympy.atanh: lambda y: [sympy.tanh(y)],
    sympy.Abs: lambda y: [y, -y],
    cbrt: lambda y: [y**3],
    full_turn: lambda y: [y],
    half_turn: lambda y: [y],
}


class Equation(NamedTuple):
    quantity: Expr
    value: Expr
    angular: bool = False  # it need hold only up to whole turns


class Guess(NamedTuple):
    values: Mapping[Symbol, Expr]  # of parameters, in the arguments and in each other
    left: tuple[Equation, ...]  # those that no parameter was found from


class Search:
    """Solves for one parameter at a time, and goes back to try another way."""

    def __init__(
        self, ranges: Mapping[Symbol, Parameter], hints: Sequence[Equation], fits: Callable[[Guess], bool]
    ) -> None:
        """`hints` hold if the kernel is right. `fits` says whether a guess so far is worth going on with."""
        self._ranges, self._hints, self._fits = ranges, hints, fits
        self._returns = 0

    def guesses(self, guess: Guess) -> Iterator[Guess]:
        open_ = [e for e in guess.left if self._unknowns(e, guess)]
        went_on = False
        for after in islice(self._next(guess, open_), 4) if open_ else ():
            if self._fits(after) or any(e.quantity in self._ranges for e in open_):
                went_on = True
                yield from self.guesses(after)
            if self._returns >= _MOST_RETURNS or any(e.quantity in self._ranges for e in open_):
                break
            self._returns += 1
        if len(open_) == 1 or not went_on:
            yield guess

    def _unknowns(self, equation: Equation, guess: Guess) -> list[Symbol]:
        """The freest first: they have no range to keep to."""
        found = symbols_of(equation.quantity, equation.value) - guess.values.keys()
        ranges = [p for symbol, p in self._ranges.items() if symbol in found]
        ranges.sort(
            key=lambda p: bool(p.low.is_finite) + bool(p.high.is_finite) + 3 * bool(p.symbol.is_integer)
        )
        return [p.symbol for p in ranges]

    def _next(self, guess: Guess, open_: list[Equation]) -> Iterator[Guess]:
        if plain := next((e for e in open_ if e.quantity in self._ranges), None):
            yield from self._solved(guess, plain, plain.quantity)
            return
        yield from self._polar(guess, open_)
        open_ = sorted(open_, key=lambda e: (len(self._unknowns(e, guess)), len(parts_of(e.quantity))))
        wanted = {x for equation in open_ for x in self._unknowns(equation, guess)}
        hints = [hint._replace(quantity=unfolded([hint.quantity], guess.values)[0]) for hint in self._hints]
        hinted = any(hint.quantity in guess.values for hint in self._hints)  # one hint goes with the others
        for equation in [*hints, *open_] if hinted else [*open_, *hints]:
            if len(unknowns := self._unknowns(equation, guess)) == 1 and unknowns[0] in wanted:
                yield from self._solved(guess, equation, unknowns[0])
        for equation in open_:
            others = {x for other in open_ if other is not equation for x in self._unknowns(other, guess)}
            if len(unknowns := self._unknowns(equation, guess)) > 1:
                for unknown in sorted(unknowns, key=lambda x: (self._is_bounded(x), x in others)):
                    yield from self._solved(guess, equation, unknown)

    def _is_bounded(self, symbol: Symbol) -> bool:
        return bool(self._ranges[symbol].low.is_finite or self._ranges[symbol].high.is_finite)

    def _polar(self, guess: Guess, open_: list[Equation]) -> Iterator[Guess]:
        """r cos θ = x and r sin θ = y become θ = atan2(y, x) and r = √(x² + y²)."""
        for first, second in permutations(open_, 2):
            for factor in sympy.Mul.make_args(first.quantity):
                if not isinstance(factor, cos) or sin(*factor.args) not in sympy.Mul.make_args(
                    second.quantity
                ):
                    continue
                radius = first.quantity / factor
                ratio = radius * sin(*factor.args) / second.quantity
                turning = self._unknowns(Equation(factor, sympy.S.Zero), guess)
                if turning and not self._unknowns(Equation(ratio, first.value + second.value), guess):
                    sign = -1 if radius.could_extract_minus_sign() else 1
                    x, y = sign * first.value, sign * ratio * second.value
                    rest = tuple(e for e in guess.left if e is not first and e is not second)
                    angle = Equation(factor.args[0], atan2(y, x), angular=True)
                    yield Guess(guess.values, (angle, Equation(sign * radius, sqrt(x**2 + y**2)), *rest))
                    return

    def _solved(self, guess: Guess, equation: Equation, unknown: Symbol) -> Iterator[Guess]:
        original = equation
        if unknown in symbols_of(equation.value):
            equation = Equation(equation.quantity - equation.value, sympy.S.Zero, equation.angular)
        for value in _roots(equation.quantity, equation.value, unknown):
            if equation.angular and unknown in sympy.Add.make_args(equation.quantity):
                value = _in_turn(value, self._ranges[unknown])
            left = [e for e in guess.left if e is not original]
            if self._unknowns(Equation(value, value), guess):
                put = {unknown: value}
                left = [e._replace(quantity=substituted(e.quantity, put)) for e in left]
                left = [e._replace(value=substituted(e.value, put)) for e in left]
            else:
                left = [e._replace(quantity=_settled(e.quantity, unknown, value)) for e in left]
            yield Guess({**guess.values, unknown: value}, tuple(left))


def _settled(quantity: Expr, known: Symbol, value: Expr) -> Expr:
    return substituted(quantity, {known: value}) if quantity == known else quantity


def _in_turn(angle: Expr, parameter: Parameter) -> Expr:
    """The same direction, as near as may be to the parameter's range."""
    low, high = end(parameter.low), end(parameter.high)
    if low <= -PI and high >= PI and (isinstance(angle, atan2) or high - low > 100):
        return angle
    if low >= -PI and high <= PI:
        return angle if isinstance(angle, atan2 | Wrapped) else half_turn(angle)
    return parameter.low + full_turn(angle - parameter.low) if parameter.low.is_finite else half_turn(angle)


def _roots(quantity: Expr, value: Expr, x: Symbol) -> list[Expr]:
    """Values of x at which the quantity may have the value."""
    if quantity == x:
        return [value]
    if len(parts_of(quantity)) > _MOST_PARTS:
        return []
    holding = [part for part in quantity.args if x in symbols_of(part)]
    others = [part for part in quantity.args if part not in holding]
    if quantity.is_Add and others:
        return _roots(sympy.Add(*holding), value - sympy.Add(*others), x)
    if quantity.is_Mul and others:
        return _roots(sympy.Mul(*holding), value / sympy.Mul(*others), x)
    if isinstance(quantity, atan2):
        north, east = quantity.args
        return _roots_of_sum(north * cos(value) - east * sin(value), x)
    if len(holding) > 1:
        return _roots_of_sum(quantity - value, x) if _is_arithmetic(quantity) else []
    if quantity.is_Pow:
        inner = _undone_power(quantity, value, holding[0])
    else:
        inner = _INVERSES[type(quantity)](value) if type(quantity) in _INVERSES and not others else []
    return [found for y in inner for found in _roots(holding[0], y, x)]


def _undone_power(power: Expr, value: Expr, holding: Expr) -> list[Expr]:
    base, exponent = power.args
    if holding == exponent:
        return [sympy.log(value) / sympy.log(base)]
    if not exponent.is_Rational:
        return [value ** (1 / exponent)]
    if exponent.p % 2 == 0:
        return [value ** (1 / exponent), -(value ** (1 / exponent))]
    if abs(exponent.p) == 1:
        return [value ** (1 / exponent)]
    if abs(exponent.p) == 3:
        return [cbrt(value) ** (3 / exponent)]
    return [sympy.Abs(value) ** (1 / exponent) * (value / sympy.Abs(value)) ** exponent.q]


def _roots_of_sum(total: Expr, x: Symbol) -> list[Expr]:
    """Of a fraction whose numerator is linear in cos θ and sin θ, or at most quadratic in one thing."""
    carriers = _carriers(total, x)
    names = [sympy.Dummy(real=True) for _ in carriers]
    if not 0 < len(carriers) <= 2:
        return []
    constants = {part: sympy.Dummy(real=True) for part in _constants(total, x)}
    top = substituted(total, dict(zip(carriers, names, strict=True)) | constants).as_numer_denom()[0]
    if sympy.count_ops(top) > _MOST_PARTS or (polynomial := top.as_poly(*names)) is None:
        return []
    back = {name: part for part, name in constants.items()}
    terms = {powers: sympy.factor_terms(c).xreplace(back) for powers, c in polynomial.terms()}
    zero = sympy.S.Zero
    if len(carriers) == 1 and 0 < polynomial.total_degree() <= 2:
        c, b, a = (terms.get((k,), zero) for k in range(3))
        values = [(-b + s * sqrt(b**2 - 4 * a * c)) / (2 * a) for s in (1, -1)] if a != 0 else [-c / b]
        return [found for value in values for found in _roots(carriers[0], value, x)]
    angle = carriers[0].args[0] if carriers[0].args else x
    if carriers != [cos(angle), sin(angle)] or polynomial.total_degree() != 1:
        return []
    a, b, c = (terms.get(powers, zero) for powers in ((1, 0), (0, 1), (0, 0)))
    if c == 0:
        values = [atan2(-a, b), atan2(a, -b), atan(-a / b)]
    else:
        values = [half_turn(atan2(b, a) + s * acos(-c / sqrt(a**2 + b**2))) for s in (1, -1)]
    return [found for value in values for found in _roots(angle, value, x)]


def _is_arithmetic(part: Expr) -> bool:
    return bool(part.is_Add or part.is_Mul or (part.is_Pow and part.exp.is_Integer))


def _carriers(total: Expr, x: Symbol) -> list[Expr]:
    """The things that hold x, of which the expression is a rational function; a cosine first."""
    if x not in symbols_of(total):
        return []
    if not _is_arithmetic(total):
        return [total]
    found = dict.fromkeys(carrier for part in total.args for carrier in _carriers(part, x))
    return sorted(found, key=lambda carrier: not isinstance(carrier, cos))


def _constants(total: Expr, x: Symbol) -> list[Expr]:
    """The largest parts without x, which must not be multiplied out."""
    if x not in symbols_of(total):
        return [] if total.is_Atom else [total]
    return [c for part in total.args for c in _constants(part, x)] if _is_arithmetic(total) else []

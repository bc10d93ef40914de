"""From a formula as it was read to SymPy."""

import re
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import sympy
from sympy import Expr, Symbol

from ..language import functions
from ..language.functions import d
from ..language.setting import Setting
from . import imaginary, numerals, units
from .columns import INDEX, Columns, Total
from .errors import Unreadable
from .letters import is_bold, letter
from .syntax import Node, spelt
from .vocabulary import ORDERED

LARGEST_BITS = 200_000
MOST_TERMS = 1000

_FUNCTIONS: dict[str, Callable[..., Expr]] = {
    "ln": sympy.log,
    "lg": lambda x: sympy.log(x) / sympy.log(10),
    "sinc": lambda x: sympy.sin(x) / x if x != 0 else sympy.S.One,
    **{name: partial(imaginary.function_of, name) for name in ("abs", "Re", "Im", "conj", "arg")},
    "max": sympy.Max,
    "min": sympy.Min,
    # SymPy works out the whole part of a number at once, and may be wrong by one.
    "floor": lambda x: (functions.floor if x.is_number else sympy.floor)(x),
    "ceiling": lambda x: (functions.ceiling if x.is_number else sympy.ceiling)(x),
    "cbrt": functions.cbrt,
    "hypot": functions.hypot,
}
_CONSTANTS = {"pi": sympy.pi, "e": sympy.E, "i": sympy.I, "∞": sympy.oo, "γ": sympy.EulerGamma}


class Meaning:
    """`sign` is the value of ±. Symbols come from `symbol`, and worksheets' functions from `defined`."""

    def __init__(
        self,
        symbol: Callable[[str], Expr],
        defined: Mapping[str, sympy.Lambda] | None = None,
        *,
        sign: int = 1,
        setting: Setting | None = None,
        columns: Columns | None = None,
    ) -> None:
        self._symbol, self._defined, self._sign = symbol, defined or {}, sign
        self._setting, self._columns = setting or Setting(), columns
        self._known: dict[Node, Expr] = {}

    def of(self, node: Node) -> Expr:
        if node not in self._known:
            try:
                self._known[node] = self._build(node)
            except (TypeError, ValueError) as error:
                if isinstance(error, Unreadable):
                    raise
                raise Unreadable(f"{spelt(node)[:80]} has no real value") from None
        return self._known[node]

    def _build(self, node: Node) -> Expr:
        match node.kind:
            case "number":
                value, is_angle = numerals.value(node.text)
                return sympy.Rational(*value.as_integer_ratio()) * (sympy.pi if is_angle else 1)
            case "symbol":
                if is_bold(node.text):
                    raise Unreadable(f"{node.text} is a vector or a matrix, where a number is needed")
                return self._symbol(node.text)
            case "constant":
                return _CONSTANTS[node.text]
            case "dots":
                raise Unreadable("dots are read only at the end of a series; write the terms out")
            case "big" if node.text != "integral":
                return self._series(node)
            case "unit":
                factor, turns, _ = units.size(node.text)
                return sympy.Rational(*factor.as_integer_ratio()) * sympy.pi**turns
            case "slope":
                return self._slope(node.parts[0], node.text)
            case "times" | "matrix" | "list" | "nabla" | "rotation":
                raise Unreadable("a vector or a matrix stands where a number is needed")
        parts = [self.of(part) for part in node.parts]
        match node.kind:
            case "signed":
                return {"-": -1, "±": self._sign, "∓": -self._sign}.get(node.text, 1) * parts[0]
            case "sum":
                return sympy.Add(*parts)
            case "product":
                return sympy.Mul(*parts)
            case "quotient" | "ratio":
                if 0 in parts[1:]:
                    raise Unreadable(f"{spelt(node)[:80]} divides by zero")
                if len(parts) > 2:
                    raise Unreadable("a ratio of three terms needs another like it on the other side")
                return parts[0] / parts[1]
            case "power":
                return _power(parts[0], self._counted(parts[1]))
            case "root":
                odd = parts[1].is_odd
                return (
                    sympy.sign(parts[0]) * _power(abs(parts[0]), 1 / parts[1])
                    if odd and not parts[0].is_positive
                    else _power(parts[0], 1 / parts[1])
                )
            case "postfix" if node.text == "'":
                if len(parts[0].free_symbols) != 1:
                    raise Unreadable("a prime on a bracket needs exactly one variable in it; write d/dx")
                return sympy.Derivative(parts[0], *parts[0].free_symbols)
            case "postfix" if node.text == "*":
                return imaginary.function_of("conj", parts[0])
            case "limit":
                return sympy.Limit(*parts, node.text or "+-")
            case "evaluated":
                values = [
                    self._at(parts[0], parts[1], end, side)
                    for end, side in zip(parts[2:], "+-", strict=False)
                ]
                return values[0] if len(values) == 1 else values[1] - values[0]
            case "element" | "entry":
                return self._term(node, list(map(self._counted, parts)))
            case "call" if node.text in (*ORDERED, "gamma", "zeta"):
                _require_moderate(parts[0], 200, "the order or argument of a special function")
                return getattr(sympy, node.text)(self._counted(parts[0]), *parts[1:])
            case "postfix" | "binomial" if node.text in ("", "!", "!!", "°"):
                return _counting(node, list(map(self._counted, parts)))
            case "differential":
                return d(parts[0]) if parts[0].free_symbols else sympy.S.Zero
            case "derivative":
                return self._derivative(node.text, *parts)
            case "big":
                return _integral(*parts)
            case "application":
                return self._applied(node.text, parts)
        if node.kind != "call" or not (node.text in _FUNCTIONS or hasattr(sympy, node.text)):
            raise Unreadable(f"{spelt(node)[:80]} has no value as a number")
        return (_FUNCTIONS.get(node.text) or getattr(sympy, node.text))(*parts)

    def _counted(self, expression: Expr) -> Expr:
        """With the numbers in place of letters that stand for whole ones, so that xⁿ is a polynomial."""
        values = {x: self._setting.defined.get(x, x) for x in expression.free_symbols}
        return expression.xreplace({x: value for x, value in values.items() if value.is_Integer})

    def _derivative(self, sign: str, expression: Expr, *variables: Symbol) -> Expr:
        """Where x moves with t, d/dx follows the motion, and ∂/∂x holds everything else."""
        for variable in variables:
            drivers = [by for moving, by, _ in self._setting.rates if moving == variable and sign == "d"]
            if len(drivers) == 1:
                expression = sympy.Derivative(expression, *drivers) / sympy.Derivative(variable, *drivers)
            else:
                expression = sympy.Derivative(expression, variable)
        return expression

    def _slope(self, called: Node, places: str) -> Expr:
        """A function's derivative by its arguments: a prime is the last, and a digit counts from 0."""
        dummies = [Symbol(f"_argument{k}", real=True) for k in range(len(called.parts))]
        used = [-1 if place == "'" else int(place) for place in places]
        arguments = list(called.parts)
        for k in used:
            arguments[k] = Node("symbol", dummies[k].name)
        own = {dummy.name: dummy for dummy in dummies}
        inner = self._seeing(lambda name: own.get(name) or self._symbol(name))
        slope = sympy.Derivative(
            inner.of(called._replace(parts=tuple(arguments))), *(dummies[k] for k in used)
        )
        at = {dummies[k]: self.of(called.parts[k]) for k in used}
        if called.kind == "application" and called.text not in self._defined:
            return sympy.Subs(slope, tuple(at), tuple(at.values()))
        return slope.doit().xreplace(at)

    def _at(self, body: Expr, variable: Symbol, end: Expr, side: str) -> Expr:
        """The value at an end of an interval, or the limit from inside where there is none."""
        others = body.free_symbols - {variable}
        if any(variable in self._setting.parameters_of(x) | self._setting.drivers_of(x) for x in others):
            raise Unreadable(
                f"a value at one {variable} is not read where other letters depend on {variable}"
            )
        if body.has(sympy.Derivative, sympy.Integral) and not end.is_infinite:
            return sympy.Subs(body, variable, end)
        value = body.subs(variable, end)
        singular = end.is_infinite or value.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo)
        return sympy.Limit(body, variable, end, side) if singular else value

    def _term(self, node: Node, indices: list[Expr]) -> Expr:
        if node.kind == "element" or not all(index.is_Integer for index in indices):
            return sympy.Function(node.text, real=True)(*indices)
        parts, digits = letter(node.text), [str(index) for index in indices]
        lower = ("," if any(len(x) > 1 for x in digits) else "").join(digits)
        return self._symbol(parts._replace(lower=lower + parts.lower).name)

    def _applied(self, name: str, arguments: list[Expr]) -> Expr:
        if name not in self._defined:
            return sympy.Function(name, real=True)(*arguments)
        if len(arguments) != len(self._defined[name].variables):
            raise Unreadable(f"{name} takes {len(self._defined[name].variables)} arguments")
        return self._defined[name](*arguments)

    def _series(self, node: Node) -> Expr:
        body, *limits = node.parts
        if self._columns and node.text == "sum":
            every = [[], ["1"], [INDEX, "1"]]
            if [x.text for x in limits[:-1]] in every and all(
                self.of(x) == self._columns.count for x in limits[-1:]
            ):
                return Total(self.of(body))
        if len(limits) != 3:
            raise Unreadable(f"the {node.text} needs limits, as in \\sum_{{k=1}}^{{3}}")
        index, *ends = limits
        low, high = (self.of(end).xreplace(self._setting.defined) for end in ends)
        if not (low.is_Integer and high.is_Integer):
            counter = Symbol(index.text, integer=True)
            term = self._with(index.text, counter).of(body)
            return (sympy.Sum if node.text == "sum" else sympy.Product)(term, (counter, low, high))
        if high - low >= MOST_TERMS:
            raise Unreadable(f"a {node.text} has more than {MOST_TERMS} terms")
        terms = [self._with(index.text, sympy.Integer(k)).of(body) for k in range(low, high + 1)]
        return sympy.Add(*terms) if node.text == "sum" else sympy.Mul(*terms)

    def _with(self, index: str, value: Expr) -> "Meaning":
        def symbol(name: str) -> Expr:
            numbered = re.sub(rf"_{re.escape(index)}\b", f"_{value}", name) if value.is_Integer else name
            return value if name == index else self._symbol(numbered)

        return self._seeing(symbol)

    def _seeing(self, symbol: Callable[[str], Expr]) -> "Meaning":
        return Meaning(symbol, self._defined, sign=self._sign, setting=self._setting, columns=self._columns)


def _power(base: Expr, exponent: Expr) -> Expr:
    """SymPy works a power of numbers out at once, so one that would not fit in memory is refused first."""
    numbers = [x for x in base.atoms(sympy.Rational) if abs(x) != 1 and x != 0]
    size: Any = max((abs(x) for x in exponent.atoms(sympy.Rational)), default=1)
    if numbers and size * max(max(abs(x.p), x.q).bit_length() for x in numbers) > LARGEST_BITS:
        raise Unreadable(f"a power is too large to work with: more than {LARGEST_BITS:,} bits")
    if base == 0 and exponent.is_negative:
        raise Unreadable("a power divides by zero")
    return base**exponent


def _counting(node: Node, parts: list[Expr]) -> Expr:
    if node.text == "°":
        return parts[0] * sympy.pi / 180
    for part in parts:
        _require_moderate(part, 10_000, "a factorial or binomial")
    if node.kind == "postfix":
        return (sympy.factorial if node.text == "!" else sympy.factorial2)(*parts)
    binomial = sympy.binomial(*parts)
    return sympy.expand_func(binomial) if parts[1].is_Integer else binomial


def _require_moderate(value: Expr, largest: int, what: str) -> None:
    if any(abs(x) > largest for x in value.atoms(sympy.Rational)):
        raise Unreadable(f"{what} is too large to work with")


def _integral(body: Expr, *ends: Expr) -> Expr:
    differentials = [x for x in body.atoms(d) if x.args[0].is_Symbol]
    if len(differentials) != 1 or (integrand := sympy.expand_mul(body / differentials[0], deep=False)).has(d):
        raise Unreadable("an integral needs one differential, such as dx, as a factor; put a sum in brackets")
    return sympy.Integral(integrand, (differentials[0].args[0], *ends))

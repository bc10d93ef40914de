"""An expression as a Python function, in floats with its gradient, or in mpmath.

The source that is compiled holds only names made here: no text of the author's reaches it.
"""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import Any

import mpmath
import numpy as np
import sympy
from sympy import Expr, Symbol

from ...proof.reduction import plainer

FAILURES = (ArithmeticError, ValueError, TypeError)  # what a function raises outside its real domain

# Each function's slope, from its argument x and its value y.
_SLOPES = {
    "sin": "cos({x})",
    "cos": "-sin({x})",
    "tan": "(1 + {y}*{y})",
    "exp": "{y}",
    "log": "1/{x}",
    "sinh": "cosh({x})",
    "cosh": "sinh({x})",
    "asin": "1/cos({y})",
    "acos": "-1/sin({y})",
    "atan": "1/(1 + {x}*{x})",
    "Abs": "(1 if {x} > 0 else -1)",
}
_STEP = 1 / 32
_ABSCISSAE = np.arange(-112, 113) * _STEP
_NODES = np.exp(np.pi / 2 * np.sinh(_ABSCISSAE))  # from 0 to infinity
_WEIGHTS = _NODES * np.pi / 2 * np.cosh(_ABSCISSAE)


class Uncompilable(ValueError):
    """The expression holds something that has no numeric value."""


def with_gradient(terms: Sequence[Expr], symbols: Sequence[Symbol]) -> Callable[..., Any]:
    """A function that gives the sum of the terms, the size of what cancels in it, and its gradient."""
    program = _Program(symbols, precise=False)
    total = program.sum([program.name(term) for term in terms])
    return program.function(program.backwards(total))


def with_terms(terms: Sequence[Expr], symbols: Sequence[Symbol]) -> Callable[..., Any]:
    """A function that gives how much each term of each sum, however deep, adds to the whole."""
    program = _Program(symbols, precise=False)
    program.backwards(program.sum([program.name(term) for term in terms]))
    return program.function(program.shares())


def valued(expression: Expr, symbols: Sequence[Symbol], *, precise: bool = False) -> Callable[..., Any]:
    program = _Program(symbols, precise=precise)
    return program.function(program.name(expression))


@lru_cache(maxsize=64)
def vectorised(expression: Expr, symbols: tuple[Symbol, ...]) -> Callable[..., Any]:
    """For arrays. It raises TypeError if the expression holds more than elementary functions."""
    program = _Program(symbols, precise=False)
    program.scope |= {name: getattr(np, name) for name in ("power", *_SLOPES) if name != "Abs"}
    return program.function(program.name(expression))


class _Program:
    def __init__(self, symbols: Sequence[Symbol], *, precise: bool) -> None:
        self._precise = precise
        self._names: dict[Expr, str] = {symbol: f"x{k}" for k, symbol in enumerate(symbols)}
        self._arguments = list(self._names.values())
        library: Any = mpmath if precise else math
        self.scope: dict[str, Any] = {name: getattr(library, name) for name in _SLOPES if name != "Abs"}
        self.scope |= {"Abs": abs, "power": mpmath.power if precise else math.pow, "slope": _slope}
        self._lines: list[str] = []
        self._steps: list[tuple[str, list[tuple[str, str]], bool]] = []  # a value, its slopes, if it is a sum

    def function(self, result: str) -> Callable[..., Any]:
        body = "".join(f"    {line}\n" for line in [*self._lines, f"return {result}"])
        exec(f"def compiled({', '.join(self._arguments)}):\n{body}", self.scope)
        return self.scope["compiled"]  # type: ignore[no-any-return]

    def backwards(self, total: str) -> str:
        shares: dict[str, list[str]] = {total: ["1.0"]}
        sizes = []
        for value, slopes, is_sum in reversed(self._steps):
            self._lines.append(f"b{value} = {' + '.join(shares.get(value, ['0.0']))}")
            for part, slope in slopes:
                shares.setdefault(part, []).append(f"b{value}" if is_sum else f"b{value}*{slope}")
            if is_sum:
                sizes.append(f"Abs(b{value})*({' + '.join(f'Abs({part})' for part, _ in slopes)})")
        gradient = "".join(f"{' + '.join(shares.get(x, ['0.0']))}, " for x in self._arguments)
        return f"{total}, {' + '.join(sizes)}, ({gradient})"

    def shares(self) -> str:
        sums = [(value, slopes) for value, slopes, is_sum in self._steps if is_sum]
        return f"[{', '.join(f'Abs(b{value}*{part})' for value, slopes in sums for part, _ in slopes)}]"

    def sum(self, parts: list[str]) -> str:
        return self._step(" + ".join(parts), [(part, "1") for part in parts], is_sum=True)

    def name(self, expression: Expr) -> str:
        if expression not in self._names:
            self._names[expression] = self._translate(expression)
        return self._names[expression]

    def _step(self, code: str, slopes: list[tuple[str, str]], *, is_sum: bool = False) -> str:
        value = f"v{len(self._steps)}"
        self._lines.append(f"{value} = {code}")
        self._steps.append((value, [(x, slope.replace("@", value)) for x, slope in slopes], is_sum))
        return value

    def _held(self, thing: Any) -> str:
        name = f"c{len(self.scope)}"
        self.scope[name] = thing
        return name

    def _translate(self, expression: Expr) -> str:
        if expression.is_Rational or expression.is_NumberSymbol or expression.is_Float:
            return self._held(expression._to_mpmath(mpmath.mp.prec) if self._precise else float(expression))
        if expression.is_Add:
            return self.sum([self.name(term) for term in expression.args])
        if expression.is_Mul:
            parts = [self.name(factor) for factor in expression.args]
            others = ["*".join(parts[:k] + parts[k + 1 :]) for k in range(len(parts))]
            return self._step("*".join(parts), list(zip(parts, others, strict=True)))
        if expression.is_Pow and expression.exp.is_Rational:
            x, n = self.name(expression.base), expression.exp
            if n.is_Integer:
                return self._step(f"{x}**{int(n)}", [(x, f"{int(n)}*{x}**{int(n) - 1}")])
            return self._step(f"power({x}, {self.name(n)})", [(x, f"{self.name(n)}*@/{x}")])
        kind = type(expression).__name__
        if kind in _SLOPES and len(expression.args) == 1:
            x = self.name(expression.args[0])
            return self._step(f"{kind}({x})", [(x, _SLOPES[kind].format(x=x, y="@"))])
        if kind == "cot":
            x = self.name(expression.args[0])
            return self._step(f"1/tan({x})", [(x, "-(1 + @*@)")])
        if (plain := plainer(expression)) is not None:
            return self.name(plain)
        return self._black_box(expression)

    def _black_box(self, expression: Expr) -> str:
        if isinstance(expression, sympy.Integral):
            inputs = sorted(expression.free_symbols, key=str)
            function = _quadrature(expression, inputs, precise=self._precise)
        elif isinstance(expression, sympy.Function | sympy.Max | sympy.Min):
            inputs = list(expression.args)
            if not all(isinstance(x, Expr) for x in inputs):
                raise Uncompilable(f"{type(expression).__name__} has no numeric value")
            function = partial(_special, _mpmath_function(expression.func, len(inputs)), self._precise)
        else:
            raise Uncompilable(f"{type(expression).__name__} has no numeric value")
        parts, box = [self.name(x) for x in inputs], self._held(function)
        listed = ", ".join(parts)
        return self._step(
            f"{box}({listed})", [(x, f"slope({box}, {k}, [{listed}])") for k, x in enumerate(parts)]
        )


@lru_cache(maxsize=64)
def _mpmath_function(kind: Any, count: int) -> Callable[..., Any]:
    stand_ins = sympy.symbols(f"x:{count}")
    return sympy.lambdify(stand_ins, kind(*stand_ins), "mpmath")  # type: ignore[no-any-return]


def _special(function: Callable[..., Any], precise: bool, *values: Any) -> Any:
    try:
        value = mpmath.mpf(function(*values))
    except NameError:
        raise ValueError("mpmath has no such function") from None
    if not mpmath.isfinite(value):
        raise ValueError("no real value")
    return value if precise else float(value)


def _slope(function: Callable[..., float], index: int, values: list[float]) -> float:
    step = 1e-5 * (abs(values[index]) + 1e-3)
    values[index] += step
    above = function(*values)
    values[index] -= 2 * step
    return (above - function(*values)) / (2 * step)


def _quadrature(integral: Expr, inputs: list[Symbol], *, precise: bool) -> Callable[..., Any]:
    if len(integral.limits) != 1 or len(integral.limits[0]) != 3:
        raise Uncompilable("only a single definite integral has a numeric value")
    variable, *ends = integral.limits[0]
    inner = sympy.Dummy(real=True)
    body, symbols = integral.function.xreplace({variable: inner}), (*inputs, inner)
    if body.has(sympy.Integral):
        raise Uncompilable("only a single definite integral has a numeric value")
    integrand = valued(body, symbols, precise=True) if precise else vectorised(body, symbols)
    limits = [
        (lambda *_, end=end: float(end)) if end.is_infinite else valued(end, inputs, precise=precise)
        for end in ends
    ]

    @lru_cache(maxsize=32)
    def integrate(*values: Any) -> Any:
        low, high = (limit(*values) for limit in limits)
        along = partial(integrand, *values)
        if precise:
            return mpmath.quad(along, [low, 0, high] if low == -high else [low, high], maxdegree=7)
        with np.errstate(all="ignore"):
            return _double_exponential(along, low, high)

    return integrate


def _double_exponential(function: Callable[[Any], Any], low: float, high: float) -> float:
    if low > high:
        return -_double_exponential(function, high, low)
    if math.isinf(low):
        middle = min(high, 0.0)
        rest = _double_exponential(function, middle, high) if high > middle else 0.0
        return _double_exponential(lambda x: function(-x), -middle, math.inf) + rest
    if math.isinf(high):
        terms = _WEIGHTS * function(low + _NODES)
    else:
        squeezed = (high - low) / (1 + _NODES**2)
        terms = 2 * _NODES * _WEIGHTS * squeezed / (1 + _NODES**2) * function(high - squeezed)
    lost = ~np.isfinite(terms)
    # Near the ends, that is an overflow or the rounding of an end.
    if (lost & (_NODES > 1e-2) & (_NODES < 10)).any():
        raise ValueError("no real value")
    return float(terms[~lost].sum()) * _STEP

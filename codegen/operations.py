"""The operations that programs are made of, one row for each. A target adds only their spellings."""

import math
import operator
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import mpmath
import sympy
from sympy.codegen import cfunctions

from ..derivations.language import functions

# Takes a rate `t`, the operands and the result, all nodes, and gives `t` times one partial derivative.
Chain: TypeAlias = Callable[..., Any]


class Operation(NamedTuple):
    name: str
    forms: tuple[type, ...]  # the SymPy functions that are this operation as they stand
    chains: tuple[Chain | None, ...]  # one for each operand; None where the result is flat in it
    exact: Callable[..., Any]  # in mpmath
    cost: float  # in multiplications, on vector hardware
    is_test: bool = False  # whether the result is a truth value


def _half_turn(x: Any) -> Any:
    return x if abs(x) <= mpmath.pi else mpmath.atan2(mpmath.sin(x), mpmath.cos(x))


def _real_cbrt(x: Any) -> Any:
    return mpmath.sign(x) * mpmath.cbrt(abs(x))


def _fmod(x: Any, y: Any) -> Any:
    return mpmath.sign(x) * (abs(x) % abs(y))


def _same(t: Any, *_: Any) -> Any:
    return t


def _opposite(t: Any, *_: Any) -> Any:
    return -t


def _bell(x: Any) -> Any:
    return 2 / math.sqrt(math.pi) * (-(x * x)).apply("exp")


def _leg(x: Any) -> Any:
    return ((1 - x) * (1 + x)).apply("sqrt")


def _over_square(t: Any, top: Any, x: Any, y: Any) -> Any:
    """t · top / (x² + y²), in steps that do not overflow."""
    inverse = 1 / x.apply("hypot", y)
    return t * inverse * (top * inverse)


def _power_by_base(t: Any, x: Any, y: Any, _: Any) -> Any:
    return t * y.apply("eq", 0).select(0, y * x.apply("pow", y - 1))


def _power_by_exponent(t: Any, x: Any, _: Any, z: Any) -> Any:
    return t * (z * z.apply("eq", 0).select(1, x).apply("log"))


def _whole_quotient(t: Any, x: Any, y: Any, z: Any) -> Any:
    return t * ((z - x) / y + 0.5).apply("floor")


def _function(name: str, chain: Chain | None, cost: float, *forms: type) -> Operation:
    """A function of one number that SymPy and mpmath know by the same name."""
    return Operation(name, forms or (getattr(sympy, name),), (chain,), getattr(mpmath, name), cost)


def _test(name: str, exact: Callable[..., Any], operands: int = 2) -> Operation:
    return Operation(name, (), (None,) * operands, exact, 1, is_test=True)


_ROWS = (
    Operation("add", (), (_same, _same), operator.add, 1),
    Operation("sub", (), (_same, _opposite), operator.sub, 1),
    Operation("neg", (), (_opposite,), operator.neg, 0),
    Operation("mul", (), (lambda t, x, y, z: t * y, lambda t, x, y, z: t * x), operator.mul, 1),
    Operation("div", (), (lambda t, x, y, z: t / y, lambda t, x, y, z: -(t * z) / y), operator.truediv, 24),
    Operation("abs", (sympy.Abs,), (lambda t, x, y: t * x.apply("sign"),), abs, 1),
    Operation("pow", (), (_power_by_base, _power_by_exponent), mpmath.power, 80),
    # The remainder with the sign of x, as in C. It is exact.
    Operation("fmod", (), (_same, _whole_quotient), _fmod, 32),
    Operation("cbrt", (cfunctions.Cbrt, functions.cbrt), (lambda t, x, y: t / (3 * y * y),), _real_cbrt, 28),
    Operation("half_turn", (functions.half_turn,), (_same,), _half_turn, 12),
    Operation(
        "hypot",
        (cfunctions.hypot, functions.hypot),
        (lambda t, x, y, z: t * (x / z), lambda t, x, y, z: t * (y / z)),
        mpmath.hypot,
        40,
    ),
    Operation(
        "atan2",
        (sympy.atan2,),
        (lambda t, y, x, z: _over_square(t, x, x, y), lambda t, y, x, z: -_over_square(t, y, x, y)),
        mpmath.atan2,
        56,
    ),
    Operation("sqrt", (), (lambda t, x, y: 0.5 * t / y,), mpmath.sqrt, 32),
    _function("sign", None, 2),
    _function("floor", None, 2),
    _function("ceil", None, 2, sympy.ceiling),
    _function("sin", lambda t, x, y: t * x.apply("cos"), 16),
    _function("cos", lambda t, x, y: -t * x.apply("sin"), 16),
    _function("tan", lambda t, x, y: t * (1 + y * y), 56),
    _function("asin", lambda t, x, y: t / _leg(x), 88),
    _function("acos", lambda t, x, y: -t / _leg(x), 88),
    _function("atan", lambda t, x, y: t / (1 + x * x), 56),
    _function("sinh", lambda t, x, y: t * x.apply("cosh"), 48),
    _function("cosh", lambda t, x, y: t * x.apply("sinh"), 48),
    _function("tanh", lambda t, x, y: t * (1 / x.apply("cosh")) * (1 / x.apply("cosh")), 48),
    _function("asinh", lambda t, x, y: t / x.apply("hypot", 1), 128),
    _function("acosh", lambda t, x, y: t / ((x - 1).apply("sqrt") * (x + 1).apply("sqrt")), 128),
    _function("atanh", lambda t, x, y: t / ((1 - x) * (1 + x)), 96),
    _function("exp", lambda t, x, y: t * y, 20),
    _function("expm1", lambda t, x, y: t * x.apply("exp"), 20, cfunctions.expm1),
    _function("log", lambda t, x, y: t / x, 48),
    _function("log10", lambda t, x, y: t / x * math.log10(math.e), 48, cfunctions.log10),
    _function("log1p", lambda t, x, y: t / (1 + x), 72, cfunctions.log1p),
    _function("erf", lambda t, x, y: t * _bell(x), 110),
    _function("erfc", lambda t, x, y: -t * _bell(x), 110),
    # These three pass on the rate of the operand that they choose; program/derivatives.py does that.
    Operation("max", (sympy.Max,), (_same, _same), max, 3),
    Operation("min", (sympy.Min,), (_same, _same), min, 3),
    Operation("select", (), (None, _same, _same), lambda test, x, y: x if test else y, 1),
    _test("lt", operator.lt),
    _test("le", operator.le),
    _test("eq", operator.eq),
    _test("ne", operator.ne),
    _test("and", operator.and_),
    _test("or", operator.or_),
    _test("not", operator.not_, 1),
)

OPERATIONS = {row.name: row for row in _ROWS}
BY_FORM = {form: row for row in _ROWS for form in row.forms}
TESTS = frozenset(row.name for row in _ROWS if row.is_test)

"""Functions that SymPy lacks, or that say how to compute a value as well as what it is.

The prover sees only what each one means. The generator also sees how it is to be evaluated.
"""

import hashlib
from collections.abc import Callable
from functools import cached_property
from typing import Any, ClassVar

import sympy
from sympy import Dummy, Expr, Symbol
from sympy.core.relational import Relational

from .setting import margin


class RealFunction(sympy.Function):  # type: ignore[misc]
    is_real = True
    is_commutative = True

    def _eval_evalf(self, prec: int) -> None:
        """SymPy would otherwise borrow mpmath's function of the same name, which may differ."""


class Shorthand(RealFunction):
    """A function that is another expression, kept whole so that it can be evaluated with care."""

    def meaning(self) -> Expr:
        raise NotImplementedError


class Opaque(sympy.AtomicExpr):  # type: ignore[misc]
    """An operand that SymPy carries without looking inside: a table, or another kernel."""

    is_number = False
    is_commutative = True
    content: Any

    def __new__(cls, content: Any) -> Any:
        made = super().__new__(cls)
        made.content = content
        return made

    def __getnewargs__(self) -> tuple[Any]:
        return (self.content,)

    def _hashable_content(self) -> tuple[Any, ...]:
        return (self._digest,)

    @cached_property
    def _digest(self) -> str:
        return hashlib.sha256(self._spelt().encode()).hexdigest()

    def _spelt(self) -> str:
        """The content as text that tells it from any other."""
        raise NotImplementedError

    def _sympystr(self, printer: Any) -> str:
        return self._digest

    def _sympyrepr(self, printer: Any) -> str:
        return f"{type(self).__name__}({self._digest})"


class hypot(Shorthand):
    """The length of (x, y), without overflow or underflow."""

    nargs = 2

    def meaning(self) -> Expr:
        x, y = self.args
        return sympy.sqrt(x**2 + y**2)

    def fdiff(self, argindex: int = 1) -> Expr:
        return self.args[argindex - 1] / self


class grouped(Shorthand):
    """Brackets that SymPy cannot open: the value is computed first, as it stands."""

    nargs = 1

    def meaning(self) -> Expr:
        return self.args[0]

    def _eval_derivative(self, symbol: Symbol) -> Expr:
        return self.args[0].diff(symbol)


class exact_sum(Shorthand):
    """A sum with its rounding errors carried along, for terms that may cancel."""

    def meaning(self) -> Expr:
        return sympy.Add(*self.args)

    def fdiff(self, argindex: int = 1) -> Expr:
        return sympy.S.One


class provided(Shorthand):
    """`provided(value, x > 0)` is the value where the inequality holds, and NaN elsewhere.

    The prover has to show that the inequality holds throughout the setting.
    """

    def __new__(cls, value: Expr, *rest: Any, **options: Any) -> Any:
        if rest and isinstance(rest[0], sympy.Expr):
            return super().__new__(cls, value, *rest, **options)
        condition: Relational
        for condition in rest:
            if condition is not sympy.true:
                strict = sympy.Integer(condition.rel_op in ("<", ">"))
                value = super().__new__(cls, value, margin(condition), strict)
        return value

    def meaning(self) -> Expr:
        return self.args[0]

    def _eval_derivative(self, symbol: Symbol) -> Expr:
        return provided(self.args[0].diff(symbol), *self.args[1:])


class Fitted(Shorthand):
    """A function that cancels near zero. For |x| ≤ radius it runs as x^leading times a polynomial in x².

    Beyond the radius it runs as its meaning, unless the caller vouches that the argument is `reduced`.
    """

    nargs = 1
    leading: ClassVar[int]
    radius: ClassVar[Expr] = sympy.Rational(2)
    reduced: ClassVar[bool] = False


class x_minus_sin(Fitted):
    leading = 3

    def meaning(self) -> Expr:
        return self.args[0] - sympy.sin(self.args[0])

    def fdiff(self, argindex: int = 1) -> Expr:
        return 2 * sympy.sin(self.args[0] / 2) ** 2


class sinh_minus_x(Fitted):
    leading = 3

    def meaning(self) -> Expr:
        return sympy.sinh(self.args[0]) - self.args[0]

    def fdiff(self, argindex: int = 1) -> Expr:
        return 2 * sympy.sinh(self.args[0] / 2) ** 2


class reduced_x_minus_sin(x_minus_sin):
    """x − sin x within half a turn of zero, where it needs no sine."""

    radius, reduced = sympy.Rational(16, 5), True

    def fdiff(self, argindex: int = 1) -> Expr:
        return reduced_one_minus_cos(self.args[0])


class reduced_one_minus_cos(Fitted):
    leading, radius, reduced = 2, sympy.Rational(16, 5), True

    def meaning(self) -> Expr:
        return 1 - sympy.cos(self.args[0])

    def fdiff(self, argindex: int = 1) -> Expr:
        return self.args[0] - reduced_x_minus_sin(self.args[0])


class cbrt(RealFunction):
    """The real cube root: cbrt(-8) is -2."""

    nargs = 1

    def fdiff(self, argindex: int = 1) -> Expr:
        return 1 / (3 * self**2)


class floor(RealFunction):
    """The whole part. SymPy's own works a number out to 100 digits or so, and may then be wrong by one."""

    nargs = 1
    is_integer = True

    @classmethod
    def eval(cls, x: Expr) -> Expr | None:
        if x.is_Rational:
            return sympy.Integer(x.p // x.q)
        whole = sympy.Add(*(term for term in sympy.Add.make_args(x) if term.is_integer))
        return None if whole == 0 else whole + cls(x - whole)

    def _latex(self, printer: Any) -> str:
        return rf"\left\lfloor {printer.doprint(self.args[0])} \right\rfloor"


def ceiling(x: Expr) -> Expr:
    return -floor(-x)


class Wrapped(RealFunction):
    """An angle less a whole number of turns, so that it falls in the turn that starts at `start` π."""

    nargs = 1
    start: ClassVar[int]

    def fdiff(self, argindex: int = 1) -> Expr:
        return sympy.S.One


class full_turn(Wrapped):
    """The same direction, in [0, 2π)."""

    start = 0


class half_turn(Wrapped):
    """The same direction, in [-π, π]."""

    start = -1


class Root(Expr):  # type: ignore[misc]
    """The one real zero of an increasing function, and a bounded iteration that reaches it."""

    is_real = True
    is_commutative = True

    @property
    def unknown(self) -> Symbol:
        return self.args[0]

    @property
    def residual(self) -> Expr:
        return self.args[1]

    @property
    def start(self) -> Expr:
        return self.args[2]

    @property
    def orders(self) -> list[int]:
        """The order of convergence of each step."""
        return [int(order) for order in self.args[3:]]

    @property
    def free_symbols(self) -> set[Symbol]:
        return set(self.residual.free_symbols | self.start.free_symbols) - {self.unknown}

    def _eval_derivative(self, symbol: Symbol) -> Expr:
        slope = -self.residual.diff(symbol) / self.residual.diff(self.unknown)
        return slope.xreplace({self.unknown: self})

    def _sympystr(self, printer: Any) -> str:
        return f"root({printer.doprint(self.residual.xreplace({self.unknown: Symbol('x')}))} = 0)"


def root(residual: Callable[[Expr], Expr], *, start: Expr, orders: tuple[int, ...]) -> Root:
    """The zero of an increasing function, reached from `start` by one step of each given order.

    Order 2 is Newton's step. The prover decides which quantity the zero is. That these steps get there
    is not proved but measured, by the accuracy test that every kernel takes.
    """
    if any(order < 2 for order in orders):
        raise ValueError(f"a step has order 2 or more, not {min(orders)}")
    unknown = Dummy("x", real=True)
    return Root(unknown, residual(unknown), sympy.sympify(start, strict=True), *map(sympy.Integer, orders))


class d(RealFunction):
    """The differential of a quantity, as the free parameters of its setting vary."""

    nargs = 1

    def _sympystr(self, printer: Any) -> str:
        text = printer.doprint(self.args[0])
        return f"d{text}" if self.args[0].is_Symbol else f"d({text})"

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        text = printer.doprint(self.args[0])
        text = f"d{text}" if self.args[0].is_Symbol else rf"d\left({text}\right)"
        return f"{text}^{{{exp}}}" if exp else text

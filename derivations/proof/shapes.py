"""What the form of an expression shows: where it is real, whether it can jump, and whether it is smooth."""

from collections.abc import Iterator

import sympy
from sympy import Expr, Symbol
from sympy.core.relational import Relational

from ..language import functions
from ..language.setting import Setting
from .reduction import plainer
from .unknowns import Unknown

# Each of these has a variable of its own.
BINDERS = (sympy.Integral, sympy.Sum, sympy.Product, sympy.Limit)
RATES = (functions.d, sympy.Derivative, sympy.Subs)
STEPS = (functions.floor, sympy.floor, sympy.ceiling, sympy.sign)
_JUMPS = (*STEPS, sympy.Piecewise, sympy.atan2, sympy.acot, functions.Wrapped, *BINDERS)
_ENTIRE = (sympy.Add, sympy.Mul, sympy.sin, sympy.cos, sympy.exp, sympy.sinh, sympy.cosh)
_SMOOTH = (*_ENTIRE, sympy.atan, sympy.asinh, sympy.tanh, sympy.erf, sympy.erfc, Unknown)
_BY_ORDER = (sympy.besselj, sympy.legendre, sympy.chebyshevt, sympy.chebyshevu)


def in_parameters(setting: Setting, expression: Expr) -> Expr:
    """With every defined symbol replaced by its value."""
    while expression.free_symbols & setting.defined.keys():
        expression = expression.xreplace(setting.defined)
    return expression


def written_out(setting: Setting, expression: Expr, most_operations: int) -> Expr | None:
    """The same, unless it grows too long."""
    while sympy.count_ops(expression) <= most_operations:
        if not expression.free_symbols & setting.defined.keys():
            return expression
        expression = expression.xreplace(setting.defined)
    return None


def unused(setting: Setting, name: str) -> str:
    while name in setting.symbols:
        name += "~"
    return name


def bound_by(binder: Expr) -> list[Symbol]:
    return [binder.args[1]] if isinstance(binder, sympy.Limit) else list(binder.variables)


def may_jump(setting: Setting, *expressions: Expr) -> bool:
    """False only if the expressions are continuous wherever they are real."""
    return holds_any(setting, _JUMPS, *expressions)


def holds_any(setting: Setting, kinds: tuple[type, ...], *expressions: Expr) -> bool:
    """Whether one of these functions occurs, in the expressions or in the definitions that they use."""
    return any(isinstance(part, kinds) for part in reached(setting, *expressions))


def reached(setting: Setting, *expressions: Expr) -> Iterator[Expr]:
    """Each part once, with the parts of the definitions that are used."""
    pending, seen = list(expressions), set()
    while pending:
        if (part := pending.pop()) not in seen:
            seen.add(part)
            pending += [setting.defined[part]] if part in setting.defined else part.args
            yield part


def is_entire(expression: Expr, variable: Symbol) -> bool:
    """Whether the expression has no pole, jump or branch anywhere on the line of the variable."""
    if expression == variable or not expression.has(variable):
        return True
    if isinstance(expression, functions.Shorthand) and not isinstance(expression, functions.provided):
        return is_entire(expression.meaning(), variable)
    if expression.is_Pow:
        return bool(expression.exp.is_Integer and expression.exp > 0) and is_entire(expression.base, variable)
    return isinstance(expression, _ENTIRE) and all(is_entire(part, variable) for part in expression.args)


def positive(gap: Expr) -> Relational:
    return sympy.Gt(gap, 0, evaluate=False)


def nonnegative(gap: Expr) -> Relational:
    return sympy.Ge(gap, 0, evaluate=False)


def nonzero(gap: Expr) -> Relational:
    return sympy.Ne(gap, 0, evaluate=False)


def zero(gap: Expr) -> Relational:
    return sympy.Eq(gap, 0, evaluate=False)


def domain(expression: Expr) -> Iterator[Relational]:
    """Relations, each with 0 on its right, that hold wherever the expression is real. There may be more."""
    if isinstance(expression, (*BINDERS, sympy.Piecewise, sympy.Derivative, functions.d, functions.Root)):
        return
    for part in expression.args:
        yield from domain(part)
    x = expression.args[0] if expression.args else expression
    if expression.is_Pow:
        if expression.exp.is_Rational and not expression.exp.is_Integer:
            yield positive(x) if expression.exp < 0 else nonnegative(x)
        elif expression.exp.is_negative:
            yield nonzero(x)
    elif isinstance(expression, sympy.log):
        yield positive(x)
    elif isinstance(expression, sympy.tan | sympy.sec):
        yield nonzero(sympy.cos(x))
    elif isinstance(expression, sympy.cot | sympy.csc):
        yield nonzero(sympy.sin(x))
    elif isinstance(expression, sympy.asin | sympy.acos):
        yield from (nonnegative(1 - x), nonnegative(1 + x))
    elif isinstance(expression, sympy.atanh):
        yield from (positive(1 - x), positive(1 + x))


def smoothness(expression: Expr, x: Symbol) -> Iterator[Relational]:
    """Relations, each with 0 on its right, under which the expression has every derivative by x."""
    if expression == x or not expression.has(x):
        return
    inner, last = expression.args[0], expression.args[-1]
    if isinstance(expression, _SMOOTH):
        pass
    elif expression.is_Pow:
        if not last.is_integer or last.has(x):
            yield positive(inner)
        elif not last.is_Integer:
            yield positive(sympy.Max(last + 1, inner**2, evaluate=False))
        elif last < 0:
            yield nonzero(inner)
    elif isinstance(expression, sympy.log | sympy.gamma) and len(expression.args) == 1:
        yield positive(inner)
    elif isinstance(expression, sympy.polygamma) and not inner.has(x):
        yield positive(last)
    elif isinstance(expression, sympy.Abs | sympy.sign | functions.cbrt):
        yield nonzero(inner)
    elif isinstance(expression, sympy.tan | sympy.cot):
        yield nonzero((sympy.cos if isinstance(expression, sympy.tan) else sympy.sin)(inner))
    elif isinstance(expression, sympy.asin | sympy.acos):
        yield from (positive(1 - inner), positive(1 + inner))
    elif isinstance(expression, sympy.elliptic_k | sympy.elliptic_e | sympy.elliptic_f):
        yield positive(1 - last)
    elif isinstance(expression, _BY_ORDER) and not inner.has(x):
        if not inner.is_integer:
            yield positive(last if isinstance(expression, sympy.besselj) else 1 + last)
    elif (plain := plainer(expression)) is not None:
        yield from smoothness(plain, x)
        return
    else:
        yield positive(sympy.S.Zero)
        return
    for part in expression.args:
        yield from smoothness(part, x)

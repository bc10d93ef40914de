"""The real and imaginary parts of a formula in which every symbol is real."""

import sympy
from sympy import Expr

_LARGEST_POWER = 16


def parts(expression: Expr) -> tuple[Expr, Expr]:
    """SymPy's own `as_real_imag` leaves re(…) wherever it cannot tell that a divisor is not zero."""
    if not expression.has(sympy.I):
        return expression, sympy.S.Zero
    if expression.is_Add:
        real, imaginary = zip(*map(parts, expression.args), strict=True)
        return sympy.Add(*real), sympy.Add(*imaginary)
    if expression.is_Mul:
        return _product([parts(factor) for factor in expression.args])
    if isinstance(expression, sympy.Sum):
        x, y = parts(expression.function)
        return expression.func(x, *expression.limits), expression.func(y, *expression.limits)
    if isinstance(expression, sympy.exp):
        x, y = parts(expression.args[0])
        return sympy.exp(x) * sympy.cos(y), sympy.exp(x) * sympy.sin(y)
    if isinstance(expression, sympy.log) and len(expression.args) == 1:  # the principal value
        x, y = parts(expression.args[0])
        return sympy.log(x**2 + y**2) / 2, sympy.atan2(y, x)
    if expression.is_Pow and expression.exp.is_Integer and abs(expression.exp) <= _LARGEST_POWER:
        x, y = _product([parts(expression.base)] * abs(int(expression.exp)))
        return (x, y) if expression.exp > 0 else (x / (x**2 + y**2), -y / (x**2 + y**2))
    x, y = expression.as_real_imag()
    return x, y


def _product(factors: list[tuple[Expr, Expr]]) -> tuple[Expr, Expr]:
    (x, y), *others = factors
    for u, v in others:
        x, y = x * u - y * v, x * v + y * u
    return x, y

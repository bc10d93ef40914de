"""The real and imaginary parts of a formula in which every symbol is real. Values are the principal ones."""

import sympy
from sympy import Expr

from .errors import Unreadable

_LARGEST_POWER = 16
Parts = tuple[Expr, Expr]


def parts(expression: Expr) -> Parts:
    """SymPy's own `as_real_imag` leaves re(…) wherever it cannot tell that a divisor is not zero."""
    if not expression.has(sympy.I):
        return expression, sympy.S.Zero
    if expression is sympy.I:
        return sympy.S.Zero, sympy.S.One
    if expression.is_Add:
        real, imaginary = zip(*map(parts, expression.args), strict=True)
        return sympy.Add(*real), sympy.Add(*imaginary)
    if expression.is_Mul:
        return _product([parts(factor) for factor in expression.args])
    if expression.is_Pow:
        return _power(*expression.args)
    first, *rest = expression.args
    linear = isinstance(expression, sympy.Sum | sympy.Integral | sympy.Derivative | sympy.Limit | sympy.Subs)
    if linear and not any(other.has(sympy.I) for other in rest):
        x, y = (part and expression.func(part, *rest) for part in parts(first))
        return x, y
    if rest or not (found := _function(expression.func, *parts(first))):
        raise Unreadable(f"{expression.func.__name__} of a complex number is not read")
    return found


def _function(function: type, x: Expr, y: Expr) -> Parts | None:
    sin, cos, sinh, cosh = sympy.sin, sympy.cos, sympy.sinh, sympy.cosh
    if function is sympy.exp:
        return sympy.exp(x) * cos(y), sympy.exp(x) * sin(y)
    if function is sympy.log:
        return sympy.log(x**2 + y**2) / 2, sympy.atan2(y, x)
    if function.__name__ == "d":
        return x and function(x), y and function(y)
    waves: dict[type, Parts] = {
        sin: (sin(x) * cosh(y), cos(x) * sinh(y)),
        cos: (cos(x) * cosh(y), -sin(x) * sinh(y)),
        sinh: (sinh(x) * cos(y), cosh(x) * sin(y)),
        cosh: (cosh(x) * cos(y), sinh(x) * sin(y)),
    }
    ratios = {
        sympy.tan: (sin, cos),
        sympy.cot: (cos, sin),
        sympy.tanh: (sinh, cosh),
        sympy.coth: (cosh, sinh),
    }
    if function in ratios:
        return _product([waves[ratios[function][0]], _inverse(*waves[ratios[function][1]])])
    below = {sympy.sec: cos, sympy.csc: sin, sympy.sech: cosh, sympy.csch: sinh}.get(function)
    return _inverse(*waves[below]) if below else waves.get(function)


def _power(base: Expr, exponent: Expr) -> Parts:
    x, y = parts(base)
    if exponent.is_Integer and abs(exponent) <= _LARGEST_POWER:
        whole = _product([(x, y)] * abs(int(exponent)))
        return whole if exponent > 0 else _inverse(*whole)
    size = sympy.log(x) if y == 0 and not x.is_negative else sympy.log(x**2 + y**2) / 2
    angle = sympy.S.Zero if y == 0 and not x.is_negative else _angle(x, y, whole_turns=exponent.is_integer)
    real, imaginary = _product([parts(exponent), (size, angle)])
    return sympy.exp(real) * sympy.cos(imaginary), sympy.exp(real) * sympy.sin(imaginary)


def _angle(x: Expr, y: Expr, *, whole_turns: bool | None) -> Expr:
    """Under a whole power, turns make no difference, so the angle of r(cos θ + i sin θ) may be taken as θ."""
    if whole_turns and isinstance(x, sympy.cos) and sympy.sin(x.args[0]) in (y, -y):
        return x.args[0] if sympy.sin(x.args[0]) == y else -x.args[0]
    return sympy.atan2(y, x)


def _inverse(x: Expr, y: Expr) -> Parts:
    return x / (x**2 + y**2), -y / (x**2 + y**2)


def _product(factors: list[Parts]) -> Parts:
    (x, y), *others = factors
    for u, v in others:
        x, y = x * u - y * v, x * v + y * u
    return x, y


def function_of(name: str, value: Expr) -> Expr:
    """Re, Im, conj, arg or abs."""
    x, y = parts(value)
    if name == "abs":
        return sympy.Abs(x) if y == 0 else sympy.sqrt(x**2 + y**2)
    return sympy.atan2(y, x) if name == "arg" else {"Re": x, "Im": y, "conj": x - sympy.I * y}[name]

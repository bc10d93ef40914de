'''Ends a comment */ or a docstring """ and more ??/ \\'''

import sympy
from sympy import Piecewise, Rational, Symbol, log, sqrt, symbols

from sphaerica.derivations import Real, cbrt, full_turn, half_turn, hypot, jacobian, kernel, kernel_from

ELEMENTARY = (
    "sin cos tan cot sec asin acos atan acot exp log sinh cosh tanh asinh acosh atanh erf erfc floor sign"
)
x, y = symbols("x y", real=True)
FORMS = {name: getattr(sympy, name)(x) for name in ELEMENTARY.split()}
FORMS |= {
    "cube_root": cbrt(x),
    "fifth_root": x ** Rational(3, 5),
    "log1p": log(1 + x),
    "turn": full_turn(x),
    "half": half_turn(x),
}
FORMS |= {
    "direction": sympy.atan2(y, x),
    "length": hypot(x, y),
    "power": abs(x) ** y,
    "whole_power": x ** sympy.floor(y),
    "most": sympy.Max(x, y, 1),
}
FORMS |= {"polynomial": 3 * x**5 - x**3 * y + x / 7 + 2}
elementary = [
    kernel_from(f"{name}_of", sorted(form.free_symbols, key=str), form) for name, form in FORMS.items()
]

NAMES = symbols(
    ["x0", "t1", "lambda", "double", "φ'", "np", "out", "inside", "NAN", "hard", "mode", "φ_prime"]
)
names = kernel_from(
    "NAN", NAMES, {"int": sum((k + 1) * sympy.sin(x) ** 2 + x for k, x in enumerate(NAMES)), "index": 1}
)
names_jacobian = jacobian(kernel_from("backend", [Symbol("lambda")], sympy.Mod(Symbol("lambda") ** 2, 3)))


@kernel
def constant(x: Real):
    '''Text with */ int main; /* and """; raise SystemExit; """ and {{ 1/0 }} and a backslash \\'''
    return 7, sympy.pi, sympy.cbrt(-8)


@kernel
def branches(x):
    return Piecewise((1 / x + log(x), x > 0), (sqrt(-x) + sympy.exp(-1000 / x * x), x < 0), (5, True))


@kernel
def principal_root(x):
    return sympy.cbrt(x), sympy.real_root(x, 3)

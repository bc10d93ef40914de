"""Integrals of a polynomial times exp(−ax² + bx + c), between limits that may be infinite."""

from collections.abc import Callable

import sympy
from sympy import Expr, Symbol


def is_gaussian(integrand: Expr, x: Symbol) -> bool:
    """Whether each term is a polynomial times one such exponential."""
    for term in sympy.Add.make_args(integrand):
        exponent, rest = _parted(term)
        if not (rest.is_polynomial(x) and exponent.is_polynomial(x) and sympy.degree(exponent, x) == 2):
            return False
    return True


def _parted(term: Expr) -> tuple[Expr, Expr]:
    factors = sympy.Mul.make_args(term)
    exponent = sympy.Add(*(factor.args[0] for factor in factors if isinstance(factor, sympy.exp)))
    return exponent, sympy.Mul(*(factor for factor in factors if not isinstance(factor, sympy.exp)))


def integral(integrand: Expr, x: Symbol, low: Expr, high: Expr, require: Callable[[Expr], object]) -> Expr:
    """`require` raises unless a quantity is positive."""
    if integrand.is_Add:
        return sympy.Add(*(integral(term, x, low, high, require) for term in integrand.args))
    exponent, rest = _parted(integrand)
    square, b, c = sympy.Poly(exponent, x).all_coeffs()
    a = -square
    require(a)

    # By parts, from the highest power down: (xᵏ⁻¹ e^q)′ = ((k − 1) xᵏ⁻² + b xᵏ⁻¹ − 2a xᵏ) e^q.
    left = dict(enumerate(reversed(sympy.Poly(rest, x).all_coeffs())))
    outside = sympy.S.Zero
    for k in range(max(left), 0, -1):
        share = -left[k] / (2 * a)
        outside += share * x ** (k - 1)
        left[k - 1] -= b * share
        if k > 1:
            left[k - 2] -= (k - 1) * share
    area = left[0] * sympy.exp(c + b**2 / (4 * a)) * sympy.sqrt(sympy.pi) / (2 * sympy.sqrt(a))

    def antiderivative(end: Expr) -> Expr:
        if end in (sympy.oo, -sympy.oo):  # e^q outweighs any polynomial, and erf tends to ±1
            return sympy.sign(end) * area
        beyond = sympy.erf(sympy.sqrt(a) * (end - b / (2 * a)))
        return (outside * sympy.exp(exponent)).xreplace({x: end}) + area * beyond

    return antiderivative(high) - antiderivative(low)

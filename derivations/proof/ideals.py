"""Whether equations imply another by algebra alone: by a Gröbner basis, in which each function is a letter.

This holds at every point where the formulas are real, with no exception for a set that is not open.
"""

from typing import Any, TypeAlias

import sympy
from flint import fmpz_mpoly_ctx, fmpz_mpoly_vec
from sympy import Expr

from ..language.setting import Setting
from .reduction import plainer
from .shapes import in_parameters

Polynomial: TypeAlias = Any  # an fmpz_mpoly
Quotient: TypeAlias = tuple[Polynomial, Polynomial]

_MOST_LETTERS, _MOST_OPERATIONS, _HIGHEST_POWER = 30, 1500, 64
_BASIS_LIMITS = (60, 400, 400)  # polynomials, terms in one, and bits in a coefficient


class _TooLarge(Exception):
    """The question is beyond a basis that can be found quickly."""


def implies(setting: Setting, zero: Expr) -> bool:
    """True if the expression is proved to vanish wherever the equations of the setting hold."""
    try:
        return _Ring(setting).implies(zero)
    except _TooLarge:
        return False


class _Ring:
    def __init__(self, setting: Setting) -> None:
        self._setting = setting
        self._context = fmpz_mpoly_ctx.get(("y", _MOST_LETTERS), "degrevlex")
        self._one = self._context.constant(1)
        self._letters: dict[object, Polynomial] = {}
        self._zeros: list[Polynomial] = []
        self._divisors: list[Polynomial] = []

    def implies(self, zero: Expr) -> bool:
        setting = self._setting
        claim, *premises = (self._of(x)[0] for x in (zero, *setting.equations))
        basis = self._basis([*premises, *self._zeros])
        if claim.is_zero() or (len(basis) and claim.reduction_primitive_part(basis).is_zero()):
            return True
        # A quantity that is never zero has a reciprocal. If the claim had one too, 1 would be in the ideal.
        signed = [x for x, p in setting.ranges.items() if x in self._letters and (p.low >= 0 or p.high <= 0)]
        strict = [x for x in setting.conditions if x not in setting.edges and x.is_polynomial()]
        never = [*setting.exclusions, *strict, *(x for x in signed if not setting.ranges[x].closed)]
        units = [claim, *(self._of(x)[0] for x in never), *self._divisors]
        primes = {str(prime): prime for unit in units for prime, _ in unit.factor()[1]}
        inverses = [prime * self._letter(("inverse", name)) - 1 for name, prime in primes.items()]
        extended = self._basis([*basis, *self._zeros, *inverses])
        return any(part.is_constant() and not part.is_zero() for part in extended)

    def _basis(self, polynomials: list[Polynomial]) -> Any:
        vector: Any = fmpz_mpoly_vec([part for part in polynomials if not part.is_zero()], self._context)
        return vector.buchberger_naive(limits=_BASIS_LIMITS)[0] if len(vector) else vector

    def _letter(self, key: object) -> Polynomial:
        if key not in self._letters:
            if len(self._letters) == _MOST_LETTERS:
                raise _TooLarge
            self._letters[key] = self._context.gen(len(self._letters))
        return self._letters[key]

    def _of(self, expression: Expr) -> Quotient:
        expression = in_parameters(self._setting, expression)
        if sympy.count_ops(expression) > _MOST_OPERATIONS:
            raise _TooLarge
        return self._quotient(sympy.expand_power_exp(sympy.expand_trig(expression)))

    def _quotient(self, expression: Expr) -> Quotient:
        one = self._one
        if expression.is_Rational:
            return expression.p * one, expression.q * one
        if expression.is_Add or expression.is_Mul:
            top, bottom = self._quotient(expression.args[0])
            for above, below in map(self._quotient, expression.args[1:]):
                top, bottom = (
                    top * below + above * bottom if expression.is_Add else top * above,
                    bottom * below,
                )
                common = top.gcd(bottom)
                top, bottom = top / common, bottom / common
            return top, bottom
        if expression.is_Pow and expression.exp.is_Rational:
            return self._power(self._root(expression.base, expression.exp.q), expression.exp.p)
        if isinstance(expression, sympy.exp):
            multiple, rest = expression.args[0].as_coeff_Mul()
            return self._power((self._letter(("exp", rest / multiple.q)), one), multiple.p)
        if isinstance(expression, sympy.tan | sympy.cot):
            slope = sympy.sin(*expression.args) / sympy.cos(*expression.args)
            return self._quotient(slope if isinstance(expression, sympy.tan) else 1 / slope)
        if not expression.is_Pow and (plain := plainer(expression)) is not None:
            return self._quotient(plain)
        if expression not in self._letters:
            self._relate(expression, self._letter(expression))
        return self._letter(expression), one

    def _relate(self, call: Expr, letter: Polynomial) -> None:
        partners = {sympy.sin: (sympy.cos, 1), sympy.cosh: (sympy.sinh, -1)}
        if type(call) in partners:
            partner, sign = partners[type(call)]
            other, _ = self._quotient(partner(*call.args, evaluate=False))
            self._zeros.append(letter**2 + sign * other**2 - 1)
        elif isinstance(call, sympy.Abs):
            top, bottom = self._quotient(call.args[0])
            self._zeros.append((letter * bottom) ** 2 - top**2)

    def _root(self, base: Expr, degree: int) -> Quotient:
        top, bottom = self._quotient(base)
        if degree == 1:
            return top, bottom
        if degree > _HIGHEST_POWER:
            raise _TooLarge
        root = self._letter(("root", base, degree))
        if (relation := root**degree * bottom - top) not in self._zeros:
            self._zeros.append(relation)
        return root, self._one

    def _power(self, base: Quotient, exponent: int) -> Quotient:
        top, bottom = base if exponent > 0 else base[::-1]
        if abs(exponent) > _HIGHEST_POWER or bottom.is_zero():
            raise _TooLarge
        if exponent < 0:
            self._divisors.append(bottom)
        return top ** abs(exponent), bottom ** abs(exponent)

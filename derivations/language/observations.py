"""Sums over any number of observations, and mean values over their independent errors.

A sum of polynomials in the columns is a combination of Gauss's brackets, such as [p*a*b]. Each bracket is
taken for a free number, so what is proved of them holds however many observations there are.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

import sympy
from sympy import Expr, Symbol

from ..proof.verdict import Undecided


@dataclass(frozen=True, eq=False)
class Observations:
    """`columns` differ from one observation to the next. `count` is how many observations there are.

    The column `error` is random: independent between observations, of mean 0 and of the
    given `variance`. Nothing else is assumed of its law.
    """

    columns: tuple[Symbol, ...]
    count: Expr
    error: Symbol
    variance: Expr
    _monomials: dict[Symbol, Expr] = field(default_factory=dict, init=False)

    def total(self, term: Expr) -> Expr:
        """The sum of a term over the observations."""
        parts = by_monomial(sympy.sympify(term, strict=True), self.columns)
        return sympy.Add(*(factor * self._bracket(monomial) for monomial, factor in parts.items()))

    def mean(self, expression: Expr) -> Expr:
        """The mean value of what is of the second degree, at most, in the errors."""
        random = [s for s in expression.free_symbols if self.monomial(s).has(self.error)]
        parts = by_monomial(expression, tuple(sorted(random, key=str)))
        return sympy.Add(*(factor * self._mean_of_product(product) for product, factor in parts.items()))

    def monomial(self, symbol: Symbol) -> Expr:
        """What a bracket is the sum of. Any other symbol is itself."""
        return self._monomials.get(symbol, symbol)

    def _bracket(self, monomial: Expr) -> Expr:
        if monomial == 1:
            return self.count
        bracket = Symbol(f"[{monomial}]", real=True)
        self._monomials[bracket] = monomial
        return bracket

    def _mean_of_product(self, product: Expr) -> Expr:
        if product == 1:
            return product
        powers = product.as_powers_dict()
        if not all(power.is_Integer and power > 0 for power in map(sympy.sympify, powers.values())):
            raise Undecided("a mean value is taken only of a polynomial in the errors")
        factors = [base for base, power in powers.items() for _ in range(power)]
        # Errors of different observations are independent, so only the products within one are left.
        within = sympy.Mul(*(self.monomial(factor) for factor in factors))
        degrees = [self.monomial(factor).as_powers_dict()[self.error] for factor in factors]
        if degrees == [1]:
            return sympy.S.Zero
        if degrees not in ([2], [1, 1]):
            raise Undecided("a mean value beyond the second degree depends on the law of the errors")
        mean = within / self.error**2 * self.variance
        return mean if self.error in factors else self.total(mean)


def by_monomial(expression: Expr, symbols: tuple[Symbol, ...]) -> Mapping[Expr, Expr]:
    """The expression as monomials in the symbols, each with a factor that is free of them."""
    if not expression.has(*symbols):
        return {sympy.S.One: expression}
    if expression.is_Add or expression.is_Mul or (expression.is_Pow and expression.base.is_Add):
        whole_power = expression.is_Pow and expression.exp.is_Integer and 0 < expression.exp <= 8
        if expression.is_Pow and not whole_power:
            raise Undecided(f"{expression} is no polynomial in the observations")
        operands = [expression.base] * int(expression.exp) if whole_power else expression.args
        first, *others = (by_monomial(operand, symbols) for operand in operands)
        for other in others:
            pairs = (
                [*first.items(), *other.items()]
                if expression.is_Add
                else [(x * y, f * g) for x, f in first.items() for y, g in other.items()]
            )
            collected: dict[Expr, Expr] = {}
            for monomial, factor in pairs:
                collected[monomial] = collected.get(monomial, sympy.S.Zero) + factor
            first = collected
        return first
    base, exponent = expression.as_base_exp()
    if base not in symbols or not exponent.is_Integer:
        raise Undecided(f"{expression} is no polynomial in the observations")
    return {expression: sympy.S.One}

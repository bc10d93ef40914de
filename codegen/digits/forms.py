"""The functions that rewritten formulas are made of. Each is lowered as its meaning."""

import sympy
from sympy import Expr

from ...derivations.language.functions import Shorthand, grouped


class Regime(Shorthand):
    """Regime(near, far, *margins) is `near` where every margin is positive, and `far` elsewhere."""

    def meaning(self) -> Expr:
        chosen, far, *margins = self.args
        for margin in reversed(margins):
            chosen = sympy.Piecewise(
                (chosen, sympy.Gt(margin, 0, evaluate=False)), (far, True), evaluate=False
            )
        return chosen


class Horner(Shorthand):
    """Horner(x, c₀, c₁, …) is c₀ + c₁x + …."""

    def meaning(self) -> Expr:
        x, *coefficients = self.args
        return sympy.Add(*(c * grouped(x) ** k for k, c in enumerate(coefficients)))


class Clenshaw(Shorthand):
    """Clenshaw(x, c₀, c₁, …) is c₀ + c₁T₁(x) + …, in Chebyshev's polynomials, summed from the highest."""

    def meaning(self) -> Expr:
        x, first, *others = self.args
        last = before = sympy.S.Zero
        for c in reversed(others):
            last, before = grouped(c + 2 * x * last - before), last
        return first + x * last - before


def size(x: Expr) -> Expr:
    """|x|, without the search for its sign that SymPy would make."""
    return abs(x) if x.is_Number else sympy.Abs(x, evaluate=False)

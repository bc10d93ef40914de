"""Sums, products and powers, in the order that rounds least and shares most."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

import sympy
from sympy import Expr
from sympy.codegen.cfunctions import log10

from ...derivations.numerics.fits import split
from .graph import Graph, Node

_LARGEST_CHAINED_POWER = 64
_LARGEST_DEGREE = 4096


class Term(NamedTuple):
    """A number times powers of other expressions."""

    number: Expr
    powers: tuple[tuple[Expr, Expr], ...]


def number_value(expression: Expr) -> float | None:
    """The double nearest to a real constant. None for anything else."""
    if not expression.is_number:
        return None
    value = expression if expression.is_Number else expression.evalf(40)
    return float(value) if value.is_Number else None


def term_of(expression: Expr) -> Term:
    number, powers = sympy.S.One, []
    for factor in sympy.Mul.make_args(expression):
        if number_value(factor) is not None:
            number *= factor
        else:
            powers.append(factor.args if factor.is_Pow and factor.exp.is_Rational else (factor, sympy.S.One))
    return Term(number, tuple(powers))


def _precedence(term: Term, constant: float) -> tuple[bool, bool]:
    """Arguments are exact, so they go first, and first of all those that may cancel the constant."""
    (base, exponent), *others = term.powers
    plain = not others and exponent == 1 and base.is_Symbol
    return not plain, bool(term.number < 0) != (plain and constant > 0)


class Arithmetic:
    def __init__(self, graph: Graph, lower: Callable[[Expr], Node]) -> None:
        self._graph, self._lower = graph, lower

    def sum(self, terms: Sequence[Expr]) -> Node:
        return self._sum([term_of(term) for term in terms])

    def product(self, expression: Expr) -> Node:
        return self._product(term_of(expression))

    def exact_sum(self, terms: Sequence[Expr]) -> Node:
        total, errors = self._with_errors(terms)
        return self._as_sum(total + errors, terms)

    def log_of_sum(self, terms: Sequence[Expr]) -> Node:
        """It keeps its digits both where the sum is next to 1 and where the terms cancel."""
        total, errors = self._with_errors(terms)
        whole = errors.apply("eq", errors).select(total + errors, total)
        rest = errors - (whole - total)
        found = whole.apply("log") + self._graph("lt", 0, abs(rest)).select(rest / whole, 0)
        return self._graph.ruled(found, [self._as_sum(whole, terms)], lambda: [1 / whole])

    def _with_errors(self, terms: Sequence[Expr]) -> tuple[Node, Node]:
        """Knuth's error-free addition at each step."""
        g = self._graph
        constant = sympy.Add(*(term for term in terms if number_value(term) is not None))
        high, low = split(constant, 53, 53)
        total, *others = [self._lower(term) for term in terms if number_value(term) is None]
        errors = g.constant(low)
        for term in [*others, g.constant(high)] if high else others:
            previous, total = total, total + term
            share = total - previous
            errors = errors + ((previous - (total - share)) + (term - share))
        return total, errors

    def _as_sum(self, node: Node, terms: Sequence[Expr]) -> Node:
        parts = [self._lower(term) for term in terms if number_value(term) is None]
        return self._graph.ruled(node, parts, lambda: [1] * len(parts))

    def _sum(self, terms: list[Term]) -> Node:
        g = self._graph
        if len(terms) == 1:
            return self._product(terms[0])
        # SymPy turns (a − b)/2 into a/2 − b/2.
        sizes = {abs(term.number) for term in terms if term.powers}
        if (
            len(sizes) == 1
            and (size := sizes.pop()) != 1
            and size.is_Rational
            and all(term.powers or _exactly_scaled(term.number, size) for term in terms)
        ):
            inner = self._sum([Term(term.number / size, term.powers) for term in terms])
            return self._scaled(size, inner, None)
        if (nested := self._horner(terms)) is not None:
            return nested

        constant = sympy.Add(*(term.number for term in terms if not term.powers))
        # What a double drops of π matters in π − x. A float stands for itself.
        high, low = split(constant, 53, 53) if (constant / sympy.pi).is_Rational else (float(constant), 0.0)
        total = g.constant(high)
        # So 1 − e + e·x keeps the digits of 1 − e.
        for term in sorted((term for term in terms if term.powers), key=lambda x: _precedence(x, high)):
            total = g("add", total, self._product(term))
        return g("add", total, low)

    def _horner(self, terms: list[Term]) -> Node | None:
        """The sum nested in the base that it has the most different powers of, if that saves work."""
        degrees: dict[Expr, set[int]] = defaultdict(set)
        for term in terms:
            for base, exponent in term.powers:
                if exponent.is_Integer and 0 < exponent <= _LARGEST_DEGREE:
                    degrees[base].add(int(exponent))
        base = max(degrees, key=lambda base: len(degrees[base]), default=None)
        if base is None or len(degrees[base]) < 2:
            return None
        groups: dict[int, list[Term]] = defaultdict(list)
        for term in terms:
            degree = next((int(n) for x, n in term.powers if x == base and n in degrees[base]), 0)
            groups[degree].append(Term(term.number, tuple(p for p in term.powers if p != (base, degree))))
        g, x, reached = self._graph, self._lower(base), max(groups)
        total = self._sum(groups[reached])
        for degree in sorted({0, *groups}, reverse=True)[1:]:
            total, reached = g("mul", g.whole_power(x, reached - degree), total), degree
            if degree in groups:
                total = g("add", self._sum(groups[degree]), total)
        return total

    def _product(self, term: Term) -> Node:
        if not term.powers:
            return self._graph.constant(float(term.number.evalf(40)))
        term = _in_common_logarithms(term)
        above = [self._power(self._lower(x), n) for x, n in term.powers if n > 0]
        below = [self._power(self._lower(x), -n) for x, n in term.powers if n < 0]
        return self._scaled(term.number, self._chain(above), self._chain(below))

    def _scaled(self, number: Expr, above: Node | None, below: Node | None) -> Node:
        g, size = self._graph, abs(number)
        if above and not below and size.is_Rational and size.p == 1 and size.q < 2**53:
            result = g("div", above, size.q)  # x/49 is 1 at 49, and x · (1/49) is not
        else:
            result = g.constant(float(size.evalf(40)))
            result = g("mul", result, above) if above else result
            result = g("div", result, below) if below else result
        return g("neg", result) if number < 0 else result

    def _chain(self, factors: list[Node]) -> Node | None:
        result = None
        for factor in sorted(factors, key=lambda node: node.serial):
            result = self._graph("mul", result, factor) if result else factor
        return result

    def _power(self, base: Node, exponent: Expr) -> Node:
        """For a positive rational exponent. An odd root of a negative number is the real one."""

        def slope() -> list[Node]:
            less = self._power(base, abs(exponent - 1))
            return [float(exponent) * less if exponent > 1 else float(exponent) / less]

        return self._graph.ruled(self._roots_and_squares(base, exponent), [base], slope)

    def _roots_and_squares(self, base: Node, exponent: Expr) -> Node:
        g, (whole, part) = self._graph, divmod(exponent.p, exponent.q)
        roots = {1: (), 2: ("sqrt",), 3: ("cbrt",), 4: ("sqrt", "sqrt"), 6: ("sqrt", "cbrt")}.get(exponent.q)
        if roots is None or whole > _LARGEST_CHAINED_POWER:
            high, low = split(exponent, 53, 53)
            size = g("pow", g("abs", base) if exponent.q % 2 else base, high)
            if low:  # what a double drops of the exponent is multiplied by the logarithm
                size = g("mul", size, g("add", 1, g("mul", low, g("log", g("max", g("abs", base), 1e-300)))))
            if exponent.q % 2 == 0:
                return size
            return g("mul", g("sign", base), size) if exponent.p % 2 else size
        root = base
        for operation in roots:
            root = g(operation, root)
        return (
            g("mul", g.whole_power(base, whole), g.whole_power(root, part))
            if part
            else g.whole_power(base, whole)
        )


def _in_common_logarithms(term: Term) -> Term:
    """SymPy writes log(x, 10) as log(x)/log(10), which is not whole at the powers of ten."""
    logarithms = [x for x, n in term.powers if isinstance(x, sympy.log) and n == 1]
    if not logarithms or 1 / sympy.log(10) not in sympy.Mul.make_args(term.number):
        return term
    if logarithms[0].args[0].as_coeff_Add()[0] == 1:
        return term
    powers = ((log10(x.args[0], evaluate=False) if x == logarithms[0] else x, n) for x, n in term.powers)
    return Term(term.number * sympy.log(10), tuple(powers))


def _exactly_scaled(constant: Expr, size: Expr) -> bool:
    """Whether taking `size` out of a sum leaves its constant term as exact as it was."""
    return bool((constant / size).is_Integer) or (size.p * size.q).bit_count() == 1

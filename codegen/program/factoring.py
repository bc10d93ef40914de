"""Sums with their common factors taken out, at every depth. Nothing is multiplied out.

The derivatives that SymPy writes repeat a few factors in every term, and most of their work goes this way.
"""

from collections import Counter
from collections.abc import Callable, Sequence

import sympy
from sympy import Expr, S

from .arithmetic import Arithmetic, Term, term_of
from .branches import is_square
from .graph import Graph, Node

_MOST_TERMS = 100


class Factoring(Arithmetic):
    def __init__(self, graph: Graph, lower: Callable[[Expr], Node], name: Callable[[Node], Expr]) -> None:
        super().__init__(graph, lower)
        self._name = name
        self._opened: dict[Expr, Term] = {}
        self._names: dict[Node, Expr] = {}

    def sum(self, terms: Sequence[Expr]) -> Node:
        if len(terms) > _MOST_TERMS:
            return super().sum(terms)
        return self._nested([self._term(term) for term in terms])

    def product(self, expression: Expr) -> Node:
        return self._product(self._term(expression))

    def _term(self, expression: Expr) -> Term:
        """With the common factors of each sum in it among its own."""
        plain, powers = term_of(expression), dict[Expr, Expr]()
        for base, exponent in plain.powers:
            opened = self._open(base).powers if base.is_Add and exponent == 1 else ((base, S.One),)
            for x, n in opened:
                total = powers.get(x, 0) + n * exponent
                # √x · √x is no number where x is negative.
                if x in powers and total.q < powers[x].q and not is_square(self._lower(x)):
                    return plain
                powers[x] = total
        return Term(plain.number, tuple((x, n) for x, n in powers.items() if n))

    def _open(self, total: Expr) -> Term:
        if total not in self._opened:
            terms = [self._term(term) for term in total.args] if len(total.args) <= _MOST_TERMS else []
            common = _common(terms) if terms else {}
            rest = self._nested(_without(terms, common)) if common else self._lower(total)
            self._opened[total] = Term(
                S.One, (*common.items(), (self._named(rest) if common else total, S.One))
            )
        return self._opened[total]

    def _named(self, node: Node) -> Expr:
        if node not in self._names:
            self._names[node] = self._name(node)
        return self._names[node]

    def _order(self, term: Term) -> list[tuple[int, float]]:
        """The same for two sums that are alike but for their common factors, so that they become one node."""
        return sorted((self._lower(x).serial, float(n)) for x, n in term.powers)

    def _nested(self, terms: list[Term]) -> Node:
        if len(terms) == 1:
            return self._product(terms[0])
        if common := _common(terms):
            return self._product(Term(S.One, tuple(common.items()))) * self._nested(_without(terms, common))
        terms = sorted(terms, key=self._order)
        counts = Counter((x, n > 0) for term in terms for x, n in term.powers)
        if not counts or max(counts.values()) < 2:
            return self._sum(terms)
        best = max(counts, key=lambda key: (counts[key], -self._lower(key[0]).serial))
        sharing = [term for term in terms if best in ((x, n > 0) for x, n in term.powers)]
        return self._nested([term for term in terms if term not in sharing]) + self._nested(sharing)

    def _product(self, term: Term) -> Node:
        """The powers first, since other terms may have them too, and then the sums and the number."""
        sums = [x for x, n in term.powers if n == 1 and self._lower(x).operation in ("add", "sub")]
        rest = Term(S.One, tuple(power for power in term.powers if power[0] not in sums))
        if not rest.powers or any(isinstance(x, sympy.log) for x, _ in rest.powers):
            return super()._product(term)
        return self._scaled(term.number, self._chain([super()._product(rest), *map(self._lower, sums)]), None)


def _common(terms: Sequence[Term]) -> dict[Expr, Expr]:
    found = dict(terms[0].powers)
    for term in terms[1:]:
        own = dict(term.powers)
        found = {x: min(n, own[x], key=abs) for x, n in found.items() if x in own and n * own[x] > 0}
    return found


def _without(terms: Sequence[Term], common: dict[Expr, Expr]) -> list[Term]:
    return [
        Term(term.number, tuple((x, n - common.get(x, 0)) for x, n in term.powers if n != common.get(x)))
        for term in terms
    ]

"""Searches of SymPy expressions that visit a shared part once. SymPy's own walk a tree, which may be vast."""

from collections.abc import Iterable, Iterator

from sympy import Basic, Sum, Symbol

from ...derivations.language.functions import Root
from ...derivations.language.tables import TableSum


def parts_of(expressions: Iterable[Basic]) -> Iterator[Basic]:
    """Each once, in an order that is the same in every run."""
    seen, pending = set(), list(expressions)[::-1]
    while pending:
        if (part := pending.pop()) not in seen:
            seen.add(part)
            yield part
            pending += part.args[::-1]


class FreeSymbols:
    def __init__(self) -> None:
        self._found: dict[Basic, frozenset[Symbol]] = {}

    def __call__(self, expression: Basic) -> frozenset[Symbol]:
        if expression not in self._found:
            found = frozenset([expression] if expression.is_Symbol else []).union(*map(self, expression.args))
            match expression:
                case Root():
                    found -= {expression.unknown}
                case TableSum():
                    found -= set(expression.columns)
                case Sum():
                    found -= set(expression.variables)
            self._found[expression] = found
        return self._found[expression]

"""Branches that do not swallow NaN: where a condition is neither true nor false, there is no result."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from typing import NamedTuple

import sympy
from sympy import Expr
from sympy.logic.boolalg import ITE, Boolean

from ..errors import GenerationError
from .graph import Graph, Node, in_order

_COMPARISONS = {"<": "lt", "<=": "le", "==": "eq"}
# The range of each function that has one.
_RANGES = {"sqrt": (0, None), "log": (0, None), "log10": (0, None), "log1p": (-1, None), "acosh": (1, None)}
_RANGES_AND_SIZES = _RANGES | dict.fromkeys(("asin", "acos", "atanh"), (None, 1))
# These give NaN, or an infinity that the next step may turn into one.
_RISKY = frozenset({*_RANGES_AND_SIZES, "pow", "fmod", "exp", "expm1", "sinh", "cosh"})


class _Condition(NamedTuple):
    holds: Node
    fails: Node
    settled: bool  # whether one of the two is always true


class Branches:
    def __init__(self, graph: Graph, lower: Callable[[Expr], Node]) -> None:
        self._graph, self._lower = graph, lower

    def piecewise(self, pieces: Sequence[tuple[Expr, Boolean]]) -> Node:
        result = self._graph.constant(math.nan)
        for value, test in reversed(pieces):
            chosen = self._lower(value)
            if test is sympy.true:
                result = chosen
                continue
            holds, fails, settled = self._condition(test)
            result = holds.select(chosen, result if settled else fails.select(result, math.nan))
        return result

    def _condition(self, test: Boolean) -> _Condition:
        g = self._graph
        if test.is_Relational:
            test = test.reversed if test.rel_op in (">", ">=") else test
            x, y = self._lower(test.lhs), self._lower(test.rhs)
            settled = not may_be_nan(x, y)
            if test.rel_op in ("<", "<="):
                opposite = "le" if test.rel_op == "<" else "lt"
                return _Condition(g(_COMPARISONS[test.rel_op], x, y), g(opposite, y, x), settled)
            same = g("eq", x, y)
            apart = g("ne", x, y) if settled else g("or", g("lt", x, y), g("lt", y, x))
            return _Condition(*((same, apart) if test.rel_op == "==" else (apart, same)), settled)
        if isinstance(test, sympy.Not):
            holds, fails, settled = self._condition(test.args[0])
            return _Condition(fails, holds, settled)
        if isinstance(test, ITE | sympy.Xor):
            return self._condition(test.to_nnf())
        if not isinstance(test, sympy.And | sympy.Or):
            raise GenerationError(f"branches on {test}, which is not a comparison")
        # One false part settles a conjunction, so x > 0 may guard a logarithm beside it.
        one, other = ("and", "or") if isinstance(test, sympy.And) else ("or", "and")
        return reduce(
            lambda x, y: _Condition(
                g(one, x.holds, y.holds), g(other, x.fails, y.fails), x.settled and y.settled
            ),
            map(self._condition, test.args),
        )


def may_be_nan(*ends: Node) -> bool:
    """For finite arguments. Products that overflow are not counted."""
    return any(
        (node.operation in _RISKY and not (node.operation == "sqrt" and is_square(node.operands[0])))
        or (node.operation == "div" and not node.operands[1].is_constant())
        or (node.is_constant() and math.isnan(node.value))
        for node in in_order(ends)
    )


def is_square(node: Node) -> bool:
    """Whether the node is a sum of squares, and so never negative."""
    pending = [node]
    while pending:
        node = pending.pop()
        if node.operation == "mul" and node.operands[0] is node.operands[1]:
            continue
        if node.operation in ("add", "mul", "alias"):
            pending += node.operands
        elif node.operation not in ("abs", "hypot") and not (node.is_constant() and node.value >= 0):
            return False
    return True


def conditions_of_existence(result: Node) -> Iterator[Node]:
    """Tests that all hold where the result is a number. They spare computing the result itself."""
    g, seen, pending = result.graph, set(), [result]
    while pending:
        if (node := pending.pop()) in seen:
            continue
        seen.add(node)
        if node.operation in ("select", "pow", "fmod", "sum"):
            yield from [g("eq", node, node)] if may_be_nan(node) else []
        elif node.operation in _RANGES_AND_SIZES and not _is_square_root_of_squares(node):
            (least, size), x = _RANGES_AND_SIZES[node.operation], node.operands[0]
            yield g("le", abs(x), size) if size else g("le", least or 0, x)
        else:
            pending += node.operands


def _is_square_root_of_squares(node: Node) -> bool:
    return node.operation == "sqrt" and is_square(node.operands[0])

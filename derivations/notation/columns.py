"""Quantities that differ from one observation to the next, in a worksheet: their sums and mean values."""

import re
from dataclasses import dataclass

from sympy import Expr, Symbol

from ..language.functions import RealFunction
from ..language.setting import Setting
from .syntax import Node, is_dots

INDEX = "i"


class Total(RealFunction):
    """The sum of a term over the observations."""

    nargs = 1


class Mean(RealFunction):
    """The mean value over the errors."""

    nargs = 1


class Entry(RealFunction):
    """A column's value at the observation of a given number."""

    nargs = 2


@dataclass(frozen=True)
class Columns:
    """`free` are the columns from which the others are defined. `size` stands for `count` where it must."""

    count: Symbol
    size: int
    free: tuple[Symbol, ...] = ()
    error: Symbol | None = None
    variance: Expr | None = None

    def varies(self, expression: Expr, setting: Setting) -> bool:
        """Whether a quantity is a column."""
        if isinstance(expression, Total | Entry):
            return False
        if expression in setting.defined:
            return self.varies(setting.defined[expression], setting)
        return expression in self.free or any(self.varies(part, setting) for part in expression.args)


def stem(letter: str) -> str | None:
    """The v of v_i."""
    return letter.removesuffix(f"_{INDEX}") if letter.endswith(f"_{INDEX}") else None


def with_sums(node: Node, count: str) -> Node:
    """With each run such as p_1 a_1 + p_2 a_2 + …, which may end in its n-th term, as a sum."""
    node = node._replace(parts=tuple(with_sums(part, count) for part in node.parts))
    dots = next((k for k, part in enumerate(node.parts) if is_dots(part)), 0) if node.kind == "sum" else 0
    for first in range(dots - 1):
        pattern = _renumbered(node.parts[first], "1", INDEX)
        run = [_renumbered(pattern, INDEX, str(k + 1)) for k in range(dots - first)]
        if pattern != node.parts[first] and run == list(node.parts[first:dots]):
            rest = node.parts[dots + 1 :]
            rest = rest[1:] if rest[:1] == (_renumbered(pattern, INDEX, count),) else rest
            return node._replace(parts=(*node.parts[:first], Node("big", "sum", (pattern,)), *rest))
    return node


def _renumbered(node: Node, old: str, new: str) -> Node:
    if node.kind == "symbol":
        return node._replace(text=re.sub(rf"_{old}$", f"_{new}", node.text))
    return node._replace(parts=tuple(_renumbered(part, old, new) for part in node.parts))

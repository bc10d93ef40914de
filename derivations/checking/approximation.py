"""Which quantities an approximation takes to be small."""

from collections.abc import Iterator

from sympy import Symbol
from sympy.core.relational import Relational

from ..language.setting import Setting
from ..proof.orders import agreement, written_order

__all__ = ["agreement", "candidates", "written_order"]


def candidates(claim: Relational, setting: Setting) -> Iterator[tuple[Symbol, ...]]:
    """The symbols that could be small, singly and then together. Those of a written series come first."""
    named = sorted((claim.lhs.free_symbols | claim.rhs.free_symbols) & setting.ranges.keys(), key=str)
    reaching = [x for x in named if setting.ranges[x].low <= 0 <= setting.ranges[x].high and not x.is_integer]
    singles = sorted(((x,) for x in reaching), key=lambda small: -(written_order(claim, small) or 0))
    yield from singles
    if len(reaching) > 1:
        yield tuple(reaching)

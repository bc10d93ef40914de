"""The derivatives of kernels that `jacobian` and `hessian` ask for, taken on those kernels' programs."""

import math
from collections import defaultdict
from collections.abc import Iterable
from typing import TYPE_CHECKING

from sympy import Expr

from ...derivations.language.derivatives import Rate
from ...derivations.language.kernel import Kernel
from .branches import conditions_of_existence
from .derivatives import derivatives
from .graph import Node
from .slopes import Slopes
from .symbols import parts_of

if TYPE_CHECKING:
    from .lowering import Lowering


class Rates:
    """All that are wanted of one kernel at one point are taken together, since that settles the mode."""

    def __init__(self) -> None:
        self._wanted: dict[tuple[Kernel, tuple[Expr, ...]], list[tuple[int, tuple[int, ...]]]]
        self._wanted = defaultdict(list)
        self._found: dict[tuple[Kernel, tuple[Node, ...], int, tuple[int, ...]], Node] = {}
        self._slopes = Slopes()

    @property
    def taken(self) -> bool:
        return bool(self._found)

    def expect(self, expressions: Iterable[Expr]) -> None:
        for part in parts_of(expressions):
            if isinstance(part, Rate):
                self._wanted[part.partial.kernel, part.args[1:]].append(part.partial[1:])

    def value(self, rate: Rate, outer: "Lowering") -> Node:
        kernel, result, by = rate.partial
        point = tuple(map(outer.value, rate.args[1:]))
        if (kernel, point, result, by) not in self._found:
            self._take(kernel, point, [(result, by), *self._wanted[kernel, rate.args[1:]]], outer)
        return self._found[kernel, point, result, by]

    def _take(
        self,
        kernel: Kernel,
        point: tuple[Node, ...],
        wanted: list[tuple[int, tuple[int, ...]]],
        outer: "Lowering",
    ) -> None:
        g, expressions = outer.graph, [result.expression for result in kernel.trace.results]
        moving = {position for _, by in wanted for position in by}
        variables = [g.alias(x) if k in moving else x for k, x in enumerate(point)]
        inner = outer.within({a.symbol: x for a, x in zip(kernel.arguments, variables, strict=True)})
        self.expect(expressions)
        found = {(result, tuple[int, ...]()): inner.value(expressions[result]) for result, _ in wanted}
        tests = {result: list(conditions_of_existence(node)) for (result, _), node in found.items()}
        for order in range(1, max(len(by) for _, by in wanted) + 1):
            pairs = {
                (result, by[:order]): (found[result, by[: order - 1]], variables[by[order - 1]])
                for result, by in wanted
                if len(by) >= order
            }
            taken = derivatives(pairs.values(), self._slopes)
            found |= {key: taken[pair] for key, pair in pairs.items()}
        for result, by in wanted:
            node = found[result, by]
            exists = g.all_of(tests[result]).select(node, math.nan) if tests[result] else node
            self._found.setdefault((kernel, point, result, by), exists)

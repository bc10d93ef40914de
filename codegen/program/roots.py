"""The bounded iteration of a `root`, the test that it has converged, and its derivatives."""

import math
from typing import TYPE_CHECKING

from sympy import Basic, Dummy, Expr

from ...derivations.language.functions import Root
from ...derivations.numerics.iteration import step
from .graph import Node

if TYPE_CHECKING:
    from .lowering import Lowering

_TOLERANCE = 2.0**-40  # of the root's own size
_NOISE = 2.0**-48  # of the sizes of the residual's terms


def lower_root(root: Root, outer: "Lowering") -> Node:
    """NaN where one more step of Newton's would still move it."""
    residual, parameters = _in_parameters(root, outer)
    derivatives = [residual]
    while len(derivatives) < max(root.orders, default=2):
        derivatives.append(derivatives[-1].diff(root.unknown))
    x = start = outer.value(root.start)
    slope = None
    for order in root.orders:
        here = outer.within(parameters | {root.unknown: x})
        excess, slope, *higher = map(here.value, derivatives[:order])
        correction, newton, ratios = step(order)
        inverse = 1 / slope
        values = {newton: -(excess * inverse if higher else excess / slope)}
        for k, (ratio, derivative) in enumerate(zip(ratios, higher, strict=True), start=2):
            values[ratio] = 1 / math.factorial(k) * derivative * inverse
        x = x + outer.within(values).value(correction)

    end = outer.within(parameters | {root.unknown: x})
    excess, slope = end.value(residual), slope or end.value(derivatives[1])
    # A root at zero has no size of its own to be measured by.
    reach = _TOLERANCE * abs(x) + 2.0**-53 * abs(start).apply("min", 1)
    allowed = reach * abs(slope) + _NOISE * _size_of_terms(excess)
    converged = x.graph.all_of([abs(excess).apply("le", allowed), allowed.apply("lt", math.inf)])
    found = converged.select(x, math.nan)

    def slopes() -> list[Node]:
        there = outer.within(parameters | {root.unknown: found})
        return [-there.value(residual.diff(name)) / there.value(derivatives[1]) for name in parameters]

    return x.graph.ruled(found, list(parameters.values()), slopes)


def _in_parameters(root: Root, outer: "Lowering") -> tuple[Expr, dict[Expr, Node]]:
    """The residual with a symbol for each largest part that is free of the unknown, which keeps it small."""
    parameters: dict[Expr, Node] = {}
    made: dict[Basic, Basic] = {}

    def shortened(part: Basic) -> Basic:
        if part not in made:
            symbols = outer.free_symbols(part)
            if root.unknown in symbols or not isinstance(part, Expr) or not symbols <= outer.symbols.keys():
                made[part] = part.func(*map(shortened, part.args)) if part.args else part
            elif not symbols:
                made[part] = part
            elif part.is_Mul and (scaled := part.as_coeff_Mul())[0] != 1:
                made[part] = scaled[0] * shortened(scaled[1])
            else:
                made[part] = Dummy(f"p{len(parameters):03}", real=True)
                parameters[made[part]] = outer.value(part)
        return made[part]

    return shortened(root.residual), parameters


def _size_of_terms(node: Node, depth: int = 6) -> Node:
    """What the rounding of a sum is in proportion to."""
    if depth and node.operation in ("add", "sub", "neg"):
        first, *others = (_size_of_terms(x, depth - 1) for x in node.operands)
        return sum(others, first)
    if depth and node.operation in ("mul", "div") and node.operands[0].operation in ("add", "sub"):
        return _size_of_terms(node.operands[0], depth - 1).apply(node.operation, abs(node.operands[1]))
    if depth and node.operation == "mul" and node.operands[1].operation in ("add", "sub"):
        return _size_of_terms(node.operands[1], depth - 1) * abs(node.operands[0])
    return abs(node)

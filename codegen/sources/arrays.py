"""The value of a formula that has vectors or matrices in it. Each of their letters stays one argument."""

from collections.abc import Callable, Mapping
from itertools import chain
from typing import Any

import sympy
from sympy import Expr, ImmutableMatrix, MatrixSymbol

from ...derivations.notation.building import call, matrix, over, symbol
from ...derivations.notation.components import Array, worked_out
from ...derivations.notation.letters import AXES, in_bold, in_plain_type, is_bold, letter
from ...derivations.notation.roles import Roles, roles_of, with_marks_read
from ...derivations.notation.syntax import Node

Shapes = Mapping[str, tuple[int, int]]


def value_with_arrays(node: Node, shapes: Shapes, scalar: Callable[[Node], Expr]) -> tuple[Any, list[str]]:
    """The value, and notes on its reading. `shapes` are those of the letters that are defined as arrays."""
    node = node.replaced(with_marks_read([node], Roles()))
    roles = roles_of([(node, node)], Roles())
    if roles.complex_numbers:
        raise ValueError("it has complex numbers")
    elements: dict[Expr, Expr] = {}

    def written_out(name: str, rows: int, columns: int) -> Node:
        places = [[(i, j) for j in range(columns)] for i in range(rows)]
        found = {at: symbol(f"§{len(elements) + k}") for k, at in enumerate(chain(*places))}
        elements.update({scalar(x): MatrixSymbol(name, rows, columns)[at] for at, x in found.items()})
        return matrix([found[at] for at in row] for row in places)

    names, size = node.symbols(), roles.dimension
    size = next((shapes[name][0] for name in names if name in shapes), size)
    changes, notes = {}, []
    for name in names:
        bare = letter(name).without("hat")
        if name in shapes or name in roles.matrices:
            changes[symbol(name)] = written_out(name, *shapes.get(name, (size, size)))
        elif name in roles.vectors and bare and (bare.name in names or bare.name in shapes):
            whole = written_out(bare.name, *shapes.get(bare.name, (size, 1)))
            changes[symbol(name)] = over(whole, call("abs", whole))
        elif name in roles.vectors and not (name in roles.frame.vectors and not roles.frame.is_curved):
            changes[symbol(name)] = written_out(name, size, 1)
    for name in (name for name in names if not is_bold(name) and symbol(name) not in changes):
        parts = letter(name)
        if vector := changes.get(symbol(in_bold(name))):
            changes[symbol(name)] = call("abs", vector)
            notes.append(f"{name} is read as the length of the vector {in_plain_type(name)}")
        elif parts.lower in tuple(AXES) and (vector := changes.get(symbol(in_bold(parts.stem)))):
            changes[symbol(name)] = Node("indexed", "", (vector, symbol(parts.lower)))
    found = worked_out(roles.written_out(node.replaced(changes)))
    if not isinstance(found, Array):
        return sympy.sympify(scalar(found)).xreplace(elements), notes
    rows = ImmutableMatrix([[scalar(entry).xreplace(elements) for entry in row] for row in found.rows])
    return rows.T if found.loose and rows.rows == 1 else rows, notes

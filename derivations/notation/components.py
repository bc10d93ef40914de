"""Vector and matrix algebra, carried out on formulas: from written-out arrays to their entries."""

from collections.abc import Callable, Sequence
from functools import reduce
from typing import NamedTuple, TypeAlias

from .building import (
    ONE,
    ZERO,
    call,
    difference,
    negative,
    over,
    squared,
    symbol,
    times,
    total,
    whole_number,
)
from .errors import Unreadable
from .letters import AXES
from .syntax import Node, spelt

_LARGEST_DETERMINANT, _HIGHEST_POWER = 6, 12
# These act on each entry alike. Their first part is what they act on.
_LINEAR = ("signed", "differential", "derivative", "limit", "evaluated", "slope")


class Array(NamedTuple):
    rows: tuple[tuple[Node, ...], ...]
    loose: bool = False  # a list or a gradient, which serves as a row or as a column

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows), len(self.rows[0])

    @property
    def entries(self) -> list[Node]:
        return [entry for row in self.rows for entry in row]

    @property
    def is_vector(self) -> bool:
        return 1 in self.shape

    @property
    def transposed(self) -> "Array":
        return Array(tuple(zip(*self.rows, strict=True)), self.loose)

    def each(self, change: Callable[[Node], Node]) -> "Array":
        return Array(tuple(tuple(map(change, row)) for row in self.rows), self.loose)


Value: TypeAlias = Node | Array


def described(value: Value) -> str:
    if not isinstance(value, Array):
        return "a number"
    rows, columns = value.shape
    if value.is_vector:
        return f"a vector of {rows} components" if columns == 1 else f"a row of {columns} entries"
    return f"a {rows}×{columns} matrix"


def alike(values: Sequence[Value]) -> list[Value] | None:
    """In one shape, if they can be. A zero has any shape."""
    arrays = sorted((value for value in values if isinstance(value, Array)), key=lambda array: array.loose)
    if not arrays:
        return list(values)
    found: list[Value] = []
    for value in values:
        value = arrays[0].each(lambda _: ZERO) if value == ZERO else value
        if isinstance(value, Array) and value.loose and (value.shape, arrays[0].shape) == ((2, 1), (3, 1)):
            value = _vector([*value.entries, ZERO], loose=True)  # in the plane, beside a gradient
        elif isinstance(value, Array) and value.loose and value.shape != arrays[0].shape:
            value = value.transposed
        if not isinstance(value, Array) or value.shape != arrays[0].shape:
            return None
        found.append(value)
    return found


def _vector(entries: Sequence[Node], *, loose: bool = False) -> Array:
    return Array(tuple((entry,) for entry in entries), loose)


def identity(size: int) -> Array:
    return Array(tuple(tuple(ONE if j == k else ZERO for k in range(size)) for j in range(size)))


def worked_out(node: Node) -> Value:
    """A formula with no vector or matrix left in it, or an array of such."""
    if not any(
        x.kind in ("matrix", "list", "nabla", "rotation", "times") or x.text == "diag" for x in node.walk()
    ):
        return node
    if node.kind == "matrix":
        cells = [[worked_out(cell) for cell in row.parts] for row in node.parts]
        return _plain(_assembled(cells))
    is_written_out = node[:2] == ("call", "det") and node.parts[0].kind == "matrix"
    if is_written_out and (expanded := _along_a_row_of_vectors(node.parts[0])):
        return expanded
    if node.kind == "product":
        return _product([part if part.kind == "times" else worked_out(part) for part in node.parts])
    parts = [worked_out(part) for part in node.parts]
    numbers = [part for part in parts if not isinstance(part, Array)]
    if node.kind == "nabla":
        return _nabla(node.text, *parts)
    if len(numbers) < len(parts):
        return _of_arrays(node, parts)
    if node.kind == "list":
        return _vector(numbers, loose=True)
    if node.kind == "rotation":
        return _rotation(int(node.text), numbers[0])
    if node[:2] == ("call", "diag"):
        rows = identity(len(numbers)).rows
        return Array(
            tuple(tuple(times(x, entry) for entry in row) for x, row in zip(numbers, rows, strict=True))
        )
    if node[:2] in (("postfix", "T"), ("call", "det"), ("call", "trace")):
        return numbers[0]
    return node._replace(parts=tuple(numbers))


def _along_a_row_of_vectors(matrix: Node) -> Value | None:
    """The determinant that stands for a cross product."""
    top, *rest = ([worked_out(cell) for cell in row.parts] for row in matrix.parts)
    if (
        not rest
        or not all(isinstance(x, Array) and x.is_vector for x in top)
        or len(top) != len(matrix.parts)
    ):
        return None
    numbers = _assembled([[ONE] * len(top), *rest])
    terms = [_product([_minor(numbers, 0, k), vector]) for k, vector in enumerate(top)]
    return _of_arrays(Node("sum"), terms)


def _plain(array: Array) -> Value:
    return array.rows[0][0] if array.shape == (1, 1) else array


def _assembled(cells: list[list[Value]]) -> Array:
    """A matrix whose cells may be blocks."""
    rows: list[tuple[Node, ...]] = []
    for line in cells:
        blocks = [cell if isinstance(cell, Array) else Array(((cell,),)) for cell in line]
        if len({block.shape[0] for block in blocks}) > 1:
            raise Unreadable("the blocks of this matrix do not fit each other")
        rows += [sum(pieces, ()) for pieces in zip(*(block.rows for block in blocks), strict=True)]
    if len(set(map(len, rows))) > 1:
        raise Unreadable("the blocks of this matrix do not fit each other")
    return Array(tuple(rows))


def _of_arrays(node: Node, parts: list[Value]) -> Value:
    first, *rest = parts
    numbers = tuple(part for part in rest if not isinstance(part, Array))
    if node.kind == "sum":
        if not (terms := alike(parts)):
            raise Unreadable(f"{' and '.join(dict.fromkeys(map(described, parts)))} cannot be added")
        arrays = [term for term in terms if isinstance(term, Array)]
        lines = zip(*(array.rows for array in arrays), strict=True)
        rows = tuple(tuple(map(total, zip(*line, strict=True))) for line in lines)
        return Array(rows, all(array.loose for array in arrays))
    if node[:2] == ("list", "⟨") and len(parts) == 2:
        return _product([first, Node("times", "·"), rest[0]])
    if node.kind == "derivative" and len(rest) == 1 and isinstance(rest[0], Array):
        return _by_a_vector(first, rest[0])
    if isinstance(first, Array) and len(numbers) == len(rest):
        if node.kind in (*_LINEAR, "quotient") or node[:2] in (("big", "sum"), ("big", "integral")):
            return first.each(lambda x: ZERO if x == ZERO else node._replace(parts=(x, *numbers)))
        if (value := _of_one_array(node, first, numbers)) is not None:
            return value
    culprit = next(part for part in reversed(parts) if isinstance(part, Array))
    if node.kind == "quotient":
        raise Unreadable(f"nothing can be divided by {described(culprit)}")
    raise Unreadable(f"{node.text if node.kind == 'call' else 'this'} is not read of {described(culprit)}")


def _of_one_array(node: Node, array: Array, numbers: tuple[Node, ...]) -> Value | None:
    square = array.shape[0] == array.shape[1]
    match node.kind, node.text:
        case "postfix", "T":
            return array.transposed
        case "postfix", "-T" if square:
            return _inverse(array).transposed
        case "call", "abs" if array.is_vector:
            return call("sqrt", total(map(squared, array.entries)))
        case "call", "det" | "abs" if square:
            return _determinant(array)
        case "call", "trace" if square:
            return total(row[k] for k, row in enumerate(array.rows))
        case "call", "Re" | "Im" | "conj":
            return array.each(lambda x: call(node.text, x))
        case "power", _:
            return _power(array, whole_number(numbers[0]))
        case "indexed", _:
            return _entry(array, "".join(spelt(index) for index in numbers))
    return None


def _entry(array: Array, index: str) -> Node | None:
    places = [("123456789" if mark.isdigit() else AXES).find(mark) for mark in index]
    sizes = [max(array.shape)] if array.is_vector else array.shape
    if len(places) != len(sizes) or not all(0 <= k < size for k, size in zip(places, sizes, strict=True)):
        return None
    return array.entries[places[0]] if array.is_vector else array.rows[places[0]][places[1]]


def _power(array: Array, exponent: int | None) -> Value | None:
    if exponent == 2 and array.is_vector:
        return _dot(array, array)
    if exponent is None or abs(exponent) > _HIGHEST_POWER or array.shape[0] != array.shape[1]:
        return None
    base = _inverse(array) if exponent < 0 else array
    return reduce(_multiplied, [base] * abs(exponent), identity(len(array.rows)))


def _minor(array: Array, row: int, column: int) -> Node:
    rest = tuple(line[:column] + line[column + 1 :] for j, line in enumerate(array.rows) if j != row)
    minor = _determinant(Array(rest)) if rest else ONE
    return negative(minor) if (row + column) % 2 else minor


def _determinant(array: Array) -> Node:
    if len(array.rows) > _LARGEST_DETERMINANT:
        raise Unreadable(f"a determinant or an inverse has more than {_LARGEST_DETERMINANT} rows")
    return total(times(x, _minor(array, 0, k)) for k, x in enumerate(array.rows[0]) if x != ZERO)


def _inverse(array: Array) -> Array:
    size, determinant = range(len(array.rows)), _determinant(array)
    return Array(tuple(tuple(over(_minor(array, k, j), determinant) for k in size) for j in size))


def _rotation(axis: int, angle: Node) -> Array:
    """Of the frame, anticlockwise about an axis, as astronomers have it."""
    rows = [list(row) for row in identity(3).rows]
    j, k = (axis + 1) % 3, (axis + 2) % 3
    rows[j][j] = rows[k][k] = call("cos", angle)
    rows[j][k], rows[k][j] = call("sin", angle), negative(call("sin", angle))
    return Array(tuple(map(tuple, rows)))


def _dot(first: Array, second: Array) -> Node:
    if len(first.entries) != len(second.entries):
        raise Unreadable(f"{described(first)} and {described(second)} have no dot product")
    return total(times(x, y) for x, y in zip(first.entries, second.entries, strict=True))


def _crossed(multiply: Callable[[int, int], Node]) -> Array:
    return _vector([difference(multiply(j, k), multiply(k, j)) for j, k in ((1, 2), (2, 0), (0, 1))])


def _cross(first: Array, second: Array) -> Array:
    if len(first.entries) != 3 or len(second.entries) != 3:
        raise Unreadable("a cross product needs two vectors of three components")
    crossed = _crossed(lambda j, k: times(first.entries[j], second.entries[k]))
    return crossed._replace(loose=first.loose or second.loose)


def _multiplied(first: Array, second: Array) -> Array:
    if first.loose and not second.is_vector and first.shape[1] != second.shape[0]:
        first = first.transposed
    if first.shape[1] != second.shape[0]:
        if first.is_vector and second.is_vector:
            raise Unreadable("two vectors stand side by side; write · or × between them")
        raise Unreadable(f"{described(first)} cannot multiply {described(second)}")
    columns = second.transposed.rows
    return Array(tuple(tuple(total(map(times, row, column)) for column in columns) for row in first.rows))


def _product(factors: list[Value]) -> Value:
    """Matrices act first, then ×, then ·, so that a·b × c needs no bracket."""
    numbers: list[Node] = []
    arrays: list[Array] = []
    signs: list[str] = []  # before each array
    sign = ""
    for factor in factors:
        if isinstance(factor, Array):
            arrays, signs, sign = [*arrays, factor], [*signs, sign if arrays else ""], ""
        elif factor.kind == "times":
            sign = sign or factor.text
        else:
            numbers.append(factor)
    while len(arrays) > 1:
        k = min(range(1, len(arrays)), key=lambda k: _binding(arrays[k - 1], signs[k], arrays[k]))
        first, second = arrays[k - 1 : k + 1]
        if signs[k : k + 2] == ["×", "×"] and first.is_vector:
            raise Unreadable("a × b × c needs brackets, since the cross product is not associative")
        if signs[k] and first.is_vector and second.is_vector and (signs[k] == "·" or len(first.entries) == 3):
            value = (_dot if signs[k] == "·" else _cross)(first, second)
        elif signs[k] == "·" and first.shape[1] == 1:
            value = _multiplied(first.transposed, second).transposed
        else:
            value = _plain(_multiplied(first, second))
        if isinstance(value, Array):
            arrays[k - 1 : k + 1], signs[k : k + 1] = [value], []
        else:
            numbers.append(value)
            arrays[k - 1 : k + 1], signs[k - 1 : k + 1] = [], []
    return arrays[0].each(lambda x: times(*numbers, x)) if arrays else times(*numbers)


def _binding(first: Array, sign: str, second: Array) -> int:
    if sign and first.is_vector:
        return 1 if sign == "×" else 2
    return 0 if first.shape[1] == second.shape[0] else 3


def _partial(node: Node, *variables: Node) -> Node:
    return ZERO if node == ZERO else Node("derivative", "∂", (node, *variables))


def _by_a_vector(operand: Value, variable: Array) -> Array:
    """A gradient, or the Jacobian matrix, with a row for each component."""
    if not variable.is_vector or any(entry.kind != "symbol" for entry in variable.entries):
        raise Unreadable(f"a derivative by {described(variable)} is not read")
    if not isinstance(operand, Array):
        return _vector([_partial(operand, x) for x in variable.entries], loose=True)
    if not operand.is_vector:
        raise Unreadable("the derivative of a matrix by a vector is not read")
    return Array(tuple(tuple(_partial(y, x) for x in variable.entries) for y in operand.entries))


def _nabla(kind: str, operand: Value, direction: Value = ZERO) -> Value:
    axes = list(map(symbol, AXES))
    if kind == "grad":
        return _by_a_vector(operand, _vector(axes))
    if kind == "laplacian" or (kind == "along" and isinstance(direction, Array)):
        weights = direction.entries if isinstance(direction, Array) else []

        def applied(x: Node) -> Node:
            if weights:
                return total(times(w, _partial(x, axis)) for w, axis in zip(weights, axes, strict=False))
            return total(_partial(x, axis, axis) for axis in axes)

        return operand.each(applied) if isinstance(operand, Array) else applied(operand)
    if not isinstance(operand, Array) or not operand.is_vector or len(operand.entries) > 3 or kind == "along":
        raise Unreadable("∇· and ∇× need a vector, in bold type or with an arrow")
    field = [*operand.entries, ZERO]
    if kind == "div":
        return total(map(_partial, field, axes))
    return _crossed(lambda j, k: _partial(field[k], axes[j]))._replace(loose=operand.loose)

"""Vectors and matrices as single arguments and results. In an array they lie on the last axes."""

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, NamedTuple, TypeAlias, get_args, get_origin

from sympy import ImmutableDenseNDimArray, ImmutableMatrix, MatrixBase, MatrixExpr, NDimArray


@dataclass(frozen=True, init=False)
class Shape:
    """An annotation: `Shape(6)` is a vector of six, and `Shape(2, 3)` a matrix of two rows."""

    sizes: tuple[int, ...]

    def __init__(self, *sizes: int) -> None:
        if not sizes or not all(isinstance(size, int) and size > 0 for size in sizes):
            raise ValueError(f"a shape is one or more whole numbers above zero, not {sizes}")
        object.__setattr__(self, "sizes", sizes)


Vector3: TypeAlias = Annotated[ImmutableMatrix, Shape(3)]
Matrix3: TypeAlias = Annotated[ImmutableMatrix, Shape(3, 3)]


class Operand(NamedTuple):
    """An argument or a result as its caller sees it. A number has the shape ()."""

    name: str
    shape: tuple[int, ...] = ()

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    @property
    def components(self) -> list[str]:
        """A name for each number in it, row by row."""
        places = itertools.product(*map(range, self.shape))
        return ["_".join([self.name, *map(str, place)]) for place in places]


def shape_of(annotation: Any) -> tuple[int, ...]:
    extras = get_args(annotation)[1:] if get_origin(annotation) is Annotated else (annotation,)
    return next((extra.sizes for extra in extras if isinstance(extra, Shape)), ())


def is_array(value: Any) -> bool:
    return isinstance(value, MatrixBase | MatrixExpr | NDimArray | list | tuple)


def sizes_of(value: Any) -> tuple[int, ...]:
    """A matrix of one column counts as a vector."""
    if isinstance(value, list | tuple):
        return (len(value), *(sizes_of(value[0]) if value else ()))
    if not is_array(value):
        return ()
    sizes = tuple(map(int, value.shape))
    return sizes[:1] if not isinstance(value, NDimArray) and sizes[1] == 1 else sizes


def flattened(values: Iterable[Any]) -> Iterator[Any]:
    """The numbers in some numbers, vectors and matrices, row by row."""
    for value in values:
        if is_array(value):
            yield from flattened(value.as_explicit().flat() if isinstance(value, MatrixExpr) else value)
        else:
            yield value


def assembled(operands: Sequence[Operand], numbers: Iterable[Any]) -> list[Any]:
    """The reverse of `flattened`."""
    rest = iter(numbers)
    return [_array(list(itertools.islice(rest, operand.size)), operand.shape) for operand in operands]


def _array(numbers: list[Any], shape: tuple[int, ...]) -> Any:
    if len(shape) > 2:
        return ImmutableDenseNDimArray(numbers, shape)
    return ImmutableMatrix(*(*shape, 1)[:2], numbers) if shape else numbers[0]

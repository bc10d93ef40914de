"""What one parameter takes: a quick test for the usual values, and conversion or refusal of the rest."""

import inspect
import math
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from types import UnionType
from typing import Annotated, Any, TypeAlias, get_args, get_origin

import numpy as np
from numpy.typing import ArrayLike

from ..generated._foreign import unitless
from . import checks

_NUMBERS = frozenset({float, int, bool, np.float64, np.int64, np.bool_})
_DTYPES = (np.dtype(float), np.dtype(np.int64), np.dtype(bool))
_RIGHT_ANGLE = math.pi / 2

# Latitudes, declinations or altitudes. One that is beyond a right angle is refused, as given in degrees.
Latitudes: TypeAlias = Annotated[ArrayLike, "within π/2 of zero"]


def is_from(value: Any, module: str, name: str) -> bool:
    """No library is imported unless the caller has done so."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


@cache
def _holds_no_numbers(kind: type) -> bool:
    return not (hasattr(kind, "__array__") or hasattr(kind, "jd1") or issubclass(kind, list | tuple))


def _is_usual(value: Any) -> bool:
    """Numbers, in an array or in lists."""
    if type(value) is np.ndarray:
        return value.dtype in _DTYPES
    if isinstance(value, list | tuple):
        return _NUMBERS.issuperset(map(type, value)) or all(map(_is_usual, value))
    return type(value) in _NUMBERS


def numbers(value: Any, name: str) -> Any:
    """A plain array, or a masked one if the value has a mask."""
    if is_from(value, "xarray", "DataArray"):
        value = value.data
    value = unitless(value.compute() if is_from(value, "dask.array", "Array") else value, f"`{name}`")
    if isinstance(value, np.ndarray) and hasattr(value, "_mask"):
        mask = np.ma.getmaskarray(value)
        return np.ma.MaskedArray(numbers(np.where(mask, 0, np.asarray(value)), name), mask)
    try:
        array = np.asarray(value)
        if value is None or array.dtype.kind not in "fiubO":
            raise ValueError(f"it holds {'complex numbers' if array.dtype.kind == 'c' else repr(value)[:40]}")
        if array.dtype.kind == "O" and hasattr(value, "to_numpy"):
            return value.to_numpy(float, na_value=np.nan)
        return array if array.dtype in _DTYPES else array.astype(float)
    except (TypeError, ValueError) as error:
        raise ValueError(f"`{name}` must be a real number or an array of them: {error}") from None


def _unmasked(array: Any, name: str) -> Any:
    if count := np.count_nonzero(np.ma.getmask(array)):
        raise ValueError(
            f"`{name}` has masked values ({count} of {array.size}), and this function uses all that it is "
            "given: leave those points out of every argument"
        )
    return np.asarray(array)


@dataclass(frozen=True)
class Parameter:
    """An option, an object, or a date in any of its forms."""

    name: str
    usual: frozenset[type] = field(default=_NUMBERS | {str, type(None)}, kw_only=True)
    # How many last axes make one point. None: the value is taken whole.
    axes: int | None = field(default=None, kw_only=True)

    def accepts(self, value: Any) -> bool:
        """Whether the value can go in as it is."""
        if isinstance(value, list | tuple):
            return _NUMBERS.issuperset(map(type, value)) or all(map(self.accepts, value))
        return _holds_no_numbers(type(value)) or (_is_usual(value) and value.ndim > 0)  # type: ignore[arg-type]

    def converted(self, value: Any) -> Any:
        if type(value) in self.usual or self.accepts(value) or isinstance(value, np.datetime64):
            return value
        if isinstance(value, list | tuple):
            return _like(value, [self.converted(item) for item in value])
        if np.asarray(unitless(value, f"`{self.name}`")).dtype.kind in "OSU":
            return np.asarray(value).tolist()
        array = _unmasked(numbers(value, self.name), self.name)
        if array.ndim:
            return array
        # A year or an order must stay a whole number.
        return int(array) if np.asarray(value).dtype.kind in "iu" else array.item()


def _like(original: Any, items: list[Any]) -> Any:
    return getattr(original, "_make", tuple)(items)


@dataclass(frozen=True)
class _Number(Parameter):
    def accepts(self, value: Any) -> bool:
        return _holds_no_numbers(type(value))  # type: ignore[arg-type]

    def converted(self, value: Any) -> Any:
        if shape := np.shape(found := super().converted(value)):
            raise ValueError(f"`{self.name}` must be one number, not an array of the shape {shape}")
        return found


@dataclass(frozen=True)
class _Array(Parameter):
    def accepts(self, value: Any) -> bool:
        return _is_usual(value)

    def converted(self, value: Any) -> Any:
        if type(value) in self.usual:
            return value
        if self.axes is None:
            return _unmasked(numbers(value, self.name), self.name)[()]
        kept = (("xarray", "DataArray"), ("dask.array", "Array"), ("pandas", "Series"))
        if any(is_from(value, *kind) for kind in kept):
            return value
        array = numbers(value, self.name)
        return array if np.ma.isMaskedArray(array) else array[()]


@dataclass(frozen=True)
class _Stored(_Array):
    """A field that holds an array, though a list may be given."""

    def accepts(self, value: Any) -> bool:
        return type(value) is np.ndarray and value.dtype in _DTYPES


@dataclass(frozen=True)
class _Latitude(_Array):
    """Its range shows degrees that were given for radians."""

    def accepts(self, value: Any) -> bool:
        if type(value) in _NUMBERS:
            return not abs(value) > _RIGHT_ANGLE
        if type(value) is not np.ndarray or value.dtype not in _DTYPES:
            return False
        return not value.size or bool(value.min() >= -_RIGHT_ANGLE and value.max() <= _RIGHT_ANGLE)

    def converted(self, value: Any) -> Any:
        found = super().converted(value)
        if _is_usual(found):
            checks.latitude(self.name.replace("_", " "), found)
        return found


@dataclass(frozen=True)
class Record(Parameter):
    """A tuple of arrays that broadcast, such as a Star or a pair of rates. Taken whole, it holds numbers."""

    def accepts(self, value: Any) -> bool:
        if self.axes is None:
            return isinstance(value, tuple) and _NUMBERS.issuperset(map(type, value))
        return isinstance(value, tuple) and all(x is None or _is_usual(x) for x in value)

    def converted(self, value: Any) -> Any:
        if type(value) in self.usual:
            return value
        if not hasattr(value, "__len__") or isinstance(value, str):
            raise TypeError(f"`{self.name}` must be a tuple of numbers or arrays, not {value!r}")
        if not isinstance(value, list | tuple):
            value = list(numbers(value, self.name))
        kind = _Number if self.axes is None else _Array
        parts = (kind(name, usual=ANYTHING.usual - {str}, axes=self.axes) for name in self.names(value))
        return _like(value, [part.converted(item) for part, item in zip(parts, value, strict=True)])

    def names(self, value: Any) -> list[str]:
        if hasattr(value, "_fields"):
            return [f"{self.name}.{name}" for name in value._fields]
        return [f"{self.name}[{k}]" for k in range(len(value))]


ANYTHING = Parameter("an argument")


def _parameter(name: str, annotation: Any, axes: int | None, sizes: bool) -> Parameter:
    options = get_args(annotation) if type(None) in get_args(annotation) else ()
    absent = frozenset({type(None)} if options else ())
    if annotation in (Latitudes, Latitudes | None):
        return _Latitude(name, usual=absent, axes=axes)
    if annotation in (ArrayLike, ArrayLike | None):
        return _Array(name, usual=_NUMBERS | absent, axes=axes)
    main = options[0] if len(options) == 2 else annotation
    if main == checks.Array:
        return _Stored(name, usual=absent)
    if (
        isinstance(kind := get_origin(main) or main, type)
        and issubclass(kind, tuple)
        and str not in get_args(main)
    ):
        return Record(name, usual=absent, axes=axes)
    one_number = main in (float, int) or (get_origin(main) is UnionType and float in get_args(main))
    return _Number(name) if sizes and one_number else Parameter(name)


def parameters_of(
    function: Callable[..., Any],
    axes: Mapping[str, int | None] | None,
    *,
    sizes: bool = True,
) -> dict[int | str, Parameter]:
    """By name and by position, and under "**" for any other name. With no `axes`, all are taken whole."""
    found: dict[int | str, Parameter] = {}
    declared = inspect.signature(function).parameters
    if unknown := set(axes or ()) - set(declared):
        raise TypeError(f"{function.__qualname__} has no parameter {min(unknown)!r} to declare axes for")
    for position, (name, given) in enumerate(declared.items()):
        parameter = _parameter(name, given.annotation, None if axes is None else axes.get(name, 0), sizes)
        found["**" if given.kind is given.VAR_KEYWORD else name] = parameter
        if given.kind is given.POSITIONAL_OR_KEYWORD:
            found[position] = parameter
    return found

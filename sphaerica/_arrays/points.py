"""Carrying masks, labels and laziness past a function that treats each point by itself."""

import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields, is_dataclass, replace
from functools import partial
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from .parameters import Parameter, Record, is_from

_Function: TypeAlias = Callable[..., Any]
_RESULT_AXES = {0: (), 1: ("component",), 2: ("row", "column")}


def _mapped(change: _Function, result: Any) -> Any:
    """The result, with a change to each array or number in it."""
    if isinstance(result, tuple):
        return getattr(result, "_make", tuple)([_mapped(change, part) for part in result])
    if isinstance(result, dict):
        return {key: _mapped(change, part) for key, part in result.items()}
    if is_dataclass(result) and not isinstance(result, type):
        return replace(result, **{f.name: _mapped(change, getattr(result, f.name)) for f in fields(result)})
    return None if result is None else change(result)


def _arrays_in(result: Any) -> list[Any]:
    found: list[Any] = []
    _mapped(found.append, result)
    return found


def _spread(array: Any, shape: tuple[int, ...]) -> Any:
    """A result over all the points, though it may not depend on every argument. Its own axes come last."""
    full = (*shape, *np.shape(array)[len(shape) :])
    return array if np.shape(array) == full else np.broadcast_to(array, full).copy()


class _Argument(NamedTuple):
    name: str
    value: Any
    axes: int
    key: int | str
    item: int | None  # its place in a record

    @property
    def rank(self) -> int:
        """The number of axes along which the points lie."""
        return max(np.ndim(self.value) - self.axes, 0)

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(np.shape(self.value)[: self.rank])

    @property
    def own_shape(self) -> tuple[int, ...]:
        return tuple(np.shape(self.value)[self.rank :])


@dataclass
class Points:
    """The arguments of one call, and those among them that hold many points or are another library's."""

    given: Mapping[int | str, Any]
    varying: list[_Argument]

    def replaced(self, arrays: Sequence[Any]) -> dict[int | str, Any]:
        given = dict(self.given)
        for (_, _, _, key, item), array in zip(self.varying, arrays, strict=True):
            if item is None:
                given[key] = array
            else:
                record = given[key]
                given[key] = getattr(record, "_make", tuple)([*record[:item], array, *record[item + 1 :]])
        return given

    @property
    def shape(self) -> tuple[int, ...]:
        # An atmosphere may hold an array of weathers.
        inside = (getattr(value, "_points", ()) for value in self.given.values())
        return np.broadcast_shapes(*inside, *(argument.shape for argument in self.varying))

    def _has(self, module: str, name: str) -> bool:
        return any(is_from(argument.value, module, name) for argument in self.varying)

    def require_broadcast(self) -> None:
        if self._has("xarray", "DataArray"):
            return
        try:
            np.broadcast_shapes(*(argument.shape for argument in self.varying))
        except ValueError:
            shapes = ", ".join(f"{x.name} {np.shape(x.value)}" for x in self.varying)
            raise ValueError(f"the shapes do not broadcast: {shapes}") from None

    def carrier(self, takes_nan: bool) -> Callable[[_Function], Any] | None:
        """What takes the outermost wrapping off the varying arguments, and puts it on a function of them."""
        carriers: dict[tuple[str, str], Callable[[_Function], Any]] = {
            ("xarray", "DataArray"): self._by_name,
            ("pandas", "Series"): self._by_index,
            ("dask.array", "Array"): self._lazily,
            ("numpy.ma", "MaskedArray"): partial(self._masked, takes_nan),
        }
        return next((carrier for kind, carrier in carriers.items() if self._has(*kind)), None)

    def _masked(self, takes_nan: bool, function: _Function) -> Any:
        shape = self.shape
        hidden = np.zeros(shape, bool)
        for x in self.varying:
            hidden |= np.ma.getmaskarray(x.value).any(tuple(range(x.rank, np.ndim(x.value))))
        if takes_nan:
            found = function(*(np.ma.asarray(x.value, float).filled(np.nan) for x in self.varying))
        else:
            found = function(*(np.broadcast_to(x.value, shape + x.own_shape)[~hidden] for x in self.varying))

        def masked(result: Any) -> Any:
            if shape and not np.ndim(result):
                return result
            if takes_nan:
                values = _spread(np.asarray(result), shape)
            else:
                values = np.zeros(shape + result.shape[1:], result.dtype)
                values[~hidden] = result
            mask = np.broadcast_to(hidden.reshape(shape + (1,) * (values.ndim - len(shape))), values.shape)
            if values.dtype.kind == "f":
                values = np.where(mask, np.nan, values)
            array = np.ma.MaskedArray(values, mask.copy())
            return array if array.ndim else array[()]

        return _mapped(masked, found)

    def _by_name(self, function: _Function) -> Any:
        xarray = sys.modules["xarray"]
        named = [x for x in self.varying if isinstance(x.value, xarray.DataArray)]
        xarray.align(*(x.value for x in named), join="exact", copy=False)
        sizes = {dim: x.value.sizes[dim] for x in named for dim in x.value.dims[: x.rank]}
        dims, shape = tuple(sizes), tuple(sizes.values())
        coords = {k: c.variable for x in named for k, c in x.value.coords.items() if set(c.dims) <= set(dims)}

        def bare(x: _Argument) -> Any:
            if isinstance(x.value, xarray.DataArray):
                return x.value.variable.set_dims((*dims, *x.value.dims[x.rank :])).data
            if np.broadcast_shapes(shape, x.shape) != shape:
                raise ValueError(f"`{x.name}` has axes that the DataArrays lack; make it a DataArray too")
            return x.value

        def labelled(result: Any) -> Any:
            if shape and not np.ndim(result):
                return result
            own = np.shape(result)[len(shape) :]
            names = _RESULT_AXES.get(len(own)) or [f"axis_{k}" for k in range(len(own))]
            return xarray.DataArray(_spread(result, shape), coords, (*dims, *names))

        return _mapped(labelled, function(*map(bare, self.varying)))

    def _by_index(self, function: _Function) -> Any:
        series = sys.modules["pandas"].Series
        indexes = [x.value.index for x in self.varying if isinstance(x.value, series) and x.rank]
        if not all(index.equals(indexes[0]) for index in indexes):
            raise ValueError("the Series have different indexes: align them, or pass x.to_numpy()")
        found = function(*(x.value.array if isinstance(x.value, series) else x.value for x in self.varying))
        if not indexes or self.shape != (len(indexes[0]),):
            return found
        return _mapped(lambda result: series(result, indexes[0]) if np.ndim(result) == 1 else result, found)

    def _lazily(self, function: _Function) -> Any:
        dask = sys.modules["dask.array"]
        if any(getattr(value, "_points", ()) for value in self.given.values()):
            return function(*dask.compute(*(x.value for x in self.varying)))
        # A call on no points shows the form of the result.
        empty = (
            np.empty_like(getattr(x.value, "_meta", x.value), shape=(0, *x.own_shape)) for x in self.varying
        )
        form = function(*empty)
        varies = [np.ndim(result) > 0 for result in _arrays_in(form)]
        samples = [result for result in _arrays_in(form) if np.ndim(result)]
        axes = [x.axes for x in self.varying]

        def block(*arrays: Any) -> Any:
            shape = np.broadcast_shapes(*(x.shape[: x.ndim - n] for x, n in zip(arrays, axes, strict=True)))
            found = zip(_arrays_in(function(*arrays)), varies, strict=True)
            results = tuple(_spread(np.asanyarray(result), shape) for result, kept in found if kept)
            return results if len(results) > 1 else results[0]

        own = [{f"r{k}_{j}": n for j, n in enumerate(x.shape[1:])} for k, x in enumerate(samples)]
        taken = [[f"a{k}_{j}" for j in range(count)] for k, count in enumerate(axes)]
        lazy = dask.apply_gufunc(
            block,
            "->".join(",".join(f"({','.join(names)})" for names in side) for side in (taken, own)),
            *(x.value for x in self.varying),
            meta=tuple(samples) if len(samples) > 1 else samples[0],
            output_sizes={name: size for sizes in own for name, size in sizes.items()},
            allow_rechunk=True,
        )
        results = iter(lazy if len(samples) > 1 else [lazy])
        return _mapped(lambda sample: next(results) if np.ndim(sample) else sample, form)


def among(given: Mapping[int | str, Any], parameters: Mapping[int | str, Parameter]) -> Points:
    found = []
    for key, value in given.items():
        if (parameter := parameters.get(key)) is None or parameter.axes is None or value is None:
            continue
        if isinstance(parameter, Record):
            items = enumerate(zip(parameter.names(value), value, strict=True))
            found += [_Argument(name, item, 0, key, k) for k, (name, item) in items]
        else:
            found.append(_Argument(parameter.name, value, parameter.axes, key, None))
    plain = (np.ndarray, np.generic, int, float, list, tuple, type(None))
    varying = [x for x in found if x.rank or np.ma.isMaskedArray(x.value) or not isinstance(x.value, plain)]
    return Points(given, varying)
